//! The card of the tree that is looked at.

use super::{frame, theme, widgets};
use crate::{
    app::{
        camera::{Controls, Rig, Viewport},
        exercise::Session,
        stand::{MainView, ShownState},
        tools::Kit,
    },
    base::{Quantity, locale, tr},
    stand::view::View,
    survey::{Estimated, Mark},
};
use bevy::prelude::{InMut, Res, Single, With};
use bevy_egui::egui::{self, RichText, Ui, vec2};

/// The card hangs this far from the aim, clear of the stem.
const OFFSET: egui::Vec2 = vec2(46.0, 26.0);
const MAX_WIDTH: f32 = 230.0;
/// Defects and microhabitats are named only for a walker who is this near. In an exercise, so is the quality.
const SIGHT_M: f32 = 12.0;

pub fn show(
    InMut(ui): InMut<Ui>,
    state: Single<&ShownState, With<MainView>>,
    (kit, session): (Res<Kit>, Option<Res<Session>>),
    (controls, rig, viewport): (Res<Controls>, Res<Rig>, Res<Viewport>),
) {
    let aim = controls
        .aim_on_screen
        .unwrap_or(viewport.main_pane().center());
    let is_sweeping = kit.counts.last().is_some_and(|count| !count.is_finished());
    let aimed = controls
        .aimed
        .filter(|_| !is_sweeping && viewport.main_pane().contains(aim));
    let Some(row) = aimed.and_then(|tree| state.row_of_id(tree)) else {
        return;
    };
    let scene = &state.scene;
    let tree = state.tree(row);

    let area = egui::Area::new("tree card".into())
        .constrain_to(widgets::to_egui_rect(viewport.free))
        .fixed_pos(widgets::to_egui(aim) + OFFSET);
    area.order(egui::Order::Middle)
        .interactable(false)
        .show(ui.ctx(), |ui| {
            frame().show(ui, |ui| {
                ui.set_max_width(MAX_WIDTH);
                ui.spacing_mut().item_spacing.y = 2.0;
                // A species that the catalogue lacks keeps the survey's own name.
                let species = scene.species(&tree);
                let name = if species.is_called(&tree.species) {
                    species.common_name()
                } else {
                    &tree.species
                };
                let heading = format!("{}  {name}", tree.label);
                ui.label(RichText::new(heading).size(widgets::LARGE_TEXT).strong());

                let mut facts = vec![tr!(
                    "wood-dbh",
                    dbh = Quantity::Diameter.with_symbol(tree.dbh_cm, 0)
                )];
                if tree.estimated.has(Estimated::DBH) && !tree.estimated.has(Estimated::GROWN) {
                    facts.push(tr!("common-estimated").into());
                }
                let is_near = rig.view == View::Walk
                    && scene.local(tree.position_m).distance(rig.walker.at) < SIGHT_M;
                let is_judged =
                    is_near || !session.as_ref().is_some_and(|session| session.is_marking());
                facts.extend(tree.surveyed_grade.map(|grade| match is_judged {
                    true => tr!("wood-quality", grade = grade.name()),
                    false => tr!("wood-too-far-to-judge").into(),
                }));
                facts.extend((!tree.is_live()).then(|| locale::name(tree.status.name()).into()));
                ui.label(facts.join(widgets::BETWEEN_REMARKS));

                if is_near && tree.status.is_standing() {
                    widgets::features(ui, scene, row);
                }
                if tree.is_live() && !session.is_some_and(|session| session.hides_values()) {
                    let amount = state.market.written(state.net_value(row));
                    ui.colored_label(theme::FAINT, tr!("wood-worth", amount));
                }
                match tree.mark {
                    _ if !tree.status.is_standing() => {}
                    Mark::Fell => drop(ui.colored_label(theme::FELL, tr!("wood-marked-to-fell"))),
                    Mark::Keep => drop(ui.colored_label(theme::KEEP, tr!("wood-marked-to-keep"))),
                    Mark::None => {}
                }
            });
        });
}
