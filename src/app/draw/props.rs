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
        Material as Stuff, TreeMesh, Vertex,
        textures::Texture,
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
        self.commands.spawn((
            vertices.into_bundle(&mut self.meshes, &self.materials),
            NotShadowCaster,
            marker,
        ));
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
    let Some(boundary) = known.or(settings
        .surround
        .then(|| Boundary::Rectangle(scene.extent.grown(1.0))))
    else {
        return;
    };
    let (mut stakes, mut tape) = (TreeMesh::default(), TreeMesh::default());
    let on_ground = |at: Vec2| at.extend(open.layout.surface.height(at));
    let pace_m = (scene.extent.size().max_element() as f32 / 400.0).max(2.5);
    for outline in boundary.outlines() {
        let corners: Vec<Vec2> = outline
            .iter()
            .chain(&outline[..1])
            .map(|corner| scene.local(*corner))
            .collect();
        let along = |edge: &[Vec2]| {
            let (from, to, paces) = (
                edge[0],
                edge[1],
                (edge[0].distance(edge[1]) / pace_m).ceil(),
            );
            (0..paces as usize).map(move |pace| from.lerp(to, pace as f32 / paces))
        };
        let feet: Vec<Vec3> = corners
            .windows(2)
            .flat_map(along)
            .chain([corners[0]])
            .map(on_ground)
            .collect();
        add_tube(
            &mut tape,
            &feet
                .iter()
                .map(|foot| Ring {
                    centre: *foot + Vec3::Z * 0.55,
                    radius: 0.016,
                })
                .collect::<Vec<_>>(),
            3,
            0.0,
        );
        for foot in feet.iter().step_by(4) {
            add_tube(
                &mut stakes,
                &[(-0.1, 0.03), (0.7, 0.03), (0.71, 0.0)].map(|(z, radius)| Ring {
                    centre: *foot + Vec3::Z * z,
                    radius,
                }),
                5,
                0.0,
            );
        }
    }
    let mut vertices = Vertices::default();
    vertices.add_plain(&stakes, Vec3::new(0.55, 0.45, 0.3), &bench.atlas);
    let layer = bench.atlas.layer(&Texture::Plain);
    vertices.add(&tape, |_| Coat {
        layer,
        finish: Finish::Cord,
        colour: Vec3::new(1.0, 0.92, 0.75),
    });
    bench.spawn(vertices, PlotProp);
}

/// The side view sees the ground edge on, so a face of soil closes it below its lowest line.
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
    let (ahead, seen_m) = (rig.orbit.ahead(), rig.orbit.distance);
    let (reach, half_m) = (
        ahead * (rig.half_depth - 0.05),
        seen_m * rig.screen.x / rig.screen.y,
    );
    let top = |step: u16| {
        let middle =
            rig.orbit.focus.truncate() + ahead.perp() * half_m * (f32::from(step) / 200.0 - 1.0);
        let heights = (-40..=40i8).map(|depth| {
            open.layout
                .surface
                .height(middle + reach * f32::from(depth) / 40.0)
        });
        (middle - reach).extend(heights.fold(f32::MAX, f32::min))
    };
    let tops: Vec<Vec3> = (0..=400).map(top).collect();
    // Depths in screen heights, and their brightness: dark humus over paler soil that fades away.
    let row = |(depth, light): (f32, f32)| {
        tops.iter().map(move |top| {
            let uv = Vec2::new(top.truncate().dot(ahead.perp()) / seen_m * 0.9, depth * 4.5);
            Vertex {
                light,
                ..Vertex::new(*top - Vec3::Z * depth * seen_m, Vec3::Z, uv, Stuff::Solid)
            }
        })
    };
    let mut face = TreeMesh::default();
    face.add_grid(
        tops.len(),
        [
            (0.0, 0.3),
            (0.012, 0.42),
            (0.04, 1.0),
            (0.3, 0.4),
            (300.0, 0.4),
        ]
        .into_iter()
        .flat_map(row),
    );
    let (mut vertices, layer) = (Vertices::default(), bench.atlas.layer(&Texture::Noise));
    vertices.add(&face, |_| Coat {
        layer,
        finish: Finish::Soil,
        colour: Vec3::new(0.13, 0.088, 0.052),
    });
    bench.spawn(vertices, Soil);
}
