//! Chooses a stand's terrain and gives every tree its ground elevation.

use super::{
    Source,
    layers::{self, Layers, NearbyPoints},
};
use crate::{
    base::{Error, Result, Store, StoredFile, bail, maths::round_to, notes::Notes},
    forest::terrain::{
        self, Elevations, Grid, Heightmap, ImageScale, Terrain, Tile,
        mosaic::{self, FittedTile},
    },
    formats::geo::{self, Site},
    stand::StandMessage,
    survey::Stand,
};
use glam::DVec3;

#[derive(Clone)]
pub struct Ground {
    pub grid: Grid,
    /// This error is given if no tree stands on the grid.
    pub no_overlap: Option<Error>,
}

/// Returns the terrain that the source names, or that the `shown` clouds or a built-in stand bring along.
pub fn choose_terrain(
    source: &Source,
    store: &Store,
    layers: &Layers,
    shown: Option<&NearbyPoints>,
    site: &Site,
    notes: &mut Notes,
) -> Result<Option<Ground>> {
    let scale = ImageScale {
        max_elevation_m: source.max_elevation_m,
        cell_size_m: source.cell_size_m,
    };
    let unplaced = |grid: Grid| {
        Ok(Some(Ground {
            grid,
            no_overlap: None,
        }))
    };

    match (&layers.rasters[..], &layers.ground_clouds[..]) {
        ([], []) => {}
        ([], clouds) => {
            return of_clouds(layers::gather(clouds, site, notes)?.as_ref(), true, notes);
        }
        ([(_, Elevations::Unplaced(heightmap))], []) => {
            return unplaced(heightmap.clone().lay_under(site.extent, scale, notes)?);
        }
        (rasters, []) => return of_rasters(rasters, source, scale, site, notes).map(Some),
        _ => bail!(StandMessage::MixedTerrain),
    }
    if layers.shares_clouds {
        return of_clouds(shown, source.terrain.is_some(), notes);
    }

    let built_in = source.built_in(store).filter(|_| source.terrain.is_none());
    let Some((png, top_m)) = built_in.and_then(|stand| stand.ground) else {
        return Ok(None);
    };
    let scale = ImageScale {
        max_elevation_m: scale.max_elevation_m.or(Some(top_m)),
        ..scale
    };
    unplaced(Heightmap::decode(png)?.lay_under(site.extent, scale, &mut Notes::default())?)
}

/// Returns the terrain of point clouds. Clouds that are only shown give terrain only if they have a ground class.
fn of_clouds(
    gathered: Option<&NearbyPoints>,
    is_asked_for: bool,
    notes: &mut Notes,
) -> Result<Option<Ground>> {
    let Some(NearbyPoints { nearby, no_overlap }) =
        gathered.filter(|own| is_asked_for || own.nearby.has_ground_class())
    else {
        return Ok(None);
    };
    let grid = nearby.ground()?.ok_or_else(|| no_overlap.clone())?;
    if !nearby.has_ground_class() {
        notes.warn(StandMessage::CloudGroundGuessed);
    }
    Ok(Some(Ground {
        grid,
        no_overlap: Some(no_overlap.clone()),
    }))
}

fn of_rasters(
    rasters: &[(StoredFile, Elevations)],
    source: &Source,
    scale: ImageScale,
    site: &Site,
    notes: &mut Notes,
) -> Result<Ground> {
    let layer = &StandMessage::TheTerrain.into();
    let mut tiles = Vec::new();
    let mut no_overlap = None;

    for (file, elevations) in rasters {
        let in_file = |error: Error| error.within(file);
        let Elevations::Placed(tile) = elevations else {
            return Err(in_file(Error::input(StandMessage::TileWithoutPlace)));
        };
        let own = tile.placement.extent();
        let fitting = site.fit(tile.crs().as_ref(), Some(own)).map_err(in_file)?;
        no_overlap.get_or_insert_with(|| in_file(site.missed_by(layer, &fitting, own)));

        let mut fitted = FittedTile {
            tile,
            name: file.path(),
            conversion: fitting.conversion.clone(),
            z_unit_m: 1.0,
        };
        if rasters.len() == 1 && !site.is_near(&fitting.conversion, own) {
            let grid = as_plain_heightmap(tile, source, scale, site, notes).map_err(in_file)?;
            return grid
                .map(|grid| Ground {
                    grid,
                    no_overlap: None,
                })
                .ok_or(no_overlap.expect("it was just set"));
        }
        if fitted.is_near(site.extent) {
            fitting.report(layer, notes);
            fitted.z_unit_m = geo::z_unit_m(
                layer,
                &tile.placement.reference,
                site.given,
                fitting.crs.as_ref(),
                notes,
            );
            if tile.is_picture() && scale.max_elevation_m.is_none() {
                notes.once(StandMessage::PictureValuesAreElevations, true);
            }
            tiles.push(fitted);
        }
    }

    match mosaic::join(
        &tiles,
        site.extent,
        &site.strays,
        scale.max_elevation_m,
        notes,
    )? {
        Some(grid) => Ok(Ground { grid, no_overlap }),
        None => Err(no_overlap.expect("there is a tile")),
    }
}

/// Lays a tile under the stand as a plain heightmap, ignoring a world file that puts it elsewhere, if the options ask
/// for that.
fn as_plain_heightmap(
    tile: &Tile,
    source: &Source,
    scale: ImageScale,
    site: &Site,
    notes: &mut Notes,
) -> Result<Option<Grid>> {
    let is_asked_for =
        scale.max_elevation_m.or(scale.cell_size_m).is_some() || source.import.keeps_format_1_rows;
    let Some(heightmap) = is_asked_for
        .then(|| tile.to_heightmap())
        .transpose()?
        .flatten()
    else {
        return Ok(None);
    };
    notes.warn(StandMessage::WorldFileIgnored);
    heightmap.lay_under(site.extent, scale, notes).map(Some)
}

pub fn set_elevations(
    source: &Source,
    store: &Store,
    ground: Option<Ground>,
    stand: &mut Stand,
    notes: &mut Notes,
) -> Result<Terrain> {
    let terrain = match ground {
        Some(ground) => Terrain::Measured(checked(ground, stand, notes)?),
        None if source.terrain.is_some() => Terrain::Flat,
        None => {
            if let Some(grid) = own_elevations(stand, notes)? {
                let unknown = stand.trees.iter_mut().filter(|tree| tree.ground_m.is_nan());
                unknown.for_each(|tree| tree.ground_m = round_to(grid.height(tree.position_m), 4));
                return Ok(Terrain::Measured(grid));
            }
            // Made-up hills would bend a photograph's streets, and part a scan's trees from its points.
            if source.images.is_empty() && !super::is_scan(&store.file(&source.stand)) {
                notes.assume(StandMessage::NoTerrain);
                Terrain::MadeUp(source.seed as u32)
            } else {
                notes.assume(StandMessage::LevelGround);
                Terrain::Flat
            }
        }
    };

    for tree in &mut stand.trees {
        tree.ground_m = round_to(terrain.elevation_m(tree.position_m), 4);
    }
    Ok(terrain)
}

fn checked(Ground { grid, no_overlap }: Ground, stand: &Stand, notes: &mut Notes) -> Result<Grid> {
    let positions = || stand.trees.iter().map(|tree| tree.position_m);
    let count = stand.trees.len();
    if let Some(no_overlap) =
        no_overlap.filter(|_| count > 0 && !positions().any(|at| grid.covers(at)))
    {
        return Err(no_overlap);
    }

    let off = positions().filter(|at| !grid.has_data_at(*at)).count();
    if off > 0 {
        notes.warn(StandMessage::TreesOffTerrain { off, count });
    }
    Ok(grid)
}

/// Interpolates terrain through the survey's own elevations, if it has any but zeros.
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
        notes.assume(StandMessage::GroundFromSurvey);
        let sound = terrain::without_outliers(&points);
        for (&i, _) in known.iter().zip(&sound).filter(|(_, is_sound)| !**is_sound) {
            let line = stand.trees[i].line;
            let elevation = std::mem::replace(&mut stand.trees[i].ground_m, f64::NAN);
            notes.fault(StandMessage::FaultStrayElevation, line, || {
                StandMessage::StrayElevation {
                    elevation_m: elevation,
                }
                .into()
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
