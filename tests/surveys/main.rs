//! Surveys as people keep them give the right figures, or none. All the trees are made up, and the expected values
//! are worked out by hand.
#![cfg(unix)]

#[path = "../common/mod.rs"]
mod common;

mod columns;
mod design;
mod doubts;
mod formats;
mod inventories;
mod parts;
mod questions;
mod species;

use common::Folder;

/// A folder with the files of `tests/fixtures/tables`.
fn tables() -> Folder {
    Folder::with_fixtures(&["tables"])
}

/// A folder in which `survey.csv` has this text.
fn survey(text: impl AsRef<[u8]>) -> Folder {
    let folder = Folder::new();
    std::fs::write(folder.path("survey.csv"), text).unwrap();
    folder
}

/// A header, and a line for each number below `count`.
fn table(header: &str, count: usize, line: impl Fn(usize) -> String) -> String {
    let lines: String = (0..count).map(|row| line(row) + "\n").collect();
    format!("{header}\n{lines}")
}
