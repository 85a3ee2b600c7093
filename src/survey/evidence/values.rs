//! What a column's values look like.

use crate::{
    base::maths::quantile,
    formats::table::{
        Table,
        number::{self, DecimalMark},
    },
    survey::{Unit, parts::Time},
};
use std::collections::HashSet;

/// A sample of this many cells gives a percentage to within a few points.
const SAMPLE_CELLS: usize = 300;
/// Tests on the order of the rows look only at this many rows from the top.
pub const LEADING_ROWS: usize = 20_000;
/// This percentage counts as the whole column, because a few cells of any column are errors or remarks.
pub const NEARLY_ALL_PERCENT: usize = 90;
/// At least this many whole numbers that are all different are ids, because counts would repeat.
const MIN_UNORDERED_IDS: usize = 20;

/// Returns the percentage of the column's filled cells that pass the test, judged on a sample.
pub fn percent_of(table: &Table, column: usize, test: impl Fn(&str) -> bool) -> usize {
    let cells = table.sample(column, SAMPLE_CELLS);
    cells.iter().filter(|cell| test(cell)).count() * 100 / cells.len().max(1)
}

pub fn filled_percent(table: &Table, column: usize) -> usize {
    let rows = table.spread_rows(SAMPLE_CELLS);
    let is_filled = |row: &usize| !number::is_missing(table.get(*row, column));
    rows.clone().filter(is_filled).count() * 100 / rows.count().max(1)
}

/// Returns whether the cell is a number, perhaps with a unit, or a size class.
pub fn is_amount(cell: &str) -> bool {
    let is_unit = |suffix: &str| {
        suffix.is_empty() || Unit::spelled(suffix).or(Unit::of_area(suffix)).is_some()
    };
    number::parse_with_suffix(cell, DecimalMark::Point).is_some_and(|(_, suffix)| is_unit(suffix))
        || cell.split('+').all(|stem| number::is_number(stem.trim()))
        || number::parse_class(cell, DecimalMark::Point).is_some()
}

pub fn are_amounts(table: &Table, column: usize) -> bool {
    percent_of(table, column, is_amount) >= NEARLY_ALL_PERCENT
}

/// Returns whether the column holds years or dates.
pub fn are_dates(table: &Table, column: usize) -> bool {
    percent_of(table, column, |cell| {
        Time::parse(cell, false).is_some_and(Time::is_dated)
    }) >= NEARLY_ALL_PERCENT
}

/// Returns whether the column could order visits: by dates, or by numbers.
pub fn are_times(table: &Table, column: usize) -> bool {
    percent_of(table, column, |cell| Time::parse(cell, false).is_some()) >= NEARLY_ALL_PERCENT
}

/// Returns whether some value has decimals, as measurements do and labels do not.
pub fn are_measurements(table: &Table, column: usize) -> bool {
    let has_decimals = |cell: &str| {
        number::parse(cell, DecimalMark::Point).is_some_and(|value| value.fract() != 0.0)
    };
    percent_of(table, column, has_decimals) > 0
}

fn leading_numbers(table: &Table, column: usize) -> Vec<Option<i64>> {
    let cells = table.column(column).take(LEADING_ROWS);
    cells.map(|cell| cell.parse().ok()).collect()
}

/// Returns whether most numbers of the column are one more than the number above.
pub fn count_up(table: &Table, column: usize) -> bool {
    let numbers = Vec::from_iter(leading_numbers(table, column).into_iter().flatten());
    let steps = numbers
        .windows(2)
        .filter(|pair| pair[0].checked_add(1) == Some(pair[1]));
    steps.count() * 2 >= numbers.len().max(1)
}

/// Returns whether the column numbers the trees, perhaps afresh in each plot.
pub fn are_ids(table: &Table, column: usize) -> bool {
    let numbers = leading_numbers(table, column);
    let distinct: HashSet<&i64> = numbers.iter().flatten().collect();
    count_up(table, column)
        || (distinct.len() == numbers.iter().flatten().count()
            && distinct.len() >= MIN_UNORDERED_IDS)
}

/// Returns the values' interquartile range over their median.
pub fn relative_spread(values: &[f64]) -> f64 {
    let [low, middle, high] =
        [0.25, 0.5, 0.75].map(|share| quantile(values.iter().copied(), share).unwrap_or(1.0));
    (high - low) / middle
}

/// Returns whether the column is just 1, 2, 3 and so on.
pub fn count_the_rows(table: &Table, column: usize) -> bool {
    let numbers = leading_numbers(table, column);
    numbers.len() > 1
        && numbers
            .into_iter()
            .zip(1..)
            .all(|(number, row)| number == Some(row))
}

/// How a column divides the leading rows.
pub struct Runs {
    /// This many runs of consecutive rows have one value each.
    pub runs: usize,
    /// The column has this many different values. It is 0 if the runs are too short to be plots.
    pub values: usize,
}

impl Runs {
    /// Runs that are shorter than this on average are not plots.
    const MIN_LENGTH: f64 = 2.5;

    pub fn of(table: &Table, column: usize) -> Self {
        let cells: Vec<&str> = table.column(column).take(LEADING_ROWS).collect();
        let runs: Vec<&str> = cells.chunk_by(|a, b| a == b).map(|run| run[0]).collect();
        // Most columns change on every row, and need no closer look.
        let are_long = runs.len() as f64 * Self::MIN_LENGTH <= cells.len() as f64;
        Self {
            runs: runs.len(),
            values: if are_long {
                runs.iter().collect::<HashSet<_>>().len()
            } else {
                0
            },
        }
    }

    /// Returns whether the rows come in blocks, as they do when a table lists one plot after another.
    pub fn are_blocks(&self) -> bool {
        self.values > 1
    }

    pub fn is_constant(&self) -> bool {
        self.runs == 1
    }

    /// A few rows that were added out of place do not count.
    pub fn each_value_is_one_block(&self) -> bool {
        const BLOCKS_A_STRAY_RUN: usize = 3;
        self.are_blocks() && self.runs <= self.values + self.values / BLOCKS_A_STRAY_RUN
    }
}

/// Returns Spearman's rank correlation. Ties share their middle rank.
pub fn rank_correlation(pairs: &[(f64, f64)]) -> f64 {
    let ranks = |value: fn(&(f64, f64)) -> f64| {
        let mut sorted: Vec<f64> = pairs.iter().map(value).collect();
        sorted.sort_by(f64::total_cmp);
        let middle_rank = |own: f64| {
            let first = sorted.partition_point(|other| *other < own);
            let end = sorted.partition_point(|other| *other <= own);
            (first + end) as f64 / 2.0 - pairs.len() as f64 / 2.0
        };
        pairs
            .iter()
            .map(value)
            .map(middle_rank)
            .collect::<Vec<f64>>()
    };

    let first = ranks(|pair| pair.0);
    let second = ranks(|pair| pair.1);
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    dot(&first, &second)
        / (dot(&first, &first) * dot(&second, &second))
            .sqrt()
            .max(f64::MIN_POSITIVE)
}
