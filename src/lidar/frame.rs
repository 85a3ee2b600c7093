//! Stages 1 and 2: the stem, the main limbs, and their forks through the crown's empty interior.

use super::{TreeCloud, cloud::centre, fit::Growth};
use crate::base::{plane::Neighbours, random::Random};
use glam::DVec3;

/// A metre of stem counts for this much of a metre of limb, which makes limbs rise.
const STEM_COST: f64 = 0.8;
/// The stem aims at the points above this share of the height, and stops this share of their layer short of them.
const TOP_LAYER: f64 = 0.8;
const SHORT_OF_TOP: f64 = 0.2;
/// Enough nodes for limbs to leave at different heights, and few enough to leave the segments to the crown.
const MIN_STEM_NODES: f64 = 4.0;
const MAX_STEM_NODES: f64 = 150.0;

/// Limbs start a little below where the bare stem was last seen; or, if it never was, at this share of the height.
const BARE_STEM_TRUSTED: f64 = 0.95;
const MIN_BARE_SHARE: f64 = 0.06;
/// A slender crown has more main limbs than a squat one, as long as each has points enough to aim at.
const MIN_LIMBS: f64 = 8.0;
const LIMBS_PER_SLENDERNESS: f64 = 5.0;
const MIN_POINTS_PER_LIMB: usize = 8;
/// A limb's rise for each metre outward is this over the crown's slenderness: a spruce's lie flat, and an oak's climb.
const RISE_TIMES_SLENDERNESS: f64 = 1.9;
const MAX_RISE: f64 = 1.1;
/// A limb goes this share of the way to its points before it forks, and each fork goes between these shares.
const LIMB_SHARE: f64 = 0.55;
const FORK_SHARE: [f64; 2] = [0.45, 0.65];
const FORK_LEVELS: usize = 2;
const MIN_POINTS_TO_FORK: usize = 4;

/// In twig spacings: points this near are within a twig's reach, so a limb is drawn to them and need not fork.
const REACH: f64 = 1.5;
/// Fewer points together than this may be leaves, and not wood.
const MIN_WOOD_POINTS: usize = 3;
/// The clusters have all but settled by then.
const K_MEANS_ROUNDS: usize = 8;

pub fn grow(growth: &mut Growth, cloud: &TreeCloud, targets: &[DVec3], near: &Neighbours<3>) {
    let stem = grow_stem(growth, cloud, targets);
    let bare_m = match cloud.visible_stem.last() {
        Some(top) => top.z * BARE_STEM_TRUSTED,
        None => cloud.height_m * MIN_BARE_SHARE,
    };
    let stem_reach_m = growth.spacing_m + cloud.stem_width_m;
    let is_on_stem = |point: &DVec3| {
        growth
            .index
            .within(point.to_array(), stem_reach_m)
            .next()
            .is_some()
    };
    let crown: Vec<DVec3> = targets
        .iter()
        .copied()
        .filter(|point| point.z > bare_m && !is_on_stem(point))
        .collect();

    // Where the scan shows wood, a limb is drawn to it.
    let reach_m = growth.spacing_m * REACH;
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

    let slenderness = (cloud.height_m - bare_m) / cloud.crown_width_m.max(0.01);
    let limbs_for_shape = (MIN_LIMBS + LIMBS_PER_SLENDERNESS * slenderness) as usize;
    let limbs = limbs_for_shape.min(crown.len() / MIN_POINTS_PER_LIMB);
    let rise = (RISE_TIMES_SLENDERNESS / slenderness).min(MAX_RISE);

    for cluster in clusters(&crown, limbs, &mut growth.random) {
        let middle = centre(&cluster);
        let level = level_with(growth, &stem, middle.z);
        let outward_m = (middle - growth.nodes[level].at).truncate().length();
        let from = level_with(growth, &stem, (middle.z - outward_m * rise).max(bare_m));

        let end = settle(growth.nodes[from].at.lerp(middle, LIMB_SHARE));
        let tip = growth.extend(from, end, 1, settle);
        fork(growth, tip, cluster, FORK_LEVELS, &settle);
    }
}

/// The node of the stem that is nearest to a height.
fn level_with(growth: &Growth, stem: &[usize], z: f64) -> usize {
    let apart_m = |node: &usize| (growth.nodes[*node].at.z - z).abs();
    stem.iter()
        .copied()
        .min_by(|a, b| apart_m(a).total_cmp(&apart_m(b)))
        .expect("a stem has nodes")
}

/// Returns the stem's nodes from the foot up.
fn grow_stem(growth: &mut Growth, cloud: &TreeCloud, targets: &[DVec3]) -> Vec<usize> {
    let top = stem_top(cloud, targets);
    let mut course = vec![DVec3::ZERO];
    course.extend(
        cloud
            .visible_stem
            .iter()
            .filter(|point| point.z > 0.0 && point.z < top.z),
    );
    course.push(top);

    let count = (top.z / growth.spacing_m).clamp(MIN_STEM_NODES, MAX_STEM_NODES) as usize;
    let step_m = top.z / count as f64;

    let mut nodes = Vec::with_capacity(count);
    for number in 1..=count {
        let z = step_m * number as f64;
        // The mean over three steps takes the kinks out of the course.
        let smoothed =
            (along(&course, z - step_m) + along(&course, z) + along(&course, z + step_m)) / 3.0;

        let parent = nodes.last().copied().unwrap_or(0);
        let node = growth.add(parent, smoothed.with_z(z), 1);
        growth.nodes[node].path = z * STEM_COST;
        growth.nodes[node].is_stem = true;
        nodes.push(node);
    }
    nodes
}

fn stem_top(cloud: &TreeCloud, targets: &[DVec3]) -> DVec3 {
    let bare_share = cloud
        .visible_stem
        .last()
        .map_or(0.0, |top| top.z / cloud.height_m);
    let layer_from = bare_share.max(TOP_LAYER);
    let is_in_layer = |point: &DVec3| (layer_from..=1.0).contains(&(point.z / cloud.height_m));
    let layer: Vec<DVec3> = targets.iter().copied().filter(is_in_layer).collect();
    if layer.is_empty() {
        return DVec3::Z * cloud.height_m * TOP_LAYER;
    }

    let middle = centre(&layer);
    middle.with_z(middle.z - cloud.height_m * (1.0 - layer_from) * SHORT_OF_TOP)
}

/// The point of a rising line that is at a height. Past either end, the line goes straight on.
fn along(course: &[DVec3], z: f64) -> DVec3 {
    let next = course
        .iter()
        .position(|point| point.z >= z)
        .unwrap_or(course.len() - 1)
        .max(1);
    let [below, above] = [course[next - 1], course[next]];
    below.lerp(above, (z - below.z) / (above.z - below.z).max(1e-9))
}

/// Each branch splits its points in two and sends a child part of the way to each half.
fn fork(
    growth: &mut Growth,
    from: usize,
    points: Vec<DVec3>,
    levels: usize,
    settle: &impl Fn(DVec3) -> DVec3,
) {
    if levels == 0 || points.len() < MIN_POINTS_TO_FORK {
        return;
    }

    for half in clusters(&points, 2, &mut growth.random) {
        let start = growth.nodes[from].at;
        let middle = centre(&half);
        if start.distance(middle) > growth.spacing_m * REACH {
            let share = growth.random.between(FORK_SHARE[0], FORK_SHARE[1]);
            let tip = growth.extend(from, settle(start.lerp(middle, share)), 2, settle);
            fork(growth, tip, half, levels - 1, settle);
        }
    }
}

/// k-means from random starts.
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
