//! Tells the header, the units and the data from titles, comments and totals.

use super::{Cells, Lines, Table, Vocabulary, number};
use crate::{
    base::{Result, bail, notes::Notes, text::key},
    formats::FormatMessage,
};
use std::{collections::HashSet, ops::Range, sync::Arc};

const HEADER_SEARCH_ROWS: usize = 200;
const TOTALS: &[&str] = &[
    "total",
    "totals",
    "grandtotal",
    "subtotal",
    "sum",
    "mean",
    "average",
    "summe",
    "gesamt",
    "mittel",
    "mittelwert",
    "moyenne",
    "somme",
    "media",
    "promedio",
    "suma",
    "合计",
    "总计",
    "小计",
    "平均",
    "平均值",
    "合計",
    "soma",
];

/// Where a table's cells come from.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Layout {
    /// The cells come from text, in which a stray separator shifts the rest of its row.
    Text,
    /// The cells come from text with semicolons, the separator of countries that write decimal commas.
    SemicolonText,
    /// The cells come from a sheet, in which each has a fixed column.
    Grid,
    /// The cells come from a database or a GIS layer, whose first row is always the header.
    Records,
}

/// Returns the row that reads most like a header, and its score.
pub fn find_header(cells: &Cells, vocabulary: &dyn Vocabulary) -> Option<(usize, usize)> {
    let score = |row: usize| {
        let numbers = cells
            .row(row)
            .filter(|cell| number::is_number(cell))
            .count();
        if numbers * 2 >= cells.width(row).max(1)
            || (numbers > 0 && is_like_its_neighbour(cells, row))
        {
            return 0;
        }

        // A row of data may say "No" many times, but a header names each thing once.
        let texts: HashSet<&str> = cells.row(row).filter(|cell| cell.len() < 200).collect();
        let known: usize = texts
            .into_iter()
            .map(|text| vocabulary.header_score(text))
            .sum();

        // A real header beats a comment that lists the same words.
        (known * 2).saturating_sub(usize::from(is_comment(cells.get(row, 0))))
    };

    let scored = (0..cells.row_count().min(HEADER_SEARCH_ROWS)).map(|row| (row, score(row)));
    scored
        .filter(|(_, score)| *score > 0)
        .min_by_key(|&(row, score)| (std::cmp::Reverse(score), row))
}

/// Returns whether the row is one more row of data: it has numbers wherever its neighbour has.
fn is_like_its_neighbour(cells: &Cells, row: usize) -> bool {
    let is_like = |other: usize| {
        let mut numbers = cells
            .row(other)
            .enumerate()
            .filter(|(_, cell)| number::is_number(cell))
            .peekable();
        let is_no_word = |cell: &str| number::is_number(cell) || number::is_missing(cell);
        numbers.peek().is_some() && numbers.all(|(column, _)| is_no_word(cells.get(row, column)))
    };
    row > 0 && (is_like(row - 1) || (row + 1 < cells.row_count() && is_like(row + 1)))
}

fn is_comment(first_cell: &str) -> bool {
    let numbers_a_tree = first_cell
        .strip_prefix('#')
        .is_some_and(|rest| rest.chars().all(|c| c.is_ascii_digit()));
    (first_cell.starts_with('#') && !numbers_a_tree && !number::is_missing(first_cell))
        || first_cell.starts_with("//")
}

impl Table {
    pub fn new(
        cells: Cells,
        vocabulary: &dyn Vocabulary,
        layout: Layout,
        notes: &mut Notes,
    ) -> Result<Self> {
        let has_numbers = |row: usize| cells.row(row).any(number::is_number);
        let Some(first_text) = (0..cells.row_count()).find(|&row| cells.width(row) > 0) else {
            bail!(FormatMessage::EmptyFile);
        };

        let lines = vocabulary.lines();
        let above_numbers = || {
            (first_text..cells.row_count())
                .take_while(|&row| !has_numbers(row))
                .last()
        };

        let header = match lines {
            Some(Lines { first, .. }) => match (0..cells.row_count())
                .find(|&row| cells.line(row) >= first && cells.width(row) > 0)
            {
                None => bail!(FormatMessage::NoSuchLine { line: first }),
                found => found,
            },
            None if layout == Layout::Records => Some(0),
            None => find_header(&cells, vocabulary)
                .map(|(row, _)| row)
                .or_else(above_numbers),
        };

        let mut headers: Vec<String> = header
            .iter()
            .flat_map(|&row| cells.row(row))
            .map(str::to_owned)
            .collect();

        if let Some(first) = headers.first_mut().filter(|first| first.len() > 1) {
            *first = first.trim_start_matches(['#', '/', ' ']).to_owned();
        }

        let mut table = Self {
            headers,
            units: Vec::new(),
            header_lines: Vec::new(),
            rival_header: None,
            rows: Vec::new(),
            prefers_comma: layout == Layout::SemicolonText,
            cells: Arc::default(),
        };

        let mut first = header.map_or(0, |row| row + 1);
        while layout != Layout::Records
            && first < cells.row_count()
            && table.take_subheader(&cells, first, vocabulary)
        {
            first += 1;
        }

        let last_line = lines.and_then(|lines| lines.last).unwrap_or(u32::MAX);
        let end = (first..cells.row_count()).rfind(|&row| cells.line(row) <= last_line);
        let body = first..end.map_or(first, |row| row + 1);
        if let Some(header) = header {
            let repeats = body
                .clone()
                .filter(|&row| cells.row(header).eq(cells.row(row)));
            table.header_lines = [header]
                .into_iter()
                .chain(repeats)
                .map(|row| cells.line(row))
                .collect();

            // A key to the columns may name more known words than the header below it.
            let filled = |row: usize| cells.row(row).filter(|cell| !cell.is_empty()).count();
            let is_wider_text = |&row: &usize| {
                filled(row) > filled(header)
                    && !has_numbers(row)
                    && row + 1 < body.end
                    && has_numbers(row + 1)
            };
            let rival = body
                .clone()
                .take(HEADER_SEARCH_ROWS)
                .take_while(|&row| !has_numbers(row))
                .find(is_wider_text);
            table.rival_header = rival
                .filter(|_| lines.is_none())
                .map(|row| (cells.line(row), cells.row(row).map(str::to_owned).collect()));
        }
        let row_filter = RowFilter::of(&cells, body.clone(), table.headers.len(), layout)?;
        table.rows = body
            .filter(|&row| row_filter.is_data(&cells, row, header, notes))
            .map(|row| row as u32)
            .collect();

        if row_filter.named_width > 0 {
            let widest = table
                .rows
                .iter()
                .map(|&row| cells.width(row as usize))
                .max();
            let width = widest.unwrap_or(0).max(row_filter.named_width);
            table.headers.resize(width, String::new());
        }
        table.cells = Arc::new(cells);
        Ok(table)
    }

    /// Takes in a row of units, a ruled line, or the lower half of a two-row header.
    fn take_subheader(&mut self, cells: &Cells, row: usize, vocabulary: &dyn Vocabulary) -> bool {
        let bare = |cell: &str| cell.trim_matches(|c| "#()[]（） ".contains(c)).to_owned();
        if cells.row(row).any(number::is_number) {
            return false;
        }

        if cells.row(row).any(|cell| vocabulary.is_unit(&bare(cell))) {
            // A units row with a cell missing cannot be lined up, unless it simply ends early.
            if !is_comment(cells.get(row, 0)) || cells.width(row) == self.headers.len() {
                self.units = cells.row(row).map(bare).collect();
            }
            return true;
        }

        let mut joined = self.headers.clone();
        joined.resize(joined.len().max(cells.width(row)), String::new());
        let mut spanning = String::new();

        for (header, below) in joined.iter_mut().zip(cells.row(row)) {
            if !header.is_empty() {
                spanning.clone_from(header);
            }
            // A cell that is merged over both rows says the same in each.
            if !below.is_empty() && below != header {
                *header = format!("{spanning} {below}");
            }
        }

        let score = |headers: &[String]| {
            headers
                .iter()
                .map(|h| vocabulary.header_score(h))
                .sum::<usize>()
        };

        // A bilingual table says its header again in the other language.
        let own = Vec::from_iter(cells.row(row).map(str::to_owned));
        let has_size =
            |headers: &[String]| headers.iter().position(|header| vocabulary.is_size(header));
        if has_size(&own).is_some()
            && has_size(&own) == has_size(&self.headers)
            && own != self.headers
        {
            return true;
        }

        if score(&joined) > score(&self.headers) {
            self.headers = joined;
            return true;
        }

        cells
            .row(row)
            .all(|cell| cell.chars().all(|c| "-=:+ ".contains(c)))
    }
}

/// Tells data rows from the rest. Cells past the last header are either remarks or a sign that their row has slipped.
struct RowFilter {
    /// The header has this many columns, or 0 if the table has none.
    named_width: usize,
    layout: Layout,
    /// The one column after the header holds text and never a number.
    has_remarks: bool,
}

impl RowFilter {
    fn of(cells: &Cells, body: Range<usize>, named_width: usize, layout: Layout) -> Result<Self> {
        let mut row_filter = Self {
            named_width,
            layout,
            has_remarks: false,
        };
        let wide: Vec<usize> = body
            .clone()
            .filter(|&row| row_filter.has_slipped(cells, row))
            .collect();
        let is_remark = |&row: &usize| {
            cells.width(row) == named_width + 1 && !number::is_number(cells.get(row, named_width))
        };
        row_filter.has_remarks = wide.iter().all(is_remark);

        let filled_rows = || body.filter(|&row| cells.width(row) > 0).count();
        if !row_filter.has_remarks && wide.len() > 1 && wide.len() * 2 > filled_rows() {
            bail!(FormatMessage::MoreCellsThanHeaders {
                line: cells.line(wide[0]),
                headers: named_width
            });
        }
        Ok(row_filter)
    }

    /// Returns whether the row has a cell just past the last header. Cells beyond an empty column are side notes, and
    /// do not count.
    fn has_slipped(&self, cells: &Cells, row: usize) -> bool {
        !matches!(self.layout, Layout::Grid | Layout::Records)
            && self.named_width > 0
            && !self.has_remarks
            && !cells.get(row, self.named_width).is_empty()
    }

    fn is_data(&self, cells: &Cells, row: usize, header: Option<usize>, notes: &mut Notes) -> bool {
        let width = cells.width(row);
        let line = cells.line(row);
        let first = cells.get(row, 0);
        let lead = cells.row(row).find(|cell| !cell.is_empty()).unwrap_or("");
        let is_header = |row: usize| {
            row < cells.row_count()
                && header.is_some_and(|header| cells.row(header).eq(cells.row(row)))
        };
        let is_title_of_a_form = width == 1 && self.named_width > 1 && is_header(row + 1);
        if width == 0 || is_header(row) || is_title_of_a_form {
            return false;
        }

        if is_comment(first) {
            if cells
                .row(row)
                .filter(|cell| number::is_number(cell))
                .count()
                >= 2
            {
                notes.fault(FormatMessage::FaultCommentMark, line, || {
                    FormatMessage::RowIsComment.into()
                });
            }
            return false;
        }

        if lead.len() < 16
            && lead.starts_with(char::is_alphabetic)
            && TOTALS.contains(&key(lead).as_str())
        {
            notes.assume(FormatMessage::SummaryRow {
                line,
                text: lead.to_string(),
            });
            return false;
        }

        let headers = self.named_width;
        if headers > 0 && cells.row(row).take(headers).all(str::is_empty) {
            return false;
        }

        if self.has_slipped(cells, row) {
            notes.fault(FormatMessage::FaultMisplacedCells, line, || {
                FormatMessage::RowMisplaced { headers }.into()
            });
            return false;
        }

        true
    }
}
