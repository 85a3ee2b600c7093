//! A project names its inputs by relative paths, so that its folder can move.

use crate::base::{Error, Result, files};
// On Windows, the standard one gives paths such as `\\?\C:\`, which puzzle users and which file dialogs refuse.
use dunce::canonicalize;
use std::{
    collections::BTreeMap,
    path::{Component, Path, PathBuf},
};

/// Where each input outside the project's folder was when the project was saved, by its relative path.
pub type Elsewhere = BTreeMap<String, PathBuf>;

pub fn make_relative<'a>(
    inputs: impl Iterator<Item = &'a mut PathBuf>,
    project: &Path,
) -> Result<Elsewhere> {
    let folder =
        canonicalize(files::folder_of(project)).map_err(|error| Error::writing(project, &error))?;

    let mut elsewhere = Elsewhere::new();
    for input in inputs {
        let absolute = canonicalize(&input)
            .or_else(|_| std::path::absolute(&input))
            .unwrap_or_else(|_| input.clone());
        let relative = relative_path(&absolute, &folder);
        if !absolute.starts_with(&folder) {
            elsewhere.insert(relative.clone(), absolute);
        }
        *input = relative.into();
    }
    Ok(elsewhere)
}

/// An input that is not at its relative path is looked for where it last was.
pub fn resolve<'a>(
    inputs: impl Iterator<Item = &'a mut PathBuf>,
    project: &Path,
    elsewhere: &Elsewhere,
) {
    for input in inputs {
        let beside = files::folder_of(project).join(&input);
        let beside = canonicalize(&beside).unwrap_or(beside);

        let last_place = elsewhere.get(&*input.to_string_lossy());
        *input = match last_place {
            Some(place) if !beside.exists() && place.exists() => place.clone(),
            _ => beside,
        };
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
    let down = file.components().skip(shared);
    let parts: Vec<_> = up
        .chain(down)
        .map(|part| part.as_os_str().to_string_lossy())
        .collect();
    parts.join("/")
}
