//! Marks, fellings and crown edits, with undo and redo.

use super::Scene;
use crate::{
    forestry::thinning::{Tally, is_to_fell},
    survey::{Mark, Stand, Status, Tree},
};
use std::sync::Arc;

/// All of a tree that the user can change.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct TreeState {
    pub status: Status,
    pub mark: Mark,
    pub b1: f64,
    pub b2: f64,
}

impl TreeState {
    pub fn of(tree: &Tree) -> Self {
        Self {
            status: tree.status,
            mark: tree.mark,
            b1: tree.b1,
            b2: tree.b2,
        }
    }
}

/// Rows with the states that they are to take.
type Step = Vec<(usize, TreeState)>;

#[derive(Debug, Clone)]
pub struct History {
    /// Each tree as the survey has it.
    pub surveyed: Arc<Vec<TreeState>>,
    undo: Vec<Step>,
    redo: Vec<Step>,
    /// Counts every change.
    pub revision: u64,
    /// The rows that have changed since whoever draws them last took this list.
    pub touched: Vec<usize>,
}

impl History {
    pub fn new(stand: &Stand) -> Self {
        Self {
            surveyed: Arc::new(stand.trees.iter().map(TreeState::of).collect()),
            undo: Vec::new(),
            redo: Vec::new(),
            revision: 0,
            touched: Vec::new(),
        }
    }

    pub fn can_undo(&self) -> bool {
        !self.undo.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.redo.is_empty()
    }
}

impl Scene {
    pub fn state(&self, row: usize) -> TreeState {
        TreeState::of(&self.stand.trees[row])
    }

    /// Applies a step without recording it, and returns the step that takes it back.
    pub fn apply(&mut self, step: Step) -> Step {
        let trees = &mut Arc::make_mut(&mut self.stand).trees;
        self.history.revision += 1;
        self.history
            .touched
            .extend(step.iter().map(|(row, _)| *row));

        let swap = |(row, state): (usize, TreeState)| {
            let tree = &mut trees[row];
            let old = TreeState::of(tree);
            tree.status = state.status;
            tree.mark = state.mark;
            tree.b1 = state.b1;
            tree.b2 = state.b2;
            (row, old)
        };

        step.into_iter().map(swap).collect()
    }

    /// One undoable step. With `continues` it joins the step before, as the moves of one slider drag do.
    pub fn edit(&mut self, mut step: Step, continues: bool) {
        step.retain(|(row, state)| self.state(*row) != *state);
        if step.is_empty() {
            return;
        }

        let back = self.apply(step);
        let same_rows = |last: &Step| {
            last.iter()
                .map(|(row, _)| row)
                .eq(back.iter().map(|(row, _)| row))
        };

        if !(continues && self.history.undo.last().is_some_and(same_rows)) {
            self.history.undo.push(back);
        }

        self.history.redo.clear();
    }

    /// Only standing trees take a mark.
    pub fn mark(&mut self, marks: impl IntoIterator<Item = (usize, Mark)>) {
        let standing = marks
            .into_iter()
            .filter(|(row, _)| self.stand.trees[*row].status.is_standing());

        self.edit(
            standing
                .map(|(row, mark)| {
                    (
                        row,
                        TreeState {
                            mark,
                            ..self.state(row)
                        },
                    )
                })
                .collect(),
            false,
        );
    }

    pub fn fell_marked(&mut self) {
        let marked = (0..self.stand.trees.len()).filter(|&row| is_to_fell(&self.stand.trees[row]));
        self.edit(
            marked
                .map(|row| {
                    (
                        row,
                        TreeState {
                            status: Status::Stump,
                            ..self.state(row)
                        },
                    )
                })
                .collect(),
            false,
        );
    }

    pub fn undo(&mut self) {
        if let Some(step) = self.history.undo.pop() {
            let forward = self.apply(step);
            self.history.redo.push(forward);
        }
    }

    pub fn redo(&mut self) {
        if let Some(step) = self.history.redo.pop() {
            let back = self.apply(step);
            self.history.undo.push(back);
        }
    }

    pub fn tally(&self) -> Tally {
        Tally::of(
            &self.stand,
            self.history.surveyed.iter().map(|state| state.status),
            &self.workshop.catalogue,
        )
    }
}
