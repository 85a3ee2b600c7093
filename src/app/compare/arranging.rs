//! Gives every tree of the compare view the same room, and frames the row in the free part of the screen.

use super::{Built, SlotRow};
use crate::app::{
    camera::{Eye, Lens, Viewport},
    settings::{Chosen, Turntable},
};
use bevy::prelude::*;

pub const PERSON_HEIGHT_M: f32 = 1.75;
/// The height of one line of figures, in points.
pub const FIGURE_ROW: f32 = 16.0;
/// Until a tree is built, room is left for as many figures as a form has.
const USUAL_FIGURE_ROWS: usize = 7;
/// The figures may take this share of the height.
const MAX_FOOTER_SHARE: f32 = 0.32;
/// In points: the cards' titles and margins, and the ground between them and the trees.
const FOOTER_EXTRA: f32 = 58.0;
/// In points: room for the ruler at the side, and sky above.
const MARGIN: Vec2 = Vec2::new(70.0, 30.0);
/// The ruler is on the left, so the row's middle lies this many points to the right.
const RULER_SHIFT: f32 = 22.0;
const MIN_FREE_POINTS: f32 = 100.0;
const MIN_USABLE_POINTS: f32 = 40.0;
const MIN_TREE_M: f32 = 0.05;

/// The person stands at the left, in a space of this width and a share of the trees' height more.
const PERSON_ROOM_M: f32 = 0.75;
const PERSON_ROOM_PER_HEIGHT: f32 = 0.03;
const PERSON_PLACE: f32 = 0.55;

/// A long lens, in radians, so that the trees at the ends are not distorted.
const FOV: f32 = 0.3;
const NEAR_PER_DISTANCE: f32 = 0.02;
/// The eye is at this share of the trees' height, from where they stand against the sky.
const EYE_PER_HEIGHT: f32 = 0.13;
const MIN_EYE_M: f32 = 0.05;

/// How the row has been laid out. It runs along x, through the origin.
#[derive(Resource, Default)]
pub struct Stage {
    pub half_width_m: f32,
    pub height_m: f32,
    pub person_x_m: f32,
    /// From the eye.
    pub distance_m: f32,
    /// How many figures fit under each tree.
    pub figure_rows: usize,
}

pub(super) fn arrange(
    row: Res<SlotRow>,
    turntable: Res<Chosen<Turntable>>,
    viewport: Res<Viewport>,
    mut slots: Query<(&Built, &mut Transform)>,
    mut stage: ResMut<Stage>,
    mut eye: ResMut<Eye>,
) {
    let free = viewport.free.size().max(Vec2::splat(MIN_FREE_POINTS));
    let figure_counts = slots
        .iter()
        .filter_map(|(built, _)| Some(built.exhibit.as_ref()?.figures.len()));
    let rows_that_fit = (free.y * MAX_FOOTER_SHARE / FIGURE_ROW) as usize;
    stage.figure_rows = figure_counts
        .max()
        .unwrap_or(USUAL_FIGURE_ROWS)
        .min(rows_that_fit);
    let footer = FIGURE_ROW * stage.figure_rows as f32 + FOOTER_EXTRA;
    let usable = (free - MARGIN - Vec2::Y * footer).max(Vec2::splat(MIN_USABLE_POINTS));

    let largest_m = slots
        .iter()
        .map(|(built, _)| built.size_m)
        .fold(Vec2::splat(MIN_TREE_M), Vec2::max);
    stage.height_m = largest_m.y.max(PERSON_HEIGHT_M);
    let count = row.0.len().max(1) as f32;
    let person_room_m = PERSON_ROOM_M + stage.height_m * PERSON_ROOM_PER_HEIGHT;
    let needed_m = Vec2::new(person_room_m + count * 2.0 * largest_m.x, stage.height_m);
    let points_per_m = (usable / needed_m).min_element();

    let width_m = usable.x / points_per_m;
    let room_m = (width_m - person_room_m) / count;
    stage.half_width_m = width_m / 2.0;
    stage.person_x_m = -stage.half_width_m + person_room_m * PERSON_PLACE;
    for (place, &entity) in row.0.iter().enumerate() {
        let x_m = -stage.half_width_m + person_room_m + room_m * (place as f32 + 0.5);
        let (_, mut transform) = slots.get_mut(entity).expect("the row holds only slots");
        *transform =
            Transform::from_xyz(x_m, 0.0, 0.0).with_rotation(Quat::from_rotation_y(turntable.turn));
    }

    // The middle of the ground line is to appear just above the footer.
    let points_per_m = points_per_m * turntable.zoom;
    let anchor = Vec2::new(
        viewport.free.center().x + RULER_SHIFT,
        viewport.free.max.y - footer,
    );
    let from_anchor = viewport.screen / 2.0 - (anchor + turntable.pan * viewport.screen.y);
    stage.distance_m = viewport.screen.y / points_per_m / (2.0 * (FOV / 2.0).tan());
    *eye = eye_for(
        &stage,
        from_anchor / points_per_m * Vec2::new(1.0, -1.0),
        turntable.tilt,
    );
}

/// `centre_m` is the point of the row's plane that is in the middle of the screen.
fn eye_for(stage: &Stage, centre_m: Vec2, tilt: f32) -> Eye {
    let looking_up = ((centre_m.y - stage.height_m * EYE_PER_HEIGHT) / stage.distance_m).atan();
    let rotation = Quat::from_rotation_x(looking_up - tilt);

    let mut position = rotation * centre_m.extend(stage.distance_m);
    position.y = position.y.max(MIN_EYE_M);
    Eye {
        transform: Transform::from_translation(position).with_rotation(rotation),
        lens: Lens::Perspective {
            fov: FOV,
            near_m: stage.distance_m * NEAR_PER_DISTANCE,
        },
    }
}
