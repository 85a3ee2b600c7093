//! Opens the window, with a plain message where that cannot be done or where it ends badly.

use super::driver_faults::{DriverFault, Fault};
use crate::{
    app::{
        AppMessage,
        device::{self, Adapter},
        graphics::{plugins, renderer, tune},
        preferences::Preferences,
        sound,
        window::run,
        work,
    },
    base::{
        Error, Locale, Message, Result, Store, StoredFile, bail, crash,
        error::catching,
        files::{program_path, state_folder},
        locale::Language,
        notes::say,
        terminal,
    },
    facade::launch::{Launch, Quality},
};
use bevy::prelude::*;
use std::{
    panic::{AssertUnwindSafe, catch_unwind},
    path::PathBuf,
    process::Command,
    sync::Mutex,
    time::{Duration, Instant},
};

pub fn window(mut launch: Launch) -> Result<()> {
    let folder = Store::disk().file(state_folder());
    let preferences = Preferences::load(&folder);
    preferences.complete(&mut launch);

    crash::record("Looking for a graphics device");
    let (mut app, adapter) = windowed().inspect_err(|_| crash::discard_log())?;
    adapter.failures.iter().for_each(crash::record);
    crash::record(format!("{:?}", adapter.info));

    app.insert_resource(work::Renderer {
        picture: super::picture,
        video: super::video,
    });
    let fault = DriverFault::watch(&mut app, &adapter);
    let aftermath = Aftermath {
        folder: folder.clone(),
        quality: launch
            .appearance
            .quality
            .unwrap_or(adapter.suited_quality()),
        saved_quality: preferences.quality,
        untried: adapter.untried.clone(),
        opened_at: Instant::now(),
    };
    // Once the device is gone, unwinding from a panic would panic again, and abort with no message.
    let (own_fault, own_aftermath) = (fault.clone(), aftermath.clone());
    crash::after_panic(move || {
        if let Some(fault) = own_fault.get() {
            own_aftermath.end_process(fault);
        }
    });

    let running = AssertUnwindSafe(|| run(app, &adapter, launch, preferences, folder));
    let ended = catch_unwind(running);
    match (fault.get(), ended) {
        (Some(fault), _) => aftermath.end_process(fault),
        (None, Ok(AppExit::Success)) => {
            crash::discard_log();
            Ok(())
        }
        (None, _) => bail!(AppMessage::WindowCrashed { log: log_path() }),
    }
}

fn log_path() -> PathBuf {
    crash::log_path().unwrap_or_else(state_folder)
}

/// What is done when the driver fails under the window.
#[derive(Clone)]
struct Aftermath {
    folder: StoredFile,
    /// The window opened at this quality.
    quality: Quality,
    saved_quality: Option<Quality>,
    untried: Vec<wgpu::Backend>,
    opened_at: Instant,
}

impl Aftermath {
    /// A driver that fails this soon cannot draw the forest at all, so another is tried.
    const STARTING: Duration = Duration::from_secs(60);

    fn end_process(&self, fault: Fault) -> ! {
        /// Several threads may panic together. The first ends the process while the others wait here.
        static ENDING: Mutex<()> = Mutex::new(());

        let _first = ENDING.lock();
        let outcome = self.of_fault(fault);
        if let Err(error) = &outcome {
            say("error", error);
            // macOS shows a dialog only for the main thread, which may be waiting for this one.
            if !cfg!(target_os = "macos") || std::thread::current().name() == Some("main") {
                show_error_without_terminal(error);
            }
        }
        std::process::exit(outcome.is_err().into())
    }

    fn of_fault(&self, Fault { reason, is_ours }: Fault) -> Result<()> {
        if self.opened_at.elapsed() < Self::STARTING && self.start_on_other_backend() {
            say("warning", &AppMessage::TryingOtherBackend { reason });
            return Ok(());
        }

        if is_ours {
            bail!(AppMessage::WindowCrashed { log: log_path() });
        }

        // The driver may bear a lower quality.
        let mut preferences = Preferences::load(&self.folder);
        // The saved quality is the one in use only if the user has chosen it since the window opened.
        let chosen_since = preferences
            .quality
            .filter(|_| preferences.quality != self.saved_quality);
        let failed = chosen_since.unwrap_or(self.quality);
        preferences.quality = Some(failed.pick([Quality::Low, Quality::Low, Quality::Medium]));
        preferences.save(&self.folder)?;
        bail!(AppMessage::WindowDriverFailed { log: log_path() })
    }

    /// A process can open its window only once, so this starts another. Returns whether it has.
    fn start_on_other_backend(&self) -> bool {
        let Some(program) = program_path().filter(|_| !self.untried.is_empty()) else {
            return false;
        };
        let names = Vec::from_iter(self.untried.iter().map(|backend| backend.to_str()));
        Command::new(program)
            .args(std::env::args_os().skip(1))
            .env("WGPU_BACKEND", names.join(","))
            .spawn()
            .is_ok()
    }
}

/// Shows an error that has ended the window or kept it from opening, if there is no terminal to show it.
pub fn show_error_without_terminal(error: &Error) {
    let language = Preferences::load(&Store::disk().file(state_folder())).language;
    let _entered = Locale {
        language: language.unwrap_or_else(Language::of_system),
        ..default()
    }
    .enter();
    if !terminal::errors_are_heard() {
        rfd::MessageDialog::new()
            .set_level(rfd::MessageLevel::Error)
            .set_title("Standwalk")
            .set_description(error.message().as_sentence())
            .show();
    }
}

fn windowed() -> Result<(App, Adapter)> {
    let no_display = |reason: Message| Error::input(AppMessage::CannotOpenWindow { reason });

    let is_set = |name: &str| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    if cfg!(all(unix, not(target_os = "macos")))
        && !["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"]
            .into_iter()
            .any(is_set)
    {
        return Err(no_display(AppMessage::NoDisplaySet.into()));
    }

    let (resources, adapter) = device::open(wgpu::Backends::all())?;
    let mut app = App::new();
    let window = Window {
        title: "Standwalk".into(),
        name: Some("standwalk".into()),
        ..default()
    };

    sound::silence_driver();

    // Closing goes through the question about unsaved work.
    let windows = WindowPlugin {
        primary_window: Some(window),
        close_when_requested: false,
        ..default()
    };

    catching(|| {
        app.add_plugins(plugins(&adapter, renderer(resources)).set(windows))
            .is_plugin_added::<WindowPlugin>()
    })
    .ok_or_else(|| no_display(AppMessage::DisplaySilent.into()))?;

    tune(&mut app, &adapter);
    Ok((app, adapter))
}
