//! Saves what the user sees of the forest, without the panels.

use super::dialogs;
use crate::{
    app::{AppMessage, Step, camera::Viewport},
    base::{Error, Result, StoredFile, bail},
};
use bevy::{
    prelude::*,
    render::view::screenshot::{Screenshot, ScreenshotCaptured},
};

/// After this many frames the file dialog is off the screen.
const FRAMES_TO_WAIT: u32 = 2;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, take.after(Step::Act));
}

/// While it is there, the panels stay away.
#[derive(Resource)]
pub struct PendingScreenshot {
    file: StoredFile,
    frames_waited: u32,
}

pub fn request(world: &mut World, file: StoredFile) {
    world.insert_resource(PendingScreenshot {
        file,
        frames_waited: 0,
    });
}

fn take(mut commands: Commands, mut pending: If<ResMut<PendingScreenshot>>) {
    pending.frames_waited += 1;
    if pending.frames_waited != FRAMES_TO_WAIT {
        return;
    }

    let file = pending.file.clone();
    let deliver =
        move |shot: On<ScreenshotCaptured>, viewport: Res<Viewport>, mut commands: Commands| {
            let written = save(&shot.image, &viewport, &file).map(|()| Vec::new());
            let path = file.path().to_owned();
            commands.remove_resource::<PendingScreenshot>();
            commands.queue(move |world: &mut World| {
                dialogs::report_written(world, &path, written);
            });
        };
    commands
        .spawn(Screenshot::primary_window())
        .observe(deliver);
}

fn save(window: &Image, viewport: &Viewport, file: &StoredFile) -> Result<()> {
    let pixels_per_point = window.size_f32() / viewport.screen;
    let corner = (viewport.free.min * pixels_per_point).round().as_uvec2();
    let size = (viewport.free.size() * pixels_per_point).round().as_uvec2();

    let whole = window.clone().try_into_dynamic().map_err(|error| {
        Error::input(AppMessage::ScreenshotUnreadable {
            reason: error.to_string(),
        })
    })?;
    let picture = whole
        .crop_imm(corner.x, corner.y, size.x, size.y)
        .into_rgb8();
    if picture.is_empty() {
        bail!(AppMessage::WindowTooSmall);
    }
    file.write_png(&picture.into())
}
