//! The files that lie under and over a stand. Their headers are read before its trees, and their contents after.

use super::Source;
use crate::{
    base::{Error, Message, Result, Store, StoredFile, bail, notes::Notes, plane::Extent},
    forest::terrain::{self, Elevations},
    formats::{
        geo::{self, Site, Underlay},
        raster::{Photograph, PhotographFile},
    },
    scans::{
        ScanMessage,
        lidar::{self, CloudFile, Nearby},
    },
    stand::StandMessage,
};
use std::path::PathBuf;

/// A folder is searched for tiles with these extensions.
const TILE_EXTENSIONS: [&str; 5] = ["tif", "tiff", "asc", "las", "laz"];
/// A photograph reaches this far beyond the stand, and this share of the stand's size farther.
const PHOTOGRAPH_MARGIN_M: f64 = 120.0;
const PHOTOGRAPH_MARGIN_SHARE: f64 = 0.25;

#[derive(Default)]
pub struct Layers {
    pub rasters: Vec<(StoredFile, Elevations)>,
    pub ground_clouds: Vec<CloudFile>,
    pub shown_clouds: Vec<CloudFile>,
    /// Whether the clouds that are shown are also the terrain, so that they are read once for both.
    pub shares_clouds: bool,
    photographs: Vec<(StoredFile, PhotographFile)>,
}

impl Layers {
    pub fn open(source: &Source, store: &Store, notes: &mut Notes) -> Result<Self> {
        let terrain = tiles_in(store, source.terrain_files())?;
        let shown = tiles_in(store, source.cloud_files())?;
        let mut layers = Self {
            shares_clouds: !shown.is_empty() && (terrain == shown || source.terrain.is_none()),
            shown_clouds: shown.iter().map(CloudFile::open).collect::<Result<_>>()?,
            ..Self::default()
        };

        for file in terrain.into_iter().filter(|_| !layers.shares_clouds) {
            notes.file = Message::verbatim(&file);
            if lidar::is_cloud_file(file.path()) && file.extension() != "xyz" {
                layers.ground_clouds.push(CloudFile::open(&file)?);
            } else {
                let elevations = terrain::open(&file, notes)?;
                layers.rasters.push((file, elevations));
            }
        }
        for file in tiles_in(store, source.images.iter())? {
            file.head()?;
            let photograph = PhotographFile::open(&file).map_err(|error| error.within(&file))?;
            layers.photographs.push((file, photograph));
        }
        Ok(layers)
    }

    /// Whether georeferenced terrain is given.
    pub fn has_placed_ground(&self) -> bool {
        let is_placed = |(_, elevations): &(StoredFile, Elevations)| {
            matches!(elevations, Elevations::Placed(_))
        };
        !self.ground_clouds.is_empty() || self.rasters.iter().any(is_placed)
    }

    pub fn underlays(&self) -> Vec<Underlay> {
        let underlay = |file: &StoredFile, crs, extent, is_ground| Underlay {
            name: file.to_string(),
            crs,
            extent,
            is_ground,
        };
        let tiles = self
            .rasters
            .iter()
            .filter_map(|(file, elevations)| match elevations {
                Elevations::Placed(tile) => {
                    Some(underlay(file, tile.crs(), tile.placement.extent(), true))
                }
                Elevations::Unplaced(_) => None,
            });

        let of_ground = self.ground_clouds.iter().map(|file| (file, true));
        let clouds = of_ground.chain(
            self.shown_clouds
                .iter()
                .map(|file| (file, self.shares_clouds)),
        );
        let clouds = clouds.filter_map(|(CloudFile { file, header, .. }, is_ground)| {
            Some(underlay(
                file,
                header.reference.crs.clone(),
                header.extent?,
                is_ground,
            ))
        });

        let photographs =
            self.photographs
                .iter()
                .map(|(file, PhotographFile { placement, .. })| {
                    underlay(
                        file,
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
        let in_file = |error: Error| error.within(first);
        let layer = &StandMessage::ThePhotograph.into();

        let mut fitted = Vec::new();
        let mut no_overlap = None;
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
            no_overlap.get_or_insert_with(|| site.missed_by(layer, &fitting, own));
            fitted.push((file, fitting.conversion));
        }

        let margin_m =
            PHOTOGRAPH_MARGIN_M + PHOTOGRAPH_MARGIN_SHARE * site.extent.size().max_element();
        let photograph =
            touches_stand.then(|| Photograph::of(&fitted, site.extent.grown(margin_m)));
        match photograph.transpose().map_err(in_file)?.flatten() {
            Some(photograph) => Ok(Some(photograph)),
            None => Err(in_file(no_overlap.expect("there is a file"))),
        }
    }
}

/// The points that some clouds have around a stand, and the error to give if they are not enough.
pub struct NearbyPoints {
    pub nearby: Nearby,
    pub no_overlap: Error,
}

/// Reads the clouds' points around the stand, or returns `None` if there are no files.
pub fn gather(files: &[CloudFile], site: &Site, notes: &mut Notes) -> Result<Option<NearbyPoints>> {
    let layer = &ScanMessage::TheCloud.into();
    let mut nearby = Nearby::around(site.extent);
    let mut no_overlap = None;

    for file in files {
        let in_file = |error: Error| error.within(&file.file);
        let stated = &file.header.reference;
        let fitting = site
            .fit(stated.crs.as_ref(), file.header.extent)
            .map_err(in_file)?;

        let mut own_notes = notes.fork();
        fitting.report(layer, &mut own_notes);
        let z_unit_m = geo::z_unit_m(
            layer,
            stated,
            site.given,
            fitting.crs.as_ref(),
            &mut own_notes,
        );
        // Headers can be out of date, so a single file is read whatever extent its header states.
        let is_passed_over = files.len() > 1 && !nearby.may_be_in(file, &fitting.conversion);
        let own: Extent = match file.header.extent.filter(|_| is_passed_over) {
            Some(own) => own,
            None => nearby.add(file, &fitting.conversion, z_unit_m)?,
        };
        if site.is_near(&fitting.conversion, own) {
            own_notes
                .all()
                .into_iter()
                .for_each(|note| notes.once(note.message, note.is_warning));
        }
        no_overlap.get_or_insert_with(|| in_file(site.missed_by(layer, &fitting, own)));
    }
    Ok(no_overlap.map(|no_overlap| NearbyPoints { nearby, no_overlap }))
}

/// A folder stands for the tiles in it, in the order of their names.
fn tiles_in<'a>(
    store: &Store,
    paths: impl Iterator<Item = &'a PathBuf>,
) -> Result<Vec<StoredFile>> {
    let mut all = Vec::new();
    for named in paths.map(|path| store.file(path)) {
        if !named.is_folder() {
            all.push(named);
            continue;
        }

        let mut tiles = named.entries()?;
        tiles.retain(|entry| TILE_EXTENSIONS.contains(&entry.extension().as_str()));
        if tiles.is_empty() {
            bail!(StandMessage::NoTilesInFolder {
                path: named.path().into()
            });
        }
        all.extend(tiles);
    }
    Ok(all)
}
