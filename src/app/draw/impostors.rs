//! Far trees are impostors: one quad each, on which a shader draws the tree's own crown curve.
//!
//! All tiles share one mesh of quads, and each tree's measures sit in a storage buffer.

use super::{
    DrawStand, DrawnFor, Materials, Triangles, finishing::TWIG_COLOUR, material::buffer,
    sky::Atmosphere,
};
use crate::{
    app::{
        camera::{Eye, Viewport},
        settings::Chosen,
        stand::{OpenStand, Reshaped, StandView, Trees},
    },
    facade::launch::Quality,
    forest::species::{Season, Species},
    plants::geometry::{styles::STUMP_HEIGHT_M, y_up},
    stand::view::{
        Dimensions,
        filter::Filter,
        layout::{Spot, SpotId, TILE_TREES, Tile},
        palette::Rgb,
    },
    survey::Tree,
};
use bevy::{
    asset::RenderAssetUsages,
    camera::{primitives::Aabb, visibility::NoAutoAabb},
    mesh::{Indices, MeshTag, PrimitiveTopology},
    platform::collections::HashMap,
    prelude::*,
    render::storage::ShaderBuffer,
};
use std::f32::consts::{FRAC_PI_4, PI};

// These are the largest values that the packed numbers can hold. They are mirrored in `impostor.wgsl`.
const MAX_HEIGHT_M: f64 = 160.0;
const MAX_CROWN_RADIUS_M: f64 = 64.0;
const MAX_STEM_RADIUS_M: f64 = 4.0;
const MAX_EXPONENT: f64 = 10.0;
/// The shader's stem starts at the foot, where it is this much wider than at breast height.
const BUTT_SWELL: f64 = 1.1;

/// Lean is packed in steps of this many metres aside for each metre of height. The value is mirrored in
/// `impostor.wgsl`.
const LEAN_STEP: f32 = 0.07;
/// From afar a tree in blossom is this share of the way from its leaves' colour to its flowers'.
const BLOSSOM_SHARE: f32 = 0.4;

/// A far tile draws every nth tree, with n from this list, as long as the widened crowns stay small.
const STRIDES: [usize; 5] = [1, 2, 4, 8, 16];
/// A widened crown may have this radius in pixels, from low quality to high. Seen at a slant, a widened tree hides less
/// floor than those it stands for, so each level draws twice as many as the one below.
const MAX_MERGED_PIXELS: [f32; 3] = [2.2, 1.55, 1.1];
/// Trees are not merged in a tile with less canopy cover than this, since single trees show there.
const CLOSED_COVER: f32 = 0.35;

/// Where a closed tile's crowns are wider than this many pixels, a tree has one quad for its crown and one for its stem.
/// That spares shading the empty air beside the stem.
const MIN_SPLIT_PIXELS: f32 = 6.0;
/// Tiles that share a mesh are drawn together. So that near ones can be drawn first, each ring around the eye has its
/// own copy of the split quads.
const RINGS: usize = 12;
const RING_M: f32 = 22.0;

pub fn plugin(app: &mut App) {
    app.register_required_components::<StandView, Impostors>();
    app.init_resource::<Quads>();
    app.add_systems(
        Update,
        (spawn_tiles, follow_trees, upload, follow_eye)
            .chain()
            .in_set(DrawStand),
    );
}

/// Each spot's tree in a view, packed for `impostor.wgsl`. The list is empty once it has gone to the device.
#[derive(Component, Default, Deref)]
pub struct Impostors(Vec<[u32; 8]>);

#[derive(Component)]
struct ImpostorTile {
    bounds: Tile,
    /// This is the result of [`closed_crown_m`].
    crown_m: Option<f32>,
}

#[derive(Resource)]
struct Quads {
    /// There is one mesh for each of the [`STRIDES`].
    whole: [Handle<Mesh>; STRIDES.len()],
    split: [Handle<Mesh>; RINGS],
}

/// The part of a tree that a quad draws. The numbers are mirrored in `impostor.wgsl`.
#[derive(Clone, Copy)]
enum Part {
    Whole = 1,
    Crown = 2,
    Stem = 3,
}

impl FromWorld for Quads {
    fn from_world(world: &mut World) -> Self {
        Self {
            whole: STRIDES.map(|stride| world.add_asset(quads(stride, &[Part::Whole]))),
            split: std::array::from_fn(|_| world.add_asset(quads(1, &[Part::Crown, Part::Stem]))),
        }
    }
}

/// The colours and habit of a species' impostors in one season.
#[derive(Clone, Copy)]
struct ImpostorStyle {
    foliage: Rgb,
    bark: Rgb,
    crown: CrownPicture,
}

/// The picture that fills an impostor's crown. The numbers are mirrored in `impostor.wgsl`.
#[derive(Clone, Copy)]
enum CrownPicture {
    Lobes = 0,
    Tiers = 1,
    Bare = 2,
    Rosette = 3,
}

impl ImpostorStyle {
    fn of(species: &Species, has_whorls: bool, season: Season) -> Self {
        let leaves = species.foliage_colour_in(season);
        let blossom = species
            .blossom_in(season)
            .zip(leaves)
            .map(|(blossom, leaves)| leaves.toward(blossom, BLOSSOM_SHARE));
        Self {
            foliage: blossom.or(leaves).map_or(TWIG_COLOUR, |colour| colour.0),
            bark: species.bark_colour.0,
            crown: match leaves {
                None => CrownPicture::Bare,
                Some(_) if species.habit.has_rosette() => CrownPicture::Rosette,
                Some(_) if has_whorls => CrownPicture::Tiers,
                Some(_) => CrownPicture::Lobes,
            },
        }
    }
}

fn pack(shape: Dimensions, foot: Vec3, tree: &Tree, style: ImpostorStyle) -> [u32; 8] {
    let byte = |share: f64| (share * 255.0).round() as u8;
    let bytes = |shares: [f64; 4]| u32::from_le_bytes(shares.map(byte));
    let half_word = |share: f64| u32::from((share * 65535.0) as u16);
    let colour_and =
        |[red, green, blue]: [u8; 3], last: u8| u32::from_le_bytes([red, green, blue, last]);

    let height_m = if shape.status.is_standing() {
        shape.broken_at_m(tree).unwrap_or(shape.height_m)
    } else {
        STUMP_HEIGHT_M.into()
    };
    let radius_m = if shape.is_live() {
        shape.radii_m.into_iter().fold(0.01, f64::max)
    } else {
        0.0
    };
    let stem_m = shape.dbh_cm / 200.0 * BUTT_SWELL;
    let [x, y, z] = y_up(foot).to_array().map(f32::to_bits);

    let sizes = half_word(height_m / MAX_HEIGHT_M) | half_word(radius_m / MAX_CROWN_RADIUS_M) << 16;
    let curve = bytes([
        shape.crown_base_m / shape.height_m,
        shape.crown_widest_m / shape.height_m,
        shape.b1 / MAX_EXPONENT,
        shape.b2 / MAX_EXPONENT,
    ]);
    let radii = bytes(shape.radii_m.map(|side_m| side_m / radius_m));
    let lean = if shape.status.is_standing() {
        tree.lean
    } else {
        Vec2::ZERO
    };
    let foliage = colour_and(style.foliage, style.crown as u8 | packed_lean(lean) << 2);
    // The square root spends most of the byte on thin stems.
    let bark = colour_and(style.bark, byte((stem_m / MAX_STEM_RADIUS_M).sqrt()));
    [x, y, z, sizes, curve, radii, foliage, bark]
}

/// Packs a lean into six bits: three for its direction in eighths of a turn, and three for its size in steps.
fn packed_lean(lean: Vec2) -> u8 {
    let eighths = (lean.to_angle() / FRAC_PI_4).round().rem_euclid(8.0) as u8;
    let steps = (lean.length() / LEAN_STEP).round().min(7.0) as u8;
    eighths | steps << 3
}

/// Builds quads for every `stride`th tree of a tile. A vertex's x is its side of the quad, times its part's number. Its y
/// is its end, times the factor by which the crown must widen to cover for the skipped trees. Its z is the tree's number
/// within the tile.
fn quads(stride: usize, parts: &[Part]) -> Mesh {
    let widening = (stride as f32).sqrt();
    let mut positions: Vec<[f32; 3]> = Vec::new();
    for tree in (0..TILE_TREES).step_by(stride) {
        for part in parts.iter().map(|part| f32::from(*part as u8)) {
            let corners = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]];
            positions.extend(corners.map(|[x, y]| [x * part, y * widening, tree as f32]));
        }
    }
    let triangles = |quad: u16| [0, 1, 2, 0, 2, 3].map(|corner| quad * 4 + corner);
    let indices = (0..positions.len() as u16 / 4)
        .flat_map(triangles)
        .collect();

    Mesh::new(
        PrimitiveTopology::TriangleList,
        RenderAssetUsages::RENDER_WORLD,
    )
    .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, positions)
    .with_inserted_indices(Indices::U16(indices))
}

/// Returns the root mean square radius of a tile's crowns, if they form a closed canopy.
fn closed_crown_m(stand: &OpenStand, tile: usize) -> Option<f32> {
    let layout = &stand.layout;
    let trees = layout
        .spots_in(tile)
        .map(|spot| &stand.scene.stand.trees[layout.spots[spot].row]);
    let squares_m2: f64 = trees
        .filter(|tree| tree.is_live())
        .map(|tree| (tree.crown_width_m() / 2.0).powi(2))
        .sum();
    let area_m2 = (layout.tiles[tile].max - layout.tiles[tile].min)
        .truncate()
        .element_product();
    (PI * squares_m2 as f32 > CLOSED_COVER * area_m2)
        .then(|| (squares_m2 as f32 / TILE_TREES as f32).sqrt())
}

fn spawn_tiles(
    mut commands: Commands,
    views: Query<(Entity, &StandView, &Materials), Added<Materials>>,
    quads: Res<Quads>,
) {
    for (entity, view, materials) in &views {
        for (number, tile) in view.stand.layout.tiles.iter().enumerate() {
            let bounds = Aabb::enclosing([tile.min, tile.max].map(y_up)).unwrap_or_default();
            let first_spot = MeshTag((number * TILE_TREES) as u32);
            commands.spawn((
                ImpostorTile {
                    bounds: *tile,
                    crown_m: closed_crown_m(&view.stand, number),
                },
                Mesh3d(quads.whole[0].clone()),
                materials.for_impostors(),
                first_spot,
                (bounds, NoAutoAabb),
                Triangles(TILE_TREES * 2),
                DrawnFor(entity),
            ));
        }
    }
}

pub fn follow_trees(
    season: Res<Chosen<Season>>,
    mut views: Query<(&StandView, Ref<Reshaped>, &mut Impostors)>,
    trees: Trees,
) {
    for (view, reshaped, mut impostors) in &mut views {
        if !reshaped.is_changed() && !season.is_changed() {
            continue;
        }
        let OpenStand { scene, layout, .. } = &view.stand;
        let mut styles = HashMap::new();
        let packed = |(spot, place): (SpotId, &Spot)| {
            let shape = trees.shape(view, spot);
            let species = scene.catalogue.get(shape.kind);
            let has_whorls = species.has_whorls(shape.dbh_cm);
            let style = styles
                .entry((shape.kind, has_whorls))
                .or_insert_with(|| ImpostorStyle::of(species, has_whorls, **season));
            pack(shape, place.foot, &scene.stand.trees[place.row], *style)
        };

        let room = layout.tiles.len().max(1) * TILE_TREES;
        let all = layout.each_spot().map(packed);
        impostors.0 = Vec::with_capacity(room);
        impostors.0.extend(all);
        impostors.0.resize(room, [0; 8]);
    }
}

fn upload(
    mut views: Query<(&mut Impostors, &mut Materials), Changed<Impostors>>,
    mut buffers: ResMut<Assets<ShaderBuffer>>,
) {
    for (mut impostors, mut materials) in &mut views {
        let packed = std::mem::take(&mut impostors.bypass_change_detection().0);
        let handle = materials
            .shapes
            .get_or_insert_with(|| buffers.reserve_handle());
        buffers
            .insert(handle.id(), buffer(packed.as_flattened()))
            .expect("the handle is kept alive");
    }
}

/// Hides the tiles beyond sight. Where crowns are a pixel or so, one stands in for several.
fn follow_eye(
    (eye, viewport, atmosphere): (Res<Eye>, Res<Viewport>, Res<Atmosphere>),
    (filter, quality, quads): (Res<Chosen<Filter>>, Res<Chosen<Quality>>, Res<Quads>),
    mut tiles: Query<(&ImpostorTile, &mut Visibility, &mut Mesh3d, &mut Triangles)>,
) {
    // The few trees that a filter leaves must all be drawn.
    let may_merge = **filter == Filter::default();
    let max_pixels = quality.pick(MAX_MERGED_PIXELS);
    for (tile, mut visibility, mut mesh, mut triangles) in &mut tiles {
        let distance_m = tile.bounds.distance_to(eye.position());
        let is_in_sight = distance_m < atmosphere.sight_m;
        visibility.set_if_neq(if is_in_sight {
            Visibility::Inherited
        } else {
            Visibility::Hidden
        });

        let pixel_m = eye.span_m(distance_m) / viewport.screen.y;
        let fits = |stride: &usize| {
            let radius_m = tile.crown_m.filter(|_| may_merge);
            radius_m
                .is_some_and(|radius_m| radius_m * (*stride as f32).sqrt() <= max_pixels * pixel_m)
        };
        let place = STRIDES.iter().rposition(fits).unwrap_or(0);
        let is_large = tile
            .crown_m
            .is_some_and(|radius_m| 2.0 * radius_m > MIN_SPLIT_PIXELS * pixel_m);
        let (wanted, count) = match is_large {
            true => (
                &quads.split[((distance_m / RING_M) as usize).min(RINGS - 1)],
                2 * TILE_TREES,
            ),
            false => (&quads.whole[place], TILE_TREES / STRIDES[place]),
        };
        if mesh.0 != *wanted {
            mesh.0 = wanted.clone();
            triangles.0 = 2 * count;
        }
    }
}
