//! Finds the ground and the trees in a scan that nobody has segmented. docs/scans.md gives the method.

mod canopy;
pub mod canopy_model;
mod circles;
mod corrections;
pub mod ground;
mod lone;
pub mod matching;
mod raster;
mod stems;

#[cfg(test)]
mod tests;

pub use crate::scans::lidar::plot::Route;
pub use corrections::{Correction, correct};
pub use lone::lone_tree;

use crate::{
    base::{
        Amount, Quantity, Result, bail,
        notes::Notes,
        plane::{Extent, convex_hull},
    },
    forest::terrain::Grid,
    scans::{ScanMessage, lidar::plot::Segment},
    survey::Boundary,
};
use glam::{DVec2, DVec3};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

/// An airborne scan has fewer than `MAX_AIRBORNE_POINTS_M2` points on a square metre in this band of heights.
const STEM_BAND_M: std::ops::Range<f64> = 1.0..2.0;
const MAX_AIRBORNE_POINTS_M2: f64 = 3.0;
/// A dense drone scan has more points there, but it shows stems for less than this share of its tops.
const MIN_STEMS_PER_TOP: f64 = 0.5;
/// A scan that fills this share of its rectangle is that rectangle.
const RECTANGLE_SHARE: f64 = 0.95;

/// A smaller scan is most likely of one tree.
const MIN_STAND_M2: f64 = 80.0;
/// A scan under this area gets a warning. It is the smallest plot that inventories commonly use.
const SMALL_PLOT_M2: f64 = 200.0;

/// Anything lower is a shrub, unless the user says otherwise.
pub const LOWEST_TOP_M: f64 = 2.0;
/// The least and the most that the user may set for the top window and for the minimum height.
pub const TOP_WINDOWS_M: [f64; 2] = [0.5, 30.0];
pub const MIN_HEIGHTS_M: [f64; 2] = [0.5, 100.0];

/// The user's settings for finding trees. Projects store them.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    /// How trees are found. If it is set, any tree ids in the file are ignored.
    pub route: Option<Route>,
    /// The diameter within which a top is the highest point. If it is `None`, the diameter grows with the height.
    pub top_window_m: Option<f64>,
    pub min_height_m: Option<f64>,
    /// The user's corrections, in the order in which they were made.
    #[serde(rename = "correction", skip_serializing_if = "Vec::is_empty")]
    pub corrections: Vec<Correction>,
}

impl Settings {
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }
}

/// The points above the ground, and the land that the scan covers.
pub struct Scan<'a> {
    pub points: &'a [DVec3],
    /// The points that were classed as ground, which show the gaps between crowns.
    pub floor: &'a [DVec3],
    pub footprint: &'a Boundary,
    pub ground: &'a Grid,
}

impl Scan<'_> {
    /// Returns each point with its height above the ground for z.
    fn normalised(&self) -> Vec<DVec3> {
        let above = |point: &DVec3| point.with_z(point.z - self.ground.height(point.truncate()));
        self.points.par_iter().map(above).collect()
    }

    /// Whether it is dense enough near the ground that it may show stems.
    pub fn may_show_stems(&self) -> bool {
        let is_low = |point: &&DVec3| {
            STEM_BAND_M.contains(&(point.z - self.ground.height(point.truncate())))
        };
        self.points.par_iter().filter(is_low).count() as f64
            >= MAX_AIRBORNE_POINTS_M2 * self.footprint.area_m2()
    }

    pub fn tops(&self, settings: &Settings) -> Result<Vec<Segment>> {
        self.tops_on_cells(canopy::CELL_M, settings)
    }

    fn tops_on_cells(&self, cell_m: f64, settings: &Settings) -> Result<Vec<Segment>> {
        let grid = raster::CellGrid::over(self.footprint.extent(), cell_m)?;
        Ok(canopy::trees(
            &self.normalised(),
            self.floor,
            grid,
            self.footprint,
            settings,
        ))
    }

    pub fn stems(&self, notes: &mut Notes) -> Vec<Segment> {
        stems::trees(self, &self.normalised(), notes)
    }
}

/// Refuses a scan that is too small for a stand, unless the user has named the route, and warns of a small plot.
pub fn check_size(footprint: &Boundary, settings: &Settings, notes: &mut Notes) -> Result<()> {
    let area = Amount(Quantity::Area, footprint.area_m2(), 0);
    if footprint.area_m2() < MIN_STAND_M2 && settings.route.is_none() {
        bail!(ScanMessage::ScanTooSmall { area });
    } else if footprint.area_m2() < SMALL_PLOT_M2 {
        notes.warn(ScanMessage::ScanIsSmall { area });
    }
    Ok(())
}

pub fn are_stems_seen(stems: &[Segment], tops: &[Segment]) -> bool {
    !stems.is_empty() && stems.len() as f64 >= MIN_STEMS_PER_TOP * tops.len() as f64
}

/// The convex hull of the points, or their rectangle if they all but fill it.
pub fn footprint<'a>(points: impl Iterator<Item = &'a DVec3> + Clone) -> Result<Boundary> {
    /// The hull is drawn around the two ends of each of this many east-west strips.
    const STRIPS: usize = 2000;

    let extent = Extent::around(points.clone().map(|point| point.truncate()));
    let Some(extent) = extent.filter(|extent| extent.area() >= 1.0) else {
        bail!(ScanMessage::ScanHasNoArea);
    };

    let mut ends: Vec<Option<[DVec2; 2]>> = vec![None; STRIPS + 1];
    for point in points.map(|point| point.truncate()) {
        let strip = ((point.y - extent.min.y) / extent.size().y * STRIPS as f64) as usize;
        let [west, east] = ends[strip].get_or_insert([point; 2]);
        if point.x < west.x {
            *west = point;
        } else if point.x > east.x {
            *east = point;
        }
    }

    let hull = convex_hull(&Vec::from_iter(ends.into_iter().flatten().flatten()));
    let hull = (hull.len() >= 3).then_some(Boundary::Polygon(hull));
    let hull = hull.filter(|hull| hull.area_m2() < RECTANGLE_SHARE * extent.area());
    Ok(hull.unwrap_or(Boundary::Rectangle(extent)))
}
