//! The interactive window: the logic, with drawing, panels and the keyboard added.

use super::{
    Step,
    actions::{self, Actions},
    add_logic, camera, desktop,
    device::Adapter,
    draw,
    exercise::Session,
    graphics, pacing,
    preferences::{self, Preferences},
    settings::{Chosen, Scenery},
    sound,
    stand::Selection,
    ui,
    work::{self, FileAction, Hovering, OpenDocument},
};
use crate::{
    app::AppMessage,
    base::{
        Error, Locale, Result, bail, crash, files::state_folder, locale::Language, text::plain, tr,
    },
    facade::launch::Launch,
    stand::view::View,
};
use bevy::{prelude::*, window::WindowCloseRequested};
use std::panic::{AssertUnwindSafe, catch_unwind};

pub fn window(mut launch: Launch) -> Result<()> {
    let folder = state_folder();
    let preferences = Preferences::load(&folder);
    preferences.complete(&mut launch.appearance);
    launch.appearance.start_page &= preferences.start_page;
    if launch.appearance.start_page {
        launch.viewpoint.view.get_or_insert(View::Walk);
    }

    crash::record("Looking for a graphics device");
    let (app, adapter) = graphics::windowed().inspect_err(|_| crash::discard_log())?;
    adapter.failures.iter().for_each(crash::record);
    crash::record(format!("{:?}", adapter.info));

    let running = AssertUnwindSafe(|| run(app, &adapter, launch, preferences));
    let ended = catch_unwind(running);
    if let Ok(AppExit::Success) = ended {
        crash::discard_log();
        return Ok(());
    }

    // A quality that the driver cannot bear must not come back at the next start.
    let mut preferences = Preferences::load(&folder);
    if preferences.quality.take().is_some() {
        preferences.save(&folder)?;
    }
    let log = crash::log_path().unwrap_or(folder);
    bail!(if ended.is_ok() {
        AppMessage::WindowDriverFailed { log }
    } else {
        AppMessage::WindowCrashed { log }
    })
}

/// Shows an error that has ended the window or kept it from opening, if there is no terminal to show it.
pub fn show_error_without_terminal(error: &Error) {
    let language = Preferences::load(&state_folder()).language;
    let _entered = Locale {
        language: language.unwrap_or_else(Language::of_system),
        ..default()
    }
    .enter();
    desktop::show_error_without_terminal(&error.message());
}

fn run(mut app: App, adapter: &Adapter, launch: Launch, preferences: Preferences) -> AppExit {
    add_logic(&mut app, &launch, adapter.suited_quality());
    // Wind has the forest drawn in every frame, which with no GPU would hold up the panels.
    app.world_mut().resource_mut::<Chosen<Scenery>>().0.wind =
        preferences.wind.unwrap_or(!adapter.is_software());
    app.insert_resource(Chosen(preferences));
    app.insert_resource(work::Renderer(super::picture));
    app.add_plugins((draw::plugin, ui::overlay_plugin, ui::plugin));
    app.add_plugins((
        actions::keys::plugin,
        actions::gamepad::plugin,
        camera::input::plugin,
        sound::plugin,
        desktop::plugin,
        work::screenshot::plugin,
        pacing::plugin,
    ));
    app.add_systems(
        Update,
        (read_events.in_set(Step::Input), set_title.after(Step::Act)),
    );

    app.add_systems(Last, preferences::keep_in(state_folder()));

    work::begin(app.world_mut(), launch, state_folder());
    app.run()
}

fn read_events(
    mut commands: Commands,
    mut actions: Actions,
    mut closing: MessageReader<WindowCloseRequested>,
    mut drops: MessageReader<FileDragAndDrop>,
) {
    if closing.read().count() > 0 {
        actions.send(FileAction::Quit);
    }

    let mut paths = Vec::new();
    for event in drops.read() {
        match event {
            FileDragAndDrop::HoveredFile { .. } => commands.insert_resource(Hovering),
            FileDragAndDrop::HoveredFileCanceled { .. } => commands.remove_resource::<Hovering>(),
            FileDragAndDrop::DroppedFile { path_buf, .. } => {
                commands.remove_resource::<Hovering>();
                paths.push(path_buf.clone());
            }
        }
    }
    if !paths.is_empty() {
        actions.send(FileAction::Dropped(paths));
    }
}

fn set_title(
    document: Res<OpenDocument>,
    (selection, locale): (Res<Selection>, Res<Chosen<Locale>>),
    session: Option<Res<Session>>,
    mut window: Single<&mut Window>,
) {
    if !document.is_changed() && !selection.is_changed() && !locale.is_changed() {
        return;
    }
    let _entered = locale.enter();

    let scene = document.scene();
    let name = match (scene, document.path()) {
        _ if let Some(session) = &session => session.exercise.title.shown().into(),
        (Some(scene), _) => scene.title().into(),
        (None, Some(path)) if document.project().source.is_none() => path
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned(),
        (None, _) => tr!("title-no-stand").into(),
    };
    let unsaved = if document.is_unsaved() && session.is_none() {
        " *"
    } else {
        ""
    };
    let selected = document
        .state()
        .and_then(|state| Some(&state.scene.stand.trees[selection.row_in(state)?]));
    let selected = selected.map_or(String::new(), |tree| {
        format!(" - {}", tr!("common-tree", label = tree.label))
    });

    let title = plain(&format!("{name}{unsaved}{selected} - Standwalk"));
    if window.title != title {
        window.title = title;
    }
}
