//! Keys and mouse for walking. They only record an intent, which another system applies.

use super::{Controls, Rig};
use crate::{
    app::{
        Step,
        preferences::Preferences,
        settings::{Chosen, Mode},
    },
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
    app.add_systems(
        Update,
        (record_intent.in_set(RecordIntent), hold_pointer).in_set(Step::Input),
    );
}

#[derive(SystemSet, Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct RecordIntent;

fn record_intent(
    mut controls: ResMut<Controls>,
    keys: Res<ButtonInput<KeyCode>>,
    motion: Res<AccumulatedMouseMotion>,
    time: Res<Time>,
    preferences: Res<Chosen<Preferences>>,
) {
    use KeyCode::*;

    let is_free = f32::from(!controls.keyboard_is_taken);
    let axis = |plus: KeyCode, minus: KeyCode| {
        f32::from(keys.pressed(plus)) - f32::from(keys.pressed(minus))
    };

    let dragged = std::mem::take(&mut controls.dragged);
    let pixels = if controls.pointer_is_held {
        motion.delta
    } else {
        dragged
    };
    let by_mouse = preferences
        .comfort
        .steered(pixels * Vec2::new(1.0, -1.0) * TURN_PER_PIXEL);
    let by_keys = Vec2::new(axis(ArrowRight, ArrowLeft), axis(PageUp, PageDown)) * is_free;
    let by_letters: Vec2 = controls.strides.iter().map(|(_, stride)| *stride).sum();

    controls.aims_ahead |= by_keys != Vec2::ZERO;
    controls.intent = Intent {
        stride: (by_letters + Vec2::Y * axis(ArrowUp, ArrowDown)) * is_free,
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
