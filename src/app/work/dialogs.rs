//! What the user is told or asked, and what each answer does.

use super::{
    Purpose, SlotEdit, files, loading, recovering,
    saving::{self, Leaving},
    slots,
};
use crate::{
    app::{
        AppMessage,
        exercise::{self, Play},
    },
    base::{
        BaseMessage, Error, Message, Result, StoredFile, crash, files::state_folder, notes::Note,
    },
    project::{IfChanged, Project},
};
use bevy::{platform::time::Instant, prelude::*};
use std::{
    collections::VecDeque,
    path::{Path, PathBuf},
};

pub enum Dialog {
    Error(Error),
    /// Something in the project's file was not understood, or some of its trees were not found surely.
    Doubts(Vec<Note>),
    /// What is to be known about a file that was just written.
    Written(Vec<Note>),
    /// Yes saves the work first, and No gives it up.
    SaveFirst(Leaving),
    /// Yes gives up the marking in an exercise.
    LeaveExercise(Leaving),
    /// Yes gives up the exercise that a teacher was making.
    DropDraft(Leaving),
    /// Yes fells the marked trees, and grows the stand to the exercise's next round.
    EndVisit,
    /// The name that was typed, once it has its extension, is an existing file's. No asks for another.
    Replace(Purpose, PathBuf),
    /// The project's file has been changed by something else. Yes replaces it, and No asks for another name.
    ChangedOutside(PathBuf),
    /// The survey has been saved by another program. Yes reads it again.
    SurveyChanged(PathBuf),
    /// The edit would lose a grammar that has been typed in.
    DropCuts {
        edit: SlotEdit,
        title: String,
    },
    DropGrammar {
        edit: SlotEdit,
        title: String,
    },
    /// It says what a shared page will hold. Yes goes on to ask for its name.
    Share(Message),
    /// Yes opens the copy, No deletes it, and Cancel leaves it for the next start.
    Recover {
        copy: StoredFile,
        project: Result<Box<Project>>,
    },
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Answer {
    Yes,
    No,
    Cancel,
}

/// They wait their turn, so that none hides another.
#[derive(Resource, Default)]
pub struct Dialogs(VecDeque<Dialog>);

impl Dialogs {
    pub fn current(&self) -> Option<&Dialog> {
        self.0.front()
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn report(&mut self, error: Error) {
        self.show(Dialog::Error(error));
    }

    pub fn show(&mut self, dialog: Dialog) {
        // Whoever asks twice to leave is asked once, about the later wish.
        let is_to_leave = |own: &Dialog| {
            matches!(
                own,
                Dialog::SaveFirst(_) | Dialog::LeaveExercise(_) | Dialog::DropDraft(_)
            )
        };
        if is_to_leave(&dialog) {
            self.0.retain(|other| !is_to_leave(other));
        }
        self.0.push_back(dialog);
    }
}

/// The file that was last written, which is shown for a while and needs no answer.
#[derive(Resource)]
pub struct News {
    pub saved: PathBuf,
    pub at: Instant,
}

/// Tells the user that a file is written, with a dialog if there is a warning among its `notes`.
pub fn announce_written(world: &mut World, path: &Path, notes: &[Note]) {
    if notes.iter().any(|note| note.is_warning) {
        world
            .resource_mut::<Dialogs>()
            .show(Dialog::Written(notes.into()));
    }
    world.insert_resource(News {
        saved: path.into(),
        at: Instant::now(),
    });
}

/// The error of a job that has panicked.
pub fn crashed() -> Error {
    Error::input(AppMessage::WritingCrashed {
        log: crash::log_path().unwrap_or_else(state_folder),
    })
}

/// Tells the user how the writing of a file went, and returns whether it failed. To be cancelled is no failure.
pub fn report_written(world: &mut World, path: &Path, written: Result<Vec<Note>>) -> bool {
    match written {
        Ok(notes) => announce_written(world, path, &notes),
        Err(error) if error.message() == BaseMessage::Cancelled => {}
        Err(error) => {
            world.resource_mut::<Dialogs>().report(error);
            return true;
        }
    }
    false
}

pub fn answer(world: &mut World, answer: Answer) -> Result<()> {
    let Some(dialog) = world.resource_mut::<Dialogs>().0.pop_front() else {
        return Ok(());
    };

    match (dialog, answer) {
        (Dialog::SaveFirst(leaving), Answer::Yes) => saving::save_then_leave(world, leaving),
        (Dialog::SaveFirst(leaving), Answer::No)
        | (Dialog::LeaveExercise(leaving), Answer::Yes) => saving::leave(world, leaving),
        (Dialog::DropDraft(leaving), Answer::Yes) => {
            exercise::forget_draft(world);
            saving::ask_to_leave(world, leaving);
        }
        (Dialog::SurveyChanged(_), Answer::Yes) => loading::change_source(world, |_| {})?,
        (Dialog::Share(_), Answer::Yes) => files::choose(world, Purpose::Share)?,
        (Dialog::EndVisit, Answer::Yes) => exercise::perform(world, Play::HandIn)?,
        (Dialog::Replace(purpose, path), Answer::Yes) => files::use_file(world, purpose, path)?,
        (Dialog::Replace(purpose, _), Answer::No) => files::choose(world, purpose)?,
        (Dialog::ChangedOutside(path), Answer::Yes) => {
            saving::save_as(world, path, IfChanged::Replace)
        }
        (Dialog::ChangedOutside(_), Answer::No) => files::choose(world, Purpose::Save)?,
        (Dialog::Replace(..) | Dialog::ChangedOutside(_), Answer::Cancel) => saving::stay(world),
        (Dialog::DropGrammar { edit, .. } | Dialog::DropCuts { edit, .. }, Answer::Yes) => {
            slots::apply(world, edit)?
        }
        (
            Dialog::Recover {
                copy,
                project: Ok(project),
            },
            Answer::Yes,
        ) => recovering::open(world, copy, *project)?,
        (Dialog::Recover { copy, .. }, Answer::No) => crate::project::recovery::discard(&copy),
        _ => {}
    }
    Ok(())
}
