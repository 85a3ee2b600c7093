//! Small statistics and arithmetic.

use glam::{DMat3, DVec3};

/// The international foot.
pub const FOOT_M: f64 = 0.3048;

pub fn mean(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    weighted_mean(values.into_iter().map(|value| (value, 1.0)))
}

/// The mean of `(value, weight)` pairs.
pub fn weighted_mean(pairs: impl IntoIterator<Item = (f64, f64)>) -> Option<f64> {
    let (sum, total) = pairs
        .into_iter()
        .fold((0.0, 0.0), |(s, t), (value, weight)| {
            (s + value * weight, t + weight)
        });
    (total > 0.0).then(|| sum / total)
}

/// The value at `share` (0 to 1) of the way through the sorted values.
pub fn quantile(values: impl IntoIterator<Item = f64>, share: f64) -> Option<f64> {
    let mut values: Vec<f64> = values.into_iter().collect();
    let rank = (values.len().checked_sub(1)? as f64 * share).round() as usize;
    Some(*values.select_nth_unstable_by(rank, f64::total_cmp).1)
}

pub fn median(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    quantile(values, 0.5)
}

/// Isotonic regression: wherever the values would rise, neighbours share their median, or the lower of two.
pub fn never_rising(values: impl IntoIterator<Item = f64>) -> Vec<f64> {
    let middle = |pool: &[f64]| -median(pool.iter().map(|value| -value)).unwrap_or(0.0);

    let mut pools: Vec<Vec<f64>> = Vec::new();
    for value in values {
        pools.push(vec![value]);
        while let [.., before, last] = &mut pools[..]
            && middle(last) > middle(before)
        {
            before.append(last);
            pools.pop();
        }
    }
    pools
        .iter()
        .flat_map(|pool| std::iter::repeat_n(middle(pool), pool.len()))
        .collect()
}

/// The least and the greatest of numbers or of vectors, by their own `min` and `max`.
pub fn ends<T: Copy>(
    values: impl IntoIterator<Item = T>,
    min: impl Fn(T, T) -> T,
    max: impl Fn(T, T) -> T,
) -> Option<(T, T)> {
    values
        .into_iter()
        .map(|value| (value, value))
        .reduce(|a, b| (min(a.0, b.0), max(a.1, b.1)))
}

/// Least-squares `(intercept, slope)`, if x varies.
pub fn fit_line(points: &[(f64, f64)]) -> Option<(f64, f64)> {
    let mx = mean(points.iter().map(|p| p.0))?;
    let my = mean(points.iter().map(|p| p.1))?;
    let sxx: f64 = points.iter().map(|p| (p.0 - mx).powi(2)).sum();
    let sxy: f64 = points.iter().map(|p| (p.0 - mx) * (p.1 - my)).sum();
    (sxx > 1e-9).then(|| (my - sxy / sxx * mx, sxy / sxx))
}

/// How far from `start` to `end` the nearest place to a point is, from 0 to 1.
pub fn share_along(start: DVec3, end: DVec3, point: DVec3) -> f64 {
    let axis = end - start;
    ((point - start).dot(axis) / axis.length_squared().max(1e-18)).clamp(0.0, 1.0)
}

/// A vector times its own transpose.
pub fn outer_product(v: DVec3) -> DMat3 {
    DMat3::from_cols(v * v.x, v * v.y, v * v.z)
}

/// Finds the value in `range` at which `is_too_low` turns false, to a billionth of the range.
pub fn bisect(range: std::ops::RangeInclusive<f64>, is_too_low: impl Fn(f64) -> bool) -> f64 {
    const HALVINGS: usize = 30;

    let (mut low, mut high) = range.into_inner();
    for _ in 0..HALVINGS {
        let middle = (low + high) / 2.0;
        if is_too_low(middle) {
            low = middle;
        } else {
            high = middle;
        }
    }
    (low + high) / 2.0
}

pub fn round_to(value: f64, decimals: i32) -> f64 {
    let scale = 10f64.powi(decimals);
    // Adding zero turns a negative zero into a plain one.
    (value * scale).round() / scale + 0.0
}

pub fn smoothstep(low: f32, high: f32, value: f32) -> f32 {
    let t = ((value - low) / (high - low)).clamp(0.0, 1.0);
    t * t * (3.0 - 2.0 * t)
}

/// The largest of 1, 2, 5, 10, 20 and so on that is at most `most`.
pub fn round_step(most: f64) -> f64 {
    let power = 10f64.powf(most.log10().floor());
    let mut steps = [5.0, 2.0, 1.0].into_iter().map(|lead| lead * power);
    steps.find(|step| *step <= most).unwrap_or(power)
}
