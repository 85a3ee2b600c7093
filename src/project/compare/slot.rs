//! One place in the compare view, with every choice about it. Projects store this.

use super::WoodColour;
use crate::{
    base::{Result, Store, StoredFile, bail, locale, tr},
    forest::species::Catalogue,
    plants::{
        fitting::{FitOptions, Leaf, Method},
        lsystem::{Form, FormOptions, lessons},
    },
    project::ProjectMessage,
    scans::lidar,
    survey::identity::TreeRef,
};
use serde::{Deserialize, Serialize};
use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Subject {
    /// A built-in form.
    Form(String),
    /// A grammar file.
    File(PathBuf),
    Cloud(PathBuf),
    /// A tree of the project's stand.
    Tree(Arc<TreeRef>),
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Slot {
    pub subject: Subject,
    pub label: Option<String>,
    /// This holds the grammar's text once it has been edited in the window.
    pub text: Option<String>,
    pub leaves: bool,
    pub colour: WoodColour,
    pub style: String,
    pub method: Method,
    pub leaf: Leaf,
    /// A scanned tree is fitted as this species.
    pub species: Option<String>,
    pub stage: u8,
    pub points: bool,
    /// This id picks one tree of a segmented cloud.
    pub tree_id: Option<u32>,
    pub ground_m: Option<f64>,
    pub options: FormOptions,
}

impl Default for Slot {
    fn default() -> Self {
        Self {
            subject: Subject::Form("broadleaf".into()),
            label: None,
            text: None,
            leaves: true,
            colour: WoodColour::Bark,
            style: "branching".into(),
            method: Method::default(),
            leaf: Leaf::default(),
            species: None,
            stage: 3,
            points: true,
            tree_id: None,
            ground_m: None,
            options: FormOptions::default(),
        }
    }
}

impl Slot {
    /// Makes a slot from the name of a built-in form, a grammar file or a cloud.
    pub fn named(store: &Store, name: &str) -> Self {
        let path = Path::new(name);
        let file = store.file(path);
        let is_table = ["csv", "txt"].contains(&file.extension().as_str());
        let is_cloud = lidar::is_cloud_file(path) || (is_table && !holds_a_grammar(&file));

        let subject = if is_cloud {
            Subject::Cloud(path.into())
        } else if file.is_file() {
            Subject::File(path.into())
        } else {
            Subject::Form(name.into())
        };
        Self {
            subject,
            leaves: !is_cloud,
            ..Self::default()
        }
    }

    pub fn built_in(form: &str) -> Self {
        Self {
            subject: Subject::Form(form.into()),
            ..Self::default()
        }
    }

    pub fn file_mut(&mut self) -> Option<&mut PathBuf> {
        match &mut self.subject {
            Subject::File(path) | Subject::Cloud(path) => Some(path),
            Subject::Form(_) | Subject::Tree(_) => None,
        }
    }

    pub fn title(&self) -> String {
        self.label.clone().unwrap_or_else(|| match &self.subject {
            Subject::Form(name) => name.clone(),
            Subject::File(path) | Subject::Cloud(path) => path
                .file_stem()
                .unwrap_or_default()
                .to_string_lossy()
                .into_owned(),
            Subject::Tree(tree) => format!("tree {}", tree.name()),
        })
    }

    pub fn has_grammar(&self) -> bool {
        matches!(self.subject, Subject::Form(_) | Subject::File(_))
    }

    pub fn is_stand_tree(&self) -> bool {
        matches!(self.subject, Subject::Tree(_))
    }

    pub fn fit_options(&self) -> Result<FitOptions<'static>> {
        let species = self
            .species
            .as_deref()
            .and_then(Catalogue::built_in_species);
        if let (Some(name), None) = (&self.species, species) {
            bail!(ProjectMessage::UnknownScanSpecies { name: name.clone() });
        }
        Ok(FitOptions {
            method: self.method,
            leaf: self.leaf,
            species,
            seed: self.options.seed,
        })
    }

    /// Whether it has cuts that are not just a lesson's.
    pub fn has_own_cuts(&self) -> bool {
        let cuts = &self.options.cuts;
        let is_lesson =
            |name: &&str| lessons::named(name).is_some_and(|lesson| lesson.cuts == *cuts);
        !cuts.is_empty() && !lessons::NAMES.iter().any(is_lesson)
    }

    pub fn last_cut_step(&self) -> Option<u32> {
        self.options.cuts.iter().map(|cut| cut.step).max()
    }

    pub fn unpruned_twin(&self) -> Self {
        let mut twin = self.clone();
        twin.options.cuts.clear();
        twin.label = Some(format!("{}, unpruned", self.title()));
        twin
    }

    /// Whether its grammar is in no file and no built-in form, as a fit's is until it is saved.
    pub fn is_only_text(&self) -> bool {
        matches!(&self.subject, Subject::Form(name) if Form::named(name).is_none())
    }

    /// Returns the title in the current language. The words that Standwalk itself put into it are stored in English.
    pub fn shown_title(&self) -> String {
        fn translated(title: &str) -> String {
            if let Some(own) = locale::translation_of(title) {
                own.into()
            } else if let Some(whole) = title.strip_suffix(", unpruned") {
                tr!("title-unpruned", title = translated(whole))
            } else if let Some(scan) = title.strip_suffix(" fitted") {
                tr!("title-fitted", scan)
            } else if let Some(label) = title.strip_prefix("tree ") {
                tr!("common-tree", label)
            } else {
                title.into()
            }
        }
        translated(&self.title())
    }

    /// Returns a slot that holds a scan's fit as a grammar, to be edited.
    pub fn with_fit(&self, grammar: &str) -> Self {
        Self {
            subject: Subject::Form(format!("{} fitted", self.title())),
            text: Some(grammar.into()),
            leaves: self.leaves,
            colour: self.colour,
            options: FormOptions {
                steps: self.last_cut_step().map(f64::from),
                cuts: self.options.cuts.clone(),
                ..FormOptions::default()
            },
            ..Self::default()
        }
    }

    /// Returns the slot's grammar, if it holds one.
    pub fn form(&self, store: &Store) -> Option<Result<Form>> {
        let name = match &self.subject {
            Subject::Form(name) => name.clone(),
            Subject::File(path) => path.display().to_string(),
            Subject::Cloud(_) | Subject::Tree(_) => return None,
        };
        Some(match self.text.clone() {
            Some(text) => Ok(Form { name, text }),
            None => Form::find(store, &name),
        })
    }

    /// Replaces the grammar's text. The sliders stay as they are set, except one whose own `#define` was given a new
    /// value.
    pub fn edit_grammar(&mut self, before: &str, after: String) {
        self.options.set.retain(|name, _| {
            let values = defined_value(before, name).zip(defined_value(&after, name));
            values.is_none_or(|(old, new)| old == new)
        });
        self.text = Some(after);
    }
}

/// Returns the start of a file in lower case, or nothing if the file cannot be read.
fn lower_case_head(file: &StoredFile) -> String {
    let head = file.head().unwrap_or_default();
    String::from_utf8_lossy(&head).to_lowercase()
}

/// Whether a text file holds a grammar. Rules that are copied from another program are often kept in a `.txt` file, as
/// points are.
fn holds_a_grammar(file: &StoredFile) -> bool {
    let head = lower_case_head(file);
    ["axiom", "premise", "->", "→"]
        .iter()
        .any(|mark| head.contains(mark))
}

/// Whether a file that could be anything, such as one that was dropped, holds a grammar.
pub fn is_grammar_file(file: &StoredFile) -> bool {
    match file.extension().as_str() {
        "lsys" | "l" | "lpy" => true,
        "txt" => names_an_axiom(file),
        _ => false,
    }
}

/// Whether a line begins as a grammar's first does. An arrow would not do, since a survey's remarks can hold one.
fn names_an_axiom(file: &StoredFile) -> bool {
    let head = lower_case_head(file);
    head.lines()
        .filter_map(|line| {
            line.split(|c: char| !c.is_alphanumeric())
                .find(|word| !word.is_empty())
        })
        .any(|first| ["axiom", "premise", "ω"].contains(&first))
}

/// Returns the value of a `#define` as it is written. This goes by lines, since a grammar that is being typed seldom
/// parses.
fn defined_value<'a>(grammar: &'a str, name: &str) -> Option<&'a str> {
    grammar.lines().rev().find_map(|line| {
        let rest = line
            .trim_start()
            .strip_prefix("#define")?
            .trim_start()
            .strip_prefix(name)?;
        let is_longer_name = rest.starts_with(|c: char| c.is_alphanumeric() || c == '_');

        let before_comment = rest.split("//").next()?.split("/*").next()?;
        // A lone slash is a comment half typed.
        (!is_longer_name).then(|| before_comment.trim().trim_end_matches('/').trim_end())
    })
}
