//! Excel and OpenDocument workbooks.

use super::{
    Cells,
    book::{Book, Sheet},
};
use crate::{
    base::{Error, Result, bail, limits},
    formats::FormatMessage,
};
use calamine::{Data, Dimensions, Ods, Reader, SheetVisible, Sheets, Xls, Xlsb, Xlsx};
use std::{collections::HashMap, fmt::Display, io::Cursor};

const ZIP_SIGNATURE: &[u8] = b"PK\x03\x04";
/// This signature starts the container that Office used until 2003, and still uses for files with a password.
const COMPOUND_FILE_SIGNATURE: &[u8] = &[0xd0, 0xcf, 0x11, 0xe0];

pub struct Workbook<'a> {
    bytes: &'a [u8],
    sheets: Sheets<Cursor<&'a [u8]>>,
}

pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP_SIGNATURE) || bytes.starts_with(COMPOUND_FILE_SIGNATURE)
}

impl<'a> Workbook<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self> {
        let file = Cursor::new(bytes);
        let sheets = if bytes.starts_with(COMPOUND_FILE_SIGNATURE) {
            Sheets::Xls(Xls::new(file).map_err(unreadable)?)
        } else {
            check_unpacked_size(bytes)?;
            let has_part =
                |part: &str| archive_entries(bytes).any(|(name, _)| name == part.as_bytes());
            if has_part("content.xml") {
                Sheets::Ods(Ods::new(file).map_err(unreadable)?)
            } else if has_part("xl/workbook.bin") {
                Sheets::Xlsb(Xlsb::new(file).map_err(unreadable)?)
            } else {
                Sheets::Xlsx(Xlsx::new(file).map_err(unreadable)?)
            }
        };
        Ok(Self { bytes, sheets })
    }

    fn unmerged_cells(&mut self, sheet: &str, max_rows: Option<usize>) -> Result<Cells> {
        let mut rows = RowBuilder::new(sheet, max_rows);
        if let Sheets::Xlsx(book) = &mut self.sheets {
            // Cell by cell, because one far-off cell would make a dense range enormous.
            let mut reader = book.worksheet_cells_reader(sheet).map_err(unreadable)?;
            while let Some(cell) = reader.next_cell().map_err(unreadable)? {
                rows.add(cell.get_position(), cell.get_value().clone().into())?;
                if rows.is_full() {
                    break;
                }
            }
        } else {
            let range = self.sheets.worksheet_range(sheet).map_err(unreadable)?;
            let (top, left) = range.start().unwrap_or_default();
            for (row, column, value) in range.used_cells() {
                rows.add((top + row as u32, left + column as u32), value.clone())?;
                if rows.is_full() {
                    break;
                }
            }
        }
        rows.finish()
    }
}

impl Book for Workbook<'_> {
    fn sheets(&self) -> Vec<Sheet> {
        let sheet = |sheet: &calamine::Sheet| Sheet {
            name: sheet.name.clone(),
            is_hidden: sheet.visible != SheetVisible::Visible,
        };
        self.sheets.sheets_metadata().iter().map(sheet).collect()
    }

    fn cells(&mut self, sheet: &str, max_rows: Option<usize>) -> Result<Cells> {
        let bytes = self.bytes;
        let (cells, merged) = match &self.sheets {
            // The merged ranges come after the last cell, so they are found in a second pass beside the first.
            Sheets::Xlsx(_) if max_rows.is_none() => rayon::join(
                || self.unmerged_cells(sheet, None),
                || {
                    let mut book = Xlsx::new(Cursor::new(bytes)).ok()?;
                    book.merge_cells_by_sheet_name(sheet).ok()
                },
            ),
            Sheets::Xls(book) => {
                let merged = book.merge_cells_by_sheet_name(sheet).ok();
                (self.unmerged_cells(sheet, max_rows), merged)
            }
            _ => (self.unmerged_cells(sheet, max_rows), None),
        };
        fill_down(cells?, merged.unwrap_or_default())
    }
}

/// Gathers a sheet's cells, which come row by row.
struct RowBuilder<'a> {
    sheet: &'a str,
    max_rows: Option<usize>,
    cells: Cells,
    row: Vec<String>,
    line: u32,
    cell_count: usize,
}

impl<'a> RowBuilder<'a> {
    fn new(sheet: &'a str, max_rows: Option<usize>) -> Self {
        Self {
            sheet,
            max_rows,
            cells: Cells::default(),
            row: Vec::new(),
            line: 0,
            cell_count: 0,
        }
    }

    fn add(&mut self, (row, column): (u32, u32), value: Data) -> Result<()> {
        let text = match value {
            Data::Empty => return Ok(()),
            Data::String(text) => text,
            Data::DateTime(date) => {
                let (year, month, day, ..) = date.to_ymd_hms_milli();
                format!("{year}-{month:02}-{day:02}")
            }
            other => other.to_string(),
        };

        let line = row.saturating_add(1);
        if line != self.line && !self.row.is_empty() {
            self.cells.push_row(self.line, self.row.drain(..))?;
        }
        self.line = line;

        let column = column as usize;
        self.cell_count += (column + 1).saturating_sub(self.row.len()).max(1);
        if self.cell_count > limits::SHEET_CELLS || column >= limits::COLUMNS {
            bail!(FormatMessage::SheetTooLarge {
                sheet: self.sheet.to_string(),
                cells: limits::SHEET_CELLS,
                columns: limits::COLUMNS
            });
        }

        self.row
            .resize(self.row.len().max(column + 1), String::new());
        self.row[column] = text;
        Ok(())
    }

    fn is_full(&self) -> bool {
        self.max_rows
            .is_some_and(|max| self.cells.row_count() >= max)
    }

    fn finish(mut self) -> Result<Cells> {
        if !self.is_full() {
            self.cells.push_row(self.line, self.row)?;
        }
        Ok(self.cells)
    }
}

/// Copies each vertically merged cell into all the rows that it spans. The file has it only in the first.
fn fill_down(cells: Cells, merged: Vec<Dimensions>) -> Result<Cells> {
    // Each merged range is listed under its first line, with its column and its last line.
    let mut starts: HashMap<u32, Vec<(usize, u32)>> = HashMap::new();
    for Dimensions { start, end } in merged
        .into_iter()
        .filter(|range| range.end.0 > range.start.0)
    {
        let ranges = starts.entry(start.0.saturating_add(1)).or_default();
        ranges.push((start.1 as usize, end.0.saturating_add(1)));
    }
    if starts.is_empty() {
        return Ok(cells);
    }

    let mut filled = Cells::default();
    let mut open: HashMap<usize, (&str, u32)> = HashMap::new();
    for row in 0..cells.row_count() {
        let line = cells.line(row);
        open.retain(|_, (_, last_line)| *last_line >= line);
        for &(column, last_line) in starts.get(&line).into_iter().flatten() {
            if column < cells.width(row) {
                open.insert(column, (cells.get(row, column), last_line));
            }
        }

        let mut texts: Vec<&str> = cells.row(row).collect();
        for (&column, &(text, _)) in &open {
            texts.resize(texts.len().max(column + 1), "");
            texts[column] = text;
        }
        filled.push_row(line, texts)?;
    }
    Ok(filled)
}

/// Returns the name and unpacked size of each file, as a zip archive's directory declares them.
pub fn archive_entries(bytes: &[u8]) -> impl Iterator<Item = (&[u8], u64)> {
    const ENTRY_SIGNATURE: usize = 0x0201_4b50;
    // These offsets are within an entry of the directory. The two lengths at `LENGTHS_OFFSET` have 16 bits each.
    const SIZE_OFFSET: usize = 24;
    const LENGTHS_OFFSET: usize = 28;
    const COMMENT_LENGTH_OFFSET: usize = 32;
    const NAME_OFFSET: usize = 46;
    /// The record that ends the archive gives the start of the directory at this offset.
    const DIRECTORY_OFFSET: usize = 16;

    let word = |at: usize| {
        let four = bytes.get(at..).and_then(<[u8]>::first_chunk);
        four.map_or(0, |four| u32::from_le_bytes(*four) as usize)
    };
    let end = bytes.windows(4).rposition(|mark| mark == b"PK\x05\x06");
    let mut entry = end.map_or(bytes.len(), |end| word(end + DIRECTORY_OFFSET));

    std::iter::from_fn(move || {
        if word(entry) != ENTRY_SIGNATURE {
            return None;
        }
        let size = word(entry + SIZE_OFFSET) as u64;
        let name_length = word(entry + LENGTHS_OFFSET) & 0xffff;
        let extra_length = word(entry + LENGTHS_OFFSET) >> 16;
        let comment_length = word(entry + COMMENT_LENGTH_OFFSET) & 0xffff;

        let name = bytes.get(entry + NAME_OFFSET..entry + NAME_OFFSET + name_length)?;
        entry += NAME_OFFSET + name_length + extra_length + comment_length;
        Some((name, size))
    })
}

fn check_unpacked_size(bytes: &[u8]) -> Result<()> {
    if archive_entries(bytes).map(|(_, size)| size).sum::<u64>() > limits::FILE_BYTES {
        bail!(FormatMessage::WorkbookTooLarge);
    }
    Ok(())
}

fn unreadable(error: impl Display) -> Error {
    Error::input(FormatMessage::UnreadableWorkbook {
        reason: error.to_string(),
    })
}
