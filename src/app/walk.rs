//! Walking. Keys and mouse record an intent, and another system applies it.

use super::{
    Step,
    rig::Rig,
    settings::{Mode, Settings},
    stand::Open,
};
use crate::scene::{project::View, walking::Intent};
use bevy::{
    input::mouse::AccumulatedMouseMotion,
    prelude::*,
    window::{CursorGrabMode, CursorOptions},
};

const TURN_PER_PIXEL: f32 = 0.0028;
const TURN_PER_SECOND: f32 = 1.6;

pub fn plugin(app: &mut App) {
    app.init_resource::<Controls>()
        .add_systems(Update, (record_intent, hold_pointer).in_set(Step::Input))
        .add_systems(
            Update,
            apply_intent
                .in_set(Step::Act)
                .run_if(resource_exists::<Open>),
        );
}

#[derive(Resource, Default)]
pub struct Controls {
    intent: Intent,
    /// Set by the panels: a text field or a dialog has the keyboard.
    pub keyboard_is_taken: bool,
    /// Set by the panels: how far the pointer was dragged over the forest.
    pub dragged: Vec2,
    /// The mouse steers without a button held, as in a game.
    pub pointer_is_held: bool,
}

fn record_intent(
    mut controls: ResMut<Controls>,
    keys: Res<ButtonInput<KeyCode>>,
    motion: Res<AccumulatedMouseMotion>,
    mut is_shortcut: Local<bool>,
    time: Res<Time>,
) {
    use KeyCode::*;
    // The S of Ctrl+S is no step, even if Ctrl comes up first.
    let modifiers = [ControlLeft, ControlRight, SuperLeft, SuperRight];
    *is_shortcut = keys.any_pressed(modifiers)
        || keys.any_just_released(modifiers)
        || (*is_shortcut && keys.pressed(KeyS));
    let is_free = !controls.keyboard_is_taken && !*is_shortcut;
    let axis = |plus: &[KeyCode], minus: &[KeyCode]| {
        let is_down =
            |codes: &[KeyCode]| f32::from(is_free && keys.any_pressed(codes.iter().copied()));
        is_down(plus) - is_down(minus)
    };
    let dragged = std::mem::take(&mut controls.dragged);
    let mouse = if controls.pointer_is_held {
        motion.delta
    } else {
        dragged
    } * Vec2::new(1.0, -1.0)
        * TURN_PER_PIXEL;
    controls.intent = Intent {
        stride: Vec2::new(
            axis(&[KeyD], &[KeyA]),
            axis(&[KeyW, ArrowUp], &[KeyS, ArrowDown]),
        ),
        turn: mouse
            + Vec2::new(
                axis(&[ArrowRight], &[ArrowLeft]),
                axis(&[PageUp], &[PageDown]),
            ) * TURN_PER_SECOND
                * time.delta_secs(),
        runs: keys.any_pressed([ShiftLeft, ShiftRight]),
    };
}

fn hold_pointer(
    mut controls: ResMut<Controls>,
    rig: Res<Rig>,
    settings: Res<Settings>,
    mut cursor: Single<&mut CursorOptions>,
) {
    controls.pointer_is_held &=
        rig.view == View::Walk && settings.mode == Mode::Stand && !controls.keyboard_is_taken;
    if cursor.visible == controls.pointer_is_held {
        cursor.visible = !controls.pointer_is_held;
        cursor.grab_mode = if controls.pointer_is_held {
            CursorGrabMode::Locked
        } else {
            CursorGrabMode::None
        };
    }
}

fn apply_intent(
    controls: Res<Controls>,
    mut rig: ResMut<Rig>,
    open: Res<Open>,
    settings: Res<Settings>,
    time: Res<Time>,
) {
    if rig.view != View::Walk || settings.mode != Mode::Stand {
        return;
    }
    rig.is_touring &= controls.intent.stride == Vec2::ZERO;
    let seconds = time.delta_secs();
    let intent = if rig.is_touring {
        rig.walker.tour(seconds, &open.scene, &open.layout)
    } else {
        controls.intent
    };
    rig.walker.step(intent, seconds, &open.scene, &open.layout);
}
