//! The Checks tab: the trees that look like typing errors, and the corrections that have been made.

use super::{theme, widgets};
use crate::{
    app::{
        actions::Actions,
        background::{Background, Busy},
        camera::Look,
        stand::OpenStand,
        work::{Edit, OpenDocument},
    },
    base::tr,
    forest::oddities::{self, Oddity},
    stand::scene::Scene,
};
use bevy::prelude::{DetectChanges, InMut, Local, Res, ResMut};
use bevy_egui::egui::{RichText, Ui};

/// Longer lists would only slow the panel. The command line prints all the odd trees.
const MAX_LISTED: usize = 200;

#[derive(Default)]
pub struct Checks {
    found: Option<Vec<Oddity>>,
    task: Background<Vec<Oddity>>,
}

pub fn show(
    InMut(ui): InMut<Ui>,
    (document, stand): (Res<OpenDocument>, Res<OpenStand>),
    mut checks: Local<Checks>,
    mut busy: ResMut<Busy>,
    mut actions: Actions,
) {
    if stand.is_changed() {
        let scene = stand.scene.clone();
        let task = Background::start(move || oddities::find(&scene.stand, &scene.catalogue));
        *checks = Checks { found: None, task };
    }
    checks.found = checks.task.take().or(checks.found.take());
    busy.0 |= checks.task.is_running();

    match &checks.found {
        Some(found) => odd_trees(ui, found, &stand.scene, &mut actions),
        None => drop(ui.spinner()),
    }
    corrections(ui, &document, &stand.scene, &mut actions);
}

fn odd_trees(ui: &mut Ui, found: &[Oddity], scene: &Scene, actions: &mut Actions) {
    widgets::section(ui, &tr!("checks-odd-trees", count = found.len()));
    widgets::remark(
        ui,
        if found.is_empty() {
            tr!("checks-none-odd")
        } else {
            tr!("checks-may-be-true")
        },
    );
    for odd in found.iter().take(MAX_LISTED) {
        let label = &scene.stand.trees[odd.row].label;
        if ui.link(tr!("checks-look-at", label)).clicked() {
            actions.send(Look::Select(Some(scene.register().id(odd.row))));
        }
        ui.label(
            RichText::new(odd.reason.as_sentence())
                .color(theme::WARNING)
                .size(widgets::SMALL_TEXT),
        );
    }
}

/// The latest comes first.
fn corrections(ui: &mut Ui, document: &OpenDocument, scene: &Scene, actions: &mut Actions) {
    let all = document.tree_corrections();
    widgets::section(ui, &tr!("checks-corrections", count = all.len()));
    widgets::remark(ui, tr!("checks-file-is-unchanged"));
    if let Some(lost) = scene.lost_corrections() {
        widgets::caution(ui, &lost.message);
    }
    for (place, correction) in all.iter().enumerate().rev().take(MAX_LISTED) {
        let mut text = correction.account().as_sentence();
        if !correction.is_of(&scene.stand.part) {
            let names = [&correction.plot, &correction.visit].into_iter().flatten();
            let part = Vec::from_iter(names.map(String::as_str)).join(" ");
            text = tr!("checks-elsewhere", part, text);
        }
        ui.label(RichText::new(text).size(widgets::SMALL_TEXT));
        if ui.small_button(tr!("checks-withdraw")).clicked() {
            actions.send(Edit::WithdrawCorrection(place));
        }
    }
}
