//! The one camera. It follows the rig, and the orbit control moves both.

use super::{
    Step,
    graphics::is_software,
    rig::{ORBIT_FOV, Orbit, Rig},
    settings::{Mode, Settings},
    stand::Open,
};
use crate::{
    geometry::{y_up, z_up},
    scene::{launch::Quality, project::View},
};
use bevy::{
    camera::{ScalingMode, SubCameraView, visibility::RenderLayers},
    core_pipeline::tonemapping::{DebandDither, Tonemapping},
    light::cluster::{ClusterConfig, GlobalClusterSettings},
    prelude::*,
    render::{
        render_resource::TextureUsages, renderer::RenderAdapterInfo, view::NoIndirectDrawing,
    },
};
use bevy_egui::{EguiPostUpdateSet, PrimaryEguiContext};
use bevy_panorbit_camera::{
    ActiveCameraData, PanOrbitCamera, PanOrbitCameraPlugin, PanOrbitCameraSystemSet,
};
use std::f32::consts::FRAC_PI_2;

const WALK_FOV: f32 = 1.08;

pub fn plugin(app: &mut App) {
    app.add_plugins(PanOrbitCameraPlugin)
        .init_resource::<Rig>()
        // The sun is the only light, so there is nothing to cluster.
        .add_systems(Startup, |mut clusters: ResMut<GlobalClusterSettings>| {
            clusters.gpu_clustering = None
        })
        // The panels say whether the pointer is on the forest, so the orbit follows them.
        .insert_resource(ActiveCameraData {
            manual: true,
            ..default()
        })
        .configure_sets(
            PostUpdate,
            PanOrbitCameraSystemSet.after(EguiPostUpdateSet::EndPass),
        )
        .add_systems(
            Update,
            (follow_settings, place.run_if(resource_exists::<Open>)).in_set(Step::Move),
        );
    app.world_mut().spawn((
        // Steadying reads the depth.
        Camera3d {
            depth_texture_usages: (TextureUsages::RENDER_ATTACHMENT
                | TextureUsages::TEXTURE_BINDING)
                .into(),
            ..default()
        },
        // The shaders develop their own colours.
        (
            Tonemapping::None,
            DebandDither::Disabled,
            ClusterConfig::Single,
            NoIndirectDrawing,
        ),
        PanOrbitCamera::default(),
        Mode::Stand.layer(),
        PrimaryEguiContext,
    ));
}

pub fn perspective(fov: f32, near: f32) -> Projection {
    Projection::Perspective(PerspectiveProjection {
        fov,
        near,
        far: 1e6,
        near_clip_plane: Vec4::new(0.0, 0.0, -1.0, -near),
        ..default()
    })
}

fn follow_settings(
    settings: Res<Settings>,
    rig: Res<Rig>,
    adapter: Res<RenderAdapterInfo>,
    camera: Single<(&mut Camera, &mut Msaa, &mut RenderLayers)>,
) {
    let (mut camera, mut msaa, mut layers) = camera.into_inner();
    // Straight ahead is the middle of what the panels leave free. The compare view frames itself.
    let (size, offset) = (
        rig.screen.as_uvec2().max(UVec2::ONE),
        rig.screen / 2.0 - rig.free.center(),
    );
    let shifted = (settings.mode == Mode::Stand && offset != Vec2::ZERO).then_some(SubCameraView {
        full_size: size,
        offset,
        size,
    });
    if camera.sub_camera_view != shifted {
        camera.sub_camera_view = shifted;
    }
    // In software, even the simplest anti-aliasing adds half to the time of a frame.
    msaa.set_if_neq(
        if settings.quality == Quality::Low && is_software(&adapter) {
            Msaa::Off
        } else {
            Msaa::Sample4
        },
    );
    layers.set_if_neq(settings.mode.layer());
}

pub fn place(
    mut rig: ResMut<Rig>,
    open: Res<Open>,
    settings: Res<Settings>,
    camera: Single<(&mut Transform, &mut Projection, &mut PanOrbitCamera)>,
) {
    let (mut transform, mut projection, mut control) = camera.into_inner();
    control.enabled = settings.mode == Mode::Stand && rig.view != View::Walk;
    if !control.enabled {
        // The orbit must not ease on while something else holds the camera.
        rig.has_jumped = true;
        hold(&mut control, rig.orbit);
    }
    if settings.mode != Mode::Stand {
        return;
    }
    if rig.view == View::Walk {
        *transform = Transform::from_translation(y_up(rig.walker.eye(&open.layout)))
            .looking_to(y_up(rig.walker.gaze()), Vec3::Y);
        *projection = perspective(WALK_FOV, 0.08);
        return;
    }
    if std::mem::take(&mut rig.has_jumped) {
        hold(&mut control, rig.orbit);
    }
    let [yaw, pitch, distance] =
        [control.yaw, control.pitch, control.radius].map(|value| value.unwrap_or(0.0));
    rig.orbit = Orbit {
        focus: z_up(control.focus),
        heading: -yaw,
        pitch: -pitch,
        distance,
    };
    let (lowest, highest) = match rig.view {
        View::Top => (FRAC_PI_2, FRAC_PI_2),
        View::Side => (0.0, 0.0),
        _ => (0.02, FRAC_PI_2),
    };
    let size = open.scene.extent.size().as_vec2();
    (control.pitch_lower_limit, control.pitch_upper_limit) = (Some(lowest), Some(highest));
    (control.zoom_lower_limit, control.zoom_upper_limit) =
        (1.0, Some(size.max_element() * 5.0 + 600.0));
    (control.button_pan, control.button_orbit) = if rig.is_orthographic() {
        (MouseButton::Left, MouseButton::Right)
    } else {
        (MouseButton::Right, MouseButton::Left)
    };
    let mut back_m = distance;
    *projection = if rig.is_orthographic() {
        let across = settings
            .strip_m
            .unwrap_or(rig.orbit.ahead().abs().dot(size))
            / 2.0;
        rig.half_depth = if rig.view == View::Top {
            200.0 + size.max_element() * 0.5
        } else {
            across + 12.0
        };
        // The sky is looked up through the near plane, so that lies where a lens of usual length would have it.
        let near = distance * 1.6;
        back_m = near + rig.half_depth;
        let scaling_mode = ScalingMode::FixedVertical {
            viewport_height: 1.0,
        };
        Projection::Orthographic(OrthographicProjection {
            near,
            far: near + rig.half_depth * 2.0,
            scale: distance,
            scaling_mode,
            ..OrthographicProjection::default_3d()
        })
    } else {
        perspective(ORBIT_FOV, (distance * 0.004).max(0.08))
    };
    let rotation = rig.orbit.rotation();
    *transform = Transform::from_translation(y_up(rig.orbit.focus) + rotation * Vec3::Z * back_m)
        .with_rotation(rotation);
    let eye = z_up(transform.translation);
    if rig.view == View::Oblique && eye.z < open.layout.surface.height(eye.truncate()) + 1.0 {
        control.target_pitch += 0.03;
    }
}

fn hold(control: &mut PanOrbitCamera, orbit: Orbit) {
    (control.focus, control.yaw, control.pitch, control.radius) = (
        y_up(orbit.focus),
        Some(-orbit.heading),
        Some(-orbit.pitch),
        Some(orbit.distance),
    );
    (
        control.target_focus,
        control.target_yaw,
        control.target_pitch,
        control.target_radius,
    ) = (control.focus, -orbit.heading, -orbit.pitch, orbit.distance);
    (
        control.initialized,
        control.pitch_lower_limit,
        control.pitch_upper_limit,
    ) = (true, None, None);
    (control.zoom_lower_limit, control.zoom_upper_limit) = (0.0, None);
}
