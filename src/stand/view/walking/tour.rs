//! A tour that circles the plot's middle and steers clear of stems.

use super::{Intent, Obstacle, USUAL_PITCH, Walker, stems_near};
use crate::stand::view::Forest;
use glam::Vec2;

/// The course is an ellipse of this share of the plot's size, which keeps it well inside.
const COURSE_SHARE: f32 = 0.3;
const MIN_COURSE_RADIUS_M: f32 = 4.0;
const MAX_COURSE_RADIUS_M: f32 = 150.0;
/// The walker aims this far ahead on the course, but in a small plot at most this many radians.
const LEAD_M: f32 = 8.0;
const MAX_LEAD: f32 = 0.9;

/// A stem is in the way if it is less than this far ahead and this far aside.
const LOOK_AHEAD_M: f32 = 5.0;
const CLEARANCE_M: f32 = 1.1;
/// This many turns are tried to each side, `TURN_STEP` radians apart.
const TURNS: i8 = 15;
const TURN_STEP: f32 = 0.1;
/// These costs are weighed against heading straight for the goal, which is worth 1. A stem in the way matters far more
/// than a turn.
const COST_PER_RADIAN: f32 = 0.25;
const COST_OF_STEM: f32 = 4.0;

/// The walker turns at this multiple of the wanted turn a second, which keeps the motion smooth.
const TURN_RATE: f32 = 2.2;
/// The tour strolls at this share of walking speed. It would slow to a stop at a turn of `STOPPING_TURN` radians.
const STROLL: f32 = 0.75;
const STOPPING_TURN: f32 = 1.8;

impl Walker {
    /// Returns the tour's next move.
    pub fn tour(&self, seconds: f32, forest: Forest) -> Intent {
        let toward_goal = (self.goal(forest) - self.at).normalize_or(Vec2::Y);
        let stems = stems_near(forest, self.at, LOOK_AHEAD_M + 1.0);

        let score = |turn: &f32| {
            let direction = Self {
                heading: self.heading + turn,
                ..*self
            }
            .ahead();
            let blocked = stems
                .iter()
                .map(|stem| self.blocking(stem, direction))
                .fold(0.0, f32::max);
            direction.dot(toward_goal) - COST_PER_RADIAN * turn.abs() - COST_OF_STEM * blocked
        };
        let turn = (-TURNS..=TURNS)
            .map(|step| f32::from(step) * TURN_STEP)
            .max_by(|a, b| score(a).total_cmp(&score(b)))
            .expect("there are turns");

        Intent {
            stride: Vec2::Y * STROLL * (1.0 - turn.abs() / STOPPING_TURN),
            turn: Vec2::new(turn, USUAL_PITCH - self.pitch) * (seconds * TURN_RATE).min(1.0),
            runs: false,
        }
    }

    fn goal(&self, forest: Forest) -> Vec2 {
        let extent = forest.scene.extent;
        let middle = forest.scene.local(extent.centre());
        let radii = (extent.size().as_vec2() * COURSE_SHARE).clamp(
            Vec2::splat(MIN_COURSE_RADIUS_M),
            Vec2::splat(MAX_COURSE_RADIUS_M),
        );

        let reached = ((self.at - middle) / radii).to_angle();
        let lead = (LEAD_M / radii.max_element()).min(MAX_LEAD);
        middle + Vec2::from_angle(reached + lead) * radii
    }

    /// Returns how much a stem blocks a direction, from 0 if it is clear of it to 1 if it is just in front.
    fn blocking(&self, stem: &Obstacle, direction: Vec2) -> f32 {
        let along_m = (stem.centre - self.at).dot(direction);
        let aside_m = (stem.centre - self.at).perp_dot(direction).abs() - stem.radius_m;
        if along_m <= 0.0 {
            return 0.0;
        }
        (1.0 - aside_m / CLEARANCE_M).max(0.0) * (1.0 - along_m / LOOK_AHEAD_M).max(0.0)
    }
}
