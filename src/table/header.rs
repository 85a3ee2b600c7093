//! Tells the header, the units and the data from titles, comments and totals.

use super::{
    Cells, Vocabulary,
    number::{self, DecimalMark},
};
use crate::base::{Message, Result, bail, notes::Notes, text::key};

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
];

#[derive(Debug, Clone)]
pub struct Table {
    cells: Cells,
    /// Empty when the file has only numbers.
    pub headers: Vec<String>,
    /// What a units row says of each column.
    pub units: Vec<String>,
    rows: Vec<u32>,
    prefers_comma: bool,
}

/// The row that reads most like a header, and its score.
pub fn find_header(cells: &Cells, vocabulary: &dyn Vocabulary) -> Option<(usize, usize)> {
    let score = |row: usize| {
        let numbers = cells
            .row(row)
            .filter(|cell| number::is_number(cell))
            .count();

        let known: usize = cells
            .row(row)
            .filter(|cell| cell.len() < 200)
            .map(|c| vocabulary.header_score(c))
            .sum();

        let may_be_header = numbers * 2 < cells.width(row).max(1);
        // A real header beats a comment that lists the same words.
        if may_be_header {
            (known * 2).saturating_sub(usize::from(is_comment(cells.get(row, 0))))
        } else {
            0
        }
    };

    let scored = (0..cells.row_count().min(HEADER_SEARCH_ROWS)).map(|row| (row, score(row)));
    scored
        .filter(|(_, score)| *score > 0)
        .min_by_key(|&(row, score)| (std::cmp::Reverse(score), row))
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
        prefers_comma: bool,
        notes: &mut Notes,
    ) -> Result<Self> {
        let has_numbers = |row: usize| cells.row(row).any(number::is_number);
        let Some(first_text) = (0..cells.row_count()).find(|&row| cells.width(row) > 0) else {
            bail!(Message::EmptyFile);
        };

        let above_numbers = || {
            (first_text..cells.row_count())
                .take_while(|&row| !has_numbers(row))
                .last()
        };

        let header = find_header(&cells, vocabulary)
            .map(|(row, _)| row)
            .or_else(above_numbers);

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
            rows: Vec::new(),
            prefers_comma,
            cells: Cells::default(),
        };

        let mut first = header.map_or(0, |row| row + 1);
        while first < cells.row_count() && table.take_subheader(&cells, first, vocabulary) {
            first += 1;
        }

        let width = table.headers.len();
        let body = first..cells.row_count();
        let wide = body.clone().filter(|&row| cells.width(row) > width).count();
        let unnamed_is_text = body
            .clone()
            .all(|row| !number::is_number(cells.get(row, width)));
        let filled = body.clone().filter(|&row| cells.width(row) > 0).count();

        // Remarks in an unnamed last column are usual. A number there means that the row has slipped.
        let remarks =
            wide > 0 && unnamed_is_text && body.clone().all(|row| cells.width(row) <= width + 1);

        if remarks && width > 0 {
            table.headers.push(String::new());
        } else if width > 0 && wide * 2 > filled && wide > 1 {
            let line = body
                .clone()
                .find(|&row| cells.width(row) > width)
                .map_or(0, |row| cells.line(row));
            bail!(Message::MoreCellsThanHeaders {
                line,
                headers: width
            });
        }

        table.rows = body
            .filter(|&row| table.is_data(&cells, row, header, notes))
            .map(|row| row as u32)
            .collect();

        table.cells = cells;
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
            if !below.is_empty() {
                *header = format!("{spanning} {below}");
            }
        }

        let score = |headers: &[String]| {
            headers
                .iter()
                .map(|h| vocabulary.header_score(h))
                .sum::<usize>()
        };

        if score(&joined) > score(&self.headers) {
            self.headers = joined;
            return true;
        }

        cells
            .row(row)
            .all(|cell| cell.chars().all(|c| "-=:+ ".contains(c)))
    }

    fn is_data(&self, cells: &Cells, row: usize, header: Option<usize>, notes: &mut Notes) -> bool {
        let width = cells.width(row);
        let line = cells.line(row);
        let first = cells.get(row, 0);
        let lead = cells.row(row).find(|cell| !cell.is_empty()).unwrap_or("");
        if width == 0 || header.is_some_and(|header| cells.row(header).eq(cells.row(row))) {
            return false;
        }

        if is_comment(first) {
            if cells
                .row(row)
                .filter(|cell| number::is_number(cell))
                .count()
                >= 2
            {
                notes.fault(Message::FaultCommentMark, line, || Message::RowIsComment);
            }
            return false;
        }

        if lead.len() < 16
            && lead.starts_with(char::is_alphabetic)
            && TOTALS.contains(&key(lead).as_str())
        {
            notes.assume(Message::SummaryRow {
                line,
                text: lead.to_string(),
            });
            return false;
        }

        let headers = self.headers.len();
        if headers > 0 && width > headers {
            notes.fault(Message::FaultMisplacedCells, line, || {
                Message::RowMisplaced { headers }
            });
            return false;
        }

        true
    }

    pub fn row_count(&self) -> usize {
        self.rows.len()
    }

    pub fn line(&self, row: usize) -> u32 {
        self.cells.line(self.rows[row] as usize)
    }

    pub fn get(&self, row: usize, column: usize) -> &str {
        self.cells.get(self.rows[row] as usize, column)
    }

    pub fn row(&self, row: usize) -> impl Iterator<Item = &str> {
        self.cells.row(self.rows[row] as usize)
    }

    pub fn column(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        (0..self.row_count()).map(move |row| self.get(row, column))
    }

    /// Up to `count` cells that hold something, spread over the column.
    pub fn sample(&self, column: usize, count: usize) -> Vec<&str> {
        let filled = |cell: &&str| !number::is_missing(cell);
        let stride = (self.row_count() / count).max(1);
        let spread: Vec<&str> = (0..self.row_count())
            .step_by(stride)
            .map(|r| self.get(r, column))
            .filter(filled)
            .collect();

        if spread.is_empty() {
            self.column(column).filter(filled).take(count).collect()
        } else {
            spread
        }
    }

    pub fn keep_rows(&mut self, keep: impl Fn(usize) -> bool) {
        self.rows = (0..self.rows.len())
            .filter(|&row| keep(row))
            .map(|row| self.rows[row])
            .collect();
    }

    /// The column's decimal mark: from its own cells, else from the other columns, else from the separator.
    pub fn decimal_mark(&self, column: usize) -> DecimalMark {
        let vote = |columns: std::ops::Range<usize>| {
            let cells = columns.flat_map(|column| self.column(column).take(2000));
            let lead: i64 = cells
                .filter_map(DecimalMark::shown_by)
                .map(|m| if m == DecimalMark::Comma { 1 } else { -1 })
                .sum();
            (lead != 0).then_some(lead > 0)
        };

        let only_points = || !self.column(column).any(|cell| cell.contains(','));
        let comma = vote(column..column + 1)
            .or_else(|| vote(0..self.headers.len()))
            .unwrap_or_else(|| self.prefers_comma && !only_points());

        if comma {
            DecimalMark::Comma
        } else {
            DecimalMark::Point
        }
    }
}
