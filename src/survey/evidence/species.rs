//! Finds the species column, and tells whether it needs the genus put before it.

use super::{
    Inquiry,
    values::{self, percent_of},
};
use crate::survey::{Field, Surroundings, columns::headers};

/// A column is one of species if this share of its cells is known, or if its header hints at it.
const KNOWN_PERCENT: usize = 60;

pub fn find(inquiry: &mut Inquiry, around: &Surroundings) {
    if inquiry.lacks(Field::Species) {
        let is_known =
            |index: &usize| percent_of(inquiry.table, *index, around.is_species) >= KNOWN_PERCENT;
        let is_text = |index: &usize| !values::are_measurements(inquiry.table, *index);
        let by_values = inquiry.unread().into_iter().find(is_known);
        let by_header = || inquiry.hinted(Field::Species).into_iter().find(is_text);

        if let Some(index) = by_values.or_else(by_header) {
            inquiry.settle(Field::Species, index);
        }
    }

    if inquiry.mapping.has(Field::Genus) {
        join_with_genus(inquiry, around);
    } else {
        prefer_known_names(inquiry, around);
    }
}

/// Local names under a plain header give way to Latin ones under a strange header.
fn prefer_known_names(inquiry: &mut Inquiry, around: &Surroundings) {
    let table = inquiry.table;
    let is_chosen = inquiry.options.settles(Field::Species) || inquiry.mapping.convention.is_some();
    let is_unknown =
        |index: &usize| percent_of(table, *index, around.is_species) < 100 - KNOWN_PERCENT;
    if is_chosen
        || inquiry
            .mapping
            .index(Field::Species)
            .filter(is_unknown)
            .is_none()
    {
        return;
    }

    // One word may be a family, or the forest's type.
    let is_full_name = |cell: &str| cell.contains(' ') && (around.is_species)(cell);
    let names_trees = |index: &usize| {
        percent_of(table, *index, is_full_name) >= KNOWN_PERCENT
            && !values::Runs::of(table, *index).is_constant()
    };
    if let Some(index) = inquiry.unread().into_iter().find(names_trees) {
        inquiry.settle(Field::Species, index);
    }
}

fn join_with_genus(inquiry: &mut Inquiry, around: &Surroundings) {
    let table = inquiry.table;
    let Some(species) = inquiry.mapping.index(Field::Species) else {
        return;
    };

    // A code or a common name may have been preferred, since the catalogue knows no epithet by itself.
    let is_lower_case = |index: &usize| percent_of(table, *index, is_written_as_epithet) > 50;
    let is_species_header = |index: &usize| {
        let reading = headers::read(inquiry.header(*index));
        reading.is_some_and(|reading| reading.field == Field::Species)
    };
    let mut columns = [species]
        .into_iter()
        .chain(inquiry.unread().into_iter().filter(is_species_header));
    let epithets = columns
        .find(is_lower_case)
        .filter(|index| *index == species || !inquiry.options.settles(Field::Species));

    match epithets {
        Some(index) => {
            inquiry.take(Field::Species, index);
            inquiry.mapping.joins_genus = true;
        }
        // Registers write ACER, RUBRUM.
        None => inquiry.mapping.joins_genus = percent_of(table, species, around.is_species) < 50,
    }
}

/// A lower-case word, perhaps with an author or a variety after it.
fn is_written_as_epithet(cell: &str) -> bool {
    let mut words = cell.split_whitespace();
    let is_lower_case = |word: &str| {
        word.chars()
            .all(|c| c.is_ascii_lowercase() || "-.×".contains(c))
    };
    let is_common_name = |second: &str| {
        is_lower_case(second) && !second.ends_with('.') && !cell.starts_with(['x', '×'])
    };
    words.next().is_some_and(is_lower_case) && !words.next().is_some_and(is_common_name)
}
