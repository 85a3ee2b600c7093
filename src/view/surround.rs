//! Look-alike trees around a plot, so that it does not stand alone in a field. They are decoration.

use crate::{base::random::Random, scene::Scene};
use glam::{DVec2, UVec2};

/// The open strip that tells the plot from its surround.
const RIDE_M: f64 = 7.0;
/// Enough for the far edge to be lost in the haze from within the plot.
const MAX_TREES: f64 = 24_000.0;
/// Closer than this, a thicket's surround would be too shallow to hide its edge.
const MIN_SPACING_M: f64 = 3.0;
/// Bounds the work around a plot that is kilometres wide.
const MAX_CELLS_ACROSS: u32 = 4000;
/// How far within its cell a tree may stray. Less than 1 keeps neighbours from touching.
const JITTER: f64 = 0.8;

/// Positions at the plot's own spacing, each with the row of the live tree that it copies.
pub fn plant(scene: &Scene) -> Vec<(DVec2, usize)> {
    let trees = &scene.stand.trees;
    let live: Vec<usize> = (0..trees.len())
        .filter(|&row| trees[row].is_live())
        .collect();
    if live.is_empty() {
        return Vec::new();
    }

    let area_m2 = scene
        .stand
        .area
        .as_ref()
        .map_or(scene.extent.area(), |area| area.boundary.area_m2());
    let spacing_m = (area_m2 / live.len() as f64).sqrt().max(MIN_SPACING_M);

    // The depth of a frame around the plot that has room for all the trees.
    let plot = scene.extent.grown(RIDE_M);
    let half_perimeter = plot.size().element_sum();
    let depth_m = ((half_perimeter.powi(2) + 4.0 * MAX_TREES * spacing_m.powi(2)).sqrt()
        - half_perimeter)
        / 4.0;
    let outer = plot.grown(depth_m);
    let cells = (outer.size() / spacing_m)
        .as_uvec2()
        .min(UVec2::splat(MAX_CELLS_ACROSS));

    let mut random = Random::new(scene.source.seed);
    let mut planted = Vec::new();
    for cell in (0..cells.y).flat_map(|y| (0..cells.x).map(move |x| UVec2::new(x, y))) {
        let stray = DVec2::new(random.unit(), random.unit()) * JITTER;
        let at = outer.min + (cell.as_dvec2() + stray) * spacing_m;
        let depth_share = at.distance(at.clamp(plot.min, plot.max)) / depth_m;
        if depth_share > 0.0 && depth_share < far_edge(at, &mut random) {
            planted.push((at, live[random.index(live.len())]));
        }
    }
    planted
}

/// The share of the frame's depth at which the trees end. It winds and frays, as a real forest's edge does.
fn far_edge(at: DVec2, random: &mut Random) -> f64 {
    const MEAN: f64 = 0.85;
    const WINDING: f64 = 0.12;
    const FRAYING: f64 = 0.25;
    /// Two lengths with no common factor, so that the bays do not repeat.
    const BAYS_M: DVec2 = DVec2::new(47.0, 61.0);

    let wave = (at.x / BAYS_M.x).sin() + (at.y / BAYS_M.y).cos();
    MEAN + WINDING * wave / 2.0 - FRAYING * random.unit().powi(2)
}
