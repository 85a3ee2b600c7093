//! A point cloud that is shown over the surveyed trees.

use super::{Scene, layers::NearbyPoints};
use crate::{
    base::{Result, notes::Notes},
    forest::terrain::Terrain,
    stand::StandMessage,
};
use glam::{DVec3, Vec3};

/// A cloud that starts near zero, over terrain that lies far from zero, gives heights above the ground.
const NEAR_ZERO_M: f64 = 10.0;
const FAR_FROM_ZERO_M: f64 = 30.0;

/// Returns the cloud's points around the plot, in the local frame.
pub fn points(
    NearbyPoints { nearby, no_overlap }: NearbyPoints,
    scene: &Scene,
    notes: &mut Notes,
) -> Result<Vec<Vec3>> {
    if nearby.shown().len() == 0 {
        return Err(no_overlap);
    }

    let lowest_m = nearby.lowest_shown_m;
    let is_draped = lowest_m.abs() < NEAR_ZERO_M && scene.origin.z.abs() > FAR_FROM_ZERO_M;
    if is_draped {
        notes.assume(StandMessage::CloudDraped);
    }

    let lift_m = |point: &DVec3| match &*scene.terrain {
        terrain if is_draped => terrain.elevation_m(point.truncate()),
        Terrain::Measured(_) => 0.0,
        _ => -lowest_m,
    };
    Ok(nearby
        .shown()
        .map(|point| (*point - scene.origin + DVec3::Z * lift_m(point)).as_vec3())
        .collect())
}
