//! The outline of a crown: two power curves that meet at its widest point.

use crate::survey::Tree;

/// A crown's envelope, in metres above the foot of the stem.
///
/// At distance `x` from the stem the outline is `H - a1 x^b1` above the widest point and `Hb + a2 x^b2` below it.
/// Seen from above it is four quarter ellipses through the four radii.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct CrownCurve {
    pub(crate) top_m: f32,
    pub(crate) base_m: f32,
    pub(crate) widest_m: f32,
    /// The crown's radii toward the north, east, south and west.
    pub(crate) radii_m: [f32; 4],
    pub(crate) b1: f32,
    pub(crate) b2: f32,
}

impl CrownCurve {
    pub(crate) fn of(tree: &Tree) -> Self {
        Self {
            top_m: tree.height_m as f32,
            base_m: tree.crown_base_m as f32,
            widest_m: tree.crown_widest_m as f32,
            radii_m: tree.radii_m.map(|radius| radius as f32),
            b1: tree.b1 as f32,
            b2: tree.b2 as f32,
        }
    }

    /// The height of the tree.
    pub fn top_m(&self) -> f32 {
        self.top_m
    }

    /// The height of the crown's base.
    pub fn base_m(&self) -> f32 {
        self.base_m
    }

    /// The height of the crown's widest point.
    pub fn widest_m(&self) -> f32 {
        self.widest_m
    }

    /// The distance from the stem to the outline at `height_m`, toward a compass bearing in radians.
    pub fn radius_m(&self, height_m: f32, azimuth_rad: f32) -> f32 {
        let (east, north) = azimuth_rad.sin_cos();
        self.share_at(height_m) * self.reach_m(glam::Vec2::new(east, north))
    }

    pub(crate) fn length_m(&self) -> f32 {
        self.top_m - self.base_m
    }

    pub(crate) fn mean_radius_m(&self) -> f32 {
        self.radii_m.iter().sum::<f32>() / 4.0
    }

    pub(crate) fn max_radius_m(&self) -> f32 {
        self.radii_m.into_iter().fold(0.0, f32::max)
    }

    /// The outline's radius at a height, as a share of the greatest.
    pub(crate) fn share_at(&self, height_m: f32) -> f32 {
        if height_m > self.top_m || height_m < self.base_m {
            0.0
        } else if height_m > self.widest_m {
            ((self.top_m - height_m) / (self.top_m - self.widest_m)).powf(1.0 / self.b1)
        } else if height_m < self.widest_m {
            ((height_m - self.base_m) / (self.widest_m - self.base_m)).powf(1.0 / self.b2)
        } else {
            1.0
        }
    }

    /// The greatest radius toward a unit vector (x east, y north).
    pub(crate) fn reach_m(&self, toward: glam::Vec2) -> f32 {
        let [north, east, south, west] = self.radii_m;
        let axes = glam::Vec2::new(
            if toward.x >= 0.0 { east } else { west },
            if toward.y >= 0.0 { north } else { south },
        );
        (toward / axes.max(glam::Vec2::splat(0.01)))
            .length()
            .max(1e-3)
            .recip()
    }

    /// Returns a point's distance from the stem as a share of the outline's radius there. It is at most 1 inside the
    /// crown.
    pub(crate) fn relative_radius_of(&self, point: glam::Vec3) -> f32 {
        let (toward, distance) = point.truncate().normalize_and_length();
        match self.share_at(point.z) {
            0.0 => f32::INFINITY,
            share => distance / (share * self.reach_m(toward)),
        }
    }
}
