//! Stage 3: twigs reach the points, nearest first.

use super::{GrowingTree, Node, crown::Crown};
use crate::{base::plane::Neighbours, scans::lidar::TreeCloud};
use glam::DVec3;

/// A point within this share of the twigs' spacing of a node needs no twig of its own.
const COVERED: f64 = 0.8;
/// Points within this many stem widths of the axis lie on the bark, but none beyond this share of the crown's width.
const BARK_STEM_WIDTHS: f64 = 1.2;
const MAX_BARK_SHARE: f64 = 0.08;
/// Gaps between points are worth reaching into if their width is within this range of tolerances. A twig reaches just
/// under one tolerance into a gap.
const GAPS: std::ops::Range<f64> = 1.2..6.0;
const INTO_GAP: f64 = 0.92;
/// A twig may start from any of this many nearest nodes.
const CANDIDATE_NODES: usize = 14;
/// A kink is eased by this share, but by no more than this share of the twigs' spacing.
const EASING: f64 = 0.6;
const MAX_EASING: f64 = 0.35;

/// The path from the root has this weight in a twig's cost. At 0 each point joins its nearest node and twigs wander,
/// and at 1 each point takes the shortest path from the root.
const PATH_WEIGHT: f64 = 0.5;
/// A turn has this weight in a twig's cost, which keeps branches from doubling back.
const TURN_WEIGHT: f64 = 0.45;
/// Gaps are looked for toward this many neighbours of each point.
const NEIGHBOURS: usize = 12;

/// Grows twigs to the points, and returns the nodes that are needed to cover them.
pub fn grow(
    tree: &mut GrowingTree,
    cloud: &TreeCloud,
    crown: &Crown,
    targets: &[DVec3],
    near: &Neighbours<3>,
) -> Vec<usize> {
    let nearest = |tree: &GrowingTree, point: DVec3| {
        tree.index
            .nearest(point.to_array())
            .next()
            .expect("the stem is there")
    };

    let mut queue: Vec<DVec3> = targets.to_vec();
    queue.sort_by_cached_key(|&point| nearest(tree, point).1.to_bits());
    queue.extend(between(targets, near, cloud.tolerance_m()));

    let mut needed = Vec::new();
    // Points on the bark are the stem's own, and need no twig.
    let on_bark_m = (tree.spacing_m * 0.5)
        .hypot(cloud.stem_width_m * BARK_STEM_WIDTHS)
        .min(cloud.tolerance_m());

    for point in queue {
        let (node, distance) = nearest(tree, point);
        let within_m = (tree.spacing_m * COVERED).max(if tree.nodes[node].is_stem {
            on_bark_m
        } else {
            0.0
        });

        needed.push(if distance < within_m {
            node
        } else {
            reach(tree, point)
        });
    }

    // The outermost points are met exactly, so that height and width are the cloud's.
    for toward in [DVec3::Z, DVec3::X, DVec3::NEG_X, DVec3::Y, DVec3::NEG_Y] {
        let Some(&outermost) = crown
            .points
            .iter()
            .max_by(|a, b| a.dot(toward).total_cmp(&b.dot(toward)))
        else {
            break;
        };

        let (node, distance) = nearest(tree, outermost);
        let is_bark = toward.z == 0.0
            && tree.nodes[node].is_stem
            && distance < on_bark_m.min(cloud.crown_width_m * MAX_BARK_SHARE);

        needed.push(if distance < 1e-6 || is_bark {
            node
        } else {
            reach(tree, outermost)
        });
    }

    needed
}

/// Returns extra targets for the foliage that a sparse scan misses. They lie toward each point's neighbours, but stay
/// near the point.
fn between(targets: &[DVec3], near: &Neighbours<3>, tolerance_m: f64) -> Vec<DVec3> {
    let around = |point: &DVec3| {
        let gaps = near
            .nearest(point.to_array())
            .take(NEIGHBOURS)
            .filter(|(_, gap_m)| GAPS.contains(&(gap_m / tolerance_m)));
        gaps.map(|(other, gap_m)| {
            point.move_towards(targets[other], (gap_m / 2.0).min(tolerance_m * INTO_GAP))
        })
        .collect::<Vec<_>>()
    };

    targets.iter().flat_map(around).collect()
}

/// Grows a twig to a point from the nearby node that costs least, and returns its tip.
fn reach(tree: &mut GrowingTree, point: DVec3) -> usize {
    let cost = |&(number, distance): &(usize, f64)| {
        let node = &tree.nodes[number];
        let turn = 1.0 - node.heading.dot((point - node.at) / distance);
        distance * (1.0 + TURN_WEIGHT * turn) + PATH_WEIGHT * node.path
    };

    let (from, _) = tree
        .index
        .nearest(point.to_array())
        .take(CANDIDATE_NODES)
        .min_by(|a, b| cost(a).total_cmp(&cost(b)))
        .expect("the stem is there");

    tree.extend(from, point, 3, |at| at)
}

/// Returns for each node the number of needed nodes that it carries, and its main child. That is the stem where it goes
/// on, or else the child that carries most. A tip's main child is 0.
pub fn loads(nodes: &[Node], needed: &[bool]) -> (Vec<usize>, Vec<usize>) {
    let mut loads: Vec<usize> = needed.iter().map(|&flag| flag.into()).collect();
    let mut main_children = vec![0; nodes.len()];

    for (number, node) in nodes.iter().enumerate().skip(1).rev() {
        loads[node.parent] += loads[number];
        let merit = |child: usize| (loads[child] > 0 && nodes[child].is_stem, loads[child]);
        if loads[number] > 0
            && (main_children[node.parent] == 0
                || merit(number) > merit(main_children[node.parent]))
        {
            main_children[node.parent] = number;
        }
    }

    (loads, main_children)
}

/// Eases the kinks along each axis, by less than would uncover a point. The tips do not move.
pub fn smooth(tree: &mut GrowingTree, needed: &[bool]) {
    let before = tree.nodes.clone();
    let main_children = loads(&tree.nodes, needed).1;
    for (number, node) in tree
        .nodes
        .iter_mut()
        .enumerate()
        .skip(1)
        .filter(|(number, node)| main_children[*number] != 0 && !node.is_stem)
    {
        let straight = before[node.parent]
            .at
            .midpoint(before[main_children[number]].at);
        node.at += ((straight - node.at) * EASING).clamp_length_max(tree.spacing_m * MAX_EASING);
    }
}
