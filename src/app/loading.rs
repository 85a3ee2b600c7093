//! Opens stands off the main thread. The open stand is replaced only by one that opened whole.

use super::{
    Step,
    compare::{Booth, Stage},
    job::Job,
    rig::Rig,
    saving::Work,
    settings::Settings,
    stand::Open,
    styles::Providers,
};
use crate::{
    base::{Result, memory, notes::Notes},
    scene::{self, Source, filter::Filter, launch::Viewpoint, palette::ColourBy, project::Project},
    survey::Preview,
};
use bevy::prelude::*;
use std::{
    path::PathBuf,
    sync::{Arc, Mutex},
};

pub fn plugin(app: &mut App) {
    app.init_resource::<Loader>()
        .add_systems(Update, advance.in_set(Step::Act));
}

#[derive(Debug, Clone, Default)]
pub struct Request {
    pub project: Project,
    /// The project's file, if it has one.
    pub path: Option<PathBuf>,
    pub viewpoint: Viewpoint,
    /// Shows how the file was read before opening it.
    pub is_reviewed: bool,
    /// The project holds work that is in no file.
    pub is_unsaved: bool,
    /// It comes from the command line, whose settings stand.
    pub is_first: bool,
    /// A recovery copy to remove once its work is safe again.
    pub recovers: Option<PathBuf>,
}

/// How far an attempt got.
pub struct Attempt {
    pub preview: Preview,
    pub notes: Notes,
    pub opened: Result<Open>,
}

#[derive(Resource, Default)]
pub struct Loader {
    /// What is being opened or reviewed. The import dialog edits it.
    pub request: Option<Request>,
    /// The latest attempt at it.
    pub attempt: Option<Attempt>,
    /// What the running or latest attempt read.
    tried: Option<Source>,
    job: Job<Attempt>,
    progress: Arc<Mutex<(&'static str, f32)>>,
}

impl Loader {
    pub fn start(&mut self, request: Request) {
        *self = Self {
            request: Some(request),
            ..default()
        };
    }

    pub fn cancel(&mut self) {
        *self = default();
    }

    pub fn progress(&self) -> Option<(&'static str, f32)> {
        self.job.is_running().then(|| {
            *self
                .progress
                .lock()
                .expect("nothing panics while holding it")
        })
    }

    /// Whether the latest attempt succeeded and is of the request as it now stands.
    pub fn is_ready(&self) -> bool {
        let is_current = !self.job.is_running()
            && self.tried.as_ref() == self.request.as_ref().map(|request| &request.project.source);
        is_current
            && self
                .attempt
                .as_ref()
                .is_some_and(|attempt| attempt.opened.is_ok())
    }
}

fn advance(mut commands: Commands, mut loader: ResMut<Loader>, settings: Res<Settings>) {
    let loader = &mut *loader;
    let Some(request) = &mut loader.request else {
        return;
    };
    if let Some(attempt) = loader.job.take() {
        request.is_reviewed |= attempt.opened.is_err();
        loader.attempt = Some(attempt);
    }
    if !loader.job.is_running() && loader.tried.as_ref() != Some(&request.project.source) {
        loader.tried = Some(request.project.source.clone());
        let (project, progress, has_surround) = (
            request.project.clone(),
            loader.progress.clone(),
            settings.surround,
        );
        loader.job.start(move || {
            let (mut preview, mut notes) = default();
            let report = |step, share| {
                *progress.lock().expect("nothing panics while holding it") = (step, share)
            };
            let opened = scene::open(&project.source, &mut preview, &mut notes, &report).and_then(
                |mut scene| {
                    project.restore(&mut scene);
                    notes = scene.notes.clone();
                    report("Laying out the stand", 0.9);
                    Open::new(scene, has_surround)
                },
            );
            Attempt {
                preview,
                notes,
                opened,
            }
        });
    }
    if !request.is_reviewed && loader.is_ready() {
        let Loader {
            request, attempt, ..
        } = std::mem::take(loader);
        if let (
            Some(request),
            Some(Attempt {
                opened: Ok(open), ..
            }),
        ) = (request, attempt)
        {
            commands.queue(move |world: &mut World| install(world, open, request));
        }
    }
}

fn install(world: &mut World, open: Open, request: Request) {
    let (project, is_first) = (request.project, request.is_first);
    if is_first {
        crate::base::notes::print(&open.scene.notes.all());
    }
    // Reading the same stand again keeps the view, unless its trees have moved.
    let same_stand = world
        .get_resource::<Open>()
        .filter(|old| old.scene.source.stand == project.source.stand && request.recovers.is_none());
    let camera = project
        .camera
        .filter(|_| same_stand.is_none_or(|old| old.scene.origin == open.scene.origin));
    world
        .resource_mut::<Rig>()
        .arrive(&open, camera, request.viewpoint);
    let style = project
        .style
        .filter(|name| world.resource::<Providers>().find(name).is_ok());
    let mut settings = world.resource_mut::<Settings>();
    settings.style = style.unwrap_or(open.scene.workshop.usual_style().into());
    if !is_first {
        (settings.filter, settings.shows_before, settings.mode) =
            (Filter::default(), false, super::settings::Mode::Stand);
        if !ColourBy::all(&open.scene.stand).contains(&settings.colour_by) {
            settings.colour_by = ColourBy::Nature;
        }
    }
    if !project.slots.is_empty() {
        world.resource_mut::<Stage>().booths = project
            .slots
            .into_iter()
            .take(scene::compare::MAX_SLOTS)
            .map(Booth::new)
            .collect();
    }
    let grammars = Work::grammars(world.resource::<Stage>());
    world.resource_mut::<Work>().begin(
        request.path,
        (!request.is_unsaved).then_some((open.scene.history.revision, grammars)),
        request.recovers,
    );
    open.install(world);
    memory::return_freed();
}
