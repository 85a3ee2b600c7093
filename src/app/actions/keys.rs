//! Keyboard shortcuts.

use super::{Action, Desk, Purpose};
use crate::{
    app::{settings::Mode, walk::Controls},
    scene::project::View,
    survey::Mark,
};
use bevy::{
    input::keyboard::{Key, KeyboardFocusLost, KeyboardInput},
    prelude::*,
};
use bevy_egui::input::ModifierKeysState;

/// The key as it is shown (`Ctrl` is Command on a Mac), what it does, and its action.
pub const SHORTCUTS: [(&str, &str, Action); 19] = [
    ("1", "Orbit", Action::Show(View::Oblique)),
    ("2", "Top view", Action::Show(View::Top)),
    ("3", "Side view", Action::Show(View::Side)),
    ("4", "Walk", Action::Show(View::Walk)),
    ("5", "Compare", Action::SwitchMode(Mode::Compare)),
    ("T", "Start or stop the tour", Action::Tour),
    ("M", "Steer with the mouse", Action::HoldPointer),
    ("Esc", "Free the mouse, or deselect", Action::Escape),
    ("F", "Mark to fell", Action::Mark(Mark::Fell)),
    ("K", "Mark to keep", Action::Mark(Mark::Keep)),
    ("X", "Fell the marked trees", Action::Fell),
    ("B", "Before or after felling", Action::BeforeAfter),
    ("Ctrl+Z", "Undo", Action::Undo),
    ("Ctrl+Y", "Redo", Action::Redo),
    ("Ctrl+O", "Open", Action::Choose(Purpose::Open)),
    ("Ctrl+S", "Save the project", Action::Save),
    ("Ctrl+E", "Export", Action::Choose(Purpose::Export)),
    ("F12", "Screenshot", Action::Choose(Purpose::Screenshot)),
    ("Ctrl+Q", "Quit", Action::Quit),
];

/// Events are read in order, because in a slow frame Ctrl may be up again by the time its letter is seen.
pub fn read(
    mut events: MessageReader<KeyboardInput>,
    mut lost: MessageReader<KeyboardFocusLost>,
    controls: Res<Controls>,
    mut desk: ResMut<Desk>,
    mut held: Local<(bool, bool)>,
) {
    for event in events.read() {
        let name = match (&event.logical_key, event.state.is_pressed()) {
            (Key::Control | Key::Super, is_down) => {
                held.0 = is_down;
                continue;
            }
            (Key::Shift, is_down) => {
                held.1 = is_down;
                continue;
            }
            (_, false) => continue,
            (Key::Escape, _) => "Esc".into(),
            (Key::F12, _) => "F12".into(),
            (Key::Character(letter), _) => letter.to_uppercase(),
            _ => continue,
        };
        let name = match *held {
            (true, true) if name == "Z" => "Ctrl+Y".into(),
            (true, _) => format!("Ctrl+{name}"),
            (false, _) => name,
        };
        let is_free = !controls.keyboard_is_taken || ["Ctrl+S", "Ctrl+Q"].contains(&name.as_str());
        if let Some((_, _, action)) = SHORTCUTS
            .into_iter()
            .find(|(key, ..)| *key == name && is_free && !event.repeat)
        {
            desk.ask(action);
        }
    }
    if lost.read().count() > 0 {
        *held = (false, false);
    }
}

/// The panels ask only whether Ctrl is down at the end of a frame. In a slow one, Ctrl+S would type an S.
pub fn hold_for_panels(keys: Res<ButtonInput<Key>>, mut modifiers: ResMut<ModifierKeysState>) {
    let was_down = |key: Key| keys.pressed(key.clone()) || keys.just_released(key);
    (modifiers.ctrl, modifiers.win) = (was_down(Key::Control), was_down(Key::Super));
}
