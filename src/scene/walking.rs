//! A person on foot: steps that slide round stems, and a tour that steers clear of them.

use super::{Scene, layout::Layout};
use glam::{Vec2, Vec3};
use std::f32::consts::{PI, TAU};

pub const EYE_HEIGHT_M: f32 = 1.7;
pub const BODY_RADIUS_M: f32 = 0.3;
const WALK_M_S: f32 = 2.0;
const RUN_M_S: f32 = 6.0;

/// What the user wants of the walker in one frame.
#[derive(Debug, Clone, Copy, Default)]
pub struct Intent {
    /// x to the right, y ahead.
    pub stride: Vec2,
    /// Radians to the right and up.
    pub turn: Vec2,
    pub runs: bool,
}

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Walker {
    /// In the local frame.
    pub at: Vec2,
    /// Radians clockwise from north.
    pub heading: f32,
    pub pitch: f32,
}

/// The standing stems around a place, as centre and radius.
fn stems_near(scene: &Scene, layout: &Layout, at: Vec2, radius_m: f32) -> Vec<(Vec2, f32)> {
    let near = layout
        .spots_near(at, radius_m)
        .filter(|&spot| layout.spots[spot].foot.truncate().distance(at) < radius_m + 8.0);
    let standing = near.filter(|&spot| {
        layout.spots[spot].is_surround || layout.tree(scene, spot).status.is_standing()
    });

    standing
        .map(|spot| {
            (
                layout.spots[spot].foot.truncate(),
                layout.tree(scene, spot).dbh_cm as f32 / 200.0 * 1.15,
            )
        })
        .collect()
}

impl Walker {
    /// In a clear place near the middle of the trees, looking along an open line with many trees in view.
    pub fn start(scene: &Scene, layout: &Layout) -> Self {
        let middle = scene.local(scene.extent.centre());
        let surveyed = layout
            .spots
            .iter()
            .filter(|spot| !spot.is_surround)
            .map(|spot| spot.foot.truncate());

        let anchor = surveyed
            .min_by(|a, b| {
                a.distance_squared(middle)
                    .total_cmp(&b.distance_squared(middle))
            })
            .unwrap_or(middle);

        let around: Vec<usize> = layout
            .spots_near(anchor, 25.0)
            .filter(|&spot| layout.spots[spot].foot.truncate().distance(anchor) < 25.0)
            .collect();

        // A crown that hangs to eye level blocks the view as a stem does.
        let obstacle = |&spot: &usize| {
            let tree = layout.tree(scene, spot);
            let radius_m = if tree.crown_base_m < 3.0 && tree.is_live() {
                tree.crown_width_m() / 2.0
            } else {
                tree.dbh_cm / 200.0
            };
            tree.status
                .is_standing()
                .then_some((layout.spots[spot].foot.truncate(), radius_m as f32))
        };

        let obstacles: Vec<(Vec2, f32)> = around.iter().filter_map(obstacle).collect();
        let clearance = |at: Vec2| {
            obstacles
                .iter()
                .map(|(centre, radius)| at.distance(*centre) - radius)
                .fold(2.5, f32::min)
        };

        let candidate = |n: u16| {
            let at = anchor
                + Vec2::from_angle(f32::from(n / 4) * 2.4) * (f32::from(n / 4) + 4.0).sqrt() * 1.2;
            let turn = if obstacles.len() < 12 {
                (anchor - at).x.atan2((anchor - at).y)
            } else {
                f32::from(n % 4) * PI / 2.0 + 0.12
            };

            let walker = Self {
                at,
                heading: turn,
                pitch: 0.1,
            };

            let in_view = obstacles
                .iter()
                .filter(|(centre, _)| (*centre - at).normalize_or_zero().dot(walker.ahead()) > 0.78)
                .count();

            let openness: f32 = [0.0, 0.0, 1.5, 3.0, 4.5, 6.0, 8.0]
                .iter()
                .map(|distance| clearance(at + walker.ahead() * *distance))
                .sum();

            (
                openness + (in_view as f32).min(30.0).sqrt() * 1.5 - f32::from(n) * 0.001,
                walker,
            )
        };

        (0..400)
            .map(candidate)
            .max_by(|a, b| a.0.total_cmp(&b.0))
            .expect("there are candidates")
            .1
    }

    /// A few steps from a tree, facing it.
    pub fn facing(self, scene: &Scene, layout: &Layout, row: usize) -> Self {
        let foot = layout.foot_of(row).truncate();
        let stems = stems_near(scene, layout, foot, 8.0);
        let distance_m = 3.5 + scene.stand.trees[row].dbh_cm as f32 / 50.0;

        let room = |away: &Vec2| {
            let others = stems.iter().filter(|(centre, _)| *centre != foot);
            let to_line = |centre: Vec2| {
                centre.distance(foot + *away * (centre - foot).dot(*away).clamp(0.0, distance_m))
            };
            others
                .map(|(centre, radius)| to_line(*centre) - radius)
                .fold(1.5, f32::min)
                + 0.1 * away.dot((self.at - foot).normalize_or_zero())
        };

        let away = (0..16u8)
            .map(|i| Vec2::from_angle(f32::from(i) * TAU / 16.0))
            .max_by(|a, b| room(a).total_cmp(&room(b)))
            .unwrap_or(Vec2::NEG_Y);

        Self {
            at: foot + away * distance_m,
            heading: (-away.x).atan2(-away.y),
            pitch: 0.1,
        }
    }

    pub fn ahead(&self) -> Vec2 {
        Vec2::new(self.heading.sin(), self.heading.cos())
    }

    pub fn eye(&self, layout: &Layout) -> Vec3 {
        self.at
            .extend(layout.surface.height(self.at) + EYE_HEIGHT_M)
    }

    pub fn gaze(&self) -> Vec3 {
        (self.ahead() * self.pitch.cos()).extend(self.pitch.sin())
    }

    pub fn step(&mut self, intent: Intent, seconds: f32, scene: &Scene, layout: &Layout) {
        self.heading = (self.heading + intent.turn.x).rem_euclid(TAU);
        self.pitch = (self.pitch + intent.turn.y).clamp(-1.5, 1.5);
        let stride = intent.stride.clamp_length_max(1.0)
            * seconds
            * if intent.runs { RUN_M_S } else { WALK_M_S };
        if stride == Vec2::ZERO {
            return;
        }

        let way = self.ahead() * stride.y - self.ahead().perp() * stride.x;
        let stems = stems_near(scene, layout, self.at, stride.length() + 1.0);
        // Short paces, so that a slow frame cannot carry the walker through a stem.
        let paces = (way.length() / 0.1).ceil();

        for _ in 0..paces as usize {
            let mut next = self.at + way / paces;
            for &(centre, radius) in &stems {
                if next.distance(centre) < radius + BODY_RADIUS_M {
                    next =
                        centre + (next - centre).normalize_or(Vec2::X) * (radius + BODY_RADIUS_M);
                }
            }

            let is_squeezed = |&(centre, radius): &(Vec2, f32)| {
                next.distance(centre) < (radius + BODY_RADIUS_M * 0.8).min(self.at.distance(centre))
            };
            if !stems.iter().any(is_squeezed) {
                self.at = next;
            }
        }
    }

    /// The next move of a tour that circles the plot's middle.
    pub fn tour(&self, seconds: f32, scene: &Scene, layout: &Layout) -> Intent {
        let middle = scene.local(scene.extent.centre());
        let radii =
            (scene.extent.size().as_vec2() * 0.3).clamp(Vec2::splat(4.0), Vec2::splat(150.0));
        let lead = (8.0 / radii.max_element()).min(0.9);
        let goal =
            middle + Vec2::from_angle(((self.at - middle) / radii).to_angle() + lead) * radii;
        let toward = (goal - self.at).normalize_or(Vec2::Y);

        let stems = stems_near(scene, layout, self.at, 6.0);
        let merit = |turn: &f32| {
            let way = Self {
                heading: self.heading + turn,
                ..*self
            }
            .ahead();

            let crowding = |&(centre, radius): &(Vec2, f32)| {
                let along = (centre - self.at).dot(way);
                let aside = (centre - self.at).perp_dot(way).abs() - radius;
                if along > 0.0 {
                    (1.0 - aside / 1.1).max(0.0) * (1.0 - along / 5.0).max(0.0)
                } else {
                    0.0
                }
            };

            way.dot(toward)
                - 0.25 * turn.abs()
                - 4.0 * stems.iter().map(crowding).fold(0.0, f32::max)
        };

        let turn = (-15..=15i8)
            .map(|i| f32::from(i) * 0.1)
            .max_by(|a, b| merit(a).total_cmp(&merit(b)))
            .unwrap_or(0.0);

        let ease = (seconds * 2.2).min(1.0);
        Intent {
            stride: Vec2::Y * 0.75 * (1.0 - turn.abs() / 1.8),
            turn: Vec2::new(turn, 0.1 - self.pitch) * ease,
            runs: false,
        }
    }
}
