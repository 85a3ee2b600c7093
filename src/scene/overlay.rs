//! A point cloud that is shown over the surveyed trees.

use super::Scene;
use crate::{
    base::{Message, Result, bail, notes::Notes, plane::Extent},
    lidar,
    terrain::Terrain,
};
use glam::{DVec3, Vec3};
use std::path::Path;

/// Each point is drawn as a square, so this is 0.8 million triangles.
const MAX_POINTS: usize = 400_000;
/// Beyond the plot, points are kept as far as the crown of a tree at its edge could reach.
const MARGIN_M: f64 = 30.0;
/// A cloud that starts near zero, over terrain that lies far from zero, gives heights above the ground.
const NEAR_ZERO_M: f64 = 10.0;
const FAR_FROM_ZERO_M: f64 = 30.0;

/// The points around the plot, in the local frame.
pub fn read(path: &Path, scene: &Scene, notes: &mut Notes) -> Result<Vec<Vec3>> {
    let cloud = lidar::read(path)?;
    let around_plot = scene.extent.grown(MARGIN_M);
    let near: Vec<&DVec3> = cloud
        .points
        .iter()
        .filter(|point| around_plot.contains(point.truncate()))
        .collect();
    if near.is_empty() {
        let all = cloud
            .points
            .iter()
            .chain(&cloud.ground)
            .map(|point| point.truncate());
        let extent = Extent::around(all).expect("a cloud has points");
        bail!(Message::CloudMissesTrees {
            path: path.into(),
            cloud: extent,
            trees: scene.extent
        });
    }

    let lowest_m = near.iter().map(|point| point.z).fold(f64::MAX, f64::min);
    let is_draped = lowest_m.abs() < NEAR_ZERO_M && scene.origin.z.abs() > FAR_FROM_ZERO_M;
    if is_draped {
        notes.assume(Message::CloudDraped);
    }

    let lift_m = |point: &DVec3| match &*scene.terrain {
        terrain if is_draped => terrain.elevation_m(point.truncate()),
        Terrain::Measured(_) => 0.0,
        _ => -lowest_m,
    };
    let shown = near.iter().step_by(near.len().div_ceil(MAX_POINTS));
    Ok(shown
        .map(|point| (*point - scene.origin + DVec3::Z * lift_m(point)).as_vec3())
        .collect())
}
