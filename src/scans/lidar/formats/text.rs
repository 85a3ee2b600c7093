//! Reads clouds that are lines of text. They may have far more rows than the table reader allows.

use super::{Sink, Stream, columns, unreadable};
use crate::{
    base::{Result, bail, limits, listing, text},
    formats::table::number::{self, DecimalMark},
    scans::ScanMessage,
};
use std::io::{BufRead, Cursor, Read};

const FORMAT: &str = "text";
/// Up to this size a file's encoding is worked out. A larger one is plain digits, and is never held whole.
const MAX_DECODED_BYTES: u64 = 64 << 20;
const MAX_HEADER_LINES: usize = 50;

pub fn read(mut stream: Stream, sink: &mut Sink) -> Result<()> {
    if stream.size <= MAX_DECODED_BYTES {
        let mut bytes = Vec::new();
        stream
            .bytes
            .read_to_end(&mut bytes)
            .map_err(unreadable(FORMAT))?;
        stream.bytes = Box::new(Cursor::new(text::decode(bytes, None)?.0));
    }

    let mut places = [Some(0), Some(1), Some(2), None, None];
    let mut bytes = Vec::new();
    for at in 1.. {
        bytes.clear();
        let mut rest = (&mut stream.bytes).take(limits::LINE_BYTES as u64);
        if rest
            .read_until(b'\n', &mut bytes)
            .map_err(unreadable(FORMAT))?
            == 0
        {
            break;
        }

        let line = String::from_utf8_lossy(&bytes);
        let line = line.trim().trim_start_matches('\u{feff}');
        let cells = cells_of(line);
        match places.map(|place| number_in(cells.get(place?)?)) {
            [Some(x), Some(y), Some(z), class, id] => {
                sink.add([x, y, z, class.unwrap_or(f64::NAN), id.unwrap_or(f64::NAN)])?;
            }
            _ if sink.count == 0 && at <= MAX_HEADER_LINES => {
                let named = columns(&cells);
                if !named[..3].contains(&None) {
                    places = named;
                }
            }
            _ if line.is_empty() || line.starts_with(['#', '/']) => {}
            _ => bail!(ScanMessage::CloudLineNotAPoint {
                line: at,
                found: listing(&cells, 4)
            }),
        }
    }
    Ok(())
}

fn cells_of(line: &str) -> Vec<&str> {
    let comma_is_decimal = line.contains([';', '\t'])
        || (line.contains(' ') && !line.contains(", ") && !line.contains('.'));
    let is_comma_separated = !comma_is_decimal && line.contains(',') && !line.contains(' ');

    line.split(|c: char| c == ';' || c.is_whitespace() || (c == ',' && !comma_is_decimal))
        .map(|cell| cell.trim_matches('"'))
        .filter(|cell| is_comma_separated || !cell.is_empty())
        .collect()
}

fn number_in(cell: &str) -> Option<f64> {
    let mark = match cell.contains(',') {
        true => DecimalMark::Comma,
        false => DecimalMark::Point,
    };
    number::parse(cell, mark)
}
