//! The terrain's triangles, in chunks that can be culled.

use super::{DrawStand, Materials, Triangles, despawn_all};
use crate::{
    app::{job::Made, settings::Mode, stand::Open},
    base::plane::Extent,
    geometry::y_up,
    terrain::{Surface, Terrain},
};
use bevy::{
    asset::RenderAssetUsages,
    light::NotShadowCaster,
    mesh::{Indices, PrimitiveTopology},
    prelude::*,
};

const CHUNK_CELLS: usize = 32;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, spawn.in_set(DrawStand));
}

#[derive(Component)]
struct Ground;

pub fn chunks(surface: &Surface) -> impl Iterator<Item = (Mesh, Triangles)> + '_ {
    let runs = |lines: usize| {
        (0..lines - 1)
            .step_by(CHUNK_CELLS)
            .map(move |first| first..(first + CHUNK_CELLS + 1).min(lines))
    };
    runs(surface.ys.len())
        .flat_map(move |rows| runs(surface.xs.len()).map(move |columns| (columns, rows.clone())))
        .map(|(columns, rows)| {
            let places = || {
                rows.clone()
                    .flat_map(|row| columns.clone().map(move |column| (column, row)))
            };
            let width = columns.len() as u16;
            let corners = (0..width * (rows.len() as u16 - 1)).filter(|at| at % width != width - 1);
            let indices: Vec<u16> = corners
                .flat_map(|at| [at, at + 1, at + width + 1, at, at + width + 1, at + width])
                .collect();
            let triangles = Triangles(indices.len() / 3);
            let mesh = Mesh::new(
                PrimitiveTopology::TriangleList,
                RenderAssetUsages::RENDER_WORLD,
            )
            .with_inserted_attribute(
                Mesh::ATTRIBUTE_POSITION,
                places()
                    .map(|(column, row)| y_up(surface.vertex(column, row)))
                    .collect::<Vec<_>>(),
            )
            .with_inserted_attribute(
                Mesh::ATTRIBUTE_NORMAL,
                places()
                    .map(|(column, row)| y_up(surface.normal(column, row)))
                    .collect::<Vec<_>>(),
            )
            .with_inserted_indices(Indices::U16(indices));
            (mesh, triangles)
        })
}

fn spawn(
    mut commands: Commands,
    open: Res<Open>,
    materials: Res<Materials>,
    mut meshes: ResMut<Assets<Mesh>>,
    old: Query<Entity, With<Ground>>,
    mut made: Local<Made<u64>>,
) {
    if made.renew(open.edition) {
        despawn_all(&mut commands, &old);
        for (mesh, triangles) in chunks(&open.layout.surface) {
            commands.spawn((
                Ground,
                Mesh3d(meshes.add(mesh)),
                MeshMaterial3d(materials.ground.clone()),
                triangles,
                NotShadowCaster,
            ));
        }
    }
}

/// The level ground of the compare view.
pub fn spawn_lawn(
    mut commands: Commands,
    materials: Res<Materials>,
    mut meshes: ResMut<Assets<Mesh>>,
) {
    let lawn = Extent {
        min: glam::DVec2::splat(-20.0),
        max: glam::DVec2::splat(20.0),
    };
    for (mesh, triangles) in chunks(&Surface::new(&Terrain::Flat, lawn, glam::DVec3::ZERO)) {
        commands.spawn((
            Mesh3d(meshes.add(mesh)),
            MeshMaterial3d(materials.ground.clone()),
            triangles,
            NotShadowCaster,
            Mode::Compare.layer(),
        ));
    }
}
