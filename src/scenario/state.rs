//! A stand after some commands: the survey, and the few trees that differ from it.

use super::Command;
use crate::{
    base::limits,
    forestry::thinning::Tally,
    scene::Scene,
    survey::{Mark, Stand, Status, Tree, identity::TreeRef},
};
use std::{collections::BTreeMap, sync::Arc};

/// It is cheap to clone, so background work takes a copy.
#[derive(Clone)]
pub struct StandState {
    pub scene: Arc<Scene>,
    /// By row.
    edits: Arc<BTreeMap<usize, TreeState>>,
}

/// All of a tree that a command can change.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct TreeState {
    pub status: Status,
    pub mark: Mark,
    pub b1: f64,
    pub b2: f64,
}

impl TreeState {
    fn of(tree: &Tree) -> Self {
        Self {
            status: tree.status,
            mark: tree.mark,
            b1: tree.b1,
            b2: tree.b2,
        }
    }

    fn apply_to(self, tree: &mut Tree) {
        tree.status = self.status;
        tree.mark = self.mark;
        tree.b1 = self.b1;
        tree.b2 = self.b2;
    }
}

impl StandState {
    pub fn surveyed(scene: Arc<Scene>) -> Self {
        Self {
            scene,
            edits: Arc::default(),
        }
    }

    pub fn of_row(&self, row: usize) -> TreeState {
        self.edits
            .get(&row)
            .copied()
            .unwrap_or_else(|| TreeState::of(&self.scene.stand.trees[row]))
    }

    pub fn tree(&self, row: usize) -> Tree {
        let mut tree = self.scene.stand.trees[row].clone();
        self.of_row(row).apply_to(&mut tree);
        tree
    }

    /// The whole stand as it now is. Unless nothing has been done to it, this copies every tree.
    pub fn stand(&self) -> Arc<Stand> {
        let mut stand = self.scene.stand.clone();
        for (&row, state) in self.edits.iter() {
            state.apply_to(&mut Arc::make_mut(&mut stand).trees[row]);
        }
        stand
    }

    /// The rows that some command has touched.
    pub fn edited_rows(&self) -> impl Iterator<Item = usize> {
        self.edits.keys().copied()
    }

    /// The standing trees that are marked to fell.
    pub fn rows_to_fell(&self) -> Vec<usize> {
        let is_to_fell = |state: TreeState| state.mark == Mark::Fell && state.status.is_standing();
        (0..self.scene.stand.trees.len())
            .filter(|&row| is_to_fell(self.of_row(row)))
            .collect()
    }

    /// What felling the marked trees would take from the stand as it now is.
    pub fn tally(&self) -> Tally {
        Tally::of(&self.stand(), &self.scene.catalogue)
    }

    /// Trees that are not in this stand are passed over.
    pub fn apply(&mut self, command: &Command) {
        match command {
            Command::Mark { fell, keep, clear } => {
                for (trees, mark) in [(fell, Mark::Fell), (keep, Mark::Keep), (clear, Mark::None)] {
                    self.edit(trees, |state| state.mark = mark);
                }
            }
            Command::Fell { trees } => self.edit(trees, |state| state.status = Status::Stump),
            Command::SetStatus { tree, status } => {
                self.edit([tree], |state| state.status = *status)
            }
            Command::ShapeCrown { tree, b1, b2 } => {
                let usable = |exponent: &Option<f64>| {
                    exponent.filter(|value| limits::CROWN_EXPONENT.contains(value))
                };
                self.edit([tree], |state| {
                    state.b1 = usable(b1).unwrap_or(state.b1);
                    state.b2 = usable(b2).unwrap_or(state.b2);
                });
            }
        }
    }

    fn edit<'a>(
        &mut self,
        trees: impl IntoIterator<Item = &'a Arc<TreeRef>>,
        change: impl Fn(&mut TreeState),
    ) {
        let scene = &self.scene;
        let edits = Arc::make_mut(&mut self.edits);
        for row in trees
            .into_iter()
            .filter_map(|tree| scene.register().row_of(tree))
        {
            change(
                edits
                    .entry(row)
                    .or_insert_with(|| TreeState::of(&scene.stand.trees[row])),
            );
        }
    }
}

impl PartialEq for StandState {
    fn eq(&self, other: &Self) -> bool {
        let has_same_edits = Arc::ptr_eq(&self.edits, &other.edits) || self.edits == other.edits;
        Arc::ptr_eq(&self.scene, &other.scene) && has_same_edits
    }
}
