//! The sky as rays, each with the energy that it brings over a season.

use super::Radiation;
use crate::{base::plane::bearing, formats::geo::sun};
use glam::DVec3;

/// Rays that meet the ground at less than this are left out. They bring little, and would cross the most crowns.
pub const MIN_ELEVATION_DEG: f64 = 10.0;
/// The sun's declination on the typical day of each month.
pub const DECLINATIONS_DEG: [f64; 12] = [
    -20.8, -12.7, -1.9, 9.9, 18.9, 23.1, 21.3, 13.7, 3.0, -8.8, -18.4, -23.0,
];

#[derive(Debug, Clone, Copy)]
pub struct Ray {
    /// A unit vector toward the sky, in the plot's axes.
    pub toward: DVec3,
    /// The energy that the ray gives a level surface.
    pub energy_mj_m2: f64,
    /// Whether it comes from the sun, and not from the overcast sky.
    pub is_direct: bool,
    /// The share of the hemisphere that a diffuse ray stands for.
    pub sky_share: f64,
}

impl Ray {
    /// Returns the energy that the ray gives a m² of a surface with this normal.
    pub fn energy_on(&self, normal: DVec3) -> f64 {
        self.energy_mj_m2 * self.toward.dot(normal) / self.toward.z
    }
}

/// How finely the sky is cut.
#[derive(Debug, Clone, Copy)]
pub struct SkyResolution {
    /// The height of a ring, and the width of a sector. It divides 90.
    pub patch_deg: u32,
    /// The step of the sun's hour angle. It divides 360.
    pub hour_deg: u32,
}

#[derive(Debug, Clone)]
pub struct Sky {
    pub latitude_deg: f64,
    /// The radiation of the season alone.
    pub radiation: Radiation,
    /// The bearing of true north in the plot's axes, in radians.
    pub north: f64,
}

impl Sky {
    /// Returns the rays that reach ground with this normal.
    pub fn rays(&self, resolution: SkyResolution, normal: DVec3) -> Vec<Ray> {
        let months = self.radiation.0.iter();
        let diffuse_mj_m2 = months.map(|month| month.diffuse_mj_m2).sum();
        let sun = (0..12).flat_map(|month| self.sun_rays(month, resolution.hour_deg));

        let onto_plot = |ray: Ray| Ray {
            toward: self.in_plot_axes(ray.toward),
            ..ray
        };
        // The overcast sky is the same all around, so its patches keep to the plot's axes, as SamsaRaLight's do.
        overcast(diffuse_mj_m2, resolution.patch_deg)
            .chain(sun.map(onto_plot))
            .filter(|ray| ray.energy_mj_m2 > 0.0 && is_clear_of_ground(ray.toward, normal))
            .collect()
    }

    pub fn in_plot_axes(&self, toward: DVec3) -> DVec3 {
        toward.rotate_z(-self.north)
    }

    fn sun_rays(&self, month: usize, step_deg: u32) -> impl Iterator<Item = Ray> + use<> {
        let latitude = self.latitude_deg.to_radians();
        let declination = DECLINATIONS_DEG[month].to_radians();
        let half_day = sun::half_day_of_sine(latitude, declination);
        let direct_mj_m2 = self.radiation.0[month].direct_mj_m2;
        let step = f64::from(step_deg).to_radians();

        // In polar night there is no sun to share the energy out.
        let count = if half_day > 0.0 { 360 / step_deg } else { 0 };
        (0..count).map(move |number| {
            let hour_angle = f64::from(number) * step - std::f64::consts::PI;
            // The sine of the sun's elevation, integrated over the step.
            let steady = step * latitude.sin() * declination.sin();
            let turning = latitude.cos() * declination.cos() * hour_angle.cos();
            let of_step = steady + 2.0 * turning * (step / 2.0).sin();
            Ray {
                toward: sun::toward(latitude, declination, hour_angle),
                energy_mj_m2: direct_mj_m2 * of_step / (2.0 * half_day),
                is_direct: true,
                sky_share: 0.0,
            }
        })
    }
}

pub fn is_clear_of_ground(toward: DVec3, normal: DVec3) -> bool {
    toward.z > 0.0 && toward.dot(normal) > MIN_ELEVATION_DEG.to_radians().sin()
}

/// The standard overcast sky, which is three times as bright at the zenith as at the horizon.
pub fn overcast(energy_mj_m2: f64, patch_deg: u32) -> impl Iterator<Item = Ray> {
    let sectors = 360 / patch_deg;
    let step_deg = f64::from(patch_deg);
    let share_below = |sine: f64| (3.0 * sine.powi(2) + 4.0 * sine.powi(3)) / 7.0;

    (0..90 / patch_deg * sectors).map(move |patch| {
        let ring = f64::from(patch / sectors);
        let [bottom, middle, top] =
            [0.0, 0.5, 1.0].map(|part| ((ring + part) * step_deg).to_radians());
        let level = bearing((f64::from(patch % sectors) + 0.5) * step_deg);
        let ring_share = share_below(top.sin()) - share_below(bottom.sin());
        Ray {
            toward: (level * middle.cos()).extend(middle.sin()),
            energy_mj_m2: energy_mj_m2 * ring_share / f64::from(sectors),
            is_direct: false,
            sky_share: (top.sin() - bottom.sin()) / f64::from(sectors),
        }
    })
}
