//! Saves what the user sees of the forest, without the panels.

use super::Desk;
use crate::{
    app::rig::Rig,
    base::{Error, Message, files},
};
use bevy::{
    prelude::*,
    render::view::screenshot::{Screenshot, ScreenshotCaptured},
};

pub fn take(mut commands: Commands, mut desk: ResMut<Desk>) {
    let Some((path, frames)) = &mut desk.screenshot else {
        return;
    };
    *frames = frames.saturating_sub(1);
    if *frames != 1 {
        return;
    }
    let path = path.clone();
    let save = move |shot: On<ScreenshotCaptured>, rig: Res<Rig>, mut desk: ResMut<Desk>| {
        let scale = shot.image.size_f32() / rig.screen;
        let [corner, size] =
            [rig.free.min, rig.free.size()].map(|points| (points * scale).round().as_uvec2());
        let picture = match shot.image.clone().try_into_dynamic() {
            Ok(whole) => Ok(whole
                .crop_imm(corner.x, corner.y, size.x, size.y)
                .into_rgb8()),
            Err(error) => Err(Error::input(Message::ScreenshotUnreadable {
                reason: error.to_string(),
            })),
        };
        desk.screenshot = None;
        desk.report(match picture {
            Ok(picture) if picture.is_empty() => Err(Error::input(Message::WindowTooSmall)),
            picture => picture
                .and_then(|picture| files::write_png(&path, &picture.into()))
                .map(|()| path.clone()),
        });
    };
    commands.spawn(Screenshot::primary_window()).observe(save);
}
