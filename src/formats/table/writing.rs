//! Writing CSV that a spreadsheet can open safely. Every table that holds a user's text is written through here.

use std::{
    borrow::Cow,
    io::{self, Write},
};

pub struct CsvWriter<'a>(csv::Writer<&'a mut dyn Write>);

impl<'a> CsvWriter<'a> {
    pub fn new(out: &'a mut dyn Write) -> Self {
        Self(csv::Writer::from_writer(out))
    }

    pub fn write_row(
        &mut self,
        cells: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> io::Result<()> {
        for cell in cells {
            self.0
                .write_field(guarded(cell.as_ref()).as_bytes())
                .map_err(as_io)?;
        }
        self.0.write_record(None::<&[u8]>).map_err(as_io)
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.0.flush()
    }
}

fn could_be_formula(text: &str) -> bool {
    let bare = text.trim_start_matches('\'');
    bare.starts_with(['=', '+', '-', '@', '#', '\t', '\r'])
        && bare.len() > 1
        && !bare.parse::<f64>().is_ok_and(f64::is_finite)
}

/// A leading apostrophe keeps a spreadsheet from running text as a formula.
pub fn guarded(text: &str) -> Cow<'_, str> {
    if could_be_formula(text) {
        format!("'{text}").into()
    } else {
        text.into()
    }
}

/// The text as it was before [`guarded`].
pub fn unguarded(text: &str) -> &str {
    text.strip_prefix('\'')
        .filter(|rest| could_be_formula(rest))
        .unwrap_or(text)
}

/// Keeps the kind of a write error, which the plain conversion loses.
fn as_io(error: csv::Error) -> io::Error {
    match error.into_kind() {
        csv::ErrorKind::Io(error) => error,
        other => io::Error::other(format!("{other:?}")),
    }
}
