//! Keyboard shortcuts.

use super::{Action, Actions};
use crate::{
    app::{
        Step,
        camera::{Controls, Look},
        settings::{Felling, Mode, Setting},
        timeline::Plan,
        work::{Edit, FileAction, Purpose},
    },
    survey::Mark,
    view::View,
};
use bevy::{
    input::keyboard::{Key, KeyboardFocusLost, KeyboardInput},
    prelude::*,
};
use bevy_egui::{EguiInputSet, input::ModifierKeysState};

pub fn plugin(app: &mut App) {
    let before_typing = hold_for_panels
        .after(EguiInputSet::InitReading)
        .before(EguiInputSet::ReadBevyMessages);
    app.add_systems(PreUpdate, before_typing);
    app.add_systems(Update, read.in_set(Step::Input));
}

/// The key as it is shown (`Ctrl` is Command on a Mac), what it does, and its action.
pub const SHORTCUTS: [(&str, &str, Action); 23] = [
    ("1", "Orbit", Action::Look(Look::Show(View::Oblique))),
    ("2", "Top view", Action::Look(Look::Show(View::Top))),
    ("3", "Side view", Action::Look(Look::Show(View::Side))),
    ("4", "Walk", Action::Look(Look::Show(View::Walk))),
    ("5", "Compare", Action::Set(Setting::Mode(Mode::Compare))),
    ("T", "Start or stop the tour", Action::Look(Look::Tour)),
    ("M", "Steer with the mouse", Action::Look(Look::HoldPointer)),
    (
        "Esc",
        "Free the mouse, or deselect",
        Action::Look(Look::Escape),
    ),
    ("F", "Mark to fell", Action::Edit(Edit::Mark(Mark::Fell))),
    ("K", "Mark to keep", Action::Edit(Edit::Mark(Mark::Keep))),
    ("X", "Fell the marked trees", Action::Edit(Edit::Fell)),
    (
        "B",
        "Before or after felling",
        Action::Set(Setting::ToggleFelling(Felling::Before)),
    ),
    (
        "V",
        "Before and after, side by side",
        Action::Set(Setting::ToggleFelling(Felling::SideBySide)),
    ),
    (
        "P",
        "Play or pause the years",
        Action::Plan(Plan::PlayOrPause),
    ),
    (".", "A year on", Action::Plan(Plan::Step(1))),
    (",", "A year back", Action::Plan(Plan::Step(-1))),
    ("Ctrl+Z", "Undo", Action::Edit(Edit::Undo)),
    ("Ctrl+Y", "Redo", Action::Edit(Edit::Redo)),
    (
        "Ctrl+O",
        "Open",
        Action::File(FileAction::Choose(Purpose::Open)),
    ),
    ("Ctrl+S", "Save the project", Action::File(FileAction::Save)),
    (
        "Ctrl+E",
        "Export",
        Action::File(FileAction::Choose(Purpose::Export)),
    ),
    (
        "F12",
        "Screenshot",
        Action::File(FileAction::Choose(Purpose::Screenshot)),
    ),
    ("Ctrl+Q", "Quit", Action::File(FileAction::Quit)),
];

/// These work even while a text field or a dialog has the keyboard.
const ALWAYS: [&str; 2] = ["Ctrl+S", "Ctrl+Q"];

#[derive(Default)]
struct Modifiers {
    ctrl: bool,
    shift: bool,
}

impl Modifiers {
    /// The name that [`SHORTCUTS`] would have for a key.
    fn name_of(&self, key: &Key) -> Option<String> {
        let name = match key {
            Key::Escape => "Esc".into(),
            Key::F12 => "F12".into(),
            Key::Character(letter) => letter.to_uppercase(),
            _ => return None,
        };
        Some(match self {
            Self {
                ctrl: true,
                shift: true,
            } if name == "Z" => "Ctrl+Y".into(),
            Self { ctrl: true, .. } => format!("Ctrl+{name}"),
            Self { ctrl: false, .. } => name,
        })
    }
}

/// Events are read in order, because in a slow frame Ctrl may be up again by the time its letter is seen.
fn read(
    mut events: MessageReader<KeyboardInput>,
    mut focus_lost: MessageReader<KeyboardFocusLost>,
    controls: Res<Controls>,
    mut actions: Actions,
    mut held: Local<Modifiers>,
) {
    for event in events.read() {
        let is_down = event.state.is_pressed();
        match event.logical_key {
            Key::Control | Key::Super => held.ctrl = is_down,
            Key::Shift => held.shift = is_down,
            _ => {}
        }

        if is_down
            && !event.repeat
            && let Some(name) = held.name_of(&event.logical_key)
            && (!controls.keyboard_is_taken || ALWAYS.contains(&name.as_str()))
            && let Some((.., action)) = SHORTCUTS.into_iter().find(|(key, ..)| *key == name)
        {
            actions.send(action);
        }
    }

    if focus_lost.read().count() > 0 {
        *held = Modifiers::default();
    }
}

/// The panels ask only whether Ctrl is down at the end of a frame. In a slow one, Ctrl+S would type an S.
fn hold_for_panels(keys: Res<ButtonInput<Key>>, mut modifiers: ResMut<ModifierKeysState>) {
    let was_down = |key: Key| keys.pressed(key.clone()) || keys.just_released(key);
    modifiers.ctrl = was_down(Key::Control);
    modifiers.win = was_down(Key::Super);
}
