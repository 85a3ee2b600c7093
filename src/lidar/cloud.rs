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
    geo::MapFrame,
};
use glam::{DVec2, DVec3, I64Vec3};
use std::collections::{BTreeSet, HashMap, HashSet};

/// Fewer points than this have no shape to fit.
pub const MIN_POINTS: usize = 10;
/// No tree is taller, so a taller cloud is in other units or has stray points.
const MAX_HEIGHT_M: f64 = 150.0;
/// A cloud is flat, or a line, if it is lower than this, or has less height to its width or width to its height.
const MIN_SPAN_M: f64 = 0.05;
const MIN_SPAN_PER_WIDTH: f64 = 0.12;
const MIN_WIDTH_PER_HEIGHT: f64 = 0.001;
/// The share of the height within which an axis covers a point.
const TOLERANCE_SHARE: f64 = 0.035;

/// A cloud that is wider both ways than any crown is a plot.
const MAX_CROWN_M: f64 = 55.0;
/// So is one that has this many tops, and is this much broader than it is tall and than a common crown.
const MIN_PLOT_TOPS: usize = 8;
const MIN_PLOT_BREADTH: f64 = 1.2;
const COMMON_CROWN_M: f64 = 15.0;
/// Anything lower is no forest, and is refused as flat.
const MIN_PLOT_HEIGHT_M: f64 = 2.0;
/// A top is the highest point within this many metres.
const TOP_REACH: i64 = 3;

/// The stem is looked for in horizontal slices, but not in the highest, where the crown's tip is as narrow.
const SLICES: usize = 30;
const STEM_SLICES: usize = 28;
/// A slice is stem while most of its points lie within this share of the crown's width, or of the height.
const NARROW_PER_WIDTH: f64 = 0.07;
const NARROW_PER_HEIGHT: f64 = 0.015;
const BULK: f64 = 0.7;
/// A slice's middle lies between these quantiles, which a branch or two do not move.
const SLICE_QUANTILES: [f64; 2] = [0.15, 0.85];
/// The stem may lean this far for each metre of height.
const MAX_LEAN: f64 = 0.2;
/// The stem's width is the median over its lowest slices that have points enough to go round it.
const WIDTH_SLICES: usize = 4;
const MIN_RING_POINTS: usize = 20;
/// A width that is outside this range, against the estimate, is of something else than the stem.
const PLAUSIBLE_WIDTH: std::ops::Range<f64> = 0.3..3.0;
const MIN_STEM_WIDTH_M: f64 = 0.005;

#[derive(Debug, Clone, Default)]
pub struct Cloud {
    /// Without ground and noise.
    pub points: Vec<DVec3>,
    /// One for each of `points`; 0 where a point belongs to no tree.
    pub tree_ids: Vec<u32>,
    pub ground: Vec<DVec3>,
    pub frame: Option<MapFrame>,
    /// The size of the unit in which its file gives z.
    pub z_unit_m: Option<f64>,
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
    pub fn extent(&self) -> Option<Extent> {
        Extent::around(
            self.points
                .iter()
                .chain(&self.ground)
                .map(|point| point.truncate()),
        )
    }

    pub fn ids(&self) -> BTreeSet<u32> {
        self.tree_ids
            .iter()
            .copied()
            .filter(|id| *id != 0)
            .collect()
    }

    /// The one tree in the cloud, or the tree `wanted` of a segmented plot. `ground_z` is in its file's unit.
    pub fn single_tree(
        &self,
        wanted: Option<u32>,
        ground_z: Option<f64>,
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

        let ground_m = ground_z
            .map(|z| z * self.z_unit_m.unwrap_or(1.0))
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

        if span_m < MIN_SPAN_M
            || span_m < tree.crown_width_m * MIN_SPAN_PER_WIDTH
            || tree.crown_width_m < tree.height_m * MIN_WIDTH_PER_HEIGHT
        {
            bail!(Message::CloudIsFlat {
                height_m: Rounded(span_m, 2),
                width_m: Rounded(tree.crown_width_m, 2)
            });
        }

        if tree.height_m > MAX_HEIGHT_M {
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
    let is_top = |&(&(x, y), &z): &(&(i64, i64), &f64)| {
        let reach = || -TOP_REACH..=TOP_REACH;
        let mut around = reach().flat_map(|dx| reach().map(move |dy| (x + dx, y + dy)));
        z > (low + high) / 2.0 && around.all(|cell| tops.get(&cell).is_none_or(|other| *other <= z))
    };

    let breadth_m = size.min_element();
    let is_broad = breadth_m > (high - low).max(COMMON_CROWN_M) * MIN_PLOT_BREADTH;
    let is_plot = breadth_m > MAX_CROWN_M
        || (is_broad && tops.iter().filter(is_top).count() >= MIN_PLOT_TOPS);
    if is_plot && high - low > MIN_PLOT_HEIGHT_M {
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
        let measured_m = median(
            stem.iter()
                .take(WIDTH_SLICES)
                .filter_map(|(_, width)| *width),
        )
        .filter(|width| PLAUSIBLE_WIDTH.contains(&(width / estimate_m)));

        Self {
            points: points.into_iter().map(|point| point - origin).collect(),
            visible_stem: stem
                .into_iter()
                .map(|(centre, _)| centre - origin)
                .collect(),
            stem_width_m: measured_m.unwrap_or(estimate_m).max(MIN_STEM_WIDTH_M),
            stem_is_measured: measured_m.is_some(),
            origin,
            height_m,
            crown_width_m,
        }
    }

    /// How near an axis a point must be to count as covered.
    pub fn tolerance_m(&self) -> f64 {
        TOLERANCE_SHARE * self.height_m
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
    let mut slices = vec![Vec::new(); SLICES];
    for point in points {
        let slice = ((point.z - foot_m) / height_m * SLICES as f64) as usize;
        slices[slice.min(SLICES - 1)].push(*point);
    }

    let mut stem = Vec::<(DVec3, Option<f64>)>::new();
    let narrow_m = (crown_width_m * NARROW_PER_WIDTH).max(height_m * NARROW_PER_HEIGHT);
    for slice in slices
        .iter()
        .take(STEM_SLICES)
        .filter(|slice| !slice.is_empty())
    {
        let along = |axis: usize, share: f64| {
            quantile(slice.iter().map(|point| point[axis]), share).unwrap_or(0.0)
        };

        let [low, high] = SLICE_QUANTILES.map(|share| DVec2::new(along(0, share), along(1, share)));
        let middle = (low + high) / 2.0;

        let distance = |share: f64| {
            quantile(
                slice.iter().map(|point| point.truncate().distance(middle)),
                share,
            )
            .unwrap_or(0.0)
        };

        let follows_on = |(below, _): &(DVec3, _)| {
            below.truncate().distance(middle) < narrow_m + MAX_LEAN * (along(2, 0.5) - below.z)
        };
        if distance(BULK) > narrow_m || !stem.last().is_none_or(follows_on) {
            break;
        }

        stem.push((
            middle.extend(along(2, 0.5)),
            (slice.len() >= MIN_RING_POINTS).then(|| distance(0.5) * 2.0),
        ));
    }

    // One narrow slice is more likely the end of a low branch.
    if stem.len() < 2 { Vec::new() } else { stem }
}
