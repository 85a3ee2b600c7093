//! Shapefiles, whose parts lie side by side in a folder or in a zip archive.

use super::{Layer, Shape, dbase};
use crate::{
    base::{BaseMessage, Error, Result, StoredFile, bail, limits, listing, notes::Notes},
    formats::{
        FormatMessage,
        geo::{Reference, sidecars},
        table::workbook::archive_entries,
    },
};
use glam::DVec2;
use shapefile::{PolygonRing, ShapeReader, record::traits::HasXY};
use std::io::{Cursor, Read};

const SIGNATURE: &[u8] = b"\0\0\x27\x0a";

/// Reads a Shapefile, or returns `None` if the bytes are not part of one.
pub fn read(
    bytes: &[u8],
    file: &StoredFile,
    encoding: Option<&str>,
    notes: &mut Notes,
) -> Result<Option<Layer>> {
    let beside = |extension: &str| {
        sidecars::beside(file, extension)
            .map(|file| file.read())
            .transpose()
    };
    let is_other_part = ["dbf", "shx"].contains(&file.extension().as_str());

    let shapes = match is_other_part {
        true => beside("shp")?,
        false => bytes.starts_with(SIGNATURE).then(|| bytes.to_vec()),
    };
    if let Some(shapes) = shapes {
        return assemble(shapes, &beside, encoding, notes).map(Some);
    }

    let Some(stem) = name_in_archive(bytes)? else {
        return Ok(None);
    };
    let unpacked = |extension: &str| unpack(bytes, &format!("{stem}.{extension}"));
    assemble(
        unpacked("shp")?.unwrap_or_default(),
        &unpacked,
        encoding,
        notes,
    )
    .map(Some)
}

/// Returns the name of the Shapefile in a zip archive, without its extension.
fn name_in_archive(bytes: &[u8]) -> Result<Option<String>> {
    if !bytes.starts_with(b"PK\x03\x04") {
        return Ok(None);
    }
    let names =
        archive_entries(bytes).map(|(name, _)| String::from_utf8_lossy(name).to_lowercase());
    let mut names: Vec<String> = names
        .filter(|name| name.ends_with(".shp") && !name.starts_with("__macosx"))
        .collect();
    if names.len() > 1 {
        bail!(FormatMessage::SeveralShapefiles {
            names: listing(&names, 10)
        });
    }
    Ok(names.pop().map(|name| name.trim_end_matches(".shp").into()))
}

fn unpack(bytes: &[u8], wanted: &str) -> Result<Option<Vec<u8>>> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    for index in 0..archive.len() {
        let entry = archive.by_index(index).map_err(damaged)?;
        if String::from_utf8_lossy(entry.name_raw()).to_lowercase() != wanted {
            continue;
        }
        if entry.size() > limits::FILE_BYTES {
            bail!(BaseMessage::FileTooLarge {
                path: wanted.into(),
                limit_mib: limits::FILE_BYTES >> 20
            });
        }

        let mut unpacked = Vec::new();
        let size = entry.size();
        entry
            .take(size)
            .read_to_end(&mut unpacked)
            .map_err(damaged)?;
        return Ok(Some(unpacked));
    }
    Ok(None)
}

fn assemble(
    shapes: Vec<u8>,
    part: &dyn Fn(&str) -> Result<Option<Vec<u8>>>,
    encoding: Option<&str>,
    notes: &mut Notes,
) -> Result<Layer> {
    let text_of = |extension: &str| {
        Ok::<_, Error>(part(extension)?.map(|bytes| String::from_utf8_lossy(&bytes).into_owned()))
    };
    let mut reader = match part("shx")? {
        Some(index) => ShapeReader::with_shx(Cursor::new(shapes), Cursor::new(index)),
        None => ShapeReader::new(Cursor::new(shapes)),
    }
    .map_err(damaged)?;
    let shapes = reader
        .iter_shapes()
        .take(limits::FEATURES + 1)
        .map(|shape| shape.map(simplified));
    let shapes: Vec<Shape> = shapes
        .collect::<std::result::Result<_, _>>()
        .map_err(damaged)?;

    let code_page = text_of("cpg")?;
    let table = match part("dbf")? {
        Some(bytes) => dbase::Table::read(&bytes, encoding, code_page.as_deref(), notes)?,
        None if shapes.iter().any(|shape| shape.as_point().is_some()) => {
            bail!(FormatMessage::ShapefileWithoutTable)
        }
        None => dbase::Table::blank(shapes.len()),
    };
    if table.row_count() != shapes.len() {
        bail!(FormatMessage::ShapefilePartsDiffer {
            shapes: shapes.len(),
            rows: table.row_count()
        });
    }

    let mut layer = Layer {
        crs: text_of("prj")?.and_then(|text| Reference::of_text(&text).crs),
        headers: table.headers(),
        ..Layer::default()
    };
    for ((shape, row), number) in shapes.into_iter().zip(table.rows()).zip(1..) {
        if let Some(cells) = row {
            layer.push(number, shape, cells)?;
        }
    }
    Ok(layer)
}

fn simplified(shape: shapefile::Shape) -> Shape {
    use shapefile::Shape as Read;

    fn coordinates(points: &[impl HasXY]) -> Vec<DVec2> {
        points
            .iter()
            .map(|point| DVec2::new(point.x(), point.y()))
            .collect()
    }
    fn polygon(rings: &[PolygonRing<impl HasXY>]) -> Shape {
        Shape::polygon(rings.iter().map(|ring| coordinates(ring.points())))
    }

    match shape {
        Read::NullShape => Shape::Missing,
        Read::Point(point) => Shape::points(&coordinates(&[point])),
        Read::PointM(point) => Shape::points(&coordinates(&[point])),
        Read::PointZ(point) => Shape::points(&coordinates(&[point])),
        Read::Multipoint(group) => Shape::points(&coordinates(group.points())),
        Read::MultipointM(group) => Shape::points(&coordinates(group.points())),
        Read::MultipointZ(group) => Shape::points(&coordinates(group.points())),
        Read::Polygon(own) => polygon(own.rings()),
        Read::PolygonM(own) => polygon(own.rings()),
        Read::PolygonZ(own) => polygon(own.rings()),
        _ => Shape::Other,
    }
}

pub(super) fn damaged(reason: impl std::fmt::Display) -> Error {
    Error::input(FormatMessage::DamagedShapefile {
        reason: reason.to_string(),
    })
}
