//! The gamepad. Its sticks walk and look, its buttons handle the tools, and its D-pad moves among a panel's controls.

use super::{Action, Actions};
use crate::{
    app::{
        Step,
        camera::{Controls, Look, input::RecordIntent},
        exercise::Play,
        preferences::Preferences,
        settings::Chosen,
        tools::Handling,
        work::Edit,
    },
    base::Phrase,
    stand::view::View,
};
use bevy::prelude::*;
use bevy_egui::{
    EguiInputSet, PrimaryEguiContext,
    egui::{self, Key, Modifiers},
    input::EguiInputEvent,
};

/// A stick at rest reads up to about this.
const DEAD_ZONE: f32 = 0.15;
/// The right stick turns by at most so many radians a second.
const TURN_PER_SECOND: f32 = 2.2;

/// Each button has its name on the commonest pad, its description and its action.
pub const BUTTONS: [(GamepadButton, &str, Phrase, Action); 8] = [
    (
        GamepadButton::South,
        "A",
        Phrase("key-use-the-tool"),
        Action::Handle(Handling::Use),
    ),
    (
        GamepadButton::RightTrigger,
        "RB",
        Phrase("key-next-tool"),
        Action::Handle(Handling::TakeNext(1)),
    ),
    (
        GamepadButton::LeftTrigger,
        "LB",
        Phrase("key-previous-tool"),
        Action::Handle(Handling::TakeNext(-1)),
    ),
    (
        GamepadButton::North,
        "Y",
        Phrase("key-competitors"),
        Action::Handle(Handling::ToggleCompetitors),
    ),
    (
        GamepadButton::West,
        "X",
        Phrase("common-undo"),
        Action::Edit(Edit::Undo),
    ),
    (
        GamepadButton::LeftTrigger2,
        "LT",
        Phrase("key-top-view"),
        Action::Look(Look::Show(View::Top)),
    ),
    (
        GamepadButton::RightTrigger2,
        "RT",
        Phrase("common-walk"),
        Action::Look(Look::Show(View::Walk)),
    ),
    (
        GamepadButton::Start,
        "Start",
        Phrase("key-hand-in"),
        Action::Play(Play::GoOn),
    ),
];

pub fn plugin(app: &mut App) {
    let as_keys = work_panels
        .after(bevy::input::InputSystems)
        .in_set(EguiInputSet::ReadBevyMessages);
    app.add_systems(PreUpdate, as_keys);
    app.add_systems(Update, read.after(RecordIntent).in_set(Step::Input));
}

fn read(
    gamepads: Query<&Gamepad>,
    (time, preferences): (Res<Time>, Res<Chosen<Preferences>>),
    mut controls: ResMut<Controls>,
    mut actions: Actions,
) {
    if controls.keyboard_is_taken {
        return;
    }
    let beyond_rest = |stick: Vec2| {
        if stick.length() > DEAD_ZONE {
            stick
        } else {
            Vec2::ZERO
        }
    };
    for gamepad in &gamepads {
        let [stride, turn] = [gamepad.left_stick(), gamepad.right_stick()].map(beyond_rest);
        // The square gives fine aim near the middle.
        let turn = turn * turn.length() * TURN_PER_SECOND * time.delta_secs();
        controls.intent.stride += stride;
        controls.intent.turn += preferences.comfort.steered(turn);
        controls.intent.runs |= gamepad.pressed(GamepadButton::LeftThumb);
        controls.aims_ahead |= stride != Vec2::ZERO || turn != Vec2::ZERO;

        for (button, .., action) in BUTTONS {
            let is_for_panel = button == GamepadButton::South && controls.a_control_has_focus;
            if gamepad.just_pressed(button) && !is_for_panel {
                actions.send(action);
            }
        }
    }
}

/// The panels can be worked by keys, so the D-pad, A and B stand for Tab, Enter and Escape.
fn work_panels(
    gamepads: Query<&Gamepad>,
    (context, controls): (Single<Entity, With<PrimaryEguiContext>>, Res<Controls>),
    mut events: MessageWriter<EguiInputEvent>,
) {
    let keys = [
        (GamepadButton::DPadDown, Key::Tab, Modifiers::NONE),
        (GamepadButton::DPadUp, Key::Tab, Modifiers::SHIFT),
        (GamepadButton::DPadLeft, Key::ArrowLeft, Modifiers::NONE),
        (GamepadButton::DPadRight, Key::ArrowRight, Modifiers::NONE),
        (GamepadButton::South, Key::Enter, Modifiers::NONE),
        (GamepadButton::East, Key::Escape, Modifiers::NONE),
    ];
    let is_pressed =
        |button: GamepadButton| gamepads.iter().any(|gamepad| gamepad.just_pressed(button));
    let has_taker = controls.a_control_has_focus || controls.keyboard_is_taken;

    for (button, key, modifiers) in keys {
        if is_pressed(button) && (key != Key::Enter || has_taker) {
            events.write_batch([true, false].map(|pressed| EguiInputEvent {
                context: *context,
                event: egui::Event::Key {
                    key,
                    physical_key: None,
                    pressed,
                    repeat: false,
                    modifiers,
                },
            }));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_sticks_walk_and_look_and_a_button_uses_the_tool() {
        let mut gamepad = Gamepad::default();
        gamepad.analog_mut().set(GamepadAxis::LeftStickY, 0.8);
        gamepad.analog_mut().set(GamepadAxis::RightStickX, 0.1);
        gamepad.digital_mut().press(GamepadButton::South);

        let mut app = App::new();
        app.init_resource::<Controls>()
            .init_resource::<Time>()
            .add_message::<Action>();
        app.insert_resource(Chosen(Preferences::default()))
            .add_systems(Update, read);
        app.world_mut()
            .resource_mut::<Time>()
            .advance_by(std::time::Duration::from_secs(1));
        app.world_mut().spawn(gamepad);
        app.update();

        let intent = app.world().resource::<Controls>().intent;
        assert_eq!(
            [intent.stride, intent.turn],
            [Vec2::new(0.0, 0.8), Vec2::ZERO]
        );
        let asked = Vec::from_iter(app.world_mut().resource_mut::<Messages<Action>>().drain());
        assert!(matches!(asked[..], [Action::Handle(Handling::Use)]));
    }
}
