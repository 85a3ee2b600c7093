//! What a player may not do during an exercise.

use super::{Session, Stage};
use crate::{
    app::{
        actions::Action,
        settings::Setting,
        work::{Edit, FileAction, Purpose},
    },
    base::Phrase,
    project::Document,
    survey::Mark,
    training::Tool,
};

/// Says why an action is not allowed, if it is not.
pub fn refusal(session: &Session, document: &Document, action: &Action) -> Option<Phrase> {
    let unless = |is_allowed: bool, why: Phrase| (!is_allowed).then_some(why);
    let has_verdict = matches!(session.stage, Stage::Debrief(_));

    match action {
        Action::Edit(_) if !session.is_marking() => Some(Phrase("exercise-handed-in")),
        Action::Edit(Edit::Mark(mark)) => {
            let paint = if *mark == Mark::Fell {
                Tool::FellPaint
            } else {
                Tool::KeepPaint
            };
            unless(session.gives(paint), Phrase("tool-not-given"))
        }
        Action::Edit(Edit::Fell | Edit::FellSelected) => {
            unless(session.gives(Tool::Saw), Phrase("exercise-no-saw"))
        }
        Action::Edit(Edit::Undo) => unless(
            session.can_undo(document),
            Phrase("exercise-nothing-to-undo"),
        ),
        Action::Edit(Edit::Redo) => None,
        Action::File(FileAction::Save) if has_verdict => unless(
            !session.name.trim().is_empty(),
            Phrase("debrief-name-first"),
        ),
        Action::Plan(_)
        | Action::Set(Setting::Felling(_) | Setting::ToggleFelling(_))
        | Action::File(FileAction::Save) => unless(has_verdict, Phrase("exercise-hand-in-first")),
        Action::Edit(_) | Action::Slots(_) | Action::File(FileAction::Choose(Purpose::Export)) => {
            Some(Phrase("exercise-not-here"))
        }
        Action::File(_)
        | Action::Look(_)
        | Action::Set(_)
        | Action::Answer(_)
        | Action::Handle(_)
        | Action::Play(_) => None,
    }
}
