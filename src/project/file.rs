//! The `.standwalk` file: versioned TOML. docs/projects.md describes it.

use super::{Project, paths, version_1};
use crate::{
    base::{Error, Message, Result, bail, files, text},
    project::compare::Slot,
    stand::{
        light,
        scenario::{Dated, Scenario},
        scene::Source,
        view::Camera,
    },
    survey::identity::TreeRef,
};
use serde::{Deserialize, Serialize, de::DeserializeOwned};
use std::{
    collections::HashMap,
    path::{Path, PathBuf},
    sync::Arc,
};

pub const EXTENSION: &str = "standwalk";
const FORMAT_VERSION: i64 = 2;

pub fn is_project(path: &Path) -> bool {
    files::extension(path) == EXTENSION
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct File {
    version: i64,
    style: Option<String>,
    source: Option<Source>,
    camera: Option<Camera>,
    #[serde(skip_serializing_if = "light::Settings::is_default")]
    light: light::Settings,
    #[serde(skip_serializing_if = "paths::Elsewhere::is_empty")]
    elsewhere: paths::Elsewhere,
    #[serde(rename = "slot", skip_serializing_if = "Vec::is_empty")]
    slots: Vec<Slot>,
    #[serde(rename = "scenario")]
    scenarios: Vec<ScenarioEntry>,
    /// Each tree that a command names is described once.
    #[serde(rename = "tree", skip_serializing_if = "Vec::is_empty")]
    trees: Vec<TreeEntry>,
}

#[derive(Serialize, Deserialize)]
struct ScenarioEntry {
    name: String,
    #[serde(default, rename = "command", skip_serializing_if = "Vec::is_empty")]
    commands: Vec<Dated<usize>>,
}

#[derive(Serialize, Deserialize)]
struct TreeEntry {
    number: usize,
    #[serde(flatten)]
    tree: Arc<TreeRef>,
}

impl Project {
    pub fn save(&self, path: &Path) -> Result<()> {
        let mut project = self.clone();
        let inputs: Vec<PathBuf> = project.files_mut().map(|file| file.clone()).collect();
        files::protect_inputs(path, &inputs)?;

        let elsewhere = paths::make_relative(project.files_mut(), path)?;
        let file = File {
            elsewhere,
            ..File::of(project)
        };

        let text = toml::to_string(&file).map_err(|error| {
            Error::input(Message::CannotSaveProject {
                path: path.into(),
                reason: error.to_string(),
            })
        })?;
        files::write_atomically(path, |out| write!(out, "# A Standwalk project.\n{text}"))
    }

    pub fn load(path: &Path) -> Result<Self> {
        let in_file = |error: Error| error.within(path.display());
        let (text, _) = text::decode(files::read(path)?, None).map_err(in_file)?;
        let (mut project, elsewhere) = parse(&text).map_err(in_file)?;

        paths::resolve(project.files_mut(), path, &elsewhere);
        Ok(project)
    }

    /// Every file that the project reads.
    fn files_mut(&mut self) -> impl Iterator<Item = &mut PathBuf> {
        let of_source = self.source.iter_mut().flat_map(Source::files_mut);
        of_source.chain(self.slots.iter_mut().filter_map(Slot::file_mut))
    }
}

fn parse(text: &str) -> Result<(Project, paths::Elsewhere)> {
    #[derive(Deserialize)]
    struct Versioned {
        version: i64,
    }

    // A large project takes long to parse, so it is parsed just once if it is of this format.
    let current = from_toml::<File>(text);
    let version = match &current {
        Ok(file) if file.version == FORMAT_VERSION => FORMAT_VERSION,
        _ => from_toml::<Versioned>(text)?.version,
    };
    match version {
        ..FORMAT_VERSION => version_1::migrate(from_toml(text)?),
        FORMAT_VERSION => current?.into_project(),
        _ => bail!(Message::NewerProject {
            version,
            newest: FORMAT_VERSION
        }),
    }
}

fn from_toml<T: DeserializeOwned>(text: &str) -> Result<T> {
    toml::from_str(text).map_err(invalid)
}

pub(super) fn invalid(error: toml::de::Error) -> Error {
    Error::input(Message::InvalidProject {
        reason: error.to_string(),
    })
}

impl File {
    fn of(project: Project) -> Self {
        let mut trees: Vec<TreeEntry> = Vec::new();
        let mut numbers = HashMap::new();
        let mut number_of = |tree: &Arc<TreeRef>| {
            let known = numbers.get(&tree.key()).copied();
            known
                .filter(|number: &usize| trees[number - 1].tree == *tree)
                .unwrap_or_else(|| {
                    let number = trees.len() + 1;
                    trees.push(TreeEntry {
                        number,
                        tree: tree.clone(),
                    });
                    numbers.insert(tree.key(), number);
                    number
                })
        };

        let entry = |scenario: Scenario| ScenarioEntry {
            name: scenario.name,
            commands: scenario
                .commands
                .iter()
                .map(|dated| dated.map_trees(&mut number_of))
                .collect(),
        };
        let scenarios = project.scenarios.into_iter().map(entry).collect();

        Self {
            version: FORMAT_VERSION,
            style: project.style,
            source: project.source,
            camera: project.camera,
            light: project.light,
            elsewhere: paths::Elsewhere::new(),
            slots: project.slots,
            scenarios,
            trees,
        }
    }

    fn into_project(self) -> Result<(Project, paths::Elsewhere)> {
        let mut trees = HashMap::new();
        for TreeEntry { number, tree } in self.trees {
            if trees.insert(number, tree).is_some() {
                bail!(Message::ProjectTreeTwice { number });
            }
        }

        let commands = self
            .scenarios
            .iter()
            .flat_map(|scenario| &scenario.commands);
        let mut numbers = commands.flat_map(|dated| dated.command.trees());
        if let Some(&number) = numbers.find(|number| !trees.contains_key(number)) {
            bail!(Message::ProjectLacksTree { number });
        }

        let scenario = |entry: ScenarioEntry| {
            let commands = entry
                .commands
                .iter()
                .map(|dated| dated.map_trees(|number| trees[number].clone()));
            Scenario {
                commands: commands.map(Arc::new).collect(),
                name: entry.name,
            }
        };
        let mut project = Project {
            source: self.source,
            slots: self.slots,
            style: self.style,
            camera: self.camera,
            light: self.light,
            ..Project::default()
        };
        if !self.scenarios.is_empty() {
            project.scenarios = self.scenarios.into_iter().map(scenario).collect();
        }
        Ok((project, self.elsewhere))
    }
}
