//! The one camera, and its four views of a stand.

use super::{
    Step,
    settings::{Mode, Settings},
    stand::Open,
};
use crate::{
    base::maths::quantile,
    geometry::{y_up, z_up},
    scene::{
        launch::{Quality, Viewpoint},
        project::{self, View},
        walking::Walker,
    },
};
use bevy::{
    camera::{ScalingMode, SubCameraView, visibility::RenderLayers},
    core_pipeline::tonemapping::{DebandDither, Tonemapping},
    light::cluster::{ClusterConfig, GlobalClusterSettings},
    prelude::*,
    render::view::NoIndirectDrawing,
};
use bevy_egui::{EguiPostUpdateSet, PrimaryEguiContext};
use bevy_panorbit_camera::{ActiveCameraData, PanOrbitCamera, PanOrbitCameraPlugin, PanOrbitCameraSystemSet};
use std::f32::consts::FRAC_PI_2;

const ORBIT_FOV: f32 = 0.66;
const WALK_FOV: f32 = 1.08;

pub fn plugin(app: &mut App) {
    app.add_plugins(PanOrbitCameraPlugin)
        .init_resource::<Rig>()
        // The sun is the only light, so there is nothing to cluster.
        .add_systems(Startup, |mut clusters: ResMut<GlobalClusterSettings>| clusters.gpu_clustering = None)
        // The panels say whether the pointer is on the forest, so the orbit follows them.
        .insert_resource(ActiveCameraData { manual: true, ..default() })
        .configure_sets(PostUpdate, PanOrbitCameraSystemSet.after(EguiPostUpdateSet::EndPass))
        .add_systems(Update, (follow_settings, place.run_if(resource_exists::<Open>)).in_set(Step::Move));
    app.world_mut().spawn((
        Camera3d::default(),
        // The shaders develop their own colours.
        (Tonemapping::None, DebandDither::Disabled, ClusterConfig::Single, NoIndirectDrawing),
        PanOrbitCamera::default(),
        Mode::Stand.layer(),
        PrimaryEguiContext,
    ));
}

/// What an orbiting view looks at, in the local frame (z up).
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Orbit {
    pub focus: Vec3,
    /// Radians clockwise from north.
    pub heading: f32,
    /// Radians above the horizontal, so negative when looking down.
    pub pitch: f32,
    /// From the focus; in the top and side views, the height of what is seen.
    pub distance: f32,
}

#[derive(Resource)]
pub struct Rig {
    pub view: View,
    pub walker: Walker,
    pub is_touring: bool,
    pub orbit: Orbit,
    /// Set when `orbit` was changed here and not by the mouse.
    has_jumped: bool,
    /// The picture's size in logical pixels, and the part of it that no panel covers.
    pub screen: Vec2,
    pub free: Rect,
    /// How far the top and side views see before and behind their focus.
    pub half_depth: f32,
}

impl Default for Rig {
    fn default() -> Self {
        let screen = Vec2::new(1280.0, 720.0);
        let (walker, orbit) = default();
        Self {
            view: View::Oblique,
            walker,
            is_touring: false,
            orbit,
            has_jumped: false,
            screen,
            free: Rect::from_corners(Vec2::ZERO, screen),
            half_depth: 100.0,
        }
    }
}

impl Rig {
    /// The first look at a stand: as it was saved, or as the command line asks.
    pub fn arrive(&mut self, open: &Open, saved: Option<project::Camera>, asked: Viewpoint) {
        let saved = saved.filter(|camera| {
            camera.at_m.iter().all(|v| v.abs() < 1e9)
                && (camera.heading_deg + camera.pitch_deg + camera.distance_m).is_finite()
        });
        self.walker = Walker::start(&open.scene, &open.layout);
        self.show(
            asked.view.or(saved.map(|camera| camera.view)).unwrap_or_default(),
            open,
            asked.heading_deg.map(f32::to_radians),
        );
        if let Some(camera) = saved.filter(|camera| camera.view == self.view) {
            let (focus, heading, pitch) = (
                (glam::DVec3::from(camera.at_m) - open.scene.origin).as_vec3(),
                camera.heading_deg.to_radians(),
                camera.pitch_deg.to_radians(),
            );
            match self.view {
                View::Walk => self.walker = Walker { at: focus.truncate(), heading, pitch },
                _ => self.orbit = Orbit { focus, heading, pitch, distance: camera.distance_m.max(0.5) },
            }
        }
        if let Some(eye_m) = asked.eye_m {
            self.walker.at = open.scene.local(eye_m);
            self.walker.heading = 0.0;
            self.look_at(self.walker.at, open);
        }
        if let Some(heading) = asked.heading_deg.map(f32::to_radians) {
            (self.walker.heading, self.orbit.heading) = (heading, heading);
        }
        if let Some(pitch) = asked.pitch_deg.map(f32::to_radians) {
            (self.walker.pitch, self.orbit.pitch) = (pitch, pitch);
        }
    }

    pub fn saved(&self, open: &Open) -> project::Camera {
        let Orbit { focus, heading, pitch, distance } = match self.view {
            View::Walk => Orbit {
                focus: self.walker.eye(&open.layout),
                heading: self.walker.heading,
                pitch: self.walker.pitch,
                distance: 0.0,
            },
            _ => self.orbit,
        };
        let at_m =
            (focus.as_dvec3() + open.scene.origin).to_array().map(|value| crate::base::maths::round_to(value, 3));
        project::Camera {
            view: self.view,
            at_m,
            heading_deg: heading.to_degrees(),
            pitch_deg: pitch.to_degrees(),
            distance_m: distance,
        }
    }

    /// Moves the orbit's focus over the ground.
    pub fn look_at(&mut self, at: Vec2, open: &Open) {
        let above = self.orbit.focus.z - open.layout.surface.height(self.orbit.focus.truncate());
        (self.orbit.focus, self.has_jumped) = (at.extend(open.layout.surface.height(at) + above), true);
    }

    /// Changes the view, and frames the whole plot in the free part of the screen.
    pub fn show(&mut self, view: View, open: &Open, heading: Option<f32>) {
        (self.view, self.is_touring, self.has_jumped) = (view, false, true);
        let trees = &open.scene.stand.trees;
        let tall_m = quantile(trees.iter().step_by(trees.len() / 2000 + 1).map(|tree| tree.height_m), 0.995)
            .unwrap_or(10.0) as f32;
        let on_ground = |at: Vec2| at.extend(open.layout.surface.height(at));
        let margin_m = f64::from(tall_m) * 0.17;
        let feet = open.scene.extent.grown(margin_m).corners().map(|corner| on_ground(open.scene.local(corner)));
        let corners: Vec<Vec3> = feet.iter().flat_map(|&foot| [foot, foot + Vec3::Z * tall_m]).collect();
        let (usual_heading, pitch) = match view {
            View::Top => (0.0, -FRAC_PI_2),
            View::Side => (0.0, 0.0),
            View::Oblique | View::Walk => (0.45, -0.43),
        };
        let mut orbit = Orbit {
            focus: corners.iter().sum::<Vec3>() / 8.0,
            heading: heading.unwrap_or(usual_heading),
            pitch,
            distance: 0.0,
        };
        let rotation = orbit.rotation();
        let (free, per_metre) = (self.free.size().max(Vec2::splat(50.0)) / self.screen.y, (ORBIT_FOV / 2.0).tan());
        let needed = |corner: &Vec3| {
            let seen = rotation.inverse() * y_up(*corner - orbit.focus);
            let height = (seen.truncate().abs() / free).max_element() * 2.0;
            if view == View::Oblique { (height / 2.0 / per_metre + seen.z) * 0.9 } else { height * 1.1 }
        };
        orbit.distance = corners.iter().map(needed).fold(2.0, f32::max);
        let seen_m = orbit.distance * if view == View::Oblique { 2.0 * per_metre } else { 1.0 };
        let lift = match view {
            View::Side => (0.34 * free.y - tall_m / 2.0 / seen_m).max(0.0),
            View::Oblique => -0.04,
            _ => 0.0,
        };
        orbit.focus += z_up(rotation * Vec3::Y * lift) * seen_m;
        self.orbit = orbit;
    }

    /// What the side view keeps of the stand.
    pub fn slice(&self, depth_m: Option<f32>) -> Option<Slice> {
        let ahead = self.orbit.ahead();
        let slice =
            depth_m.map(|depth_m| Slice { ahead, middle: self.orbit.focus.truncate().dot(ahead), half: depth_m / 2.0 });
        (self.view == View::Side).then(|| slice.unwrap_or(Slice { ahead: Vec2::ZERO, middle: 0.0, half: f32::MAX }))
    }

    pub fn is_orthographic(&self) -> bool {
        matches!(self.view, View::Top | View::Side)
    }
}

/// The band within `half` of `middle`, measured along `ahead`.
#[derive(Clone, Copy, PartialEq)]
pub struct Slice {
    ahead: Vec2,
    middle: f32,
    half: f32,
}

impl Slice {
    pub fn holds(self, foot: Vec3) -> bool {
        (foot.truncate().dot(self.ahead) - self.middle).abs() <= self.half
    }
}

impl Orbit {
    pub fn ahead(&self) -> Vec2 {
        Vec2::new(self.heading.sin(), self.heading.cos())
    }

    pub fn rotation(&self) -> Quat {
        Quat::from_rotation_y(-self.heading) * Quat::from_rotation_x(self.pitch)
    }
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
    camera: Single<(&mut Camera, &mut Msaa, &mut RenderLayers)>,
) {
    let (mut camera, mut msaa, mut layers) = camera.into_inner();
    // Straight ahead is the middle of what the panels leave free. The compare view frames itself.
    let (size, offset) = (rig.screen.as_uvec2().max(UVec2::ONE), rig.screen / 2.0 - rig.free.center());
    let shifted = (settings.mode == Mode::Stand && offset != Vec2::ZERO).then_some(SubCameraView {
        full_size: size,
        offset,
        size,
    });
    if camera.sub_camera_view != shifted {
        camera.sub_camera_view = shifted;
    }
    msaa.set_if_neq(if settings.quality == Quality::Low { Msaa::Off } else { Msaa::Sample4 });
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
    let [yaw, pitch, distance] = [control.yaw, control.pitch, control.radius].map(|value| value.unwrap_or(0.0));
    rig.orbit = Orbit { focus: z_up(control.focus), heading: -yaw, pitch: -pitch, distance };
    let (lowest, highest) = match rig.view {
        View::Top => (FRAC_PI_2, FRAC_PI_2),
        View::Side => (0.0, 0.0),
        _ => (0.02, FRAC_PI_2),
    };
    let size = open.scene.extent.size().as_vec2();
    (control.pitch_lower_limit, control.pitch_upper_limit) = (Some(lowest), Some(highest));
    (control.zoom_lower_limit, control.zoom_upper_limit) = (1.0, Some(size.max_element() * 5.0 + 600.0));
    (control.button_pan, control.button_orbit) = if rig.is_orthographic() {
        (MouseButton::Left, MouseButton::Right)
    } else {
        (MouseButton::Right, MouseButton::Left)
    };
    let mut back_m = distance;
    *projection = if rig.is_orthographic() {
        let across = settings.strip_m.unwrap_or(rig.orbit.ahead().abs().dot(size)) / 2.0;
        rig.half_depth = if rig.view == View::Top { 200.0 + size.max_element() * 0.5 } else { across + 12.0 };
        // The sky is looked up through the near plane, so that lies where a lens of usual length would have it.
        let near = distance * 1.6;
        back_m = near + rig.half_depth;
        let scaling_mode = ScalingMode::FixedVertical { viewport_height: 1.0 };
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
    *transform =
        Transform::from_translation(y_up(rig.orbit.focus) + rotation * Vec3::Z * back_m).with_rotation(rotation);
    let eye = z_up(transform.translation);
    if rig.view == View::Oblique && eye.z < open.layout.surface.height(eye.truncate()) + 1.0 {
        control.target_pitch += 0.03;
    }
}

fn hold(control: &mut PanOrbitCamera, orbit: Orbit) {
    (control.focus, control.yaw, control.pitch, control.radius) =
        (y_up(orbit.focus), Some(-orbit.heading), Some(-orbit.pitch), Some(orbit.distance));
    (control.target_focus, control.target_yaw, control.target_pitch, control.target_radius) =
        (control.focus, -orbit.heading, -orbit.pitch, orbit.distance);
    (control.initialized, control.pitch_lower_limit, control.pitch_upper_limit) = (true, None, None);
    (control.zoom_lower_limit, control.zoom_upper_limit) = (0.0, None);
}
