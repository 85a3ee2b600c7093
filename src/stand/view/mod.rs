//! The logic of looking at a stand, with no drawing in it: where trees stand, colours, picking and walking.

pub mod competition;
pub mod filter;
pub mod floor;
mod forest;
pub mod layout;
pub mod palette;
pub mod picking;
pub mod scales;
pub mod surround;
pub mod walking;

#[cfg(test)]
mod tests;

pub use forest::{Dimensions, Forest};

use glam::DVec2;
use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum View {
    #[default]
    Oblique,
    Top,
    Side,
    Walk,
}

/// The camera as a project stores it.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Camera {
    pub view: View,
    /// This is the orbit's focus or the walker's position, in the survey's coordinates.
    pub at_m: [f64; 3],
    pub heading_deg: f32,
    pub pitch_deg: f32,
    pub distance_m: f32,
}

/// What the command line says about the camera.
#[derive(Debug, Clone, Copy, Default)]
pub struct Viewpoint {
    pub view: Option<View>,
    pub eye_m: Option<DVec2>,
    pub heading_deg: Option<f32>,
    pub pitch_deg: Option<f32>,
}
