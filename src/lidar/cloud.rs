//! Clouds as read, and one tree's points made ready for fitting.

use super::ground;
use crate::{
    base::{
        Message, Result, Rounded, bail,
        maths::{ends, median, quantile},
        notes::Notes,
        plane::Extent,
    },
    forestry::models::jucker_dbh_cm,
};
use glam::{DVec2, DVec3, I64Vec3};
use std::collections::{BTreeSet, HashMap, HashSet};

const MIN_POINTS: usize = 10;

#[derive(Debug, Clone, Default)]
pub struct Cloud {
    /// Without ground and noise.
    pub points: Vec<DVec3>,
    /// One for each of `points`; 0 where a point belongs to no tree.
    pub tree_ids: Vec<u32>,
    pub ground: Vec<DVec3>,
}

/// One tree's points, in metres from the foot of its stem.
#[derive(Debug, Clone)]
pub struct TreeCloud {
    pub origin: DVec3,
    pub points: Vec<DVec3>,
    pub height_m: f64,
    /// The mean of the east-west and north-south extents.
    pub crown_width_m: f64,
    pub stem_width_m: f64,
    pub stem_is_measured: bool,
    /// Centres of the stem as far up as the scan shows it bare.
    pub visible_stem: Vec<DVec3>,
}

impl Cloud {
    pub fn ids(&self) -> BTreeSet<u32> {
        self.tree_ids
            .iter()
            .copied()
            .filter(|id| *id != 0)
            .collect()
    }

    /// The one tree in the cloud, or the tree `wanted` of a segmented plot.
    pub fn single_tree(
        &self,
        wanted: Option<u32>,
        ground_m: Option<f64>,
        notes: &mut Notes,
    ) -> Result<TreeCloud> {
        let ids = self.ids();
        let mut points = match wanted {
            Some(id) if ids.contains(&id) => self
                .points
                .iter()
                .zip(&self.tree_ids)
                .filter(|(_, own)| **own == id)
                .map(|(p, _)| *p)
                .collect(),
            Some(id) => bail!(Message::NoSuchCloudTree {
                id,
                count: ids.len()
            }),
            None if ids.len() > 1 => bail!(Message::CloudIsAPlot { count: ids.len() }),
            None => self.points.clone(),
        };

        if points.len() < MIN_POINTS {
            bail!(Message::TooFewPoints {
                count: points.len(),
                least: MIN_POINTS
            });
        }

        if wanted.is_none() {
            refuse_plot(&points)?;
        }

        let mut ground = self.ground.clone();
        if ground.is_empty() {
            ground = ground::take_unclassified(&mut points);
        }

        let extent =
            Extent::around(points.iter().map(|point| point.truncate())).expect("has points");
        let under = || {
            ground
                .iter()
                .filter(|point| extent.contains(point.truncate()))
                .map(|point| point.z)
        };

        let ground_m = ground_m
            .or_else(|| median(under()))
            .or_else(|| median(ground.iter().map(|point| point.z)));
        if ground_m.is_none() {
            notes.assume(Message::CloudWithoutGround);
        }

        let tree = TreeCloud::new(points, ground_m);
        let span_m = tree.height_m
            - tree
                .points
                .iter()
                .map(|point| point.z)
                .fold(f64::MAX, f64::min);

        if span_m < 0.05
            || span_m < tree.crown_width_m * 0.12
            || tree.crown_width_m < tree.height_m * 0.001
        {
            bail!(Message::CloudIsFlat {
                height_m: Rounded(span_m, 2),
                width_m: Rounded(tree.crown_width_m, 2)
            });
        }

        if tree.height_m > 150.0 {
            bail!(Message::CloudTooTall {
                height_m: Rounded(tree.height_m, 0)
            });
        }

        Ok(tree)
    }
}

/// A plot is far wider than any crown, or broad and with several tops.
fn refuse_plot(points: &[DVec3]) -> Result<()> {
    let size = Extent::around(points.iter().map(|point| point.truncate()))
        .expect("has points")
        .size();

    let mut tops: HashMap<(i64, i64), f64> = HashMap::new();
    for point in points {
        let top = tops
            .entry((point.x.floor() as i64, point.y.floor() as i64))
            .or_insert(point.z);
        *top = top.max(point.z);
    }

    let (low, high) =
        ends(points.iter().map(|point| point.z), f64::min, f64::max).unwrap_or_default();
    let is_peak = |&(&(x, y), &z): &(&(i64, i64), &f64)| {
        z > (low + high) / 2.0
            && (0..49).all(|n| {
                tops.get(&(x + n % 7 - 3, y + n / 7 - 3))
                    .is_none_or(|other| *other <= z)
            })
    };

    let is_tall = high - low > 2.0;
    if is_tall
        && (size.min_element() > 55.0
            || (size.min_element() > (high - low).max(15.0) * 1.2
                && tops.iter().filter(is_peak).count() >= 8))
    {
        bail!(Message::CloudIsUnsegmentedPlot {
            width_m: Rounded(size.x, 0),
            depth_m: Rounded(size.y, 0)
        });
    }

    Ok(())
}

impl TreeCloud {
    /// `points` must not be empty. The foot is at `ground_m`, or else at the lowest point.
    pub fn new(points: Vec<DVec3>, ground_m: Option<f64>) -> Self {
        let (low, high) = ends(points.iter().copied(), DVec3::min, DVec3::max).unwrap_or_default();
        let foot_m = ground_m.map_or(low.z, |ground| ground.min(low.z));
        let height_m = high.z - foot_m;
        let crown_width_m = (high - low).truncate().element_sum() / 2.0;
        let stem = visible_stem(&points, foot_m, height_m, crown_width_m);
        let crown_centre = centre(&points)
            .truncate()
            .midpoint((low + high).truncate() / 2.0);

        let origin = stem
            .first()
            .map_or(crown_centre, |(centre, _)| centre.truncate())
            .extend(foot_m);

        let estimate_m = jucker_dbh_cm(height_m, crown_width_m) / 100.0;
        let measured_m = median(stem.iter().take(4).filter_map(|(_, width)| *width))
            .filter(|width| (0.3..3.0).contains(&(width / estimate_m)));

        Self {
            points: points.into_iter().map(|point| point - origin).collect(),
            visible_stem: stem
                .into_iter()
                .map(|(centre, _)| centre - origin)
                .collect(),
            stem_width_m: measured_m.unwrap_or(estimate_m).max(0.005),
            stem_is_measured: measured_m.is_some(),
            origin,
            height_m,
            crown_width_m,
        }
    }

    /// How near an axis a point must be to count as covered.
    pub fn tolerance_m(&self) -> f64 {
        0.035 * self.height_m
    }
}

pub fn centre(points: &[DVec3]) -> DVec3 {
    points.iter().sum::<DVec3>() / points.len().max(1) as f64
}

/// The first point in each cube of the grid.
pub fn thinned(points: &[DVec3], cell_m: f64) -> Vec<DVec3> {
    let mut taken = HashSet::<I64Vec3>::new();
    points
        .iter()
        .copied()
        .filter(|point| taken.insert((point / cell_m).floor().as_i64vec3()))
        .collect()
}

/// The centres of the lowest slices while they stay narrow, each with its width if it has points enough.
fn visible_stem(
    points: &[DVec3],
    foot_m: f64,
    height_m: f64,
    crown_width_m: f64,
) -> Vec<(DVec3, Option<f64>)> {
    let mut slices = vec![Vec::new(); 30];
    points.iter().for_each(|point| {
        slices[(((point.z - foot_m) / height_m * 30.0) as usize).min(29)].push(*point)
    });

    let mut stem = Vec::<(DVec3, Option<f64>)>::new();
    let narrow_m = (crown_width_m * 0.07).max(height_m * 0.015);
    for slice in slices.iter().take(28).filter(|slice| !slice.is_empty()) {
        let along = |axis: usize, share: f64| {
            quantile(slice.iter().map(|point| point[axis]), share).unwrap_or(0.0)
        };

        let middle = DVec2::new(
            along(0, 0.15) + along(0, 0.85),
            along(1, 0.15) + along(1, 0.85),
        ) / 2.0;

        let distance = |share: f64| {
            quantile(
                slice.iter().map(|point| point.truncate().distance(middle)),
                share,
            )
            .unwrap_or(0.0)
        };

        let follows_on = |(below, _): &(DVec3, _)| {
            below.truncate().distance(middle) < narrow_m + 0.2 * (along(2, 0.5) - below.z)
        };
        if distance(0.7) > narrow_m || !stem.last().is_none_or(follows_on) {
            break;
        }

        stem.push((
            middle.extend(along(2, 0.5)),
            (slice.len() >= 20).then(|| distance(0.5) * 2.0),
        ));
    }

    // One narrow slice is more likely the end of a low branch.
    if stem.len() < 2 { Vec::new() } else { stem }
}
