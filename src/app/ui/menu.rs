//! The bar along the top.

use super::{LIGHT_DRAWER, OpenPanels, drawers_for};
use crate::{
    app::{
        actions::Actions,
        camera::{Look, Rig},
        preferences::Preferences,
        settings::{Chosen, LightView, Mode, Setting},
        work::{FileAction, OpenDocument, Purpose},
    },
    base::{Phrase, locale, tr},
    stand::{scene::BUILT_IN_STANDS, view::View},
};
use bevy::prelude::*;
use bevy_egui::egui::{self, Button, Ui};
use std::path::PathBuf;

const VIEWS: [(View, Phrase); 4] = [
    (View::Oblique, Phrase("menu-orbit")),
    (View::Top, Phrase("menu-top")),
    (View::Side, Phrase("menu-side")),
    (View::Walk, Phrase("common-walk")),
];

pub fn show(
    InMut(ui): InMut<Ui>,
    (document, preferences): (Res<OpenDocument>, Res<Chosen<Preferences>>),
    rig: Res<Rig>,
    mode: Res<State<Mode>>,
    light: Res<Chosen<LightView>>,
    mut panels: ResMut<OpenPanels>,
    mut actions: Actions,
) {
    let is_on_stand = *mode == Mode::Stand;
    egui::MenuBar::new().ui(ui, |ui| {
        ui.menu_button(tr!("menu-file"), |ui| {
            file_menu(
                ui,
                &document,
                &preferences.recent,
                &mut panels,
                &mut actions,
            )
        });
        ui.separator();
        views(ui, &rig, is_on_stand, &mut actions);
        ui.separator();

        ui.add_enabled_ui(is_on_stand, |ui| {
            for drawer in drawers_for(&document) {
                let is_open = panels.drawer == Some(drawer.name);
                if ui.selectable_label(is_open, drawer.name.text()).clicked() {
                    panels.drawer = (!is_open).then_some(drawer.name);
                    if panels.drawer == Some(LIGHT_DRAWER) {
                        actions.send(Setting::LightView(LightView {
                            shows_map: true,
                            ..**light
                        }));
                    }
                }
            }
            ui.toggle_value(&mut panels.map, tr!("menu-map"));
        });
        ui.toggle_value(&mut panels.side, tr!("menu-panel"));
        ui.separator();
        ui.toggle_value(&mut panels.keys, tr!("common-keys"));
        ui.toggle_value(&mut panels.settings, tr!("common-settings"));
    });
}

fn views(ui: &mut Ui, rig: &Rig, is_on_stand: bool, actions: &mut Actions) {
    for (view, name) in VIEWS {
        if ui
            .selectable_label(
                is_on_stand && rig.view == view && !rig.is_touring,
                name.text(),
            )
            .clicked()
        {
            actions.send(Look::Show(view));
        }
    }
    if ui
        .selectable_label(is_on_stand && rig.is_touring, tr!("menu-tour"))
        .clicked()
    {
        actions.send(Look::Tour);
    }
    if ui
        .selectable_label(!is_on_stand, tr!("common-compare"))
        .clicked()
    {
        actions.send(Setting::Mode(Mode::Compare));
    }
}

fn file_menu(
    ui: &mut Ui,
    document: &OpenDocument,
    recent: &[PathBuf],
    panels: &mut OpenPanels,
    actions: &mut Actions,
) {
    let has_source = document.project().source.is_some();
    let has_stand = document.state().is_some();
    let mut item =
        |ui: &mut Ui, is_possible: bool, name: &str, remark: &str, action: FileAction| {
            if ui
                .add_enabled(is_possible, Button::new(name).shortcut_text(remark))
                .clicked()
            {
                actions.send(action);
            }
        };

    item(
        ui,
        true,
        tr!("menu-open-file"),
        "Ctrl+O",
        FileAction::Choose(Purpose::Open),
    );
    ui.add_enabled_ui(!recent.is_empty(), |ui| {
        ui.menu_button(tr!("menu-open-recent"), |ui| {
            for path in recent {
                let (name, folder) = super::files::name_and_folder(path);
                item(
                    ui,
                    true,
                    &name,
                    &folder,
                    FileAction::Chosen(Purpose::Open, path.clone()),
                );
            }
        })
    });
    ui.menu_button(tr!("menu-built-in-stands"), |ui| {
        for stand in BUILT_IN_STANDS {
            item(
                ui,
                true,
                locale::name(stand.name),
                tr!("menu-synthetic"),
                FileAction::OpenBuiltIn(stand.name),
            );
        }
    });
    ui.separator();

    item(
        ui,
        has_source,
        tr!("common-import-choices"),
        "",
        FileAction::Reimport,
    );
    item(
        ui,
        has_source,
        tr!("menu-add-terrain"),
        "",
        FileAction::Choose(Purpose::Terrain),
    );
    item(
        ui,
        has_source,
        tr!("menu-add-an-aerial-photograph"),
        "",
        FileAction::Choose(Purpose::Photograph),
    );
    item(
        ui,
        has_source,
        tr!("menu-add-a-plot-outline"),
        "",
        FileAction::Choose(Purpose::Outline),
    );
    item(
        ui,
        has_source,
        tr!("menu-overlay-a-point-cloud"),
        "",
        FileAction::Choose(Purpose::Cloud),
    );
    item(
        ui,
        has_source,
        tr!("menu-add-a-species-file"),
        "",
        FileAction::Choose(Purpose::Species),
    );
    ui.separator();

    item(
        ui,
        true,
        tr!("menu-save-project"),
        "Ctrl+S",
        FileAction::Save,
    );
    item(
        ui,
        true,
        tr!("menu-save-project-as"),
        "",
        FileAction::Choose(Purpose::Save),
    );
    item(
        ui,
        has_stand,
        tr!("menu-export-trees"),
        "Ctrl+E",
        FileAction::Choose(Purpose::Export),
    );
    item(
        ui,
        has_stand,
        tr!("menu-export-trees-and-ground"),
        "",
        FileAction::Choose(Purpose::ExportWithGround),
    );
    item(
        ui,
        has_stand,
        tr!("menu-write-a-report"),
        "",
        FileAction::Choose(Purpose::Report),
    );
    panels.report_text |= ui
        .add_enabled(has_stand, Button::new(tr!("menu-report-words")))
        .clicked();
    item(
        ui,
        true,
        tr!("menu-save-a-screenshot"),
        "F12",
        FileAction::Choose(Purpose::Screenshot),
    );
    ui.separator();

    item(
        ui,
        true,
        tr!("menu-start-page"),
        "",
        FileAction::Welcome(true),
    );
    item(ui, true, tr!("common-quit"), "Ctrl+Q", FileAction::Quit);
}
