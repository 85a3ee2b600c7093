//! Growing a tree into a cloud in three stages: frame, empty interior, and among the points.

use super::{TreeCloud, cloud::thinned, frame, published, twigs};
use crate::{
    base::{plane::Neighbours, random::Random},
    lsystem::{Organ, OrganKind, Segment, Skeleton},
};
use glam::{DVec3, Quat, Vec3};

/// Twigs are spaced at this share of the smaller of the two scores' tolerances, so that both scores are met.
const SPACING_PER_TOLERANCE: f64 = 0.7;
/// The paper's score reaches this many stem widths. A very thin stem sets it no finer than this share of the other.
const BUFFER_STEM_WIDTHS: f64 = 1.5;
const MIN_TOLERANCE_SHARE: f64 = 0.3;
/// The points are thinned to this share of the twigs' spacing.
const THINNING_PER_SPACING: f64 = 0.7;
/// With more points than this to a segment the fit cannot keep to its limit, so it is not tried.
const MAX_POINTS_PER_SEGMENT: usize = 5;
/// The spacing grows by this factor until the fit keeps to its limit.
const COARSENING: f64 = 1.15;
/// A branch's radius goes with this power of the tips that it carries: a little under the pipe model's 0.5.
const PIPE_EXPONENT: f64 = 0.47;
/// A spray of leaves is this many twig spacings long, or as many times this share of the crown's width.
const SPRAY_SPACINGS: f64 = 1.5;
const SPRAY_WIDTH_SHARE: f64 = 0.08;

/// As shares of a branch's length: how far it bows in its parent's direction, and how far at random.
const BOW: f64 = 0.13;
const CROOK: f64 = 0.07;
/// A branch is made of pieces of this many twig spacings, up to this many.
const PIECE_SPACINGS: f64 = 1.4;
const MAX_PIECES: f64 = 24.0;

/// A fit stays light enough to draw a plot of them.
pub const MAX_SEGMENTS: usize = 5000;

#[derive(
    Debug, Clone, Copy, PartialEq, Default, clap::ValueEnum, serde::Serialize, serde::Deserialize,
)]
#[serde(rename_all = "lowercase")]
pub enum Method {
    /// Limbs aim at clusters of points, and twigs reach every one
    #[default]
    Guided,
    /// The paper's rules
    Published,
}

#[derive(Debug, Clone, Copy, Default)]
pub struct FitOptions {
    pub method: Method,
    pub seed: u64,
}

#[derive(Debug, Clone, Default)]
pub struct Fit {
    pub skeleton: Skeleton,
    /// The stage, 1 to 3, that made each segment.
    pub stages: Vec<u8>,
}

#[derive(Debug, Clone, Copy)]
pub struct Node {
    pub at: DVec3,
    pub parent: usize,
    pub heading: DVec3,
    /// The cost of the way from the root.
    pub path: f64,
    pub stage: u8,
    pub is_stem: bool,
}

/// A tree while it grows. Node 0 is the foot, and parents come before their children.
pub struct Growth {
    pub nodes: Vec<Node>,
    pub index: Neighbours<3>,
    pub random: Random,
    /// The distance between neighbouring twigs.
    pub spacing_m: f64,
}

impl Growth {
    pub fn add(&mut self, parent: usize, at: DVec3, stage: u8) -> usize {
        let (heading, length) = (at - self.nodes[parent].at).normalize_and_length();
        self.nodes.push(Node {
            at,
            parent,
            heading,
            path: self.nodes[parent].path + length,
            stage,
            is_stem: false,
        });

        self.index.insert(at.to_array(), self.nodes.len() - 1);
        self.nodes.len() - 1
    }

    /// A branch that leaves in its parent's direction and curves to `to`, through the places that `settle` gives.
    pub fn extend(
        &mut self,
        from: usize,
        to: DVec3,
        stage: u8,
        settle: impl Fn(DVec3) -> DVec3,
    ) -> usize {
        let Node {
            at: start, heading, ..
        } = self.nodes[from];
        let length = start.distance(to);
        let bend = heading.reject_from(to - start) * BOW + self.random.offset().as_dvec3() * CROOK;
        let control = start.midpoint(to) + bend * length;

        let pieces = (length / (self.spacing_m * PIECE_SPACINGS))
            .round()
            .clamp(1.0, MAX_PIECES) as usize;
        (1..=pieces).fold(from, |parent, piece| {
            let t = piece as f64 / pieces as f64;
            let at = if piece == pieces {
                to
            } else {
                settle(start.lerp(control, t).lerp(control.lerp(to, t), t))
            };
            self.add(parent, at, stage)
        })
    }
}

pub fn fit(cloud: &TreeCloud, options: FitOptions) -> Fit {
    if options.method == Method::Published {
        return published::fit(cloud, options.seed);
    }

    let buffer_m =
        (cloud.stem_width_m * BUFFER_STEM_WIDTHS).max(cloud.tolerance_m() * MIN_TOLERANCE_SHARE);
    let mut spacing_m = cloud.tolerance_m().min(buffer_m).max(1e-3) * SPACING_PER_TOLERANCE;

    loop {
        let targets = thinned(&cloud.points, spacing_m * THINNING_PER_SPACING);
        if targets.len() < MAX_SEGMENTS * MAX_POINTS_PER_SEGMENT {
            let fit = grow(cloud, &targets, spacing_m, options.seed);
            if fit.stages.len() <= MAX_SEGMENTS {
                return fit;
            }
        }
        spacing_m *= COARSENING;
    }
}

fn grow(cloud: &TreeCloud, targets: &[DVec3], spacing_m: f64, seed: u64) -> Fit {
    let foot = Node {
        at: DVec3::ZERO,
        parent: 0,
        heading: DVec3::Z,
        path: 0.0,
        stage: 1,
        is_stem: true,
    };

    let mut growth = Growth {
        nodes: vec![foot],
        index: Neighbours::new([]),
        random: Random::new(seed),
        spacing_m,
    };

    let near = Neighbours::new(targets.iter().map(DVec3::to_array));
    frame::grow(&mut growth, cloud, targets, &near);
    let needed = twigs::grow(&mut growth, cloud, targets, &near);
    twigs::smooth(&mut growth, &needed);

    let mut fit = into_fit(&growth, &needed);
    fit.skeleton
        .thicken(cloud.stem_width_m / 2.0, PIPE_EXPONENT);
    fit.add_leaves(spacing_m.max(cloud.crown_width_m * SPRAY_WIDTH_SHARE) * SPRAY_SPACINGS);
    fit
}

/// Keeps the nodes that lead to a needed one. At each fork the heaviest branch keeps its parent's order.
fn into_fit(growth: &Growth, needed: &[bool]) -> Fit {
    let nodes = &growth.nodes;
    let (loads, heirs) = twigs::loads(nodes, needed);
    let mut fit = Fit::default();
    let mut numbers = vec![None::<u32>; nodes.len()];

    for (number, node) in nodes
        .iter()
        .enumerate()
        .skip(1)
        .filter(|(number, _)| loads[*number] > 0 || *number == 1)
    {
        let parent = numbers[node.parent];
        let order = parent.map_or(0, |parent| {
            fit.skeleton.segments[parent as usize].order + u16::from(heirs[node.parent] != number)
        });
        numbers[number] = Some(fit.stages.len() as u32);

        fit.skeleton.segments.push(Segment {
            parent,
            order,
            start: nodes[node.parent].at,
            end: node.at,
            ..Segment::default()
        });

        fit.stages.push(node.stage);
    }

    fit
}

impl Fit {
    pub fn add_leaves(&mut self, size_m: f64) {
        let mut random = Random::new(1);
        for tip in self.skeleton.tips() {
            let segment = self.skeleton.segments[tip];
            for _ in 0..2 {
                let heading =
                    (segment.direction().as_vec3() + random.offset() * 0.8).normalize_or(Vec3::Z);
                let rotation = Quat::from_rotation_arc(Vec3::Z, heading)
                    * Quat::from_rotation_z(random.angle());
                let position = segment.end - heading.as_dvec3() * size_m * 0.6;

                self.skeleton.organs.push(Organ {
                    kind: OrganKind::Spray,
                    segment: Some(tip as u32),
                    position,
                    rotation,
                    size: size_m as f32,
                });
            }
        }
    }

    /// The tree as it stood at the end of a stage.
    pub fn after_stage(&self, stage: u8) -> Skeleton {
        let mut skeleton = Skeleton::default();
        let mut numbers = vec![None; self.stages.len()];
        for (number, segment) in self
            .skeleton
            .segments
            .iter()
            .enumerate()
            .filter(|(number, _)| self.stages[*number] <= stage)
        {
            numbers[number] = Some(skeleton.segments.len() as u32);
            skeleton.segments.push(Segment {
                parent: segment.parent.and_then(|parent| numbers[parent as usize]),
                ..*segment
            });
        }

        if stage >= 3 {
            skeleton.organs.clone_from(&self.skeleton.organs);
        }

        skeleton
    }
}
