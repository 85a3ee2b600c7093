//! Finds the ground under a tree in a cloud that has no classes.

use crate::base::maths::{ends, quantile};
use glam::{DMat3, DVec3};
use std::collections::{BTreeMap, HashSet};

/// Removes and returns the ground: a broad thin sheet at the bottom, with little just above it.
pub fn take_unclassified(points: &mut Vec<DVec3>) -> Vec<DVec3> {
    let (low, high) = ends(points.iter().copied(), DVec3::min, DVec3::max).unwrap_or_default();
    let height_m = high.z - low.z;
    let cell_m = ((high - low).truncate().max_element() / 16.0).max(1e-3);
    let cell = |point: &DVec3| ((point - low).truncate() / cell_m).as_ivec2().to_array();

    let mut lowest = BTreeMap::new();
    for point in points.iter() {
        let kept: &mut DVec3 = lowest.entry(cell(point)).or_insert(*point);
        *kept = if point.z < kept.z { *point } else { *kept };
    }

    let thickness_m = (height_m * 0.015).clamp(0.02, 0.3);
    let mut sheet: Vec<DVec3> = lowest
        .values()
        .map(|point| point - low)
        .filter(|point| point.z < height_m * 0.35)
        .collect();

    let mut plane = DVec3::ZERO;
    let above = |plane: DVec3, point: DVec3| point.z - plane.dot(point.with_z(1.0));
    for _ in 0..6 {
        let outer = |v: DVec3| DMat3::from_cols(v * v.x, v * v.y, v * v.z);
        let normal = sheet
            .iter()
            .map(|point| outer(point.with_z(1.0)))
            .fold(DMat3::ZERO, |sum, m| sum + m);

        plane = normal.inverse()
            * sheet
                .iter()
                .map(|point| point.with_z(1.0) * point.z)
                .sum::<DVec3>();

        let limit = quantile(sheet.iter().map(|point| above(plane, *point)), 0.8)
            .unwrap_or(0.0)
            .max(thickness_m);
        sheet.retain(|point| above(plane, *point) <= limit);
    }

    let cells_between = |from: f64, to: f64| {
        points
            .iter()
            .filter(|p| (from..to).contains(&above(plane, **p - low)))
            .map(cell)
            .collect::<HashSet<_>>()
            .len()
    };

    let on_it = cells_between(-thickness_m, thickness_m);
    let just_above = cells_between(thickness_m * 2.0, thickness_m * 6.0);
    let is_ground = |point: &DVec3| above(plane, *point - low) < thickness_m * 1.5;
    let remaining = points.iter().filter(|point| !is_ground(point)).count();

    if plane.is_finite()
        && on_it >= 12
        && on_it * 4 > lowest.len()
        && just_above * 3 < on_it
        && remaining >= 10
    {
        return points.extract_if(.., |point| is_ground(point)).collect();
    }

    Vec::new()
}
