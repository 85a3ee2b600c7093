//! A plot's outline and area, as far as its table gives them, and as a tree list keeps them.

use super::{
    Boundary, BoundarySource, Field, PlotArea, Stand, StatedArea, Unit, columns::Mapping,
    conventions::Convention, positions::CoordinateKind,
};
use crate::{
    base::{
        limits,
        maths::{quantile, round_to},
    },
    formats::table::Table,
};
use glam::DVec2;
use std::f64::consts::PI;

/// Trees on the edge of a plot may be recorded at up to this many times its radius from the centre.
const EDGE_SLACK: f64 = 1.05;
const MAX_RADIUS: f64 = 1e5;
/// The trees' reach from the centre is this quantile of their distances, which leaves out a few wrong positions.
const REACH_QUANTILE: f64 = 0.98;

/// Returns the convention whose plot layout applies. A stem map may use an inventory's codes without its plots.
pub fn layout(mapping: &Mapping, kind: Option<CoordinateKind>) -> Option<&'static Convention> {
    let has_its_subplots =
        |convention: &&Convention| convention.subplot_count() == 1 || mapping.has(Field::Subplot);
    mapping
        .convention
        .filter(has_its_subplots)
        .filter(|_| kind.is_none_or(CoordinateKind::is_polar))
}

/// Returns the outline of one plot.
pub fn of_plot(
    table: &Table,
    mapping: &Mapping,
    kind: Option<CoordinateKind>,
    stand: &Stand,
) -> Option<PlotArea> {
    let from_file = |boundary: Boundary| PlotArea {
        boundary,
        source: BoundarySource::File,
    };
    if let Some(boundary) = layout(mapping, kind).and_then(Convention::outline) {
        return Some(from_file(boundary));
    }

    let is_polar = kind.is_some_and(CoordinateKind::is_polar);
    if !is_polar && !mapping.has(Field::PlotRadius) {
        return None;
    }
    let distances_m = || {
        stand
            .trees
            .iter()
            .map(|tree| tree.position_m.length())
            .filter(|distance| distance.is_finite())
    };
    let reach_m = quantile(distances_m(), REACH_QUANTILE);
    if let Some(radius_m) = radius_around_origin_m(table, mapping, reach_m) {
        return Some(from_file(Boundary::circle(DVec2::ZERO, radius_m)));
    }

    let farthest_m = distances_m()
        .filter(|distance| Some(distance / 2.0) <= reach_m)
        .fold(0.0, f64::max);
    (is_polar && farthest_m > 0.0).then(|| PlotArea {
        boundary: Boundary::circle(DVec2::ZERO, farthest_m),
        source: BoundarySource::Inferred,
    })
}

/// Returns the table's largest plot radius, if the trees fit within it. With no stated unit it tries feet, then metres.
fn radius_around_origin_m(table: &Table, mapping: &Mapping, reach_m: Option<f64>) -> Option<f64> {
    let column = mapping.get(Field::PlotRadius)?;
    let radius = quantile(column.sample(table), 1.0).filter(|radius| *radius < MAX_RADIUS)?;
    let Some(reach_m) = reach_m else {
        return Some(radius * radius_unit(mapping)?.size());
    };

    let units = column
        .unit
        .map_or(vec![Unit::FT, Unit::M], |unit| vec![unit]);
    let mut radii_m = units.into_iter().map(|unit| radius * unit.size());
    radii_m.find(|radius_m| reach_m <= radius_m * EDGE_SLACK)
}

/// Returns the unit of the plot radius where no positions show it: the stated one, feet beside inches, or else metres.
pub fn radius_unit(mapping: &Mapping) -> Option<Unit> {
    let usual = if mapping.is_imperial() {
        Unit::FT
    } else {
        Unit::M
    };
    Some(mapping.get(Field::PlotRadius)?.unit.unwrap_or(usual))
}

/// Returns the different areas that the rows of one plot give, by an area or by a radius, the largest first.
pub fn areas_m2(table: &Table, mapping: &Mapping) -> Vec<f64> {
    let mut areas: Vec<f64> = match (mapping.get(Field::PlotArea), mapping.get(Field::PlotRadius)) {
        (Some(column), _) => {
            let size = column.unit.map_or(1.0, Unit::size);
            column
                .sample(table)
                .into_iter()
                .map(|area| area * size)
                .collect()
        }
        (None, Some(column)) => {
            let size = radius_unit(mapping).map_or(1.0, Unit::size);
            column
                .sample(table)
                .into_iter()
                .map(|radius| PI * (radius * size).powi(2))
                .collect()
        }
        (None, None) => Vec::new(),
    };

    areas.retain(|area| limits::AREA_M2.contains(area));
    areas.sort_by(|a, b| b.total_cmp(a));
    areas.dedup();
    areas
}

/// Formats the plot's outline and area for a tree list. An inferred rectangle is left out, since it is inferred again
/// on reading.
pub fn to_cell(stand: &Stand) -> Option<String> {
    let outline = stand.area.as_ref().and_then(|area| match area.source {
        BoundarySource::Given => Some(format!("clip {}", area.boundary)),
        BoundarySource::File => Some(area.boundary.to_string()),
        BoundarySource::Inferred if matches!(area.boundary, Boundary::Rectangle(_)) => None,
        BoundarySource::Inferred => Some(format!("inferred {}", area.boundary)),
    });
    let area = stand.stated_area.map(|stated| {
        let word = if stated.is_given {
            "given area"
        } else {
            "area"
        };
        format!("{word} {}", round_to(stated.area_m2, 9))
    });

    let parts: Vec<String> = outline.into_iter().chain(area).collect();
    (!parts.is_empty()).then(|| parts.join("; "))
}

/// Reads what [`to_cell`] writes.
pub fn read_cell(cell: &str, stand: &mut Stand) {
    for part in cell.split("; ") {
        if let Some((given, number)) = part.split_once("area ") {
            let area_m2 = number
                .parse()
                .ok()
                .filter(|area| limits::AREA_M2.contains(area));
            stand.stated_area = area_m2.map(|area_m2| StatedArea {
                area_m2,
                is_given: !given.is_empty(),
            });
            continue;
        }

        let (source, text) = match part.split_once(' ') {
            Some(("clip", rest)) => (BoundarySource::Given, rest),
            Some(("inferred", rest)) => (BoundarySource::Inferred, rest),
            _ => (BoundarySource::File, part),
        };
        stand.area = Boundary::parse(text).map(|boundary| PlotArea { boundary, source });
    }
}
