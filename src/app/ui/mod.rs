//! The panels. They read the state and ask for [`Action`](super::actions::Action)s.

mod charts;
mod dialogs;
mod files;
mod forms;
mod grammar;
mod import;
mod inspector;
mod map;
mod marking;
mod menu;
mod overlay;
mod summary;
mod table;
mod theme;
mod view;
mod viewport;

use super::{
    actions::Desk, loading::Loader, saving::Session, settings::Mode, styles::Providers,
    walk::Controls,
};
use crate::survey::Mark;
use bevy::{ecs::system::SystemParam, prelude::*};
use bevy_egui::{EguiContexts, EguiGlobalSettings, EguiPlugin, EguiPrimaryContextPass, egui};

/// Captions and labels, which pictures have too.
pub fn overlay_plugin(app: &mut App) {
    app.add_plugins(EguiPlugin::default()).add_systems(
        EguiPrimaryContextPass,
        (theme::apply, overlay::draw).chain(),
    );

    app.world_mut()
        .resource_mut::<EguiGlobalSettings>()
        .auto_create_primary_context = false;
}

/// The window's menus, panels and dialogs.
pub fn plugin(app: &mut App) {
    // The overlay fits itself to the room that the panels leave.
    app.add_systems(
        EguiPrimaryContextPass,
        draw.after(theme::apply).before(overlay::draw),
    );
}

#[derive(SystemParam)]
struct State<'w> {
    session: Session<'w>,
    desk: ResMut<'w, Desk>,
    loader: ResMut<'w, Loader>,
    controls: ResMut<'w, Controls>,
    providers: Res<'w, Providers>,
}

#[derive(Clone, Copy, PartialEq, Default)]
enum Tab {
    #[default]
    Stand,
    Tree,
    Marking,
    View,
}

#[derive(Clone, Copy, PartialEq)]
enum Drawer {
    Table,
    Charts,
}

/// Which panels are open.
#[derive(Default)]
struct Layout {
    tab: Tab,
    drawer: Option<Drawer>,
    hides_side: bool,
    hides_map: bool,
    shows_help: bool,
    last_selected: Option<usize>,
}

#[derive(Default)]
struct Panels {
    layout: Layout,
    summary: summary::Summary,
    marking: marking::Marking,
    table: table::Table,
    charts: charts::Charts,
    map: map::Map,
    forms: forms::Forms,
    files: files::Files,
}

fn draw(
    mut contexts: EguiContexts,
    mut state: State,
    mut camera: viewport::Camera,
    mut panels: Local<Panels>,
) -> Result {
    let (ctx, panels) = (contexts.ctx_mut()?.clone(), &mut *panels);
    if state.desk.screenshot.is_some() {
        return Ok(());
    }
    let mut root = egui::Ui::new(
        ctx.clone(),
        "root".into(),
        egui::UiBuilder::new()
            .layer_id(egui::LayerId::background())
            .max_rect(ctx.viewport_rect()),
    );
    egui::Panel::top("menu").show_inside(&mut root, |ui| {
        menu::show(ui, &mut state, &mut panels.layout)
    });
    let is_stand = state.session.settings.mode == Mode::Stand;
    if !panels.layout.hides_side && ctx.viewport_rect().width() > 520.0 {
        egui::Panel::right("side")
            .exact_size(300.0)
            .resizable(false)
            .show_inside(&mut root, |ui| side(ui, &mut state, panels));
    }
    if let (true, Some(drawer), Some(open)) = (
        is_stand && ctx.viewport_rect().height() > 400.0,
        panels.layout.drawer,
        &mut state.session.open,
    ) {
        egui::Panel::bottom("drawer")
            .default_size(230.0)
            .size_range(150.0..=500.0)
            .resizable(true)
            .show_inside(&mut root, |ui| match drawer {
                Drawer::Table => {
                    panels
                        .table
                        .show(ui, open, &mut state.session.settings, &mut state.desk)
                }
                Drawer::Charts => panels.charts.show(ui, open),
            });
    }
    if !is_stand {
        panels.forms.show_editor(&mut root, &mut state);
    }
    let free = root.available_rect_before_wrap();
    let is_marking = panels.layout.tab == Tab::Marking && !panels.layout.hides_side;
    viewport::show(
        &mut root,
        free,
        &mut state,
        &mut camera,
        if is_marking {
            panels.marking.brush
        } else {
            Mark::None
        },
    );
    if is_stand
        && !panels.layout.hides_map
        && free.size().min_elem() > 330.0
        && let Some(open) = &mut state.session.open
    {
        panels.map.show(&ctx, free, open, &mut state.session.rig);
    }
    let is_choosing = panels.files.show(&ctx, &mut state);
    let is_asking = is_choosing
        || dialogs::show(&ctx, &mut state, &mut panels.layout.shows_help)
        || import::show(&ctx, &mut state);
    let is_loading = dialogs::show_status(&ctx, free, &mut state);
    state.controls.keyboard_is_taken = is_asking || is_loading || ctx.text_edit_focused();
    Ok(())
}

fn side(ui: &mut egui::Ui, state: &mut State, panels: &mut Panels) {
    let layout = &mut panels.layout;
    let scrolling = egui::ScrollArea::vertical().auto_shrink(false);
    ui.add_space(6.0);
    if state.session.settings.mode == Mode::Compare {
        scrolling.show(ui, |ui| panels.forms.show(ui, state));
        return;
    }
    let Session {
        open: Some(open),
        settings,
        rig,
        ..
    } = &mut state.session
    else {
        ui.label("No stand is open. Choose File, or drop a survey here.");
        return;
    };
    // A newly picked tree shows its record, except in the middle of marking.
    if std::mem::replace(&mut layout.last_selected, open.selected) != open.selected
        && open.selected.is_some()
        && layout.tab != Tab::Marking
    {
        layout.tab = Tab::Tree;
    }
    ui.horizontal(|ui| {
        for (tab, name) in [
            (Tab::Stand, "Stand"),
            (Tab::Tree, "Tree"),
            (Tab::Marking, "Marking"),
            (Tab::View, "View"),
        ] {
            ui.selectable_value(&mut layout.tab, tab, name);
        }
    });
    ui.separator();
    scrolling
        .id_salt(layout.tab as u8)
        .show(ui, |ui| match layout.tab {
            Tab::Stand => panels.summary.show(ui, open, &mut state.desk),
            Tab::Tree => inspector::show(ui, open, settings, &mut state.desk),
            Tab::Marking => panels.marking.show(ui, open, settings, &mut state.desk),
            Tab::View => view::show(ui, open, settings, rig, &state.providers),
        });
}
