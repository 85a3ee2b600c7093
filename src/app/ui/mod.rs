//! The panels. Each is a system that draws into a `Ui`. It reads the world and sends actions, and changes nothing
//! itself but which panels are open.

mod biography;
pub mod charts;
mod checks;
mod choices;
mod desk;
mod dialogs;
mod entry;
mod exercise;
mod files;
mod form_settings;
mod forms;
mod grammar;
mod growth;
mod growth_settings;
mod hud;
mod icons;
mod import;
mod inspector;
mod keys;
mod legends;
mod light;
mod map;
mod marking;
mod menu;
mod narrow;
mod outline;
mod overlay;
mod overview;
mod parts;
mod picker;
mod plan;
mod preferences;
mod projecting;
mod pruning;
mod questions;
mod remedies;
mod report_text;
mod scan;
mod stage;
mod summary;
mod table;
mod theme;
mod timber;
mod timeline;
mod title;
mod training;
mod typeahead;
mod view;
mod viewport;
mod widgets;
mod wood;
mod yields;

use super::{
    actions::{self, run},
    camera::{Controls, Rig, touch::Fingers},
    exercise::{Session, Stage},
    settings::{Chosen, Mode},
    stand::OpenStand,
    work::{
        Choosing, Dialogs, Loading, Overview, TitlePage, photographing::Photographing,
        screenshot::PendingScreenshot,
    },
};
use crate::base::Locale;
use bevy::{asset::AssetEventSystems, prelude::*};
use bevy_egui::{
    EguiContext, EguiGlobalSettings, EguiPlugin, EguiPostUpdateSet, EguiPrimaryContextPass,
    PrimaryEguiContext,
    egui::{self, Ui},
};

/// Which panels are open.
#[derive(Resource)]
pub struct OpenPanels {
    desk: desk::Desk,
    map: bool,
    settings: bool,
    grammar_editor: bool,
    picker: bool,
    /// The slot whose settings are shown.
    slot: usize,
    pruning: pruning::Tools,
}

impl Default for OpenPanels {
    fn default() -> Self {
        Self {
            desk: default(),
            map: true,
            settings: false,
            grammar_editor: false,
            picker: false,
            slot: 0,
            pruning: default(),
        }
    }
}

/// What the window is laid out as.
#[derive(Clone, Copy, PartialEq)]
enum Screen {
    Title,
    /// The forest fills the window, as it always does in an exercise.
    Wood,
    Desk,
}

impl Screen {
    fn of(world: &World, mode: Mode) -> Self {
        let hides_desk = world.contains_resource::<Session>() || world.resource::<Rig>().hides_desk;
        if world.contains_resource::<TitlePage>() {
            Self::Title
        } else if hides_desk && mode == Mode::Stand && world.contains_resource::<OpenStand>() {
            Self::Wood
        } else {
            Self::Desk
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
        (
            theme::apply,
            overlay::draw_forest,
            overlays
                .in_set(Overlay)
                .run_if(not(resource_exists::<TitlePage>)),
        )
            .chain(),
    );
}

#[derive(SystemSet, Debug, Clone, Copy, PartialEq, Eq, Hash)]
struct Overlay;

pub fn hide_captions(app: &mut App) {
    app.configure_sets(EguiPrimaryContextPass, Overlay.run_if(|| false));
}

/// The window's menus, panels and dialogs.
pub fn plugin(app: &mut App) {
    app.init_resource::<OpenPanels>()
        .add_plugins(typeahead::plugin);
    app.add_systems(EguiPrimaryContextPass, theme::fit_to_window);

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
    if let Some(photographing) = world.get_resource::<Photographing>() {
        return dialogs::show_photographing(root, photographing.share_done());
    }
    let mode = **world.resource::<State<Mode>>();
    let screen = Screen::of(world, mode);
    world.resource_mut::<Fingers>().stick = None;

    match screen {
        Screen::Title => {}
        Screen::Wood => exercise::show_panels(world, root),
        Screen::Desk => desk::show(world, root, mode),
    }
    run(world, viewport::fit, &mut *root);
    match (screen, mode) {
        (Screen::Title, _) => run(world, title::show, &mut *root),
        (_, Mode::Stand) if world.contains_resource::<Overview>() => {}
        (_, Mode::Stand) => over_the_stand(world, root, screen),
        (_, Mode::Compare) => {
            run(world, viewport::turn_exhibits, &mut *root);
            run(world, pruning::point, &mut *root);
            run(world, picker::show, &mut *root);
        }
    }
    let is_asking = modal(world, root, screen);
    run(world, preferences::show, &mut *root);
    run(world, dialogs::show_status, &mut *root);
    run(world, remedies::follow_link, &mut *root);

    let mut controls = world.resource_mut::<Controls>();
    controls.keyboard_is_taken =
        is_asking || screen == Screen::Title || root.ctx().text_edit_focused();
    controls.a_control_has_focus = root.ctx().memory(|memory| memory.focused().is_some());
    actions::perform_all(world);
}

fn over_the_stand(world: &mut World, root: &mut Ui, screen: Screen) {
    run(
        world,
        viewport::point_at_trees,
        (&mut *root, screen == Screen::Wood),
    );
    run(world, outline::show, &mut *root);
    run(world, outline::earnings, &mut *root);
    // On a phone, the map would hide most of the forest.
    if !narrow::is_small(root) {
        run(world, map::show, &mut *root);
    }
    if screen == Screen::Wood {
        run(world, exercise::disputed_map, &mut *root);
        hud::show(world, root);
    }
}

/// Shows the one thing that waits for the user, and returns whether there is any.
fn modal(world: &mut World, root: &mut Ui, screen: Screen) -> bool {
    let stage = world
        .get_resource::<Session>()
        .map(|session| &session.stage);
    if world.resource::<Dialogs>().current().is_some() {
        run(world, dialogs::show_question, root);
    } else if world.contains_resource::<Choosing>() {
        files::show(world, root);
    } else if world.contains_resource::<Overview>() {
        run(world, overview::show, root);
    } else if world
        .get_resource::<Loading>()
        .is_some_and(|loading| !loading.request.is_quiet)
    {
        run(world, import::show, root);
    } else if screen == Screen::Wood && matches!(stage, Some(Stage::Brief)) {
        run(world, exercise::show_brief, root);
    } else {
        return false;
    }
    true
}
