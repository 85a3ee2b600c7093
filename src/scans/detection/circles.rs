//! Finds circles in a horizontal slice of points, by clustering and RANSAC.

use crate::base::{circle::Circle, random::Random};
use glam::DVec2;
use std::collections::HashMap;

/// Points whose cells of this side lie within two cells of each other are one cluster.
const CLUSTER_CELL_M: f64 = 0.1;
pub const MIN_POINTS: usize = 8;

/// This many circles, each through three random points, are tried for every one that is found.
const TRIALS: usize = 300;
/// A cluster may hold this many stems.
const MAX_CIRCLES: usize = 3;
const RADIUS_M: std::ops::RangeInclusive<f64> = 0.025..=0.75;
/// A point this near a circle scores one for it. A point more than `INSIDE_M` inside scores two against it, since a
/// scan sees into a shrub but not into a stem.
const ON_CIRCLE_M: f64 = 0.02;
const INSIDE_M: f64 = 0.04;
/// The best circle is fitted again this many times, to the points within `REFIT_M` of it.
const REFITS: usize = 3;
const REFIT_M: f64 = 0.03;
/// A circle's points must lie in at least this many of its sixteen sectors.
const MIN_SECTORS: u32 = 4;
/// Points up to this far outside a circle are its bark and twigs.
const CLEARED_M: f64 = 0.06;

/// Fits a circle again by least squares. Returns `None` unless that gives a radius that a stem could have.
pub fn refitted(circle: Circle, points: &[DVec2]) -> Option<Circle> {
    circle
        .fitted_to(points)
        .filter(|circle| RADIUS_M.contains(&circle.radius_m))
}

fn score(circle: Circle, points: &[DVec2]) -> i32 {
    let of_point = |point: &DVec2| {
        let distance_m = circle.distance_m(*point);
        i32::from(distance_m.abs() < ON_CIRCLE_M) - 2 * i32::from(distance_m < -INSIDE_M)
    };
    points.iter().map(of_point).sum()
}

/// Groups the points into clusters, and leaves out those with too few points for a circle.
pub fn clusters(points: &[DVec2]) -> Vec<Vec<DVec2>> {
    let cell_of = |point: &DVec2| (point / CLUSTER_CELL_M).floor().as_ivec2();
    let mut cells: HashMap<glam::IVec2, Vec<DVec2>> = HashMap::new();
    for point in points {
        cells.entry(cell_of(point)).or_default().push(*point);
    }

    let square = (-2..=2).flat_map(|y| (-2..=2).map(move |x| glam::IVec2::new(x, y)));
    let offsets: Vec<glam::IVec2> = square
        .filter(|offset| offset.length_squared() <= 4)
        .collect();
    let mut all = Vec::new();
    for start in points.iter().map(cell_of) {
        let mut cluster = Vec::new();
        let mut open = vec![start];
        while let Some(cell) = open.pop() {
            if let Some(own) = cells.remove(&cell) {
                cluster.extend(own);
                open.extend(offsets.iter().map(|offset| cell + offset));
            }
        }
        all.extend(Some(cluster).filter(|cluster| cluster.len() >= MIN_POINTS));
    }
    all
}

/// Finds the circles in one cluster, each with the number of points on it.
pub fn in_cluster(mut points: Vec<DVec2>, seed: u64) -> Vec<(Circle, usize)> {
    let mut random = Random::new(seed);
    let mut found = Vec::new();
    while found.len() < MAX_CIRCLES
        && let Some((circle, count)) = best(&points, &mut random)
    {
        points.retain(|point| circle.distance_m(*point) > CLEARED_M);
        found.push((circle, count));
    }
    found
}

fn best(points: &[DVec2], random: &mut Random) -> Option<(Circle, usize)> {
    if points.len() < MIN_POINTS {
        return None;
    }
    let trials = (0..TRIALS)
        .map(|_| Circle::through(std::array::from_fn(|_| points[random.index(points.len())])));
    let mut circle = trials
        .filter(|circle| RADIUS_M.contains(&circle.radius_m))
        .max_by_key(|circle| score(*circle, points))?;
    for _ in 0..REFITS {
        circle = refitted(circle, &circle.points_within(points, REFIT_M))?;
    }

    let on_it = circle.points_within(points, REFIT_M);
    (on_it.len() >= MIN_POINTS && circle.sectors(&on_it) >= MIN_SECTORS)
        .then_some((circle, on_it.len()))
}
