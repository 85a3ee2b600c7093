//! Reading and writing an open project's file, in such a way that no work is lost.

use super::{Document, Project, ProjectMessage};
use crate::{
    base::{Result, Store, StoredFile, bail, notes::Note},
    stand::{scenario::Scenario, scene::Source},
};
use serde::{Deserialize, Serialize};
use std::{
    hash::{DefaultHasher, Hash, Hasher},
    path::{Path, PathBuf},
};

/// A document's own file, as the document last read or wrote it.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct OwnFile {
    pub path: PathBuf,
    /// A hash of its bytes, by which a change from outside is noticed.
    hash: u64,
}

/// What to do if the document's own file has been changed by something else.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum IfChanged {
    Refuse,
    /// The other version is kept beside the file.
    Replace,
}

/// Work that has been written. The document may have been edited further since.
pub struct Saved {
    project: Project,
    file: OwnFile,
    /// A warning, if an older file was kept beside the new one.
    pub notes: Vec<Note>,
}

impl Saved {
    pub fn path(&self) -> &Path {
        &self.file.path
    }
}

fn hash_of(bytes: &[u8]) -> u64 {
    let mut hasher = DefaultHasher::new();
    bytes.hash(&mut hasher);
    hasher.finish()
}

impl Document {
    pub fn load(store: &Store, path: &Path) -> Result<Self> {
        let file = store.file(path).unprotected();
        let bytes = file.read()?;
        let hash = hash_of(&bytes);
        let (project, warning) = Project::from_bytes(bytes, &file)?;

        let mut document = Self::new(project, store);
        document.file = Some(OwnFile {
            path: path.into(),
            hash,
        });
        document.file_warning = warning;
        Ok(document)
    }

    /// The file of that name, unless it is one that the project depends on.
    pub fn output(&self, path: &Path) -> Result<StoredFile> {
        for input in self.project.files(self.store()) {
            input.protect();
        }
        let file = self.store().file(path);
        file.check_is_no_input()?;
        Ok(file)
    }

    /// The source with the open visit named in it, so that the work stays on that visit when the survey gains another.
    fn source_at_open_visit(&self) -> Option<Source> {
        let mut source = self.project.source.clone()?;
        if let Some(part) = self
            .scene()
            .map(|scene| &scene.stand.part)
            .filter(|part| !part.is_piled)
        {
            let open = part
                .visit
                .clone()
                .filter(|visit| part.visits.contains(visit));
            source.import.visit = source.import.visit.or(open);
        }
        Some(source)
    }

    /// The source to read again when the user changes a choice. Until there are edits, no visit needs holding to.
    pub fn source_for_rereading(&self) -> Option<Source> {
        if self.can_undo() {
            self.source_at_open_visit()
        } else {
            self.project.source.clone()
        }
    }

    /// The project as it is written to a file.
    pub fn as_saved(&self) -> Project {
        Project {
            source: self.source_at_open_visit(),
            ..self.project.clone()
        }
    }

    /// It leaves the document as it is, so that a copy can be written while the user goes on. See [`Self::mark_saved`].
    pub fn write(&self, path: &Path, if_changed: IfChanged) -> Result<Saved> {
        let file = self.output(path)?;
        let project = self.as_saved();
        let bytes = project.to_bytes(&file)?;

        let mut notes = Vec::new();
        if self.would_lose_work(&file, &project, if_changed)? {
            let kept = file.keep_copy()?.path().into();
            notes.push(Note::warning(ProjectMessage::OldProjectKept {
                path: path.into(),
                kept,
            }));
        }
        file.write_bytes(&bytes)?;
        Ok(Saved {
            project: self.project.clone(),
            file: OwnFile {
                path: path.into(),
                hash: hash_of(&bytes),
            },
            notes,
        })
    }

    pub fn mark_saved(&mut self, saved: Saved) {
        self.saved = saved.project;
        self.file = Some(saved.file);
        self.file_warning = None;
    }

    fn would_lose_work(
        &self,
        file: &StoredFile,
        new: &Project,
        if_changed: IfChanged,
    ) -> Result<bool> {
        if !file.is_file() || file.size()? == 0 {
            return Ok(false);
        }
        let old_bytes = file.unprotected().read()?;

        let is_same_file =
            |own: &&OwnFile| self.store().file(&own.path).full_path() == file.full_path();
        match self.file.as_ref().filter(is_same_file) {
            Some(own) if own.hash == hash_of(&old_bytes) => Ok(false),
            Some(_) if if_changed == IfChanged::Replace => Ok(true),
            Some(_) => bail!(ProjectMessage::ProjectChangedOutside {
                path: file.path().into()
            }),
            // A file that cannot be read whole as a project may hold anything.
            None => Ok(match Project::from_bytes(old_bytes, file) {
                Ok((old, None)) => !new.has_all_work_of(&old, self.store()),
                Ok((_, Some(_))) | Err(_) => true,
            }),
        }
    }
}

impl Project {
    /// Whether it is of the same stand as `old`, and only adds to what was done there.
    fn has_all_work_of(&self, old: &Self, store: &Store) -> bool {
        let is_continued = |old: &Scenario| {
            let mut namesakes = self.scenarios.iter().filter(|own| own.name == old.name);
            namesakes.any(|own| own.commands.starts_with(&old.commands))
        };

        let sources = self.source.as_ref().zip(old.source.as_ref());
        (old.source.is_none()
            || sources.is_some_and(|(own, old)| has_all_choices_of(own, old, store)))
            && old.scenarios.iter().all(is_continued)
            && old.slots.iter().all(|slot| self.slots.contains(slot))
    }
}

/// Whether `own` reads the same survey as `old`, with every choice about it that `old` has made.
fn has_all_choices_of(own: &Source, old: &Source, store: &Store) -> bool {
    let with_full_paths = |source: &Source| {
        let mut source = source.clone();
        for path in source.files_mut(store) {
            *path = store.file(&*path).full_path();
        }
        source
    };
    let own = with_full_paths(own);
    let mut old = with_full_paths(old);

    let mut untouched = Source::of(&own.stand);
    untouched.import.visit.clone_from(&own.import.visit);
    // It loses nothing if the new project names its visit, or adds to its corrections.
    old.import.visit = old.import.visit.or(own.import.visit.clone());
    if old == untouched {
        return true;
    }
    if own.scan.corrections.starts_with(&old.scan.corrections) {
        old.scan.corrections.clone_from(&own.scan.corrections);
    }
    if own.corrections.starts_with(&old.corrections) {
        old.corrections.clone_from(&own.corrections);
    }
    old == own
}
