//! The panels. Each is a system that draws into a `Ui`. It reads the world and sends actions, and changes nothing
//! itself but which panels are open.

mod biography;
pub mod charts;
mod choices;
mod dialogs;
mod files;
mod forms;
mod grammar;
mod growth;
mod growth_settings;
mod import;
mod inspector;
mod legends;
mod light;
mod map;
mod marking;
mod menu;
mod overlay;
mod parts;
mod plan;
mod preferences;
mod pruning;
mod questions;
mod report_text;
mod scan;
mod stage;
mod summary;
mod table;
mod theme;
mod timber;
mod timeline;
mod view;
mod viewport;
mod welcome;
mod widgets;
mod wood;
mod yields;

use super::{
    actions::{self, run},
    camera::Controls,
    settings::{Chosen, Mode},
    stand::{OpenStand, Selection},
    work::{Choosing, Dialogs, Loading, OpenDocument, Welcome, screenshot::PendingScreenshot},
};
use crate::{
    base::{Locale, Phrase, tr},
    project::Document,
    survey::Mark,
};
use bevy::{asset::AssetEventSystems, prelude::*};
use bevy_egui::{
    EguiContext, EguiGlobalSettings, EguiPlugin, EguiPostUpdateSet, EguiPrimaryContextPass,
    PrimaryEguiContext,
    egui::{self, Ui},
};

const SIDE_WIDTH: f32 = 300.0;
const DRAWER_HEIGHT: f32 = 230.0;
/// In a smaller window, the side panel or the drawer would leave no room for the forest.
const MIN_WIDTH_FOR_SIDE: f32 = 520.0;
const MIN_HEIGHT_FOR_DRAWER: f32 = 400.0;

struct Panel {
    name: Phrase,
    show: fn(&mut World, &mut Ui),
}

/// The tabs of the side panel.
const TABS: [Panel; 5] = [
    Panel {
        name: Phrase("panel-stand"),
        show: |world, ui| run(world, summary::show, ui),
    },
    Panel {
        name: TREE_TAB,
        show: |world, ui| run(world, inspector::show, ui),
    },
    Panel {
        name: MARKING_TAB,
        show: |world, ui| run(world, marking::show, ui),
    },
    Panel {
        name: Phrase("panel-view"),
        show: |world, ui| run(world, view::show, ui),
    },
    Panel {
        name: Phrase("common-growth"),
        show: |world, ui| run(world, growth::show, ui),
    },
];
const TREE_TAB: Phrase = Phrase("panel-tree");
const MARKING_TAB: Phrase = Phrase("panel-marking");

/// Along the bottom, one at a time.
const DRAWERS: [Panel; 6] = [
    Panel {
        name: Phrase("panel-table"),
        show: |world, ui| run(world, table::show, ui),
    },
    Panel {
        name: Phrase("panel-charts"),
        show: |world, ui| run(world, charts::show, ui),
    },
    Panel {
        name: PLAN_DRAWER,
        show: |world, ui| run(world, plan::show, ui),
    },
    Panel {
        name: Phrase("panel-yields"),
        show: |world, ui| run(world, yields::show, ui),
    },
    Panel {
        name: LIGHT_DRAWER,
        show: |world, ui| run(world, light::show, ui),
    },
    Panel {
        name: SCAN_DRAWER,
        show: |world, ui| run(world, scan::show, ui),
    },
];
const PLAN_DRAWER: Phrase = Phrase("panel-plan");
const LIGHT_DRAWER: Phrase = Phrase("common-light");
const SCAN_DRAWER: Phrase = Phrase("panel-scan");

/// Only a scan has the Scan drawer.
fn drawers_for(document: &Document) -> impl Iterator<Item = &'static Panel> + use<> {
    let is_scan = document.scene().is_some_and(|scene| scene.seen.is_some());
    DRAWERS
        .iter()
        .filter(move |drawer| is_scan || drawer.name != SCAN_DRAWER)
}

/// Which panels are open, and the tools that are in hand.
#[derive(Resource)]
pub struct OpenPanels {
    tab: Phrase,
    drawer: Option<Phrase>,
    side: bool,
    map: bool,
    keys: bool,
    settings: bool,
    report_text: bool,
    grammar_editor: bool,
    /// The slot whose settings are shown.
    slot: usize,
    /// The mark that a click gives while the Marking tab is open.
    brush: Mark,
    pruning: pruning::Tools,
}

impl Default for OpenPanels {
    fn default() -> Self {
        Self {
            tab: TABS[0].name,
            drawer: None,
            side: true,
            map: true,
            keys: false,
            settings: false,
            report_text: false,
            grammar_editor: false,
            slot: 0,
            brush: Mark::None,
            pruning: default(),
        }
    }
}

/// Captions and labels, which pictures have too.
pub fn overlay_plugin(app: &mut App) {
    app.add_plugins(EguiPlugin::default());
    app.world_mut()
        .resource_mut::<EguiGlobalSettings>()
        .auto_create_primary_context = false;
    // Otherwise newly used letters reach the graphics device a frame after the text that needs them.
    app.configure_sets(
        PostUpdate,
        EguiPostUpdateSet::PostProcessOutput.before(AssetEventSystems),
    );

    let overlays = (
        overlay::draw.run_if(in_state(Mode::Stand)),
        stage::draw.run_if(in_state(Mode::Compare)),
    );
    app.add_systems(
        EguiPrimaryContextPass,
        (theme::apply, overlay::draw_forest, overlays.in_set(Overlay)).chain(),
    );
}

#[derive(SystemSet, Debug, Clone, Copy, PartialEq, Eq, Hash)]
struct Overlay;

/// The window's menus, panels and dialogs.
pub fn plugin(app: &mut App) {
    app.init_resource::<OpenPanels>();

    // The overlay fits itself to the room that the panels leave.
    let panels = draw.run_if(not(resource_exists::<PendingScreenshot>));
    app.add_systems(
        EguiPrimaryContextPass,
        panels.after(overlay::draw_forest).before(Overlay),
    );
}

fn draw(world: &mut World) -> Result {
    let mut contexts = world.query_filtered::<&mut EguiContext, With<PrimaryEguiContext>>();
    let ctx = contexts.single_mut(world)?.get_mut().clone();

    let whole = egui::UiBuilder::new()
        .layer_id(egui::LayerId::background())
        .max_rect(ctx.viewport_rect());
    show(world, &mut Ui::new(ctx, "root".into(), whole));
    Ok(())
}

/// Lays out every panel, and then does what they have asked. A text field must find its own text in the next frame.
pub fn show(world: &mut World, root: &mut Ui) {
    let _entered = world.resource::<Chosen<Locale>>().enter();
    let screen = root.ctx().viewport_rect().size();
    let mode = **world.resource::<State<Mode>>();

    egui::Panel::top("menu").show_inside(root, |ui| run(world, menu::show, ui));
    if world.resource::<OpenPanels>().side && screen.x > MIN_WIDTH_FOR_SIDE {
        let panel = egui::Panel::right("side")
            .exact_size(SIDE_WIDTH)
            .resizable(false);
        panel.show_inside(root, |ui| side(world, ui, mode));
    }
    match mode {
        Mode::Stand if screen.y > MIN_HEIGHT_FOR_DRAWER => {
            drawer(world, root);
            if world.contains_resource::<OpenStand>() {
                egui::Panel::bottom("timeline")
                    .show_inside(root, |ui| run(world, timeline::show, ui));
            }
        }
        Mode::Stand => {}
        Mode::Compare => run(world, grammar::show, &mut *root),
    }

    run(world, viewport::show, &mut *root);
    match mode {
        Mode::Stand => run(world, map::show, &mut *root),
        Mode::Compare => run(world, pruning::point, &mut *root),
    }
    let is_asking = modal(world, root);
    run(world, dialogs::show_keys, &mut *root);
    run(world, preferences::show, &mut *root);
    run(world, report_text::show, &mut *root);
    run(world, dialogs::show_status, &mut *root);

    world.resource_mut::<Controls>().keyboard_is_taken =
        is_asking || root.ctx().text_edit_focused();
    actions::perform_all(world);
}

fn side(world: &mut World, ui: &mut Ui, mode: Mode) {
    let scrolling = egui::ScrollArea::vertical().auto_shrink(false);
    ui.add_space(widgets::GAP);

    if mode == Mode::Compare {
        scrolling.show(ui, |ui| run(world, forms::show, ui));
    } else if world.contains_resource::<OpenStand>() {
        run(world, tab_bar, &mut *ui);
        let name = world.resource::<OpenPanels>().tab;
        let tab = TABS
            .iter()
            .find(|tab| tab.name == name)
            .expect("it was chosen from these");
        scrolling.id_salt(name).show(ui, |ui| (tab.show)(world, ui));
    } else {
        ui.label(tr!("panel-no-stand-is-open-choose"));
    }
}

fn tab_bar(InMut(ui): InMut<Ui>, selection: Res<Selection>, mut panels: ResMut<OpenPanels>) {
    // A newly picked tree shows its record, except in the middle of marking.
    if selection.is_changed() && selection.0.is_some() && panels.tab != MARKING_TAB {
        panels.tab = TREE_TAB;
    }

    ui.horizontal(|ui| {
        for tab in &TABS {
            ui.selectable_value(&mut panels.tab, tab.name, tab.name.text());
        }
    });
    ui.separator();
}

fn drawer(world: &mut World, root: &mut Ui) {
    let name = world.resource::<OpenPanels>().drawer;
    if let Some(drawer) =
        drawers_for(world.resource::<OpenDocument>()).find(|drawer| Some(drawer.name) == name)
        && world.contains_resource::<OpenStand>()
    {
        let (id, height) = if drawer.name == PLAN_DRAWER {
            ("plan", plan::HEIGHT)
        } else {
            ("drawer", DRAWER_HEIGHT)
        };
        let panel = egui::Panel::bottom(id)
            .default_size(height)
            .size_range(150.0..=500.0)
            .resizable(true);
        panel.show_inside(root, |ui| (drawer.show)(world, ui));
    }
}

/// Shows the one thing that waits for the user, and returns whether there is any.
fn modal(world: &mut World, root: &mut Ui) -> bool {
    if world.resource::<Dialogs>().current().is_some() {
        run(world, dialogs::show_question, root);
    } else if world.contains_resource::<Choosing>() {
        run(world, files::show, root);
    } else if world.contains_resource::<Loading>() {
        run(world, import::show, root);
    } else if world.contains_resource::<Welcome>() {
        run(world, welcome::show, root);
    } else {
        return false;
    }
    true
}
