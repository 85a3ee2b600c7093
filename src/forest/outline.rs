//! Infers a plot's outline from its mapped stems, where they fill one.

use crate::{
    base::{
        maths::round_to,
        notes::Notes,
        plane::{Extent, convex_hull},
    },
    forest::ForestMessage,
    survey::{Boundary, BoundarySource, Estimated, PlotArea, Stand},
};
use glam::DVec2;
use std::collections::HashSet;

/// Fewer stems cannot show a shape, so they get the rectangle around them.
const MIN_STEMS_FOR_SHAPE: usize = 50;
/// A plot lies askew if a turned rectangle is smaller than the upright one by more than chance would make it: by this
/// over the number of stems, and a little more.
const CHANCE_GAIN_OF_A_STEM: f64 = 4.0;
const LEAST_GAIN: f64 = 0.02;
const MIN_STEMS_FOR_TURN: usize = 20;
/// A sample of about this many stems draws the outline to a percent or so.
const SAMPLE_STEMS: usize = 5000;
/// A plot that takes less of its rectangle than this is round, or of some other shape.
const RECTANGULAR_SHARE: f64 = 0.85;
/// Stocking is judged on squares that hold this many stems on average. In a stand, only larger gaps leave one empty.
const STEMS_A_SQUARE: f64 = 10.0;
/// With less than this share of such squares stocked, the trees are separate groups or rows and not one plot.
const STOCKED_SHARE: f64 = 0.5;

/// `all_mapped` is the extent of the trees, if it is known that all their positions are measured.
pub fn infer(stand: &Stand, all_mapped: Option<Extent>, notes: &mut Notes) -> Option<PlotArea> {
    let mapped = || {
        stand
            .trees
            .iter()
            .filter(|tree| !tree.estimated.has(Estimated::POSITION))
    };
    let count = mapped().count();
    if count * 2 < stand.trees.len() {
        return None;
    }

    let positions = || mapped().map(|tree| tree.position_m);
    let extent = all_mapped.filter(|_| count == stand.trees.len());
    let extent = extent.or_else(|| Extent::without_strays(&positions().collect::<Vec<_>>()));
    let extent = extent.filter(|extent| extent.area() > 0.0)?;

    let mut boundary = Boundary::Rectangle(extent);
    // Chosen by position, so that the order of the rows does not count.
    let stride = (count / SAMPLE_STEMS).max(1) as u64;
    let chosen = mapped().filter(|tree| stride == 1 || tree.seed(0).is_multiple_of(stride));
    let stems: Vec<DVec2> = chosen
        .map(|tree| tree.position_m)
        .filter(|at| extent.contains(*at))
        .collect();

    let least_gain = CHANCE_GAIN_OF_A_STEM / stems.len() as f64 + LEAST_GAIN;
    if let Some(turned) = turned_rectangle(&stems).filter(|turned| {
        stems.len() >= MIN_STEMS_FOR_TURN && turned.area_m2() < (1.0 - least_gain) * extent.area()
    }) {
        boundary = turned;
    }
    if stems.len() >= MIN_STEMS_FOR_SHAPE {
        let hull = widened_hull(&stems);
        if hull.area_m2() < RECTANGULAR_SHARE * boundary.area_m2() {
            boundary = hull;
        }
        if stocked_share(&stems, boundary.area_m2()) < STOCKED_SHARE {
            notes.assume(ForestMessage::StemsFillNoPlot);
            return None;
        }
    }
    Some(PlotArea {
        boundary,
        source: BoundarySource::Inferred,
    })
}

/// Returns the smallest rectangle around the stems, one side of which lies along a side of their hull.
fn turned_rectangle(stems: &[DVec2]) -> Option<Boundary> {
    /// It is grown by this much, so that rounding leaves no stem outside.
    const MARGIN_M: f64 = 0.002;

    let hull = convex_hull(stems);
    let along_side = |(from, to): (&DVec2, &DVec2)| {
        let turn = (to - from).try_normalize()?;
        let turned_back = hull
            .iter()
            .map(|corner| DVec2::new(turn.x, -turn.y).rotate(corner - hull[0]));
        Some((turn, Extent::around(turned_back)?))
    };
    let sides = hull.iter().zip(hull.iter().cycle().skip(1));
    let (turn, extent) = sides
        .filter_map(along_side)
        .min_by(|a, b| a.1.area().total_cmp(&b.1.area()))?;
    let placed = |corner: DVec2| (hull[0] + turn.rotate(corner)).map(|metres| round_to(metres, 3));
    (extent.area() > 1.0)
        .then(|| Boundary::Polygon(extent.grown(MARGIN_M).corners().map(placed).into()))
}

/// The convex hull lies inside the plot, so it is widened as Ripley and Rasson (1977) give for a random stand.
fn widened_hull(stems: &[DVec2]) -> Boundary {
    let corners = convex_hull(stems);
    let inner_share = 1.0 - corners.len() as f64 / stems.len() as f64;
    let scale = inner_share.max(0.5).sqrt().recip();

    let centre = corners.iter().sum::<DVec2>() / corners.len() as f64;
    let widened =
        |corner: &DVec2| (centre + (corner - centre) * scale).map(|metres| round_to(metres, 3));
    Boundary::Polygon(corners.iter().map(widened).collect())
}

/// Returns the share of the area's squares that hold a stem. It is 0 for stems on one line, which fill no area.
fn stocked_share(stems: &[DVec2], area_m2: f64) -> f64 {
    let places: HashSet<[u64; 2]> = stems
        .iter()
        .map(|stem| stem.to_array().map(f64::to_bits))
        .collect();
    let squares = places.len() as f64 / STEMS_A_SQUARE;
    let side_m = (area_m2 / squares).sqrt();
    if area_m2 < 1.0 {
        return 0.0;
    }

    let stocked: HashSet<_> = stems
        .iter()
        .map(|stem| (stem / side_m).floor().as_i64vec2())
        .collect();
    stocked.len() as f64 / squares
}
