//! Text files and workbooks to a table of text cells with one header.

mod cells;
mod delimited;
mod header;
pub mod number;
mod spaced;
pub mod workbook;

pub use cells::Cells;
pub use delimited::from_text;
pub use header::Table;

/// What the caller expects of a table, which is how its header is told from titles and notes.
pub trait Vocabulary {
    /// How strongly `text` suggests a column header; 0 if not at all.
    fn header_score(&self, text: &str) -> usize;
    fn is_unit(&self, text: &str) -> bool;
}
