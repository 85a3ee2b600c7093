//! The View tab: style, colours, filter and surroundings.

use super::theme;
use crate::{
    app::{rig::Rig, settings::Settings, stand::Open},
    base::limits,
    geometry::styles::Styles,
    scene::{filter::Filter, palette::ColourBy, project::View},
};
use bevy_egui::egui::{self, DragValue, Slider, Ui};

pub fn show(ui: &mut Ui, open: &Open, settings: &mut Settings, rig: &mut Rig, styles: &Styles) {
    theme::section(ui, "Trees");
    theme::style_choice(ui, styles, &mut settings.style);
    egui::ComboBox::from_label("Colour by")
        .selected_text(settings.colour_by.name())
        .show_ui(ui, |ui| {
            for choice in ColourBy::all(&open.scene.stand) {
                let name = choice.name().to_owned();
                ui.selectable_value(&mut settings.colour_by, choice, name);
            }
        });
    theme::section(ui, "Show only");
    filter(ui, &mut settings.filter);
    theme::section(ui, "Profile strip");
    let mut is_cut = settings.strip_m.is_some();
    if ui
        .checkbox(&mut is_cut, "Cut a strip in the side view")
        .changed()
        && is_cut
        && rig.view != View::Side
    {
        rig.show(View::Side, open, None);
    }
    settings.strip_m = is_cut.then(|| settings.strip_m.unwrap_or(10.0));
    if let Some(depth_m) = &mut settings.strip_m {
        ui.add(Slider::new(depth_m, 2.0..=60.0).integer().text("m deep"));
        let (ahead, half_m) = (
            rig.orbit.ahead(),
            open.scene.extent.size().length() as f32 / 2.0,
        );
        let (focus, middle) = (
            rig.orbit.focus.truncate(),
            open.scene.local(open.scene.extent.centre()),
        );
        let mut along_m = (focus - middle).dot(ahead);
        if ui
            .add(
                Slider::new(&mut along_m, -half_m..=half_m)
                    .fixed_decimals(0)
                    .clamping(egui::SliderClamping::Edits)
                    .text("m from the middle"),
            )
            .changed()
        {
            rig.look_at(
                focus + ahead * (along_m - (focus - middle).dot(ahead)),
                open,
            );
        }
    }
    theme::section(ui, "Surroundings");
    ui.add(
        Slider::new(&mut settings.hour, 6.0..=18.0)
            .step_by(0.25)
            .text("time of day"),
    );
    ui.checkbox(&mut settings.wind, "Wind");
    ui.checkbox(
        &mut settings.understorey,
        "Ferns and grass (decoration, not data)",
    );
    ui.checkbox(&mut settings.surround, "Look-alike trees outside the plot");
    theme::choice(ui, "Quality", &mut settings.quality);
}

/// The table and the forest share it.
pub fn filter(ui: &mut Ui, filter: &mut Filter) {
    ui.horizontal(|ui| {
        ui.add(
            egui::TextEdit::singleline(&mut filter.text)
                .hint_text("id, species, any column")
                .desired_width(150.0),
        );
        ui.checkbox(&mut filter.only_marked, "marked");
    });
    ui.horizontal(|ui| {
        ui.label("DBH");
        filter.dbh_cm.iter_mut().for_each(|limit| {
            drop(
                ui.add(
                    DragValue::new(limit)
                        .range(0.0..=limits::DBH_CM)
                        .suffix(" cm"),
                ),
            )
        });
        if ui
            .add_enabled(*filter != Filter::default(), egui::Button::new("Show all"))
            .clicked()
        {
            *filter = Filter::default();
        }
    });
    ui.horizontal(|ui| {
        for (is_shown, name) in filter
            .statuses
            .iter_mut()
            .zip(["live", "dead", "fallen", "stump"])
        {
            ui.checkbox(is_shown, name);
        }
    });
}
