//! The bar along the top of the desk: the File menu, the jobs, and the views.

use super::{
    OpenPanels,
    desk::JOBS,
    files::name_and_folder,
    icons::{self, Icon},
    narrow,
};
use crate::facade::Motion;
use crate::{
    app::{
        actions::Actions,
        camera::{Look, Rig},
        host,
        preferences::Preferences,
        settings::{Chosen, Mode, Setting},
        work::{FileAction, OpenDocument, Purpose, TitlePage},
    },
    base::{Phrase, locale, tr},
    stand::{scene::BUILT_IN_STANDS, view::View},
};
use bevy::prelude::*;
use bevy_egui::egui::{self, Align, Button, Layout, Ui};

const VIEWS: [(View, Icon, Phrase); 4] = [
    (View::Oblique, icons::ORBIT, Phrase("menu-orbit")),
    (View::Top, icons::TOP, Phrase("menu-top")),
    (View::Side, icons::SIDE, Phrase("menu-side")),
    (View::Walk, icons::WALK, Phrase("common-walk")),
];

/// In a narrower window, the views have a row of their own.
const MIN_WIDTH_FOR_ONE_ROW: f32 = 920.0;
/// These are the File menu, the four jobs and the compare view.
const TILES_IN_NARROW_ROW: f32 = 6.0;

/// On a low screen the File menu ends this far above the bottom, and is scrolled.
const BELOW_MENU: f32 = 20.0;

/// A video of the stand's growth is offered for these spans.
const FILMED_YEARS: [u32; 2] = [20, 60];

/// What can be added to the open stand.
const LAYERS: [(Phrase, Purpose); 5] = [
    (Phrase("menu-add-terrain"), Purpose::Terrain),
    (Phrase("menu-add-an-aerial-photograph"), Purpose::Photograph),
    (Phrase("menu-add-a-plot-outline"), Purpose::Outline),
    (Phrase("menu-overlay-a-point-cloud"), Purpose::Cloud),
    (Phrase("menu-add-a-species-file"), Purpose::Species),
];

pub fn show(
    InMut(ui): InMut<Ui>,
    (document, preferences): (Res<OpenDocument>, Res<Chosen<Preferences>>),
    (rig, mode): (Res<Rig>, Res<State<Mode>>),
    mut panels: ResMut<OpenPanels>,
    mut actions: Actions,
) {
    let is_on_stand = *mode == Mode::Stand;
    let is_narrow = narrow::is_narrow(ui);
    let tile_width = ui.available_width() / TILES_IN_NARROW_ROW;
    let entry = |ui: &mut Ui, icon: Icon, name: &str, is_chosen: bool| {
        if is_narrow {
            icons::tile(ui, icon, None, name, tile_width, is_chosen)
        } else {
            icons::button(ui, icon, name, is_chosen)
        }
    };
    let separate = |ui: &mut Ui| {
        if !is_narrow {
            ui.separator();
        }
    };
    ui.spacing_mut().item_spacing.x = if is_narrow { 0.0 } else { 2.0 };

    ui.horizontal(|ui| {
        let file = entry(ui, icons::MENU, tr!("menu-file"), false);
        let room = ui.ctx().viewport_rect().bottom() - file.rect.bottom() - BELOW_MENU;
        let scrolling = egui::ScrollArea::vertical()
            .max_height(room)
            .min_scrolled_height(room);
        egui::Popup::menu(&file).show(|ui| {
            scrolling.show(ui, |ui| {
                file_menu(ui, &document, &preferences, &mut actions)
            })
        });
        separate(ui);

        for job in &JOBS {
            let is_chosen = is_on_stand && panels.desk.job.name == job.name;
            if entry(ui, job.icon, job.name.text(), is_chosen).clicked() {
                panels.desk.turn_to(job);
                actions.send(Setting::Mode(Mode::Stand));
            }
        }
        separate(ui);
        let name = if is_narrow {
            tr!("touch-compare")
        } else {
            tr!("common-compare-trees")
        };
        if entry(ui, icons::COMPARE, name, !is_on_stand).clicked() {
            actions.send(Setting::Mode(Mode::Compare));
        }
        if ui.ctx().viewport_rect().width() >= MIN_WIDTH_FOR_ONE_ROW {
            views(
                ui,
                is_on_stand.then_some(rig.view),
                &mut panels,
                &mut actions,
            );
        }
    });
    if ui.ctx().viewport_rect().width() < MIN_WIDTH_FOR_ONE_ROW {
        ui.horizontal(|ui| {
            views(
                ui,
                is_on_stand.then_some(rig.view),
                &mut panels,
                &mut actions,
            )
        });
    }
}

fn views(ui: &mut Ui, shown: Option<View>, panels: &mut OpenPanels, actions: &mut Actions) {
    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
        panels.settings ^=
            icons::button(ui, icons::SETTINGS, tr!("common-settings"), panels.settings).clicked();
        ui.separator();
        for (view, icon, name) in VIEWS.into_iter().rev() {
            if icons::button(ui, icon, name.text(), shown == Some(view)).clicked() {
                actions.send(Look::Show(view));
            }
        }
    });
}

fn file_menu(
    ui: &mut Ui,
    document: &OpenDocument,
    preferences: &Preferences,
    actions: &mut Actions,
) {
    let key = |usual| preferences.comfort.key(usual);
    let mut item = |ui: &mut Ui, name: &str, remark: &str, action: FileAction| {
        if ui.add(Button::new(name).shortcut_text(remark)).clicked() {
            actions.send(action);
        }
    };

    item(
        ui,
        tr!("menu-open-file"),
        key("Ctrl+O"),
        FileAction::Choose(Purpose::Open),
    );
    item(
        ui,
        tr!("correct-new-plot"),
        key("Ctrl+N"),
        FileAction::NewPlot,
    );
    ui.add_enabled_ui(!preferences.recent.is_empty(), |ui| {
        ui.menu_button(tr!("menu-open-recent"), |ui| {
            for path in &preferences.recent {
                let (name, folder) = name_and_folder(path);
                item(
                    ui,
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
                locale::name(stand.name),
                tr!("menu-synthetic"),
                FileAction::OpenBuiltIn(stand.name),
            );
        }
    });
    ui.separator();

    ui.add_enabled_ui(document.project().source.is_some(), |ui| {
        item(ui, tr!("common-import-choices"), "", FileAction::Reimport);
        for (name, purpose) in LAYERS {
            item(ui, name.text(), "", FileAction::Choose(purpose));
        }
    });
    ui.separator();

    item(
        ui,
        tr!("menu-save-project"),
        key("Ctrl+S"),
        FileAction::Save,
    );
    item(
        ui,
        tr!("menu-save-project-as"),
        "",
        FileAction::Choose(Purpose::Save),
    );
    ui.add_enabled_ui(document.state().is_some(), |ui| {
        item(
            ui,
            tr!("menu-export-trees"),
            key("Ctrl+E"),
            FileAction::Choose(Purpose::Export),
        );
        item(ui, tr!("share-menu"), "", FileAction::Share);
    });
    item(
        ui,
        tr!("menu-save-a-screenshot"),
        key("F12"),
        FileAction::Choose(Purpose::Screenshot),
    );
    if host::IS_DESKTOP && document.state().is_some() {
        ui.menu_button(tr!("video-save"), |ui| {
            let film = |motion: Motion| FileAction::Choose(Purpose::Video(motion));
            item(ui, tr!("video-tour"), "", film(Motion::Tour));
            for years in FILMED_YEARS {
                item(
                    ui,
                    &tr!("video-years", years),
                    "",
                    film(Motion::Years(years)),
                );
            }
        });
    }
    ui.separator();

    item(
        ui,
        tr!("menu-title-screen"),
        "",
        FileAction::Title(Some(TitlePage::Home)),
    );
    if host::IS_DESKTOP {
        item(ui, tr!("common-quit"), key("Ctrl+Q"), FileAction::Quit);
    }
}
