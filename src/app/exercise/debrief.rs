//! What the forest shows beside each page of the debrief, and saving the answer.

use super::{Session, Stage};
use crate::{
    app::{
        actions,
        camera::Look,
        settings::{self, Felling},
        timeline::{self, Plan},
        work::{OpenDocument, dialogs},
    },
    base::{Result, tr},
    stand::view::View,
    training::{Answer, Verdict},
};
use bevy::prelude::*;
use std::path::Path;

/// This is the place of the unthinned stand among the scenarios. The player's is the first.
pub const UNTHINNED: usize = 1;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Page {
    Verdict,
    Future,
    Trees,
}

pub struct Debrief {
    pub verdict: Verdict,
    pub page: Page,
    /// The notable tree that the walker stands before.
    pub visited: Option<usize>,
    pub is_saved: bool,
}

impl Debrief {
    pub fn new(verdict: Verdict) -> Self {
        Self {
            verdict,
            page: Page::Verdict,
            visited: None,
            is_saved: false,
        }
    }
}

fn with_debrief<T>(world: &mut World, work: impl FnOnce(&mut Debrief) -> T) -> Option<T> {
    match &mut world.get_resource_mut::<Session>()?.stage {
        Stage::Debrief(debrief) => Some(work(debrief)),
        _ => None,
    }
}

pub fn turn(world: &mut World, page: Page) -> Result<()> {
    with_debrief(world, |debrief| debrief.page = page);
    let exercise = world.resource::<Session>().exercise.clone();
    let last_round = exercise.rounds.last().copied().unwrap_or(0);

    match page {
        Page::Verdict => {
            settings::choose(world, Felling::After);
            timeline::perform(world, Plan::GoTo(last_round))
        }
        Page::Future => {
            add_unthinned(&mut world.resource_mut::<OpenDocument>())?;
            settings::choose(world, Felling::Beside(UNTHINNED));
            actions::perform(world, Look::Select(None).into())?;
            actions::perform(world, Look::Show(View::Oblique).into())?;
            timeline::perform(world, Plan::PlayUntil(exercise.years))
        }
        // The felled trees stand again, with their paint.
        Page::Trees => {
            settings::choose(world, Felling::Before);
            timeline::perform(world, Plan::GoTo(0))?;
            visit(world, 0)
        }
    }
}

fn add_unthinned(document: &mut OpenDocument) -> Result<()> {
    document.go_to(0);
    if document.project().scenarios().len() <= UNTHINNED {
        document.rename_scenario(tr!("debrief-yours"))?;
        document.branch(Some(tr!("debrief-unthinned")))?;
        document.choose_scenario(0);
    }
    Ok(())
}

pub fn visit(world: &mut World, number: usize) -> Result<()> {
    let row = with_debrief(world, |debrief| {
        debrief.visited = Some(number);
        debrief
            .verdict
            .notable
            .get(number)
            .map(|notable| notable.row)
    });
    let (Some(Some(row)), Some(scene)) = (row, world.resource::<OpenDocument>().scene()) else {
        return Ok(());
    };
    let tree = scene.register().id(row);
    actions::perform(world, Look::Select(Some(tree)).into())?;
    actions::perform(world, Look::WalkTo(tree).into())
}

pub fn save_answer(world: &mut World, path: &Path) -> Result<()> {
    let Some(mut answer) = with_debrief(world, |debrief| Answer::clone(&debrief.verdict.answer))
    else {
        return Ok(());
    };
    answer.name = world.resource::<Session>().name.trim().into();
    answer.write(&world.resource::<OpenDocument>().output(path)?)?;
    with_debrief(world, |debrief| debrief.is_saved = true);
    dialogs::announce_written(world, path, &[]);
    Ok(())
}
