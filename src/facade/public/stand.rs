//! A stand for other programs to open, read, thin, grow and export.

use super::{Error, error::in_words};
use crate::{
    base::{
        self, BaseMessage, Store, bail, listing,
        notes::{Note, warnings_first},
        progress::UNWATCHED,
    },
    facade::{self, Export, FacadeMessage, GrowTo, Job, Open, state_of},
    forest::{
        figures::{self, CountedTree},
        sample::Sample,
        stats::Summary,
        thinning::{Method, Rule, Weight},
    },
    plants::geometry::styles::Styles,
    project::{Document, providers::Providers},
    stand::scene::Source,
    survey::Tree,
};
use std::{
    fmt,
    path::{Path, PathBuf},
    sync::OnceLock,
};

/// One plot of a survey at one visit, with the thinnings and the years that it has been given since.
///
/// The survey's file is never changed. A clone is cheap, and goes its own way.
#[derive(Clone)]
pub struct Stand {
    document: Document,
    /// It is worked out when a figure is first asked for.
    summary: OnceLock<Summary>,
    /// The warnings of earlier calls to thin and to export.
    warnings: Vec<Note>,
}

/// One figure of one tree.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct TreeValue {
    /// What the survey calls the tree.
    pub id: String,
    /// The figure in metric units.
    pub value: f64,
    /// How many trees it stands for: on a hectare, or in the plot if the area is unknown.
    pub weight: f64,
}

/// Which trees a thinning takes first.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Thinning {
    /// The thinnest trees.
    Below,
    /// The thickest trees.
    Above,
    /// The strongest competitors of the crop trees. If none is marked to keep, 100 a hectare are chosen.
    Crop,
}

/// How a survey is opened. For any other choice, save a project with the program and open that.
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct OpenOptions {
    store: Option<Store>,
    terrain: Vec<PathBuf>,
    plot: Option<String>,
    visit: Option<String>,
    area_m2: Option<f64>,
    scenario: Option<String>,
}

impl OpenOptions {
    /// Opens from the disk, with nothing given but the file.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads from this store and exports to it.
    pub fn store(mut self, store: &Store) -> Self {
        self.store = Some(store.clone());
        self
    }

    /// Adds a file of terrain, or a folder of tiles, as `--terrain` does.
    pub fn terrain(mut self, path: impl Into<PathBuf>) -> Self {
        self.terrain.push(path.into());
        self
    }

    /// Chooses one plot of several.
    pub fn plot(mut self, name: impl Into<String>) -> Self {
        self.plot = Some(name.into());
        self
    }

    /// Chooses one year or census of several. Otherwise the latest opens.
    pub fn visit(mut self, name: impl Into<String>) -> Self {
        self.visit = Some(name.into());
        self
    }

    /// Gives the plot's area in square metres, on which all figures per hectare rest.
    pub fn area_m2(mut self, area_m2: f64) -> Self {
        self.area_m2 = Some(area_m2);
        self
    }

    /// Chooses one of a project's scenarios. Otherwise the first opens.
    pub fn scenario(mut self, name: impl Into<String>) -> Self {
        self.scenario = Some(name.into());
        self
    }

    /// Opens a survey, a scan, a project, or a built-in stand such as `fir-plot`, in the year of the survey.
    pub fn open(&self, path: impl AsRef<Path>) -> Result<Stand, Error> {
        let document = self.read(path.as_ref()).map_err(in_words)?;
        Ok(Stand {
            document,
            summary: OnceLock::new(),
            warnings: Vec::new(),
        })
    }

    fn read(&self, path: &Path) -> base::Result<Document> {
        let store = self.store.clone().unwrap_or_else(Store::disk);
        let mut document = facade::document_for(&store, path)?;
        if let Some(name) = &self.scenario {
            document.choose_scenario(document.place_of_scenario(name)?);
        }
        let Some(source) = document.project().source.clone() else {
            bail!(FacadeMessage::ProjectWithoutStand { path: path.into() })
        };
        let document = Open::new(document, self.applied_to(source))
            .run(UNWATCHED)
            .document?;
        GrowTo { document, year: 0 }.run(UNWATCHED)
    }

    fn applied_to(&self, mut source: Source) -> Source {
        if !self.terrain.is_empty() {
            source.set_terrain(self.terrain.clone());
        }
        source.import.choose(self.plot.clone(), self.visit.clone());
        if self.area_m2.is_some() {
            source.set_area_or_gauge(self.area_m2, None);
        }
        source
    }
}

impl Stand {
    /// Opens a survey, a scan, a project, or a built-in stand such as `fir-plot`. [`OpenOptions`] gives more say.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        OpenOptions::new().open(path)
    }

    /// How many years it has been grown since the survey.
    pub fn year(&self) -> u32 {
        self.document.wanted_year()
    }

    /// A figure of the live trees in metric units, by its key in `stats --json`, such as `basal_area_m2_ha`.
    ///
    /// It is `None` where it is unknown, as all figures per hectare are for a plot of unknown area.
    pub fn figure(&self, key: &str) -> Result<Option<f64>, Error> {
        let figure = find(figures::stand::ALL, key, |figure| figure.key)?;
        Ok(self.summary().figures.get(figure))
    }

    /// A figure of each live tree in the plot, by its header in `trees --figures`, such as `volume_m3`.
    pub fn tree_figures(&self, key: &str) -> Result<Vec<TreeValue>, Error> {
        let figure = find(figures::tree::ALL, key, |figure| figure.key)?;
        let state = state_of(&self.document);
        let stand = state.stand();
        let sample = Sample::of(&stand);
        let value_of = |tree: &Tree| TreeValue {
            id: tree.label.to_string(),
            value: (figure.of)(&CountedTree::single(
                tree,
                &state.scene.catalogue,
                &state.market,
            )),
            weight: sample.weight(tree),
        };
        Ok(sample
            .live()
            .into_iter()
            .map(|row| value_of(&stand.trees[row]))
            .collect())
    }

    /// What was assumed, estimated or found wrong so far. Each begins with "warning:" or "note:", the warnings first.
    pub fn notes(&self) -> Vec<String> {
        let notes = [
            self.warnings.clone(),
            self.summary().further_notes(),
            self.summary().money_notes.clone(),
            facade::growth_notes(&self.document),
            facade::survey_notes(&self.document),
        ]
        .concat();
        warnings_first(&notes)
            .map(|note| format!("{}: {}", note.kind(), note.message))
            .collect()
    }

    /// Fells about that percentage of the live basal area, and returns the percentage that whole trees came to.
    ///
    /// Trees that the survey or the project has marked to fell are always felled, and count toward the percentage.
    pub fn thin(&mut self, thinning: Thinning, percent: f64) -> Result<f64, Error> {
        if !(0.0..=100.0).contains(&percent) {
            let name = "percent".into();
            return Err(usage(BaseMessage::OutOfRange {
                name,
                value: percent,
                low: 0.0,
                high: 100.0,
            }));
        }
        let method = match thinning {
            Thinning::Below => Method::Below,
            Thinning::Above => Method::Above,
            Thinning::Crop => Method::Crop,
        };
        let rule = Rule::new(method, Weight::Percent(percent));

        let thinned = facade::thin(&mut self.document, &rule, UNWATCHED).map_err(in_words)?;
        self.summary.take();
        self.warnings.extend(thinned.warning.map(Note::warning));
        Ok(thinned.tally.basal_area_percent())
    }

    /// Lets so many years pass. The plot's area must be known.
    pub fn grow(&mut self, years: u32) -> Result<(), Error> {
        let year = GrowTo::year_after(&self.document, years).map_err(in_words)?;
        let document = self.document.clone();
        self.document = GrowTo { document, year }.run(UNWATCHED).map_err(in_words)?;
        self.summary.take();
        Ok(())
    }

    /// Writes the stand as it now is, in the format that the extension names: `csv`, `gpkg`, `geojson`, `svs`, `glb`,
    /// `obj`, or for a scan `las` or `laz`. A tree list has each tree's figures. A file that the stand was read from
    /// is never replaced.
    ///
    /// With `standwalk` it writes a project. That holds the survey and its thinnings, and opens in the survey's year.
    pub fn export(&mut self, path: impl AsRef<Path>) -> Result<(), Error> {
        let store = self.document.store();
        if let Some(own) = self.document.path() {
            store.file(own).protect();
        }
        let providers = Providers::new(&Styles::built_in(), store);
        let export = Export {
            has_figures: true,
            ..Export::new(self.document.clone(), path.as_ref(), providers)
        };
        self.warnings
            .extend(export.run(UNWATCHED).map_err(in_words)?);
        Ok(())
    }

    fn summary(&self) -> &Summary {
        self.summary
            .get_or_init(|| state_of(&self.document).summary(0.0))
    }
}

impl fmt::Debug for Stand {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Stand")
            .field("name", &state_of(&self.document).scene.title())
            .field("year", &self.year())
            .finish_non_exhaustive()
    }
}

fn find<F>(all: &[&'static F], key: &str, key_of: fn(&F) -> &str) -> Result<&'static F, Error> {
    let found = all.iter().copied().find(|figure| key_of(figure) == key);
    found.ok_or_else(|| {
        let keys = listing(all.iter().map(|figure| key_of(figure)), all.len());
        usage(FacadeMessage::NoSuchFigure {
            key: key.into(),
            keys,
        })
    })
}

fn usage(message: impl Into<base::Message>) -> Error {
    in_words(base::Error::usage(message))
}
