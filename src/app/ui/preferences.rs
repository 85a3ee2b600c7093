//! The Settings window: the language, the units, and what else is remembered.

use super::{OpenPanels, theme, widgets};
use crate::{
    app::{
        actions::Actions,
        preferences::Preferences,
        settings::{Chosen, Setting},
    },
    base::{Locale, locale::Language, tr},
};
use bevy::prelude::{InMut, Res, ResMut};
use bevy_egui::egui::{self, RichText, Ui};
use clap::ValueEnum;

const WIDTH: f32 = 330.0;

pub fn show(
    InMut(ui): InMut<Ui>,
    preferences: Res<Chosen<Preferences>>,
    mut panels: ResMut<OpenPanels>,
    mut actions: Actions,
) {
    let window = egui::Window::new(tr!("common-settings"))
        .id("settings".into())
        .open(&mut panels.settings)
        .default_pos([20.0, 70.0])
        .collapsible(false)
        .resizable(false);
    window.show(ui.ctx(), |ui| {
        ui.set_width(WIDTH);
        language_and_units(ui, &mut actions);
        if preferences.language.is_some()
            && ui
                .button(tr!("start-follow-the-systems-language"))
                .clicked()
        {
            actions.send(Setting::Language(None));
        }

        ui.separator();
        start_page(ui, &preferences, &mut actions);
        let mut is_wanted = preferences.system_dialogs;
        if ui
            .checkbox(&mut is_wanted, tr!("start-use-the-systems-file-dialogs"))
            .changed()
        {
            actions.send(Setting::SystemDialogs(is_wanted));
        }
        ui.weak(format!("Standwalk {}", env!("CARGO_PKG_VERSION")));
    });
}

pub fn language_and_units(ui: &mut Ui, actions: &mut Actions) {
    let Locale {
        language,
        mut units,
    } = Locale::current();
    ui.horizontal(|ui| {
        ui.label(tr!("start-language"));
        for &choice in Language::value_variants() {
            if ui
                .selectable_label(choice == language, choice.own_name())
                .clicked()
            {
                actions.send(Setting::Language(Some(choice)));
            }
        }
    });
    if widgets::choice(ui, tr!("start-units"), &mut units) {
        actions.send(Setting::Units(units));
    }

    if language != Language::English {
        let remark = RichText::new(tr!("common-translated-by-model"));
        ui.label(remark.size(widgets::SMALL_TEXT).color(theme::FAINT));
    }
}

pub fn start_page(ui: &mut Ui, preferences: &Preferences, actions: &mut Actions) {
    let mut is_wanted = preferences.start_page;
    if ui
        .checkbox(&mut is_wanted, tr!("start-begin-with-the-start-page"))
        .changed()
    {
        actions.send(Setting::StartPage(is_wanted));
    }
}
