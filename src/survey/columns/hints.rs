//! Guesses the meaning of a header that is not a known name. The words are in `assets/columns.toml`.

use super::headers::{self, WORD_LISTS};
use crate::{base::text::key, survey::Field};
use serde::Deserialize;
use std::collections::BTreeMap;

/// A hint of at least this length is unlikely to occur by accident, so it also counts in the middle of a word.
const LONG_PART_CHARS: usize = 6;

#[derive(Deserialize)]
pub struct Hints {
    never: Vec<String>,
    other_things: Vec<String>,
    foreign: Vec<String>,
    #[serde(flatten)]
    fields: BTreeMap<Field, Hint>,
}

#[derive(Deserialize)]
struct Hint {
    parts: Vec<String>,
    #[serde(default)]
    unless: Vec<String>,
}

/// The kind of group into which a column with few values may divide the rows.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Grouping {
    WithinPlot,
    AroundPlots,
    Times,
}

pub fn suggests(header: &str, field: Field) -> bool {
    let hints = &WORD_LISTS.hints;
    let Some(hint) = hints.fields.get(&field) else {
        return false;
    };
    // A date may tell of a death, but of no size.
    let is_ruled_out = || {
        holds_any(header, &hint.unless) || (field != Field::Dead && holds_any(header, &hints.never))
    };
    holds_any(header, &hint.parts) && !is_ruled_out()
}

/// Returns whether the header names something that is no size of a stem, such as a volume or an age.
pub fn is_about_something_else(header: &str) -> bool {
    let hints = &WORD_LISTS.hints;
    holds_any(header, &hints.never) || holds_any(header, &hints.other_things)
}

/// Returns whether the header of a size is in the language of a metric country.
pub fn is_foreign(header: &str) -> bool {
    !header.is_ascii() || holds_any(header, &WORD_LISTS.hints.foreign)
}

pub fn is_subplot(header: &str) -> bool {
    key(header).starts_with("sub") || key(header).starts_with("quad")
}

fn holds_any(header: &str, parts: &[String]) -> bool {
    let words = Vec::from_iter(headers::split(header).iter().map(|word| key(word)));
    let whole = words.concat();
    parts.iter().any(|part| {
        let plain = key(part);
        if part.ends_with('$') {
            words.contains(&plain)
        } else if plain.len() >= LONG_PART_CHARS || !plain.is_ascii() {
            whole.contains(&plain)
        } else {
            words.iter().any(|word| word.starts_with(&plain))
        }
    })
}

/// Returns whether small numbers under the header are years, and not the numbers of censuses.
pub fn counts_years(header: &str) -> bool {
    const WORDS: [&str; 11] = [
        "year", "yr", "age", "jahr", "alter", "annee", "ano", "edad", "idade", "林龄", "林齢",
    ];
    headers::split(header)
        .iter()
        .any(|word| WORDS.contains(&key(word).as_str()))
}

pub fn grouping(header: &str) -> Option<Grouping> {
    let plain = key(header);
    let is_listed = |names: &Vec<String>| names.iter().any(|name| key(name) == plain);
    let found = WORD_LISTS.groups.iter().find(|(_, names)| is_listed(names));
    found.map(|(grouping, _)| *grouping)
}

/// These words name the two axes only beside one of `COORDINATE_WORDS`, because crowns are measured east and north too.
const COMPASS_AXES: [(&str, &str); 8] = [
    ("e", "n"),
    ("east", "north"),
    ("est", "nord"),
    ("este", "norte"),
    ("leste", "norte"),
    ("lest", "norte"),
    ("ost", "nord"),
    ("o", "n"),
];
const COORDINATE_WORDS: [&str; 3] = ["utm", "coord", "koord"];
/// These words name the two axes and nothing else.
const MAP_AXES: [(&str, &str); 6] = [
    ("easting", "northing"),
    ("rechtswert", "hochwert"),
    ("longitude", "latitude"),
    ("lon", "lat"),
    ("long", "lat"),
    ("lng", "lat"),
];

/// Returns whether the headers are the same but for the words of the two axes, as `xRel` and `yRel` are.
pub fn are_x_and_y(first: &str, second: &str) -> bool {
    let [first, second] = [first, second].map(headers::split);
    let mut differences = first.iter().zip(&second).filter(|(a, b)| a != b);
    let whole = first.concat();
    let names_coordinates = COORDINATE_WORDS.iter().any(|word| whole.contains(word));
    let is_axis = |(a, b): (&String, &String)| {
        let words = (a.as_str(), b.as_str());
        let after_x = a
            .strip_prefix('x')
            .is_some_and(|rest| b.strip_prefix('y') == Some(rest));
        let before_x = a
            .strip_suffix('x')
            .is_some_and(|rest| b.strip_suffix('y') == Some(rest));
        after_x
            || before_x
            || MAP_AXES.contains(&words)
            || (names_coordinates && COMPASS_AXES.contains(&words))
    };

    // Errors, a plot's corner and a crown's extent come in such pairs too.
    const OTHER_THINGS: [&str; 13] = [
        "err", "sd", "std", "min", "max", "plot", "crown", "size", "dim", "mesh", "cent", "acc",
        "site",
    ];
    first.len() == second.len()
        && differences.next().is_some_and(is_axis)
        && differences.next().is_none()
        && !OTHER_THINGS.iter().any(|word| whole.contains(word))
}
