//! Saved work: a versioned TOML file that refers to its inputs by relative paths.

use super::{Scene, Source, compare::Slot, edits::TreeState};
use crate::{
    base::{Error, Message, Result, bail, files, listing, text},
    survey::{Mark, Status},
};
use serde::{Deserialize, Serialize};
use std::{
    collections::{BTreeMap, HashMap},
    path::{Component, Path, PathBuf},
};

pub const EXTENSION: &str = "standwalk";
const FORMAT_VERSION: i64 = 1;

#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum View {
    #[default]
    Oblique,
    Top,
    Side,
    Walk,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Camera {
    pub view: View,
    /// The orbit's focus or the walker's place, in the survey's coordinates.
    pub at_m: [f64; 3],
    pub heading_deg: f32,
    pub pitch_deg: f32,
    pub distance_m: f32,
}

/// How one tree differs from the survey.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct TreeEdit {
    /// Counted from 1 among the stand's trees. With `id` it finds the tree; alone, a unique `id` does.
    row: usize,
    id: String,
    status: Option<Status>,
    mark: Option<Mark>,
    b1: Option<f64>,
    b2: Option<f64>,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Project {
    version: i64,
    pub style: Option<String>,
    pub source: Source,
    pub camera: Option<Camera>,
    /// Where each input outside the project's folder was when it was saved.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    elsewhere: BTreeMap<String, PathBuf>,
    #[serde(rename = "tree", skip_serializing_if = "Vec::is_empty")]
    pub edits: Vec<TreeEdit>,
    #[serde(rename = "slot", skip_serializing_if = "Vec::is_empty")]
    pub slots: Vec<Slot>,
}

pub fn is_project(path: &Path) -> bool {
    files::extension(path) == EXTENSION
}

impl Project {
    pub fn new(source: Source) -> Self {
        Self {
            version: FORMAT_VERSION,
            source,
            ..Self::default()
        }
    }

    pub fn of(scene: &Scene) -> Self {
        fn changed<T: PartialEq>(now: T, before: T) -> Option<T> {
            (now != before).then_some(now)
        }

        let edit = |(row, before): (usize, &TreeState)| {
            changed(scene.state(row), *before).map(|now| TreeEdit {
                row: row + 1,
                id: scene.stand.trees[row].id.to_string(),
                status: changed(now.status, before.status),
                mark: changed(now.mark, before.mark),
                b1: changed(now.b1, before.b1),
                b2: changed(now.b2, before.b2),
            })
        };

        let edits = scene
            .history
            .surveyed
            .iter()
            .enumerate()
            .filter_map(edit)
            .chain(scene.homeless_edits.iter().cloned());

        Self {
            edits: edits.collect(),
            ..Self::new(scene.source.clone())
        }
    }

    /// Puts the edits on a freshly opened scene. Those whose trees are gone are reported and kept for the next save.
    pub fn restore(&self, scene: &mut Scene) {
        if self.edits.is_empty() {
            return;
        }

        let stand = scene.stand.clone();
        let mut step = Vec::new();
        let mut rows: HashMap<&str, Option<usize>> = HashMap::new();

        for (row, tree) in stand.trees.iter().enumerate() {
            rows.entry(&tree.id)
                .and_modify(|only| *only = None)
                .or_insert(Some(row));
        }

        for edit in &self.edits {
            let same_row = edit
                .row
                .checked_sub(1)
                .filter(|&row| stand.trees.get(row).is_some_and(|tree| *tree.id == edit.id));

            let Some(row) = same_row.or_else(|| *rows.get(edit.id.as_str())?) else {
                scene.homeless_edits.push(edit.clone());
                continue;
            };

            let old = scene.state(row);
            let exponent = |value: Option<f64>| value.filter(|value| (0.1..=10.0).contains(value));
            let status = edit.status.unwrap_or(old.status);
            let mark = edit.mark.unwrap_or(old.mark);

            step.push((
                row,
                TreeState {
                    status,
                    mark,
                    b1: exponent(edit.b1).unwrap_or(old.b1),
                    b2: exponent(edit.b2).unwrap_or(old.b2),
                },
            ));
        }

        drop(rows);
        drop(stand);
        scene.apply(step);

        if !scene.homeless_edits.is_empty() {
            let ids = listing(scene.homeless_edits.iter().map(|edit| &edit.id), 30);
            scene.notes.warn(Message::EditsWithoutTrees { ids });
        }
    }

    fn files_mut(&mut self) -> impl Iterator<Item = &mut PathBuf> {
        self.source
            .files_mut()
            .into_iter()
            .chain(self.slots.iter_mut().filter_map(Slot::file_mut))
    }

    pub fn save(mut self, path: &Path) -> Result<()> {
        files::protect_inputs(path, &self.source.files())?;
        let folder = files::folder_of(path)
            .canonicalize()
            .map_err(|error| Error::writing(path, &error))?;

        let mut elsewhere = BTreeMap::new();
        for file in self.files_mut() {
            let absolute = file
                .canonicalize()
                .or_else(|_| std::path::absolute(&file))
                .unwrap_or_else(|_| file.clone());
            let relative = relative_path(&absolute, &folder);
            if !absolute.starts_with(&folder) {
                elsewhere.insert(relative.clone(), absolute);
            }
            *file = relative.into();
        }

        self.elsewhere = elsewhere;
        let text = toml::to_string(&self).map_err(|error| {
            Error::input(Message::CannotSaveProject {
                path: path.to_path_buf(),
                reason: error.to_string(),
            })
        })?;

        files::write_atomically(path, |out| write!(out, "# A Standwalk project.\n{text}"))
    }

    pub fn load(path: &Path) -> Result<Self> {
        let bytes = files::read(path)?;
        let mut project = text::decode(bytes, None)
            .and_then(|(text, _)| Self::parse(&text))
            .map_err(|error| error.within(path.display()))?;
        let elsewhere = std::mem::take(&mut project.elsewhere);

        for file in project.files_mut() {
            let beside = files::folder_of(path).join(&file);
            let beside = beside.canonicalize().unwrap_or(beside);
            *file = elsewhere
                .get(&*file.to_string_lossy())
                .filter(|old| !beside.exists() && old.exists())
                .cloned()
                .unwrap_or(beside);
        }

        Ok(project)
    }

    fn parse(text: &str) -> Result<Self> {
        #[derive(Deserialize)]
        struct Versioned {
            version: i64,
        }

        let invalid = |error: toml::de::Error| {
            Error::input(Message::InvalidProject {
                reason: error.to_string(),
            })
        };

        let version = toml::from_str::<Versioned>(text).map_err(invalid)?.version;
        if version > FORMAT_VERSION {
            bail!(Message::NewerProject {
                version,
                newest: FORMAT_VERSION
            });
        }

        toml::from_str(text).map_err(invalid)
    }
}

/// With forward slashes, so that it reads the same on every platform.
fn relative_path(file: &Path, folder: &Path) -> String {
    let shared = file
        .components()
        .zip(folder.components())
        .take_while(|(a, b)| a == b)
        .count();

    if shared == 0 {
        return file.display().to_string();
    }

    let up = folder
        .components()
        .skip(shared)
        .map(|_| Component::ParentDir);

    let parts: Vec<_> = up
        .chain(file.components().skip(shared))
        .map(|part| part.as_os_str().to_string_lossy())
        .collect();
    parts.join("/")
}
