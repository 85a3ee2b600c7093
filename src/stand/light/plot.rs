//! Checks that a stand's trees can stand for its canopy, chooses the plot's ground, and notes what is in doubt.

use super::{Edges, edges::MappedArea};
use crate::{
    base::{Amount, Quantity, Result, bail, maths::quantile, notes::Notes, plane::Extent},
    forest::sample::Sample,
    stand::{StandMessage, scenario::StandState},
    survey::{Boundary, BoundarySource, Estimated, PlotArea, Stand, Tree},
};
use glam::DVec2;

/// Fewer stems than this are single trees, and the rectangle around them is no plot.
const MIN_STEMS_FOR_PLOT: usize = 10;
/// With more than this share of its trees placed at random, a stand is no stem map.
const MAX_SCATTERED_SHARE: f64 = 0.2;
/// The stand's top height is this quantile of the live trees' heights.
const TOP_QUANTILE: f64 = 0.9;

pub struct Plot {
    pub area: PlotArea,
    pub edges: Edges,
    pub is_stem_map: bool,
}

/// Chooses the plot and its edges. It goes by the survey, so that they are the same in every year and scenario.
pub fn of(state: &StandState, edges: Option<Edges>, notes: &mut Notes) -> Result<Plot> {
    let scene = state.surveyed_scene();
    let stand = &*scene.stand;
    if stand.part.is_piled {
        bail!(StandMessage::LightOfPile);
    }

    let live: Vec<&Tree> = stand.trees.iter().filter(|tree| tree.is_live()).collect();
    let with = |flag: Estimated| live.iter().filter(|tree| tree.estimated.has(flag)).count();
    let scattered = with(Estimated::POSITION);
    let is_stem_map = scattered as f64 <= MAX_SCATTERED_SHARE * live.len() as f64;

    let area = stand
        .area
        .clone()
        .or_else(|| square_of_stated_area(stand).filter(|_| !is_stem_map));
    if stands_for_more(stand, &live) {
        bail!(StandMessage::LightNeedsTrueDensity);
    }
    if !is_stem_map && area.is_none() {
        bail!(StandMessage::LightNeedsArea);
    }
    if !is_stem_map {
        notes.warn(StandMessage::LightOfScatteredTrees { count: scattered });
    }

    let guessed = live.iter().filter(|tree| {
        [
            Estimated::HEIGHT,
            Estimated::CROWN_BASE,
            Estimated::CROWN_WIDTH,
        ]
        .iter()
        .any(|flag| tree.estimated.has(*flag))
    });
    match guessed.count() {
        0 => {}
        count => notes.warn(StandMessage::LightOfEstimatedCrowns {
            count,
            all: live.len(),
        }),
    }
    // A scan that shows few stems was taken from above.
    if scene.seen.is_some() && 2 * with(Estimated::DBH) > live.len() {
        notes.warn(StandMessage::LightOfAirborneScan);
    }

    let is_plot = |area: &PlotArea| {
        area.source != BoundarySource::Inferred
            || stand.trees.len() >= MIN_STEMS_FOR_PLOT
            || !is_stem_map
    };
    let area = area.filter(|area| edges == Some(Edges::Repeat) || is_plot(area));
    let edges = match (edges, &area) {
        (Some(Edges::Repeat), None) => bail!(StandMessage::RepeatNeedsOutline),
        (None, None) => {
            notes.warn(StandMessage::LightWithoutOutline);
            Edges::Open
        }
        (Some(Edges::Open), _) => {
            notes.assume(StandMessage::LightWithOpenEdges);
            Edges::Open
        }
        (_, Some(_)) => Edges::Repeat,
    };

    let under_crowns = || PlotArea {
        boundary: Boundary::Rectangle(scene.extent.grown(widest_radius_m(&live))),
        source: BoundarySource::Inferred,
    };
    Ok(Plot {
        area: area.unwrap_or_else(under_crowns),
        edges,
        is_stem_map,
    })
}

/// Whether its records are a sample, and not all the trees on its ground.
fn stands_for_more(stand: &Stand, live: &[&Tree]) -> bool {
    let sample = Sample::of(stand);
    let is_weighted = live
        .iter()
        .any(|tree| tree.per_ha.is_finite() || tree.count != 1.0);
    let held: Vec<&Tree> = live
        .iter()
        .copied()
        .filter(|tree| sample.holds(tree))
        .collect();
    is_weighted && !sample.is_full_census(&held)
}

/// Makes a square of the stated area, over which the trees with no positions were scattered.
fn square_of_stated_area(stand: &Stand) -> Option<PlotArea> {
    let half_side = DVec2::splat(stand.stated_area?.area_m2.sqrt() / 2.0);
    let centre = stand.tree_extent()?.centre();
    Some(PlotArea {
        boundary: Boundary::Rectangle(Extent {
            min: centre - half_side,
            max: centre + half_side,
        }),
        source: BoundarySource::File,
    })
}

fn widest_radius_m(trees: &[&Tree]) -> f64 {
    trees
        .iter()
        .flat_map(|tree| tree.radii_m)
        .fold(1.0, f64::max)
}

pub fn note_repeats(stand: &Stand, mapped: &MappedArea, notes: &mut Notes) {
    let percent = (100.0 * (1.0 - mapped.share)).round();
    notes.assume(match percent > 0.0 {
        true => StandMessage::LightWithFill { percent },
        false => StandMessage::LightWithRepeats,
    });
    if stand
        .area
        .as_ref()
        .is_some_and(|area| area.source == BoundarySource::Inferred)
    {
        notes.assume(StandMessage::LightOutlineInferred);
    }

    let live = stand.trees.iter().filter(|tree| tree.is_live());
    let top_m = quantile(live.map(|tree| tree.height_m), TOP_QUANTILE).unwrap_or(0.0);
    let width_m = (mapped.rectangle.area() * mapped.share).sqrt();
    if width_m < top_m {
        notes.warn(StandMessage::LightOfSmallPlot {
            width: Amount(Quantity::Length, width_m, 0),
            top: Amount(Quantity::Length, top_m, 0),
        });
    }
}
