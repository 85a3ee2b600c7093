//! Stages 1 and 2: the stem, the main limbs, and their forks through the crown's empty interior.

use super::{TreeCloud, cloud::centre, fit::Growth};
use crate::base::{plane::Neighbours, random::Random};
use glam::DVec3;

/// A metre of stem counts for this much of a metre of limb, which makes limbs rise.
const STEM_COST: f64 = 0.8;

pub fn grow(growth: &mut Growth, cloud: &TreeCloud, targets: &[DVec3], near: &Neighbours<3>) {
    let stem = grow_stem(growth, cloud, targets);
    let bare_m = cloud
        .visible_stem
        .last()
        .map_or(cloud.height_m * 0.06, |top| top.z * 0.95);

    let on_stem = |point: &DVec3| {
        growth
            .index
            .within(point.to_array(), growth.spacing_m + cloud.stem_width_m)
            .next()
            .is_some()
    };

    let crown: Vec<DVec3> = targets
        .iter()
        .copied()
        .filter(|point| point.z > bare_m && !on_stem(point))
        .collect();

    // Where the scan shows wood, a limb is drawn to it.
    let reach_m = growth.spacing_m * 1.5;
    let settle = |at: DVec3| {
        let around: Vec<DVec3> = near
            .within(at.to_array(), reach_m)
            .map(|i| targets[i])
            .collect();
        if around.len() < 3 {
            at
        } else {
            at.midpoint(centre(&around))
        }
    };

    let slenderness = (cloud.height_m - bare_m) / cloud.crown_width_m.max(0.01);
    let count = ((crown.len() / 8) as f64).min(8.0 + 5.0 * slenderness) as usize;
    let rise = (1.9 / slenderness).min(1.1);

    for cluster in clusters(&crown, count, &mut growth.random) {
        let middle = centre(&cluster);
        let level_with = |z: f64| {
            stem.iter()
                .copied()
                .min_by(|&a, &b| {
                    (growth.nodes[a].at.z - z)
                        .abs()
                        .total_cmp(&(growth.nodes[b].at.z - z).abs())
                })
                .unwrap_or(1)
        };

        let reach = (middle - growth.nodes[level_with(middle.z)].at)
            .truncate()
            .length();
        let from = level_with((middle.z - reach * rise).max(bare_m));

        let tip = growth.extend(
            from,
            settle(growth.nodes[from].at.lerp(middle, 0.55)),
            1,
            settle,
        );

        fork(growth, tip, cluster, 2, &settle);
    }
}

fn grow_stem(growth: &mut Growth, cloud: &TreeCloud, targets: &[DVec3]) -> Vec<usize> {
    let between = |low: f64, high: f64| {
        let slab: Vec<DVec3> = targets
            .iter()
            .copied()
            .filter(|point| (low..=high).contains(&(point.z / cloud.height_m)))
            .collect();
        (!slab.is_empty()).then(|| centre(&slab))
    };

    let crown_from = cloud
        .visible_stem
        .last()
        .map_or(0.0, |top| top.z / cloud.height_m)
        .max(0.8);

    let top = between(crown_from, 1.0).map_or(DVec3::Z * cloud.height_m * 0.8, |top| {
        top.with_z(top.z - cloud.height_m * (1.0 - crown_from) * 0.2)
    });

    let mut course = vec![DVec3::ZERO];
    course.extend(
        cloud
            .visible_stem
            .iter()
            .filter(|point| point.z > 0.0 && point.z < top.z),
    );

    course.push(top);
    let at = |z: f64| {
        let upper = course
            .iter()
            .position(|point| point.z >= z)
            .unwrap_or(course.len() - 1)
            .max(1);
        course[upper - 1].lerp(
            course[upper],
            (z - course[upper - 1].z) / (course[upper].z - course[upper - 1].z).max(1e-9),
        )
    };

    let count = (top.z / growth.spacing_m).clamp(4.0, 150.0) as usize;
    let mut parent = 0;
    let step = top.z / count as f64;

    let mut grow_one = |i: usize| {
        let z = step * i as f64;
        parent = growth.add(
            parent,
            ((at(z - step) + at(z) + at(z + step)) / 3.0).with_z(z),
            1,
        );
        growth.nodes[parent].path = z * STEM_COST;
        growth.nodes[parent].is_stem = true;
        parent
    };

    (1..=count).map(&mut grow_one).collect()
}

/// Each branch splits its points in two and sends a child part of the way to each half.
fn fork(
    growth: &mut Growth,
    from: usize,
    points: Vec<DVec3>,
    depth: usize,
    settle: &impl Fn(DVec3) -> DVec3,
) {
    if depth == 0 || points.len() < 4 {
        return;
    }

    for half in clusters(&points, 2, &mut growth.random) {
        let start = growth.nodes[from].at;
        let middle = centre(&half);
        if start.distance(middle) > growth.spacing_m * 1.5 {
            let share = growth.random.between(0.45, 0.65);
            let tip = growth.extend(from, settle(start.lerp(middle, share)), 2, settle);
            fork(growth, tip, half, depth - 1, settle);
        }
    }
}

/// k-means from random starts.
fn clusters(points: &[DVec3], count: usize, random: &mut Random) -> Vec<Vec<DVec3>> {
    let mut groups: Vec<Vec<DVec3>> = (0..count)
        .map(|_| vec![points[random.index(points.len())]])
        .collect();

    for _ in 0..8 {
        let centres: Vec<DVec3> = groups.iter().map(|group| centre(group)).collect();
        groups.iter_mut().for_each(Vec::clear);
        for point in points {
            let nearest = (0..centres.len()).min_by(|&a, &b| {
                centres[a]
                    .distance_squared(*point)
                    .total_cmp(&centres[b].distance_squared(*point))
            });
            nearest
                .into_iter()
                .for_each(|group| groups[group].push(*point));
        }

        groups.retain(|group| !group.is_empty());
    }

    groups
}
