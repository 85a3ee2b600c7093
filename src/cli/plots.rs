//! The command that summarises every plot and visit.

use super::{arguments as args, console, opening};
use crate::{
    base::{
        Message, Result, bail,
        notes::{self, Notes},
    },
    forest::stats::Summary,
    stand::scene,
    survey::tree_list,
};
use serde_json::Value;
use std::io::{self, Write};

const FIRST_COLUMNS: [&str; 2] = ["plot", "visit"];

pub fn plots(command: args::Plots) -> Result<()> {
    let input = command.input;
    let is_strict = input.reading.strict;
    let options_choose = input.reading.chooses_part();
    let Some(mut source) = opening::document_for(&input.stand, input.style, input.reading)?.1
    else {
        bail!(Message::ProjectWithoutStand { path: input.stand })
    };
    // A project is of one plot, but its survey has them all.
    if !options_choose {
        source.import.choose_plot(None);
    }

    let spinner = console::progress("Summarising", None);
    let mut notes = Notes::default();
    let summaries = scene::summarise_each(&source, &mut notes);
    drop(spinner);

    let mut cautions: Vec<Message> = Vec::new();
    for caution in summaries.iter().flatten().flat_map(Summary::cautions) {
        if !cautions.contains(&caution) && !matches!(caution, Message::TreesOutsideBounds { .. }) {
            cautions.push(caution);
        }
    }
    notes::print(&[notes.all(), opening::as_notes(cautions)].concat());

    let summaries = summaries?;
    if is_strict && notes.has_faults() {
        bail!(Message::StrictFaults { path: source.stand });
    }
    if command.json {
        return console::print_json(&summaries);
    }
    console::print(|out| write_csv(out, &summaries))
}

/// The fields of the JSON that are single values, in the same order. One that is unknown is an empty cell.
fn write_csv(out: &mut dyn Write, summaries: &[Summary]) -> io::Result<()> {
    let fields =
        |summary: &Summary| serde_json::to_value(summary).expect("a summary is plain data");
    let any = fields(&Summary::default());
    let single = any
        .as_object()
        .into_iter()
        .flatten()
        .filter(|(_, value)| !value.is_object());
    let others = single
        .map(|(name, _)| name.as_str())
        .filter(|name| !FIRST_COLUMNS.contains(name));
    let headers: Vec<&str> = FIRST_COLUMNS.into_iter().chain(others).collect();

    let mut writer = csv::Writer::from_writer(out);
    writer.write_record(&headers).map_err(tree_list::as_io)?;
    for summary in summaries {
        let values = fields(summary);
        let cell = |header: &&str| match &values[*header] {
            Value::Null => String::new(),
            Value::String(text) => tree_list::guarded(text).into_owned(),
            other => other.to_string(),
        };
        writer
            .write_record(headers.iter().map(cell))
            .map_err(tree_list::as_io)?;
    }
    writer.flush()
}
