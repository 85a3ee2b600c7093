//! Circles through points that lie round a stem or a branch.

use super::{maths::median, random::Random};
use glam::{DMat3, DVec2, DVec3};
use std::f64::consts::TAU;

/// Fewer points fit a circle by chance.
const MIN_RING_POINTS: usize = 10;
/// The search tries this many circles through three points. The next constant limits the points that each is tried on.
const TRIALS: usize = 40;
const MAX_JUDGES: usize = 60;
/// The standard deviation of normal errors is this many times their median size.
const DEVIATIONS_PER_MEDIAN: f64 = 1.4826;
/// Points within so many deviations are on the circle. It is fitted to them so many times.
const ON_CIRCLE: f64 = 2.5;
const REFITS: usize = 2;
/// A ring is no rougher than this share of its radius, and has points in so many of so many sectors.
const MAX_ROUGHNESS: f64 = 0.25;
const SECTORS: usize = 16;
const MIN_RING_SECTORS: u32 = 6;

#[derive(Debug, Clone, Copy)]
pub struct Circle {
    pub centre: DVec2,
    pub radius_m: f64,
}

impl Circle {
    /// It is not finite if they lie in a line.
    pub fn through([a, b, c]: [DVec2; 3]) -> Self {
        let [b, c] = [b - a, c - a];
        let offset =
            (b.perp() * c.length_squared() - c.perp() * b.length_squared()) / (2.0 * b.perp_dot(c));
        Self {
            centre: a + offset,
            radius_m: offset.length(),
        }
    }

    /// The ring on which most of the points lie, if they do, by the least median of their distances.
    pub fn ring_in(points: &[DVec2]) -> Option<Self> {
        if points.len() < MIN_RING_POINTS {
            return None;
        }
        let stride = points.len().div_ceil(MAX_JUDGES);
        let judges: Vec<DVec2> = points.iter().copied().step_by(stride).collect();

        let mut random = Random::new(0);
        let (_, mut circle) = (0..TRIALS)
            .map(|_| Self::through(std::array::from_fn(|_| points[random.index(points.len())])))
            .filter(|circle| circle.radius_m.is_finite())
            .map(|circle| (circle.roughness_m(&judges), circle))
            .min_by(|a, b| a.0.total_cmp(&b.0))?;

        let on = |circle: Self| {
            circle.points_within(points, circle.roughness_m(points) * ON_CIRCLE + 1e-9)
        };
        for _ in 0..REFITS {
            circle = circle.fitted_to(&on(circle))?;
        }
        let is_smooth = circle.roughness_m(points) <= circle.radius_m * MAX_ROUGHNESS;
        (is_smooth && circle.sectors(&on(circle)) >= MIN_RING_SECTORS).then_some(circle)
    }

    /// Negative inside.
    pub fn distance_m(self, point: DVec2) -> f64 {
        point.distance(self.centre) - self.radius_m
    }

    /// The standard deviation of the points' distances, which a minority of strays does not sway.
    pub fn roughness_m(self, points: &[DVec2]) -> f64 {
        let distances = points.iter().map(|point| self.distance_m(*point).abs());
        median(distances).unwrap_or(0.0) * DEVIATIONS_PER_MEDIAN
    }

    pub fn points_within(self, points: &[DVec2], tolerance_m: f64) -> Vec<DVec2> {
        points
            .iter()
            .copied()
            .filter(|point| self.distance_m(*point).abs() < tolerance_m)
            .collect()
    }

    /// Refines the circle by least squares of the points' distances from it, in Gauss-Newton steps.
    pub fn fitted_to(mut self, points: &[DVec2]) -> Option<Self> {
        const STEPS: usize = 6;

        for _ in 0..STEPS {
            let mut normal = DMat3::ZERO;
            let mut right = DVec3::ZERO;
            for point in points {
                let slope = (point - self.centre).normalize_or_zero().extend(1.0);
                normal += DMat3::from_cols(slope * slope.x, slope * slope.y, slope * slope.z);
                right += slope * self.distance_m(*point);
            }
            let step = normal.inverse() * right;
            self.centre += step.truncate();
            self.radius_m += step.z;
        }
        (self.centre.is_finite() && self.radius_m > 0.0).then_some(self)
    }

    /// How many of its sixteen sectors hold a point.
    pub fn sectors(self, points: &[DVec2]) -> u32 {
        let bit = |point: &DVec2| {
            let turn = (point - self.centre).to_angle() / TAU + 0.5;
            1_u32 << ((turn * SECTORS as f64) as usize % SECTORS)
        };
        points
            .iter()
            .map(bit)
            .fold(0, |all, bit| all | bit)
            .count_ones()
    }
}
