//! Systems of species codes. One code means different trees in different systems, so a file's codes are read together.

use super::{Catalogue, Habit, Species};
use crate::base::text::key;
use include_dir::{Dir, include_dir};
use serde::Deserialize;
use std::{
    collections::{HashMap, HashSet},
    sync::LazyLock,
};

static FILES: Dir = include_dir!("$CARGO_MANIFEST_DIR/assets/species-codes");

/// Where several systems know a file's codes equally well, the first of these is taken.
const PREFERRED: [&str; 5] = ["fia", "usda", "fvs-west", "germany", "ontario"];
/// How many letters of the genus and of the epithet people join to make a code. Four and three are Canada's.
const ABBREVIATIONS: [(usize, usize); 5] = [(3, 3), (4, 3), (4, 2), (4, 4), (2, 2)];

#[derive(Deserialize)]
pub struct CodeSystem {
    #[serde(skip)]
    pub name: String,
    pub title: String,
    /// A species column whose header has one of these words suggests this system.
    #[serde(default)]
    headers: Vec<String>,
    /// The Latin name for each code's key.
    codes: HashMap<String, String>,
}

fn read(file: &include_dir::File) -> CodeSystem {
    let text = file.contents_utf8().expect("the codes are UTF-8");
    let system: CodeSystem = toml::from_str(text).expect("the codes are valid");
    CodeSystem {
        name: name_of(file),
        codes: system
            .codes
            .into_iter()
            .map(|(code, latin)| (code_key(&code), latin))
            .collect(),
        ..system
    }
}

/// All the code systems, with the preferred ones first.
static SYSTEMS: LazyLock<Vec<CodeSystem>> = LazyLock::new(|| {
    let mut systems: Vec<CodeSystem> = FILES.files().map(read).collect();
    systems.push(abbreviations());
    systems.sort_by_key(|system| {
        PREFERRED
            .iter()
            .position(|name| *name == system.name)
            .unwrap_or(PREFERRED.len())
    });
    systems
});

const ABBREVIATIONS_NAME: &str = "abbreviations";

fn name_of(file: &include_dir::File) -> String {
    file.path()
        .file_stem()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned()
}

pub fn system_names() -> Vec<String> {
    FILES
        .files()
        .map(name_of)
        .chain([ABBREVIATIONS_NAME.into()])
        .collect()
}

pub fn all() -> &'static [CodeSystem] {
    &SYSTEMS
}

/// Whether FVS has a code for the species. This reads none of the other systems.
pub fn is_in_fvs(latin: &str) -> bool {
    static NAMES: LazyLock<HashSet<String>> = LazyLock::new(|| {
        let files = FILES
            .files()
            .filter(|file| name_of(file).starts_with("fvs"));
        files
            .flat_map(|file| read(file).codes.into_values())
            .collect()
    });
    NAMES.contains(latin)
}

/// Normalises a code for look-up, so that `09` and `9` are one code.
fn code_key(code: &str) -> String {
    key(code).trim_start_matches('0').to_owned()
}

/// Builds the system of abbreviated Latin names, such as QUEALB for Quercus alba. A code that fits several species
/// stands for what they have in common.
fn abbreviations() -> CodeSystem {
    let catalogue = Catalogue::built_in();
    let mut fitting: HashMap<String, Vec<&Species>> = HashMap::new();
    for species in &catalogue.species {
        let Some((genus, epithet)) = species.latin.split_once(' ') else {
            continue;
        };
        for (of_genus, of_epithet) in ABBREVIATIONS {
            let letters: String = genus
                .chars()
                .take(of_genus)
                .chain(epithet.chars().take(of_epithet))
                .collect();
            fitting.entry(code_key(&letters)).or_default().push(species);
        }
    }

    let with_latin =
        |(code, species): (String, Vec<&Species>)| Some((code, shared_name(&species)?.to_owned()));
    CodeSystem {
        name: ABBREVIATIONS_NAME.into(),
        title: "abbreviated Latin".into(),
        headers: Vec::new(),
        codes: fitting.into_iter().filter_map(with_latin).collect(),
    }
}

/// Returns the narrowest name that all the species share: their Latin name, their genus or their habit.
fn shared_name<'a>(species: &[&'a Species]) -> Option<&'a str> {
    let levels: [fn(&Species) -> &str; 3] = [
        |species| &species.latin,
        |species| species.latin.split(' ').next().unwrap_or_default(),
        |species| {
            if species.habit == Habit::Conifer {
                "Conifer"
            } else {
                "Broadleaf"
            }
        },
    ];
    let shared = levels
        .into_iter()
        .find(|name| species.iter().all(|other| name(other) == name(species[0])))?;
    Some(shared(species[0]))
}

impl CodeSystem {
    pub fn latin(&self, code: &str) -> Option<&str> {
        self.codes.get(&code_key(code)).map(String::as_str)
    }

    #[cfg(test)]
    pub fn latin_names(&self) -> impl Iterator<Item = &str> {
        self.codes.values().map(String::as_str)
    }

    pub fn suits(&self, header: &str) -> bool {
        let words: Vec<String> = header
            .split(|c: char| !c.is_alphanumeric())
            .map(key)
            .collect();
        self.headers.iter().any(|own| words.contains(&key(own)))
    }
}
