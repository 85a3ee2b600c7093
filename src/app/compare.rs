//! The compare view: a row of trees on common ground, rebuilt in the background whenever a slot changes.

use super::{
    Busy, Step, camera,
    draw::{
        self, Atlas, Materials, Vertices,
        figure::{self, FIGURE_HEIGHT_M, Figure},
    },
    job::{Job, Made},
    rig::Rig,
    settings::{Mode, Settings},
    stand::Open,
    styles::Providers,
};
use crate::{
    base::{Error, Result},
    scene::compare::{Exhibit, Slot, Subject, WoodColour},
};
use bevy::{light::NotShadowCaster, prelude::*};

const FOV: f32 = 0.3;
const GROWING_SECONDS: f32 = 9.0;

pub fn plugin(app: &mut App) {
    let is_shown = |settings: Res<Settings>| settings.mode == Mode::Compare;
    app.add_systems(
        Update,
        (draw::spawn_lawn, figure::spawn).run_if(is_shown.and_then(run_once)),
    )
    .add_systems(
        Update,
        (rebuild, arrange)
            .chain()
            .in_set(Step::Move)
            .after(camera::place)
            .run_if(is_shown),
    );
}

/// An exhibit with the vertices of its tree and of its points.
type Built = (Exhibit, [Vertices; 2]);

/// A slot, and what was last built from it.
pub struct Booth {
    pub slot: Slot,
    /// The last that built without error; its mesh has gone to the graphics device.
    pub exhibit: Option<Exhibit>,
    pub error: Option<Error>,
    /// Radius and height when fully grown, so that growing moves nothing.
    pub size_m: Vec2,
    pub x_m: f32,
    entity: Option<Entity>,
    made: Made<(Slot, f32, u64)>,
    /// Also gives the age that it built.
    job: Job<(Result<Built>, f32)>,
}

impl Booth {
    pub fn new(slot: Slot) -> Self {
        Self {
            slot,
            exhibit: None,
            error: None,
            size_m: Vec2::ZERO,
            x_m: 0.0,
            entity: None,
            made: default(),
            job: default(),
        }
    }
}

#[derive(Resource)]
pub struct Stage {
    pub booths: Vec<Booth>,
    /// From 0 to 1, which is fully grown.
    pub age: f32,
    pub is_playing: bool,
    /// Every tree turns on its own axis, by the same angle.
    pub turn: f32,
    pub tilt: f32,
    pub zoom: f32,
    /// In screen heights.
    pub pan: Vec2,
    /// The ends of the row, and its height.
    pub span_m: Vec2,
    pub height_m: f32,
    pub distance_m: f32,
    /// Logical pixels kept clear below the trees for their figures.
    pub footer: f32,
}

#[derive(Component)]
struct OnStage;

impl Stage {
    pub fn new(slots: Vec<Slot>) -> Self {
        let booths = slots.into_iter().map(Booth::new).collect();
        Self {
            booths,
            age: 1.0,
            is_playing: false,
            turn: 0.0,
            tilt: 0.0,
            zoom: 1.0,
            pan: Vec2::ZERO,
            span_m: Vec2::X,
            height_m: 2.0,
            distance_m: 20.0,
            footer: 170.0,
        }
    }

    pub fn slots(&self) -> Vec<Slot> {
        self.booths.iter().map(|booth| booth.slot.clone()).collect()
    }

    pub fn first_error(&self) -> Option<Error> {
        self.booths.iter().find_map(|booth| {
            booth.error.clone().map(|error| {
                if booth.slot.has_grammar() {
                    error.within(booth.slot.title())
                } else {
                    error
                }
            })
        })
    }
}

fn rebuild(
    mut commands: Commands,
    mut stage: ResMut<Stage>,
    (open, providers, atlas, materials): (
        Option<Res<Open>>,
        Res<Providers>,
        Res<Atlas>,
        Res<Materials>,
    ),
    time: Res<Time>,
    mut meshes: ResMut<Assets<Mesh>>,
    mut busy: ResMut<Busy>,
    shown: Query<Entity, With<OnStage>>,
) {
    if stage.is_playing {
        stage.age = (stage.age + time.delta_secs() / GROWING_SECONDS).min(1.0);
        stage.is_playing = stage.age < 1.0;
    }
    let age = stage.age;
    for booth in &mut stage.booths {
        if let Some((built, age)) = booth.job.take() {
            booth.error = built.as_ref().err().cloned();
            if let Ok((mut exhibit, [tree, points])) = built {
                let reach = |size: Vec2, point: Vec3| {
                    size.max(Vec2::new(point.truncate().length(), point.z))
                };
                let size_m = std::mem::take(&mut exhibit.mesh)
                    .vertices
                    .iter()
                    .map(|vertex| vertex.position)
                    .chain(exhibit.points.drain(..))
                    .fold(Vec2::splat(0.01), reach);
                booth.size_m = if age < 1.0 {
                    booth.size_m.max(size_m)
                } else {
                    size_m
                };
                let points = (
                    points.into_bundle(&mut meshes, &materials),
                    NotShadowCaster,
                    Mode::Compare.layer(),
                );
                booth.entity = Some(
                    commands
                        .spawn((
                            OnStage,
                            tree.into_bundle(&mut meshes, &materials),
                            Mode::Compare.layer(),
                        ))
                        .with_child(points)
                        .id(),
                );
                booth.exhibit = Some(exhibit);
            }
        }
        let scene = open
            .as_ref()
            .filter(|_| matches!(booth.slot.subject, Subject::Tree(_)))
            .map(|open| &open.scene);
        let age = if booth.slot.has_grammar() { age } else { 1.0 };
        let stand_version = open
            .as_ref()
            .filter(|_| scene.is_some())
            .map_or(0, |open| open.edition << 32 | open.scene.history.revision);
        if !booth.job.is_running() && booth.made.renew((booth.slot.clone(), age, stand_version)) {
            let (slot, scene, styles, atlas) = (
                booth.slot.clone(),
                scene.cloned(),
                (**providers).clone(),
                atlas.clone(),
            );
            let upload = move |exhibit: Exhibit| {
                let tree = Vertices::of_tree(
                    &exhibit.mesh,
                    &exhibit.species,
                    !exhibit.is_dead,
                    0.0,
                    exhibit.colour != WoodColour::Bark,
                    &atlas,
                );
                let points = Vertices::of_points(&exhibit.points);
                (exhibit, [tree, points])
            };
            booth.job.start(move || {
                (
                    slot.build(age.into(), scene.as_ref(), &styles).map(upload),
                    age,
                )
            });
        }
        busy.0 |= booth.job.is_running();
    }
    let is_left_over = |entity: &Entity| {
        !stage
            .booths
            .iter()
            .any(|booth| booth.entity == Some(*entity))
    };
    shown
        .iter()
        .filter(is_left_over)
        .for_each(|entity| commands.entity(entity).despawn());
}

type NotCamera = Without<Camera3d>;

/// Gives every tree the same room, and frames the row in the free part of the screen.
fn arrange(
    mut stage: ResMut<Stage>,
    rig: Res<Rig>,
    mut trees: Query<&mut Transform, (With<OnStage>, NotCamera)>,
    mut figure: Single<&mut Transform, (With<Figure>, Without<OnStage>, NotCamera)>,
    camera: Single<(&mut Transform, &mut Projection), With<Camera3d>>,
) {
    let largest = stage
        .booths
        .iter()
        .fold(Vec2::splat(0.05), |largest, booth| {
            largest.max(booth.size_m)
        });
    stage.height_m = largest.y.max(FIGURE_HEIGHT_M);
    let (count, free) = (
        stage.booths.len().max(1) as f32,
        rig.free.size().max(Vec2::splat(100.0)),
    );
    let (usable, lead_m) = (
        Vec2::new(free.x - 70.0, free.y - stage.footer - 30.0).max(Vec2::splat(40.0)),
        0.75 + stage.height_m * 0.03,
    );
    let per_metre = (usable.x / (lead_m + count * largest.x * 2.0)).min(usable.y / stage.height_m);
    let room_m = (usable.x / per_metre - lead_m) / count;
    stage.span_m = Vec2::new(-1.0, 1.0) * usable.x / per_metre / 2.0;
    let (left_m, turn) = (stage.span_m.x, stage.turn);
    figure.translation.x = left_m + lead_m * 0.55;
    for (place, booth) in stage.booths.iter_mut().enumerate() {
        booth.x_m = left_m + lead_m + room_m * (place as f32 + 0.5);
        if let Some(mut transform) = booth.entity.and_then(|entity| trees.get_mut(entity).ok()) {
            *transform =
                Transform::from_xyz(booth.x_m, 0.0, 0.0).with_rotation(Quat::from_rotation_y(turn));
        }
    }
    let per_metre = per_metre * stage.zoom;
    stage.distance_m = rig.screen.y / per_metre / (2.0 * (FOV / 2.0).tan());
    // The middle of the ground line is to appear just above the footer.
    let anchor = Vec2::new(rig.free.center().x + 22.0, rig.free.max.y - stage.footer)
        + stage.pan * rig.screen.y;
    let offset = (rig.screen / 2.0 - anchor) / per_metre * Vec2::new(1.0, -1.0);
    // From low down, the trees stand against the sky.
    let rotation = Quat::from_rotation_x(
        ((offset.y - stage.height_m * 0.13) / stage.distance_m).atan() - stage.tilt,
    );
    let (mut transform, mut projection) = camera.into_inner();
    *transform = Transform::from_translation(rotation * offset.extend(stage.distance_m))
        .with_rotation(rotation);
    transform.translation.y = transform.translation.y.max(0.05);
    *projection = camera::perspective(FOV, stage.distance_m * 0.02);
}
