//! The start page: three ways to begin, and the recent files.

use super::{files::name_and_folder, preferences, theme, widgets};
use crate::{
    app::{
        actions::{Action, Actions},
        preferences::Preferences,
        settings::{Chosen, Mode, Setting},
        work::{FileAction, Purpose},
    },
    base::{Phrase, tr},
};
use bevy::prelude::{InMut, Res};
use bevy_egui::egui::{self, Button, Modal, RichText, Ui};

const WIDTH: f32 = 660.0;
const BUTTON_HEIGHT: f32 = 44.0;
/// The backdrop is faint, so that the forest shows through.
const BACKDROP: egui::Color32 = egui::Color32::from_black_alpha(40);

pub fn show(InMut(ui): InMut<Ui>, remembered: Res<Chosen<Preferences>>, mut actions: Actions) {
    let screen = ui.ctx().viewport_rect().size();
    let page = Modal::new("start page".into())
        .backdrop_color(BACKDROP)
        .frame(egui::Frame::popup(ui.style()).inner_margin(3.0 * widgets::GAP));

    let shown = page.show(ui.ctx(), |ui| {
        ui.set_width((screen.x - 60.0).clamp(200.0, WIDTH));
        ui.label(RichText::new("Standwalk").size(26.0).color(theme::ACCENT));
        ui.label(tr!("start-purpose"));
        ui.add_space(2.0 * widgets::GAP);

        start_buttons(ui, &mut actions);
        recent_files(ui, &remembered, &mut actions);
        ui.separator();
        preferences::language_and_units(ui, &mut actions);
        ui.horizontal(|ui| {
            preferences::start_page(ui, &remembered, &mut actions);
            ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                if ui.button(tr!("start-close")).clicked() {
                    actions.send(FileAction::Welcome(false));
                }
            });
        });
    });
    if shown.should_close() {
        actions.send(FileAction::Welcome(false));
    }
}

fn start_buttons(ui: &mut Ui, actions: &mut Actions) {
    let start_buttons: [(Phrase, &[Action]); 3] = [
        (
            Phrase("start-open-your-survey"),
            &[FileAction::Choose(Purpose::Open).into()],
        ),
        (
            Phrase("start-walk-an-example"),
            &[FileAction::WalkExample.into()],
        ),
        (
            Phrase("start-compare-tree-forms"),
            &[
                FileAction::Welcome(false).into(),
                Setting::Mode(Mode::Compare).into(),
            ],
        ),
    ];

    ui.columns(start_buttons.len(), |columns| {
        for (ui, (name, steps)) in columns.iter_mut().zip(start_buttons) {
            let button = Button::new(RichText::new(name.text()).size(16.0))
                .fill(ui.visuals().selection.bg_fill);
            if ui
                .add_sized([ui.available_width(), BUTTON_HEIGHT], button)
                .clicked()
            {
                steps.iter().for_each(|step| actions.send(step.clone()));
            }
            // A column would stretch the lines to its width.
            ui.vertical(|ui| ui.colored_label(theme::FAINT, name.help().unwrap_or_default()));
        }
    });
}

fn recent_files(ui: &mut Ui, remembered: &Preferences, actions: &mut Actions) {
    if !remembered.recent.is_empty() {
        widgets::section(ui, tr!("start-recent-files"));
    }
    for path in &remembered.recent {
        let (name, folder) = name_and_folder(path);
        ui.horizontal(|ui| {
            if ui.link(name).clicked() {
                actions.send(FileAction::Chosen(Purpose::Open, path.clone()));
            }
            ui.add(egui::Label::new(RichText::new(folder).weak()).truncate());
        });
    }
}
