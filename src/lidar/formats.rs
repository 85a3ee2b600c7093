//! LAS, LAZ, PLY and text clouds.

use super::Cloud;
use crate::{
    base::{
        Error, Message, Result, bail, files, limits, listing,
        text::{self, key},
    },
    table::number::{self, DecimalMark},
};
use glam::DVec3;
use ply_rs_bw::{
    parser::{Parser, Reader},
    ply::{Encoding, Property, PropertyAccess, PropertyAccessResult},
};
use std::{io::Cursor, path::Path};

const GROUND_CLASS: f64 = 2.0;
const NOISE_CLASSES: [f64; 2] = [7.0, 18.0];

pub fn is_cloud_file(path: &Path) -> bool {
    ["las", "laz", "ply", "xyz", "pts"].contains(&files::extension(path).as_str())
}

pub fn read(path: &Path) -> Result<Cloud> {
    parse(files::read(path)?).map_err(|error| error.within(path.display()))
}

pub fn parse(bytes: Vec<u8>) -> Result<Cloud> {
    let cloud = if bytes.starts_with(b"LASF") {
        files::guarded("LAS", || las(bytes))?
    } else if bytes.starts_with(b"ply") {
        files::guarded("PLY", || ply(&bytes))?
    } else {
        plain_text(&text::decode(bytes, None)?.0)?
    };

    if cloud.points.is_empty() && cloud.ground.is_empty() {
        bail!(Message::EmptyCloud);
    }

    Ok(cloud)
}

/// The place of an attribute among x, y, z, class and tree id.
fn role(name: &str) -> Option<usize> {
    match key(name).trim_start_matches("scalar") {
        "x" | "xm" | "easting" => Some(0),
        "y" | "ym" | "northing" => Some(1),
        "z" | "zm" | "elevation" | "height" => Some(2),
        "classification" | "class" => Some(3),
        "treeid" | "tree" | "idtree" | "treenumber" | "segmentid" | "instance" | "instanceid"
        | "predinstance" => Some(4),
        _ => None,
    }
}

fn check_count(count: u64) -> Result<()> {
    if count > limits::CLOUD_POINTS as u64 {
        bail!(Message::TooManyPoints {
            count,
            limit: limits::CLOUD_POINTS
        });
    }
    Ok(())
}

impl Cloud {
    fn add(&mut self, [x, y, z, class, id]: [f64; 5]) -> Result<()> {
        let point = DVec3::new(x, y, z);
        if !point.abs().cmple(DVec3::splat(limits::COORDINATE_M)).all() {
            bail!(Message::PointNotFinite {
                point: self.points.len() + self.ground.len() + 1,
                x,
                y,
                z
            });
        }

        if class == GROUND_CLASS {
            self.ground.push(point);
        } else if !NOISE_CLASSES.contains(&class) {
            self.points.push(point);
            // Zero, negative and enormous ids all mean "no tree".
            self.tree_ids.push(if (1.0..2e9).contains(&id) {
                id as u32
            } else {
                0
            });
        }

        check_count((self.points.len() + self.ground.len()) as u64)
    }
}

fn truncated(format: &str, reason: Message) -> Error {
    Error::input(Message::DamagedCloud {
        format: format.to_string(),
        reason: Box::new(reason),
    })
}

fn las(bytes: Vec<u8>) -> Result<Cloud> {
    check_las_records(&bytes)?;
    let mut reader =
        las::Reader::new(Cursor::new(bytes)).map_err(|e| truncated("LAS", Message::verbatim(e)))?;
    let promised = reader.header().number_of_points();
    check_count(promised)?;

    let id_field = reader
        .header()
        .all_vlrs()
        .find(|vlr| vlr.user_id == "LASF_Spec" && vlr.record_id == 4)
        .and_then(|vlr| tree_id_field(&vlr.data));

    let mut cloud = Cloud::default();
    let mut count = 0;
    while count < promised {
        let batch = reader
            .read_points(10_000)
            .map_err(|e| truncated("LAS", Message::verbatim(e)))?;

        if batch.is_empty() {
            return Err(truncated(
                "LAS",
                Message::PointsMissing {
                    found: count,
                    promised,
                },
            ));
        }

        count += batch.len() as u64;
        for point in batch.points() {
            let point = point.map_err(|e| truncated("LAS", Message::verbatim(e)))?;
            let id = id_field
                .and_then(|(offset, kind)| extra_value(point.extra_bytes.get(offset..)?, kind));
            cloud.add([
                point.x,
                point.y,
                point.z,
                u8::from(point.classification).into(),
                id.unwrap_or(0.0),
            ])?;
        }
    }

    Ok(cloud)
}

/// The decoder reserves whatever the header declares, so impossible sizes are refused first.
fn check_las_records(bytes: &[u8]) -> Result<()> {
    let number = |at: usize, size: usize| {
        bytes.get(at..at.saturating_add(size)).map(|b| {
            b.iter()
                .rev()
                .fold(0u64, |sum, &byte| sum << 8 | u64::from(byte))
        })
    };

    let extended = (number(25, 1) >= Some(4) && number(243, 4) > Some(0))
        .then(|| number(235, 8).and_then(|at| number((at as usize).saturating_add(20), 8)));
    let fits = |size: Option<u64>| size.is_some_and(|size| size <= bytes.len() as u64);
    if !fits(number(96, 4)) || !fits(number(100, 4)) || extended.is_some_and(|size| !fits(size)) {
        return Err(truncated("LAS", Message::HeaderPastEnd));
    }

    Ok(())
}

const EXTRA_SIZES: [usize; 10] = [1, 1, 2, 2, 4, 4, 8, 8, 4, 8];

/// The offset and LAS data type of the tree id among a point's extra bytes.
fn tree_id_field(descriptors: &[u8]) -> Option<(usize, u8)> {
    let mut offset = 0;
    for descriptor in descriptors.chunks_exact(192) {
        let kind = descriptor[2];
        let name = descriptor[4..36].split(|&byte| byte == 0).next()?;
        if role(&String::from_utf8_lossy(name)) == Some(4) {
            return Some((offset, kind));
        }
        offset += usize::from(kind)
            .checked_sub(1)
            .map_or(descriptor[3].into(), |kind| {
                EXTRA_SIZES[kind % 10] * (kind / 10 + 1)
            });
    }

    None
}

fn extra_value(bytes: &[u8], kind: u8) -> Option<f64> {
    let bytes = bytes.get(..*EXTRA_SIZES.get(usize::from(kind).checked_sub(1)?)?)?;
    let bits = bytes
        .iter()
        .rev()
        .fold(0u64, |sum, &byte| sum << 8 | u64::from(byte));

    Some(match kind {
        9 => f32::from_bits(bits as u32).into(),
        10 => f64::from_bits(bits),
        2 | 4 | 6 | 8 if bytes[bytes.len() - 1] >= 0x80 => 0.0,
        _ => bits as f64,
    })
}

struct PlyPoint([f64; 5]);

impl PropertyAccess for PlyPoint {
    fn new() -> Self {
        Self([f64::NAN, f64::NAN, f64::NAN, 0.0, 0.0])
    }

    fn set_property(&mut self, name: &str, property: Property) -> PropertyAccessResult {
        let value = match property {
            Property::Char(value) => value.into(),
            Property::UChar(value) => value.into(),
            Property::Short(value) => value.into(),
            Property::UShort(value) => value.into(),
            Property::Int(value) => value.into(),
            Property::UInt(value) => value.into(),
            Property::Float(value) => value.into(),
            Property::Double(value) => value,
            _ => return PropertyAccessResult::Ignored,
        };

        if let Some(place) = ["x", "y", "z"]
            .iter()
            .position(|axis| *axis == name)
            .or_else(|| role(name))
        {
            self.0[place] = value;
        }

        PropertyAccessResult::Ignored
    }
}

fn ply(bytes: &[u8]) -> Result<Cloud> {
    let parser = Parser::<PlyPoint>::new();
    let mut reader = Reader::new(bytes);
    let header = parser
        .read_header(&mut reader)
        .map_err(|e| truncated("PLY", Message::verbatim(e)))?;

    let mut cloud = Cloud::default();
    for (name, element) in &header.elements {
        check_count(element.count as u64)?;
        if element.count
            > bytes.len()
                / if header.encoding == Encoding::Ascii {
                    2
                } else {
                    1
                }
        {
            return Err(truncated(
                "PLY",
                Message::TooShortForElements {
                    count: element.count,
                },
            ));
        }

        let items = parser
            .read_payload_for_element(&mut reader, element, &header)
            .map_err(|e| truncated("PLY", Message::verbatim(e)))?;

        if name == "vertex" {
            items.into_iter().try_for_each(|point| cloud.add(point.0))?;
            break;
        }
    }

    Ok(cloud)
}

/// Line by line, because a cloud has far more rows than a table may.
fn plain_text(text: &str) -> Result<Cloud> {
    let mut cloud = Cloud::default();
    let mut columns = [Some(0), Some(1), Some(2), None, None];
    let mut cells: Vec<&str> = Vec::new();

    for (line, at) in text
        .lines()
        .map(str::trim)
        .zip(1..)
        .filter(|(line, _)| !line.is_empty())
    {
        let comma_is_decimal = line.contains([';', '\t'])
            || (line.contains(' ') && !line.contains(", ") && !line.contains('.'));
        cells.clear();

        cells.extend(
            line.split(|c: char| c == ';' || c.is_whitespace() || (c == ',' && !comma_is_decimal))
                .map(|cell| cell.trim_matches('"')),
        );

        let is_comma_separated = !comma_is_decimal && line.contains(',') && !line.contains(' ');
        cells.retain(|cell| is_comma_separated || !cell.is_empty());
        let value = |column: Option<usize>| {
            let cell = cells.get(column?)?;
            number::parse(
                cell,
                if cell.contains(',') {
                    DecimalMark::Comma
                } else {
                    DecimalMark::Point
                },
            )
        };

        match columns.map(value) {
            [Some(x), Some(y), Some(z), class, id] => {
                cloud.add([x, y, z, class.unwrap_or(0.0), id.unwrap_or(0.0)])?
            }
            _ if cloud.points.is_empty() && cloud.ground.is_empty() && at <= 50 => {
                let named = std::array::from_fn(|wanted| {
                    cells.iter().position(|cell| role(cell) == Some(wanted))
                });
                columns = if named[..3].contains(&None) {
                    columns
                } else {
                    named
                };
            }
            _ if line.starts_with(['#', '/']) => {}
            _ => bail!(Message::CloudLineNotAPoint {
                line: at,
                found: listing(&cells, 4)
            }),
        }
    }

    Ok(cloud)
}
