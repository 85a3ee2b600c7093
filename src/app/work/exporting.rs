//! Writing the stand, its report, a slot's mesh or a grammar to a file of its own.

use super::{OpenDocument, dialogs, saving};
use crate::{
    app::{
        AppMessage,
        background::{Busy, RunningJob},
        light::{FloorLight, Lighting},
        providers::MeshProviders,
        settings::{Chosen, Turntable},
        stand::MainView,
    },
    base::{
        Locale, Phrase, Result, bail,
        notes::{Note, Notes},
        progress::{Progress, Stage},
    },
    facade::{Export, Job, WriteReport, launch::DrawPicture},
    output::{self, report},
    project::{compare::Subject, providers::Providers},
};
use bevy::prelude::*;
use std::path::{Path, PathBuf};

/// The files that are being written. Each has its own job, and each is reported.
#[derive(Resource, Default)]
pub struct Exports(Vec<Writing>);

struct Writing {
    path: PathBuf,
    job: RunningJob<Result<Vec<Note>>>,
    is_cancelled: bool,
}

/// It is there if the app has a graphics device, and so can draw a report's pictures.
#[derive(Resource)]
pub struct Renderer(pub DrawPicture);

impl Exports {
    /// How far the earliest of them has got.
    pub fn stage(&self) -> Option<Stage> {
        let first = self.0.first()?;
        Some(match first.job.stage() {
            _ if first.is_cancelled => Stage::new(Phrase("progress-cancelling"), 0.0),
            Some(stage) => stage,
            None => Stage::new(Phrase("progress-writing"), 0.0),
        })
    }

    pub fn cancel(&mut self) {
        for writing in &mut self.0 {
            writing.job.cancel();
            writing.is_cancelled = true;
        }
    }
}

/// Each has threads of its own. A report draws with Bevy's task pools, and must not wait in them for itself.
fn start(
    world: &mut World,
    path: PathBuf,
    write: impl FnOnce(Progress) -> Result<Vec<Note>> + Send + 'static,
) {
    let job = RunningJob::start_apart(write);
    world.resource_mut::<Exports>().0.push(Writing {
        path,
        job,
        is_cancelled: false,
    });
}

pub fn stand(world: &mut World, path: PathBuf, has_ground: bool) {
    let providers = Providers::clone(world.resource::<MeshProviders>());
    let job = Export {
        has_ground,
        has_figures: true,
        ..Export::new(saving::with_view(world), &path, providers)
    };
    start(world, path, |progress| job.run(progress));
}

pub fn report(world: &mut World, path: PathBuf) {
    let job = WriteReport {
        document: saving::with_view(world),
        path: path.clone(),
        request: report::Request {
            years: None,
            locale: **world.resource::<Chosen<Locale>>(),
        },
        providers: Providers::clone(world.resource::<MeshProviders>()),
        draw: world.get_resource::<Renderer>().map(|renderer| renderer.0),
    };
    start(world, path, |progress| job.run(progress));
}

/// Writes the map that the main view shows.
pub fn light_map(world: &mut World, path: PathBuf) -> Result<()> {
    let mut views = world.query_filtered::<(&FloorLight, &Lighting), With<MainView>>();
    let finished = views
        .single(world)
        .ok()
        .filter(|(_, lighting)| lighting.progress().is_none());
    let Some(shown) = finished.and_then(|(light, _)| (**light).clone()) else {
        bail!(AppMessage::NoLightMap);
    };

    let file = world.resource::<OpenDocument>().output(&path)?;
    start(world, path, move |progress| {
        progress(Stage::new(Phrase("progress-writing"), 0.0))?;
        let mut notes = Notes::default();
        output::light_map::write(&file, &shown.layer, &shown.floor.state, &mut notes)?;
        Ok(notes.all())
    });
    Ok(())
}

pub fn slot_mesh(world: &mut World, place: usize, path: PathBuf) -> Result<()> {
    let document = world.resource::<OpenDocument>();
    let Some(slot) = document.project().slots.get(place).cloned() else {
        return Ok(());
    };
    let file = document.output(&path)?;
    let state = document.state().cloned();
    let providers = world.resource::<MeshProviders>().clone();
    let age = world.resource::<Chosen<Turntable>>().age;

    start(world, path, move |progress| {
        let exhibit = providers.exhibit(&slot, age.into(), state.as_ref())?;
        progress(Stage::new(Phrase("progress-writing"), 0.5))?;
        output::write_plant(
            &file,
            &slot.title(),
            &exhibit.mesh,
            &exhibit.species,
            glam::DVec3::ZERO,
        )?;
        Ok(Vec::new())
    });
    Ok(())
}

/// From then on the slot shows that file. It may be the very file that the grammar was read from.
pub fn grammar(world: &mut World, place: usize, path: &Path) -> Result<()> {
    let mut document = world.resource_mut::<OpenDocument>();
    let file = document.store().file(path).unprotected();
    let Some(slot) = document.slots_mut().get_mut(place) else {
        return Ok(());
    };
    let Some(form) = slot.form(&file.store().without_inputs()).transpose()? else {
        return Ok(());
    };
    file.write_bytes(form.text.as_bytes())?;

    slot.subject = Subject::File(path.into());
    slot.text = None;
    slot.label = None;
    dialogs::announce_written(world, path, &[]);
    Ok(())
}

pub fn report_finished(world: &mut World) {
    let mut exports = world.resource_mut::<Exports>();
    let ended = |writing: &mut Writing| {
        let outcome = writing.job.take();
        (!writing.job.is_running()).then(|| (or_crashed(outcome), writing.path.clone()))
    };
    let finished: Vec<_> = exports.0.iter_mut().filter_map(ended).collect();
    exports.0.retain(|writing| writing.job.is_running());

    let are_running = !exports.0.is_empty();
    world.resource_mut::<Busy>().0 |= are_running;
    for (written, path) in finished {
        dialogs::report_written(world, &path, written);
    }
}

/// A job has no outcome after a panic.
fn or_crashed(outcome: Option<Result<Vec<Note>>>) -> Result<Vec<Note>> {
    outcome.unwrap_or_else(|| Err(dialogs::crashed()))
}

/// Waits for every file, and returns whether none has failed.
pub fn finish_all(world: &mut World) -> bool {
    let mut has_failed = false;
    for Writing { path, mut job, .. } in std::mem::take(&mut world.resource_mut::<Exports>().0) {
        has_failed |= dialogs::report_written(world, &path, or_crashed(job.wait()));
    }
    !has_failed
}
