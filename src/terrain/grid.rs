//! A regular grid of elevations with no holes.

use crate::base::{Message, Result, bail, limits, plane::Extent};
use glam::DVec2;

#[derive(Debug, Clone)]
pub struct Grid {
    /// The centre of the south-west cell.
    pub origin: DVec2,
    pub cell: DVec2,
    columns: usize,
    rows: usize,
    /// From south to north.
    heights: Vec<f32>,
    /// Which cells had no data; empty if none.
    holes: Vec<bool>,
}

impl Grid {
    pub fn check_size(columns: usize, rows: usize) -> Result<()> {
        if columns == 0 || rows == 0 || columns.saturating_mul(rows) > limits::RASTER_CELLS {
            bail!(Message::RasterSize {
                columns,
                rows,
                limit: limits::RASTER_CELLS
            });
        }
        Ok(())
    }

    /// `heights` run from south to north. NaN and impossible elevations are holes, and are filled.
    pub fn new(origin: DVec2, cell: DVec2, columns: usize, mut heights: Vec<f32>) -> Result<Self> {
        let rows = heights.len() / columns.max(1);
        Self::check_size(columns, rows)?;
        if !(cell.cmpgt(DVec2::splat(1e-12)).all()
            && cell.max_element() < 1e6
            && origin.abs().cmple(DVec2::splat(limits::COORDINATE_M)).all())
        {
            bail!(Message::RasterGeometry);
        }

        heights
            .iter_mut()
            .filter(|height| !(-9000.0..=20_000.0).contains(*height))
            .for_each(|height| *height = f32::NAN);

        if heights.iter().all(|height| height.is_nan()) {
            bail!(Message::RasterAllNodata);
        }

        let mut holes = Vec::new();
        if heights.iter().any(|height| height.is_nan()) {
            holes = heights.iter().map(|height| height.is_nan()).collect();
            fill_holes(&mut heights, columns, rows);
        }

        Ok(Self {
            origin,
            cell,
            columns,
            rows,
            heights,
            holes,
        })
    }

    pub fn from_north_first(
        origin: DVec2,
        cell: DVec2,
        columns: usize,
        mut heights: Vec<f32>,
    ) -> Result<Self> {
        heights.reverse();
        heights
            .chunks_mut(columns.max(1))
            .for_each(<[f32]>::reverse);
        Self::new(origin, cell, columns, heights)
    }

    pub fn size(&self) -> DVec2 {
        DVec2::new(self.columns as f64, self.rows as f64)
    }

    /// To the outer edges of the cells.
    pub fn extent(&self) -> Extent {
        let min = self.origin - self.cell / 2.0;
        Extent {
            min,
            max: min + self.cell * self.size(),
        }
    }

    pub fn has_data_at(&self, at: DVec2) -> bool {
        let cell = ((at - self.origin) / self.cell)
            .round()
            .clamp(DVec2::ZERO, self.size() - 1.0)
            .as_usizevec2();
        self.extent().contains(at)
            && !self
                .holes
                .get(cell.y * self.columns + cell.x)
                .is_some_and(|hole| *hole)
    }

    /// Bilinear between cell centres; the edge's height beyond them.
    pub fn height(&self, at: DVec2) -> f64 {
        bilinear(
            &self.heights,
            self.columns,
            self.rows,
            (at - self.origin) / self.cell,
        )
    }

    /// Like [`Self::height`], but ever smoother past the edge, so that its bumps do not run out as ridges.
    pub fn height_continued(&self, at: DVec2) -> f64 {
        let extent = self.extent();
        let edge = at.clamp(extent.min, extent.max);
        let blur = at.distance(edge) * 0.7;
        if blur == 0.0 {
            return self.height(at);
        }

        let along = (at - edge).normalize().perp();
        (-6..=6)
            .map(|step| self.height(edge + along * blur * f64::from(step) / 6.0))
            .sum::<f64>()
            / 13.0
    }
}

fn bilinear(heights: &[f32], columns: usize, rows: usize, at: DVec2) -> f64 {
    let at = at.clamp(
        DVec2::ZERO,
        DVec2::new(columns as f64 - 1.0, rows as f64 - 1.0),
    );

    let x = at.x as usize;
    let y = at.y as usize;
    let part = at.fract();
    let get =
        |x: usize, y: usize| f64::from(heights[y.min(rows - 1) * columns + x.min(columns - 1)]);
    let along = |y: usize| get(x, y) * (1.0 - part.x) + get(x + 1, y) * part.x;
    along(y) * (1.0 - part.y) + along(y + 1) * part.y
}

/// Fills from a half-size copy, which is filled the same way, then relaxes the filled cells toward their neighbours.
fn fill_holes(heights: &mut [f32], columns: usize, rows: usize) {
    let holes: Vec<usize> = (0..heights.len())
        .filter(|&cell| heights[cell].is_nan())
        .collect();
    if holes.is_empty() {
        return;
    }

    let half_columns = columns.div_ceil(2);
    let half_rows = rows.div_ceil(2);
    let mut sums = vec![(0.0f32, 0.0f32); half_columns * half_rows];

    for (cell, height) in heights
        .iter()
        .enumerate()
        .filter(|(_, height)| !height.is_nan())
    {
        let sum = &mut sums[cell / columns / 2 * half_columns + cell % columns / 2];
        *sum = (sum.0 + height, sum.1 + 1.0);
    }

    let mut coarse: Vec<f32> = sums.into_iter().map(|(sum, count)| sum / count).collect();
    fill_holes(&mut coarse, half_columns, half_rows);
    for &cell in &holes {
        let at = DVec2::new((cell % columns) as f64, (cell / columns) as f64) / 2.0 - 0.25;
        heights[cell] = bilinear(&coarse, half_columns, half_rows, at) as f32;
    }

    for &cell in std::iter::repeat_n(&holes, 8).flatten() {
        let x = cell % columns;
        let y = cell / columns;
        let around = [
            (x.saturating_sub(1), y),
            ((x + 1).min(columns - 1), y),
            (x, y.saturating_sub(1)),
            (x, (y + 1).min(rows - 1)),
        ];

        heights[cell] = around
            .iter()
            .map(|(x, y)| heights[y * columns + x])
            .sum::<f32>()
            / 4.0;
    }
}
