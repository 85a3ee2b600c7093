//! What is done to a stand, as a list of dated commands. The survey itself is never edited.

mod command;
mod following;
mod notes;
mod outlook;
mod projection;
mod state;
pub mod yield_table;

#[cfg(test)]
mod validation;

pub use command::{Command, Dated};
pub use projection::Projection;
pub use state::StandState;

use crate::{
    base::{locale, tr},
    forest::growth::Settings,
};
use std::sync::Arc;

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Scenario {
    pub name: String,
    /// The commands are in the order in which they were given.
    pub commands: Vec<Arc<Dated>>,
}

/// A time in a scenario.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Moment {
    /// The year is counted from the survey.
    pub year: u32,
    /// The trees that are felled in that year still stand, with their marks.
    pub is_before_felling: bool,
}

impl Scenario {
    /// The scenario's name, which is translated if it is one that Standwalk gives.
    pub fn shown_name(&self) -> String {
        match self.name.strip_prefix("scenario ") {
            Some(number) => tr!("title-scenario", number),
            None => locale::name(&self.name).into(),
        }
    }

    /// The growth settings that were given last. They hold for all years.
    pub fn settings(&self) -> Settings {
        let commands = self.commands.iter().map(|dated| &dated.command);
        commands.fold(Settings::default(), |settings, command| {
            command.applied_to(settings)
        })
    }

    /// The commands that growth depends on, in the order of their years.
    fn basis(&self) -> Vec<Arc<Dated>> {
        let commands = self
            .commands
            .iter()
            .filter(|dated| dated.command.changes_growth());
        let mut basis: Vec<Arc<Dated>> = commands.cloned().collect();
        basis.sort_by_key(|dated| dated.first_year());
        basis
    }

    /// Another scenario that has what was done before that year, and grows by the same settings.
    pub fn branch(&self, name: String, year: u32) -> Self {
        let is_shared = |dated: &&Arc<Dated>| dated.year < year || dated.command.is_setting();
        Self {
            name,
            commands: self.commands.iter().filter(is_shared).cloned().collect(),
        }
    }

    /// The years in which trees are felled, each once.
    pub fn felling_years(&self) -> Vec<u32> {
        let fellings = self
            .basis()
            .into_iter()
            .filter(|dated| dated.command.is_felling());
        let mut years: Vec<u32> = fellings.map(|dated| dated.year).collect();
        years.dedup();
        years
    }

    /// Does the commands up to the year of `unedited`.
    pub fn replay(&self, unedited: StandState, is_before_felling: bool) -> StandState {
        replay(&self.commands, unedited, is_before_felling)
    }

    /// The stand as it was marked for that year's latest felling, if there has been one.
    pub fn before_last_felling(&self, state: &StandState) -> Option<StandState> {
        let is_felling =
            |dated: &Arc<Dated>| dated.year == state.year && dated.command.is_felling();
        let last = self.commands.iter().rposition(is_felling)?;
        let before = replay(&self.commands[..last], state.unedited(), false);
        // A clear-fell marks its trees itself.
        let after = replay(&self.commands[..=last], state.unedited(), false);
        Some(before.with_marks_of(&after))
    }
}

fn replay(commands: &[Arc<Dated>], mut state: StandState, is_before_felling: bool) -> StandState {
    let year = state.year;
    let applies = |dated: &&Arc<Dated>| match dated.year == year {
        true => !(is_before_felling && dated.command.is_felling()),
        // The projection has the fellings of earlier years in it.
        false => dated.year < year && !dated.command.changes_growth(),
    };
    let mut included: Vec<&Arc<Dated>> = commands.iter().filter(applies).collect();
    included.sort_by_key(|dated| dated.year);

    for dated in included {
        dated.command.carry_out(&mut state);
    }
    state
}
