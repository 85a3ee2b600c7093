//! The log that a crash leaves in the user's state folder.
//!
//! A window begins its log at once and removes it when it ends well, so even a crash in a driver leaves one. A command
//! writes one only when it panics.

use super::{error::IS_CATCHING, files::state_folder, notes::say};
use crate::base::BaseMessage;
use std::{
    backtrace::Backtrace,
    env,
    fmt::Display,
    fs::{self, File},
    io::{self, Write},
    panic,
    path::{Path, PathBuf},
    process,
    sync::{
        Mutex, MutexGuard, PoisonError,
        atomic::{AtomicBool, Ordering},
    },
};

const PREFIX: &str = "crash-";
/// This many crash logs are kept, which is enough to tell whether a fault repeats.
const MAX_LOGS: usize = 10;

static LOG: Mutex<Option<(File, PathBuf)>> = Mutex::new(None);
static DRIVER_HAS_FAILED: AtomicBool = AtomicBool::new(false);

fn log() -> MutexGuard<'static, Option<(File, PathBuf)>> {
    LOG.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Adds a line to the log, and begins it if need be. Where no log can be written, the program goes on without.
pub fn record(line: impl Display) {
    let mut log = log();
    if log.is_none() {
        *log = begin(&state_folder());
    }
    if let Some((file, _)) = &mut *log {
        let _ = writeln!(file, "{line}");
    }
}

/// Adds all that is written to it to the log, if one has been begun.
pub struct Writer;

impl Write for Writer {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        log()
            .as_mut()
            .map_or(Ok(bytes.len()), |(file, _)| file.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn begin(folder: &Path) -> Option<(File, PathBuf)> {
    fs::create_dir_all(folder).ok()?;
    remove_oldest(folder);

    let time = chrono::Local::now().format("%Y%m%d-%H%M%S");
    let path = folder.join(format!("{PREFIX}{time}-{}.log", process::id()));
    let mut file = File::create(&path).ok()?;

    let (version, system, processor) = (
        env!("CARGO_PKG_VERSION"),
        env::consts::OS,
        env::consts::ARCH,
    );
    let arguments = Vec::from_iter(env::args_os().skip(1));
    writeln!(
        file,
        "Standwalk {version} on {system} {processor}, with {arguments:?}"
    )
    .ok()?;
    Some((file, path))
}

/// Makes room for one more. The names sort by time.
fn remove_oldest(folder: &Path) {
    let files = fs::read_dir(folder).into_iter().flatten().flatten();
    let mut logs: Vec<PathBuf> = files
        .filter(|file| file.file_name().to_string_lossy().starts_with(PREFIX))
        .map(|file| file.path())
        .collect();
    logs.sort();
    for old in logs.iter().rev().skip(MAX_LOGS - 1) {
        let _ = fs::remove_file(old);
    }
}

pub fn log_path() -> Option<PathBuf> {
    log().as_ref().map(|(_, path)| path.clone())
}

/// The program has ended well.
pub fn discard_log() {
    // Windows removes no file that is open, so it is closed first.
    if let Some(path) = log().take().map(|(_file, path)| path) {
        let _ = fs::remove_file(path);
    }
}

/// From now on a panic is written to the log, unless it is one that [`super::error::catching`] expects.
pub fn log_panics() {
    let usual_hook = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        if IS_CATCHING.get() {
            return;
        }
        record(format!("{info}\n{}", Backtrace::force_capture()));
        if DRIVER_HAS_FAILED.load(Ordering::Relaxed) {
            return;
        }
        usual_hook(info);
        if let Some(log) = log_path() {
            say("error", &BaseMessage::Crashed { log });
        }
    }));
}

/// Logs a failure of the graphics driver. The panics that follow from it are logged too, but are not blamed on Standwalk.
pub fn record_driver_fault(reason: &str) {
    DRIVER_HAS_FAILED.store(true, Ordering::Relaxed);
    record(reason);
}

/// A new device has been opened, so a panic is Standwalk's own again.
pub fn trust_driver() {
    DRIVER_HAS_FAILED.store(false, Ordering::Relaxed);
}

/// From now on `check` runs after every panic that is not expected has been logged. It may end the process.
pub fn after_panic(check: impl Fn() + Send + Sync + 'static) {
    let usual_hook = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        usual_hook(info);
        if !IS_CATCHING.get() {
            check();
        }
    }));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_newest_logs_stay_and_no_other_file_is_touched() {
        let folder = tempfile::tempdir().unwrap();
        let path = |name: &str| folder.path().join(name);
        fs::write(path("a.standwalk"), "").unwrap();
        for day in 10..25 {
            fs::write(path(&format!("crash-200001{day}-000000-1.log")), "").unwrap();
        }

        let (_, own) = begin(folder.path()).unwrap();
        assert!(fs::read_to_string(own).unwrap().starts_with("Standwalk "));
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 11);
        assert!(path("a.standwalk").exists() && path("crash-20000116-000000-1.log").exists());
    }
}
