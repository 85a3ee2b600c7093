//! Reads text files and workbooks as tables of text cells with one header.

pub mod book;
mod cells;
pub mod database;
mod delimited;
mod header;
mod lines;
pub mod named;
pub mod number;
mod rows;
mod spaced;
pub mod workbook;
pub mod writing;

pub use cells::Cells;
pub use delimited::from_text;
pub use header::Layout;
pub use lines::Lines;
pub use rows::Table;

/// What the caller expects of a table, which is how its header is told from titles and notes.
pub trait Vocabulary {
    /// Returns how strongly `text` suggests a column header, or 0 if it does not.
    fn header_score(&self, text: &str) -> usize;
    /// Returns whether `text` heads a column of diameters, girths or heights.
    fn is_size(&self, text: &str) -> bool;
    fn is_unit(&self, text: &str) -> bool;
    /// Returns whether some inventory keeps its trees in a sheet of this name.
    fn is_usual_sheet(&self, name: &str) -> bool;
    /// Returns the lines that hold the table, if the user has named them.
    fn lines(&self) -> Option<Lines> {
        None
    }
}
