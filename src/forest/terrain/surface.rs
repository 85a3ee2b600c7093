//! The ground exactly as it is drawn: triangles that are fine under the stand and ever coarser to the horizon.

use super::Terrain;
use crate::base::{maths::smoothstep, plane::Extent};
use glam::{DVec2, DVec3, Vec2, Vec3};
use noise::{NoiseFn, Perlin};

/// Of measured ground, and of made-up ground, which has no detail to lose.
const MAX_CELLS_ACROSS: [f64; 2] = [256.0, 128.0];
const GROWTH: f32 = 1.22;

/// In the local frame: metres from the scene's origin, z up.
#[derive(Debug, Clone)]
pub struct Surface {
    pub xs: Vec<f32>,
    pub ys: Vec<f32>,
    heights: Vec<f32>,
}

impl Surface {
    pub fn new(terrain: &Terrain, stand: Extent, origin: DVec3) -> Self {
        let core = stand.grown(25.0);
        let (finest, most_cells) = if let Terrain::Measured(grid) = terrain {
            (grid.cell_m.clamp(0.75, 4.0), MAX_CELLS_ACROSS[0])
        } else {
            (4.0, MAX_CELLS_ACROSS[1])
        };

        let cell = finest.max(core.size().max_element() / most_cells) as f32;
        let reach = (core.size().max_element() as f32 * 6.0).max(6000.0);
        let axis = |a: usize| {
            lines(
                (core.min[a] - origin[a]) as f32,
                (core.max[a] - origin[a]) as f32,
                cell,
                reach,
            )
        };

        let xs = axis(0);
        let ys = axis(1);
        let known = if let Terrain::Measured(grid) = terrain {
            core.union(grid.extent())
        } else {
            core
        };

        let relief = terrain.relief();
        let hills = Perlin::new(7);
        let hill_m = if let Terrain::Flat = terrain {
            0.0
        } else {
            130.0
        };

        let height = |x: f32, y: f32| {
            let at = origin.truncate() + DVec2::new(x.into(), y.into());
            // Far hills close the view, well away from anything that was measured.
            let rise = f64::from(smoothstep(
                150.0,
                2200.0,
                at.distance(at.clamp(known.min, known.max)) as f32,
            ));

            let swell = 0.35
                + hills.get((at / 1500.0).to_array())
                + 0.35 * hills.get((at / 520.0).to_array());
            (relief(at) - origin.z + rise * hill_m * swell) as f32
        };

        let heights = ys
            .iter()
            .flat_map(|&y| xs.iter().map(move |&x| (x, y)))
            .map(|(x, y)| height(x, y))
            .collect();
        Self { xs, ys, heights }
    }

    pub fn vertex(&self, column: usize, row: usize) -> Vec3 {
        let column = column.min(self.xs.len() - 1);
        let row = row.min(self.ys.len() - 1);
        Vec3::new(
            self.xs[column],
            self.ys[row],
            self.heights[row * self.xs.len() + column],
        )
    }

    pub fn normal(&self, column: usize, row: usize) -> Vec3 {
        let east = self.vertex(column + 1, row) - self.vertex(column.saturating_sub(1), row);
        east.cross(self.vertex(column, row + 1) - self.vertex(column, row.saturating_sub(1)))
            .normalize()
    }

    /// On the triangles themselves. Each cell is cut from its south-west to its north-east corner.
    pub fn height(&self, at: Vec2) -> f32 {
        let locate = |lines: &[f32], value: f32| {
            let cell = lines
                .partition_point(|line| *line <= value)
                .clamp(1, lines.len() - 1)
                - 1;
            (
                cell,
                ((value - lines[cell]) / (lines[cell + 1] - lines[cell])).clamp(0.0, 1.0),
            )
        };

        let (column, u) = locate(&self.xs, at.x);
        let (row, v) = locate(&self.ys, at.y);
        let z = |east: usize, north: usize| self.vertex(column + east, row + north).z;

        let (middle, long, short) = if u >= v {
            (z(1, 0), u, v)
        } else {
            (z(0, 1), v, u)
        };

        z(0, 0) + (middle - z(0, 0)) * long + (z(1, 1) - middle) * short
    }

    /// How far along the ray the ground is met, if before `limit`.
    pub fn hit(&self, from: Vec3, direction: Vec3, limit: f32) -> Option<f32> {
        let is_under = |distance: &f32| {
            let point = from + direction * *distance;
            point.z < self.height(point.truncate())
        };

        let steps = std::iter::successors(Some(0.2), |distance: &f32| {
            Some(distance + (distance * 0.01).max(0.2))
        });

        // An orbiting camera may be inside a hill.
        steps
            .take_while(|distance| *distance < limit)
            .skip_while(is_under)
            .find(is_under)
    }
}

fn lines(from: f32, to: f32, cell: f32, reach: f32) -> Vec<f32> {
    let count = ((to - from) / cell).ceil() as usize;
    let outward = std::iter::successors(Some((cell * GROWTH, cell * GROWTH)), |(offset, step)| {
        let step = (step * GROWTH).min(reach / 24.0);
        Some((offset + step, step))
    });

    let outward: Vec<f32> = outward
        .map(|(offset, _)| offset)
        .take_while(|offset| *offset < reach)
        .collect();

    let before = outward.iter().rev().map(|offset| from - offset);
    before
        .chain((0..=count).map(|i| from + i as f32 * cell))
        .chain(
            outward
                .iter()
                .map(|offset| from + count as f32 * cell + offset),
        )
        .collect()
}
