//! A scenario's commands, carried out in a simulation of growth.

use super::{Dated, command::Interpreter};
use crate::{
    forest::growth::Simulation,
    stand::scene::Scene,
    survey::{Mark, Row, Status, identity::TreeRef},
};
use std::sync::Arc;

/// Does the year's commands. Returns how many of their recruits are not there.
pub fn follow(
    simulation: &mut Simulation,
    commands: &[Arc<Dated>],
    year: u32,
    surveyed: &Scene,
) -> usize {
    let mut follower = Follower {
        simulation,
        surveyed,
        missed_recruits: 0,
    };
    for dated in commands.iter().filter(|dated| dated.year == year) {
        dated.command.carry_out(&mut follower);
    }
    follower.missed_recruits
}

struct Follower<'a, 'b> {
    simulation: &'a mut Simulation<'b>,
    surveyed: &'a Scene,
    missed_recruits: usize,
}

impl Follower<'_, '_> {
    fn find(&mut self, tree: &TreeRef) -> Option<Row> {
        let TreeRef::Recruit(recruit) = tree else {
            return self.surveyed.register().row_of(tree);
        };
        let labelled = self.simulation.row_of_recruit(&recruit.label);
        let row = labelled.filter(|row| recruit.is(self.simulation.first_state(*row)));
        self.missed_recruits += usize::from(row.is_none());
        row
    }
}

impl Interpreter for Follower<'_, '_> {
    /// A marked tree grows as any other does.
    fn mark(&mut self, _: &TreeRef, _: Mark) {}

    fn fell(&mut self, tree: &TreeRef) {
        if let Some(row) = self.find(tree) {
            self.simulation.fell(row);
        }
    }

    fn set_status(&mut self, tree: &TreeRef, status: Status) {
        if let Some(row) = self.find(tree) {
            self.simulation.set_status(row, status);
        }
    }

    /// Growth does not depend on the crown's curve.
    fn shape_crown(&mut self, _: &TreeRef, _: Option<f64>, _: Option<f64>) {}
}
