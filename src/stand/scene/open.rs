//! Opening a stand: read, identify, fill, place, and set on the ground.

use super::{
    Scene, Source, forms, grounding,
    layers::{self, Layers},
    outline, overlay, pairing,
    scan::{self, LastScan},
    stages,
};
use crate::{
    base::{Message, Result, Store, bail, notes::Notes, plane::Extent, progress::Progress},
    forest::{density, doubts, figures, fill, placing, species::Catalogue, terrain::Terrain},
    formats::geo::{Site, Underlay},
    stand::StandMessage,
    survey::{BoundarySource, ImportContext, PlotArea, Preview, Stand, Survey},
};
use glam::DVec2;
use std::sync::{Arc, OnceLock};

/// A stand with no trees and no boundary gets this much ground.
const EMPTY_PLOT: Extent = Extent {
    min: DVec2::ZERO,
    max: DVec2::splat(20.0),
};

/// Opens a stand. `notes` and `preview` keep what was found even if it fails.
pub fn open(
    source: &Source,
    store: &Store,
    preview: &mut Preview,
    notes: &mut Notes,
    progress: Progress,
) -> Result<Scene> {
    reopen(source, store, None, preview, notes, progress)
}

/// Opens a stand as [`open`] does. With `last_scan`, a scan whose corrections alone have changed is not read again.
pub fn reopen(
    source: &Source,
    store: &Store,
    last_scan: Option<&LastScan>,
    preview: &mut Preview,
    notes: &mut Notes,
    progress: Progress,
) -> Result<Scene> {
    let file = store.file(&source.stand);
    let catalogue = catalogue(source, store)?;

    progress(stages::TERRAIN)?;
    let layers = Layers::open(source, store, notes)?;

    progress(stages::TREES)?;
    let (mut stand, scan) = match scan::is_scan(&file) {
        true => {
            let segmented = scan::segment(source, store, &layers, last_scan, notes, progress)?;
            progress(stages::CROWNS)?;
            segmented.into_stand(source, notes)?
        }
        false => {
            last_scan.into_iter().for_each(LastScan::forget);
            let survey = read_survey(
                source,
                store,
                &catalogue,
                layers.underlays(),
                preview,
                notes,
            )?;
            let stand = survey.into_stand(preview, notes);
            (
                stand.map_err(|error| error.within(source.stand.display()))?,
                scan::ScanData::default(),
            )
        }
    };
    if stand.name.is_empty() {
        stand.name = source
            .stand
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned();
    }
    if stand.trees.is_empty() && !source.is_typed_in() {
        notes.warn(StandMessage::NoTrees);
    } else if stand.is_synthetic() {
        notes.assume(StandMessage::SyntheticStand);
    }

    progress(stages::GAPS)?;
    fill_gaps(source, store, &mut stand, &catalogue, notes)?;
    figures::columns::drop_exported(&mut stand, &catalogue)?;

    crate::survey::lean::read(&mut stand, source.seed, notes);

    progress(stages::GROUND)?;
    let extent = extent_of(&stand);
    let frame = stand.frame.clone();
    let positions = stand.trees.iter().map(|tree| tree.position_m);
    let site = Site {
        frame: frame.as_ref(),
        extent,
        strays: positions.filter(|at| !extent.contains(*at)).collect(),
        given: &source.given()?,
    };
    let shown = layers::gather(&layers.shown_clouds, &site, notes)?;
    let ground = match scan.ground {
        Some(ground) => Some(ground),
        None => grounding::choose_terrain(source, store, &layers, shown.as_ref(), &site, notes)?,
    };
    let terrain = grounding::set_elevations(source, store, ground, &mut stand, notes)?;
    let centre = extent.centre().round();

    let mut scene = Scene {
        forms: forms::read(&stand, &catalogue, &file, notes),
        origin: centre.extend(terrain.elevation_m(centre).round()),
        terrain: Arc::new(terrain),
        aerial: layers.photograph(&site, notes)?.map(Arc::new),
        scans: scan.points.into(),
        seen: scan.seen,
        ..Scene::bare(source, store, stand, extent, Arc::new(catalogue))
    };
    if let Some(shown) = shown {
        scene.overlay = overlay::points(shown, &scene, notes)?.into();
    }

    let local = |(point, id): (glam::DVec3, u32)| ((point - scene.origin).as_vec3(), id);
    scene.tree_points = scan.shown.into_iter().map(local).collect();
    if let Some(survey) = source.survey.as_ref().filter(|_| scene.seen.is_some()) {
        scene.matching = Some(Arc::new(pairing::with_survey(&scene, survey, notes)?));
    }
    for photograph in scene.photographs() {
        photograph.paint()?;
    }

    scene.notes = notes.clone();
    Ok(scene)
}

fn extent_of(stand: &Stand) -> Extent {
    let outline = stand.area.as_ref().map(|area| area.boundary.extent());
    let extents = [stand.tree_extent(), outline].into_iter().flatten();
    extents.reduce(Extent::union).unwrap_or(EMPTY_PLOT)
}

impl Scene {
    /// A scene that is only to be grown, of a stand whose gaps are filled.
    pub fn on_level_ground(
        source: &Source,
        store: &Store,
        stand: Stand,
        catalogue: &Arc<Catalogue>,
    ) -> Self {
        let extent = extent_of(&stand);
        Self::bare(source, store, stand, extent, catalogue.clone())
    }

    fn bare(
        source: &Source,
        store: &Store,
        stand: Stand,
        extent: Extent,
        catalogue: Arc<Catalogue>,
    ) -> Self {
        Self {
            source: source.clone(),
            store: store.clone(),
            forms: Default::default(),
            stand: Arc::new(stand),
            origin: extent.centre().round().extend(0.0),
            terrain: Arc::new(Terrain::Flat),
            catalogue,
            extent,
            overlay: Arc::default(),
            aerial: None,
            scans: Arc::default(),
            seen: None,
            tree_points: Arc::default(),
            matching: None,
            notes: Notes::default(),
            register: OnceLock::new(),
            habitat: OnceLock::new(),
            remeasurement: OnceLock::new(),
            has_expansion_factors: OnceLock::new(),
            canopy_height_m: OnceLock::new(),
        }
    }
}

/// Loads the built-in species and the user's own.
pub(super) fn catalogue(source: &Source, store: &Store) -> Result<Catalogue> {
    let mut catalogue = Catalogue::built_in();
    for text in source.held.iter().flat_map(|held| &held.species) {
        // Its pictures and grammars are looked for in an empty store, so that it leads to no file of this computer.
        let file = Store::in_memory().file("species.toml");
        file.write_bytes(text.as_bytes())?;
        catalogue.add_file(&file)?;
    }
    for path in &source.species_files {
        catalogue.add_file(&store.file(path))?;
    }
    Ok(catalogue)
}

fn read_survey(
    source: &Source,
    store: &Store,
    catalogue: &Catalogue,
    underlays: Vec<Underlay>,
    preview: &mut Preview,
    notes: &mut Notes,
) -> Result<Survey> {
    let path = &source.stand;
    let file = &store.file(path);
    notes.file = Message::verbatim(path.display());

    let held = source.held.as_ref().map(|held| held.trees.as_bytes());
    let bytes = match held.or(source.built_in(store).map(|stand| stand.trees)) {
        Some(trees) => trees.to_vec(),
        None if path.extension().is_none() && !file.exists() => {
            bail!(StandMessage::NoSuchStand { path: path.clone() })
        }
        None => file.read()?,
    };
    let around = ImportContext {
        file,
        is_species: &|name| catalogue.is_species(name),
        is_american: &|name| catalogue.is_american(name),
        underlays,
    };
    let survey = Survey::read(bytes, &source.import, &around, preview, notes);
    let mut survey = survey.map_err(|error| error.within(path.display()))?;
    survey.corrections.clone_from(&source.corrections);
    Ok(survey)
}

/// Reads a survey for work on all its plots, with the species that it may name.
pub fn read_whole_survey(
    source: &Source,
    store: &Store,
    notes: &mut Notes,
) -> Result<(Survey, Catalogue)> {
    let catalogue = catalogue(source, store)?;
    let underlays = Layers::open(source, store, notes)?.underlays();
    let survey = read_survey(
        source,
        store,
        &catalogue,
        underlays,
        &mut Preview::default(),
        notes,
    )?;
    Ok((survey, catalogue))
}

/// Gives every tree a species, all its sizes and a position, and warns of implausible results.
pub fn fill_gaps(
    source: &Source,
    store: &Store,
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
    if let Some(boundary) = outline::given(source, store, stand, notes)? {
        stand.area = Some(PlotArea {
            boundary,
            source: BoundarySource::Given,
        });
    }
    let setting = fill::StandSetting::in_stand(stand);
    fill::fill(&mut stand.trees, &setting, catalogue, notes);
    crate::survey::grades::read(stand, notes);
    crate::survey::root_collar::read(stand, notes);

    placing::place(stand, source.seed, notes);
    doubts::check(stand, notes);

    if source.true_density {
        density::expand_to_true_density(stand, source.seed, notes)?;
    } else if let Some(trees) = density::true_count(stand) {
        let records = stand.trees.len();
        notes.assume(StandMessage::RecordsStandForMore { records, trees });
    }
    Ok(())
}
