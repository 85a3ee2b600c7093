//! Exercises in marking: a brief with conditions, the answers to it, and how they are judged and compared.

pub mod agreement;
mod answer;
mod best;
pub mod class;
mod exercise;
mod judge;
pub mod markings;
pub mod measures;
mod messages;
pub mod notable;
mod outcome;

#[cfg(test)]
pub mod tests;

pub use answer::{ANSWER_EXTENSION, Answer};
pub use exercise::{BUILT_IN_EXERCISES, EXERCISE_EXTENSION, Exercise, GuideStep, Text, Tool};
pub use judge::{Judge, Verdict};
pub use measures::Condition;
pub use messages::TrainingMessage;
pub use outcome::{AgainstBest, Outcome, Thinning};

use crate::base::{Error, Result, bail};
use serde::{Deserialize, de::DeserializeOwned};

/// Reads an exercise or an answer, unless a later Standwalk has written it.
fn from_versioned_toml<T: DeserializeOwned>(
    text: &str,
    newest: u32,
    invalid: fn(String) -> TrainingMessage,
) -> Result<T> {
    #[derive(Deserialize)]
    struct Versioned {
        version: u32,
    }

    let located = |error: toml::de::Error| {
        let start = error.span().map_or(0, |span| span.start);
        let line = text[..start].matches('\n').count() + 1;
        Error::input(invalid(error.message().into())).on_line(line as u32)
    };
    let Versioned { version } = toml::from_str(text).map_err(located)?;
    if version > newest {
        bail!(TrainingMessage::NewerTrainingFile { version, newest });
    }
    toml::from_str(text).map_err(located)
}
