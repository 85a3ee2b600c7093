//! Chooses among the ways a file gives positions, and turns each row's into metres.

use super::{
    Boundary, BoundarySource, Field, ImportOptions, PlotArea, Unit,
    columns::{Column, Mapping},
    projection::Projection,
};
use crate::{
    base::{
        Message, Result, Rounded, bail,
        maths::{FOOT_M, median, quantile},
        notes::Notes,
        plane::{Extent, bearing},
    },
    table::Table,
};
use glam::DVec2;

const FIA_SUBPLOT_RADIUS_M: f64 = 24.0 * FOOT_M;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Frame {
    None,
    Map,
    Degrees(Projection),
    Polar,
}

/// Leaves one way of placing trees in `mapping`: the first that lies on the terrain, or simply the first.
pub fn choose(
    table: &Table,
    mapping: &mut Mapping,
    options: &ImportOptions,
    terrain: Option<Extent>,
    notes: &mut Notes,
) -> Result<Frame> {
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
            ways.push((
                Frame::Map,
                pair.map(|column| Column {
                    unit: unit.or(Some(Unit::M)),
                    ..column
                }),
                name(&pair),
            ));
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

    mapping.columns.retain(|field, _| {
        !matches!(
            field,
            Field::X | Field::Y | Field::Lon | Field::Lat | Field::Azimuth | Field::Distance
        )
    });

    let Some(way @ (frame, pair, description)) = chosen else {
        return Ok(Frame::None);
    };

    if first_count > 1 || *frame != Frame::Map || ways[0].1[0].index != pair[0].index {
        let columns = Box::new(description.clone());
        notes.assume(if on_terrain(way) {
            Message::PositionsOnTerrainFrom { columns }
        } else {
            Message::PositionsFrom { columns }
        });
    }

    mapping
        .columns
        .extend(frame.fields().into_iter().flatten().zip(*pair));
    Ok(*frame)
}

fn half_a_pair(table: &Table, mapping: &Mapping) -> Option<(String, Field)> {
    let header_of = |field: Field| {
        let by_name = || {
            table
                .headers
                .iter()
                .position(|h| super::headers::read(h).is_some_and(|r| r.field == field))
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
    pub fn fields(self) -> Option<[Field; 2]> {
        match self {
            Self::None => None,
            Self::Map => Some([Field::X, Field::Y]),
            Self::Degrees(_) => Some([Field::Lon, Field::Lat]),
            Self::Polar => Some([Field::Azimuth, Field::Distance]),
        }
    }

    /// The position in metres for a row's two values.
    pub fn place(self, values: DVec2) -> DVec2 {
        match self {
            Self::Degrees(projection) => projection.project(values),
            Self::Polar => bearing(values.x) * values.y,
            Self::Map | Self::None => values,
        }
    }
}

/// Where an FIA tree's azimuth and distance are taken from. Saplings are located from the microplot.
pub fn fia_origin(subplot: f64, dbh_cm: f64) -> DVec2 {
    let centre = if subplot >= 2.0 {
        bearing((subplot - 2.0) * 120.0) * 120.0 * FOOT_M
    } else {
        DVec2::ZERO
    };

    centre
        + if dbh_cm < 12.7 - 1e-6 {
            DVec2::X * 12.0 * FOOT_M
        } else {
            DVec2::ZERO
        }
}

/// The plot outline that the table itself implies.
pub fn area_from(
    table: &Table,
    mapping: &Mapping,
    frame: Frame,
    positions: &[DVec2],
) -> Option<PlotArea> {
    let from_file = |boundary: Boundary| {
        Some(PlotArea {
            boundary,
            source: BoundarySource::File,
        })
    };

    if let Some(text) = mapping
        .get(Field::Boundary)
        .and_then(|c| table.column(c.index).find(|cell| !cell.is_empty()))
    {
        let (text, source) = text
            .strip_prefix("clip ")
            .map_or((text, BoundarySource::File), |rest| {
                (rest, BoundarySource::Given)
            });

        let (text, source) = text
            .strip_prefix("inferred ")
            .map_or((text, source), |rest| (rest, BoundarySource::Inferred));

        return Some(PlotArea {
            boundary: Boundary::parse(text)?,
            source,
        });
    }

    if mapping.is_fia && mapping.has(Field::Subplot) && matches!(frame, Frame::Polar | Frame::None)
    {
        let centres = (1..=4)
            .map(|subplot| fia_origin(f64::from(subplot), f64::INFINITY))
            .collect();
        return from_file(Boundary::Circles {
            centres,
            radius_m: FIA_SUBPLOT_RADIUS_M,
        });
    }

    let reach_m = quantile(positions.iter().map(|position| position.length()), 0.98);
    if let Some(column) = mapping.get(Field::PlotRadius)
        && let Some(radius) = median(column.sample(table)).filter(|radius| *radius < 1e5)
    {
        // Without a stated unit, the radius is the smallest that holds the trees.
        let holds = |unit: &Unit| {
            reach_m.map_or(*unit == Unit::M, |reach| {
                reach <= radius * unit.size() * 1.05
            })
        };

        if let Some(unit) = column
            .unit
            .map_or(vec![Unit::FT, Unit::M], |unit| vec![unit])
            .into_iter()
            .find(|u| column.unit.is_some() && reach_m.is_none() || holds(u))
        {
            return from_file(Boundary::circle(DVec2::ZERO, radius * unit.size()));
        }
    }

    let farthest = positions
        .iter()
        .map(|p| p.length())
        .filter(|d| Some(d / 2.0) <= reach_m)
        .fold(0.0, f64::max);

    (frame == Frame::Polar && farthest > 0.0).then(|| PlotArea {
        boundary: Boundary::circle(DVec2::ZERO, farthest),
        source: BoundarySource::Inferred,
    })
}

pub fn point(table: &Table, pair: &[Column; 2], row: usize) -> Option<DVec2> {
    Some(DVec2::new(
        pair[0].value(table, row)?,
        pair[1].value(table, row)?,
    ))
}

fn sample(table: &Table, pair: &[Column; 2]) -> Vec<DVec2> {
    (0..table.row_count())
        .step_by((table.row_count() / 5000).max(1))
        .filter_map(|row| point(table, pair, row))
        .collect()
}

fn middle(points: &[DVec2]) -> Option<DVec2> {
    Some(DVec2::new(
        median(points.iter().map(|p| p.x))?,
        median(points.iter().map(|p| p.y))?,
    ))
}

fn distinct(points: &[DVec2]) -> usize {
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
