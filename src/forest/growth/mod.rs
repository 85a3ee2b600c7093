//! Grows a stand year by year: diameter, height, crown, death and ingrowth. docs/growth-model.md has the equations.

mod calibration;
mod change;
mod crowding;
mod crowns;
mod ingrowth;
mod model;
mod release;
mod simulation;
mod yields;

#[cfg(test)]
pub mod tests;

pub use calibration::{Calibration, Remeasurement};
pub use change::Change;
pub use simulation::{Setup, Simulation};
pub use yields::Yield;

use serde::{Deserialize, Serialize};
use std::ops::RangeInclusive;

pub const MAX_YEARS: u32 = 300;
/// The longest series of measurements that the model has been tried on.
pub const TESTED_YEARS: u32 = 46;
/// About two thirds of sites lie between these site factors.
pub const SITE_RANGE: [f64; 2] = [0.7, 1.5];
/// No site is thought to be poorer or richer than this.
pub const SITE_FACTOR: RangeInclusive<f64> = 0.25..=4.0;

/// The user's settings for growth. Projects store them.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    /// Takes the place of the level that calibration finds.
    pub site_factor: Option<f64>,
    pub calibration: bool,
    pub deaths: bool,
    /// Whether saplings grow in. `None` leaves that to the spread of the diameters.
    pub ingrowth: Option<bool>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            site_factor: None,
            calibration: true,
            deaths: true,
            ingrowth: None,
        }
    }
}
