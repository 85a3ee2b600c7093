//! Trees by their tops: a canopy height model, its local maxima, and a watershed from them.

use super::{
    LOWEST_TOP_M, Settings,
    field::{Field, Lattice},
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
/// Enough to join the shoots of one top, and too little to join two trees.
const SMOOTHING_M: f64 = 0.4;
/// A top is the highest within a circle of this diameter, and this share of its height more.
const WINDOW_M: f64 = 2.0;
const WINDOW_PER_HEIGHT: f64 = 0.05;
/// Cells below this share of their top's height are not of its crown.
const CROWN_SHARE: f32 = 0.3;

/// `points` have their height above the ground for z.
pub fn trees(
    points: &[DVec3],
    floor: &[DVec3],
    lattice: Lattice,
    footprint: &Boundary,
    settings: &Settings,
) -> Vec<Segment> {
    let min_height_m = settings.min_height_m.unwrap_or(LOWEST_TOP_M);
    let canopy = canopy_model(points, floor, lattice);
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
    let tops: Vec<usize> = (0..lattice.count())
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
        if let Some(owner) = owners[lattice.cell_of(point.truncate())] {
            members[owner as usize].push(number);
        }
    }

    // Most tops on the rim belong to trees outside. They only claim their crowns.
    let is_inner = |at: DVec2| {
        [DVec2::X, DVec2::Y, DVec2::NEG_X, DVec2::NEG_Y]
            .iter()
            .all(|side| footprint.contains(at + side * lattice.cell_m))
    };
    let inner = tops
        .into_iter()
        .zip(members)
        .filter(|(top, members)| is_inner(lattice.centre(*top)) && !members.is_empty());
    let segment = |((top, members), id): ((usize, Vec<u32>), u32)| Segment {
        position_m: lattice.centre(top),
        height_m: Some(canopy.around(top, 1).fold(0.0, f32::max).into()),
        ..Segment::new(id, members)
    };
    inner.zip(1..).map(segment).collect()
}

fn canopy_model(points: &[DVec3], floor: &[DVec3], lattice: Lattice) -> Field {
    let mut field = Field::empty(lattice);
    for point in floor {
        field.values[lattice.cell_of(point.truncate())] = 0.0;
    }
    for point in points.iter().filter(|point| point.z < limits::HEIGHT_M) {
        let highest = &mut field.values[lattice.cell_of(point.truncate())];
        *highest = highest.max(point.z.max(0.0) as f32);
    }

    for _ in 0..FILLING_ROUNDS {
        field = field.map(|cell| match field.values[cell] {
            own if own.is_nan() => mean(
                field
                    .around(cell, 1)
                    .filter(|value| !value.is_nan())
                    .map(f64::from),
            )
            .map_or(own, |mean| mean as f32),
            own => own,
        });
    }
    let field = field.map(|cell| field.values[cell].max(0.0));

    field.map(|cell| {
        let mut around = [0.0; 9];
        around
            .iter_mut()
            .zip(field.around(cell, 1))
            .for_each(|(place, value)| *place = value);
        let median = *around.select_nth_unstable_by(4, f32::total_cmp).1;
        Some(field.values[cell])
            .filter(|own| median - own <= PIT_M)
            .unwrap_or(median)
    })
}

/// Of equals, the first wins.
fn is_top(field: &Field, cell: usize, window_m: f64) -> bool {
    let lattice = field.lattice;
    let own = field.values[cell];
    let is_higher =
        |other: usize| field.values[other] > own || (field.values[other] == own && other < cell);
    let is_in_window =
        |other: usize| lattice.centre(other).distance(lattice.centre(cell)) <= window_m / 2.0;

    let reach = (window_m / 2.0 / lattice.cell_m) as i32;
    !lattice.square(cell, 1).any(is_higher)
        && !lattice
            .square(cell, reach)
            .any(|other| is_higher(other) && is_in_window(other))
}

/// For each cell, the top whose crown it is part of.
fn watershed(smooth: &Field, tops: &[usize], lowest_m: f32) -> Vec<Option<u32>> {
    let mut owners = vec![None; smooth.values.len()];
    // Heights are not negative, so their bits sort as they do.
    let entry = |cell: usize| (smooth.values[cell].to_bits(), Reverse(cell));
    let mut queue: BinaryHeap<(u32, Reverse<usize>)> = tops.iter().copied().map(entry).collect();
    for (top, number) in tops.iter().zip(0..) {
        owners[*top] = Some(number);
    }

    while let Some((_, Reverse(cell))) = queue.pop() {
        for side in smooth.lattice.sides(cell) {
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
