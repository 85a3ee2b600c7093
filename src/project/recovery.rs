//! Copies of unsaved work that outlive a crash. A lock tells a running window's copy from an abandoned one.

use super::{EXTENSION, Project, is_project};
use crate::{
    base::{Error, Result, Store, error::cause_of},
    project::ProjectMessage,
};
use std::{
    cmp::Reverse,
    fs::{self, File},
    io,
    path::{Path, PathBuf},
};

pub struct Recovery {
    path: PathBuf,
    /// Held for as long as this window runs.
    _lock: File,
}

/// The copies that no running window owns, newest first.
pub fn abandoned(folder: &Path) -> Vec<PathBuf> {
    let is_owned = |copy: &Path| {
        File::open(copy.with_extension("lock")).is_ok_and(|lock| lock.try_lock().is_err())
    };
    let files = fs::read_dir(folder)
        .into_iter()
        .flatten()
        .flatten()
        .map(|entry| entry.path());

    let mut copies: Vec<PathBuf> = files
        .filter(|path| is_project(path) && !is_owned(path))
        .collect();
    copies.sort_by_key(|path| Reverse(path.metadata().and_then(|data| data.modified()).ok()));
    copies
}

pub fn discard(copy: &Path) {
    // A copy that cannot be removed is only offered again.
    let _ = fs::remove_file(copy);
    let _ = fs::remove_file(copy.with_extension("lock"));
}

impl Recovery {
    pub fn start(folder: &Path) -> Result<Self> {
        Self::lock_in(folder).map_err(|error| {
            Error::input(ProjectMessage::CannotKeepRecoveryCopy {
                path: folder.into(),
                cause: cause_of(&error),
            })
        })
    }

    fn lock_in(folder: &Path) -> io::Result<Self> {
        fs::create_dir_all(folder)?;
        let (lock, path) = tempfile::Builder::new()
            .prefix("unsaved-")
            .suffix(".lock")
            .tempfile_in(folder)?
            .keep()?;
        lock.lock()?;
        Ok(Self {
            path: path.with_extension(EXTENSION),
            _lock: lock,
        })
    }

    pub fn keep(&self, project: &Project) -> Result<()> {
        let file = Store::disk().file(&self.path);
        file.write_bytes(&project.to_bytes(&file)?)
    }

    /// The work has been saved or given up.
    pub fn finish(&self) {
        discard(&self.path);
    }
}
