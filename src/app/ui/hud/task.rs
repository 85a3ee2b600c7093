//! The card in the top left corner: what there is to do, and how far it is done.

use super::{icons, narrow, theme, widgets};
use crate::{
    app::{
        actions::Actions,
        camera::Look,
        exercise::{Play, Session},
        stand::OpenStand,
        work::{Cruising, Edit, OpenDocument},
    },
    base::tr,
    project::Document,
    training::Condition,
};
use bevy::prelude::*;
use bevy_egui::egui::{self, Color32, RichText, Ui};

pub const WIDTH: f32 = 270.0;

pub fn heading(
    InMut(ui): InMut<Ui>,
    (document, stand, session): (Res<OpenDocument>, Res<OpenStand>, Option<Res<Session>>),
    mut warnings: Local<usize>,
    mut actions: Actions,
) {
    let title = session.as_ref().map_or(stand.scene.title(), |session| {
        session.exercise.title.shown()
    });
    ui.add(egui::Label::new(RichText::new(title).size(widgets::LARGE_TEXT).strong()).truncate());

    let part = &stand.scene.stand.part;
    if part.plots.len() > 1 {
        ui.horizontal(|ui| {
            if ui.button(tr!("overview-all-plots")).clicked() {
                actions.send(Cruising::Show);
            }
            if let Some(name) = &part.plot {
                ui.add(egui::Label::new(tr!("overview-row", name)).truncate());
            }
        });
    }

    ui.horizontal(|ui| {
        let can_undo = session
            .as_ref()
            .map_or(document.can_undo(), |session| session.can_undo(&document));
        if widgets::button_if(ui, can_undo, tr!("common-undo")) {
            actions.send(Edit::Undo);
        }
        match &session {
            Some(session) => exercise_buttons(ui, session, &mut actions),
            None if ui.button(tr!("key-fell-the-marked-trees")).clicked() => {
                actions.send(Edit::Fell)
            }
            None => {}
        }
    });

    if stand.is_changed() {
        *warnings = stand
            .scene
            .notes
            .all()
            .iter()
            .filter(|note| note.is_warning)
            .count();
    }
    if *warnings > 0 && session.is_none() {
        let text = RichText::new(tr!("wood-warnings", count = *warnings)).color(theme::WARNING);
        if ui.link(text).clicked() {
            actions.send(Look::ToggleDesk);
        }
    }
}

fn exercise_buttons(ui: &mut Ui, session: &Session, actions: &mut Actions) {
    if ui.button(tr!("exercise-brief")).clicked() {
        actions.send(Play::ShowBrief);
    }
    let name = if session.is_last_round() {
        tr!("exercise-hand-in")
    } else {
        tr!("exercise-fell-and-grow")
    };
    if ui.add(widgets::main_button(ui, name)).clicked() {
        actions.send(Play::HandIn);
    }
}

pub fn conditions(InMut(ui): InMut<Ui>, session: If<Res<Session>>, document: Res<OpenDocument>) {
    ui.separator();
    if !narrow::is_small(ui) {
        return list_conditions(ui, &session, &document);
    }
    // On a phone the list would hide the forest.
    let all = session.exercise.conditions.iter().zip(&session.values);
    let count = all.len();
    let met = all
        .filter(|(condition, value)| condition.is_met_by(**value))
        .count();
    egui::CollapsingHeader::new(tr!("touch-conditions-met", met, count))
        .id_salt("conditions")
        .show_unindented(ui, |ui| list_conditions(ui, &session, &document));
}

fn list_conditions(ui: &mut Ui, session: &Session, document: &Document) {
    let exercise = &session.exercise;
    let currency = document.project().market().currency();
    if exercise.rounds.len() > 1 {
        let round = session.round() + 1;
        ui.strong(tr!(
            "exercise-round",
            round,
            rounds = exercise.rounds.len(),
            year = document.wanted_year()
        ));
    }

    for (condition, value) in exercise.conditions.iter().zip(&session.values) {
        let now = match session.hides(condition) {
            true => String::new(),
            false => condition.measure().written(*value, currency),
        };
        widgets::condition(
            ui,
            condition,
            condition_icon(session, condition, *value),
            &now,
            currency,
        );
    }
}

/// Tells whether a condition is hidden, met so far, or still open.
pub fn condition_icon(
    session: &Session,
    condition: &Condition,
    value: Option<f64>,
) -> (icons::Icon, Color32) {
    if session.hides(condition) {
        (icons::HIDDEN, theme::FAINT)
    } else if condition.is_met_by(value) {
        (icons::MET, theme::ACCENT)
    } else {
        (icons::OPEN, theme::TEXT)
    }
}
