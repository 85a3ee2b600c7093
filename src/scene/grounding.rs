//! Chooses a stand's terrain and gives every tree its ground elevation.

use super::Source;
use crate::{
    base::{Message, Result, bail, files, maths::round_to, notes::Notes, plane::Extent},
    lidar,
    survey::Stand,
    terrain::{self, Elevations, Grid, ImageScale, Terrain},
};
use glam::DVec3;
use std::path::Path;

/// The terrain that the source names, or that an overlaid cloud or a built-in stand brings along.
pub fn read(source: &Source, notes: &mut Notes) -> Result<Option<Elevations>> {
    match (source.terrain_file(), &source.cloud) {
        (Some(path), _) => read_file(path, notes).map(Some),
        _ if source.terrain.is_some() => Ok(None),
        (None, Some(path)) => {
            let cloud = lidar::read(path)?;
            (!cloud.ground.is_empty())
                .then(|| lidar::plot::ground_grid(&cloud).map(Elevations::Map))
                .transpose()
        }
        (None, None) => source
            .built_in()
            .and_then(|stand| stand.ground)
            .map(|(png, _)| terrain::read(png.to_vec(), notes))
            .transpose(),
    }
}

fn read_file(path: &Path, notes: &mut Notes) -> Result<Elevations> {
    *notes.file = Message::verbatim(path.display());
    if lidar::is_cloud_file(path) && files::extension(path) != "xyz" {
        let cloud = lidar::read(path)?;
        if cloud.ground.is_empty() {
            notes.warn(Message::CloudGroundGuessed {
                path: path.to_path_buf(),
            });
        }
        return lidar::plot::ground_grid(&cloud).map(Elevations::Map);
    }

    terrain::read(files::read(path)?, notes).map_err(|error| error.within(path.display()))
}

pub fn settle(
    source: &Source,
    elevations: Option<Elevations>,
    stand: &mut Stand,
    extent: Extent,
    notes: &mut Notes,
) -> Result<Terrain> {
    let terrain = match elevations {
        Some(elevations) => {
            let own_top = source
                .built_in()
                .and_then(|stand| stand.ground)
                .filter(|_| source.terrain.is_none())
                .map(|(_, top_m)| top_m);

            let scale = ImageScale {
                max_elevation_m: source.max_elevation_m.or(own_top),
                cell_size_m: source.cell_size_m,
            };

            let mut unsaid = Notes::default();
            let grid = elevations.lay_under(
                extent,
                stand.projection,
                scale,
                if own_top.is_some() {
                    &mut unsaid
                } else {
                    notes
                },
            )?;

            check_covers(&grid, stand, extent, notes).map_err(|e| {
                e.within(
                    source
                        .terrain
                        .as_ref()
                        .or(source.cloud.as_ref())
                        .unwrap_or(&source.stand)
                        .display(),
                )
            })?;

            Terrain::Measured(grid)
        }
        None if source.terrain.is_some() => Terrain::Flat,
        None => {
            if let Some(grid) = own_elevations(stand, notes)? {
                let unknown = stand.trees.iter_mut().filter(|tree| tree.ground_m.is_nan());
                unknown.for_each(|tree| tree.ground_m = round_to(grid.height(tree.position_m), 4));
                return Ok(Terrain::Measured(grid));
            }
            notes.assume(Message::NoTerrain);
            Terrain::MadeUp(source.seed as u32)
        }
    };

    stand
        .trees
        .iter_mut()
        .for_each(|tree| tree.ground_m = round_to(terrain.elevation_m(tree.position_m), 4));

    Ok(terrain)
}

fn check_covers(grid: &Grid, stand: &Stand, extent: Extent, notes: &mut Notes) -> Result<()> {
    let off = stand
        .trees
        .iter()
        .filter(|tree| !grid.has_data_at(tree.position_m))
        .count();

    let count = stand.trees.len();
    if count > 0
        && !stand
            .trees
            .iter()
            .any(|tree| grid.extent().contains(tree.position_m))
    {
        bail!(Message::TerrainMissesTrees {
            terrain: grid.extent(),
            trees: extent
        });
    }

    if off > 0 {
        notes.warn(Message::TreesOffTerrain { off, count });
    }

    Ok(())
}

/// Terrain through the survey's own elevations, if it has any but zeros.
fn own_elevations(stand: &mut Stand, notes: &mut Notes) -> Result<Option<Grid>> {
    let known: Vec<usize> = (0..stand.trees.len())
        .filter(|&i| stand.trees[i].ground_m.is_finite())
        .collect();
    if known.iter().all(|&i| stand.trees[i].ground_m == 0.0) {
        return Ok(None);
    }

    let mut points: Vec<DVec3> = known
        .iter()
        .map(|&i| stand.trees[i].position_m.extend(stand.trees[i].ground_m))
        .collect();

    if !stand.is_own_export {
        notes.assume(Message::GroundFromSurvey);
        let sound = terrain::without_outliers(&points);
        for (&i, _) in known.iter().zip(&sound).filter(|(_, is_sound)| !**is_sound) {
            let line = stand.trees[i].line;
            let elevation = std::mem::replace(&mut stand.trees[i].ground_m, f64::NAN);
            notes.fault(Message::FaultStrayElevation, line, || {
                Message::StrayElevation {
                    elevation_m: elevation,
                }
            });
        }

        points = points
            .into_iter()
            .zip(sound)
            .filter_map(|(point, is_sound)| is_sound.then_some(point))
            .collect();
    }

    (!points.is_empty())
        .then(|| terrain::grid_through(&points))
        .transpose()
}
