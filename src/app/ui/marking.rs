//! The Marking tab: marking by hand or by rule, the running tally, and felling.

use super::{choices, inspector::mark_buttons, timber, widgets};
use crate::{
    app::{
        actions::Actions,
        background::{Background, Busy},
        settings::{Chosen, Felling, Setting},
        stand::{OpenStand, Selection},
        tools::{Handling, Kit},
        work::{Edit, OpenDocument, RuleMarking},
    },
    base::{Quantity, tr},
    forest::{
        tally::Tally,
        thinning::{Method, Rule, Weight},
    },
    stand::scenario::{Scenario, StandState},
    survey::Tree,
    training::Tool,
};
use bevy::prelude::*;
use bevy_egui::egui::{self, Slider, Ui};

/// The target diameter starts at a usual size for sawlogs.
pub const FIRST_TARGET_DBH_CM: f64 = 45.0;

pub struct Marking {
    rule: Rule,
    /// This is `None` until the stand has first been counted.
    summary: Option<FellingSummary>,
    task: Background<FellingSummary>,
}

impl Default for Marking {
    fn default() -> Self {
        // A moderate thinning from below is the commonest.
        let rule = Rule {
            target_dbh_cm: FIRST_TARGET_DBH_CM,
            ..Rule::new(Method::Below, Weight::Percent(20.0))
        };
        Self {
            rule,
            summary: default(),
            task: default(),
        }
    }
}

struct FellingSummary {
    trees_to_fell: usize,
    /// The tally counts the trees that are marked, or the last felling if none is.
    tally: Tally,
    is_of_last_felling: bool,
    /// This is the percentage of the basal area that goes, counting that year's earlier fellings too. It is `None` if
    /// there were none.
    percent_in_all: Option<f64>,
}

impl FellingSummary {
    fn of(scenario: &Scenario, state: &StandState) -> Self {
        let trees_to_fell = state.rows_to_fell().len();
        let last_felling = if trees_to_fell == 0 {
            scenario.before_last_felling(state)
        } else {
            None
        };
        let tally = last_felling.as_ref().unwrap_or(state).tally();

        let fellings = scenario.felling_count(state);
        let has_earlier_fellings = fellings > usize::from(last_felling.is_some());
        let all_standing = || scenario.replay(state.unedited(), true);
        Self {
            trees_to_fell,
            tally,
            is_of_last_felling: last_felling.is_some(),
            percent_in_all: has_earlier_fellings
                .then(|| all_standing().tally().basal_area_percent()),
        }
    }
}

pub fn show(
    InMut(ui): InMut<Ui>,
    (document, stand, selection): (Res<OpenDocument>, Res<OpenStand>, Res<Selection>),
    (felling, rule_marking): (Res<Chosen<Felling>>, Option<Res<RuleMarking>>),
    kit: Res<Kit>,
    mut marking: Local<Marking>,
    mut busy: ResMut<Busy>,
    mut actions: Actions,
) {
    let Some(state) = document.state() else {
        return;
    };
    if stand.is_changed() {
        *marking = Marking {
            rule: marking.rule.clone(),
            ..default()
        };
    }

    let finished = marking
        .task
        .refresh(document.is_changed() || stand.is_changed(), || {
            let scenario = document.scenario().clone();
            let state = state.clone();
            move || FellingSummary::of(&scenario, &state)
        });
    busy.0 |= marking.task.is_running();
    if finished.is_some() {
        marking.summary = finished;
    }

    let selected = selection.row_in(state).map(|row| state.tree(row));
    // These come before the rule and the tally, whose heights change.
    let trees_to_fell = marking
        .summary
        .as_ref()
        .map_or(0, |summary| summary.trees_to_fell);
    fell_and_undo(ui, trees_to_fell, &document, &mut actions);
    before_and_after(ui, **felling, &mut actions);
    by_hand(ui, kit.tool, selected, &mut actions);
    by_rule(ui, &mut marking.rule, rule_marking.is_some(), &mut actions);
    match &marking.summary {
        Some(summary) => {
            tally(ui, summary);
            timber::show(
                ui,
                &summary.tally.logs,
                summary.tally.is_per_hectare,
                &state.market,
            );
        }
        None => widgets::section(ui, tr!("marking-counting-the-trees")),
    }
}

fn by_hand(ui: &mut Ui, in_hand: Tool, selected: Option<Tree>, actions: &mut Actions) {
    widgets::section(ui, tr!("marking-by-hand"));
    ui.label(tr!("marking-a-click"));
    ui.horizontal_wrapped(|ui| {
        for (tool, name) in [
            (Tool::Hand, tr!("marking-selects")),
            (Tool::FellPaint, tr!("marking-marks-fell")),
            (Tool::KeepPaint, tr!("marking-marks-keep")),
        ] {
            if ui.selectable_label(tool == in_hand, name).clicked() {
                actions.send(Handling::Take(tool));
            }
        }
    });

    ui.horizontal(|ui| match selected {
        Some(tree) => {
            mark_buttons(ui, &tree, actions);
            ui.add(
                egui::Label::new(format!(
                    "{}: {}, {}",
                    tree.label,
                    Quantity::Diameter.with_symbol(tree.dbh_cm, 1),
                    tree.species
                ))
                .truncate(),
            );
        }
        None => {
            widgets::button_if(ui, false, tr!("marking-no-tree-is-selected"));
        }
    });
}

fn by_rule(ui: &mut Ui, rule: &mut Rule, is_working: bool, actions: &mut Actions) {
    widgets::section(ui, tr!("marking-by-rule"));
    choices::explained_choice(ui, tr!("marking-rule"), &mut rule.method);
    if let Weight::Percent(percent) = &mut rule.weight {
        ui.add(
            Slider::new(percent, 0.0..=80.0)
                .integer()
                .text(tr!("marking-of-basal-area")),
        );
    }
    if rule.method == Method::Target {
        widgets::amount_slider(
            ui,
            &mut rule.target_dbh_cm,
            Quantity::Diameter,
            10.0..=120.0,
            tr!("marking-target-dbh"),
        )
        .on_hover_text(tr!("marking-target-help"));
    }
    if rule.method.has_crop_trees() {
        widgets::amount_slider(
            ui,
            &mut rule.crop_trees_per_ha,
            Quantity::PerLand,
            20.0..=400.0,
            tr!("marking-crop-trees"),
        )
        .on_hover_text(tr!("marking-crop-help"));
    }

    ui.horizontal(|ui| {
        let response = ui.add_enabled(
            !is_working,
            egui::Button::new(tr!("marking-mark-by-this-rule")),
        );
        if response.on_hover_text(tr!("marking-rule-help")).clicked() {
            actions.send(Edit::MarkByRule(rule.clone()));
        }
        if ui.button(tr!("marking-clear-all-marks")).clicked() {
            actions.send(Edit::ClearMarks);
        }
        if is_working {
            ui.spinner();
        }
    });
}

fn tally(ui: &mut Ui, summary: &FellingSummary) {
    widgets::section(
        ui,
        if summary.is_of_last_felling {
            tr!("marking-last-felling")
        } else {
            tr!("marking-to-fell")
        },
    );
    let rows = summary.tally.rows();
    widgets::grid(ui, "tally", 7.0, &summary.tally.table(), |row, _| {
        Some(rows[row.checked_sub(1)?].label)
    });
    if let Some(percent) = summary.percent_in_all {
        ui.label(tr!("marking-in-all", percent = format!("{percent:.1}")));
    }
    ui.add_space(widgets::GAP);
}

fn fell_and_undo(
    ui: &mut Ui,
    trees_to_fell: usize,
    document: &OpenDocument,
    actions: &mut Actions,
) {
    let buttons = [
        (document.can_undo(), tr!("common-undo"), Edit::Undo),
        (document.can_redo(), tr!("common-redo"), Edit::Redo),
        (
            trees_to_fell > 0,
            &*tr!("marking-fell", trees_to_fell),
            Edit::Fell,
        ),
    ];
    ui.horizontal(|ui| {
        for (is_possible, name, edit) in buttons {
            if widgets::button_if(ui, is_possible, name) {
                actions.send(edit);
            }
        }
    });
}

fn before_and_after(ui: &mut Ui, current: Felling, actions: &mut Actions) {
    widgets::section(ui, tr!("marking-show-the-stand"));
    ui.horizontal(|ui| {
        for (felling, name) in [
            (Felling::Before, tr!("marking-before-felling")),
            (Felling::After, tr!("tally-after")),
            (Felling::SideBySide, tr!("marking-side-by-side")),
        ] {
            if ui.selectable_label(current == felling, name).clicked() {
                actions.send(Setting::Felling(felling));
            }
        }
    });
}
