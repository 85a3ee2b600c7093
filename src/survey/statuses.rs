//! Reads a tree's status from whichever columns and codes the survey uses.

use super::{
    Field, ImportOptions, Status,
    columns::{Column, headers},
    conventions::{Override, Presence},
    evidence::status::{is_word_for_dead, is_word_for_stump},
    parts::{Time, plain_name},
    records::RowContext,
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
    context: RowContext<'a>,
    /// The first of these columns that holds something gives the status.
    columns: Vec<Column>,
    /// These are the yes/no columns, each with the status that a yes means.
    flags: Vec<(usize, Status)>,
    overrides: Vec<(usize, &'static Override)>,
    /// This caches the meaning of each code. For a yes/no column, the key includes the status that a yes means.
    presences: HashMap<(&'a str, Option<Status>), Option<Presence>>,
    pub unknown_codes: BTreeMap<&'a str, usize>,
}

impl<'a> StatusReader<'a> {
    pub fn new(context: RowContext<'a>) -> Self {
        let RowContext {
            table,
            mapping,
            options,
            ..
        } = context;
        let others = mapping
            .combined
            .get(&Field::Status)
            .into_iter()
            .flat_map(|(_, others)| others);
        let flags = [(Field::Dead, Status::Dead), (Field::Alive, Status::Live)];

        let overrides = mapping
            .convention
            .filter(|_| !options.specifies(Field::Status))
            .into_iter();
        let overrides = overrides.flat_map(|convention| &convention.overrides);
        Self {
            context,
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
            presences: HashMap::new(),
            unknown_codes: BTreeMap::new(),
        }
    }

    pub fn presence(&mut self, row: usize) -> Presence {
        let table = self.context.table;
        let code_in = |index: usize| {
            Some(number::without_point_zero(table.get(row, index)))
                .filter(|code| !number::is_missing(code))
        };

        let code = self.columns.iter().find_map(|column| code_in(column.index));
        let by_code = code.and_then(|code| self.meaning(code, None));
        let mut presence = by_code.unwrap_or(Presence::Present(self.context.default_status));

        // A tree that any column calls dead is dead.
        for place in 0..self.flags.len() {
            let (index, yes) = self.flags[place];
            let by_flag = code_in(index).and_then(|code| self.meaning(code, Some(yes)));
            if presence == Presence::Present(Status::Live) {
                presence = by_flag.unwrap_or(presence);
            }
        }

        let applies = |(index, rule): &&(usize, &Override)| {
            code_in(*index).is_some_and(|code| plain_name(code) == plain_name(&rule.code))
        };
        match self.overrides.iter().find(applies) {
            Some((_, rule)) if matches!(presence, Presence::Present(status) if status.is_standing()) => {
                Presence::Present(rule.status)
            }
            _ => presence,
        }
    }

    fn meaning(&mut self, code: &'a str, yes: Option<Status>) -> Option<Presence> {
        let context = self.context;
        let look_up = || {
            let given = context
                .options
                .statuses
                .get(code)
                .map(|status| Presence::Present(*status));
            let known = || match yes {
                Some(yes) => meaning_of_flag(code, yes).map(Presence::Present),
                None => meaning_of_code(code, context),
            };
            let of_others = context.options.statuses.get(ImportOptions::ANY_OTHER);
            given
                .or_else(known)
                .or(of_others.map(|status| Presence::Present(*status)))
        };

        let presence = *self.presences.entry((code, yes)).or_insert_with(look_up);
        if presence.is_none() {
            *self.unknown_codes.entry(code).or_default() += 1;
        }
        presence
    }
}

fn meaning_of_flag(code: &str, yes: Status) -> Option<Status> {
    let no = if yes == Status::Live {
        Status::Dead
    } else {
        Status::Live
    };
    let is_among = |words: &[&str]| words.iter().any(|word| key(word) == key(code));
    let is_date = Time::parse(code, false).is_some_and(Time::is_dated);
    if is_among(&YES) || is_date {
        Some(yes)
    } else if is_among(&NO) {
        Some(no)
    } else {
        headers::status_of_phrase(code)
    }
}

fn meaning_of_code(code: &str, context: RowContext) -> Option<Presence> {
    let mapping = context.mapping;
    if mapping.status_is_remark {
        let status = if is_word_for_stump(code) {
            Status::Stump
        } else if is_word_for_dead(code) {
            Status::Dead
        } else {
            context.default_status
        };
        return Some(Presence::Present(status));
    }

    let convention = mapping.convention;
    let others_are_live = convention.is_some_and(|own| own.other_statuses_are_live)
        && !context.options.specifies(Field::Status);
    let by_word = || {
        if others_are_live {
            Some(Status::Live)
        } else {
            headers::status_of_phrase(code)
        }
    };
    convention
        .and_then(|own| own.presence(code))
        .or_else(|| by_word().map(Presence::Present))
}
