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

    /// The trees of that visit by their lines, with their corrections. It is empty if the survey has no corrections.
    fn corrected_trees(&self, visit: usize) -> HashMap<u32, Tree> {
        let stand = (!self.survey.corrections.is_empty()).then(|| self.stand_at(visit).ok());
        let trees = stand.flatten().into_iter().flat_map(|stand| stand.trees);
        trees.map(|tree| (tree.line, tree)).collect()
    }

    /// Returns what that visit recorded of each of `trees`, which come from another visit.
    pub fn sightings(&self, trees: &[Tree], visit: usize) -> Vec<Option<Sighting>> {
        let corrected = self.corrected_trees(visit);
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
            let row = (*rows_by_key.get(&key_of(*rows_by_line.get(&tree.line)?))?)?;
            let Presence::Present(status) = reader.statuses.presence(row) else {
                return None;
            };
            let amended = corrected.get(&table.line(row));
            let status = amended.map_or(status, |tree| tree.status);
            let read = amended.cloned().or_else(|| reader.tree(row));
            let measured = |flag: Estimated, size: fn(&Tree) -> f64| {
                read.as_ref()
                    .filter(|tree| !tree.estimated.has(flag))
                    .map(size)
                    .filter(|size| size.is_finite())
            };
            (read.is_some() || status != Status::Live).then(|| Sighting {
                line: table.line(row),
                status,
                dbh_cm: measured(Estimated::DBH, |tree| tree.dbh_cm),
                height_m: measured(Estimated::HEIGHT, |tree| tree.height_m),
            })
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
            let read = self
                .corrected_trees(number)
                .remove(&table.line(row))
                .or(read);
            measured.extend(read.map(|tree| (visit.name.clone(), tree)));
        }
        measured
    }
}
