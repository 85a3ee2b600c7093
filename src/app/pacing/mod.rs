//! When the window draws: the forest only if it has changed, and coarsely while it moves; nothing while all is still.

mod changes;
mod scaling;

use super::{
    Step,
    background::Busy,
    camera::{Controls, Eye, Rig, Viewport},
    device::is_software,
    draw::{Redraw, UseRedraw},
    felling::FelledTree,
    settings::{Chosen, Mode, Scenery, Turntable},
    stand::OpenStand,
    timeline::Timeline,
};
use crate::facade::launch::Quality;
use bevy::{
    prelude::*,
    render::renderer::RenderAdapterInfo,
    window::WindowEvent,
    winit::{UpdateMode, WinitSettings},
};
use changes::ForestDirty;
use scaling::DynamicScaling;
use std::time::Duration;

/// A view is sharpened once it has been at rest this long. A hand on the mouse pauses for less.
const REST: Duration = Duration::from_millis(300);
/// The wind drops this long after the last input, so that a window which is left alone sleeps.
const WIND_LASTS: Duration = Duration::from_secs(30);
/// After an input or a drawn frame, this many more frames run without waiting. By then all that it caused has shown.
const FOLLOWING_FRAMES: u8 = 3;
/// The window waits this long for input while work is done in the background, and `IDLE_WAIT` otherwise.
const BUSY_WAIT: Duration = Duration::from_millis(40);
const IDLE_WAIT: Duration = Duration::from_secs(2);
/// The app's clock moves by at most this in one frame.
const MAX_STEP: Duration = Duration::from_millis(250);
/// After a wait it moves by at most this, so that the first step is no leap.
const WAKING_STEP: Duration = Duration::from_millis(30);

pub fn plugin(app: &mut App) {
    app.add_plugins(changes::plugin)
        .init_resource::<FramePacing>();
    let before_drawing = (reset_scaling, decide_redraw).chain();
    app.add_systems(
        Update,
        before_drawing
            .in_set(Step::Prepare)
            .in_set(DecideRedraw)
            .before(UseRedraw),
    );
    app.add_systems(Last, wait.after(changes::WatchForChanges));
}

#[derive(SystemSet, Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct DecideRedraw;

#[derive(Resource, Default)]
struct FramePacing {
    scaling: DynamicScaling,
    /// The latest picture was drawn with this camera, viewport and window size.
    last_view: Option<(Eye, Viewport, Vec2)>,
    /// The view last moved at this time since the start.
    moved_at: Duration,
    /// Whether the last frame's time counts: it was drawn at the scaling's level, and this frame followed at once.
    was_timed: bool,
    frames_to_follow: u8,
    /// The last input came at this time since the start.
    touched_at: Duration,
    /// Whether the window is minimised, or wholly covered.
    is_occluded: bool,
}

/// Resets the scaling when the stand or the quality changes, since frames then take a different time.
fn reset_scaling(
    quality: Res<Chosen<Quality>>,
    stand: Option<Res<OpenStand>>,
    adapter: Res<RenderAdapterInfo>,
    mut pace: ResMut<FramePacing>,
) {
    if quality.is_changed() || stand.is_some_and(|stand| stand.is_changed()) {
        let is_software = is_software(&adapter);
        pace.scaling = DynamicScaling::new(is_software, **quality == Quality::High && !is_software);
    }
}

fn decide_redraw(
    (eye, viewport, window): (Res<Eye>, Res<Viewport>, Single<&Window>),
    (mode, scenery): (Res<State<Mode>>, Res<Chosen<Scenery>>),
    (timeline, turntable): (Res<Timeline>, Res<Chosen<Turntable>>),
    (time, outdated): (Res<Time<Real>>, Res<ForestDirty>),
    felled: Query<&FelledTree>,
    mut pace: ResMut<FramePacing>,
    mut redraw: ResMut<Redraw>,
) {
    if pace.was_timed {
        pace.scaling.record(time.delta_secs_f64());
    }

    let now = (*eye, *viewport, window.physical_size().as_vec2());
    let has_new_view = pace.last_view.replace(now) != Some(now);
    let plays = match **mode {
        Mode::Stand => timeline.is_playing || !felled.iter().all(FelledTree::has_landed),
        Mode::Compare => turntable.is_changed(),
    };
    let is_watched = !pace.is_occluded && time.elapsed() - pace.touched_at < WIND_LASTS;
    let sways = scenery.wind && *mode == Mode::Stand && is_watched;
    let moves = has_new_view || plays || sways;
    if moves {
        pace.moved_at = time.elapsed();
    }

    let is_at_rest = time.elapsed() - pace.moved_at >= REST;
    let render_scale = if is_at_rest {
        1.0
    } else {
        pace.scaling.render_scale()
    };
    *redraw = Redraw {
        is_wanted: outdated.take() || moves || render_scale != redraw.render_scale,
        render_scale,
        detail_scale: pace.scaling.detail_scale(),
    };
    pace.was_timed = redraw.is_wanted && render_scale == pace.scaling.render_scale();
}

fn wait(
    (redraw, outdated, busy): (Res<Redraw>, Res<ForestDirty>, Res<Busy>),
    (controls, rig, time): (Res<Controls>, Res<Rig>, Res<Time<Real>>),
    (felled, gamepads): (Query<&FelledTree>, Query<&Gamepad>),
    mut events: MessageReader<WindowEvent>,
    mut pace: ResMut<FramePacing>,
    mut settings: ResMut<WinitSettings>,
    mut clock: ResMut<Time<Virtual>>,
) {
    // A walker who leans on a stem does not move, and must still be free to.
    let is_steered = controls.intent.stride != Vec2::ZERO || rig.is_touring;
    let is_pressed = gamepads
        .iter()
        .any(|gamepad| gamepad.get_pressed().next().is_some());
    let mut has_input = is_steered || is_pressed;
    for event in events.read() {
        has_input = true;
        match event {
            WindowEvent::WindowOccluded(event) => pace.is_occluded = event.occluded,
            // Windows tells of a minimised window by giving it no size.
            WindowEvent::WindowResized(event) => pace.is_occluded = event.height == 0.0,
            _ => {}
        }
    }
    if has_input {
        pace.touched_at = time.elapsed();
    }
    let is_active = has_input
        || redraw.is_wanted
        || outdated.is_set()
        || felled.iter().any(FelledTree::is_news);
    pace.frames_to_follow = if is_active {
        FOLLOWING_FRAMES
    } else {
        pace.frames_to_follow.saturating_sub(1)
    };

    // A gamepad does not wake the window, and must be asked.
    let wait = if busy.0 || !gamepads.is_empty() || redraw.render_scale < 1.0 {
        BUSY_WAIT
    } else {
        IDLE_WAIT
    };
    let mode = match pace.frames_to_follow {
        // A held pointer sends only raw motion.
        0 if controls.pointer_is_held => UpdateMode::reactive(wait),
        0 => UpdateMode::reactive_low_power(wait),
        _ => UpdateMode::Continuous,
    };
    clock.set_max_delta(if mode == UpdateMode::Continuous {
        MAX_STEP
    } else {
        WAKING_STEP
    });
    *settings = WinitSettings {
        focused_mode: mode,
        unfocused_mode: mode,
    };
}
