//! A person on foot, whose steps slide round stems.

mod placing;
mod tour;

use super::{Forest, layout::Layout};
use crate::stand::view::layout::SpotId;
use glam::{Vec2, Vec3};
use std::f32::consts::TAU;

pub const EYE_HEIGHT_M: f32 = 1.7;
pub const BODY_RADIUS_M: f32 = 0.3;
const WALK_M_S: f32 = 2.0;
const RUN_M_S: f32 = 6.0;
/// The pitch stops just short of straight up, where the heading would lose its meaning.
const MAX_PITCH: f32 = 1.5;
/// The walker looks a little above level, which shows the crowns as well as the stems.
const USUAL_PITCH: f32 = 0.1;
/// The walker moves in paces this short, so that a slow frame cannot carry it through a stem.
const PACE_M: f32 = 0.1;
/// A stem is this much wider at the foot than at breast height.
const BUTT_SWELL: f32 = 1.15;
/// This is the radius of the thickest stem that a survey may hold, rounded up.
const MAX_STEM_RADIUS_M: f32 = 8.0;
/// Between two stems the walker may squeeze to this share of the body's radius.
const SQUEEZE: f32 = 0.8;

/// What the user wants of the walker in one frame.
#[derive(Debug, Clone, Copy, Default)]
pub struct Intent {
    /// The stride's x is to the right, and its y is ahead.
    pub stride: Vec2,
    /// The turn is in radians to the right and up.
    pub turn: Vec2,
    pub runs: bool,
}

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Walker {
    /// The position is in the local frame.
    pub at: Vec2,
    /// The heading is in radians clockwise from north.
    pub heading: f32,
    pub pitch: f32,
}

/// A circle on the map that is in the way.
#[derive(Clone, Copy)]
struct Obstacle {
    centre: Vec2,
    radius_m: f32,
}

impl Obstacle {
    fn clearance_m(self, at: Vec2) -> f32 {
        at.distance(self.centre) - self.radius_m
    }
}

fn stems_near(forest: Forest, at: Vec2, radius_m: f32) -> Vec<Obstacle> {
    let stem = |spot: SpotId| {
        let centre = forest.layout.place_of(spot);
        if centre.distance(at) >= radius_m + MAX_STEM_RADIUS_M {
            return None;
        }
        let shape = (forest.shape_at)(spot);
        shape.status.is_standing().then(|| Obstacle {
            centre,
            radius_m: shape.stem_radius_m() * BUTT_SWELL,
        })
    };
    forest
        .layout
        .spots_near(at, radius_m)
        .filter_map(stem)
        .collect()
}

/// Returns a direction's heading in radians clockwise from north.
fn heading_of(direction: Vec2) -> f32 {
    direction.x.atan2(direction.y)
}

impl Walker {
    pub fn ahead(&self) -> Vec2 {
        Vec2::new(self.heading.sin(), self.heading.cos())
    }

    pub fn eye(&self, layout: &Layout) -> Vec3 {
        layout.on_ground(self.at) + Vec3::Z * EYE_HEIGHT_M
    }

    pub fn gaze(&self) -> Vec3 {
        (self.ahead() * self.pitch.cos()).extend(self.pitch.sin())
    }

    pub fn turn_to(&mut self, place: Vec2) {
        self.heading = heading_of(place - self.at);
        self.pitch = USUAL_PITCH;
    }

    pub fn step(&mut self, intent: Intent, seconds: f32, forest: Forest) {
        self.heading = (self.heading + intent.turn.x).rem_euclid(TAU);
        self.pitch = (self.pitch + intent.turn.y).clamp(-MAX_PITCH, MAX_PITCH);

        let speed_m_s = if intent.runs { RUN_M_S } else { WALK_M_S };
        let stride = intent.stride.clamp_length_max(1.0) * seconds * speed_m_s;
        if stride == Vec2::ZERO {
            return;
        }

        let displacement = self.ahead() * stride.y - self.ahead().perp() * stride.x;
        let stems = stems_near(forest, self.at, displacement.length() + 1.0);
        let paces = (displacement.length() / PACE_M).ceil();
        for _ in 0..paces as usize {
            self.pace(displacement / paces, &stems);
        }
    }

    fn pace(&mut self, displacement: Vec2, stems: &[Obstacle]) {
        let mut next = self.at + displacement;
        for stem in stems {
            if stem.clearance_m(next) < BODY_RADIUS_M {
                next = stem.centre
                    + (next - stem.centre).normalize_or(Vec2::X) * (stem.radius_m + BODY_RADIUS_M);
            }
        }

        // Sliding round one stem may push into another. Moving away from a stem is always allowed.
        let is_squeezed = |stem: &Obstacle| {
            stem.clearance_m(next) < (BODY_RADIUS_M * SQUEEZE).min(stem.clearance_m(self.at))
        };
        if !stems.iter().any(is_squeezed) {
            self.at = next;
        }
    }
}
