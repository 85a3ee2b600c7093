//! Relations fitted to a survey's own measured trees.

use crate::base::maths::{fit_line, median, quantile};

/// A tree whose residual in the first fit is more than this many times the median is left out of the second.
const OUTLIER_RESIDUALS: f64 = 5.0;
/// With a smaller `b`, Näslund's curve would level off above 125 m.
const MIN_NASLUND_B: f64 = 0.09;
/// A power outside this range is no plausible relation between two sizes of a tree.
const SOUND_POWERS: std::ops::RangeInclusive<f64> = 0.1..=2.2;

/// The form of the equation that relates DBH, or height, to another size.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum CurveForm {
    /// Näslund's height curve, `h = 1.3 + d² / (a + b d)²`.
    Naslund,
    /// `y = a x^b`.
    Power,
    /// `y = a + b x`, held level outside the measured range.
    Line,
}

#[derive(Debug, Clone, Copy)]
pub struct Relation {
    form: CurveForm,
    a: f64,
    b: f64,
    range: (f64, f64),
    pub trees: usize,
}

impl Relation {
    /// Fits the curve by least squares. Returns `None` if there are fewer than `least` pairs, or if the fitted curve is
    /// implausible.
    pub fn fit(form: CurveForm, pairs: &[(f64, f64)], least: usize) -> Option<Self> {
        let linearised = |&(x, y): &(f64, f64)| match form {
            CurveForm::Naslund => (x, x / (y - 1.3).sqrt()),
            CurveForm::Power => (x.ln(), y.ln()),
            CurveForm::Line => (x, y),
        };

        let mut points: Vec<_> = pairs
            .iter()
            .map(linearised)
            .filter(|(x, y)| x.is_finite() && y.is_finite())
            .collect();

        let trees = points.len();
        if trees < least {
            return None;
        }

        // A second pass leaves out broken tops and slips of the pen.
        let (a, b) = fit_line(&points)?;
        let residual = |(x, y): &(f64, f64)| (y - a - b * x).abs();
        let tolerance = OUTLIER_RESIDUALS * median(points.iter().map(residual))? + 1e-9;
        points.retain(|point| residual(point) <= tolerance);

        let (a, b) = fit_line(&points)?;
        let range = (
            quantile(pairs.iter().map(|p| p.0), 0.0)?,
            quantile(pairs.iter().map(|p| p.0), 1.0)?,
        );

        let is_sound = match form {
            CurveForm::Naslund => a > 0.0 && b > MIN_NASLUND_B,
            CurveForm::Power => SOUND_POWERS.contains(&b),
            CurveForm::Line => true,
        };

        is_sound.then_some(Self {
            form,
            a,
            b,
            range,
            trees,
        })
    }

    pub fn at(&self, x: f64) -> f64 {
        match self.form {
            CurveForm::Naslund => 1.3 + (x / (self.a + self.b * x)).powi(2),
            CurveForm::Power => (self.a + self.b * x.ln()).exp(),
            CurveForm::Line => self.a + self.b * x.clamp(self.range.0, self.range.1),
        }
    }
}
