//! A point cloud in memory, and how one tree is taken from it.

use super::{TreeCloud, ground};
use crate::{
    base::{
        Result, Rounded, bail,
        maths::{ends, median},
        notes::Notes,
        plane::Extent,
    },
    formats::geo::MapFrame,
    scans::ScanMessage,
};
use glam::DVec3;
use std::collections::{BTreeSet, HashMap};

/// Fewer points than this have no shape to fit.
pub const MIN_POINTS: usize = 10;
/// No tree is taller, so a taller cloud is in other units or has stray points.
const MAX_HEIGHT_M: f64 = 150.0;
/// A cloud is flat, or a line, if it is lower than this, or has less height to its width or width to its height.
const MIN_SPAN_M: f64 = 0.05;
const MIN_SPAN_PER_WIDTH: f64 = 0.12;
const MIN_WIDTH_PER_HEIGHT: f64 = 0.001;

/// A cloud that is wider both ways than any crown is a plot.
const MAX_CROWN_M: f64 = 55.0;
/// A cloud is also a plot if it has this many tops, and is `MIN_PLOT_BREADTH` times as broad as both its height and a
/// common crown.
const MIN_PLOT_TOPS: usize = 8;
const MIN_PLOT_BREADTH: f64 = 1.2;
const COMMON_CROWN_M: f64 = 15.0;
/// Anything lower is no forest, and is refused as flat.
const MIN_PLOT_HEIGHT_M: f64 = 2.0;
/// A top is the highest point within this many metres.
const TOP_REACH: i64 = 3;

#[derive(Debug, Clone, Default)]
pub struct Cloud {
    /// The points that are neither ground nor noise.
    pub points: Vec<DVec3>,
    /// The tree id of each of `points`. It is 0 where a point belongs to no tree.
    pub tree_ids: Vec<u32>,
    pub ground: Vec<DVec3>,
    pub frame: Option<MapFrame>,
    /// The size of the unit in which its file gives z.
    pub z_unit_m: Option<f64>,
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

    /// Takes the one tree in the cloud, or the tree `wanted` of a segmented plot. `ground_z` is in the file's unit.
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
            Some(id) => bail!(ScanMessage::NoSuchCloudTree {
                id,
                count: ids.len()
            }),
            None if ids.len() > 1 => bail!(ScanMessage::CloudIsAPlot { count: ids.len() }),
            None => self.points.clone(),
        };

        if points.len() < MIN_POINTS {
            bail!(ScanMessage::TooFewPoints {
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
            notes.assume(ScanMessage::CloudWithoutGround);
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
            bail!(ScanMessage::CloudIsFlat {
                height_m: Rounded(span_m, 2),
                width_m: Rounded(tree.crown_width_m, 2)
            });
        }

        if tree.height_m > MAX_HEIGHT_M {
            bail!(ScanMessage::CloudTooTall {
                height_m: Rounded(tree.height_m, 0)
            });
        }

        Ok(tree)
    }
}

/// Fails if the points are of a plot, which is far wider than any crown, or is broad and has several tops.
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
        bail!(ScanMessage::CloudIsUnsegmentedPlot {
            width_m: Rounded(size.x, 0),
            depth_m: Rounded(size.y, 0)
        });
    }

    Ok(())
}
