//! The parts of some tiles that lie around a stand, as one grid.

use super::{Grid, Tile};
use crate::{
    base::{Result, Rounded, bail, limits, notes::Notes, plane::Extent},
    forest::ForestMessage,
    formats::{
        geo::Conversion,
        raster::{Placement, Window},
    },
};
use glam::{DVec2, USizeVec2};
use rayon::prelude::*;

/// The land is read this many cells beyond the stand, for the view. That is at least as far as a crown or a walker
/// goes, and at most as far as the haze.
const MARGIN_CELLS: f64 = 600.0;
const MARGIN_M: [f64; 2] = [50.0, 6000.0];

/// The land is also read under stray trees, up to this many cells from the stand.
const STRAY_CELLS: f64 = 3000.0;

/// Elevations on land run from the shore of the Dead Sea to the highest summit.
const LAND_M: std::ops::RangeInclusive<f32> = -500.0..=9000.0;
/// The lowest value is a code for "no data" if it is not above zero, and all others are higher by more than `CLIFF_M`
/// plus `CLIFF_CELLS` cell widths.
const CLIFF_M: f64 = 30.0;
const CLIFF_CELLS: f64 = 5.0;

/// A tile with the conversion of its coordinates into the stand's frame.
pub struct FittedTile<'a> {
    pub tile: &'a Tile,
    pub name: &'a std::path::Path,
    pub conversion: Conversion,
    pub z_unit_m: f64,
}

/// Some cells of one tile, in metres.
struct Patch<'a> {
    placement: Placement,
    conversion: &'a Conversion,
    heights: Vec<f32>,
}

impl FittedTile<'_> {
    fn cell_m(&self, near: DVec2) -> Option<f64> {
        let own = self.conversion.backward(near)?;
        let cell = self.tile.placement.to_map.matrix2;
        let length = |side: DVec2| Some(self.conversion.forward(own + side)?.distance(near));
        Some(length(cell.x_axis)?.min(length(cell.y_axis)?))
    }

    fn window(&self, extent: Extent) -> Option<Window> {
        self.tile
            .placement
            .window(self.conversion.backward_extent(extent)?)
    }

    /// Whether it would be read for this stand.
    pub fn is_near(&self, stand: Extent) -> bool {
        self.cell_m(stand.centre())
            .and_then(|cell_m| self.window(around(stand, cell_m)))
            .is_some()
    }
}

fn around(stand: Extent, cell_m: f64) -> Extent {
    stand.grown((MARGIN_CELLS * cell_m).clamp(MARGIN_M[0], MARGIN_M[1]))
}

/// Joins the tiles near the stand into one grid. The finest tile sets the cells, and the others fill what it lacks.
/// Returns `None` if no tile is near.
pub fn join(
    tiles: &[FittedTile],
    stand: Extent,
    strays: &[DVec2],
    top_m: Option<f64>,
    notes: &mut Notes,
) -> Result<Option<Grid>> {
    let near = tiles.iter().filter(|tile| tile.is_near(stand));
    let mut tiles: Vec<(&FittedTile, f64)> = near
        .filter_map(|tile| Some((tile, tile.cell_m(stand.centre())?)))
        .collect();
    // Cells of one size differ in their last digits, and then the user's order holds.
    tiles.sort_by(|a, b| (a.1 as f32).total_cmp(&(b.1 as f32)));
    let Some(&(_, finest_m)) = tiles.first() else {
        return Ok(None);
    };

    let within_reach = strays
        .iter()
        .copied()
        .filter(|at| stand.grown(STRAY_CELLS * finest_m).contains(*at));
    let wanted = Extent::around(within_reach)
        .into_iter()
        .fold(around(stand, finest_m), Extent::union);
    let covered = |(fitted, _): &(&FittedTile, f64)| {
        let own = fitted.conversion.backward_extent(wanted)?;
        fitted
            .conversion
            .forward_extent(own.intersection(fitted.tile.placement.extent())?)
    };
    let covered = tiles
        .iter()
        .filter_map(covered)
        .reduce(Extent::union)
        .unwrap_or(stand);
    let coarsening = (covered.area() / limits::RASTER_CELLS as f64).sqrt() / finest_m;
    let cell_m = finest_m * (coarsening.floor() + 1.0);
    if coarsening >= 1.0 {
        notes.assume(ForestMessage::TerrainCoarsened {
            cell_m: Rounded(cell_m, 1),
        });
    }

    let mut whole: Option<Patch> = None;
    for (fitted, own_cell_m) in tiles.iter().copied() {
        let Some(window) = fitted.window(wanted) else {
            continue;
        };
        let step = ((cell_m / own_cell_m).round() as usize).max(1);
        let patch = Patch::read(fitted, window, step, top_m, own_cell_m, notes);
        let patch = patch.map_err(|error| error.within(fitted.name.display()))?;
        match &mut whole {
            Some(whole) => whole.fill_from(&patch),
            None if tiles.len() == 1 => whole = Some(patch),
            None => whole = Some(patch.widened_to(covered)?),
        }
    }
    let grid = whole.map(|whole| {
        Grid::of_raster(
            &whole.placement,
            whole.conversion.clone(),
            cell_m,
            whole.heights,
        )
    });
    grid.transpose()
        .map_err(|error| error.within(tiles[0].0.name.display()))
}

impl<'a> Patch<'a> {
    fn read(
        fitted: &'a FittedTile,
        window: Window,
        step: usize,
        top_m: Option<f64>,
        cell_m: f64,
        notes: &mut Notes,
    ) -> Result<Self> {
        let placement = fitted.tile.placement.of_window(window, step);
        crate::formats::raster::check_size(placement.size.x, placement.size.y)?;

        let top = top_m.map(|metres| metres / fitted.z_unit_m);
        let mut heights = fitted.tile.read(window, step, top)?;
        for height in &mut heights {
            *height = (f64::from(*height) * fitted.z_unit_m) as f32;
        }
        remove_false_values(&mut heights, cell_m * step as f64, notes)?;
        Ok(Self {
            placement,
            conversion: &fitted.conversion,
            heights,
        })
    }

    /// Pads the patch with holes until it covers `extent`, which is in the stand's frame.
    fn widened_to(self, extent: Extent) -> Result<Self> {
        /// A corner that lies on a cell's edge adds no further cell.
        const SLACK_CELLS: f64 = 1e-3;

        let own = self
            .conversion
            .backward_extent(extent)
            .unwrap_or(self.placement.extent());
        let cells = self.placement.cells_under(own).grown(-SLACK_CELLS);
        let first = cells.min.floor().min(DVec2::ZERO);
        let size = (cells.max.ceil().max(self.placement.size.as_dvec2()) - first).as_usizevec2();
        crate::formats::raster::check_size(size.x, size.y)?;

        let mut heights = vec![f32::NAN; size.element_product()];
        let corner = (-first).as_usizevec2();
        for (row, values) in self.heights.chunks(self.placement.size.x).enumerate() {
            heights[(corner.y + row) * size.x + corner.x..][..values.len()].copy_from_slice(values);
        }
        let placement = Placement {
            size,
            to_map: self.placement.to_map * glam::DAffine2::from_translation(first),
            ..self.placement
        };
        Ok(Self {
            placement,
            heights,
            ..self
        })
    }

    fn fill_from(&mut self, other: &Patch) {
        let to_other_cells = other.placement.to_map.inverse();
        let columns = self.placement.size.x;
        let height_at = |number: usize| {
            let cell = USizeVec2::new(number % columns, number / columns).as_dvec2() + 0.5;
            let own = self.placement.to_map.transform_point2(cell);
            let in_other = other.conversion.backward(self.conversion.forward(own)?)?;
            other.height(to_other_cells.transform_point2(in_other))
        };

        let cells = self.heights.par_iter_mut().enumerate();
        cells
            .filter(|(_, height)| height.is_nan())
            .for_each(|(number, height)| {
                *height = height_at(number).unwrap_or(f32::NAN);
            });
    }

    /// Interpolates bilinearly among the cells around a point that have data. Returns `None` if the point's own cell
    /// has none.
    fn height(&self, at: DVec2) -> Option<f32> {
        let size = self.placement.size;
        let value = |at: DVec2| {
            let is_inside = at.cmpge(DVec2::ZERO).all() && at.cmplt(size.as_dvec2()).all();
            let cell = is_inside.then(|| at.as_usizevec2())?;
            Some(self.heights[cell.y * size.x + cell.x]).filter(|height| !height.is_nan())
        };
        value(at)?;

        let share = (at - 0.5).fract_gl();
        let weighted = [DVec2::ZERO, DVec2::X, DVec2::Y, DVec2::ONE]
            .into_iter()
            .filter_map(|corner| {
                let weight = (1.0 - (corner - share).abs()).element_product();
                Some((value((at - 0.5).floor() + corner)?.into(), weight))
            });
        crate::base::maths::weighted_mean(weighted).map(|height| height as f32)
    }
}

/// Makes holes of the values that no land has, and of a code for "no data" that the file does not declare.
fn remove_false_values(heights: &mut [f32], cell_m: f64, notes: &mut Notes) -> Result<()> {
    let on_land = || {
        heights
            .iter()
            .copied()
            .filter(|height| LAND_M.contains(height))
    };
    let lowest = on_land().reduce(f32::min);
    let next = on_land()
        .filter(|height| Some(*height) > lowest)
        .reduce(f32::min);
    let is_code = |(lowest, next): &(f32, f32)| {
        *lowest <= 0.0 && f64::from(next - lowest) > CLIFF_M + CLIFF_CELLS * cell_m
    };
    let code = lowest.zip(next).filter(is_code).map(|(lowest, _)| lowest);

    let is_false = |height: &&mut f32| {
        !height.is_nan() && (!LAND_M.contains(*height) || Some(**height) == code)
    };
    let mut count = 0;
    let mut example = 0.0;
    for height in heights.iter_mut().filter(is_false) {
        count += 1;
        example = std::mem::replace(height, f32::NAN);
    }

    // The usual codes of 32-bit cells have 39 digits.
    let example = match example.abs() < 1e7 {
        true => format!("{example}"),
        false => format!("{example:e}"),
    };
    match count {
        0 => {}
        _ if lowest.is_none() => bail!(ForestMessage::NoPossibleElevation { example }),
        _ => notes.warn(ForestMessage::FalseElevations { count, example }),
    }
    Ok(())
}
