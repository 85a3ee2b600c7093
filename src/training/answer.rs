//! The `.answer` file: one person's marking in one exercise. docs/exercises.md describes it.

use super::{Exercise, Thinning, TrainingMessage, from_versioned_toml};
use crate::{
    base::{Result, StoredFile, bail},
    forest::gauge::{FACTORS, Sweep},
    survey::{Row, identity::Digest},
};
use serde::{Deserialize, Serialize};

pub const ANSWER_EXTENSION: &str = "answer";
const FORMAT_VERSION: u32 = 1;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Answer {
    version: u32,
    pub name: String,
    /// The exercise's title, for a reader. The fingerprint is what counts.
    pub exercise: String,
    /// For each round, the trees that were marked, by their places in the exercise's list from 1.
    fell: Vec<Vec<usize>>,
    keep: Vec<Vec<usize>>,
    pub sweeps: Vec<Sweep>,
    /// It comes last, so that a file which was cut short lacks it.
    pub fingerprint: Digest,
}

impl Answer {
    /// There is one thinning for each round. Trees that came up after the survey are left out.
    pub fn new(exercise: &Exercise, thinnings: &[Thinning], sweeps: &[Sweep]) -> Self {
        let surveyed = thinnings.first().map_or(0, |first| first.stand.trees.len());
        let numbers = |rows: &[usize]| {
            Vec::from_iter(
                rows.iter()
                    .filter(|row| **row < surveyed)
                    .map(|row| row + 1),
            )
        };
        Self {
            version: FORMAT_VERSION,
            name: String::new(),
            exercise: exercise.title.original().into(),
            fell: thinnings.iter().map(|own| numbers(&own.felled)).collect(),
            keep: thinnings.iter().map(|own| numbers(&own.kept)).collect(),
            sweeps: sweeps.into(),
            fingerprint: exercise.fingerprint(),
        }
    }

    /// An answer with no name takes that of its file.
    pub fn read(file: &StoredFile) -> Result<Self> {
        let invalid = |reason| TrainingMessage::InvalidAnswer { reason };
        let read = from_versioned_toml(&file.read_typed()?, FORMAT_VERSION, invalid);
        let mut answer: Self = read.map_err(|error| error.within(file))?;
        if answer.name.trim().is_empty() {
            answer.name = file
                .path()
                .file_stem()
                .unwrap_or_default()
                .to_string_lossy()
                .into();
        }
        Ok(answer)
    }

    pub fn write(&self, file: &StoredFile) -> Result<()> {
        let text = toml::to_string(self).expect("an answer is plain data");
        file.write_bytes(format!("# An answer to a Standwalk exercise.\n{text}").as_bytes())
    }

    /// Refuses an answer to another exercise, and one that does not fit this one's rounds and `tree_count` trees.
    pub fn check(&self, exercise: &Exercise, tree_count: usize) -> Result<()> {
        if self.fingerprint != exercise.fingerprint() {
            bail!(TrainingMessage::ForeignAnswer {
                title: self.exercise.clone()
            });
        }
        let rounds = exercise.rounds.len();
        if self.fell.len() != rounds || self.keep.len() != rounds {
            bail!(TrainingMessage::AnswerLacksRounds { rounds });
        }
        let mut numbers = self.fell.iter().chain(&self.keep).flatten();
        if let Some(&number) = numbers.find(|number| !(1..=tree_count).contains(number)) {
            bail!(TrainingMessage::AnswerNamesNoTree {
                number,
                count: tree_count
            });
        }
        if !self
            .sweeps
            .iter()
            .all(|sweep| sweep.at_m.is_finite() && FACTORS.contains(&sweep.factor))
        {
            bail!(TrainingMessage::BadSweep);
        }
        Ok(())
    }

    pub fn felled_in(&self, round: usize) -> impl Iterator<Item = Row> {
        self.fell[round].iter().map(|number| Row::new(number - 1))
    }

    pub fn kept_in(&self, round: usize) -> impl Iterator<Item = Row> {
        self.keep[round].iter().map(|number| Row::new(number - 1))
    }
}
