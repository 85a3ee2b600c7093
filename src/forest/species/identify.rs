//! Gives every tree of a stand its entry in the catalogue.

use super::{
    Catalogue, Habit,
    codes::{self, CodeSystem},
    names::Match,
};
use crate::{
    base::{List, Message, Result, bail, listing, notes::Notes, text::key},
    forest::ForestMessage,
    survey::{
        Field, ImportOptions, Naming, Stand, SurveyMessage, Tree,
        questions::{Answer, Choice, Question, Topic},
    },
};
use serde::{Deserialize, Serialize};
use std::{
    collections::{BTreeMap, HashMap},
    sync::Arc,
};

/// A system of letters must know this share of the coded trees, and one of numbers more, since a survey's own
/// numbering would hit many by chance.
const LETTERS_SHARE: f64 = 0.5;
const NUMBERS_SHARE: f64 = 0.8;
/// Numbers that all lie below this are a survey's own: 1, 2, 3 and so on.
const OWN_NUMBERS_BELOW: u32 = 10;
/// A shorter code says too little to be looked up outside the file's system.
const MIN_FOREIGN_CODE_CHARS: usize = 3;

/// The user's choices of what the survey's species names mean. Projects store them.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct SpeciesChoices {
    /// The name of the code system, if the user has chosen one.
    pub codes: Option<String>,
    /// Maps a name in the survey to one that the catalogue knows.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub names: BTreeMap<String, String>,
}

impl SpeciesChoices {
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }
}

/// The number of trees that have each species name.
type Counts = BTreeMap<Arc<str>, usize>;
type Matches = HashMap<Arc<str>, Match>;

impl Catalogue {
    /// Sets every tree's `kind`, and reports the names that were not matched.
    pub fn identify(
        &self,
        stand: &mut Stand,
        choices: &SpeciesChoices,
        notes: &mut Notes,
    ) -> Result<()> {
        let mut by_name: HashMap<&Arc<str>, usize> = HashMap::new();
        for run in stand
            .trees
            .chunk_by(|a, b| Arc::ptr_eq(&a.species, &b.species))
        {
            *by_name.entry(&run[0].species).or_default() += run.len();
        }
        let counts: Counts = by_name
            .into_iter()
            .map(|(name, count)| (name.clone(), count))
            .collect();

        let mut matches = self.matches(&counts, &stand.naming, choices, notes)?;
        // A tree list that says what its codes mean has left none open.
        if !stand.naming.read_as.is_empty() {
            let by_code =
                |name: &Arc<str>| self.is_code(name) && !choices.names.contains_key(&**name);
            matches.retain(|name, _| !by_code(name));
            matches.extend(self.as_listed(&counts, &stand.naming.read_as));
        }
        matches.extend(self.as_chosen(choices)?);
        if let Some(&of_others) = matches.get(ImportOptions::ANY_OTHER) {
            for name in counts.keys().filter(|name| !name.is_empty()) {
                matches.entry(name.clone()).or_insert(of_others);
            }
        }
        stand.naming.read_as = self.worth_keeping(&counts, &matches, choices)?;

        let generic = self.generic(&counts, &matches);
        for run in stand
            .trees
            .chunk_by_mut(|a, b| Arc::ptr_eq(&a.species, &b.species))
        {
            let kind = matches
                .get(&run[0].species)
                .map_or(generic, |found| found.kind());
            run.iter_mut().for_each(|tree| tree.kind = kind);
        }

        stand.naming.has_codes = counts.keys().any(|name| self.is_code(name));
        stand.naming.has_blanks = counts.contains_key("");
        let is_unmatched =
            |(name, _): &(&Arc<str>, &usize)| !name.is_empty() && !matches.contains_key(*name);
        stand.naming.unmatched = counts
            .iter()
            .filter(is_unmatched)
            .map(|(name, count)| (name.to_string(), *count))
            .collect();
        self.report(&counts, &matches, generic, notes);
        if stand.naming.is_open_to_questions {
            self.ask_before_making_up(&stand.naming, &counts, generic, notes);
        }
        Ok(())
    }

    /// Asks what the trees are, if none has a species or many have an unknown one.
    fn ask_before_making_up(
        &self,
        naming: &Naming,
        counts: &Counts,
        generic: u16,
        notes: &mut Notes,
    ) {
        /// A few rare names that are unknown change no figure much.
        const UNKNOWN_SHARE: f64 = 0.25;

        let mut habits = [
            (ForestMessage::MostlyConifers, Self::CONIFER),
            (ForestMessage::MostlyBroadleaves, Self::BROADLEAF),
        ];
        habits.sort_by_key(|(_, kind)| *kind != generic);
        let answers = |choice: fn(String) -> Choice| {
            habits
                .clone()
                .map(|(text, kind)| Answer::new(text, [choice(self.get(kind).latin.clone())]))
        };
        let of_column = |header: &String| {
            Answer::new(
                ForestMessage::ColumnIsSpecies {
                    header: header.clone(),
                },
                [Choice::Column(Field::Species, header.clone())],
            )
        };

        let unknown: usize = naming.unmatched.iter().map(|(_, count)| count).sum();
        if counts.len() == 1 && naming.has_blanks {
            let answers = answers(Choice::DefaultSpecies)
                .into_iter()
                .chain(naming.possible_columns.iter().map(of_column));
            notes.warn(Question::new(
                Topic::Species,
                ForestMessage::WhichSpecies,
                answers,
            ));
        } else if unknown as f64 > UNKNOWN_SHARE * counts.values().sum::<usize>() as f64 {
            let answers =
                answers(|latin| Choice::SpeciesName(ImportOptions::ANY_OTHER.into(), latin));
            notes.warn(Question::new(
                Topic::Species,
                ForestMessage::WhatAreUnknownSpecies,
                answers,
            ));
        }
    }

    /// Returns the Latin name of a tree whose species the survey gives as a number that is known.
    pub fn name_of_number(&self, tree: &Tree) -> Option<&str> {
        let is_known = ![Self::CONIFER, Self::BROADLEAF].contains(&tree.kind);
        (is_known && tree.species.starts_with(|c: char| c.is_ascii_digit()))
            .then(|| self.get(tree.kind).latin.as_str())
    }

    /// Tells whether the species is one of the forests of the United States. That is unknown for a name that is not in
    /// the catalogue.
    pub fn is_american(&self, name: &str) -> Option<bool> {
        let Some(Match::Named(kind)) = self.find(name) else {
            return None;
        };
        let species = self.get(kind);
        // FVS also has codes for these, since they are planted there.
        let is_european =
            ["Picea abies", "Pinus sylvestris", "Pinus nigra"].contains(&species.latin.as_str());
        let is_listed = codes::is_in_fvs(&species.latin);
        species
            .latin
            .contains(' ')
            .then_some(is_listed && !is_european)
    }

    /// Whether the name is no species' name, and so may be a code.
    fn is_code(&self, name: &str) -> bool {
        !name.is_empty() && (self.codes.contains(&key(name)) || self.find(name).is_none())
    }

    fn matches(
        &self,
        counts: &Counts,
        naming: &Naming,
        choices: &SpeciesChoices,
        notes: &mut Notes,
    ) -> Result<Matches> {
        let of_stand = || {
            counts
                .iter()
                .map(|(name, count)| (&**name, *count))
                .collect()
        };
        let of_file = || {
            naming
                .in_file
                .iter()
                .map(|(name, count)| (&**name, *count))
                .collect()
        };
        let mut coded: Vec<(&str, usize)> = if naming.in_file.is_empty() {
            of_stand()
        } else {
            of_file()
        };
        coded.retain(|(name, _)| self.is_code(name));

        let has_codes = counts.keys().any(|name| self.is_code(name));
        let mut systems: Vec<&CodeSystem> = Vec::new();
        if let Some(name) = &choices.codes {
            systems.push(system_named(name)?);
        } else if has_codes && naming.read_as.is_empty() {
            systems.extend(
                naming
                    .code_systems
                    .iter()
                    .filter_map(|name| system_named(name).ok()),
            );
            let is_left = |(code, _): &(&str, usize)| {
                systems.iter().all(|system| system.latin(code).is_none())
            };
            coded.retain(is_left);
            systems.extend(self.likeliest_system(&coded, naming, notes));
        }

        let by_system = |code: &str| {
            systems
                .iter()
                .find_map(|system| self.in_system(system, code))
        };
        let matched = |name: &Arc<str>| match self.is_code(name) {
            true => by_system(name)
                .or_else(|| self.find(name))
                .or_else(|| self.in_any_system(name)),
            false => self.find(name),
        };
        Ok(counts
            .keys()
            .filter_map(|name| Some((name.clone(), matched(name)?)))
            .collect())
    }

    /// Looks a code up in one system. FIA numbers that a species file gives come before the system's own.
    fn in_system(&self, system: &CodeSystem, code: &str) -> Option<Match> {
        let by_number = || self.fia.get(&code.parse().ok()?).copied();
        let own = by_number().filter(|_| system.name == "fia");
        // The catalogue has every conifer.
        let kind_of = |latin: &str| self.find(latin).map_or(Self::BROADLEAF, Match::kind);
        let listed = || system.latin(code).map(kind_of);
        own.or_else(listed).map(Match::Named)
    }

    /// Looks up a code of letters that the file's system lacks. It matches only if all the systems that have it agree
    /// on its habit.
    fn in_any_system(&self, code: &str) -> Option<Match> {
        let has_letters =
            code.len() >= MIN_FOREIGN_CODE_CHARS && code.starts_with(char::is_alphabetic);
        let systems = has_letters.then(codes::all)?.iter();
        let mut meanings = systems.filter_map(|system| self.in_system(system, code));

        let first = meanings.next()?;
        meanings
            .all(|other| self.habit(other) == self.habit(first))
            .then_some(first)
    }

    fn habit(&self, found: Match) -> Habit {
        self.get(found.kind()).habit
    }

    /// The system that knows most of the coded trees.
    fn likeliest_system(
        &self,
        coded: &[(&str, usize)],
        naming: &Naming,
        notes: &mut Notes,
    ) -> Option<&'static CodeSystem> {
        let known = |system: &CodeSystem| -> usize {
            let is_known = |(code, _): &&(&str, usize)| self.in_system(system, code).is_some();
            coded.iter().filter(is_known).map(|(_, count)| count).sum()
        };
        let merit = |system: &CodeSystem| (known(system), system.suits(&naming.header));

        let systems = (!coded.is_empty()).then(codes::all)?.iter();
        let fitting: Vec<&CodeSystem> = systems
            .filter(|system| self.could_be(system, known(system), coded, naming))
            .collect();
        let best = *fitting.iter().rev().max_by_key(|system| merit(system))?;

        let disagrees = |other: &&&CodeSystem| {
            let habit = |system: &CodeSystem, code: &str| {
                self.in_system(system, code).map(|found| self.habit(found))
            };
            merit(other) == merit(best)
                && coded
                    .iter()
                    .any(|(code, _)| habit(other, code) != habit(best, code))
        };
        let rivals = Vec::from_iter(fitting.iter().filter(disagrees).copied());
        let Some(rival) = rivals.first() else {
            notes.assume(ForestMessage::CodeSystem {
                system: best.title.clone(),
            });
            return Some(best);
        };

        let (code, _) = coded
            .iter()
            .find(|(code, _)| best.latin(code) != rival.latin(code))
            .unwrap_or(&coded[0]);
        let answer = |system: &CodeSystem| {
            let latin = system.latin(code).unwrap_or("?").into();
            let text: Message = ForestMessage::CodeSystemWithExample {
                system: system.title.clone(),
                code: code.to_string(),
                latin,
            }
            .into();
            Answer::new(text, [Choice::SpeciesCodes(system.name.clone())])
        };
        let answers = [best].into_iter().chain(rivals.iter().copied()).map(answer);
        notes.warn(Question::new(
            Topic::Species,
            ForestMessage::WhichCodeSystem,
            answers,
        ));
        Some(best)
    }

    fn could_be(
        &self,
        system: &CodeSystem,
        known: usize,
        coded: &[(&str, usize)],
        naming: &Naming,
    ) -> bool {
        let all = coded.iter().map(|(_, count)| count).sum::<usize>() as f64;
        let known_codes = || {
            coded
                .iter()
                .map(|(code, _)| *code)
                .filter(|code| self.in_system(system, code).is_some())
        };
        let numbers = known_codes().filter(|code| code.starts_with(|c: char| c.is_ascii_digit()));
        // A system of letters may have a few such codes, as USDA has 2TD for a deciduous tree.
        if numbers.count() * 2 < known_codes().count().max(1) {
            return known as f64 >= LETTERS_SHARE * all && known_codes().any(|code| code.len() > 1);
        }

        let is_small = |(code, _): &(&str, usize)| {
            code.parse()
                .is_ok_and(|number: u32| number < OWN_NUMBERS_BELOW)
        };
        if system.name != "fia" {
            return system.suits(&naming.header)
                && known as f64 >= NUMBERS_SHARE * all
                && !coded.iter().all(is_small);
        }

        // FIA has numbers for hundreds of species. Without inches to speak for it, its commonest must be there.
        let is_common = |(code, _): &&(&str, usize)| {
            code.parse()
                .is_ok_and(|number| self.fia.contains_key(&number))
        };
        let common: usize = coded.iter().filter(is_common).map(|(_, count)| count).sum();
        let is_american = naming.is_imperial || system.suits(&naming.header);
        let counted = if is_american { known } else { common };
        counted as f64 > LETTERS_SHARE * all && !coded.iter().any(is_small)
    }

    fn as_listed(&self, counts: &Counts, read_as: &BTreeMap<String, String>) -> Matches {
        let listed = |name: &Arc<str>| {
            let kind = self.find(read_as.get(&**name)?)?.kind();
            Some((name.clone(), Match::Named(kind)))
        };
        counts.keys().filter_map(listed).collect()
    }

    fn as_chosen(&self, choices: &SpeciesChoices) -> Result<Matches> {
        let chosen = |(name, meaning): (&String, &String)| match self.find(meaning) {
            Some(found) => Ok((name.as_str().into(), Match::Named(found.kind()))),
            None => bail!(ForestMessage::UnknownSpeciesChosen {
                name: name.clone(),
                meaning: meaning.clone()
            }),
        };
        choices.names.iter().map(chosen).collect()
    }

    /// Finds the meanings that an exported tree list must record so that its names are read the same again. Most stands
    /// need none.
    fn worth_keeping(
        &self,
        counts: &Counts,
        matches: &Matches,
        choices: &SpeciesChoices,
    ) -> Result<BTreeMap<String, String>> {
        let unaided = self.matches(
            counts,
            &Naming::default(),
            &SpeciesChoices::default(),
            &mut Notes::default(),
        )?;
        let kind = |matches: &Matches, name: &Arc<str>| matches.get(name).map(|found| found.kind());
        let differs = |name: &Arc<str>| kind(matches, name) != kind(&unaided, name);
        if !counts.keys().any(differs) {
            return Ok(BTreeMap::new());
        }

        let needs_it = |name: &&Arc<str>| {
            differs(name) || self.is_code(name) || choices.names.contains_key(&***name)
        };
        let with_latin = |name: &Arc<str>| {
            Some((
                name.to_string(),
                self.get(kind(matches, name)?).latin.clone(),
            ))
        };
        Ok(counts
            .keys()
            .filter(needs_it)
            .filter_map(with_latin)
            .collect())
    }

    /// Chooses the entry for unmatched names: a conifer or a broadleaf, whichever the stand has more of.
    fn generic(&self, counts: &Counts, matches: &Matches) -> u16 {
        let trees_of = |habit: Habit| -> usize {
            let has_it = |(name, _): &(&Arc<str>, &usize)| {
                matches
                    .get(*name)
                    .is_some_and(|found| self.habit(*found) == habit)
            };
            counts.iter().filter(has_it).map(|(_, count)| count).sum()
        };

        let are_unnamed = counts.keys().all(|name| name.is_empty());
        if are_unnamed || trees_of(Habit::Conifer) > trees_of(Habit::Broadleaf) {
            Self::CONIFER
        } else {
            Self::BROADLEAF
        }
    }

    fn report(&self, counts: &Counts, matches: &Matches, generic: u16, notes: &mut Notes) {
        let listed = |test: fn(Option<&Match>) -> bool, most: usize| {
            let names = counts
                .iter()
                .filter(|(name, _)| !name.is_empty() && test(matches.get(*name)));
            let counted = |(name, &count): (&Arc<str>, &usize)| {
                SurveyMessage::QuotedCounted {
                    name: name.to_string(),
                    count,
                }
                .into()
            };
            List::new(names.map(counted), most)
        };

        let by_genus = listed(|found| matches!(found, Some(Match::Genus(_))), 4);
        if !by_genus.is_empty() {
            notes.assume(ForestMessage::MatchedByGenus { species: by_genus });
        }
        let other_latin = listed(|found| found == Some(&Match::OtherLatin), 4);
        if !other_latin.is_empty() {
            notes.assume(ForestMessage::OtherBroadleaves {
                species: other_latin,
            });
        }

        let habit = self.get(generic).latin.to_lowercase();
        let unmatched = listed(|found| found.is_none(), 100);
        match counts.get("") {
            Some(_) if counts.len() == 1 => notes.assume(ForestMessage::NoSpeciesGiven {
                habit: habit.clone(),
            }),
            Some(&count) => notes.assume(ForestMessage::SomeSpeciesBlank {
                count,
                habit: habit.clone(),
            }),
            None => {}
        }
        if !unmatched.is_empty() {
            notes.warn(ForestMessage::UnmatchedSpecies {
                habit,
                species: unmatched,
            });
        }
    }
}

fn system_named(name: &str) -> Result<&'static CodeSystem> {
    match codes::all().iter().find(|system| system.name == name) {
        Some(system) => Ok(system),
        None => bail!(ForestMessage::NoSuchCodeSystem {
            name: name.into(),
            names: listing(codes::system_names(), 30)
        }),
    }
}
