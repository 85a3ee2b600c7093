//! The tree that a ray meets first.

use super::{Forest, layout::Tile};
use crate::{
    plants::geometry::{
        Detail, Specimen,
        styles::{STUMP_HEIGHT_M, fall_direction},
    },
    stand::view::layout::SpotId,
    survey::{Row, Status},
};
use glam::{Vec2, Vec3};

/// Ground that the ray meets this close before a tree is at its foot, and does not hide it.
const FOOT_SLACK_M: f32 = 0.6;
/// A stem is taken to be a fifth thicker than it is, and no thinner than this, so that it is easy to click.
const STEM_SLACK: f32 = 1.2;
const MIN_STEM_RADIUS_M: f32 = 0.06;
/// The ray is tried at this many points on either side of the stem, which is about every 0.2 m in a large crown.
const CROWN_STEPS: i8 = 24;

/// A ray in the local frame.
#[derive(Debug, Clone, Copy)]
pub struct Ray {
    pub from: Vec3,
    /// The direction is a unit vector.
    pub direction: Vec3,
}

/// Returns the row of the first surveyed tree along the ray, among the spots for which `is_shown` holds.
pub fn pick(forest: Forest, ray: Ray, is_shown: impl Fn(SpotId) -> bool) -> Option<Row> {
    let (distance, row) = pick_through_ground(forest, ray, is_shown)?;
    let ground = forest
        .layout
        .surface
        .hit(ray.from, ray.direction, distance - FOOT_SLACK_M);
    ground.is_none().then_some(row)
}

/// Picks as [`pick`] does, but lets no hill hide a tree. It also returns the distance.
pub fn pick_through_ground(
    forest: Forest,
    ray: Ray,
    is_shown: impl Fn(SpotId) -> bool,
) -> Option<(f32, Row)> {
    let layout = forest.layout;
    let crossed = layout
        .tiles
        .iter()
        .enumerate()
        .filter_map(|(number, tile)| Some((ray.entry_distance(tile)?, number)));
    let mut tiles: Vec<(f32, usize)> = crossed.collect();
    tiles.sort_by(|a, b| a.0.total_cmp(&b.0));

    let mut nearest_m = f32::MAX;
    let mut nearest_row = None;
    for (enters_m, tile) in tiles {
        if enters_m > nearest_m {
            break;
        }
        for spot in layout
            .spots_in(tile)
            .filter(|&spot| !layout.spots[spot].is_surround)
        {
            if let Some(distance_m) = hit_at_spot(forest, spot, ray)
                && distance_m < nearest_m
                && is_shown(spot)
            {
                nearest_m = distance_m;
                nearest_row = Some(layout.spots[spot].row);
            }
        }
    }
    Some((nearest_m, nearest_row?))
}

fn hit_at_spot(forest: Forest, spot: SpotId, ray: Ray) -> Option<f32> {
    let from_foot = Ray {
        from: ray.from - forest.layout.spots[spot].foot,
        ..ray
    };
    let shape = (forest.shape_at)(spot);

    // Most trees are too far from the ray to be worth building their crown curve.
    let lean = forest.scene.stand.trees[forest.layout.spots[spot].row].lean;
    let reach_m =
        shape.height_m as f32 * (1.0 + lean.length()) + 2.0 * shape.crown_radius_m() + 1.0;
    if from_foot
        .from
        .reject_from_normalized(ray.direction)
        .length()
        >= reach_m
    {
        return None;
    }

    let tree = forest.tree_at(spot);
    let specimen = forest.scene.specimen(&tree, Detail::Low);
    let (upright, stretch) = from_foot.without_lean(if tree.status.is_standing() {
        lean
    } else {
        Vec2::ZERO
    });
    let is_below_break = |distance_m: &f32| {
        let z = upright.from.z + upright.direction.z * distance_m;
        tree.broken_at_m().is_none_or(|top_m| f64::from(z) <= top_m)
    };
    let hits = [hit_stem(&specimen, upright), hit_crown(&specimen, upright)];
    let nearest_m = hits
        .into_iter()
        .flatten()
        .filter(is_below_break)
        .reduce(f32::min)?;
    Some(nearest_m / stretch)
}

fn hit_stem(tree: &Specimen, ray: Ray) -> Option<f32> {
    let stem = match tree.tree.status {
        Status::Fallen => fall_direction(tree).extend(0.0) * tree.crown.top_m,
        Status::Stump => Vec3::Z * STUMP_HEIGHT_M,
        Status::Live | Status::Dead => Vec3::Z * tree.crown.top_m,
    };
    let radius_m = (tree.dbh_m() / 2.0 * STEM_SLACK).max(MIN_STEM_RADIUS_M);

    let (distance_m, apart_m) = ray.closest_approach(stem)?;
    (apart_m <= radius_m).then_some(distance_m)
}

fn hit_crown(tree: &Specimen, ray: Ray) -> Option<f32> {
    let crown = &tree.crown;
    let is_inside = |point: Vec3| crown.relative_radius_of(point) <= 1.0;
    let (nearest_m, apart_m) = ray
        .closest_approach(Vec3::Z * crown.top_m)
        .unwrap_or_default();

    // From inside a crown one looks through it.
    if !tree.tree.is_live() || is_inside(ray.from) || apart_m > crown.max_radius_m() {
        return None;
    }

    let across_m = crown.max_radius_m() / ray.direction.truncate().length();
    let reach_m = across_m.min(crown.top_m + crown.max_radius_m());
    (-CROWN_STEPS..=CROWN_STEPS)
        .map(|step| nearest_m + reach_m * f32::from(step) / f32::from(CROWN_STEPS))
        .find(|&distance_m| distance_m > 0.0 && is_inside(ray.from + ray.direction * distance_m))
}

impl Ray {
    /// Shears the ray so that a leaning tree stands upright. Returns it with the factor by which that lengthens it.
    fn without_lean(self, lean: Vec2) -> (Self, f32) {
        let upright = |point: Vec3| point - (lean * point.z).extend(0.0);
        let (direction, stretch) = upright(self.direction).normalize_and_length();
        (
            Self {
                from: upright(self.from),
                direction,
            },
            stretch,
        )
    }

    /// Returns the distance at which the ray enters a tile's box, if it does.
    fn entry_distance(self, tile: &Tile) -> Option<f32> {
        let to_min = (tile.min - self.from) * self.direction.recip();
        let to_max = (tile.max - self.from) * self.direction.recip();
        let entry_distance = to_min.min(to_max).max_element().max(0.0);
        let exit_distance = to_min.max(to_max).min_element();
        (entry_distance <= exit_distance).then_some(entry_distance)
    }

    /// Returns the distance along the ray to its closest approach to the segment from the origin to `end`, and the gap
    /// there. It is `None` if that lies behind the ray's start.
    fn closest_approach(self, end: Vec3) -> Option<(f32, f32)> {
        let across = end.reject_from_normalized(self.direction);
        let share = self.from.dot(across) / across.length_squared().max(1e-9);
        let point = end * share.clamp(0.0, 1.0);

        let distance = (point - self.from).dot(self.direction);
        (distance > 0.0).then(|| {
            (
                distance,
                point.distance(self.from + self.direction * distance),
            )
        })
    }
}
