//! What a caller asks of the window or of a picture.

use crate::{
    base::{
        Locale, Result,
        locale::{Language, Units},
    },
    forest::species::{Floor, Season},
    project::{Document, providers::Providers},
    stand::{
        scene::Source,
        view::{Viewpoint, palette::ColourBy},
    },
    training::Exercise,
};
use serde::{Deserialize, Serialize};
use std::{path::PathBuf, sync::Arc};

/// Draws one picture with no window. Only a front end with a renderer has such a function.
pub type DrawPicture = fn(Launch, Picture) -> Result<Drawn>;

pub struct Launch {
    /// For a picture, its stand has been read already. The window reads `source` in the background.
    pub document: Document,
    /// The project's source, with what the command line changes in it.
    pub source: Option<Source>,
    pub providers: Providers,
    pub appearance: Appearance,
    pub viewpoint: Viewpoint,
    /// The compare view comes first.
    pub is_comparing: bool,
    /// Files that the window opens as if they had been dropped on it.
    pub dropped: Vec<PathBuf>,
    /// The window begins with this exercise.
    pub exercise: Option<Arc<Exercise>>,
}

impl Launch {
    /// The document's own stand, shown in the usual way.
    pub fn new(document: Document, providers: Providers) -> Self {
        Self {
            source: document.project().source.clone(),
            document,
            providers,
            appearance: Appearance::default(),
            viewpoint: Viewpoint::default(),
            is_comparing: false,
            dropped: Vec::new(),
            exercise: None,
        }
    }
}

#[derive(
    Debug, Clone, Copy, PartialEq, PartialOrd, Default, Serialize, Deserialize, clap::ValueEnum,
)]
#[serde(rename_all = "lowercase")]
pub enum Quality {
    Low,
    Medium,
    #[default]
    High,
}

impl Quality {
    /// One of three values, from low to high.
    pub fn pick<T: Copy>(self, values: [T; 3]) -> T {
        values[self as usize]
    }
}

#[derive(Debug, Clone, PartialEq, Default)]
pub struct Appearance {
    /// None leaves it to the graphics adapter.
    pub quality: Option<Quality>,
    pub hour: Option<f32>,
    pub day_of_year: Option<u32>,
    /// The light map lies on the ground.
    pub light: bool,
    /// The place of the scenario from which it shows the change.
    pub light_against: Option<usize>,
    /// The spacing of the planting in which the compared plants' light is worked out.
    pub spacing_m: Option<glam::Vec2>,
    /// The compared plants stand before a plain background.
    pub is_plain: bool,
    pub season: Season,
    /// Whether look-alike trees surround the plot. `None` leaves that to the kind of stand.
    pub surround: Option<bool>,
    pub points: bool,
    pub bare_floor: bool,
    /// `None` leaves the floor to the stand.
    pub floor: Option<Floor>,
    pub colour_by: ColourBy,
    /// The trees that are felled in the shown year still stand, with their marks.
    pub before_felling: bool,
    /// The stand before and after its felling, side by side.
    pub before_after: bool,
    /// The place of a scenario to show beside the chosen one.
    pub beside: Option<usize>,
    pub language: Option<Language>,
    pub units: Option<Units>,
    /// The window may begin with its start page, since no stand was named.
    pub start_page: bool,
}

impl Appearance {
    pub fn in_locale(locale: Locale) -> Self {
        Self {
            language: Some(locale.language),
            units: Some(locale.units),
            ..Self::default()
        }
    }
}

#[derive(Debug, Clone)]
pub struct Picture {
    pub size: [u32; 2],
    /// The forest's pixels to one of the picture's, each way.
    pub render_scale: f32,
    /// How many frames to time.
    pub frames: usize,
    /// Walk the tour while timing.
    pub tours: bool,
    /// Go on a year in each timed frame.
    pub steps_years: bool,
    /// Draw the plain way, for the benchmarks to compare with.
    pub is_baseline: bool,
    pub is_treeless: bool,
    /// It shows all that the walker could see by turning round.
    pub is_panorama: bool,
}

impl Picture {
    /// A plain picture, with nothing timed.
    pub fn of_size(size: [u32; 2]) -> Self {
        Self {
            size,
            render_scale: 1.0,
            frames: 0,
            tours: false,
            steps_years: false,
            is_baseline: false,
            is_treeless: false,
            is_panorama: false,
        }
    }
}

pub struct Drawn {
    pub image: image::RgbImage,
    pub cost: DrawingCost,
}

/// What it took to draw a picture.
#[derive(Debug, Clone, Default, Serialize)]
pub struct DrawingCost {
    pub trees: usize,
    /// The triangles in the camera's view, not counting shadow passes.
    pub triangles: usize,
    pub frame_ms: Option<f64>,
    /// The main world's share of a frame.
    pub update_ms: Option<f64>,
    pub pick_ms: Option<f64>,
    pub adapter: String,
    pub backend: String,
    pub driver: String,
}
