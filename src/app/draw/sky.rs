//! Keeps the sky, the air and the sun with its shadows in step with the hour and the view.

use super::{Materials, canopy::Canopy, daylight::Daylight, understorey};
use crate::{
    app::{
        Busy, Step,
        compare::Stage,
        job::{Job, Made},
        rig::Rig,
        settings::{Mode, Settings},
        stand::Open,
    },
    scene::{launch::Quality, project::View},
};
use bevy::{
    camera::{Exposure, visibility::RenderLayers},
    light::{CascadeShadowConfig, CascadeShadowConfigBuilder, Skybox},
    prelude::*,
};

pub fn plugin(app: &mut App) {
    app.world_mut()
        .spawn((DirectionalLight::default(), Mode::Stand.layer()));
    app.insert_resource(ClearColor(Color::srgb(0.72, 0.8, 0.88)))
        .add_systems(Update, (paint_sky, set_air, set_sun).in_set(Step::Draw));
}

fn paint_sky(
    mut commands: Commands,
    settings: Res<Settings>,
    camera: Single<Entity, With<Camera3d>>,
    mut images: ResMut<Assets<Image>>,
    mut busy: ResMut<Busy>,
    mut made: Local<Made<f32>>,
    mut job: Local<Job<Image>>,
) {
    if !job.is_running() && made.renew(settings.hour) {
        let daylight = Daylight::at(settings.hour);
        job.start(move || daylight.cubemap());
    }
    busy.0 |= job.is_running();
    if let Some(image) = job.take() {
        commands.entity(*camera).insert(Skybox {
            image: Some(images.add(image)),
            brightness: Exposure::default().exposure().recip(),
            ..default()
        });
    }
}

fn set_air(
    settings: Res<Settings>,
    rig: Res<Rig>,
    (stage, canopy): (Res<Stage>, Res<Canopy>),
    open: Option<Res<Open>>,
    mut materials: ResMut<Materials>,
) {
    let (daylight, air) = (
        Daylight::at(settings.hour),
        &mut materials.shared.environment,
    );
    let (is_stand, is_walking) = (
        settings.mode == Mode::Stand,
        settings.mode == Mode::Stand && rig.view == View::Walk,
    );
    let size_m = open.map_or(0.0, |open| open.scene.extent.size().max_element() as f32);
    (air.to_sun, air.sun, air.sky, air.haze) = (
        daylight.to_sun,
        daylight.sun,
        daylight.sky,
        daylight.horizon,
    );
    // Every change here rebuilds the materials, so what follows the camera moves in steps too small to notice.
    let in_steps = |value: f32| 1.04f32.powf(value.log(1.04).round());
    // The eye opens up under trees.
    let adaptation = if is_walking {
        3.0f32.powf(canopy.gloom(rig.walker.at).powf(1.4))
    } else {
        1.0
    };
    air.exposure = in_steps(0.86 * adaptation * (1.75 - 0.75 * daylight.day));
    air.haze_per_m = match rig.view {
        _ if !is_stand => 1.0 / (stage.distance_m * 7.0).min(600.0),
        View::Walk => 1.0 / 800.0,
        View::Oblique => 1.0 / (size_m * 2.5).max(2000.0),
        View::Top | View::Side => 0.0,
    };
    air.haze_from_m = if is_walking {
        8.0
    } else {
        in_steps(if is_stand {
            rig.orbit.distance * 0.8
        } else {
            stage.distance_m * 1.1
        })
    };
    air.sight_m = if is_walking {
        settings.quality.pick([260.0, 400.0, 3000.0])
    } else {
        f32::MAX
    };
    air.wind = f32::from(settings.wind && is_stand && settings.style != "solid");
    air.canopy_strength = f32::from(is_stand && air.canopy_per_m != Vec2::ZERO);
    air.understorey_m = understorey::reach_m(settings.quality);
    // A profile shows every stem down to its foot, so there the ground lies behind all trees.
    air.ground_depth = if is_stand && rig.view == View::Side {
        0.002
    } else {
        1.0
    };
    air.is_solid = f32::from(settings.style == "solid");
}

fn set_sun(
    settings: Res<Settings>,
    rig: Res<Rig>,
    stage: Res<Stage>,
    projection: Single<&Projection, With<Camera3d>>,
    sun: Single<(
        &mut DirectionalLight,
        &mut Transform,
        &mut CascadeShadowConfig,
        &mut RenderLayers,
    )>,
) {
    let (mut light, mut transform, mut cascades, mut layers) = sun.into_inner();
    transform
        .set_if_neq(Transform::IDENTITY.looking_to(-Daylight::at(settings.hour).to_sun, Vec3::Y));
    layers.set_if_neq(settings.mode.layer());
    // From so far that a crown is smaller than a shadow map's texel, the canopy map's shade is as good.
    let is_too_far =
        settings.mode == Mode::Stand && rig.view != View::Walk && rig.orbit.distance > 1100.0;
    light.shadow_maps_enabled = settings.quality != Quality::Low && !is_too_far;
    let count = settings.quality.pick([1, 2, 3]);
    let (num_cascades, from, first, to) = match (settings.mode, rig.view, *projection) {
        (Mode::Compare, ..) => (1, stage.distance_m * 0.8, 0.0, stage.distance_m * 1.5),
        (_, _, Projection::Orthographic(lens)) => (1, lens.near, 0.0, lens.far * 1.18),
        (_, View::Walk, _) => (
            count,
            0.1,
            settings.quality.pick([0.0, 16.0, 10.0]),
            settings.quality.pick([50.0, 70.0, 130.0]),
        ),
        _ => (
            count.min(2),
            rig.orbit.distance * 0.05,
            rig.orbit.distance * 1.05,
            rig.orbit.distance * 2.6 + 60.0,
        ),
    };
    let from = from.max(0.05);
    *cascades = CascadeShadowConfigBuilder {
        num_cascades,
        minimum_distance: from,
        first_cascade_far_bound: first.max(from * 1.5),
        maximum_distance: to.max(from + 1.0),
        overlap_proportion: 0.05,
    }
    .build();
}
