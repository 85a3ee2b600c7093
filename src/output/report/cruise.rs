//! Writes a cruise: all its tables as one page, or one of them as CSV.

use super::{html, page};
use crate::{
    base::{notes::Note, tr},
    formats::table::writing::CsvWriter,
    stand::{
        cruise::{Cruise, Table, TableKind, TableOptions},
        scenario::{Dated, wording},
    },
};
use clap::ValueEnum;
use std::{
    io::{self, Write},
    path::PathBuf,
    sync::Arc,
};

/// A longer list of plots would bury the page. The CSV has them all.
const MAX_PLOT_ROWS: usize = 500;

/// `files` are those that the notes may name.
pub fn page(
    cruise: &Cruise,
    options: TableOptions,
    name: &str,
    notes: &[Note],
    files: &[PathBuf],
) -> String {
    let is_wanted =
        |kind: &&TableKind| **kind != TableKind::Plots || cruise.plots.len() <= MAX_PLOT_ROWS;
    let kinds = TableKind::value_variants().iter().filter(is_wanted);
    let tables = kinds.filter_map(|kind| cruise.table(*kind, options));
    let section = |table: Table| html::tag("h2", &table.title) + &html::table(&table.rows);

    let warnings = Vec::from_iter(notes.iter().filter(|note| note.is_warning).cloned());
    let routine = Vec::from_iter(notes.iter().filter(|note| !note.is_warning).cloned());
    let body = [
        page::list_without_folders(&warnings, files),
        tables.map(section).collect(),
        plan(cruise),
        html::tag("h2", tr!("cruise-assumptions")),
        page::list_without_folders(&routine, files),
    ];
    page::whole(&html::text(&tr!("cruise-title", name)), &body.concat())
}

fn plan(cruise: &Cruise) -> String {
    if cruise.years.is_empty() {
        return String::new();
    }
    let line = |dated: &Arc<Dated>| {
        format!(
            "{}: {}",
            wording::what(&dated.command),
            wording::when(dated)
        )
    };
    let mut lines = Vec::from_iter(cruise.operations.iter().map(line));
    if lines.is_empty() {
        lines.push(tr!("report-nothing-is-felled").into());
    }
    let paragraphs = lines.iter().map(|line| html::tag("p", line));
    html::tag("h2", tr!("cruise-plan")) + &String::from_iter(paragraphs)
}

/// A value that is unknown is an empty cell.
pub fn write_csv(out: &mut dyn Write, table: &Table) -> io::Result<()> {
    let mut writer = CsvWriter::new(out);
    for row in &table.rows {
        let cell = |(column, text): (usize, &'_ String)| match text.as_str() {
            "-" if column >= table.text_columns => String::new(),
            _ => text.clone(),
        };
        writer.write_row(row.iter().enumerate().map(cell))?;
    }
    writer.finish()
}
