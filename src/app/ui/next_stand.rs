//! The part of the Growth tab that ends a rotation and starts the next.

use super::widgets;
use crate::{
    app::{actions::Actions, timeline::Plan},
    base::{Quantity, tr},
    forest::growth::{PLANTED_STEMS_PER_HA, Planting},
    stand::scenario::StandState,
};
use bevy_egui::egui::{self, TextEdit, Ui};

/// Seedlings at 2 by 2 m.
const USUAL_STEMS_PER_HA: f64 = 2500.0;
const SPECIES_WIDTH: f32 = 170.0;
/// The number of seedlings changes by this much for each point that the pointer moves.
const DRAG_SPEED: f64 = 10.0;

/// `draft` is the planting that the user has typed so far. At first it is of the survey's thickest tree's species.
pub fn show(ui: &mut Ui, state: &StandState, draft: &mut Option<Planting>, actions: &mut Actions) {
    let planting = draft.get_or_insert_with(|| {
        let scene = state.surveyed_scene();
        let thickest = scene
            .stand
            .trees
            .iter()
            .max_by(|a, b| a.dbh_cm.total_cmp(&b.dbh_cm));
        Planting {
            species: thickest.map_or_else(String::new, |tree| scene.species(tree).latin.clone()),
            stems_per_ha: USUAL_STEMS_PER_HA,
        }
    });

    widgets::section(ui, tr!("growing-next-stand"));
    egui::Grid::new("planting").show(ui, |ui| {
        let label = ui.label(tr!("growing-species-to-plant"));
        let species =
            TextEdit::singleline(&mut planting.species).min_size([SPECIES_WIDTH, 0.0].into());
        ui.add(species.desired_width(SPECIES_WIDTH))
            .labelled_by(label.id);
        ui.end_row();

        let label = ui.label(tr!("growing-seedlings-to-plant"));
        let stems = widgets::amount(&mut planting.stems_per_ha, Quantity::PerLand, 0);
        ui.add(stems.range(PLANTED_STEMS_PER_HA).speed(DRAG_SPEED))
            .labelled_by(label.id);
        ui.end_row();
    });
    ui.horizontal(|ui| {
        let clear_fell = ui.button(tr!("growing-clear-fell"));
        if clear_fell
            .on_hover_text(tr!("growing-clear-fell-help"))
            .clicked()
        {
            actions.send(Plan::ClearFell);
        }
        let plant = ui.button(tr!("growing-plant"));
        if plant.on_hover_text(tr!("growing-plant-help")).clicked() {
            actions.send(Plan::Plant(planting.clone()));
        }
    });
}
