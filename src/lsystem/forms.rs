//! Named grammars, built in or from a file, and growing them with the user's options.

use super::{Grammar, Skeleton, TropismModel, growth, parser};
use crate::base::{Message, Result, bail, files, limits};
use include_dir::{Dir, include_dir};
use serde::{Deserialize, Serialize};
use std::{collections::BTreeMap, path::Path};

static BUILT_IN: Dir = include_dir!("$CARGO_MANIFEST_DIR/assets/forms");

#[derive(Debug, Clone, PartialEq)]
pub struct Form {
    pub name: String,
    pub text: String,
}

/// What may be changed without editing the grammar. Projects store it.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct FormOptions {
    /// A fraction is the moment between two steps.
    pub steps: Option<f64>,
    pub set: BTreeMap<String, f64>,
    pub seed: u64,
    pub tropism: Option<TropismModel>,
    pub force: Option<String>,
    pub influence: Option<usize>,
}

#[derive(Debug, Clone)]
pub struct Plant {
    pub skeleton: Skeleton,
    pub modules: usize,
    pub grammar: Grammar,
}

impl Form {
    pub fn built_in() -> Vec<Self> {
        let form = |file: &include_dir::File| {
            Some(Self {
                name: file.path().file_stem()?.to_str()?.into(),
                text: file.contents_utf8()?.into(),
            })
        };
        BUILT_IN.files().filter_map(form).collect()
    }

    pub fn named(name: &str) -> Option<Self> {
        Some(Self {
            name: name.into(),
            text: BUILT_IN
                .get_file(format!("{name}.lsys"))?
                .contents_utf8()?
                .into(),
        })
    }

    /// A file, or failing that a built-in name.
    pub fn find(name: &str) -> Result<Self> {
        match Self::named(name) {
            Some(form) if !Path::new(name).is_file() => Ok(form),
            None if !name.contains(['.', '/', '\\']) && !Path::new(name).exists() => {
                let nearest = Self::built_in()
                    .into_iter()
                    .map(|form| form.name)
                    .min_by_key(|known| strsim::levenshtein(known, name));
                bail!(Message::NoSuchForm {
                    name: name.to_string(),
                    nearest: nearest.unwrap_or_default()
                })
            }
            _ => Ok(Self {
                name: name.into(),
                text: files::read_typed(Path::new(name))?,
            }),
        }
    }

    /// The comment on the first line.
    pub fn description(&self) -> &str {
        self.text
            .lines()
            .next()
            .and_then(|line| line.strip_prefix("//"))
            .unwrap_or("")
            .trim()
    }

    pub fn compile(&self, options: &FormOptions) -> Result<Grammar> {
        let mut grammar = parser::parse(&self.text, &options.set)?;
        let tropism = &mut grammar.settings.tropism;
        if let Some(force) = &options.force {
            tropism.force = parser::parse_force(force)?;
            if tropism.model == TropismModel::None {
                tropism.model = TropismModel::Taper;
            }
        }

        tropism.model = options.tropism.unwrap_or(tropism.model);
        tropism.influence = options.influence.unwrap_or(tropism.influence).max(1);
        Ok(grammar)
    }

    pub fn grow(&self, options: &FormOptions) -> Result<Plant> {
        let grammar = self.compile(options)?;
        let (skeleton, modules) = grammar.grow(
            options.steps.unwrap_or(grammar.settings.steps.into()),
            options.seed,
        )?;
        Ok(Plant {
            skeleton,
            modules,
            grammar,
        })
    }
}

impl Grammar {
    /// The bent skeleton after `time` steps, and its number of modules.
    pub(crate) fn grow(&self, time: f64, seed: u64) -> Result<(Skeleton, usize)> {
        if !(0.0..=f64::from(limits::STEPS)).contains(&time) {
            bail!(Message::StepsOutOfRange {
                steps: time,
                limit: limits::STEPS
            });
        }
        let (mut skeleton, modules) = growth::skeleton_at(self, time, seed)?;
        self.settings.tropism.bend(&mut skeleton);
        Ok((skeleton, modules))
    }
}
