//! One row to one tree. A bad value costs only itself, and is reported.

use super::{
    Estimated, Field, ImportOptions, Mark, Status, Tree, Unit,
    columns::{Column, Mapping},
    headers,
    identity::RowDigester,
    plots,
    positions::{self, Frame},
    tree_list,
};
use crate::{
    base::{
        Message, limits,
        maths::{mean, round_to},
        notes::Notes,
        text::key,
    },
    table::{Table, number},
};
use glam::DVec2;
use std::{
    collections::{BTreeMap, HashMap},
    f64::consts::PI,
    ops::RangeInclusive,
    sync::Arc,
};

const HECTARES_PER_ACRE: f64 = 0.404_685_642_24;
/// From below the Dead Sea to above Everest.
const ELEVATION_M: RangeInclusive<f64> = -500.0..=9000.0;

/// Numbers that stand for "not measured".
const SENTINELS: [f64; 7] = [-9.0, -99.0, -999.0, -9999.0, -99999.0, 9999.0, -99.9];
const MAX_CROWN_RADIUS_M: f64 = 50.0;
/// Of a bad cell, this much is enough to recognise it by.
const MAX_QUOTED_CHARS: usize = 60;

pub struct RowReader<'a> {
    table: &'a Table,
    mapping: &'a Mapping,
    /// The mapping again, indexed by field: this is read some twenty times a row.
    columns: Vec<Option<Column>>,
    options: &'a ImportOptions,
    frame: Frame,
    notes: &'a mut Notes,
    pub default_status: Status,
    row: usize,
    digester: RowDigester,
    names: HashMap<&'a str, Arc<str>>,
    plot_names: HashMap<&'a str, Arc<str>>,
    statuses: HashMap<&'a str, Option<Status>>,
    pub unknown_statuses: BTreeMap<&'a str, usize>,
}

pub fn mark_named(word: &str) -> Option<Mark> {
    match key(word).as_str() {
        "fell" | "cut" | "remove" | "采伐" => Some(Mark::Fell),
        "keep" | "crop" | "保留" => Some(Mark::Keep),
        _ => None,
    }
}

impl<'a> RowReader<'a> {
    pub fn new(
        table: &'a Table,
        mapping: &'a Mapping,
        options: &'a ImportOptions,
        frame: Frame,
        notes: &'a mut Notes,
    ) -> Self {
        let columns = <Field as clap::ValueEnum>::value_variants()
            .iter()
            .map(|field| mapping.get(*field).copied())
            .collect();

        Self {
            table,
            mapping,
            columns,
            options,
            frame,
            notes,
            default_status: Status::Live,
            row: 0,
            digester: RowDigester::new(&table.headers),
            names: HashMap::new(),
            plot_names: HashMap::new(),
            statuses: HashMap::new(),
            unknown_statuses: BTreeMap::new(),
        }
    }

    /// The tree on `row`, unless it has no size at all.
    pub fn tree(&mut self, row: usize) -> Option<Tree> {
        self.row = row;
        let line = self.table.line(row);
        let diameter_m = self
            .size(Field::Dbh, limits::DBH_CM / 100.0)
            .or_else(|| Some(self.size(Field::Girth, 47.0)? / PI));
        let height_m = self.size(Field::Height, limits::HEIGHT_M);

        if diameter_m.is_none() && height_m.is_none() {
            self.notes
                .fault(Message::FaultNoSize, line, || Message::RowWithoutSize);
            return None;
        }

        let tidy = |value: Option<f64>| value.map_or(f64::NAN, |value| round_to(value, 9));
        let dbh_cm = tidy(diameter_m.map(|metres| metres * 100.0));
        let id = self.text(Field::Id);
        let crown_base_m = self.crown_base(height_m);

        let mut tree = Tree {
            label: if id.is_empty() {
                (row + 1).to_string().into()
            } else {
                id.into()
            },
            has_label: !id.is_empty(),
            plot: self.plot(),
            cells: self.digester.digest(self.table.row(row)),
            species: self.name(Field::Species).unwrap_or_default(),
            status: self.status(),
            mark: Some(self.text(Field::Mark))
                .filter(|word| !word.is_empty())
                .and_then(mark_named)
                .unwrap_or_default(),
            estimated: Estimated::parse(self.text(Field::Estimated)),
            line,
            position_m: self.position(dbh_cm).unwrap_or(DVec2::NAN),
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
            per_ha: tidy(
                self.size(Field::PerHa, 1e6)
                    .or_else(|| Some(self.size(Field::PerAcre, 1e6)? / HECTARES_PER_ACRE)),
            ),
            fall_azimuth_deg: tidy(self.number(Field::FallAzimuth, 0.0..=360.0)) as f32,
            form: self.name(Field::Form),
            ..Tree::default()
        };

        self.crown_radii(&mut tree);
        Some(tree)
    }

    fn text(&self, field: Field) -> &'a str {
        let text = self.columns[field as usize]
            .map_or("", |column| self.table.get(self.row, column.index));
        match self.mapping.is_own_export {
            true => tree_list::unguarded(text),
            false if field != Field::Id && number::is_missing(text) => "",
            // Whole numbers that have been through a data frame come back as `108.0`.
            false => text
                .strip_suffix(".0")
                .filter(|whole| whole.bytes().all(|b| b.is_ascii_digit()))
                .unwrap_or(text),
        }
    }

    fn name(&mut self, field: Field) -> Option<Arc<str>> {
        let text = Some(self.text(field)).filter(|text| !text.is_empty())?;
        Some(
            self.names
                .entry(text)
                .or_insert_with(|| text.into())
                .clone(),
        )
    }

    /// A chosen plot is every tree's, also where merged cells name it on one row only.
    fn plot(&mut self) -> Option<Arc<str>> {
        let written = self
            .options
            .plot
            .as_deref()
            .unwrap_or_else(|| self.text(Field::Plot));
        if written.is_empty() {
            return None;
        }
        let name = self
            .plot_names
            .entry(written)
            .or_insert_with(|| plots::plain_name(written).into());
        Some(name.clone())
    }

    /// A measure for which 0 means "not measured".
    fn size(&mut self, field: Field, most: f64) -> Option<f64> {
        self.number(field, 0.0..=most)
            .filter(|value| *value >= 1e-6)
    }

    /// The cell in metres or degrees.
    fn number(&mut self, field: Field, range: RangeInclusive<f64>) -> Option<f64> {
        let column = self.columns[field as usize]?;
        let text = self.table.get(self.row, column.index);
        let unit_size = column.unit.map_or(1.0, Unit::size);

        let value = match number::parse_with_suffix(text, column.mark) {
            Some((value, ""))
                if SENTINELS.contains(&value)
                    && (value <= -999.0 || !range.contains(&(value * unit_size)))
                    && !self.mapping.is_own_export =>
            {
                return None;
            }
            Some((value, "")) => Some(value * unit_size),
            Some((value, suffix)) => Unit::spelled(suffix)
                .filter(|u| u.quantity() == field.quantity())
                .map(|u| value * u.size()),
            None if number::is_missing(text) => return None,
            None => None,
        };

        let slack = range.start() - 1e-9..=range.end() + 1e-9;
        if let Some(value) = value.filter(|value| slack.contains(value)) {
            return Some(value.clamp(*range.start(), range.end().max(*range.start())));
        }

        let header = self.table.headers[column.index].clone();
        let kind = Message::FaultBadValue {
            header: header.clone(),
        };

        self.notes.fault(kind, self.table.line(self.row), || {
            let low = round_to(range.start() / unit_size, 2);
            let value = round_to(range.end() / unit_size, 2).to_string();
            let high = Box::new(match column.unit {
                Some(unit) => Message::Amount {
                    value,
                    unit: unit.to_string(),
                },
                None => Message::verbatim(value),
            });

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
                Message::BadCrownValue {
                    header,
                    low,
                    high,
                    field,
                    found,
                }
            } else {
                Message::BadValue {
                    header,
                    low,
                    high,
                    field,
                    found,
                }
            }
        });

        None
    }

    fn position(&mut self, dbh_cm: f64) -> Option<DVec2> {
        let anywhere = -limits::COORDINATE_M..=limits::COORDINATE_M;
        let (first, second) = match self.frame {
            Frame::Degrees(_) => (-180.0..=180.0, -89.0..=89.0),
            Frame::Polar => (0.0..=360.0, 0.0..=2000.0),
            Frame::Map | Frame::None => (anywhere.clone(), anywhere),
        };

        let fields = self.frame.fields()?;
        let first = self.number(fields[0], first);
        let second = self.number(fields[1], second);

        let mut position = self.frame.place(DVec2::new(first?, second?));
        if self.frame == Frame::Polar && self.mapping.is_fia {
            position += positions::fia_origin(
                self.number(Field::Subplot, 1.0..=4.0).unwrap_or(1.0),
                dbh_cm,
            );
        }

        // Converted positions lose their binary noise; metres stay exactly as written.
        if self.frame != Frame::Map
            || self.columns[Field::X as usize]
                .is_some_and(|x| x.unit.is_some_and(|unit| unit != Unit::M))
        {
            position = position.map(|value| round_to(value, 6));
        }

        Some(position).filter(|p| p.is_finite() && p.abs().max_element() <= limits::COORDINATE_M)
    }

    fn crown_base(&mut self, height_m: Option<f64>) -> Option<f64> {
        let top = height_m.unwrap_or(limits::HEIGHT_M);
        self.number(Field::CrownBase, 0.0..=top)
            .or_else(|| Some(height_m? - self.size(Field::CrownLength, top)?))
            .or_else(|| Some(height_m? * (1.0 - self.size(Field::CrownRatio, 1.0)?)))
    }

    fn crown_radii(&mut self, tree: &mut Tree) {
        let mut radii = Field::RADII.map(|field| self.number(field, 0.0..=MAX_CROWN_RADIUS_M));
        if radii.iter().flatten().sum::<f64>() < 1e-6 {
            radii = [None; 4];
        }

        let mut half = |field: Field| Some(self.size(field, MAX_CROWN_RADIUS_M * 2.0)? / 2.0);
        let across = [half(Field::WidthNs), half(Field::WidthEw)];
        let all_round =
            half(Field::CrownWidth).or_else(|| self.size(Field::CrownRadius, MAX_CROWN_RADIUS_M));
        let known = [0, 1, 2, 3].map(|side| radii[side].or(across[side % 2]).or(all_round));
        let Some(typical) = mean(known.iter().flatten().copied()) else {
            return;
        };

        if known.contains(&None) {
            tree.estimated.add(Estimated::CROWN_WIDTH);
        }

        tree.radii_m = known.map(|radius| round_to(radius.unwrap_or(typical), 9));
    }

    fn status(&mut self) -> Status {
        let is_yes = |text: &str| {
            [
                "1", "y", "yes", "true", "t", "x", "ja", "oui", "si", "是", "wahr", "vrai",
            ]
            .contains(&key(text).as_str())
        };

        let dead = self.text(Field::Dead);
        let alive = self.text(Field::Alive);
        let word = self.text(Field::Status);

        if word.is_empty() {
            let is_dead =
                (!dead.is_empty() && is_yes(dead)) || (!alive.is_empty() && !is_yes(alive));
            return if is_dead {
                Status::Dead
            } else {
                self.default_status
            };
        }

        let options = self.options;
        let is_fia = self.mapping.is_fia;
        let status = *self.statuses.entry(word).or_insert_with(|| {
            let fia = [
                ("1", Status::Live),
                ("2", Status::Dead),
                ("3", Status::Stump),
            ]
            .into_iter()
            .find(|(code, _)| is_fia && *code == word);

            options
                .statuses
                .get(word)
                .copied()
                .or(fia.map(|(_, status)| status))
                .or_else(|| headers::status_named(word))
        });

        status.unwrap_or_else(|| {
            *self.unknown_statuses.entry(word).or_default() += 1;
            self.default_status
        })
    }
}
