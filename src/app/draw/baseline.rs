//! The plain way to draw a stand, kept for the benchmarks: one `cards` mesh for each tree, with Bevy's standard
//! material, no shadows and no multisampling.

use super::{Triangles, atlas::image_of};
use crate::{
    app::{Step, stand::Open},
    forestry::species::Foliage,
    geometry::{Detail, styles::Cards, textures::Texture, y_up},
};
use bevy::{
    asset::RenderAssetUsages,
    mesh::{Indices, PrimitiveTopology},
    prelude::*,
};

pub fn plugin(app: &mut App) {
    app.insert_resource(Baseline).add_systems(
        Update,
        spawn.in_set(Step::Draw).run_if(resource_added::<Open>),
    );
}

#[derive(Resource)]
pub struct Baseline;

fn spawn(
    mut commands: Commands,
    open: Res<Open>,
    mut meshes: ResMut<Assets<Mesh>>,
    mut images: ResMut<Assets<Image>>,
    mut materials: ResMut<Assets<StandardMaterial>>,
) {
    let material = materials.add(StandardMaterial {
        base_color: Color::linear_rgb(0.14, 0.34, 0.07),
        base_color_texture: Some(images.add(image_of(&[Texture::Spray(Foliage::Fir)], 1))),
        alpha_mode: AlphaMode::Mask(0.5),
        double_sided: true,
        cull_mode: None,
        ..default()
    });
    for (row, tree) in open.scene.stand.trees.iter().enumerate() {
        let built = open.scene.workshop.mesh(tree, row, &Cards, Detail::High);
        let vertices = built.vertices.iter();
        // One material serves the whole tree, so the stem takes an opaque spot of the spray's picture.
        let uv = |vertex: &crate::geometry::Vertex| {
            if vertex.material.is_wood() {
                Vec2::new(0.5, 0.4)
            } else {
                vertex.uv
            }
        };
        let triangles = Triangles(built.indices.len() / 3);
        let mesh = Mesh::new(
            PrimitiveTopology::TriangleList,
            RenderAssetUsages::default(),
        )
        .with_inserted_attribute(
            Mesh::ATTRIBUTE_POSITION,
            vertices
                .clone()
                .map(|vertex| y_up(vertex.position))
                .collect::<Vec<_>>(),
        )
        .with_inserted_attribute(
            Mesh::ATTRIBUTE_NORMAL,
            vertices
                .clone()
                .map(|vertex| y_up(vertex.normal))
                .collect::<Vec<_>>(),
        )
        .with_inserted_attribute(Mesh::ATTRIBUTE_UV_0, vertices.map(uv).collect::<Vec<_>>())
        .with_inserted_indices(Indices::U32(built.indices));
        commands.spawn((
            Mesh3d(meshes.add(mesh)),
            MeshMaterial3d(material.clone()),
            Transform::from_translation(y_up(open.layout.foot_of(row))),
            triangles,
        ));
    }
    let ground = materials.add(StandardMaterial {
        base_color_texture: Some(images.add(image_of(&[Texture::Needles], 1))),
        ..default()
    });
    for (mut mesh, triangles) in super::ground::chunks(&open.layout.surface) {
        let positions = mesh
            .attribute(Mesh::ATTRIBUTE_POSITION)
            .and_then(|values| values.as_float3())
            .unwrap_or_default();
        let uvs: Vec<[f32; 2]> = positions
            .iter()
            .map(|[x, _, z]| [x / 2.3, z / 2.3])
            .collect();
        mesh.insert_attribute(Mesh::ATTRIBUTE_UV_0, uvs);
        commands.spawn((
            Mesh3d(meshes.add(mesh)),
            MeshMaterial3d(ground.clone()),
            triangles,
        ));
    }
}
