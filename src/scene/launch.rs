//! What the command line asks of the window or of a picture.

use super::{
    Scene,
    compare::Slot,
    palette::ColourBy,
    project::{Project, View},
};
use crate::geometry::styles::Styles;
use glam::DVec2;
use std::path::PathBuf;

#[derive(Debug, Clone, Copy, PartialEq, PartialOrd, Default, clap::ValueEnum)]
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
    /// None leaves it to the stand.
    pub style: Option<String>,
    /// None leaves it to the graphics adapter.
    pub quality: Option<Quality>,
    pub hour: Option<f32>,
    pub surround: bool,
    pub bare_floor: bool,
    pub colour_by: ColourBy,
}

#[derive(Debug, Clone, Copy, Default)]
pub struct Viewpoint {
    pub view: Option<View>,
    pub eye_m: Option<DVec2>,
    pub heading_deg: Option<f32>,
    pub pitch_deg: Option<f32>,
}

#[derive(Debug, Clone)]
pub struct Picture {
    pub path: PathBuf,
    pub size: [u32; 2],
    /// How many frames to time.
    pub frames: usize,
    /// Walk the tour while timing.
    pub tours: bool,
    /// Draw the plain way, for the benchmarks to compare with.
    pub is_baseline: bool,
}

pub struct Launch {
    pub project: Project,
    /// The file that `project` came from.
    pub project_path: Option<PathBuf>,
    /// Already opened, for a picture. The window opens its stand in the background.
    pub scene: Option<Scene>,
    pub styles: Styles,
    pub appearance: Appearance,
    pub viewpoint: Viewpoint,
    /// If there are any, the compare view comes first.
    pub slots: Vec<Slot>,
}

#[derive(Debug, Clone, Default, serde::Serialize)]
pub struct Report {
    pub trees: usize,
    /// In the camera's view, without shadow passes.
    pub triangles: usize,
    pub frame_ms: Option<f64>,
    /// The main world's share of a frame.
    pub update_ms: Option<f64>,
    pub pick_ms: Option<f64>,
    pub adapter: String,
}
