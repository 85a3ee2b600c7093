//! What a header says: its field, its unit and its year. The words are in `assets/columns.toml`.

use super::hints::{Grouping, Hints};
use crate::{
    base::text::{key, narrow},
    survey::{Field, Status, Unit, parts::Time},
};
use serde::Deserialize;
use std::{
    collections::{BTreeMap, HashMap},
    sync::LazyLock,
};

/// Ranks from here on belong to names that could mean something else.
const WEAK: usize = 1000;
/// These words may stand before the number of a visit, as in `dbh_t1`.
const VISIT_MARKS: [&str; 6] = ["t", "c", "yr", "year", "census", "visit"];

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct HeaderMatch {
    pub field: Field,
    /// A lower rank is a better match.
    pub rank: usize,
    /// The header carries this year or running number, or 0 if it has none.
    pub number: u32,
}

impl HeaderMatch {
    pub fn is_weak(&self) -> bool {
        self.rank >= WEAK
    }
}

struct Words {
    fields: HashMap<String, (Field, usize)>,
    statuses: HashMap<String, Status>,
}

#[derive(Deserialize)]
struct Names {
    names: Vec<String>,
    #[serde(default)]
    weak: Vec<String>,
}

#[derive(Deserialize)]
pub(super) struct WordLists {
    fields: BTreeMap<Field, Names>,
    statuses: BTreeMap<Status, Vec<String>>,
    pub hints: Hints,
    pub groups: BTreeMap<Grouping, Vec<String>>,
}

pub(super) static WORD_LISTS: LazyLock<WordLists> = LazyLock::new(|| {
    toml::from_str(include_str!("../../../assets/columns.toml")).expect("columns.toml is valid")
});

static WORDS: LazyLock<Words> = LazyLock::new(|| {
    let file = &*WORD_LISTS;
    let mut words = Words {
        fields: HashMap::new(),
        statuses: HashMap::new(),
    };

    for (field, lists) in &file.fields {
        for (name, rank) in lists
            .names
            .iter()
            .zip(0..)
            .chain(lists.weak.iter().zip(WEAK..))
        {
            words.fields.entry(key(name)).or_insert((*field, rank));
        }
    }

    for (status, names) in &file.statuses {
        words
            .statuses
            .extend(names.iter().map(|name| (key(name), *status)));
    }

    words
});

pub fn status_named(word: &str) -> Option<Status> {
    let plain = key(word);
    // A decay class may follow the word, as in `snag3`. After a letter or two, a digit makes another code.
    let without_class =
        || Some(plain.trim_end_matches(|c: char| c.is_ascii_digit())).filter(|bare| bare.len() > 2);
    WORDS
        .statuses
        .get(&plain)
        .or_else(|| WORDS.statuses.get(without_class()?))
        .copied()
}

/// Returns the status that a phrase names, even where details follow it, as in `Dead, broken bole`.
pub fn status_of_phrase(phrase: &str) -> Option<Status> {
    let leading = || {
        let (leading, _) = phrase.split_once([',', ';', ':', '(', '，', '（'])?;
        status_named(leading).filter(|_| leading.len() > 1)
    };
    // Of two words, as in `Dead, lying`, the one that is further from life counts.
    let of_two_words = || {
        let (first, second) = phrase.split_once([' ', '_', '-', '/'])?;
        let is_word = first.len() > 1 && second.len() > 1;
        Some(status_named(first)?.max(status_named(second)?)).filter(|_| is_word)
    };
    status_named(phrase).or_else(of_two_words).or_else(leading)
}

pub fn read(header: &str) -> Option<HeaderMatch> {
    let lookup = |words: &[String], number: u32| {
        let plain = key(&words.concat());
        let bare = plain.strip_prefix("tree").filter(|rest| !rest.is_empty());
        let &(field, rank) = WORDS
            .fields
            .get(&plain)
            .or_else(|| WORDS.fields.get(bare?))?;

        Some(HeaderMatch {
            field,
            rank,
            number,
        })
    };

    let all = split(without_box_number(header));
    let mut words = without_unit(&all).0;
    if let Some(matched) = lookup(&all, 0).or_else(|| lookup(&words, 0)) {
        return Some(matched);
    }

    // A plot in square metres or hectares is the plot's area.
    if let Some((words, _)) = without_area_unit(&all)
        && let Some(matched) = lookup(&words, 0)
            .filter(|matched| matches!(matched.field, Field::Plot | Field::PlotArea))
    {
        return Some(HeaderMatch {
            field: Field::PlotArea,
            ..matched
        });
    }

    let is_year = |word: &String| {
        word.parse()
            .is_ok_and(|year: u32| (1900..2100).contains(&year))
    };

    let counts = |word: &&String| word.len() <= 2 && word.parse::<u32>().is_ok();
    let mut number = 0;
    if let Some(at) = words.iter().position(is_year) {
        number = words.remove(at).parse().unwrap_or(0);
        let is_of_the_date = |word: &str| word == "年" || Time::is_month(word);
        words.retain(|word| !is_of_the_date(word));
        words = words
            .iter()
            .map(|word| word.trim_start_matches('年').to_owned())
            .collect();
    } else if words.last().filter(counts).is_some() && words.len() > 1 && words[0].len() > 1 {
        number = words
            .pop()
            .map_or(0, |digits| running_number_or_year(&digits));
        if words.len() > 1
            && words
                .last()
                .is_some_and(|word| VISIT_MARKS.contains(&word.as_str()))
        {
            words.pop();
        }
    }

    // A header in two scripts, or with an explanation in brackets, is as good as either part.
    let (latin, chinese): (Vec<_>, Vec<_>) =
        words.iter().cloned().partition(|word| word.is_ascii());

    let bilingual = !chinese.is_empty() && chinese.iter().all(|word| word.chars().all(is_chinese));
    lookup(&words, number)
        .or_else(|| {
            bilingual.then(|| lookup(&chinese, number).or_else(|| lookup(&latin, number)))?
        })
        .or_else(|| {
            let matched = read(header.split_once(['(', '[', '（'])?.0)?;
            let number = number.max(matched.number);
            Some(HeaderMatch { number, ..matched })
        })
        .or_else(|| {
            // Three words name a crown's radius, whatever explanation follows them.
            let matched = lookup(words.get(..3)?, 0)?;
            Field::RADII.contains(&matched.field).then_some(matched)
        })
}

/// Leaves out the number of a form's box, as in `DBH [15]` or `7_DBH`.
fn without_box_number(header: &str) -> &str {
    let numbered = header
        .split_once('_')
        .filter(|(number, _)| number.len() < 3 && number.parse::<u32>().is_ok());
    let header = numbered.map_or(header, |(_, name)| name);
    let boxed = header
        .strip_suffix(']')
        .and_then(|rest| rest.rsplit_once('['));
    let is_number = |(_, inner): &(&str, &str)| inner.len() < 4 && inner.parse::<u32>().is_ok();
    boxed.filter(is_number).map_or(header, |(name, _)| name)
}

/// Reads the digits that end a header. One digit is a running number, but `05` and `96` are years.
fn running_number_or_year(digits: &str) -> u32 {
    let number = digits.parse().unwrap_or(0);
    if digits.len() == 1 {
        number
    } else {
        Time::full_year(number)
    }
}

pub fn area_unit(header: &str) -> Option<Unit> {
    without_area_unit(&split(header)).map(|(_, unit)| unit)
}

/// Splits a unit of area off the end of a header. The unit may be two words, since `m2` splits at its digit.
fn without_area_unit(words: &[String]) -> Option<(Vec<String>, Unit)> {
    (1..words.len())
        .find_map(|at| Some((words[..at].to_vec(), Unit::of_area(&words[at..].concat())?)))
}

/// Returns the unit that a header states.
pub fn unit(header: &str) -> Option<Unit> {
    let bracketed = header
        .split(['(', '[', ')', ']', '/'])
        .skip(1)
        .find_map(|inner| inner.trim().parse().ok());

    // In German, "Grad" is degrees; grads are "gon".
    let german_degrees = header.contains("Grad") && !header.to_lowercase().contains("azimuth");
    let unit = bracketed.or(without_unit(&split(header)).1);

    if german_degrees && unit == Some(Unit::GRAD) {
        Some(Unit::DEG)
    } else {
        unit
    }
}

fn without_unit(words: &[String]) -> (Vec<String>, Option<Unit>) {
    let mut words = words.to_vec();
    if let Some(at) = words
        .iter()
        .rposition(|word| Unit::spelled(word).is_some())
        .filter(|&at| at > 0)
    {
        let unit = Unit::spelled(&words.remove(at));
        if at > 1 && ["in", "en"].contains(&words[at - 1].as_str()) {
            words.remove(at - 1);
        }
        return (words, unit);
    }

    // Written without a break, as in `dbhcm` or `树高米`.
    let whole = key(&words.concat());
    // `diametros` is a plural, and no diameter in metres.
    if let Some(singular) = whole
        .strip_suffix('s')
        .filter(|one| one.len() > 5 && WORDS.fields.contains_key(*one))
    {
        return (vec![singular.to_owned()], None);
    }
    if !WORDS.fields.contains_key(&whole) {
        for (at, _) in whole.char_indices().filter(|&(at, _)| at >= 2) {
            if let (true, Some(unit)) = (
                WORDS.fields.contains_key(&whole[..at]),
                Unit::spelled(&whole[at..]),
            ) {
                return (vec![whole[..at].to_owned()], Some(unit));
            }
        }
    }

    (words, None)
}

/// Returns whether the character is Chinese or Japanese.
fn is_chinese(c: char) -> bool {
    ('\u{3040}'..='\u{9fff}').contains(&c)
}

/// Splits a header into lower-case words at punctuation, at changes of script and at the capitals of `camelCase`.
pub fn split(header: &str) -> Vec<String> {
    let class = |c: char| (c.is_ascii_digit(), is_chinese(c), "%°".contains(c));
    let mut words: Vec<String> = Vec::new();
    let mut previous: Option<char> = None;

    for c in header
        .chars()
        .take(200)
        .map(narrow)
        .filter(|c| !('\u{300}'..='\u{36f}').contains(c))
    {
        if !c.is_alphanumeric() && !"%°".contains(c) {
            previous = None;
            continue;
        }

        match (previous, words.last_mut()) {
            (Some(p), Some(word))
                if class(p) == class(c) && !(p.is_lowercase() && c.is_uppercase()) =>
            {
                word.extend(c.to_lowercase());
            }
            _ => words.push(c.to_lowercase().collect()),
        }

        previous = Some(c);
    }

    words
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn headers_in_seven_languages() {
        for (header, field, stated) in [
            ("DBH (cm)", Field::Dbh, Some(Unit::CM)),
            ("dbhmm", Field::Dbh, Some(Unit::MM)),
            ("DBH in cm", Field::Dbh, Some(Unit::CM)),
            ("dbh_in", Field::Dbh, Some(Unit::IN)),
            ("DBH (0.1in)", Field::Dbh, Some(Unit::TENTH_IN)),
            ("d1.3", Field::Dbh, None),
            ("DBH_2019_cm", Field::Dbh, Some(Unit::CM)),
            ("2020年胸径", Field::Dbh, None),
            ("胸径（厘米）", Field::Dbh, Some(Unit::CM)),
            ("树高 H/m", Field::Height, Some(Unit::M)),
            ("X坐标", Field::X, None),
            ("冠高", Field::CrownWidest, None),
            ("stammumfangCM", Field::Girth, Some(Unit::CM)),
            ("HOEHE [dm]", Field::Height, Some(Unit::DM)),
            ("Azimut (gon)", Field::Azimuth, Some(Unit::GRAD)),
            ("Azimut (Grad)", Field::Azimuth, Some(Unit::DEG)),
            ("Circonférence (cm)", Field::Girth, Some(Unit::CM)),
            ("DIAMETRO DE COPA", Field::CrownWidth, None),
            ("Crown ratio %", Field::CrownRatio, Some(Unit::PERCENT)),
            ("Tree_Local_x", Field::X, None),
            ("DBH OCT 2019", Field::Dbh, None),
            ("胸高直径(cm)", Field::Dbh, Some(Unit::CM)),
            ("樹高（ｍ）", Field::Height, Some(Unit::M)),
            ("プロット番号", Field::Plot, None),
            ("Circunferência (cm)", Field::Girth, Some(Unit::CM)),
            ("Diâmetro da copa", Field::CrownWidth, None),
            ("Talhão", Field::Stand, None),
        ] {
            assert_eq!(
                (read(header).map(|r| r.field), unit(header)),
                (Some(field), stated),
                "{header}"
            );
        }

        for header in [
            "s",
            "e",
            "W",
            "V_m3ha",
            "social_status",
            "Bear_damage_percent",
        ] {
            assert_eq!(read(header), None, "{header}");
        }
    }
}
