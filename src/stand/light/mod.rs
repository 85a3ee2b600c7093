//! Light under the canopy, by the SamsaraLight model: the sky is cut into rays, and each crown dims those that cross it.

mod beam;
mod canopy;
mod crown;
mod edges;
mod establishment;
mod fisheye;
mod floor;
mod foliage;
mod interception;
pub mod leaves;
mod map;
mod model;
mod plot;
mod radiation;
pub mod sensors;
mod sky;

#[cfg(test)]
mod tests;

pub use establishment::Seedlings;
pub use fisheye::Fisheye;
pub use floor::{Light, Part};
pub use interception::TreeLight;
pub use map::{Grid, Layer, LayerKind, LightMap};
pub use model::{Fineness, Model};
pub use radiation::Radiation;

use crate::{
    base::{Result, bail, limits},
    stand::{StandMessage, scene::Scene},
};
use serde::{Deserialize, Serialize};

/// The default leaf area density, in m² of leaf to a m³ of crown. It is tuned to give the mean of the light that was
/// measured on two Belgian plots.
pub const USUAL_LEAF_AREA_DENSITY: f64 = 0.75;
/// This latitude is assumed for a stand whose location is unknown.
const USUAL_LATITUDE_DEG: f64 = 45.0;
/// The first and the last day of a season that lasts all year.
pub const WHOLE_YEAR: [u32; 2] = [1, 365];

/// The user's settings for the light model. Projects store them.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    /// The latitude. If it is `None`, the stand's own is used.
    pub latitude_deg: Option<f64>,
    /// The season's first and last day of the year, from 1. It may run through the new year.
    pub season: [u32; 2],
    /// The radiation above the canopy. If it is `None`, it is estimated from the latitude.
    pub radiation: Option<Radiation>,
    /// The compass bearing of the x axis. If it is `None`, it comes from the stand's coordinate system, or is east.
    pub x_bearing_deg: Option<f64>,
    pub foliage: Foliage,
    pub has_trunks: bool,
    /// What lies beyond the plot. If it is `None`, a plot that has an outline repeats.
    pub edges: Option<Edges>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            latitude_deg: None,
            season: WHOLE_YEAR,
            radiation: None,
            x_bearing_deg: None,
            foliage: Foliage::default(),
            has_trunks: true,
            edges: None,
        }
    }
}

impl Settings {
    pub fn is_default(&self) -> bool {
        *self == Self::default()
    }

    pub fn latitude_of(&self, scene: Option<&Scene>) -> f64 {
        let of_stand = || Some(scene?.degrees()?.y);
        self.latitude_deg
            .or_else(of_stand)
            .unwrap_or(USUAL_LATITUDE_DEG)
    }

    /// Refuses impossible settings, which a project that was edited by hand may hold.
    fn check(&self) -> Result<()> {
        let is_day = |day: &u32| (WHOLE_YEAR[0]..=WHOLE_YEAR[1]).contains(day);
        let is_foliage = match self.foliage {
            Foliage::Density(density) => limits::LEAF_AREA_DENSITY.contains(&density),
            Foliage::Openness(openness) => (0.0..=1.0).contains(&openness),
            Foliage::Usual | Foliage::Column(_) => true,
        };
        let checks = [
            (
                "latitude_deg",
                self.latitude_deg
                    .is_none_or(|degrees| degrees.abs() <= 90.0),
            ),
            ("season", self.season.iter().all(is_day)),
            (
                "radiation",
                self.radiation.as_ref().is_none_or(Radiation::is_possible),
            ),
            (
                "x_bearing_deg",
                self.x_bearing_deg.is_none_or(f64::is_finite),
            ),
            ("foliage", is_foliage),
        ];
        if let Some((name, _)) = checks.into_iter().find(|(_, holds)| !holds) {
            bail!(StandMessage::ImpossibleLightSetting { name: name.into() });
        }
        Ok(())
    }
}

/// How a crown dims a ray.
#[derive(Debug, Clone, PartialEq, Default, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Foliage {
    /// Each crown has the leaf area density of the tree's own column, or of its species, or else the usual one.
    #[default]
    Usual,
    /// Every crown has this leaf area density.
    Density(f64),
    /// Each crown has the leaf area density in the column of this name.
    Column(String),
    /// Every crown lets this share through, however long the path in it.
    Openness(f64),
}

/// What lies beyond the plot.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Edges {
    /// The same forest goes on: the plot repeats on every side
    Repeat,
    /// Open land: nothing beyond the mapped trees casts shade
    Open,
}
