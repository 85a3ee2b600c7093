//! The tree that a ray meets first.

use super::{Scene, layout::Layout};
use crate::{
    geometry::{
        Detail, Specimen,
        styles::{STUMP_HEIGHT_M, fall_direction},
    },
    survey::Status,
};
use glam::Vec3;

/// The row of the first surveyed tree along the ray, among those that `is_shown`. `direction` is a unit vector.
pub fn pick(
    scene: &Scene,
    layout: &Layout,
    from: Vec3,
    direction: Vec3,
    is_shown: impl Fn(usize) -> bool,
) -> Option<usize> {
    let (distance, row) = pick_through_ground(scene, layout, from, direction, is_shown)?;
    layout
        .surface
        .hit(from, direction, distance - 0.6)
        .is_none()
        .then_some(row)
}

/// As [`pick`] where no hill hides a tree. Also gives the distance.
pub fn pick_through_ground(
    scene: &Scene,
    layout: &Layout,
    from: Vec3,
    direction: Vec3,
    is_shown: impl Fn(usize) -> bool,
) -> Option<(f32, usize)> {
    let inverse = direction.recip();
    let entry = |(number, tile): (usize, &super::layout::Tile)| {
        let a = (tile.min - from) * inverse;
        let b = (tile.max - from) * inverse;
        let enters = a.min(b).max_element().max(0.0);
        let leaves = a.max(b).min_element();
        (enters <= leaves).then_some((enters, number))
    };

    let mut tiles: Vec<(f32, usize)> = layout.tiles.iter().enumerate().filter_map(entry).collect();
    tiles.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut best = (f32::MAX, None);

    for (enters, tile) in tiles {
        if enters > best.0 {
            break;
        }

        for spot in layout.spots[layout.spots_in(tile)]
            .iter()
            .filter(|spot| !spot.is_surround)
        {
            let row = spot.row as usize;
            let start = from - spot.foot;
            let tree = &scene.stand.trees[row];
            let may_reach = start.reject_from_normalized(direction).length()
                < (tree.height_m + tree.crown_width_m()) as f32 + 1.0;

            if may_reach
                && let Some(distance) = hit(
                    &scene.workshop.specimen(tree, Detail::Low),
                    start,
                    direction,
                )
                && distance < best.0
                && is_shown(row)
            {
                best = (distance, Some(row));
            }
        }
    }

    Some((best.0, best.1?))
}

fn hit(tree: &Specimen, from: Vec3, direction: Vec3) -> Option<f32> {
    let crown = &tree.crown;
    let radius = (tree.dbh_m() * 0.6).max(0.06);
    let stem = match tree.tree.status {
        Status::Fallen => fall_direction(tree).extend(0.0) * crown.top_m,
        Status::Stump => Vec3::Z * STUMP_HEIGHT_M,
        Status::Live | Status::Dead => Vec3::Z * crown.top_m,
    };

    let stem_hit = passes(from, direction, stem)
        .filter(|(_, apart)| *apart <= radius)
        .map(|(distance, _)| distance);

    // From inside a crown one looks through it.
    let (nearest, apart) = passes(from, direction, Vec3::Z * crown.top_m).unwrap_or((0.0, 0.0));
    if tree.tree.status != Status::Live
        || crown.depth_of(from) <= 1.0
        || apart > crown.max_radius_m()
    {
        return stem_hit;
    }

    let reach = (crown.max_radius_m() / direction.truncate().length())
        .min(crown.top_m + crown.max_radius_m());
    let mut distances = (0..=48u8)
        .map(|step| nearest + reach * (f32::from(step) / 24.0 - 1.0))
        .filter(|distance| *distance > 0.0);
    let crown_hit = distances.find(|distance| crown.depth_of(from + direction * *distance) <= 1.0);
    [stem_hit, crown_hit].into_iter().flatten().reduce(f32::min)
}

/// Where along the ray it comes closest to the line from the origin to `end`, and how close; none if behind.
fn passes(from: Vec3, direction: Vec3, end: Vec3) -> Option<(f32, f32)> {
    let across = end.reject_from_normalized(direction);
    let point = end * (from.dot(across) / across.length_squared().max(1e-9)).clamp(0.0, 1.0);
    let distance = (point - from).dot(direction);
    (distance > 0.0).then(|| (distance, point.distance(from + direction * distance)))
}
