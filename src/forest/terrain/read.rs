//! Tells terrain formats apart. Of a TIFF, only the header is read here.

use super::{Tile, ascii_grid, heightmap::Heightmap, points, tile::Cells};
use crate::{
    base::{Message, Result, bail, files, notes::Notes, text},
    formats::{
        geo::sidecars::{self, GdalMetadata},
        raster::{Format, Placement, Tiff},
    },
};
use std::path::Path;

pub enum Elevations {
    Placed(Tile),
    Unplaced(Heightmap),
}

pub fn open(path: &Path, notes: &mut Notes) -> Result<Elevations> {
    let head = files::head(path)?;
    let open = |notes: &mut Notes| match Format::of(&head)? {
        Format::Tiff => open_tiff(path),
        Format::Picture => open_picture(path),
        Format::Other => open_text(path, notes),
    };
    open(notes).map_err(|error| error.within(path.display()))
}

/// Whether a text file, which by its name could be a survey, begins as terrain does.
pub fn is_ground_text(path: &Path) -> bool {
    let mut head = files::head(path).unwrap_or_default();
    // The last line is cut short, perhaps within a letter.
    head.truncate(head.iter().rposition(|byte| *byte == b'\n').unwrap_or(0));
    text::decode(head, None)
        .is_ok_and(|(text, _)| ascii_grid::is_grid(&text) || points::names_only_ground(&text))
}

fn open_tiff(path: &Path) -> Result<Elevations> {
    let tiff = Tiff::open(path)?;
    // A palette only colours the values.
    if tiff.is_in_colour() && !tiff.has_palette() {
        bail!(Message::ColourTiff);
    }

    Ok(match tiff.full().placement()? {
        Some(placement) => Elevations::Placed(Tile::new(placement, Cells::Tiff(tiff.into()))),
        None => Elevations::Unplaced(Heightmap::of_tiff(&tiff)?),
    })
}

fn open_picture(path: &Path) -> Result<Elevations> {
    let heightmap = Heightmap::decode(&files::read(path)?)?;
    let metadata = GdalMetadata::default().with_sidecars_of(path)?;
    let Some(to_map) = metadata.placement else {
        return Ok(Elevations::Unplaced(heightmap));
    };

    let placement = Placement::new(heightmap.size(), to_map, metadata.reference.clone())?;
    Ok(Elevations::Placed(Tile::new(
        placement,
        Cells::Picture(heightmap, metadata.into()),
    )))
}

fn open_text(path: &Path, notes: &mut Notes) -> Result<Elevations> {
    let text = text::decode(files::read(path)?, None)?.0;
    let mut tile = match ascii_grid::is_grid(&text) {
        true => ascii_grid::read(&text)?,
        false => points::read(&text, notes)?,
    };

    let beside = GdalMetadata::beside(path)?
        .reference
        .or(sidecars::prj(path)?);
    tile.placement.reference = beside.or(tile.placement.reference);
    Ok(Elevations::Placed(tile))
}
