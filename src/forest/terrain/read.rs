//! Tells terrain formats apart. Of a TIFF, only the header is read here.

use super::{Tile, ascii_grid, heightmap::Heightmap, points, tile::CellSource};
use crate::{
    base::{Result, StoredFile, bail, notes::Notes, text},
    forest::ForestMessage,
    formats::{
        geo::sidecars::{self, GdalMetadata},
        raster::{Format, Placement, Tiff},
    },
};

pub enum Elevations {
    Placed(Tile),
    Unplaced(Heightmap),
}

pub fn open(file: &StoredFile, notes: &mut Notes) -> Result<Elevations> {
    let head = file.head()?;
    let open = |notes: &mut Notes| match Format::of(&head)? {
        Format::Tiff => open_tiff(file),
        Format::Picture => open_picture(file),
        Format::Other => open_text(file, notes),
    };
    open(notes).map_err(|error| error.within(file))
}

/// Whether a text file, which by its name could be a survey, begins as terrain does.
pub fn is_ground_text(file: &StoredFile) -> bool {
    let mut head = file.head().unwrap_or_default();
    // The last line is cut short, perhaps within a letter.
    head.truncate(head.iter().rposition(|byte| *byte == b'\n').unwrap_or(0));
    text::decode(head, None)
        .is_ok_and(|(text, _)| ascii_grid::is_grid(&text) || points::names_only_ground(&text))
}

fn open_tiff(file: &StoredFile) -> Result<Elevations> {
    let tiff = Tiff::open(file)?;
    // A palette only colours the values.
    if tiff.is_in_colour() && !tiff.has_palette() {
        bail!(ForestMessage::ColourTiff);
    }

    Ok(match tiff.full().placement()? {
        Some(placement) => Elevations::Placed(Tile::new(placement, CellSource::Tiff(tiff.into()))),
        None => Elevations::Unplaced(Heightmap::of_tiff(&tiff)?),
    })
}

fn open_picture(file: &StoredFile) -> Result<Elevations> {
    let heightmap = Heightmap::decode(&file.read()?)?;
    let metadata = GdalMetadata::default().with_sidecars_of(file)?;
    let Some(to_map) = metadata.placement else {
        return Ok(Elevations::Unplaced(heightmap));
    };

    let placement = Placement::new(heightmap.size(), to_map, metadata.reference.clone())?;
    Ok(Elevations::Placed(Tile::new(
        placement,
        CellSource::Picture(heightmap, metadata.into()),
    )))
}

fn open_text(file: &StoredFile, notes: &mut Notes) -> Result<Elevations> {
    let text = text::decode(file.read()?, None)?.0;
    let mut tile = match ascii_grid::is_grid(&text) {
        true => ascii_grid::read(&text)?,
        false => points::read(&text, notes)?,
    };

    let beside = GdalMetadata::beside(file)?
        .reference
        .or(sidecars::prj(file)?);
    tile.placement.reference = beside.or(tile.placement.reference);
    Ok(Elevations::Placed(tile))
}
