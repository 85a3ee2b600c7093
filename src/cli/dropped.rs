//! Files that were dropped on the program's icon. The desktop passes their paths, and no option.

use super::arguments::Command;
use crate::{
    base::{Error, Result, Store},
    cli::CliMessage,
    project::compare,
    training::class::is_of_training,
};
use clap::Subcommand;
use std::{
    ffi::OsString,
    path::{Path, PathBuf},
};

/// `None` for an ordinary command line. One stand, with or without options, is such a line too.
pub fn files_among(words: impl Iterator<Item = OsString>) -> Result<Option<Vec<PathBuf>>> {
    let paths: Vec<PathBuf> = words.map(PathBuf::from).collect();
    let store = Store::disk();
    let is_dropped = match paths.as_slice() {
        [] => false,
        [only] => {
            let file = store.file(only);
            let is_grammar = file.is_file() && compare::is_grammar_file(&file);
            is_grammar || (file.exists() && !is_command(only) && is_of_training(&file))
        }
        [first, second, ..] => !is_command(first) && !is_option(first) && !is_option(second),
    };
    if !is_dropped {
        return Ok(None);
    }

    if let Some(path) = paths
        .first()
        .filter(|first| !store.file(first).exists())
        .cloned()
    {
        return Err(Error::usage(CliMessage::NeitherCommandNorFile { path }));
    }
    if paths.iter().any(|word| is_option(word)) {
        return Err(Error::usage(CliMessage::OptionWithSeveralFiles));
    }
    for path in paths.iter().filter(|path| !store.file(path).is_folder()) {
        store.file(path).size()?;
    }
    Ok(Some(paths))
}

fn is_option(word: &Path) -> bool {
    word.to_string_lossy().starts_with('-')
}

fn is_command(word: &Path) -> bool {
    let name = word.to_string_lossy();
    // `help` is clap's own, and is not among ours.
    name == "help" || Command::has_subcommand(&name)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn several_files_or_a_grammar_count_as_dropped() {
        let folder = tempfile::tempdir().unwrap();
        let existing = |name: &str| {
            let path = folder.path().join(name);
            std::fs::write(&path, "").unwrap();
            path.into_os_string()
        };
        let survey = existing("plot 1.csv");
        let terrain = existing("dem.tif");
        let grammar = existing("bush.lsys");
        let count = |words: &[&OsString]| {
            let files = files_among(words.iter().copied().cloned()).unwrap();
            files.map(|files| files.len())
        };

        assert_eq!(count(&[&terrain, &survey]), Some(2));
        assert_eq!(count(&[&grammar]), Some(1));
        existing("Ada.answer");
        assert_eq!(count(&[&folder.path().into()]), Some(1));

        assert_eq!(count(&[]), None);
        assert_eq!(count(&[&survey]), None);
        assert_eq!(count(&[&survey, &"--terrain".into(), &terrain]), None);
        assert_eq!(count(&[&"stats".into(), &survey]), None);
        assert_eq!(count(&[&"help".into(), &"stats".into()]), None);
        assert_eq!(count(&[&"--view".into(), &"walk".into()]), None);
    }
}
