//! Compiles all the plots of a survey into the figures of the tract that they sample.

mod change;
mod doubts;
mod forecast;
mod plot;
mod reading;
mod stock;
mod strata;
mod tables;

pub use change::{COMPONENTS, FIGURES as CHANGING_FIGURES};
pub use forecast::Plan;
pub use plot::{CruiseFigure, FIGURES, FORECAST_FIGURES, Plot};
pub use reading::compile;
pub use strata::Stratum;
pub use tables::{Table, TableKind, TableOptions};

use crate::{
    forest::sampling::{Estimate, SampleDesign},
    stand::scenario::Dated,
};
use glam::DVec2;
use plot::Place;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// Cruises for management are commonly laid out for limits within a tenth of the mean.
pub const USUAL_ERROR_PERCENT: f64 = 10.0;

/// A forecast has a row for every so many years, as printed yield tables do.
pub const YEARS_A_ROW: u32 = 5;

/// What is wanted besides the figures of today.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Request {
    /// The change is counted from this visit, and not from each plot's last but one.
    pub since: Option<String>,
    pub plan: Option<Plan>,
}

#[derive(Serialize, Deserialize)]
pub struct Cruise {
    /// There is at least one.
    pub plots: Vec<Plot>,
    /// A cruise without strata has one, whose name is empty.
    pub strata: Vec<Stratum>,
    pub tract_area_ha: Option<f64>,
    pub currency: String,
    /// Each plot's forecast has these years.
    pub years: Vec<u32>,
    /// The forecast follows these.
    pub operations: Vec<Arc<Dated>>,
}

/// Some of a cruise's plots, as a sample of their own.
pub struct Subsample<'a> {
    pub plots: Vec<&'a Plot>,
    pub design: SampleDesign,
}

impl Subsample<'_> {
    pub fn estimate(&self, value: impl Fn(&Plot) -> f64) -> Estimate {
        self.design.estimate(|number| value(self.plots[number]))
    }
}

impl Cruise {
    pub fn whole(&self) -> Subsample<'_> {
        self.subsample(|_| true).expect("a cruise has plots")
    }

    pub fn of_stratum(&self, stratum: usize) -> Subsample<'_> {
        let own = self.subsample(|plot| plot.membership.stratum == stratum);
        own.expect("a stratum has plots")
    }

    /// The plots that were visited twice, if every stratum has some.
    pub fn remeasured(&self) -> Option<Subsample<'_>> {
        let sample = self.subsample(|plot| plot.change.is_some())?;
        let has_plots = |stratum: usize| {
            let mut plots = sample.plots.iter();
            plots.any(|plot| plot.membership.stratum == stratum)
        };
        (0..self.strata.len()).all(has_plots).then_some(sample)
    }

    pub fn is_stratified(&self) -> bool {
        !self.strata[0].name.is_empty()
    }

    /// Where each plot lies, on a map whose axes have one scale. It is empty if the survey does not say.
    pub fn map(&self) -> Vec<(usize, DVec2)> {
        let mut on_globe = Vec::new();
        let mut by_trees = Vec::new();
        for (number, plot) in self.plots.iter().enumerate() {
            match plot.place {
                Some(Place::Degrees(at)) => on_globe.push((number, at)),
                Some(Place::Trees(extent)) => by_trees.push((number, extent)),
                None => {}
            }
        }
        if let Some(&(_, first)) = on_globe.first() {
            let scale = DVec2::new(first.y.to_radians().cos(), 1.0);
            return on_globe
                .into_iter()
                .map(|(number, at)| (number, at * scale))
                .collect();
        }

        // Plots that each have their own origin lie on top of each other.
        let areas_m2: f64 = by_trees.iter().map(|(_, extent)| extent.area()).sum();
        let whole = by_trees
            .iter()
            .map(|(_, extent)| *extent)
            .reduce(|a, b| a.union(b));
        by_trees.retain(|_| whole.is_some_and(|whole| whole.area() >= areas_m2));
        by_trees
            .into_iter()
            .map(|(number, extent)| (number, extent.centre()))
            .collect()
    }

    fn subsample(&self, is_wanted: impl Fn(&Plot) -> bool) -> Option<Subsample<'_>> {
        let plots = Vec::from_iter(self.plots.iter().filter(|plot| is_wanted(plot)));
        plots.first()?;
        let memberships = plots.iter().map(|plot| plot.membership);
        let design = SampleDesign::new(memberships, |stratum| self.strata[stratum].share);
        Some(Subsample { plots, design })
    }
}
