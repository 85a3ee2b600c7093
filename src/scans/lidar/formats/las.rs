//! LAS and LAZ.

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

/// The layout of an extra attribute's descriptor, and the sizes of its ten types.
const DESCRIPTOR_BYTES: usize = 192;
const NO_DATA_AT: usize = 40;
const SCALE_AT: usize = 112;
const OFFSET_AT: usize = 136;
const HAS_NO_DATA: u8 = 1;
const HAS_SCALE: u8 = 8;
const HAS_OFFSET: u8 = 16;
const TYPE_SIZES: [usize; 10] = [1, 1, 2, 2, 4, 4, 8, 8, 4, 8];

fn open(mut stream: Stream) -> Result<las::Reader> {
    check_records(&mut stream)?;
    stream.bytes.rewind().map_err(unreadable(FORMAT))?;
    las::Reader::new(stream.bytes).map_err(unreadable(FORMAT))
}

/// The decoder reserves whatever the header declares, so impossible sizes are refused first.
fn check_records(stream: &mut Stream) -> Result<()> {
    const IS_COMPRESSED: u64 = 0x80;

    let size = stream.size;
    let mut number = |at: u64, size: usize| {
        let mut bytes = [0; 8];
        stream.bytes.seek(SeekFrom::Start(at)).ok()?;
        stream.bytes.read_exact(&mut bytes[..size]).ok()?;
        Some(u64::from_le_bytes(bytes))
    };

    let mut sizes = vec![number(96, 4), number(100, 4)];
    if number(25, 1) >= Some(4) && number(243, 4) > Some(0) {
        sizes.push(number(235, 8).and_then(|at| number(at.saturating_add(20), 8)));
    }
    // A LAZ file's points start with the place of its table of chunks. All ones say that its last bytes have that.
    if number(104, 1).is_some_and(|format| format & IS_COMPRESSED != 0) {
        let table = number(96, 4).and_then(|start| number(start, 8));
        let table = if table == Some(u64::MAX) {
            number(size.saturating_sub(8), 8)
        } else {
            table
        };
        sizes.push(
            table
                .and_then(|at| number(at.saturating_add(4), 4))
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
            let name = own[4..36].split(|byte| *byte == 0).next();
            String::from_utf8_lossy(name.unwrap_or_default())
        });
        let place = columns(names)[4]?;

        // Type 0 is plain bytes, and types past ten are pairs and triples.
        let size = |own: &[u8; DESCRIPTOR_BYTES]| match usize::from(own[2]).checked_sub(1) {
            Some(kind) => TYPE_SIZES[kind % 10] * (kind / 10 + 1),
            None => own[3].into(),
        };
        let own = &descriptors[place];
        let [kind, options] = [own[2], own[3]];
        let field = |flag: u8, at: usize, kind: u8| {
            number(&own[at..], kind).filter(|_| options & flag != 0)
        };

        // "No data" takes eight bytes, whatever the type.
        let widest = match kind {
            1..=8 => 8 - kind % 2,
            _ => 10,
        };
        let as_stored = |value: f64| {
            if kind == 9 {
                f64::from(value as f32)
            } else {
                value
            }
        };
        Some(Self {
            start: descriptors[..place].iter().map(size).sum(),
            kind,
            no_data: field(HAS_NO_DATA, NO_DATA_AT, widest).map(as_stored),
            scale: field(HAS_SCALE, SCALE_AT, 10).unwrap_or(1.0),
            offset: field(HAS_OFFSET, OFFSET_AT, 10).unwrap_or(0.0),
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
        9 => f32::from_bits(bits as u32).into(),
        10 => f64::from_bits(bits),
        // Ids with more digits than a double holds stay distinct as its bits.
        7 | 8 if signed.unsigned_abs() >> f64::MANTISSA_DIGITS > 0 => f64::from_bits(bits),
        2 | 4 | 6 | 7 | 8 => signed as f64,
        _ => bits as f64,
    })
}
