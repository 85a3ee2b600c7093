//! The bar along the top.

use super::{Drawer, Layout, State};
use crate::{
    app::{
        actions::{Action, Purpose},
        loading::Request,
        settings::Mode,
    },
    scene::{
        BUILT_IN_STANDS, Source,
        project::{Project, View},
    },
};
use bevy_egui::egui::{self, Button, Ui};

pub fn show(ui: &mut Ui, state: &mut State, layout: &mut Layout) {
    egui::MenuBar::new().ui(ui, |ui| {
        ui.menu_button("File", |ui| file_menu(ui, state));
        ui.separator();
        let (rig, is_stand) = (
            &state.session.rig,
            state.session.settings.mode == Mode::Stand,
        );
        let views = [
            (View::Oblique, "Orbit"),
            (View::Top, "Top"),
            (View::Side, "Side"),
            (View::Walk, "Walk"),
        ];
        let buttons = views
            .map(|(view, name)| {
                (
                    name,
                    is_stand && rig.view == view && !rig.is_touring,
                    vec![Action::Show(view)],
                )
            })
            .into_iter()
            .chain([
                (
                    "Tour",
                    is_stand && rig.is_touring,
                    vec![Action::SwitchMode(Mode::Stand), Action::Tour],
                ),
                (
                    "Compare",
                    !is_stand,
                    vec![Action::SwitchMode(Mode::Compare)],
                ),
            ]);
        for (name, is_current, actions) in buttons {
            if ui.selectable_label(is_current, name).clicked() {
                state.desk.actions.extend(actions);
            }
        }
        ui.separator();
        ui.add_enabled_ui(is_stand, |ui| {
            for (drawer, name) in [(Drawer::Table, "Table"), (Drawer::Charts, "Charts")] {
                if ui
                    .selectable_label(layout.drawer == Some(drawer), name)
                    .clicked()
                {
                    layout.drawer = Some(drawer).filter(|_| layout.drawer != Some(drawer));
                }
            }
            layout.hides_map ^= ui.selectable_label(!layout.hides_map, "Map").clicked();
        });
        layout.hides_side ^= ui.selectable_label(!layout.hides_side, "Panel").clicked();
        ui.separator();
        ui.toggle_value(&mut layout.shows_help, "Keys");
    });
}

fn file_menu(ui: &mut Ui, state: &mut State) {
    let (has_stand, desk) = (state.session.open.is_some(), &mut *state.desk);
    let mut item = |ui: &mut Ui, is_possible: bool, name: &str, key: &str, action: Action| {
        if ui
            .add_enabled(is_possible, Button::new(name).shortcut_text(key))
            .clicked()
        {
            desk.ask(action);
        }
    };
    item(ui, true, "Open…", "Ctrl+O", Action::Choose(Purpose::Open));
    ui.menu_button("Built-in stands", |ui| {
        for stand in BUILT_IN_STANDS {
            item(
                ui,
                true,
                stand.name,
                "synthetic",
                Action::Load(Box::new(Request {
                    project: Project::new(Source::of(stand.name)),
                    ..Request::default()
                })),
            );
        }
    });
    ui.separator();
    item(ui, has_stand, "Import choices…", "", Action::Reimport);
    item(
        ui,
        has_stand,
        "Add terrain…",
        "",
        Action::Choose(Purpose::Terrain),
    );
    item(
        ui,
        has_stand,
        "Overlay a point cloud…",
        "",
        Action::Choose(Purpose::Cloud),
    );
    item(
        ui,
        has_stand,
        "Add a species file…",
        "",
        Action::Choose(Purpose::Species),
    );
    ui.separator();
    item(ui, has_stand, "Save project", "Ctrl+S", Action::Save);
    item(
        ui,
        has_stand,
        "Save project as…",
        "",
        Action::Choose(Purpose::Save),
    );
    item(
        ui,
        has_stand,
        "Export trees…",
        "Ctrl+E",
        Action::Choose(Purpose::Export),
    );
    item(
        ui,
        true,
        "Save a screenshot…",
        "F12",
        Action::Choose(Purpose::Screenshot),
    );
    ui.separator();
    item(ui, true, "Quit", "Ctrl+Q", Action::Quit);
}
