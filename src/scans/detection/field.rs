//! Values on a square lattice, and the filters that detection needs. Beyond its edges, the edges repeat.

use crate::{
    base::{Result, bail, plane::Extent},
    scans::ScanMessage,
};
use glam::{DVec2, IVec2};
use rayon::prelude::*;

/// At half a metre, this is 16 km².
const MAX_CELLS: f64 = 64e6;

#[derive(Debug, Clone, Copy)]
pub struct Lattice {
    corner: DVec2,
    pub cell_m: f64,
    size: IVec2,
}

impl Lattice {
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

/// NaN is an empty cell.
#[derive(Clone)]
pub struct Field {
    pub lattice: Lattice,
    pub values: Vec<f32>,
}

impl Field {
    pub fn empty(lattice: Lattice) -> Self {
        Self {
            lattice,
            values: vec![f32::NAN; lattice.count()],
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
        self.lattice
            .square(cell, reach)
            .map(|other| self.values[other])
    }

    /// Runs along the rows and then along the columns. `join` gets each cell's line of values with their offsets.
    fn separably(
        &self,
        reach: i32,
        join: impl Fn(&mut dyn Iterator<Item = (i32, f32)>) -> f32 + Send + Sync,
    ) -> Self {
        let lattice = self.lattice;
        let along = |field: &Self, axis: IVec2| {
            field.map(|cell| {
                let centre = lattice.place(cell);
                join(
                    &mut (-reach..=reach)
                        .map(|step| (step, field.values[lattice.clamped(centre + axis * step)])),
                )
            })
        };
        along(&along(self, IVec2::X), IVec2::Y)
    }

    /// Cuts off whatever is narrower than a square of `2 × reach + 1` cells.
    pub fn opened(&self, reach: i32) -> Self {
        let lowest = self.separably(reach, |line| {
            line.map(|(_, value)| value).fold(f32::MAX, f32::min)
        });
        lowest.separably(reach, |line| {
            line.map(|(_, value)| value).fold(f32::MIN, f32::max)
        })
    }

    /// By a Gaussian, out to four deviations.
    pub fn smoothed(&self, deviation_m: f64) -> Self {
        let deviation = (deviation_m / self.lattice.cell_m) as f32;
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
                for side in self.lattice.sides(cell) {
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
