//! The command that summarises every plot and visit.

use super::{arguments as args, console, opening};
use crate::{
    base::{
        Message, Result, bail,
        notes::{self, Notes},
    },
    facade::{self, FacadeMessage},
    forest::{
        ForestMessage,
        stats::{self, Summary},
    },
    formats::table::writing::CsvWriter,
    stand::scene,
};
use serde_json::Value;
use std::io::{self, Write};

/// The columns that have been released, in their order. Scripts may count them, so any new figure comes after these.
const FIRST_COLUMNS: &str = "plot visit trees stems_per_ha basal_area_m2_ha mean_dbh_cm quadratic_mean_dbh_cm \
    mean_height_m mean_crown_width_m mean_crown_base_m mean_crown_widest_m lorey_height_m dominant_height_m \
    volume_m3_ha sdi biomass_t_ha carbon_t_ha area_ha area_source canopy_cover clark_evans clark_evans_donnelly \
    uniform_angle mingling live_trees_outside synthetic crs";

pub fn plots(command: args::Plots) -> Result<()> {
    let input = command.input;
    let is_strict = input.reading.strict;
    let (plot, visit) = input.reading.part();
    let (document, source) = opening::document_for(&input.stand, input.style, input.reading)?;
    let Some(mut source) = source else {
        bail!(FacadeMessage::ProjectWithoutStand { path: input.stand })
    };
    // A project is of one plot at one visit, but its survey has them all.
    if plot.is_none() && visit.is_none() {
        source.import.plot = None;
    }
    if visit.is_none() {
        source.import.visit = None;
    }

    let mut notes = Notes::default();
    let summaries = console::with_bar(|progress| {
        scene::summarise_each(
            &source,
            document.store(),
            document.project().market(),
            &mut notes,
            progress,
        )
    });

    let mut cautions: Vec<Message> = Vec::new();
    for caution in summaries.iter().flatten().flat_map(Summary::cautions) {
        if !cautions.contains(&caution)
            && !matches!(
                caution.kind(),
                Some(ForestMessage::TreesOutsideBounds { .. })
            )
        {
            cautions.push(caution);
        }
    }
    notes::print(
        &[
            notes.all(),
            summaries
                .iter()
                .flatten()
                .flat_map(|summary| summary.money_notes.first().cloned())
                .take(1)
                .collect(),
            cautions.into_iter().map(stats::as_note).collect(),
        ]
        .concat(),
    );

    let summaries = summaries?;
    if is_strict {
        facade::refuse_doubts(&notes, &source)?;
    }
    if command.json {
        return console::print_json(&summaries);
    }
    console::print(|out| write_csv(out, &summaries))
}

/// The fields of the JSON that are single values. One that is unknown is an empty cell.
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
        .filter(|name| !FIRST_COLUMNS.split(' ').any(|first| first == *name));
    let headers: Vec<&str> = FIRST_COLUMNS.split(' ').chain(others).collect();

    let mut writer = CsvWriter::new(out);
    writer.write_row(&headers)?;
    for summary in summaries {
        let values = fields(summary);
        let cell = |header: &&str| match &values[*header] {
            Value::Null => String::new(),
            Value::String(text) => text.clone(),
            other => other.to_string(),
        };
        writer.write_row(headers.iter().map(cell))?;
    }
    writer.finish()
}
