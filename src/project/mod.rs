//! The user's work: a source, the scenarios that were tried on it, and the trees being compared.

pub mod compare;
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

use crate::stand::{light, scenario::Scenario, scene::Source, view::Camera};
use compare::Slot;

#[derive(Debug, Clone, PartialEq)]
pub struct Project {
    /// `None` for work in the compare view alone.
    pub source: Option<Source>,
    /// A project always has at least one scenario.
    scenarios: Vec<Scenario>,
    pub slots: Vec<Slot>,
    pub light: light::Settings,
    pub style: Option<String>,
    pub camera: Option<Camera>,
}

impl Default for Project {
    fn default() -> Self {
        let scenario = Scenario {
            name: "main".into(),
            commands: Vec::new(),
        };
        Self {
            source: None,
            scenarios: vec![scenario],
            slots: Vec::new(),
            light: light::Settings::default(),
            style: None,
            camera: None,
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

    /// Looking around is no work, so the camera, the style and the light do not count.
    fn has_same_work(&self, other: &Self) -> bool {
        let Self {
            source,
            scenarios,
            slots,
            light: _,
            style: _,
            camera: _,
        } = self;
        *source == other.source && *scenarios == other.scenarios && *slots == other.slots
    }
}
