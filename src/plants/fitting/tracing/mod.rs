//! Traces the wood in a dense scan of a bare tree, and measures its radii.

mod assembly;
mod graph;
mod slices;
mod tracer;
mod tube;

use super::Draft;
use crate::{
    base::plane::Neighbours,
    plants::lsystem::{Segment, Skeleton},
    scans::lidar::{TreeCloud, thinned, thinned_to},
};
use glam::DVec3;
use graph::{Graph, Nearest};
use slices::Slice;
use tracer::Tracer;

/// More points than this are thinned, which keeps a fit to seconds.
const MAX_POINTS: usize = 400_000;
/// The points are thinned to cubes of one of these sizes. Closer points add nothing but the scanner's noise.
const CELLS_M: [f64; 6] = [0.01, 0.015, 0.02, 0.03, 0.045, 0.07];
/// A stump is in one piece if one axis has this share of its points.
const WHOLE_SHARE: f64 = 0.85;
/// The longest links of the two passes are these multiples of the points' spacing. Coarse links leave few holes in
/// bark, and trace the thick and the long wood. Fine links then keep neighbouring twigs apart.
const COARSE_LINK: f64 = 1.4;
const FINE_LINK: f64 = 0.7;
/// The coarse pass leaves a thin branch to the fine pass unless it reaches over this many slices.
const MIN_COARSE_REACH: usize = 12;
/// The stump reaches this many stem widths sideways, and this many upward, from the point nearest to the foot.
const STUMP_RADIUS_WIDTHS: f64 = 2.0;
const STUMP_HEIGHT_WIDTHS: f64 = 4.0;

/// The sizes here suit trees. A lower plant is traced as if it were this tall.
const MIN_HEIGHT_M: f64 = 3.0;
/// A leafy shoot is this share of the tree's height, but within these lengths.
const SPRAY_SHARE: f64 = 0.07;
const SPRAY_M: [f64; 2] = [0.02, 0.7];

pub(super) fn trace(cloud: &TreeCloud) -> Draft {
    let scale = (MIN_HEIGHT_M / cloud.height_m).max(1.0);
    let points: Vec<DVec3> = cloud.points.iter().map(|point| point * scale).collect();
    let (mut skeleton, measured_share) = trace_points(&points, cloud.stem_width_m * scale);
    skeleton.move_points(|point| point / scale);
    for segment in &mut skeleton.segments {
        segment.start_radius /= scale;
    }

    // The frame is the trunk and its limbs, and the twigs are what lies among the points.
    let stage = |segment: &Segment| segment.order.clamp(1, 3) as u8;
    Draft {
        stages: skeleton.segments.iter().map(stage).collect(),
        skeleton,
        spray_m: (cloud.height_m * SPRAY_SHARE).clamp(SPRAY_M[0], SPRAY_M[1]),
        measured_share: Some(measured_share),
    }
}

/// Returns the traced skeleton, and the share of its volume whose radius is measured. The stem's foot is at the origin.
fn trace_points(points: &[DVec3], stem_width_m: f64) -> (Skeleton, f64) {
    let points = thinned_to(points, even_cell_m(points, stem_width_m), MAX_POINTS);
    let near = Neighbours::new(points.iter().map(DVec3::to_array));
    let nearest = Nearest::new(&points, &near);
    let spacing_m = nearest.spacing_m(0..points.len());
    let stem = stump_points(&points, stem_width_m);
    let coarse_m = spacing_m.max(nearest.spacing_m(stem.iter().copied())) * COARSE_LINK;

    let mut tracer = Tracer::new(&points, &near, spacing_m, stem_width_m);
    for (link_m, min_reach) in [(coarse_m, MIN_COARSE_REACH), (spacing_m * FINE_LINK, 0)] {
        tracer.trace(&sliced(&points, &nearest, &stem, link_m), link_m, min_reach);
    }
    assembly::assemble(&tracer.branches, tracer.noise_m)
}

/// Returns the finest thinning at which the stump comes out in one piece, or else the finest of all. A scanner may
/// leave lines of close points far apart, and without thinning no link joins two such lines.
fn even_cell_m(points: &[DVec3], stem_width_m: f64) -> f64 {
    let stump: Vec<DVec3> = stump_points(points, stem_width_m)
        .into_iter()
        .map(|point| points[point])
        .collect();
    let is_whole = |cell_m: &f64| {
        let points = thinned(&stump, *cell_m);
        let all = Vec::from_iter(0..points.len());
        let nearest = Nearest::new(
            &points,
            &Neighbours::new(points.iter().map(DVec3::to_array)),
        );
        let link_m = nearest.spacing_m(0..points.len()) * COARSE_LINK;

        let slices = sliced(&points, &nearest, &all, link_m);
        let in_trunk: usize = slices::chains(&slices)[0]
            .iter()
            .map(|slice| slices[*slice].points.len())
            .sum();
        in_trunk as f64 >= points.len() as f64 * WHOLE_SHARE
    };
    let mut cells_m = CELLS_M
        .into_iter()
        .take_while(|cell_m| *cell_m < stem_width_m / 2.0);
    cells_m.find(is_whole).unwrap_or(CELLS_M[0])
}

fn sliced(points: &[DVec3], nearest: &Nearest, stem: &[usize], link_m: f64) -> Vec<Slice> {
    let graph = Graph::new(points, nearest, link_m);
    let paths = graph.shortest_paths(&foot(points, stem, link_m), points);
    slices::cut(&graph, &paths, link_m)
}

/// Returns the points of the stump, which is the stem's lowest part.
fn stump_points(points: &[DVec3], stem_width_m: f64) -> Vec<usize> {
    let nearest = points
        .iter()
        .min_by(|a, b| a.length().total_cmp(&b.length()));
    let nearest = nearest.copied().unwrap_or_default();
    let is_of_stem = |point: &usize| {
        let offset = points[*point] - nearest;
        offset.truncate().length() <= stem_width_m * STUMP_RADIUS_WIDTHS
            && offset.z <= stem_width_m * STUMP_HEIGHT_WIDTHS
    };
    (0..points.len()).filter(is_of_stem).collect()
}

/// Returns the stump's points within one link of its bottom, each with its height above the lowest point.
fn foot(points: &[DVec3], stem: &[usize], link_m: f64) -> Vec<(u32, f64)> {
    let lowest_m = stem
        .iter()
        .fold(f64::MAX, |low, point| low.min(points[*point].z));
    let with_height = |point: &usize| (*point as u32, points[*point].z - lowest_m);
    stem.iter()
        .map(with_height)
        .filter(|(_, height_m)| *height_m <= link_m)
        .collect()
}
