//! How dense each tree's foliage is taken to be.

use super::{Foliage, USUAL_LEAF_AREA_DENSITY, canopy::Attenuation};
use crate::{
    base::{Error, Result, limits, listing, notes::Notes, text::key},
    forest::species::Catalogue,
    formats::{
        FormatMessage,
        table::number::{self, DecimalMark},
    },
    stand::StandMessage,
    survey::Stand,
};

/// A column of this name is used by default.
const OWN_HEADER: &str = "leaf_area_density";
/// These are used only if asked for. They hold another model's setting, which suits its wider crowns and not ours.
const FOREIGN_HEADERS: [&str; 2] = ["lad", "crown_lad"];

/// Finds how much each tree's crown attenuates a ray, indexed by row.
pub fn attenuations(
    stand: &Stand,
    catalogue: &Catalogue,
    foliage: &Foliage,
    notes: &mut Notes,
) -> Result<Vec<Attenuation>> {
    let column_named = |name: &str| {
        stand
            .other_headers
            .iter()
            .position(|header| key(header) == key(name))
    };
    let for_all = |attenuation: Attenuation| Ok(vec![attenuation; stand.trees.len()]);

    let column = match foliage {
        Foliage::Density(density) => return for_all(Attenuation::turbid(*density)),
        Foliage::Openness(openness) => return for_all(Attenuation::porous(*openness)),
        Foliage::Usual => column_named(OWN_HEADER),
        Foliage::Column(name) => Some(column_named(name).ok_or_else(|| {
            Error::usage(StandMessage::NoDensityColumn {
                name: name.clone(),
                headers: listing(&stand.other_headers, 20),
            })
        })?),
    };
    let foreign = FOREIGN_HEADERS.into_iter().find_map(column_named);
    if let Some(foreign) = foreign.filter(|_| column.is_none()) {
        notes.assume(StandMessage::DensityColumnUnused {
            header: stand.other_headers[foreign].clone(),
        });
    }

    let mut attenuations = Vec::with_capacity(stand.trees.len());
    let [mut of_column, mut of_species, mut usual] = [0; 3];
    for (row, tree) in stand.trees.iter().enumerate() {
        let own = column
            .filter(|_| tree.is_live())
            .map(|column| density_in(stand, row, column))
            .transpose()?;
        let (density, count) = match (own.flatten(), catalogue.get(tree.kind).leaf_area_density) {
            (Some(density), _) => (density, &mut of_column),
            (None, Some(density)) => (density, &mut of_species),
            (None, None) => (USUAL_LEAF_AREA_DENSITY, &mut usual),
        };
        *count += usize::from(tree.is_live());
        attenuations.push(Attenuation::turbid(density));
    }

    if let Some(column) = column {
        notes.assume(StandMessage::DensityOfColumn {
            count: of_column,
            header: stand.other_headers[column].clone(),
        });
    }
    if of_species > 0 {
        notes.assume(StandMessage::DensityOfSpecies { count: of_species });
    }
    if usual > 0 {
        notes.assume(StandMessage::DensityAssumed {
            count: usual,
            density: USUAL_LEAF_AREA_DENSITY,
        });
    }
    Ok(attenuations)
}

/// Reads a tree's leaf area density from a column. Returns `None` for a blank cell.
fn density_in(stand: &Stand, row: usize, column: usize) -> Result<Option<f64>> {
    let cell = stand.other_cells.get(row, column);
    if number::is_missing(cell) {
        return Ok(None);
    }

    let mark = if cell.contains(',') {
        DecimalMark::Comma
    } else {
        DecimalMark::Point
    };
    let density =
        number::parse(cell, mark).filter(|density| limits::LEAF_AREA_DENSITY.contains(density));
    density.map(Some).ok_or_else(|| {
        Error::input(FormatMessage::CellOutOfRange {
            header: stand.other_headers[column].clone(),
            cell: cell.into(),
            low: *limits::LEAF_AREA_DENSITY.start(),
            high: *limits::LEAF_AREA_DENSITY.end(),
        })
        .on_line(stand.trees[row].line)
    })
}
