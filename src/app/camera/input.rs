//! Keys and mouse for walking. They only record an intent, which another system applies.

use super::{Controls, Rig};
use crate::{
    app::{Step, settings::Mode},
    view::{View, walking::Intent},
};
use bevy::{
    input::mouse::AccumulatedMouseMotion,
    prelude::*,
    window::{CursorGrabMode, CursorOptions},
};

/// In radians. A drag across the window turns about half way round.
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
    mut is_shortcut: Local<bool>,
) {
    use KeyCode::*;

    // The S of Ctrl+S is no step, even if Ctrl comes up first.
    let modifiers = [ControlLeft, ControlRight, SuperLeft, SuperRight];
    let has_modifier = keys.any_pressed(modifiers) || keys.any_just_released(modifiers);
    *is_shortcut = has_modifier || (*is_shortcut && keys.pressed(KeyS));

    let is_free = !controls.keyboard_is_taken && !*is_shortcut;
    let is_down = |codes: &[KeyCode]| f32::from(is_free && keys.any_pressed(codes.iter().copied()));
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
