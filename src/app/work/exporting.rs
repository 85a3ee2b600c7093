//! Writing the stand, a slot's mesh or a grammar to a file of its own.

use super::{Dialog, Dialogs, OpenDocument, dialogs, saving};
use crate::{
    app::{
        background::{Background, Busy},
        light::{FloorLight, Lighting},
        providers::MeshProviders,
        settings::{Chosen, Style, Turntable},
        stand::MainView,
    },
    base::{
        Audience, Locale, Message, Result, bail, files,
        notes::{Note, Notes},
    },
    output::{self, Meshing, report},
    project::compare::Subject,
};
use bevy::prelude::*;
use std::path::{Path, PathBuf};

/// The files that are being written. Each has its own task, and each is reported.
#[derive(Resource, Default)]
pub struct Exports(Vec<Background<Result<(PathBuf, Vec<Note>)>>>);

impl Exports {
    pub fn are_running(&self) -> bool {
        !self.0.is_empty()
    }
}

fn start(
    world: &mut World,
    path: PathBuf,
    write: impl FnOnce(&Path) -> Result<Vec<Note>> + Send + 'static,
) {
    let task = Background::start(move || write(&path).map(|notes| (path, notes)));
    world.resource_mut::<Exports>().0.push(task);
}

pub fn stand(world: &mut World, path: PathBuf, has_ground: bool) -> Result<()> {
    let mut document = world.resource::<OpenDocument>().0.clone();
    if document.state().is_none() {
        bail!(Message::NothingToExport);
    }
    let providers = world.resource::<MeshProviders>().clone();
    let style = world.resource::<Chosen<Style>>().to_string();

    start(world, path, move |path| {
        let meshing = Meshing {
            providers: &providers,
            style: &style,
            detail: None,
            has_ground,
            progress: &|_| {},
        };
        document.grow_to(document.wanted_year())?;
        let state = document.state().expect("a stand is open");
        let mut notes = Notes::default();
        output::write_stand(state, path, &meshing, &mut notes)?;
        Ok(notes.all())
    });
    Ok(())
}

pub fn report(world: &mut World, path: PathBuf) {
    let document = saving::with_view(world);
    // Pictures are drawn by running this program again, which a program of tests is not.
    let request = report::Request {
        years: None,
        has_pictures: !cfg!(test),
        locale: **world.resource::<Chosen<Locale>>(),
        audience: Audience::Window,
    };
    start(world, path, move |path| {
        report::write(document, &request, path)
    });
}

/// As the main view shows it.
pub fn light_map(world: &mut World, path: PathBuf) -> Result<()> {
    let mut views = world.query_filtered::<(&FloorLight, &Lighting), With<MainView>>();
    let finished = views
        .single(world)
        .ok()
        .filter(|(_, lighting)| lighting.progress().is_none());
    let Some(shown) = finished.and_then(|(light, _)| (**light).clone()) else {
        bail!(Message::NoLightMap);
    };

    start(world, path, move |path| {
        let mut notes = Notes::default();
        output::light_map::write(path, &shown.layer, &shown.floor.state, &mut notes)?;
        Ok(notes.all())
    });
    Ok(())
}

pub fn slot_mesh(world: &mut World, place: usize, path: PathBuf) {
    let document = world.resource::<OpenDocument>();
    let Some(slot) = document.project().slots.get(place).cloned() else {
        return;
    };
    let state = document.state().cloned();
    let providers = world.resource::<MeshProviders>().clone();
    let age = world.resource::<Chosen<Turntable>>().age;

    start(world, path, move |path| {
        let exhibit = providers.exhibit(&slot, age.into(), state.as_ref())?;
        output::write_plant(
            path,
            &slot.title(),
            &exhibit.mesh,
            &exhibit.species,
            glam::DVec3::ZERO,
        )?;
        Ok(Vec::new())
    });
}

/// From then on the slot shows that file.
pub fn grammar(world: &mut World, place: usize, path: &Path) -> Result<()> {
    let mut document = world.resource_mut::<OpenDocument>();
    let Some(slot) = document.slots_mut().get_mut(place) else {
        return Ok(());
    };
    let Some(form) = slot.form().transpose()? else {
        return Ok(());
    };
    files::write_atomically(path, |out| out.write_all(form.text.as_bytes()))?;

    slot.subject = Subject::File(path.into());
    slot.text = None;
    slot.label = None;
    dialogs::announce_saved(world, path);
    Ok(())
}

fn announce(world: &mut World, written: Result<(PathBuf, Vec<Note>)>) {
    if let Ok((_, notes)) = &written
        && notes.iter().any(|note| note.is_warning)
    {
        world
            .resource_mut::<Dialogs>()
            .show(Dialog::Written(notes.clone()));
    }
    dialogs::report_written(world, written.map(|(path, _)| path));
}

pub fn report_finished(world: &mut World) {
    let mut exports = world.resource_mut::<Exports>();
    let finished: Vec<_> = exports.0.iter_mut().filter_map(Background::take).collect();
    exports.0.retain(Background::is_running);

    let are_running = exports.are_running();
    world.resource_mut::<Busy>().0 |= are_running;
    for written in finished {
        announce(world, written);
    }
}

/// Waits for every file, and returns whether all were written.
pub fn finish_all(world: &mut World) -> bool {
    let tasks = std::mem::take(&mut world.resource_mut::<Exports>().0);

    let mut all_written = true;
    for written in tasks.into_iter().filter_map(|mut task| task.wait()) {
        all_written &= written.is_ok();
        announce(world, written);
    }
    all_written
}
