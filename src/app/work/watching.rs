//! Notices that another program has saved the open survey, and offers to read it again.

use super::{Dialog, Dialogs, OpenDocument};
use crate::{base::StoredFile, project::Document, stand::scene::Source};
use bevy::{platform::time::Instant, prelude::*};
use std::time::{Duration, SystemTime};

/// The disk is asked no more often than this.
const INTERVAL: Duration = Duration::from_millis(500);

/// A survey's file as it was when its reading began.
#[derive(Resource, Clone)]
pub struct WatchedSurvey {
    file: StoredFile,
    modified: SystemTime,
}

impl WatchedSurvey {
    /// Gives `None` for a stand that has no file on a disk.
    pub fn of(document: &Document, source: &Source) -> Option<Self> {
        let file = document.store().file(&source.stand);
        let is_on_disk = source.has_stand_file(document.store()) && file.is_file();
        let modified = file.modified().filter(|_| is_on_disk)?;
        Some(Self { file, modified })
    }
}

/// Each change is offered once. A file that is missing for a moment, as while it is saved, is no change yet.
pub fn offer_to_reload(
    mut watched: ResMut<WatchedSurvey>,
    document: Res<OpenDocument>,
    mut dialogs: ResMut<Dialogs>,
    mut last_look: Local<Option<Instant>>,
) {
    let is_too_soon = last_look.is_some_and(|last| last.elapsed() < INTERVAL);
    if is_too_soon || dialogs.count() > 0 || document.scene().is_none() {
        return;
    }
    *last_look = Some(Instant::now());

    if let Some(modified) = watched
        .file
        .modified()
        .filter(|now| *now != watched.modified)
    {
        watched.modified = modified;
        dialogs.show(Dialog::SurveyChanged(watched.file.path().into()));
    }
}
