//! Several plots in one file are listed and chosen, never piled on each other.

use super::{
    Field,
    columns::Mapping,
    positions::{self, Frame},
};
use crate::{
    base::{List, Message, Result, bail, notes::Notes, plane::Extent},
    table::{Table, number},
};
use glam::DVec2;
use std::collections::HashMap;

/// Groups that fill less than this share of the rectangle around them all are separate plots.
const FAR_APART_SHARE: f64 = 0.002;
/// Quadrats are at least this many, and fill about this share of the rectangle around them all.
const MIN_QUADRATS: usize = 4;
const QUADRAT_SHARE: std::ops::RangeInclusive<f64> = 0.4..=1.1;
/// Two quadrats share less than this of their area, and neighbours lie within this share of their size.
const MAX_OVERLAP: f64 = 0.25;
const MAX_GAP: f64 = 0.3;

/// Each value of the column with its rows, in order of first appearance.
fn groups(table: &Table, column: usize) -> Vec<(&str, Vec<usize>)> {
    let mut list = Vec::<(&str, Vec<usize>)>::new();
    let mut places = HashMap::new();
    for (row, name) in table.column(column).enumerate() {
        let place = *places.entry(name).or_insert_with(|| {
            list.push((name, Vec::new()));
            list.len() - 1
        });
        list[place].1.push(row);
    }
    list
}

pub fn list(table: &Table, mapping: &Mapping) -> Vec<(String, usize)> {
    let groups = mapping
        .get(Field::Plot)
        .map(|column| groups(table, column.index));
    groups
        .into_iter()
        .flatten()
        .filter(|(name, _)| !name.is_empty())
        .map(|(name, rows)| (name.to_owned(), rows.len()))
        .collect()
}

fn described(plots: &[(String, usize)]) -> List {
    List::new(
        plots
            .iter()
            .cloned()
            .map(|(plot, rows)| Message::PlotWithRows { plot, rows }),
        100,
    )
}

/// `01`, `1` and `1.0` are one name.
pub fn plain_name(name: &str) -> String {
    name.trim_end_matches(".0")
        .trim_start_matches('0')
        .to_lowercase()
}

/// Keeps the rows of the plot called `wanted`.
pub fn select(table: &mut Table, mapping: &Mapping, wanted: &str, notes: &mut Notes) -> Result<()> {
    let Some(column) = mapping.get(Field::Plot).map(|column| column.index) else {
        bail!(Message::NoPlotColumn {
            plot: wanted.to_string()
        });
    };

    let plots = list(table, mapping);

    let found = plots.iter().find(|(name, _)| name == wanted).or(plots
        .iter()
        .find(|(name, _)| plain_name(name) == plain_name(wanted)));

    let Some((name, _)) = found else {
        bail!(Message::NoSuchPlot {
            plot: wanted.to_string(),
            plots: described(&plots)
        })
    };

    // Merged cells name a plot on its first row only.
    let mut current = "";
    let mut keep = Vec::with_capacity(table.row_count());

    for (row, cell) in table.column(column).enumerate() {
        current = if cell.is_empty() { current } else { cell };
        keep.push(current == name);
        if cell.is_empty() && current == name {
            notes.fault(Message::FaultNoPlot, table.line(row), || {
                Message::PlotFromRowAbove {
                    plot: name.to_string(),
                }
            });
        }
    }

    table.keep_rows(|row| keep[row]);
    Ok(())
}

/// With no plot chosen, the file must be one plot, or plots that lie side by side like quadrats.
pub fn require_one(
    table: &Table,
    mapping: &mut Mapping,
    frame: Frame,
    notes: &mut Notes,
) -> Result<()> {
    let pair = frame
        .fields()
        .filter(|_| frame != Frame::Polar)
        .map(|fields| fields.map(|field| mapping.columns[&field]));

    let extent_of = |rows: &[usize]| {
        let pair = pair.as_ref()?;
        let points: Vec<DVec2> = rows
            .iter()
            .filter_map(|&row| Some(frame.place(positions::point(table, pair, row)?)))
            .collect();
        Extent::without_strays(&points)
    };

    let extents = |column: usize| {
        groups(table, column)
            .iter()
            .map(|(_, rows)| extent_of(rows))
            .collect::<Option<Vec<_>>>()
    };

    let plots = list(table, mapping);
    if plots.len() > 1 {
        if !mapping.is_own_export
            && !extents(mapping.columns[&Field::Plot].index).is_some_and(|e| lie_side_by_side(&e))
        {
            bail!(Message::SeveralPlots {
                count: plots.len(),
                plots: described(&plots)
            });
        }

        notes.assume(Message::PlotsOpenedTogether {
            count: plots.len(),
            plots: described(&plots),
        });
    } else if !mapping.has(Field::Plot) && !mapping.is_own_export && table.row_count() <= 200_000 {
        let has_few_names = |&column: &usize| {
            let cells = table.sample(column, 60);
            let names: std::collections::HashSet<_> = cells.iter().collect();
            mapping.field_of(column).is_none()
                && (2..=cells.len() / 4).contains(&names.len())
                && cells
                    .iter()
                    .all(|c| !c.contains('.') || !number::is_number(c))
        };

        let sets_apart = |&column: &usize| {
            extents(column).is_some_and(|e| {
                filled_share(&e) < FAR_APART_SHARE && e.iter().all(|e| e.area() > 0.0)
            })
        };

        if let Some(column) = (0..table.headers.len())
            .filter(has_few_names)
            .find(sets_apart)
        {
            let header = &table.headers[column];
            let plots: Vec<_> = groups(table, column)
                .into_iter()
                .map(|(name, rows)| (name.to_owned(), rows.len()))
                .collect();
            bail!(Message::GroupsFarApart {
                header: header.to_string(),
                plots: described(&plots)
            });
        }
    }

    Ok(())
}

/// The share of their common extent that the plots' own extents add up to.
fn filled_share(extents: &[Extent]) -> f64 {
    let whole = extents
        .iter()
        .copied()
        .reduce(Extent::union)
        .map_or(0.0, Extent::area);
    extents.iter().map(|extent| extent.area()).sum::<f64>() / whole
}

fn lie_side_by_side(extents: &[Extent]) -> bool {
    let overlap = |(i, a): (usize, &Extent)| {
        extents[..i]
            .iter()
            .any(|b| a.overlap_area(*b) > MAX_OVERLAP * a.area().min(b.area()))
    };

    let touches = |(i, a): (usize, &Extent)| {
        let reach = a.grown(a.size().max_element() * MAX_GAP);
        extents
            .iter()
            .enumerate()
            .any(|(j, b)| i != j && reach.overlap_area(*b) > 0.0)
    };

    let few = extents.iter().enumerate().take(2000);
    extents.len() >= MIN_QUADRATS
        && QUADRAT_SHARE.contains(&filled_share(extents))
        && !few.clone().any(overlap)
        && few.clone().filter(|e| touches(*e)).count() * 2 > few.count()
}
