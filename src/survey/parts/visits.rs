//! Tells a plot's visits apart, by a column of years, dates or census numbers, or by columns of their own.

use super::{Time, TreeKey, plain_name, rows_by_value};
use crate::{
    base::{Result, bail, listing, notes::Notes},
    formats::table::{Table, number},
    survey::{
        Field, ImportOptions, SurveyMessage,
        columns::Mapping,
        identity::Digest,
        questions::{Answer, Choice, Question, Topic},
    },
};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use std::collections::HashSet;

/// In a larger plot, a sample of about this many rows is enough to show when its trees are remeasured.
const SAMPLE_ROWS: usize = 100_000;
/// A new visit has begun when this share of its trees, or of the last visit's, is measured again.
const REMEASURED_SHARE: f64 = 0.3;
/// Dates closer than this are days of one visit.
const MIN_DAYS_BETWEEN_VISITS: f64 = 20.0;
/// Where no tree is seen twice, a column with more different years than this holds planting years.
const MAX_UNPROVEN_VISITS: usize = 12;
/// A visit with less than this share of the rows of the one before may have been to some of the trees only.
const PARTIAL_SHARE: f64 = 0.5;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Visit {
    /// The name is empty if the file does not give one.
    pub name: String,
    /// The visit can also be chosen by these values of the visit column.
    aliases: Vec<String>,
    pub rows: Vec<u32>,
    /// Where each visit has its own columns, this is the year or number in their headers.
    pub column_number: Option<u32>,
}

/// The visits of one plot, the earliest first. There is always at least one.
#[derive(Serialize, Deserialize)]
pub struct Visits {
    pub list: Vec<Visit>,
    /// This is asked if it is not clear that they are visits.
    doubt: Option<Question>,
}

/// The rows that have one value in the visit column.
struct Batch<'a> {
    value: &'a str,
    time: Option<Time>,
    rows: Vec<u32>,
}

impl Visits {
    /// Finds the visits in `table`, which holds the rows of one plot. `keys` recognise a tree from one visit to the
    /// next.
    pub fn of(table: &Table, mapping: &Mapping, keys: &[TreeKey]) -> Self {
        let all_rows = || (0..table.row_count() as u32).collect::<Vec<u32>>();
        let of_columns = |number: u32| Visit {
            name: number.to_string(),
            aliases: Vec::new(),
            rows: all_rows(),
            column_number: Some(number),
        };
        let by_columns: Vec<Visit> = mapping
            .column_visits()
            .into_iter()
            .map(of_columns)
            .collect();
        let column = mapping
            .index(Field::Visit)
            .filter(|_| by_columns.is_empty() && table.row_count() > 0);
        let Some(column) = column else {
            let list = if by_columns.is_empty() {
                vec![Visit::unnamed(all_rows())]
            } else {
                by_columns
            };
            return Self { list, doubt: None };
        };

        let batches = batches(table, column);
        let header = table.name_of_column(column);
        let (starts, doubt) = if mapping.visits_are_numbered {
            ((0..batches.len()).collect(), None)
        } else {
            starts_by_evidence(table, &batches, keys, header)
        };

        let ends = starts.iter().skip(1).copied().chain([batches.len()]);
        let mut list: Vec<Visit> = starts
            .iter()
            .zip(ends)
            .map(|(&start, end)| Visit::of(&batches[start..end]))
            .collect();
        name_dates_in_full_where_needed(&mut list);
        Self { list, doubt }
    }

    /// A plot that was bare at one visit has no tree to show that it was visited twice. So its rows are split if they
    /// have the names of visits that are `proven` by other plots.
    pub fn split_like(&mut self, proven: &HashSet<String>, table: &Table, mapping: &Mapping) {
        if self.list.len() > 1 || self.list[0].aliases.len() < 2 {
            return;
        }
        let mut numbered = mapping.clone();
        numbered.visits_are_numbered = true;
        let split = Self::of(table, &numbered, &[]);
        let was_bare = split
            .list
            .iter()
            .any(|visit| !visit.has_sizes(table, mapping));
        if was_bare && split.names().iter().all(|name| proven.contains(name)) {
            *self = split;
        }
    }

    pub fn names(&self) -> Vec<String> {
        let named = self.list.iter().filter(|visit| !visit.name.is_empty());
        named.map(|visit| visit.name.clone()).collect()
    }

    pub fn find(&self, wanted: &str) -> Option<&Visit> {
        let is_wanted = |name: &String| !name.is_empty() && plain_name(name) == plain_name(wanted);
        let by_name = self.list.iter().find(|visit| is_wanted(&visit.name));
        by_name.or_else(|| {
            self.list
                .iter()
                .rfind(|visit| visit.aliases.iter().any(is_wanted))
        })
    }

    pub fn report_doubt(&self, notes: &mut Notes) {
        if let Some(doubt) = &self.doubt {
            notes.warn(doubt.clone());
        }
    }

    /// Returns the visit that the user asks for, or else the latest at which trees were measured. `None` stands for all
    /// the rows, which is what a project of format 1 has.
    pub fn choose(
        &self,
        table: &Table,
        mapping: &Mapping,
        options: &ImportOptions,
        notes: &mut Notes,
    ) -> Result<Option<&Visit>> {
        let visits = || listing(self.names(), 30);
        if let Some(wanted) = &options.visit {
            let visit = wanted.clone();
            return match self.find(wanted) {
                Some(found) => Ok(Some(found)),
                None if self.names().is_empty() => bail!(SurveyMessage::NoVisitColumn { visit }),
                None => bail!(SurveyMessage::NoSuchVisit {
                    visit,
                    visits: visits()
                }),
            };
        }

        let latest = self
            .list
            .iter()
            .rposition(|visit| visit.has_sizes(table, mapping));
        let latest = latest.unwrap_or(self.list.len() - 1);
        let visit = &self.list[latest];
        if self.list.len() > 1 && options.keeps_format_1_rows && visit.column_number.is_none() {
            notes.warn(SurveyMessage::VisitsKeptTogether { visits: visits() });
            return Ok(None);
        }

        self.report_doubt(notes);
        if self.list.len() > 1 {
            notes.assume(SurveyMessage::LatestVisit {
                visit: visit.name.clone(),
                visits: visits(),
            });
        }
        if let Some(before) = self.list[..latest].last()
            && (visit.rows.len() as f64) < PARTIAL_SHARE * before.rows.len() as f64
        {
            let answers = [visit, before].map(|own| {
                let text = SurveyMessage::VisitWithRows {
                    visit: own.name.clone(),
                    rows: own.rows.len(),
                };
                Answer::new(text, [Choice::Visit(own.name.clone())])
            });
            notes.warn(Question::new(
                Topic::Visit,
                SurveyMessage::WhichVisit,
                answers,
            ));
        }
        Ok(Some(visit))
    }
}

impl Visit {
    pub fn unnamed(rows: Vec<u32>) -> Self {
        Self {
            name: String::new(),
            aliases: Vec::new(),
            rows,
            column_number: None,
        }
    }

    /// Joins batches into one visit, which is named after the last batch's year or else its value.
    fn of(batches: &[Batch]) -> Self {
        let mut rows: Vec<u32> = batches
            .iter()
            .flat_map(|batch| &batch.rows)
            .copied()
            .collect();
        rows.sort_unstable();

        let last = batches.last().expect("a visit has rows");
        let year_of = |batch: &Batch| batch.time?.year.map(|year| year.to_string());
        let years = batches.iter().filter_map(year_of);
        Self {
            name: year_of(last).unwrap_or(last.value.trim_end_matches(".0").into()),
            aliases: years
                .chain(batches.iter().map(|batch| batch.value.into()))
                .collect(),
            rows,
            column_number: None,
        }
    }

    pub fn has_sizes(&self, table: &Table, mapping: &Mapping) -> bool {
        let at_visit = self.column_number.map(|number| mapping.at_visit(number));
        let mapping = at_visit.as_ref().unwrap_or(mapping);
        let size = mapping.get(mapping.stem_field().unwrap_or(Field::Height));
        size.is_some_and(|size| {
            self.rows
                .iter()
                .any(|&row| size.size(table, row as usize).is_some())
        })
    }
}

/// Names all the visits by their full dates if two of them fall in one year.
fn name_dates_in_full_where_needed(visits: &mut [Visit]) {
    if visits.windows(2).any(|pair| pair[0].name == pair[1].name) {
        for visit in visits {
            visit.name = visit.aliases.last().cloned().unwrap_or_default();
        }
    }
}

/// Groups the rows by their visit value, in order of time, or of first appearance if the values are words. A row with
/// no value joins the one above it.
fn batches(table: &Table, column: usize) -> Vec<Batch<'_>> {
    let groups = rows_by_value(table, column);
    let value_of = |rows: &[u32]| table.get(rows[0] as usize, column);
    let month_comes_first = groups
        .iter()
        .any(|rows| Time::shows_month_first(value_of(rows)));

    let batch = |rows: Vec<u32>| Batch {
        value: value_of(&rows),
        time: Time::parse(value_of(&rows), month_comes_first),
        rows,
    };
    let (blank, mut batches): (Vec<Batch>, Vec<Batch>) = groups
        .into_iter()
        .map(batch)
        .partition(|batch| number::is_missing(batch.value));
    if batches.is_empty() {
        let rows = (0..table.row_count() as u32).collect();
        return vec![Batch {
            value: "",
            time: None,
            rows,
        }];
    }

    if !blank.is_empty() {
        let mut owners = vec![None; table.row_count()];
        for (place, batch) in batches.iter().enumerate() {
            batch
                .rows
                .iter()
                .for_each(|&row| owners[row as usize] = Some(place));
        }
        let mut above = 0;
        for (owner, row) in owners.into_iter().zip(0..) {
            match owner {
                Some(place) => above = place,
                None => batches[above].rows.push(row),
            }
        }
    }

    if batches.iter().all(|batch| batch.time.is_some()) {
        batches.sort_by(|a, b| order(a).total_cmp(&order(b)));
    }
    batches
}

fn order(batch: &Batch) -> f64 {
    /// FIA writes this in place of a year for a visit outside its schedule. It counts as the earliest.
    const NO_YEAR: f64 = 9999.0;
    batch
        .time
        .map(|time| time.order)
        .filter(|order| *order != NO_YEAR)
        .unwrap_or(0.0)
}

/// Returns the batches at which visits start, and any question, for a column that could also hold planting years or the
/// days of one visit.
fn starts_by_evidence(
    table: &Table,
    batches: &[Batch],
    keys: &[TreeKey],
    header: String,
) -> (Vec<usize>, Option<Question>) {
    let mut by_key = keys
        .iter()
        .map(|key| starts_by_repeats(table, batches, key));
    if let Some(starts) = by_key.find(|starts| starts.len() > 1) {
        return (starts, None);
    }

    let period = |batch: &Batch| {
        batch
            .time
            .map(|time| time.year.map_or(time.order, f64::from))
    };
    let is_new_period = |at: &usize| *at == 0 || period(&batches[*at]) != period(&batches[at - 1]);
    let starts: Vec<usize> = (0..batches.len()).filter(is_new_period).collect();

    // Trees that stand in different places are different trees, whenever they were measured.
    let is_mapped = keys.iter().any(|key| key.is_position);
    if is_mapped || !(2..=MAX_UNPROVEN_VISITS).contains(&starts.len()) {
        return (vec![0], None);
    }

    let as_one = Answer::new(
        SurveyMessage::RowsAreOneVisit,
        [Choice::no_column(Field::Visit)],
    );
    let as_visits = |choice: Choice| {
        Answer::new(
            SurveyMessage::RowsAreVisits {
                count: starts.len(),
            },
            [choice],
        )
    };
    let ask = |answers: [Answer; 2]| {
        Some(Question::new(
            Topic::Visit,
            SurveyMessage::AreTimesVisits {
                header: header.clone(),
            },
            answers,
        ))
    };
    if keys.is_empty() {
        let latest = Visit::of(&batches[starts[starts.len() - 1]..]).name;
        let has_days = batches
            .iter()
            .any(|batch| batch.time.is_some_and(|time| time.has_day));
        let choice = if has_days {
            Choice::Visit(latest)
        } else {
            Choice::Column(Field::Visit, header.clone())
        };
        let question = ask([as_visits(choice), as_one]);
        (starts, question)
    } else {
        (
            vec![0],
            ask([
                as_one,
                as_visits(Choice::Column(Field::Visit, header.clone())),
            ]),
        )
    }
}

fn starts_by_repeats(table: &Table, batches: &[Batch], key: &TreeKey) -> Vec<usize> {
    if batches.len() < 2 {
        return vec![0];
    }
    let stride = (table.row_count() / SAMPLE_ROWS).max(1) as u64;
    let trees_of = |batch: &Batch| -> Vec<Digest> {
        let trees = batch
            .rows
            .par_iter()
            .filter_map(|&row| key.of(table, row as usize));
        trees.filter(|tree| tree.is_one_in(stride)).collect()
    };

    let mut starts = vec![0];
    let mut seen: HashSet<Digest> = HashSet::new();
    for (at, batch) in batches.iter().enumerate() {
        let trees = trees_of(batch);
        let remeasured = trees.iter().filter(|tree| seen.contains(tree)).count();
        let is_again = remeasured > 0
            && remeasured as f64 >= REMEASURED_SHARE * trees.len().min(seen.len()) as f64;

        let current = starts[starts.len() - 1];
        let start = if is_again {
            true_start(batches, current, at)
        } else {
            at
        };
        if is_again && !are_days_of_one_visit(&batches[start - 1], &batches[start]) {
            starts.push(start);
            seen = batches[start..at].iter().flat_map(trees_of).collect();
        }
        seen.extend(trees);
    }
    starts
}

/// Returns the batch at which a visit began. It may have begun with days on which only new trees were measured, if
/// those are nearer to it than to the visit before.
fn true_start(batches: &[Batch], current: usize, first_repeat: usize) -> usize {
    let is_nearer = |at: usize| {
        let gap_before = order(&batches[at]) - order(&batches[at - 1]);
        order(&batches[first_repeat]) - order(&batches[at]) < gap_before
    };
    (current + 1..first_repeat)
        .find(|at| is_nearer(*at))
        .unwrap_or(first_repeat)
}

fn are_days_of_one_visit(earlier: &Batch, later: &Batch) -> bool {
    let times = earlier.time.zip(later.time);
    times.is_some_and(|(earlier, later)| {
        later.has_day && later.days_after(earlier) < MIN_DAYS_BETWEEN_VISITS
    })
}
