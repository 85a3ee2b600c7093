//! Rasters of heights, and the filters that detection needs. Beyond a raster's edges, the edge cells repeat.

use crate::{
    base::{Result, bail, plane::Extent},
    scans::ScanMessage,
};
use glam::{DVec2, IVec2};
use rayon::prelude::*;

/// With cells of half a metre, this many cover 16 km².
const MAX_CELLS: f64 = 64e6;

/// The position and size of a raster's square cells.
#[derive(Debug, Clone, Copy)]
pub struct CellGrid {
    corner: DVec2,
    pub cell_m: f64,
    size: IVec2,
}

impl CellGrid {
    pub fn over(extent: Extent, cell_m: f64) -> Result<Self> {
        /// An extent of whole cells gets no further one, however it was rounded.
        const SLACK_CELLS: f64 = 1e-6;

        let size = (extent.size() / cell_m - SLACK_CELLS)
            .ceil()
            .max(DVec2::ONE);
        if size.element_product() > MAX_CELLS {
            bail!(ScanMessage::ScanTooWide { extent });
        }
        Ok(Self {
            corner: extent.min,
            cell_m,
            size: size.as_ivec2(),
        })
    }

    pub fn count(self) -> usize {
        self.size.element_product() as usize
    }

    pub fn cell_of(self, at: DVec2) -> usize {
        self.clamped(((at - self.corner) / self.cell_m).floor().as_ivec2())
    }

    pub fn centre(self, cell: usize) -> DVec2 {
        self.corner + (self.place(cell).as_dvec2() + 0.5) * self.cell_m
    }

    fn place(self, cell: usize) -> IVec2 {
        IVec2::new(cell as i32 % self.size.x, cell as i32 / self.size.x)
    }

    fn clamped(self, place: IVec2) -> usize {
        let place = place.clamp(IVec2::ZERO, self.size - 1);
        (place.y * self.size.x + place.x) as usize
    }

    /// The square of cells around one, with itself in the middle.
    pub fn square(self, cell: usize, reach: i32) -> impl Iterator<Item = usize> + Clone {
        let centre = self.place(cell);
        let row =
            move |y: i32| (-reach..=reach).map(move |x| self.clamped(centre + IVec2::new(x, y)));
        (-reach..=reach).flat_map(row)
    }

    pub fn sides(self, cell: usize) -> [usize; 4] {
        let centre = self.place(cell);
        [IVec2::X, IVec2::Y, IVec2::NEG_X, IVec2::NEG_Y].map(|side| self.clamped(centre + side))
    }
}

/// A height for each cell of a grid. NaN is an empty cell.
#[derive(Clone)]
pub struct HeightRaster {
    pub grid: CellGrid,
    pub values: Vec<f32>,
}

impl HeightRaster {
    pub fn empty(grid: CellGrid) -> Self {
        Self {
            grid,
            values: vec![f32::NAN; grid.count()],
        }
    }

    pub fn map(&self, value_of: impl Fn(usize) -> f32 + Send + Sync) -> Self {
        let values = (0..self.values.len())
            .into_par_iter()
            .map(value_of)
            .collect();
        Self { values, ..*self }
    }

    pub fn around(&self, cell: usize, reach: i32) -> impl Iterator<Item = f32> + Clone + '_ {
        self.grid
            .square(cell, reach)
            .map(|other| self.values[other])
    }

    /// Applies a separable filter along the rows and then along the columns. `join` gets each cell's line of values
    /// with their offsets.
    fn separably(
        &self,
        reach: i32,
        join: impl Fn(&mut dyn Iterator<Item = (i32, f32)>) -> f32 + Send + Sync,
    ) -> Self {
        let grid = self.grid;
        let along = |raster: &Self, axis: IVec2| {
            raster.map(|cell| {
                let centre = grid.place(cell);
                join(
                    &mut (-reach..=reach)
                        .map(|step| (step, raster.values[grid.clamped(centre + axis * step)])),
                )
            })
        };
        along(&along(self, IVec2::X), IVec2::Y)
    }

    /// Applies a morphological opening, which cuts off whatever is narrower than a square of `2 × reach + 1` cells.
    pub fn opened(&self, reach: i32) -> Self {
        let lowest = self.separably(reach, |line| {
            line.map(|(_, value)| value).fold(f32::MAX, f32::min)
        });
        lowest.separably(reach, |line| {
            line.map(|(_, value)| value).fold(f32::MIN, f32::max)
        })
    }

    /// Applies a Gaussian blur, out to four standard deviations.
    pub fn smoothed(&self, deviation_m: f64) -> Self {
        let deviation = (deviation_m / self.grid.cell_m) as f32;
        let reach = (4.0 * deviation).round() as i32;
        let weights: Vec<f32> = (-reach..=reach)
            .map(|step| (-0.5 * (step as f32 / deviation).powi(2)).exp())
            .collect();
        let total: f32 = weights.iter().sum();
        self.separably(reach, |line| {
            line.map(|(step, value)| value * weights[(step + reach) as usize])
                .sum::<f32>()
                / total
        })
    }

    /// Each empty cell takes the value of a filled one that is fewest steps away.
    pub fn fill_from_nearest(&mut self) {
        let mut front: Vec<usize> = (0..self.values.len())
            .filter(|cell| !self.values[*cell].is_nan())
            .collect();
        while !front.is_empty() {
            let mut next = Vec::new();
            for cell in front {
                for side in self.grid.sides(cell) {
                    if self.values[side].is_nan() {
                        self.values[side] = self.values[cell];
                        next.push(side);
                    }
                }
            }
            front = next;
        }
    }
}
