//! Interpolates scattered x, y, z points to a grid.

use super::{Grid, Tile};
use crate::{
    base::{
        Result, bail, limits, listing,
        maths::{ends, median},
        notes::Notes,
        plane::{Extent, Neighbours},
        text::{self, key},
    },
    forest::ForestMessage,
    formats::table::{
        self, Table, Vocabulary,
        number::{self, DecimalMark},
    },
    survey::{ImportOptions, Unit},
};
use glam::{DMat3, DVec2, DVec3};
use rayon::prelude::*;

/// The headers that name x, y and z.
const AXES: [&[&str]; 3] = [
    &[
        "x",
        "gx",
        "easting",
        "east",
        "utmx",
        "x坐标",
        "rechtswert",
        "lon",
        "longitude",
    ],
    &[
        "y", "gy", "northing", "north", "utmy", "y坐标", "hochwert", "lat", "latitude",
    ],
    &[
        "z",
        "elev",
        "elevation",
        "altitude",
        "alt",
        "ground",
        "高程",
        "海拔",
        "z坐标",
        "cota",
        "height",
        "hohe",
        "h",
    ],
];
const MAX_CELLS_ACROSS: f64 = 400.0;
/// A grid through scattered points has this many cells to their mean spacing.
const CELLS_PER_SPACING: f64 = 4.0;
/// Each cell's height comes from a plane through this many nearest points.
const PLANE_POINTS: usize = 12;
/// A z at or below this is a code for "no data", such as -9999.
const NO_DATA_Z: f64 = -9000.0;

struct PointHeaders;

impl PointHeaders {
    /// Returns the axis that a header names, and the size of its unit if it gives one.
    fn read(header: &str) -> Option<(usize, Option<f64>)> {
        let header = key(header);
        let unit = |name: &&str| match header.strip_prefix(name)? {
            "" => Some(None),
            rest => Unit::spelled(rest).map(|unit| Some(unit.size())),
        };
        AXES.iter()
            .enumerate()
            .find_map(|(axis, names)| Some((axis, names.iter().find_map(unit)?)))
    }
}

impl Vocabulary for PointHeaders {
    fn header_score(&self, text: &str) -> usize {
        usize::from(Self::read(text).is_some())
    }

    fn is_size(&self, _: &str) -> bool {
        false
    }

    fn is_usual_sheet(&self, _: &str) -> bool {
        false
    }

    fn is_unit(&self, text: &str) -> bool {
        Unit::spelled(text).is_some()
    }
}

/// The column of a table that holds one coordinate.
#[derive(Clone, Copy)]
struct AxisColumn {
    column: usize,
    /// The size of its unit, if its header gives one.
    unit_m: Option<f64>,
    mark: DecimalMark,
}

fn find(table: &Table, axis: usize) -> Option<AxisColumn> {
    let named = table
        .headers
        .iter()
        .enumerate()
        .find_map(|(column, header)| {
            let (own_axis, unit_m) = PointHeaders::read(header)?;
            (own_axis == axis).then_some((column, unit_m))
        });
    let (column, unit_m) = named.or(table.headers.is_empty().then_some((axis, None)))?;
    Some(AxisColumn {
        column,
        unit_m,
        mark: table.decimal_mark(column),
    })
}

fn value(table: &Table, row: usize, axis: AxisColumn) -> Option<f64> {
    let value = number::parse(table.get(row, axis.column), axis.mark)? * axis.unit_m.unwrap_or(1.0);
    (value.abs() <= limits::COORDINATE_M).then_some(value)
}

/// The corners of an outline, from a table with the headers x and y.
pub fn read_corners(bytes: Vec<u8>) -> Result<Vec<DVec2>> {
    let table = table::from_text(
        &text::decode(bytes, None)?.0,
        &PointHeaders,
        &mut Notes::default(),
    )?;
    let [Some(x), Some(y)] = [0, 1].map(|axis| find(&table, axis)) else {
        bail!(ForestMessage::NoPolygon);
    };
    let corner = |row: usize| match [x, y].map(|axis| value(&table, row, axis)) {
        [Some(x), Some(y)] => Ok(DVec2::new(x, y)),
        _ => bail!(ForestMessage::RowNotACorner {
            line: table.line(row)
        }),
    };
    (0..table.row_count()).map(corner).collect()
}

/// Whether the table names x, y and an elevation, and nothing that could be the size of a tree.
pub fn names_only_ground(text: &str) -> bool {
    let Ok(table) = table::from_text(text, &PointHeaders, &mut Notes::default()) else {
        return false;
    };
    let survey = ImportOptions::default();
    let has_size = table.headers.iter().any(|header| survey.is_size(header));
    let has_axes = !table.headers.is_empty() && (0..3).all(|axis| find(&table, axis).is_some());
    has_axes && !has_size
}

pub fn read(text: &str, notes: &mut Notes) -> Result<Tile> {
    let table = table::from_text(text, &PointHeaders, notes)?;
    let [Some(x), Some(y), Some(z)] = [0, 1, 2].map(|axis| find(&table, axis)) else {
        bail!(ForestMessage::NotTerrain {
            headers: listing(&table.headers, 12)
        });
    };

    let mut points = Vec::new();
    for row in 0..table.row_count() {
        match [x, y, z].map(|axis| value(&table, row, axis)) {
            [Some(x), Some(y), Some(z)] if z > NO_DATA_Z => points.push(DVec3::new(x, y, z)),
            _ => notes.fault(ForestMessage::FaultNoTerrainPoint, table.line(row), || {
                ForestMessage::RowNotATerrainPoint.into()
            }),
        }
    }

    let mut tile = Tile::from(grid_through(&points)?);
    tile.placement.reference.z_unit_m = z.unit_m.map(|_| 1.0);
    Ok(tile)
}

/// Makes a grid that passes through the points. It uses their own lattice if they form one, and local planes otherwise.
pub fn grid_through(points: &[DVec3]) -> Result<Grid> {
    let flat: Vec<DVec2> = points.iter().map(|point| point.truncate()).collect();
    let Some(extent) = Extent::without_strays(&flat) else {
        bail!(ForestMessage::NoGroundPoints)
    };
    if let Some(grid) = lattice(points, extent) {
        return grid;
    }

    let spacing = (extent.area() / points.len() as f64).sqrt();
    let cell = (spacing / CELLS_PER_SPACING)
        .max(extent.size().max_element() / MAX_CELLS_ACROSS)
        .max(1e-9);

    let cell = if extent.size() == DVec2::ZERO {
        1.0
    } else {
        cell
    };

    grid_with_cells(points, extent, cell)
}

/// Makes a grid with cells of the given size, by fitting a local plane to the points around each cell.
pub fn grid_with_cells(points: &[DVec3], extent: Extent, cell: f64) -> Result<Grid> {
    if points.is_empty() {
        bail!(ForestMessage::NoGroundPoints);
    }
    let counts = (extent.size() / cell).ceil().as_usizevec2() + 1;
    let index = Neighbours::new(points.iter().map(|point| point.truncate().to_array()));
    let height = |number: usize| {
        let at =
            extent.min + DVec2::new((number % counts.x) as f64, (number / counts.x) as f64) * cell;
        let near: Vec<DVec3> = index
            .nearest(at.to_array())
            .take(PLANE_POINTS)
            .map(|(i, _)| points[i] - at.extend(0.0))
            .collect();
        local_plane(&near) as f32
    };

    Grid::new(
        extent.min,
        DVec2::splat(cell),
        counts.x,
        (0..counts.x * counts.y)
            .into_par_iter()
            .map(height)
            .collect(),
    )
}

/// Makes a grid of the points themselves. Returns `None` unless they lie on a regular lattice.
fn lattice(points: &[DVec3], extent: Extent) -> Option<Result<Grid>> {
    /// A point may be this share of a cell off its node, as rounded coordinates are.
    const SLACK_CELLS: f64 = 0.02;
    /// A third of the nodes may have no point.
    const MAX_NODES_PER_POINT: f64 = 1.5;

    let step = |axis: usize| {
        let mut values: Vec<f64> = points.iter().map(|point| point[axis]).collect();
        values.sort_by(f64::total_cmp);
        values.dedup();
        (values.len() > 1).then(|| extent.size()[axis] / (values.len() - 1) as f64)
    };

    let cell = DVec2::new(step(0)?, step(1)?);
    let counts = (extent.size() / cell).round() + 1.0;
    let place = |point: &DVec3| (point.truncate() - extent.min) / cell;
    let fits = |point: &DVec3| {
        extent.contains(point.truncate())
            && place(point).distance(place(point).round()) < SLACK_CELLS
    };
    let is_filled = counts.element_product() <= points.len() as f64 * MAX_NODES_PER_POINT;
    if !(is_filled && points.iter().all(fits)) {
        return None;
    }

    let mut heights = vec![f32::NAN; counts.element_product() as usize];
    for point in points {
        let at = place(point).round();
        heights[(at.y * counts.x + at.x) as usize] = point.z as f32;
    }

    Some(Grid::new(extent.min, cell, counts.x as usize, heights))
}

/// The height at the origin of a plane fitted to `near` (nearest first), weighted so that it meets each point and
/// changes smoothly as points enter and leave the set.
fn local_plane(near: &[DVec3]) -> f64 {
    /// Weights fall to zero just beyond the farthest point.
    const REACH_MARGIN: f64 = 1.05;
    /// A slight pull toward a level plane keeps the fit solvable when the points lie in a line.
    const SLOPE_DAMPING: f64 = 1e-5;
    /// This keeps the weight of a point at the origin finite.
    const MIN_OFFSET: f64 = 1e-3;

    let reach = near[near.len() - 1].truncate().length().max(1e-9) * REACH_MARGIN;
    let mut normal = DMat3::from_diagonal(DVec3::new(0.0, SLOPE_DAMPING, SLOPE_DAMPING));
    let mut right = DVec3::ZERO;

    for point in near {
        let offset = point.truncate() / reach;
        let weight = ((1.0 - offset.length()) / (offset.length() + MIN_OFFSET)).powi(2);
        let basis = DVec3::new(1.0, offset.x, offset.y);
        normal += DMat3::from_cols(basis, basis * basis.y, basis * basis.z) * weight;
        right += basis * (point.z - near[0].z) * weight;
    }

    let (low, high) =
        ends(near.iter().map(|point| point.z), f64::min, f64::max).unwrap_or_default();
    let height = near[0].z + (normal.inverse() * right).x;

    if height.is_finite() {
        height.clamp(low - (high - low) / 2.0, high + (high - low) / 2.0)
    } else {
        near[0].z
    }
}

/// Tells for each point whether its elevation agrees with the median of those around it.
pub fn without_outliers(points: &[DVec3]) -> Vec<bool> {
    /// The median is of this many nearest points, which include the point itself.
    const NEAR_POINTS: usize = 7;
    /// A point may be off by a cliff of this height, and by a slope of 45° out to the farthest of them.
    const MAX_CLIFF_M: f64 = 15.0;

    let index = Neighbours::new(points.iter().map(|point| point.truncate().to_array()));
    let agrees = |point: &DVec3| {
        let near: Vec<_> = index
            .nearest(point.truncate().to_array())
            .take(NEAR_POINTS)
            .collect();
        let typical = median(near.iter().map(|(i, _)| points[*i].z)).unwrap_or(point.z);
        let (_, farthest_m) = near[near.len() - 1];
        (point.z - typical).abs() <= MAX_CLIFF_M + farthest_m
    };
    points.par_iter().map(agrees).collect()
}
