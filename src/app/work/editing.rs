//! Marks, fellings and crown edits, which become commands of the scenario; and corrections to a survey or a scan.

use super::OpenDocument;
use crate::{
    app::{
        background::{Background, Busy},
        settings::{Chosen, Felling, Mode},
        sound::Cue,
        stand::Selection,
        timeline::Timeline,
    },
    base::Result,
    facade::MarkByRule,
    forest::thinning::Rule,
    scans::detection,
    stand::scenario::{Command, StandState},
    survey::{Mark, Row, corrections::Correction},
};
use bevy::prelude::*;
use std::sync::Arc;

#[derive(Debug, Clone)]
pub enum Edit {
    /// Gives the selected tree this mark, or takes it off again.
    Mark(Mark),
    MarkByRule(Rule),
    ClearMarks,
    Fell,
    /// Fells the selected tree alone, if it is marked to fell.
    FellSelected,
    /// Gives the selected tree these b1 and b2. `continues` is set for all but the first move of a drag.
    ShapeCrown {
        exponents: [f64; 2],
        continues: bool,
    },
    Correct(detection::Correction),
    CorrectTrees(Vec<Correction>),
    /// Takes back the correction in that place of the project's list.
    WithdrawCorrection(usize),
    Undo,
    Redo,
}

/// It is there while a thinning rule is being worked out.
#[derive(Resource)]
pub struct RuleMarking {
    rule: Rule,
    /// The stand that it is worked out for.
    state: StandState,
    task: Background<Result<Option<Command>>>,
}

impl RuleMarking {
    fn start(rule: Rule, state: &StandState) -> Self {
        let task = Background::of_job(MarkByRule {
            state: state.clone(),
            rule: rule.clone(),
        });
        Self {
            rule,
            state: state.clone(),
            task,
        }
    }
}

pub fn apply(
    In(edit): In<Edit>,
    mut commands: Commands,
    mut document: ResMut<OpenDocument>,
    mut felling: ResMut<Chosen<Felling>>,
    mut timeline: ResMut<Timeline>,
    selection: Res<Selection>,
    mode: Res<State<Mode>>,
) {
    match (**mode, &edit) {
        (Mode::Compare, Edit::Undo) => return document.undo_pruning(),
        (Mode::Compare, Edit::Redo) => return document.redo_pruning(),
        _ => {}
    }

    // Nothing is done to trees that are out of sight.
    let Some(state) = document.state().filter(|_| *mode == Mode::Stand) else {
        return;
    };
    let selected = selection.row_in(state);
    // An edit belongs to the year that the user sees, so the years stop. It cannot be made until that year is grown.
    timeline.set_if_neq(default());

    if state.year != document.wanted_year() && !matches!(edit, Edit::Undo | Edit::Redo) {
        return;
    }

    match edit {
        Edit::Mark(mark) => {
            let toggled = |row: Row| {
                (
                    row,
                    if state.of_row(row).mark == mark {
                        Mark::None
                    } else {
                        mark
                    },
                )
            };
            let marks = selected.map(toggled);
            if selected.is_some_and(|row| state.of_row(row).status.is_standing()) {
                commands.write_message(Cue::Paint);
            }
            document.mark(marks);
        }
        Edit::MarkByRule(rule) => commands.insert_resource(RuleMarking::start(rule, state)),
        Edit::ClearMarks => {
            let rows = Row::all(state.tree_count());
            document.mark(rows.map(|row| (row, Mark::None)));
        }
        Edit::Fell => {
            document.fell_marked();
            if **felling == Felling::Before {
                felling.0 = Felling::After;
            }
        }
        Edit::FellSelected => {
            if let Some(row) = selected.filter(|row| state.of_row(*row).mark == Mark::Fell) {
                let command = Command::fell(vec![state.reference(row)]);
                document.give(command);
            }
        }
        Edit::ShapeCrown {
            exponents,
            continues,
        } => {
            if let Some(row) = selected {
                document.shape_crown(row, exponents, continues);
            }
        }
        Edit::Correct(correction) => document.correct_scan(correction),
        Edit::CorrectTrees(corrections) => document.correct_trees(corrections),
        Edit::WithdrawCorrection(place) => document.withdraw_correction(place),
        Edit::Undo => document.undo(),
        Edit::Redo => document.redo(),
    }
}

/// Marks that were made meanwhile count toward the share, so then the rule is worked out again.
pub fn finish_rule(
    mut commands: Commands,
    mut marking: If<ResMut<RuleMarking>>,
    mut document: ResMut<OpenDocument>,
    mut busy: ResMut<Busy>,
) {
    busy.0 = true;
    let finished = marking.task.take();
    if marking.task.is_running() {
        return;
    }

    commands.remove_resource::<RuleMarking>();
    let Some(state) = document.state().filter(|state| {
        Arc::ptr_eq(state.surveyed_scene(), marking.state.surveyed_scene())
            && state.year == marking.state.year
    }) else {
        return;
    };
    if *state != marking.state {
        commands.insert_resource(RuleMarking::start(marking.rule.clone(), state));
    } else if let Some(Ok(Some(command))) = finished {
        document.give(command);
    }
}
