//! Reads one row as one tree. A bad value is reported and left out, and the rest of its row is kept.

use super::{
    Estimated, Field, ImportOptions, Mark, Status, Tree, Unit,
    columns::{Column, Combine, Mapping},
    conventions::Presence,
    design::{HA_PER_ACRE, M2_PER_HA, gauged_per_ha},
    evidence::status::is_word_for_vacancy,
    formats::fvs,
    identity::RowDigester,
    parts::plain_name,
    positions::{CoordinateKind, PositionColumns},
    statuses::StatusReader,
};
use crate::{
    base::{
        Message, limits,
        maths::{FOOT_M, mean, round_to},
        notes::Notes,
    },
    formats::table::{Table, number, writing::unguarded},
    survey::SurveyMessage,
};
use glam::DVec2;
use std::{collections::HashMap, f64::consts::PI, ops::RangeInclusive, sync::Arc};

/// Elevations lie in this range, from below the Dead Sea to above Everest.
const ELEVATION_M: RangeInclusive<f64> = -500.0..=9000.0;

/// These numbers stand for "not measured".
const SENTINELS: [f64; 7] = [-9.0, -99.0, -999.0, -9999.0, -99999.0, 9999.0, -99.9];
const NO_BREAK_SPACE: char = '\u{a0}';
/// A message quotes at most this much of a bad cell.
const MAX_QUOTED_CHARS: usize = 60;

/// No count or expansion factor is greater than this.
const MAX_COUNT: f64 = 1e6;
/// A dead stem that has lost less than this share of its height has lost only its tip, and keeps its total height.
const TIP_SHARE: f64 = 0.1;
/// A size below this counts as zero, which means "not measured".
const MIN_SIZE: f64 = 1e-6;
/// A value may miss its range by this much, which allows for rounding in a unit conversion.
const RANGE_TOLERANCE: f64 = 1e-9;
/// A sentinel from this value down means "not measured" even in a column whose range includes it.
const SURE_SENTINEL: f64 = -999.0;
/// A tree that is placed by azimuth and distance is at most this far from the plot's centre.
const MAX_DISTANCE_M: f64 = 2000.0;

/// Everything that is needed to read a row, and that is the same for all the rows of one stand.
#[derive(Clone, Copy)]
pub struct RowContext<'a> {
    pub table: &'a Table,
    pub mapping: &'a Mapping,
    pub options: &'a ImportOptions,
    pub positions: Option<&'a PositionColumns>,
    /// Every row belongs to this plot. If it is `None`, each row names its own.
    pub plot: Option<&'a str>,
    pub default_status: Status,
    /// Trees of one plot have areas or radii of their own, as nested plots give them.
    pub has_area_by_tree: bool,
}

impl RowContext<'_> {
    pub fn coordinate_kind(self) -> Option<CoordinateKind> {
        self.positions.map(|positions| positions.kind)
    }
}

/// Why a row gives no tree, though nothing is wrong with it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Omission {
    Absent,
    DeadWithoutSize,
    /// Each visit has its own columns, and the cell for this visit is empty.
    NotAtVisit,
    /// The row is a fault, which has been reported.
    LiveWithoutSize,
}

/// The parts of a name. An empty part is `None`, since comparing empty strings is slow on some processors.
type Words<'a> = [Option<&'a str>; 2];

fn filled(words: [&str; 2]) -> Option<Words<'_>> {
    let words = words.map(|word| (!word.is_empty()).then_some(word));
    words.iter().any(Option::is_some).then_some(words)
}

pub struct RowReader<'a> {
    context: RowContext<'a>,
    table: &'a Table,
    mapping: &'a Mapping,
    /// The mapping's columns are indexed by field here, because they are looked up some twenty times for each row.
    columns: Vec<Option<Column>>,
    notes: &'a mut Notes,
    row: usize,
    /// These values of the current row are midpoints of size classes.
    classed: Estimated,
    digester: RowDigester,
    names: HashMap<Words<'a>, Arc<str>>,
    plot_names: HashMap<Words<'a>, Arc<str>>,
    pub statuses: StatusReader<'a>,
    pub omissions: Vec<Omission>,
}

impl<'a> RowReader<'a> {
    pub fn new(context: RowContext<'a>, notes: &'a mut Notes) -> Self {
        let RowContext { table, mapping, .. } = context;
        let columns = <Field as clap::ValueEnum>::value_variants()
            .iter()
            .map(|field| mapping.get(*field).copied())
            .collect();

        Self {
            context,
            table,
            mapping,
            columns,
            notes,
            row: 0,
            classed: Estimated::default(),
            digester: RowDigester::new(&table.headers),
            names: HashMap::new(),
            plot_names: HashMap::new(),
            statuses: StatusReader::new(context),
            omissions: Vec::new(),
        }
    }

    /// Reads the tree on `row`. Returns `None` if the row is no tree of the sample, or has no size at all.
    pub fn tree(&mut self, row: usize) -> Option<Tree> {
        self.row = row;
        self.classed = Estimated::default();
        let line = self.table.line(row);

        let Presence::Present(status) = self.statuses.presence(row) else {
            return self.omit(Omission::Absent);
        };
        if is_word_for_vacancy(self.text(Field::Species)) {
            return self.omit(Omission::Absent);
        }
        let count = self.number(Field::Count, 0.0..=MAX_COUNT);
        if count == Some(0.0) && !self.mapping.is_fvs() {
            return self.omit(Omission::Absent);
        }

        let diameter_m = self
            .stem_size(Field::Dbh, limits::DBH_CM / 100.0)
            .or_else(|| Some(self.stem_size(Field::Girth, limits::DBH_CM / 100.0 * PI)? / PI))
            .or_else(|| self.is_seedling().then_some(0.0));
        if diameter_m.is_none() && self.is_blank_at_visit() {
            return self.omit(Omission::NotAtVisit);
        }

        let height_m = self.height(status);
        if diameter_m.is_none() && height_m.is_none() {
            return self.without_size(status, line);
        }

        let tidy = |value: Option<f64>| value.map_or(f64::NAN, |value| round_to(value, 9));
        let dbh_cm = tidy(diameter_m.map(|metres| metres * 100.0));
        let id = self.text(Field::Id);
        let crown_base_m = self.crown_base(height_m);
        let count = count.filter(|count| *count > 0.0).unwrap_or(1.0);

        let mut tree = Tree {
            label: if id.is_empty() {
                (row + 1).to_string().into()
            } else {
                id.into()
            },
            has_label: !id.is_empty(),
            plot: self.plot(),
            cells: self.digester.digest(self.table.row(row)),
            species: self.species_on(row).unwrap_or_default(),
            status,
            mark: Some(self.text(Field::Mark))
                .filter(|word| !word.is_empty())
                .and_then(Mark::named)
                .unwrap_or_default(),
            estimated: Estimated::parse(self.text(Field::Estimated)),
            line,
            position_m: self.position_on(row, dbh_cm).unwrap_or(DVec2::NAN),
            ground_m: tidy(self.number(Field::Elevation, ELEVATION_M)),
            dbh_cm,
            height_m: tidy(height_m),
            crown_base_m: tidy(crown_base_m),
            crown_widest_m: tidy(self.number(
                Field::CrownWidest,
                crown_base_m.unwrap_or(0.0)..=height_m.unwrap_or(limits::HEIGHT_M),
            )),
            b1: tidy(self.number(Field::B1, limits::CROWN_EXPONENT)),
            b2: tidy(self.number(Field::B2, limits::CROWN_EXPONENT)),
            count: count as f32,
            per_ha: tidy(self.per_ha(dbh_cm, count)),
            broken_m: self.broken_top_m(status),
            fall_azimuth_deg: tidy(self.number(Field::FallAzimuth, 0.0..=360.0)) as f32,
            form: self.shared(["", self.text(Field::Form)]),
            ..Tree::default()
        };

        self.crown_radii(&mut tree);
        tree.estimated.add(self.classed);
        Some(tree)
    }

    /// In the program's own lists, a DBH of 0 is that of a seedling below breast height.
    fn is_seedling(&self) -> bool {
        self.mapping.is_own_export
            && self.text(Field::Dbh) == "0"
            && Estimated::parse(self.text(Field::Estimated)).has(Estimated::GROWN)
    }

    fn omit(&mut self, why: Omission) -> Option<Tree> {
        self.omissions.push(why);
        None
    }

    fn without_size(&mut self, status: Status, line: u32) -> Option<Tree> {
        if status != Status::Live {
            return self.omit(Omission::DeadWithoutSize);
        }
        // FVS lists a plot that has no trees by a record without one.
        if self.mapping.is_fvs() && self.text(Field::Species).is_empty() {
            return self.omit(Omission::Absent);
        }

        self.notes.fault(SurveyMessage::FaultNoSize, line, || {
            SurveyMessage::RowWithoutSize.into()
        });
        self.omit(Omission::LiveWithoutSize)
    }

    /// Returns whether the tree has a stem size at some visit. With none at this visit, it is dead, gone or not yet
    /// grown in.
    fn is_blank_at_visit(&self) -> bool {
        let series = self
            .mapping
            .stem_field()
            .and_then(|field| self.mapping.series.get(&field));
        series.is_some_and(|series| {
            series
                .values()
                .any(|column| column.size(self.table, self.row).is_some())
        })
    }

    fn text(&self, field: Field) -> &'a str {
        let Some(column) = &self.columns[field as usize] else {
            return "";
        };
        let text = self.table.get(self.row, column.index);
        match self.mapping.is_own_export {
            true => unguarded(text),
            false if field != Field::Id && number::is_missing(text) => "",
            false => number::without_point_zero(text),
        }
    }

    /// Joins the words into one name, which is allocated once and shared by all the rows that have it.
    fn shared(&mut self, words: [&'a str; 2]) -> Option<Arc<str>> {
        let joined = || {
            words
                .join(" ")
                .replace(NO_BREAK_SPACE, " ")
                .trim_matches(' ')
                .into()
        };
        Some(
            self.names
                .entry(filled(words)?)
                .or_insert_with(joined)
                .clone(),
        )
    }

    pub fn species_on(&mut self, row: usize) -> Option<Arc<str>> {
        self.row = row;
        let species = self.text(Field::Species);
        let genus = self.text(Field::Genus);

        let has_genus = species
            .get(..genus.len())
            .is_some_and(|start| start.eq_ignore_ascii_case(genus));
        let needs_genus = species.is_empty() || (self.mapping.joins_genus && !has_genus);
        self.shared([if needs_genus { genus } else { "" }, species])
    }

    fn plot(&mut self) -> Option<Arc<str>> {
        let levels = match self.context.plot {
            Some(plot) => ["", plot],
            None => [self.text(Field::Stand), self.text(Field::Plot)],
        };
        let name = || plain_name(levels.join("/").trim_matches('/')).into();
        Some(
            self.plot_names
                .entry(filled(levels)?)
                .or_insert_with(name)
                .clone(),
        )
    }

    /// Reads a diameter or a girth, combining all the columns that give it.
    fn stem_size(&mut self, field: Field, most: f64) -> Option<f64> {
        let first = self.size(field, most);
        let Some((combine, others)) = self.mapping.combined.get(&field) else {
            return first;
        };

        let more = others
            .iter()
            .filter_map(|column| self.number_in(*column, field, 0.0..=most));
        let mut sizes = first.into_iter().chain(more.filter(|size| *size > 0.0));
        match combine {
            Combine::FirstFilled => sizes.next(),
            Combine::Mean => mean(sizes),
            Combine::Stems => sizes.reduce(f64::hypot).map(|size| size.min(most)),
        }
    }

    fn height(&mut self, status: Status) -> Option<f64> {
        let total_m = self.size(Field::Height, limits::HEIGHT_M);
        if status == Status::Live {
            return total_m;
        }

        let is_well_below_top =
            |broken_m: &f64| total_m.is_none_or(|total_m| *broken_m < total_m * (1.0 - TIP_SHARE));
        let broken_m = self.size(Field::BrokenHeight, limits::HEIGHT_M);
        broken_m.filter(is_well_below_top).or(total_m)
    }

    /// Returns the height at which a live tree's top is broken, or NaN. For a dead tree, the break is already its
    /// height.
    fn broken_top_m(&mut self, status: Status) -> f32 {
        let broken_m =
            (status == Status::Live).then(|| self.size(Field::BrokenHeight, limits::HEIGHT_M));
        broken_m
            .flatten()
            .map_or(f32::NAN, |broken_m| broken_m as f32)
    }

    /// Returns the expansion factor of the whole row, if the row gives a factor, an angle gauge or a plot size.
    fn per_ha(&mut self, dbh_cm: f64, count: f64) -> Option<f64> {
        let stated = self.number(Field::PerHa, 0.0..=MAX_COUNT);
        let stated =
            stated.or_else(|| Some(self.number(Field::PerAcre, 0.0..=MAX_COUNT)? / HA_PER_ACRE));
        stated.or_else(|| Some(self.gauged(dbh_cm).or_else(|| self.on_own_area())? * count))
    }

    fn gauged(&mut self, dbh_cm: f64) -> Option<f64> {
        let written = self.size(Field::BasalAreaFactor, MAX_COUNT)?;
        // Beside inches it is in square feet an acre.
        let to_metric = if self.mapping.is_imperial() {
            FOOT_M * FOOT_M / HA_PER_ACRE
        } else {
            1.0
        };
        Some(gauged_per_ha(written * to_metric, dbh_cm))
    }

    fn on_own_area(&mut self) -> Option<f64> {
        if !self.context.has_area_by_tree {
            return None;
        }
        let area_m2 = self.size(Field::PlotArea, limits::COORDINATE_M);
        let area_m2 = area_m2
            .or_else(|| Some(PI * self.size(Field::PlotRadius, limits::COORDINATE_M)?.powi(2)))?;
        Some(M2_PER_HA / area_m2)
    }

    /// Reads a measurement for which 0 means "not measured".
    fn size(&mut self, field: Field, most: f64) -> Option<f64> {
        self.number(field, 0.0..=most)
            .filter(|value| *value >= MIN_SIZE)
    }

    /// Reads the field's cell in metres or degrees, and reports a value outside `range`.
    fn number(&mut self, field: Field, range: RangeInclusive<f64>) -> Option<f64> {
        self.number_in(self.columns[field as usize]?, field, range)
    }

    fn number_in(
        &mut self,
        column: Column,
        field: Field,
        range: RangeInclusive<f64>,
    ) -> Option<f64> {
        let text = column.text(self.table, self.row);
        let unit_size = column.unit.map_or(1.0, Unit::size);
        let written = column.parse(text);
        if written
            .as_ref()
            .is_some_and(|written| written.is_class_midpoint)
        {
            self.classed.add(match field {
                Field::Height => Estimated::HEIGHT,
                Field::CrownWidth => Estimated::CROWN_WIDTH,
                _ => Estimated::DBH,
            });
        }

        let value = match written.map(|written| (written.value, written.suffix)) {
            Some((value, ""))
                if SENTINELS.contains(&value)
                    && (value <= SURE_SENTINEL || !range.contains(&(value * unit_size)))
                    && !self.mapping.is_own_export =>
            {
                return None;
            }
            Some((value, "")) if column.is_missing_code(value) && !self.mapping.is_own_export => {
                return self.report_code(column, value);
            }
            Some((value, "")) => Some(value * unit_size),
            Some((value, suffix)) => Unit::spelled(suffix)
                .or(Unit::of_area(suffix))
                .filter(|u| u.quantity() == field.quantity())
                .map(|u| value * u.size()),
            None if number::is_missing(text) => return None,
            None => None,
        };

        let slack = range.start() - RANGE_TOLERANCE..=range.end() + RANGE_TOLERANCE;
        if let Some(value) = value.filter(|value| slack.contains(value)) {
            return Some(value.clamp(*range.start(), range.end().max(*range.start())));
        }

        let header = self.table.headers[column.index].clone();
        let kind = SurveyMessage::FaultBadValue {
            header: header.clone(),
        };

        self.notes.fault(kind, self.table.line(self.row), || {
            let low = round_to(range.start() / unit_size, 2);
            let value = round_to(range.end() / unit_size, 2).to_string();
            let high = match column.unit {
                Some(unit) => SurveyMessage::Amount {
                    value,
                    unit: unit.to_string(),
                }
                .into(),
                None => Message::verbatim(value),
            };

            let found = text
                .chars()
                .take(MAX_QUOTED_CHARS)
                .collect::<String>()
                .replace('\n', "\\n");

            let is_bounded_by_height = matches!(
                field,
                Field::CrownBase | Field::CrownLength | Field::CrownWidest
            );

            let field = field.to_string();
            if is_bounded_by_height {
                SurveyMessage::BadCrownValue {
                    header,
                    low,
                    high,
                    field,
                    found,
                }
                .into()
            } else {
                SurveyMessage::BadValue {
                    header,
                    low,
                    high,
                    field,
                    found,
                }
                .into()
            }
        });

        None
    }

    fn report_code(&mut self, column: Column, code: f64) -> Option<f64> {
        let header = self.table.headers[column.index].clone();
        let kind = SurveyMessage::FaultBadValue {
            header: header.clone(),
        };
        self.notes.fault(kind, self.table.line(self.row), || {
            SurveyMessage::CodeForMissing { header, code }.into()
        });
        None
    }

    pub fn position_on(&mut self, row: usize, dbh_cm: f64) -> Option<DVec2> {
        self.row = row;
        let positions = self.context.positions?;
        let kind = positions.kind;
        let anywhere = -limits::COORDINATE_M..=limits::COORDINATE_M;
        let (first, second) = match kind {
            CoordinateKind::Degrees => (-180.0..=180.0, -89.0..=89.0),
            CoordinateKind::Polar => (0.0..=360.0, 0.0..=MAX_DISTANCE_M),
            CoordinateKind::Map => (anywhere.clone(), anywhere),
        };

        let fields = kind.fields();
        let first = self.number(fields[0], first);
        let second = self.number(fields[1], second);

        let mut position = positions.place(DVec2::new(first?, second?))?;
        if let Some(convention) = self.mapping.convention.filter(|_| kind.is_polar()) {
            let subplot = self.number(Field::Subplot, 1.0..=convention.subplot_count() as f64);
            position += convention.origin(subplot.unwrap_or(1.0) as usize, dbh_cm);
        }

        // Converted positions lose their binary noise; metres stay exactly as written.
        if !positions.are_as_written() {
            position = position.map(|value| round_to(value, 6));
        }

        Some(position).filter(|p| p.is_finite() && p.abs().max_element() <= limits::COORDINATE_M)
    }

    fn crown_base(&mut self, height_m: Option<f64>) -> Option<f64> {
        let top = height_m.unwrap_or(limits::HEIGHT_M);
        self.number(Field::CrownBase, 0.0..=top)
            .or_else(|| Some(height_m? - self.size(Field::CrownLength, top)?))
            .or_else(|| Some(height_m? * (1.0 - self.crown_ratio()?)))
    }

    fn crown_ratio(&mut self) -> Option<f64> {
        let ratio = self.size(Field::CrownRatio, 1.0)?;
        let is_in_percent = self.columns[Field::CrownRatio as usize]?.unit == Some(Unit::PERCENT);
        Some(if self.mapping.is_fvs() && is_in_percent {
            fvs::crown_ratio(ratio)
        } else {
            ratio
        })
    }

    fn crown_radii(&mut self, tree: &mut Tree) {
        let mut radii = Field::RADII.map(|field| self.number(field, 0.0..=limits::CROWN_RADIUS_M));
        if radii.iter().flatten().sum::<f64>() < MIN_SIZE {
            radii = [None; 4];
        }

        let mut half = |field: Field| Some(self.size(field, limits::CROWN_RADIUS_M * 2.0)? / 2.0);
        let across = [half(Field::WidthNs), half(Field::WidthEw)];
        let all_round = half(Field::CrownWidth)
            .or_else(|| self.size(Field::CrownRadius, limits::CROWN_RADIUS_M));
        let known = [0, 1, 2, 3].map(|side| radii[side].or(across[side % 2]).or(all_round));
        let Some(typical) = mean(known.iter().flatten().copied()) else {
            return;
        };

        if known.contains(&None) {
            tree.estimated.add(Estimated::CROWN_WIDTH);
        }

        tree.radii_m = known.map(|radius| round_to(radius.unwrap_or(typical), 9));
    }
}
