//! A segmented scan as a stand.

use super::{
    Cloud,
    cloud::{centre, thinned},
};
use crate::{
    base::{
        Message, Result, bail, limits, listing,
        maths::{quantile, round_to},
        notes::Notes,
    },
    forestry::models::jucker_dbh_cm,
    survey::{Boundary, BoundarySource, Estimated, PlotArea, Stand, Tree, identity::Digest},
    table::Cells,
    terrain::{Grid, grid_through},
};
use glam::{DVec2, DVec3};
use std::{collections::BTreeMap, sync::Arc};

/// A cloud whose lowest point lies in this range gives heights above the ground.
const NORMALISED_FLOOR_M: std::ops::Range<f64> = -2.0..10.0;
/// Anything lower is ground vegetation.
const MIN_TREE_M: f64 = 0.3;
/// Points below this share of the height, and below a metre, are not the crown's.
const UNDERGROWTH_SHARE: f64 = 0.1;
/// A tree's points are thinned to this share of its height, which is finer than its twigs will be.
const THINNING_SHARE: f64 = 0.012;
/// The crown's outer shell is the points beyond this quantile of distance from the stem.
const OUTER_QUANTILE: f64 = 0.8;
/// The crown starts at this quantile of height, among the points beyond this share of the shell's distance.
const BASE_QUANTILE: f64 = 0.04;
const CLEAR_OF_STEM: f64 = 0.25;

/// Through the lowest point of the ground class in each square metre.
pub fn ground_grid(cloud: &Cloud) -> Result<Grid> {
    let mut lowest_first = cloud.ground.clone();
    lowest_first.sort_by(|a, b| a.z.total_cmp(&b.z));
    let mut taken = std::collections::HashSet::new();
    lowest_first.retain(|point| taken.insert(point.truncate().floor().as_i64vec2()));
    grid_through(&lowest_first)
}

/// The stand, and each tree's points from the foot of its stem.
pub fn stand_from(
    cloud: &Cloud,
    ground: Option<&Grid>,
    notes: &mut Notes,
) -> Result<(Stand, Vec<Vec<DVec3>>)> {
    let mut groups: BTreeMap<u32, Vec<DVec3>> = BTreeMap::new();
    cloud
        .points
        .iter()
        .zip(&cloud.tree_ids)
        .filter(|(_, id)| **id != 0)
        .for_each(|(point, id)| groups.entry(*id).or_default().push(*point));

    if groups.is_empty() {
        bail!(Message::CloudUnsegmented);
    }

    let lowest_m = cloud
        .points
        .iter()
        .map(|point| point.z)
        .fold(f64::MAX, f64::min);

    let is_normalised = ground.is_none() && NORMALISED_FLOOR_M.contains(&lowest_m);
    if ground.is_none() {
        notes.assume(if is_normalised {
            Message::ScanTakenAsNormalised
        } else {
            Message::ScanWithoutGround
        });
    }

    let mut trees = Vec::new();
    let mut scans = Vec::new();
    let mut other_cells = Cells::default();
    let mut too_low = Vec::new();

    for (id, mut points) in groups {
        points.sort_by(|a, b| b.z.total_cmp(&a.z));
        let position_m = centre(&points[..points.len().div_ceil(10)])
            .truncate()
            .map(|value| round_to(value, 2));

        let bottom_m = if is_normalised {
            0.0
        } else {
            points[points.len() - 1].z
        };

        let foot = position_m.extend(ground.map_or(bottom_m, |grid| grid.height(position_m)));
        let height_m = round_to(points[0].z - foot.z, 2);
        if !(MIN_TREE_M..limits::HEIGHT_M).contains(&height_m) {
            too_low.push(id);
            continue;
        }

        let crown: Vec<DVec3> = points
            .iter()
            .map(|point| point - foot)
            .filter(|point| point.z >= (height_m * UNDERGROWTH_SHARE).min(1.0))
            .collect();

        let mut tree = Tree {
            label: id.to_string().into(),
            has_label: true,
            cells: digest(id, &points),
            position_m,
            ground_m: round_to(foot.z, 3),
            height_m,
            ..Tree::default()
        };

        if crown.len() >= 4 {
            measure_crown(&mut tree, &crown);
        }

        tree.dbh_cm = round_to(jucker_dbh_cm(height_m, tree.crown_width_m()), 1);
        tree.estimated.add(Estimated::DBH);
        other_cells.push_row(0, [points.len().to_string()])?;
        scans.push(thinned(&crown, height_m * THINNING_SHARE));
        trees.push(tree);
    }

    if !too_low.is_empty() {
        notes.warn(Message::ScanTreesLeftOut {
            limit_m: limits::HEIGHT_M,
            ids: listing(too_low, 200),
        });
    }

    notes.assume(Message::SizesFromScan);
    let extent = cloud.extent().filter(|extent| extent.area() > 0.0);

    let area = extent.map(|extent| PlotArea {
        boundary: Boundary::Rectangle(extent),
        source: BoundarySource::File,
    });

    Ok((
        Stand {
            trees,
            area,
            other_headers: vec!["points".into()],
            other_cells: Arc::new(other_cells),
            is_own_export: true,
            frame: cloud.frame.clone(),
            ..Stand::default()
        },
        scans,
    ))
}

/// It stands for the cells of a survey's row, so it must not depend on the terrain. `points` start with the top.
fn digest(id: u32, points: &[DVec3]) -> Digest {
    let top_mm = (points[0] * 1000.0).round().as_i64vec3();
    let numbers = [id.into(), points.len() as i64, top_mm.x, top_mm.y, top_mm.z];
    numbers
        .into_iter()
        .fold(Digest::default(), Digest::with_number)
}

fn measure_crown(tree: &mut Tree, points: &[DVec3]) {
    let reach = |toward: DVec2| {
        round_to(
            points
                .iter()
                .map(|point| point.truncate().dot(toward))
                .fold(0.1, f64::max)
                .min(50.0),
            2,
        )
    };

    tree.radii_m = [DVec2::Y, DVec2::X, DVec2::NEG_Y, DVec2::NEG_X].map(reach);
    let outer_m = quantile(
        points.iter().map(|point| point.truncate().length()),
        OUTER_QUANTILE,
    )
    .unwrap_or(0.0);

    // Returns from the bare stem say nothing about where the crown starts.
    let heights_beyond = |distance_m: f64| {
        points
            .iter()
            .filter(move |point| point.truncate().length() >= distance_m)
            .map(|point| point.z)
    };

    let within_tree = |z: Option<f64>| round_to(z.unwrap_or(0.0), 2).min(tree.height_m);
    tree.crown_base_m = within_tree(quantile(
        heights_beyond(outer_m * CLEAR_OF_STEM),
        BASE_QUANTILE,
    ));
    tree.crown_widest_m =
        within_tree(quantile(heights_beyond(outer_m), 0.5)).max(tree.crown_base_m);
}
