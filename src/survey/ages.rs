//! The trees' ages, where one of the user's own columns gives them.

use super::Stand;
use crate::{
    base::maths::round_to,
    formats::table::{
        Cells,
        number::{self, DecimalMark},
    },
};
use std::sync::Arc;

/// The headers of a total age in years, the best first. An age at breast height is not among them.
const HEADERS: [&str; 14] = [
    "age",
    "stand age",
    "total age",
    "tree age",
    "age years",
    "age yr",
    "alter",
    "âge",
    "edad",
    "idade",
    "林龄",
    "年龄",
    "树龄",
    "林齢",
];

/// Surveys write 0 or a negative number for a tree that was not bored.
fn age_in(cell: &str) -> Option<f64> {
    let mark = DecimalMark::shown_by(cell).unwrap_or(DecimalMark::Point);
    number::parse(cell, mark).filter(|age| *age > 0.0)
}

/// Returns the age in each row. It is empty if the stand has no such column.
pub fn of_trees(stand: &Stand) -> Vec<Option<f64>> {
    let cells = &stand.other_cells;
    let of_column = |column: usize| {
        (0..cells.row_count())
            .map(|row| age_in(cells.get(row, column)))
            .collect()
    };
    stand
        .other_column(&HEADERS)
        .map_or_else(Vec::new, of_column)
}

/// Adds `years` to the age of every live tree, so that a grown list tells its site as the survey did.
pub fn advance(stand: &mut Stand, years: u32) {
    let Some(column) = stand.other_column(&HEADERS) else {
        return;
    };
    let mut cells = Cells::default();
    for row in 0..stand.other_cells.row_count() {
        let is_live = stand.trees.get(row).is_some_and(|tree| tree.is_live());
        let age = age_in(stand.other_cells.get(row, column)).filter(|_| is_live);
        let later = age.map(|age| round_to(age + f64::from(years), 3).to_string());

        let own = stand.other_cells.row(row).enumerate();
        let changed = own.map(|(number, cell)| {
            later
                .as_deref()
                .filter(|_| number == column)
                .unwrap_or(cell)
        });
        if cells
            .push_row(stand.other_cells.line(row), changed)
            .is_err()
        {
            // The table was at the limit of its size, and cannot take a digit more.
            return;
        }
    }
    stand.other_cells = Arc::new(cells);
}
