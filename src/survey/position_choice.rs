//! Lists the pairs of columns that could give the trees' positions, and chooses one.

use super::{
    Field, ImportOptions, Unit,
    columns::{Column, Mapping, headers},
    evidence::values,
    georeference::{self, CrsEvidence},
    positions::{CoordinateKind, PositionColumns, distinct, middle, sample},
    questions::{Answer, Choice, Question, Topic},
};
use crate::{
    base::{Message, Result, Rounded, bail, limits, maths::quantile, notes::Notes},
    formats::table::Table,
    survey::SurveyMessage,
};
use glam::DVec2;

/// About this many trees are tested to tell whether a candidate lies on a layer.
const PROBES: usize = 25;
/// Trees that are placed by azimuth and distance share their subplot's coordinates. Coordinates are taken for those
/// if more than this many trees share each, on average.
const TREES_PER_SUBPLOT_POINT: usize = 3;

/// One possible reading of the trees' positions: a pair of columns in a coordinate system.
struct Candidate {
    positions: PositionColumns,
    description: Message,
    /// A guess is chosen only if it puts the trees on a layer.
    is_guess: bool,
}

struct CandidateSearch<'a> {
    table: &'a Table,
    mapping: &'a Mapping,
    options: &'a ImportOptions,
    crs_evidence: &'a CrsEvidence,
}

/// Chooses the position columns and leaves only those in `mapping`. It takes the first candidate that lies on a layer,
/// or else the first in a known coordinate system, or else simply the first.
pub fn choose(
    table: &Table,
    mapping: &mut Mapping,
    options: &ImportOptions,
    crs_evidence: &CrsEvidence,
    notes: &mut Notes,
) -> Result<Option<PositionColumns>> {
    let search = CandidateSearch {
        table,
        mapping,
        options,
        crs_evidence,
    };
    let candidates = search.candidates(notes)?;
    let on_layer = search.first_on_a_layer(&candidates);

    let sure = || candidates.iter().filter(|candidate| !candidate.is_guess);
    let is_in_known_system = |candidate: &&Candidate| {
        let frame = candidate
            .positions
            .georeference
            .as_ref()
            .map(|own| &own.frame);
        frame.is_some_and(|frame| {
            crs_evidence
                .known()
                .any(|crs| crs.is_same_as(&frame.of_file) || crs.is_same_as(&frame.crs))
        })
    };
    let chosen = on_layer
        .or_else(|| search.axis_order(&candidates, notes))
        .or(sure().find(is_in_known_system))
        .or(sure().next());

    if chosen.is_none()
        && let Some((found, missing)) =
            lone_coordinate(table, mapping).filter(|(_, missing)| !options.switches_off(*missing))
    {
        bail!(SurveyMessage::HalfAPosition {
            header: found,
            field: missing.to_string()
        });
    }
    keep_only(chosen.map(|candidate| &candidate.positions), mapping);
    let Some(Candidate {
        positions,
        description,
        ..
    }) = chosen
    else {
        return Ok(None);
    };

    let is_named = |column: &Column| headers::read(&table.headers[column.index]).is_some();
    let is_plain = sure()
        .all(|candidate| candidate.positions.columns[0].index == positions.columns[0].index)
        && positions.columns.iter().all(is_named)
        && matches!(description.kind(), Some(SurveyMessage::MapColumns { .. }));
    let columns = description.clone();
    match on_layer {
        _ if is_plain => {}
        Some(_) => notes.assume(SurveyMessage::PositionsOnTerrainFrom { columns }),
        None => notes.assume(SurveyMessage::PositionsFrom { columns }),
    }
    crs_evidence.report(positions, notes);

    Ok(Some(positions.clone()))
}

/// Removes all the position columns from `mapping` but the chosen ones.
pub fn keep_only(positions: Option<&PositionColumns>, mapping: &mut Mapping) {
    let columns = &mut mapping.columns;
    columns.retain(|field, _| !Field::POSITIONS.contains(field));
    if let Some(positions) = positions {
        columns.extend(positions.kind.fields().into_iter().zip(positions.columns));
    }
}

/// Returns the longitude and latitude of the plot, even if other columns place its trees.
pub fn degrees_of_plot(table: &Table, mapping: &Mapping) -> Option<DVec2> {
    /// A position this close to 0°, 0° is in the open sea, and comes from an instrument that had no fix.
    const NO_FIX_DEG: f64 = 1.0;

    let pair = [*mapping.get(Field::Lon)?, *mapping.get(Field::Lat)?];
    let is_on_globe = |centre: &DVec2| centre.x.abs() <= 180.0 && centre.y.abs() <= 90.0;
    middle(&sample(table, &pair))
        .filter(is_on_globe)
        .filter(|centre| centre.length() > NO_FIX_DEG)
}

impl CandidateSearch<'_> {
    fn first_on_a_layer<'a>(&self, candidates: &'a [Candidate]) -> Option<&'a Candidate> {
        if self.crs_evidence.underlays.is_empty() {
            return None;
        }
        let share = |candidate: &Candidate| {
            let values = sample(self.table, &candidate.positions.columns);
            let probes: Vec<DVec2> = values
                .iter()
                .copied()
                .step_by(values.len() / PROBES + 1)
                .collect();
            self.crs_evidence
                .count_on_layers(&candidate.positions, &probes) as f64
                / probes.len().max(1) as f64
        };

        let shares: Vec<f64> = candidates.iter().map(share).collect();
        let first_over = |least: f64| shares.iter().position(|share| *share > least);
        first_over(0.5)
            .or(first_over(0.0))
            .map(|index| &candidates[index])
    }

    /// Many grids call the northing X. Returns the swapped pair if only that lies near the middle of its grid, and asks
    /// if both do.
    fn axis_order<'a>(
        &self,
        candidates: &'a [Candidate],
        notes: &mut Notes,
    ) -> Option<&'a Candidate> {
        let crs = self
            .crs_evidence
            .known()
            .next()
            .filter(|crs| crs.calls_northing_x())?;
        let is_swapped = |candidate: &&Candidate| {
            matches!(
                candidate.description.kind(),
                Some(SurveyMessage::SwappedColumns { .. })
            )
        };
        let swapped = candidates
            .iter()
            .filter(is_swapped)
            .find(|candidate| candidate.positions.georeference.is_some())?;
        let columns = swapped.positions.columns;
        let [east, north] = columns.map(|column| self.table.name_of_column(column.index));
        let names_direction = ["east", "ost", "rechts"]
            .iter()
            .any(|word| north.to_lowercase().contains(word));
        let centre = middle(&sample(self.table, &columns))
            .filter(|centre| crs.is_near_its_middle(*centre) && !names_direction)?;
        if !crs.is_near_its_middle(DVec2::new(centre.y, centre.x)) {
            return Some(swapped);
        }

        let answer = |east: &String, north: &String, centre: DVec2| {
            let degrees = crs.to_degrees(centre).unwrap_or_default();
            let text = SurveyMessage::ColumnIsEasting {
                header: east.clone(),
                longitude: Rounded(degrees.x, 2),
                latitude: Rounded(degrees.y, 2),
            };
            Answer::new(
                text,
                [
                    Choice::Column(Field::X, east.clone()),
                    Choice::Column(Field::Y, north.clone()),
                ],
            )
        };
        let answers = [
            answer(&north, &east, DVec2::new(centre.y, centre.x)),
            answer(&east, &north, centre),
        ];
        notes.warn(Question::new(
            Topic::Position,
            SurveyMessage::WhichIsEasting,
            answers,
        ));
        None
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

    /// Returns the columns of a GIS layer's points, unless they locate only the plots or the user names other columns.
    fn geometry(&self) -> Option<[Column; 2]> {
        let is_overruled = Field::POSITIONS
            .iter()
            .any(|field| self.options.specifies(*field) && !self.options.switches_off(*field));
        let is_switched_off = [Field::X, Field::Lon]
            .iter()
            .any(|field| self.options.switches_off(*field));
        let pair = (self.crs_evidence.has_geometry && !is_overruled && !is_switched_off)
            .then(|| self.xy_pair(0, 1))?;
        Some(pair).filter(|pair| self.tell_trees_apart(&sample(self.table, pair)))
    }

    /// Returns whether the points locate single trees, and not just their plot or their subplots.
    fn tell_trees_apart(&self, points: &[DVec2]) -> bool {
        let centre = middle(points);
        let at_centre = points
            .iter()
            .filter(|point| Some(**point) == centre)
            .count();
        let are_of_plot = points.len() > 1 && at_centre * 2 > points.len();
        let are_of_subplots =
            self.polar().is_some() && distinct(points) * TREES_PER_SUBPLOT_POINT < points.len();
        centre.is_some() && !are_of_plot && !are_of_subplots
    }

    fn polar(&self) -> Option<[Column; 2]> {
        let pair = self.pair_of(Field::Azimuth, Field::Distance);
        pair.filter(|pair| !sample(self.table, pair).is_empty())
    }

    /// Returns all the candidates, the likeliest first.
    fn candidates(&self, notes: &mut Notes) -> Result<Vec<Candidate>> {
        let says_degrees = self
            .crs_evidence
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

        let mut candidates: Vec<Candidate> = on_map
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
                candidates.extend(self.on_map(pair, self.name(&pair)));
                on_map.push(pair);
            } else {
                candidates.extend(self.in_degrees(pair)?);
            }
        }

        candidates.extend(self.polar().map(|columns| {
            Candidate {
                positions: PositionColumns::plain(CoordinateKind::Polar, columns),
                description: SurveyMessage::PolarColumns {
                    columns: self.name(&columns),
                }
                .into(),
                is_guess: false,
            }
        }));
        for &(x, y) in &self.mapping.spare_pairs {
            let pair = self.xy_pair(x, y);
            let spare = self.on_map(pair, self.name(&pair)).into_iter();
            candidates.extend(spare.map(|candidate| Candidate {
                is_guess: true,
                ..candidate
            }));
        }
        if !self.options.specifies(Field::X) {
            let swapped: Vec<Candidate> = on_map
                .iter()
                .flat_map(|pair| self.swapped(*pair, &candidates))
                .collect();
            candidates.extend(swapped);
        }
        Ok(candidates)
    }

    /// Returns the candidates with x and y swapped, because surveyors in China and central Europe write X for the
    /// northing.
    fn swapped(&self, [x, y]: [Column; 2], straight: &[Candidate]) -> Vec<Candidate> {
        let is_known = |candidate: &Candidate| {
            !candidate.is_guess && candidate.positions.georeference.is_some()
        };
        let fits_as_it_is = straight.iter().any(|candidate| {
            candidate.positions.columns[0].index == x.index && is_known(candidate)
        });

        let mut candidates = self.on_map(
            [y, x],
            SurveyMessage::SwappedColumns {
                columns: self.name(&[y, x]),
            }
            .into(),
        );
        for candidate in &mut candidates {
            candidate.is_guess = fits_as_it_is || !is_known(candidate);
        }
        candidates
    }

    fn on_map(&self, pair: [Column; 2], description: Message) -> Vec<Candidate> {
        let candidate = |positions: PositionColumns, is_guess: bool| Candidate {
            positions,
            description: description.clone(),
            is_guess,
        };
        let centre = middle(&sample(self.table, &pair));
        if let Some(positions) =
            centre.and_then(|centre| self.crs_evidence.in_known_system(pair, centre))
        {
            return vec![candidate(positions, false)];
        }

        let borrowed = centre
            .into_iter()
            .flat_map(|centre| self.crs_evidence.in_borrowed_systems(pair, centre));
        let plain = PositionColumns::plain(
            CoordinateKind::Map,
            pair.map(|column| column.or_in(Unit::M)),
        );
        borrowed
            .map(|positions| candidate(positions, true))
            .chain([candidate(plain, false)])
            .collect()
    }

    fn in_degrees(&self, pair: [Column; 2]) -> Result<Vec<Candidate>> {
        let mut points = sample(self.table, &pair);
        if points.is_empty() {
            return Ok(Vec::new());
        }
        points.retain(|point| fit_degrees(&[*point]));
        // With no possible place any centre serves: every cell is then reported, and no tree is mapped.
        let centre = middle(&points).unwrap_or_default();

        let candidate = |positions: PositionColumns, is_guess: bool| {
            let frame = &positions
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
            Candidate {
                positions,
                description,
                is_guess,
            }
        };

        let mut candidates = vec![candidate(
            self.crs_evidence.in_degrees(pair, centre)?,
            false,
        )];
        if self.options.keeps_format_1_rows {
            candidates.extend(
                georeference::in_utm_zones(pair, centre)
                    .into_iter()
                    .map(|positions| candidate(positions, true)),
            );
        }
        Ok(candidates)
    }
}

/// Returns whether supposed degrees are really map coordinates, which are often exported as longitude and latitude.
fn are_metres(centre: DVec2) -> bool {
    const FULL_TURN_DEG: f64 = 360.0;
    centre.abs().min_element() > FULL_TURN_DEG && centre.abs().max_element() <= limits::COORDINATE_M
}

fn fit_degrees(points: &[DVec2]) -> bool {
    middle(points).is_some_and(|centre| centre.x.abs() <= 180.0 && centre.y.abs() <= 89.0)
}

/// Returns whether some coordinate has more than three decimals. Nobody maps trees in metres that finely.
fn are_finely_given(points: &[DVec2]) -> bool {
    /// A smaller remainder is floating-point noise.
    const NOISE_MM: f64 = 1e-3;

    let remainder_mm = |point: &DVec2| {
        let millimetres = point * 1000.0;
        (millimetres.round() - millimetres).abs().max_element()
    };
    points.iter().any(|point| remainder_mm(point) > NOISE_MM)
}

/// Returns whether x and y are really degrees: as metres, the trees would all stand inside one another's stems.
fn look_like_degrees(points: &[DVec2]) -> bool {
    /// In no real stand does this share of the trees lie within `MAX_SPREAD` metres of the centre.
    const SPREAD_QUANTILE: f64 = 0.8;
    const MAX_SPREAD: f64 = 0.5;

    let centre = middle(points).unwrap_or_default();
    let distances = points.iter().map(|point| point.distance(centre));
    let spread = quantile(distances, SPREAD_QUANTILE).unwrap_or(0.0);
    fit_degrees(points) && points.len() > 1 && spread < MAX_SPREAD && are_finely_given(points)
}

/// If the table has an x column but no y, or the reverse, returns that column's header and the missing field.
fn lone_coordinate(table: &Table, mapping: &Mapping) -> Option<(String, Field)> {
    let header_of = |field: Field| {
        let is_half = |(index, header): &(usize, &String)| {
            let is_row_number = *index == 0 && values::count_the_rows(table, 0);
            headers::read(header).is_some_and(|matched| matched.field == field) && !is_row_number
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
