//! Grows a tree by the paper's rules. The paper gives no starting values, so they are searched for each cloud.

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
use rules::{Apex, MAX_SHRINK, StartingValues, threshold};
use std::{collections::VecDeque, f64::consts::PI};

/// The cloud is thinned to this many points, because the `n / 50` in the paper's rules was made for about that many.
const MAX_POINTS: usize = 150;
const MAX_LEVELS: usize = 24;
/// A tree with more segments than this for each point would cover the points by chance.
const MAX_SEGMENTS_PER_POINT: usize = 10;
const SPRAY_PER_CROWN_WIDTH: f64 = 0.15;

/// The search first grows this many trees from random starting values. In each round it then keeps the best few and
/// grows variants of each.
const FIRST_TRIALS: usize = 2000;
const ROUNDS: usize = 40;
const KEPT: usize = 8;
const VARIANTS: usize = 10;
/// A variant moves each value with this chance, by a normal step of this share of its range.
const VARYING_CHANCE: f64 = 0.35;
const VARYING_STEP: f64 = 0.08;
/// Wood as long as the tree is high must cover this many points to be worth growing. Otherwise a thicket wins.
const POINTS_PER_HEIGHT_OF_WOOD: f64 = 0.2;

/// A genome holds a gene for each starting value, which places the value in its range, from 0 to 1.
type Genome = [f64; 11];

/// The ranges are those within which the result still looks like a tree.
impl From<Genome> for StartingValues {
    fn from(genome: Genome) -> Self {
        let [
            trunk_share,
            limb_share,
            lean,
            roll,
            length_shrink,
            twist,
            pitch,
            fork,
            follows_text,
            frame_levels,
            interior_levels,
        ] = genome;
        let value = |gene: f64, low: f64, high: f64| low + (high - low) * gene;
        let fork = value(fork, 10.0, 80.0);
        Self {
            trunk_share: value(trunk_share, 0.05, 0.9),
            limb_share: value(limb_share, 0.1, 0.7),
            lean: value(lean, 0.0, 1.5),
            roll: value(roll, 0.0, 360.0),
            length_shrink: value(length_shrink, 0.6, MAX_SHRINK),
            twist: value(twist, 0.0, 180.0),
            pitch: value(pitch, 0.0, fork / 2.0),
            fork,
            follows_text: follows_text < 0.5,
            frame_levels: value(frame_levels, 2.0, 7.0).round() as usize,
            interior_levels: value(interior_levels, 1.0, 6.0).round() as usize,
        }
    }
}

/// The guide is the thinned cloud that steers the rules.
struct Guide<'a> {
    cloud: &'a TreeCloud,
    points: Vec<DVec3>,
    /// These are the lowest and highest corners of the cloud's bounding box.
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
    /// Searches by an evolution strategy for the starting values that give the highest fitness.
    fn search(&self) -> StartingValues {
        let mut random = Random::new(mix(self.seed, 1));
        let mut trials: Vec<Genome> = (0..FIRST_TRIALS)
            .map(|_| std::array::from_fn(|_| random.unit()))
            .collect();

        let mut best: Vec<(f64, Genome)> = Vec::new();
        for _ in 0..=ROUNDS {
            let scored = trials.par_iter().map(|genome| {
                (
                    self.fitness(&self.grow(&StartingValues::from(*genome))),
                    *genome,
                )
            });
            best.par_extend(scored);
            best.sort_by(|a, b| b.0.total_cmp(&a.0));
            best.truncate(KEPT);

            let mut vary = |gene: f64| {
                let moves = random.unit() < VARYING_CHANCE;
                (gene + f64::from(moves) * random.normal() * VARYING_STEP).clamp(0.0, 1.0)
            };
            let parents = best.iter().flat_map(|(_, genome)| [*genome; VARIANTS]);
            trials = parents.map(|genome| genome.map(&mut vary)).collect();
        }
        StartingValues::from(best[0].1)
    }

    /// Returns the number of points that the draft covers, less a penalty for the length of its wood.
    fn fitness(&self, draft: &Draft) -> f64 {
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

    fn grow(&self, start: &StartingValues) -> Draft {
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
        // Each apex has its own seed, so that a small change of the starting values changes the tree little.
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

    /// Adds a segment, cut short where it would leave the cloud's bounding box. Returns whether it stays inside.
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
