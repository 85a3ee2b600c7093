//! Subplots whose trees were each sighted from their own centre, with no word of where the centres lie.

use super::{Selection, Spacing, rows_by_value};
use crate::{
    base::plane::Extent,
    formats::table::Table,
    survey::{
        columns::{Mapping, hints},
        positions::PositionColumns,
    },
};
use glam::DVec2;

/// Turns a plot of such subplots into their mean, so that they are not stacked on one centre.
pub fn split_subplots(
    plot: Selection,
    table: &Table,
    mapping: &Mapping,
    positions: Option<&PositionColumns>,
) -> Selection {
    let column = mapping
        .id_parts
        .iter()
        .find(|index| hints::is_subplot(&table.headers[**index]));
    let positions =
        positions.filter(|positions| positions.kind.is_polar() && mapping.convention.is_none());
    let (Some(&column), Some(positions), [rows]) = (column, positions, &plot.plots[..]) else {
        return plot;
    };

    let own = table.with_rows(rows.iter().map(|&row| row as usize));
    let groups = rows_by_value(&own, column);
    // The quarters of one circle each lie to one side of its centre.
    let surrounds_centre = |group: &&Vec<u32>| {
        let points = group
            .iter()
            .filter_map(|&row| positions.metres(&own, row as usize));
        Extent::around(points).is_some_and(|extent| extent.contains(DVec2::ZERO))
    };
    if groups.len() < 2 || groups.iter().filter(surrounds_centre).count() * 2 <= groups.len() {
        return plot;
    }
    let in_file = |group: Vec<u32>| group.into_iter().map(|row| rows[row as usize]).collect();
    Selection {
        name: plot.name.clone(),
        plots: groups.into_iter().map(in_file).collect(),
        spacing: Some(Spacing::Unmapped),
    }
}
