//! The identities of one stand's trees, and finding a remembered tree among them.

use super::{
    Digest, Row, RowChoices, RowRef, TreeId, TreeRef,
    measures::Measures,
    reference::{Double, Record},
};
use crate::survey::{Stand, Tree, plain_name};
use std::{
    collections::{HashMap, HashSet},
    sync::{Arc, OnceLock},
};

/// On what evidence a remembered tree was found.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Found {
    Surely,
    /// The tree's position and size are the same, but it has another label.
    Relabelled,
    /// The tree's label is the same, and so is its position, or nearly so.
    Remeasured,
    /// A format 1 project gave its row, and the survey has no label to check that by.
    ByRowAlone,
}

pub struct Register {
    stand: Arc<Stand>,
    choices: RowChoices,
    /// Each row has this id.
    ids: Vec<TreeId>,
    /// For each row that is identical to rows above it, this holds how many there are.
    repeats: HashMap<Row, u32>,
    by_id: Index,
    // Most commands never need the rest.
    by_cells: OnceLock<Index>,
    by_label: OnceLock<Index>,
    by_measures: OnceLock<Index>,
    by_map_cell: OnceLock<Index>,
    other_plots: OnceLock<HashSet<String>>,
}

impl Register {
    pub fn new(stand: Arc<Stand>, choices: RowChoices) -> Self {
        let sheet = Digest::default().with_text(stand.sheet.as_deref().unwrap_or_default());
        let plot_of = |tree: &Tree| sheet.with_text(tree.plot.as_deref().unwrap_or_default());
        let from_cells = |tree: &Tree| plot_of(tree).with_digest(tree.cells);
        let from_label = |tree: &Tree| Some(plot_of(tree).with_text(tree.own_label()?));

        let mut ids: Vec<Digest> = stand
            .trees
            .iter()
            .map(|tree| from_label(tree).unwrap_or_else(|| from_cells(tree)))
            .collect();
        let mut by_id = Index::new(ids.len(), |row| Some(ids[row.index()]));

        // A label that several trees share names none of them. Rows that are alike in every cell are numbered.
        let shared_rows: Vec<Row> = by_id.rows_with_shared_keys().collect();
        let mut times_seen: HashMap<Digest, u32> = HashMap::new();
        let mut repeats = HashMap::new();
        for &row in &shared_rows {
            ids[row.index()] = from_cells(&stand.trees[row]);
            let seen = times_seen.entry(ids[row.index()]).or_default();
            if *seen > 0 {
                ids[row.index()] = ids[row.index()].with_number((*seen).into());
                repeats.insert(row, *seen);
            }
            *seen += 1;
        }
        if !shared_rows.is_empty() {
            by_id = Index::new(ids.len(), |row| Some(ids[row.index()]));
        }

        Self {
            stand,
            choices,
            ids: ids.into_iter().map(TreeId).collect(),
            repeats,
            by_id,
            by_cells: OnceLock::new(),
            by_label: OnceLock::new(),
            by_measures: OnceLock::new(),
            by_map_cell: OnceLock::new(),
            other_plots: OnceLock::new(),
        }
    }

    pub fn id(&self, row: Row) -> TreeId {
        self.ids[row.index()]
    }

    pub fn row(&self, id: TreeId) -> Option<Row> {
        self.by_id.rows(id.0).next()
    }

    pub fn reference(&self, row: Row) -> TreeRef {
        let tree = &self.stand.trees[row];
        TreeRef::Record(Record {
            id: self.ids[row.index()],
            sheet: self.stand.sheet.clone(),
            plot: tree.plot.clone(),
            label: tree.has_label.then(|| tree.label.clone()),
            measures: Measures::of(tree),
            cells: tree.cells,
            repeat: self.repeat(row),
            double: self.double(row),
        })
    }

    /// Does the work that the first [`Self::reference`] would otherwise wait for.
    pub fn prepare_references(&self) {
        self.by_measures();
        self.by_map_cell();
    }

    /// Returns the row of a reference that was made from this stand, or from an unchanged row of it.
    pub fn row_of(&self, tree: &TreeRef) -> Option<Row> {
        let TreeRef::Record(record) = tree else {
            return None;
        };
        self.row(record.id)
            .filter(|&row| self.stand.trees[row].cells == record.cells)
    }

    /// Looks for a tree that was remembered from another reading. Where two could be meant, it finds neither.
    pub fn find(&self, tree: &TreeRef) -> Option<(Row, Found)> {
        if let Some(row) = self.row_of(tree) {
            return Some((row, Found::Surely));
        }
        match tree {
            TreeRef::Recruit(_) => None,
            TreeRef::Row(wanted) => self.find_by_row(wanted),
            TreeRef::Record(wanted) => self
                .find_by_cells(wanted)
                .or_else(|| self.find_by_label_and_measures(wanted))
                .or_else(|| self.find_by_measures(wanted))
                .or_else(|| self.find_remeasured(wanted))
                .or_else(|| self.find_with_corrected_dbh(wanted)),
        }
    }

    /// Finds a tree whose row is unchanged, and is only read with other options.
    fn find_by_cells(&self, wanted: &Record) -> Option<(Row, Found)> {
        let index = self
            .by_cells
            .get_or_init(|| self.index(|tree| Some(tree.cells)));
        let rows = self.in_plot_of(wanted, index.rows(wanted.cells));
        let row = only(rows.filter(|&row| self.repeat(row) == wanted.repeat))?;
        Some((row, Found::Surely))
    }

    /// Finds a tree by its label and measurements, where some other cell of its row has changed.
    fn find_by_label_and_measures(&self, wanted: &Record) -> Option<(Row, Found)> {
        let rows = self.in_plot_of(wanted, self.labelled(wanted.label.as_deref()?));
        let row = only(rows.filter(|&row| self.measures(row).key() == wanted.measures.key()))?;

        let had_its_label_to_itself = self.ids[row.index()] == wanted.id;
        (had_its_label_to_itself || wanted.double != Double::Same).then_some((row, Found::Surely))
    }

    /// Finds a tree by its measurements alone, where it has no label or a new one.
    fn find_by_measures(&self, wanted: &Record) -> Option<(Row, Found)> {
        if wanted.double == Double::Same {
            return None;
        }
        let row = only(self.in_plot_of(wanted, self.by_measures().rows(wanted.measures.key())))?;

        let labels_differ = wanted.label.is_some() && self.stand.trees[row].has_label;
        match (labels_differ, wanted.measures.position_m) {
            (false, _) => Some((row, Found::Surely)),
            (true, Some(_)) => Some((row, Found::Relabelled)),
            // A size alone does not outweigh a label.
            (true, None) => None,
        }
    }

    fn find_remeasured(&self, wanted: &Record) -> Option<(Row, Found)> {
        let rows = self.in_plot_of(wanted, self.labelled(wanted.label.as_deref()?));
        let row = only(rows.filter(|&row| self.measures(row).fit(&wanted.measures)))?;

        let is_unmistakable = wanted.double < Double::Similar && self.double(row) < Double::Similar;
        is_unmistakable.then_some((row, Found::Remeasured))
    }

    /// Finds a tree that has kept its id and its place, whatever its size is now. No other stem may ever have stood there.
    fn find_with_corrected_dbh(&self, wanted: &Record) -> Option<(Row, Found)> {
        let row = self.row(wanted.id).filter(|_| wanted.label.is_some())?;
        let is_alone = wanted.double == Double::None && self.double(row) == Double::None;
        let is_same_tree = is_alone && self.measures(row).differs_only_in_dbh(&wanted.measures);
        is_same_tree.then_some((row, Found::Remeasured))
    }

    /// Whether the tree is of another of the survey's plots, and so is not to be looked for in this one.
    pub fn is_in_other_plot(&self, tree: &TreeRef) -> bool {
        let TreeRef::Record(Record {
            plot: Some(plot), ..
        }) = tree
        else {
            return false;
        };
        let others = self.other_plots.get_or_init(|| {
            let part = &self.stand.part;
            // With no plot chosen, all of them are open together.
            let is_other = |name: &&String| part.plot.as_ref().is_some_and(|open| open != *name);
            let names = part.plots.iter().map(|(name, _)| name);
            names
                .filter(is_other)
                .map(|name| plain_name(name))
                .collect()
        });
        // The plots of an FVS stand are listed as one, under the stand's name.
        let stand = plot.split('/').next().unwrap_or(plot);
        others.contains(&**plot) || others.contains(stand)
    }

    /// Finds a tree of a format 1 project. That format numbered unlabelled trees, so for those a matching label proves
    /// nothing.
    fn find_by_row(&self, wanted: &RowRef) -> Option<(Row, Found)> {
        if wanted.choices != self.choices {
            return None;
        }
        let trees = &self.stand.trees;

        let by_label = wanted
            .label
            .as_deref()
            .and_then(|label| only(self.labelled(label)));
        let same_row = wanted
            .row
            .checked_sub(1)
            .filter(|index| *index < trees.len())
            .map(Row::new)
            .filter(|&row| {
                let has_that_label = |tree: &Tree| {
                    wanted
                        .label
                        .as_ref()
                        .is_none_or(|label| *label == tree.label)
                };
                trees.get(row.index()).is_some_and(has_that_label)
            });
        let row = same_row.or(by_label)?;

        let is_sure = by_label == Some(row) && trees[row].has_label;
        Some((
            row,
            if is_sure {
                Found::Surely
            } else {
                Found::ByRowAlone
            },
        ))
    }

    /// Keeps the rows that are in the wanted tree's sheet and plot. A name that either side lacks rules nothing out.
    fn in_plot_of(
        &self,
        wanted: &Record,
        rows: impl Iterator<Item = Row>,
    ) -> impl Iterator<Item = Row> {
        let agree =
            |a: &Option<Arc<str>>, b: &Option<Arc<str>>| a.is_none() || b.is_none() || a == b;
        rows.filter(move |&row| {
            agree(&wanted.sheet, &self.stand.sheet)
                && agree(&wanted.plot, &self.stand.trees[row].plot)
        })
    }

    fn double(&self, row: Row) -> Double {
        let measures = self.measures(row);
        if self
            .by_measures()
            .rows(measures.key())
            .any(|other| other != row)
        {
            return Double::Same;
        }

        let near = measures
            .cells_in_reach()
            .flat_map(|cell| self.by_map_cell().rows(cell));
        let mut double = Double::None;
        for other in near
            .filter(|other| *other != row)
            .map(|other| self.measures(other))
        {
            if other.fit(&measures) {
                return Double::Similar;
            } else if other.is_near(&measures) {
                double = Double::Near;
            }
        }
        double
    }

    fn repeat(&self, row: Row) -> u32 {
        self.repeats.get(&row).copied().unwrap_or_default()
    }

    fn measures(&self, row: Row) -> Measures {
        Measures::of(&self.stand.trees[row])
    }

    pub fn labelled(&self, label: &str) -> impl Iterator<Item = Row> {
        let key = |label: &str| Digest::default().with_text(label);
        self.by_label
            .get_or_init(|| self.index(|tree| Some(key(&tree.label))))
            .rows(key(label))
    }

    fn by_measures(&self) -> &Index {
        self.by_measures
            .get_or_init(|| self.index(|tree| Some(Measures::of(tree).key())))
    }

    fn by_map_cell(&self) -> &Index {
        self.by_map_cell
            .get_or_init(|| self.index(|tree| Measures::of(tree).cell()))
    }

    fn index(&self, key: impl Fn(&Tree) -> Option<Digest>) -> Index {
        Index::new(self.stand.trees.len(), |row| key(&self.stand.trees[row]))
    }
}

/// Rows sorted by a key, and by row where keys are equal. It takes half the memory of a hash map.
struct Index(Vec<(Digest, Row)>);

impl Index {
    /// Builds the index on one thread, since other threads may be waiting for it inside a `OnceLock`.
    fn new(count: usize, key: impl Fn(Row) -> Option<Digest>) -> Self {
        let mut entries: Vec<(Digest, Row)> = Row::all(count)
            .filter_map(|row| Some((key(row)?, row)))
            .collect();
        entries.sort_unstable();
        Self(entries)
    }

    fn rows(&self, key: Digest) -> impl Iterator<Item = Row> {
        let first = self.0.partition_point(|(other, _)| *other < key);
        self.0[first..]
            .iter()
            .take_while(move |(other, _)| *other == key)
            .map(|(_, row)| *row)
    }

    fn rows_with_shared_keys(&self) -> impl Iterator<Item = Row> {
        let runs = self.0.chunk_by(|a, b| a.0 == b.0);
        runs.filter(|run| run.len() > 1)
            .flatten()
            .map(|(_, row)| *row)
    }
}

fn only(mut rows: impl Iterator<Item = Row>) -> Option<Row> {
    rows.next().filter(|_| rows.next().is_none())
}
