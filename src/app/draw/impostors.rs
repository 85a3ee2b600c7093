//! Far trees are impostors: one quad each, on which a shader draws the tree's own crown curve.
//!
//! All tiles share one mesh of quads, and each tree's measures sit in a storage buffer.

use super::{DrawStand, DrawnFor, Materials, Triangles, material::buffer, sky::Atmosphere};
use crate::{
    app::{
        camera::Eye,
        stand::{Reshaped, StandView, Trees},
    },
    forestry::species::Species,
    geometry::{styles::STUMP_HEIGHT_M, y_up},
    view::{
        Shape,
        layout::{TILE_TREES, Tile},
    },
};
use bevy::{
    asset::RenderAssetUsages,
    camera::{primitives::Aabb, visibility::NoAutoAabb},
    mesh::{Indices, MeshTag, PrimitiveTopology},
    prelude::*,
    render::storage::ShaderBuffer,
};

// The largest values that the packed numbers can hold. Mirrored in `impostor.wgsl`.
const MAX_HEIGHT_M: f64 = 160.0;
const MAX_CROWN_RADIUS_M: f64 = 64.0;
const MAX_STEM_RADIUS_M: f64 = 4.0;
const MAX_EXPONENT: f64 = 10.0;
/// The shader's stem starts at the foot, where it is this much wider than at breast height.
const BUTT_SWELL: f64 = 1.1;

pub fn plugin(app: &mut App) {
    app.register_required_components::<StandView, Impostors>();
    app.add_systems(
        Update,
        (spawn_tiles, follow_trees, upload, hide_beyond_sight)
            .chain()
            .in_set(DrawStand),
    );
}

/// On a view: each spot's tree, packed for `impostor.wgsl`.
#[derive(Component, Default, Deref)]
pub struct Impostors(Vec<[u32; 8]>);

#[derive(Component)]
struct ImpostorTile(Tile);

fn pack(shape: Shape, foot: Vec3, species: &Species) -> [u32; 8] {
    let byte = |share: f64| (share * 255.0).round() as u8;
    let bytes = |shares: [f64; 4]| u32::from_le_bytes(shares.map(byte));
    let half_word = |share: f64| u32::from((share * 65535.0) as u16);
    let colour_and =
        |[red, green, blue]: [u8; 3], last: u8| u32::from_le_bytes([red, green, blue, last]);

    let height_m = if shape.status.is_standing() {
        shape.height_m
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
    let foliage = colour_and(species.foliage_colour.0, species.has_whorls().into());
    // The root spends most of the byte on thin stems.
    let bark = colour_and(
        species.bark_colour.0,
        byte((stem_m / MAX_STEM_RADIUS_M).sqrt()),
    );
    [x, y, z, sizes, curve, radii, foliage, bark]
}

/// A vertex is its corner of the quad, and its tree's number within the tile.
fn quads() -> Mesh {
    let corners = |tree: usize| {
        [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]].map(|[x, y]| [x, y, tree as f32])
    };
    let triangles = |tree: u16| [0, 1, 2, 0, 2, 3].map(|corner| tree * 4 + corner);

    Mesh::new(
        PrimitiveTopology::TriangleList,
        RenderAssetUsages::RENDER_WORLD,
    )
    .with_inserted_attribute(
        Mesh::ATTRIBUTE_POSITION,
        (0..TILE_TREES).flat_map(corners).collect::<Vec<_>>(),
    )
    .with_inserted_indices(Indices::U16(
        (0..TILE_TREES as u16).flat_map(triangles).collect(),
    ))
}

fn spawn_tiles(
    mut commands: Commands,
    views: Query<(Entity, &StandView, &Materials), Added<Materials>>,
    mut meshes: ResMut<Assets<Mesh>>,
) {
    for (entity, view, materials) in &views {
        let quads = meshes.add(quads());
        for (number, tile) in view.stand.layout.tiles.iter().enumerate() {
            let bounds = Aabb::enclosing([tile.min, tile.max].map(y_up)).unwrap_or_default();
            let first_spot = MeshTag((number * TILE_TREES) as u32);
            commands.spawn((
                ImpostorTile(*tile),
                Mesh3d(quads.clone()),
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
    mut views: Query<(&StandView, &Reshaped, &mut Impostors), Changed<Reshaped>>,
    trees: Trees,
) {
    for (view, reshaped, mut impostors) in &mut views {
        let layout = &view.stand.layout;
        impostors
            .0
            .resize(layout.tiles.len().max(1) * TILE_TREES, [0; 8]);

        for &spot in reshaped.iter() {
            let shape = trees.shape(view, spot);
            impostors.0[spot] = pack(
                shape,
                layout.spots[spot].foot,
                view.stand.scene.catalogue.get(shape.kind),
            );
        }
    }
}

fn upload(
    mut views: Query<(&Impostors, &mut Materials), Changed<Impostors>>,
    mut buffers: ResMut<Assets<ShaderBuffer>>,
) {
    for (impostors, mut materials) in &mut views {
        let handle = materials
            .shapes
            .get_or_insert_with(|| buffers.reserve_handle());
        buffers
            .insert(handle.id(), buffer(impostors.as_flattened()))
            .expect("the handle is kept alive");
    }
}

fn hide_beyond_sight(
    eye: Res<Eye>,
    atmosphere: Res<Atmosphere>,
    mut tiles: Query<(&ImpostorTile, &mut Visibility)>,
) {
    for (ImpostorTile(tile), mut visibility) in &mut tiles {
        let is_in_sight = tile.distance_to(eye.position()) < atmosphere.sight_m;
        visibility.set_if_neq(if is_in_sight {
            Visibility::Inherited
        } else {
            Visibility::Hidden
        });
    }
}
