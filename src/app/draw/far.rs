//! Far trees, a tile at a time. All tiles share one mesh of quads; each tree's measures sit in a storage buffer.

use super::{DrawStand, Materials, Triangles, despawn_all, material::buffer};
use crate::{
    app::{
        job::Made,
        stand::{Open, SurveyTree},
    },
    forestry::species::Species,
    geometry::{styles::STUMP_HEIGHT_M, y_up, z_up},
    scene::layout::TILE_TREES,
    survey::Tree,
};
use bevy::{
    asset::RenderAssetUsages,
    camera::{primitives::Aabb, visibility::NoAutoAabb},
    mesh::{Indices, MeshTag, PrimitiveTopology},
    prelude::*,
    render::storage::ShaderBuffer,
};

pub fn plugin(app: &mut App) {
    app.add_systems(
        Update,
        (spawn_tiles, upload_shapes, hide_beyond_sight)
            .chain()
            .in_set(DrawStand),
    );
}

#[derive(Component)]
struct FarTile(usize);

/// One tree for `far.wgsl`.
type Shape = [u32; 8];

fn shape(tree: &Tree, foot: Vec3, species: &Species) -> Shape {
    let bytes =
        |shares: [f64; 4]| u32::from_le_bytes(shares.map(|share| (share * 255.0).round() as u8));
    let colour =
        |[red, green, blue]: [u8; 3], last: u8| u32::from_le_bytes([red, green, blue, last]);
    let height_m = if tree.status.is_standing() {
        tree.height_m
    } else {
        STUMP_HEIGHT_M.into()
    };
    let radius_m = if tree.is_live() {
        tree.radii_m.into_iter().fold(0.01, f64::max)
    } else {
        0.0
    };
    let [x, y, z] = y_up(foot).to_array().map(f32::to_bits);
    [
        x,
        y,
        z,
        u32::from((height_m / 160.0 * 65535.0) as u16)
            | u32::from((radius_m / 64.0 * 65535.0) as u16) << 16,
        bytes([
            tree.crown_base_m / tree.height_m,
            tree.crown_widest_m / tree.height_m,
            tree.b1 / 10.0,
            tree.b2 / 10.0,
        ]),
        bytes(tree.radii_m.map(|radius| radius / radius_m)),
        colour(species.foliage_colour.0, u8::from(species.has_whorls())),
        colour(
            species.bark_colour.0,
            ((tree.dbh_cm / 200.0 * 1.1 / 4.0).sqrt() * 255.0).round() as u8,
        ),
    ]
}

fn spawn_tiles(
    mut commands: Commands,
    open: Res<Open>,
    materials: Res<Materials>,
    mut meshes: ResMut<Assets<Mesh>>,
    old: Query<Entity, With<FarTile>>,
    mut made: Local<Made<u64>>,
) {
    if !made.renew(open.edition) {
        return;
    }
    despawn_all(&mut commands, &old);
    let corners = |tree: usize| {
        [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)].map(|(x, y)| [x, y, tree as f32])
    };
    let quads = Mesh::new(
        PrimitiveTopology::TriangleList,
        RenderAssetUsages::RENDER_WORLD,
    )
    .with_inserted_attribute(
        Mesh::ATTRIBUTE_POSITION,
        (0..TILE_TREES).flat_map(corners).collect::<Vec<_>>(),
    )
    .with_inserted_indices(Indices::U16(
        (0..TILE_TREES as u16)
            .flat_map(|tree| [0, 1, 2, 0, 2, 3].map(|corner| tree * 4 + corner))
            .collect(),
    ));
    let quads = meshes.add(quads);
    for (number, tile) in open.layout.tiles.iter().enumerate() {
        let bounds = Aabb::enclosing([tile.min, tile.max].map(y_up)).unwrap_or_default();
        let (mesh, material) = (Mesh3d(quads.clone()), MeshMaterial3d(materials.far.clone()));
        commands.spawn((
            FarTile(number),
            mesh,
            material,
            MeshTag((number * TILE_TREES) as u32),
            bounds,
            NoAutoAabb,
            Triangles(TILE_TREES * 2),
        ));
    }
}

fn upload_shapes(
    open: Res<Open>,
    trees: Query<&SurveyTree>,
    mut materials: ResMut<Materials>,
    mut buffers: ResMut<Assets<ShaderBuffer>>,
    mut made: Local<Made<u64>>,
    mut shapes: Local<Vec<Shape>>,
) {
    let of_spot = |spot: usize| {
        let tree = open.drawn(spot, &trees);
        shape(
            &tree,
            open.layout.spots[spot].foot,
            open.scene.workshop.species(&tree),
        )
    };
    if made.renew(open.edition) {
        *shapes = (0..open.layout.spots.len()).map(of_spot).collect();
        shapes.resize(open.layout.tiles.len().max(1) * TILE_TREES, [0; 8]);
        materials.shared.shapes = buffers.add(buffer(shapes.as_flattened()));
    } else if !open.reshaped.is_empty() {
        open.reshaped
            .iter()
            .map(|&row| open.layout.spot_of_row[row] as usize)
            .for_each(|spot| shapes[spot] = of_spot(spot));
        buffers
            .insert(&materials.shared.shapes, buffer(shapes.as_flattened()))
            .expect("the handle is kept alive");
    }
}

fn hide_beyond_sight(
    open: Res<Open>,
    materials: Res<Materials>,
    camera: Single<&Transform, With<Camera3d>>,
    mut tiles: Query<(&FarTile, &mut Visibility)>,
) {
    let (eye, sight_m) = (
        z_up(camera.translation),
        materials.shared.environment.sight_m,
    );
    for (tile, mut visibility) in &mut tiles {
        let is_near = open.layout.tiles[tile.0].distance_to(eye) < sight_m;
        visibility.set_if_neq(if is_near {
            Visibility::Inherited
        } else {
            Visibility::Hidden
        });
    }
}
