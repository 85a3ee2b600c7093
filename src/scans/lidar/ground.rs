//! Finds the ground under a tree in a cloud that has no classes.

use super::cloud::MIN_POINTS;
use crate::base::maths::{ends, outer_product, quantile};
use glam::{DMat3, DVec3};
use std::collections::{BTreeMap, HashSet};

/// The cloud is seen from above as a grid of this many cells across, each with its lowest point.
const CELLS_ACROSS: f64 = 16.0;
/// The ground layer's thickness is this share of the cloud's height, but no less than a scanner's noise and no more
/// than a layer of herbs.
const THICKNESS_SHARE: f64 = 0.015;
const MIN_THICKNESS_M: f64 = 0.02;
const MAX_THICKNESS_M: f64 = 0.3;
/// A cell whose lowest point is above this share of the height sees only crown.
const MAX_GROUND_SHARE: f64 = 0.35;
/// A plane is fitted this many times, each time keeping this share of the points, the lowest.
const FITTING_ROUNDS: usize = 6;
const KEPT_SHARE: f64 = 0.8;

/// Ground covers at least this many cells, and more than one in `MAX_CELLS_PER_GROUND_CELL` of all that have points.
const MIN_GROUND_CELLS: usize = 12;
const MAX_CELLS_PER_GROUND_CELL: usize = 4;
/// The layer between these heights, counted in ground thicknesses, must be nearly empty. That tells the ground from
/// the flat underside of a crown.
const AIR_THICKNESSES: [f64; 2] = [2.0, 6.0];
/// The ground fills more than this many cells for each that is filled in that layer.
const GROUND_CELLS_PER_AIR_CELL: usize = 3;
/// Points up to this many thicknesses above the plane go with the ground.
const TAKEN_THICKNESSES: f64 = 1.5;

/// The plane `z = a x + b y + c`, held as the vector `(a, b, c)`.
#[derive(Clone, Copy)]
pub struct Plane(pub DVec3);

impl Plane {
    /// Fits a plane by least squares. It is not finite if the points lie in a line.
    pub fn through(points: &[DVec3]) -> Self {
        let normal_matrix = points
            .iter()
            .map(|point| outer_product(point.with_z(1.0)))
            .fold(DMat3::ZERO, |sum, term| sum + term);
        let right_side: DVec3 = points.iter().map(|point| point.with_z(1.0) * point.z).sum();
        Self(normal_matrix.inverse() * right_side)
    }

    /// Fits a plane to the lowest layer of the points, by dropping the highest again and again.
    fn under(mut points: Vec<DVec3>, thickness_m: f64) -> Self {
        let mut plane = Self(DVec3::ZERO);
        for _ in 0..FITTING_ROUNDS {
            plane = Self::through(&points);
            let heights = points.iter().map(|point| plane.height_of(*point));
            let limit_m = quantile(heights, KEPT_SHARE)
                .unwrap_or(0.0)
                .max(thickness_m);
            points.retain(|point| plane.height_of(*point) <= limit_m);
        }
        plane
    }

    pub fn height_of(self, point: DVec3) -> f64 {
        point.z - self.0.dot(point.with_z(1.0))
    }
}

/// Removes and returns the ground: a broad thin sheet at the bottom, with little just above it.
pub fn take_unclassified(points: &mut Vec<DVec3>) -> Vec<DVec3> {
    let (low, high) = ends(points.iter().copied(), DVec3::min, DVec3::max).unwrap_or_default();
    let size = high - low;
    let cell_m = (size.truncate().max_element() / CELLS_ACROSS).max(1e-3);
    let cell = |point: &DVec3| ((point - low).truncate() / cell_m).as_ivec2().to_array();

    let mut lowest = BTreeMap::new();
    for point in points.iter() {
        let kept: &mut DVec3 = lowest.entry(cell(point)).or_insert(*point);
        if point.z < kept.z {
            *kept = *point;
        }
    }

    let thickness_m = (size.z * THICKNESS_SHARE).clamp(MIN_THICKNESS_M, MAX_THICKNESS_M);
    let sheet = lowest
        .values()
        .map(|point| point - low)
        .filter(|point| point.z < size.z * MAX_GROUND_SHARE);
    let plane = Plane::under(sheet.collect(), thickness_m);
    let height_m = |point: &DVec3| plane.height_of(*point - low);

    let cells_between = |[from, to]: [f64; 2]| {
        let layer = points
            .iter()
            .filter(|point| (from * thickness_m..to * thickness_m).contains(&height_m(point)));
        layer.map(cell).collect::<HashSet<_>>().len()
    };
    let ground_cells = cells_between([-1.0, 1.0]);
    let is_broad =
        ground_cells >= MIN_GROUND_CELLS && ground_cells * MAX_CELLS_PER_GROUND_CELL > lowest.len();
    let has_air_above = cells_between(AIR_THICKNESSES) * GROUND_CELLS_PER_AIR_CELL < ground_cells;

    let is_ground = |point: &DVec3| height_m(point) < thickness_m * TAKEN_THICKNESSES;
    let leaves_a_tree = points.iter().filter(|point| !is_ground(point)).count() >= MIN_POINTS;
    if plane.0.is_finite() && is_broad && has_air_above && leaves_a_tree {
        return points.extract_if(.., |point| is_ground(point)).collect();
    }
    Vec::new()
}
