//! Plain grey images as terrain: black is 0, white the maximum elevation, and north is up.

use super::Grid;
use crate::{
    base::{Result, notes::Notes, plane::Extent},
    forest::ForestMessage,
    formats::raster::{self, Tiff, Window},
};
use glam::{DVec2, USizeVec2};

/// If the user gives no maximum elevation, the relief is guessed to be this share of the image's longer side.
const GUESSED_RELIEF_SHARE: f64 = 0.1;
const MAX_GUESSED_RELIEF_M: f64 = 4000.0;

/// What a plain image does not say about itself.
#[derive(Debug, Clone, Copy, Default)]
pub struct ImageScale {
    pub max_elevation_m: Option<f64>,
    pub cell_size_m: Option<f64>,
}

#[derive(Clone)]
pub struct Heightmap {
    columns: usize,
    pub(super) north_first: Vec<f32>,
    /// The value that stands for white. If it is `None`, the values are metres.
    pub(super) white: Option<f64>,
}

impl Heightmap {
    pub fn decode(bytes: &[u8]) -> Result<Self> {
        let picture = raster::decode_picture(bytes)?;
        let is_deep = picture.color().bytes_per_pixel() > picture.color().channel_count();
        let white = if is_deep { u16::MAX } else { u8::MAX.into() };

        let columns = picture.width() as usize;
        let level = |value: &u16| f32::from(*value) / f32::from(u16::MAX / white);
        Ok(Self {
            columns,
            north_first: picture.into_luma16().iter().map(level).collect(),
            white: Some(white.into()),
        })
    }

    pub(super) fn of_tiff(tiff: &Tiff) -> Result<Self> {
        let image = tiff.full();
        let size = image.size();
        raster::check_size(size.x, size.y)?;

        let metadata = &tiff.metadata;
        let unit_m = metadata.reference.z_unit_m.unwrap_or(1.0);
        let mut north_first = vec![f32::NAN; size.element_product()];
        image.read_values(Window::whole(size), |cell, stored| {
            north_first[cell.y * size.x + cell.x] = (metadata.unscaled(stored) * unit_m) as f32;
        })?;
        Ok(Self {
            columns: size.x,
            north_first,
            white: image
                .white()
                .filter(|_| metadata.unscaled(1.0) * unit_m == 1.0),
        })
    }

    pub(super) fn size(&self) -> USizeVec2 {
        USizeVec2::new(self.columns, self.north_first.len() / self.columns)
    }

    pub fn lay_under(
        mut self,
        stand: Extent,
        scale: ImageScale,
        notes: &mut Notes,
    ) -> Result<Grid> {
        let steps = (self.size().as_dvec2() - 1.0).max(DVec2::ONE);
        let (origin, cell) = match scale.cell_size_m {
            None => {
                notes.assume(ForestMessage::HeightmapStretched { plot: stand });
                (stand.min, stand.size().max(DVec2::ONE) / steps)
            }
            Some(cell_m) => (
                origin_for(steps, cell_m, stand, notes),
                DVec2::splat(cell_m),
            ),
        };

        if let Some(white) = self.white {
            let top_m = scale.max_elevation_m.unwrap_or_else(|| {
                let guess = ((steps * cell).max_element() * GUESSED_RELIEF_SHARE)
                    .clamp(1.0, MAX_GUESSED_RELIEF_M)
                    .round();
                notes.warn(ForestMessage::HeightmapTopGuessed { top_m: guess });
                guess
            });
            for value in &mut self.north_first {
                *value = *value / white as f32 * top_m as f32;
            }
        }
        Grid::from_north_first(origin, cell, self.columns, self.north_first)
    }
}

fn origin_for(steps: DVec2, cell_m: f64, stand: Extent, notes: &mut Notes) -> DVec2 {
    let from_zero = Extent {
        min: DVec2::ZERO,
        max: steps * cell_m,
    }
    .grown(cell_m);

    if from_zero.contains(stand.min) && from_zero.contains(stand.max) {
        notes.assume(ForestMessage::HeightmapAtOrigin);
        return DVec2::ZERO;
    }
    notes.assume(ForestMessage::HeightmapCentred);
    stand.centre() - steps * cell_m / 2.0
}
