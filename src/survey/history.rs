//! A plot's visits other than the open one.

use super::{
    Survey, Tree,
    import::OpenPlot,
    parts::TreeKey,
    records::{RowReader, Setting},
};
use crate::base::notes::Notes;
use std::{collections::HashMap, fmt, sync::Arc};

pub struct History {
    pub(super) survey: Arc<Survey>,
    pub(super) plot: OpenPlot,
}

impl fmt::Debug for History {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_list().entries(self.plot.visits.names()).finish()
    }
}

impl History {
    /// The tree as each visit measured it, the earliest first. This looks through all the rows of the plot.
    pub fn of(&self, tree: &Tree) -> Vec<(String, Tree)> {
        let table = &self.plot.table;
        let Some(own_row) = (0..table.row_count()).find(|&row| table.line(row) == tree.line) else {
            return Vec::new();
        };
        let own_key = self
            .plot
            .keys
            .iter()
            .find_map(|key| Some((key, key.of(table, own_row)?)));
        let is_same = |row: &usize| {
            *row == own_row || own_key.is_some_and(|(key, own)| key.of(table, *row) == Some(own))
        };

        let mut measured = Vec::new();
        for visit in &self.plot.visits.list {
            let mut rows = visit.rows.iter().map(|&row| row as usize).filter(is_same);
            // Of several stems with one key, none is surely this one.
            let Some(row) = rows.next().filter(|_| rows.next().is_none()) else {
                continue;
            };

            let mapping = self.survey.mapping_at(visit);
            let mut notes = Notes::default();
            let read =
                RowReader::new(self.survey.setting(table, &mapping, None), &mut notes).tree(row);
            measured.extend(read.map(|tree| (visit.name.clone(), tree)));
        }
        measured
    }
}

/// Many surveys give a tree's species and position only the first time. `setting` is for all the plot's rows, and
/// `rows` has each tree's among them.
pub fn borrow_from_other_visits(
    trees: &mut [Tree],
    rows: impl Iterator<Item = usize>,
    setting: Setting,
    key: &TreeKey,
) {
    let has_species = setting.mapping.has(super::Field::Species);
    let lacks_species = |tree: &Tree| has_species && tree.species.is_empty();
    let lacks_position = |tree: &Tree| setting.frame.is_some() && tree.position_m.is_nan();
    if !trees
        .iter()
        .any(|tree| lacks_species(tree) || lacks_position(tree))
    {
        return;
    }

    let table = setting.table;
    let mut rows_by_key: HashMap<_, Vec<usize>> = HashMap::new();
    for row in 0..table.row_count() {
        rows_by_key.entry(key.of(table, row)).or_default().push(row);
    }
    rows_by_key.remove(&None);

    let mut notes = Notes::default();
    let mut reader = RowReader::new(setting, &mut notes);
    for (tree, row) in trees.iter_mut().zip(rows) {
        let others = || {
            rows_by_key
                .get(&key.of(table, row))
                .into_iter()
                .flatten()
                .rev()
                .copied()
        };
        if lacks_species(tree) {
            tree.species = others()
                .find_map(|other| reader.species_on(other))
                .unwrap_or_default();
        }
        if lacks_position(tree) {
            let position = others().find_map(|other| reader.position_on(other, tree.dbh_cm));
            tree.position_m = position.unwrap_or(tree.position_m);
        }
    }
}
