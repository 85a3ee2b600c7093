//! Finds which points belong to the crown, and where on the stem its limbs may start.

use crate::{
    base::maths::quantile,
    forest::species::Habit,
    scans::lidar::{TreeCloud, centre},
};
use glam::DVec3;

/// A broadleaf's stem aims at the centre of the points above this share of the height, and stops short of it by this
/// share of that layer's depth.
const TOP_LAYER: f64 = 0.8;
const SHORT_OF_TOP: f64 = 0.2;
/// A conifer's stem aims at the points above this share of the height, and goes on to the very top.
const LEADER_LAYER: f64 = 0.96;

/// Points below an empty stretch of this share of the height belong to another plant, as long as they are at most this
/// share of all the points.
const GAP_SHARE: f64 = 0.1;
const MAX_STRAY_SHARE: f64 = 0.05;
/// This share of the remaining points, the lowest, is dropped as specks on the stem or dead stubs.
const SPECK_SHARE: f64 = 0.001;
/// A limb leaves a well-scanned stem where this many points lie close to the bark and to one another in height. Close
/// means within this share of the tree's height.
const LIMB_POINTS: usize = 5;
const BESIDE_STEM_SHARE: f64 = 0.015;
/// Elsewhere a broadleaf's limbs start below its lowest foliage, by this share of the crown's width.
const BELOW_FOLIAGE: f64 = 0.1;
/// No limb starts below this share of the height.
const MIN_BARE_SHARE: f64 = 0.06;

pub struct Crown {
    /// The stem's centre line rises from the foot through these points.
    pub centre_line: Vec<DVec3>,
    /// These are all the points except the stem's and the strays, in order of height.
    pub points: Vec<DVec3>,
    /// The stem is clear of limbs up to this height.
    pub clear_stem_m: f64,
}

impl Crown {
    pub fn of(cloud: &TreeCloud, habit: Habit) -> Self {
        let top = stem_top(cloud, habit);
        let seen = cloud.stem.iter().map(|slice| slice.centre);
        let mut crown = Self {
            centre_line: vec![DVec3::ZERO],
            points: Vec::new(),
            clear_stem_m: 0.0,
        };
        crown
            .centre_line
            .extend(seen.filter(|centre| centre.z > 0.0 && centre.z < top.z));
        crown.centre_line.push(top);

        let floor_m = cloud.crown_base_m.unwrap_or(0.0);
        let off_stem = cloud
            .points
            .iter()
            .filter(|point| point.z >= floor_m && !cloud.is_on_stem(**point));
        crown.points = without_strays(off_stem.copied().collect(), cloud.height_m);
        let clear_stem_m = cloud
            .crown_base_m
            .unwrap_or_else(|| crown.lowest_limb_m(cloud, habit));
        crown.clear_stem_m = clear_stem_m.max(cloud.height_m * MIN_BARE_SHARE).min(top.z);
        crown
    }

    pub fn top(&self) -> DVec3 {
        self.centre_line[self.centre_line.len() - 1]
    }

    /// Returns the stem's centre at a height. Past either end, the centre line goes straight on.
    pub fn stem_at(&self, z: f64) -> DVec3 {
        let next = self
            .centre_line
            .partition_point(|point| point.z < z)
            .clamp(1, self.centre_line.len() - 1);
        let [below, above] = [self.centre_line[next - 1], self.centre_line[next]];
        below.lerp(above, (z - below.z) / (above.z - below.z).max(1e-9))
    }

    /// Returns the level offset from the stem's centre to a point. Above the stem, the offset is from its top.
    pub fn outward(&self, point: DVec3) -> DVec3 {
        (point - self.stem_at(point.z.min(self.top().z))).with_z(0.0)
    }

    /// Estimates the height at which the lowest limb leaves the stem.
    fn lowest_limb_m(&self, cloud: &TreeCloud, habit: Habit) -> f64 {
        let seen_to_m = cloud.stem.last().map_or(0.0, |slice| slice.centre.z);
        let Some(lowest) = self.points.first() else {
            return self.top().z;
        };

        if cloud.stem_is_measured {
            let beside_m = cloud.height_m * BESIDE_STEM_SHARE;
            let is_beside = |point: &&DVec3| {
                cloud
                    .off_bark_m(**point)
                    .is_some_and(|off_m| off_m < beside_m)
            };
            let heights: Vec<f64> = self
                .points
                .iter()
                .filter(is_beside)
                .map(|point| point.z)
                .collect();
            let limb = heights
                .windows(LIMB_POINTS)
                .find(|run| run[LIMB_POINTS - 1] - run[0] < beside_m);
            return limb.map_or(seen_to_m, |run| run[0].min(seen_to_m.max(lowest.z)));
        }
        match habit {
            Habit::Conifer => lowest.z,
            Habit::Broadleaf | Habit::Palm | Habit::Bamboo | Habit::Banana => {
                (lowest.z - cloud.crown_width_m * BELOW_FOLIAGE).max(seen_to_m.min(lowest.z))
            }
        }
    }
}

fn stem_top(cloud: &TreeCloud, habit: Habit) -> DVec3 {
    let seen_share = cloud
        .stem
        .last()
        .map_or(0.0, |top| top.centre.z / cloud.height_m);
    let highest_m = quantile(cloud.points.iter().map(|point| point.z), 1.0).unwrap_or(0.0);
    let layer_from = match habit {
        Habit::Broadleaf | Habit::Palm | Habit::Bamboo | Habit::Banana => seen_share.max(TOP_LAYER),
        Habit::Conifer => LEADER_LAYER,
    };
    let is_in_layer = |point: &DVec3| point.z >= highest_m * layer_from.min(1.0);
    let middle = centre(&Vec::from_iter(
        cloud.points.iter().copied().filter(is_in_layer),
    ));

    middle.with_z(match habit {
        Habit::Broadleaf | Habit::Palm | Habit::Bamboo | Habit::Banana => (middle.z
            - cloud.height_m * (1.0 - layer_from) * SHORT_OF_TOP)
            .max(cloud.height_m * MIN_BARE_SHARE),
        Habit::Conifer => cloud.height_m,
    })
}

/// Drops the strays below the crown, and returns the other points in order of height.
fn without_strays(mut points: Vec<DVec3>, height_m: f64) -> Vec<DVec3> {
    points.sort_by(|a, b| a.z.total_cmp(&b.z));
    let most = (points.len() as f64 * MAX_STRAY_SHARE) as usize;
    let mut steps = points.windows(2).take(most);
    let below_gap = steps.rposition(|pair| pair[1].z - pair[0].z > height_m * GAP_SHARE);
    let specks = (points.len() as f64 * SPECK_SHARE) as usize;
    points.split_off(below_gap.map_or(0, |last| last + 1) + specks)
}
