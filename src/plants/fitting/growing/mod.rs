//! Grows a tree of a given habit into a scan that shows foliage, or too few points to show wood.
//!
//! The growth has the paper's three stages: the frame of stem and main limbs, the branches through the crown's empty
//! interior, and the twigs among the points.

mod crown;
mod frame;
mod radii;
mod twigs;
mod whorls;

use super::{Draft, MAX_GROWN_SEGMENTS, score::BUFFER_STEM_WIDTHS};
use crate::{
    base::{plane::Neighbours, random::Random},
    forest::species::{Habit, Species},
    plants::lsystem::Segment,
    scans::lidar::{TreeCloud, thinned},
};
use crown::Crown;
use glam::DVec3;

/// Twigs are spaced at this share of the smaller of the two scores' tolerances, so that both scores are met.
const SPACING_PER_TOLERANCE: f64 = 0.7;
/// However thin the stem, the paper's buffer counts as at least this share of the cloud's tolerance.
const MIN_TOLERANCE_SHARE: f64 = 0.3;
/// The points are thinned to this share of the twigs' spacing.
const THINNING_PER_SPACING: f64 = 0.7;
/// With more points than this to a segment the fit cannot keep to its limit, so it is not tried.
const MAX_POINTS_PER_SEGMENT: usize = 5;
/// The spacing grows by this factor until the fit keeps to its limit.
const COARSENING: f64 = 1.15;
/// A leafy shoot is this many twig spacings long, or this share of the crown's width if that is more.
const SPRAY_SPACINGS: f64 = 2.5;
const SPRAY_WIDTH_SHARE: f64 = 0.13;
/// The stem has a node at every twig spacing, but their number stays within this range. Limbs then leave at different
/// heights, and most segments are left to the crown.
const STEM_NODES: [f64; 2] = [4.0, 100.0];
/// A metre of stem counts for this much of a metre of limb, which makes limbs rise.
const STEM_COST: f64 = 0.8;

/// A branch bows in its parent's direction by the first share of its length, and at random by the second.
const BOW: f64 = 0.13;
const CROOK: f64 = 0.07;
/// A branch is made of pieces this many twig spacings long, and has at most this many pieces.
const PIECE_SPACINGS: f64 = 1.4;
const MAX_PIECES: f64 = 24.0;

#[derive(Debug, Clone, Copy)]
pub struct Node {
    pub at: DVec3,
    pub parent: usize,
    pub heading: DVec3,
    /// This is the cost of the path from the root, in which the stem counts for less than limbs do.
    pub path: f64,
    pub stage: u8,
    pub is_stem: bool,
}

/// This is a tree while it grows. Node 0 is the foot, and parents come before their children.
pub struct GrowingTree {
    pub nodes: Vec<Node>,
    pub index: Neighbours<3>,
    pub random: Random,
    /// Neighbouring twigs are this far apart.
    pub spacing_m: f64,
}

impl GrowingTree {
    fn new(spacing_m: f64, seed: u64) -> Self {
        let foot = Node {
            at: DVec3::ZERO,
            parent: 0,
            heading: DVec3::Z,
            path: 0.0,
            stage: 1,
            is_stem: true,
        };
        Self {
            nodes: vec![foot],
            index: Neighbours::new([]),
            random: Random::new(seed),
            spacing_m,
        }
    }

    /// Adds a node that twigs may grow from, and returns its number.
    pub fn add(&mut self, parent: usize, at: DVec3, stage: u8) -> usize {
        self.index.insert(at.to_array(), self.nodes.len());
        self.push(parent, at, stage)
    }

    fn push(&mut self, parent: usize, at: DVec3, stage: u8) -> usize {
        let (heading, length) = (at - self.nodes[parent].at).normalize_and_length();
        self.nodes.push(Node {
            at,
            parent,
            heading,
            path: self.nodes[parent].path + length,
            stage,
            is_stem: false,
        });
        self.nodes.len() - 1
    }

    /// Grows the stem from foot to top with a node at each of the ascending heights `forks_m`, and returns those nodes.
    fn grow_stem(&mut self, crown: &Crown, forks_m: Vec<f64>) -> Vec<usize> {
        let count = (crown.top().z / self.spacing_m).clamp(STEM_NODES[0], STEM_NODES[1]);
        let step_m = crown.top().z / count;

        let mut last = 0;
        let mut forks = Vec::new();
        for to_m in forks_m.iter().copied().chain([crown.top().z]) {
            let from_m = self.nodes[last].at.z;
            let pieces = ((to_m - from_m) / step_m)
                .round()
                .max(f64::from(to_m > from_m));
            for piece in 1..=pieces as usize {
                let z = from_m + (to_m - from_m) * piece as f64 / pieces;
                // The mean over three steps takes the kinks out of the centre line.
                let around = [-step_m, 0.0, step_m].map(|shift_m| crown.stem_at(z + shift_m));
                let at = (around.iter().sum::<DVec3>() / 3.0).with_z(z);

                last = self.push(last, at, 1);
                self.nodes[last].path = z * STEM_COST;
                self.nodes[last].is_stem = true;
                // Nothing grows from the bare stem.
                if z >= crown.clear_stem_m - 1e-9 {
                    self.index.insert(at.to_array(), last);
                }
            }
            forks.push(last);
        }
        forks.truncate(forks_m.len());
        forks
    }

    /// Grows a branch that curves from its parent's direction to `to`, and returns its tip. `settle` may move the nodes
    /// between.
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

pub(super) fn grow(cloud: &TreeCloud, species: &Species, seed: u64) -> Draft {
    let crown = Crown::of(cloud, species.habit);
    let buffer_m =
        (cloud.stem_width_m * BUFFER_STEM_WIDTHS).max(cloud.tolerance_m() * MIN_TOLERANCE_SHARE);
    let mut spacing_m = cloud.tolerance_m().min(buffer_m).max(1e-3) * SPACING_PER_TOLERANCE;

    loop {
        let targets = thinned(&crown.points, spacing_m * THINNING_PER_SPACING);
        if targets.len() < MAX_GROWN_SEGMENTS * MAX_POINTS_PER_SEGMENT {
            let tree = GrowingTree::new(spacing_m, seed);
            let draft = grow_into(tree, cloud, &crown, &targets, species);
            if draft.stages.len() <= MAX_GROWN_SEGMENTS {
                return draft;
            }
        }
        spacing_m *= COARSENING;
    }
}

fn grow_into(
    mut tree: GrowingTree,
    cloud: &TreeCloud,
    crown: &Crown,
    targets: &[DVec3],
    species: &Species,
) -> Draft {
    let near = Neighbours::new(targets.iter().map(DVec3::to_array));
    let mut ends = match species.habit {
        Habit::Conifer => whorls::grow(
            &mut tree,
            cloud,
            crown,
            targets,
            species.branch_angle.into(),
        ),
        Habit::Broadleaf | Habit::Palm | Habit::Bamboo | Habit::Banana => {
            frame::grow(&mut tree, cloud, crown, targets, &near);
            Vec::new()
        }
    };
    // A broadleaf's stem may end in its limbs, but no lower than the scan shows it.
    let kept_to_m = match species.habit {
        Habit::Conifer => f64::MAX,
        Habit::Broadleaf | Habit::Palm | Habit::Bamboo | Habit::Banana => cloud
            .stem
            .last()
            .map_or(0.0, |slice| slice.centre.z)
            .max(crown.clear_stem_m),
    };
    let is_kept = |node: &Node| node.is_stem && node.at.z <= kept_to_m + 1e-9;
    ends.extend(tree.nodes.iter().rposition(is_kept));
    ends.extend(twigs::grow(&mut tree, cloud, crown, targets, &near));

    let mut needed = vec![false; tree.nodes.len()];
    ends.into_iter().for_each(|node| needed[node] = true);
    twigs::smooth(&mut tree, &needed);

    let mut draft = into_draft(&tree, &needed);
    radii::set(&mut draft.skeleton, cloud);
    draft.spray_m = (tree.spacing_m * SPRAY_SPACINGS).max(cloud.crown_width_m * SPRAY_WIDTH_SHARE);
    draft
}

/// Keeps the nodes that lead to a needed one. At each fork the heaviest branch keeps its parent's order.
fn into_draft(tree: &GrowingTree, needed: &[bool]) -> Draft {
    let nodes = &tree.nodes;
    let (loads, main_children) = twigs::loads(nodes, needed);
    let mut draft = Draft::default();
    let mut numbers = vec![None::<u32>; nodes.len()];

    for (number, node) in nodes
        .iter()
        .enumerate()
        .skip(1)
        .filter(|(number, _)| loads[*number] > 0 || *number == 1)
    {
        let parent = numbers[node.parent];
        let order = parent.map_or(0, |parent| {
            draft.skeleton.segments[parent as usize].order
                + u16::from(main_children[node.parent] != number)
        });
        numbers[number] = Some(draft.stages.len() as u32);

        draft.skeleton.segments.push(Segment {
            parent,
            order,
            start: nodes[node.parent].at,
            end: node.at,
            ..Segment::default()
        });

        draft.stages.push(node.stage);
    }

    draft
}
