//! Writes the notes that tell the user how each column was read.

use super::{
    Field, ImportOptions, Unit,
    columns::{Column, Mapping},
};
use crate::{
    base::{List, Message, listing, notes::Notes},
    formats::table::{Table, number},
    survey::SurveyMessage,
};

/// A note lists this many unread columns, which is as many as fit on one line.
const MAX_UNREAD_LISTED: usize = 8;

pub fn report_columns(
    table: &Table,
    mapping: &Mapping,
    options: &ImportOptions,
    notes: &mut Notes,
) {
    for (field, unit) in options
        .units
        .iter()
        .filter(|(field, _)| !mapping.has(**field))
    {
        notes.warn(SurveyMessage::UnitUnused {
            field: field.to_string(),
            unit: unit.to_string(),
        });
    }
    // This program's own lists need no explaining.
    if mapping.is_own_export {
        return;
    }

    if let Some(convention) = mapping.convention {
        notes.assume(SurveyMessage::ConventionApplies {
            name: convention.name.clone(),
        });
    }
    let columns = mapping
        .columns
        .iter()
        .map(|(field, column)| describe_column(table, mapping, *field, column));
    notes.assume(SurveyMessage::ColumnsRead {
        columns: List::new(columns, usize::MAX),
    });

    for column in mapping
        .columns
        .values()
        .filter(|column| column.class_width.is_some())
    {
        let header = table.headers[column.index].clone();
        notes.warn(SurveyMessage::SizeClasses { header });
    }
    report_blank_counts(table, mapping, notes);
    if has_feet_beside_metres(mapping) {
        notes.warn(SurveyMessage::FeetBesideMetres);
    }

    let is_unread = |(index, header): &(usize, &String)| {
        !header.is_empty() && !mapping.uses(*index) && !super::lean::reads(header)
    };
    let unread = table.headers.iter().enumerate().filter(is_unread);
    let headers = listing(unread.map(|(_, header)| header), MAX_UNREAD_LISTED);
    if !headers.is_empty() {
        notes.assume(SurveyMessage::ColumnsNotInterpreted { headers });
    }
}

fn describe_column(table: &Table, mapping: &Mapping, field: Field, column: &Column) -> Message {
    let others = mapping
        .combined
        .get(&field)
        .into_iter()
        .flat_map(|(_, others)| others);
    let headers: Vec<&str> = [column]
        .into_iter()
        .chain(others)
        .map(|column| &*table.headers[column.index])
        .collect();
    let header = headers.join("+");

    let field = field.to_string();
    match column.unit.map(|unit| unit.to_string()) {
        Some(unit) if column.unit_is_stated => SurveyMessage::ColumnWithStatedUnit {
            field,
            header,
            unit,
        }
        .into(),
        Some(unit) => SurveyMessage::ColumnWithAssumedUnit {
            field,
            header,
            unit,
        }
        .into(),
        None => SurveyMessage::ColumnWithoutUnit { field, header }.into(),
    }
}

/// Reports empty cells in the count column. FVS defines a blank count as one tree, but elsewhere it may be a lost
/// value.
fn report_blank_counts(table: &Table, mapping: &Mapping, notes: &mut Notes) {
    let Some(column) = mapping.index(Field::Count) else {
        return;
    };
    let count = table
        .column(column)
        .filter(|cell| number::is_missing(cell))
        .count();
    let header = table.headers[column].clone();

    if count > 0 && mapping.is_fvs() {
        notes.assume(SurveyMessage::BlankCounts { header, count });
    } else if count > 0 {
        notes.warn(SurveyMessage::BlankCounts { header, count });
    }
}

fn has_feet_beside_metres(mapping: &Mapping) -> bool {
    let height_unit = mapping.get(Field::Height).and_then(|column| column.unit);
    let is_metres = |column: &Column| !column.unit_is_stated && column.unit == Some(Unit::M);
    let position = mapping.get(Field::X).or(mapping.get(Field::Distance));
    height_unit.is_some_and(Unit::is_imperial) && position.is_some_and(is_metres)
}
