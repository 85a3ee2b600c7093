//! From a command's arguments to its open project.

use super::{
    CliMessage, console,
    options::{Reading, StandInput},
};
use crate::{
    base::{
        Error, Result, Store, bail, listing,
        notes::{self, Note},
    },
    facade::{self, FacadeMessage, GrowTo, Open},
    project::{self, Document, Project},
    stand::{StandMessage, scene::Source},
    survey::SurveyMessage,
};
use std::path::Path;

/// The project that STAND names, not yet read, and its source with the flags applied.
pub fn document_for(
    stand: &Path,
    style: Option<String>,
    reading: Reading,
) -> Result<(Document, Option<Source>)> {
    let store = Store::disk();
    let scenario = reading.scenario.clone();
    let year = reading.year.unwrap_or(0);
    let money = reading.money.clone();
    let is_project = project::is_project(stand);
    if !is_project && !reading.relink.is_empty() {
        return Err(Error::usage(CliMessage::RelinkNeedsProject));
    }

    let mut document = facade::document_for(&store, stand)?;
    let mut source = document.project().source.clone();
    if let Some(source) = &mut source {
        for link in &reading.relink {
            relink(source, link, &store)?;
        }
    }
    let source = source.map(|source| reading.applied_to(source));
    if let Some(source) = source.clone().filter(|_| !is_project) {
        // The flags that a survey is opened with are no unsaved work.
        document = Document::new(Project::new(source), &store);
    }

    money.apply_to(&mut document)?;
    if let Some(style) = style {
        document.set_style(style);
    }
    if let Some(name) = scenario {
        document.choose_scenario(document.place_of_scenario(&name)?);
    }
    document.go_to(year);
    Ok((document, source))
}

/// `link` is the survey's new path, or the name of any of the source's files with `=` and its new path.
fn relink(source: &mut Source, link: &str, store: &Store) -> Result<()> {
    let Some((name, new)) = link.split_once('=').filter(|_| !store.file(link).exists()) else {
        source.stand = link.into();
        return Ok(());
    };

    let files = source.files(store);
    let full_path = store.file(name).full_path();
    let Some(old) = files
        .iter()
        .find(|file| file.path().ends_with(name) || file.path() == full_path)
    else {
        return Err(Error::usage(CliMessage::NoFileToRelink {
            name: name.into(),
            files: listing(&files, files.len()),
        }));
    };
    source.relink(old, Path::new(new));
    Ok(())
}

/// Opens the stand, having made sure that `output` is none of its files.
pub fn open(input: StandInput, output: Option<&Path>) -> Result<Document> {
    let (document, said) = open_quietly(input, output)?;
    notes::print(&[facade::growth_notes(&document), said].concat());
    Ok(document)
}

/// Leaves it to the caller to print the notes on the survey, unless opening fails.
pub fn open_quietly(input: StandInput, output: Option<&Path>) -> Result<(Document, Vec<Note>)> {
    let is_verbose = input.reading.verbose;
    let is_strict = input.reading.strict;
    let (document, source) = document_for(&input.stand, input.style, input.reading)?;
    let Some(source) = source else {
        bail!(FacadeMessage::ProjectWithoutStand { path: input.stand })
    };
    // No command changes the project that it was given.
    document.store().file(input.stand).protect();

    let year = document.wanted_year();
    let document = read(
        Open {
            is_strict,
            ..Open::new(document, source)
        },
        output,
    )?;
    let document = console::run(GrowTo { document, year })?;
    let scene = &facade::state_of(&document).scene;
    let of_file = match is_verbose || scene.seen.is_some() {
        true => scene.notes.all(),
        false => in_brief(scene.notes.all()),
    };
    let said = [document.notes(), &of_file].concat();
    Ok((document, said))
}

/// Keeps the warnings, and the routine notes that say what the figures are of. The others are only counted.
fn in_brief(mut notes: Vec<Note>) -> Vec<Note> {
    let is_kept = |note: &Note| {
        note.is_warning
            || note.message == StandMessage::SyntheticStand
            || matches!(
                note.message.kind(),
                Some(
                    SurveyMessage::ColumnsRead { .. }
                        | SurveyMessage::LatestVisit { .. }
                        | SurveyMessage::CorrectionsMade { .. }
                        | SurveyMessage::RowsFiltered { .. }
                        | SurveyMessage::NumberedColumnsRead { .. }
                )
            )
    };
    let count = notes.iter().filter(|note| !is_kept(note)).count();
    if count > 1 {
        notes.retain(is_kept);
        notes.push(Note::routine(CliMessage::MoreNotes { count }));
    }
    notes
}

/// Prints the notes only if it fails. An `output` that is an input is refused before any slow work that follows.
pub fn read(job: Open, output: Option<&Path>) -> Result<Document> {
    let opened = console::run(job);
    let document = opened
        .document
        .inspect_err(|_| notes::print(&opened.notes.all()))?;
    if let Some(path) = output {
        document.output(path)?;
    }
    Ok(document)
}
