//! The four views of a stand: an orbit, seen in perspective, from the top or from the side; and a walker.

use super::{Viewport, framing};
use crate::{
    app::{settings::Strip, stand::OpenStand},
    base::maths::round_to,
    stand::view::{Camera, View, Viewpoint, layout::Layout, walking::Walker},
};
use bevy::prelude::*;
use glam::DVec3;

/// A saved camera is ignored if it is farther from the stand than the stand's size plus this. It is then from another
/// coordinate system, or is damaged.
const MAX_DISTANCE_M: f64 = 20_000.0;
const MIN_DISTANCE_M: f32 = 0.5;

/// The pose of an orbiting camera, in the local frame (z up).
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Orbit {
    pub focus: Vec3,
    /// The heading is in radians clockwise from north.
    pub heading: f32,
    /// The pitch is in radians above the horizontal, so it is negative when looking down.
    pub pitch: f32,
    /// This is the camera's distance from the focus. In the top and side views it is the height of what is seen.
    pub distance: f32,
}

impl Orbit {
    pub fn ahead(&self) -> Vec2 {
        Vec2::new(self.heading.sin(), self.heading.cos())
    }

    pub fn rotation(&self) -> Quat {
        Quat::from_rotation_y(-self.heading) * Quat::from_rotation_x(self.pitch)
    }
}

#[derive(Resource, Default)]
pub struct Rig {
    pub view: View,
    pub walker: Walker,
    pub is_touring: bool,
    /// The forest fills the screen. Walking hides the desk, and the other views bring it back.
    pub hides_desk: bool,
    pub orbit: Orbit,
    /// This is set when the program has changed `orbit`, and not the mouse.
    pub has_jumped: bool,
}

impl Rig {
    /// Sets the first view of a stand. The `asked` viewpoint overrides the `saved` camera. The walker must be at its
    /// usual start already.
    pub fn arrive(
        &mut self,
        stand: &OpenStand,
        viewport: &Viewport,
        saved: Option<Camera>,
        asked: Viewpoint,
    ) {
        let saved = saved.filter(|camera| is_usable(camera, &stand.scene));
        let heading = asked.heading_deg.map(f32::to_radians);
        let view = asked
            .view
            .or(saved.map(|camera| camera.view))
            .unwrap_or_default();
        self.show(view, stand, viewport, heading);

        if let Some(camera) = saved.filter(|camera| camera.view == view) {
            self.restore(camera, stand);
        }
        if let Some(eye_m) = asked.eye_m {
            self.walker.at = stand.scene.local(stand.scene.in_frame(eye_m));
            self.walker.heading = 0.0;
            self.focus_on(self.walker.at, &stand.layout);
        }
        if let Some(heading) = heading {
            self.walker.heading = heading;
            self.orbit.heading = heading;
        }
        if let Some(pitch) = asked.pitch_deg.map(f32::to_radians) {
            self.walker.pitch = pitch;
            self.orbit.pitch = pitch;
        }
    }

    fn restore(&mut self, camera: Camera, stand: &OpenStand) {
        let focus = (DVec3::from(camera.at_m) - stand.scene.origin).as_vec3();
        let heading = camera.heading_deg.to_radians();
        let pitch = camera.pitch_deg.to_radians();

        match camera.view {
            View::Walk => {
                self.walker = Walker {
                    at: focus.truncate(),
                    heading,
                    pitch,
                }
            }
            _ => {
                self.orbit = Orbit {
                    focus,
                    heading,
                    pitch,
                    distance: camera.distance_m.max(MIN_DISTANCE_M),
                }
            }
        }
    }

    pub fn saved(&self, stand: &OpenStand) -> Camera {
        let Walker { heading, pitch, .. } = self.walker;
        let orbit = match self.view {
            View::Walk => Orbit {
                focus: self.walker.eye(&stand.layout),
                heading,
                pitch,
                distance: 0.0,
            },
            _ => self.orbit,
        };

        let at_m = orbit.focus.as_dvec3() + stand.scene.origin;
        Camera {
            view: self.view,
            at_m: at_m.to_array().map(|value| round_to(value, 3)),
            heading_deg: orbit.heading.to_degrees(),
            pitch_deg: orbit.pitch.to_degrees(),
            distance_m: orbit.distance,
        }
    }

    /// Changes the view, and frames the whole plot.
    pub fn show(
        &mut self,
        view: View,
        stand: &OpenStand,
        viewport: &Viewport,
        heading: Option<f32>,
    ) {
        self.view = view;
        self.hides_desk = view == View::Walk;
        self.is_touring = false;
        self.orbit = framing::whole_plot(view, heading, stand, viewport);
        self.has_jumped = true;
    }

    pub fn go_on_foot(&mut self) {
        self.view = View::Walk;
        self.hides_desk = true;
        self.is_touring = false;
    }

    /// Moves the orbit's focus, keeping its height above the ground.
    pub fn focus_on(&mut self, at: Vec2, layout: &Layout) {
        let above_ground = self.orbit.focus - layout.on_ground(self.orbit.focus.truncate());
        self.orbit.focus = layout.on_ground(at) + above_ground;
        self.has_jumped = true;
    }

    /// Returns the band of the stand that the side view keeps, or `None` in the other views, which keep all of it.
    pub fn slice(&self, strip: Strip) -> Option<Slice> {
        let ahead = self.orbit.ahead();
        let slice = match strip.0 {
            Some(depth_m) => Slice {
                ahead,
                middle_m: self.orbit.focus.truncate().dot(ahead),
                half_m: depth_m / 2.0,
            },
            None => Slice {
                ahead: Vec2::ZERO,
                middle_m: 0.0,
                half_m: f32::MAX,
            },
        };
        (self.view == View::Side).then_some(slice)
    }

    pub fn is_orthographic(&self) -> bool {
        matches!(self.view, View::Top | View::Side)
    }
}

fn is_usable(camera: &Camera, scene: &crate::stand::scene::Scene) -> bool {
    let reach_m = MAX_DISTANCE_M + scene.extent.size().length();
    DVec3::from(camera.at_m).distance(scene.origin) < reach_m
        && [camera.heading_deg, camera.pitch_deg, camera.distance_m]
            .iter()
            .all(|value| value.is_finite())
}

#[derive(Resource, Default, PartialEq)]
pub struct ProfileSlice(pub Option<Slice>);

/// The band within `half_m` of `middle_m`, measured along `ahead`.
#[derive(Clone, Copy, PartialEq)]
pub struct Slice {
    ahead: Vec2,
    middle_m: f32,
    half_m: f32,
}

impl Slice {
    pub fn holds(self, foot: Vec3) -> bool {
        (foot.truncate().dot(self.ahead) - self.middle_m).abs() <= self.half_m
    }
}
