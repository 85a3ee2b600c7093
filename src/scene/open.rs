//! Opening a stand: read, identify, fill, place, and set on the ground.

use super::{Source, Workshop, edits::History, grounding, project::TreeEdit};
use crate::{
    base::{Error, Message, Result, bail, files, notes::Notes, plane::Extent},
    forestry::{fill, placing, species::Catalogue},
    lidar,
    survey::{self, Boundary, BoundarySource, PlotArea, Preview, Stand, Surroundings},
    terrain::{Elevations, Terrain},
};
use glam::{DVec2, DVec3, Vec2, Vec3};
use std::sync::Arc;

const MAX_OVERLAY_POINTS: usize = 400_000;

#[derive(Clone)]
pub struct Scene {
    pub source: Source,
    /// Shared, so that statistics can be worked out in the background.
    pub stand: Arc<Stand>,
    pub terrain: Arc<Terrain>,
    pub workshop: Arc<Workshop>,
    /// The plot and its trees, without strays.
    pub extent: Extent,
    /// Everything that is drawn or exported is in metres from here.
    pub origin: DVec3,
    pub overlay: Arc<Vec<Vec3>>,
    pub history: History,
    /// Edits from a project whose trees the survey no longer has.
    pub homeless_edits: Vec<TreeEdit>,
    pub notes: Notes,
}

impl Scene {
    pub fn local(&self, position_m: DVec2) -> Vec2 {
        (position_m - self.origin.truncate()).as_vec2()
    }

    /// What in the scene was made up, in words for a caption.
    pub fn made_up(&self) -> Option<&'static str> {
        match (
            self.stand.is_synthetic(),
            matches!(*self.terrain, Terrain::MadeUp(_)),
        ) {
            (true, _) => Some("Synthetic stand"),
            (false, true) => Some("Made-up terrain"),
            (false, false) => None,
        }
    }
}

/// `progress` is told each step and the share of the work before it. `notes` and `preview` survive a failure.
pub fn open(
    source: &Source,
    preview: &mut Preview,
    notes: &mut Notes,
    progress: &dyn Fn(&'static str, f32),
) -> Result<Scene> {
    let mut catalogue = Catalogue::built_in();
    source
        .species_files
        .iter()
        .try_for_each(|path| catalogue.add_file(path))?;

    progress("Reading the terrain", 0.0);
    let mut elevations = grounding::read(source, notes)?;
    progress("Reading the trees", 0.1);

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

    progress("Filling gaps", 0.5);
    if let Some(name) = &source.default_species {
        let name: Arc<str> = name.as_str().into();
        stand
            .trees
            .iter_mut()
            .filter(|tree| tree.species.is_empty())
            .for_each(|tree| tree.species = name.clone());
    }

    catalogue.identify(&mut stand, notes);
    fill::fill(&mut stand.trees, &catalogue, notes);
    if let Some(boundary) = given_boundary(source, &stand)? {
        stand.area = Some(PlotArea {
            boundary,
            source: BoundarySource::Given,
        });
    }

    placing::place(&mut stand, source.seed, notes);
    progress("Setting the trees on the ground", 0.7);
    let outlines = [
        stand.tree_extent(),
        stand.area.as_ref().map(|area| area.boundary.extent()),
    ];

    let extent = outlines
        .into_iter()
        .flatten()
        .reduce(Extent::union)
        .unwrap_or(Extent {
            min: DVec2::ZERO,
            max: DVec2::splat(20.0),
        });

    let terrain = grounding::settle(source, elevations, &mut stand, extent, notes)?;
    let centre = extent.centre().round();
    let origin = centre.extend(terrain.elevation_m(centre).round());
    let overlay = overlay(source, extent, origin, &terrain, notes)?;
    let workshop = Workshop::new(catalogue, &stand, scans, source, notes)?;

    Ok(Scene {
        source: source.clone(),
        history: History::new(&stand),
        stand: Arc::new(stand),
        terrain: Arc::new(terrain),
        workshop: Arc::new(workshop),
        overlay: Arc::new(overlay),
        notes: notes.clone(),
        homeless_edits: Vec::new(),
        extent,
        origin,
    })
}

fn read_trees(
    source: &Source,
    catalogue: &Catalogue,
    elevations: &mut Option<Elevations>,
    preview: &mut Preview,
    notes: &mut Notes,
) -> Result<(Stand, Vec<Vec<DVec3>>)> {
    let path = &source.stand;
    let in_file = |error: Error| error.within(source.stand.display());
    *notes.file = Message::verbatim(path.display());

    if lidar::is_cloud_file(path) {
        let cloud = lidar::read(path)?;
        let own_ground = (!cloud.ground.is_empty())
            .then(|| lidar::plot::ground_grid(&cloud))
            .transpose()?;

        let given = if let Some(Elevations::Map(grid)) = elevations {
            Some(&*grid)
        } else {
            None
        };

        let read =
            lidar::plot::stand_from(&cloud, own_ground.as_ref().or(given), notes).map_err(in_file);
        if source.terrain.is_none() {
            *elevations = own_ground.map(Elevations::Map);
        }

        return read;
    }

    if source.built_in().is_none() && path.extension().is_none() && !path.exists() {
        bail!(Message::NoSuchStand {
            path: path.to_path_buf()
        });
    }

    let bytes = source
        .built_in()
        .map_or_else(|| files::read(path), |stand| Ok(stand.trees.to_vec()))?;

    let around = Surroundings {
        is_species: &|name| catalogue.named(name).is_some(),
        terrain: elevations.as_ref().and_then(Elevations::map_extent),
    };

    Ok((
        survey::read(bytes, &source.import, &around, preview, notes).map_err(in_file)?,
        Vec::new(),
    ))
}

fn given_boundary(source: &Source, stand: &Stand) -> Result<Option<Boundary>> {
    let trees = stand.tree_extent();
    let boundary = match (source.bounds, source.plot_radius_m) {
        (Some([x0, y0, x1, y1]), _) => Boundary::Rectangle(
            Extent::around([DVec2::new(x0, y0), DVec2::new(x1, y1)]).expect("two corners"),
        ),
        (None, Some(radius_m)) => {
            let around_zero = |extent: &Extent| extent.centre().length() < radius_m * 0.5;
            Boundary::circle(
                trees
                    .filter(|extent| !around_zero(extent))
                    .map_or(DVec2::ZERO, Extent::centre),
                radius_m,
            )
        }
        (None, None) => return Ok(None),
    };

    if !(1e-6..1e14).contains(&boundary.area_m2()) {
        bail!(Message::EmptyBounds);
    }

    if let Some(trees) = trees.filter(|_| {
        !stand
            .trees
            .iter()
            .any(|tree| boundary.contains(tree.position_m))
    }) {
        bail!(Message::BoundsMissTrees {
            bounds: boundary.extent(),
            trees
        });
    }

    Ok(Some(boundary))
}

fn overlay(
    source: &Source,
    extent: Extent,
    origin: DVec3,
    terrain: &Terrain,
    notes: &mut Notes,
) -> Result<Vec<Vec3>> {
    let Some(path) = &source.cloud else {
        return Ok(Vec::new());
    };
    let cloud = lidar::read(path)?;

    let near: Vec<&DVec3> = cloud
        .points
        .iter()
        .filter(|point| extent.grown(30.0).contains(point.truncate()))
        .collect();

    if near.is_empty() {
        let theirs = Extent::around(
            cloud
                .points
                .iter()
                .chain(&cloud.ground)
                .map(|point| point.truncate()),
        )
        .expect("a cloud has points");

        bail!(Message::CloudMissesTrees {
            path: path.to_path_buf(),
            cloud: theirs,
            trees: extent
        });
    }

    // With no ground of its own, a cloud of heights above the ground is draped over the terrain.
    let lowest_m = near.iter().map(|point| point.z).fold(f64::MAX, f64::min);
    let is_draped = lowest_m.abs() < 10.0 && origin.z.abs() > 30.0;
    if is_draped {
        notes.assume(Message::CloudDraped);
    }

    let lift = |point: &DVec3| match terrain {
        _ if is_draped => terrain.elevation_m(point.truncate()),
        Terrain::Measured(_) => 0.0,
        _ => -lowest_m,
    };

    Ok(near
        .iter()
        .step_by(near.len().div_ceil(MAX_OVERLAY_POINTS))
        .map(|point| (*point - origin + DVec3::Z * lift(point)).as_vec3())
        .collect())
}
