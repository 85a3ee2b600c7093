//! Grows a tree by the paper's rules. It prints no starting values, so they are searched for each cloud.

pub mod rules;

use super::{Draft, MAX_GROWN_SEGMENTS, score::BUFFER_STEM_WIDTHS};
use crate::{
    base::{
        maths::ends,
        random::{Random, mix},
    },
    plants::lsystem::Segment,
    scans::lidar::{TreeCloud, centre, thinned_to},
};
use glam::{DQuat, DVec3};
use rayon::prelude::*;
use rules::{Apex, MAX_SHRINK, Start, threshold};
use std::{collections::VecDeque, f64::consts::PI};

/// The rules' `n / 50` was made for about this many points.
const MAX_POINTS: usize = 150;
const MAX_LEVELS: usize = 24;
/// A tree of more segments to a point would cover them by chance.
const MAX_SEGMENTS_PER_POINT: usize = 10;
const SPRAY_PER_CROWN_WIDTH: f64 = 0.15;

/// So many trees are grown from random starting values. Then, so many times, the best few are each varied.
const FIRST_TRIALS: usize = 2000;
const ROUNDS: usize = 40;
const KEPT: usize = 8;
const VARIANTS: usize = 10;
/// A variant moves each value with this chance, by a normal step of this share of its range.
const VARYING_CHANCE: f64 = 0.35;
const VARYING_STEP: f64 = 0.08;
/// Wood as long as the tree is high must cover this many points to be worth growing. Otherwise a thicket wins.
const POINTS_PER_HEIGHT_OF_WOOD: f64 = 0.2;

/// A place in the range of each starting value, from 0 to 1.
type Shares = [f64; 11];

/// The ranges are those within which the result still looks like a tree.
impl From<Shares> for Start {
    fn from(shares: Shares) -> Self {
        let value = |place: usize, low: f64, high: f64| low + (high - low) * shares[place];
        let fork = value(7, 10.0, 80.0);
        Self {
            trunk_share: value(0, 0.05, 0.9),
            limb_share: value(1, 0.1, 0.7),
            lean: value(2, 0.0, 1.5),
            roll: value(3, 0.0, 360.0),
            length_shrink: value(4, 0.6, MAX_SHRINK),
            twist: value(5, 0.0, 180.0),
            pitch: value(6, 0.0, fork / 2.0),
            fork,
            follows_text: shares[8] < 0.5,
            frame_levels: value(9, 2.0, 7.0).round() as usize,
            interior_levels: value(10, 1.0, 6.0).round() as usize,
        }
    }
}

/// The cloud as the rules see it.
struct Guide<'a> {
    cloud: &'a TreeCloud,
    points: Vec<DVec3>,
    /// The corners of the box round the points.
    bounds: (DVec3, DVec3),
    points_per_m3: f64,
    seed: u64,
}

pub(super) fn fit(cloud: &TreeCloud, seed: u64) -> Draft {
    let points = thinned_to(&cloud.points, cloud.height_m * 1e-3, MAX_POINTS);
    let bounds = ends(cloud.points.iter().copied(), DVec3::min, DVec3::max).unwrap_or_default();
    // The crown is taken to fill the ellipsoid in that box.
    let volume_m3 = (bounds.1 - bounds.0).element_product() * PI / 6.0;
    let guide = Guide {
        points_per_m3: points.len() as f64 / volume_m3.max(1e-9),
        cloud,
        points,
        bounds,
        seed,
    };
    guide.grow(&guide.search())
}

impl Guide<'_> {
    /// The starting values that give the paper's score its highest value, by an evolution strategy.
    fn search(&self) -> Start {
        let mut random = Random::new(mix(self.seed, 1));
        let mut trials: Vec<Shares> = (0..FIRST_TRIALS)
            .map(|_| std::array::from_fn(|_| random.unit()))
            .collect();

        let mut best: Vec<(f64, Shares)> = Vec::new();
        for _ in 0..=ROUNDS {
            let scored = trials
                .par_iter()
                .map(|shares| (self.merit(&self.grow(&Start::from(*shares))), *shares));
            best.par_extend(scored);
            best.sort_by(|a, b| b.0.total_cmp(&a.0));
            best.truncate(KEPT);

            let mut vary = |share: f64| {
                let moves = random.unit() < VARYING_CHANCE;
                (share + f64::from(moves) * random.normal() * VARYING_STEP).clamp(0.0, 1.0)
            };
            let parents = best.iter().flat_map(|(_, shares)| [*shares; VARIANTS]);
            trials = parents.map(|shares| shares.map(&mut vary)).collect();
        }
        Start::from(best[0].1)
    }

    /// The number of points covered, less the price of the wood.
    fn merit(&self, draft: &Draft) -> f64 {
        let buffer_m = self.cloud.stem_width_m * BUFFER_STEM_WIDTHS;
        let is_covered = |point: &&DVec3| {
            draft
                .skeleton
                .segments
                .iter()
                .any(|segment| segment.distance_to(**point) <= buffer_m)
        };
        let wood_m = Segment::total_length(&draft.skeleton.segments);
        self.points.iter().filter(is_covered).count() as f64
            - wood_m / self.cloud.height_m * POINTS_PER_HEIGHT_OF_WOOD
    }

    fn grow(&self, start: &Start) -> Draft {
        let middle = centre(&self.points);
        let aim = (middle.truncate() * start.lean)
            .extend(middle.z)
            .normalize_or(DVec3::Z);
        let trunk = Apex {
            rotation: DQuat::from_rotation_arc(DVec3::Z, aim)
                * DQuat::from_rotation_z(start.roll.to_radians()),
            length_m: self.cloud.height_m * start.trunk_share,
            radius_m: self.cloud.stem_width_m / 2.0,
        };

        let mut draft = Draft {
            spray_m: self.cloud.crown_width_m * SPRAY_PER_CROWN_WIDTH,
            ..Draft::default()
        };
        // Each has its own seed, so that a small change of the starting values changes the tree little.
        let mut apices = vec![(trunk, 0, self.seed)];
        self.add(&mut draft, None, trunk, 1);

        let limit = MAX_GROWN_SEGMENTS.min(self.points.len() * MAX_SEGMENTS_PER_POINT);
        let mut open = VecDeque::from([0]);
        while let Some(number) = open.pop_front().filter(|_| apices.len() + 2 <= limit) {
            let (mut apex, level, seed) = apices[number];
            if level == 0 {
                apex.length_m = (self.cloud.height_m - trunk.length_m) * start.limb_share;
            }
            let tip = draft.skeleton.segments[number].end;
            let ball_radius_m = apex.length_m / 2.0;
            let ball = tip + apex.rotation * DVec3::Z * ball_radius_m;
            let inside = self
                .points
                .iter()
                .filter(|point| point.distance_squared(ball) <= ball_radius_m.powi(2));
            let ahead: Vec<DVec3> = inside.map(|point| point - tip).collect();

            // The interior starts where the frame ends, and ends where points lie ahead.
            let past_frame = (level + 1_usize).checked_sub(start.frame_levels);
            let is_empty = ahead.is_empty() && draft.stages[number] < 3;
            let mut random = Random::new(seed);
            let draws = [random.between(-1.0, 1.0), random.unit()];
            let (stage, children) = match past_frame {
                None => (1, start.in_frame(apex)),
                Some(levels) if is_empty && levels < start.interior_levels => {
                    (2, start.in_interior(apex, draws))
                }
                Some(_) => {
                    let threshold = threshold(self.points_per_m3, ball_radius_m);
                    (3, start.among_points(apex, &ahead, threshold, draws))
                }
            };

            for (child, side) in children.into_iter().zip(0..) {
                let is_inside = self.add(&mut draft, Some((number, side)), child, stage);
                if is_inside && level < MAX_LEVELS {
                    open.push_back(apices.len());
                }
                apices.push((child, level + 1, mix(seed, side.into())));
            }
        }
        draft
    }

    /// A segment that would pass the tree's height or width ends there. Returns whether it stays inside.
    fn add(&self, draft: &mut Draft, from: Option<(usize, u16)>, apex: Apex, stage: u8) -> bool {
        let parent = from.map(|(parent, _)| draft.skeleton.segments[parent]);
        let start = parent.map_or(DVec3::ZERO, |parent| parent.end);
        let heading = apex.rotation * DVec3::Z;

        let [low, high] = [
            self.bounds.0.min(DVec3::ZERO),
            self.bounds.1.max(DVec3::ZERO),
        ];
        let room_m = ((low - start) / heading)
            .max((high - start) / heading)
            .min_element();
        draft.skeleton.segments.push(Segment {
            parent: from.map(|(parent, _)| parent as u32),
            order: parent
                .zip(from)
                .map_or(0, |(parent, (_, side))| parent.order + side),
            start,
            end: start + heading * apex.length_m.min(room_m),
            start_radius: apex.radius_m,
            ..Segment::default()
        });
        draft.stages.push(stage);
        apex.length_m < room_m
    }
}
