//! From a command's arguments to its open project.

use super::{
    console,
    options::{Reading, StandInput},
};
use crate::{
    base::{
        Message, Result, bail, files,
        notes::{self, Notes},
    },
    project::{self, Document, Project},
    scenario::StandState,
    scene::{self, Scene, Source},
    survey::Preview,
};
use std::{path::Path, sync::Arc};

/// The project that STAND names, not yet read, and its source with the flags applied.
pub fn document_for(
    stand: &Path,
    style: Option<String>,
    reading: Reading,
) -> Result<(Document, Option<Source>)> {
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
    Ok((document, source))
}

/// Opens the stand, having made sure that `output` is none of its files.
pub fn open(input: StandInput, output: Option<&Path>) -> Result<Document> {
    let is_strict = input.reading.strict;
    let (mut document, source) = document_for(&input.stand, input.style, input.reading)?;
    let Some(source) = source else {
        bail!(Message::ProjectWithoutStand { path: input.stand })
    };
    if let Some(output) = output {
        files::protect_inputs(output, &[source.files(), vec![input.stand]].concat())?;
    }

    document.set_scene(Arc::new(read(&source, is_strict)?));
    notes::print(document.notes());
    Ok(document)
}

/// The stand of a document that [`open`] gave.
pub fn state_of(document: &Document) -> &StandState {
    document.state().expect("the stand has been read")
}

pub fn read(source: &Source, is_strict: bool) -> Result<Scene> {
    const PERCENT: u64 = 100;

    let mut notes = Notes::default();
    let bar = console::progress("Opening", Some(PERCENT));
    let opened = scene::open(source, &mut Preview::default(), &mut notes, &|step| {
        bar.set_message(step.name());
        bar.set_position((step.share_done() * PERCENT as f32) as u64);
    });
    drop(bar);

    notes::print(&notes.all());
    let scene = opened?;
    if is_strict && notes.has_faults() {
        bail!(Message::StrictFaults {
            path: source.stand.clone()
        });
    }
    Ok(scene)
}
