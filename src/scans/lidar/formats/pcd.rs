//! PCD, the format of the Point Cloud Library.

use super::{Sink, Stream, columns, damaged, unreadable};
use crate::{
    base::{Result, limits},
    scans::ScanMessage,
};
use pcd_rs::{DataKind, DynReader, Field, PcdMeta};
use std::io::{Read, Seek};

const FORMAT: &str = "PCD";

pub fn is_pcd(head: &[u8]) -> bool {
    let mut lines = head.split(|byte| *byte == b'\n').take(20);
    let first = lines.find(|line| !line.starts_with(b"#"));
    first.is_some_and(|line| line.starts_with(b"VERSION ") || line.starts_with(b"FIELDS "))
}

pub fn read(mut stream: Stream, sink: &mut Sink) -> Result<()> {
    check_sizes(&mut stream)?;
    stream.bytes.rewind().map_err(unreadable(FORMAT))?;
    let reader = DynReader::from_reader(stream.bytes).map_err(unreadable(FORMAT))?;

    let fields = reader
        .meta()
        .field_defs
        .iter()
        .filter(|field| !field.is_padding());
    let places = columns(fields.map(|field| &field.name));
    if places[..3].contains(&None) {
        return Err(damaged(FORMAT, ScanMessage::NoCoordinateFields.into()));
    }

    let promised = reader.meta().num_points;
    for record in reader.take(promised as usize) {
        let record = record.map_err(unreadable(FORMAT))?;
        let value = |place: Option<usize>| first_number(record.0.get(place?)?);
        let values = places.map(|place| value(place).unwrap_or(f64::NAN));
        // A cloud that is organised in rows and columns has NaN where a pulse had no return.
        if !values[..3].iter().any(|value| value.is_nan()) {
            sink.add(values)?;
        }
    }
    Ok(())
}

/// The decoder reserves whatever the header declares, so impossible sizes are refused first.
fn check_sizes(stream: &mut Stream) -> Result<()> {
    let meta = PcdMeta::from_reader(&mut stream.bytes).map_err(unreadable(FORMAT))?;
    let field_bytes = meta
        .field_defs
        .iter()
        .map(|field| field.count.saturating_mul(field.kind.byte_size() as u64));
    let record_bytes = field_bytes.fold(0, u64::saturating_add);
    let mut fits = (1..=limits::LINE_BYTES as u64).contains(&record_bytes);

    if meta.data == DataKind::BinaryCompressed {
        let mut sizes = [[0; 4]; 2];
        stream
            .bytes
            .read_exact(sizes.as_flattened_mut())
            .map_err(unreadable(FORMAT))?;
        let [packed, unpacked] = sizes.map(|bytes| u64::from(u32::from_le_bytes(bytes)));
        fits &= packed <= stream.size && unpacked == record_bytes.saturating_mul(meta.num_points);
    }
    match fits {
        true => Ok(()),
        false => Err(damaged(FORMAT, ScanMessage::HeaderPastEnd.into())),
    }
}

fn first_number(field: &Field) -> Option<f64> {
    Some(match field {
        Field::I8(values) => (*values.first()?).into(),
        Field::I16(values) => (*values.first()?).into(),
        Field::I32(values) => (*values.first()?).into(),
        Field::I64(values) => *values.first()? as f64,
        Field::U8(values) => (*values.first()?).into(),
        Field::U16(values) => (*values.first()?).into(),
        Field::U32(values) => (*values.first()?).into(),
        Field::U64(values) => *values.first()? as f64,
        Field::F32(values) => (*values.first()?).into(),
        Field::F64(values) => *values.first()?,
    })
}
