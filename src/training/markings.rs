//! Markings that were made in a real wood: a table with a row for each tree, and a column of 0 and 1 for each person.

use super::{TrainingMessage, agreement::Votes};
use crate::{
    base::{Error, Result, StoredFile, bail, notes::Notes},
    formats::table::number::{self, DecimalMark},
    survey::{self, tree::basal_area_m2},
};
use std::ops::RangeInclusive;

pub struct Markings {
    pub names: Vec<String>,
    pub votes: Votes,
    /// The basal area of each tree, in any unit. It is `None` unless every tree has a size.
    basal_areas: Option<Vec<f64>>,
}

impl Markings {
    /// `columns` are those of the people, counted from 1.
    pub fn read(
        file: &StoredFile,
        columns: RangeInclusive<usize>,
        notes: &mut Notes,
    ) -> Result<Self> {
        let bytes = file.read()?;
        Self::of_table(bytes, file, columns, notes).map_err(|error| error.within(file))
    }

    fn of_table(
        bytes: Vec<u8>,
        file: &StoredFile,
        columns: RangeInclusive<usize>,
        notes: &mut Notes,
    ) -> Result<Self> {
        let (table, sizes) = survey::table_with_sizes(bytes, file)?;
        let count = table.headers.len();
        if *columns.end() > count {
            bail!(TrainingMessage::NoSuchPeopleColumn {
                last: *columns.end(),
                count
            });
        }
        let columns = columns.start() - 1..*columns.end();

        let is_marked = |row: usize, column: usize| match table.get(row, column) {
            "" => Ok(false),
            "x" | "X" => Ok(true),
            cell => match number::parse(cell, DecimalMark::Point) {
                Some(0.0) => Ok(false),
                Some(1.0) => Ok(true),
                _ => {
                    let header = table.headers[column].clone();
                    let message = TrainingMessage::NoMarkInCell {
                        column: column + 1,
                        header,
                        cell: cell.into(),
                    };
                    Err(Error::input(message).on_line(table.line(row)))
                }
            },
        };
        let marks_of = |column: usize| {
            (0..table.row_count())
                .map(|row| is_marked(row, column))
                .collect()
        };
        let votes = Votes(columns.clone().map(marks_of).collect::<Result<_>>()?);

        let basal_areas: Option<Vec<f64>> = sizes
            .into_iter()
            .map(|size| size.map(basal_area_m2))
            .collect();
        if basal_areas.is_none() {
            notes.warn(TrainingMessage::NoSizesForB);
        }
        Ok(Self {
            names: table.headers[columns].into(),
            votes,
            basal_areas,
        })
    }

    pub fn marked_by(&self, person: usize) -> usize {
        self.votes.0[person]
            .iter()
            .filter(|is_marked| **is_marked)
            .count()
    }

    /// The person's share of the stems, over their share of the basal area. Over 1 is a thinning from below.
    pub fn b_ratio(&self, person: usize) -> Option<f64> {
        let basal_areas = self.basal_areas.as_ref()?;
        let own = basal_areas
            .iter()
            .zip(&self.votes.0[person])
            .filter(|(_, is_marked)| **is_marked);
        let of_basal_area =
            own.map(|(area, _)| area).sum::<f64>() / basal_areas.iter().sum::<f64>();
        let of_stems = self.marked_by(person) as f64 / basal_areas.len() as f64;
        (of_basal_area > 0.0).then(|| of_stems / of_basal_area)
    }
}
