//! Settles a plot's outline, and finds room in it for trees that have no position.

use crate::{
    base::{
        Message,
        maths::{median, round_to},
        notes::Notes,
        plane::{Extent, Neighbours},
        random::Random,
    },
    survey::{Boundary, BoundarySource, Estimated, PlotArea, Stand, Tree},
};
use glam::DVec2;

/// The stocking assumed when nothing tells how large the plot is.
const USUAL_BASAL_AREA_M2_HA: f64 = 30.0;

pub fn place(stand: &mut Stand, seed: u64, notes: &mut Notes) {
    forget_placeholder(&mut stand.trees, notes);
    let extent = stand.tree_extent();
    let inferred = |extent: Extent| PlotArea {
        boundary: Boundary::Rectangle(extent),
        source: BoundarySource::Inferred,
    };

    let unplaced: Vec<usize> = (0..stand.trees.len())
        .filter(|&i| stand.trees[i].position_m.is_nan())
        .collect();

    for tree in stand.trees.iter().filter(|tree| {
        !tree.position_m.is_nan() && extent.is_some_and(|e| !e.contains(tree.position_m))
    }) {
        notes.fault(Message::FaultStrayPosition, tree.line, || {
            Message::StrayPosition {
                id: tree.label.to_string(),
                x: tree.position_m.x,
                y: tree.position_m.y,
            }
        });
    }

    if !unplaced.is_empty() {
        let around_placed = extent.filter(|e| e.area() > unplaced.len() as f64 * 0.5);
        let room = stand
            .area
            .as_ref()
            .map(|area| area.boundary.clone())
            .unwrap_or_else(|| {
                let side = (likely_area_ha(&stand.trees) * 1e4).sqrt();
                let min = extent.map_or(DVec2::ZERO, |extent| extent.centre() - side / 2.0);
                Boundary::Rectangle(around_placed.unwrap_or(Extent {
                    min,
                    max: min + side,
                }))
            });

        scatter(&mut stand.trees, &unplaced, &room, seed);
        notes.warn(Message::PlacedAtRandom {
            count: unplaced.len(),
        });
    }

    if stand.area.is_none() {
        stand.area = stand
            .tree_extent()
            .filter(|extent| extent.area() > 0.0)
            .map(inferred);
    }
}

/// When most trees share one position, such as 0, 0, it stands for "not measured" or for the plot as a whole.
fn forget_placeholder(trees: &mut [Tree], notes: &mut Notes) {
    let placed = || {
        trees
            .iter()
            .map(|tree| tree.position_m)
            .filter(|position| position.is_finite())
    };

    let usual = DVec2::from_array(
        [0, 1].map(|axis| median(placed().map(|position| position[axis])).unwrap_or(0.0)),
    );
    let sharing = placed().filter(|position| *position == usual).count();

    if sharing >= 8 && sharing * 2 > placed().count() {
        notes.warn(Message::SharedPosition {
            count: sharing,
            x: usual.x,
            y: usual.y,
        });

        // One stays, so that the others are placed around it.
        let mut sharers = trees.iter_mut().filter(|tree| tree.position_m == usual);
        sharers
            .next()
            .into_iter()
            .for_each(|first| first.estimated.add(Estimated::POSITION));

        sharers.for_each(|tree| tree.position_m = DVec2::NAN);
    }
}

fn likely_area_ha(trees: &[Tree]) -> f64 {
    let per_ha: f64 = trees.iter().map(|tree| tree.per_ha).sum();
    let by_stocking = trees.iter().map(Tree::basal_area_m2).sum::<f64>() / USUAL_BASAL_AREA_M2_HA;
    let area_ha = if per_ha.is_finite() {
        trees.len() as f64 / per_ha
    } else {
        by_stocking
    };
    area_ha
        .clamp(trees.len() as f64 / 10_000.0, trees.len() as f64)
        .max(0.0025)
}

/// Each tree, the thickest first, takes the roomiest of a few random spots.
fn scatter(trees: &mut [Tree], unplaced: &[usize], room: &Boundary, seed: u64) {
    let mut random = Random::new(seed);
    let mut taken = Neighbours::new(
        trees
            .iter()
            .filter(|tree| !tree.position_m.is_nan())
            .map(|tree| tree.position_m.to_array()),
    );

    let mut order = unplaced.to_vec();
    order.sort_by(|&a, &b| trees[b].dbh_cm.total_cmp(&trees[a].dbh_cm));
    let extent = room.extent();

    for index in order {
        let spots = std::iter::repeat_with(|| {
            (extent.min + extent.size() * DVec2::new(random.unit(), random.unit()))
                .map(|v| round_to(v, 2))
        });

        let clearance = |spot: DVec2| {
            (
                taken
                    .nearest(spot.to_array())
                    .next()
                    .map_or(0.0, |(_, distance)| distance),
                spot,
            )
        };

        let best = spots
            .take(400)
            .filter(|spot| room.contains(*spot))
            .take(4)
            .map(clearance)
            .max_by(|a, b| a.0.total_cmp(&b.0));

        trees[index].position_m = best.map_or(extent.centre(), |(_, spot)| spot);
        trees[index].estimated.add(Estimated::POSITION);
        taken.insert(trees[index].position_m.to_array(), index);
    }
}
