//! Reads the rows of one plot at one visit as trees, and keeps the user's other columns beside them.

use super::{
    Field, ImportOptions, Stand, Status, Tree,
    columns::headers,
    evidence::codes,
    questions::{Choice, Question},
    records::{Omission, RowContext, RowReader},
    tree_list,
};
use crate::{
    base::{Result, bail, memory, notes::Notes},
    formats::table::{Cells, writing::unguarded},
    survey::SurveyMessage,
};
use rayon::prelude::*;
use std::{collections::BTreeMap, sync::Arc};

/// One thread reads this many rows at a time.
const BATCH_ROWS: usize = 20_000;

pub struct Collected {
    pub stand: Stand,
    /// Each tree comes from this row of the table.
    pub rows: Vec<u32>,
    pub unknown_statuses: Vec<(String, usize)>,
}

pub fn collect(context: RowContext, notes: &mut Notes) -> Result<Collected> {
    let RowContext { table, mapping, .. } = context;
    if context.default_status != Status::Live {
        notes.assume(SurveyMessage::StatusFromSheetName {
            status: context.default_status.name().to_string(),
        });
    }

    let mut slots: Vec<Option<Tree>> = Vec::with_capacity(table.row_count());
    memory::prefer_huge_pages(slots.spare_capacity_mut());
    slots.par_extend((0..table.row_count()).into_par_iter().map(|_| None));
    let (omissions, unknown_statuses) = read_rows(context, &mut slots, notes);
    report(&omissions, &unknown_statuses, context, notes);

    let rows: Vec<u32> = (0..slots.len() as u32)
        .filter(|&row| slots[row as usize].is_some())
        .collect();
    if rows.is_empty() && omissions.contains_key(&Omission::LiveWithoutSize) {
        let first = notes
            .all()
            .into_iter()
            .find(|note| note.is_warning && Question::in_note(note).is_none());
        bail!(SurveyMessage::NoUsableRow {
            first: first.map(|note| note.message).unwrap_or_default()
        });
    }
    slots.retain(Option::is_some);

    let mut stand = Stand {
        trees: slots
            .into_iter()
            .map(|slot| slot.expect("only trees are left"))
            .collect(),
        frame: context
            .positions
            .and_then(|positions| Some(positions.georeference.as_ref()?.frame.clone())),
        is_own_export: mapping.is_own_export,
        ..Stand::default()
    };
    keep_other_columns(context, &rows, &mut stand)?;
    Ok(Collected {
        stand,
        rows,
        unknown_statuses: unknown_statuses.into_iter().collect(),
    })
}

fn read_rows(
    context: RowContext,
    slots: &mut [Option<Tree>],
    notes: &mut Notes,
) -> (BTreeMap<Omission, usize>, BTreeMap<String, usize>) {
    let read_batch = |(batch, slots): (usize, &mut [Option<Tree>])| {
        let mut notes = notes.fork();
        let mut reader = RowReader::new(context, &mut notes);
        for (slot, row) in slots.iter_mut().zip(batch * BATCH_ROWS..) {
            *slot = reader.tree(row);
        }

        let unknown = reader.statuses.unknown_codes.iter();
        let unknown: Vec<(String, usize)> = unknown
            .map(|(code, count)| (code.to_string(), *count))
            .collect();
        let omissions = reader.omissions;
        (notes, omissions, unknown)
    };
    let batches: Vec<_> = slots
        .par_chunks_mut(BATCH_ROWS)
        .enumerate()
        .map(read_batch)
        .collect();

    let mut all_omissions = BTreeMap::new();
    let mut all_unknown = BTreeMap::new();
    for (batch_notes, omissions, unknown) in batches {
        notes.absorb(batch_notes);
        for omission in omissions {
            *all_omissions.entry(omission).or_default() += 1;
        }
        for (code, count) in unknown {
            *all_unknown.entry(code).or_default() += count;
        }
    }
    (all_omissions, all_unknown)
}

fn report(
    omissions: &BTreeMap<Omission, usize>,
    unknown_statuses: &BTreeMap<String, usize>,
    context: RowContext,
    notes: &mut Notes,
) {
    for (omission, &count) in omissions {
        match omission {
            Omission::Absent => notes.assume(SurveyMessage::RowsAbsent { count }),
            Omission::DeadWithoutSize => notes.assume(SurveyMessage::DeadWithoutSize { count }),
            Omission::NotAtVisit => notes.assume(SurveyMessage::TreesNotAtVisit { count }),

            Omission::LiveWithoutSize => {}
        }
    }

    let column = [Field::Status, Field::Dead, Field::Alive]
        .into_iter()
        .find_map(|field| context.mapping.index(field));
    if let Some(column) = column.filter(|_| !unknown_statuses.is_empty()) {
        let codes = Vec::from_iter(unknown_statuses.clone());
        notes.warn(codes::which_are_dead(
            &context.table.headers[column],
            &codes,
            None,
            Choice::Status(ImportOptions::ANY_OTHER.into(), context.default_status),
        ));
    }
}

/// Returns whether an exported tree list holds all that the column did, so that it need not be kept as well.
fn is_exported(context: RowContext, column: usize) -> bool {
    let RowContext { table, mapping, .. } = context;
    let is_plain_status = |word: &str| word.is_empty() || headers::status_named(word).is_some();

    match mapping.field_of(column) {
        None => {
            mapping.is_own_export
                && [tree_list::SPECIES_READ_AS, tree_list::CRS]
                    .contains(&table.headers[column].as_str())
        }
        Some(field) if mapping.combined.contains_key(&field) => false,
        Some(field) if mapping.columns[&field].class_width.is_some() => false,
        // Codes may mean more than live or dead.
        Some(Field::Status) => table.column(column).take(5000).all(is_plain_status),
        Some(Field::Elevation | Field::Count) => mapping.is_own_export,
        Some(field) => field.is_exported(),
    }
}

fn keep_other_columns(context: RowContext, rows: &[u32], stand: &mut Stand) -> Result<()> {
    let RowContext { table, mapping, .. } = context;
    let is_blank =
        |column: usize| table.headers[column].is_empty() && table.column(column).all(str::is_empty);
    let others: Vec<usize> = (0..table.headers.len())
        .filter(|&column| !is_exported(context, column) && !is_blank(column))
        .collect();
    let as_typed = |text| {
        if mapping.is_own_export {
            unguarded(text)
        } else {
            text
        }
    };

    let mut cells = Cells::default();
    for row in rows.iter().map(|&row| row as usize) {
        let texts = others
            .iter()
            .map(|&column| as_typed(table.get(row, column)));
        cells.push_row(table.line(row), texts)?;
    }
    stand.other_cells = Arc::new(cells);
    stand.other_headers = others
        .iter()
        .map(|&column| as_typed(&table.headers[column]).to_owned())
        .collect();

    if let Some(column) = table
        .find(tree_list::SPECIES_READ_AS)
        .filter(|_| mapping.is_own_export)
    {
        for (tree, &row) in stand.trees.iter().zip(rows) {
            let latin = as_typed(table.get(row as usize, column));
            if !latin.is_empty() && !stand.naming.read_as.contains_key(&*tree.species) {
                stand
                    .naming
                    .read_as
                    .insert(tree.species.to_string(), latin.into());
            }
        }
    }
    Ok(())
}
