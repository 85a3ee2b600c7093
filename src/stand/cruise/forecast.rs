//! Grows one plot of a cruise under the plan that all its plots share.

use super::{CruiseFigure, FORECAST_FIGURES};
use crate::{
    base::{Result, notes::Note, progress::UNWATCHED},
    stand::{
        scenario::{Dated, Projection, Scenario, yield_table},
        scene::Scene,
    },
};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Plan {
    /// It has only settings and operations, which name no trees.
    pub scenario: Scenario,
    pub last_year: u32,
    /// The tract's yields are given every so many years.
    pub every: u32,
}

impl Plan {
    pub(super) fn years(&self) -> Vec<u32> {
        yield_table::years(0, self.last_year, self.every)
    }

    pub(super) fn operations(&self) -> Vec<Arc<Dated>> {
        let commands = self.scenario.commands.iter();
        commands
            .filter(|dated| dated.command.is_operation())
            .cloned()
            .collect()
    }

    /// Returns the values of [`FORECAST_FIGURES`] in each of the plan's years, and the notes on them.
    pub(super) fn grow(&self, plot: Scene) -> Result<(Vec<Vec<f64>>, Vec<Note>)> {
        let plot = Arc::new(plot);
        let projection = Projection::new(&plot, &self.scenario, self.last_year, None, UNWATCHED)?;

        let in_year = |year: u32| {
            let value =
                |own: &CruiseFigure| projection.value(own.shown.figure, year).unwrap_or(0.0);
            FORECAST_FIGURES.iter().map(value).collect()
        };
        let values = self.years().into_iter().map(in_year).collect();
        Ok((values, projection.notes(self.last_year)))
    }

    /// A plot with no trees stays so.
    pub(super) fn of_empty_plot(&self) -> Vec<Vec<f64>> {
        vec![vec![0.0; FORECAST_FIGURES.len()]; self.years().len()]
    }
}
