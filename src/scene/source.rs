//! Where a stand comes from, and every choice about reading it. Projects store this.

use crate::survey::ImportOptions;
use serde::{Deserialize, Serialize};
use std::path::{Path, PathBuf};

pub struct BuiltIn {
    pub name: &'static str,
    pub trees: &'static [u8],
    /// A heightmap and the elevation of its white.
    pub ground: Option<(&'static [u8], f64)>,
}

pub const BUILT_IN_STANDS: [BuiltIn; 3] = [
    BuiltIn {
        name: "fir-plot",
        trees: include_bytes!("../../stands/fir-plot.csv"),
        ground: None,
    },
    BuiltIn {
        name: "mixed-slope",
        trees: include_bytes!("../../stands/mixed-slope.csv"),
        ground: Some((include_bytes!("../../stands/mixed-slope.png"), 30.0)),
    },
    BuiltIn {
        name: "orchard",
        trees: include_bytes!("../../stands/orchard.csv"),
        ground: None,
    },
];

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Source {
    /// A file, or the name of a built-in stand.
    pub stand: PathBuf,
    /// A file, or `flat`.
    pub terrain: Option<PathBuf>,
    pub max_elevation_m: Option<f64>,
    pub cell_size_m: Option<f64>,
    pub bounds: Option<[f64; 4]>,
    pub plot_radius_m: Option<f64>,
    pub species_files: Vec<PathBuf>,
    pub default_species: Option<String>,
    /// A cloud to show over the trees.
    pub cloud: Option<PathBuf>,
    pub seed: u64,
    pub import: ImportOptions,
}

impl Source {
    pub fn of(stand: impl Into<PathBuf>) -> Self {
        Self {
            stand: stand.into(),
            ..Self::default()
        }
    }

    pub fn built_in(&self) -> Option<&'static BuiltIn> {
        BUILT_IN_STANDS
            .iter()
            .find(|stand| self.stand == Path::new(stand.name) && !self.stand.is_file())
    }

    pub fn terrain_file(&self) -> Option<&Path> {
        self.terrain
            .as_deref()
            .filter(|path| *path != Path::new("flat"))
    }

    /// Every file that is read.
    pub fn files_mut(&mut self) -> Vec<&mut PathBuf> {
        let has_stand = self.built_in().is_none();
        let has_terrain = self.terrain_file().is_some();
        let optional = [
            Some(&mut self.stand).filter(|_| has_stand),
            self.terrain.as_mut().filter(|_| has_terrain),
            self.cloud.as_mut(),
        ];

        optional
            .into_iter()
            .flatten()
            .chain(&mut self.species_files)
            .collect()
    }

    pub fn files(&self) -> Vec<PathBuf> {
        self.clone()
            .files_mut()
            .into_iter()
            .map(std::mem::take)
            .collect()
    }

    /// The command that opens the stand the same way.
    pub fn command_line(&self) -> String {
        let import = &self.import;
        let path = |path: &PathBuf| path.display().to_string();
        let single = [
            ("--sheet", import.sheet.clone()),
            ("--plot", import.plot.clone()),
            ("--encoding", import.encoding.clone()),
            ("--terrain", self.terrain.as_ref().map(path)),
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
            ("--cloud", self.cloud.as_ref().map(path)),
            ("--seed", (self.seed != 0).then(|| self.seed.to_string())),
        ];

        let options = (import
            .columns
            .iter()
            .map(|(field, header)| ("--column", format!("{field}={header}"))))
        .chain(
            import
                .units
                .iter()
                .map(|(field, unit)| ("--unit", format!("{field}={unit}"))),
        )
        .chain(
            import
                .statuses
                .iter()
                .map(|(code, status)| ("--status", format!("{code}={}", status.name()))),
        )
        .chain(
            self.species_files
                .iter()
                .map(|file| ("--species", path(file))),
        )
        .chain(
            single
                .into_iter()
                .filter_map(|(flag, value)| Some((flag, value?))),
        );

        let quoted = |word: &str| {
            let is_plain = word
                .chars()
                .all(|c| c.is_alphanumeric() || "=_-./,:".contains(c));
            if is_plain {
                word.to_owned()
            } else {
                format!("'{}'", word.replace('\'', "'\\''"))
            }
        };

        options.fold(
            format!("standwalk {}", quoted(&path(&self.stand))),
            |line, (flag, value)| format!("{line} {flag} {}", quoted(&value)),
        )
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
