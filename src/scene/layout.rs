//! Where every tree stands on the drawn ground, sorted into tiles of neighbours.

use super::Scene;
use crate::{
    base::{maths::ends, random::Random},
    survey::{Status, Tree},
    terrain::Surface,
};
use glam::{DVec2, Vec2, Vec3};

pub const TILE_TREES: usize = 256;
/// The open strip between the plot and its surround.
const RIDE_M: f64 = 7.0;
const MAX_SURROUND_TREES: f64 = 24_000.0;

#[derive(Debug, Clone, Copy)]
pub struct Spot {
    /// In the local frame.
    pub foot: Vec3,
    /// The tree's row, or that of the tree which a look-alike copies.
    pub row: u32,
    pub is_surround: bool,
    /// How large the tree looks, as one length.
    pub size_m: f32,
}

/// The box around a run of spots' trees.
#[derive(Debug, Clone, Copy)]
pub struct Tile {
    pub min: Vec3,
    pub max: Vec3,
    pub largest_m: f32,
}

impl Tile {
    pub fn distance_to(&self, point: Vec3) -> f32 {
        point.distance(point.clamp(self.min, self.max))
    }
}

pub struct Layout {
    pub surface: Surface,
    /// Tile `n` holds the spots from `n * TILE_TREES`.
    pub spots: Vec<Spot>,
    pub tiles: Vec<Tile>,
    pub spot_of_row: Vec<u32>,
}

impl Layout {
    pub fn new(scene: &Scene, has_surround: bool) -> Self {
        let surface = Surface::new(&scene.terrain, scene.extent, scene.origin);
        let trees = &scene.stand.trees;
        let spot = |position_m: DVec2, row: usize, is_surround: bool| {
            let at = scene.local(position_m);
            let tree = &trees[row];
            let size_m = (tree.height_m * tree.crown_width_m().max(1.0)).sqrt() as f32 + 5.0;
            Spot {
                foot: at.extend(surface.height(at)),
                row: row as u32,
                is_surround,
                size_m,
            }
        };

        let mut spots: Vec<Spot> = trees
            .iter()
            .enumerate()
            .map(|(row, tree)| spot(tree.position_m, row, false))
            .collect();

        if has_surround {
            spots.extend(
                surround(scene)
                    .into_iter()
                    .map(|(position_m, row)| spot(position_m, row, true)),
            );
        }

        sort_into_tiles(&mut spots);
        let around = |spot: &Spot| {
            let tree = &trees[spot.row as usize];
            let foot = spot.foot;
            let reach = if tree.status == Status::Fallen {
                tree.height_m
            } else {
                tree.radii_m.into_iter().fold(tree.dbh_cm / 100.0, f64::max)
            } as f32;

            Tile {
                min: foot - Vec3::new(reach, reach, 1.0),
                max: foot + Vec3::new(reach, reach, tree.height_m as f32),
                largest_m: spot.size_m,
            }
        };

        let tile = |spots: &[Spot]| {
            spots.iter().map(around).reduce(|a, b| Tile {
                min: a.min.min(b.min),
                max: a.max.max(b.max),
                largest_m: a.largest_m.max(b.largest_m),
            })
        };

        let mut spot_of_row = vec![0; trees.len()];
        spots
            .iter()
            .zip(0..)
            .filter(|(spot, _)| !spot.is_surround)
            .for_each(|(spot, number)| spot_of_row[spot.row as usize] = number);

        Self {
            tiles: spots.chunks(TILE_TREES).filter_map(tile).collect(),
            surface,
            spots,
            spot_of_row,
        }
    }

    pub fn spots_in(&self, tile: usize) -> std::ops::Range<usize> {
        tile * TILE_TREES..self.spots.len().min((tile + 1) * TILE_TREES)
    }

    /// The spots of every tile that comes within `radius_m` of a place on the map.
    pub fn spots_near(&self, at: Vec2, radius_m: f32) -> impl Iterator<Item = usize> + '_ {
        let is_near = move |&tile: &usize| {
            self.tiles[tile].distance_to(at.extend(self.tiles[tile].min.z)) <= radius_m
        };
        (0..self.tiles.len())
            .filter(is_near)
            .flat_map(|tile| self.spots_in(tile))
    }

    pub fn foot_of(&self, row: usize) -> Vec3 {
        self.spots[self.spot_of_row[row] as usize].foot
    }

    pub fn tree<'a>(&self, scene: &'a Scene, spot: usize) -> &'a Tree {
        &scene.stand.trees[self.spots[spot].row as usize]
    }
}

/// Halves the longer side again and again, always at a whole number of tiles.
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

/// Copies of the plot's live trees at its own spacing, beyond an open strip, thinning out at a ragged far edge.
fn surround(scene: &Scene) -> Vec<(DVec2, usize)> {
    let live: Vec<usize> = (0..scene.stand.trees.len())
        .filter(|&row| scene.history.surveyed[row].status == Status::Live)
        .collect();
    if live.is_empty() {
        return Vec::new();
    }

    let plot = scene.extent.grown(RIDE_M);
    let mut random = Random::new(scene.source.seed);
    let area_m2 = scene
        .stand
        .area
        .as_ref()
        .map_or(0.0, |area| area.boundary.area_m2());

    let spacing_m = (area_m2 / live.len() as f64).sqrt().max(3.0);
    let half_perimeter = plot.size().element_sum();
    let depth_m = ((half_perimeter.powi(2) + 4.0 * MAX_SURROUND_TREES * spacing_m.powi(2)).sqrt()
        - half_perimeter)
        / 4.0;
    let outer = plot.grown(depth_m);
    let counts = (plot.grown(depth_m).size() / spacing_m).as_uvec2();

    let mut spots = Vec::new();
    for (column, row) in (0..counts.y.min(4000))
        .flat_map(|row| (0..counts.x.min(4000)).map(move |column| (column, row)))
    {
        let at = outer.min
            + (DVec2::new(column.into(), row.into())
                + DVec2::new(random.unit(), random.unit()) * 0.8)
                * spacing_m;
        let beyond = at.distance(at.clamp(plot.min, plot.max)) / depth_m;
        let edge = 0.85 + 0.12 * ((at.x / 47.0).sin() + (at.y / 61.0).cos()) / 2.0;
        if beyond > 0.0 && beyond < edge - 0.25 * random.unit().powi(2) {
            spots.push((at, live[random.index(live.len())]));
        }
    }

    spots
}
