//! Opens stands from text, for tests.

use super::{Scene, Source, open};
use crate::{
    base::{Result, Store, notes::Notes, progress::UNWATCHED},
    survey::{Field, Preview, Stand, tree_list},
};

pub const ENGLISH: &str = include_str!("../../../tests/fixtures/english.csv");

pub fn open_source(source: &Source) -> Result<Scene> {
    open_in(&Store::disk(), source)
}

pub fn open_in(store: &Store, source: &Source) -> Result<Scene> {
    open(
        source,
        store,
        &mut Preview::default(),
        &mut Notes::default(),
        UNWATCHED,
    )
}

pub fn open_with(bytes: impl AsRef<[u8]>, change: impl FnOnce(&mut Source)) -> Result<Scene> {
    let file = tempfile::Builder::new().suffix(".csv").tempfile().unwrap();
    std::fs::write(&file, bytes).unwrap();
    let mut source = Source::of(file.path());
    change(&mut source);
    open_source(&source)
}

pub fn scene(bytes: impl AsRef<[u8]>) -> Scene {
    open_with(bytes, |_| {}).unwrap()
}

pub fn error(bytes: impl AsRef<[u8]>) -> String {
    open_with(bytes, |_| {})
        .err()
        .expect("an error")
        .to_string()
}

pub fn column(source: &mut Source, field: Field, header: &str) {
    source.import.columns.insert(field, header.into());
}

pub fn said(scene: &Scene) -> String {
    scene
        .notes
        .all()
        .into_iter()
        .map(|note| format!("{}\n", note.message))
        .collect()
}

pub fn listed(stand: &Stand) -> String {
    let mut bytes = Vec::new();
    tree_list::write(&mut bytes, stand, &[], UNWATCHED).unwrap();
    String::from_utf8(bytes).unwrap()
}

/// Returns a configuration that gives the same cases on every run, unless `PROPTEST_RNG_SEED` and `PROPTEST_CASES` ask
/// for others.
pub fn seeded() -> proptest::test_runner::Config {
    let usual = proptest::test_runner::Config::default();
    let rng_seed = if std::env::var_os("PROPTEST_RNG_SEED").is_some() {
        usual.rng_seed
    } else {
        proptest::test_runner::RngSeed::Fixed(1)
    };

    proptest::test_runner::Config {
        rng_seed,
        failure_persistence: None,
        ..usual
    }
}

/// Generates `sample` with a few pieces overwritten, inserted or cut out.
pub fn damaged(sample: Vec<u8>) -> impl proptest::strategy::Strategy<Value = Vec<u8>> {
    use proptest::prelude::*;
    let words = [
        "",
        "-",
        "0",
        "9",
        "1e308",
        "-1e308",
        "1e-320",
        "NaN",
        "\"",
        ",",
        ";",
        "\t",
        "\n",
        " ",
        "#",
        "树",
        "[",
        "]",
        "(",
        ")",
        "%",
        "99999999999",
    ];

    let piece = prop_oneof![
        proptest::sample::select(words.to_vec()).prop_map(|word| word.as_bytes().to_vec()),
        proptest::collection::vec(any::<u8>(), 1..4)
    ];

    proptest::collection::vec((any::<proptest::sample::Index>(), 0..5usize, piece), 1..6).prop_map(
        move |changes| {
            let mut bytes = sample.clone();
            for (place, length, piece) in changes {
                let at = place.index(bytes.len());
                // A length of 4 stands for overwriting, which keeps a binary file's offsets.
                let length = if length == 4 { piece.len() } else { length };
                bytes.splice(at..(at + length).min(bytes.len()), piece);
            }
            bytes
        },
    )
}

#[track_caller]
pub fn near(value: impl Into<f64>, expected: f64, tolerance: f64) {
    let value = value.into();
    assert!(
        (value - expected).abs() <= tolerance,
        "{value} is not {expected} within {tolerance}"
    );
}
