//! Tells terrain formats apart, and lays the result under a stand.

use super::{Grid, ascii_grid, geotiff, heightmap, points};
use crate::{
    base::{Message, Result, bail, notes::Notes, plane::Extent, text},
    survey::projection::Projection,
};

/// What a plain image does not say about itself.
#[derive(Debug, Clone, Copy, Default)]
pub struct ImageScale {
    pub max_elevation_m: Option<f64>,
    pub cell_size_m: Option<f64>,
}

pub enum Elevations {
    /// In the survey's coordinates.
    Map(Grid),
    /// In longitude and latitude.
    Degrees(Grid),
    /// With no place of its own. `is_relative` values run from 0 to 1; others are metres.
    Image {
        columns: usize,
        north_first: Vec<f32>,
        is_relative: bool,
    },
}

pub fn read(bytes: Vec<u8>, notes: &mut Notes) -> Result<Elevations> {
    if bytes.starts_with(b"\x89PNG") || bytes.starts_with(&[0xff, 0xd8]) {
        return heightmap::read(&bytes);
    }

    if [b"II*\0", b"MM\0*", b"II+\0", b"MM\0+"]
        .iter()
        .any(|mark| bytes.starts_with(*mark))
    {
        return geotiff::read(&bytes);
    }

    let text = text::decode(bytes, None)?.0;
    let grid = if ascii_grid::is_grid(&text) {
        ascii_grid::read(&text)?
    } else {
        points::read(&text, notes)?
    };

    let extent = grid.extent();
    let in_degrees = grid.cell.x < 0.005
        && extent
            .min
            .abs()
            .max(extent.max.abs())
            .cmple(glam::DVec2::new(180.0, 90.0))
            .all();

    Ok(if in_degrees {
        Elevations::Degrees(grid)
    } else {
        Elevations::Map(grid)
    })
}

impl Elevations {
    pub fn map_extent(&self) -> Option<Extent> {
        if let Self::Map(grid) = self {
            Some(grid.extent())
        } else {
            None
        }
    }

    pub fn lay_under(
        self,
        stand: Extent,
        projection: Option<Projection>,
        scale: ImageScale,
        notes: &mut Notes,
    ) -> Result<Grid> {
        match (self, projection) {
            (Self::Map(grid), _) => Ok(grid),
            (Self::Degrees(mut grid), Some(projection)) => {
                // Across one stand the projection is as good as linear, so the grid is scaled about the stand's centre.
                let mut anchor = grid.extent().centre();
                let mut metres_per_degree = glam::DVec2::ONE;

                for _ in 0..6 {
                    metres_per_degree =
                        (projection.project(anchor + 1e-5) - projection.project(anchor)) / 1e-5;
                    anchor += (stand.centre() - projection.project(anchor)) / metres_per_degree;
                }

                grid.origin =
                    projection.project(anchor) + (grid.origin - anchor) * metres_per_degree;
                grid.cell *= metres_per_degree;
                if !(grid.origin.is_finite() && grid.cell.min_element() > 0.0) {
                    bail!(Message::TerrainElsewhere);
                }

                Ok(grid)
            }
            (Self::Degrees(grid), None) => bail!(Message::TerrainInDegrees {
                terrain: grid.extent(),
                trees: stand
            }),
            (
                Self::Image {
                    columns,
                    north_first,
                    is_relative,
                },
                _,
            ) => heightmap::place(columns, north_first, is_relative, stand, scale, notes),
        }
    }
}
