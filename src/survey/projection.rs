//! Longitude and latitude (WGS 84) to metres, by the transverse Mercator projection.

use glam::DVec2;

const EQUATOR_RADIUS_M: f64 = 6_378_137.0;
const FLATTENING: f64 = 1.0 / 298.257_223_563;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Projection {
    meridian_deg: f64,
    scale: f64,
    offset_m: DVec2,
}

impl Projection {
    /// True scale, with its origin at `centre_deg` (longitude, latitude).
    pub fn local(centre_deg: DVec2) -> Self {
        let unshifted = Self {
            meridian_deg: centre_deg.x,
            scale: 1.0,
            offset_m: DVec2::ZERO,
        };
        Self {
            offset_m: -unshifted.project(centre_deg),
            ..unshifted
        }
    }

    pub fn utm_zone(longitude_deg: f64) -> i32 {
        ((longitude_deg + 180.0).rem_euclid(360.0) / 6.0) as i32 + 1
    }

    pub fn utm(zone: i32, is_south: bool) -> Self {
        let offset_m = DVec2::new(500_000.0, if is_south { 1e7 } else { 0.0 });
        Self {
            meridian_deg: f64::from(zone) * 6.0 - 183.0,
            scale: 0.9996,
            offset_m,
        }
    }

    /// Krüger's series to the third order: under a millimetre within a zone.
    pub fn project(&self, degrees: DVec2) -> DVec2 {
        let n = FLATTENING / (2.0 - FLATTENING);
        let eccentricity = 2.0 * n.sqrt() / (1.0 + n);
        let longitude = (degrees.x - self.meridian_deg).to_radians();
        let sin_latitude = degrees.y.to_radians().sin();
        let t =
            (sin_latitude.atanh() - eccentricity * (eccentricity * sin_latitude).atanh()).sinh();
        let xi = t.atan2(longitude.cos());

        let eta = (longitude.sin() / t.hypot(1.0)).atanh();
        let alphas = [
            n / 2.0 - 2.0 / 3.0 * n * n + 5.0 / 16.0 * n.powi(3),
            13.0 / 48.0 * n * n - 0.6 * n.powi(3),
            61.0 / 240.0 * n.powi(3),
        ];

        let terms = alphas
            .iter()
            .zip([2.0, 4.0, 6.0])
            .map(|(alpha, j): (&f64, f64)| {
                alpha
                    * DVec2::new(
                        (j * xi).cos() * (j * eta).sinh(),
                        (j * xi).sin() * (j * eta).cosh(),
                    )
            });

        let radius_m = EQUATOR_RADIUS_M / (1.0 + n) * (1.0 + n * n / 4.0 + n.powi(4) / 64.0);
        self.offset_m + self.scale * radius_m * (DVec2::new(eta, xi) + terms.sum::<DVec2>())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn utm_matches_known_lengths() {
        // The WGS 84 meridian arc to 45 degrees is 4,984,944.378 m.
        let on_meridian = Projection::utm(32, false).project(DVec2::new(9.0, 45.0));
        assert!(on_meridian.distance(DVec2::new(500_000.0, 4_984_944.378 * 0.9996)) < 0.01);
        // A zone's western edge on the equator has the easting 166,021.443 m.
        assert!((Projection::utm(31, false).project(DVec2::ZERO).x - 166_021.443).abs() < 0.01);
    }
}
