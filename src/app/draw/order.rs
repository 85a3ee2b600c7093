//! Draws near things before far ones, so that the depth test spares the shading of what is hidden.
//!
//! Bevy orders these draws by their meshes alone. Indirect drawing has other lists, and is left as it is.

use super::material::Kind;
use crate::app::camera::Eye;
use bevy::{
    camera::primitives::Aabb,
    core_pipeline::core_3d::AlphaMask3d,
    prelude::*,
    render::{
        Extract, Render, RenderApp, RenderSystems, batching::sort_binned_render_phase,
        render_phase::ViewBinnedRenderPhases, sync_world::MainEntityHashMap,
    },
};

pub fn plugin(app: &mut App) {
    let sorting = sort
        .in_set(RenderSystems::PhaseSort)
        .after(sort_binned_render_phase::<AlphaMask3d>);
    app.sub_app_mut(RenderApp)
        .init_resource::<Turns>()
        .add_systems(ExtractSchedule, measure)
        .add_systems(Render, sorting);
}

/// Meshes are drawn first, then impostors, and then the ground. Within each kind the nearest comes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Turn {
    kind: Kind,
    distance_cm: u32,
}

#[derive(Resource, Default)]
struct Turns(MainEntityHashMap<Turn>);

type Drawable<'a> = (
    Entity,
    &'a Kind,
    &'a GlobalTransform,
    &'a Aabb,
    &'a ViewVisibility,
);

fn measure(eye: Extract<Res<Eye>>, things: Extract<Query<Drawable>>, mut turns: ResMut<Turns>) {
    turns.0.clear();
    for (entity, &kind, place, bounds, visibility) in &things {
        if visibility.get() {
            let centre = place.transform_point(bounds.center.into());
            let distance_m = (centre - eye.transform.translation).xz().length();
            let distance_cm = (distance_m * 100.0) as u32;
            turns.0.insert(entity.into(), Turn { kind, distance_cm });
        }
    }
}

fn sort(turns: Res<Turns>, mut phases: ResMut<ViewBinnedRenderPhases<AlphaMask3d>>) {
    for phase in phases.values_mut() {
        phase.batchable_meshes.sort_by_cached_key(|_, bin| {
            let own = bin.entities().keys().filter_map(|key| turns.0.get(key));
            own.min().copied()
        });
    }
}
