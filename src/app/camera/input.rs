//! Keys and mouse for walking. They only record an intent, which another system applies.

use super::{Controls, Rig};
use crate::{
    app::{Step, settings::Mode},
    stand::view::{View, walking::Intent},
};
use bevy::{
    input::mouse::AccumulatedMouseMotion,
    prelude::*,
    window::{CursorGrabMode, CursorOptions},
};

/// The mouse turns the walker by this many radians a pixel, so a drag across the window turns about half way round.
const TURN_PER_PIXEL: f32 = 0.0028;
const TURN_PER_SECOND: f32 = 1.6;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, (record_intent, hold_pointer).in_set(Step::Input));
}

fn record_intent(
    mut controls: ResMut<Controls>,
    keys: Res<ButtonInput<KeyCode>>,
    motion: Res<AccumulatedMouseMotion>,
    time: Res<Time>,
    mut shortcut_keys: Local<Vec<KeyCode>>,
) {
    use KeyCode::*;

    // A shortcut's letter must not move the walker, even if Ctrl comes up first. The Z of a French Ctrl+Z is in the
    // place of W.
    let modifiers = [ControlLeft, ControlRight, SuperLeft, SuperRight];
    let has_modifier = keys.any_pressed(modifiers) || keys.any_just_released(modifiers);
    if has_modifier {
        shortcut_keys.extend(keys.get_just_pressed());
    }
    shortcut_keys.retain(|code| keys.pressed(*code));

    let is_free = !controls.keyboard_is_taken && !has_modifier;
    let counts = |code: &KeyCode| keys.pressed(*code) && !shortcut_keys.contains(code);
    let is_down = |codes: &[KeyCode]| f32::from(is_free && codes.iter().any(counts));
    let axis = |plus: &[KeyCode], minus: &[KeyCode]| is_down(plus) - is_down(minus);

    let dragged = std::mem::take(&mut controls.dragged);
    let pixels = if controls.pointer_is_held {
        motion.delta
    } else {
        dragged
    };
    let by_mouse = pixels * Vec2::new(1.0, -1.0) * TURN_PER_PIXEL;
    let by_keys = Vec2::new(
        axis(&[ArrowRight], &[ArrowLeft]),
        axis(&[PageUp], &[PageDown]),
    );

    controls.intent = Intent {
        stride: Vec2::new(
            axis(&[KeyD], &[KeyA]),
            axis(&[KeyW, ArrowUp], &[KeyS, ArrowDown]),
        ),
        turn: by_mouse + by_keys * TURN_PER_SECOND * time.delta_secs(),
        runs: keys.any_pressed([ShiftLeft, ShiftRight]),
    };
}

fn hold_pointer(
    mut controls: ResMut<Controls>,
    rig: Res<Rig>,
    mode: Res<State<Mode>>,
    mut cursor: Single<&mut CursorOptions>,
) {
    let is_walking = rig.view == View::Walk && *mode == Mode::Stand;
    controls.pointer_is_held &= is_walking && !controls.keyboard_is_taken;

    if cursor.visible == controls.pointer_is_held {
        cursor.visible = !controls.pointer_is_held;
        cursor.grab_mode = if controls.pointer_is_held {
            CursorGrabMode::Locked
        } else {
            CursorGrabMode::None
        };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_letter_of_a_shortcut_is_no_step_until_it_is_pressed_anew() {
        let mut app = App::new();
        app.init_resource::<Controls>()
            .init_resource::<ButtonInput<KeyCode>>()
            .init_resource::<AccumulatedMouseMotion>()
            .init_resource::<Time>()
            .add_systems(Update, record_intent);

        let mut stride_after = |down: &[KeyCode], up: &[KeyCode]| {
            let mut keys = app.world_mut().resource_mut::<ButtonInput<KeyCode>>();
            keys.clear();
            down.iter().for_each(|code| keys.press(*code));
            up.iter().for_each(|code| keys.release(*code));
            app.update();
            app.world().resource::<Controls>().intent.stride
        };

        use KeyCode::{ControlLeft, KeyW};
        assert_eq!(stride_after(&[ControlLeft, KeyW], &[]), Vec2::ZERO);
        assert_eq!(stride_after(&[], &[ControlLeft]), Vec2::ZERO);
        assert_eq!(stride_after(&[], &[]), Vec2::ZERO);
        assert_eq!(stride_after(&[], &[KeyW]), Vec2::ZERO);
        assert_eq!(stride_after(&[KeyW], &[]), Vec2::Y);
    }
}
