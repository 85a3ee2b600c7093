//! The sky from one point, as a hemispherical photograph shows it.

use super::{
    canopy::{Canopy, PlacedTree},
    crown::RayDirection,
    sky::{self, DECLINATIONS_DEG, Sky},
};
use crate::{base::plane::bearing, formats::geo::sun};
use glam::{DVec2, DVec3, Vec2};
use rayon::prelude::*;
use std::f64::consts::{FRAC_PI_2, PI, TAU};

/// There is about one sector for each pixel around the rim of a picture 200 pixels wide, and one ring for each along
/// its radius.
const SECTORS: usize = 600;
const RINGS: usize = 100;
/// The sun's daily path has this many points, which is one for each quarter of an hour.
const PATH_POINTS: u8 = 96;

/// A hemispherical picture. Its coordinates run from -1 to 1, with x and y as on the map. The zenith is in the middle,
/// and equal distances are equal angles.
pub struct Fisheye {
    /// The share of the light that gets through in each sector and ring, from the zenith down.
    passing: Vec<Vec<Option<f32>>>,
    /// The sun's path on the typical day of each month of the season.
    pub sun_paths: Vec<Vec<Vec2>>,
}

impl Fisheye {
    pub(super) fn new(canopy: &Canopy, sky: &Sky, point: DVec3) -> Self {
        let trees = canopy.around(&[point], point);
        let normal = canopy.slope.normal();
        let sector = |number: usize| {
            let level = bearing((number as f64 + 0.5) * 360.0 / SECTORS as f64);
            sector(&trees, level, normal)
        };

        let has_sun = |month: &usize| sky.radiation.0[*month].direct_mj_m2 > 0.0;
        Self {
            passing: (0..SECTORS).into_par_iter().map(sector).collect(),
            sun_paths: (0..12)
                .filter(has_sun)
                .map(|month| sun_path(sky, month))
                .collect(),
        }
    }

    /// The share of the light that gets through there. `None` too near the horizon, where the model sends no ray.
    pub fn passing_at(&self, place: Vec2) -> Option<f32> {
        let turn = f64::from(place.x.atan2(place.y)).rem_euclid(TAU) / TAU;
        let sector = &self.passing[(turn * SECTORS as f64) as usize % SECTORS];
        *sector.get((place.length() * RINGS as f32) as usize)?
    }
}

fn sector(trees: &[PlacedTree], level: DVec2, normal: DVec3) -> Vec<Option<f32>> {
    let ahead = level.as_vec2();
    let is_in_line = |placed: &&PlacedTree| {
        let at = placed.foot.truncate();
        at.perp_dot(ahead).abs() < placed.radius_m && at.dot(ahead) > -placed.radius_m
    };
    let in_line: Vec<&PlacedTree> = trees.iter().filter(is_in_line).collect();

    let passing = |ring: usize| {
        let (out, up) = ((ring as f64 + 0.5) / RINGS as f64 * FRAC_PI_2).sin_cos();
        let toward = (level * out).extend(up);
        let direction = RayDirection::new(toward);
        let crossings = in_line.iter().flat_map(|PlacedTree { foot, tree, .. }| {
            [
                tree.cross_crown(-*foot, &direction, 1),
                tree.cross_trunk(-*foot, &direction),
            ]
        });
        let depths = crossings.flatten().map(|crossing| crossing.optical_depth);
        sky::is_clear_of_ground(toward, normal).then(|| (-depths.sum::<f32>()).exp())
    };
    (0..RINGS).map(passing).collect()
}

fn sun_path(sky: &Sky, month: usize) -> Vec<Vec2> {
    let toward = |step: u8| {
        let hour_angle = TAU * f64::from(step) / f64::from(PATH_POINTS) - PI;
        let declination = DECLINATIONS_DEG[month].to_radians();
        sky.in_plot_axes(sun::toward(
            sky.latitude_deg.to_radians(),
            declination,
            hour_angle,
        ))
    };
    let place = |toward: DVec3| {
        let from_zenith = toward.z.min(1.0).acos() / FRAC_PI_2;
        (toward.truncate().normalize_or_zero() * from_zenith).as_vec2()
    };
    (0..=PATH_POINTS)
        .map(toward)
        .filter(|toward| toward.z > 0.0)
        .map(place)
        .collect()
}
