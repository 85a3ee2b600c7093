//! Follows one tree's stem as far up as its scan shows it.

use super::centre;
use crate::base::{
    circle::Circle,
    maths::{fit_line, median, quantile},
};
use glam::{DVec2, DVec3};
use std::collections::BTreeMap;

/// The stem may lean this far for each metre of height.
const MAX_LEAN: f64 = 0.5;

/// Rings are looked for with the tree cut into 100 horizontal layers, and then into 35 if that finds no stem.
const LAYER_COUNTS: [usize; 2] = [100, 35];
/// A larger cloud is sampled down to this many points.
const MAX_POINTS: usize = 400_000;
/// The first ring is looked for in this lowest share of the layers.
const START_SHARE: f64 = 0.2;
/// It is looked for around this many columns, those that hold the most points.
const START_COLUMNS: usize = 3;
/// A column's width is this share of the tree's height.
const COLUMN_SHARE: f64 = 0.015;
/// A ring is tried within each of these distances from a column, as shares of the tree's height.
const START_REACHES: [f64; 3] = [0.02, 0.05, 0.15];
/// A stem must show at least `MIN_START_RINGS` rings in its first `START_LAYERS` layers. Foliage shows fewer.
const MIN_START_RINGS: usize = 4;
const START_LAYERS: usize = 5;
/// The stem may be hidden for this many layers in a row.
const MAX_HIDDEN_LAYERS: usize = 8;
/// The stem's lean and radius are taken from this many slices below.
const LEAN_LAYERS: usize = 5;
/// The next ring's radius, divided by the radius below, lies in this range.
const NEXT_RADIUS: std::ops::Range<f64> = 0.6..1.3;
/// The next ring's centre may be this many radii off the stem's line.
const NEXT_SHIFT: f64 = 0.8;
/// A point is on the bark if it is within `BARK_RADII` radii plus `BARK_M` of the centre.
const BARK_RADII: f64 = 1.4;
const BARK_M: f64 = 0.06;
/// A thin stem that makes no ring must have this many points, and `THIN_CONTRAST` times as many as lie around it out to
/// twice its reach.
const MIN_THIN_POINTS: usize = 4;
const THIN_CONTRAST: usize = 3;

/// A sparse scan is cut into this many slices. The stem is looked for in the lowest `STEM_SLICES`, since the tree's tip
/// is as narrow as a stem.
const SLICES: usize = 30;
const STEM_SLICES: usize = 28;
/// A slice is narrow if the share `NARROW_POINTS_SHARE` of its points is near its middle: within this share of the
/// crown's width, or of the height if that is more.
const NARROW_PER_WIDTH: f64 = 0.07;
const NARROW_PER_HEIGHT: f64 = 0.015;
const NARROW_POINTS_SHARE: f64 = 0.7;
/// A slice's middle lies between these quantiles, which a branch or two do not move.
const SLICE_QUANTILES: [f64; 2] = [0.15, 0.85];
/// A run of this many narrow slices is a stem. It takes one more if there are points below the run. A shorter run is
/// the end of a branch.
const MIN_NARROW_SLICES: usize = 2;
/// The stem is taken to be straight over this many slices above and below each one.
const LINE_SLICES: usize = 4;

#[derive(Debug, Clone, Copy)]
pub struct StemSlice {
    pub centre: DVec3,
    /// The stem's radius, if the points make a ring here.
    pub radius_m: Option<f64>,
    /// Points this near the centre are the stem's.
    pub reach_m: f64,
}

/// Traces the stem, and returns its slices from the foot up. The ground is at a z of 0.
pub fn follow(points: &[DVec3], height_m: f64, crown_width_m: f64) -> Vec<StemSlice> {
    let by_rings = |count| by_rings(&layers(points, height_m, count), height_m);
    if let Some(rings) = LAYER_COUNTS.into_iter().find_map(by_rings) {
        return rings;
    }
    let narrow_m = (crown_width_m * NARROW_PER_WIDTH).max(height_m * NARROW_PER_HEIGHT);
    by_narrow_slices(&layers(points, height_m, SLICES)[..STEM_SLICES], narrow_m)
}

fn layers(points: &[DVec3], height_m: f64, count: usize) -> Vec<Vec<DVec3>> {
    let mut layers = vec![Vec::new(); count];
    for point in points.iter().step_by(points.len().div_ceil(MAX_POINTS)) {
        layers[((point.z / height_m * count as f64) as usize).min(count - 1)].push(*point);
    }
    layers
}

fn by_rings(layers: &[Vec<DVec3>], height_m: f64) -> Option<Vec<StemSlice>> {
    let lowest = &layers[..(layers.len() as f64 * START_SHARE) as usize];
    let columns = fullest_columns(lowest, height_m * COLUMN_SHARE);

    for (number, layer) in lowest.iter().enumerate() {
        let places = columns
            .iter()
            .flat_map(|column| START_REACHES.map(|share| (*column, share * height_m)));
        for (column, reach_m) in places {
            let flat = layer.iter().map(|point| point.truncate());
            let near: Vec<DVec2> = flat
                .filter(|point| point.distance(column) < reach_m)
                .collect();
            let Some(ring) = Circle::ring_in(&near).filter(|ring| ring.radius_m < reach_m) else {
                continue;
            };

            let first = StemSlice::of_ring(ring, centre(layer).z);
            let above = &layers[number + 1..];
            let start = upward_from(first, &above[..START_LAYERS - 1]);
            if start.iter().filter_map(|slice| slice.radius_m).count() >= MIN_START_RINGS {
                return Some(upward_from(first, above));
            }
        }
    }
    None
}

/// Finds the centres of the columns that hold the most points. A stem is upright, so it puts many points into one
/// column.
fn fullest_columns(layers: &[Vec<DVec3>], width_m: f64) -> Vec<DVec2> {
    let mut counts: BTreeMap<[i64; 2], usize> = BTreeMap::new();
    for point in layers.iter().flatten() {
        let column = (point.truncate() / width_m).floor().as_i64vec2();
        *counts.entry(column.to_array()).or_default() += 1;
    }

    let mut columns = Vec::from_iter(counts);
    columns.sort_by_key(|(_, count)| std::cmp::Reverse(*count));
    let middle = |(column, _): &([i64; 2], usize)| {
        (DVec2::from(column.map(|step| step as f64)) + 0.5) * width_m
    };
    columns.iter().take(START_COLUMNS).map(middle).collect()
}

fn upward_from(first: StemSlice, layers: &[Vec<DVec3>]) -> Vec<StemSlice> {
    let mut stem = vec![first];
    // Foliage makes a ring now and then, but seldom two in a row.
    let mut confirmed = 0;
    let mut hidden = 0;
    for layer in layers {
        match next_slice(&stem, layer) {
            Some(slice) => {
                stem.push(slice);
                if hidden == 0 {
                    confirmed = stem.len();
                }
                hidden = 0;
            }
            None if hidden == MAX_HIDDEN_LAYERS => break,
            None => hidden += 1,
        }
    }
    stem.truncate(confirmed);
    stem
}

fn next_slice(below: &[StemSlice], layer: &[DVec3]) -> Option<StemSlice> {
    let last = below.last()?.centre;
    let rise = last - below[below.len().saturating_sub(LEAN_LAYERS)].centre;
    let lean = (rise.truncate() / rise.z.max(1e-9)).clamp_length_max(MAX_LEAN);
    let radius_m = median(
        below
            .iter()
            .rev()
            .filter_map(|slice| slice.radius_m)
            .take(LEAN_LAYERS),
    )?;
    let reach_m = radius_m * BARK_RADII + BARK_M;

    // The points slide along the stem's line to one level.
    let z = centre(layer).z;
    let expected = last.truncate() + lean * (z - last.z);
    let slid = || {
        layer
            .iter()
            .map(|point| point.truncate() - lean * (point.z - z))
    };
    let near: Vec<DVec2> = slid()
        .filter(|point| point.distance(expected) < reach_m)
        .collect();

    let follows_on = |ring: &Circle| {
        NEXT_RADIUS.contains(&(ring.radius_m / radius_m))
            && ring.centre.distance(expected) < radius_m * NEXT_SHIFT
    };
    if let Some(ring) = Circle::ring_in(&near).filter(follows_on) {
        return Some(StemSlice::of_ring(ring, z));
    }

    let around =
        slid().filter(|point| (reach_m..reach_m * 2.0).contains(&point.distance(expected)));
    let stands_alone = near.len() >= MIN_THIN_POINTS.max(around.count() * THIN_CONTRAST);
    stands_alone.then(|| StemSlice {
        centre: (near.iter().sum::<DVec2>() / near.len() as f64).extend(z),
        radius_m: None,
        reach_m,
    })
}

impl StemSlice {
    fn of_ring(ring: Circle, z: f64) -> Self {
        Self {
            centre: ring.centre.extend(z),
            radius_m: Some(ring.radius_m),
            reach_m: ring.radius_m * BARK_RADII + BARK_M,
        }
    }
}

/// A slice of a sparse scan that holds points.
struct FilledSlice {
    /// Its number among all slices, from the ground up.
    number: usize,
    /// Its middle, if it is narrow enough to be stem.
    middle: Option<DVec3>,
}

/// Takes as the stem the longest run of narrow slices that starts below the tree's middle, or at its lowest point.
fn by_narrow_slices(slices: &[Vec<DVec3>], narrow_m: f64) -> Vec<StemSlice> {
    let filled: Vec<FilledSlice> = (slices.iter().enumerate())
        .filter(|(_, slice)| !slice.is_empty())
        .map(|(number, slice)| FilledSlice {
            number,
            middle: middle_if_narrow(slice, narrow_m),
        })
        .collect();
    let follows_on = |below: &FilledSlice, above: &FilledSlice| {
        let step = below
            .middle
            .zip(above.middle)
            .map(|(below, above)| above - below);
        step.is_some_and(|step| step.truncate().length() < narrow_m + MAX_LEAN * step.z)
    };
    let is_stem = |(place, run): &(usize, &[FilledSlice])| match place {
        0 => run.len() >= MIN_NARROW_SLICES,
        _ => run.len() > MIN_NARROW_SLICES && run[0].number < SLICES / 2,
    };

    let runs = filled.chunk_by(follows_on).enumerate().filter(is_stem);
    let longest = runs.map(|(_, run)| run).max_by_key(|run| run.len());
    let slice = |centre: DVec3| StemSlice {
        centre,
        radius_m: None,
        reach_m: narrow_m,
    };
    let middles: Vec<DVec3> = longest
        .unwrap_or_default()
        .iter()
        .filter_map(|slice| slice.middle)
        .collect();
    (0..middles.len())
        .map(|place| slice(straightened(&middles, place)))
        .collect()
}

/// Moves a slice's middle onto the line through its neighbours, since a few points may put it anywhere on the bark.
fn straightened(middles: &[DVec3], place: usize) -> DVec3 {
    let own = middles[place];
    let around = middles
        .iter()
        .take(place + LINE_SLICES + 1)
        .skip(place.saturating_sub(LINE_SLICES));
    let on_line = |axis: usize| {
        let line = fit_line(&Vec::from_iter(
            around
                .clone()
                .map(|middle| (middle.z - own.z, middle[axis])),
        ));
        line.map_or(own[axis], |(intercept, _)| intercept)
    };
    DVec3::new(on_line(0), on_line(1), own.z)
}

fn middle_if_narrow(slice: &[DVec3], narrow_m: f64) -> Option<DVec3> {
    let along = |axis: usize, share: f64| {
        quantile(slice.iter().map(|point| point[axis]), share).unwrap_or(0.0)
    };
    let [low, high] = SLICE_QUANTILES.map(|share| DVec2::new(along(0, share), along(1, share)));
    let middle = low.midpoint(high);

    let distances = slice.iter().map(|point| point.truncate().distance(middle));
    (quantile(distances, NARROW_POINTS_SHARE)? <= narrow_m).then(|| middle.extend(along(2, 0.5)))
}
