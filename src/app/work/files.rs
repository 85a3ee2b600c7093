//! Choosing a file, and what is done with one that was chosen or dropped.

use super::{
    Cruising, Dialog, Dialogs, Exports, OpenDocument, Overview, Purpose, Request, SlotEdit,
    dialogs, exporting, loading, overview,
    saving::{self, Leaving},
    screenshot, slots,
};
use crate::{
    app::{
        AppMessage,
        exercise::{self, Session, Stage},
        host, preferences,
        settings::{Chosen, Mode},
        timeline::{self, Plan},
    },
    base::{Locale, Result, Store, bail, tr},
    forest::{
        growth::RegionalTable,
        value::{Market, PriceList},
    },
    formats::geo::sidecars,
    output,
    project::{self, Document, IfChanged, ProjectMessage, compare::Slot},
    stand::{cruise::TableKind, scene::Source},
    training::class::is_of_training,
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
    NewPlot,
    Cruise(Cruising),
    /// Shows a page of the title screen, or closes it.
    Title(Option<TitlePage>),
    /// Reads the open stand again through the import dialog.
    Reimport,
    CorrectImport(Box<Source>),
    AcceptImport,
    CancelImport,
    CancelExports,
    /// Says what a shared page would hold, before it asks for the page's name.
    Share,
    Save,
    Quit,
}

impl FileAction {
    /// What follows from the files that were picked in a dialog.
    pub fn of_choice(purpose: Purpose, mut paths: Vec<PathBuf>) -> Vec<Self> {
        // In a browser, a Shapefile must be picked together with its sidecars.
        if !paths.iter().all(|path| sidecars::is_sidecar(path)) {
            paths.retain(|path| !sidecars::is_sidecar(path));
        }
        match paths.len() {
            0 => vec![Self::ChoiceCancelled],
            1 => vec![Self::Chosen(purpose, paths.remove(0))],
            _ => vec![Self::ChoiceCancelled, Self::Dropped(paths)],
        }
    }
}

/// What a file dialog is to ask for.
pub struct FileRequest {
    pub purpose: Purpose,
    pub title: &'static str,
    /// This name is proposed when a file is to be written.
    pub saves_as: Option<String>,
}

/// It is there while the file dialog is open.
#[derive(Resource)]
pub struct Choosing(pub Purpose);

/// It is there while files are dragged over the window.
#[derive(Resource)]
pub struct Hovering;

/// It is there while the title screen is shown.
#[derive(Resource, Clone, Copy, PartialEq)]
pub enum TitlePage {
    Home,
    Learn,
}

pub fn perform(world: &mut World, action: FileAction) -> Result<()> {
    let store = world.resource::<OpenDocument>().store().clone();
    match action {
        FileAction::Choose(purpose) => choose(world, purpose)?,
        FileAction::Chosen(purpose, path) => chosen(world, purpose, path)?,
        FileAction::ChoiceCancelled => {
            world.remove_resource::<Choosing>();
            saving::stay(world);
        }
        FileAction::Dropped(paths) => open_all(world, paths)?,
        FileAction::OpenBuiltIn(name) => {
            saving::ask_to_open(world, Request::survey(Source::of(name), &store));
        }
        FileAction::NewPlot => {
            let _entered = world.resource::<Chosen<Locale>>().enter();
            saving::ask_to_open(
                world,
                Request::survey(Source::blank(tr!("correct-new-plot")), &store),
            );
        }
        FileAction::Cruise(action) => overview::perform(world, action)?,
        FileAction::Title(Some(page)) => world.insert_resource(page),
        FileAction::Title(None) => drop(world.remove_resource::<TitlePage>()),
        FileAction::Reimport => {
            world.remove_resource::<Overview>();
            loading::change_request(world, |request| request.is_reviewed = true)?
        }
        FileAction::CorrectImport(source) => loading::change_source(world, |own| *own = *source)?,
        FileAction::AcceptImport => {
            loading::change_request(world, |request| request.is_reviewed = false)?
        }
        FileAction::CancelImport => loading::cancel(world),
        FileAction::CancelExports => world.resource_mut::<Exports>().cancel(),
        FileAction::Share => exporting::ask_to_share(world)?,
        FileAction::Save => saving::save(world),
        FileAction::Quit if host::IS_DESKTOP => saving::ask_to_leave(world, Leaving::Quit),
        FileAction::Quit => {}
    }
    Ok(())
}

pub fn choose(world: &mut World, purpose: Purpose) -> Result<()> {
    if matches!(
        purpose,
        Purpose::Export | Purpose::ExportWithGround | Purpose::Report
    ) && world.resource::<OpenDocument>().state().is_none()
    {
        bail!(ProjectMessage::NothingToExport);
    }
    world.insert_resource(Choosing(purpose));
    Ok(())
}

/// The file dialog has asked about replacing the name that was typed. It knows nothing of a name that is changed here.
fn chosen(world: &mut World, purpose: Purpose, typed: PathBuf) -> Result<()> {
    world.remove_resource::<Choosing>();
    let file = world.resource::<OpenDocument>().store().file(&typed);
    preferences::change(world, |preferences| preferences.set_folder_of(&file));

    let store = world.resource::<OpenDocument>().store();
    let path = purpose.path_meant_by(&file);
    if path != typed && store.file(&path).exists() {
        world
            .resource_mut::<Dialogs>()
            .show(Dialog::Replace(purpose, path));
        return Ok(());
    }
    use_file(world, purpose, path)
}

pub fn use_file(world: &mut World, purpose: Purpose, path: PathBuf) -> Result<()> {
    if !purpose.extensions().is_empty() {
        output::check_extension(&path, purpose.extensions())
            .inspect_err(|_| saving::stay(world))?;
    }
    let store = world.resource::<OpenDocument>().store().clone();

    match purpose {
        Purpose::Open => open_all(world, vec![path])?,
        Purpose::Terrain
        | Purpose::Cloud
        | Purpose::Photograph
        | Purpose::Outline
        | Purpose::Species => {
            loading::change_source(world, |source| add_to(source, &[(purpose, path)]))?;
        }
        Purpose::Survey => {
            loading::change_source(world, |source| {
                source.survey = Some(Source::of(path).into())
            })?;
        }
        Purpose::YieldTable => {
            let table = RegionalTable::read(&store.file(path))?;
            let mut settings = world.resource::<OpenDocument>().scenario().settings();
            settings.yield_table = Some(table.into());
            timeline::perform(world, Plan::SetGrowth(settings))?;
        }
        Purpose::Prices => use_prices(&mut world.resource_mut::<OpenDocument>(), &path)?,
        Purpose::SavePrices => {
            let document = world.resource::<OpenDocument>();
            document
                .project()
                .market()
                .prices
                .write(&document.output(&path)?)?;
            dialogs::announce_written(world, &path, &[]);
        }
        Purpose::Locate => loading::locate(world, &path)?,
        Purpose::Slot => slots::apply(world, SlotEdit::Add(Box::new(slot_for(&store, &path))))?,
        Purpose::Save => saving::save_as(world, path, IfChanged::Refuse),
        Purpose::Answers => exercise::open_files(world, &[path])?,
        Purpose::SaveAnswer => exercise::save_answer(world, &path)?,
        Purpose::SaveExercise => exercise::save_draft(world, &path)?,
        Purpose::ClassTable => {
            if let Some(Stage::Class(class)) = world
                .get_resource::<Session>()
                .map(|session| &session.stage)
            {
                let _entered = world.resource::<Chosen<Locale>>().enter();
                class.write_table(&world.resource::<OpenDocument>().output(&path)?)?;
                dialogs::announce_written(world, &path, &[]);
            }
        }
        Purpose::Export => exporting::stand(world, path, false),
        Purpose::ExportWithGround => exporting::stand(world, path, true),
        Purpose::Report => exporting::report(world, path),
        Purpose::CruiseReport => overview::write(world, TableKind::default(), &path)?,
        Purpose::CruiseTable(kind) => overview::write(world, kind, &path)?,
        Purpose::Share => exporting::share(world, path)?,
        Purpose::LightMap => exporting::light_map(world, path)?,
        Purpose::Screenshot => {
            let file = world.resource::<OpenDocument>().output(&path)?;
            screenshot::request(world, file);
        }
        Purpose::Grammar(place) => exporting::grammar(world, place, &path)?,
        Purpose::Form(place) => exporting::form(world, place, &path)?,
        Purpose::Orchard(place) => {
            exporting::orchard(world, place, &path)?;
            saving::ask_to_open_planted(world, Request::survey(Source::of(path), &store));
        }
        Purpose::Video(motion) => exporting::video(world, motion, path),
        Purpose::SlotMesh(place) => exporting::slot_mesh(world, place, path)?,
    }
    Ok(())
}

/// The files that come with a survey or project are added to it.
fn open_all(world: &mut World, mut paths: Vec<PathBuf>) -> Result<()> {
    let store = world.resource::<OpenDocument>().store().clone();
    if paths.iter().any(|path| is_of_training(&store.file(path))) {
        return exercise::open_files(world, &paths);
    }
    if let Some(missing) = loading::missing_file(world)
        && let Some(found) = paths
            .iter()
            .find(|path| path.file_name() == missing.path().file_name())
    {
        return loading::locate(world, found);
    }
    let project = project_with_its_files(&store, &mut paths)?;
    let mode = **world.resource::<State<Mode>>();
    let (stands, others): (Vec<_>, Vec<_>) = Purpose::of_each(&store, &paths, mode)
        .into_iter()
        .partition(|(purpose, _)| *purpose == Purpose::Open);
    let (price_lists, others): (Vec<_>, Vec<_>) = others
        .into_iter()
        .partition(|(purpose, _)| *purpose == Purpose::Prices);
    let (slots, layers): (Vec<_>, Vec<_>) = others
        .into_iter()
        .partition(|(purpose, _)| *purpose == Purpose::Slot);

    let mut request = match &stands[..] {
        [] if world.contains_resource::<Session>() => bail!(AppMessage::NothingAddedToExercise),
        [] => {
            world.remove_resource::<TitlePage>();
            for (purpose, path) in slots.into_iter().chain(price_lists) {
                use_file(world, purpose, path)?;
            }
            if !layers.is_empty() {
                loading::change_source(world, |source| add_to(source, &layers))?;
            }
            return Ok(());
        }
        [(_, path)] => match project {
            Some(request) => request,
            None => Request {
                is_reviewed: true,
                ..Request::survey(Source::of(path), &store)
            },
        },
        _ => bail!(AppMessage::SeveralSurveysDropped {
            count: stands.len()
        }),
    };

    if let Some(document) = &mut request.document {
        document
            .slots_mut()
            .extend(slots.iter().map(|(_, path)| slot_for(&store, path)));
        for (_, path) in &price_lists {
            use_prices(document, path)?;
        }
    }
    match &mut request.source {
        Some(source) => add_to(source, &layers),
        None if layers.is_empty() => {}
        None => bail!(AppMessage::NoStandToAddTo),
    }
    saving::ask_to_open(world, request);
    Ok(())
}

/// The request for the project among the paths, if there is one. Its own files are taken out of the paths. Where one
/// of them is missing, a file of the same name that came with the project takes its place.
fn project_with_its_files(store: &Store, paths: &mut Vec<PathBuf>) -> Result<Option<Request>> {
    let Some(path) = paths.iter().find(|path| project::is_project(path)) else {
        return Ok(None);
    };
    let document = Document::load(store, path)?;
    let mut own = document.project().files(store);
    let mut request = Request::project(document);
    for file in own.iter_mut().filter(|file| !file.exists()) {
        let namesake = paths
            .iter()
            .find(|path| path.file_name() == file.path().file_name());
        if let (Some(namesake), Some(source)) = (namesake, &mut request.source) {
            source.relink(file, namesake);
            *file = store.file(namesake);
        }
    }
    paths.retain(|path| {
        own.iter()
            .all(|file| file.full_path() != store.file(path).full_path())
    });
    Ok(Some(request))
}

/// The project keeps a copy of the list, so its file is no input that must be protected.
fn use_prices(document: &mut Document, path: &Path) -> Result<()> {
    let mut market = Market::clone(document.project().market());
    market.prices = PriceList::read(&document.store().without_inputs().file(path))?;
    document.set_market(market)
}

fn slot_for(store: &Store, path: &Path) -> Slot {
    Slot::named(store, &path.to_string_lossy())
}

/// Files of one kind that come together are tiles, and take the place of those that the source had.
fn add_to(source: &mut Source, layers: &[(Purpose, PathBuf)]) {
    let files_for = |wanted: Purpose| {
        let own = layers.iter().filter(|(purpose, _)| *purpose == wanted);
        Some(Vec::from_iter(own.map(|(_, path)| path.clone()))).filter(|paths| !paths.is_empty())
    };

    if let Some(tiles) = files_for(Purpose::Terrain) {
        source.set_terrain(tiles);
    }
    if let Some(tiles) = files_for(Purpose::Cloud) {
        source.set_clouds(tiles);
    }
    if let Some(tiles) = files_for(Purpose::Photograph) {
        source.images = tiles;
    }
    if let Some(path) = files_for(Purpose::Outline).and_then(|mut paths| paths.pop()) {
        source.set_outline(path);
    }
    source
        .species_files
        .extend(files_for(Purpose::Species).into_iter().flatten());
}
