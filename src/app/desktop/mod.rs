//! What a desktop gives the app: a window with its icon and size, threads, file dialogs, fonts, and pictures with no window.

mod choosing;
mod driver_faults;
mod file_dialog;
mod fonts;
#[cfg(target_os = "macos")]
mod macos;
mod picture;
mod start;
mod task;
mod video;

pub use crate::output::report::shared::installed_app as app_for_sharing;
pub use choosing::show_file_dialog;
pub use fonts::chinese_font;
pub use picture::picture;
pub use start::{show_error_without_terminal, window};
pub use task::Task;
pub use video::video;

use super::{
    preferences::{self, Preferences},
    settings::Chosen,
};
use bevy::{
    ecs::system::NonSendMarker,
    prelude::*,
    window::{PrimaryWindow, WindowCreated, WindowMode},
    winit::WINIT_WINDOWS,
};
use std::path::Path;
use winit::window::Icon;

pub const IS_DESKTOP: bool = true;
/// Only drawing limits the trees here.
pub const MAX_TREES: usize = usize::MAX;
/// A window smaller than this is not restored: it was shrunk by mistake, and could hardly be found again.
const MIN_REMEMBERED_SIZE: [u32; 2] = [640, 400];

pub fn plugin(app: &mut App) {
    app.add_systems(
        Update,
        set_icon_and_size.run_if(on_message::<WindowCreated>),
    );
    app.add_systems(
        Update,
        follow_full_screen.run_if(resource_changed::<Chosen<Preferences>>),
    );
    app.add_systems(PostUpdate, remember_size.run_if(on_message::<AppExit>));
}

/// Only the main thread can reach the system's window.
fn with_window<T>(entity: Entity, work: impl FnOnce(&winit::window::Window) -> T) -> Option<T> {
    WINIT_WINDOWS.with_borrow(|windows| windows.get_window(entity).map(|window| work(window)))
}

fn set_icon_and_size(
    window: Single<Entity, With<PrimaryWindow>>,
    preferences: Res<Chosen<Preferences>>,
    _main_thread: NonSendMarker,
) {
    let picture = image::load_from_memory(include_bytes!("../../../assets/icon/icon.png"));
    let picture = picture.expect("the icon is a PNG").into_rgba8();
    let (width, height) = picture.dimensions();
    let icon = Icon::from_rgba(picture.into_raw(), width, height).ok();

    with_window(*window, |window| {
        window.set_window_icon(icon);

        // The screen may be a smaller one than last time.
        let screen = window
            .current_monitor()
            .map(|screen| screen.size().to_logical::<u32>(screen.scale_factor()));
        if let (Some([width, height]), Some(screen)) = (preferences.window_size, screen)
            && (MIN_REMEMBERED_SIZE[0]..=screen.width).contains(&width)
            && (MIN_REMEMBERED_SIZE[1]..=screen.height).contains(&height)
        {
            let _ = window.request_inner_size(winit::dpi::LogicalSize::new(width, height));
        }
        if preferences.is_maximised {
            window.set_maximized(true);
        }
    });

    #[cfg(target_os = "macos")]
    macos::ask_before_quitting();
}

fn follow_full_screen(preferences: Res<Chosen<Preferences>>, mut window: Single<&mut Window>) {
    window.mode = match preferences.comfort.is_full_screen {
        true => WindowMode::BorderlessFullscreen(MonitorSelection::Current),
        false => WindowMode::Windowed,
    };
}

fn remember_size(world: &mut World) {
    let Ok((entity, window)) = world.query::<(Entity, &Window)>().single(world) else {
        return;
    };
    let size = window.size().as_uvec2().to_array();
    let is_maximised = with_window(entity, winit::window::Window::is_maximized) == Some(true);

    preferences::change(world, |preferences| {
        preferences.is_maximised = is_maximised;
        if !is_maximised && !preferences.comfort.is_full_screen {
            preferences.window_size = Some(size);
        }
    });
}

pub fn shown_path(path: &Path) -> String {
    path.display().to_string()
}
