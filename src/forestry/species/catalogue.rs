//! The known species, and how a survey's names are matched to them.

use super::{Entry, Habit, Species};
use crate::{
    base::{Error, List, Message, Result, bail, files, notes::Notes, text::key},
    survey::Stand,
};
use serde::Deserialize;
use std::{
    collections::{BTreeMap, HashMap},
    path::Path,
    sync::Arc,
};

const FORMAT_VERSION: u32 = 1;

#[derive(Deserialize)]
struct File {
    #[serde(default)]
    species: Vec<Entry>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Match {
    Named(u16),
    Genus(u16),
}

#[derive(Debug, Clone, Default)]
pub struct Catalogue {
    pub species: Vec<Species>,
    names: HashMap<String, u16>,
    fia: HashMap<u32, u16>,
}

impl Catalogue {
    pub const BROADLEAF: u16 = 0;
    pub const CONIFER: u16 = 1;

    pub fn built_in() -> Self {
        let mut catalogue = Self::default();
        catalogue
            .add(include_str!("../../../assets/species.toml"), Path::new(""))
            .expect("species.toml is valid");
        catalogue
    }

    /// Adds a user's file, whose entries win over earlier ones.
    pub fn add_file(&mut self, path: &Path) -> Result<()> {
        self.add(&files::read_typed(path)?, files::folder_of(path))
            .map_err(|error| error.within(path.display()))
    }

    fn add(&mut self, text: &str, folder: &Path) -> Result<()> {
        let invalid = |error: toml::de::Error| {
            Error::input(Message::InvalidSpeciesFile {
                reason: error.to_string(),
            })
        };

        let version = text
            .parse::<toml::Table>()
            .map_err(invalid)?
            .get("version")
            .and_then(toml::Value::as_integer);

        if version.is_some_and(|version| version > FORMAT_VERSION.into()) {
            bail!(Message::NewerSpeciesFile);
        }

        let entries = toml::from_str::<File>(text).map_err(invalid)?.species;
        if entries.is_empty() || self.species.len() + entries.len() > 60_000 {
            bail!(Message::SpeciesEntryCount);
        }

        for mut entry in entries {
            for image in [
                &mut entry.bark_image,
                &mut entry.branch_image,
                &mut entry.tip_image,
            ]
            .into_iter()
            .flatten()
            {
                *image = folder.join(&image);
            }

            if let Some(form) = entry.form.as_mut().filter(|form| form.ends_with(".lsys")) {
                *form = folder.join(&form).to_string_lossy().into_owned();
            }

            self.add_entry(&entry).map_err(|error| {
                error.at(Message::InSpecies {
                    latin: entry.latin.clone(),
                })
            })?;
        }

        Ok(())
    }

    fn add_entry(&mut self, entry: &Entry) -> Result<()> {
        let generic = if entry.habit == Some(Habit::Conifer) {
            Self::CONIFER
        } else {
            Self::BROADLEAF
        };

        let base = match (
            &entry.like,
            self.find(entry.like.as_ref().unwrap_or(&entry.latin)),
        ) {
            (_, Some(Match::Named(base) | Match::Genus(base))) => base,
            (None, None) => generic,
            (Some(like), None) => bail!(Message::UnknownLike {
                like: like.to_string()
            }),
        };

        let species = entry.over(
            &self
                .species
                .get(usize::from(base))
                .cloned()
                .unwrap_or_default(),
        );

        for (name, value, low, high) in [
            ("b1", species.b1, 0.1, 10.0),
            ("b2", species.b2, 0.1, 10.0),
            ("widest", species.widest, 0.0, 1.0),
            ("branch_angle", species.branch_angle.into(), -60.0, 80.0),
            ("density", species.density.into(), 0.1, 3.0),
            ("hanging", species.hanging.into(), 0.0, 1.0),
        ] {
            if !(low..=high).contains(&value) {
                bail!(Message::TraitOutOfRange {
                    name: name.to_string(),
                    value,
                    low,
                    high
                });
            }
        }

        // An entry for a known species takes its place, so that its other names follow.
        let known = self
            .species
            .iter()
            .position(|other| key(&other.latin) == key(&entry.latin));

        let number = known.unwrap_or(self.species.len()) as u16;
        match known {
            Some(place) => self.species[place] = species,
            None => self.species.push(species),
        }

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

    pub fn named(&self, name: &str) -> Option<u16> {
        self.find(name)
            .map(|(Match::Named(kind) | Match::Genus(kind))| kind)
    }

    fn find(&self, name: &str) -> Option<Match> {
        let exact = |text: &str| self.names.get(&key(text)).copied();
        let words: Vec<&str> = name
            .split(|c: char| !c.is_alphanumeric())
            .filter(|word| !word.is_empty())
            .take(8)
            .collect();

        // A Latin name may carry an author or a variety; a common name has its genus last, or first in French.
        let binomial = || exact(&words.get(..2)?.concat());
        let genus = || {
            [words.first()?, words.last()?]
                .into_iter()
                .filter(|word| word.len() > 2)
                .find_map(|word| exact(word))
        };

        let ending = || {
            name.char_indices()
                .skip(1)
                .take(30)
                .map(|(at, _)| &name[at..])
                .filter(|end| end.len() > 4 || !end.is_ascii())
                .find_map(|end| exact(end).filter(|&kind| !self.get(kind).latin.contains(' ')))
        };

        exact(name)
            .or_else(binomial)
            .map(Match::Named)
            .or_else(|| genus().or_else(ending).map(Match::Genus))
    }

    /// Sets every tree's `kind`, and reports the names that were not matched.
    pub fn identify(&self, stand: &mut Stand, notes: &mut Notes) {
        let mut counts: HashMap<Arc<str>, usize> = HashMap::new();
        for run in stand
            .trees
            .chunk_by(|a, b| Arc::ptr_eq(&a.species, &b.species))
        {
            *counts.entry(run[0].species.clone()).or_default() += run.len();
        }

        let counts: BTreeMap<_, _> = counts.into_iter().collect();
        // A survey's own numbering would hit a few FIA numbers by chance, so most trees must agree.
        let fia = |name: &str| self.fia.get(&name.parse().ok()?).copied();

        let fia_trees: usize = counts
            .iter()
            .filter(|(name, _)| fia(name).is_some())
            .map(|(_, count)| count)
            .sum();

        let uses_fia = fia_trees * 2 > stand.trees.len()
            && !counts
                .keys()
                .any(|name| name.parse().is_ok_and(|code: u32| code < 10));

        let matched = |name: &str| {
            self.find(name)
                .or(fia(name).filter(|_| uses_fia).map(Match::Named))
        };

        let matches: HashMap<&str, Option<Match>> =
            counts.keys().map(|name| (&**name, matched(name))).collect();
        let kind_of =
            |name: &str| matches[name].map(|(Match::Named(kind) | Match::Genus(kind))| kind);

        let trees_of = |habit: Habit| {
            counts
                .iter()
                .filter(|(name, _)| kind_of(name).is_some_and(|k| self.get(k).habit == habit))
                .map(|(_, n)| n)
                .sum::<usize>()
        };

        let unnamed = counts.keys().all(|name| name.is_empty());
        let generic = if unnamed || trees_of(Habit::Conifer) > trees_of(Habit::Broadleaf) {
            Self::CONIFER
        } else {
            Self::BROADLEAF
        };

        for tree in &mut stand.trees {
            tree.kind = kind_of(&tree.species).unwrap_or(generic);
        }

        let listed = |test: fn(Option<Match>) -> bool, most: usize| {
            let names = counts.iter().filter(|(name, _)| test(matches[&***name]));
            List::new(
                names.map(|(name, &count)| Message::QuotedCounted {
                    name: name.to_string(),
                    count,
                }),
                most,
            )
        };

        let by_genus = listed(|m| matches!(m, Some(Match::Genus(_))), 8);
        let unmatched = listed(|m| m.is_none(), 100);
        let habit = self.get(generic).latin.to_lowercase();
        if !by_genus.is_empty() {
            notes.assume(Message::MatchedByGenus { species: by_genus });
        }

        if unnamed && !stand.trees.is_empty() {
            notes.assume(Message::NoSpeciesGiven {
                habit: habit.to_string(),
            });
        } else if !unmatched.is_empty() {
            notes.warn(Message::UnmatchedSpecies {
                habit: habit.to_string(),
                species: unmatched,
            });
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_codes_and_genera() {
        let catalogue = Catalogue::built_in();
        assert!(
            catalogue
                .species
                .iter()
                .filter(|s| s.latin.contains(' '))
                .count()
                >= 40
        );

        for (name, latin) in [
            ("杉木", "Cunninghamia lanceolata"),
            ("PSME ", "Pseudotsuga menziesii"),
            ("douglas fir", "Pseudotsuga menziesii"),
            ("Picea abies (L.) H.Karst.", "Picea abies"),
            ("HETRE", "Fagus"),
            ("Quercus x hispanica", "Quercus"),
            ("bur oak", "Quercus"),
            ("Flaumeiche", "Quercus"),
            ("黄山松", "Pinus"),
        ] {
            assert_eq!(
                catalogue.get(catalogue.named(name).expect(name)).latin,
                latin
            );
        }

        assert_eq!(catalogue.named("Zzyzx"), None);
    }

    #[test]
    fn a_users_entry_inherits_and_is_checked() {
        let mut catalogue = Catalogue::built_in();
        catalogue
            .add(
                "[[species]]\nlatin='Picea abies'\ncodes=['7']\nb1=3.0",
                Path::new(""),
            )
            .unwrap();

        let spruce = catalogue.get(catalogue.named("PIAB").unwrap());
        assert_eq!((spruce.b1, spruce.habit), (3.0, Habit::Conifer));
        assert_eq!(catalogue.named("7"), catalogue.named("PIAB"));

        let error = catalogue
            .add("[[species]]\nlatin='X'\nb1=-1", Path::new(""))
            .unwrap_err();
        assert!(error.to_string().contains("b1 is -1"));

        assert!(
            catalogue
                .add("version=2", Path::new(""))
                .unwrap_err()
                .to_string()
                .contains("newer")
        );
    }
}
