//! What is drawn besides trees and ground: the plot's boundary, an overlaid cloud, and the soil of a side view.

use super::{
    Atlas, DrawStand, Materials, Vertices, despawn_all,
    vertices::{Coat, Finish},
};
use crate::{
    app::{
        job::Made,
        rig::{Orbit, Rig},
        settings::Settings,
        stand::Open,
    },
    geometry::{
        Material as Stuff, TreeMesh,
        tube::{Ring, add_tube},
    },
    scene::project::View,
    survey::{Boundary, BoundarySource},
};
use bevy::{ecs::system::SystemParam, light::NotShadowCaster, prelude::*};

pub fn plugin(app: &mut App) {
    app.add_systems(Update, (mark_plot, cut_soil).in_set(DrawStand));
}

#[derive(Component)]
struct PlotProp;

#[derive(Component)]
struct Soil;

#[derive(SystemParam)]
struct Workbench<'w, 's> {
    commands: Commands<'w, 's>,
    meshes: ResMut<'w, Assets<Mesh>>,
    materials: Res<'w, Materials>,
    atlas: Res<'w, Atlas>,
}

impl Workbench<'_, '_> {
    fn spawn(&mut self, vertices: Vertices, marker: impl Component) {
        self.commands.spawn((vertices.into_bundle(&mut self.meshes, &self.materials), NotShadowCaster, marker));
    }
}

/// Stakes and a tape along a known boundary, or along the trees' extent when a surround must be told from them.
fn mark_plot(
    mut bench: Workbench,
    open: Res<Open>,
    settings: Res<Settings>,
    old: Query<Entity, With<PlotProp>>,
    mut made: Local<Made<u64>>,
) {
    if !made.renew(open.edition) {
        return;
    }
    despawn_all(&mut bench.commands, &old);
    let scene = &open.scene;
    bench.spawn(Vertices::of_points(&scene.overlay), PlotProp);
    let known = scene
        .stand
        .area
        .as_ref()
        .filter(|area| area.source != BoundarySource::Inferred)
        .map(|area| area.boundary.clone());
    let Some(boundary) = known.or(settings.surround.then(|| Boundary::Rectangle(scene.extent.grown(1.0)))) else {
        return;
    };
    let (mut stakes, mut tape) = (TreeMesh::default(), TreeMesh::default());
    let on_ground = |at: Vec2| at.extend(open.layout.surface.height(at));
    let pace_m = (scene.extent.size().max_element() as f32 / 400.0).max(2.5);
    for outline in boundary.outlines() {
        let corners: Vec<Vec2> = outline.iter().chain(&outline[..1]).map(|corner| scene.local(*corner)).collect();
        let along = |edge: &[Vec2]| {
            let (from, to, paces) = (edge[0], edge[1], (edge[0].distance(edge[1]) / pace_m).ceil());
            (0..paces as usize).map(move |pace| from.lerp(to, pace as f32 / paces))
        };
        let feet: Vec<Vec3> = corners.windows(2).flat_map(along).chain([corners[0]]).map(on_ground).collect();
        add_tube(
            &mut tape,
            &feet.iter().map(|foot| Ring { centre: *foot + Vec3::Z * 0.55, radius: 0.016 }).collect::<Vec<_>>(),
            3,
            0.0,
        );
        for foot in feet.iter().step_by(4) {
            add_tube(
                &mut stakes,
                &[(-0.1, 0.03), (0.7, 0.03), (0.71, 0.0)]
                    .map(|(z, radius)| Ring { centre: *foot + Vec3::Z * z, radius }),
                5,
                0.0,
            );
        }
    }
    let mut vertices = Vertices::default();
    vertices.add_plain(&stakes, Vec3::new(0.55, 0.45, 0.3), &bench.atlas);
    vertices.add_plain(&tape, Vec3::new(0.85, 0.8, 0.7), &bench.atlas);
    bench.spawn(vertices, PlotProp);
}

/// The side view sees the ground edge on, so a face of soil closes it below.
fn cut_soil(
    mut bench: Workbench,
    open: Res<Open>,
    rig: Res<Rig>,
    old: Query<Entity, With<Soil>>,
    mut made: Local<Made<Option<(u64, Orbit, f32)>>>,
) {
    let is_side = rig.view == View::Side;
    if !made.renew(is_side.then_some((open.edition, rig.orbit, rig.half_depth))) {
        return;
    }
    despawn_all(&mut bench.commands, &old);
    if !is_side {
        return;
    }
    let ahead = rig.orbit.ahead();
    let (middle, half_m) = (
        rig.orbit.focus.truncate() - ahead * (rig.half_depth - 0.05),
        rig.orbit.distance * rig.screen.x / rig.screen.y,
    );
    let top = |step: u16| {
        let at = middle + ahead.perp() * half_m * (f32::from(step) / 200.0 - 1.0);
        at.extend(open.layout.surface.height(at))
    };
    let (mut face, down) = (TreeMesh::default(), Vec3::Z * (rig.orbit.distance * 2.0 + 1000.0));
    (0..400).for_each(|step| {
        face.add_polygon(&[top(step), top(step) - down, top(step + 1) - down, top(step + 1)], Stuff::Solid)
    });
    let mut vertices = Vertices::default();
    vertices.add(&face, |_| Coat { layer: 0, finish: Finish::Flat, colour: Vec3::new(0.085, 0.062, 0.042) });
    bench.spawn(vertices, Soil);
}
