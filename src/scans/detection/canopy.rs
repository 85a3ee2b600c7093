//! Finds trees by their tops: it makes a canopy height model, finds its local maxima, and runs a watershed from them.

use super::{
    LOWEST_TOP_M, Settings,
    raster::{CellGrid, HeightRaster},
};
use crate::{
    base::{limits, maths::mean},
    scans::lidar::plot::Segment,
    survey::Boundary,
};
use glam::{DVec2, DVec3};
use rayon::prelude::*;
use std::{cmp::Reverse, collections::BinaryHeap};

pub const CELL_M: f64 = 0.5;

/// Cells with no return are filled from their neighbours this many times. The rest are open ground.
const FILLING_ROUNDS: usize = 2;
/// A cell this far below its neighbours is a pulse that went through a crown.
const PIT_M: f32 = 2.0;
/// The canopy is smoothed with this standard deviation, which is enough to join the shoots of one top, and too little
/// to join two trees.
const SMOOTHING_M: f64 = 0.4;
/// A top is the highest cell within a circle, whose diameter is `WINDOW_M` plus `WINDOW_PER_HEIGHT` of the top's
/// height.
const WINDOW_M: f64 = 2.0;
const WINDOW_PER_HEIGHT: f64 = 0.05;
/// Cells below this share of their top's height are not of its crown.
const CROWN_SHARE: f32 = 0.3;

/// Finds the trees and their points. `points` have their height above the ground for z.
pub fn trees(
    points: &[DVec3],
    floor: &[DVec3],
    grid: CellGrid,
    footprint: &Boundary,
    settings: &Settings,
) -> Vec<Segment> {
    let min_height_m = settings.min_height_m.unwrap_or(LOWEST_TOP_M);
    let canopy = canopy_model(points, floor, grid);
    let smooth = canopy.smoothed(SMOOTHING_M);

    let window_m = |height_m: f64| {
        settings
            .top_window_m
            .unwrap_or(WINDOW_M + WINDOW_PER_HEIGHT * height_m)
    };
    let is_tall_top = |cell: &usize| {
        let height_m = f64::from(smooth.values[*cell]);
        height_m >= min_height_m && is_top(&smooth, *cell, window_m(height_m))
    };
    let tops: Vec<usize> = (0..grid.count())
        .into_par_iter()
        .filter(is_tall_top)
        .collect();

    let lowest_m = min_height_m.min(LOWEST_TOP_M);
    let owners = watershed(&smooth, &tops, lowest_m as f32);
    let mut members: Vec<Vec<u32>> = vec![Vec::new(); tops.len()];
    for (point, number) in points
        .iter()
        .zip(0..)
        .filter(|(point, _)| (lowest_m..limits::HEIGHT_M).contains(&point.z))
    {
        if let Some(owner) = owners[grid.cell_of(point.truncate())] {
            members[owner as usize].push(number);
        }
    }

    // Most tops on the rim belong to trees outside. They only claim their crowns.
    let is_inner = |at: DVec2| {
        [DVec2::X, DVec2::Y, DVec2::NEG_X, DVec2::NEG_Y]
            .iter()
            .all(|side| footprint.contains(at + side * grid.cell_m))
    };
    let inner = tops
        .into_iter()
        .zip(members)
        .filter(|(top, members)| is_inner(grid.centre(*top)) && !members.is_empty());
    let segment = |((top, members), id): ((usize, Vec<u32>), u32)| Segment {
        position_m: grid.centre(top),
        height_m: Some(canopy.around(top, 1).fold(0.0, f32::max).into()),
        ..Segment::new(id, members)
    };
    inner.zip(1..).map(segment).collect()
}

/// Makes a canopy height model from the highest point of each cell, with its empty cells and its pits filled.
fn canopy_model(points: &[DVec3], floor: &[DVec3], grid: CellGrid) -> HeightRaster {
    let mut raster = HeightRaster::empty(grid);
    for point in floor {
        raster.values[grid.cell_of(point.truncate())] = 0.0;
    }
    for point in points.iter().filter(|point| point.z < limits::HEIGHT_M) {
        let highest = &mut raster.values[grid.cell_of(point.truncate())];
        *highest = highest.max(point.z.max(0.0) as f32);
    }

    for _ in 0..FILLING_ROUNDS {
        raster = raster.map(|cell| match raster.values[cell] {
            own if own.is_nan() => mean(
                raster
                    .around(cell, 1)
                    .filter(|value| !value.is_nan())
                    .map(f64::from),
            )
            .map_or(own, |mean| mean as f32),
            own => own,
        });
    }
    let raster = raster.map(|cell| raster.values[cell].max(0.0));

    raster.map(|cell| {
        let mut around = [0.0; 9];
        around
            .iter_mut()
            .zip(raster.around(cell, 1))
            .for_each(|(place, value)| *place = value);
        let median = *around.select_nth_unstable_by(4, f32::total_cmp).1;
        Some(raster.values[cell])
            .filter(|own| median - own <= PIT_M)
            .unwrap_or(median)
    })
}

/// Whether a cell is the highest within its window. Of equally high cells, the first wins.
fn is_top(raster: &HeightRaster, cell: usize, window_m: f64) -> bool {
    let grid = raster.grid;
    let own = raster.values[cell];
    let is_higher =
        |other: usize| raster.values[other] > own || (raster.values[other] == own && other < cell);
    let is_in_window =
        |other: usize| grid.centre(other).distance(grid.centre(cell)) <= window_m / 2.0;

    let reach = (window_m / 2.0 / grid.cell_m) as i32;
    !grid.square(cell, 1).any(is_higher)
        && !grid
            .square(cell, reach)
            .any(|other| is_higher(other) && is_in_window(other))
}

/// Finds, for each cell, the top whose crown it is part of.
fn watershed(smooth: &HeightRaster, tops: &[usize], lowest_m: f32) -> Vec<Option<u32>> {
    let mut owners = vec![None; smooth.values.len()];
    // Heights are not negative, so their bits sort as they do.
    let entry = |cell: usize| (smooth.values[cell].to_bits(), Reverse(cell));
    let mut queue: BinaryHeap<(u32, Reverse<usize>)> = tops.iter().copied().map(entry).collect();
    for (top, number) in tops.iter().zip(0..) {
        owners[*top] = Some(number);
    }

    while let Some((_, Reverse(cell))) = queue.pop() {
        for side in smooth.grid.sides(cell) {
            if owners[side].is_none() && smooth.values[side] >= lowest_m {
                owners[side] = owners[cell];
                queue.push(entry(side));
            }
        }
    }

    for (owner, height_m) in owners.iter_mut().zip(&smooth.values) {
        owner.take_if(|top| *height_m < CROWN_SHARE * smooth.values[tops[*top as usize]]);
    }
    owners
}
