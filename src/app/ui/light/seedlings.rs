//! The choice of the seedlings whose establishment the map shows.

use crate::{
    app::settings::LightView,
    base::tr,
    stand::{light::Seedlings, scene::Scene},
};
use bevy_egui::egui::{ComboBox, TextEdit, Ui};
use std::collections::BTreeSet;

const NAME_WIDTH: f32 = 130.0;

/// It offers the survey's species, and takes the name of any other. `typed` is that name so far.
pub fn choose(ui: &mut Ui, chosen: &mut LightView, scene: &Scene, typed: &mut String) {
    let before = chosen.seedlings.map(|seedlings| seedlings.kind);
    let mut are_natural = chosen
        .seedlings
        .is_some_and(|seedlings| seedlings.are_natural);
    let mut kind = before;
    let name = |kind: Option<u16>| {
        kind.map_or(tr!("common-none"), |kind| &scene.catalogue.get(kind).latin)
    };

    ui.horizontal(|ui| {
        let label = ui.label(tr!("lighting-seedlings"));
        let menu = ComboBox::from_id_salt("seedlings")
            .selected_text(name(kind))
            .show_ui(ui, |ui| {
                let surveyed =
                    BTreeSet::from_iter(scene.stand.trees.iter().map(|tree| Some(tree.kind)));
                for offered in [None].into_iter().chain(surveyed) {
                    ui.selectable_value(&mut kind, offered, name(offered));
                }
            });
        menu.response.labelled_by(label.id);
    });
    ui.horizontal(|ui| {
        let field = TextEdit::singleline(typed).hint_text(tr!("lighting-other-species"));
        if ui.add(field.desired_width(NAME_WIDTH)).changed() {
            kind = scene.catalogue.named(typed).or(kind);
        }
        ui.add_enabled_ui(kind.is_some(), |ui| {
            ui.checkbox(&mut are_natural, tr!("lighting-from-seed"))
                .on_hover_text(tr!("lighting-from-seed-help"));
        });
    });

    chosen.seedlings = kind.map(|kind| Seedlings { kind, are_natural });
    chosen.shows_map |= kind.is_some() && kind != before;
}
