//! Ferns and grass around the camera. They are decoration, never above the knee, and nothing like a tree.

use super::{
    Atlas, DrawStand, Materials, Vertices,
    canopy::Canopy,
    vertices::{Coat, Finish},
};
use crate::{
    app::{Busy, job::Made, rig::Rig, settings::Settings, stand::Open},
    base::{
        maths::smoothstep,
        random::{Random, mix},
    },
    geometry::{
        Material as Stuff, Spray, TreeMesh,
        textures::{Field, Texture},
        z_up,
    },
    scene::launch::Quality,
    terrain::Surface,
};
use bevy::{light::NotShadowCaster, platform::collections::HashMap, prelude::*};

const PATCH_M: f32 = 8.0;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, update.in_set(DrawStand));
}

pub fn reach_m(quality: Quality) -> f32 {
    quality.pick([13.0, 26.0, 36.0])
}

#[derive(Default)]
struct Patches {
    entities: HashMap<IVec2, Entity>,
    made: Made<(u64, u64, Quality)>,
}

fn update(
    mut commands: Commands,
    (open, settings, rig, canopy): (Res<Open>, Res<Settings>, Res<Rig>, Res<Canopy>),
    (atlas, materials): (Res<Atlas>, Res<Materials>),
    camera: Single<&Transform, With<Camera3d>>,
    mut meshes: ResMut<Assets<Mesh>>,
    mut busy: ResMut<Busy>,
    mut patches: Local<Patches>,
) {
    let (eye, surface) = (z_up(camera.translation), &open.layout.surface);
    let eye = eye.with_z(eye.z - surface.height(eye.truncate()));
    let reach = if settings.understorey && !rig.is_orthographic() {
        reach_m(settings.quality) + PATCH_M * 0.7
    } else {
        0.0
    };
    let distance = |patch: IVec2| {
        ((patch.as_vec2() + 0.5) * PATCH_M)
            .extend(0.0)
            .distance(eye)
    };
    let is_stale = patches
        .made
        .renew((open.edition, canopy.version, settings.quality));
    for (_, entity) in patches
        .entities
        .extract_if(|patch, _| is_stale || distance(*patch) > reach * 1.15)
    {
        commands.entity(entity).despawn();
    }
    let (home, span) = (
        (eye.truncate() / PATCH_M).floor().as_ivec2(),
        (reach / PATCH_M).ceil() as i32,
    );
    let around = (-span..=span)
        .flat_map(|y| (-span..=span).map(move |x| home.saturating_add(IVec2::new(x, y))));
    let mut missing: Vec<IVec2> = around
        .filter(|patch| distance(*patch) < reach && !patches.entities.contains_key(patch))
        .collect();
    missing.sort_by(|a, b| distance(*a).total_cmp(&distance(*b)));
    busy.0 |= !missing.is_empty();
    // A step brings a patch or two into reach; a jump brings them all, and need not be spread thin.
    for &patch in missing.iter().take(1 + missing.len() / 3) {
        let vertices = grow(
            patch,
            settings.quality.pick([130, 380, 620]),
            surface,
            &canopy,
            &atlas,
        );
        patches.entities.insert(
            patch,
            commands
                .spawn((
                    vertices.into_bundle(&mut meshes, &materials),
                    NotShadowCaster,
                ))
                .id(),
        );
    }
}

fn grow(patch: IVec2, tries: usize, surface: &Surface, canopy: &Canopy, atlas: &Atlas) -> Vertices {
    let mut random = Random::new(mix(patch.x as u64, patch.y as u64));
    let (mut ferns, mut grass) = (TreeMesh::default(), TreeMesh::default());
    let shade = smoothstep(0.22, 0.4, canopy.gloom((patch.as_vec2() + 0.5) * PATCH_M));
    for _ in 0..tries {
        let at =
            (patch.as_vec2() + Vec2::new(random.range(0.0, 1.0), random.range(0.0, 1.0))) * PATCH_M;
        let (foot, cover, luck) = (
            at.extend(surface.height(at) - 0.02),
            canopy.cover(at),
            random.range(0.0, 1.0),
        );
        let slope = Vec2::AXES
            .map(|axis| surface.height(at + axis * 0.5) - surface.height(at - axis * 0.5));
        // Little grows where the floor turns to rock.
        if random.range(0.0, 1.0) < smoothstep(0.55, 0.8, Vec2::from(slope).length()) * 0.93 {
            continue;
        }
        let (ferny, grassy) = (
            Field(60).fractal(at / 70.0, 3),
            Field(61).fractal(at / 45.0, 3),
        );
        let (turn, tone) = (random.range(0.0, 7.0), random.range(-0.6, 0.6) + grassy);
        if luck < 0.13 * smoothstep(0.0, 0.55, ferny) * shade + 0.004 * shade {
            let length = random.range(0.45, 0.85);
            for frond in 0..7u8 {
                let heading = Vec2::from_angle(turn + f32::from(frond) * 2.4)
                    .extend(random.range(0.3, 0.95))
                    .normalize();
                Spray {
                    base: foot,
                    heading,
                    up: Vec3::Z,
                    length: length * random.range(0.75, 1.1),
                    tone,
                }
                .add_to(&mut ferns, Stuff::Spray, false);
            }
        } else if luck > 1.0 - smoothstep(0.75, 0.1, cover - grassy * 0.45) * 0.9 - 0.02 {
            let height = random.range(0.16, 0.36) * (1.0 + grassy * 0.6);
            for side in [0.0, 1.57]
                .map(|quarter| Vec2::from_angle(turn + quarter).extend(0.0) * (height * 0.6 + 0.17))
            {
                let top = Vec3::Z * height + random.offset() * height * 0.2;
                grass.add_card(
                    [
                        foot - side,
                        foot + side,
                        foot + side + top,
                        foot - side + top,
                    ],
                    Stuff::Spray,
                );
            }
            grass
                .vertices
                .iter_mut()
                .rev()
                .take(8)
                .for_each(|vertex| (vertex.tone, vertex.normal) = (tone, Vec3::Z));
        }
    }
    let mut vertices = Vertices::default();
    for (mesh, texture, colour) in [
        (&mut ferns, Texture::Fern, Vec3::new(0.125, 0.24, 0.04)),
        (&mut grass, Texture::Tuft, Vec3::new(0.16, 0.245, 0.05)),
    ] {
        let layer = atlas.layer(&texture);
        mesh.vertices
            .iter_mut()
            .for_each(|vertex| vertex.light = 1.0 - 0.35 * vertex.uv.y);
        vertices.add(mesh, |vertex| Coat {
            layer,
            finish: Finish::Herb,
            colour: colour * (Vec3::ONE + Vec3::new(0.35, 0.15, 0.0) * vertex.tone),
        });
    }
    vertices
}
