//! Cuts and seasons in the compare view. They are undone apart from the stand's edits, which that view does not show.

use super::Document;
use crate::plants::lsystem::Cut;

/// A slot's cuts and its steps, before or after an edit.
#[derive(Clone)]
struct Stage {
    place: usize,
    cuts: Vec<Cut>,
    steps: Option<f64>,
}

#[derive(Clone, Default)]
pub(super) struct History {
    past: Vec<Stage>,
    undone: Vec<Stage>,
}

impl Document {
    /// Gives a slot these cuts and steps.
    pub fn prune(&mut self, place: usize, cuts: Vec<Cut>, steps: Option<f64>) {
        if let Some(before) = self.swap_in(Stage { place, cuts, steps }) {
            self.pruning.undone.clear();
            self.pruning.past.push(before);
        }
    }

    pub fn can_undo_pruning(&self) -> bool {
        !self.pruning.past.is_empty() || self.without_last_cut().is_some()
    }

    pub fn can_redo_pruning(&self) -> bool {
        !self.pruning.undone.is_empty()
    }

    pub fn undo_pruning(&mut self) {
        let earlier = self.pruning.past.pop().or_else(|| self.without_last_cut());
        let later = earlier.and_then(|stage| self.swap_in(stage));
        self.pruning.undone.extend(later);
    }

    pub fn redo_pruning(&mut self) {
        let later = self.pruning.undone.pop();
        let earlier = later.and_then(|stage| self.swap_in(stage));
        self.pruning.past.extend(earlier);
    }

    /// The history follows the slots that stay.
    pub fn remove_slot(&mut self, place: usize) {
        self.project.slots.remove(place);
        for stages in [&mut self.pruning.past, &mut self.pruning.undone] {
            stages.retain(|stage| stage.place != place);
            stages
                .iter_mut()
                .for_each(|stage| stage.place -= usize::from(stage.place > place));
        }
    }

    /// A project's file has no history, but its cuts are in the order in which they were made.
    fn without_last_cut(&self) -> Option<Stage> {
        let place = self
            .project
            .slots
            .iter()
            .rposition(|slot| slot.has_own_cuts())?;
        let mut cuts = self.project.slots[place].options.cuts.clone();
        let steps = cuts.pop().map(|last| last.step.into());
        Some(Stage { place, cuts, steps })
    }

    /// Returns the way back.
    fn swap_in(&mut self, mut stage: Stage) -> Option<Stage> {
        // A twin keeps pace, so that the two can be compared.
        let twin = self.project.slots.get(stage.place)?.unpruned_twin();
        for slot in self.project.slots.iter_mut().filter(|slot| **slot == twin) {
            slot.options.steps = stage.steps;
        }

        let options = &mut self.project.slots[stage.place].options;
        std::mem::swap(&mut options.cuts, &mut stage.cuts);
        std::mem::swap(&mut options.steps, &mut stage.steps);
        Some(stage)
    }
}
