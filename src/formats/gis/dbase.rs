//! A Shapefile's table. Its cells are taken as text, so that a bad one is a fault of its row and not of the file.

use super::shapefile::damaged;
use crate::base::{Result, notes::Notes, text};
use encoding_rs::Encoding;

const HEADER_BYTES: usize = 32;
/// The header gives the number of rows, the offset of the first row and the length of a row at these offsets.
const ROW_COUNT_AT: usize = 4;
const FIRST_ROW_AT: usize = 8;
const ROW_BYTES_AT: usize = 10;
/// A field's descriptor starts with its name, and has its type and its width at these offsets.
const FIELD_BYTES: usize = 32;
const NAME_BYTES: usize = 11;
const TYPE_AT: usize = 11;
const WIDTH_AT: usize = 16;
const END_OF_FIELDS: u8 = b'\r';
const DELETED: &str = "*";

/// A table held as lines of tab-separated cells. The first line has the names, and each row starts with its deletion
/// flag.
pub struct Table(String);

struct Field<'a> {
    name: &'a [u8],
    kind: u8,
    width: usize,
}

impl Table {
    pub fn blank(rows: usize) -> Self {
        Self("\n".repeat(rows + 1))
    }

    /// Reads a `.dbf` file. The user's `encoding` overrules the file's `code_page`, and with neither the encoding is
    /// guessed.
    pub fn read(
        bytes: &[u8],
        encoding: Option<&str>,
        code_page: Option<&str>,
        notes: &mut Notes,
    ) -> Result<Self> {
        let lines = lines_of(bytes).ok_or_else(|| damaged("its .dbf is cut short"))?;
        // Writers cut text at the field's width, even within a character.
        if let Some(stated) = code_page
            .and_then(encoding_named)
            .filter(|_| encoding.is_none())
        {
            return Ok(Self(
                stated
                    .decode_without_bom_handling(&lines)
                    .0
                    .replace('\u{fffd}', ""),
            ));
        }

        let (text, guessed) = text::decode(lines, encoding)?;
        guessed.into_iter().for_each(|note| notes.assume(note));
        Ok(Self(text))
    }

    pub fn headers(&self) -> Vec<String> {
        let names = self
            .0
            .lines()
            .take(1)
            .flat_map(|line| line.split('\t').skip(1));
        names.map(str::to_owned).collect()
    }

    pub fn row_count(&self) -> usize {
        self.rows().count()
    }

    /// Returns the cells of each row, or `None` for a row that is deleted.
    pub fn rows(&self) -> impl Iterator<Item = Option<impl Iterator<Item = &str>>> {
        self.0
            .lines()
            .skip(1)
            .map(|line| (!line.starts_with(DELETED)).then(|| line.split('\t').skip(1)))
    }
}

fn lines_of(bytes: &[u8]) -> Option<Vec<u8>> {
    let header: &[u8; HEADER_BYTES] = bytes.first_chunk()?;
    let rows = u32::from_le_bytes(*header[ROW_COUNT_AT..].first_chunk()?) as usize;
    let [start, row_bytes] = [FIRST_ROW_AT, ROW_BYTES_AT]
        .map(|at| usize::from(u16::from_le_bytes([header[at], header[at + 1]])));

    let descriptors = bytes.get(HEADER_BYTES..start)?.chunks_exact(FIELD_BYTES);
    let fields: Vec<Field> = descriptors
        .take_while(|descriptor| descriptor[0] != END_OF_FIELDS)
        .map(|descriptor| Field {
            name: descriptor[..NAME_BYTES]
                .split(|byte| *byte == 0)
                .next()
                .unwrap_or_default(),
            kind: descriptor[TYPE_AT],
            width: descriptor[WIDTH_AT].into(),
        })
        .collect();

    let mut lines = Vec::new();
    fields
        .iter()
        .for_each(|field| push_cell(&mut lines, field.name));
    lines.push(b'\n');
    for row in bytes
        .get(start..start + rows * row_bytes)?
        .chunks(row_bytes.max(1))
    {
        let (flag, mut rest) = row.split_at(1);
        lines.extend(
            Some(flag)
                .filter(|flag| *flag == DELETED.as_bytes())
                .unwrap_or_default(),
        );
        for field in &fields {
            push_cell(&mut lines, &field.text(rest.split_off(..field.width)?));
        }
        lines.push(b'\n');
    }
    Some(lines)
}

fn push_cell(lines: &mut Vec<u8>, cell: &[u8]) {
    lines.push(b'\t');
    lines.extend(cell.iter().map(|byte| *byte.max(&b' ')));
}

impl Field<'_> {
    fn text(&self, cell: &[u8]) -> Vec<u8> {
        let written = cell
            .split(|byte| *byte == 0)
            .next()
            .unwrap_or_default()
            .trim_ascii();
        match self.kind {
            // A missing number is all stars, and a missing date all zeros.
            b'N' | b'F' if written.starts_with(b"*") => Vec::new(),
            b'D' if written.starts_with(b"0000") => Vec::new(),
            b'N' | b'F' if written.contains(&b'.') => {
                let number = str::from_utf8(written)
                    .ok()
                    .and_then(|text| text.parse::<f64>().ok());
                number.map_or(written.into(), |number| number.to_string().into())
            }
            b'D' if written.len() == 8 => {
                [&written[..4], &written[4..6], &written[6..]].join(&b'-')
            }
            b'C' | b'N' | b'F' | b'L' => written.into(),
            _ => Vec::new(),
        }
    }
}

/// Returns the encoding that a `.cpg` file gives, by name or by the number of a Windows or an ISO code page.
fn encoding_named(code_page: &str) -> Option<&'static Encoding> {
    let name = code_page.trim().to_uppercase();
    let number = name.trim_start_matches(|c: char| !c.is_ascii_digit());
    let label = match number {
        "65001" => "utf-8".into(),
        "932" => "shift_jis".into(),
        "936" => "gbk".into(),
        "949" => "euc-kr".into(),
        "950" => "big5".into(),
        _ if number.starts_with("8859") => format!("iso{number}"),
        _ => format!("windows-{number}"),
    };
    Encoding::for_label(name.as_bytes()).or(Encoding::for_label(label.as_bytes()))
}
