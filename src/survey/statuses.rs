//! What a row says of its tree's state, in whatever columns and codes.

use super::{
    Field, Status,
    columns::{Column, headers},
    conventions::{Fate, Override},
    evidence::status::is_word_for_dead,
    parts::plain_name,
    records::Setting,
};
use crate::{base::text::key, formats::table::number};
use std::collections::{BTreeMap, HashMap};

const YES: [&str; 16] = [
    "1",
    "y",
    "yes",
    "true",
    "t",
    "x",
    "ja",
    "oui",
    "si",
    "sim",
    "s",
    "是",
    "wahr",
    "vrai",
    "verdadero",
    "verdadeiro",
];
const NO: [&str; 14] = [
    "0", "n", "no", "false", "f", "nein", "non", "nao", "否", "falsch", "faux", "falso", "", "無",
];

pub struct StatusReader<'a> {
    setting: Setting<'a>,
    /// The first of them that holds something gives the status.
    columns: Vec<Column>,
    /// The yes/no columns, each with what a yes means.
    flags: Vec<(usize, Status)>,
    overrides: Vec<(usize, &'static Override)>,
    /// By code, and for a yes/no column by what a yes means.
    fates: HashMap<(&'a str, Option<Status>), Option<Fate>>,
    pub unknown_codes: BTreeMap<&'a str, usize>,
}

impl<'a> StatusReader<'a> {
    pub fn new(setting: Setting<'a>) -> Self {
        let Setting {
            table,
            mapping,
            options,
            ..
        } = setting;
        let others = mapping
            .combined
            .get(&Field::Status)
            .into_iter()
            .flat_map(|(_, others)| others);
        let flags = [(Field::Dead, Status::Dead), (Field::Alive, Status::Live)];

        let overrides = mapping
            .convention
            .filter(|_| !options.settles(Field::Status))
            .into_iter();
        let overrides = overrides.flat_map(|convention| &convention.overrides);
        Self {
            setting,
            columns: mapping
                .get(Field::Status)
                .into_iter()
                .chain(others)
                .copied()
                .collect(),
            flags: flags
                .into_iter()
                .filter_map(|(field, yes)| Some((mapping.index(field)?, yes)))
                .collect(),
            overrides: overrides
                .filter_map(|rule| Some((table.find(&rule.column)?, rule)))
                .collect(),
            fates: HashMap::new(),
            unknown_codes: BTreeMap::new(),
        }
    }

    pub fn fate(&mut self, row: usize) -> Fate {
        let table = self.setting.table;
        let code_in = |index: usize| {
            Some(number::without_point_zero(table.get(row, index)))
                .filter(|code| !number::is_missing(code))
        };

        let code = self.columns.iter().find_map(|column| code_in(column.index));
        let by_code = code.and_then(|code| self.meaning(code, None));
        let mut fate = by_code.unwrap_or(Fate::Present(self.setting.default_status));

        // A tree that any column calls dead is dead.
        for place in 0..self.flags.len() {
            let (index, yes) = self.flags[place];
            let by_flag = code_in(index).and_then(|code| self.meaning(code, Some(yes)));
            if fate == Fate::Present(Status::Live) {
                fate = by_flag.unwrap_or(fate);
            }
        }

        let applies = |(index, rule): &&(usize, &Override)| {
            code_in(*index).is_some_and(|code| plain_name(code) == plain_name(&rule.code))
        };
        match self.overrides.iter().find(applies) {
            Some((_, rule)) if matches!(fate, Fate::Present(status) if status.is_standing()) => {
                Fate::Present(rule.status)
            }
            _ => fate,
        }
    }

    fn meaning(&mut self, code: &'a str, yes: Option<Status>) -> Option<Fate> {
        let setting = self.setting;
        let look_up = || {
            let given = setting
                .options
                .statuses
                .get(code)
                .map(|status| Fate::Present(*status));
            given.or_else(|| match yes {
                Some(yes) => meaning_of_flag(code, yes).map(Fate::Present),
                None => meaning_of_code(code, setting),
            })
        };

        let fate = *self.fates.entry((code, yes)).or_insert_with(look_up);
        if fate.is_none() {
            *self.unknown_codes.entry(code).or_default() += 1;
        }
        fate
    }
}

fn meaning_of_flag(code: &str, yes: Status) -> Option<Status> {
    let no = if yes == Status::Live {
        Status::Dead
    } else {
        Status::Live
    };
    let is_among = |words: &[&str]| words.iter().any(|word| key(word) == key(code));
    if is_among(&YES) {
        Some(yes)
    } else if is_among(&NO) {
        Some(no)
    } else {
        headers::status_of_phrase(code)
    }
}

fn meaning_of_code(code: &str, setting: Setting) -> Option<Fate> {
    let mapping = setting.mapping;
    if mapping.status_is_remark {
        let status = if is_word_for_dead(code) {
            Status::Dead
        } else {
            setting.default_status
        };
        return Some(Fate::Present(status));
    }

    let convention = mapping.convention;
    let others_are_live = convention.is_some_and(|own| own.other_statuses_are_live)
        && !setting.options.settles(Field::Status);
    let by_word = || {
        if others_are_live {
            Some(Status::Live)
        } else {
            headers::status_of_phrase(code)
        }
    };
    convention
        .and_then(|own| own.fate(code))
        .or_else(|| by_word().map(Fate::Present))
}
