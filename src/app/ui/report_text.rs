//! The user's own title and words for the report.

use super::OpenPanels;
use crate::{
    app::{
        actions::Actions,
        timeline::Plan,
        work::{FileAction, OpenDocument, Purpose},
    },
    base::tr,
    forest::growth::MAX_YEARS,
    output::report,
};
use bevy::prelude::*;
use bevy_egui::egui::{self, DragValue, TextEdit, Ui};

const WIDTH: f32 = 420.0;
const ROWS: usize = 8;

pub fn show(
    InMut(ui): InMut<Ui>,
    document: Res<OpenDocument>,
    mut panels: ResMut<OpenPanels>,
    mut actions: Actions,
) {
    let Some(scene) = document.scene().filter(|_| panels.report_text) else {
        return;
    };
    let own = &document.project().report;
    let mut typed = own.clone();
    let mut is_written = false;

    let window = egui::Window::new(tr!("planning-report-words"))
        .open(&mut panels.report_text)
        .collapsible(false);
    window.show(ui.ctx(), |ui| {
        let label = ui.label(tr!("planning-report-title"));
        ui.add(
            TextEdit::singleline(&mut typed.title)
                .hint_text(scene.title())
                .desired_width(WIDTH),
        )
        .labelled_by(label.id);
        let label = ui.label(tr!("planning-report-text"));
        ui.add(
            TextEdit::multiline(&mut typed.text)
                .desired_width(WIDTH)
                .desired_rows(ROWS),
        )
        .labelled_by(label.id);
        ui.horizontal(|ui| {
            let label = ui.label(tr!("planning-report-years"));
            let mut years = report::usual_years(&document);
            if ui
                .add(DragValue::new(&mut years).range(1..=MAX_YEARS))
                .labelled_by(label.id)
                .changed()
            {
                typed.years = Some(years);
            }
        });
        is_written = ui.button(tr!("planning-write-report")).clicked();
    });
    if typed != *own {
        actions.send(Plan::SetReportChoices(typed));
    }
    if is_written {
        panels.report_text = false;
        actions.send(FileAction::Choose(Purpose::Report));
    }
}
