//! A project names its inputs by relative paths, so that its folder can move.

use crate::base::StoredFile;
use std::{
    collections::BTreeMap,
    path::{Component, Path, PathBuf},
};

/// Where each input outside the project's folder was when the project was saved, by its relative path.
pub type Elsewhere = BTreeMap<String, PathBuf>;

pub fn make_relative<'a>(
    inputs: impl Iterator<Item = &'a mut PathBuf>,
    project: &StoredFile,
) -> Elsewhere {
    let folder = project.folder().full_path();

    let mut elsewhere = Elsewhere::new();
    for input in inputs {
        let absolute = project.store().file(&*input).full_path();
        let relative = relative_path(&absolute, &folder);
        if !absolute.starts_with(&folder) {
            elsewhere.insert(relative.clone(), absolute);
        }
        *input = relative.into();
    }
    elsewhere
}

/// An input that is not at its relative path is looked for where it last was.
pub fn resolve<'a>(
    inputs: impl Iterator<Item = &'a mut PathBuf>,
    project: &StoredFile,
    elsewhere: &Elsewhere,
) {
    for input in inputs {
        let beside = project.beside(&input);
        let last_place = elsewhere.get(&*input.to_string_lossy());
        *input = match last_place {
            Some(place) if !beside.exists() && project.store().file(place).exists() => {
                place.clone()
            }
            _ => beside.full_path(),
        };
    }
}

/// The path from the folder to the file. It has forward slashes, so that it reads the same on every platform.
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
    let down = file.components().skip(shared);
    let parts: Vec<_> = up
        .chain(down)
        .map(|part| part.as_os_str().to_string_lossy())
        .collect();
    parts.join("/")
}
