//! The interactive window: the logic, with drawing, panels and the keyboard added.

use super::{
    Step,
    actions::{self, Actions},
    add_logic, camera, draw, graphics, pacing,
    settings::{Chosen, Scenery},
    stand::Selection,
    ui,
    work::{self, FileAction, OpenDocument},
};
use crate::{
    base::{Message, Result, bail},
    launch::Launch,
    project::recovery,
};
use bevy::{prelude::*, window::WindowCloseRequested};

pub fn window(launch: Launch) -> Result<()> {
    let (mut app, adapter) = graphics::windowed()?;
    add_logic(&mut app, &launch, adapter.suited_quality());
    // Wind has the forest drawn in every frame, which with no GPU would hold up the panels.
    app.world_mut().resource_mut::<Chosen<Scenery>>().0.wind = !adapter.is_software();
    app.add_plugins((draw::plugin, ui::overlay_plugin, ui::plugin));
    app.add_plugins((
        actions::keys::plugin,
        camera::input::plugin,
        work::screenshot::plugin,
        pacing::plugin,
    ));
    app.add_systems(
        Update,
        (read_events.in_set(Step::Input), set_title.after(Step::Act)),
    );

    work::begin(app.world_mut(), launch, recovery::usual_folder());
    if app.run().is_error() {
        bail!(Message::WindowDriverFailed);
    }
    Ok(())
}

fn read_events(
    mut actions: Actions,
    mut closing: MessageReader<WindowCloseRequested>,
    mut drops: MessageReader<FileDragAndDrop>,
) {
    if closing.read().count() > 0 {
        actions.send(FileAction::Quit);
    }

    let path_of = |event: &FileDragAndDrop| match event {
        FileDragAndDrop::DroppedFile { path_buf, .. } => Some(path_buf.clone()),
        _ => None,
    };
    let paths: Vec<_> = drops.read().filter_map(path_of).collect();
    if !paths.is_empty() {
        actions.send(FileAction::Dropped(paths));
    }
}

fn set_title(
    document: Res<OpenDocument>,
    selection: Res<Selection>,
    mut window: Single<&mut Window>,
) {
    if !document.is_changed() && !selection.is_changed() {
        return;
    }

    let scene = document.scene();
    let name = match (scene, document.path()) {
        (Some(scene), _) => scene.stand.name.clone(),
        (None, Some(path)) if document.project().source.is_none() => path
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned(),
        (None, _) => "No stand".into(),
    };
    let unsaved = if document.is_unsaved() { " *" } else { "" };
    let selected = document
        .state()
        .and_then(|state| Some(&state.scene.stand.trees[selection.row_in(state)?]));
    let selected = selected.map_or(String::new(), |tree| format!(" - tree {}", tree.label));

    let title = format!("{name}{unsaved}{selected} - Standwalk").replace(char::is_control, " ");
    if window.title != title {
        window.title = title;
    }
}
