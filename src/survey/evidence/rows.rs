//! Finds the rows that are no further trees: other forms for the same trees, copies, and means.

use super::{ColumnSearch, values};
use crate::{
    base::{listing, text::key},
    formats::table::{Table, number},
    survey::{
        Field, SurveyMessage,
        options::{ExtraRows, Lines},
        parts::{TreeKey, rows_by_value},
        questions::{Answer, Choice, Question, Topic},
    },
};
use std::collections::HashSet;

/// Only a table that was put together by hand has such rows, and none of those is larger.
const MAX_ROWS: usize = 200_000;

/// Returns the table without such rows, if it has any.
pub fn without_extra_rows(search: &mut ColumnSearch) -> Option<Table> {
    let table = search.table;
    if table.row_count() > MAX_ROWS || search.options.extra_rows == Some(ExtraRows::Keep) {
        return None;
    }
    let extra: HashSet<usize> = match later_forms(search) {
        Some(rows) => rows.collect(),
        None => copies(search).into_iter().chain(means(search)).collect(),
    };
    (!extra.is_empty())
        .then(|| table.with_rows((0..table.row_count()).filter(|row| !extra.contains(row))))
}

/// Asks about a column that says whether each tree stands in the plot, if some do not.
pub fn check_trees_outside(search: &mut ColumnSearch) {
    const HEADERS: [&str; 6] = [
        "inplot",
        "insideplot",
        "inside",
        "insample",
        "outside",
        "buffer",
    ];

    let table = search.table;
    let is_open = |index: &usize| {
        HEADERS.contains(&key(search.header(*index)).as_str())
            && !search.options.filters.contains_key(search.header(*index))
    };
    let Some(index) = search.unread().into_iter().find(is_open) else {
        return;
    };
    let groups = rows_by_value(table, index);
    if !(2..=3).contains(&groups.len()) {
        return;
    }

    let header = search.header(index).to_owned();
    let value = |rows: &Vec<u32>| table.get(rows[0] as usize, index).to_owned();
    let choice = |rows: &Vec<u32>| Choice::Where(header.clone(), value(rows));
    let all = Answer::new(
        SurveyMessage::AllRowsCount {
            rows: table.row_count(),
        },
        groups.iter().map(choice),
    );
    let only = |rows: &Vec<u32>| {
        let text = match value(rows) {
            value if value.is_empty() => SurveyMessage::BlankRows { rows: rows.len() },
            value => SurveyMessage::OnlyRowsWith {
                value,
                rows: rows.len(),
            },
        };
        Answer::new(text, [choice(rows)])
    };
    let answers = Vec::from_iter([all].into_iter().chain(groups.iter().map(only)));
    search.notes.warn(Question::new(
        Topic::Rows,
        SurveyMessage::WhichRowsAreInPlot { header },
        answers,
    ));
}

/// Asks whether the line that was taken for the header is it, if another could be.
pub fn check_header(search: &mut ColumnSearch) {
    let table = search.table;
    let Some((line, cells)) = &table.rival_header else {
        return;
    };
    let answer = |line: u32, cells: &[String]| {
        let text = SurveyMessage::LineIsHeader {
            line,
            cells: listing(cells.iter().filter(|cell| !cell.is_empty()), 4),
        };
        Answer::new(text, [Choice::Lines(Lines::from(line))])
    };
    let answers = [
        answer(table.header_lines[0], &table.headers),
        answer(*line, cells),
    ];
    search.notes.warn(Question::new(
        Topic::Header,
        SurveyMessage::WhichHeader,
        answers,
    ));
}

/// Asks which form to read, if the header repeats and the trees' numbers start again under it. Returns the rows of all
/// forms but the first.
fn later_forms(search: &mut ColumnSearch) -> Option<std::ops::Range<usize>> {
    let table = search.table;
    let headers = &table.header_lines;
    if headers.len() < 2 || search.options.lines.is_some() {
        return None;
    }
    let form_of = |row: &usize| headers.partition_point(|line| *line <= table.line(*row));
    let rows = Vec::from_iter(0..table.row_count());
    let forms = Vec::from_iter(rows.chunk_by(|a, b| form_of(a) == form_of(b)));
    let names_forms = |column: usize| {
        let is_constant = |form: &&[usize]| {
            form.iter()
                .all(|row| table.get(*row, column) == table.get(form[0], column))
        };
        let names = HashSet::<&str>::from_iter(forms.iter().map(|form| table.get(form[0], column)));
        names.len() == forms.len() && forms.iter().all(is_constant)
    };
    let id = search.mapping.index(Field::Id).or(search.counter())?;
    let key = TreeKey::by_column(search.mapping, id);
    let ids_of =
        |form: &[usize]| HashSet::<_>::from_iter(form.iter().filter_map(|row| key.of(table, *row)));
    let (first_ids, next_ids) = (ids_of(forms.first()?), ids_of(forms.get(1)?));
    let start_again =
        first_ids.intersection(&next_ids).count() * 2 > first_ids.len().min(next_ids.len());
    if !start_again || (0..table.headers.len()).any(names_forms) {
        return None;
    }

    let of_form = |form: &&[usize]| {
        let first = headers[form_of(&form[0]) - 1];
        let last = table.line(form[form.len() - 1]);
        Answer::new(
            SurveyMessage::OneForm {
                first,
                last,
                rows: form.len(),
            },
            [Choice::Lines(Lines {
                first,
                last: Some(last),
            })],
        )
    };
    let mut answers = Vec::from_iter(forms.iter().map(of_form));
    answers.insert(
        1,
        Answer::new(
            SurveyMessage::AllForms { rows: rows.len() },
            [Choice::Lines(Lines::from(headers[0]))],
        ),
    );
    search.notes.warn(Question::new(
        Topic::Rows,
        SurveyMessage::WhichForm { count: forms.len() },
        answers,
    ));
    Some(forms[0].len()..rows.len())
}

/// Returns the rows that repeat an earlier one in every cell, its id included.
fn copies(search: &mut ColumnSearch) -> Vec<usize> {
    let table = search.table;
    let given = search.options.extra_rows;
    let key = TreeKey::each(search.mapping, None).pop();
    let Some(key) = key.filter(|_| search.mapping.convention.is_none()) else {
        return Vec::new();
    };

    let mut ids = HashSet::new();
    let repeated_ids = HashSet::<_>::from_iter(
        (0..table.row_count())
            .filter_map(|row| key.of(table, row))
            .filter(|id| !ids.insert(*id)),
    );
    if repeated_ids.is_empty() {
        return Vec::new();
    }
    let sharing = Vec::from_iter((0..table.row_count()).filter(|row| {
        key.of(table, *row)
            .is_some_and(|id| repeated_ids.contains(&id))
    }));
    // A field sheet names each plot only once, and like rows of different plots are no copies.
    let plot_column = search.mapping.index(Field::Plot);
    let named_rows = plot_column.map(|column| {
        Vec::from_iter((0..table.row_count()).filter(|row| !table.get(*row, column).is_empty()))
    });
    let plot_of = |row: usize| {
        let above = named_rows
            .as_ref()?
            .partition_point(|named| *named <= row)
            .checked_sub(1)?;
        Some(table.get(named_rows.as_ref()?[above], plot_column?))
    };
    let mut seen = HashSet::new();
    let copies = Vec::from_iter(
        sharing
            .iter()
            .copied()
            .filter(|row| !seen.insert((plot_of(*row), Vec::from_iter(table.row(*row))))),
    );

    // Where ids also repeat with other sizes, the rows are stems, and two of those may be alike.
    let other_stems = sharing.len() - repeated_ids.len() - copies.len();
    if given.is_none() {
        if copies.len() <= other_stems {
            return Vec::new();
        }
        let all = table.row_count();
        let answers = [
            Answer::new(
                SurveyMessage::CopiesAreDropped {
                    rows: all - copies.len(),
                },
                [Choice::ExtraRows(ExtraRows::Drop)],
            ),
            Answer::new(
                SurveyMessage::CopiesAreKept { rows: all },
                [Choice::ExtraRows(ExtraRows::Keep)],
            ),
        ];
        let lines = listing(copies.iter().map(|row| table.line(*row)), 6);
        search.notes.warn(Question::new(
            Topic::Rows,
            SurveyMessage::AreRowsCopies {
                count: copies.len(),
                lines,
            },
            answers,
        ));
    }
    copies
}

/// Returns the rows that lack a label which the trees have, and hold the mean of the rows above them.
fn means(search: &mut ColumnSearch) -> Vec<usize> {
    const MIN_TREES_IN_A_MEAN: usize = 3;

    let table = search.table;
    let Some(stem) = search.mapping.stem() else {
        return Vec::new();
    };
    let is_mean_of = |row: usize, above: std::ops::Range<usize>| {
        let sizes = Vec::from_iter(above.filter_map(|row| stem.size(table, row)));
        let decimals = stem
            .text(table, row)
            .split_once(['.', ','])
            .map_or(0, |(_, tail)| tail.len());
        let rounding = 0.51 * 0.1f64.powi(decimals.min(6) as i32);
        let mean = sizes.iter().sum::<f64>() / sizes.len() as f64;
        sizes.len() >= MIN_TREES_IN_A_MEAN
            && decimals > 0
            && stem
                .size(table, row)
                .is_some_and(|size| (size - mean).abs() <= rounding)
    };
    let unlabelled_means = |column: usize| {
        let blank = Vec::from_iter(
            (0..table.row_count()).filter(|row| number::is_missing(table.get(*row, column))),
        );
        let starts = [0].into_iter().chain(blank.iter().map(|row| row + 1));
        let are_means = blank
            .iter()
            .zip(starts)
            .all(|(&row, start)| is_mean_of(row, start..row));
        (are_means && blank.last() == Some(&(table.row_count() - 1))).then_some(blank)
    };

    let names_trees = |column: usize| {
        matches!(
            search.mapping.field_of(column),
            Some(Field::Id | Field::Species)
        ) || values::count_up(table, column)
    };
    let last = table.row_count().saturating_sub(1);
    let mut labels = (0..table.headers.len())
        .filter(|&column| last > 0 && table.get(last, column).is_empty() && names_trees(column));
    let rows = labels.find_map(unlabelled_means).unwrap_or_default();
    if !rows.is_empty() {
        let lines = listing(rows.iter().map(|row| table.line(*row)), 6);
        search.notes.warn(SurveyMessage::RowsAreMeans { lines });
    }
    rows
}
