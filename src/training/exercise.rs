//! The `.exercise` file, which holds a brief, its conditions and its stand. docs/exercises.md describes it.

use super::{Condition, TrainingMessage, from_versioned_toml};
use crate::{
    base::{
        Error, Locale, Result, Store, StoredFile, bail, listing,
        locale::Language,
        progress::UNWATCHED,
        toml_lines::{self, Fault},
    },
    forest::{
        growth::{MAX_YEARS, Settings},
        terrain::Terrain,
        value::Market,
    },
    project::{Document, Project},
    stand::scene::{HeldStand, Scene, Source},
    survey::{Mark, habitat::Microhabitat, identity::Digest, tree_list},
};
use serde::{Deserialize, Serialize};
use std::{collections::BTreeMap, path::Path, sync::Arc};

pub const EXERCISE_EXTENSION: &str = "exercise";
const FORMAT_VERSION: u32 = 1;
/// Nobody marks more trees by hand, and the search for the best marking would take seconds.
const MAX_TREES: usize = 5000;
/// A thinning's effect shows well within this many years.
const USUAL_YEARS: u32 = 20;

/// The names and the files of the built-in exercises. Each builds on those before it.
pub const BUILT_IN_EXERCISES: [(&str, &str); 6] = [
    (
        "first-walk",
        include_str!("../../assets/exercises/first-walk.exercise"),
    ),
    (
        "cruise",
        include_str!("../../assets/exercises/cruise.exercise"),
    ),
    (
        "fir-structure",
        include_str!("../../assets/exercises/fir-structure.exercise"),
    ),
    (
        "crop-trees",
        include_str!("../../assets/exercises/crop-trees.exercise"),
    ),
    (
        "habitat",
        include_str!("../../assets/exercises/habitat.exercise"),
    ),
    (
        "rotation",
        include_str!("../../assets/exercises/rotation.exercise"),
    ),
];

/// What a walker can have in hand.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Tool {
    /// It picks a tree, and does nothing to it.
    #[default]
    Hand,
    FellPaint,
    KeepPaint,
    Caliper,
    Hypsometer,
    Gauge,
    Saw,
}

impl Tool {
    pub const ALL: [Self; 7] = [
        Self::Hand,
        Self::FellPaint,
        Self::KeepPaint,
        Self::Caliper,
        Self::Hypsometer,
        Self::Gauge,
        Self::Saw,
    ];
}

/// One control that a guided exercise teaches.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum GuideStep {
    Look,
    Walk,
    Pick,
    Caliper,
    Hypsometer,
    Keep,
    Fell,
    Saw,
    Sweep,
    Competitors,
}

/// Words in one language, or in each.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(
    untagged,
    expecting = "expected a text, or a table with the texts `en` and `zh`"
)]
pub enum Text {
    Plain(String),
    Translated { en: String, zh: String },
}

impl Text {
    pub fn shown(&self) -> &str {
        match self {
            Self::Translated { zh, .. } if Locale::current().language == Language::Chinese => zh,
            _ => self.original(),
        }
    }

    pub fn original(&self) -> &str {
        let (Self::Plain(text) | Self::Translated { en: text, .. }) = self;
        text
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Exercise {
    version: u32,
    pub title: Text,
    pub brief: Text,
    /// The hand is always there too.
    #[serde(default = "usual_tools")]
    pub tools: Vec<Tool>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub steps: Vec<GuideStep>,
    /// Whether money and habitat points are shown before the marking is handed in.
    #[serde(default)]
    pub shows_values: bool,
    /// The stand is marked in each of these years.
    #[serde(default = "one_round")]
    pub rounds: Vec<u32>,
    /// The debrief looks ahead to this year.
    #[serde(default = "usual_years")]
    pub years: u32,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub habitat_weights: BTreeMap<String, f64>,
    #[serde(default, rename = "condition")]
    pub conditions: Vec<Condition>,
    #[serde(default)]
    growth: Settings,
    #[serde(default, skip_serializing_if = "Market::is_default")]
    market: Market,
    stand: Arc<HeldStand>,
}

/// A marker has no saw. The trees come down when the marking is handed in.
fn usual_tools() -> Vec<Tool> {
    Tool::ALL
        .into_iter()
        .filter(|tool| ![Tool::Hand, Tool::Saw].contains(tool))
        .collect()
}

fn one_round() -> Vec<u32> {
    vec![0]
}

fn usual_years() -> u32 {
    USUAL_YEARS
}

impl Exercise {
    /// Makes an exercise of the document's stand as it was surveyed, with the document's prices and growth settings. It
    /// has no words and no conditions yet.
    pub fn of(document: &Document, scene: &Scene) -> Result<Self> {
        let count = scene.stand.trees.len();
        if count > MAX_TREES {
            bail!(TrainingMessage::TooManyTreesToMark {
                count,
                limit: MAX_TREES
            });
        }
        let mut stand = scene.stand.with_trees(scene.stand.trees.clone());
        stand
            .trees
            .iter_mut()
            .for_each(|tree| tree.mark = Mark::None);
        let mut list = Vec::new();
        tree_list::write(&mut list, &stand, &[], UNWATCHED).expect("memory takes any bytes");

        let species = scene
            .source
            .species_files
            .iter()
            .map(|path| scene.store.file(path).read_typed());
        let of_project = scene
            .source
            .held
            .iter()
            .flat_map(|held| held.species.clone())
            .map(Ok);
        Ok(Self {
            version: FORMAT_VERSION,
            title: Text::Plain(scene.title().into()),
            brief: Text::Plain(String::new()),
            tools: usual_tools(),
            steps: Vec::new(),
            shows_values: false,
            rounds: one_round(),
            years: USUAL_YEARS,
            habitat_weights: BTreeMap::new(),
            conditions: Vec::new(),
            growth: document.scenario().settings(),
            market: Market::clone(document.project().market()),
            stand: Arc::new(HeldStand {
                is_level: matches!(*scene.terrain, Terrain::Flat),
                seed: scene.source.seed,
                species: of_project.chain(species).collect::<Result<_>>()?,
                trees: String::from_utf8(list).expect("a tree list is text"),
            }),
        })
    }

    pub fn built_in() -> impl Iterator<Item = (&'static str, Self)> {
        let parsed = |(name, text)| {
            (
                name,
                Self::parse(text).expect("a test plays every built-in exercise"),
            )
        };
        BUILT_IN_EXERCISES.into_iter().map(parsed)
    }

    /// Reads a file, or else takes the built-in exercise of that name.
    pub fn named(store: &Store, name: &Path) -> Result<Self> {
        let file = store.file(name);
        if file.exists() || name.extension().is_some() {
            return Self::read(&file);
        }
        let found = Self::built_in().find(|(own, _)| name == Path::new(own));
        found.map(|(_, exercise)| exercise).ok_or_else(|| {
            Error::input(TrainingMessage::NoSuchExercise {
                name: name.into(),
                names: listing(
                    BUILT_IN_EXERCISES.map(|(name, _)| name),
                    BUILT_IN_EXERCISES.len(),
                ),
            })
        })
    }

    pub fn read(file: &StoredFile) -> Result<Self> {
        let bytes = file.read()?;
        let parsed =
            crate::base::text::decode(bytes, None).and_then(|(text, _)| Self::parse(&text));
        parsed.map_err(|error| error.within(file))
    }

    pub fn parse(text: &str) -> Result<Self> {
        let exercise: Self = from_versioned_toml(text, FORMAT_VERSION, |reason| {
            TrainingMessage::InvalidExercise { reason }
        })?;
        exercise.check().map_err(|fault| fault.in_text(text))?;
        Ok(exercise)
    }

    pub fn write(&self, file: &StoredFile) -> Result<()> {
        self.check()?;
        let text = toml::to_string(self).expect("an exercise is plain data");
        file.write_bytes(format!("# A Standwalk exercise.\n{text}").as_bytes())
    }

    pub fn check(&self) -> std::result::Result<(), Fault> {
        Fault::unless_within("years", self.years.into(), 1.0..=MAX_YEARS.into())?;
        let rise = self.rounds.is_sorted_by(|earlier, later| earlier < later);
        if self.rounds.first() != Some(&0) || !rise || self.rounds.last() >= Some(&self.years) {
            return Err(Fault::new("rounds", TrainingMessage::BadRounds));
        }
        if self.conditions.is_empty() {
            return Err(Fault::new("condition", TrainingMessage::NoCondition));
        }
        for (number, condition) in self.conditions.iter().enumerate() {
            let way = [
                toml_lines::Step::Key("condition"),
                toml_lines::Step::Item(number),
            ];
            condition.check().map_err(|fault| fault.under(way))?;
        }
        for (code, weight) in &self.habitat_weights {
            if Microhabitat::of_code(code).is_none_or(|own| own.code != code) {
                return Err(Fault::new(
                    "habitat_weights",
                    TrainingMessage::NoSuchMicrohabitat { code: code.clone() },
                ));
            }
            Fault::unless_within("habitat_weights", *weight, 0.0..=1e6)?;
        }
        self.growth
            .check()
            .map_err(|fault| fault.under([toml_lines::Step::Key("growth")]))?;
        self.market
            .check()
            .map_err(|fault| fault.under([toml_lines::Step::Key("market")]))
    }

    /// Tells its answers from those to other exercises. A teacher may still reword the brief, or change a condition.
    pub fn fingerprint(&self) -> Digest {
        Digest::default()
            .with_text(self.title.original())
            .with_text(&self.stand.trees)
    }

    /// Whether the brief asks for money, and so for ripe trees of good quality.
    pub fn asks_for_income(&self) -> bool {
        self.conditions
            .iter()
            .any(|condition| condition.figure.starts_with("income"))
    }

    /// Its name among the built-in exercises, if it is one of them.
    pub fn built_in_name(&self) -> Option<&'static str> {
        Self::built_in()
            .find(|(_, own)| own == self)
            .map(|(name, _)| name)
    }

    /// The title, in a form that can name a file.
    pub fn file_stem(&self) -> String {
        let words = self.title.original().split(|c: char| !c.is_alphanumeric());
        let words = Vec::from_iter(words.filter(|word| !word.is_empty()));
        if words.is_empty() {
            EXERCISE_EXTENSION.into()
        } else {
            words.join("-")
        }
    }

    /// A project of its stand, which is still to be read.
    pub fn document(&self, store: &Store) -> Result<Document> {
        let source = Source::holding(format!("{}.csv", self.file_stem()), self.stand.clone());
        let mut document = Document::new(Project::new(source), store);
        document.set_market(self.market.clone())?;
        let mut growth = self.growth.clone();
        // An answer names only the surveyed trees, so no others may come up before a later round.
        if self.rounds.len() > 1 {
            growth.ingrowth = Some(false);
        }
        document.set_growth(growth);
        Ok(document)
    }
}
