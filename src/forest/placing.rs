//! Finds room in the plot for trees that have no position.

use super::outline;
use crate::{
    base::{
        maths::median,
        notes::Notes,
        plane::{Extent, Neighbours},
        random::Random,
    },
    forest::ForestMessage,
    survey::{Boundary, Estimated, Stand, Tree, design::M2_PER_HA},
};
use glam::DVec2;

/// Trees are drawn at this basal area when nothing tells how large the plot is. No figure rests on it.
const USUAL_BASAL_AREA_M2_HA: f64 = 30.0;

pub fn place(stand: &mut Stand, seed: u64, notes: &mut Notes) {
    forget_placeholder(&mut stand.trees, notes);
    let extent = stand.tree_extent();

    for tree in stand.trees.iter().filter(|tree| {
        !tree.position_m.is_nan() && extent.is_some_and(|e| !e.contains(tree.position_m))
    }) {
        notes.fault(ForestMessage::FaultStrayPosition, tree.line, || {
            ForestMessage::StrayPosition {
                id: tree.label.to_string(),
                x: tree.position_m.x,
                y: tree.position_m.y,
            }
            .into()
        });
    }

    let is_unplaced = |tree: &&Tree| tree.position_m.is_nan();
    let count = stand.trees.iter().filter(is_unplaced).count();
    if count > 0 {
        let room = stand.area.as_ref().map_or_else(
            || made_up_room(stand, extent, count),
            |area| area.boundary.clone(),
        );
        scatter(&mut stand.trees, &room, seed);
        notes.warn(ForestMessage::PlacedAtRandom { count });
    }

    if stand.area.is_none() {
        stand.area = outline::infer(stand, extent.filter(|_| count == 0), notes);
    }
}

/// Chooses the ground for `count` unplaced trees: among the placed ones if there is room, or else a square of the
/// likeliest size.
fn made_up_room(stand: &Stand, placed: Option<Extent>, count: usize) -> Boundary {
    const MIN_ROOM_M2: f64 = 0.5;

    let side = (likely_area_ha(stand) * M2_PER_HA).sqrt();
    let min = placed.map_or(DVec2::ZERO, |extent| extent.centre() - side / 2.0);
    let among_placed = placed.filter(|extent| extent.area() > count as f64 * MIN_ROOM_M2);
    Boundary::Rectangle(among_placed.unwrap_or(Extent {
        min,
        max: min + side,
    }))
}

/// When most trees share one position, such as 0, 0, it stands for "not measured" or for the plot as a whole.
fn forget_placeholder(trees: &mut [Tree], notes: &mut Notes) {
    const MIN_SHARING_TREES: usize = 8;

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

    if sharing >= MIN_SHARING_TREES && sharing * 2 > placed().count() {
        notes.warn(ForestMessage::SharedPosition {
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

fn likely_area_ha(stand: &Stand) -> f64 {
    /// The trees are drawn no denser than this, and no sparser than one to a hectare.
    const MAX_STEMS_PER_HA: f64 = 10_000.0;
    /// The smallest plot is a square of 5 m.
    const MIN_AREA_HA: f64 = 0.0025;

    let trees = &stand.trees;
    let basal_area_m2: f64 = trees.iter().map(Tree::basal_area_m2).sum();
    let basal_area_m2_ha: f64 = trees
        .iter()
        .map(|tree| tree.basal_area_m2() * tree.per_ha)
        .sum();
    let area_ha = match stand.stated_area {
        // Records of a sample are given the room on which they have the stand's basal area.
        _ if basal_area_m2_ha > 0.0 => basal_area_m2 / basal_area_m2_ha,
        Some(stated) => stated.area_m2 / M2_PER_HA,
        None => basal_area_m2 / USUAL_BASAL_AREA_M2_HA,
    };
    area_ha
        .clamp(trees.len() as f64 / MAX_STEMS_PER_HA, trees.len() as f64)
        .max(MIN_AREA_HA)
}

/// Places each tree that has no position at random within `room`, the thickest first.
pub(super) fn scatter(trees: &mut [Tree], room: &Boundary, seed: u64) {
    /// Each tree takes the clearest of this many random positions, which spaces the trees as a stand does.
    const CANDIDATE_POSITIONS: usize = 4;
    /// This many random tries are enough to hit subplots that fill a small share of their extent.
    const MAX_TRIES: usize = 400;

    /// Spacing more trees than this would take seconds, and nobody could see it in so large a stand.
    const MAX_SPACED_TREES: usize = 100_000;

    let mut random = Random::new(seed);
    if trees.len() > MAX_SPACED_TREES {
        let centre = room.extent().centre();
        for tree in trees.iter_mut().filter(|tree| tree.position_m.is_nan()) {
            tree.position_m = room
                .random_points(MAX_TRIES, &mut random)
                .next()
                .unwrap_or(centre);
            tree.estimated.add(Estimated::POSITION);
        }
        return;
    }

    let mut taken = Neighbours::new(
        trees
            .iter()
            .filter(|tree| !tree.position_m.is_nan())
            .map(|tree| tree.position_m.to_array()),
    );

    let mut order: Vec<usize> = (0..trees.len())
        .filter(|&row| trees[row].position_m.is_nan())
        .collect();
    order.sort_by(|&a, &b| trees[b].dbh_cm.total_cmp(&trees[a].dbh_cm));
    let extent = room.extent();

    for index in order {
        let clearance = |position: DVec2| {
            (
                taken
                    .nearest(position.to_array())
                    .next()
                    .map_or(0.0, |(_, distance)| distance),
                position,
            )
        };

        let best = room
            .random_points(MAX_TRIES, &mut random)
            .take(CANDIDATE_POSITIONS)
            .map(clearance)
            .max_by(|a, b| a.0.total_cmp(&b.0));

        trees[index].position_m = best.map_or(extent.centre(), |(_, position)| position);
        trees[index].estimated.add(Estimated::POSITION);
        taken.insert(trees[index].position_m.to_array(), index);
    }
}
