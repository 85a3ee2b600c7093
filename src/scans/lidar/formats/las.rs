//! Reads LAS and LAZ files.

use super::{GROUND_CLASS, Header, Sink, Stream, columns, damaged, unreadable};
use crate::{
    base::{Result, plane::Extent},
    formats::geo::{
        Reference,
        geokeys::{self, GeoKeys},
    },
    scans::ScanMessage,
};
use glam::DVec2;
use std::io::{Read, Seek, SeekFrom};

const FORMAT: &str = "LAS";
const POINTS_AT_ONCE: u64 = 10_000;
const WKT_RECORD: u16 = 2112;
const EXTRA_BYTES_RECORD: u16 = 4;
/// Before point format 6, the ground points that suffice for a terrain model had this class of their own.
const KEY_POINT_CLASS: u8 = 8;

// An extra attribute's descriptor has its fields at these offsets.
const DESCRIPTOR_BYTES: usize = 192;
const TYPE_AT: usize = 2;
const OPTIONS_AT: usize = 3;
const NAME_BYTES: std::ops::Range<usize> = 4..36;
const NO_DATA_AT: usize = 40;
const SCALE_AT: usize = 112;
const OFFSET_AT: usize = 136;

// These bits of its options tell which fields are set.
const HAS_NO_DATA: u8 = 1;
const HAS_SCALE: u8 = 8;
const HAS_OFFSET: u8 = 16;

// LAS numbers an attribute's types. Among the whole numbers, the unsigned types are odd.
const U8: u8 = 1;
const I8: u8 = 2;
const I16: u8 = 4;
const I32: u8 = 6;
const U64: u8 = 7;
const I64: u8 = 8;
const F32: u8 = 9;
const F64: u8 = 10;
/// The sizes in bytes of the types 1 to 10.
const TYPE_SIZES: [usize; 10] = [1, 1, 2, 2, 4, 4, 8, 8, 4, 8];

fn open(mut stream: Stream) -> Result<las::Reader> {
    check_records(&mut stream)?;
    stream.bytes.rewind().map_err(unreadable(FORMAT))?;
    las::Reader::new(stream.bytes).map_err(unreadable(FORMAT))
}

/// The decoder reserves whatever the header declares, so impossible sizes are refused first.
fn check_records(stream: &mut Stream) -> Result<()> {
    // The file's header has its fields at these offsets.
    const MINOR_VERSION_AT: u64 = 25;
    const POINTS_START_AT: u64 = 96;
    const RECORD_COUNT_AT: u64 = 100;
    const POINT_FORMAT_AT: u64 = 104;
    const EXTENDED_RECORDS_START_AT: u64 = 235;
    const EXTENDED_RECORD_COUNT_AT: u64 = 243;
    /// An extended record has its length at this offset.
    const RECORD_LENGTH_AT: u64 = 20;
    /// A LAZ file's table of chunks has their count at this offset.
    const CHUNK_COUNT_AT: u64 = 4;
    const IS_COMPRESSED: u64 = 0x80;

    let size = stream.size;
    let mut number = |at: u64, size: usize| {
        let mut bytes = [0; 8];
        stream.bytes.seek(SeekFrom::Start(at)).ok()?;
        stream.bytes.read_exact(&mut bytes[..size]).ok()?;
        Some(u64::from_le_bytes(bytes))
    };

    let mut sizes = vec![number(POINTS_START_AT, 4), number(RECORD_COUNT_AT, 4)];
    if number(MINOR_VERSION_AT, 1) >= Some(4) && number(EXTENDED_RECORD_COUNT_AT, 4) > Some(0) {
        let first_record = number(EXTENDED_RECORDS_START_AT, 8);
        sizes.push(first_record.and_then(|at| number(at.saturating_add(RECORD_LENGTH_AT), 8)));
    }
    // A LAZ file's points start with the offset of its table of chunks. If that is all ones, the offset is in the
    // file's last eight bytes.
    if number(POINT_FORMAT_AT, 1).is_some_and(|format| format & IS_COMPRESSED != 0) {
        let table = number(POINTS_START_AT, 4).and_then(|start| number(start, 8));
        let table = if table == Some(u64::MAX) {
            number(size.saturating_sub(8), 8)
        } else {
            table
        };
        sizes.push(
            table
                .and_then(|at| number(at.saturating_add(CHUNK_COUNT_AT), 4))
                .or(Some(0)),
        );
    }
    if !sizes
        .iter()
        .all(|size| size.is_some_and(|size| size <= stream.size))
    {
        return Err(damaged(FORMAT, ScanMessage::HeaderPastEnd.into()));
    }
    Ok(())
}

fn record<'a>(header: &'a las::Header, owner: &str, number: u16) -> &'a [u8] {
    let is_it = |record: &&las::Vlr| {
        record.user_id.eq_ignore_ascii_case(owner) && record.record_id == number
    };
    header
        .all_vlrs()
        .find(is_it)
        .map_or(&[], |record| &record.data)
}

pub fn header(stream: Stream) -> Result<Header> {
    let reader = open(stream)?;
    let header = reader.header();
    let of_projection = |number: u16| record(header, "LASF_Projection", number);

    let words = of_projection(geokeys::DIRECTORY_TAG).as_chunks().0.iter();
    let numbers = of_projection(geokeys::NUMBERS_TAG).as_chunks().0.iter();
    let keys = GeoKeys {
        directory: words.copied().map(u16::from_le_bytes).collect(),
        numbers: numbers.copied().map(f64::from_le_bytes).collect(),
        texts: String::from_utf8_lossy(of_projection(geokeys::TEXTS_TAG)).into(),
    };
    let of_wkt = Reference::of_text(&String::from_utf8_lossy(of_projection(WKT_RECORD)));

    let corners =
        [header.bounds().min, header.bounds().max].map(|corner| DVec2::new(corner.x, corner.y));
    Ok(Header {
        reference: of_wkt.or(keys.reference()),
        extent: Extent::around(corners).filter(|extent| extent.area().is_normal()),
    })
}

pub fn read(stream: Stream, sink: &mut Sink) -> Result<()> {
    let mut reader = open(stream)?;
    let promised = reader.header().number_of_points();
    let has_key_class = !reader.header().point_format().is_extended;
    let id_field = Attribute::tree_id(record(reader.header(), "LASF_Spec", EXTRA_BYTES_RECORD));

    let mut found = 0;
    while found < promised {
        let batch = reader
            .read_points(POINTS_AT_ONCE)
            .map_err(unreadable(FORMAT))?;
        if batch.is_empty() {
            return Err(damaged(
                FORMAT,
                ScanMessage::PointsMissing { found, promised }.into(),
            ));
        }
        found += batch.len() as u64;

        for point in batch.points() {
            let point = point.map_err(unreadable(FORMAT))?;
            let class = match u8::from(point.classification) {
                KEY_POINT_CLASS if has_key_class => GROUND_CLASS,
                class => class.into(),
            };
            // The standard says that a withheld point counts as deleted.
            if !point.is_withheld {
                let id = id_field
                    .as_ref()
                    .and_then(|field| field.value(&point.extra_bytes));
                sink.add([point.x, point.y, point.z, class, id.unwrap_or(f64::NAN)])?;
            }
        }
    }
    Ok(())
}

/// One of the attributes in a point's extra bytes.
struct Attribute {
    start: usize,
    /// LAS's number for its type.
    kind: u8,
    no_data: Option<f64>,
    scale: f64,
    offset: f64,
}

impl Attribute {
    fn tree_id(descriptors: &[u8]) -> Option<Self> {
        let descriptors = descriptors.as_chunks::<DESCRIPTOR_BYTES>().0;
        let names = descriptors.iter().map(|own| {
            let name = own[NAME_BYTES].split(|byte| *byte == 0).next();
            String::from_utf8_lossy(name.unwrap_or_default())
        });
        let [.., tree_id] = columns(names);
        let place = tree_id?;

        // Type 0 is plain bytes, whose count is in the options. Types past ten are pairs and triples.
        let size = |own: &[u8; DESCRIPTOR_BYTES]| match usize::from(own[TYPE_AT]).checked_sub(1) {
            Some(kind) => TYPE_SIZES[kind % TYPE_SIZES.len()] * (kind / TYPE_SIZES.len() + 1),
            None => own[OPTIONS_AT].into(),
        };
        let own = &descriptors[place];
        let kind = own[TYPE_AT];
        let options = own[OPTIONS_AT];
        let field = |flag: u8, at: usize, kind: u8| {
            number(&own[at..], kind).filter(|_| options & flag != 0)
        };

        // "No data" takes eight bytes, whatever the type.
        let widest = match kind {
            U8..=I64 if kind % 2 == 1 => U64,
            U8..=I64 => I64,
            _ => F64,
        };
        let as_stored = |value: f64| {
            if kind == F32 {
                f64::from(value as f32)
            } else {
                value
            }
        };
        Some(Self {
            start: descriptors[..place].iter().map(size).sum(),
            kind,
            no_data: field(HAS_NO_DATA, NO_DATA_AT, widest).map(as_stored),
            scale: field(HAS_SCALE, SCALE_AT, F64).unwrap_or(1.0),
            offset: field(HAS_OFFSET, OFFSET_AT, F64).unwrap_or(0.0),
        })
    }

    fn value(&self, extra_bytes: &[u8]) -> Option<f64> {
        let stored = number(extra_bytes.get(self.start..)?, self.kind)?;
        (Some(stored) != self.no_data).then_some(stored * self.scale + self.offset)
    }
}

fn number(bytes: &[u8], kind: u8) -> Option<f64> {
    let size = *TYPE_SIZES.get(usize::from(kind).checked_sub(1)?)?;
    let mut padded = [0; 8];
    padded[..size].copy_from_slice(bytes.get(..size)?);
    let bits = u64::from_le_bytes(padded);
    let spare_bits = 64 - 8 * size;
    let signed = (bits as i64) << spare_bits >> spare_bits;

    Some(match kind {
        F32 => f32::from_bits(bits as u32).into(),
        F64 => f64::from_bits(bits),
        // Ids with more digits than a double holds stay distinct as its bits.
        U64 | I64 if signed.unsigned_abs() >> f64::MANTISSA_DIGITS > 0 => f64::from_bits(bits),
        I8 | I16 | I32 | U64 | I64 => signed as f64,
        _ => bits as f64,
    })
}
