//! The ways in which a file gives positions, and the choice of one.

use super::{
    Field, ImportOptions, Unit,
    columns::{Column, Mapping, headers},
    evidence::values,
    georeference::{self, Whereabouts},
    positions::{Frame, Places, distinct, middle, sample},
};
use crate::{
    base::{Message, Result, Rounded, bail, limits, maths::quantile, notes::Notes},
    formats::table::Table,
    survey::SurveyMessage,
};
use glam::DVec2;

/// Enough trees to tell whether they lie on a layer.
const PROBES: usize = 25;

struct Way {
    places: Places,
    description: Message,
    /// It is taken only if it lies on a layer.
    is_guess: bool,
}

struct Search<'a> {
    table: &'a Table,
    mapping: &'a Mapping,
    options: &'a ImportOptions,
    whereabouts: &'a Whereabouts,
}

/// Leaves one way of placing trees in `mapping`: the first that lies on a layer, or else the first that is in a known
/// system, or else simply the first.
pub fn choose(
    table: &Table,
    mapping: &mut Mapping,
    options: &ImportOptions,
    whereabouts: &Whereabouts,
    notes: &mut Notes,
) -> Result<Option<Places>> {
    let search = Search {
        table,
        mapping,
        options,
        whereabouts,
    };
    let ways = search.ways(notes)?;
    let on_layer = search.first_on_a_layer(&ways);

    let sure = || ways.iter().filter(|way| !way.is_guess);
    let is_in_known_system = |way: &&Way| {
        let frame = way.places.georeference.as_ref().map(|own| &own.frame);
        frame.is_some_and(|frame| {
            whereabouts
                .known()
                .any(|crs| crs.is_same_as(&frame.of_file) || crs.is_same_as(&frame.crs))
        })
    };
    let chosen = on_layer
        .or(sure().find(is_in_known_system))
        .or(sure().next());

    if chosen.is_none()
        && let Some((found, missing)) =
            half_a_pair(table, mapping).filter(|(_, missing)| !options.switches_off(*missing))
    {
        bail!(SurveyMessage::HalfAPosition {
            header: found,
            field: missing.to_string()
        });
    }
    keep_only(chosen.map(|way| &way.places), mapping);
    let Some(Way {
        places,
        description,
        ..
    }) = chosen
    else {
        return Ok(None);
    };

    let is_named = |column: &Column| headers::read(&table.headers[column.index]).is_some();
    let is_plain = sure().all(|way| way.places.columns[0].index == places.columns[0].index)
        && places.columns.iter().all(is_named)
        && matches!(description.kind(), Some(SurveyMessage::MapColumns { .. }));
    let columns = description.clone();
    match on_layer {
        _ if is_plain => {}
        Some(_) => notes.assume(SurveyMessage::PositionsOnTerrainFrom { columns }),
        None => notes.assume(SurveyMessage::PositionsFrom { columns }),
    }
    whereabouts.report(places, notes);

    Ok(Some(places.clone()))
}

/// Takes every other way of placing trees out of `mapping`.
pub fn keep_only(places: Option<&Places>, mapping: &mut Mapping) {
    let columns = &mut mapping.columns;
    columns.retain(|field, _| !Field::POSITIONS.contains(field));
    if let Some(places) = places {
        columns.extend(places.frame.fields().into_iter().zip(places.columns));
    }
}

/// The longitude and latitude of the plot, even if its trees are placed in another way.
pub fn degrees_of_plot(table: &Table, mapping: &Mapping) -> Option<DVec2> {
    /// Around 0°, 0° is open sea. Instruments with no fix count their degrees from there.
    const NO_FIX_DEG: f64 = 1.0;

    let pair = [*mapping.get(Field::Lon)?, *mapping.get(Field::Lat)?];
    let is_on_globe = |centre: &DVec2| centre.x.abs() <= 180.0 && centre.y.abs() <= 90.0;
    middle(&sample(table, &pair))
        .filter(is_on_globe)
        .filter(|centre| centre.length() > NO_FIX_DEG)
}

impl Search<'_> {
    fn first_on_a_layer<'a>(&self, ways: &'a [Way]) -> Option<&'a Way> {
        if self.whereabouts.underlays.is_empty() {
            return None;
        }
        let share = |way: &Way| {
            let values = sample(self.table, &way.places.columns);
            let probes: Vec<DVec2> = values
                .iter()
                .copied()
                .step_by(values.len() / PROBES + 1)
                .collect();
            self.whereabouts.count_on_layers(&way.places, &probes) as f64
                / probes.len().max(1) as f64
        };

        let shares: Vec<f64> = ways.iter().map(share).collect();
        let first_over = |least: f64| shares.iter().position(|share| *share > least);
        first_over(0.5)
            .or(first_over(0.0))
            .map(|place| &ways[place])
    }

    fn name(&self, pair: &[Column; 2]) -> Message {
        let [first, second] = pair.map(|column| self.table.headers[column.index].clone());
        SurveyMessage::MapColumns { first, second }.into()
    }

    fn pair_of(&self, first: Field, second: Field) -> Option<[Column; 2]> {
        Some([*self.mapping.get(first)?, *self.mapping.get(second)?])
    }

    fn xy_pair(&self, x: usize, y: usize) -> [Column; 2] {
        let pair = [(x, Field::X), (y, Field::Y)]
            .map(|(index, field)| Column::new(self.table, index, field, self.options));
        let unit = pair[0].unit.or(pair[1].unit);
        pair.map(|column| unit.map_or(column, |unit| column.or_in(unit)))
    }

    /// The points of a GIS layer, unless they are only their plots' or the user names other columns.
    fn geometry(&self) -> Option<[Column; 2]> {
        let is_overruled = Field::POSITIONS
            .iter()
            .any(|field| self.options.settles(*field) && !self.options.switches_off(*field));
        let is_switched_off = [Field::X, Field::Lon]
            .iter()
            .any(|field| self.options.switches_off(*field));
        let pair = (self.whereabouts.has_geometry && !is_overruled && !is_switched_off)
            .then(|| self.xy_pair(0, 1))?;
        Some(pair).filter(|pair| self.tell_trees_apart(&sample(self.table, pair)))
    }

    /// One coordinate for the whole plot says nothing about where each tree is.
    fn tell_trees_apart(&self, points: &[DVec2]) -> bool {
        let centre = middle(points);
        let at_centre = points
            .iter()
            .filter(|point| Some(**point) == centre)
            .count();
        let are_of_plot = points.len() > 1 && at_centre * 2 > points.len();
        let are_of_subplots = self.polar().is_some() && distinct(points) * 3 < points.len();
        centre.is_some() && !are_of_plot && !are_of_subplots
    }

    fn polar(&self) -> Option<[Column; 2]> {
        let pair = self.pair_of(Field::Azimuth, Field::Distance);
        pair.filter(|pair| !sample(self.table, pair).is_empty())
    }

    /// The likeliest first.
    fn ways(&self, notes: &mut Notes) -> Result<Vec<Way>> {
        let says_degrees = self
            .whereabouts
            .known()
            .next()
            .is_some_and(|crs| crs.is_geographic());
        let lon_lat = self.pair_of(Field::Lon, Field::Lat);
        if let Some(pair) = self.geometry() {
            let fits = middle(&sample(self.table, &pair)).is_some_and(|centre| !are_metres(centre));
            return match says_degrees && fits {
                true => self.in_degrees(pair),
                false => Ok(self.on_map(pair, self.name(&pair))),
            };
        }

        let mut on_map: Vec<[Column; 2]> = Vec::new();
        let mut geographic: Vec<[Column; 2]> = Vec::new();
        for &(x, y) in &self.mapping.xy_pairs {
            let pair = self.xy_pair(x, y);
            let points = sample(self.table, &pair);
            let are_said_to_be_degrees = says_degrees
                && lon_lat.is_none()
                && are_finely_given(&points)
                && fit_degrees(&points);
            if pair[0].unit.is_none() && (look_like_degrees(&points) || are_said_to_be_degrees) {
                geographic.push(pair);
            } else if !points.is_empty() || self.mapping.xy_pairs.len() == 1 {
                on_map.push(pair);
            }
        }

        let mut ways: Vec<Way> = on_map
            .iter()
            .flat_map(|pair| self.on_map(*pair, self.name(pair)))
            .collect();
        for pair in geographic.into_iter().chain(lon_lat) {
            let points = sample(self.table, &pair);
            if !self.tell_trees_apart(&points) {
                continue;
            }
            if middle(&points).is_some_and(are_metres) {
                notes.warn(SurveyMessage::DegreesAreMetres {
                    columns: self.name(&pair),
                });
                let pair = pair.map(Column::without_unit);
                ways.extend(self.on_map(pair, self.name(&pair)));
                on_map.push(pair);
            } else {
                ways.extend(self.in_degrees(pair)?);
            }
        }

        ways.extend(self.polar().map(|columns| {
            Way {
                places: Places::plain(Frame::Polar, columns),
                description: SurveyMessage::PolarColumns {
                    columns: self.name(&columns),
                }
                .into(),
                is_guess: false,
            }
        }));
        if !self.options.settles(Field::X) {
            let swapped: Vec<Way> = on_map
                .iter()
                .flat_map(|pair| self.swapped(*pair, &ways))
                .collect();
            ways.extend(swapped);
        }
        Ok(ways)
    }

    /// Surveyors in China and central Europe write X for the northing.
    fn swapped(&self, [x, y]: [Column; 2], straight: &[Way]) -> Vec<Way> {
        let is_known = |way: &Way| !way.is_guess && way.places.georeference.is_some();
        let fits_as_it_is = straight
            .iter()
            .any(|way| way.places.columns[0].index == x.index && is_known(way));

        let mut ways = self.on_map(
            [y, x],
            SurveyMessage::SwappedColumns {
                columns: self.name(&[y, x]),
            }
            .into(),
        );
        for way in &mut ways {
            way.is_guess = fits_as_it_is || !is_known(way);
        }
        ways
    }

    fn on_map(&self, pair: [Column; 2], description: Message) -> Vec<Way> {
        let way = |places: Places, is_guess: bool| Way {
            places,
            description: description.clone(),
            is_guess,
        };
        let centre = middle(&sample(self.table, &pair));
        if let Some(places) =
            centre.and_then(|centre| self.whereabouts.in_known_system(pair, centre))
        {
            return vec![way(places, false)];
        }

        let borrowed = centre
            .into_iter()
            .flat_map(|centre| self.whereabouts.in_borrowed_systems(pair, centre));
        let plain = Places::plain(Frame::Map, pair.map(|column| column.or_in(Unit::M)));
        borrowed
            .map(|places| way(places, true))
            .chain([way(plain, false)])
            .collect()
    }

    fn in_degrees(&self, pair: [Column; 2]) -> Result<Vec<Way>> {
        let mut points = sample(self.table, &pair);
        if points.is_empty() {
            return Ok(Vec::new());
        }
        points.retain(|point| fit_degrees(&[*point]));
        // With no possible place any centre serves: every cell is then reported, and no tree is mapped.
        let centre = middle(&points).unwrap_or_default();

        let way = |places: Places, is_guess: bool| {
            let frame = &places
                .georeference
                .as_ref()
                .expect("degrees have a system")
                .frame;
            let columns = self.name(&pair);
            let datum = frame.of_file.name().to_owned();
            let description = match frame.crs.code() {
                Some(_) if is_guess => SurveyMessage::GuessedZoneColumns {
                    columns,
                    crs: frame.crs.to_string(),
                }
                .into(),
                _ if frame.is_local => SurveyMessage::DegreeColumns {
                    columns,
                    datum,
                    longitude: Rounded(centre.x, 6),
                    latitude: Rounded(centre.y, 6),
                }
                .into(),
                _ => SurveyMessage::ProjectedColumns {
                    columns,
                    datum,
                    crs: frame.crs.to_string(),
                }
                .into(),
            };
            Way {
                places,
                description,
                is_guess,
            }
        };

        let mut ways = vec![way(self.whereabouts.in_degrees(pair, centre)?, false)];
        if self.options.keeps_format_1_rows {
            ways.extend(
                georeference::in_utm_zones(pair, centre)
                    .into_iter()
                    .map(|places| way(places, true)),
            );
        }
        Ok(ways)
    }
}

/// Map coordinates are often exported under the headers longitude and latitude.
fn are_metres(centre: DVec2) -> bool {
    const FULL_TURN_DEG: f64 = 360.0;
    centre.abs().min_element() > FULL_TURN_DEG && centre.abs().max_element() <= limits::COORDINATE_M
}

fn fit_degrees(points: &[DVec2]) -> bool {
    middle(points).is_some_and(|centre| centre.x.abs() <= 180.0 && centre.y.abs() <= 89.0)
}

/// Nobody measures metres to a tenth of a millimetre.
fn are_finely_given(points: &[DVec2]) -> bool {
    let beyond_millimetres = |point: &DVec2| {
        ((point * 1000.0).round() - point * 1000.0)
            .abs()
            .max_element()
    };
    points.iter().any(|point| beyond_millimetres(point) > 1e-3)
}

/// As metres, these trees would all stand in one another's stems.
fn look_like_degrees(points: &[DVec2]) -> bool {
    let centre = middle(points).unwrap_or_default();
    let spread = quantile(points.iter().map(|point| point.distance(centre)), 0.8).unwrap_or(0.0);
    fit_degrees(points) && points.len() > 1 && spread < 0.5 && are_finely_given(points)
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
