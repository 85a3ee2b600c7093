//! A small text table whose columns are found by their usual names.

use super::{
    Table, Vocabulary, from_text,
    number::{self, DecimalMark},
};
use crate::{
    base::{
        Error, Result,
        notes::Notes,
        text::{self, key},
    },
    formats::FormatMessage,
};
use std::ops::RangeInclusive;

/// The headers that one column may have, the best first.
pub type Names = &'static [&'static str];

struct Headers<'a>(&'a [Names]);

impl Vocabulary for Headers<'_> {
    fn header_score(&self, text: &str) -> usize {
        let mut names = self.0.iter().copied().flatten();
        usize::from(names.any(|name| key(name) == key(text)))
    }

    fn is_size(&self, _: &str) -> bool {
        false
    }

    fn is_unit(&self, _: &str) -> bool {
        false
    }

    fn is_usual_sheet(&self, _: &str) -> bool {
        false
    }
}

#[derive(Clone, Copy)]
pub struct Column {
    pub place: usize,
    mark: DecimalMark,
}

pub struct NamedColumns {
    pub table: Table,
}

impl NamedColumns {
    pub fn read(bytes: Vec<u8>, expected: &[Names]) -> Result<Self> {
        let (text, _) = text::decode(bytes, None)?;
        let table = from_text(&text, &Headers(expected), &mut Notes::default())?;
        Ok(Self { table })
    }

    pub fn find(&self, names: Names) -> Option<Column> {
        let place = names.iter().find_map(|name| self.table.find(name))?;
        Some(Column {
            place,
            mark: self.table.decimal_mark(place),
        })
    }

    pub fn number(&self, row: usize, column: Column, allowed: RangeInclusive<f64>) -> Result<f64> {
        let cell = self.table.get(row, column.place);
        let number = number::parse(cell, column.mark).filter(|number| allowed.contains(number));
        number.ok_or_else(|| {
            Error::input(FormatMessage::CellOutOfRange {
                header: self.table.headers[column.place].clone(),
                cell: cell.into(),
                low: *allowed.start(),
                high: *allowed.end(),
            })
        })
    }
}
