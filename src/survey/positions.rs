//! Chooses among the ways a file gives positions, and turns each row's into metres.

use super::{
    Field, ImportOptions, Unit,
    columns::{Column, Mapping, headers},
    evidence::values,
    projection::Projection,
};
use crate::{
    base::{
        Message, Result, Rounded, bail, limits,
        maths::{median, quantile},
        notes::Notes,
        plane::{Extent, bearing},
    },
    table::Table,
};
use glam::DVec2;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Frame {
    Map,
    Degrees(Projection),
    Polar,
}

/// The two columns that place the trees, and how.
#[derive(Debug, Clone, Copy)]
pub struct Places {
    pub frame: Frame,
    pub columns: [Column; 2],
}

impl Places {
    pub fn metres(&self, table: &Table, row: usize) -> Option<DVec2> {
        Some(self.frame.place(point(table, &self.columns, row)?))
    }

    /// As the columns give it, which may be in degrees.
    pub fn centre(&self, table: &Table) -> Option<DVec2> {
        middle(&sample(table, &self.columns))
    }

    /// Whether the rows have different positions, and not just that of their plot.
    pub fn vary(&self, table: &Table) -> bool {
        distinct(&sample(table, &self.columns)) > 1
    }
}

/// Leaves one way of placing trees in `mapping`: the first that lies on the terrain, or simply the first.
pub fn choose(
    table: &Table,
    mapping: &mut Mapping,
    options: &ImportOptions,
    terrain: Option<Extent>,
    notes: &mut Notes,
) -> Result<Option<Places>> {
    let mut ways: Vec<(Frame, [Column; 2], Message)> = Vec::new();
    let name = |pair: &[Column; 2]| {
        let [first, second] = pair.map(|column| table.headers[column.index].clone());
        Message::MapColumns { first, second }
    };

    let pair_of = |a: Field, b: Field| Some([*mapping.get(a)?, *mapping.get(b)?]);
    let polar =
        pair_of(Field::Azimuth, Field::Distance).filter(|pair| !sample(table, pair).is_empty());

    let mut geographic: Vec<[Column; 2]> = Vec::new();
    for &(x, y) in &mapping.xy_pairs {
        let mut pair = [
            Column::new(table, x, Field::X, options),
            Column::new(table, y, Field::Y, options),
        ];

        let unit = pair[0].unit.or(pair[1].unit);
        pair.iter_mut()
            .for_each(|column| column.unit = column.unit.or(unit));

        let points = sample(table, &pair);
        if unit.is_none() && look_like_degrees(&points) {
            geographic.push(pair);
        } else if !points.is_empty() || mapping.xy_pairs.len() == 1 {
            ways.push((Frame::Map, pair.map(in_metres_unless_stated), name(&pair)));
        }
    }

    geographic.extend(pair_of(Field::Lon, Field::Lat));
    for pair in geographic {
        let points = sample(table, &pair);
        let Some(centre) = middle(&points) else {
            continue;
        };

        // One coordinate for the whole plot says nothing about where each tree is.
        if points.len() > 1
            && points.iter().filter(|point| **point == centre).count() * 2 > points.len()
            || polar.is_some() && distinct(&points) * 3 < points.len()
        {
            continue;
        }

        if are_metres(centre) {
            let pair = pair.map(|mut column| {
                column.unit = Some(Unit::M);
                column
            });
            notes.warn(Message::DegreesAreMetres {
                columns: Box::new(name(&pair)),
            });
            ways.push((Frame::Map, pair, name(&pair)));
            continue;
        }

        let columns = Box::new(name(&pair));
        ways.push((
            Frame::Degrees(Projection::local(centre)),
            pair,
            Message::DegreeColumns {
                columns: columns.clone(),
                longitude: Rounded(centre.x, 6),
                latitude: Rounded(centre.y, 6),
            },
        ));

        let home = Projection::utm_zone(centre.x);
        for zone in [home, home - 1, home + 1]
            .into_iter()
            .filter(|_| terrain.is_some())
        {
            ways.push((
                Frame::Degrees(Projection::utm(zone, centre.y < 0.0)),
                pair,
                Message::UtmColumns {
                    columns: columns.clone(),
                    zone: zone.into(),
                },
            ));
        }
    }

    ways.extend(polar.map(|pair| {
        (
            Frame::Polar,
            pair,
            Message::PolarColumns {
                columns: Box::new(name(&pair)),
            },
        )
    }));

    let first_count = ways.len();
    if !options.columns.contains_key(&Field::X) && terrain.is_some() {
        // Surveyors in China and central Europe write X for the northing.
        let swapped = ways
            .iter()
            .filter(|way| way.0 == Frame::Map)
            .map(|way| [way.1[1], way.1[0]]);

        ways.extend(
            swapped
                .map(|pair| {
                    (
                        Frame::Map,
                        pair,
                        Message::SwappedColumns {
                            columns: Box::new(name(&pair)),
                        },
                    )
                })
                .collect::<Vec<_>>(),
        );
    }

    let on_terrain = |(frame, pair, _): &(Frame, [Column; 2], Message)| {
        let centre = middle(&sample(table, pair)).map(|centre| frame.place(centre));
        *frame != Frame::Polar
            && terrain
                .zip(centre)
                .is_some_and(|(extent, centre)| extent.contains(centre))
    };

    let chosen = ways.iter().find(|way| on_terrain(way)).or(ways.first());
    if chosen.is_none()
        && let Some((found, missing)) = half_a_pair(table, mapping)
            .filter(|(_, missing)| !options.columns.get(missing).is_some_and(String::is_empty))
    {
        bail!(Message::HalfAPosition {
            header: found.to_string(),
            field: missing.to_string()
        });
    }

    mapping
        .columns
        .retain(|field, _| !Field::POSITIONS.contains(field));

    let Some(way @ (frame, pair, description)) = chosen else {
        return Ok(None);
    };

    let is_named = |column: &Column| headers::read(&table.headers[column.index]).is_some();
    if first_count > 1
        || !pair.iter().all(is_named)
        || *frame != Frame::Map
        || ways[0].1[0].index != pair[0].index
    {
        let columns = Box::new(description.clone());
        notes.assume(if on_terrain(way) {
            Message::PositionsOnTerrainFrom { columns }
        } else {
            Message::PositionsFrom { columns }
        });
    }

    mapping
        .columns
        .extend(frame.fields().into_iter().zip(*pair));
    Ok(Some(Places {
        frame: *frame,
        columns: *pair,
    }))
}

fn in_metres_unless_stated(mut column: Column) -> Column {
    column.default_to(Some(Unit::M));
    column
}

/// Map coordinates are often exported under the headers longitude and latitude.
fn are_metres(centre: DVec2) -> bool {
    const FULL_TURN_DEG: f64 = 360.0;
    centre.abs().min_element() > FULL_TURN_DEG && centre.abs().max_element() <= limits::COORDINATE_M
}

fn half_a_pair(table: &Table, mapping: &Mapping) -> Option<(String, Field)> {
    let header_of = |field: Field| {
        let is_half = |(index, header): &(usize, &String)| {
            let is_row_number = *index == 0 && values::count_the_rows(table, 0);
            headers::read(header).is_some_and(|reading| reading.field == field) && !is_row_number
        };
        let by_name = || {
            table
                .headers
                .iter()
                .enumerate()
                .find(is_half)
                .map(|(index, _)| index)
        };

        mapping
            .get(field)
            .map(|column| column.index)
            .or_else(by_name)
            .map(|index| table.headers[index].clone())
    };

    match (header_of(Field::X), header_of(Field::Y)) {
        (Some(found), None) => Some((found, Field::Y)),
        (None, Some(found)) => Some((found, Field::X)),
        _ => None,
    }
}

impl Frame {
    pub fn fields(self) -> [Field; 2] {
        match self {
            Self::Map => [Field::X, Field::Y],
            Self::Degrees(_) => [Field::Lon, Field::Lat],
            Self::Polar => [Field::Azimuth, Field::Distance],
        }
    }

    pub fn is_polar(self) -> bool {
        self == Self::Polar
    }

    /// The position in metres for a row's two values.
    pub fn place(self, values: DVec2) -> DVec2 {
        match self {
            Self::Degrees(projection) => projection.project(values),
            Self::Polar => bearing(values.x) * values.y,
            Self::Map => values,
        }
    }
}

fn point(table: &Table, pair: &[Column; 2], row: usize) -> Option<DVec2> {
    Some(DVec2::new(
        pair[0].value(table, row)?,
        pair[1].value(table, row)?,
    ))
}

fn sample(table: &Table, pair: &[Column; 2]) -> Vec<DVec2> {
    table
        .spread_rows(5000)
        .filter_map(|row| point(table, pair, row))
        .collect()
}

fn middle(points: &[DVec2]) -> Option<DVec2> {
    Some(DVec2::new(
        median(points.iter().map(|p| p.x))?,
        median(points.iter().map(|p| p.y))?,
    ))
}

pub fn distinct(points: &[DVec2]) -> usize {
    points
        .iter()
        .map(|p| p.to_array().map(f64::to_bits))
        .collect::<std::collections::HashSet<_>>()
        .len()
}

/// As metres, these trees would all stand in one another's stems; and nobody measures to a tenth of a millimetre.
fn look_like_degrees(points: &[DVec2]) -> bool {
    let Some(centre) = middle(points) else {
        return false;
    };
    let spread = quantile(points.iter().map(|point| point.distance(centre)), 0.8).unwrap_or(0.0);

    let finely_given = points.iter().any(|point| {
        ((point * 1000.0).round() - point * 1000.0)
            .abs()
            .max_element()
            > 1e-3
    });

    centre.x.abs() <= 180.0
        && centre.y.abs() <= 85.0
        && points.len() > 1
        && spread < 0.5
        && finely_given
}
