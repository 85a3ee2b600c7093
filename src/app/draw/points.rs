//! Point clouds: one that lies over a survey, coloured by height, and a scan's own, coloured by tree.

use super::{DrawStand, Materials, MeshSpawner, Vertices};
use crate::{
    app::{
        settings::{Chosen, ScanPoints},
        stand::StandView,
    },
    stand::view::palette,
};
use bevy::prelude::*;

pub fn plugin(app: &mut App) {
    app.register_required_components::<StandView, DrawnPoints>();
    app.add_systems(Update, (lay_overlay, show_scan).in_set(DrawStand));
}

/// The entity that draws a view's scanned points, while they are shown.
#[derive(Component, Default)]
struct DrawnPoints(Option<Entity>);

fn lay_overlay(
    mut spawner: MeshSpawner,
    views: Query<(Entity, &StandView, &Materials), Added<Materials>>,
) {
    for (entity, view, materials) in &views {
        let vertices = Vertices::of_points_by_height(&view.stand.scene.overlay);
        spawner.spawn_without_shadow(vertices, entity, materials);
    }
}

fn show_scan(
    mut spawner: MeshSpawner,
    wanted: Res<Chosen<ScanPoints>>,
    mut views: Query<(Entity, &StandView, &Materials, &mut DrawnPoints)>,
) {
    for (entity, view, materials, mut drawn) in &mut views {
        let scene = &view.stand.scene;
        if !wanted.replace_trees_of(scene) {
            if let Some(old) = drawn.0.take() {
                spawner.commands.entity(old).despawn();
            }
        } else if drawn.0.is_none() {
            let by_tree = |&(point, id): &(Vec3, u32)| (point, palette::of_scanned_tree(id));
            let vertices = Vertices::of_points(scene.tree_points.iter().map(by_tree));
            drawn.0 = Some(spawner.spawn_without_shadow(vertices, entity, materials));
        }
    }
}
