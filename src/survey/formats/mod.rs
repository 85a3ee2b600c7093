//! Tells a file's format by its content, and reads it as a table of text cells.

mod capsis;
mod foreign;
pub mod fvs;
mod fvs_tree_file;
mod geojson;
pub mod svs;

use super::{Boundary, ImportOptions, Preview};
use crate::{
    base::{Message, Result, bail, files, notes::Notes, text},
    table::{self, Layout, Table, book},
};
use std::path::Path;

/// A table and what its format says besides.
pub struct Document {
    pub table: Table,
    pub title: Option<String>,
    pub boundary: Option<Boundary>,
    pub sheet: Option<String>,
    pub has_other_sheets: bool,
    /// The format holds one plot at one time under fixed headers, so its columns need no judging.
    pub is_one_stand: bool,
    pub fvs_stands: Option<fvs::Stands>,
}

impl Document {
    fn plain(table: Table) -> Self {
        Self {
            table,
            title: None,
            boundary: None,
            sheet: None,
            has_other_sheets: false,
            is_one_stand: false,
            fvs_stands: None,
        }
    }
}

pub fn read(
    bytes: Vec<u8>,
    path: &Path,
    options: &ImportOptions,
    preview: &mut Preview,
    notes: &mut Notes,
) -> Result<Document> {
    foreign::refuse(&bytes, path)?;
    if let Some(document) =
        files::guarded("workbook", || read_book(&bytes, options, preview, notes))?
    {
        return Ok(document);
    }
    if let Some(sheet) = &options.sheet {
        bail!(Message::NotAWorkbook {
            sheet: sheet.to_string()
        });
    }
    if geojson::is_json(&bytes) {
        return geojson::read(&bytes, options, notes);
    }

    let (text, guessed) = text::decode(bytes, options.encoding.as_deref())?;
    if let Some(note) = guessed {
        notes.assume(note);
    }

    if svs::is_svs(&text) {
        svs::read(&text, options, notes)
    } else if capsis::is_inventory(&text) {
        capsis::read(&text, options, notes)
    } else if fvs_tree_file::is_one(&text, path) {
        fvs_tree_file::read(&text, path, options, notes)
    } else {
        Ok(Document::plain(table::from_text(&text, options, notes)?))
    }
}

/// `None` if the file is no workbook or database.
fn read_book(
    bytes: &[u8],
    options: &ImportOptions,
    preview: &mut Preview,
    notes: &mut Notes,
) -> Result<Option<Document>> {
    let Some(mut book) = book::open(bytes)? else {
        return Ok(None);
    };
    preview.sheets = book.sheets().into_iter().map(|sheet| sheet.name).collect();

    let sheet = match &options.sheet {
        Some(wanted) => book::named(&*book, wanted)?,
        None => book::choose(&mut *book, options, options.keeps_format_1_rows, notes)?,
    };
    preview.sheet = Some(sheet.clone());
    *notes.file = Message::InSheet {
        file: notes.file.clone(),
        sheet: sheet.clone(),
    };

    let table = Table::new(book.cells(&sheet, None)?, options, Layout::Grid, notes)?;
    Ok(Some(Document {
        fvs_stands: fvs::Stands::in_book(&mut *book, &sheet)?,
        has_other_sheets: preview.sheets.len() > 1,
        sheet: Some(sheet),
        ..Document::plain(table)
    }))
}
