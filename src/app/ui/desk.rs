//! The desk. Each job has its tabs in the side panel, and its drawers along the bottom.

use super::{
    OpenPanels, charts, checks, exercise, forms, grammar, growth,
    icons::{self, Icon},
    inspector, light, marking, menu, narrow, plan, report_text, scan, summary, table, timeline,
    view, widgets, yields,
};
use crate::{
    app::{
        actions::{Actions, run},
        settings::{Chosen, LightView, Mode, Setting},
        stand::{OpenStand, Selection},
        work::{OpenDocument, ReadyToType},
    },
    base::{Phrase, tr},
    project::Document,
};
use bevy::prelude::*;
use bevy_egui::egui::{self, Ui};

const SIDE_WIDTH: f32 = 300.0;
const DRAWER_HEIGHT: f32 = 230.0;
/// A drawer's columns need this much. On a phone it is scrolled sideways.
const MIN_DRAWER_WIDTH: f32 = 690.0;
/// In a lower window, the drawer would leave no room for the forest.
const MIN_HEIGHT_FOR_DRAWER: f32 = 300.0;
/// Four drawers' buttons fill the side panel.
const DRAWER_BUTTON_WIDTH: f32 = 65.0;

type Show = fn(&mut World, &mut Ui);

pub struct Tab {
    pub name: Phrase,
    show: Show,
}

pub struct Drawer {
    name: Phrase,
    icon: Icon,
    height: f32,
    min_width: f32,
    show: Show,
}

pub struct Job {
    pub name: Phrase,
    pub icon: Icon,
    tabs: &'static [Tab],
    drawers: &'static [Drawer],
}

const fn tab(name: Phrase, show: Show) -> Tab {
    Tab { name, show }
}

const fn drawer(name: Phrase, icon: Icon, show: Show) -> Drawer {
    Drawer {
        name,
        icon,
        height: DRAWER_HEIGHT,
        min_width: MIN_DRAWER_WIDTH,
        show,
    }
}

const SUMMARY: Tab = tab(Phrase("panel-summary"), |world, ui| {
    run(world, summary::show, ui)
});
const TREE: Tab = tab(Phrase("panel-tree"), |world, ui| {
    run(world, inspector::show, ui)
});
const CHECKS: Tab = tab(Phrase("checks-tab"), |world, ui| {
    run(world, checks::show, ui)
});
const VIEW: Tab = tab(Phrase("panel-view"), |world, ui| run(world, view::show, ui));
pub const MARKING: Tab = tab(Phrase("panel-marking"), |world, ui| {
    run(world, marking::show, ui)
});
const GROWTH: Tab = tab(Phrase("common-growth"), |world, ui| {
    run(world, growth::show, ui)
});
const FOR_OWNER: Tab = tab(Phrase("panel-for-the-owner"), |world, ui| {
    run(world, report_text::show, ui)
});
const FOR_CLASS: Tab = tab(Phrase("panel-for-a-class"), |world, ui| {
    run(world, exercise::maker::show, ui)
});

const TABLE: Drawer = Drawer {
    min_width: 0.0,
    ..drawer(Phrase("panel-table"), icons::TABLE, |world, ui| {
        run(world, table::show, ui);
        world.remove_resource::<ReadyToType>();
    })
};
const CHARTS: Drawer = drawer(Phrase("panel-charts"), icons::CHARTS, |world, ui| {
    run(world, charts::show, ui)
});
const LIGHT: Drawer = drawer(Phrase("common-light"), icons::LIGHT, |world, ui| {
    run(world, light::show, ui)
});
const SCAN: Drawer = drawer(Phrase("panel-scan"), icons::SCAN, |world, ui| {
    run(world, scan::show, ui)
});
const YIELDS: Drawer = drawer(Phrase("panel-yields"), icons::CURVE, |world, ui| {
    run(world, yields::show, ui)
});
const OPERATIONS: Drawer = Drawer {
    height: plan::HEIGHT,
    min_width: 0.0,
    ..drawer(Phrase("panel-operations"), icons::SAW, |world, ui| {
        run(world, plan::show, ui)
    })
};

pub static JOBS: [Job; 4] = [
    Job {
        name: Phrase("job-stand"),
        icon: icons::STAND,
        tabs: &[SUMMARY, TREE, CHECKS, VIEW],
        drawers: &[TABLE, CHARTS, LIGHT, SCAN],
    },
    Job {
        name: Phrase("job-mark"),
        icon: icons::PAINT,
        tabs: &[MARKING, TREE, VIEW],
        drawers: &[TABLE, CHARTS, LIGHT],
    },
    Job {
        name: Phrase("job-plan"),
        icon: icons::PLAN,
        tabs: &[GROWTH, TREE, VIEW],
        drawers: &[OPERATIONS, YIELDS, LIGHT],
    },
    Job {
        name: Phrase("job-report"),
        icon: icons::REPORT,
        tabs: &[FOR_OWNER, FOR_CLASS],
        drawers: &[],
    },
];

impl Job {
    /// Only a scan has the Scan drawer.
    fn drawers_for(&self, document: &Document) -> impl Iterator<Item = &'static Drawer> + use<> {
        let is_scan = document.scene().is_some_and(|scene| scene.seen.is_some());
        self.drawers
            .iter()
            .filter(move |drawer| is_scan || drawer.name != SCAN.name)
    }
}

/// Which job, tab and drawer are open.
pub struct Desk {
    pub job: &'static Job,
    pub tab: &'static Tab,
    drawer: Option<Phrase>,
}

impl Default for Desk {
    fn default() -> Self {
        Self {
            job: &JOBS[0],
            tab: &JOBS[0].tabs[0],
            drawer: None,
        }
    }
}

impl Desk {
    /// A drawer stays open if the new job has it too. Planning begins with the operations.
    pub fn turn_to(&mut self, job: &'static Job) {
        let has = |name: &Phrase| job.drawers.iter().any(|drawer| drawer.name == *name);
        *self = Self {
            job,
            tab: &job.tabs[0],
            drawer: self
                .drawer
                .filter(has)
                .or(Some(OPERATIONS.name).filter(has)),
        };
    }
}

pub fn show(world: &mut World, root: &mut Ui, mode: Mode) {
    if world.contains_resource::<ReadyToType>() {
        world.resource_mut::<OpenPanels>().desk = Desk {
            drawer: Some(TABLE.name),
            ..default()
        };
    }
    let screen = root.ctx().viewport_rect().size();
    egui::Panel::top("menu").show_inside(root, |ui| run(world, menu::show, ui));
    let has_timeline = mode == Mode::Stand
        && screen.y > MIN_HEIGHT_FOR_DRAWER
        && world.contains_resource::<OpenStand>();
    let is_narrow = narrow::is_narrow(root);
    let side_panel = narrow::side_panel(root, "side", SIDE_WIDTH);
    let show_timeline = |world: &mut World, root: &mut Ui| {
        egui::Panel::bottom("timeline").show_inside(root, |ui| run(world, timeline::show, ui));
    };

    // The timeline is lowest, so that it stays in its place when a drawer opens.
    if has_timeline && is_narrow {
        show_timeline(world, root);
        side_panel.show_inside(root, |ui| tabs_and_drawers(world, ui));
        return;
    }
    side_panel.show_inside(root, |ui| side(world, ui, mode));
    if has_timeline {
        show_timeline(world, root);
        drawer_panel(world, root);
    } else if mode == Mode::Compare {
        run(world, grammar::show, root);
    }
}

/// On a phone, one panel shows either a tab or a drawer.
fn tabs_and_drawers(world: &mut World, ui: &mut Ui) {
    ui.add_space(widgets::GAP);
    egui::ScrollArea::horizontal()
        .id_salt("bar")
        .show(ui, |ui| {
            ui.horizontal(|ui| {
                run(world, tab_buttons, &mut *ui);
                ui.separator();
                run(world, drawer_buttons, ui);
            })
        });
    ui.separator();
    match open_drawer(world) {
        Some(drawer) => {
            ui.push_id(drawer.name, |ui| {
                narrow::at_least(ui, drawer.min_width, |ui| (drawer.show)(world, ui))
            });
        }
        None => show_tab(world, ui),
    }
}

fn show_tab(world: &mut World, ui: &mut Ui) {
    let tab = world.resource::<OpenPanels>().desk.tab;
    let scrolling = egui::ScrollArea::vertical().auto_shrink(false);
    scrolling
        .id_salt(tab.name)
        .show(ui, |ui| (tab.show)(world, ui));
}

fn side(world: &mut World, ui: &mut Ui, mode: Mode) {
    let scrolling = egui::ScrollArea::vertical().auto_shrink(false);
    ui.add_space(widgets::GAP);

    if mode == Mode::Compare {
        scrolling.show(ui, |ui| run(world, forms::show, ui));
    } else if world.contains_resource::<OpenStand>() {
        ui.horizontal(|ui| run(world, tab_buttons, ui));
        ui.separator();
        if !world.resource::<OpenPanels>().desk.job.drawers.is_empty() {
            let frame = egui::Frame::new().inner_margin(egui::Margin::symmetric(0, 4));
            let buttons = egui::Panel::bottom("drawer buttons").frame(frame);
            buttons.show_inside(ui, |ui| ui.horizontal(|ui| run(world, drawer_buttons, ui)));
        }
        show_tab(world, ui);
    } else {
        ui.label(tr!("panel-no-stand-is-open-choose"));
        ui.take_available_space();
    }
}

fn tab_buttons(InMut(ui): InMut<Ui>, selection: Res<Selection>, mut panels: ResMut<OpenPanels>) {
    let desk = &mut panels.desk;
    // A newly picked tree shows its record, except in the middle of marking.
    let is_newly_picked =
        selection.is_changed() && selection.0.is_some() && desk.tab.name != MARKING.name;

    let is_narrow = narrow::is_narrow(ui);
    for tab in desk.job.tabs {
        let is_shown = desk.tab.name == tab.name && !(is_narrow && desk.drawer.is_some());
        let is_clicked = ui.selectable_label(is_shown, tab.name.text()).clicked();
        if is_clicked || (is_newly_picked && tab.name == TREE.name) {
            desk.tab = tab;
        }
        desk.drawer.take_if(|_| is_clicked && is_narrow);
    }
}

fn drawer_buttons(
    InMut(ui): InMut<Ui>,
    (document, light): (Res<OpenDocument>, Res<Chosen<LightView>>),
    mut panels: ResMut<OpenPanels>,
    mut actions: Actions,
) {
    let desk = &mut panels.desk;
    for drawer in desk.job.drawers_for(&document) {
        let is_open = desk.drawer == Some(drawer.name);
        let name = drawer.name.text();
        let button = if narrow::is_narrow(ui) {
            ui.selectable_label(is_open, name)
        } else {
            icons::tile(ui, drawer.icon, None, name, DRAWER_BUTTON_WIDTH, is_open)
        };
        if button.clicked() {
            desk.drawer = (!is_open).then_some(drawer.name);
            if desk.drawer == Some(LIGHT.name) {
                actions.send(Setting::LightView(LightView {
                    shows_map: true,
                    ..**light
                }));
            }
        }
    }
}

fn open_drawer(world: &World) -> Option<&'static Drawer> {
    let desk = &world.resource::<OpenPanels>().desk;
    let mut drawers = desk.job.drawers_for(world.resource::<OpenDocument>());
    drawers.find(|drawer| Some(drawer.name) == desk.drawer)
}

fn drawer_panel(world: &mut World, root: &mut Ui) {
    if let Some(drawer) = open_drawer(world) {
        // Drawers of one usual height share the height that they are dragged to.
        let panel = egui::Panel::bottom(egui::Id::new(("drawer", drawer.height as u32)))
            .default_size(drawer.height)
            .size_range(150.0..=500.0)
            .resizable(true);
        panel.show_inside(root, |ui| {
            narrow::at_least(ui, drawer.min_width, |ui| (drawer.show)(world, ui))
        });
    }
}
