//! Copies of unsaved work that outlive a crash. A lock tells a running window's copy from an abandoned one.

use super::project::{EXTENSION, Project};
use crate::base::{Error, Message, Result};
use std::{
    env,
    fs::{self, File},
    path::{Path, PathBuf},
};

pub struct Recovery {
    path: PathBuf,
    /// Held for as long as this window runs.
    _lock: File,
}

/// The user's folder for program state.
pub fn usual_folder() -> PathBuf {
    let home = || {
        env::home_dir().map(|home| {
            home.join(if cfg!(target_os = "macos") {
                "Library/Application Support"
            } else {
                ".local/state"
            })
        })
    };

    let state = env::var_os("XDG_STATE_HOME")
        .or(env::var_os("LOCALAPPDATA"))
        .map(PathBuf::from)
        .or_else(home);
    state.unwrap_or_else(env::temp_dir).join("standwalk")
}

/// The copies that no running window owns, newest first.
pub fn abandoned(folder: &Path) -> Vec<PathBuf> {
    let is_free = |path: &PathBuf| {
        File::open(path.with_extension("lock")).map_or(true, |lock| lock.try_lock().is_ok())
    };

    let files = fs::read_dir(folder)
        .into_iter()
        .flatten()
        .flatten()
        .map(|entry| entry.path());

    let mut copies: Vec<PathBuf> = files
        .filter(|path| super::project::is_project(path))
        .filter(is_free)
        .collect();

    copies.sort_by_key(|path| {
        std::cmp::Reverse(path.metadata().and_then(|data| data.modified()).ok())
    });
    copies
}

pub fn discard(copy: &Path) {
    // A copy that cannot be removed is only offered again.
    let _ = (
        fs::remove_file(copy),
        fs::remove_file(copy.with_extension("lock")),
    );
}

impl Recovery {
    pub fn start(folder: &Path) -> Result<Self> {
        let attempt = || {
            fs::create_dir_all(folder)?;
            let (lock, path) = tempfile::Builder::new()
                .prefix("unsaved-")
                .suffix(".lock")
                .tempfile_in(folder)?
                .keep()?;

            lock.lock()?;
            std::io::Result::Ok(Self {
                path: path.with_extension(EXTENSION),
                _lock: lock,
            })
        };

        attempt().map_err(|error| {
            Error::input(Message::CannotKeepRecoveryCopy {
                path: folder.into(),
                cause: crate::base::error::cause_of(&error),
            })
        })
    }

    pub fn keep(&self, project: Project) -> Result<()> {
        project.save(&self.path)
    }

    /// The work has been saved or given up.
    pub fn finish(self) {
        discard(&self.path);
    }
}
