//! The files that lie under and over a stand. Their headers are read before its trees, and their contents after.

use super::Source;
use crate::{
    base::{Error, Message, Result, bail, files, notes::Notes, plane::Extent},
    forest::terrain::{self, Elevations},
    formats::{
        geo::{self, Site, Underlay},
        raster::{Photograph, PhotographFile},
    },
    scans::lidar::{self, CloudFile, Nearby},
};
use std::path::{Path, PathBuf};

/// The tiles that a folder is searched for.
const TILE_EXTENSIONS: [&str; 5] = ["tif", "tiff", "asc", "las", "laz"];
/// A photograph reaches this far beyond the stand, and this share of the stand's size farther.
const PHOTOGRAPH_MARGIN_M: f64 = 120.0;
const PHOTOGRAPH_MARGIN_SHARE: f64 = 0.25;

#[derive(Default)]
pub struct Layers {
    pub rasters: Vec<(PathBuf, Elevations)>,
    pub ground_clouds: Vec<CloudFile>,
    pub shown_clouds: Vec<CloudFile>,
    /// The terrain is the clouds that are shown, so they are read once for both.
    pub shares_clouds: bool,
    photographs: Vec<(PathBuf, PhotographFile)>,
}

impl Layers {
    pub fn open(source: &Source, notes: &mut Notes) -> Result<Self> {
        let terrain = tiles_in(source.terrain_files())?;
        let shown = tiles_in(source.cloud_files())?;
        let mut layers = Self {
            shares_clouds: !shown.is_empty() && (terrain == shown || source.terrain.is_none()),
            shown_clouds: shown
                .iter()
                .map(|path| CloudFile::open(path))
                .collect::<Result<_>>()?,
            ..Self::default()
        };

        for path in terrain.into_iter().filter(|_| !layers.shares_clouds) {
            *notes.file = Message::verbatim(path.display());
            if lidar::is_cloud_file(&path) && files::extension(&path) != "xyz" {
                layers.ground_clouds.push(CloudFile::open(&path)?);
            } else {
                let elevations = terrain::open(&path, notes)?;
                layers.rasters.push((path, elevations));
            }
        }
        for path in tiles_in(source.images.iter())? {
            files::head(&path)?;
            let file = PhotographFile::open(&path).map_err(|error| error.within(path.display()))?;
            layers.photographs.push((path, file));
        }
        Ok(layers)
    }

    /// Whether terrain is given that has a place of its own.
    pub fn has_placed_ground(&self) -> bool {
        let is_placed =
            |(_, elevations): &(PathBuf, Elevations)| matches!(elevations, Elevations::Placed(_));
        !self.ground_clouds.is_empty() || self.rasters.iter().any(is_placed)
    }

    pub fn underlays(&self) -> Vec<Underlay> {
        let underlay = |path: &Path, crs, extent, is_ground| Underlay {
            name: path.display().to_string(),
            crs,
            extent,
            is_ground,
        };
        let tiles = self
            .rasters
            .iter()
            .filter_map(|(path, elevations)| match elevations {
                Elevations::Placed(tile) => {
                    Some(underlay(path, tile.crs(), tile.placement.extent(), true))
                }
                Elevations::Unplaced(_) => None,
            });

        let of_ground = self.ground_clouds.iter().map(|file| (file, true));
        let clouds = of_ground.chain(
            self.shown_clouds
                .iter()
                .map(|file| (file, self.shares_clouds)),
        );
        let clouds = clouds.filter_map(|(CloudFile { path, header, .. }, is_ground)| {
            Some(underlay(
                path,
                header.reference.crs.clone(),
                header.extent?,
                is_ground,
            ))
        });

        let photographs =
            self.photographs
                .iter()
                .map(|(path, PhotographFile { placement, .. })| {
                    underlay(
                        path,
                        placement.reference.crs.clone(),
                        placement.extent(),
                        false,
                    )
                });
        tiles.chain(clouds).chain(photographs).collect()
    }

    pub fn photograph(&self, site: &Site, notes: &mut Notes) -> Result<Option<Photograph>> {
        let Some((first, _)) = self.photographs.first() else {
            return Ok(None);
        };
        let in_file = |error: Error| error.within(first.display());
        let layer = &Message::ThePhotograph;

        let mut fitted = Vec::new();
        let mut miss = None;
        let mut touches_stand = false;
        for (_, file) in &self.photographs {
            let own = file.placement.extent();
            let fitting = site
                .fit(file.placement.reference.crs.as_ref(), Some(own))
                .map_err(in_file)?;
            if site.is_near(&fitting.conversion, own) {
                fitting.report(layer, notes);
                touches_stand = true;
            }
            miss.get_or_insert_with(|| site.missed_by(layer, &fitting, own));
            fitted.push((file, fitting.conversion));
        }

        let margin_m =
            PHOTOGRAPH_MARGIN_M + PHOTOGRAPH_MARGIN_SHARE * site.extent.size().max_element();
        let photograph =
            touches_stand.then(|| Photograph::of(&fitted, site.extent.grown(margin_m)));
        match photograph.transpose().map_err(in_file)?.flatten() {
            Some(photograph) => Ok(Some(photograph)),
            None => Err(in_file(miss.expect("there is a file"))),
        }
    }
}

/// What some clouds have around a stand, and the error to give if that is not enough.
pub struct Gathered {
    pub nearby: Nearby,
    pub miss: Error,
}

/// `None` if there are no files.
pub fn gather(files: &[CloudFile], site: &Site, notes: &mut Notes) -> Result<Option<Gathered>> {
    let layer = &Message::TheCloud;
    let mut nearby = Nearby::around(site.extent);
    let mut miss = None;

    for file in files {
        let in_file = |error: Error| error.within(file.path.display());
        let stated = &file.header.reference;
        let fitting = site
            .fit(stated.crs.as_ref(), file.header.extent)
            .map_err(in_file)?;

        let mut said = notes.fork();
        fitting.report(layer, &mut said);
        let z_unit_m = geo::z_unit_m(layer, stated, site.given, fitting.crs.as_ref(), &mut said);
        // Headers can be out of date, so the only file is read whatever its own says.
        let is_passed_over = files.len() > 1 && !nearby.may_be_in(file, &fitting.conversion);
        let own: Extent = match file.header.extent.filter(|_| is_passed_over) {
            Some(own) => own,
            None => nearby.add(file, &fitting.conversion, z_unit_m)?,
        };
        if site.is_near(&fitting.conversion, own) {
            said.all()
                .into_iter()
                .for_each(|note| notes.once(note.message, note.is_warning));
        }
        miss.get_or_insert_with(|| in_file(site.missed_by(layer, &fitting, own)));
    }
    Ok(miss.map(|miss| Gathered { nearby, miss }))
}

/// A folder stands for the tiles in it, in the order of their names.
fn tiles_in<'a>(paths: impl Iterator<Item = &'a PathBuf>) -> Result<Vec<PathBuf>> {
    let mut all = Vec::new();
    for path in paths {
        if !path.is_dir() {
            all.push(path.clone());
            continue;
        }

        let is_tile = |path: &PathBuf| TILE_EXTENSIONS.contains(&files::extension(path).as_str());
        let entries = path
            .read_dir()
            .map_err(|error| Error::reading(path, &error))?;
        let mut tiles: Vec<PathBuf> = entries
            .flatten()
            .map(|entry| entry.path())
            .filter(is_tile)
            .collect();
        if tiles.is_empty() {
            bail!(Message::NoTilesInFolder { path: path.clone() });
        }
        tiles.sort();
        all.extend(tiles);
    }
    Ok(all)
}
