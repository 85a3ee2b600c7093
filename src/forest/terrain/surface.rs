//! The ground exactly as it is drawn: triangles that are fine under the stand and ever coarser to the horizon.

use super::Terrain;
use crate::base::{maths::smoothstep, plane::Extent};
use glam::{DVec2, DVec3, Vec2, Vec3};
use noise::{NoiseFn, Perlin};

/// The fine core of the mesh reaches this far beyond the stand.
const CORE_MARGIN_M: f64 = 25.0;
/// The core's cells are as wide as the terrain's within these limits, unless there would be too many.
const MIN_CELL_M: f64 = 0.75;
const MAX_CELL_M: f64 = 4.0;
/// The core has at most this many cells across. Made-up ground has no detail to lose, so it gets fewer.
const MAX_MEASURED_CELLS_ACROSS: f64 = 256.0;
const MAX_MADE_UP_CELLS_ACROSS: f64 = 128.0;
/// Beyond the core, each cell is this many times as wide as the last, but the reach holds at least this many cells.
const CELL_GROWTH: f32 = 1.22;
const MIN_OUTER_CELLS: f32 = 24.0;
/// The mesh reaches this many times the core's width beyond it, and at least this far.
const REACH_PER_CORE: f32 = 6.0;
const MIN_REACH_M: f32 = 6000.0;

// Made-up hills close the view. Their numbers are set by eye.
const HILL_HEIGHT_M: f64 = 130.0;
/// The hills start this far from the stand and from any measured ground, and have their full height this far away.
const HILLS_START_M: f32 = 150.0;
const HILLS_FULL_M: f32 = 2200.0;
/// The hills are two octaves of noise, lifted so that more of the land rises than sinks.
const HILL_WAVELENGTH_M: f64 = 1500.0;
const KNOLL_WAVELENGTH_M: f64 = 520.0;
const KNOLL_SHARE: f64 = 0.35;
const HILL_LIFT: f64 = 0.35;

/// The mesh of the ground, in metres from the scene's origin with z up.
#[derive(Debug, Clone)]
pub struct Surface {
    pub xs: Vec<f32>,
    pub ys: Vec<f32>,
    heights: Vec<f32>,
}

impl Surface {
    pub fn new(terrain: &Terrain, stand: Extent, origin: DVec3) -> Self {
        let core = stand.grown(CORE_MARGIN_M);
        let (finest, most_cells) = if let Terrain::Measured(grid) = terrain {
            (
                grid.cell_m.clamp(MIN_CELL_M, MAX_CELL_M),
                MAX_MEASURED_CELLS_ACROSS,
            )
        } else {
            (MAX_CELL_M, MAX_MADE_UP_CELLS_ACROSS)
        };

        let cell = finest.max(core.size().max_element() / most_cells) as f32;
        let reach = (core.size().max_element() as f32 * REACH_PER_CORE).max(MIN_REACH_M);
        let axis = |a: usize| {
            mesh_lines(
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
            HILL_HEIGHT_M
        };

        let height = |x: f32, y: f32| {
            let at = origin.truncate() + DVec2::new(x.into(), y.into());
            let beyond_known_m = at.distance(at.clamp(known.min, known.max)) as f32;
            let rise = f64::from(smoothstep(HILLS_START_M, HILLS_FULL_M, beyond_known_m));

            let hill = hills.get((at / HILL_WAVELENGTH_M).to_array());
            let knoll = hills.get((at / KNOLL_WAVELENGTH_M).to_array());
            let swell = HILL_LIFT + hill + KNOLL_SHARE * knoll;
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

    /// Returns the height of the mesh's triangles at a point. Each cell is cut from its south-west to its north-east
    /// corner.
    pub fn height(&self, at: Vec2) -> f32 {
        let locate = |mesh_lines: &[f32], value: f32| {
            let cell = mesh_lines
                .partition_point(|line| *line <= value)
                .clamp(1, mesh_lines.len() - 1)
                - 1;
            (
                cell,
                ((value - mesh_lines[cell]) / (mesh_lines[cell + 1] - mesh_lines[cell]))
                    .clamp(0.0, 1.0),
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

    /// Marches along a ray, and returns the distance at which it meets the ground, if that is less than `limit`.
    pub fn hit(&self, from: Vec3, direction: Vec3, limit: f32) -> Option<f32> {
        /// A step is this share of the distance so far, and at least this long.
        const STEP_SHARE: f32 = 0.01;
        const MIN_STEP_M: f32 = 0.2;

        let is_under = |distance: &f32| {
            let point = from + direction * *distance;
            point.z < self.height(point.truncate())
        };

        let steps = std::iter::successors(Some(MIN_STEP_M), |distance: &f32| {
            Some(distance + (distance * STEP_SHARE).max(MIN_STEP_M))
        });

        // An orbiting camera may be inside a hill.
        steps
            .take_while(|distance| *distance < limit)
            .skip_while(is_under)
            .find(is_under)
    }
}

/// Places the mesh's lines along one axis: evenly from `from` to `to`, and ever farther apart out to `reach` on both
/// sides.
fn mesh_lines(from: f32, to: f32, cell: f32, reach: f32) -> Vec<f32> {
    let count = ((to - from) / cell).ceil() as usize;
    let first_step = cell * CELL_GROWTH;
    let outward = std::iter::successors(Some((first_step, first_step)), |(offset, step)| {
        let step = (step * CELL_GROWTH).min(reach / MIN_OUTER_CELLS);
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
