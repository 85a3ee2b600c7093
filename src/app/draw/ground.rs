//! The terrain's triangles, in chunks that can be culled.

use super::{DrawStand, DrawnFor, Materials, Triangles};
use crate::{app::stand::StandView, forest::terrain::Surface, plants::geometry::y_up};
use bevy::{
    asset::RenderAssetUsages,
    light::NotShadowCaster,
    mesh::{Indices, PrimitiveTopology},
    prelude::*,
};
use std::ops::Range;

/// A chunk is small enough that most of those behind the walker are culled, and large enough that there are few draws.
const CHUNK_CELLS: usize = 32;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, spawn_for_views.in_set(DrawStand));
}

fn spawn_for_views(
    mut commands: Commands,
    views: Query<(Entity, &StandView, &Materials), Added<Materials>>,
    mut meshes: ResMut<Assets<Mesh>>,
) {
    for (entity, view, materials) in &views {
        spawn(
            &mut commands,
            &mut meshes,
            &view.stand.layout.surface,
            entity,
            materials,
        );
    }
}

pub fn spawn(
    commands: &mut Commands,
    meshes: &mut Assets<Mesh>,
    surface: &Surface,
    owner: Entity,
    materials: &Materials,
) {
    for (mesh, triangles) in chunks(surface) {
        commands.spawn((
            Mesh3d(meshes.add(mesh)),
            materials.for_ground(),
            triangles,
            NotShadowCaster,
            DrawnFor(owner),
        ));
    }
}

pub fn chunks(surface: &Surface) -> impl Iterator<Item = (Mesh, Triangles)> + '_ {
    // Neighbouring chunks share a line of vertices.
    let runs = |lines: usize| {
        (0..lines - 1)
            .step_by(CHUNK_CELLS)
            .map(move |first| first..(first + CHUNK_CELLS + 1).min(lines))
    };
    runs(surface.ys.len()).flat_map(move |rows| {
        runs(surface.xs.len()).map(move |columns| chunk(surface, columns, rows.clone()))
    })
}

fn chunk(surface: &Surface, columns: Range<usize>, rows: Range<usize>) -> (Mesh, Triangles) {
    let places = || {
        rows.clone()
            .flat_map(|row| columns.clone().map(move |column| (column, row)))
    };
    let positions: Vec<Vec3> = places()
        .map(|(column, row)| y_up(surface.vertex(column, row)))
        .collect();
    let normals: Vec<Vec3> = places()
        .map(|(column, row)| y_up(surface.normal(column, row)))
        .collect();

    let width = columns.len() as u16;
    let cell_corners = (0..width * (rows.len() as u16 - 1)).filter(|at| at % width != width - 1);
    let indices: Vec<u16> = cell_corners
        .flat_map(|at| [at, at + 1, at + width + 1, at, at + width + 1, at + width])
        .collect();

    let triangles = Triangles(indices.len() / 3);
    let mesh = Mesh::new(
        PrimitiveTopology::TriangleList,
        RenderAssetUsages::RENDER_WORLD,
    )
    .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, positions)
    .with_inserted_attribute(Mesh::ATTRIBUTE_NORMAL, normals)
    .with_inserted_indices(Indices::U16(indices));
    (mesh, triangles)
}
