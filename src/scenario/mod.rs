//! What is done to a stand, as a list of dated commands. The survey itself is never edited.

mod command;
mod state;

pub use command::{Command, Dated};
pub use state::StandState;

use crate::scene::Scene;
use std::sync::Arc;

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Scenario {
    pub name: String,
    /// In the order in which they were given. Undo takes the last one off.
    pub commands: Vec<Arc<Dated>>,
}

/// A time in a scenario.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Moment {
    /// Counted from the survey.
    pub year: u32,
    /// The trees that are felled in that year still stand, with their marks.
    pub is_before_felling: bool,
}

impl Moment {
    /// The year of the survey, on either side of its fellings.
    pub const BEFORE_FELLING: Self = Self {
        year: 0,
        is_before_felling: true,
    };
    pub const AFTER_FELLING: Self = Self {
        year: 0,
        is_before_felling: false,
    };

    fn includes(self, dated: &Dated) -> bool {
        let is_still_to_come =
            self.is_before_felling && dated.year == self.year && dated.command.is_felling();
        dated.year <= self.year && !is_still_to_come
    }
}

impl Scenario {
    pub fn state_at(&self, scene: &Arc<Scene>, moment: Moment) -> StandState {
        replay(&self.commands, scene, moment)
    }

    /// The stand as it was marked for the latest felling, if there has been one.
    pub fn state_before_last_felling(&self, scene: &Arc<Scene>, year: u32) -> Option<StandState> {
        let moment = Moment {
            year,
            is_before_felling: false,
        };
        let last = self
            .commands
            .iter()
            .rposition(|dated| moment.includes(dated) && dated.command.is_felling())?;
        Some(replay(&self.commands[..last], scene, moment))
    }
}

fn replay(commands: &[Arc<Dated>], scene: &Arc<Scene>, moment: Moment) -> StandState {
    let mut included: Vec<&Arc<Dated>> = commands
        .iter()
        .filter(|dated| moment.includes(dated))
        .collect();
    included.sort_by_key(|dated| dated.year);

    let mut state = StandState::surveyed(scene.clone());
    for dated in included {
        state.apply(&dated.command);
    }
    state
}
