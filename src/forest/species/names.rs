//! Matches one name, as people write it, to the catalogue.

use super::Catalogue;
use crate::base::text::key;

/// Words that name a tree by themselves, but mean something else within a longer name.
const ONLY_ALONE: [&str; 3] = ["tall", "gran", "cade"];
const LATIN_GENUS_ENDINGS: [&str; 6] = ["a", "us", "um", "is", "lon", "dron"];
const LATIN_EPITHET_ENDINGS: [&str; 11] = [
    "a", "us", "um", "is", "ii", "ae", "ense", "ens", "oides", "sp", "spp",
];
const MAX_TYPOS: usize = 1;
/// A genus with fewer letters than this is taken to be an abbreviation.
const MIN_GENUS_LETTERS: usize = 4;
/// Only this many words of a name are read.
const MAX_WORDS: usize = 8;
/// The first part of a compound name has at most this many characters.
const MAX_PREFIX_CHARS: usize = 30;
/// A shorter ending in Latin letters would match by chance.
const MIN_ENDING_BYTES: usize = 5;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Match {
    Named(u16),
    Genus(u16),
    /// A Latin name of a genus that the catalogue lacks. Since it has every conifer, this is a broadleaf.
    OtherLatin,
}

impl Match {
    pub fn kind(self) -> u16 {
        match self {
            Self::Named(kind) | Self::Genus(kind) => kind,
            Self::OtherLatin => Catalogue::BROADLEAF,
        }
    }
}

impl Catalogue {
    /// Finds the entry for the species or its genus.
    pub fn named(&self, name: &str) -> Option<u16> {
        self.find(name)
            .filter(|found| *found != Match::OtherLatin)
            .map(Match::kind)
    }

    pub fn is_species(&self, name: &str) -> bool {
        self.find(name).is_some()
    }

    fn exact(&self, text: &str) -> Option<u16> {
        self.names.get(&key(text)).copied()
    }

    pub(super) fn find(&self, name: &str) -> Option<Match> {
        if let Some(kind) = self.exact(name) {
            return Some(Match::Named(kind));
        }

        // Registers write "Oak, pin".
        let turned = name
            .split_once(',')
            .and_then(|(group, own)| self.exact(&format!("{own}{group}")));
        let words: Vec<&str> = name
            .split(|c: char| !c.is_alphanumeric())
            .filter(|word| !word.is_empty() && !["x", "X"].contains(word))
            .take(MAX_WORDS)
            .collect();
        let binomial = || self.exact(&words.get(..2)?.concat());
        if let Some(kind) = turned.or_else(binomial) {
            return Some(Match::Named(kind));
        }

        // What follows a Latin name is its author or variety, and may be any word: the botanist Spruce is no spruce.
        let first = *words.first()?;
        let latin_genus = self
            .exact(first)
            .filter(|kind| key(&self.get(*kind).latin) == key(first));
        if let Some(kind) = latin_genus {
            return Some(Match::Genus(kind));
        }
        if let Some(kind) = words
            .get(1)
            .and_then(|epithet| self.by_epithet(first, epithet))
        {
            return Some(Match::Named(kind));
        }

        let last = *words.last()?;
        let is_common_name = last.starts_with(char::is_lowercase) && self.by_word(last).is_some();
        if is_latin(&words) && !is_common_name {
            return Some(self.by_word(first).map_or(Match::OtherLatin, Match::Genus));
        }

        // A common name has its genus last in English and German, and first in French and Spanish.
        let (likelier, other) = if name.contains(',') {
            (first, last)
        } else {
            (last, first)
        };
        let by_word = self.by_word(likelier).or_else(|| self.by_word(other));
        by_word.or_else(|| self.by_ending(name)).map(Match::Genus)
    }

    /// Matches a name whose genus is abbreviated or misspelled, as in `P. sylvestris`. It fails if the name could be a
    /// conifer's as well as a broadleaf's.
    fn by_epithet(&self, genus: &str, epithet: &str) -> Option<u16> {
        let could_be = |kind: &u16| {
            let own = self.get(*kind).latin.split(' ').next().unwrap_or("");
            own.starts_with(genus) || strsim::damerau_levenshtein(own, genus) <= MAX_TYPOS
        };
        let mut kinds = self.epithets.get(epithet)?.iter().copied().filter(could_be);

        let first = kinds.next()?;
        kinds
            .all(|other| self.get(other).habit == self.get(first).habit)
            .then_some(first)
    }

    fn by_word(&self, word: &str) -> Option<u16> {
        let plain = key(word);
        let is_usable =
            word.len() > 2 && !ONLY_ALONE.contains(&plain.as_str()) && !self.codes.contains(&plain);
        self.exact(word).filter(|_| is_usable)
    }

    /// Matches a compound name, such as Schwarzpappel or 黄山松, by its ending.
    fn by_ending(&self, name: &str) -> Option<u16> {
        let endings = name
            .char_indices()
            .skip(1)
            .take(MAX_PREFIX_CHARS)
            .map(|(at, _)| &name[at..]);
        let is_group =
            |ending: &str, kind: u16| !self.get(kind).latin.contains(' ') || !ending.is_ascii();
        let is_latin_name = |ending: &str, kind: u16| key(&self.get(kind).latin) == key(ending);

        endings
            .filter(|ending| ending.len() >= MIN_ENDING_BYTES || !ending.is_ascii())
            .find_map(|ending| {
                self.exact(ending)
                    .filter(|&kind| is_group(ending, kind) && !is_latin_name(ending, kind))
            })
    }
}

/// Whether the words start as a binomial does.
fn is_latin(words: &[&str]) -> bool {
    let [genus, epithet, ..] = words else {
        return false;
    };
    let ends_in =
        |word: &str, endings: &[&str]| endings.iter().any(|ending| word.ends_with(ending));
    let is_lower_case = |word: &str| word.chars().all(|c| c.is_ascii_lowercase());

    genus.starts_with(|c: char| c.is_ascii_uppercase())
        && is_lower_case(&genus[1..])
        && is_lower_case(epithet)
        && genus.len() >= MIN_GENUS_LETTERS
        && (ends_in(genus, &LATIN_GENUS_ENDINGS) || ends_in(epithet, &LATIN_EPITHET_ENDINGS))
}
