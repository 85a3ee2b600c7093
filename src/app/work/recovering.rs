//! Keeps a copy of unsaved work against a crash, and offers the copy that a crash has left.

use super::{Dialog, Dialogs, OpenDocument, Request, saving};
use crate::{
    app::{
        background::{Background, Busy},
        exercise::Session,
    },
    base::{Result, Store, notes::say},
    project::{
        Document, Project,
        recovery::{self, Recovery},
    },
};
use bevy::prelude::*;
use std::{path::PathBuf, sync::Arc};

#[derive(Resource, Default)]
pub struct RecoveryCopy {
    folder: PathBuf,
    /// This window's own copy, from the first unsaved edit on.
    own: Option<Arc<Recovery>>,
    writing: Background<Result<()>>,
    /// The copy that the open work came from. It goes once that work is safe again.
    inherited: Option<PathBuf>,
    /// The newest copy left by a window that did not close properly, until it has been offered.
    abandoned: Option<PathBuf>,
}

impl RecoveryCopy {
    pub fn new(folder: PathBuf) -> Self {
        Self {
            abandoned: recovery::abandoned(&folder).into_iter().next(),
            folder,
            ..default()
        }
    }

    fn own(&mut self) -> Result<Arc<Recovery>> {
        let own = match self.own.take() {
            Some(own) => own,
            None => Arc::new(Recovery::start(&self.folder)?),
        };
        Ok(self.own.insert(own).clone())
    }

    fn discard_inherited(&mut self) {
        if let Some(copy) = self.inherited.take() {
            recovery::discard(&copy);
        }
    }

    fn discard(&mut self) {
        std::mem::take(&mut self.writing).wait();
        if let Some(own) = self.own.take() {
            own.finish();
        }
        self.discard_inherited();
    }
}

pub fn offer(mut copy: If<ResMut<RecoveryCopy>>, mut dialogs: ResMut<Dialogs>) {
    if let Some(copy) = copy.abandoned.take() {
        dialogs.show(Dialog::Recover {
            project: Project::load(&Store::disk().file(&copy)).map(Box::new),
            copy,
        });
    }
}

pub fn open(world: &mut World, copy: PathBuf, project: Project) {
    let request = Request {
        recovers: Some(copy),
        ..Request::project(Document::recovered(project, &Store::disk()))
    };
    saving::ask_to_open(world, request);
}

/// Another project has been opened, perhaps from the copy that is `inherited`.
pub fn start_afresh(world: &mut World, inherited: Option<PathBuf>) {
    if let Some(mut copy) = world.get_resource_mut::<RecoveryCopy>() {
        copy.discard();
        copy.inherited = inherited;
    }
}

/// The work has been saved or given up.
pub fn discard_copy(world: &mut World) {
    start_afresh(world, None);
}

pub fn keep_copy(world: &mut World) {
    let document = world.resource_ref::<OpenDocument>();
    let has_changed = document.is_changed();
    // An exercise is no project, and would come back without its brief.
    if has_changed && (!document.is_unsaved() || world.contains_resource::<Session>()) {
        return discard_copy(world);
    }

    let Some(mut copy) = world
        .get_resource_mut::<RecoveryCopy>()
        .filter(|copy| has_changed || copy.writing.is_running())
    else {
        return;
    };
    let own = copy.own();
    let mut writing = std::mem::take(&mut copy.writing);

    let written = writing.refresh(has_changed, || {
        let document = saving::with_view(world);
        move || own?.keep(&document.as_saved())
    });
    world.resource_mut::<Busy>().0 |= writing.is_running();

    let mut copy = world.resource_mut::<RecoveryCopy>();
    copy.writing = writing;
    match written {
        Some(Ok(())) => copy.discard_inherited(),
        Some(Err(error)) => say("warning", &error),
        None => {}
    }
}
