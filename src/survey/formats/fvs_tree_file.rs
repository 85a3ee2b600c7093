//! FVS's fixed-width `.tre` files. The `.key` file of the same name gives their layout and their sampling design.

use super::{
    Document,
    fvs::{StandDesign, Stands},
};
use crate::{
    base::{Result, StoredFile, bail, limits, notes::Notes},
    formats::table::{Cells, Layout, Table},
    survey::{ImportOptions, SurveyMessage},
};

/// A record starts with these fields, named as in FVS's database.
const HEADERS: [&str; 11] = [
    "Plot_ID",
    "Tree_ID",
    "Tree_Count",
    "History",
    "Species",
    "DBH",
    "DG",
    "Ht",
    "HtTopK",
    "HTG",
    "CrRatio",
];
const SPECIES: usize = 4;
const DBH: usize = 5;

/// These are FVS's default layout and the layout of the examples that come with it.
const USUAL_FORMATS: [&str; 2] = [
    "(I4,T1,I7,F6.0,I1,A3,F4.1,F3.1,2F3.0,F4.1,I1)",
    "(T24,I4,T1,I4,T31,F2.0,I1,A3,F3.1,F2.1,T45,F3.0,T63,F3.0,T60,F3.1,T48,I1)",
];
/// A layout fits if it gives a species and a diameter on this share of the lines.
const FITTING_SHARE: f64 = 0.8;
/// A keyword and each of its values take this many characters.
const KEYWORD_FIELD_CHARS: usize = 10;
const END_OF_DATA: &str = "-999";

/// The position of a field in a fixed-width line.
#[derive(Debug, Clone, Copy, PartialEq)]
struct FixedField {
    start: usize,
    width: usize,
    /// This many of the digits are decimals, if the field has no decimal point.
    decimals: usize,
}

/// Returns whether the file is an FVS tree file. An ordinary table that is named `.tre` has separators or a header.
pub fn is_one(text: &str, file: &StoredFile) -> bool {
    let first = records(text).next().map_or("", |(line, _)| line);
    file.extension() == "tre"
        && !first.contains([',', ';', '\t'])
        && first.trim_start().starts_with(|c: char| c.is_ascii_digit())
}

/// Returns the lines that hold records, with their line numbers.
fn records(text: &str) -> impl Iterator<Item = (&str, u32)> + Clone {
    let lines = text
        .lines()
        .zip(1..)
        .take_while(|(line, _)| !line.trim_start().starts_with(END_OF_DATA));
    lines.filter(|(line, _)| !line.trim().is_empty() && !line.starts_with(['*', '!']))
}

pub fn read(
    text: &str,
    file: &StoredFile,
    options: &ImportOptions,
    notes: &mut Notes,
) -> Result<Document> {
    let key_file = ["key", "KEY"]
        .map(|extension| file.with_extension(extension))
        .into_iter()
        .find(|file| file.is_file());
    let keywords = key_file.as_ref().map(StoredFile::read_typed).transpose()?;
    if let Some(file) = key_file {
        notes.assume(SurveyMessage::FvsKeywordsRead {
            path: file.path().into(),
        });
    }

    let own_format = keywords.as_deref().and_then(tree_format);
    let formats = own_format.as_deref().into_iter().chain(USUAL_FORMATS);
    let Some(slots) = formats.filter_map(slots).find(|slots| fits(text, slots)) else {
        bail!(SurveyMessage::UnknownTreeLayout);
    };

    let mut cells = Cells::default();
    cells.push_row(0, HEADERS)?;
    for (line, number) in records(text) {
        cells.push_row(number, slots.iter().map(|slot| slot.read(line)))?;
    }

    let stands = |keywords: String| Stands {
        designs: [(String::new(), design(&keywords))].into(),
        variant: String::new(),
    };
    Ok(Document {
        fvs_stands: keywords.map(stands),
        ..Document::plain(Table::new(cells, options, Layout::Grid, notes)?)
    })
}

impl FixedField {
    fn read(self, line: &str) -> String {
        let field: String = line.chars().skip(self.start).take(self.width).collect();
        // Fortran ignores the blanks in a number.
        let field = field.replace(' ', "");
        match field.parse::<u64>() {
            Ok(digits) if self.decimals > 0 => {
                (digits as f64 / 10f64.powi(self.decimals as i32)).to_string()
            }
            _ => field,
        }
    }
}

fn fits(text: &str, slots: &[FixedField]) -> bool {
    let is_tree = |(line, _): &(&str, u32)| {
        let species = slots[SPECIES].read(line);
        let is_code = !species.is_empty() && species.chars().all(|c| c.is_ascii_alphanumeric());
        let numbers = slots
            .iter()
            .enumerate()
            .filter(|(field, _)| *field != SPECIES);
        let is_number_or_blank = |text: String| text.is_empty() || text.parse::<f64>().is_ok();
        is_code
            && !slots[DBH].read(line).is_empty()
            && numbers
                .map(|(_, slot)| slot.read(line))
                .all(is_number_or_blank)
    };
    let fitting = records(text).filter(is_tree).count();
    fitting > 0 && fitting as f64 >= FITTING_SHARE * records(text).count() as f64
}

/// Parses a Fortran format as far as the fields in `HEADERS`. No bracketed group comes that early.
fn slots(format: &str) -> Option<Vec<FixedField>> {
    let mut slots = Vec::new();
    let mut at = 0;
    let count = |digits: &str| {
        digits
            .parse::<usize>()
            .ok()
            .filter(|count| *count < limits::COLUMNS)
    };

    for item in format
        .to_uppercase()
        .replace([' ', '(', ')'], "")
        .split(',')
    {
        let (repeat, rest) = item.split_at(item.find(|c: char| c.is_ascii_alphabetic())?);
        let (letter, size) = rest.split_at(1);
        let repeat = if repeat.is_empty() { 1 } else { count(repeat)? };
        let (width, decimals) = size.split_once('.').unwrap_or((size, "0"));

        match letter {
            "T" => at = count(width)?.checked_sub(1)?,
            "X" => at += repeat,
            "I" | "F" | "A" => {
                for _ in 0..repeat {
                    let width = count(width)?;
                    slots.push(FixedField {
                        start: at,
                        width,
                        decimals: count(decimals)?,
                    });
                    at += width;
                }
            }
            _ => return None,
        }
        if slots.len() >= HEADERS.len() {
            slots.truncate(HEADERS.len());
            return Some(slots);
        }
    }
    None
}

fn starts_with_keyword(line: &str, keyword: &str) -> bool {
    line.get(..keyword.len())
        .is_some_and(|start| start.eq_ignore_ascii_case(keyword))
}

/// Returns the Fortran format on the two lines after the `TREEFMT` keyword.
fn tree_format(keywords: &str) -> Option<String> {
    let mut lines = keywords
        .lines()
        .skip_while(|line| !starts_with_keyword(line, "TREEFMT"));
    lines.next()?;
    Some(lines.take(2).collect())
}

fn design(keywords: &str) -> StandDesign {
    let line = keywords
        .lines()
        .find(|line| starts_with_keyword(line, "DESIGN"))
        .unwrap_or("");
    let mut values = (1..).map(|field: usize| {
        let slot = FixedField {
            start: field * KEYWORD_FIELD_CHARS,
            width: KEYWORD_FIELD_CHARS,
            decimals: 0,
        };
        slot.read(line)
            .parse::<f64>()
            .ok()
            .filter(|value| value.is_finite())
    });
    // The values follow the keyword in this order.
    StandDesign {
        basal_area_factor: values.next().flatten(),
        small_plots_per_unit: values.next().flatten(),
        break_dbh: values.next().flatten(),
        plots: values.next().flatten(),
    }
}
