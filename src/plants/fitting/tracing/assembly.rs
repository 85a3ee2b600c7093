//! Tubes are joined to their parents, and become a skeleton.

use super::tube::{Node, Tube};
use crate::{
    base::maths::share_along,
    plants::lsystem::{Segment, Skeleton},
};
use glam::DVec3;

/// A branch's heading at its base is taken over this many links, or radii if that is longer.
const BASE_LINKS: f64 = 8.0;
const BASE_RADII: f64 = 6.0;
/// A branch is followed back toward its parent's axis in this many steps, over this many times its distance from that
/// axis. That is enough for a fork of 20°.
const BACK_STEPS: usize = 24;
const BACK_REACH: f64 = 3.0;
/// A node is left out if the axis then moves by less than the noise plus this share of the radius.
const STRAIGHTENING: f64 = 0.1;
const MIN_STRAIGHTENING_M: f64 = 0.005;
/// Nodes and joints closer than this are merged.
const MIN_SEGMENT_M: f64 = 0.01;
/// Where no radius is measured, a branch is this share of its parent's width, and at most a thin twig's.
const UNMEASURED_SHARE: f64 = 0.5;
const UNMEASURED_RADIUS_M: f64 = 0.005;

/// A joint is a position along an axis: a node's number plus the share of the way to the next node.
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
pub struct Joint(pub f64);

pub struct Branch {
    /// The parent is always an earlier branch.
    pub parent: Option<(usize, Joint)>,
    /// The first node lies on the parent's axis.
    pub nodes: Vec<Node>,
    radii_m: Vec<f64>,
}

impl Branch {
    /// Makes the trunk from a tube, whose base is extended straight down to the ground.
    pub fn trunk(mut tube: Tube) -> Self {
        tube.nodes[0].at = tube.nodes[1].at.with_z(0.0);
        Self {
            parent: None,
            radii_m: tube.radii_m().collect(),
            nodes: tube.nodes,
        }
    }

    /// Joins a tube to its parent where its own line, followed backward, comes nearest to the parent's axis.
    pub fn on(parent: &Self, number: usize, mut tube: Tube, link_m: f64) -> Self {
        let base = tube.nodes[1];
        let base_m = (link_m * BASE_LINKS).max(base.radius_m.unwrap_or(0.0) * BASE_RADII);
        let mut onward = tube.nodes[2..].iter().map(|node| node.at);
        let ahead = onward.find(|at| at.distance(base.at) > base_m);
        let back =
            (base.at - ahead.unwrap_or(tube.nodes[tube.nodes.len() - 1].at)).normalize_or_zero();

        let reach_m = base.at.distance(parent.at(parent.nearest(base.at))) * BACK_REACH;
        let approach = |step: usize| {
            let at = base.at + back * reach_m * step as f64 / BACK_STEPS as f64;
            let joint = parent.nearest(at);
            (at.distance(parent.at(joint)), joint)
        };
        let approaches = (0..=BACK_STEPS).map(approach);
        let (_, joint) = approaches
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .expect("there are steps");
        tube.nodes[0].at = parent.at(joint);

        let widest_m = if tube.has_rings {
            f64::MAX
        } else {
            parent.radius_at(joint)
        };
        let unmeasured_m = (parent.radius_at(joint) * UNMEASURED_SHARE).min(UNMEASURED_RADIUS_M);
        let held = |radius_m: f64| {
            if radius_m > 0.0 {
                radius_m.min(widest_m)
            } else {
                unmeasured_m
            }
        };
        Self {
            parent: Some((number, joint)),
            radii_m: tube.radii_m().map(held).collect(),
            nodes: tube.nodes,
        }
    }

    fn split(&self, joint: Joint) -> (usize, f64) {
        let node = (joint.0 as usize).min(self.nodes.len() - 2);
        (node, joint.0 - node as f64)
    }

    pub fn at(&self, joint: Joint) -> DVec3 {
        let (node, share) = self.split(joint);
        self.nodes[node].at.lerp(self.nodes[node + 1].at, share)
    }

    pub fn radius_at(&self, joint: Joint) -> f64 {
        let (node, share) = self.split(joint);
        self.radii_m[node] + (self.radii_m[node + 1] - self.radii_m[node]) * share
    }

    pub fn nearest(&self, point: DVec3) -> Joint {
        let on_piece = |(node, pair): (usize, &[Node])| {
            let axis = pair[1].at - pair[0].at;
            let share = share_along(pair[0].at, pair[1].at, point);
            let apart_m2 = point.distance_squared(pair[0].at + axis * share);
            (apart_m2, Joint(node as f64 + share))
        };
        let pieces = self.nodes.windows(2).enumerate().map(on_piece);
        pieces
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .expect("has two knots")
            .1
    }

    /// Adds to `bends` the nodes that a straight, evenly tapered piece would miss, by Douglas and Peucker's method.
    fn add_bends(&self, [from, to]: [Joint; 2], noise_m: f64, bends: &mut Vec<Joint>) {
        let piece = Segment {
            start: self.at(from),
            end: self.at(to),
            ..Segment::default()
        };
        let miss = |node: usize| {
            let share = (self.nodes[node].at.distance(piece.start) / piece.length()).min(1.0);
            let even_m = self.radius_at(from) + (self.radius_at(to) - self.radius_at(from)) * share;
            let radius_m = self.radii_m[node];
            let allowed_m = (noise_m + radius_m * STRAIGHTENING).max(MIN_STRAIGHTENING_M);
            let aside = piece.distance_to(self.nodes[node].at) / allowed_m;
            let thicker = (radius_m - even_m).abs() / (radius_m * STRAIGHTENING).max(1e-3);
            (aside.max(thicker), Joint(node as f64))
        };

        let between = (from.0 as usize + 1..to.0.ceil() as usize).map(miss);
        if let Some((miss, bend)) = between.max_by(|a, b| a.0.total_cmp(&b.0))
            && miss > 1.0
        {
            bends.push(bend);
            self.add_bends([from, bend], noise_m, bends);
            self.add_bends([bend, to], noise_m, bends);
        }
    }

    fn volumes(&self) -> Volumes {
        let mut volumes = Volumes::default();
        for (pair, radius_m) in self.nodes.windows(2).zip(&self.radii_m) {
            let volume = pair[0].at.distance(pair[1].at) * radius_m * radius_m;
            volumes.total += volume;
            if pair.iter().any(|node| node.radius_m.is_some()) {
                volumes.measured += volume;
            }
        }
        volumes
    }
}

/// These volumes of a branch's wood leave out the factor π, since only their ratio is used.
#[derive(Default)]
struct Volumes {
    total: f64,
    /// The points show the radius of this part.
    measured: f64,
}

/// Returns the branches as a skeleton, and the share of its volume whose radius is measured.
pub fn assemble(branches: &[Branch], noise_m: f64) -> (Skeleton, f64) {
    let mut joints: Vec<Vec<Joint>> = vec![Vec::new(); branches.len()];
    for (parent, joint) in branches.iter().filter_map(|branch| branch.parent) {
        joints[parent].push(joint);
    }

    let mut segments: Vec<Segment> = Vec::new();
    // For each branch, this holds its segments with the joints at which they end.
    let mut ends: Vec<Vec<(Joint, u32)>> = Vec::new();
    for (branch, mut stops) in branches.iter().zip(joints) {
        let tip = Joint((branch.nodes.len() - 1) as f64);
        branch.add_bends([Joint(0.0), tip], noise_m, &mut stops);
        stops.push(tip);
        stops.sort_by(|a, b| a.0.total_cmp(&b.0));

        let mut parent = branch.parent.map(|(parent, joint)| {
            let apart = |end: &&(Joint, u32)| (end.0.0 - joint.0).abs();
            let nearest = ends[parent]
                .iter()
                .min_by(|a, b| apart(a).total_cmp(&apart(b)));
            nearest.expect("a branch has a segment").1
        });
        let order = parent.map_or(0, |parent| {
            segments[parent as usize].order.saturating_add(1)
        });

        let mut own = Vec::new();
        let mut from = Joint(0.0);
        for to in stops {
            let start = parent.map_or(branch.at(from), |parent| segments[parent as usize].end);
            let is_needed = to == tip && own.is_empty();
            if start.distance(branch.at(to)) < MIN_SEGMENT_M && !is_needed {
                continue;
            }
            segments.push(Segment {
                parent,
                order,
                start,
                end: branch.at(to),
                start_radius: branch.radius_at(from),
                end_radius: branch.radius_at(to),
                ..Segment::default()
            });
            parent = Some(segments.len() as u32 - 1);
            own.push((to, segments.len() as u32 - 1));
            from = to;
        }
        ends.push(own);
    }

    // Wood is no thinner than what it bears.
    for number in (1..segments.len()).rev() {
        let Segment {
            parent,
            start_radius,
            ..
        } = segments[number];
        if let Some(parent) = parent.map(|parent| &mut segments[parent as usize]) {
            parent.start_radius = parent.start_radius.max(start_radius);
            parent.end_radius = parent.end_radius.max(start_radius);
        }
    }

    let volumes = || branches.iter().map(Branch::volumes);
    let total: f64 = volumes().map(|volumes| volumes.total).sum();
    let measured: f64 = volumes().map(|volumes| volumes.measured).sum();
    let skeleton = Skeleton {
        segments,
        ..Skeleton::default()
    };
    (skeleton, measured / total.max(1e-18))
}
