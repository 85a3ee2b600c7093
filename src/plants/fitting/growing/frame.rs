//! Stages 1 and 2 of a broadleaf: the stem, the main limbs, and their forks through the crown's empty interior.

use super::{GrowingTree, crown::Crown};
use crate::{
    base::{plane::Neighbours, random::Random},
    scans::lidar::{TreeCloud, centre},
};
use glam::DVec3;

/// A slender crown has more main limbs than a squat one, as long as each has points enough to aim at.
const MIN_LIMBS: f64 = 8.0;
const LIMBS_PER_SLENDERNESS: f64 = 5.0;
const MIN_POINTS_PER_LIMB: usize = 8;
/// A limb's rise for each metre outward is this number divided by the crown's slenderness, so a slender crown has
/// flatter limbs.
const RISE_TIMES_SLENDERNESS: f64 = 1.9;
const MAX_RISE: f64 = 1.1;
/// A limb goes this share of the way to its points before it forks, and each fork goes between these shares.
const LIMB_SHARE: f64 = 0.55;
const FORK_SHARE: [f64; 2] = [0.45, 0.65];
const FORK_LEVELS: usize = 2;
const MIN_POINTS_TO_FORK: usize = 4;

/// Points within this many twig spacings are in a twig's reach, so a limb is pulled toward them and need not fork.
const REACH: f64 = 1.5;
/// Fewer points together than this may be leaves, and not wood.
const MIN_WOOD_POINTS: usize = 3;
/// The clusters have all but settled after this many rounds.
const K_MEANS_ROUNDS: usize = 8;

pub fn grow(
    tree: &mut GrowingTree,
    cloud: &TreeCloud,
    crown: &Crown,
    targets: &[DVec3],
    near: &Neighbours<3>,
) {
    let clear_stem_m = crown.clear_stem_m;
    let lowest = tree.grow_stem(crown, vec![clear_stem_m])[0];
    let stem: Vec<usize> = (lowest..tree.nodes.len()).collect();

    // Where the scan shows wood, a limb is drawn to it.
    let reach_m = tree.spacing_m * REACH;
    let settle = |at: DVec3| {
        let around: Vec<DVec3> = near
            .within(at.to_array(), reach_m)
            .map(|i| targets[i])
            .collect();
        if around.len() < MIN_WOOD_POINTS {
            at
        } else {
            at.midpoint(centre(&around))
        }
    };

    let slenderness = (cloud.height_m - clear_stem_m) / cloud.crown_width_m.max(0.01);
    let limbs_for_shape = (MIN_LIMBS + LIMBS_PER_SLENDERNESS * slenderness) as usize;
    let limbs = limbs_for_shape.min(targets.len() / MIN_POINTS_PER_LIMB);
    let rise = (RISE_TIMES_SLENDERNESS / slenderness).min(MAX_RISE);

    for cluster in clusters(targets, limbs, &mut tree.random) {
        let middle = centre(&cluster);
        let level = level_with(tree, &stem, middle.z);
        let outward_m = (middle - tree.nodes[level].at).truncate().length();
        let from = level_with(tree, &stem, middle.z - outward_m * rise);

        let end = settle(tree.nodes[from].at.lerp(middle, LIMB_SHARE));
        let tip = tree.extend(from, end, 1, settle);
        fork(tree, tip, cluster, FORK_LEVELS, &settle);
    }
}

/// Returns the node of the stem that is nearest to a height.
fn level_with(tree: &GrowingTree, stem: &[usize], z: f64) -> usize {
    let apart_m = |node: &usize| (tree.nodes[*node].at.z - z).abs();
    stem.iter()
        .copied()
        .min_by(|a, b| apart_m(a).total_cmp(&apart_m(b)))
        .expect("a stem has nodes")
}

/// Each branch splits its points in two and sends a child part of the way to each half.
fn fork(
    tree: &mut GrowingTree,
    from: usize,
    points: Vec<DVec3>,
    levels: usize,
    settle: &impl Fn(DVec3) -> DVec3,
) {
    if levels == 0 || points.len() < MIN_POINTS_TO_FORK {
        return;
    }

    for half in clusters(&points, 2, &mut tree.random) {
        let start = tree.nodes[from].at;
        let middle = centre(&half);
        if start.distance(middle) > tree.spacing_m * REACH {
            let share = tree.random.between(FORK_SHARE[0], FORK_SHARE[1]);
            let tip = tree.extend(from, settle(start.lerp(middle, share)), 2, settle);
            fork(tree, tip, half, levels - 1, settle);
        }
    }
}

/// Groups the points into at most `count` clusters, by k-means from random starts.
fn clusters(points: &[DVec3], count: usize, random: &mut Random) -> Vec<Vec<DVec3>> {
    let mut groups: Vec<Vec<DVec3>> = (0..count)
        .map(|_| vec![points[random.index(points.len())]])
        .collect();

    for _ in 0..K_MEANS_ROUNDS {
        let centres: Vec<DVec3> = groups.iter().map(|group| centre(group)).collect();
        groups.iter_mut().for_each(Vec::clear);

        for point in points {
            let apart = |group: &usize| centres[*group].distance_squared(*point);
            if let Some(nearest) = (0..centres.len()).min_by(|a, b| apart(a).total_cmp(&apart(b))) {
                groups[nearest].push(*point);
            }
        }
        groups.retain(|group| !group.is_empty());
    }
    groups
}
