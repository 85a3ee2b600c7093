//! Choosing a file, and what is done with one that was chosen or dropped.

use super::{
    Dialog, Dialogs, OpenDocument, Request, SlotEdit, exporting, loading,
    saving::{self, Leaving},
    screenshot, slots,
};
use crate::{
    app::settings::Mode,
    base::{Message, Result, bail, files},
    compare::Slot,
    lidar, output,
    project::{self, Document},
    report,
    scene::Source,
};
use bevy::prelude::*;
use std::path::{Path, PathBuf};

#[derive(Clone)]
pub enum FileAction {
    /// Opens the file dialog.
    Choose(Purpose),
    Chosen(Purpose, PathBuf),
    ChoiceCancelled,
    /// Files that were dropped together.
    Dropped(Vec<PathBuf>),
    OpenBuiltIn(&'static str),
    /// Reads the open stand again through the import dialog.
    Reimport,
    CorrectImport(Box<Source>),
    AcceptImport,
    CancelImport,
    Save,
    Quit,
}

/// What a file is chosen for. The numbers are places in the row of slots.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Purpose {
    Open,
    Terrain,
    Cloud,
    Species,
    Slot,
    Save,
    Export,
    Report,
    Screenshot,
    Grammar(usize),
    SlotMesh(usize),
}

impl Purpose {
    /// The extensions that it writes, the usual one first. None if it reads.
    fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::Open | Self::Terrain | Self::Cloud | Self::Species | Self::Slot => &[],
            Self::Save => &[project::EXTENSION],
            Self::Export => &output::EXTENSIONS,
            Self::Report => &[report::EXTENSION],
            Self::Screenshot => &["png"],
            Self::Grammar(_) => &["lsys"],
            Self::SlotMesh(_) => &["glb", "obj"],
        }
    }

    /// What a file is for, going by its name and by the files that came with it.
    fn of(path: &Path, together: &[PathBuf], mode: Mode) -> Self {
        let is_survey = |other: &PathBuf| {
            !lidar::is_cloud_file(other) && Self::of(other, &[], mode) == Self::Open
        };
        match files::extension(path).as_str() {
            "tif" | "tiff" | "asc" | "png" => Self::Terrain,
            "toml" => Self::Species,
            "lsys" => Self::Slot,
            _ if lidar::is_cloud_file(path) && together.iter().any(is_survey) => Self::Cloud,
            _ if lidar::is_cloud_file(path) && mode == Mode::Compare => Self::Slot,
            _ => Self::Open,
        }
    }
}

/// It is there while the file dialog is open.
#[derive(Resource)]
pub struct Choosing(pub Purpose);

pub fn perform(world: &mut World, action: FileAction) -> Result<()> {
    match action {
        FileAction::Choose(purpose) => choose(world, purpose)?,
        FileAction::Chosen(purpose, path) => chosen(world, purpose, path)?,
        FileAction::ChoiceCancelled => {
            world.remove_resource::<Choosing>();
            saving::stay(world);
        }
        FileAction::Dropped(paths) => open_all(world, paths)?,
        FileAction::OpenBuiltIn(name) => {
            saving::ask_to_leave(
                world,
                Leaving::Open(Box::new(Request::survey(Source::of(name)))),
            );
        }
        FileAction::Reimport => {
            loading::change_request(world, |request| request.is_reviewed = true)?
        }
        FileAction::CorrectImport(source) => loading::change_source(world, |own| *own = *source)?,
        FileAction::AcceptImport => {
            loading::change_request(world, |request| request.is_reviewed = false)?
        }
        FileAction::CancelImport => loading::cancel(world),
        FileAction::Save => saving::save(world)?,
        FileAction::Quit => saving::ask_to_leave(world, Leaving::Quit),
    }
    Ok(())
}

pub fn choose(world: &mut World, purpose: Purpose) -> Result<()> {
    if matches!(purpose, Purpose::Export | Purpose::Report)
        && world.resource::<OpenDocument>().state().is_none()
    {
        bail!(Message::NothingToExport);
    }
    world.insert_resource(Choosing(purpose));
    Ok(())
}

/// The file dialog has asked about replacing the name that was typed. It knows nothing of an extension added here.
fn chosen(world: &mut World, purpose: Purpose, typed: PathBuf) -> Result<()> {
    world.remove_resource::<Choosing>();

    let Some(usual) = purpose
        .extensions()
        .first()
        .filter(|_| typed.extension().is_none())
    else {
        return use_file(world, purpose, typed);
    };
    let path = typed.with_extension(usual);
    if path.exists() {
        world
            .resource_mut::<Dialogs>()
            .show(Dialog::Replace(purpose, path));
        return Ok(());
    }
    use_file(world, purpose, path)
}

pub fn use_file(world: &mut World, purpose: Purpose, path: PathBuf) -> Result<()> {
    if let Err(error) = check_output(world, purpose, &path) {
        saving::stay(world);
        return Err(error);
    }

    match purpose {
        Purpose::Open => open_all(world, vec![path])?,
        Purpose::Terrain | Purpose::Cloud | Purpose::Species => {
            loading::change_source(world, |source| add_to(source, purpose, path))?;
        }
        Purpose::Slot => slots::apply(world, SlotEdit::Add(Box::new(slot_for(&path))))?,
        Purpose::Save => saving::save_as(world, &path)?,
        Purpose::Export => exporting::stand(world, path)?,
        Purpose::Report => exporting::report(world, path),
        Purpose::Screenshot => screenshot::request(world, path),
        Purpose::Grammar(place) => exporting::grammar(world, place, &path)?,
        Purpose::SlotMesh(place) => exporting::slot_mesh(world, place, path),
    }
    Ok(())
}

fn check_output(world: &World, purpose: Purpose, path: &Path) -> Result<()> {
    if purpose.extensions().is_empty() {
        return Ok(());
    }
    output::check_extension(path, purpose.extensions())?;

    let source = &world.resource::<OpenDocument>().project().source;
    files::protect_inputs(
        path,
        &source.as_ref().map(Source::files).unwrap_or_default(),
    )
}

/// Each file is taken for what its name says it is. Those that come with a survey or project are added to it.
fn open_all(world: &mut World, paths: Vec<PathBuf>) -> Result<()> {
    let mode = **world.resource::<State<Mode>>();
    let with_purposes = paths
        .iter()
        .map(|path| (Purpose::of(path, &paths, mode), path.clone()));
    let (stands, others): (Vec<_>, Vec<_>) =
        with_purposes.partition(|(purpose, _)| *purpose == Purpose::Open);

    let mut request = match &stands[..] {
        [] => {
            return others
                .into_iter()
                .try_for_each(|(purpose, path)| use_file(world, purpose, path));
        }
        [(_, path)] if project::is_project(path) => Request::project(Document::load(path)?),
        [(_, path)] => Request {
            is_reviewed: true,
            ..Request::survey(Source::of(path))
        },
        _ => bail!(Message::SeveralSurveysDropped {
            count: stands.len()
        }),
    };

    for (purpose, path) in others {
        match (purpose, &mut request.source, &mut request.document) {
            (Purpose::Slot, _, Some(document)) => document.slots_mut().push(slot_for(&path)),
            (_, Some(source), _) => add_to(source, purpose, path),
            (_, None, _) => bail!(Message::NoStandToAddTo),
        }
    }
    saving::ask_to_leave(world, Leaving::Open(Box::new(request)));
    Ok(())
}

fn slot_for(path: &Path) -> Slot {
    Slot::named(&path.to_string_lossy())
}

fn add_to(source: &mut Source, purpose: Purpose, path: PathBuf) {
    match purpose {
        Purpose::Terrain => source.terrain = Some(path),
        Purpose::Cloud => source.cloud = Some(path),
        _ => source.species_files.push(path),
    }
}

#[cfg(test)]
mod tests {
    use super::{Mode, PathBuf, Purpose};

    #[test]
    fn a_cloud_is_an_overlay_only_beside_a_survey() {
        let purposes = |names: &[&str], mode| {
            let paths: Vec<PathBuf> = names.iter().map(PathBuf::from).collect();
            paths
                .iter()
                .map(|path| Purpose::of(path, &paths, mode))
                .collect::<Vec<_>>()
        };

        assert_eq!(
            purposes(&["a.laz", "b.TIF", "c.xlsx"], Mode::Stand),
            [Purpose::Cloud, Purpose::Terrain, Purpose::Open]
        );
        assert_eq!(
            purposes(&["a.laz", "b.asc"], Mode::Stand),
            [Purpose::Open, Purpose::Terrain]
        );
        assert_eq!(
            purposes(&["a.laz", "b.lsys"], Mode::Compare),
            [Purpose::Slot; 2]
        );
    }
}
