//! The camera's geometry: the screen's panes, and the projection between a point on them and the forest.

use super::Rig;
use crate::{
    app::{settings::Strip, stand::OpenStand},
    plants::geometry::{y_up, z_up},
    stand::view::{View, picking::Ray},
};
use bevy::prelude::*;

/// The vertical field of view is in radians. The orbit has a portrait lens.
pub const ORBIT_FOV: f32 = 0.66;
/// The near plane is closer than the walker can come to a stem.
const MIN_NEAR_M: f32 = 0.08;
/// From afar the near plane moves out, which keeps the depth buffer precise.
const NEAR_PER_DISTANCE: f32 = 0.004;
/// An orthographic view's near plane lies this many view heights from the eye. The skybox is sampled through the near
/// plane, so it must lie where a usual lens would have it.
const ORTHOGRAPHIC_NEAR_PER_HEIGHT: f32 = 1.6;
/// The top view sees this far above and below its focus, and half the plot's size more for a steep slope.
const TOP_DEPTH_M: f32 = 200.0;
/// The side view sees this far beyond the stems, for their crowns.
const SIDE_MARGIN_M: f32 = 12.0;

/// The screen's size and layout, in egui's points.
#[derive(Resource, Clone, Copy, PartialEq)]
pub struct Viewport {
    pub screen: Vec2,
    /// This is the part of the screen that no panel covers.
    pub free: Rect,
    /// Whether two views share the free part.
    pub is_split: bool,
}

impl Default for Viewport {
    fn default() -> Self {
        let screen = Vec2::new(1280.0, 720.0);
        Self {
            screen,
            free: Rect::from_corners(Vec2::ZERO, screen),
            is_split: false,
        }
    }
}

impl Viewport {
    /// Returns the left half of the free part, if there are two views. It lies on whole points, so that its picture
    /// stays sharp.
    pub fn second_pane(&self) -> Option<Rect> {
        let corner = self.free.min.round();
        let size = (self.free.size() * Vec2::new(0.5, 1.0))
            .round()
            .max(Vec2::ONE);
        self.is_split
            .then(|| Rect::from_corners(corner, corner + size))
    }

    pub fn main_pane(&self) -> Rect {
        let left = self
            .second_pane()
            .map_or(self.free.min.x, |second| second.max.x);
        Rect {
            min: self.free.min.with_x(left),
            max: self.free.max,
        }
    }

    pub fn pane(&self, is_main: bool) -> Rect {
        self.second_pane()
            .filter(|_| !is_main)
            .unwrap_or_else(|| self.main_pane())
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Lens {
    Perspective {
        fov: f32,
        near_m: f32,
    },
    /// `height_m` is what the whole screen's height spans.
    Orthographic {
        height_m: f32,
        near_m: f32,
        depth_m: f32,
    },
}

#[derive(Resource, Debug, Clone, Copy, PartialEq)]
pub struct Eye {
    /// The camera's pose is in Bevy's frame, with y up.
    pub transform: Transform,
    pub lens: Lens,
}

impl Default for Eye {
    fn default() -> Self {
        Self {
            transform: Transform::IDENTITY,
            lens: Lens::Perspective {
                fov: ORBIT_FOV,
                near_m: MIN_NEAR_M,
            },
        }
    }
}

impl Eye {
    pub fn of_rig(rig: &Rig, stand: &OpenStand, strip: Strip, walk_fov: f32) -> Self {
        let orbit = rig.orbit;
        let plot_m = stand.scene.extent.size().as_vec2();
        let orthographic = |half_depth_m: f32| {
            let near_m = orbit.distance * ORTHOGRAPHIC_NEAR_PER_HEIGHT;
            (
                Lens::Orthographic {
                    height_m: orbit.distance,
                    near_m,
                    depth_m: 2.0 * half_depth_m,
                },
                near_m + half_depth_m,
            )
        };

        let (lens, back_m) = match rig.view {
            View::Walk => {
                let place = Transform::from_translation(y_up(rig.walker.eye(&stand.layout)));
                let transform = place.looking_to(y_up(rig.walker.gaze()), Vec3::Y);
                return Self {
                    transform,
                    lens: Lens::Perspective {
                        fov: walk_fov,
                        near_m: MIN_NEAR_M,
                    },
                };
            }
            View::Oblique => {
                let near_m = (orbit.distance * NEAR_PER_DISTANCE).max(MIN_NEAR_M);
                (
                    Lens::Perspective {
                        fov: ORBIT_FOV,
                        near_m,
                    },
                    orbit.distance,
                )
            }
            View::Top => orthographic(TOP_DEPTH_M + plot_m.max_element() / 2.0),
            View::Side => orthographic(
                strip.0.unwrap_or(orbit.ahead().abs().dot(plot_m)) / 2.0 + SIDE_MARGIN_M,
            ),
        };

        let rotation = orbit.rotation();
        let place = Transform::from_translation(y_up(orbit.focus) + rotation * Vec3::Z * back_m);
        Self {
            transform: place.with_rotation(rotation),
            lens,
        }
    }

    /// Returns the eye's position in the local frame, with z up.
    pub fn position(&self) -> Vec3 {
        z_up(self.transform.translation)
    }

    /// Returns how many metres the screen's height spans at a distance of `ahead_m`.
    pub fn span_m(&self, ahead_m: f32) -> f32 {
        match self.lens {
            Lens::Perspective { fov, .. } => 2.0 * (fov / 2.0).tan() * ahead_m,
            Lens::Orthographic { height_m, .. } => height_m,
        }
    }

    /// Returns the ray through a point of the screen. `offset` is in screen heights from straight ahead, to the right
    /// and down.
    pub fn ray(&self, offset: Vec2) -> Ray {
        let (Lens::Perspective { near_m, .. } | Lens::Orthographic { near_m, .. }) = self.lens;
        let at =
            |ahead_m: f32| (offset * Vec2::new(1.0, -1.0) * self.span_m(ahead_m)).extend(-ahead_m);
        let direction = self.transform.rotation * (at(1.0) - at(0.0)).normalize();
        Ray {
            from: z_up(self.transform.transform_point(at(near_m))),
            direction: z_up(direction),
        }
    }

    /// Projects a point of the local frame to the offset that [`Self::ray`] takes. Returns `None` if it is behind the
    /// eye.
    pub fn offset_of(&self, point: Vec3) -> Option<Vec2> {
        let seen = self.transform.rotation.inverse() * (y_up(point) - self.transform.translation);
        (seen.z < 0.0).then(|| Vec2::new(seen.x, -seen.y) / self.span_m(-seen.z))
    }
}
