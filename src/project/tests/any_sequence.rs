//! Whatever is done to a project and to its survey, every edit stays on its own tree.
//!
//! The oracle is a plain map from each tree, known here by its number, to what was done to it.

use super::*;
use crate::{base::random::Random, survey::Row};
use proptest::{prelude::*, sample::Index};
use std::{collections::BTreeMap, path::PathBuf};

#[derive(Debug, Clone, Copy, PartialEq)]
enum Columns {
    Ids,
    /// Two stems to an id and a position. They differ in size and species: a stem that took the place of one with its
    /// id, position and species could not be told from that one with its DBH corrected.
    SharedIds,
    Positions,
    /// Many rows are then alike in every cell.
    DbhAlone,
}

#[derive(Debug, Clone)]
enum Step {
    Mark(Vec<Index>, Mark),
    Fell,
    Shape(Index, u8),
    Undo,
    Redo,
    Save,
    /// Gives up what is unsaved.
    Reopen,
    SortRows(u64),
    /// Takes a tree out of the survey, or puts it back.
    ToggleRow(usize),
    /// As a spreadsheet might: with the columns turned round, decimals added, and a remark.
    Resave,
}

const TREES: usize = 12;

fn any_step() -> impl Strategy<Value = Step> {
    let mark = prop::sample::select(vec![Mark::Fell, Mark::Fell, Mark::Keep, Mark::None]);
    prop_oneof![
        4 => (prop::collection::vec(any::<Index>(), 1..4), mark).prop_map(|(rows, mark)| Step::Mark(rows, mark)),
        2 => Just(Step::Fell),
        1 => (any::<Index>(), 3..9u8).prop_map(|(row, b1)| Step::Shape(row, b1)),
        2 => Just(Step::Undo),
        1 => Just(Step::Redo),
        2 => Just(Step::Save),
        1 => Just(Step::Reopen),
        3 => any::<u64>().prop_map(Step::SortRows),
        // The first tree stays, so that the stand is never empty.
        2 => (1..TREES).prop_map(Step::ToggleRow),
        1 => Just(Step::Resave),
    ]
}

#[derive(Debug, Clone, Copy, Default, PartialEq)]
struct Edit {
    is_felled: bool,
    mark: Mark,
    b1: Option<f64>,
}

/// The edits after each command, by tree.
type History = Vec<BTreeMap<usize, Edit>>;

struct Trial {
    folder: tempfile::TempDir,
    columns: Columns,
    /// The trees in the survey's order.
    rows: Vec<usize>,
    is_resaved: bool,
    document: Document,
    done: History,
    undone: History,
    saved: History,
}

impl Trial {
    fn new(columns: Columns) -> Self {
        let mut trial = Self {
            folder: tempfile::tempdir().unwrap(),
            columns,
            rows: (0..TREES).collect(),
            is_resaved: false,
            document: Document::new(Project::default(), &Store::disk()),
            done: Vec::new(),
            undone: Vec::new(),
            saved: Vec::new(),
        };
        trial.write_survey();
        trial.document = opened(Source::of(trial.folder.path().join("trees.csv")));
        trial.take(Step::Save);
        trial
    }

    fn project_path(&self) -> PathBuf {
        self.folder.path().join("work.standwalk")
    }

    fn dbh_cm(tree: usize) -> usize {
        [20, 30, 45, 70, 100][tree % 5]
    }

    fn cells(&self, tree: usize) -> Vec<(&str, String)> {
        let decimals = if self.is_resaved { ".0" } else { "" };
        let place = if self.columns == Columns::SharedIds {
            tree / 2
        } else {
            tree
        };

        let mut cells = vec![("dbh", format!("{}{decimals}", Self::dbh_cm(tree)))];
        if self.columns != Columns::DbhAlone {
            cells.push(("x", format!("{}{decimals}", place % 3 * 4)));
            cells.push(("y", format!("{}{decimals}", place / 3 * 4)));
            cells.extend(self.is_resaved.then(|| ("remark", "checked".into())));
        }
        if matches!(self.columns, Columns::Ids | Columns::SharedIds) {
            cells.push(("id", format!("T{place}")));
        }
        if self.columns == Columns::SharedIds {
            cells.push(("species", ["oak", "ash"][tree % 2].into()));
        }
        if self.is_resaved {
            cells.reverse();
        }
        cells
    }

    fn write_survey(&mut self) {
        let line = |cells: Vec<String>| cells.join(",") + "\n";
        let mut text = line(
            self.cells(0)
                .into_iter()
                .map(|(header, _)| header.into())
                .collect(),
        );
        for &tree in &self.rows {
            text += &line(self.cells(tree).into_iter().map(|(_, cell)| cell).collect());
        }
        fs::write(self.folder.path().join("trees.csv"), text).unwrap();

        // Rows that are alike in every cell cannot be told apart, so the first of them is always the same tree.
        if self.columns == Columns::DbhAlone {
            let mut next_of_size = [0, 1, 2, 3, 4];
            for tree in &mut self.rows {
                let next = &mut next_of_size[*tree % 5];
                *tree = std::mem::replace(next, *next + 5);
            }
        }
    }

    fn change_survey(&mut self, change: impl FnOnce(&mut Self)) {
        change(self);
        self.write_survey();
        reread(&mut self.document, |_| {});
    }

    fn edit_of(&self, tree: usize) -> Edit {
        self.done
            .last()
            .and_then(|edits| edits.get(&tree))
            .copied()
            .unwrap_or_default()
    }

    /// One command, if there is any tree to change.
    fn expect_edit(&mut self, trees: Vec<usize>, change: impl Fn(&mut Edit)) {
        if trees.is_empty() {
            return;
        }
        let mut edits = self.done.last().cloned().unwrap_or_default();
        for tree in trees {
            change(edits.entry(tree).or_default());
        }
        self.done.push(edits);
        self.undone.clear();
    }

    fn take(&mut self, step: Step) {
        match step {
            Step::Mark(rows, mark) => {
                let rows: Vec<usize> = rows.iter().map(|row| row.index(self.rows.len())).collect();
                self.document
                    .mark(rows.iter().map(|&row| (Row::new(row), mark)));

                let takes_it = |&tree: &usize| {
                    !self.edit_of(tree).is_felled && self.edit_of(tree).mark != mark
                };
                let trees = rows
                    .iter()
                    .map(|&row| self.rows[row])
                    .filter(takes_it)
                    .collect();
                self.expect_edit(trees, |edit| edit.mark = mark);
            }
            Step::Fell => {
                self.document.fell_marked();
                let falls = |&tree: &usize| {
                    !self.edit_of(tree).is_felled && self.edit_of(tree).mark == Mark::Fell
                };
                let trees = self.rows.iter().copied().filter(falls).collect();
                self.expect_edit(trees, |edit| edit.is_felled = true);
            }
            Step::Shape(row, b1) => {
                let row = row.index(self.rows.len());
                self.document
                    .shape_crown(Row::new(row), [b1.into(), 1.0], false);
                self.expect_edit(vec![self.rows[row]], |edit| edit.b1 = Some(b1.into()));
            }
            Step::Undo => {
                self.document.undo();
                self.undone.extend(self.done.pop());
            }
            Step::Redo => {
                self.document.redo();
                self.done.extend(self.undone.pop());
            }
            Step::Save => {
                self.document.save(&self.project_path()).unwrap();
                self.saved = self.done.clone();
                assert!(!self.document.is_unsaved());
            }
            Step::Reopen => {
                self.document = reopened(&self.project_path());
                self.done = self.saved.clone();
                self.undone.clear();
                assert!(!self.document.is_unsaved());
            }
            Step::SortRows(seed) => self.change_survey(|trial| {
                let mut random = Random::new(seed);
                trial.rows.sort_by_cached_key(|_| random.index(1000));
            }),
            Step::ToggleRow(tree) => self.change_survey(|trial| match trial.rows.contains(&tree) {
                true => trial.rows.retain(|other| *other != tree),
                false => trial.rows.insert(0, tree),
            }),
            Step::Resave => self.change_survey(|trial| trial.is_resaved = !trial.is_resaved),
        }
    }

    fn check(&self) {
        let state = self.document.state().unwrap();
        for (row, &tree) in self.rows.iter().enumerate() {
            let surveyed = &state.scene.stand.trees[row];
            assert_eq!(surveyed.dbh_cm, Self::dbh_cm(tree) as f64);

            let now = state.of_row(Row::new(row));
            let b1 = (now.b1 != surveyed.b1).then_some(now.b1);
            let found = Edit {
                is_felled: now.status == Status::Stump,
                mark: now.mark,
                b1,
            };
            assert_eq!(found, self.edit_of(tree), "tree {tree} in row {row}");
        }
        assert!(self.done == self.saved || self.document.is_unsaved());
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn every_edit_stays_on_its_tree(
        columns in prop::sample::select(vec![Columns::Ids, Columns::SharedIds, Columns::Positions, Columns::DbhAlone]),
        steps in prop::collection::vec(any_step(), 1..40),
    ) {
        let mut trial = Trial::new(columns);
        for step in steps {
            trial.take(step);
            trial.check();
        }
    }
}
