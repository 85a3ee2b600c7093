//! The vector files of GIS programs, as layers of points and polygons with their attributes.

mod dbase;
pub mod geojson;
pub mod geopackage;
mod shapefile;

use crate::{
    base::{Result, StoredFile, bail, files, limits, notes::Notes},
    formats::{FormatMessage, geo::Crs, table::Cells},
};
use geopackage::Package;
use glam::DVec2;

/// A polygon's outlines and holes, in any order and not closed. What lies within an odd number of them is inside.
pub type Rings = Vec<Vec<DVec2>>;

#[derive(Debug, Clone, PartialEq)]
pub enum Shape {
    /// The feature has no geometry.
    Missing,
    Point(DVec2),
    Polygon(Rings),
    Other,
}

#[derive(Default)]
pub struct Layer {
    pub crs: Option<Crs>,
    pub headers: Vec<String>,
    /// Each shape has a row of attributes, whose line is the feature's number.
    pub cells: Cells,
    pub shapes: Vec<Shape>,
}

pub enum Features {
    Layer(Layer),
    Package(Package),
}

impl Shape {
    pub fn polygon(rings: impl IntoIterator<Item = Vec<DVec2>>) -> Self {
        let opened = |mut ring: Vec<DVec2>| {
            ring.dedup();
            ring.truncate(ring.len() - usize::from(ring.len() > 1 && ring.first() == ring.last()));
            ring
        };
        let rings: Rings = rings
            .into_iter()
            .map(opened)
            .filter(|ring| ring.len() >= 3)
            .collect();
        let is_on_earth =
            |corner: &DVec2| corner.abs().cmple(DVec2::splat(limits::COORDINATE_M)).all();
        match !rings.is_empty() && rings.iter().flatten().all(is_on_earth) {
            true => Self::Polygon(rings),
            false => Self::Other,
        }
    }

    /// Makes a point from a group of exactly one, because some programs write every point as a multipoint.
    fn points(points: &[DVec2]) -> Self {
        match points {
            [] => Self::Missing,
            [only] if only.is_finite() => Self::Point(*only),
            [_] => Self::Missing,
            _ => Self::Other,
        }
    }

    pub fn as_point(&self) -> Option<DVec2> {
        match self {
            Self::Point(point) => Some(*point),
            _ => None,
        }
    }

    pub fn as_polygon(&self) -> Option<&Rings> {
        match self {
            Self::Polygon(rings) => Some(rings),
            _ => None,
        }
    }
}

impl Layer {
    pub fn has_points(&self) -> bool {
        self.shapes.iter().any(|shape| shape.as_point().is_some())
    }

    /// Returns the layer's polygons, each with its row.
    pub fn polygons(&self) -> impl Iterator<Item = (usize, &Rings)> {
        let shapes = self.shapes.iter().enumerate();
        shapes.filter_map(|(row, shape)| Some((row, shape.as_polygon()?)))
    }

    fn push(
        &mut self,
        number: usize,
        shape: Shape,
        cells: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Result<()> {
        if self.shapes.len() >= limits::FEATURES {
            bail!(FormatMessage::TooManyFeatures {
                limit: limits::FEATURES
            });
        }
        self.shapes.push(shape);
        self.cells.push_row(number as u32, cells)
    }
}

/// Reads a vector file, or returns `None` if the bytes are not one. A Shapefile's other parts are looked for beside
/// `file`.
pub fn read(
    bytes: &[u8],
    file: &StoredFile,
    encoding: Option<&str>,
    notes: &mut Notes,
) -> Result<Option<Features>> {
    if geojson::is_json(bytes) {
        return Ok(Some(Features::Layer(geojson::read(
            bytes, encoding, notes,
        )?)));
    }
    if let Some(package) = Package::open(bytes, file, notes)? {
        return Ok(Some(Features::Package(package)));
    }
    let layer = files::guarded("Shapefile", || {
        shapefile::read(bytes, file, encoding, notes)
    })?;
    Ok(layer.map(Features::Layer))
}

impl Features {
    /// Returns the layers that may hold a plot's outline.
    pub fn into_polygon_layers(self) -> Result<Vec<Layer>> {
        match self {
            Self::Layer(layer) => Ok(vec![layer]),
            Self::Package(package) => {
                let mut names = package.layers_of("POLYGON");
                names.retain(|name| !name.to_lowercase().contains("crown"));
                names.iter().map(|name| package.layer(name, None)).collect()
            }
        }
    }
}

/// Returns whether the file has polygons and no points, so that it can only be an outline.
pub fn is_outline(file: &StoredFile) -> bool {
    /// Outlines are small, and a large file would take long to look through.
    const MAX_BYTES: u64 = 16 << 20;

    let features = || {
        file.size().ok().filter(|size| *size <= MAX_BYTES)?;
        read(&file.read().ok()?, file, None, &mut Notes::default()).ok()?
    };
    match features() {
        Some(Features::Layer(layer)) => !layer.has_points() && layer.polygons().next().is_some(),
        Some(Features::Package(package)) => {
            package.point_layers().is_empty() && !package.layers_of("POLYGON").is_empty()
        }
        None => false,
    }
}
