//! Where the user is looking from: the four views of a stand, and framing it.

use super::stand::Open;
use crate::{
    base::maths::quantile,
    geometry::{y_up, z_up},
    scene::{
        launch::Viewpoint,
        project::{self, View},
        walking::Walker,
    },
};
use bevy::prelude::*;
use std::f32::consts::FRAC_PI_2;

pub const ORBIT_FOV: f32 = 0.66;

/// What an orbiting view looks at, in the local frame (z up).
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Orbit {
    pub focus: Vec3,
    /// Radians clockwise from north.
    pub heading: f32,
    /// Radians above the horizontal, so negative when looking down.
    pub pitch: f32,
    /// From the focus; in the top and side views, the height of what is seen.
    pub distance: f32,
}

#[derive(Resource)]
pub struct Rig {
    pub view: View,
    pub walker: Walker,
    pub is_touring: bool,
    pub orbit: Orbit,
    /// Set when `orbit` was changed here and not by the mouse.
    pub has_jumped: bool,
    /// The picture's size in logical pixels, and the part of it that no panel covers.
    pub screen: Vec2,
    pub free: Rect,
    /// How far the top and side views see before and behind their focus.
    pub half_depth: f32,
}

impl Default for Rig {
    fn default() -> Self {
        let screen = Vec2::new(1280.0, 720.0);
        let (walker, orbit) = default();
        Self {
            view: View::Oblique,
            walker,
            is_touring: false,
            orbit,
            has_jumped: false,
            screen,
            free: Rect::from_corners(Vec2::ZERO, screen),
            half_depth: 100.0,
        }
    }
}

impl Rig {
    /// The first look at a stand: as it was saved, or as the command line asks.
    pub fn arrive(&mut self, open: &Open, saved: Option<project::Camera>, asked: Viewpoint) {
        let saved = saved.filter(|camera| {
            camera.at_m.iter().all(|v| v.abs() < 1e9)
                && (camera.heading_deg + camera.pitch_deg + camera.distance_m).is_finite()
        });
        self.walker = Walker::start(&open.scene, &open.layout);
        self.show(
            asked
                .view
                .or(saved.map(|camera| camera.view))
                .unwrap_or_default(),
            open,
            asked.heading_deg.map(f32::to_radians),
        );
        if let Some(camera) = saved.filter(|camera| camera.view == self.view) {
            let (focus, heading, pitch) = (
                (glam::DVec3::from(camera.at_m) - open.scene.origin).as_vec3(),
                camera.heading_deg.to_radians(),
                camera.pitch_deg.to_radians(),
            );
            match self.view {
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
                        distance: camera.distance_m.max(0.5),
                    }
                }
            }
        }
        if let Some(eye_m) = asked.eye_m {
            self.walker.at = open.scene.local(eye_m);
            self.walker.heading = 0.0;
            self.look_at(self.walker.at, open);
        }
        if let Some(heading) = asked.heading_deg.map(f32::to_radians) {
            (self.walker.heading, self.orbit.heading) = (heading, heading);
        }
        if let Some(pitch) = asked.pitch_deg.map(f32::to_radians) {
            (self.walker.pitch, self.orbit.pitch) = (pitch, pitch);
        }
    }

    pub fn saved(&self, open: &Open) -> project::Camera {
        let Orbit {
            focus,
            heading,
            pitch,
            distance,
        } = match self.view {
            View::Walk => Orbit {
                focus: self.walker.eye(&open.layout),
                heading: self.walker.heading,
                pitch: self.walker.pitch,
                distance: 0.0,
            },
            _ => self.orbit,
        };
        let at_m = (focus.as_dvec3() + open.scene.origin)
            .to_array()
            .map(|value| crate::base::maths::round_to(value, 3));
        project::Camera {
            view: self.view,
            at_m,
            heading_deg: heading.to_degrees(),
            pitch_deg: pitch.to_degrees(),
            distance_m: distance,
        }
    }

    /// Moves the orbit's focus over the ground.
    pub fn look_at(&mut self, at: Vec2, open: &Open) {
        let above = self.orbit.focus.z - open.layout.surface.height(self.orbit.focus.truncate());
        (self.orbit.focus, self.has_jumped) =
            (at.extend(open.layout.surface.height(at) + above), true);
    }

    /// Changes the view, and frames the whole plot in the free part of the screen.
    pub fn show(&mut self, view: View, open: &Open, heading: Option<f32>) {
        (self.view, self.is_touring, self.has_jumped) = (view, false, true);
        let trees = &open.scene.stand.trees;
        let tall_m = quantile(
            trees
                .iter()
                .step_by(trees.len() / 2000 + 1)
                .map(|tree| tree.height_m),
            0.995,
        )
        .unwrap_or(10.0) as f32;
        let on_ground = |at: Vec2| at.extend(open.layout.surface.height(at));
        let margin_m = f64::from(tall_m) * 0.17;
        let feet = open
            .scene
            .extent
            .grown(margin_m)
            .corners()
            .map(|corner| on_ground(open.scene.local(corner)));
        let corners: Vec<Vec3> = feet
            .iter()
            .flat_map(|&foot| [foot, foot + Vec3::Z * tall_m])
            .collect();
        let (usual_heading, pitch) = match view {
            View::Top => (0.0, -FRAC_PI_2),
            View::Side => (0.0, 0.0),
            View::Oblique | View::Walk => (0.45, -0.43),
        };
        let mut orbit = Orbit {
            focus: corners.iter().sum::<Vec3>() / 8.0,
            heading: heading.unwrap_or(usual_heading),
            pitch,
            distance: 0.0,
        };
        let rotation = orbit.rotation();
        let (free, per_metre) = (
            self.free.size().max(Vec2::splat(50.0)) / self.screen.y,
            (ORBIT_FOV / 2.0).tan(),
        );
        let needed = |corner: &Vec3| {
            let seen = rotation.inverse() * y_up(*corner - orbit.focus);
            let height = (seen.truncate().abs() / free).max_element() * 2.0;
            if view == View::Oblique {
                (height / 2.0 / per_metre + seen.z) * 0.9
            } else {
                height * 1.1
            }
        };
        orbit.distance = corners.iter().map(needed).fold(2.0, f32::max);
        let seen_m = orbit.distance
            * if view == View::Oblique {
                2.0 * per_metre
            } else {
                1.0
            };
        let lowest_m = feet.iter().map(|foot| foot.z).fold(f32::MAX, f32::min);
        let lift = match view {
            View::Side => (0.36 * free.y - (orbit.focus.z - lowest_m) / seen_m).max(0.0),
            View::Oblique => -0.04,
            _ => 0.0,
        };
        orbit.focus += z_up(rotation * Vec3::Y * lift) * seen_m;
        self.orbit = orbit;
    }

    /// What the side view keeps of the stand.
    pub fn slice(&self, depth_m: Option<f32>) -> Option<Slice> {
        let ahead = self.orbit.ahead();
        let slice = depth_m.map(|depth_m| Slice {
            ahead,
            middle: self.orbit.focus.truncate().dot(ahead),
            half: depth_m / 2.0,
        });
        (self.view == View::Side).then(|| {
            slice.unwrap_or(Slice {
                ahead: Vec2::ZERO,
                middle: 0.0,
                half: f32::MAX,
            })
        })
    }

    pub fn is_orthographic(&self) -> bool {
        matches!(self.view, View::Top | View::Side)
    }
}

/// The band within `half` of `middle`, measured along `ahead`.
#[derive(Clone, Copy, PartialEq)]
pub struct Slice {
    ahead: Vec2,
    middle: f32,
    half: f32,
}

impl Slice {
    pub fn holds(self, foot: Vec3) -> bool {
        (foot.truncate().dot(self.ahead) - self.middle).abs() <= self.half
    }
}

impl Orbit {
    pub fn ahead(&self) -> Vec2 {
        Vec2::new(self.heading.sin(), self.heading.cos())
    }

    pub fn rotation(&self) -> Quat {
        Quat::from_rotation_y(-self.heading) * Quat::from_rotation_x(self.pitch)
    }
}
