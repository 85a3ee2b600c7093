//! Where every tree stands on the drawn ground, sorted into tiles of neighbours.

use super::{Dimensions, surround};
use crate::{
    base::maths::ends,
    forest::terrain::Surface,
    stand::{scenario::Projection, scene::Scene},
    survey::{Row, Status},
};
use glam::{DVec2, Vec2, Vec3};
use std::ops::Index;

/// A tile is one draw call, and the unit of culling and picking. This many keeps both the calls and the waste few.
pub const TILE_TREES: usize = 256;
/// This is added to every tree's size, so that a sapling at the walker's feet still ranks high enough for a mesh.
const SIZE_BONUS_M: f32 = 5.0;
/// A look-alike counts as this much smaller, so that the plot's own trees get the meshes first.
const SURROUND_RANK: f32 = 0.6;
/// On a slope a stem reaches below its foot.
const ROOT_DEPTH_M: f32 = 1.0;

/// A place where a tree is drawn.
#[derive(Debug, Clone, Copy)]
pub struct Spot {
    /// The foot of the stem is in the local frame.
    pub foot: Vec3,
    /// This is the tree's row, or that of the tree which a look-alike copies.
    pub row: Row,
    pub is_surround: bool,
    /// It is a look-alike that only a walker sees.
    pub is_in_clearing: bool,
    /// This one length says how large the tree looks, and ranks it for a mesh.
    pub size_m: f32,
}

/// A spot's number in its layout. Spots are sorted into tiles, so their order is not that of the rows.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct SpotId(u32);

impl SpotId {
    /// Returns the spot's position in any list that has an entry for each spot.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Index<SpotId> for Vec<Spot> {
    type Output = Spot;

    fn index(&self, spot: SpotId) -> &Spot {
        &self[spot.index()]
    }
}

/// The bounding box of the trees of consecutive spots.
#[derive(Debug, Clone, Copy)]
pub struct Tile {
    pub min: Vec3,
    pub max: Vec3,
    pub largest_m: f32,
}

impl Tile {
    fn around(spot: &Spot, tree: Dimensions, lean: f32) -> Self {
        let reach_m = match tree.status {
            Status::Fallen => tree.height_m,
            _ => {
                tree.radii_m.into_iter().fold(tree.dbh_cm / 100.0, f64::max)
                    + tree.height_m * f64::from(lean)
            }
        };
        let reach = Vec2::splat(reach_m as f32);
        Self {
            min: spot.foot - reach.extend(ROOT_DEPTH_M),
            max: spot.foot + reach.extend(tree.height_m as f32),
            largest_m: spot.size_m,
        }
    }

    fn union(self, other: Self) -> Self {
        Self {
            min: self.min.min(other.min),
            max: self.max.max(other.max),
            largest_m: self.largest_m.max(other.largest_m),
        }
    }

    pub fn distance_to(&self, point: Vec3) -> f32 {
        point.distance(point.clamp(self.min, self.max))
    }
}

pub struct Layout {
    pub surface: Surface,
    /// Tile `n` holds the spots from `n * TILE_TREES`.
    pub spots: Vec<Spot>,
    pub tiles: Vec<Tile>,
    pub has_surround: bool,
    spot_of_row: Vec<SpotId>,
}

impl Layout {
    pub fn new(scene: &Scene, has_surround: bool) -> Self {
        let shape_of = |row: Row| Dimensions::of(&scene.stand.trees[row]);
        Self::of_shapes(
            scene,
            has_surround.then_some(scene),
            |row| size_m(shape_of(row)),
            shape_of,
        )
    }

    /// Lays out the stand with room for every tree of the projection, at its largest, standing or fallen.
    pub fn grown(projection: &Projection, has_surround: bool) -> Self {
        /// Trees get room to be this much larger. The layout is kept while the scenario's trees are the same, and they
        /// may grow more after a thinning.
        const HEADROOM: f64 = 1.25;

        let largest = |row: Row| Dimensions {
            status: Status::Fallen,
            ..Dimensions::of(&projection.at_last(row)).scaled(HEADROOM)
        };
        // A tree's rank for a mesh is fixed, so it goes by a size between its first and its last.
        let usual_m = |row: Row| {
            let ends = [&projection.scene.stand.trees[row], &projection.at_last(row)]
                .map(|tree| size_m(Dimensions::of(tree)));
            (ends[0] * ends[1]).sqrt()
        };
        Self::of_shapes(
            &projection.scene,
            has_surround.then_some(&projection.surveyed),
            usual_m,
            largest,
        )
    }

    /// Lays out a scene's trees. If `surround_of` is given, look-alikes of its trees are planted around them.
    fn of_shapes(
        scene: &Scene,
        surround_of: Option<&Scene>,
        size_of: impl Fn(Row) -> f32,
        shape_of: impl Fn(Row) -> Dimensions,
    ) -> Self {
        let surface = Surface::new(&scene.terrain, scene.extent, scene.origin);
        let trees = &scene.stand.trees;

        let spot = |position_m: DVec2, row: Row, is_surround: bool| {
            let at = scene.local(position_m);

            Spot {
                foot: at.extend(surface.height(at)),
                row,
                is_surround,
                is_in_clearing: false,
                size_m: size_of(row) * if is_surround { SURROUND_RANK } else { 1.0 },
            }
        };
        let mut spots: Vec<Spot> = Row::all(trees.len())
            .map(|row| spot(trees[row].position_m, row, false))
            .collect();
        if let Some(copied) = surround_of {
            let look_alikes = surround::plant(copied).into_iter();
            spots.extend(look_alikes.map(|own| Spot {
                is_in_clearing: own.is_in_clearing,
                ..spot(own.position_m, Row::new(own.row), true)
            }));
        }
        sort_into_tiles(&mut spots);

        let tile = |spots: &[Spot]| {
            spots
                .iter()
                .map(|spot| Tile::around(spot, shape_of(spot.row), trees[spot.row].lean.length()))
                .reduce(Tile::union)
        };
        let tiles = spots.chunks(TILE_TREES).filter_map(tile).collect();

        let mut spot_of_row = vec![SpotId(0); trees.len()];
        for (spot, number) in spots.iter().zip(0..).filter(|(spot, _)| !spot.is_surround) {
            spot_of_row[spot.row.index()] = SpotId(number);
        }

        Self {
            surface,
            spots,
            tiles,
            has_surround: surround_of.is_some(),
            spot_of_row,
        }
    }

    pub fn spots_in(&self, tile: usize) -> impl Iterator<Item = SpotId> + Clone + use<> {
        let first = tile * TILE_TREES;
        let end = self.spots.len().min(first + TILE_TREES);
        (first as u32..end as u32).map(SpotId)
    }

    /// Lists every spot with its number.
    pub fn each_spot(&self) -> impl ExactSizeIterator<Item = (SpotId, &Spot)> {
        (0..self.spots.len() as u32).map(SpotId).zip(&self.spots)
    }

    /// Lists the spots of every tile that comes within `radius_m` of a place on the map.
    pub fn spots_near(&self, at: Vec2, radius_m: f32) -> impl Iterator<Item = SpotId> + '_ {
        let is_near = move |&tile: &usize| {
            let tile = &self.tiles[tile];
            tile.distance_to(at.extend(tile.min.z)) <= radius_m
        };
        (0..self.tiles.len())
            .filter(is_near)
            .flat_map(|tile| self.spots_in(tile))
    }

    pub fn spot_of(&self, row: Row) -> SpotId {
        self.spot_of_row[row.index()]
    }

    pub fn foot_of(&self, row: Row) -> Vec3 {
        self.spots[self.spot_of(row)].foot
    }

    /// Returns a spot's position on the map.
    pub fn place_of(&self, spot: SpotId) -> Vec2 {
        self.spots[spot].foot.truncate()
    }

    pub fn on_ground(&self, at: Vec2) -> Vec3 {
        at.extend(self.surface.height(at))
    }
}

fn size_m(tree: Dimensions) -> f32 {
    (tree.height_m * tree.crown_width_m().max(1.0)).sqrt() as f32 + SIZE_BONUS_M
}

/// Sorts spots as a k-d tree does: it halves the longer side again and again, always at a whole number of tiles.
fn sort_into_tiles(spots: &mut [Spot]) {
    if spots.len() <= TILE_TREES {
        return;
    }

    let (low, high) =
        ends(spots.iter().map(|spot| spot.foot), Vec3::min, Vec3::max).unwrap_or_default();
    let axis = (high - low).truncate().max_position();
    let middle = spots.len().div_ceil(TILE_TREES) / 2 * TILE_TREES;
    spots.select_nth_unstable_by(middle, |a, b| a.foot[axis].total_cmp(&b.foot[axis]));

    let (first, second) = spots.split_at_mut(middle);
    rayon::join(|| sort_into_tiles(first), || sort_into_tiles(second));
}
