//! The centre of a set of points, and thinning one evenly.

use glam::{DVec3, I64Vec3};
use std::collections::HashSet;

/// The least factor by which the cubes grow while too many points are left.
const MIN_COARSENING: f64 = 1.1;

pub fn centre(points: &[DVec3]) -> DVec3 {
    points.iter().sum::<DVec3>() / points.len().max(1) as f64
}

/// Thins the points by a voxel grid, which keeps the first point in each cube.
pub fn thinned(points: &[DVec3], cell_m: f64) -> Vec<DVec3> {
    let mut taken = HashSet::<I64Vec3>::new();
    points
        .iter()
        .copied()
        .filter(|point| taken.insert((point / cell_m).floor().as_i64vec3()))
        .collect()
}

/// Thins the points in cubes of `cell_m`, or in larger ones if that leaves more than `limit` points.
pub fn thinned_to(points: &[DVec3], mut cell_m: f64, limit: usize) -> Vec<DVec3> {
    let mut left = thinned(points, cell_m);
    while left.len() > limit {
        // No cloud loses points faster than one that fills its volume.
        cell_m *= (left.len() as f64 / limit as f64)
            .cbrt()
            .max(MIN_COARSENING);
        left = thinned(points, cell_m);
    }
    left
}
