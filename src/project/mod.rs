//! The user's work: a source, the scenarios that were tried on it, and the trees being compared.

pub mod compare;
mod correcting;
mod document;
mod file;
mod messages;
mod paths;
mod planning;
pub mod providers;
mod pruning;
pub mod recovery;
mod relink;
mod saving;
mod version_1;

#[cfg(test)]
mod tests;

pub use document::Document;
pub use file::{EXTENSION, is_project};
pub use messages::ProjectMessage;
pub use planning::MAX_SCENARIOS;
pub use saving::{IfChanged, Saved};

use crate::{
    forest::value::Market,
    stand::{light, scenario::Scenario, scene::Source, view::Camera},
};
use compare::Slot;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Project {
    /// `None` for work in the compare view alone.
    pub source: Option<Source>,
    /// A project always has at least one scenario.
    scenarios: Vec<Scenario>,
    pub slots: Vec<Slot>,
    pub light: light::Settings,
    pub style: Option<String>,
    pub camera: Option<Camera>,
    pub shown: Option<Shown>,
    pub report: ReportChoices,
}

/// The scenario and the year that the window showed when it saved the project.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Shown {
    pub scenario: String,
    pub year: u32,
}

/// The user's own words at the head of the report, and how far it looks ahead.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct ReportChoices {
    /// If it is empty, the stand's name is the title.
    pub title: String,
    pub text: String,
    /// A search sets this to its own last year, so that the report has the same figures.
    pub years: Option<u32>,
}

impl ReportChoices {
    fn is_empty(&self) -> bool {
        *self == Self::default()
    }
}

impl Default for Project {
    fn default() -> Self {
        let scenario = Scenario {
            name: "main".into(),
            ..Scenario::default()
        };
        Self {
            source: None,
            scenarios: vec![scenario],
            slots: Vec::new(),
            light: light::Settings::default(),
            style: None,
            camera: None,
            shown: None,
            report: ReportChoices::default(),
        }
    }
}

impl Project {
    pub fn new(source: Source) -> Self {
        Self {
            source: Some(source),
            ..Self::default()
        }
    }

    pub fn scenarios(&self) -> &[Scenario] {
        &self.scenarios
    }

    pub fn market(&self) -> &Arc<Market> {
        &self.scenarios[0].market
    }

    fn set_market(&mut self, market: Market) {
        let market = Arc::new(market);
        self.scenarios
            .iter_mut()
            .for_each(|scenario| scenario.market = market.clone());
    }

    /// Looking around is no work, so the camera, the year, the style and the light do not count.
    fn has_same_work(&self, other: &Self) -> bool {
        let Self {
            source,
            scenarios,
            slots,
            report,
            light: _,
            style: _,
            camera: _,
            shown: _,
        } = self;
        *source == other.source
            && *scenarios == other.scenarios
            && *slots == other.slots
            && *report == other.report
    }
}
