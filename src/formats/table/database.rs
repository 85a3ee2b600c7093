//! SQLite databases. Only their plain tables are read: a view could be any program.

use super::{
    Cells,
    book::{Book, Sheet},
};
use crate::{
    base::{Error, Result},
    formats::FormatMessage,
};
use rusqlite::{Connection, MAIN_DB, types::ValueRef};
use std::io::Read;

/// These bytes of the file's header give its journal mode. `PLAIN_JOURNAL` is their value with no write-ahead log.
const JOURNAL_BYTES: std::ops::Range<usize> = 18..20;
const PLAIN_JOURNAL: [u8; 2] = [1, 1];

pub struct Database {
    pub connection: Connection,
    tables: Vec<String>,
}

impl Database {
    pub fn is_one(bytes: &[u8]) -> bool {
        bytes.starts_with(b"SQLite format 3\0") && bytes.len() > JOURNAL_BYTES.end
    }

    /// Opens a copy in memory, so the file is neither locked nor changed.
    pub fn open(bytes: &[u8]) -> Result<Self> {
        // A database in memory cannot have a write-ahead log.
        let copy = bytes[..JOURNAL_BYTES.start]
            .chain(&PLAIN_JOURNAL[..])
            .chain(&bytes[JOURNAL_BYTES.end..]);

        let mut connection = Connection::open_in_memory().map_err(unreadable)?;
        connection
            .deserialize_read_exact(MAIN_DB, copy, bytes.len(), true)
            .map_err(unreadable)?;

        // A virtual table has no pages of its own.
        let query = "SELECT name FROM sqlite_master WHERE type = 'table' AND rootpage > 0";
        let tables = connection
            .prepare(query)
            .and_then(|mut names| names.query_map([], |row| row.get(0))?.collect())
            .map_err(unreadable)?;
        Ok(Self { connection, tables })
    }

    pub fn has_table(&self, name: &str) -> bool {
        self.tables.iter().any(|own| own.eq_ignore_ascii_case(name))
    }
}

impl Book for Database {
    fn sheets(&self) -> Vec<Sheet> {
        let sheet = |name: &String| Sheet {
            name: name.clone(),
            is_hidden: false,
        };
        self.tables.iter().map(sheet).collect()
    }

    /// Reads a table. Its lines are numbered as if it were written out under its header.
    fn cells(&mut self, table: &str, max_rows: Option<usize>) -> Result<Cells> {
        let query = format!("SELECT * FROM {}", quoted(table));
        let mut statement = self.connection.prepare(&query).map_err(unreadable)?;
        let width = statement.column_count();

        let mut cells = Cells::default();
        cells.push_row(1, statement.column_names())?;
        let mut rows = statement.query([]).map_err(unreadable)?;
        while let Some(row) = rows.next().map_err(unreadable)? {
            let line = cells.row_count() + 1;
            let texts = (0..width).map(|column| text_of(row.get_ref_unwrap(column)));
            cells.push_row(line as u32, texts)?;
            if max_rows.is_some_and(|max| line >= max) {
                break;
            }
        }
        Ok(cells)
    }
}

/// Quotes a name for use in SQL.
pub fn quoted(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}

pub fn text_of(value: ValueRef) -> String {
    match value {
        ValueRef::Null | ValueRef::Blob(_) => String::new(),
        ValueRef::Integer(number) => number.to_string(),
        ValueRef::Real(number) => number.to_string(),
        ValueRef::Text(bytes) => String::from_utf8_lossy(bytes).into_owned(),
    }
}

pub fn unreadable(error: rusqlite::Error) -> Error {
    Error::input(FormatMessage::UnreadableDatabase {
        reason: error.to_string(),
    })
}
