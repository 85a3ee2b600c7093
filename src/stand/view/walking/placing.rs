//! Good places to put the walker: on arriving in a stand, and before one tree.

use super::{Obstacle, USUAL_PITCH, Walker, heading_of, stems_near};
use crate::{
    stand::view::{Forest, layout::SpotId},
    survey::Row,
};
use glam::Vec2;
use std::f32::consts::{FRAC_PI_2, TAU};

/// Trees farther than this from the middle do not decide where the walk starts.
const START_RADIUS_M: f32 = 25.0;
/// A crown that hangs this low blocks the view as a stem does.
const LOW_CROWN_M: f64 = 3.0;
/// This many starting places are tried, each looking four ways.
const START_PLACES: u16 = 100;
/// The places lie on a sunflower's spiral, which covers a disc evenly.
const GOLDEN_ANGLE: f32 = 2.4;
const SPIRAL_SPACING_M: f32 = 1.2;
/// The spiral's first few places would be in the middle tree.
const SPIRAL_SKIPPED: f32 = 4.0;
/// With fewer trees than this, the walker simply faces them.
const FEW_TREES: usize = 12;
/// Looking a little askew shows the rows of a plantation better than looking straight down one.
const ASKEW: f32 = 0.12;
/// This is the cosine of half the angle of view.
const HALF_VIEW_COSINE: f32 = 0.78;
/// The clearance is checked at these distances ahead. The place itself counts twice.
const CLEARANCE_CHECKS_M: [f32; 7] = [0.0, 0.0, 1.5, 3.0, 4.5, 6.0, 8.0];
/// More room than this, or more trees in view, makes a view no better.
const AMPLE_CLEARANCE_M: f32 = 2.5;
const AMPLE_TREES_IN_VIEW: f32 = 30.0;
/// This weighs the trees in view against metres of clearance.
const VIEW_WEIGHT: f32 = 1.5;
/// Of equal places, the one nearer the middle wins.
const COST_PER_CANDIDATE: f32 = 0.001;

/// A stem of any size fits the view from this distance plus two of its diameters.
const VIEWING_DISTANCE_M: f32 = 3.5;
const VIEWING_SIDES: u8 = 16;
const SIGHT_LINE_REACH_M: f32 = 8.0;
const AMPLE_SIGHT_LINE_M: f32 = 1.5;
/// Of equally open sides, the one that the walker is on already wins.
const SAME_SIDE_BONUS: f32 = 0.1;

impl Walker {
    /// Returns a walker in a clear place near the middle of the trees, looking along an open line with many trees in
    /// view.
    pub fn start(forest: Forest) -> Self {
        Self::best_start(forest, 4)
    }

    /// The same, looking north. That is away from the meadow, and the way the map lies.
    pub fn start_northward(forest: Forest) -> Self {
        Self::best_start(forest, 1)
    }

    /// Tries so many quarters of the compass, clockwise from north.
    fn best_start(forest: Forest, quarters: u16) -> Self {
        let middle = forest.scene.local(forest.scene.extent.centre());
        let surveyed = forest.layout.spots.iter().filter(|spot| !spot.is_surround);
        let anchor = surveyed
            .map(|spot| spot.foot.truncate())
            .min_by(|a, b| {
                a.distance_squared(middle)
                    .total_cmp(&b.distance_squared(middle))
            })
            .unwrap_or(middle);
        let obstacles = obstacles_to_sight(forest, anchor);

        let candidate = |number: u16| {
            let place = f32::from(number / 4);
            let outward = Vec2::from_angle(place * GOLDEN_ANGLE);
            let at = anchor + outward * (place + SPIRAL_SKIPPED).sqrt() * SPIRAL_SPACING_M;
            let heading = if obstacles.len() < FEW_TREES {
                heading_of(anchor - at)
            } else {
                f32::from(number % 4) * FRAC_PI_2 + ASKEW
            };

            let walker = Self {
                at,
                heading,
                pitch: USUAL_PITCH,
            };
            (
                walker.view_score(&obstacles) - f32::from(number) * COST_PER_CANDIDATE,
                walker,
            )
        };
        let best = (0..START_PLACES * 4)
            .filter(|number| number % 4 < quarters)
            .map(candidate)
            .max_by(|a, b| a.0.total_cmp(&b.0));
        best.expect("there are candidates").1
    }

    fn view_score(&self, obstacles: &[Obstacle]) -> f32 {
        let clearance_m = |ahead_m: &f32| {
            let at = self.at + self.ahead() * *ahead_m;
            obstacles
                .iter()
                .map(|obstacle| obstacle.clearance_m(at))
                .fold(AMPLE_CLEARANCE_M, f32::min)
        };
        let openness: f32 = CLEARANCE_CHECKS_M.iter().map(clearance_m).sum();

        let is_in_view = |obstacle: &&Obstacle| {
            (obstacle.centre - self.at)
                .normalize_or_zero()
                .dot(self.ahead())
                > HALF_VIEW_COSINE
        };
        let in_view = obstacles.iter().filter(is_in_view).count() as f32;
        openness + in_view.min(AMPLE_TREES_IN_VIEW).sqrt() * VIEW_WEIGHT
    }

    /// Returns a walker a few steps from a tree, facing it along a clear line.
    pub fn facing(self, forest: Forest, row: Row) -> Self {
        let spot = forest.layout.spot_of(row);
        let foot = forest.layout.place_of(spot);
        let distance_m = VIEWING_DISTANCE_M + 4.0 * (forest.shape_at)(spot).stem_radius_m();

        let mut others = stems_near(forest, foot, SIGHT_LINE_REACH_M);
        others.retain(|stem| stem.centre != foot);
        let own_side = (self.at - foot).normalize_or_zero();

        let score = |away: &Vec2| {
            clearance_of_line_m(&others, foot, *away, distance_m)
                + SAME_SIDE_BONUS * away.dot(own_side)
        };
        let away = (0..VIEWING_SIDES)
            .map(|side| Vec2::from_angle(f32::from(side) * TAU / f32::from(VIEWING_SIDES)))
            .max_by(|a, b| score(a).total_cmp(&score(b)))
            .expect("there are sides");

        Self {
            at: foot + away * distance_m,
            heading: heading_of(-away),
            pitch: USUAL_PITCH,
        }
    }

    /// Returns the direction in which a tree is felled: away from the walker, and into the widest gap between stems.
    pub fn felling_direction(self, forest: Forest, row: Row) -> Vec2 {
        /// A tree is felled at one of these angles, in radians, to either side. Straight away, it would hide its fall.
        const ANGLES: [f32; 6] = [0.5, 0.65, 0.8, 0.95, 1.1, 1.25];

        let spot = forest.layout.spot_of(row);
        let foot = forest.layout.place_of(spot);
        let length_m = (forest.shape_at)(spot).height_m as f32;
        let others = stems_near(forest, foot, length_m);
        let clearance_m = |toward: &Vec2| clearance_of_line_m(&others, foot, *toward, length_m);

        let away = (foot - self.at).normalize_or(Vec2::Y);
        let directions = ANGLES
            .iter()
            .flat_map(|angle| [*angle, -angle])
            .map(|angle| Vec2::from_angle(angle).rotate(away));
        directions
            .max_by(|a, b| clearance_m(a).total_cmp(&clearance_m(b)))
            .unwrap_or(away)
    }
}

/// How near the stems come to a line that leads `toward` a direction.
fn clearance_of_line_m(stems: &[Obstacle], from: Vec2, toward: Vec2, length_m: f32) -> f32 {
    let off_the_line_m = |stem: &Obstacle| {
        let along_m = (stem.centre - from).dot(toward).clamp(0.0, length_m);
        stem.clearance_m(from + toward * along_m)
    };
    stems
        .iter()
        .map(off_the_line_m)
        .fold(AMPLE_SIGHT_LINE_M, f32::min)
}

fn obstacles_to_sight(forest: Forest, around: Vec2) -> Vec<Obstacle> {
    let obstacle = |spot: SpotId| {
        let centre = forest.layout.place_of(spot);
        let shape = (forest.shape_at)(spot);
        let hangs_low = shape.is_live() && shape.crown_base_m < LOW_CROWN_M;
        let radius_m = if hangs_low {
            shape.crown_radius_m()
        } else {
            shape.stem_radius_m()
        };

        let counts = shape.status.is_standing() && centre.distance(around) < START_RADIUS_M;
        counts.then_some(Obstacle { centre, radius_m })
    };
    forest
        .layout
        .spots_near(around, START_RADIUS_M)
        .filter_map(obstacle)
        .collect()
}
