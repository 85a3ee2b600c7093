//! The quality of a tree's timber, where one of the user's own columns gives it.

use super::{Stand, SurveyMessage};
use crate::{
    base::{listing, notes::Notes, text::key},
    formats::table::number::is_missing,
};
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;

const HEADERS: [&str; 10] = [
    "quality",
    "timber quality",
    "stem quality",
    "grade",
    "güte",
    "qualität",
    "qualité",
    "calidad",
    "材质",
    "材质等级",
];
const MAX_LISTED: usize = 8;

/// The best comes first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Grade {
    #[serde(alias = "a", alias = "1")]
    A,
    #[serde(alias = "b", alias = "2")]
    B,
    #[serde(alias = "c", alias = "3")]
    C,
}

impl Grade {
    pub const ALL: [Self; 3] = [Self::A, Self::B, Self::C];

    pub fn poorest() -> Self {
        Self::C
    }

    pub fn name(self) -> &'static str {
        ["A", "B", "C"][self as usize]
    }

    /// European logs also have a grade D, which counts as the poorest here.
    pub fn named(word: &str) -> Option<Self> {
        // A spreadsheet may write a whole number with decimals.
        let word = word.trim();
        let whole = word
            .split_once(['.', ','])
            .filter(|(_, decimals)| decimals.chars().all(|digit| digit == '0'));
        match key(whole.map_or(word, |(whole, _)| whole)).as_str() {
            "a" | "1" => Some(Self::A),
            "b" | "2" => Some(Self::B),
            "c" | "3" | "d" => Some(Self::C),
            _ => None,
        }
    }
}

pub fn read(stand: &mut Stand, notes: &mut Notes) {
    let Some(column) = stand.other_column(&HEADERS) else {
        return;
    };
    let mut unknown = BTreeSet::new();
    for (row, tree) in stand.trees.iter_mut().enumerate() {
        let cell = stand.other_cells.get(row, column);
        tree.surveyed_grade = Grade::named(cell);
        if tree.surveyed_grade.is_none() && !is_missing(cell) {
            unknown.insert(cell);
        }
    }
    if !unknown.is_empty() {
        notes.warn(SurveyMessage::UnknownQualities {
            header: stand.other_headers[column].clone(),
            values: listing(unknown, MAX_LISTED),
        });
    }
}
