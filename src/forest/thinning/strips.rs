//! Fellings in straight lines: racks for machines, and whole rows of a plantation.

use super::{Choice, Cut};
use crate::{
    base::{plane::bearing, toml_lines::Fault},
    forest::{ForestMessage, sample::Sample, species::Catalogue},
    survey::Stand,
};
use glam::DVec2;
use serde::{Deserialize, Serialize};
use std::ops::RangeInclusive;

/// Across the rows, an empty strip of more than this lies between two rows.
const MIN_ROW_GAP_M: f64 = 0.5;
/// A stand has rows only if it has so many, with so many trees in each on average.
const MIN_ROWS: usize = 3;
const MIN_TREES_A_ROW: usize = 4;
/// Rows fill at most this much of the width that as many trees would fill if they stood at random.
const MAX_FILL_OF_CHANCE: f64 = 0.5;
/// The bearing of the rows is looked for in so many steps of a half turn, on so many trees.
const BEARING_STEPS: u32 = 720;
const SAMPLE_TREES: usize = 2000;

/// Parallel lanes through the whole plot. They take crop trees too.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Racks {
    /// It is measured from the middle of one to the middle of the next.
    pub spacing_m: f64,
    pub width_m: f64,
    pub bearing_deg: f64,
}

/// Every so-manyth row of a plantation. It takes crop trees too.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Rows {
    pub one_in: u32,
    /// If none is given, it is the one along which the trees line up best.
    pub bearing_deg: Option<f64>,
}

impl Default for Racks {
    /// A harvester's crane reaches 10 m to each side.
    fn default() -> Self {
        Self {
            spacing_m: 20.0,
            width_m: 4.0,
            bearing_deg: 0.0,
        }
    }
}

/// How far to the right of a line along that bearing a point lies.
fn across_m(at: DVec2, bearing_deg: f64) -> f64 {
    at.dot(bearing(bearing_deg + 90.0))
}

impl Racks {
    pub const SPACINGS_M: RangeInclusive<f64> = 5.0..=200.0;

    pub fn check(&self) -> Result<(), Fault> {
        Fault::unless_within("spacing_m", self.spacing_m, Self::SPACINGS_M)?;
        Fault::unless_within("width_m", self.width_m, 1.0..=self.spacing_m)?;
        Fault::unless_within("bearing_deg", self.bearing_deg, -360.0..=360.0)
    }
}

impl Cut for Racks {
    /// The first rack lies half a spacing from the plot's left edge, so a later one of the same kind is in the same place.
    fn choose(&self, stand: &Stand, _: &Catalogue) -> Choice {
        let corners = stand
            .ground()
            .map(|ground| ground.extent())
            .into_iter()
            .flat_map(|extent| extent.corners());
        let edge_m = corners
            .map(|corner| across_m(corner, self.bearing_deg))
            .fold(f64::INFINITY, f64::min);

        let is_on_rack = |row: &usize| {
            let from_edge_m = across_m(stand.trees[*row].position_m, self.bearing_deg) - edge_m;
            (from_edge_m.rem_euclid(self.spacing_m) - self.spacing_m / 2.0).abs()
                <= self.width_m / 2.0
        };
        Choice::felling(Sample::of(stand).live().into_iter().filter(is_on_rack))
    }
}

impl Rows {
    pub const MAX_ONE_IN: u32 = 50;

    pub fn check(&self) -> Result<(), Fault> {
        Fault::unless_within("one_in", self.one_in.into(), 2.0..=Self::MAX_ONE_IN.into())?;
        Fault::unless_within(
            "bearing_deg",
            self.bearing_deg.unwrap_or(0.0),
            -360.0..=360.0,
        )
    }
}

/// Some trees as they line up along one bearing.
struct Lineup {
    /// The trees of each row, the leftmost row first.
    rows: Vec<Vec<usize>>,
    /// The mean width of the empty strips between the rows.
    mean_gap_m: f64,
}

impl Lineup {
    /// Gives `None` if the trees form no rows along that bearing.
    fn along(bearing_deg: f64, stand: &Stand, trees: &[usize]) -> Option<Self> {
        let mut offsets = Vec::from_iter(
            trees
                .iter()
                .map(|&tree| (across_m(stand.trees[tree].position_m, bearing_deg), tree)),
        );
        offsets.sort_by(|a, b| a.0.total_cmp(&b.0));
        let width_m = |trees: &[(f64, usize)]| trees[trees.len() - 1].0 - trees[0].0;
        let rows = Vec::from_iter(offsets.chunk_by(|a, b| b.0 - a.0 <= MIN_ROW_GAP_M));
        if rows.len() < MIN_ROWS || trees.len() < MIN_TREES_A_ROW * rows.len() {
            return None;
        }

        let whole_m = width_m(&offsets);
        let filled_m: f64 = rows.iter().map(|row| width_m(row)).sum();
        let mean_gap_m = (whole_m - filled_m) / (rows.len() - 1) as f64;
        // Between trees at random, the steps across follow an exponential distribution.
        let steps_in_gap = MIN_ROW_GAP_M * trees.len() as f64 / whole_m;
        let filled_by_chance_m = whole_m * (1.0 - (1.0 + steps_in_gap) * (-steps_in_gap).exp());

        let members = |row: &[(f64, usize)]| row.iter().map(|(_, tree)| *tree).collect();
        (filled_m <= MAX_FILL_OF_CHANCE * filled_by_chance_m).then(|| Self {
            rows: rows.into_iter().map(members).collect(),
            mean_gap_m,
        })
    }
}

/// Finds the bearing along which the widest strips lie between the rows.
fn bearing_of_rows(stand: &Stand, live: &[usize]) -> Option<f64> {
    let sample = Vec::from_iter(live.iter().copied().step_by(live.len() / SAMPLE_TREES + 1));
    let bearings =
        (0..BEARING_STEPS).map(|step| 180.0 * f64::from(step) / f64::from(BEARING_STEPS));
    let mean_gap = |bearing_deg: f64| {
        let lineup = Lineup::along(bearing_deg, stand, &sample)?;
        Some((lineup.mean_gap_m, bearing_deg))
    };
    let best = bearings
        .rev()
        .filter_map(mean_gap)
        .max_by(|a, b| a.0.total_cmp(&b.0));
    best.map(|(_, bearing_deg)| bearing_deg)
}

impl Cut for Rows {
    fn choose(&self, stand: &Stand, _: &Catalogue) -> Choice {
        let live = Sample::of(stand).live();
        let bearing_deg = self.bearing_deg.or_else(|| bearing_of_rows(stand, &live));
        let Some(lineup) =
            bearing_deg.and_then(|bearing_deg| Lineup::along(bearing_deg, stand, &live))
        else {
            return Choice {
                marks: Vec::new(),
                shortfall: Some(ForestMessage::NoRowsFound),
            };
        };
        let one_in = self.one_in as usize;
        Choice::felling(
            lineup
                .rows
                .into_iter()
                .skip(one_in / 2)
                .step_by(one_in)
                .flatten(),
        )
    }
}
