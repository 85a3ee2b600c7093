//! The ground of a scan: its ground class, or what a progressive morphological filter (Zhang et al. 2003) leaves.

use super::{
    Route,
    raster::{CellGrid, HeightRaster},
};
use crate::{
    base::{
        Result, bail,
        maths::{ends, median},
        plane::Extent,
    },
    forest::terrain::{Grid, grid_with_cells},
    scans::{ScanMessage, lidar::ground::Plane},
};
use glam::DVec3;

/// A plane is fitted this many times, each time to the lower half. It keeps the filter from eating an uphill edge.
const FITTING_ROUNDS: usize = 5;
/// A cell is noise under the ground if it lies this far below the third lowest of the 5 by 5 cells around it.
const PIT_M: f32 = 1.0;
/// A cell is not ground if an opening lowers it by more than this, plus `SLOPE` for each metre of the opening's reach.
const ROUGHNESS_M: f64 = 0.15;
const SLOPE: f64 = 0.15;

/// Returns the side of a cell, and the distance within which there must be some ground. Both are smaller for a
/// terrestrial scan, which is denser and sees under the crowns.
fn scale_m(route: Route) -> (f64, f64) {
    match route {
        Route::Airborne => (1.0, 10.0),
        Route::Terrestrial => (0.5, 2.0),
    }
}

fn lowest_of_each_cell(points: &[DVec3], grid: CellGrid) -> Vec<Option<DVec3>> {
    let mut lowest: Vec<Option<DVec3>> = vec![None; grid.count()];
    for point in points {
        let kept = lowest[grid.cell_of(point.truncate())].get_or_insert(*point);
        if point.z < kept.z {
            *kept = *point;
        }
    }
    lowest
}

/// Makes the terrain through the lowest of these ground points in each cell.
pub fn surface(points: &[DVec3], extent: Extent, route: Route) -> Result<Grid> {
    let (cell_m, _) = scale_m(route);
    let lowest = lowest_of_each_cell(points, CellGrid::over(extent, cell_m)?);
    grid_with_cells(
        &Vec::from_iter(lowest.into_iter().flatten()),
        extent,
        cell_m,
    )
}

/// Picks points that lie on the ground, at most one in each cell.
pub fn filter(points: &[DVec3], extent: Extent, route: Route) -> Result<Vec<DVec3>> {
    let (cell_m, reach_m) = scale_m(route);
    let grid = CellGrid::over(extent, cell_m)?;
    let mut lowest = lowest_of_each_cell(points, grid);

    let origin = extent
        .centre()
        .extend(points.first().map_or(0.0, |point| point.z));
    let plane = lower_plane(Vec::from_iter(
        lowest.iter().flatten().map(|point| point - origin),
    ));
    let residuals = |lowest: &[Option<DVec3>]| {
        let mut raster = HeightRaster::empty(grid).map(|cell| {
            lowest[cell].map_or(f32::NAN, |point| plane.height_of(point - origin) as f32)
        });
        raster.fill_from_nearest();
        raster
    };

    let with_pits = residuals(&lowest);
    let depths = with_pits.map(|cell| {
        let mut around: Vec<f32> = with_pits.around(cell, 2).collect();
        *around.select_nth_unstable_by(2, f32::total_cmp).1 - with_pits.values[cell]
    });
    for (point, depth_m) in lowest.iter_mut().zip(depths.values) {
        point.take_if(|_| depth_m > PIT_M);
    }

    let mut raster = residuals(&lowest);
    for reach in 1..=(reach_m / cell_m) as i32 {
        let opened = raster.opened(reach);
        let most_m = (ROUGHNESS_M + SLOPE * f64::from(reach) * cell_m) as f32;
        for (cell, point) in lowest.iter_mut().enumerate() {
            point.take_if(|_| raster.values[cell] - opened.values[cell] > most_m);
        }
        raster = opened;
    }
    Ok(lowest.into_iter().flatten().collect())
}

/// Fails if the ground that was found is too steep to be real. In a scan whose ground was removed, the lowest points
/// are those of the crowns.
pub fn check_slope(found: &[DVec3], extent: Extent) -> Result<()> {
    /// The steepest ground has this rise over run across the whole scan. It is 56°, on which no stand grows.
    const STEEPEST: f64 = 1.5;

    let (low, high) =
        ends(found.iter().map(|point| point.z), f64::min, f64::max).unwrap_or_default();
    if high - low > STEEPEST * extent.size().length() {
        bail!(ScanMessage::ScanShowsNoGround);
    }
    Ok(())
}

/// Fits a plane to the lower half of the points. It is level if they lie in a line.
fn lower_plane(points: Vec<DVec3>) -> Plane {
    let mut plane = Plane::through(&points);
    for _ in 1..FITTING_ROUNDS {
        let middle = median(points.iter().map(|point| plane.height_of(*point))).unwrap_or_default();
        let lower: Vec<DVec3> = points
            .iter()
            .copied()
            .filter(|point| plane.height_of(*point) <= middle)
            .collect();
        plane = Some(Plane::through(&lower))
            .filter(|plane| plane.0.is_finite())
            .unwrap_or(plane);
    }
    if plane.0.is_finite() {
        plane
    } else {
        Plane(DVec3::ZERO)
    }
}
