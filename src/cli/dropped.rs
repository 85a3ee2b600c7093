//! Files that were dropped on the program's icon. The desktop passes their paths, and no option.

use super::arguments::Arguments;
use crate::compare;
use clap::CommandFactory;
use std::{ffi::OsString, path::PathBuf};

/// `None` for an ordinary command line. One stand by itself is such a line too.
pub fn files_among(words: impl Iterator<Item = OsString>) -> Option<Vec<PathBuf>> {
    let paths: Vec<PathBuf> = words.map(PathBuf::from).collect();
    let first = paths.first()?;
    if !paths.iter().all(|path| path.exists()) {
        return None;
    }

    let is_stand = paths.len() == 1 && !compare::is_grammar_file(first);
    let is_command = Arguments::command().find_subcommand(first).is_some();
    (!is_stand && !is_command).then_some(paths)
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
            files_among(words.iter().copied().cloned()).map(|files| files.len())
        };

        assert_eq!(count(&[&terrain, &survey]), Some(2));
        assert_eq!(count(&[&grammar]), Some(1));

        assert_eq!(count(&[]), None);
        assert_eq!(count(&[&survey]), None);
        assert_eq!(count(&[&survey, &"--terrain".into(), &terrain]), None);
        assert_eq!(count(&[&"stats".into(), &survey]), None);
    }
}
