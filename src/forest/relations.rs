//! Relations fitted to a survey's own measured trees.

use crate::base::maths::{fit_line, median, quantile};

/// A tree that misses the first fit by more than this many median misses is left out of the second.
const OUTLIER_MISSES: f64 = 5.0;
/// With a smaller `b`, Näslund's curve would level off above 125 m.
const MIN_NASLUND_B: f64 = 0.09;
/// Outside these, a power is no relation between two sizes of a tree.
const SOUND_POWERS: std::ops::RangeInclusive<f64> = 0.1..=2.2;

/// The shape of a relation between DBH (or height) and something else.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Shape {
    /// Näslund's height curve, `h = 1.3 + d² / (a + b d)²`.
    Naslund,
    /// `y = a x^b`.
    Power,
    /// `y = a + b x`, held level outside the measured range.
    Line,
}

#[derive(Debug, Clone, Copy)]
pub struct Relation {
    shape: Shape,
    a: f64,
    b: f64,
    range: (f64, f64),
    pub trees: usize,
}

impl Relation {
    /// None if there are too few trees, or if the fit would not grow with size.
    pub fn fit(shape: Shape, pairs: &[(f64, f64)], least: usize) -> Option<Self> {
        let straightened = |&(x, y): &(f64, f64)| match shape {
            Shape::Naslund => (x, x / (y - 1.3).sqrt()),
            Shape::Power => (x.ln(), y.ln()),
            Shape::Line => (x, y),
        };

        let mut points: Vec<_> = pairs
            .iter()
            .map(straightened)
            .filter(|(x, y)| x.is_finite() && y.is_finite())
            .collect();

        let trees = points.len();
        if trees < least {
            return None;
        }

        // A second pass leaves out broken tops and slips of the pen.
        let (a, b) = fit_line(&points)?;
        let miss = |(x, y): &(f64, f64)| (y - a - b * x).abs();
        let tolerance = OUTLIER_MISSES * median(points.iter().map(miss))? + 1e-9;
        points.retain(|point| miss(point) <= tolerance);

        let (a, b) = fit_line(&points)?;
        let range = (
            quantile(pairs.iter().map(|p| p.0), 0.0)?,
            quantile(pairs.iter().map(|p| p.0), 1.0)?,
        );

        let is_sound = match shape {
            Shape::Naslund => a > 0.0 && b > MIN_NASLUND_B,
            Shape::Power => SOUND_POWERS.contains(&b),
            Shape::Line => true,
        };

        is_sound.then_some(Self {
            shape,
            a,
            b,
            range,
            trees,
        })
    }

    pub fn at(&self, x: f64) -> f64 {
        match self.shape {
            Shape::Naslund => 1.3 + (x / (self.a + self.b * x)).powi(2),
            Shape::Power => (self.a + self.b * x.ln()).exp(),
            Shape::Line => self.a + self.b * x.clamp(self.range.0, self.range.1),
        }
    }
}
