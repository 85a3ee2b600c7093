//! When a row was measured, as a table may say it: by a year, a date or a census number.

use crate::formats::table::number::{self, DecimalMark};
use std::ops::Range;

const YEARS: Range<f64> = 1800.0..2100.0;
const DAYS_A_YEAR: f64 = 365.25;
/// A two-digit year up to this one is in the 2000s, and a higher one is in the 1900s.
const LAST_SHORT_YEAR: u32 = 49;
const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Time {
    /// A later time has a greater order. For a year or a date, the order is in years, to within a day or two.
    pub order: f64,
    pub year: Option<u32>,
    pub has_day: bool,
}

impl Time {
    /// Parses a year, a date or a census number. `month_comes_first` decides how to read a date such as 3/4/2019.
    pub fn parse(text: &str, month_comes_first: bool) -> Option<Self> {
        let Some(number) = number::parse(text, DecimalMark::Point) else {
            return Self::parse_date(text, month_comes_first);
        };

        let digits = number as u32;
        let packed_date = Self::of_date(digits / 10_000, digits / 100 % 100, digits % 100);
        packed_date.or(Some(Self {
            order: number,
            year: YEARS.contains(&number).then_some(digits),
            has_day: false,
        }))
    }

    fn parse_date(text: &str, month_comes_first: bool) -> Option<Self> {
        let parts = date_parts(text);
        let named_month = parts.iter().find_map(|part| month_named(part));
        let numbers: Vec<&str> = parts
            .into_iter()
            .filter(|part| part.parse::<u32>().is_ok())
            .collect();
        let value = |digits: &str| digits.parse().ok();

        let (year, month, day) = match (named_month, &numbers[..]) {
            (Some(month), [year]) => (*year, month, 1),
            (Some(month), [year, day, ..]) if year.len() == 4 => (*year, month, value(day)?),
            (Some(month), [day, year, ..]) => (*year, month, value(day)?),
            (None, [year, month, day, ..]) if year.len() == 4 => {
                (*year, value(month)?, value(day)?)
            }
            (None, [first, second, year, ..]) => {
                let first = value(first)?;
                let second = value(second)?;
                if second > 12 || (month_comes_first && first <= 12) {
                    (*year, first, second)
                } else {
                    (*year, second, first)
                }
            }
            // A season such as 2019/20, or 2019年.
            (None, [year, ..]) if year.len() == 4 && text.starts_with(year) => {
                return Self::parse(year, false).filter(|time| time.is_dated());
            }
            _ => return None,
        };

        let full_year = match year.len() {
            2 => Self::full_year(value(year)?),
            _ => value(year)?,
        };
        Self::of_date(full_year, month, day)
    }

    fn of_date(year: u32, month: u32, day: u32) -> Option<Self> {
        let is_date =
            YEARS.contains(&year.into()) && (1..=12).contains(&month) && (1..=31).contains(&day);
        is_date.then(|| Self {
            order: f64::from(year) + f64::from(month - 1) / 12.0 + f64::from(day - 1) / DAYS_A_YEAR,
            year: Some(year),
            has_day: true,
        })
    }

    pub fn is_dated(self) -> bool {
        self.year.is_some()
    }

    pub fn days_after(self, earlier: Self) -> f64 {
        (self.order - earlier.order) * DAYS_A_YEAR
    }

    /// Returns whether the date can only be read with its month first, as 3/25/2019 can.
    pub fn shows_month_first(text: &str) -> bool {
        let parts = date_parts(text);
        let is_day = |part: &&str| part.parse().is_ok_and(|number: u32| number > 12);
        parts.len() >= 3 && parts[0].len() <= 2 && parts.get(1).is_some_and(is_day)
    }

    /// Expands a two-digit year to four digits.
    pub fn full_year(short: u32) -> u32 {
        short + if short <= LAST_SHORT_YEAR { 2000 } else { 1900 }
    }

    pub fn is_month(word: &str) -> bool {
        month_named(word).is_some()
    }
}

/// Splits a date into its words and numbers, dropping the `T` and the hour of an ISO timestamp.
fn date_parts(text: &str) -> Vec<&str> {
    let parts = text.split(|c: char| !c.is_ascii_alphanumeric());
    let without_time = parts.map(
        |part| match part.starts_with(|c: char| c.is_ascii_digit()) {
            true => part.split('T').next().unwrap_or(part),
            false => part,
        },
    );
    without_time
        .filter(|part| !part.is_empty())
        .take(8)
        .collect()
}

fn month_named(word: &str) -> Option<u32> {
    let word = word.to_ascii_lowercase();
    let place = MONTHS
        .iter()
        .position(|month| word.len() >= 3 && month.starts_with(&word));
    place.map(|place| place as u32 + 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_way_of_writing_a_day_gives_the_same_time() {
        let day = Time::of_date(2019, 5, 23);
        for text in [
            "2019-05-23",
            "2019-05-23T10:00:00Z",
            "20190523",
            "23.05.2019",
            "5/23/19",
            "23-May-19",
            "May 23, 2019",
            "2019年5月23日",
        ] {
            assert_eq!(Time::parse(text, false), day, "{text}");
        }

        assert_eq!(Time::parse("3/4/2019", false), Time::of_date(2019, 4, 3));
        assert_eq!(Time::parse("3/4/2019", true), Time::of_date(2019, 3, 4));
        assert_eq!(Time::parse("2019/20", false).unwrap().year, Some(2019));
        assert_eq!(Time::parse("3", false).unwrap().year, None);
        assert_eq!(Time::parse("north", false), None);
    }
}
