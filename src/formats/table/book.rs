//! Files that hold several tables, and the choice of the one with the trees.

use super::{Cells, Vocabulary, database::Database, header::find_header, number, workbook};
use crate::{
    base::{Error, Result, bail, listing, notes::Notes, text::key},
    formats::FormatMessage,
};

/// This many rows are enough to find a header under a long title.
const PREVIEW_ROWS: usize = 250;
/// A sheet with fewer rows of numbers than this is likelier a summary or a legend than the tree list.
const MIN_TREE_ROWS: usize = 3;

/// A workbook, or a database whose tables count as its sheets.
pub trait Book {
    fn sheets(&self) -> Vec<Sheet>;
    /// Reads the sheet's first `max_rows` rows, or all of them.
    fn cells(&mut self, sheet: &str, max_rows: Option<usize>) -> Result<Cells>;
}

pub struct Sheet {
    pub name: String,
    pub is_hidden: bool,
}

/// Opens a workbook or a database, or returns `None` if the bytes are neither.
pub fn open(bytes: &[u8]) -> Result<Option<Box<dyn Book + '_>>> {
    Ok(if workbook::is_workbook(bytes) {
        Some(Box::new(workbook::Workbook::open(bytes)?))
    } else if Database::is_one(bytes) {
        Some(Box::new(Database::open(bytes)?))
    } else {
        None
    })
}

pub fn named(book: &dyn Book, wanted: &str) -> Result<String> {
    let names: Vec<String> = book.sheets().into_iter().map(|sheet| sheet.name).collect();
    let exact = names.iter().find(|name| *name == wanted);
    match exact.or_else(|| names.iter().find(|name| key(name) == key(wanted))) {
        Some(name) => Ok(name.clone()),
        None => bail!(FormatMessage::NoSuchSheet {
            sheet: wanted.to_string(),
            sheets: listing(&names, 40)
        }),
    }
}

const TREE_SHEETS: [&str; 6] = ["trees", "tree", "treedata", "treelist", "arbres", "baume"];

/// How much a sheet looks like the tree list. The fields are compared in order, so the first weighs most.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct SheetScore {
    is_visible: bool,
    has_usual_name: bool,
    has_size_column: bool,
    has_enough_rows: bool,
    is_named_for_trees: bool,
    header_score: usize,
}

/// Returns the sheet that looks most like a tree list, and then the others that have trees. Among equals it takes the
/// first.
pub fn likeliest(
    book: &mut dyn Book,
    vocabulary: &dyn Vocabulary,
    may_be_hidden: bool,
    notes: &mut Notes,
) -> Result<Vec<String>> {
    let sheets = book.sheets();
    let mut candidates: Vec<(&str, SheetScore)> = Vec::new();
    for sheet in &sheets {
        // Chart sheets have no cells to read.
        let Ok(head) = book.cells(&sheet.name, Some(PREVIEW_ROWS)) else {
            continue;
        };
        let Some((header, header_score)) = find_header(&head, vocabulary) else {
            continue;
        };

        let has_numbers = |row: &usize| head.row(*row).any(number::is_number);
        let rows = (header + 1..head.row_count()).filter(has_numbers).count();
        let score = SheetScore {
            is_visible: may_be_hidden || !sheet.is_hidden,
            has_usual_name: vocabulary.is_usual_sheet(&sheet.name),
            has_size_column: head.row(header).any(|text| vocabulary.is_size(text)),
            has_enough_rows: rows >= MIN_TREE_ROWS,
            is_named_for_trees: TREE_SHEETS.contains(&key(&sheet.name).as_str()),
            header_score,
        };
        if rows > 0 {
            candidates.push((&sheet.name, score));
        }
    }

    let Some((best, top)) = candidates.iter().rev().max_by_key(|(_, score)| score) else {
        let first = sheets.iter().min_by_key(|sheet| sheet.is_hidden);
        return first
            .map(|sheet| vec![sheet.name.clone()])
            .ok_or(Error::input(FormatMessage::NoSheets));
    };

    let has_trees_too = |(name, score): &&(&str, SheetScore)| {
        name != best
            && score.is_visible
            && score.has_size_column
            && score.has_usual_name == top.has_usual_name
    };
    let others: Vec<&str> = candidates
        .iter()
        .filter(has_trees_too)
        .map(|(name, _)| *name)
        .collect();

    if others.is_empty() && sheets.len() > 1 {
        notes.assume(FormatMessage::SheetRead {
            sheet: best.to_string(),
        });
    }
    Ok([*best]
        .into_iter()
        .chain(others)
        .map(str::to_owned)
        .collect())
}
