//! Where a stand comes from, and every choice about reading it. Projects store this.

use crate::{
    base::{BaseMessage, Result, Store, StoredFile, bail, limits, shell::quoted},
    forest::species::SpeciesChoices,
    formats::geo::Reference,
    scans::detection,
    survey::{
        ImportOptions, Tract, Unit,
        corrections::Correction,
        questions::{Answer, Choice},
    },
};
use serde::{Deserialize, Serialize};
use std::{
    ops::Not,
    path::{Path, PathBuf},
    sync::Arc,
};

const BLANK_TABLE: &str = "id,species,dbh_cm,height_m\n";

pub struct BuiltIn {
    pub name: &'static str,
    pub trees: &'static [u8],
    /// A heightmap and the elevation of its white.
    pub ground: Option<(&'static [u8], f64)>,
}

pub const BUILT_IN_STANDS: [BuiltIn; 3] = [
    BuiltIn {
        name: "fir-plot",
        trees: include_bytes!("../../../stands/fir-plot.csv"),
        ground: None,
    },
    BuiltIn {
        name: "mixed-slope",
        trees: include_bytes!("../../../stands/mixed-slope.csv"),
        ground: Some((include_bytes!("../../../stands/mixed-slope.png"), 30.0)),
    },
    BuiltIn {
        name: "orchard",
        trees: include_bytes!("../../../stands/orchard.csv"),
        ground: None,
    },
];

/// A stand that travels inside another file, as an exercise's does.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct HeldStand {
    /// If the trees have no elevations, the ground is level, and has no made-up relief.
    #[serde(default, skip_serializing_if = "Not::not")]
    pub is_level: bool,
    #[serde(default)]
    pub seed: u64,
    /// Each is the text of a species file.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub species: Vec<String>,
    /// This is the text of a tree list.
    pub trees: String,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Source {
    /// A file, or the name of a built-in stand.
    pub stand: PathBuf,
    /// A file, or `flat`.
    pub terrain: Option<PathBuf>,
    /// The tiles that adjoin it.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub more_terrain: Vec<PathBuf>,
    /// The unit of elevations in any terrain or cloud that states none.
    pub elevation_unit: Option<Unit>,
    pub max_elevation_m: Option<f64>,
    pub cell_size_m: Option<f64>,
    pub bounds: Option<[f64; 4]>,
    pub plot_radius_m: Option<f64>,

    pub outline: Option<PathBuf>,
    pub species_files: Vec<PathBuf>,
    pub default_species: Option<String>,
    /// A cloud to show over the trees.
    pub cloud: Option<PathBuf>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub more_clouds: Vec<PathBuf>,
    /// Aerial photographs.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub images: Vec<PathBuf>,
    pub seed: u64,
    /// Copies the records that stand for many trees.
    #[serde(skip_serializing_if = "Not::not")]
    pub true_density: bool,
    #[serde(skip_serializing_if = "SpeciesChoices::is_empty")]
    pub species: SpeciesChoices,
    pub import: ImportOptions,
    #[serde(skip_serializing_if = "Tract::is_empty")]
    pub tract: Tract,
    /// The user's corrections to the survey's trees, in all its plots, in the order in which they were made.
    #[serde(rename = "correction", skip_serializing_if = "Vec::is_empty")]
    pub corrections: Vec<Correction>,
    /// How trees are found, if the stand is a scan.
    #[serde(skip_serializing_if = "detection::Settings::is_empty")]
    pub scan: detection::Settings,
    /// The field survey that a scan is checked against.
    pub survey: Option<Box<Source>>,
    /// With this, `stand` is only a name.
    pub held: Option<Arc<HeldStand>>,
}

impl Source {
    pub fn of(stand: impl Into<PathBuf>) -> Self {
        Self {
            stand: stand.into(),
            ..Self::default()
        }
    }

    pub fn holding(name: impl Into<PathBuf>, held: Arc<HeldStand>) -> Self {
        Self {
            terrain: held.is_level.then(|| "flat".into()),
            seed: held.seed,
            held: Some(held),
            ..Self::of(name)
        }
    }

    /// A plot with no trees and no file, whose trees will all be added as corrections.
    pub fn blank(name: &str) -> Self {
        let held = HeldStand {
            is_level: true,
            seed: 0,
            species: Vec::new(),
            trees: BLANK_TABLE.into(),
        };
        Self::holding(name, Arc::new(held))
    }

    /// Whether it began as [`Self::blank`].
    pub fn is_typed_in(&self) -> bool {
        self.held
            .as_ref()
            .is_some_and(|held| held.trees == BLANK_TABLE)
    }

    /// Whether its trees are read from a file of their own.
    pub fn has_stand_file(&self, store: &Store) -> bool {
        self.held.is_none() && self.built_in(store).is_none()
    }

    pub fn built_in(&self, store: &Store) -> Option<&'static BuiltIn> {
        BUILT_IN_STANDS
            .iter()
            .find(|stand| self.stand == Path::new(stand.name) && !store.file(&self.stand).is_file())
    }

    pub fn terrain_file(&self) -> Option<&Path> {
        self.terrain
            .as_deref()
            .filter(|path| *path != Path::new("flat"))
    }

    pub fn terrain_files(&self) -> impl Iterator<Item = &PathBuf> {
        let first = self
            .terrain
            .iter()
            .filter(|_| self.terrain_file().is_some());
        first.chain(&self.more_terrain)
    }

    pub fn cloud_files(&self) -> impl Iterator<Item = &PathBuf> {
        self.cloud.iter().chain(&self.more_clouds)
    }

    pub fn set_terrain(&mut self, tiles: Vec<PathBuf>) {
        let mut tiles = tiles.into_iter();
        self.terrain = tiles.next();
        self.more_terrain = tiles.collect();
    }

    pub fn set_clouds(&mut self, tiles: Vec<PathBuf>) {
        let mut tiles = tiles.into_iter();
        self.cloud = tiles.next();
        self.more_clouds = tiles.collect();
    }

    /// It takes the place of whatever else gave the plot's size.
    pub fn set_outline(&mut self, path: PathBuf) {
        self.outline = Some(path);
        self.bounds = None;
        self.plot_radius_m = None;
        self.import.design.area_m2 = None;
        self.import.design.basal_area_factor = None;
    }

    /// An area or an angle gauge takes the place of whatever else gave the plot's size.
    pub fn set_area_or_gauge(&mut self, area_m2: Option<f64>, basal_area_factor: Option<f64>) {
        self.import.design.area_m2 = area_m2;
        self.import.design.basal_area_factor = basal_area_factor;
        self.bounds = None;
        self.plot_radius_m = None;
        self.outline = None;
    }

    pub fn answer(&mut self, answer: &Answer) {
        let import = &mut self.import;
        for choice in answer.choices.iter().cloned() {
            match choice {
                Choice::Sheet(name) => import.sheet = Some(name),
                Choice::Lines(lines) => import.lines = Some(lines),
                Choice::ExtraRows(meaning) => import.extra_rows = Some(meaning),
                Choice::Where(header, value) => {
                    import.filters.entry(header).or_default().push(value)
                }
                Choice::Visit(name) => import.visit = Some(name),
                Choice::Column(field, header) => import.columns.extend([(field, header)]),
                Choice::NumberedColumns(meaning) => import.numbered_columns = Some(meaning),
                Choice::Unit(field, unit) => import.units.extend([(field, unit)]),
                Choice::Status(code, status) => import.statuses.extend([(code, status)]),
                Choice::DefaultSpecies(name) => self.default_species = Some(name),
                Choice::SpeciesName(name, meaning) => self.species.names.extend([(name, meaning)]),
                Choice::SpeciesCodes(system) => self.species.codes = Some(system),
            }
        }
    }

    /// What the user says of the files that say nothing themselves.
    pub fn given(&self) -> Result<Reference> {
        Reference::given(
            self.import.crs.as_deref(),
            self.elevation_unit.map(Unit::size),
        )
    }

    /// Every file that is read.
    pub fn files_mut(&mut self, store: &Store) -> Vec<&mut PathBuf> {
        let has_stand = self.has_stand_file(store);
        let has_terrain = self.terrain_file().is_some();
        let optional = [
            Some(&mut self.stand).filter(|_| has_stand),
            self.terrain.as_mut().filter(|_| has_terrain),
            self.cloud.as_mut(),
            self.outline.as_mut(),
        ];

        optional
            .into_iter()
            .flatten()
            .chain(&mut self.more_terrain)
            .chain(&mut self.more_clouds)
            .chain(&mut self.images)
            .chain(&mut self.species_files)
            .chain(
                self.survey
                    .iter_mut()
                    .flat_map(|survey| survey.files_mut(store)),
            )
            .collect()
    }

    pub fn files(&self, store: &Store) -> Vec<StoredFile> {
        let mut own = self.clone();
        own.files_mut(store)
            .into_iter()
            .map(|path| store.file(&*path))
            .collect()
    }

    /// Points at `new` wherever the source named `old`.
    pub fn relink(&mut self, old: &StoredFile, new: &Path) {
        for path in self.files_mut(old.store()) {
            if *path == old.path() {
                *path = new.into();
            }
        }
    }

    /// Refuses a number that its option on the command line would refuse. A project's file may have been edited.
    pub fn check_ranges(&self) -> Result<()> {
        let numbers = [
            ("plot_radius_m", self.plot_radius_m, limits::PLOT_RADIUS_M),
            (
                "max_elevation_m",
                self.max_elevation_m,
                limits::HEIGHTMAP_TOP_M,
            ),
            ("cell_size_m", self.cell_size_m, limits::HEIGHTMAP_CELL_M),
            (
                "top_window_m",
                self.scan.top_window_m,
                detection::TOP_WINDOWS_M,
            ),
            (
                "min_height_m",
                self.scan.min_height_m,
                detection::MIN_HEIGHTS_M,
            ),
        ];
        let corners = self.bounds.into_iter().flatten();
        let bounds = corners.map(|value| {
            (
                "bounds",
                Some(value),
                [-limits::COORDINATE_M, limits::COORDINATE_M],
            )
        });

        for (key, value, [low, high]) in numbers.into_iter().chain(bounds) {
            if let Some(value) = value.filter(|value| !(low..=high).contains(value)) {
                bail!(BaseMessage::OutOfRange {
                    name: key.into(),
                    value,
                    low,
                    high
                });
            }
        }
        self.tract.check()?;
        self.corrections.iter().try_for_each(Correction::check)?;
        self.survey.as_deref().map_or(Ok(()), Self::check_ranges)
    }

    /// The command that opens the stand the same way.
    pub fn command_line(&self) -> String {
        let import = &self.import;
        let path = |path: &PathBuf| path.display().to_string();
        let single = [
            ("--sheet", import.sheet.clone()),
            ("--plot", import.plot.clone()),
            ("--visit", import.visit.clone()),
            ("--area", import.design.area_m2.map(|m2| m2.to_string())),
            (
                "--baf",
                import
                    .design
                    .basal_area_factor
                    .map(|factor| factor.to_string()),
            ),
            ("--species-codes", self.species.codes.clone()),
            ("--encoding", import.encoding.clone()),
            ("--scan", self.scan.route.map(|route| route.name().into())),
            (
                "--top-window",
                self.scan.top_window_m.map(|m| m.to_string()),
            ),
            (
                "--min-height",
                self.scan.min_height_m.map(|m| m.to_string()),
            ),
            (
                "--survey",
                self.survey.as_ref().map(|survey| path(&survey.stand)),
            ),
            ("--crs", import.crs.clone()),
            ("--elevation-unit", self.elevation_unit.map(String::from)),
            ("--outline", self.outline.as_ref().map(path)),
            (
                "--max-elevation",
                self.max_elevation_m.map(|m| m.to_string()),
            ),
            ("--cell-size", self.cell_size_m.map(|m| m.to_string())),
            (
                "--bounds",
                self.bounds
                    .map(|bounds| bounds.map(|value| value.to_string()).join(",")),
            ),
            ("--plot-radius", self.plot_radius_m.map(|m| m.to_string())),
            ("--default-species", self.default_species.clone()),
            ("--seed", (self.seed != 0).then(|| self.seed.to_string())),
        ];

        let mut options: Vec<(&str, String)> = Vec::new();
        for (field, header) in &import.columns {
            options.push(("--column", format!("{field}={header}")));
        }
        for (field, unit) in &import.units {
            options.push(("--unit", format!("{field}={unit}")));
        }
        for (code, status) in &import.statuses {
            options.push(("--status", format!("{code}={}", status.name())));
        }
        for (header, values) in &import.filters {
            options.extend(
                values
                    .iter()
                    .map(|value| ("--where", format!("{header}={value}"))),
            );
        }
        for plot in &import.design.nested {
            options.push((
                "--nested-plot",
                format!("{}:{}", plot.below_dbh_cm, plot.area_m2),
            ));
        }
        for (name, meaning) in &self.species.names {
            options.push(("--species-name", format!("{name}={meaning}")));
        }
        options.extend(
            self.species_files
                .iter()
                .map(|file| ("--species", path(file))),
        );
        let terrain = self.terrain.iter().chain(&self.more_terrain);
        options.extend(terrain.map(|file| ("--terrain", path(file))));
        options.extend(self.cloud_files().map(|file| ("--cloud", path(file))));
        options.extend(self.images.iter().map(|file| ("--image", path(file))));
        options.extend(
            single
                .into_iter()
                .filter_map(|(flag, value)| Some((flag, value?))),
        );

        let mut words = vec!["standwalk".to_owned(), quoted(&path(&self.stand))];
        words.extend(
            options
                .iter()
                .map(|(flag, value)| format!("{flag} {}", quoted(value))),
        );
        let of_rows = [
            import.lines.map(Choice::Lines),
            import.extra_rows.map(Choice::ExtraRows),
            import.numbered_columns.map(Choice::NumberedColumns),
        ];
        words.extend(of_rows.iter().flatten().map(Choice::typed));
        words.extend(self.true_density.then(|| "--true-density".to_owned()));
        words.join(" ")
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::survey::Field;

    #[test]
    fn the_command_line_repeats_the_choices() {
        let mut source = Source {
            bounds: Some([0.0, -1.0, 2.0, 3.5]),
            ..Source::of("my trees.csv")
        };
        source.import.columns.insert(Field::Dbh, "D (cm)".into());
        assert_eq!(
            source.command_line(),
            "standwalk 'my trees.csv' --column 'dbh=D (cm)' --bounds 0,-1,2,3.5"
        );
    }
}
