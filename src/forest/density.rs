//! Draws a sampled stand at its true density, by copying the records that stand for many trees.

use super::{
    placing::scatter,
    sample::{AreaSource, Sample},
};
use crate::{
    base::{Amount, Quantity, Result, notes::Notes, plane::Extent},
    forest::ForestMessage,
    survey::{Boundary, BoundarySource, Estimated, PlotArea, Stand, design::M2_PER_HA},
};
use glam::DVec2;
use std::ops::RangeInclusive;

/// A plot with no outline is drawn on an area in this range, which is large enough to walk in, and small enough that
/// seedlings do not run to millions.
const DRAWN_AREA_HA: RangeInclusive<f64> = 0.25..=1.0;
/// Copying is worth offering if it would add this share to the trees.
const WORTH_OFFERING: f64 = 0.25;

/// The ground to fill: the plot's outline, or else a square on which the rarest record is about one tree.
fn ground(stand: &Stand) -> Boundary {
    if let Some(area) = &stand.area {
        return area.boundary.clone();
    }

    let factors = stand
        .trees
        .iter()
        .map(|tree| tree.per_ha)
        .filter(|factor| *factor > 0.0);
    let rarest_ha = factors.reduce(f64::min).map_or(0.0, f64::recip);
    let area_ha = rarest_ha.clamp(*DRAWN_AREA_HA.start(), *DRAWN_AREA_HA.end());

    let half_side = DVec2::splat((area_ha * M2_PER_HA).sqrt() / 2.0);
    let centre = stand.tree_extent().map_or(DVec2::ZERO, Extent::centre);
    Boundary::Rectangle(Extent {
        min: centre - half_side,
        max: centre + half_side,
    })
}

/// Counts the trees that each record stands for on `ground`. Returns `None` if no record stands for more than itself.
fn tree_counts(stand: &Stand, ground: &Boundary) -> Option<Vec<usize>> {
    let area_ha = ground.area_m2() / M2_PER_HA;
    // What rounding takes from one record goes to the next, so that the total is right.
    let mut owed = 0.0;
    let mut number = |per_ha: f64| {
        owed += if per_ha.is_finite() {
            per_ha * area_ha
        } else {
            1.0
        };
        let number = owed.round().max(1.0);
        owed = (owed - number).max(-0.5);
        number as usize
    };

    let tree_counts: Vec<usize> = stand.trees.iter().map(|tree| number(tree.per_ha)).collect();
    tree_counts
        .iter()
        .any(|number| *number > 1)
        .then_some(tree_counts)
}

/// Counts the trees that the stand would have at its true density. Returns `None` if copying would add few or none.
pub fn true_count(stand: &Stand) -> Option<usize> {
    let has_copies = stand
        .trees
        .iter()
        .any(|tree| tree.estimated.has(Estimated::COPY));
    if has_copies || Sample::of(stand).source != AreaSource::ExpansionFactors {
        return None;
    }

    let count = tree_counts(stand, &ground(stand))?
        .into_iter()
        .fold(0, usize::saturating_add);
    (count as f64 >= stand.trees.len() as f64 * (1.0 + WORTH_OFFERING)).then_some(count)
}

/// Copies the records until the stand has its true density. A record shares its expansion factor with its copies, so no
/// figure per hectare changes.
pub fn expand_to_true_density(stand: &mut Stand, seed: u64, notes: &mut Notes) -> Result<()> {
    let ground = ground(stand);
    let tree_counts = true_count(stand).and_then(|_| tree_counts(stand, &ground));
    let Some(tree_counts) = tree_counts else {
        notes.assume(ForestMessage::NothingToCopy);
        return Ok(());
    };

    let records = stand.trees.len();
    stand.repeat_trees(&tree_counts, Estimated::COPY)?;
    // Trees that were placed at random had less room, or more.
    for tree in stand
        .trees
        .iter_mut()
        .filter(|tree| tree.estimated.has(Estimated::POSITION))
    {
        tree.position_m = DVec2::NAN;
    }
    scatter(&mut stand.trees, &ground, seed);

    notes.assume(ForestMessage::CopiesDrawn {
        copies: stand.trees.len() - records,
        records,
        area: Amount(Quantity::Land, ground.area_m2() / M2_PER_HA, 2),
    });
    stand.area.get_or_insert(PlotArea {
        boundary: ground,
        source: BoundarySource::Inferred,
    });
    Ok(())
}
