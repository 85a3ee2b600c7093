//! The expected values are closed forms, hand calculations, and what SamsaRaLight 1.0.0 publishes.

mod closed_forms;
mod leaves;
mod peer;
mod stands;

use super::{
    Light, Radiation,
    canopy::{Attenuation, Canopy, Obstacle},
    crown::{CrownVolume, Profile},
    floor::{self, Receiver},
    sky::{Ray, Sky, SkyResolution},
};
use crate::{
    base::{plane::Extent, progress::UNWATCHED},
    forest::CrownCurve,
    stand::scene::fixtures::near,
};
use glam::{DVec2, DVec3};
use std::sync::LazyLock;

static ELLIPSOID: LazyLock<Profile> = LazyLock::new(|| Profile::new(|way| 1.0 - way * way));
static CYLINDER: LazyLock<Profile> = LazyLock::new(|| Profile::new(|_| 1.0));

const LEVEL: Receiver = Receiver {
    normal: DVec3::Z,
    stretches: 4,
};

/// A paraboloid on either side of its widest point.
fn curve([base_m, widest_m, top_m]: [f32; 3], radius_m: f32) -> CrownCurve {
    CrownCurve {
        top_m,
        base_m,
        widest_m,
        radii_m: [radius_m; 4],
        b1: 2.0,
        b2: 2.0,
    }
}

fn tree(row: usize, foot: DVec3, crown: CrownVolume, attenuation: Attenuation) -> Obstacle {
    Obstacle {
        row: Some(row),
        foot,
        height_m: crown.top_m,
        trunk_radius_m: 0.0,
        crown: Some(crown),
        attenuation,
    }
}

fn open_canopy(trees: impl Into<Vec<Obstacle>>) -> Canopy {
    Canopy {
        trees: trees.into(),
        ..Canopy::default()
    }
}

fn sky_at(latitude_deg: f64) -> Sky {
    Sky {
        latitude_deg,
        radiation: Radiation::estimated(latitude_deg),
        north: 0.0,
    }
}

fn steps(patch_deg: u32) -> SkyResolution {
    SkyResolution {
        patch_deg,
        hour_deg: 5,
    }
}

fn square(side_m: f64) -> Extent {
    Extent {
        min: DVec2::ZERO,
        max: DVec2::splat(side_m),
    }
}

fn light_at(canopy: &Canopy, point: DVec3, rays: &[Ray]) -> Light {
    floor::light_at(canopy, &[point], rays, LEVEL, UNWATCHED).unwrap()[0]
}

/// The middles of a square's cells of 1 m, on the slope.
fn cells(canopy: &Canopy, side_m: u32) -> Vec<DVec3> {
    let middle = |cell: u32| DVec2::new((cell % side_m).into(), (cell / side_m).into()) + 0.5;
    (0..side_m * side_m)
        .map(middle)
        .map(|at| at.extend(canopy.slope.elevation_m(at)))
        .collect()
}
