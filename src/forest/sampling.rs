//! Estimates a tract's mean from its sample plots. docs/cruise.md states the formulas.

use crate::base::maths::bisect;
use serde::{Deserialize, Serialize};
use std::{collections::BTreeMap, f64::consts::FRAC_2_PI};

const CONFIDENCE: f64 = 0.95;
/// Beyond this many degrees of freedom, Student's t changes by less than 0.02 %.
const MAX_DEGREES_OF_FREEDOM: usize = 10_000;
/// A cruise that would need more sampling units than this is said to need this many.
const MAX_UNITS: f64 = 1e7;

/// A mean with its sampling error. The error is unknown if some stratum has only one sampling unit.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Estimate {
    pub mean: f64,
    pub standard_error: Option<f64>,
    /// These are the 95 % confidence limits.
    pub low: Option<f64>,
    pub high: Option<f64>,
}

impl Estimate {
    pub fn times(self, factor: f64) -> Self {
        let scaled = |value: Option<f64>| value.map(|value| value * factor);
        Self {
            mean: self.mean * factor,
            standard_error: scaled(self.standard_error),
            low: scaled(self.low),
            high: scaled(self.high),
        }
    }

    /// The half width of the confidence interval, as a percentage of the mean.
    pub fn error_percent(self) -> Option<f64> {
        let percent = 100.0 * (self.high? - self.mean) / self.mean.abs();
        percent.is_finite().then_some(percent)
    }
}

/// Where a plot belongs in the design. Strata are numbered from 0.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Membership {
    pub stratum: usize,
    /// The plots of one stratum that have the same number here are one sampling unit.
    pub cluster: usize,
}

/// The number of a plot is its place in the list that the design was made from.
struct Stratum {
    share_of_tract: f64,
    /// Each sampling unit is the numbers of its plots.
    units: Vec<Vec<usize>>,
}

impl Stratum {
    fn plot_count(&self) -> usize {
        self.units.iter().map(Vec::len).sum()
    }

    /// Returns the mean of the plots, and the variance of that mean. Clusters may differ in size, so it is a ratio.
    fn mean_and_variance(&self, value: &impl Fn(usize) -> f64) -> (f64, f64) {
        let plots = self.plot_count() as f64;
        let units = self.units.len() as f64;
        let total = |unit: &Vec<usize>| unit.iter().map(|plot| value(*plot)).sum::<f64>();
        let mean = self.units.iter().map(total).sum::<f64>() / plots;

        let residual = |unit: &Vec<usize>| total(unit) - mean * unit.len() as f64;
        let squares: f64 = self.units.iter().map(|unit| residual(unit).powi(2)).sum();
        (mean, squares * units / (units - 1.0) / plots.powi(2))
    }
}

/// A stratified random sample of plots, or of clusters of plots.
pub struct SampleDesign {
    strata: Vec<Stratum>,
    /// This is Student's t for the limits, if every stratum has two sampling units or more.
    t: Option<f64>,
}

impl SampleDesign {
    /// `stratum_size` may be in any unit. A stratum without plots is left out, and there must be at least one plot.
    pub fn new(
        plots: impl IntoIterator<Item = Membership>,
        stratum_size: impl Fn(usize) -> f64,
    ) -> Self {
        let mut grouped = BTreeMap::<usize, BTreeMap<usize, Vec<usize>>>::new();
        for (number, plot) in plots.into_iter().enumerate() {
            let clusters = grouped.entry(plot.stratum).or_default();
            clusters.entry(plot.cluster).or_default().push(number);
        }

        let whole: f64 = grouped.keys().map(|stratum| stratum_size(*stratum)).sum();
        let strata = Vec::from_iter(grouped.into_iter().map(|(stratum, clusters)| Stratum {
            share_of_tract: stratum_size(stratum) / whole,
            units: clusters.into_values().collect(),
        }));
        let has_error = strata.iter().all(|stratum| stratum.units.len() > 1);
        let mut design = Self { strata, t: None };
        design.t = has_error.then(|| student_t(design.degrees_of_freedom()));
        design
    }

    pub fn unit_count(&self) -> usize {
        self.strata.iter().map(|stratum| stratum.units.len()).sum()
    }

    pub fn degrees_of_freedom(&self) -> usize {
        self.unit_count() - self.strata.len()
    }

    /// The share of the tract that each plot stands for, by its number.
    pub fn weights(&self) -> Vec<f64> {
        let mut weights = vec![0.0; self.strata.iter().map(Stratum::plot_count).sum()];
        for stratum in &self.strata {
            let each = stratum.share_of_tract / stratum.plot_count() as f64;
            for plot in stratum.units.iter().flatten() {
                weights[*plot] = each;
            }
        }
        weights
    }

    /// `value` gives the figure of the plot with that number.
    pub fn estimate(&self, value: impl Fn(usize) -> f64) -> Estimate {
        let mut mean = 0.0;
        let mut variance = 0.0;
        for stratum in &self.strata {
            let (own_mean, own_variance) = stratum.mean_and_variance(&value);
            mean += stratum.share_of_tract * own_mean;
            variance += stratum.share_of_tract.powi(2) * own_variance;
        }

        let half_width = self.t.map(|t| t * variance.sqrt());
        Estimate {
            mean,
            standard_error: self.t.map(|_| variance.sqrt()),
            low: half_width.map(|half| mean - half),
            high: half_width.map(|half| mean + half),
        }
    }

    /// How many plots, laid out as these were, would bring the limits within that percentage of the mean.
    pub fn plots_needed(&self, estimate: Estimate, error_percent: f64) -> Option<usize> {
        let standard_error = estimate.standard_error?;
        let allowed = Some(estimate.mean.abs() * error_percent / 100.0).filter(|own| *own > 0.0)?;
        let units = self.unit_count() as f64;
        let is_too_few = |count: f64| {
            let t = student_t(count as usize - self.strata.len());
            t * standard_error * (units / count.floor()).sqrt() > allowed
        };

        let fewest = 2.0 * self.strata.len() as f64;
        let needed = bisect(fewest..=MAX_UNITS, is_too_few).round();
        let plots: usize = self.strata.iter().map(Stratum::plot_count).sum();
        Some((needed * plots as f64 / units).ceil() as usize)
    }
}

/// The multiple of the standard error that gives the confidence limits.
fn student_t(degrees_of_freedom: usize) -> f64 {
    /// With one degree of freedom t is 12.7, and with more it is less.
    const LARGEST: f64 = 16.0;

    let degrees = degrees_of_freedom.min(MAX_DEGREES_OF_FREEDOM);
    bisect(0.0..=LARGEST, |t| chance_within(t, degrees) < CONFIDENCE)
}

/// The chance that Student's t lies between −`t` and `t`, by Abramowitz and Stegun's series 26.7.3 and 26.7.4.
fn chance_within(t: f64, degrees: usize) -> f64 {
    let angle = (t / (degrees as f64).sqrt()).atan();
    let (sine, cosine) = angle.sin_cos();
    let is_odd = degrees % 2 == 1;

    let mut term = if is_odd { cosine } else { 1.0 };
    let mut series = 0.0;
    for power in (degrees % 2..degrees - 1).step_by(2) {
        series += term;
        term *= cosine * cosine * (power + 1) as f64 / (power + 2) as f64;
    }
    match is_odd {
        true => FRAC_2_PI * (angle + sine * series),
        false => sine * series,
    }
}

#[cfg(test)]
mod tests;
