//! Files that are held in memory, for a program that has no disk or wants none.

use super::store::{Bytes, Fill, Kind, Medium, Metadata, Scratch};
use std::{
    collections::BTreeMap,
    io::{self, Cursor},
    path::{Component, Path, PathBuf},
    sync::{Arc, Mutex, MutexGuard},
};

/// The files by their full paths. A folder exists for as long as it has a file in it.
#[derive(Default)]
pub(super) struct Memory(Mutex<BTreeMap<PathBuf, Arc<[u8]>>>);

impl Memory {
    fn files(&self) -> MutexGuard<'_, BTreeMap<PathBuf, Arc<[u8]>>> {
        self.0.lock().expect("nothing panics while holding it")
    }

    fn contents(&self, path: &Path) -> Option<Arc<[u8]>> {
        self.files().get(&self.full_path(path)).cloned()
    }
}

impl Medium for Memory {
    fn metadata(&self, path: &Path) -> io::Result<Metadata> {
        let full = self.full_path(path);
        let (kind, size) = match self.contents(path) {
            Some(contents) => (Kind::File, contents.len() as u64),
            None if self.files().keys().any(|file| file.starts_with(&full)) => (Kind::Folder, 0),
            None => return Err(io::ErrorKind::NotFound.into()),
        };
        Ok(Metadata {
            kind,
            size,
            modified: None,
        })
    }

    /// Relative paths start at the root.
    fn full_path(&self, path: &Path) -> PathBuf {
        let mut full = PathBuf::from("/");
        for part in path.components() {
            match part {
                Component::Normal(name) => full.push(name),
                Component::ParentDir => drop(full.pop()),
                Component::Prefix(_) | Component::RootDir | Component::CurDir => {}
            }
        }
        full
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<PathBuf>> {
        let full = self.full_path(folder);
        let files = self.files();
        let inside = files.keys().filter(|file| file.parent() == Some(&full));
        let names = inside.filter_map(|file| file.file_name());
        Ok(names.map(|name| folder.join(name)).collect())
    }

    fn open(&self, path: &Path) -> io::Result<Box<dyn Bytes>> {
        let contents = self.contents(path).ok_or(io::ErrorKind::NotFound)?;
        Ok(Box::new(Cursor::new(contents)))
    }

    fn write(&self, path: &Path, fill: Fill) -> io::Result<()> {
        let mut bytes = Vec::new();
        fill(&mut bytes)?;
        self.files().insert(self.full_path(path), bytes.into());
        Ok(())
    }

    fn scratch(&self, _folder: &Path) -> io::Result<Box<dyn Scratch>> {
        Ok(Box::new(Cursor::new(Vec::new())))
    }
}
