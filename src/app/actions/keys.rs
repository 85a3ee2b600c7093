//! What each key does. A key is known by its usual name, even after the user has put another in its place.

use super::{Action, Actions};
use crate::{
    app::{
        Step,
        camera::{Controls, Look, input::RecordIntent},
        exercise::Play,
        preferences::Preferences,
        settings::{Chosen, Felling, Mode, Setting},
        timeline::Plan,
        tools::Handling,
        work::{Edit, FileAction, Purpose},
    },
    base::Phrase,
    stand::view::View,
    survey::Mark,
    training::Tool,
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
    app.add_systems(Update, read.before(RecordIntent).in_set(Step::Input));
}

/// These keys walk while they are held, to the right and ahead.
const STRIDES: [(&str, Phrase, Vec2); 4] = [
    ("W", Phrase("key-ahead"), Vec2::Y),
    ("A", Phrase("key-left"), Vec2::NEG_X),
    ("S", Phrase("key-back"), Vec2::NEG_Y),
    ("D", Phrase("key-right"), Vec2::X),
];

/// The key that takes each tool, and the tool's name. On a French keyboard, Q and Z would walk.
pub const TOOLS: [(&str, Phrase, Tool); 7] = [
    ("J", Phrase("tool-hand"), Tool::Hand),
    ("R", Phrase("tool-fell-paint"), Tool::FellPaint),
    ("L", Phrase("tool-keep-paint"), Tool::KeepPaint),
    ("C", Phrase("tool-caliper"), Tool::Caliper),
    ("H", Phrase("tool-hypsometer"), Tool::Hypsometer),
    ("G", Phrase("tool-gauge"), Tool::Gauge),
    ("U", Phrase("tool-saw"), Tool::Saw),
];

/// Each shortcut has its key as it is shown (`Ctrl` is Command on a Mac), its description and its action.
const SHORTCUTS: [(&str, Phrase, Action); 30] = [
    (
        "Space",
        Phrase("key-use-the-tool"),
        Action::Handle(Handling::Use),
    ),
    (
        "E",
        Phrase("key-next-tool"),
        Action::Handle(Handling::TakeNext(1)),
    ),
    (
        "N",
        Phrase("key-competitors"),
        Action::Handle(Handling::ToggleCompetitors),
    ),
    ("Y", Phrase("key-hand-in"), Action::Play(Play::GoOn)),
    ("O", Phrase("key-desk"), Action::Look(Look::ToggleDesk)),
    (
        "F11",
        Phrase("comfort-full-screen"),
        Action::Set(Setting::ToggleFullScreen),
    ),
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
        Phrase("common-compare-trees"),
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
        "Ctrl+N",
        Phrase("correct-new-plot"),
        Action::File(FileAction::NewPlot),
    ),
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

/// Lists every key by its usual name, with what it does.
pub fn all() -> impl Iterator<Item = (&'static str, Phrase)> {
    let strides = STRIDES.map(|(key, does, _)| (key, does));
    let tools = TOOLS.map(|(key, does, _)| (key, does));
    strides
        .into_iter()
        .chain(tools)
        .chain(SHORTCUTS.map(|(key, does, _)| (key, does)))
}

fn action_of(usual: &str) -> Option<Action> {
    let tools = TOOLS.map(|(key, does, tool)| (key, does, Handling::Take(tool).into()));
    let found = SHORTCUTS
        .into_iter()
        .chain(tools)
        .find(|(key, ..)| *key == usual);
    found.map(|(.., action)| action)
}

/// These shortcuts work even while a text field or a dialog has the keyboard.
const GLOBAL_SHORTCUTS: [&str; 3] = ["Ctrl+S", "Ctrl+Q", "F11"];

#[derive(Default)]
struct Modifiers {
    ctrl: bool,
    shift: bool,
}

impl Modifiers {
    /// Returns the name that [`SHORTCUTS`] would have for a key.
    fn name_of(&self, key: &Key, key_code: KeyCode) -> Option<String> {
        // These go by their position. A French keyboard gives digits only with Shift, and has Z Q S D under the hand.
        let by_position = match key_code {
            KeyCode::Digit1 => Some("1"),
            KeyCode::Digit2 => Some("2"),
            KeyCode::Digit3 => Some("3"),
            KeyCode::Digit4 => Some("4"),
            KeyCode::Digit5 => Some("5"),
            _ if self.ctrl => None,
            KeyCode::KeyW => Some("W"),
            KeyCode::KeyA => Some("A"),
            KeyCode::KeyS => Some("S"),
            KeyCode::KeyD => Some("D"),
            _ => None,
        };

        let name = match (by_position, key) {
            (Some(name), _) => name.into(),
            (_, Key::Escape) => "Esc".into(),
            (_, Key::Space) => "Space".into(),
            (
                _,
                Key::F1
                | Key::F2
                | Key::F3
                | Key::F4
                | Key::F5
                | Key::F6
                | Key::F7
                | Key::F8
                | Key::F9
                | Key::F10
                | Key::F11
                | Key::F12,
            ) => format!("{key:?}"),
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
    preferences: Res<Chosen<Preferences>>,
    mut controls: ResMut<Controls>,
    mut actions: Actions,
    mut held: Local<Modifiers>,
) {
    let comfort = &preferences.comfort;
    for event in events.read() {
        let is_down = event.state.is_pressed();
        match event.logical_key {
            Key::Control | Key::Super => held.ctrl = is_down,
            Key::Shift => held.shift = is_down,
            _ => {}
        }
        if !is_down {
            controls
                .strides
                .retain(|(key_code, _)| *key_code != event.key_code);
        }
        let name = held.name_of(&event.logical_key, event.key_code);
        let Some(name) = name.filter(|_| is_down && !event.repeat) else {
            continue;
        };

        if let Some(usual) = controls.key_to_change.take() {
            let mut changed = comfort.clone();
            if name != "Esc" {
                changed.change_key(usual, &name, all().map(|(usual, _)| usual));
            }
            actions.send(Setting::Comfort(changed));
        } else if let Some((usual, _)) = all().find(|(usual, _)| comfort.key(usual) == name) {
            // Space presses the control that has the focus.
            let is_taken =
                controls.keyboard_is_taken || (name == "Space" && controls.a_control_has_focus);
            if !is_taken || GLOBAL_SHORTCUTS.contains(&usual) {
                let stride = STRIDES.iter().find(|(key, ..)| *key == usual);
                controls
                    .strides
                    .extend(stride.map(|(.., stride)| (event.key_code, *stride)));
                if let Some(action) = action_of(usual) {
                    actions.send(action);
                }
            }
        }
    }

    if focus_lost.read().count() > 0 {
        *held = Modifiers::default();
        controls.strides.clear();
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
    fn the_letter_of_a_shortcut_is_no_step_and_a_changed_key_is() {
        let mut preferences = Preferences::default();
        preferences
            .comfort
            .change_key("D", "I", all().map(|(usual, _)| usual));
        let mut app = App::new();
        app.init_resource::<Controls>()
            .insert_resource(Chosen(preferences));
        app.add_message::<KeyboardInput>()
            .add_message::<KeyboardFocusLost>()
            .add_message::<Action>();
        app.add_systems(Update, read);

        let mut stride_after = |key_code: KeyCode, name: &str, state| {
            let logical_key = if name == "Ctrl" {
                Key::Control
            } else {
                Key::Character(name.into())
            };
            let window = Entity::PLACEHOLDER;
            app.world_mut().write_message(KeyboardInput {
                key_code,
                logical_key,
                state,
                text: None,
                repeat: false,
                window,
            });
            app.update();
            app.world()
                .resource::<Controls>()
                .strides
                .iter()
                .map(|(_, stride)| *stride)
                .sum::<Vec2>()
        };

        use bevy::input::ButtonState::{Pressed, Released};
        stride_after(KeyCode::ControlLeft, "Ctrl", Pressed);
        assert_eq!(stride_after(KeyCode::KeyW, "z", Pressed), Vec2::ZERO);
        assert_eq!(
            stride_after(KeyCode::ControlLeft, "Ctrl", Released),
            Vec2::ZERO
        );
        stride_after(KeyCode::KeyW, "z", Released);
        assert_eq!(stride_after(KeyCode::KeyW, "z", Pressed), Vec2::Y);
        assert_eq!(stride_after(KeyCode::KeyD, "d", Pressed), Vec2::Y);
        assert_eq!(stride_after(KeyCode::KeyI, "i", Pressed), Vec2::ONE);
    }

    #[test]
    fn no_key_has_two_jobs() {
        let mut seen = std::collections::HashSet::new();
        assert!(all().all(|(key, _)| seen.insert(key)));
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
