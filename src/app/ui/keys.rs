//! The page of the Settings window that lists the keys, and lets the user change them.

use super::widgets;
use crate::{
    app::{
        actions::{gamepad::BUTTONS, keys},
        camera::Controls,
        comfort::Comfort,
    },
    base::tr,
};
use bevy_egui::egui::{self, Button, Ui};

const KEY_WIDTH: f32 = 96.0;

pub fn show(ui: &mut Ui, comfort: &mut Comfort, controls: &mut Controls) {
    if ui.button(tr!("comfort-usual-keys")).clicked() {
        comfort.restore_keys();
    }
    widgets::remark(ui, tr!("comfort-change-a-key"));

    egui::Grid::new("keys").striped(true).show(ui, |ui| {
        for (usual, does) in keys::all() {
            let waits = controls.key_to_change == Some(usual);
            let name = if waits {
                tr!("comfort-press-a-key")
            } else {
                comfort.key(usual)
            };
            let button = Button::new(name)
                .selected(waits)
                .min_size([KEY_WIDTH, 0.0].into());
            // Escape gives up the change, so it cannot be chosen again.
            if ui.add_enabled(usual != "Esc", button).clicked() {
                controls.key_to_change = (!waits).then_some(usual);
            }
            ui.label(does.text());
            ui.end_row();
        }
        let fixed = [
            ("Shift", tr!("ask-run")),
            (tr!("ask-arrows"), tr!("ask-walk-and-turn")),
            ("PgUp PgDn", tr!("ask-look-up-and-down")),
        ];
        rows(ui, fixed);
    });

    widgets::section(ui, tr!("comfort-gamepad"));
    ui.label(tr!("comfort-sticks"));
    egui::Grid::new("gamepad")
        .striped(true)
        .min_col_width(KEY_WIDTH)
        .show(ui, |ui| {
            rows(ui, BUTTONS.map(|(_, name, does, _)| (name, does.text())));
        });
}

fn rows<'a>(ui: &mut Ui, rows: impl IntoIterator<Item = (&'a str, &'a str)>) {
    for (name, does) in rows {
        ui.label(name);
        ui.label(does);
        ui.end_row();
    }
}
