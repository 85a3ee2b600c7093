//! Scattered x, y, z points to a grid.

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

struct PointHeaders;

impl PointHeaders {
    /// The header's axis and the size of its unit.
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

/// A column, the size of its unit if its header gives one, and its decimal mark.
type Axis = (usize, Option<f64>, DecimalMark);

fn find(table: &Table, axis: usize) -> Option<Axis> {
    let named = table
        .headers
        .iter()
        .enumerate()
        .find_map(|(column, header)| {
            Some((
                column,
                PointHeaders::read(header)
                    .filter(|(own, _)| *own == axis)?
                    .1,
            ))
        });
    let (column, unit_m) = named.or(table.headers.is_empty().then_some((axis, None)))?;
    Some((column, unit_m, table.decimal_mark(column)))
}

fn value(table: &Table, row: usize, (column, unit_m, mark): Axis) -> Option<f64> {
    let value = number::parse(table.get(row, column), mark)? * unit_m.unwrap_or(1.0);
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
            [Some(x), Some(y), Some(z)] if z > -9000.0 => points.push(DVec3::new(x, y, z)),
            _ => notes.fault(ForestMessage::FaultNoTerrainPoint, table.line(row), || {
                ForestMessage::RowNotATerrainPoint.into()
            }),
        }
    }

    let mut tile = Tile::from(grid_through(&points)?);
    tile.placement.reference.z_unit_m = z.1.map(|_| 1.0);
    Ok(tile)
}

/// A grid that passes through the points: their own lattice if they form one, else local planes.
pub fn grid_through(points: &[DVec3]) -> Result<Grid> {
    let flat: Vec<DVec2> = points.iter().map(|point| point.truncate()).collect();
    let Some(extent) = Extent::without_strays(&flat) else {
        bail!(ForestMessage::NoGroundPoints)
    };
    if let Some(grid) = lattice(points, extent) {
        return grid;
    }

    let spacing = (extent.area() / points.len() as f64).sqrt();
    let cell = (spacing / 4.0)
        .max(extent.size().max_element() / MAX_CELLS_ACROSS)
        .max(1e-9);

    let cell = if extent.size() == DVec2::ZERO {
        1.0
    } else {
        cell
    };

    grid_with_cells(points, extent, cell)
}

/// By local planes through the points.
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
            .take(12)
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

fn lattice(points: &[DVec3], extent: Extent) -> Option<Result<Grid>> {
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
        extent.contains(point.truncate()) && place(point).distance(place(point).round()) < 0.02
    };
    if !(counts.element_product() <= points.len() as f64 * 1.5 && points.iter().all(fits)) {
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
    let reach = near[near.len() - 1].truncate().length().max(1e-9) * 1.05;
    let mut normal = DMat3::from_diagonal(DVec3::new(0.0, 1e-5, 1e-5));
    let mut right = DVec3::ZERO;

    for point in near {
        let offset = point.truncate() / reach;
        let weight = ((1.0 - offset.length()) / (offset.length() + 1e-3)).powi(2);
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

/// For each point, whether it agrees with its neighbours: no cliff of over 45 degrees plus 15 m.
pub fn without_outliers(points: &[DVec3]) -> Vec<bool> {
    let index = Neighbours::new(points.iter().map(|point| point.truncate().to_array()));
    let agrees = |point: &DVec3| {
        let near: Vec<_> = index.nearest(point.truncate().to_array()).take(7).collect();
        let typical = median(near.iter().map(|(i, _)| points[*i].z)).unwrap_or(point.z);
        (point.z - typical).abs() <= 15.0 + near[near.len() - 1].1
    };
    points.par_iter().map(agrees).collect()
}
