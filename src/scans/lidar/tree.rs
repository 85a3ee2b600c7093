//! One tree's points, made ready for fitting.

use super::{
    centre,
    stem::{self, StemSlice},
};
use crate::{
    base::maths::{ends, median},
    forest::models::jucker_dbh_cm,
};
use glam::DVec3;

/// A branch's axis covers the points within this share of the tree's height.
const TOLERANCE_SHARE: f64 = 0.035;
/// The stem's width is the median of this many rings, those nearest to breast height. On a small plant, it is measured
/// at a quarter of the height instead.
const WIDTH_RINGS: usize = 3;
const BREAST_HEIGHT_M: f64 = 1.3;
const MAX_BREAST_SHARE: f64 = 0.25;
const MIN_STEM_WIDTH_M: f64 = 0.005;

/// One tree's points and its stem, in metres from the foot of the stem.
#[derive(Debug, Clone)]
pub struct TreeCloud {
    pub origin: DVec3,
    pub points: Vec<DVec3>,
    pub height_m: f64,
    /// The mean of the east-west and north-south extents.
    pub crown_width_m: f64,
    pub stem_width_m: f64,
    pub stem_is_measured: bool,
    /// The stem's slices, as far up as the scan shows it.
    pub stem: Vec<StemSlice>,
    /// The height of the crown's base, if it is known from something other than the points.
    pub crown_base_m: Option<f64>,
}

impl TreeCloud {
    /// `points` must not be empty. The foot is at `ground_m`, or else at the lowest point.
    pub fn new(mut points: Vec<DVec3>, ground_m: Option<f64>) -> Self {
        let (low, high) = ends(points.iter().copied(), DVec3::min, DVec3::max).unwrap_or_default();
        let foot_m = ground_m.map_or(low.z, |ground| ground.min(low.z));
        let height_m = high.z - foot_m;
        let crown_width_m = (high - low).truncate().element_sum() / 2.0;

        let under_crown = centre(&points).midpoint(low.midpoint(high)).with_z(foot_m);
        points.iter_mut().for_each(|point| *point -= under_crown);
        let mut stem = stem::follow(&points, height_m, crown_width_m);

        let foot = stem
            .first()
            .map_or(DVec3::ZERO, |slice| slice.centre.with_z(0.0));
        points.iter_mut().for_each(|point| *point -= foot);
        stem.iter_mut().for_each(|slice| slice.centre -= foot);

        let measured_m = width_at(&stem, BREAST_HEIGHT_M.min(height_m * MAX_BREAST_SHARE));
        let estimate_m = jucker_dbh_cm(height_m, crown_width_m) / 100.0;
        Self {
            origin: under_crown + foot,
            points,
            height_m,
            crown_width_m,
            stem_width_m: measured_m.unwrap_or(estimate_m).max(MIN_STEM_WIDTH_M),
            stem_is_measured: measured_m.is_some(),
            stem,
            crown_base_m: None,
        }
    }

    /// Returns how far a point lies outside the stem's own points, or `None` above where the stem is seen.
    pub fn off_bark_m(&self, point: DVec3) -> Option<f64> {
        let place = self.stem.partition_point(|slice| slice.centre.z < point.z);
        let below = self.stem.get(place.saturating_sub(1))?;
        let above = self
            .stem
            .get(place)
            .or((point.z < below.centre.z + below.reach_m).then_some(below))?;

        let share = (point.z - below.centre.z) / (above.centre.z - below.centre.z).max(1e-9);
        let middle = below.centre.lerp(above.centre, share.clamp(0.0, 1.0));
        Some((point - middle).truncate().length() - below.reach_m)
    }

    pub fn is_on_stem(&self, point: DVec3) -> bool {
        self.off_bark_m(point).is_some_and(|off_m| off_m <= 0.0)
    }

    /// How near an axis a point must be to count as covered.
    pub fn tolerance_m(&self) -> f64 {
        TOLERANCE_SHARE * self.height_m
    }
}

fn width_at(stem: &[StemSlice], z: f64) -> Option<f64> {
    let ring = |slice: &StemSlice| Some(((slice.centre.z - z).abs(), slice.radius_m?));
    let mut rings: Vec<(f64, f64)> = stem.iter().filter_map(ring).collect();
    rings.sort_by(|a, b| a.0.total_cmp(&b.0));
    median(
        rings
            .iter()
            .take(WIDTH_RINGS)
            .map(|(_, radius_m)| radius_m * 2.0),
    )
}
