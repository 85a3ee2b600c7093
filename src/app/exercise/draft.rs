//! The exercise that a teacher is making of the open stand.

use crate::{
    base::{Result, bail, progress::UNWATCHED},
    project::{Document, ProjectMessage},
    training::{Answer, Condition, Exercise, Judge, Text, Thinning, Tool, Verdict},
};
use bevy::prelude::Resource;
use std::sync::Arc;

#[derive(Resource, Clone, PartialEq)]
pub struct Draft {
    /// If it is empty, the stand's name is the title.
    pub title: String,
    pub brief: String,
    pub conditions: Vec<Condition>,
    pub has_saw: bool,
    pub shows_values: bool,
}

impl Default for Draft {
    fn default() -> Self {
        // Nearly every brief gives the weight of the thinning, and this is a moderate one.
        let weight = Condition {
            figure: "basal_area_percent".into(),
            min: Some(15.0),
            max: Some(25.0),
        };
        Self {
            title: String::new(),
            brief: String::new(),
            conditions: vec![weight],
            has_saw: false,
            shows_values: false,
        }
    }
}

impl Draft {
    pub fn exercise(&self, document: &Document) -> Result<Exercise> {
        let Some(scene) = document.scene() else {
            bail!(ProjectMessage::NothingToExport)
        };
        let mut exercise = Exercise::of(document, scene)?;
        if !self.title.trim().is_empty() {
            exercise.title = Text::Plain(self.title.trim().into());
        }
        exercise.brief = Text::Plain(self.brief.trim().into());
        exercise.conditions.clone_from(&self.conditions);
        exercise.tools.extend(self.has_saw.then_some(Tool::Saw));
        exercise.shows_values = self.shows_values;
        Ok(exercise)
    }

    /// Judges the teacher's own marks in the year of the survey, which tells whether the conditions can be met.
    pub fn own_verdict(document: &Document) -> Result<Verdict> {
        let exercise = Arc::new(Self::default().exercise(document)?);
        let thinning = Thinning::in_year(document, 0).expect("the stand is open");
        let answer = Answer::new(&exercise, &[thinning], &[]);
        Judge::new(exercise, UNWATCHED)?.verdict(&answer, UNWATCHED)
    }
}
