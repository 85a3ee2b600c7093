//! From a file's bytes to a stand: the steps in order.

use super::{
    Boundary, BoundarySource, Field, PlotArea, Stand, Status, Tree, Unit, capsis,
    columns::{self, Mapping},
    headers, plots,
    positions::{self, Frame},
    records::RowReader,
    scales, svs,
};
use crate::{
    base::{List, Message, Result, bail, listing, notes::Notes, plane::Extent, text},
    table::{self, Cells, Table, workbook},
};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use std::{collections::BTreeMap, sync::Arc};

/// Rows that one thread reads at a time.
const BATCH_ROWS: usize = 100_000;

/// The user's say on how a file is read. Projects store it.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct ImportOptions {
    /// An empty header switches the field off.
    pub columns: BTreeMap<Field, String>,
    pub units: BTreeMap<Field, Unit>,
    pub statuses: BTreeMap<String, Status>,
    pub sheet: Option<String>,
    pub plot: Option<String>,
    pub encoding: Option<String>,
}

impl ImportOptions {
    /// Makes the column `header`, now read as `from`, give the field `to`; or no field at all.
    pub fn reassign(&mut self, header: String, from: Option<Field>, to: Option<Field>) {
        self.columns.retain(|_, named| *named != header);
        match (from, to) {
            (_, Some(field)) => drop(self.columns.insert(field, header)),
            (Some(field), None) => drop(self.columns.insert(field, String::new())),
            (None, None) => {}
        }
        self.units
            .retain(|field, _| ![from, to].contains(&Some(*field)));
    }
}

/// What else is known while a file is read.
pub struct Surroundings<'a> {
    pub is_species: &'a dyn Fn(&str) -> bool,
    pub terrain: Option<Extent>,
}

/// How far a file was understood. It is filled step by step, so it is there even when reading fails.
#[derive(Debug, Clone, Default)]
pub struct Preview {
    pub sheets: Vec<String>,
    pub sheet: Option<String>,
    pub plots: Vec<(String, usize)>,
    pub headers: Vec<String>,
    pub rows: Vec<Vec<String>>,
    pub meanings: Vec<Option<(Field, Option<Unit>)>>,
}

impl Preview {
    fn show(&mut self, table: &Table, mapping: &Mapping) {
        let columns = 0..table.headers.len();
        self.headers.clone_from(&table.headers);
        self.rows = (0..table.row_count().min(8))
            .map(|row| {
                columns
                    .clone()
                    .map(|c| table.get(row, c).to_owned())
                    .collect()
            })
            .collect();

        self.meanings = columns
            .map(|c| {
                mapping
                    .field_of(c)
                    .map(|field| (field, mapping.columns[&field].unit))
            })
            .collect();
    }
}

/// A table and what its format says besides.
pub struct Document {
    pub table: Table,
    pub title: Option<String>,
    pub boundary: Option<Boundary>,
}

pub fn read(
    bytes: Vec<u8>,
    options: &ImportOptions,
    around: &Surroundings,
    preview: &mut Preview,
    notes: &mut Notes,
) -> Result<Stand> {
    let Document {
        mut table,
        title,
        boundary,
    } = document(bytes, options, preview, notes)?;

    if table.headers.is_empty() {
        let width = (0..crate::base::limits::COLUMNS)
            .rfind(|&c| table.column(c).take(20).any(|cell| !cell.is_empty()));
        table.headers = (0..=width.unwrap_or(0))
            .map(|column| format!("column {}", column + 1))
            .collect();
    }

    preview.show(&table, &Mapping::default());
    let mut mapping = columns::assign(&table, options, around, notes)?;
    preview.plots = plots::list(&table, &mapping);

    let interpreted = interpret(&mut table, &mut mapping, options, around, notes);
    preview.show(&table, &mapping);
    let frame = interpreted?;
    describe(&table, &mapping, notes);

    for (field, unit) in options
        .units
        .iter()
        .filter(|(field, _)| !mapping.has(**field))
    {
        notes.warn(Message::UnitUnused {
            field: field.to_string(),
            unit: unit.to_string(),
        });
    }

    let default_status = preview
        .sheet
        .as_deref()
        .filter(|name| name.len() > 1)
        .and_then(headers::status_named);

    let mut stand = collect(&table, &mapping, options, frame, default_status, notes)?;
    let placed: Vec<_> = stand
        .trees
        .iter()
        .map(|tree| tree.position_m)
        .filter(|position| position.is_finite())
        .collect();

    stand.area = boundary
        .map(|boundary| PlotArea {
            boundary,
            source: BoundarySource::File,
        })
        .or_else(|| positions::area_from(&table, &mapping, frame, &placed));

    stand.name = title.unwrap_or_default();
    stand.sheet = preview
        .sheet
        .as_deref()
        .filter(|_| preview.sheets.len() > 1)
        .map(Arc::from);
    Ok(stand)
}

fn document(
    bytes: Vec<u8>,
    options: &ImportOptions,
    preview: &mut Preview,
    notes: &mut Notes,
) -> Result<Document> {
    let plain = |table: Table| Document {
        table,
        title: None,
        boundary: None,
    };

    if workbook::is_workbook(&bytes) {
        let sheet = workbook::read(
            &bytes,
            options.sheet.as_deref(),
            options,
            &mut preview.sheets,
            notes,
        )?;

        *notes.file = Message::InSheet {
            file: notes.file.clone(),
            sheet: sheet.name.clone(),
        };

        preview.sheet = Some(sheet.name);
        return Ok(plain(Table::new(sheet.cells, options, false, notes)?));
    }

    if let Some(sheet) = &options.sheet {
        bail!(Message::NotAWorkbook {
            sheet: sheet.to_string()
        });
    }

    let (text, guessed) = text::decode(bytes, options.encoding.as_deref())?;
    if let Some(note) = guessed {
        notes.assume(note);
    }

    if svs::is_svs(&text) {
        svs::read(&text, options, notes)
    } else if capsis::is_inventory(&text) {
        capsis::read(&text, options, notes)
    } else {
        Ok(plain(table::from_text(&text, options, notes)?))
    }
}

fn interpret(
    table: &mut Table,
    mapping: &mut Mapping,
    options: &ImportOptions,
    around: &Surroundings,
    notes: &mut Notes,
) -> Result<Frame> {
    // Units are judged on the whole file, which has more to go by than one plot.
    scales::settle(table, mapping, notes)?;
    if let Some(plot) = &options.plot {
        plots::select(table, mapping, plot, notes)?;
    }

    let frame = positions::choose(table, mapping, options, around.terrain, notes)?;
    columns::require_size(table, mapping)?;
    if options.plot.is_none()
        && !options
            .columns
            .get(&Field::Plot)
            .is_some_and(String::is_empty)
    {
        plots::require_one(table, mapping, frame, notes)?;
    }

    Ok(frame)
}

/// Says how each column was read, unless this program wrote the file.
fn describe(table: &Table, mapping: &Mapping, notes: &mut Notes) {
    if mapping.is_own_export {
        return;
    }

    let one = |(field, column): (&Field, &columns::Column)| {
        let field = field.to_string();
        let header = table.headers[column.index].clone();
        match column.unit.map(|unit| unit.to_string()) {
            Some(unit) if column.unit_is_stated => Message::ColumnWithStatedUnit {
                field,
                header,
                unit,
            },
            Some(unit) => Message::ColumnWithAssumedUnit {
                field,
                header,
                unit,
            },
            None => Message::verbatim(format!("{field}={header}")),
        }
    };

    notes.assume(Message::ColumnsRead {
        columns: List::new(mapping.columns.iter().map(one), 40),
    });

    let height_is_imperial = mapping
        .get(Field::Height)
        .and_then(|column| column.unit)
        .is_some_and(Unit::is_imperial);

    let is_metres =
        |column: &columns::Column| !column.unit_is_stated && column.unit == Some(Unit::M);
    if height_is_imperial
        && mapping
            .get(Field::X)
            .or(mapping.get(Field::Distance))
            .is_some_and(is_metres)
    {
        notes.warn(Message::FeetBesideMetres);
    }

    if mapping.is_fia {
        notes.assume(Message::FiaConventions);
    }

    let unused: Vec<_> = (0..table.headers.len())
        .filter(|&c| mapping.field_of(c).is_none())
        .map(|c| &table.headers[c])
        .filter(|h| !h.is_empty())
        .collect();

    if !unused.is_empty() {
        notes.assume(Message::ColumnsNotInterpreted {
            headers: listing(unused, 12),
        });
    }
}

fn collect(
    table: &Table,
    mapping: &Mapping,
    options: &ImportOptions,
    frame: Frame,
    default_status: Option<Status>,
    notes: &mut Notes,
) -> Result<Stand> {
    // A status column is kept as well when it may hold codes that mean more than live or dead.
    let is_exported = |column: usize| match mapping.field_of(column) {
        Some(Field::Status) => table
            .column(column)
            .take(5000)
            .all(|word| word.is_empty() || headers::status_named(word).is_some()),
        Some(Field::Elevation) => mapping.is_own_export,
        field => field.is_some_and(Field::is_exported),
    };

    let is_blank =
        |column: usize| table.headers[column].is_empty() && table.column(column).all(str::is_empty);
    let others: Vec<usize> = (0..table.headers.len())
        .filter(|&column| !is_exported(column) && !is_blank(column))
        .collect();
    let default_status = default_status.unwrap_or(Status::Live);

    if default_status != Status::Live {
        notes.assume(Message::StatusFromSheetName {
            status: default_status.name().to_string(),
        });
    }

    let read_batch = |(batch, slots): (usize, &mut [Option<Tree>])| {
        let mut notes = notes.fork();
        let mut reader = RowReader::new(table, mapping, options, frame, &mut notes);
        reader.default_status = default_status;

        slots
            .iter_mut()
            .zip(batch * BATCH_ROWS..)
            .for_each(|(slot, row)| *slot = reader.tree(row));

        let unknown: Vec<_> = reader
            .unknown_statuses
            .into_iter()
            .map(|(word, count)| (word.to_owned(), count))
            .collect();
        (notes, unknown)
    };

    let mut slots: Vec<Option<Tree>> = (0..table.row_count())
        .into_par_iter()
        .map(|_| None)
        .collect();

    let mut unknown_statuses = BTreeMap::<String, usize>::new();
    for (batch_notes, unknown) in slots
        .par_chunks_mut(BATCH_ROWS)
        .enumerate()
        .map(read_batch)
        .collect::<Vec<_>>()
    {
        notes.absorb(batch_notes);
        unknown
            .into_iter()
            .for_each(|(word, count)| *unknown_statuses.entry(word).or_default() += count);
    }

    if !unknown_statuses.is_empty() {
        let unknown = List::new(
            unknown_statuses
                .into_iter()
                .map(|(name, count)| Message::QuotedCounted { name, count }),
            12,
        );
        notes.warn(Message::UnknownStatuses {
            status: default_status.name().to_string(),
            codes: unknown,
        });
    }

    let mut other_cells = Cells::default();
    let as_typed = |text| {
        if mapping.is_own_export {
            super::tree_list::unguarded(text)
        } else {
            text
        }
    };

    for row in (0..slots.len()).filter(|&row| slots[row].is_some()) {
        other_cells.push_row(
            table.line(row),
            others
                .iter()
                .map(|&column| as_typed(table.get(row, column))),
        )?;
    }

    slots.retain(Option::is_some);
    let trees: Vec<Tree> = slots
        .into_iter()
        .map(|slot| slot.expect("only trees are left"))
        .collect();

    if trees.is_empty() && table.row_count() > 0 {
        let first = notes
            .all()
            .into_iter()
            .find(|note| note.is_warning)
            .map(|note| note.message)
            .unwrap_or_default();
        bail!(Message::NoUsableRow {
            first: Box::new(first)
        });
    }

    Ok(Stand {
        trees,
        other_headers: others
            .iter()
            .map(|&column| as_typed(&table.headers[column]).to_owned())
            .collect(),
        other_cells: Arc::new(other_cells),
        projection: if let Frame::Degrees(projection) = frame {
            Some(projection)
        } else {
            None
        },
        is_own_export: mapping.is_own_export,
        ..Stand::default()
    })
}
