//! Trees that the user has just felled. Each falls, and lies there until the year or the scenario changes.

use super::{
    Step,
    camera::Rig,
    settings::Still,
    sound::Cue,
    stand::{MainStand, MainView, ShownState, ViewMoment},
};
use crate::{
    stand::scenario::StandState,
    survey::{Row, Status, Tree},
};
use bevy::prelude::*;
use std::sync::Arc;

/// Of a larger felling, only so many of the nearest trees are drawn as they fall.
const MAX_FELLED: usize = 80;
/// The saw runs this long before the tree moves.
pub const SAWING_SECONDS: f32 = 1.2;
/// A tree of 25 m takes about this long to fall.
pub const FALLING_SECONDS: f32 = 3.4;
/// The trees of one felling begin within this time of each other.
const SPREAD_SECONDS: f32 = 2.0;
/// What a tree has earned is shown until this long after the saw began.
const NEWS_SECONDS: f32 = 11.0;
/// A rod that tips over gathers speed as the hyperbolic cosine of this many times its share of the time.
const GATHERING: f32 = 4.0;

pub fn plugin(app: &mut App) {
    let in_order = (follow_stand, pass_time)
        .chain()
        .run_if(not(resource_exists::<Still>));
    app.add_systems(Update, in_order.after(Step::Trees).before(Step::Prepare));
}

#[derive(Component)]
pub struct FelledTree {
    pub row: Row,
    /// The tree as it stood.
    pub tree: Tree,
    pub foot: Vec3,
    pub toward: Vec2,
    pub earned: f64,
    /// The time since the saw began. It is negative while the tree waits its turn.
    seconds: f32,
}

impl FelledTree {
    /// It goes from 0 for upright to 1 for lying.
    pub fn share_fallen(&self) -> f32 {
        let share_of_time = ((self.seconds - SAWING_SECONDS) / FALLING_SECONDS).clamp(0.0, 1.0);
        ((GATHERING * share_of_time).cosh() - 1.0) / (GATHERING.cosh() - 1.0)
    }

    pub fn has_landed(&self) -> bool {
        self.seconds >= SAWING_SECONDS + FALLING_SECONDS
    }

    pub fn is_news(&self) -> bool {
        self.seconds < NEWS_SECONDS
    }
}

fn follow_stand(
    mut commands: Commands,
    (stand, rig): (Option<MainStand>, Res<Rig>),
    view: Option<Single<(&ShownState, &ViewMoment), With<MainView>>>,
    felled: Query<(Entity, &FelledTree)>,
    mut last: Local<Option<(StandState, ViewMoment)>>,
) {
    let now = view.map(|view| (StandState::clone(view.0), *view.1));
    if now == *last {
        return;
    }
    let before = std::mem::replace(&mut *last, now);
    let states = before
        .as_ref()
        .zip(last.as_ref())
        .and_then(|((before, then), (state, at))| {
            let is_same_stand = Arc::ptr_eq(before.surveyed_scene(), state.surveyed_scene());
            (is_same_stand && before.year == state.year && then == at).then_some((before, state))
        });

    let is_stump = |state: &StandState, row: Row| {
        row.index() < state.tree_count() && state.of_row(row).status == Status::Stump
    };
    let mut room = MAX_FELLED;
    for (entity, own) in &felled {
        if states.is_some_and(|(_, state)| is_stump(state, own.row)) {
            room -= 1;
        } else {
            commands.entity(entity).despawn();
        }
    }
    let (Some((before, state)), Some(stand)) = (states, stand) else {
        return;
    };

    let stood =
        |row: Row| row.index() < before.tree_count() && before.of_row(row).status.is_standing();
    let mut rows = Vec::from_iter(
        state
            .edited_rows()
            .filter(|row| is_stump(state, *row) && stood(*row)),
    );
    let distance_m = |row: &Row| {
        stand
            .layout()
            .foot_of(*row)
            .truncate()
            .distance(rig.walker.at)
    };
    rows.sort_by(|a, b| distance_m(a).total_cmp(&distance_m(b)));
    rows.truncate(room);

    for (number, &row) in rows.iter().enumerate() {
        commands.spawn(FelledTree {
            row,
            foot: stand.layout().foot_of(row),
            toward: stand.with_forest(|forest| rig.walker.felling_direction(forest, row)),
            earned: before.net_value(row),
            tree: before.tree(row),
            seconds: -SPREAD_SECONDS * number as f32 / rows.len() as f32,
        });
    }
    if !rows.is_empty() {
        commands.write_message(Cue::Felling);
    }
}

fn pass_time(time: Res<Time>, mut felled: Query<&mut FelledTree>) {
    for mut tree in felled.iter_mut().filter(|tree| tree.is_news()) {
        tree.seconds += time.delta_secs();
    }
}
