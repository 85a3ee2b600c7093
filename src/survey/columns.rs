//! Decides which column gives which field.

use super::{
    Field, ImportOptions, Surroundings, Unit,
    fields::Quantity,
    headers::{self, Reading},
    tree_list,
};
use crate::{
    base::{Error, Message, Result, bail, listing, maths, notes::Notes, text::key},
    table::{
        Table, Vocabulary,
        number::{self, DecimalMark},
    },
};
use std::collections::BTreeMap;

#[derive(Debug, Clone, Copy)]
pub struct Column {
    pub index: usize,
    pub mark: DecimalMark,
    pub unit: Option<Unit>,
    /// Whether the user or the file stated the unit. If not, it is open to a guess.
    pub unit_is_stated: bool,
}

impl Column {
    pub fn new(table: &Table, index: usize, field: Field, options: &ImportOptions) -> Self {
        let mark = if field.quantity() == Quantity::Text {
            DecimalMark::Point
        } else {
            table.decimal_mark(index)
        };

        let in_cells = || {
            let units: Vec<_> = table
                .sample(index, 20)
                .iter()
                .map(|cell| Unit::spelled(number::parse_with_suffix(cell, mark)?.1))
                .collect();
            units
                .first()
                .copied()
                .flatten()
                .filter(|first| units.iter().all(|unit| *unit == Some(*first)))
        };

        let twin = match field {
            Field::X => options.units.get(&Field::Y),
            Field::Y => options.units.get(&Field::X),
            _ => None,
        };

        let unit = (options.units.get(&field).or(twin).copied())
            .or_else(|| table.units.get(index)?.parse().ok())
            .or_else(|| headers::unit(&table.headers[index]))
            .or_else(in_cells)
            .filter(|unit| unit.quantity() == field.quantity());

        Self {
            index,
            mark,
            unit,
            unit_is_stated: unit.is_some(),
        }
    }

    /// A sample of the column's numbers above zero, as written.
    pub fn sample(&self, table: &Table) -> Vec<f64> {
        let cells = table.sample(self.index, 2000);
        cells
            .iter()
            .filter_map(|cell| Some(number::parse_with_suffix(cell, self.mark)?.0))
            .filter(|n| *n > 0.0)
            .collect()
    }

    /// The cell in metres or degrees, if it is a plain number.
    pub fn value(&self, table: &Table, row: usize) -> Option<f64> {
        Some(
            number::parse_with_suffix(table.get(row, self.index), self.mark)?.0
                * self.unit.map_or(1.0, Unit::size),
        )
    }
}

#[derive(Debug, Clone, Default)]
pub struct Mapping {
    pub columns: BTreeMap<Field, Column>,
    /// Every pair of columns that could be x and y, best first.
    pub xy_pairs: Vec<(usize, usize)>,
    pub is_own_export: bool,
    pub is_fia: bool,
    pub is_forestgeo: bool,
}

impl Mapping {
    pub fn get(&self, field: Field) -> Option<&Column> {
        self.columns.get(&field)
    }

    pub fn has(&self, field: Field) -> bool {
        self.columns.contains_key(&field)
    }

    pub fn field_of(&self, column: usize) -> Option<Field> {
        self.columns
            .iter()
            .find(|(_, c)| c.index == column)
            .map(|(field, _)| *field)
    }
}

impl Vocabulary for ImportOptions {
    fn header_score(&self, text: &str) -> usize {
        let is_named =
            !text.is_empty() && self.columns.values().any(|header| key(header) == key(text));
        match headers::read(text) {
            _ if is_named => 3,
            Some(reading) if matches!(reading.field, Field::Dbh | Field::Girth) => 3,
            Some(Reading {
                field: Field::Dead | Field::Alive,
                ..
            })
            | None => 0,
            Some(_) => 2,
        }
    }

    fn is_unit(&self, text: &str) -> bool {
        text.parse::<Unit>().is_ok()
    }
}

pub fn assign(
    table: &Table,
    options: &ImportOptions,
    around: &Surroundings,
    notes: &mut Notes,
) -> Result<Mapping> {
    let has = |name: &str| table.headers.iter().any(|header| key(header) == name);
    let mut mapping = Mapping {
        is_own_export: tree_list::is_own_export(&table.headers),
        is_fia: has("dia")
            && ["spcd", "statuscd", "tpaunadj", "pltcn", "subp"]
                .into_iter()
                .any(has),
        is_forestgeo: has("dbh") && has("gx") && has("gy"),
        ..Mapping::default()
    };

    let mut chosen = BTreeMap::new();
    for (field, header) in options
        .columns
        .iter()
        .filter(|(_, header)| !header.is_empty())
    {
        chosen.insert(*field, find(table, *field, header)?);
    }

    let mut candidates: BTreeMap<Field, Vec<(usize, Reading)>> = BTreeMap::new();
    for (index, header) in table.headers.iter().enumerate() {
        let free = !chosen.values().any(|taken| *taken == index);
        let own = !mapping.is_own_export || tree_list::is_own_header(header);
        let Some(reading) = headers::read(header).filter(|_| free && own) else {
            continue;
        };
        let Some(field) = meaning(table, index, reading, &mapping, options, notes) else {
            continue;
        };

        let overruled = options.columns.contains_key(&field)
            || chosen.keys().any(|named| named.rivals().contains(&field));
        if !overruled {
            candidates.entry(field).or_default().push((index, reading));
        }
    }

    for (field, list) in &mut candidates {
        let known = |index: usize| {
            if *field == Field::Species {
                known_species_percent(table, index, around) / 25
            } else {
                0
            }
        };

        let fitting = |index: usize| *field != Field::Status || status_percent(table, index) > 50;
        list.sort_by_cached_key(|&(index, reading)| {
            let is_empty = table.sample(index, 1).is_empty();
            (
                is_empty,
                !fitting(index),
                std::cmp::Reverse(known(index)),
                reading.rank,
                std::cmp::Reverse(reading.number),
            )
        });
    }

    mapping.xy_pairs = xy_pairs(&chosen, &candidates);
    for (field, list) in candidates
        .iter()
        .filter(|(field, _)| !matches!(field, Field::X | Field::Y))
    {
        chosen.insert(*field, list[0].0);
        let others: Vec<_> = list[1..]
            .iter()
            .filter(|(_, r)| !r.is_weak())
            .map(|(index, _)| &table.headers[*index])
            .collect();

        if !others.is_empty() {
            let taken = &table.headers[list[0].0];
            notes.assume(Message::ColumnPreferred {
                field: field.to_string(),
                header: taken.to_string(),
                others: listing(others, 6),
            });
        }
    }

    if !chosen.contains_key(&Field::Species) && !options.columns.contains_key(&Field::Species) {
        let free =
            (0..table.headers.len()).filter(|index| !chosen.values().any(|taken| taken == index));
        if let Some(index) = free
            .into_iter()
            .find(|&index| known_species_percent(table, index, around) >= 60)
        {
            notes.assume(Message::SpeciesColumnFound {
                header: table.headers[index].to_string(),
            });
            chosen.insert(Field::Species, index);
        }
    }

    mapping.columns = chosen
        .into_iter()
        .map(|(field, index)| (field, Column::new(table, index, field, options)))
        .collect();

    Ok(mapping)
}

/// Checks a header's reading against the values below it.
fn meaning(
    table: &Table,
    index: usize,
    reading: Reading,
    mapping: &Mapping,
    options: &ImportOptions,
    notes: &mut Notes,
) -> Option<Field> {
    let header = &table.headers[index];
    let cells = table.sample(index, 200);
    let numbers = cells
        .iter()
        .filter(|cell| number::parse_with_suffix(cell, DecimalMark::Point).is_some())
        .count();

    let is_doubtful = reading.is_weak()
        || !matches!(
            reading.field,
            Field::Dbh | Field::Height | Field::X | Field::Y | Field::Lon | Field::Lat
        );

    if reading.field.quantity() != Quantity::Text && is_doubtful && numbers * 2 < cells.len() {
        notes.assume(Message::ColumnHoldsText {
            header: header.to_string(),
            field: reading.field.to_string(),
        });
        return None;
    }

    match reading.field {
        // Stem-quality grades and other people's marks go by the same headers.
        Field::Form if numbers > 0 || cells.iter().all(|cell| cell.len() < 4) => None,
        Field::Mark
            if !cells
                .iter()
                .all(|cell| super::records::mark_named(cell).is_some()) =>
        {
            None
        }
        Field::Estimated
            if !mapping.is_own_export
                && cells
                    .iter()
                    .any(|cell| super::Estimated::parse(cell) == super::Estimated::default()) =>
        {
            None
        }
        Field::CrownRatio if reading.is_weak() => {
            let column = Column::new(table, index, Field::CrownRadius, options);
            let values = column.sample(table);
            let top = maths::quantile(values.clone(), 0.98)?;
            let middle = maths::median(values)?;

            if !column.unit_is_stated
                && (top <= 1.0 || mapping.is_fia || (middle > 15.0 && top <= 100.0))
            {
                return Some(Field::CrownRatio);
            }

            // The crown-curve papers write Cr, beside Hb and Hc, for the whole width.
            let field = if table.headers.iter().any(|h| {
                key(h).starts_with("hc")
                    && headers::read(h).is_some_and(|r| r.field == Field::CrownWidest)
            }) {
                Field::CrownWidth
            } else {
                Field::CrownRadius
            };

            notes.warn(Message::NotACrownRatio {
                header: header.to_string(),
                top,
                field: field.to_string(),
            });

            Some(field)
        }
        field => Some(field),
    }
}

fn xy_pairs(
    chosen: &BTreeMap<Field, usize>,
    candidates: &BTreeMap<Field, Vec<(usize, Reading)>>,
) -> Vec<(usize, usize)> {
    let list = |field: Field| match chosen.get(&field) {
        Some(&index) => vec![(index, None)],
        None => candidates
            .get(&field)
            .into_iter()
            .flatten()
            .map(|(i, r)| (*i, Some((r.rank, r.number))))
            .collect(),
    };

    let xs = list(Field::X);
    let ys = list(Field::Y);
    let partner =
        |(x, kind): &(usize, _)| Some((*x, ys.iter().find(|(_, other)| other == kind)?.0));

    let mut pairs: Vec<_> = xs.iter().filter_map(partner).collect();
    if pairs.is_empty() {
        pairs = xs
            .iter()
            .flat_map(|x| ys.iter().map(|y| (x.0, y.0)))
            .take(8)
            .collect();
    }

    pairs
}

fn find(table: &Table, field: Field, wanted: &str) -> Result<usize> {
    let by = |same: &dyn Fn(&str) -> bool| table.headers.iter().position(|header| same(header));
    let by_number = || {
        wanted
            .parse::<usize>()
            .ok()?
            .checked_sub(1)
            .filter(|index| *index < table.headers.len())
    };

    by(&|header| header == wanted)
        .or_else(|| by(&|header| key(header) == key(wanted)))
        .or_else(by_number)
        .ok_or_else(|| {
            Error::input(Message::NoSuchColumn {
                field: field.to_string(),
                header: wanted.to_string(),
                headers: listing(&table.headers, 60),
            })
        })
}

fn percent_of(cells: &[&str], test: impl Fn(&str) -> bool) -> usize {
    cells.iter().filter(|cell| test(cell)).count() * 100 / cells.len().max(1)
}

fn known_species_percent(table: &Table, index: usize, around: &Surroundings) -> usize {
    percent_of(&table.sample(index, 100), |cell| (around.is_species)(cell))
}

fn status_percent(table: &Table, index: usize) -> usize {
    percent_of(&table.sample(index, 100), |cell| {
        headers::status_named(cell).is_some()
    })
}

/// A tree list needs at least one measure of size.
pub fn require_size(table: &Table, mapping: &Mapping) -> Result<()> {
    if ![Field::Dbh, Field::Girth, Field::Height]
        .into_iter()
        .any(|field| mapping.has(field))
    {
        bail!(Message::NoSizeColumn {
            headers: listing(&table.headers, 60)
        });
    }
    Ok(())
}
