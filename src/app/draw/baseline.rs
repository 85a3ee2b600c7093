//! The plain way to draw a stand, kept for the benchmarks: one `cards` mesh for each tree, with Bevy's standard
//! material, no shadows and no multisampling.

use super::{
    Triangles,
    atlas::{Filtering, image_of},
    ground,
    sky::Atmosphere,
};
use crate::{
    app::{Step, camera::Eye, providers::MeshProviders, settings::Treeless, stand::OpenStand},
    forest::species::Foliage,
    plants::geometry::{
        Detail, TreeMesh, Vertex,
        styles::{Cards, TreeStyle},
        textures::Texture,
        y_up,
    },
    project::providers::MeshRequest,
    survey::Row,
};
use bevy::{
    asset::RenderAssetUsages,
    mesh::{Indices, PrimitiveTopology},
    prelude::*,
};

const FOLIAGE_COLOUR: Color = Color::linear_rgb(0.14, 0.34, 0.07);
/// One material serves the whole tree, so the stem samples this opaque texel of the spray's picture.
const OPAQUE_UV: Vec2 = Vec2::new(0.5, 0.4);
/// The litter texture repeats over this length, as it does in `ground.wgsl`.
const LITTER_TILE_M: f32 = 2.3;

pub fn plugin(app: &mut App) {
    app.insert_resource(Baseline);
    app.add_systems(Update, hide_beyond_sight.after(Step::Draw));
    app.add_systems(
        Update,
        (spawn_trees, spawn_ground)
            .in_set(Step::Draw)
            .run_if(resource_added::<OpenStand>),
    );
}

#[derive(Component)]
struct BaselineTree;

/// Hides baseline trees beyond the distance to which the usual renderer draws.
fn hide_beyond_sight(
    eye: Res<Eye>,
    atmosphere: Res<Atmosphere>,
    treeless: Option<Res<Treeless>>,
    mut trees: Query<(&Transform, &mut Visibility), With<BaselineTree>>,
) {
    for (place, mut visibility) in &mut trees {
        let is_in_sight =
            place.translation.distance(eye.transform.translation) < atmosphere.sight_m;
        visibility.set_if_neq(if is_in_sight && treeless.is_none() {
            Visibility::Inherited
        } else {
            Visibility::Hidden
        });
    }
}

#[derive(Resource)]
pub struct Baseline;

fn spawn_trees(
    mut commands: Commands,
    stand: Res<OpenStand>,
    providers: Res<MeshProviders>,
    mut meshes: ResMut<Assets<Mesh>>,
    mut images: ResMut<Assets<Image>>,
    mut materials: ResMut<Assets<StandardMaterial>>,
) {
    let material = materials.add(StandardMaterial {
        base_color: FOLIAGE_COLOUR,
        base_color_texture: Some(images.add(image_of(
            &[Texture::Spray(Foliage::Fir)],
            Filtering::Trilinear,
        ))),
        alpha_mode: AlphaMode::Mask(0.5),
        double_sided: true,
        cull_mode: None,
        ..default()
    });

    let scene = &*stand.scene;
    for (row, tree) in Row::all(scene.stand.trees.len()).zip(&scene.stand.trees) {
        let built = providers.stand_tree(&MeshRequest {
            scene,
            tree,
            row,
            style: Cards.name(),
            detail: Detail::High,
        });
        commands.spawn((
            Triangles(built.indices.len() / 3),
            Mesh3d(meshes.add(standard_mesh(built))),
            MeshMaterial3d(material.clone()),
            BaselineTree,
            Transform::from_translation(y_up(stand.layout.foot_of(row))),
        ));
    }
}

fn standard_mesh(built: TreeMesh) -> Mesh {
    let uv = |vertex: &Vertex| {
        if vertex.material.is_wood() {
            OPAQUE_UV
        } else {
            vertex.uv
        }
    };
    let positions: Vec<Vec3> = built
        .vertices
        .iter()
        .map(|vertex| y_up(vertex.position))
        .collect();
    let normals: Vec<Vec3> = built
        .vertices
        .iter()
        .map(|vertex| y_up(vertex.normal))
        .collect();
    let uvs: Vec<Vec2> = built.vertices.iter().map(uv).collect();

    Mesh::new(
        PrimitiveTopology::TriangleList,
        RenderAssetUsages::default(),
    )
    .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, positions)
    .with_inserted_attribute(Mesh::ATTRIBUTE_NORMAL, normals)
    .with_inserted_attribute(Mesh::ATTRIBUTE_UV_0, uvs)
    .with_inserted_indices(Indices::U32(built.indices))
}

fn spawn_ground(
    mut commands: Commands,
    stand: Res<OpenStand>,
    mut meshes: ResMut<Assets<Mesh>>,
    mut images: ResMut<Assets<Image>>,
    mut materials: ResMut<Assets<StandardMaterial>>,
) {
    let litter = Some(images.add(image_of(&[Texture::Needles], Filtering::Trilinear)));
    let material = materials.add(StandardMaterial {
        base_color_texture: litter,
        ..default()
    });

    for (mut mesh, triangles) in ground::chunks(&stand.layout.surface) {
        let positions = mesh
            .attribute(Mesh::ATTRIBUTE_POSITION)
            .and_then(|values| values.as_float3());
        let uvs: Vec<Vec2> = positions
            .unwrap_or_default()
            .iter()
            .map(|&[x, _, z]| Vec2::new(x, z) / LITTER_TILE_M)
            .collect();
        mesh.insert_attribute(Mesh::ATTRIBUTE_UV_0, uvs);
        commands.spawn((
            Mesh3d(meshes.add(mesh)),
            MeshMaterial3d(material.clone()),
            triangles,
        ));
    }
}
