//! A scenario's commands, carried out in a simulation of growth.

use super::{Command, Dated, command::Interpreter};
use crate::{
    forest::growth::{Planting, Simulation},
    stand::scene::Scene,
    survey::{Mark, Row, Status, identity::TreeRef},
};
use std::sync::Arc;

/// The fellings that could not be made as they were meant.
#[derive(Default)]
pub struct Misses {
    /// How many recruits did not come up.
    pub recruits: usize,
    /// The year and the label of each tree that had died.
    pub dead_trees: Vec<(u32, Arc<str>)>,
}

/// Keeps the trees alive that must survive until their felling.
pub fn spare_survivors(simulation: &mut Simulation, commands: &[Arc<Dated>], surveyed: &Scene) {
    for dated in commands {
        if let Command::Fell {
            trees,
            survive: true,
        } = &dated.command
        {
            let rows = trees
                .iter()
                .filter_map(|tree| surveyed.register().row_of(tree));
            rows.for_each(|row| simulation.spare(row));
        }
    }
}

/// Does the year's commands.
pub fn follow(
    simulation: &mut Simulation,
    commands: &[Arc<Dated>],
    year: u32,
    surveyed: &Scene,
    misses: &mut Misses,
) {
    let mut follower = Follower {
        simulation,
        surveyed,
        year,
        misses,
    };
    for dated in commands.iter().filter(|dated| dated.year == year) {
        dated.command.carry_out(&mut follower);
    }
}

struct Follower<'a, 'b> {
    simulation: &'a mut Simulation<'b>,
    surveyed: &'a Scene,
    year: u32,
    misses: &'a mut Misses,
}

impl Follower<'_, '_> {
    fn find(&mut self, tree: &TreeRef) -> Option<Row> {
        let TreeRef::Recruit(recruit) = tree else {
            return self.surveyed.register().row_of(tree);
        };
        let labelled = self.simulation.row_of_recruit(&recruit.label);
        let row = labelled.filter(|row| recruit.is(self.simulation.first_state(*row)));
        self.misses.recruits += usize::from(row.is_none());
        row
    }
}

impl Interpreter for Follower<'_, '_> {
    /// A marked tree grows as any other does.
    fn mark(&mut self, _: &TreeRef, _: Mark) {}

    fn fell(&mut self, tree: &TreeRef) {
        if let Some(row) = self.find(tree) {
            let first = self.simulation.first_state(row);
            let has_died = matches!(
                self.simulation.status_of(row),
                Status::Dead | Status::Fallen
            );
            if first.is_live() && has_died {
                self.misses
                    .dead_trees
                    .push((self.year, first.label.clone()));
            }
            self.simulation.fell(row);
        }
    }

    fn clear_fell(&mut self) {
        self.simulation.clear_fell();
    }

    fn plant(&mut self, planting: &Planting) {
        self.simulation.plant(planting);
    }

    fn set_status(&mut self, tree: &TreeRef, status: Status) {
        if let Some(row) = self.find(tree) {
            self.simulation.set_status(row, status);
        }
    }

    /// Growth does not depend on the crown's curve.
    fn shape_crown(&mut self, _: &TreeRef, _: Option<f64>, _: Option<f64>) {}
}
