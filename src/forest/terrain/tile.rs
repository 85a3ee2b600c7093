//! One file of elevations that has a place on the map.

use super::heightmap::Heightmap;
use crate::{
    base::Result,
    formats::{
        geo::{Crs, fits_degrees, sidecars::GdalMetadata},
        raster::{Placement, Tiff, Window},
    },
};
use glam::USizeVec2;

/// No terrain has cells this fine in metres, and hardly any has coarser ones in degrees.
const MAX_CELL_DEG: f64 = 0.005;

pub struct Tile {
    pub placement: Placement,
    cells: CellSource,
}

pub(super) enum CellSource {
    Tiff(Box<Tiff>),
    Picture(Heightmap, Box<GdalMetadata>),
    /// Elevations in memory, row by row. NaN is a hole.
    Values(Vec<f32>),
}

impl Tile {
    pub(super) fn new(placement: Placement, cells: CellSource) -> Self {
        Self { placement, cells }
    }

    /// Returns the coordinate system that the tile states, or WGS 84 if its numbers can only be degrees.
    pub fn crs(&self) -> Option<Crs> {
        let cell = self.placement.to_map.matrix2.x_axis.length();
        let is_in_degrees = cell < MAX_CELL_DEG && fits_degrees(self.placement.extent());
        let stated = self
            .placement
            .reference
            .clone()
            .for_extent(Some(self.placement.extent()));
        stated.crs.or_else(|| is_in_degrees.then(Crs::wgs84))
    }

    pub fn is_picture(&self) -> bool {
        matches!(self.cells, CellSource::Picture(..))
    }

    /// Returns the same cells without their georeference, if that comes only from a sidecar file.
    pub fn to_heightmap(&self) -> Result<Option<Heightmap>> {
        match &self.cells {
            CellSource::Tiff(tiff) if !tiff.places_itself => Heightmap::of_tiff(tiff).map(Some),
            CellSource::Picture(heightmap, _) => Ok(Some(heightmap.clone())),
            CellSource::Tiff(_) | CellSource::Values(_) => Ok(None),
        }
    }

    /// Reads every `step`th cell of the window, row by row, in the file's unit. A picture's white is `top`, if that is
    /// given.
    pub(super) fn read(&self, window: Window, step: usize, top: Option<f64>) -> Result<Vec<f32>> {
        let size = window.size_at(step);
        let sampled = |values: &[f32], value_of: &dyn Fn(f32) -> f32| {
            let last = window.first + window.size - 1;
            let value = |number: usize| {
                let cell = USizeVec2::new(number % size.x, number / size.x) * step + step / 2;
                let cell = (window.first + cell).min(last);
                value_of(values[cell.y * self.placement.size.x + cell.x])
            };
            (0..size.element_product()).map(value).collect()
        };

        match &self.cells {
            CellSource::Values(values) => Ok(sampled(values, &|value| value)),
            CellSource::Picture(heightmap, metadata) => {
                let elevation = |stored: f32| match top.zip(heightmap.white) {
                    _ if Some(stored.into()) == metadata.nodata => f32::NAN,
                    Some((top, white)) => stored * (top / white) as f32,
                    None => metadata.unscaled(stored.into()) as f32,
                };
                Ok(sampled(&heightmap.north_first, &elevation))
            }
            CellSource::Tiff(tiff) => {
                let mut values = vec![f32::NAN; size.element_product()];
                tiff.full().read_values(window, |cell, stored| {
                    let (place, is_sampled) = match step {
                        1 => (cell, true),
                        _ => (cell / step, cell % step == USizeVec2::splat(step / 2)),
                    };
                    if is_sampled {
                        values[place.y * size.x + place.x] = tiff.metadata.unscaled(stored) as f32;
                    }
                })?;
                Ok(values)
            }
        }
    }
}
