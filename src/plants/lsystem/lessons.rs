//! The three training forms of the pear, as recorded cuts on one tree.

use super::{Cut, FormOptions};
use include_dir::{Dir, include_dir};
use serde::Deserialize;
use std::sync::LazyLock;

static LESSONS: Dir = include_dir!("$CARGO_MANIFEST_DIR/assets/lessons");

/// All the lessons train this form.
pub const FORM: &str = "pear-untrained";
pub const NAMES: [&str; 3] = [
    "lesson-central-leader",
    "lesson-small-crown",
    "lesson-open-centre",
];

#[derive(Deserialize)]
struct Lesson {
    years: u32,
    cuts: Vec<Cut>,
}

pub fn named(name: &str) -> Option<&'static FormOptions> {
    static ALL: LazyLock<[FormOptions; 3]> =
        LazyLock::new(|| NAMES.map(|name| read(name).expect("the lessons are valid")));
    Some(&ALL[NAMES.iter().position(|own| *own == name)?])
}

fn read(name: &str) -> Option<FormOptions> {
    let text = LESSONS.get_file(format!("{name}.toml"))?.contents_utf8()?;
    let lesson: Lesson = toml::from_str(text).ok()?;
    Some(FormOptions {
        steps: Some(lesson.years.into()),
        cuts: lesson.cuts,
        ..FormOptions::default()
    })
}
