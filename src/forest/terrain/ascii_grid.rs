//! ESRI ASCII grids.

use super::{Tile, tile::CellSource};
use crate::{
    base::{Error, Result, bail},
    forest::ForestMessage,
    formats::{
        FormatMessage,
        geo::Reference,
        raster::{self, Placement},
        table::number::{self, DecimalMark},
    },
};
use glam::{DAffine2, DVec2, USizeVec2};
use std::collections::HashMap;

pub fn is_grid(text: &str) -> bool {
    /// A header has up to seven lines, each with a name and a value.
    const HEADER_WORDS: usize = 14;

    text.split_whitespace()
        .take(HEADER_WORDS)
        .any(|word| word.eq_ignore_ascii_case("ncols"))
}

pub fn read(text: &str) -> Result<Tile> {
    let mut words = text
        .lines()
        .zip(1..)
        .flat_map(|(line, at)| line.split_whitespace().map(move |word| (word, at)))
        .peekable();

    let number = |(word, line): (&str, usize)| {
        let mark = if word.contains(',') {
            DecimalMark::Comma
        } else {
            DecimalMark::Point
        };

        let value = number::parse(word, mark).or(number::is_missing(word).then_some(f64::NAN));
        value.ok_or_else(|| {
            Error::input(ForestMessage::GridValueNotANumber {
                line,
                found: word.to_string(),
            })
        })
    };

    let mut header = HashMap::new();
    while let Some((name, line)) = words
        .next_if(|(word, _)| word.starts_with(char::is_alphabetic) && !number::is_missing(word))
    {
        header.insert(
            name.to_lowercase(),
            number(words.next().unwrap_or(("nothing", line)))?,
        );
    }

    let get = |names: &[&str]| {
        let found = names.iter().find_map(|name| header.get(*name).copied());
        found.ok_or_else(|| {
            Error::input(ForestMessage::GridHeaderMissing {
                name: names[0].to_string(),
            })
        })
    };

    let columns = get(&["ncols"])? as usize;
    let rows = get(&["nrows"])? as usize;
    raster::check_size(columns, rows)?;

    let cell = DVec2::new(get(&["cellsize", "dx"])?, get(&["cellsize", "dy"])?);
    let centre = |axis: &str, step: f64| {
        get(&[&format!("{axis}llcenter")])
            .or_else(|_| Ok::<_, Error>(get(&[&format!("{axis}llcorner")])? + step / 2.0))
    };

    let origin = DVec2::new(centre("x", cell.x)?, centre("y", cell.y)?);
    let nodata = get(&["nodata_value"]).unwrap_or(-9999.0);
    let heights: Vec<f32> = words
        .map(|word| number(word).map(|h| if h == nodata { f32::NAN } else { h as f32 }))
        .collect::<Result<_>>()?;

    if heights.len() != columns * rows {
        bail!(ForestMessage::GridSizeMismatch {
            columns,
            rows,
            expected: columns * rows,
            found: heights.len()
        });
    }

    if cell.min_element() <= 0.0 {
        bail!(FormatMessage::RasterGeometry);
    }
    let north_west = origin + cell * DVec2::new(-0.5, rows as f64 - 0.5);
    let to_map =
        DAffine2::from_scale_angle_translation(cell * DVec2::new(1.0, -1.0), 0.0, north_west);
    let placement = Placement::new(USizeVec2::new(columns, rows), to_map, Reference::default())?;
    Ok(Tile::new(placement, CellSource::Values(heights)))
}
