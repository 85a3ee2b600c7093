//! The computer's own files.

use super::{
    folder_of,
    store::{Bytes, Fill, Kind, Lock, Medium, Metadata, Scratch},
};
use crate::base::limits;
use std::{
    collections::HashMap,
    env,
    fs::{self, File},
    io::{self, BufWriter, Cursor, Read, Write},
    path::{Path, PathBuf},
    sync::{Arc, Mutex},
    time::Duration,
};

/// A file is written as a hidden draft, with random letters between these two, and is then renamed.
const DRAFT_PREFIX: &str = ".standwalk-";
const DRAFT_SUFFIX: &str = ".draft";
/// A writer locks its draft as soon as it has made it. This is far longer than the moment in between.
const TIME_TO_LOCK: Duration = Duration::from_secs(10);
const WRITE_BUFFER_BYTES: usize = 1 << 16;

#[derive(Default)]
pub(super) struct Disk {
    /// A pipe can be read only once, but a reader looks at a file's start before it reads the whole.
    piped: Mutex<HashMap<PathBuf, Arc<[u8]>>>,
}

impl Disk {
    fn contents_of_pipe(&self, path: &Path) -> io::Result<Arc<[u8]>> {
        let mut piped = self.piped.lock().expect("nothing panics while holding it");
        if let Some(contents) = piped.get(path) {
            return Ok(contents.clone());
        }

        let mut bytes = Vec::new();
        // The one byte more lets the reader see that the limit is passed.
        File::open(path)?
            .take(limits::FILE_BYTES + 1)
            .read_to_end(&mut bytes)?;
        Ok(piped.entry(path.into()).or_insert(bytes.into()).clone())
    }
}

impl Medium for Disk {
    fn metadata(&self, path: &Path) -> io::Result<Metadata> {
        let metadata = fs::metadata(path)?;
        let kind = if metadata.is_file() {
            Kind::File
        } else if metadata.is_dir() {
            Kind::Folder
        } else {
            Kind::Pipe
        };
        Ok(Metadata {
            kind,
            size: metadata.len(),
            modified: metadata.modified().ok(),
        })
    }

    /// On Windows, the standard `canonicalize` gives paths such as `\\?\C:\`, which puzzle users and which file
    /// dialogs refuse.
    fn full_path(&self, path: &Path) -> PathBuf {
        dunce::canonicalize(path)
            .or_else(|_| std::path::absolute(path))
            .unwrap_or_else(|_| path.into())
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<PathBuf>> {
        let entries = fs::read_dir(folder)?.flatten();
        Ok(entries.map(|entry| entry.path()).collect())
    }

    fn open(&self, path: &Path) -> io::Result<Box<dyn Bytes>> {
        Ok(match self.metadata(path)?.kind {
            Kind::File => Box::new(File::open(path)?),
            Kind::Pipe => Box::new(Cursor::new(self.contents_of_pipe(path)?)),
            Kind::Folder => return Err(io::ErrorKind::IsADirectory.into()),
        })
    }

    fn write(&self, path: &Path, fill: Fill) -> io::Result<()> {
        let target = self.full_path(path);
        let existing = fs::metadata(&target).ok();
        if existing.as_ref().is_some_and(|old| !old.is_file()) {
            // A device or a pipe cannot be replaced, only written to.
            let mut out = BufWriter::new(File::options().write(true).open(&target)?);
            return fill(&mut out).and_then(|()| out.flush());
        }

        let folder = folder_of(&target);
        remove_abandoned_drafts(folder);
        let mut draft = tempfile::Builder::new()
            .prefix(DRAFT_PREFIX)
            .suffix(DRAFT_SUFFIX)
            .make_in(folder, |name| File::create_new(name))?;
        // On a file system without locks, no draft is ever taken for abandoned.
        let _ = draft.as_file().lock();

        let mut out = BufWriter::with_capacity(WRITE_BUFFER_BYTES, draft.as_file_mut());
        fill(&mut out)?;
        out.into_inner()
            .map_err(io::IntoInnerError::into_error)?
            .sync_all()?;

        if let Some(old) = &existing {
            draft.as_file().set_permissions(old.permissions())?;
        }
        draft.persist(&target)?;
        Ok(())
    }

    fn scratch(&self, folder: &Path) -> io::Result<Box<dyn Scratch>> {
        Ok(Box::new(tempfile::tempfile_in(folder)?))
    }

    fn remove(&self, path: &Path) -> io::Result<()> {
        fs::remove_file(path)
    }

    fn create_folder(&self, path: &Path) -> io::Result<()> {
        fs::create_dir_all(path)
    }

    fn lock(&self, path: &Path) -> io::Result<Lock> {
        let file = File::options()
            .create(true)
            .append(true)
            .read(true)
            .open(path)?;
        file.try_lock()?;
        Ok(Box::new(file))
    }
}

/// Clears away what killed programs have left. A draft that cannot be removed now is tried again at the next write.
fn remove_abandoned_drafts(folder: &Path) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        if is_draft(&entry) && is_abandoned(&entry.path()).unwrap_or(false) {
            let _ = fs::remove_file(entry.path());
        }
    }
}

fn is_draft(entry: &fs::DirEntry) -> bool {
    let is_named_so = |name: &str| name.starts_with(DRAFT_PREFIX) && name.ends_with(DRAFT_SUFFIX);
    entry.file_name().to_str().is_some_and(is_named_so)
        && entry.file_type().is_ok_and(|kind| kind.is_file())
}

/// The system lifts a program's locks when it ends, however it ends.
fn is_abandoned(draft: &Path) -> io::Result<bool> {
    let file = File::open(draft)?;
    let metadata = file.metadata()?;
    let age = metadata.modified()?.elapsed().unwrap_or_default();
    let has_been_locked = metadata.len() > 0 || age > TIME_TO_LOCK;
    Ok(has_been_locked && file.try_lock().is_ok())
}

/// The user's folder for program state.
pub fn state_folder() -> PathBuf {
    let within_home = if cfg!(target_os = "macos") {
        "Library/Application Support"
    } else {
        ".local/state"
    };
    let named = env::var_os("XDG_STATE_HOME")
        .or(env::var_os("LOCALAPPDATA"))
        .map(PathBuf::from);
    let state = named.or_else(|| Some(env::home_dir()?.join(within_home)));
    state.unwrap_or_else(env::temp_dir).join("standwalk")
}

/// Where the running program lies.
pub fn program_path() -> Option<PathBuf> {
    dunce::canonicalize(env::current_exe().ok()?).ok()
}

/// The page that holds the app for browsers. It lies beside the program, or where `scripts/web` has built it.
/// `STANDWALK_PAGE` names any other place.
pub fn installed_page() -> Option<String> {
    if let Some(named) = env::var_os("STANDWALK_PAGE") {
        return fs::read_to_string(named).ok();
    }
    let program = program_path()?;
    let read =
        |folder| fs::read_to_string(folder_of(&program).join(folder).join("standwalk.html")).ok();
    [".", "../site"].into_iter().find_map(read)
}

/// The path of a file on the disk that another program is to write. The file is removed when this is dropped.
pub type TemporaryPath = tempfile::TempPath;

pub fn temporary_path() -> io::Result<TemporaryPath> {
    Ok(tempfile::NamedTempFile::new()?.into_temp_path())
}
