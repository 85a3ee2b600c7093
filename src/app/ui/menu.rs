//! The bar along the top.

use super::{LIGHT_DRAWER, OpenPanels, drawers_for};
use crate::{
    app::{
        actions::Actions,
        camera::{Look, Rig},
        settings::{Chosen, LightView, Mode, Setting},
        work::{FileAction, OpenDocument, Purpose},
    },
    scene::BUILT_IN_STANDS,
    view::View,
};
use bevy::prelude::*;
use bevy_egui::egui::{self, Button, Ui};

const VIEWS: [(View, &str); 4] = [
    (View::Oblique, "Orbit"),
    (View::Top, "Top"),
    (View::Side, "Side"),
    (View::Walk, "Walk"),
];

pub fn show(
    InMut(ui): InMut<Ui>,
    document: Res<OpenDocument>,
    rig: Res<Rig>,
    mode: Res<State<Mode>>,
    light: Res<Chosen<LightView>>,
    mut panels: ResMut<OpenPanels>,
    mut actions: Actions,
) {
    let is_on_stand = *mode == Mode::Stand;
    egui::MenuBar::new().ui(ui, |ui| {
        ui.menu_button("File", |ui| file_menu(ui, &document, &mut actions));
        ui.separator();
        views(ui, &rig, is_on_stand, &mut actions);
        ui.separator();

        ui.add_enabled_ui(is_on_stand, |ui| {
            for drawer in drawers_for(&document) {
                let is_open = panels.drawer == Some(drawer.name);
                if ui.selectable_label(is_open, drawer.name).clicked() {
                    panels.drawer = (!is_open).then_some(drawer.name);
                    if panels.drawer == Some(LIGHT_DRAWER) {
                        actions.send(Setting::LightView(LightView {
                            shows_map: true,
                            ..**light
                        }));
                    }
                }
            }
            ui.toggle_value(&mut panels.map, "Map");
        });
        ui.toggle_value(&mut panels.side, "Panel");
        ui.separator();
        ui.toggle_value(&mut panels.keys, "Keys");
    });
}

fn views(ui: &mut Ui, rig: &Rig, is_on_stand: bool, actions: &mut Actions) {
    for (view, name) in VIEWS {
        if ui
            .selectable_label(is_on_stand && rig.view == view && !rig.is_touring, name)
            .clicked()
        {
            actions.send(Look::Show(view));
        }
    }
    if ui
        .selectable_label(is_on_stand && rig.is_touring, "Tour")
        .clicked()
    {
        actions.send(Look::Tour);
    }
    if ui.selectable_label(!is_on_stand, "Compare").clicked() {
        actions.send(Setting::Mode(Mode::Compare));
    }
}

fn file_menu(ui: &mut Ui, document: &OpenDocument, actions: &mut Actions) {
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
        "Open…",
        "Ctrl+O",
        FileAction::Choose(Purpose::Open),
    );
    ui.menu_button("Built-in stands", |ui| {
        for stand in BUILT_IN_STANDS {
            item(
                ui,
                true,
                stand.name,
                "synthetic",
                FileAction::OpenBuiltIn(stand.name),
            );
        }
    });
    ui.separator();

    item(ui, has_source, "Import choices…", "", FileAction::Reimport);
    item(
        ui,
        has_source,
        "Add terrain…",
        "",
        FileAction::Choose(Purpose::Terrain),
    );
    item(
        ui,
        has_source,
        "Add an aerial photograph…",
        "",
        FileAction::Choose(Purpose::Photograph),
    );
    item(
        ui,
        has_source,
        "Add a plot outline…",
        "",
        FileAction::Choose(Purpose::Outline),
    );
    item(
        ui,
        has_source,
        "Overlay a point cloud…",
        "",
        FileAction::Choose(Purpose::Cloud),
    );
    item(
        ui,
        has_source,
        "Add a species file…",
        "",
        FileAction::Choose(Purpose::Species),
    );
    ui.separator();

    item(ui, true, "Save project", "Ctrl+S", FileAction::Save);
    item(
        ui,
        true,
        "Save project as…",
        "",
        FileAction::Choose(Purpose::Save),
    );
    item(
        ui,
        has_stand,
        "Export trees…",
        "Ctrl+E",
        FileAction::Choose(Purpose::Export),
    );
    item(
        ui,
        has_stand,
        "Export trees and ground…",
        "",
        FileAction::Choose(Purpose::ExportWithGround),
    );
    item(
        ui,
        has_stand,
        "Write a report…",
        "",
        FileAction::Choose(Purpose::Report),
    );
    item(
        ui,
        true,
        "Save a screenshot…",
        "F12",
        FileAction::Choose(Purpose::Screenshot),
    );
    ui.separator();

    item(ui, true, "Quit", "Ctrl+Q", FileAction::Quit);
}
