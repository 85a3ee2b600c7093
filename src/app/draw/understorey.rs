//! Shrubs, ferns and grass around the camera, in square patches. They are decoration, and never above the waist.

use super::{
    DrawStand, Materials, MeshSpawner, canopy::Canopy, contacts::Contact, floors::Recipe, herbs,
};
use crate::{
    app::{
        background::Busy,
        camera::{Eye, Rig},
        settings::{Chosen, LightView, Scenery},
        stand::StandView,
    },
    facade::launch::Quality,
    forest::species::{Floor, Season},
};
use bevy::{platform::collections::HashMap, prelude::*};

pub const PATCH_M: f32 = 8.0;
/// This is about the distance from a patch's middle to its corner.
const PATCH_RADIUS_M: f32 = PATCH_M * 0.7;
/// A patch is kept until it is this much farther than the reach, so that walking to and fro builds nothing.
const HYSTERESIS: f32 = 1.15;
/// This many places in a patch are tried for a plant, from low quality to high.
const TRIES: [usize; 3] = [130, 380, 620];

pub fn plugin(app: &mut App) {
    app.register_required_components::<StandView, Patches>();
    app.add_systems(Update, update.in_set(DrawStand));
}

pub fn reach_m(quality: Quality) -> f32 {
    quality.pick([13.0, 26.0, 36.0])
}

/// A view's patches of understorey, keyed by their cells in the grid of patches.
#[derive(Component, Default)]
pub struct Patches(HashMap<IVec2, (Entity, Vec<Contact>)>);

impl Patches {
    pub fn contacts(&self) -> impl Iterator<Item = Contact> {
        self.0.values().flat_map(|(_, contacts)| contacts).copied()
    }
}

pub fn update(
    mut spawner: MeshSpawner,
    (quality, scenery, light): (
        Res<Chosen<Quality>>,
        Res<Chosen<Scenery>>,
        Res<Chosen<LightView>>,
    ),
    (rig, eye, season): (Res<Rig>, Res<Eye>, Res<Chosen<Season>>),
    mut views: Query<(Entity, &StandView, Ref<Canopy>, &Materials, &mut Patches)>,
    mut busy: ResMut<Busy>,
    mut last_floor: Local<Option<Floor>>,
) {
    let has_new_floor = std::mem::replace(&mut *last_floor, scenery.floor) != scenery.floor;
    let is_wanted = scenery.understorey && !light.shows_map && !rig.is_orthographic();
    let reach_m = if is_wanted {
        reach_m(**quality) + PATCH_RADIUS_M
    } else {
        0.0
    };

    for (entity, view, canopy, materials, mut patches) in &mut views {
        let surface = &view.stand.layout.surface;
        let above_ground = eye.position() - Vec3::Z * surface.height(eye.position().truncate());
        let distance_m = |patch: IVec2| {
            ((patch.as_vec2() + 0.5) * PATCH_M)
                .extend(0.0)
                .distance(above_ground)
        };

        let is_outdated =
            canopy.is_changed() || quality.is_changed() || season.is_changed() || has_new_floor;
        let is_gone = |patch: &IVec2| is_outdated || distance_m(*patch) > reach_m * HYSTERESIS;
        if patches.0.keys().any(is_gone) {
            for (_, (patch, _)) in patches.0.extract_if(|patch, _| is_gone(patch)) {
                spawner.commands.entity(patch).despawn();
            }
        }

        // A photograph shows what is really there, which may be a street.
        let scene = &view.stand.scene;
        let is_on_photograph = |patch: IVec2| {
            let centre = scene.origin.truncate() + (patch.as_dvec2() + 0.5) * f64::from(PATCH_M);
            scene
                .aerial
                .as_ref()
                .is_some_and(|photograph| photograph.colour_at(centre).is_some())
        };
        let is_missing = |patch: &IVec2| {
            distance_m(*patch) < reach_m
                && !patches.0.contains_key(patch)
                && !is_on_photograph(*patch)
        };
        let mut missing: Vec<IVec2> = patches_around(above_ground.truncate(), reach_m)
            .filter(is_missing)
            .collect();
        missing.sort_by(|a, b| distance_m(*a).total_cmp(&distance_m(*b)));
        busy.0 |= !missing.is_empty();

        let site = herbs::Site {
            surface,
            canopy: &canopy,
            recipe: Recipe::of(scenery.floor.unwrap_or(view.stand.usual_floor)),
            season: **season,
        };
        // A step brings a patch or two into reach; a jump brings them all, and need not be spread thin.
        for &patch in missing.iter().take(1 + missing.len() / 3) {
            let (vertices, contacts) =
                herbs::grow(patch, quality.pick(TRIES), &site, &spawner.atlas);
            let drawn = spawner.spawn_without_shadow(vertices, entity, materials);
            patches.0.insert(patch, (drawn, contacts));
        }
    }
}

fn patches_around(at: Vec2, reach_m: f32) -> impl Iterator<Item = IVec2> {
    let home = (at / PATCH_M).floor().as_ivec2();
    let span = (reach_m / PATCH_M).ceil() as i32;
    (-span..=span)
        .flat_map(move |y| (-span..=span).map(move |x| home.saturating_add(IVec2::new(x, y))))
}
