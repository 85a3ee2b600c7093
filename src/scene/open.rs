//! Opening a stand: read, identify, fill, place, and set on the ground.

use super::{Scene, Source, forms, grounding, overlay};
use crate::{
    base::{Error, Message, Result, bail, files, limits, notes::Notes, plane::Extent},
    forestry::{density, doubts, fill, placing, species::Catalogue},
    lidar,
    survey::{
        Boundary, BoundarySource, PlotArea, Preview, Stand, StatedArea, Surroundings, Survey,
    },
    terrain::Elevations,
};
use glam::{DVec2, DVec3};
use std::sync::{Arc, OnceLock};

/// The ground that a stand with no trees and no boundary gets.
const EMPTY_PLOT: Extent = Extent {
    min: DVec2::ZERO,
    max: DVec2::splat(20.0),
};

/// How far opening has got.
#[derive(Debug, Clone, Copy, Default)]
pub enum Step {
    #[default]
    Terrain,
    Trees,
    Gaps,
    Ground,
}

impl Step {
    pub fn name(self) -> &'static str {
        match self {
            Self::Terrain => "Reading the terrain",
            Self::Trees => "Reading the trees",
            Self::Gaps => "Filling gaps",
            Self::Ground => "Setting the trees on the ground",
        }
    }

    /// About what share of the work on a large stand comes before it.
    pub fn share_done(self) -> f32 {
        match self {
            Self::Terrain => 0.0,
            Self::Trees => 0.1,
            Self::Gaps => 0.5,
            Self::Ground => 0.7,
        }
    }
}

/// `notes` and `preview` survive a failure.
pub fn open(
    source: &Source,
    preview: &mut Preview,
    notes: &mut Notes,
    progress: &dyn Fn(Step),
) -> Result<Scene> {
    let catalogue = catalogue(source)?;

    progress(Step::Terrain);
    let mut elevations = grounding::read(source, notes)?;

    progress(Step::Trees);
    let (mut stand, scans) = read_trees(source, &catalogue, &mut elevations, preview, notes)?;
    if stand.name.is_empty() {
        stand.name = source
            .stand
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned();
    }
    if stand.trees.is_empty() {
        notes.warn(Message::NoTrees);
    } else if stand.is_synthetic() {
        notes.assume(Message::SyntheticStand);
    }

    progress(Step::Gaps);
    fill_gaps(source, &mut stand, &catalogue, notes)?;

    progress(Step::Ground);
    let outlines = [
        stand.tree_extent(),
        stand.area.as_ref().map(|area| area.boundary.extent()),
    ];
    let extent = outlines
        .into_iter()
        .flatten()
        .reduce(Extent::union)
        .unwrap_or(EMPTY_PLOT);
    let terrain = grounding::settle(source, elevations, &mut stand, extent, notes)?;
    let centre = extent.centre().round();

    let mut scene = Scene {
        source: source.clone(),
        forms: forms::read(&stand, &catalogue, &source.stand, notes),
        stand: Arc::new(stand),
        origin: centre.extend(terrain.elevation_m(centre).round()),
        terrain: Arc::new(terrain),
        catalogue,
        extent,
        overlay: Arc::default(),
        scans: scans.into(),
        notes: Notes::default(),
        register: OnceLock::new(),
        calibration: OnceLock::new(),
    };
    if let Some(path) = &source.cloud {
        scene.overlay = overlay::read(path, &scene, notes)?.into();
    }
    for photograph in scene.photographs() {
        photograph.paint()?;
    }

    scene.notes = notes.clone();
    Ok(scene)
}

/// The built-in species and the user's own.
pub(super) fn catalogue(source: &Source) -> Result<Catalogue> {
    let mut catalogue = Catalogue::built_in();
    for path in &source.species_files {
        catalogue.add_file(path)?;
    }
    Ok(catalogue)
}

/// Also gives each tree's points, if the stand is a scan. A scan may bring its own ground.
fn read_trees(
    source: &Source,
    catalogue: &Catalogue,
    elevations: &mut Option<Elevations>,
    preview: &mut Preview,
    notes: &mut Notes,
) -> Result<(Stand, Vec<Vec<DVec3>>)> {
    let path = &source.stand;
    let in_file = |error: Error| error.within(path.display());
    *notes.file = Message::verbatim(path.display());

    if lidar::is_cloud_file(path) {
        let cloud = lidar::read(path)?;
        let own_ground = (!cloud.ground.is_empty())
            .then(|| lidar::plot::ground_grid(&cloud))
            .transpose()?;
        let given_ground = match elevations {
            Some(Elevations::Map(grid)) => Some(&*grid),
            _ => None,
        };

        let read = lidar::plot::stand_from(&cloud, own_ground.as_ref().or(given_ground), notes);
        if source.terrain.is_none() {
            *elevations = own_ground.map(Elevations::Map);
        }
        let (mut stand, scans) = read.map_err(in_file)?;
        stand.stated_area = source.import.design.area_m2.map(|area_m2| StatedArea {
            area_m2,
            is_given: true,
        });
        return Ok((stand, scans));
    }

    let terrain = elevations.as_ref().and_then(Elevations::map_extent);
    let survey = read_survey(source, catalogue, terrain, preview, notes)?;
    let stand = survey.into_stand(preview, notes).map_err(in_file)?;
    Ok((stand, Vec::new()))
}

pub(super) fn read_survey(
    source: &Source,
    catalogue: &Catalogue,
    terrain: Option<Extent>,
    preview: &mut Preview,
    notes: &mut Notes,
) -> Result<Survey> {
    let path = &source.stand;
    *notes.file = Message::verbatim(path.display());

    let bytes = match source.built_in() {
        Some(stand) => stand.trees.to_vec(),
        None if path.extension().is_none() && !path.exists() => {
            bail!(Message::NoSuchStand { path: path.clone() })
        }
        None => files::read(path)?,
    };
    let around = Surroundings {
        path,
        is_species: &|name| catalogue.is_species(name),
        terrain,
    };
    Survey::read(bytes, &source.import, &around, preview, notes)
        .map_err(|error| error.within(path.display()))
}

/// Gives every tree a species, all its sizes and a position, and doubts the result.
pub(super) fn fill_gaps(
    source: &Source,
    stand: &mut Stand,
    catalogue: &Catalogue,
    notes: &mut Notes,
) -> Result<()> {
    if let Some(name) = source.default_species.as_deref().map(Arc::<str>::from) {
        for tree in stand
            .trees
            .iter_mut()
            .filter(|tree| tree.species.is_empty())
        {
            tree.species = name.clone();
        }
    }
    catalogue.identify(stand, &source.species, notes)?;
    fill::fill(&mut stand.trees, catalogue, notes);

    if let Some(boundary) = given_boundary(source, stand)? {
        stand.area = Some(PlotArea {
            boundary,
            source: BoundarySource::Given,
        });
    }
    placing::place(stand, source.seed, notes);
    doubts::check(stand, notes);

    if source.true_density {
        density::draw_truly(stand, source.seed, notes)?;
    } else if let Some(trees) = density::true_count(stand) {
        let records = stand.trees.len();
        notes.assume(Message::RecordsStandForMore { records, trees });
    }
    Ok(())
}

fn given_boundary(source: &Source, stand: &Stand) -> Result<Option<Boundary>> {
    let trees = stand.tree_extent();
    let boundary = match (source.bounds, source.plot_radius_m) {
        (Some([x0, y0, x1, y1]), _) => {
            let corners = [DVec2::new(x0, y0), DVec2::new(x1, y1)];
            Boundary::Rectangle(Extent::around(corners).expect("there are two corners"))
        }
        (None, Some(radius_m)) => {
            // Trees around the origin were mapped from the plot's centre.
            let middle = trees
                .map(Extent::centre)
                .filter(|middle| middle.length() >= radius_m / 2.0);
            Boundary::circle(middle.unwrap_or(DVec2::ZERO), radius_m)
        }
        (None, None) => return Ok(None),
    };

    if !limits::AREA_M2.contains(&boundary.area_m2()) {
        bail!(Message::EmptyBounds);
    }
    if let Some(trees) = trees
        && !stand
            .trees
            .iter()
            .any(|tree| boundary.contains(tree.position_m))
    {
        bail!(Message::BoundsMissTrees {
            bounds: boundary.extent(),
            trees
        });
    }
    Ok(Some(boundary))
}
