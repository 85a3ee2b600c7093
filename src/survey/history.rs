//! A plot's visits other than the open one.

use super::{
    Estimated, Field, Preview, Stand, Status, Survey, Tree,
    columns::hints,
    conventions::Presence,
    evidence::values,
    identity::Digest,
    import::OpenPlot,
    parts::{Time, Visit},
    records::RowReader,
};
use crate::base::{Result, maths::median, notes::Notes};
use serde::{Deserialize, Serialize};
use std::{collections::HashMap, fmt, sync::Arc};

#[derive(Serialize, Deserialize)]
pub struct History {
    pub(super) survey: Arc<Survey>,
    pub(super) plot: OpenPlot,
}

impl fmt::Debug for History {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_list().entries(self.plot.visits.names()).finish()
    }
}

/// What one visit recorded of a tree.
#[derive(Debug, Clone, Copy)]
pub struct Sighting {
    pub line: u32,
    pub status: Status,
    pub dbh_cm: Option<f64>,
    pub height_m: Option<f64>,
}

impl Sighting {
    fn of(tree: &Tree) -> Self {
        let measured = |flag: Estimated, size: f64| {
            Some(size).filter(|size| size.is_finite() && !tree.estimated.has(flag))
        };
        Self {
            line: tree.line,
            status: tree.status,
            dbh_cm: measured(Estimated::DBH, tree.dbh_cm),
            height_m: measured(Estimated::HEIGHT, tree.height_m),
        }
    }
}

/// The trees of one visit with the user's corrections, which may have added some and renamed others.
struct CorrectedVisit {
    trees: Vec<Tree>,
    by_line: HashMap<u32, usize>,
    /// A label that several trees share has `None`.
    by_label: HashMap<Arc<str>, Option<usize>>,
}

impl CorrectedVisit {
    fn of(trees: Vec<Tree>) -> Self {
        let mut by_label = HashMap::new();
        for (place, tree) in trees.iter().enumerate().filter(|(_, tree)| tree.has_label) {
            by_label
                .entry(tree.label.clone())
                .and_modify(|only| *only = None)
                .or_insert(Some(place));
        }
        let by_line = trees.iter().map(|tree| tree.line).zip(0..).collect();
        Self {
            trees,
            by_line,
            by_label,
        }
    }

    /// Finds a tree of another visit, which by the file alone would be on that line.
    fn find(&self, tree: &Tree, line: Option<u32>) -> Option<&Tree> {
        let on_line = line
            .and_then(|line| self.by_line.get(&line))
            .map(|place| &self.trees[*place]);
        let namesake = || {
            let found = &self.trees[(*self.by_label.get(tree.own_label()?)?)?];
            // Where ids repeat in each subplot, the file's own rows have been paired by more than the id.
            let is_corrected = [tree, found].iter().any(|own| own.is_added_or_renamed);
            is_corrected.then_some(found)
        };
        let is_same = |other: &&Tree| {
            other.label == tree.label || !(tree.is_added_or_renamed || other.is_added_or_renamed)
        };
        on_line.filter(is_same).or_else(namesake)
    }
}

impl History {
    /// Returns the year of each visit, from the visits' names or else from a column of dates, if there is either.
    pub fn years(&self) -> Option<Vec<u32>> {
        let table = &self.plot.table;
        let visits = &self.plot.visits.list;
        let header = self
            .survey
            .mapping
            .index(Field::Visit)
            .map(|index| &table.headers[index]);
        let counts_years = header.is_some_and(|header| hints::counts_years(header));
        let by_name = |visit: &Visit| {
            let time = Time::parse(&visit.name, false)?;
            time.year
                .or(counts_years.then_some(time.order.round() as u32))
        };

        let by_dates = |column: usize| -> Option<Vec<u32>> {
            let year_of = |row: &u32| {
                Some(f64::from(
                    Time::parse(table.get(*row as usize, column), false)?.year?,
                ))
            };
            let year =
                |visit: &Visit| Some(median(visit.rows.iter().filter_map(year_of))?.round() as u32);
            let years: Vec<u32> = visits.iter().map(year).collect::<Option<_>>()?;
            years.is_sorted_by(|a, b| a < b).then_some(years)
        };
        let mut dates = (0..table.headers.len()).filter(|column| {
            !self.survey.mapping.uses(*column) && values::are_dates(table, *column)
        });
        visits
            .iter()
            .map(by_name)
            .collect::<Option<_>>()
            .or_else(|| dates.find_map(by_dates))
    }

    /// Returns the stand at that visit, with its missing values not yet estimated.
    pub fn stand_at(&self, visit: usize) -> Result<Stand> {
        let visit = &self.plot.visits.list[visit];
        self.survey.stand(
            &self.plot,
            visit,
            &mut Preview::default(),
            &mut Notes::default(),
        )
    }

    /// Gives `None` if the survey has no corrections.
    fn corrected(&self, visit: usize) -> Option<CorrectedVisit> {
        let stand = (!self.survey.corrections.is_empty()).then(|| self.stand_at(visit));
        Some(CorrectedVisit::of(stand?.ok()?.trees))
    }

    /// Returns what that visit recorded of each of `trees`, which come from another visit.
    pub fn sightings(&self, trees: &[Tree], visit: usize) -> Vec<Option<Sighting>> {
        let corrected = self.corrected(visit);
        let table = &self.plot.table;
        let visit = &self.plot.visits.list[visit];
        let key_of = |row: usize| match visit.column_number {
            Some(_) => Some(Digest::default().with_number(row as i64)),
            None => self.plot.keys.first()?.of(table, row),
        };

        // A key that several stems share identifies none of them.
        let mut rows_by_key: HashMap<Option<Digest>, Option<usize>> = HashMap::new();
        for row in visit.rows.iter().map(|&row| row as usize) {
            rows_by_key
                .entry(key_of(row))
                .and_modify(|only| *only = None)
                .or_insert(Some(row));
        }
        rows_by_key.remove(&None);
        let rows_by_line: HashMap<u32, usize> = (0..table.row_count())
            .map(|row| (table.line(row), row))
            .collect();

        let mapping = self.survey.mapping_at(visit);
        let mut notes = Notes::default();
        let mut reader = RowReader::new(self.survey.context(table, &mapping, None), &mut notes);
        let sighting = |tree: &Tree| {
            let own_row = rows_by_line.get(&tree.line);
            let row = own_row.and_then(|own| *rows_by_key.get(&key_of(*own))?);
            let line = row.map(|row| table.line(row));
            if let Some(found) = corrected.as_ref().and_then(|visit| visit.find(tree, line)) {
                return Some(Sighting::of(found));
            }

            let Presence::Present(status) = reader.statuses.presence(row?) else {
                return None;
            };
            match reader.tree(row?) {
                // The user has removed that row, or has said that it is of another tree.
                Some(_) if corrected.is_some() => None,
                Some(read) => Some(Sighting::of(&read)),
                None => (status != Status::Live).then_some(Sighting {
                    line: line?,
                    status,
                    dbh_cm: None,
                    height_m: None,
                }),
            }
        };
        trees.iter().map(sighting).collect()
    }

    /// Returns the tree as each visit measured it, the earliest first. This looks through all the rows of the plot.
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
        for (number, visit) in self.plot.visits.list.iter().enumerate() {
            let mut rows = visit.rows.iter().map(|&row| row as usize).filter(is_same);
            // A key that several stems share identifies none of them.
            let Some(row) = rows.next().filter(|_| rows.next().is_none()) else {
                continue;
            };

            let mapping = self.survey.mapping_at(visit);
            let mut notes = Notes::default();
            let read =
                RowReader::new(self.survey.context(table, &mapping, None), &mut notes).tree(row);
            let read = match self.corrected(number) {
                Some(corrected) => corrected.find(tree, Some(table.line(row))).cloned(),
                None => read,
            };
            measured.extend(read.map(|tree| (visit.name.clone(), tree)));
        }
        measured
    }
}
