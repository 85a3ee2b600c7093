//! The orbit from which a whole plot fills its pane.

use super::{Orbit, Viewport, eye::ORBIT_FOV};
use crate::{
    app::stand::OpenStand,
    base::maths::quantile,
    plants::geometry::{y_up, z_up},
    stand::view::{View, surround::USUAL_HEADING},
    survey::Tree,
};
use bevy::prelude::*;
use std::f32::consts::FRAC_PI_2;

/// The stand's height is a high quantile of a sample, so that one wrong height does not shrink the picture.
const HEIGHT_SAMPLE: usize = 2000;
const HEIGHT_QUANTILE: f64 = 0.995;
const EMPTY_STAND_HEIGHT_M: f64 = 10.0;
/// Crowns at the edge reach out by about this share of the stand's height.
const OVERHANG: f32 = 0.17;

/// The oblique view looks down a little, in radians, which shows two sides of the plot, its canopy and the horizon.
const OBLIQUE_PITCH: f32 = -0.3;
/// In perspective, the camera draws back by this factor to leave a margin.
const OBLIQUE_FIT: f32 = 1.03;
/// An orthographic view is enlarged by this factor to leave a margin.
const ORTHOGRAPHIC_FIT: f32 = 1.1;

/// A profile's ground lies this share of the pane's height below the middle, so that the rest is sky and not soil.
const PROFILE_GROUND: f32 = 0.36;

/// With no more tree feet and tops than this, the plot's box is framed, since a few trees do not show the plot.
const MIN_FRAMED_POINTS: usize = 60;
const MIN_PANE_POINTS: f32 = 50.0;
const MIN_DISTANCE_M: f32 = 2.0;

pub fn whole_plot(
    view: View,
    heading: Option<f32>,
    stand: &OpenStand,
    viewport: &Viewport,
) -> Orbit {
    let height_m = stand_height_m(stand);
    let outline = stand.scene.extent.grown((height_m * OVERHANG).into());
    let feet = outline
        .corners()
        .map(|corner| stand.layout.on_ground(stand.scene.local(corner)));
    let corners: Vec<Vec3> = feet
        .iter()
        .flat_map(|&foot| [foot, foot + Vec3::Z * height_m])
        .collect();

    let (usual_heading, pitch) = match view {
        View::Top => (0.0, -FRAC_PI_2),
        View::Side => (0.0, 0.0),
        View::Oblique | View::Walk => (USUAL_HEADING, OBLIQUE_PITCH),
    };
    let focus = corners.iter().sum::<Vec3>() / corners.len() as f32;
    let mut orbit = Orbit {
        focus,
        heading: heading.unwrap_or(usual_heading),
        pitch,
        distance: 0.0,
    };

    // The pane's size in screen heights, and the metres that a screen height spans for each metre of distance.
    let pane = viewport
        .main_pane()
        .size()
        .max(Vec2::splat(MIN_PANE_POINTS))
        / viewport.screen.y;
    let span_per_m = if view == View::Oblique {
        2.0 * (ORBIT_FOV / 2.0).tan()
    } else {
        1.0
    };
    let distance_to_see = |corner: &Vec3| {
        let seen = orbit.rotation().inverse() * y_up(*corner - focus);
        let span_m = (seen.truncate().abs() / pane).max_element() * 2.0;
        if view == View::Oblique {
            (span_m / span_per_m + seen.z) * OBLIQUE_FIT
        } else {
            span_m * ORTHOGRAPHIC_FIT
        }
    };
    // In perspective the corners of the plot's box are mostly empty air, so the trees themselves are framed.
    let crowns = crowns(stand, height_m)
        .filter(|crowns| view == View::Oblique && crowns.len() > MIN_FRAMED_POINTS);
    orbit.distance = crowns
        .as_ref()
        .unwrap_or(&corners)
        .iter()
        .map(distance_to_see)
        .fold(MIN_DISTANCE_M, f32::max);

    let span_m = orbit.distance * span_per_m;
    let lowest_m = feet.iter().map(|foot| foot.z).fold(f32::MAX, f32::min);
    let lift = match view {
        View::Side => (PROFILE_GROUND * pane.y - (focus.z - lowest_m) / span_m).max(0.0),
        View::Oblique | View::Top | View::Walk => 0.0,
    };
    orbit.focus += z_up(orbit.rotation() * Vec3::Y * lift) * span_m;
    orbit
}

/// Returns the feet and the tops of a sample of the trees, or `None` once they have grown and differ from the survey's.
fn crowns(stand: &OpenStand, height_m: f32) -> Option<Vec<Vec3>> {
    let scene = &stand.scene;
    let trees = scene
        .stand
        .trees
        .iter()
        .step_by(scene.stand.trees.len() / HEIGHT_SAMPLE + 1);
    let ends = |tree: &Tree| {
        let foot = stand.layout.on_ground(scene.local(tree.position_m));
        let outward = foot.truncate().normalize_or_zero() * tree.crown_width_m() as f32 / 2.0;
        [
            foot + outward.extend(0.0),
            foot + outward.extend(height_m.min(tree.height_m as f32)),
        ]
    };
    let within = trees.filter(|tree| scene.extent.contains(tree.position_m));
    stand
        .grown_height_m
        .is_none()
        .then(|| within.flat_map(ends).collect())
}

fn stand_height_m(stand: &OpenStand) -> f32 {
    let trees = &stand.scene.stand.trees;
    let sample = trees
        .iter()
        .step_by(trees.len() / HEIGHT_SAMPLE + 1)
        .map(|tree| tree.height_m);
    let surveyed_m = || quantile(sample, HEIGHT_QUANTILE);
    stand
        .grown_height_m
        .or_else(surveyed_m)
        .unwrap_or(EMPTY_STAND_HEIGHT_M) as f32
}
