//! Finds and reads the sheet of a workbook that holds the table.

use super::{Cells, Vocabulary, header::find_header};
use crate::base::{
    Error, Message, Result, bail, files::guarded, limits, listing, notes::Notes, text::key,
};
use calamine::{DataRef, Reader, Xlsx};
use std::io::Cursor;

type Book<'a> = Xlsx<Cursor<&'a [u8]>>;

pub struct Sheet {
    pub name: String,
    pub cells: Cells,
}

pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(&[0xd0, 0xcf, 0x11, 0xe0])
}

/// Reads the sheet called `wanted`, or the one with the best header. `names` receives all the sheets.
pub fn read(
    bytes: &[u8],
    wanted: Option<&str>,
    vocabulary: &dyn Vocabulary,
    names: &mut Vec<String>,
    notes: &mut Notes,
) -> Result<Sheet> {
    check_unpacked_size(bytes)?;
    guarded("workbook", || {
        let mut book: Book = Xlsx::new(Cursor::new(bytes)).map_err(unreadable)?;
        *names = book.sheet_names();
        let name = match wanted {
            Some(wanted) => {
                match names
                    .iter()
                    .find(|n| *n == wanted)
                    .or(names.iter().find(|n| key(n) == key(wanted)))
                {
                    Some(name) => name.clone(),
                    None => {
                        bail!(Message::NoSuchSheet {
                            sheet: wanted.to_string(),
                            sheets: listing(names.iter(), 40)
                        })
                    }
                }
            }
            None => choose(&mut book, names, vocabulary, notes)?,
        };

        Ok(Sheet {
            cells: cells(&mut book, &name, usize::MAX)?,
            name,
        })
    })
}

fn choose(
    book: &mut Book,
    names: &[String],
    vocabulary: &dyn Vocabulary,
    notes: &mut Notes,
) -> Result<String> {
    let mut scored = Vec::new();
    for name in names {
        // Chart sheets have no cells to read.
        let Ok(head) = cells(book, name, 250) else {
            continue;
        };
        let Some((header, score)) = find_header(&head, vocabulary) else {
            continue;
        };
        if (header + 1..head.row_count()).any(|row| head.row(row).any(super::number::is_number)) {
            scored.push((name, score));
        }
    }

    let Some(&(best, top)) = scored.iter().rev().max_by_key(|(_, score)| *score) else {
        return names
            .first()
            .cloned()
            .ok_or(Error::input(Message::NoSheets));
    };

    let others: Vec<_> = scored
        .iter()
        .filter(|(name, score)| *name != best && score * 2 >= top)
        .map(|s| s.0)
        .collect();

    if !others.is_empty() {
        notes.warn(Message::OtherSheetsHaveTrees {
            sheet: best.to_string(),
            others: listing(others, 20),
        });
    } else if names.len() > 1 {
        notes.assume(Message::SheetRead {
            sheet: best.to_string(),
        });
    }

    Ok(best.clone())
}

/// Cell by cell, because one far-off cell would make a dense range enormous.
fn cells(book: &mut Book, name: &str, most_rows: usize) -> Result<Cells> {
    let mut reader = book.worksheet_cells_reader(name).map_err(unreadable)?;
    let mut cells = Cells::default();
    let mut row = Vec::<String>::new();
    let mut line = 0;
    let mut count = 0;

    while let Some(cell) = reader.next_cell().map_err(unreadable)? {
        let (at_row, column) = cell.get_position();
        let text = match cell.get_value() {
            DataRef::Empty => continue,
            DataRef::Int(value) => value.to_string(),
            DataRef::Float(value) => value.to_string(),
            DataRef::Bool(value) => value.to_string(),
            DataRef::SharedString(text) => (*text).to_owned(),
            DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
                text.clone()
            }
            DataRef::DateTime(date) => {
                let (year, month, day, ..) = date.to_ymd_hms_milli();
                format!("{year}-{month:02}-{day:02}")
            }
            DataRef::Error(error) => error.to_string(),
        };

        if at_row.saturating_add(1) != line && !row.is_empty() {
            cells.push_row(line, row.drain(..))?;
            if cells.row_count() >= most_rows {
                break;
            }
        }

        line = at_row.saturating_add(1);
        count += (column as usize + 1).saturating_sub(row.len()).max(1);
        if count > limits::SHEET_CELLS || column as usize >= limits::COLUMNS {
            bail!(Message::SheetTooLarge {
                sheet: name.to_string(),
                cells: limits::SHEET_CELLS,
                columns: limits::COLUMNS
            });
        }

        row.resize(row.len().max(column as usize + 1), String::new());
        row[column as usize] = text;
    }

    cells.push_row(line, row)?;
    Ok(cells)
}

/// Adds up the sizes that the archive's directory declares, before anything is unpacked.
fn check_unpacked_size(bytes: &[u8]) -> Result<()> {
    let word = |at: usize| {
        bytes
            .get(at..at + 4)
            .map_or(0, |b| u32::from_le_bytes([b[0], b[1], b[2], b[3]]) as usize)
    };

    let Some(end) = bytes.windows(4).rposition(|mark| mark == b"PK\x05\x06") else {
        return Ok(());
    };
    let mut entry = word(end + 16);
    let mut total = 0;

    while word(entry) == 0x0201_4b50 {
        total += word(entry + 24) as u64;
        entry += 46
            + (word(entry + 28) & 0xffff)
            + (word(entry + 28) >> 16)
            + (word(entry + 32) & 0xffff);
    }

    if total > limits::FILE_BYTES {
        bail!(Message::WorkbookTooLarge);
    }

    Ok(())
}

fn unreadable(error: calamine::XlsxError) -> Error {
    Error::input(Message::UnreadableWorkbook {
        reason: error.to_string(),
    })
}
