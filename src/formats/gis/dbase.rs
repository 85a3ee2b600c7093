//! A Shapefile's table. Its cells are taken as text, so that a bad one is a fault of its row and not of the file.

use super::shapefile::damaged;
use crate::base::{Result, notes::Notes, text};
use encoding_rs::Encoding;

const HEADER_BYTES: usize = 32;
const FIELD_BYTES: usize = 32;
const END_OF_FIELDS: u8 = b'\r';
const DELETED: &str = "*";

/// Lines of cells between tabs. The first has the names, and each starts with a cell that says whether it is deleted.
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

    /// The user's `encoding` comes before the file's `code_page`. With neither, it is guessed.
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

    /// `None` for a row that is deleted.
    pub fn rows(&self) -> impl Iterator<Item = Option<impl Iterator<Item = &str>>> {
        self.0
            .lines()
            .skip(1)
            .map(|line| (!line.starts_with(DELETED)).then(|| line.split('\t').skip(1)))
    }
}

fn lines_of(bytes: &[u8]) -> Option<Vec<u8>> {
    let header: &[u8; HEADER_BYTES] = bytes.first_chunk()?;
    let rows = u32::from_le_bytes(*header[4..].first_chunk()?) as usize;
    let [start, row_bytes] =
        [8, 10].map(|at| usize::from(u16::from_le_bytes([header[at], header[at + 1]])));

    let descriptors = bytes.get(HEADER_BYTES..start)?.chunks_exact(FIELD_BYTES);
    let fields: Vec<Field> = descriptors
        .take_while(|own| own[0] != END_OF_FIELDS)
        .map(|own| Field {
            name: own[..11]
                .split(|byte| *byte == 0)
                .next()
                .unwrap_or_default(),
            kind: own[11],
            width: own[16].into(),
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

/// A `.cpg` file holds a name, or the number of a Windows or an ISO code page.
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
