//! What is drawn besides trees and ground: the plot's boundary, and the soil of a side view.

use super::{
    Atlas, DrawStand, Materials, MeshSpawner, Vertices,
    vertices::{Finish, Shading},
};
use crate::{
    app::{
        camera::{Eye, Lens, Orbit, Rig, Viewport},
        stand::{OpenStand, StandView},
    },
    plants::geometry::{
        Material, TreeMesh, Vertex,
        textures::Texture,
        tube::{Ring, add_tube},
    },
    stand::view::{View, layout::Layout},
    survey::{Boundary, BoundarySource},
};
use bevy::prelude::*;
use glam::DVec2;

/// The tape follows the ground in pieces of this length, but around a vast plot in no more than `MAX_PIECES_A_SIDE` to
/// a side.
const TAPE_PIECE_M: f32 = 2.5;
const MAX_PIECES_A_SIDE: f32 = 400.0;
const PIECES_PER_STAKE: usize = 2;
/// The tape hangs at waist height, above the shrubs. Its radius is mirrored in `mesh.wgsl`.
const TAPE_HEIGHT_M: f32 = 1.05;
const TAPE_RADIUS_M: f32 = 0.016;
/// A stake's profile is pairs of height and radius, from below the ground to the top.
const STAKE: [(f32, f32); 3] = [(-0.1, 0.03), (1.2, 0.03), (1.21, 0.0)];
const STAKE_COLOUR: Vec3 = Vec3::new(0.85, 0.8, 0.65);
const TAPE_COLOUR: Vec3 = Vec3::new(1.5, 1.0, 0.02);

/// The soil's upper edge has this many points to each side of the middle.
const SOIL_POINTS: i16 = 200;
/// Each of those points is the lowest of this many samples to the front and as many to the back.
const SOIL_DEPTH_SAMPLES: i16 = 40;
/// The face lies just inside the near plane.
const SOIL_INSET_M: f32 = 0.05;
/// Each soil horizon has a depth in screen heights and a brightness: dark humus lies over paler soil that fades away.
const SOIL_HORIZONS: [(f32, f32); 5] = [
    (0.0, 0.3),
    (0.012, 0.42),
    (0.04, 1.0),
    (0.3, 0.4),
    (300.0, 0.4),
];
/// The soil's texture repeats this often in a screen height. More repeats downward than along make it lie in beds.
const SOIL_REPEATS: Vec2 = Vec2::new(0.9, 4.5);
const SOIL_COLOUR: Vec3 = Vec3::new(0.13, 0.088, 0.052);

pub fn plugin(app: &mut App) {
    app.register_required_components::<StandView, SoilFace>();
    app.add_systems(Update, (mark_plot, cut_soil).in_set(DrawStand));
}

/// The entity that draws a view's soil, while it is seen from the side.
#[derive(Component, Default)]
struct SoilFace(Option<Entity>);

fn mark_plot(
    mut spawner: MeshSpawner,
    views: Query<(Entity, &StandView, &Materials), Added<Materials>>,
) {
    for (entity, view, materials) in &views {
        if let Some(boundary) = boundary_to_mark(&view.stand) {
            let vertices = stakes_and_tape(&boundary, &view.stand, &spawner.atlas);
            spawner.spawn_without_shadow(vertices, entity, materials);
        }
    }
}

/// Returns the plot's boundary if it is known. A guess is marked only where a surround must be told from the plot.
fn boundary_to_mark(stand: &OpenStand) -> Option<Boundary> {
    let around_trees = Boundary::Rectangle(stand.scene.extent.grown(1.0));
    let guess = match &stand.scene.stand.area {
        Some(area) if area.source != BoundarySource::Inferred => {
            return Some(area.boundary.clone());
        }
        Some(area) if !matches!(area.boundary, Boundary::Rectangle(_)) => area.boundary.clone(),
        _ => around_trees,
    };
    stand.layout.has_surround.then_some(guess)
}

fn stakes_and_tape(boundary: &Boundary, stand: &OpenStand, atlas: &Atlas) -> Vertices {
    let mut stakes = TreeMesh::default();
    let mut tape = TreeMesh::default();
    for outline in boundary.outlines() {
        let feet = along_the_ground(&outline, stand);
        let rings: Vec<Ring> = feet
            .iter()
            .map(|foot| Ring {
                centre: *foot + Vec3::Z * TAPE_HEIGHT_M,
                radius: TAPE_RADIUS_M,
            })
            .collect();
        add_tube(&mut tape, &rings, 3, 0.0);

        for foot in feet.iter().step_by(PIECES_PER_STAKE) {
            let rings = STAKE.map(|(z, radius)| Ring {
                centre: *foot + Vec3::Z * z,
                radius,
            });
            add_tube(&mut stakes, &rings, 5, 0.0);
        }
    }

    let mut vertices = Vertices::default();
    vertices.add_plain(&stakes, STAKE_COLOUR, atlas);
    let cord = Shading {
        layer: atlas.layer(&Texture::Plain),
        finish: Finish::Cord,
        colour: TAPE_COLOUR,
    };
    vertices.add(&tape, |_| cord);
    vertices
}

/// Returns points on the ground all the way round an outline, ending where they began.
fn along_the_ground(outline: &[DVec2], stand: &OpenStand) -> Vec<Vec3> {
    let piece_m =
        (stand.scene.extent.size().max_element() as f32 / MAX_PIECES_A_SIDE).max(TAPE_PIECE_M);
    let corners: Vec<Vec2> = outline
        .iter()
        .chain(&outline[..1])
        .map(|corner| stand.scene.local(*corner))
        .collect();

    let along = |&[from, to]: &[Vec2; 2]| {
        let pieces = (from.distance(to) / piece_m).ceil();
        (0..pieces as usize).map(move |piece| from.lerp(to, piece as f32 / pieces))
    };
    corners
        .array_windows()
        .flat_map(along)
        .chain([corners[0]])
        .map(|at| stand.layout.on_ground(at))
        .collect()
}

/// The side view sees the ground edge on, so a face of soil closes it below its lowest line.
fn cut_soil(
    mut spawner: MeshSpawner,
    rig: Res<Rig>,
    eye: Res<Eye>,
    viewport: Res<Viewport>,
    mut views: Query<(Entity, Ref<StandView>, &Materials, &mut SoilFace)>,
) {
    for (entity, view, materials, mut face) in &mut views {
        if !(eye.is_changed() || viewport.is_changed() || view.is_added()) {
            continue;
        }
        if let Some(old) = face.0.take() {
            spawner.commands.entity(old).despawn();
        }

        if let (View::Side, Lens::Orthographic { depth_m, .. }) = (rig.view, eye.lens) {
            let tops = soil_tops(rig.orbit, depth_m, &viewport, &view.stand.layout);
            let vertices = soil_below(&tops, rig.orbit, &spawner.atlas);
            face.0 = Some(spawner.spawn_without_shadow(vertices, entity, materials));
        }
    }
}

/// Returns the soil's upper edge. It is twice as wide as the screen, since the pane may be off its middle.
fn soil_tops(orbit: Orbit, depth_m: f32, viewport: &Viewport, layout: &Layout) -> Vec<Vec3> {
    let to_back = orbit.ahead() * (depth_m / 2.0 - SOIL_INSET_M);
    let to_side = orbit.ahead().perp() * orbit.distance * viewport.screen.x / viewport.screen.y;
    let shares = |steps: i16| (-steps..=steps).map(move |step| f32::from(step) / f32::from(steps));

    let top = |sideways: f32| {
        let middle = orbit.focus.truncate() + to_side * sideways;
        let heights =
            shares(SOIL_DEPTH_SAMPLES).map(|back| layout.surface.height(middle + to_back * back));
        (middle - to_back).extend(heights.fold(f32::MAX, f32::min))
    };
    shares(SOIL_POINTS).map(top).collect()
}

fn soil_below(tops: &[Vec3], orbit: Orbit, atlas: &Atlas) -> Vertices {
    let screen_m = orbit.distance;
    let horizon = |(depth, light): (f32, f32)| {
        tops.iter().map(move |top| {
            let along = top.truncate().dot(orbit.ahead().perp()) / screen_m;
            let uv = Vec2::new(along, depth) * SOIL_REPEATS;
            Vertex {
                light,
                ..Vertex::new(
                    *top - Vec3::Z * depth * screen_m,
                    Vec3::Z,
                    uv,
                    Material::Solid,
                )
            }
        })
    };
    let mut face = TreeMesh::default();
    face.add_grid(tops.len(), SOIL_HORIZONS.into_iter().flat_map(horizon));

    let mut vertices = Vertices::default();
    let soil = Shading {
        layer: atlas.layer(&Texture::Noise),
        finish: Finish::Soil,
        colour: SOIL_COLOUR,
    };
    vertices.add(&face, |_| soil);
    vertices
}
