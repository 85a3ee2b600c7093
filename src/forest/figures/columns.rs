//! The figures of trees as columns of an export, and those columns when the export is read again.

use super::{CountedTree, TreeFigure, tree};
use crate::{
    base::Result,
    forest::{species::Catalogue, value::Market},
    survey::{
        Stand, Tree,
        tree_list::{self, Computed},
    },
};

/// An export rounds to seven decimals, so a figure that nobody has changed is within this of its value.
const ROUNDING: f64 = 1e-7;

/// The figures that are not among the tree list's own columns.
fn derived() -> impl Iterator<Item = &'static TreeFigure> {
    tree::ALL
        .iter()
        .copied()
        .filter(|figure| !tree_list::is_own_header(figure.key))
}

fn values_of(
    figure: &TreeFigure,
    stand: &Stand,
    catalogue: &Catalogue,
    market: &Market,
) -> impl Iterator<Item = Option<f64>> {
    let value = |tree: &Tree| (figure.of)(&CountedTree::single(tree, catalogue, market));
    stand
        .trees
        .iter()
        .map(value)
        .map(|value| value.is_finite().then_some(value))
}

/// The columns that an export adds to the tree list.
pub fn for_export(stand: &Stand, catalogue: &Catalogue, market: &Market) -> Vec<Computed> {
    let column = |figure: &TreeFigure| Computed {
        header: figure.key,
        values: values_of(figure, stand, catalogue, market).collect(),
        replaces_own_column: false,
    };
    derived().map(column).collect()
}

/// Drops the figures that an export has brought along, since they would go out of date as the trees grow. A column
/// in which anyone has changed a value is the user's own, and stays. Money is always dropped.
pub fn drop_exported(stand: &mut Stand, catalogue: &Catalogue) -> Result<()> {
    if !stand.is_own_export {
        return Ok(());
    }
    let unchanged_column = |figure: &TreeFigure| {
        let column = stand
            .other_headers
            .iter()
            .position(|header| header == figure.key)?;
        // The prices of that time are not in the file, so a value cannot be checked.
        if figure.quantity.is_money() {
            return Some(column);
        }
        let is_as_written = |(row, value): (usize, Option<f64>)| {
            let cell = stand.other_cells.get(row, column);
            match value {
                Some(value) => cell
                    .parse()
                    .is_ok_and(|written: f64| (written - value).abs() <= ROUNDING),
                None => cell.is_empty(),
            }
        };
        values_of(figure, stand, catalogue, &Market::default())
            .enumerate()
            .all(is_as_written)
            .then_some(column)
    };
    let dropped: Vec<usize> = derived().filter_map(unchanged_column).collect();
    stand.drop_other_columns(&dropped)
}
