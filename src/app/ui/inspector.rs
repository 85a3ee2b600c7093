//! The Tree tab: the selected tree's record and its crown curve.

use super::{
    biography::{self, Past},
    entry, theme, timber, widgets,
};
use crate::{
    app::{
        actions::Actions,
        camera::Look,
        settings::{Chosen, Style},
        stand::{OpenStand, Selection},
        work::{Edit, OpenDocument, SlotEdit},
    },
    base::{Phrase, Quantity, locale, tr},
    forest::{
        CrownCurve,
        figures::{self, CountedTree, TreeFigure},
        value::logs,
    },
    project::compare::Slot,
    stand::scene::Scene,
    survey::{Estimated, Mark, Row, Stand, Tree, corrections::Correction},
};
use bevy::prelude::{DetectChanges, InMut, Local, Res};
use bevy_egui::egui::{self, Color32, RichText, Slider, SliderClamping, Ui};
use egui_plot::{Line, Plot};
use std::{
    f32::consts::{FRAC_PI_2, PI},
    ops::RangeInclusive,
};

/// The sliders' exponents run from a spire to a drum, which covers real crowns.
const EXPONENTS: RangeInclusive<f64> = 0.3..=6.0;
const MAX_OTHER_COLUMNS: usize = 200;
/// Points along each half of the crown's outline.
const OUTLINE_STEPS: u8 = 30;
const STEM_COLOUR: Color32 = Color32::from_rgb(170, 130, 95);

pub fn show(
    InMut(ui): InMut<Ui>,
    document: Res<OpenDocument>,
    stand: Res<OpenStand>,
    selection: Res<Selection>,
    style: Res<Chosen<Style>>,
    (mut past, mut form): (Local<Past>, Local<entry::Form>),
    mut actions: Actions,
) {
    let Some((state, row)) = document
        .state()
        .and_then(|state| Some((state, selection.row_in(state)?)))
    else {
        ui.label(tr!("tree-none-picked"));
        return;
    };
    let scene = &*state.scene;
    let tree = state.tree(row);

    heading(ui, &tree, scene);
    ui.horizontal_wrapped(|ui| {
        mark_buttons(ui, &tree, &mut actions);
        if ui.button(tr!("tree-walk-to-it")).clicked() {
            actions.send(Look::WalkTo(scene.register().id(row)));
        }
        if ui.button(tr!("tree-compare-it")).clicked() {
            let slot = Slot::of_stand_tree(state, row, document.shown_when(), &style);
            actions.send(SlotEdit::Add(Box::new(slot)));
        }
        if scene.seen.is_some() {
            return;
        }
        if entry::button(ui, tr!("correct-this-tree"), &document, Some(row)).is_some() {
            form.open(ui.ctx(), &document, row);
        }
        if let Some((surveyed, row)) =
            entry::button(ui, tr!("correct-remove-this-tree"), &document, Some(row))
        {
            actions.send(Edit::CorrectTrees(vec![Correction::remove(surveyed, row)]));
        }
    });
    form.show(ui, &document, row, &mut actions);
    widgets::features(ui, scene, row);
    record(
        ui,
        &CountedTree::single(&tree, &scene.catalogue, &state.market),
    );

    if stand.is_changed() || past.line != Some(tree.line) {
        *past = Past::of(&tree, scene);
    }
    past.show(ui);
    biography::future(ui, &document, row, &past, &mut actions);

    ui.collapsing(tr!("tree-crown-curve"), |ui| {
        exponent_sliders(ui, &tree, &mut actions);
        outline(ui, &CrownCurve::of(&tree));
    });
    other_columns(ui, &scene.stand, row);
}

fn heading(ui: &mut Ui, tree: &Tree, scene: &Scene) {
    let latin = &scene.species(tree).latin;
    let status = locale::name(tree.status.name());

    ui.heading(tr!("tree-heading", label = tree.label));
    if *tree.species == **latin {
        ui.label(tr!("tree-kind", latin, status));
    } else if tree.species.is_empty() {
        ui.label(tr!("tree-of-no-species", latin, status));
    } else {
        ui.label(tr!("tree-drawn-as", species = tree.species, latin, status));
    }

    if tree.estimated.has(Estimated::COPY) {
        ui.colored_label(theme::WARNING, tr!("tree-is-copy"));
    } else if tree.per_ha.is_finite() {
        ui.label(tr!(
            "tree-stands-for",
            count = Quantity::PerLand.written(tree.per_ha, 1)
        ));
    }
}

pub fn mark_buttons(ui: &mut Ui, tree: &Tree, actions: &mut Actions) {
    for (mark, name) in [
        (Mark::Fell, Phrase("tree-fell")),
        (Mark::Keep, Phrase("tree-keep")),
    ] {
        let button = egui::Button::new(name.text()).selected(tree.mark == mark);
        let response = ui.add_enabled(tree.status.is_standing(), button);
        if widgets::explained(response, name).clicked() {
            actions.send(Edit::Mark(mark));
        }
    }
}

fn figure_row(ui: &mut Ui, tree: &CountedTree, figure: &TreeFigure) {
    let number = figure.quantity.rounded((figure.of)(tree), figure.decimals);
    let value = format!("{number} {}", figure.quantity.unit(tree.market.currency()));
    widgets::figure(ui, figure.label, value);
    provenance(ui, tree.record.estimated, figure.rests_on);
    ui.end_row();
}

fn record(ui: &mut Ui, tree: &CountedTree) {
    let first = [
        &figures::tree::DBH,
        &figures::tree::HEIGHT,
        &figures::tree::VOLUME,
        &figures::tree::NET_VALUE,
    ];
    let grid = |id: &str| egui::Grid::new(id).striped(true).spacing([8.0, 1.0]);
    grid("record").show(ui, |ui| {
        for figure in first {
            figure_row(ui, tree, figure);
        }
        widgets::figure(ui, Phrase("tree-quality"), tree.record.grade().name());
        if tree.record.surveyed_grade.is_none() {
            ui.label(
                RichText::new(tr!("tree-quality-assumed"))
                    .color(theme::WARNING)
                    .size(widgets::SMALL_TEXT),
            );
        }
        ui.end_row();
    });
    timber::show(
        ui,
        &logs::by_assortment(&[*tree], tree.market),
        false,
        tree.market,
    );
    ui.collapsing(tr!("stand-more-figures"), |ui| {
        grid("more").show(ui, |ui| {
            let is_further = |figure: &&&TreeFigure| first.iter().all(|own| own.key != figure.key);
            for figure in figures::tree::ALL.iter().filter(is_further) {
                figure_row(ui, tree, figure);
            }
            let radii = tree
                .record
                .radii_m
                .map(|radius_m| Quantity::Length.written(radius_m, 1));
            widgets::figure(ui, Phrase("tree-radii-n-e-s-w"), radii.join(" "));
        })
    });
}

/// Says so if a figure rests on an estimate, or on growth.
fn provenance(ui: &mut Ui, flags: Estimated, rests_on: Estimated) {
    if !flags.has(rests_on) {
        return;
    }
    let has_grown = flags.has(Estimated::GROWN) && rests_on.has(Estimated::ALL_SIZES);
    let word = if has_grown {
        tr!("common-projected")
    } else {
        tr!("common-estimated")
    };
    ui.label(
        RichText::new(word)
            .color(theme::WARNING)
            .size(widgets::SMALL_TEXT),
    );
}

fn exponent_sliders(ui: &mut Ui, tree: &Tree, actions: &mut Actions) {
    let mut exponents = [tree.b1, tree.b2];

    for (which, name) in [Phrase("tree-upper-shape"), Phrase("tree-lower-shape")]
        .into_iter()
        .enumerate()
    {
        let slider = Slider::new(&mut exponents[which], EXPONENTS)
            .clamping(SliderClamping::Edits)
            .text(name.text());
        let slider = slider.custom_formatter(|value, _| format!("{value:.2}"));
        let response = widgets::explained(ui.add(slider), name);
        if response.changed() {
            actions.send(Edit::ShapeCrown {
                exponents,
                continues: response.dragged() && !response.drag_started(),
            });
        }
    }
}

/// The crown from the south, to scale.
fn outline(ui: &mut Ui, crown: &CrownCurve) {
    // The points crowd toward the ends of each half, where the curve bends most.
    let half = |from_m: f32, to_m: f32| {
        let share =
            |step: u8| (1.0 - (f32::from(step) / f32::from(OUTLINE_STEPS) * PI).cos()) / 2.0;
        (0..=OUTLINE_STEPS).map(move |step| from_m + (to_m - from_m) * share(step))
    };
    let shown = |metres: f32| Quantity::Length.shown(metres.into());
    let side = |azimuth: f32| -> Vec<[f64; 2]> {
        let heights =
            half(crown.base_m(), crown.widest_m()).chain(half(crown.widest_m(), crown.top_m()));
        heights
            .map(|z| [crown.radius_m(z, azimuth) * azimuth.signum(), z].map(shown))
            .collect()
    };

    let plot = Plot::new("crown").height(210.0).data_aspect(1.0);
    let fixed = plot
        .allow_drag(false)
        .allow_zoom(false)
        .allow_scroll(false)
        .allow_boxed_zoom(false);
    fixed.show(ui, |plot| {
        let stem = vec![[0.0, 0.0], [0.0, shown(crown.top_m())]];
        plot.line(Line::new("stem", stem).color(STEM_COLOUR).width(2.0f32));
        for azimuth in [FRAC_PI_2, -FRAC_PI_2] {
            plot.line(
                Line::new("crown", side(azimuth))
                    .color(theme::ACCENT)
                    .width(2.0f32),
            );
        }
    });
}

fn other_columns(ui: &mut Ui, stand: &Stand, row: Row) {
    if !stand.other_headers.is_empty() {
        widgets::section(ui, tr!("tree-other-columns"));
    }
    for (column, header) in stand
        .other_headers
        .iter()
        .enumerate()
        .take(MAX_OTHER_COLUMNS)
    {
        let title = Stand::column_text(header);
        let cell = Stand::column_text(stand.other_cells.get(row.index(), column));
        ui.label(format!("{title}: {cell}"));
    }
}
