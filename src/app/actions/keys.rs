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
    base::Phrase,
    stand::view::View,
    survey::Mark,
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

/// Each shortcut has its key as it is shown (`Ctrl` is Command on a Mac), its description and its action.
pub const SHORTCUTS: [(&str, Phrase, Action); 23] = [
    (
        "1",
        Phrase("menu-orbit"),
        Action::Look(Look::Show(View::Oblique)),
    ),
    (
        "2",
        Phrase("key-top-view"),
        Action::Look(Look::Show(View::Top)),
    ),
    (
        "3",
        Phrase("key-side-view"),
        Action::Look(Look::Show(View::Side)),
    ),
    (
        "4",
        Phrase("common-walk"),
        Action::Look(Look::Show(View::Walk)),
    ),
    (
        "5",
        Phrase("common-compare"),
        Action::Set(Setting::Mode(Mode::Compare)),
    ),
    (
        "T",
        Phrase("key-start-or-stop-the-tour"),
        Action::Look(Look::Tour),
    ),
    (
        "M",
        Phrase("key-steer-with-the-mouse"),
        Action::Look(Look::HoldPointer),
    ),
    (
        "Esc",
        Phrase("key-free-the-mouse-or-deselect"),
        Action::Look(Look::Escape),
    ),
    (
        "F",
        Phrase("key-mark-to-fell"),
        Action::Edit(Edit::Mark(Mark::Fell)),
    ),
    (
        "K",
        Phrase("key-mark-to-keep"),
        Action::Edit(Edit::Mark(Mark::Keep)),
    ),
    (
        "X",
        Phrase("key-fell-the-marked-trees"),
        Action::Edit(Edit::Fell),
    ),
    (
        "B",
        Phrase("key-before-or-after-felling"),
        Action::Set(Setting::ToggleFelling(Felling::Before)),
    ),
    (
        "V",
        Phrase("key-side-by-side"),
        Action::Set(Setting::ToggleFelling(Felling::SideBySide)),
    ),
    (
        "P",
        Phrase("key-play-or-pause-the-years"),
        Action::Plan(Plan::PlayOrPause),
    ),
    (".", Phrase("key-a-year-on"), Action::Plan(Plan::Step(1))),
    (",", Phrase("key-a-year-back"), Action::Plan(Plan::Step(-1))),
    ("Ctrl+Z", Phrase("common-undo"), Action::Edit(Edit::Undo)),
    ("Ctrl+Y", Phrase("common-redo"), Action::Edit(Edit::Redo)),
    (
        "Ctrl+O",
        Phrase("common-open"),
        Action::File(FileAction::Choose(Purpose::Open)),
    ),
    (
        "Ctrl+S",
        Phrase("key-save-the-project"),
        Action::File(FileAction::Save),
    ),
    (
        "Ctrl+E",
        Phrase("key-export"),
        Action::File(FileAction::Choose(Purpose::Export)),
    ),
    (
        "F12",
        Phrase("key-screenshot"),
        Action::File(FileAction::Choose(Purpose::Screenshot)),
    ),
    (
        "Ctrl+Q",
        Phrase("common-quit"),
        Action::File(FileAction::Quit),
    ),
];

/// These shortcuts work even while a text field or a dialog has the keyboard.
const GLOBAL_SHORTCUTS: [&str; 2] = ["Ctrl+S", "Ctrl+Q"];

#[derive(Default)]
struct Modifiers {
    ctrl: bool,
    shift: bool,
}

impl Modifiers {
    /// Returns the name that [`SHORTCUTS`] would have for a key.
    fn name_of(&self, key: &Key, key_code: KeyCode) -> Option<String> {
        // The view keys go by their physical position, since a French keyboard gives digits only with Shift.
        const VIEW_KEYS: [KeyCode; 5] = [
            KeyCode::Digit1,
            KeyCode::Digit2,
            KeyCode::Digit3,
            KeyCode::Digit4,
            KeyCode::Digit5,
        ];

        let view = VIEW_KEYS.iter().position(|own| *own == key_code);
        let name = match (view, key) {
            (Some(view), _) => (view + 1).to_string(),
            (_, Key::Escape) => "Esc".into(),
            (_, Key::F12) => "F12".into(),
            (_, Key::Character(letter)) if letter.is_ascii() => letter.to_uppercase(),
            (_, Key::Character(_)) => latin_name_at(key_code)?,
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

/// Returns the character that a US keyboard has at this position. A Cyrillic or Greek layout gives no Latin letter,
/// though its keys show them too.
fn latin_name_at(key_code: KeyCode) -> Option<String> {
    match key_code {
        KeyCode::Comma => Some(",".into()),
        KeyCode::Period => Some(".".into()),
        _ => format!("{key_code:?}")
            .strip_prefix("Key")
            .map(String::from),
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
            && let Some(name) = held.name_of(&event.logical_key, event.key_code)
            && (!controls.keyboard_is_taken || GLOBAL_SHORTCUTS.contains(&name.as_str()))
            && let Some((.., action)) = SHORTCUTS.into_iter().find(|(key, ..)| *key == name)
        {
            actions.send(action);
        }
    }

    if focus_lost.read().count() > 0 {
        *held = Modifiers::default();
    }
}

/// Keeps Ctrl down for the panels until the frame ends. They check it only then, so in a slow frame Ctrl+S would
/// otherwise type an S.
fn hold_for_panels(keys: Res<ButtonInput<Key>>, mut modifiers: ResMut<ModifierKeysState>) {
    let was_down = |key: Key| keys.pressed(key.clone()) || keys.just_released(key);
    modifiers.ctrl = was_down(Key::Control);
    modifiers.win = was_down(Key::Super);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_french_keyboard_has_the_view_keys_by_place_and_the_letters_by_name() {
        let name = |letter: &str, key_code| {
            Modifiers::default()
                .name_of(&Key::Character(letter.into()), key_code)
                .unwrap()
        };
        assert_eq!(name("&", KeyCode::Digit1), "1");
        assert_eq!(name("'", KeyCode::Digit4), "4");
        assert_eq!(name("m", KeyCode::Semicolon), "M");
    }

    #[test]
    fn a_keyboard_with_no_latin_letters_has_them_by_place() {
        let name = |ctrl, letter: &str, key_code| {
            Modifiers { ctrl, shift: false }.name_of(&Key::Character(letter.into()), key_code)
        };
        assert_eq!(name(true, "ы", KeyCode::KeyS).unwrap(), "Ctrl+S");
        assert_eq!(name(false, "φ", KeyCode::KeyF).unwrap(), "F");
        assert_eq!(name(false, "ю", KeyCode::Period).unwrap(), ".");
        assert_eq!(name(false, "ж", KeyCode::Semicolon), None);
    }
}
