//! Which trees are shown and listed.

use crate::{
    base::limits,
    stand::scenario::StandState,
    survey::{Mark, Row},
};

#[derive(Debug, Clone, PartialEq)]
pub struct Filter {
    /// Each word of this text must occur in the id, species, status, mark or another column.
    pub text: String,
    pub dbh_cm: [f64; 2],
    /// Whether live trees, dead trees, fallen trees and stumps are shown, in that order.
    pub statuses: [bool; 4],
    pub only_marked: bool,
}

impl Default for Filter {
    fn default() -> Self {
        Self {
            text: String::new(),
            dbh_cm: [0.0, limits::DBH_CM],
            statuses: [true; 4],
            only_marked: false,
        }
    }
}

impl Filter {
    /// Returns for each row whether its tree passes.
    pub fn apply(&self, state: &StandState) -> Vec<bool> {
        let stand = &state.scene.stand;
        let words: Vec<String> = self
            .text
            .split_whitespace()
            .map(str::to_lowercase)
            .collect();

        let passes = |row: Row| {
            let tree = &stand.trees[row];
            let now = state.of_row(row);
            let dbh_cm = if state.year > 0 {
                state.tree(row).dbh_cm
            } else {
                tree.dbh_cm
            };
            let cells = || {
                [
                    &tree.label,
                    &tree.species,
                    now.status.name(),
                    now.mark.name(),
                ]
                .into_iter()
                .chain(stand.other_cells.row(row.index()))
            };

            (self.dbh_cm[0]..=self.dbh_cm[1]).contains(&dbh_cm)
                && self.statuses[now.status as usize]
                && (!self.only_marked || now.mark != Mark::None)
                && words
                    .iter()
                    .all(|word| cells().any(|cell| contains(cell, word)))
        };

        Row::all(stand.trees.len()).map(passes).collect()
    }
}

fn contains(cell: &str, lower_word: &str) -> bool {
    if cell.is_ascii() {
        cell.as_bytes()
            .windows(lower_word.len())
            .any(|part| part.eq_ignore_ascii_case(lower_word.as_bytes()))
    } else {
        cell.to_lowercase().contains(lower_word)
    }
}
