//! Recognises the formats that people may take for a survey but that are not read, so that the error can name them.

use crate::{
    base::{Result, bail, files},
    formats::table::workbook::archive_entries,
    survey::SurveyMessage,
};
use std::path::Path;

/// What to do with a file instead.
#[derive(Clone, Copy)]
enum Remedy {
    ExportTable,
    Unpack,
    UseAsTerrain,
    RenameCloud,
    OpenTreeFile,
}
use Remedy::{ExportTable, OpenTreeFile, RenameCloud, Unpack, UseAsTerrain};

/// Each entry has a format's name, an offset, the signature that its files have there, and the remedy.
const SIGNATURES: [(&str, usize, &[u8], Remedy); 28] = [
    ("PDF", 0, b"%PDF-", ExportTable),
    ("Rich Text", 0, b"{\\rtf", ExportTable),
    ("Microsoft Access", 4, b"Standard Jet DB", ExportTable),
    ("Microsoft Access", 4, b"Standard ACE DB", ExportTable),
    ("Parquet", 0, b"PAR1\x15", ExportTable),
    ("Arrow or Feather", 0, b"ARROW1\0", ExportTable),
    ("R data", 0, b"RDX2\n", ExportTable),
    ("R data", 0, b"RDX3\n", ExportTable),
    ("R data", 0, b"X\n\0\0\0", ExportTable),
    ("HDF5 or NetCDF", 0, b"\x89HDF", ExportTable),
    ("NetCDF", 0, b"CDF\x01", ExportTable),
    ("NetCDF", 0, b"CDF\x02", ExportTable),
    ("MATLAB", 0, b"MATLAB 5.0", ExportTable),
    ("SPSS", 0, b"$FL2", ExportTable),
    ("Stata", 0, b"<stata_dta>", ExportTable),
    ("SAS", 12, b"\xc2\xea\x81\x60", ExportTable),
    ("7-Zip", 0, b"7z\xbc\xaf", Unpack),
    ("RAR", 0, b"Rar!\x1a", Unpack),
    ("xz", 0, b"\xfd7zXZ", Unpack),
    ("bzip2", 4, b"1AY&SY", Unpack),
    ("tar", 257, b"ustar", Unpack),
    ("TIFF", 0, b"II*\0", UseAsTerrain),
    ("TIFF", 0, b"MM\0*", UseAsTerrain),
    ("BigTIFF", 0, b"II+\0", UseAsTerrain),
    ("PNG", 0, b"\x89PNG", UseAsTerrain),
    ("JPEG", 0, b"\xff\xd8\xff", UseAsTerrain),
    ("E57", 0, b"ASTM-E57", RenameCloud),
    ("PCD", 0, b"# .PCD", RenameCloud),
];

/// These formats have no reliable signature, and are recognised by their extension.
const EXTENSIONS: [(&str, &str, Remedy); 7] = [
    ("dBASE", "dbf", ExportTable),
    ("Word", "doc", ExportTable),
    ("R data", "rda", ExportTable),
    ("R data", "rdata", ExportTable),
    ("R data", "rds", ExportTable),
    ("ESRI ASCII grid", "asc", UseAsTerrain),
    ("FVS keyword", "key", OpenTreeFile),
];

/// A zip archive is recognised by how the path of one of its files ends. The first match counts, and `None` means a
/// workbook.
const ARCHIVES: [(Option<&str>, &str); 6] = [
    (Some("Word"), "word/document.xml"),
    (None, "workbook.xml"),
    (None, "workbook.bin"),
    (None, "content.xml"),
    (Some("Apple Numbers"), ".iwa"),
    (Some("KMZ"), ".kml"),
];

/// A markup file is recognised by a tag near its start.
const MARKUP: [(&str, &str); 5] = [
    ("KML", "<kml"),
    ("GPX", "<gpx"),
    ("HTML", "<html"),
    ("HTML", "<table"),
    ("XML", "<?xml"),
];
const MARKUP_HEAD_BYTES: usize = 1000;

pub fn refuse(bytes: &[u8], path: &Path) -> Result<()> {
    let found = by_extension(bytes, path)
        .or_else(|| by_signature(bytes))
        .or_else(|| by_archive(bytes))
        .or_else(|| by_markup(bytes));
    let Some((format, remedy)) = found else {
        return Ok(());
    };

    let format = format.to_owned();
    bail!(match remedy {
        ExportTable => SurveyMessage::ForeignTable { format },
        Unpack => SurveyMessage::ForeignArchive { format },
        UseAsTerrain => SurveyMessage::ForeignRaster { format },
        RenameCloud => SurveyMessage::ForeignCloud { format },
        OpenTreeFile => SurveyMessage::ForeignKeywords { format },
    })
}

fn by_signature(bytes: &[u8]) -> Option<(&'static str, Remedy)> {
    let has = |offset: usize, signature: &[u8]| {
        bytes
            .get(offset..)
            .is_some_and(|rest| rest.starts_with(signature))
    };
    // A signature further in could be there by chance, unless the file is binary.
    let is_binary = bytes
        .iter()
        .take(MARKUP_HEAD_BYTES)
        .any(|byte| *byte < b'\t');
    let found = SIGNATURES
        .iter()
        .find(|(_, offset, signature, _)| has(*offset, signature) && (*offset == 0 || is_binary));
    found.map(|(format, _, _, remedy)| (*format, *remedy))
}

fn by_extension(bytes: &[u8], path: &Path) -> Option<(&'static str, Remedy)> {
    let extension = files::extension(path);
    // Plain tables are called .asc too.
    let is_grid = bytes
        .get(..5)
        .is_some_and(|start| start.eq_ignore_ascii_case(b"ncols"));
    let found = EXTENSIONS
        .iter()
        .find(|(_, own, _)| *own == extension && (*own != "asc" || is_grid));
    found.map(|(format, _, remedy)| (*format, *remedy))
}

fn by_archive(bytes: &[u8]) -> Option<(&'static str, Remedy)> {
    if !bytes.starts_with(b"PK\x03\x04") {
        return None;
    }
    let names: Vec<&[u8]> = archive_entries(bytes).map(|(name, _)| name).collect();
    let holds = |ending: &str| {
        names
            .iter()
            .any(|name| name.to_ascii_lowercase().ends_with(ending.as_bytes()))
    };

    match ARCHIVES.iter().find(|(_, ending)| holds(ending)) {
        Some((format, _)) => format.map(|format| (format, ExportTable)),
        // One whose directory cannot be read is likeliest a damaged workbook.
        None => (!names.is_empty()).then_some(("zip", Unpack)),
    }
}

fn by_markup(bytes: &[u8]) -> Option<(&'static str, Remedy)> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(MARKUP_HEAD_BYTES)]).to_lowercase();
    let is_markup = head
        .trim_start_matches(crate::base::text::is_padding)
        .starts_with('<');
    let found = MARKUP
        .iter()
        .find(|(_, tag)| is_markup && head.contains(tag));
    found.map(|(format, _)| (*format, ExportTable))
}
