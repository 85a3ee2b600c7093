//! The Tree tab: the selected tree's record and its crown curve.

use super::theme;
use crate::{
    app::{
        actions::{Action, Desk},
        settings::Settings,
        stand::Open,
    },
    forestry::{CrownCurve, stats::tree_volume_m3},
    scene::{
        compare::{Slot, Subject},
        edits::TreeState,
    },
    survey::{Estimated, Mark, Tree},
};
use bevy_egui::egui::{self, RichText, Slider, Ui};
use egui_plot::{Line, Plot};

pub fn show(ui: &mut Ui, open: &mut Open, settings: &Settings, desk: &mut Desk) {
    let Some(row) = open.selected else {
        ui.label("Click a tree in the forest, the map, the table or the chart.");
        return;
    };
    let tree = open.tree(row).clone();
    ui.heading(format!("Tree {}", tree.id));
    let latin = &open.scene.workshop.species(&tree).latin;
    ui.label(if *tree.species == **latin {
        format!("{latin}, {}", tree.status.name())
    } else {
        format!(
            "{} (drawn as {latin}), {}",
            tree.species,
            tree.status.name()
        )
    });
    ui.horizontal(|ui| {
        mark_buttons(ui, &tree, desk);
        if ui.button("Walk to it").clicked() {
            desk.ask(Action::WalkTo(row));
        }
        if ui.button("Compare").clicked() {
            let slot = Slot {
                subject: Subject::Tree(row + 1),
                label: Some(format!("tree {}", tree.id)),
                style: settings.style.clone(),
                ..Slot::default()
            };
            desk.ask(Action::Compare(Box::new(slot)));
        }
    });
    record(
        ui,
        &tree,
        tree_volume_m3(&tree, &open.scene.workshop.catalogue),
    );
    theme::section(ui, "Crown curve");
    let crown = CrownCurve::of(&tree);
    let mut state = TreeState::of(&tree);
    let (a1, a2) = crown.coefficients();
    let sliders = [
        (&mut state.b1, format!("b1 (a1 {a1:.2})")),
        (&mut state.b2, format!("b2 (a2 {a2:.2})")),
    ];
    let responses = sliders.map(|(value, name)| {
        ui.add(
            Slider::new(value, 0.3..=6.0)
                .clamping(egui::SliderClamping::Edits)
                .text(name)
                .custom_formatter(|value, _| format!("{value:.2}")),
        )
    });
    if responses.iter().any(egui::Response::changed) {
        open.scene.edit(
            vec![(row, state)],
            responses
                .iter()
                .any(|response| response.dragged() && !response.drag_started()),
        );
    }
    outline(ui, &crown);
    let stand = &open.scene.stand;
    if !stand.other_headers.is_empty() {
        theme::section(ui, "Other columns");
        for (column, header) in stand.other_headers.iter().enumerate().take(200) {
            ui.label(format!("{header}: {}", stand.other_cells.get(row, column)));
        }
    }
}

pub fn mark_buttons(ui: &mut Ui, tree: &Tree, desk: &mut Desk) {
    for (mark, name) in [(Mark::Fell, "Fell"), (Mark::Keep, "Keep")] {
        if ui
            .add_enabled(
                tree.status.is_standing(),
                egui::Button::new(name).selected(tree.mark == mark),
            )
            .on_hover_text(format!("Mark it to {}", mark.name()))
            .clicked()
        {
            desk.ask(Action::Mark(mark));
        }
    }
}

fn record(ui: &mut Ui, tree: &Tree, volume_m3: f64) {
    let (metres, none) = (|value: f64| format!("{value:.2} m"), Estimated::default());
    let rows = [
        ("DBH", format!("{:.1} cm", tree.dbh_cm), Estimated::DBH),
        ("Height", metres(tree.height_m), Estimated::HEIGHT),
        (
            "Crown base",
            metres(tree.crown_base_m),
            Estimated::CROWN_BASE,
        ),
        (
            "Widest at",
            metres(tree.crown_widest_m),
            Estimated::CROWN_WIDEST,
        ),
        (
            "Crown width",
            metres(tree.crown_width_m()),
            Estimated::CROWN_WIDTH,
        ),
        (
            "Radii N E S W",
            tree.radii_m.map(|radius| format!("{radius:.1}")).join(" "),
            none,
        ),
        ("x", metres(tree.position_m.x), Estimated::POSITION),
        ("y", metres(tree.position_m.y), Estimated::POSITION),
        ("Ground", metres(tree.ground_m), none),
        ("Volume (model)", format!("{volume_m3:.2} m³"), none),
    ];
    egui::Grid::new("record")
        .striped(true)
        .spacing([8.0, 1.0])
        .show(ui, |ui| {
            for (name, value, flag) in rows {
                ui.label(name);
                ui.strong(value);
                if tree.estimated.has(flag) {
                    ui.label(RichText::new("estimated").color(theme::WARNING).size(11.0));
                }
                ui.end_row();
            }
        });
}

/// The crown from the south, to scale.
fn outline(ui: &mut Ui, crown: &CrownCurve) {
    let half = |from: f32, to: f32| {
        (0..=30u8).map(move |step| {
            from + (to - from) * (1.0 - (f32::from(step) / 30.0 * std::f32::consts::PI).cos()) / 2.0
        })
    };
    let side = |azimuth: f32| {
        let heights =
            half(crown.base_m(), crown.widest_m()).chain(half(crown.widest_m(), crown.top_m()));
        heights
            .map(|z| {
                [
                    f64::from(crown.radius_m(z, azimuth) * azimuth.signum()),
                    z.into(),
                ]
            })
            .collect::<Vec<_>>()
    };
    Plot::new("crown")
        .height(210.0)
        .data_aspect(1.0)
        .allow_drag(false)
        .allow_zoom(false)
        .allow_scroll(false)
        .allow_boxed_zoom(false)
        .show(ui, |plot| {
            plot.line(
                Line::new("stem", vec![[0.0, 0.0], [0.0, crown.top_m().into()]])
                    .color(egui::Color32::from_rgb(170, 130, 95))
                    .width(2.0f32),
            );
            for azimuth in [std::f32::consts::FRAC_PI_2, -std::f32::consts::FRAC_PI_2] {
                plot.line(
                    Line::new("crown", side(azimuth))
                        .color(theme::ACCENT)
                        .width(2.0f32),
                );
            }
        });
}
