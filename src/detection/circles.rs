//! Circles in a horizontal slice of points.

use crate::base::random::Random;
use glam::{DMat3, DVec2, DVec3};
use std::{collections::HashMap, f64::consts::TAU};

/// Points whose cells of this side lie within two cells of each other are one cluster.
const CLUSTER_CELL_M: f64 = 0.1;
pub const MIN_POINTS: usize = 8;

/// So many circles through three random points are tried in a cluster, and so many may be found in it.
const TRIALS: usize = 300;
const MAX_CIRCLES: usize = 3;
const RADIUS_M: std::ops::RangeInclusive<f64> = 0.025..=0.75;
/// A point this near a circle speaks for it. One deeper inside speaks twice against it, since a shrub is not hollow.
const ON_CIRCLE_M: f64 = 0.02;
const INSIDE_M: f64 = 0.04;
/// The best is fitted again so many times, to the points this near it.
const REFITS: usize = 3;
const REFIT_M: f64 = 0.03;
/// They must lie in so many of so many sectors.
const SECTORS: usize = 16;
const MIN_SECTORS: u32 = 4;
/// Points up to this far outside a circle are its bark and twigs.
const CLEARED_M: f64 = 0.06;

#[derive(Debug, Clone, Copy)]
pub struct Circle {
    pub centre: DVec2,
    pub radius_m: f64,
}

impl Circle {
    /// It is not finite if they lie in a line.
    pub fn through([a, b, c]: [DVec2; 3]) -> Self {
        let [b, c] = [b - a, c - a];
        let offset =
            (b.perp() * c.length_squared() - c.perp() * b.length_squared()) / (2.0 * b.perp_dot(c));
        Self {
            centre: a + offset,
            radius_m: offset.length(),
        }
    }

    /// Negative inside.
    pub fn distance_m(self, point: DVec2) -> f64 {
        point.distance(self.centre) - self.radius_m
    }

    pub fn points_within(self, points: &[DVec2], tolerance_m: f64) -> Vec<DVec2> {
        points
            .iter()
            .copied()
            .filter(|point| self.distance_m(*point).abs() < tolerance_m)
            .collect()
    }

    /// By least squares of the distances, with Gauss and Newton's steps from this one.
    pub fn fitted_to(mut self, points: &[DVec2]) -> Option<Self> {
        const STEPS: usize = 6;

        for _ in 0..STEPS {
            let mut normal = DMat3::ZERO;
            let mut right = DVec3::ZERO;
            for point in points {
                let slope = (point - self.centre).normalize_or_zero().extend(1.0);
                normal += DMat3::from_cols(slope * slope.x, slope * slope.y, slope * slope.z);
                right += slope * self.distance_m(*point);
            }
            let step = normal.inverse() * right;
            self.centre += step.truncate();
            self.radius_m += step.z;
        }
        (self.centre.is_finite() && RADIUS_M.contains(&self.radius_m)).then_some(self)
    }

    fn score(self, points: &[DVec2]) -> i32 {
        let of_point = |point: &DVec2| {
            let distance_m = self.distance_m(*point);
            i32::from(distance_m.abs() < ON_CIRCLE_M) - 2 * i32::from(distance_m < -INSIDE_M)
        };
        points.iter().map(of_point).sum()
    }

    fn sectors(self, points: &[DVec2]) -> u32 {
        let bit = |point: &DVec2| {
            let turn = (point - self.centre).to_angle() / TAU + 0.5;
            1_u32 << ((turn * SECTORS as f64) as usize % SECTORS)
        };
        points
            .iter()
            .map(bit)
            .fold(0, |all, bit| all | bit)
            .count_ones()
    }
}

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

/// Each with the number of points on it.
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
        .max_by_key(|circle| circle.score(points))?;
    for _ in 0..REFITS {
        circle = circle.fitted_to(&circle.points_within(points, REFIT_M))?;
    }

    let on_it = circle.points_within(points, REFIT_M);
    (on_it.len() >= MIN_POINTS && circle.sectors(&on_it) >= MIN_SECTORS)
        .then_some((circle, on_it.len()))
}
