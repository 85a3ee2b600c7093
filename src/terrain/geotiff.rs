//! GeoTIFF elevation models.

use super::{Elevations, Grid};
use crate::base::{Error, Message, Result, bail, files::guarded};
use glam::DVec2;
use std::io::Cursor;
use tiff::{
    decoder::{Decoder, DecodingResult, Limits},
    tags::Tag,
};

const MODEL_TYPE_KEY: u16 = 1024;
const RASTER_TYPE_KEY: u16 = 1025;
const VERTICAL_UNITS_KEY: u16 = 4099;

pub fn read(bytes: &[u8]) -> Result<Elevations> {
    guarded("TIFF", || decode(bytes))
}

fn decode(bytes: &[u8]) -> Result<Elevations> {
    let unreadable = |error: tiff::TiffError| {
        Error::input(Message::UnreadableTiff {
            reason: error.to_string(),
        })
    };

    let mut limits = Limits::default();
    limits.decoding_buffer_size = 1 << 30;
    let mut decoder = Decoder::new(Cursor::new(bytes))
        .map_err(unreadable)?
        .with_limits(limits);

    let (columns, rows) = decoder
        .dimensions()
        .map(|(w, h)| (w as usize, h as usize))
        .map_err(unreadable)?;

    Grid::check_size(columns, rows)?;
    if matches!(
        decoder.colortype(),
        Ok(tiff::ColorType::RGB(_) | tiff::ColorType::RGBA(_) | tiff::ColorType::YCbCr(_))
    ) {
        bail!(Message::ColourTiff);
    }

    let keys = decoder
        .get_tag_u16_vec(Tag::GeoKeyDirectoryTag)
        .unwrap_or_default();

    let geo_key = |wanted: u16| {
        keys.chunks_exact(4)
            .skip(1)
            .find(|entry| entry[0] == wanted)
            .map(|entry| entry[3])
    };

    let nodata = decoder
        .get_tag_ascii_string(Tag::GdalNodata)
        .ok()
        .and_then(|text| text.trim().parse::<f64>().ok());

    let mut numbers = |tag: Tag| decoder.get_tag_f64_vec(tag).unwrap_or_default();
    // The map position of the raster's corner, and the step along a row and down a column.
    let placement = match (
        &numbers(Tag::ModelPixelScaleTag)[..],
        &numbers(Tag::ModelTiepointTag)[..],
        &numbers(Tag::ModelTransformationTag)[..],
    ) {
        (&[sx, sy, ..], &[i, j, _, x, y, ..], _) => {
            Some((DVec2::new(x - i * sx, y + j * sy), DVec2::new(sx, -sy)))
        }
        (_, _, &[sx, 0.0, _, x, 0.0, sy, _, y, ..]) => Some((DVec2::new(x, y), DVec2::new(sx, sy))),
        (_, _, [_, ..]) => bail!(Message::RotatedRaster),
        _ => None,
    };

    macro_rules! widened {
        ($values:expr, $($kind:ident $top:expr),*) => {
            match $values {
                $(DecodingResult::$kind(values) => (Vec::from_iter(values.into_iter().map(|v| v as f32)), $top),)*
                DecodingResult::F32(values) => (values, None),
                DecodingResult::F16(values) => (values.into_iter().map(f32::from).collect(), None),
            }
        };
    }

    let (mut heights, white): (_, Option<f32>) = widened!(
        decoder.read_image().map_err(unreadable)?,
        U8 Some(255.0), U16 Some(65535.0), U32 None, U64 None, I8 None, I16 None, I32 None, I64 None, F64 None
    );

    let bands = heights.len() / (columns * rows);
    if bands == 0 {
        bail!(Message::TruncatedTiff);
    } else if bands > 1 {
        heights = heights
            .into_iter()
            .step_by(bands)
            .take(columns * rows)
            .collect();
    }

    let metres = match geo_key(VERTICAL_UNITS_KEY) {
        Some(9002) => 0.3048,
        Some(9003) => 1200.0 / 3937.0,
        _ => 1.0,
    };

    let divisor = if placement.is_none() {
        white.unwrap_or(1.0)
    } else {
        1.0
    };

    for height in &mut heights {
        *height = if nodata.is_some_and(|nodata| nodata as f32 == *height) {
            f32::NAN
        } else {
            *height * metres / divisor
        };
    }

    let Some((corner, step)) = placement else {
        return Ok(Elevations::Image {
            columns,
            north_first: heights,
            is_relative: white.is_some(),
        });
    };

    let first_centre = if geo_key(RASTER_TYPE_KEY) == Some(2) {
        corner
    } else {
        corner + step / 2.0
    };

    let grid = if step.y < 0.0 {
        Grid::from_north_first(
            first_centre + DVec2::Y * step.y * (rows - 1) as f64,
            step * DVec2::new(1.0, -1.0),
            columns,
            heights,
        )?
    } else {
        Grid::new(first_centre, step, columns, heights)?
    };

    Ok(if geo_key(MODEL_TYPE_KEY) == Some(2) {
        Elevations::Degrees(grid)
    } else {
        Elevations::Map(grid)
    })
}
