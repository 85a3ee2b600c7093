//! The known species: built in, and from the user's files.

use super::{Entry, Growth, Habit, Species, names::Match};
use crate::{
    base::{
        BaseMessage, Error, Result, StoredFile, bail, limits,
        text::key,
        transfer::fields::{Name, named},
    },
    forest::ForestMessage,
};
use serde::{Deserialize, Serialize};
use std::{
    collections::{BTreeSet, HashMap, HashSet},
    sync::LazyLock,
};

const FORMAT_VERSION: u32 = 3;
/// Entries are numbered by a `u16`.
const MAX_SPECIES: usize = 60_000;
/// Longer codes abbreviate Latin names, and mean the same everywhere.
const MAX_AMBIGUOUS_CODE_CHARS: usize = 3;

#[derive(Deserialize)]
struct File {
    #[serde(default)]
    species: Vec<Entry>,
}

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Catalogue {
    pub species: Vec<Species>,
    /// The entry for the key of every name and code.
    pub(super) names: HashMap<String, u16>,
    /// The keys of the short built-in codes, which mean something else in some systems.
    pub(super) codes: HashSet<String>,
    /// The entries for the numbers of FIA's commonest species, and for those that the user gives.
    pub(super) fia: HashMap<u32, u16>,
    /// The built-in species by the second word of their Latin names.
    pub(super) epithets: HashMap<String, Vec<u16>>,
    /// The species that have no look of their own, each with its genus.
    heirs: Vec<(u16, u16)>,
    /// The keys under `growth` in the user's files that no longer act.
    #[serde(with = "named")]
    pub retired_growth_keys: BTreeSet<Name>,
}

impl Catalogue {
    pub const BROADLEAF: u16 = 0;
    pub const CONIFER: u16 = 1;

    pub fn built_in() -> Self {
        Self::shared().clone()
    }

    pub fn shared() -> &'static Self {
        static BUILT_IN: LazyLock<Catalogue> = LazyLock::new(|| {
            let mut catalogue = Catalogue::default();
            let entries = entries(include_str!("../../../assets/species.toml"))
                .expect("species.toml is valid");
            for entry in &entries {
                catalogue.add_entry(entry).expect("species.toml is valid");
            }
            let codes = entries.iter().flat_map(|entry| &entry.codes);
            catalogue.codes = codes
                .filter(|code| code.len() <= MAX_AMBIGUOUS_CODE_CHARS)
                .map(|code| key(code))
                .collect();

            let lines = include_str!("../../../assets/species-names.csv").lines();
            for line in lines.filter(|line| !line.starts_with('#')) {
                catalogue.add_names(&line.split(',').collect::<Vec<_>>());
            }

            for (species, kind) in catalogue.species.iter_mut().zip(0..) {
                species.growth = Growth::built_in(species);
                if let Some((_, epithet)) = species.latin.split_once(' ') {
                    catalogue
                        .epithets
                        .entry(epithet.into())
                        .or_default()
                        .push(kind);
                }
            }
            catalogue
        });
        &BUILT_IN
    }

    /// Returns the built-in entry for an unspecified species of the habit.
    pub fn of_habit(habit: Habit) -> &'static Species {
        Self::shared().get(Self::kind_of(habit))
    }

    /// `species.toml` begins with an entry for each habit, in their order.
    fn kind_of(habit: Habit) -> u16 {
        habit as u16
    }

    /// Looks a name up among the built-in species, for a plant that is in no stand and so has no species file.
    pub fn built_in_species(name: &str) -> Option<&'static Species> {
        let catalogue = Self::shared();
        catalogue.named(name).map(|kind| catalogue.get(kind))
    }

    /// Lists the built-in genera alphabetically, after the two entries that stand for any broadleaf and any conifer.
    pub fn built_in_genera() -> &'static [&'static str] {
        static GENERA: LazyLock<Vec<&str>> = LazyLock::new(Catalogue::sorted_genera);
        &GENERA
    }

    fn sorted_genera() -> Vec<&'static str> {
        let names = Self::shared()
            .species
            .iter()
            .map(|species| species.latin.as_str());
        let mut genera: Vec<&str> = names.filter(|name| !name.contains(' ')).collect();
        genera[usize::from(Self::CONIFER) + 1..].sort_unstable();
        genera
    }

    /// Adds other names for a species. The first of `names` is its Latin one.
    fn add_names(&mut self, names: &[&str]) {
        let kind = self.known_or_heir(names[0]);
        for name in &names[1..] {
            self.names.insert(key(name), kind);
            self.species[usize::from(kind)]
                .other_names
                .push(name.to_string());
        }
    }

    /// Finds the entry with that Latin name. If there is none, it adds one that looks like its genus.
    fn known_or_heir(&mut self, latin: &str) -> u16 {
        if let Some(&kind) = self.names.get(&key(latin)) {
            return kind;
        }

        let parent = latin
            .split_once(' ')
            .map_or(Self::BROADLEAF, |(genus, _)| self.known_or_heir(genus));
        let kind = self.species.len() as u16;
        self.species
            .push(self.get(parent).renamed(latin.into(), Vec::new()));
        self.names.insert(key(latin), kind);
        self.heirs.push((kind, parent));
        kind
    }

    /// Adds a user's file, whose entries win over earlier ones.
    pub fn add_file(&mut self, file: &StoredFile) -> Result<()> {
        self.add(&file.read_typed()?, &file.folder())
            .map_err(|error| error.within(file))
    }

    pub(super) fn add(&mut self, text: &str, folder: &StoredFile) -> Result<()> {
        let entries = entries(text)?;
        if entries.is_empty() || self.species.len() + entries.len() > MAX_SPECIES {
            bail!(ForestMessage::SpeciesEntryCount);
        }

        let growth_before: Vec<Growth> =
            self.species.iter().map(|species| species.growth).collect();
        for mut entry in entries {
            entry.folder = Some(folder.clone());
            if let Some(form) = entry.form.as_mut().filter(|form| form.ends_with(".lsys")) {
                *form = folder.path().join(&form).to_string_lossy().into_owned();
            }

            self.add_entry(&entry).map_err(|error| {
                error.at(ForestMessage::InSpecies {
                    latin: entry.latin.clone(),
                })
            })?;
            for name in entry.names.iter().chain(&entry.codes) {
                self.codes.remove(&key(name));
            }
        }

        // Genera come before their species, so a change passes all the way down.
        for &(heir, parent) in &self.heirs {
            let own = self.get(heir);
            let mut renewed = self
                .get(parent)
                .renamed(own.latin.clone(), own.other_names.clone());
            // A species may look like its genus and yet grow as another group does.
            if own.growth != growth_before[usize::from(parent)] {
                renewed.growth = own.growth;
            }
            self.species[usize::from(heir)] = renewed;
        }
        Ok(())
    }

    fn add_entry(&mut self, entry: &Entry) -> Result<()> {
        let generic = Self::kind_of(entry.habit.unwrap_or_default());
        let base = match (
            &entry.like,
            self.find(entry.like.as_ref().unwrap_or(&entry.latin)),
        ) {
            (_, Some(Match::Named(base) | Match::Genus(base))) => base,
            (None, _) => generic,
            (Some(like), _) => bail!(ForestMessage::UnknownLike {
                like: like.to_string()
            }),
        };

        let mut species = entry.over(
            &self
                .species
                .get(usize::from(base))
                .cloned()
                .unwrap_or_default(),
        );

        species.growth.is_borrowed |= entry.like.is_some();
        if let Some(habit) = entry.habit {
            species.growth = species.growth.of_habit(habit);
        }
        if let Some(overrides) = &entry.growth {
            species.growth = species.growth.with(overrides)?;
            self.retired_growth_keys.extend(overrides.retired_keys());
        }

        for (name, value, low, high) in [
            ("b1", species.b1, 0.1, 10.0),
            ("b2", species.b2, 0.1, 10.0),
            ("widest", species.widest, 0.0, 1.0),
            ("branch_angle", species.branch_angle.into(), -60.0, 80.0),
            ("density", species.density.into(), 0.1, 3.0),
            ("hanging", species.hanging.into(), 0.0, 1.0),
            ("forking", species.forking.into(), 0.0, 1.0),
            ("crookedness", species.crookedness.into(), 0.0, 1.0),
            ("layering", species.layering.into(), 0.0, 1.0),
            ("clumping", species.clumping.into(), 0.0, 1.0),
            ("withering", species.withering.into(), 0.0, 1.0),
            ("usual_dbh_cm", species.usual_dbh_cm, 0.1, 200.0),
            ("usual_height_m", species.usual_height_m, 1.5, 60.0),
            ("leaf_length_m", species.leaf_length_m, 0.01, 25.0),
            (
                "leaf_area_density",
                species.leaf_area_density.unwrap_or(0.0),
                *limits::LEAF_AREA_DENSITY.start(),
                *limits::LEAF_AREA_DENSITY.end(),
            ),
        ] {
            if !(low..=high).contains(&value) {
                bail!(BaseMessage::OutOfRange {
                    name: name.to_string(),
                    value,
                    low,
                    high
                });
            }
        }

        // An entry for a known species takes its place, so that its other names follow.
        let has_that_latin = |kind: &usize| key(&self.species[*kind].latin) == key(&entry.latin);
        let known = self
            .names
            .get(&key(&entry.latin))
            .map(|kind| usize::from(*kind))
            .filter(has_that_latin);

        let number = known.unwrap_or(self.species.len()) as u16;
        match known {
            Some(place) => self.species[place] = species,
            None => self.species.push(species),
        }

        self.heirs.retain(|(heir, _)| *heir != number);
        self.names.extend(
            [&entry.latin]
                .into_iter()
                .chain(&entry.names)
                .chain(&entry.codes)
                .map(|name| (key(name), number)),
        );

        self.fia
            .extend(entry.fia.iter().map(|code| (*code, number)));
        Ok(())
    }

    pub fn get(&self, kind: u16) -> &Species {
        &self.species[usize::from(kind)]
    }
}

fn entries(text: &str) -> Result<Vec<Entry>> {
    let invalid = |error: toml::de::Error| {
        Error::input(ForestMessage::InvalidSpeciesFile {
            reason: error.to_string(),
        })
    };
    let file = text.parse::<toml::Table>().map_err(invalid)?;

    let version = file.get("version").and_then(toml::Value::as_integer);
    if version.is_some_and(|version| version > FORMAT_VERSION.into()) {
        bail!(ForestMessage::NewerSpeciesFile);
    }
    // From the text again, so that an error names its line.
    Ok(toml::from_str::<File>(text).map_err(invalid)?.species)
}
