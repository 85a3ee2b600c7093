//! What the user has chosen to see.

use crate::{
    geometry::styles::Styles,
    scene::{
        filter::Filter,
        launch::{Launch, Quality},
        palette::ColourBy,
    },
};
use bevy::{camera::visibility::RenderLayers, prelude::*};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Mode {
    Stand,
    Compare,
}

impl Mode {
    pub fn layer(self) -> RenderLayers {
        RenderLayers::layer(self as usize)
    }
}

#[derive(Resource, Debug, Clone)]
pub struct Settings {
    pub mode: Mode,
    pub style: String,
    pub quality: Quality,
    pub hour: f32,
    pub wind: bool,
    pub surround: bool,
    pub understorey: bool,
    pub colour_by: ColourBy,
    pub filter: Filter,
    /// The depth of the slice that the side view shows, if not all.
    pub strip_m: Option<f32>,
    /// Shows felled trees standing.
    pub shows_before: bool,
    /// For a picture: nothing fades in or eases.
    pub is_still: bool,
}

impl Settings {
    pub fn new(launch: &Launch, usual_quality: Quality) -> Self {
        let appearance = &launch.appearance;
        Self {
            mode: if launch.slots.is_empty() {
                Mode::Stand
            } else {
                Mode::Compare
            },
            style: appearance.style.clone().unwrap_or(Styles::DEFAULT.into()),
            quality: appearance.quality.unwrap_or(usual_quality),
            hour: appearance.hour.unwrap_or(15.0),
            wind: true,
            surround: appearance.surround,
            understorey: !appearance.bare_floor,
            colour_by: appearance.colour_by.clone(),
            filter: Filter::default(),
            strip_m: None,
            shows_before: false,
            is_still: false,
        }
    }
}
