//! From a command's arguments to its open project.

use super::{
    console,
    options::{Reading, StandInput},
};
use crate::{
    base::{
        Message, Result, bail, files,
        notes::{self, Note, Notes},
    },
    forest::stats::Summary,
    project::{self, Document, Project},
    stand::{
        scenario::StandState,
        scene::{self, Scene, Source},
    },
    survey::Preview,
};
use std::{path::Path, sync::Arc};

/// The project that STAND names, not yet read, and its source with the flags applied.
pub fn document_for(
    stand: &Path,
    style: Option<String>,
    reading: Reading,
) -> Result<(Document, Option<Source>)> {
    let scenario = reading.scenario.clone();
    let year = reading.year;
    let (mut document, source) = if project::is_project(stand) {
        let document = Document::load(stand)?;
        let source = document
            .project()
            .source
            .clone()
            .map(|source| reading.applied_to(source));
        (document, source)
    } else {
        let source = reading.applied_to(Source::of(stand));
        (Document::new(Project::new(source.clone())), Some(source))
    };

    if let Some(style) = style {
        document.set_style(style);
    }
    if let Some(name) = scenario {
        document.choose_scenario(document.place_of_scenario(&name)?);
    }
    document.go_to(year);
    Ok((document, source))
}

/// Opens the stand, having made sure that `output` is none of its files.
pub fn open(input: StandInput, output: Option<&Path>) -> Result<Document> {
    let document = open_quietly(input, output)?;
    notes::print(&notes_of(&document));
    Ok(document)
}

/// Leaves it to the caller to print [`notes_of`] the document, unless opening fails.
pub fn open_quietly(input: StandInput, output: Option<&Path>) -> Result<Document> {
    let is_strict = input.reading.strict;
    let (mut document, source) = document_for(&input.stand, input.style, input.reading)?;
    let Some(source) = source else {
        bail!(Message::ProjectWithoutStand { path: input.stand })
    };
    if let Some(output) = output {
        files::protect_inputs(output, &[source.files(), vec![input.stand]].concat())?;
    }

    document.set_scene(Arc::new(read_quietly(&source, is_strict)?));
    let _spinner = console::progress("Growing", None);
    document.grow_to(document.wanted_year())?;
    Ok(document)
}

pub fn notes_of(document: &Document) -> Vec<Note> {
    let state = state_of(document);
    let of_growth = state
        .projection
        .as_ref()
        .map(|projection| projection.notes(state.year));
    [of_growth.unwrap_or_default(), survey_notes(document)].concat()
}

pub fn survey_notes(document: &Document) -> Vec<Note> {
    [document.notes(), &state_of(document).scene.notes.all()].concat()
}

/// A summary's cautions. That there are no figures per hectare is a warning.
pub fn as_notes(cautions: Vec<Message>) -> Vec<Note> {
    let note = |message: Message| Note {
        is_warning: message == Message::NoArea,
        message,
    };
    cautions.into_iter().map(note).collect()
}

/// Those of a summary's cautions that [`survey_notes`] lacks.
pub fn further_cautions(summary: &Summary) -> Vec<Note> {
    let mut cautions = summary.cautions();
    cautions.retain(|message| *message != Message::SyntheticFigures);
    as_notes(cautions)
}

/// The stand of a document that [`open`] gave.
pub fn state_of(document: &Document) -> &StandState {
    document.state().expect("the stand has been read")
}

pub fn read(source: &Source, is_strict: bool) -> Result<Scene> {
    read_quietly(source, is_strict).inspect(|scene| notes::print(&scene.notes.all()))
}

/// Prints the notes only if it fails.
fn read_quietly(source: &Source, is_strict: bool) -> Result<Scene> {
    const PERCENT: u64 = 100;

    let mut notes = Notes::default();
    let bar = console::progress("Opening", Some(PERCENT));
    let opened = scene::open(source, &mut Preview::default(), &mut notes, &|step| {
        bar.set_message(step.name());
        bar.set_position((step.share_done() * PERCENT as f32) as u64);
        Ok(())
    });
    drop(bar);

    let is_refused = is_strict && notes.has_faults();
    if opened.is_err() || is_refused {
        notes::print(&notes.all());
    }
    let scene = opened?;
    if is_refused {
        bail!(Message::StrictFaults {
            path: source.stand.clone()
        });
    }
    Ok(scene)
}
