//! Saving the project, and leaving it only when nothing would be lost unasked.

use super::{
    Choosing, Dialog, Dialogs, Loading, OpenDocument, Purpose, Request, dialogs, exporting,
    recovering,
};
use crate::{
    app::{
        camera::Rig,
        preferences,
        settings::{Chosen, Style},
        stand::OpenStand,
    },
    base::Result,
    project::Document,
    stand::light,
};
use bevy::prelude::*;
use std::path::Path;

/// What would end the work on the open project.
pub enum Leaving {
    Open(Box<Request>),
    Quit,
}

/// It is there while the user chooses where to save before leaving.
#[derive(Resource)]
struct LeavingOnceSaved(Leaving);

pub fn ask_to_leave(world: &mut World, leaving: Leaving) {
    if world.resource::<OpenDocument>().is_unsaved() {
        world
            .resource_mut::<Dialogs>()
            .show(Dialog::SaveFirst(leaving));
    } else {
        leave(world, leaving);
    }
}

pub fn save_then_leave(world: &mut World, leaving: Leaving) -> Result<()> {
    world.insert_resource(LeavingOnceSaved(leaving));
    save(world)
}

/// The saving was cancelled or has failed, so whatever waited for it is off.
pub fn stay(world: &mut World) {
    world.remove_resource::<LeavingOnceSaved>();
}

pub fn leave(world: &mut World, leaving: Leaving) {
    match leaving {
        Leaving::Open(request) => world.insert_resource(Loading::new(*request)),
        Leaving::Quit => {
            // An export that fails at the last moment must still be heard of.
            if exporting::finish_all(world) {
                recovering::discard_copy(world);
                world.write_message(AppExit::Success);
            }
        }
    }
}

pub fn save(world: &mut World) -> Result<()> {
    match world.resource::<OpenDocument>().path().map(Path::to_owned) {
        Some(path) => save_as(world, &path)?,
        None => world.insert_resource(Choosing(Purpose::Save)),
    }
    Ok(())
}

pub fn save_as(world: &mut World, path: &Path) -> Result<()> {
    let waiting = world.remove_resource::<LeavingOnceSaved>();

    let mut document = with_view(world);
    document.save(path)?;
    world.resource_mut::<OpenDocument>().0 = document;
    dialogs::announce_saved(world, path);
    preferences::change(world, |preferences| preferences.add_recent(path));

    if let Some(LeavingOnceSaved(leaving)) = waiting {
        leave(world, leaving);
    }
    Ok(())
}

/// The open project with the camera, the style and the light as they are now.
pub fn with_view(world: &World) -> Document {
    let mut document = world.resource::<OpenDocument>().0.clone();
    if let Some(stand) = world.get_resource::<OpenStand>() {
        document.set_camera(world.resource::<Rig>().saved(stand));
        document.set_style(world.resource::<Chosen<Style>>().to_string());
        document.set_light(world.resource::<Chosen<light::Settings>>().0.clone());
    }
    document
}
