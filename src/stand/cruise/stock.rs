//! The tract's stems and volume by species and class of DBH.

use super::Cruise;
use crate::base::{Locale, Quantity, locale::Units};
use serde::Serialize;
use std::collections::BTreeMap;

/// These are the usual widths of a class.
const CLASS_CM: f64 = 5.0;
const CLASS_INCHES: f64 = 2.0;
/// A diameter that lies on a class's lower limit stays in that class, even if a conversion changed its last digit.
const ROUNDING_CM: f64 = 1e-6;

/// One species in one class, on the mean hectare of the tract.
#[derive(Serialize)]
pub struct StockCell<'a> {
    pub species: &'a str,
    pub dbh_from_cm: f64,
    pub dbh_below_cm: f64,
    pub stems_per_ha: f64,
    pub volume_m3_ha: f64,
}

impl Cruise {
    /// Returns the cells that have trees, from thin to thick. `class_width` is in the shown unit. Metric classes begin
    /// at its multiples, and US ones are centred on them, as the 10-inch class runs from 9.0 to 10.9.
    pub fn stock(&self, class_width: Option<f64>) -> Vec<StockCell<'_>> {
        let (usual_width, shift) = match Locale::current().units {
            Units::Metric => (CLASS_CM, 0.0),
            Units::Us => (CLASS_INCHES, 0.5),
        };
        let width_cm = Quantity::Diameter.metric(class_width.unwrap_or(usual_width));
        let lower_limit_cm = |class: u32| (f64::from(class) - shift).max(0.0) * width_cm;

        let mut cells = BTreeMap::<(u32, &str), StockCell>::new();
        for (plot, share) in self.plots.iter().zip(self.whole().design.weights()) {
            for tree in &plot.trees {
                let class = ((tree.dbh_cm + ROUNDING_CM) / width_cm + shift) as u32;
                let cell = cells.entry((class, &tree.species)).or_insert(StockCell {
                    species: &tree.species,
                    dbh_from_cm: lower_limit_cm(class),
                    dbh_below_cm: lower_limit_cm(class + 1),
                    stems_per_ha: 0.0,
                    volume_m3_ha: 0.0,
                });
                cell.stems_per_ha += tree.stems_per_ha * share;
                cell.volume_m3_ha += tree.volume_m3_ha * share;
            }
        }
        cells.into_values().collect()
    }

    /// The share of the tract's volume that rests on an estimated height or DBH.
    pub fn estimated_share_of_volume(&self) -> f64 {
        let whole = self.whole();
        let mean_volume = |only_estimated: bool| {
            let estimate = whole.estimate(|plot| {
                let trees = plot.trees.iter();
                let counted = trees.filter(|tree| tree.is_volume_estimated || !only_estimated);
                counted.map(|tree| tree.volume_m3_ha).sum()
            });
            estimate.mean
        };
        mean_volume(true) / mean_volume(false).max(f64::MIN_POSITIVE)
    }
}
