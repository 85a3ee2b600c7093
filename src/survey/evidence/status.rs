//! Finds a column that tells live trees from dead ones.

use super::{ColumnSearch, values::NEARLY_ALL_PERCENT};
use crate::{
    base::listing,
    survey::{
        Field, Status, SurveyMessage,
        columns::headers::{status_named, status_of_phrase},
    },
};
use std::collections::BTreeMap;

/// Dead trees may be rare, so many cells are looked at.
const SAMPLE_CELLS: usize = 5000;
/// A column with more different values is no list of codes.
const MAX_CODES: usize = 40;

/// What a column's cells say, in rising order of certainty.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Evidence {
    /// The header hints at a status, and every tree is live. A column about tags or health would say the same.
    AllLive,
    /// The header hints at a status, but the codes are the survey's own.
    UnknownCodes,
    /// The column is about something else, such as vigour or remarks, but calls some trees dead.
    SomeDead,
    LiveAndDead,
}

pub fn find(search: &mut ColumnSearch) {
    let has_flag = !search.lacks(Field::Dead) || !search.lacks(Field::Alive);
    let is_unread = search.lacks(Field::Status);
    if has_flag || !(is_unread || is_about_health(search)) {
        return;
    }

    let hinted = search.hinted(Field::Status);
    let judge = |index: usize| {
        let codes = codes(search, index)?;
        Some((evidence(&codes, hinted.contains(&index))?, index))
    };
    // Some crews write "dead" in place of a species that they cannot tell.
    let columns = search
        .unread()
        .into_iter()
        .chain(search.mapping.index(Field::Species));
    let Some((evidence, index)) = columns
        .filter_map(judge)
        .rev()
        .max_by_key(|(evidence, _)| *evidence)
    else {
        return;
    };

    let header = search.header(index).to_owned();
    match evidence {
        Evidence::LiveAndDead => search.assign_and_note(Field::Status, index),
        _ if !is_unread => {}
        Evidence::AllLive => search.assign_and_note(Field::Status, index),
        Evidence::SomeDead => {
            search.assign(Field::Status, index);
            search.mapping.status_is_remark = true;
            search.notes.warn(SurveyMessage::DeadByRemark { header });
        }
        Evidence::UnknownCodes => {
            let codes = listing(codes(search, index).unwrap_or_default().into_keys(), 8);
            search
                .notes
                .warn(SurveyMessage::StatusUnread { header, codes });
        }
    }
}

/// Returns whether the column that is read as the status calls every tree live, as one of "good" and "poor" does.
fn is_about_health(search: &ColumnSearch) -> bool {
    let is_chosen = search.options.specifies(Field::Status) || search.mapping.convention.is_some();
    let codes = search
        .mapping
        .index(Field::Status)
        .filter(|_| !is_chosen)
        .and_then(|index| codes(search, index));
    codes.is_some_and(|codes| {
        codes
            .keys()
            .all(|code| status_of_phrase(code) == Some(Status::Live))
    })
}

/// Returns the column's values with their counts, or `None` if it has too many different numbers to be codes.
fn codes<'a>(search: &ColumnSearch<'a>, index: usize) -> Option<BTreeMap<&'a str, usize>> {
    let mut counts = BTreeMap::new();
    for cell in search.table.sample(index, SAMPLE_CELLS) {
        *counts.entry(cell).or_default() += 1;
        if counts.len() > MAX_CODES && cell.starts_with(|c: char| c.is_ascii_digit() || c == '-') {
            return None;
        }
    }
    Some(counts)
}

fn evidence(codes: &BTreeMap<&str, usize>, is_hinted: bool) -> Option<Evidence> {
    let count = |test: &dyn Fn(&str) -> bool| -> usize {
        codes
            .iter()
            .filter(|(code, _)| test(code))
            .map(|(_, count)| count)
            .sum()
    };
    let all = count(&|_| true);
    let known = count(&|code| status_of_phrase(code).is_some());
    let live = count(&|code| status_of_phrase(code) == Some(Status::Live));
    let dead = count(&|code| status_of_phrase(code) == Some(Status::Dead));

    // A and D are also quality grades, so letters count only where there are no others.
    let is_letter = |code: &str| code.len() == 1;
    let has_other_letters = codes
        .keys()
        .any(|code| is_letter(code) && status_named(code).is_none());
    let is_status = known * 100 >= all * NEARLY_ALL_PERCENT && (is_hinted || !has_other_letters);

    // Beside a hinting header, some codes of the survey's own do not unsettle "live" and "dead".
    let is_mostly_status = is_hinted && known * 2 >= all;

    if ((is_status || is_mostly_status) && live > 0 && dead > 0)
        || (is_status && is_hinted && known > live)
    {
        Some(Evidence::LiveAndDead)
    } else if is_status && is_hinted && live > 0 {
        Some(Evidence::AllLive)
    } else if codes.keys().any(|code| is_word_for_dead(code)) {
        Some(Evidence::SomeDead)
    } else {
        (is_hinted && (2..=MAX_CODES).contains(&codes.len())).then_some(Evidence::UnknownCodes)
    }
}

/// Returns whether the cell clearly says "dead". Short ASCII words mean too many things to count.
pub fn is_word_for_dead(cell: &str) -> bool {
    const MIN_LETTERS: usize = 4;
    (cell.len() >= MIN_LETTERS || !cell.is_ascii()) && status_named(cell) == Some(Status::Dead)
}
