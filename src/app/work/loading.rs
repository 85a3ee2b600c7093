//! Reads stands off the main thread. The open stand is replaced only by one that opened whole.

use super::{
    Dialog, Dialogs, OpenDocument, Overview, TitlePage, recovering, saving, watching::WatchedSurvey,
};
use crate::{
    app::{
        AppMessage,
        actions::run,
        background::{Background, Busy},
        camera::{self, Look, Rig},
        exercise::{self, Lesson, Session},
        host, preferences,
        providers::MeshProviders,
        settings::{self, Against, Chosen, Felling, LightView, Mode, Scenery, Style},
        stand::{self, OpenStand, Selection},
        timeline::{Forecast, Timeline},
        tools::Kit,
    },
    base::{
        Result, Store, StoredFile, bail, memory,
        notes::{self, Note},
        progress::Stage,
    },
    facade::{self, Open, Opened},
    forest::sample::Sample,
    project::{Document, Project},
    stand::{
        scene::{LastScan, Source},
        view::{Viewpoint, filter::Filter, palette::ColourBy},
    },
    survey::Preview,
};
use bevy::prelude::*;
use std::path::{Path, PathBuf};

#[derive(Clone, Default)]
pub struct Request {
    /// `None` for a project that has no stand.
    pub source: Option<Source>,
    /// The project that is to replace the open one. With none, the open one gets the stand.
    pub document: Option<Document>,
    pub viewpoint: Viewpoint,
    /// Shows how the file was read before opening it.
    pub is_reviewed: bool,
    /// It only follows corrections to trees, so the user goes on typing while it is read.
    pub is_quiet: bool,
    /// It comes from the command line, which also hears the notes.
    pub is_first: bool,
    /// The recovery copy that the project comes from.
    pub recovers: Option<StoredFile>,
    pub lesson: Option<Lesson>,
}

impl Request {
    pub fn project(document: Document) -> Self {
        Self {
            source: document.project().source.clone(),
            document: Some(document),
            ..default()
        }
    }

    /// Whatever is then added to `source` or corrected in it is unsaved work.
    pub fn survey(source: Source, store: &Store) -> Self {
        Self::project(Document::new(Project::new(source), store))
    }

    pub fn reread(source: Source) -> Self {
        Self {
            source: Some(source),
            ..default()
        }
    }
}

/// How far one reading got.
pub struct Attempt {
    pub preview: Preview,
    pub notes: Vec<Note>,
    pub opened: Result<OpenStand>,
    watched: Option<WatchedSurvey>,
}

/// It is there from the opening of a new plot until the panels have made ready for its first tree.
#[derive(Resource)]
pub struct ReadyToType;

#[derive(Resource, Default)]
pub struct OpenScan(LastScan);

/// It is there while a stand is being read or reviewed.
#[derive(Resource)]
pub struct Loading {
    pub request: Request,
    /// The latest attempt that has ended.
    pub attempt: Option<Attempt>,
    /// Nothing has been started on the request's source as it now is.
    needs_reading: bool,
    task: Background<Attempt>,
}

impl Loading {
    pub fn new(request: Request) -> Self {
        Self {
            request,
            attempt: None,
            needs_reading: true,
            task: default(),
        }
    }

    pub fn progress(&self) -> Option<Stage> {
        self.task.stage()
    }

    /// The document that the stand is being read for.
    pub fn document<'a>(&'a self, open: &'a Document) -> &'a Document {
        self.request.document.as_ref().unwrap_or(open)
    }

    /// Whether the latest attempt succeeded and is of the request as it now stands.
    pub fn is_ready(&self) -> bool {
        let is_current = !self.needs_reading && !self.task.is_running();
        is_current
            && self
                .attempt
                .as_ref()
                .is_some_and(|attempt| attempt.opened.is_ok())
    }
}

/// Changes what is being read, or else reads the open project's stand again.
pub fn change_request(world: &mut World, change: impl FnOnce(&mut Request)) -> Result<()> {
    if !world.contains_resource::<Loading>() {
        let Some(source) = world.resource::<OpenDocument>().source_for_rereading() else {
            bail!(AppMessage::NoStandToAddTo)
        };
        world.insert_resource(Loading::new(Request::reread(source)));
    }
    let request = &mut world.resource_mut::<Loading>().into_inner().request;
    request.is_quiet = false;
    change(request);
    Ok(())
}

pub fn change_source(world: &mut World, change: impl FnOnce(&mut Source)) -> Result<()> {
    change_request(world, |request| {
        if let Some(source) = &mut request.source {
            change(source);
        }
    })?;
    world.resource_mut::<Loading>().needs_reading = true;
    Ok(())
}

pub fn cancel(world: &mut World) {
    world.remove_resource::<Loading>();
    let mut document = world.resource_mut::<OpenDocument>();
    document.forget_unread_source();
    document.forget_unread_corrections();
}

/// A correction, or its undoing, shows once the stand has been made again.
pub fn follow_corrections(mut commands: Commands, document: Res<OpenDocument>) {
    if document.has_unread_corrections()
        && let Some(source) = document.project().source.clone()
    {
        let is_quiet = document.scene().is_some_and(|scene| scene.seen.is_none());
        commands.insert_resource(Loading::new(Request {
            is_quiet,
            ..Request::reread(source)
        }));
    }
}

pub fn advance(world: &mut World) {
    let mut loading = world
        .remove_resource::<Loading>()
        .expect("it runs only while loading");
    let Some(source) = &loading.request.source else {
        return install(world, loading.request, None);
    };

    let finished = loading
        .task
        .refresh_by(std::mem::take(&mut loading.needs_reading), || {
            let document = loading
                .request
                .document
                .as_ref()
                .unwrap_or(world.resource::<OpenDocument>())
                .clone();
            let surround = world.resource::<Chosen<Scenery>>().surround;
            let watched = WatchedSurvey::of(&document, source);
            let job = Open {
                last_scan: Some(world.resource::<OpenScan>().0.clone()),
                max_trees: host::MAX_TREES,
                ..Open::new(document, source.clone())
            };
            Background::of_job_then(job, move |opened| attempt_of(opened, surround, watched))
        });
    if let Some(attempt) = finished {
        loading.request.is_reviewed |= attempt.opened.is_err();
        loading.request.is_quiet &= attempt.opened.is_ok();
        // A survey of many plots opens on their overview.
        if loading.attempt.is_none() && attempt.preview.awaits_plot() {
            world.insert_resource(Overview::default());
        }
        loading.attempt = Some(attempt);
    }

    if loading.is_ready() && !loading.request.is_reviewed {
        let attempt = loading.attempt.expect("it is ready");
        world.remove_resource::<WatchedSurvey>();
        if let Some(watched) = attempt.watched {
            world.insert_resource(watched);
        }
        install(world, loading.request, attempt.opened.ok());
    } else {
        world.resource_mut::<Busy>().0 |= loading.task.is_running();
        world.insert_resource(loading);
    }
}

/// The project is tried on the stand too, so that the import dialog can warn of trees that it would not find.
fn attempt_of(opened: Opened, surround: Option<bool>, watched: Option<WatchedSurvey>) -> Attempt {
    let mut notes = opened.notes.all();
    let stand = opened.document.and_then(|document| {
        let scene = &facade::state_of(&document).scene;
        scene.register().prepare_references();
        notes = facade::survey_notes(&document);

        // The dialog is where the plot's size can be given.
        let sample = Sample::of(&scene.stand);
        notes.extend(
            sample
                .source
                .caution(sample.live().len())
                .map(Note::warning),
        );
        OpenStand::new(scene.clone(), surround)
    });
    Attempt {
        preview: opened.preview,
        notes,
        opened: stand,
        watched,
    }
}

/// The file that the project which is being opened lacks.
pub fn missing_file(world: &World) -> Option<StoredFile> {
    let loading = world.get_resource::<Loading>()?;
    let document = loading.document(world.resource::<OpenDocument>());
    facade::first_missing_file(document, loading.request.source.as_ref()?)
}

/// Reads the stand again, with `path` in place of the file that is missing.
pub fn locate(world: &mut World, path: &Path) -> Result<()> {
    match missing_file(world) {
        Some(missing) => change_source(world, |source| source.relink(&missing, path)),
        None => Ok(()),
    }
}

fn install(world: &mut World, request: Request, stand: Option<OpenStand>) {
    // A save that is still under way belongs to the document as it is now.
    saving::finish(world);
    let is_new = request.is_first || request.document.is_some();
    if let Some(document) = request.document {
        replace_document(world, document);
        recovering::start_afresh(world, request.recovers);
        world.remove_resource::<TitlePage>();
        world.remove_resource::<Overview>();
    }
    if is_new {
        add_to_recent(world);
    }
    let Some(stand) = stand else {
        return settings::switch_to(world, Mode::Compare);
    };

    let mut document = world.resource_mut::<OpenDocument>();
    let known_doubts = doubts_of(&document);
    document.set_reread_scene(stand.scene.clone());
    let doubts = doubts_of(&document);
    if request.is_first {
        notes::print(&stand.scene.notes.all());
        notes::print(document.notes());
    }
    if !doubts.is_empty() && (is_new || doubts != known_doubts) {
        world.resource_mut::<Dialogs>().show(Dialog::Doubts(doubts));
    }

    if is_new && stand.scene.source.is_typed_in() {
        world.insert_resource(ReadyToType);
    }
    show_stand(world, stand, request.viewpoint);
    if let Some(lesson) = request.lesson {
        exercise::begin(world, lesson);
    }
    memory::return_freed();
}

/// What the user must hear of at once: work that has not found its tree for certain.
fn doubts_of(document: &Document) -> Vec<Note> {
    let lost = document.scene().and_then(|scene| scene.lost_corrections());
    document.notes().iter().cloned().chain(lost).collect()
}

fn add_to_recent(world: &mut World) {
    let document = world.resource::<OpenDocument>();
    let source = document.project().source.as_ref();
    let survey = source
        .filter(|source| source.has_stand_file(document.store()))
        .map(|source| source.stand.clone());
    if let Some(path) = document.path().map(PathBuf::from).or(survey) {
        let file = document.store().file(path);
        preferences::change(world, |preferences| preferences.add_recent(&file));
    }
}

/// Forms and scans stay in the compare view, unless the new project has its own. The old stand's trees go with it.
fn replace_document(world: &mut World, mut document: Document) {
    let mut slots = world.resource::<OpenDocument>().project().slots.clone();
    slots.retain(|slot| !slot.is_stand_tree());
    document.offer_slots(slots);
    document.return_to_what_was_shown();
    settings::choose(world, document.project().light.clone());
    world.resource_mut::<OpenDocument>().0 = document;

    stand::close(world);
    world.remove_resource::<Session>();
    world.insert_resource(Kit::default());
    exercise::forget_draft(world);
    world.insert_resource(Selection::default());
    world.insert_resource(Timeline::default());
    world.insert_resource(Forecast::default());
    settings::choose(world, Filter::default());
    settings::choose(world, Felling::After);
    world.resource_mut::<Chosen<LightView>>().0.against = Against::Nothing;
    settings::switch_to(world, Mode::Stand);
}

/// Puts the open project's stand on screen. A stand that is only read again keeps its style, and its camera too
/// unless its trees have moved.
pub fn show_stand(world: &mut World, stand: OpenStand, viewpoint: Viewpoint) {
    let project = world.resource::<OpenDocument>().project();
    let camera = match world.get_resource::<OpenStand>() {
        Some(old) => {
            // A plot that is typed in is framed anew as it grows.
            let [before, now] = [&old.scene.source, &stand.scene.source];
            let is_corrected = before.corrections != now.corrections && !now.is_typed_in();
            (old.scene.origin == stand.scene.origin || is_corrected)
                .then(|| world.resource::<Rig>().saved(old))
        }
        None => project.camera,
    };

    if !world.contains_resource::<OpenStand>() {
        let providers = world.resource::<MeshProviders>();
        let style = project
            .style
            .as_deref()
            .filter(|name| providers.check_style(name).is_ok());
        settings::choose(
            world,
            Style(style.unwrap_or(stand.scene.usual_style()).into()),
        );
    }
    if !ColourBy::all(&stand.scene.stand).contains(world.resource::<Chosen<ColourBy>>()) {
        settings::choose(world, ColourBy::Nature);
    }

    stand::open(world, stand);
    run(world, camera::look, Look::Arrive(camera, viewpoint));
}
