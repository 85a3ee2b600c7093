//! Leads through an exercise's steps, one control at a time.

use super::{Session, Stage};
use crate::{
    app::{camera::Rig, sound::Cue, stand::Selection, tools::Kit, work::OpenDocument},
    stand::view::walking::Walker,
    survey::{Grade, Row, Status},
    training::{GuideStep, Tool},
};
use bevy::prelude::*;

/// The player has learned to look after turning by so many radians, and to walk after so many metres.
const LOOKED: f32 = 0.3;
const WALKED_M: f32 = 1.0;

#[derive(Default)]
pub struct Guide {
    pub steps_done: usize,
    /// The walker as it was when this step began.
    walker: Option<Walker>,
}

pub fn advance(
    (rig, kit, selection, document): (Res<Rig>, Res<Kit>, Res<Selection>, Res<OpenDocument>),
    mut session: ResMut<Session>,
    mut cues: MessageWriter<Cue>,
) {
    let step = session
        .exercise
        .steps
        .get(session.guide.steps_done)
        .copied();
    let (Stage::Marking, Some(step), Some(state)) = (&session.stage, step, document.state()) else {
        return;
    };
    let began = *session.guide.walker.get_or_insert(rig.walker);
    let has_measured = |tool: Tool| kit.tool == tool && kit.measured.is_some();
    let has_felled = || {
        state
            .edited_rows()
            .any(|row| state.of_row(row).status == Status::Stump)
    };

    let has_grade = |rows: Vec<Row>, grade: Grade| {
        rows.iter().any(|row| {
            state
                .tree(*row)
                .surveyed_grade
                .is_none_or(|own| own == grade)
        })
    };

    let is_done = match step {
        GuideStep::Look => began.gaze().angle_between(rig.walker.gaze()) > LOOKED,
        GuideStep::Walk => began.at.distance(rig.walker.at) > WALKED_M,
        GuideStep::Pick => selection.0.is_some(),
        GuideStep::Caliper => has_measured(Tool::Caliper),
        GuideStep::Hypsometer => has_measured(Tool::Hypsometer),
        GuideStep::Keep => has_grade(state.crop_trees(), Grade::A),
        GuideStep::Fell => has_grade(state.rows_to_fell(), Grade::C) || has_felled(),
        GuideStep::Saw => has_felled(),
        GuideStep::Sweep => !kit.sweeps().is_empty(),
        GuideStep::Competitors => kit.shows_competitors && selection.0.is_some(),
    };
    if is_done {
        session.guide = Guide {
            steps_done: session.guide.steps_done + 1,
            walker: None,
        };
        cues.write(Cue::Click);
    }
}
