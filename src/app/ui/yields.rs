//! The Yields drawer: every scenario's figures over the years.

use super::{theme, widgets};
use crate::{
    app::{
        actions::Actions,
        timeline::{Forecast, Plan},
        work::OpenDocument,
    },
    base::{Phrase, tr},
    forest::figures::{Shown, StandFigure, stand::*},
    project::Document,
    stand::{scenario::Projection, view::palette},
};
use bevy::prelude::*;
use bevy_egui::egui::{RichText, ScrollArea, Ui};
use egui_plot::{Line, LineStyle, PlotUi, VLine};

/// The range is drawn this faintly beside its line.
const RANGE_OPACITY: f32 = 0.35;
/// In a window that is too narrow for charts of this many points, the drawer scrolls.
const MIN_CHART_WIDTH: f32 = 135.0;

/// The charts are shown a few at a time.
static GROUPS: [(Phrase, &[&StandFigure]); 4] = [
    (
        Phrase("chart-group-stand"),
        &[
            &STEMS,
            &BASAL_AREA,
            &QUADRATIC_MEAN_DBH,
            &VOLUME,
            &HARVEST,
            &CARBON,
        ],
    ),
    (
        Phrase("chart-group-increment"),
        &[&DOMINANT_HEIGHT, &INCREMENT, &MEAN_INCREMENT, &MORTALITY],
    ),
    (
        Phrase("chart-group-money"),
        &[&STANDING_VALUE, &INCOME, &NET_PRESENT_VALUE, &LAND_VALUE],
    ),
    (
        Phrase("chart-group-crop-trees"),
        &[&CROP_TREES, &CROP_DBH, &CROP_VALUE],
    ),
];

pub fn show(
    InMut(ui): InMut<Ui>,
    document: Res<OpenDocument>,
    forecast: Res<Forecast>,
    mut group: Local<usize>,
    mut actions: Actions,
) {
    if !forecast.is_wanted {
        actions.send(Plan::Forecast);
    }

    ui.add_space(4.0);
    ui.horizontal_wrapped(|ui| {
        for (number, (name, _)) in GROUPS.iter().enumerate() {
            ui.selectable_value(&mut *group, number, name.text());
        }
        ui.separator();
        for (place, scenario) in document.project().scenarios().iter().enumerate() {
            ui.colored_label(
                theme::colour(palette::of_scenario(place)),
                scenario.shown_name(),
            );
        }
        let key = tr!("chart-yield-key");
        widgets::remark(ui, key);
        if document
            .projection_of(document.scenario())
            .is_some_and(|own| own.yields[0].borrowed_share > 0.0)
        {
            ui.label(
                RichText::new(tr!("chart-borrowed-coefficients"))
                    .size(widgets::SMALL_TEXT)
                    .color(theme::WARNING),
            );
        }
    });

    let tables = [YIELD_TABLE, MONEY_TABLE, CROP_TREE_TABLE]
        .into_iter()
        .flatten();
    let charted = Vec::from_iter(tables.filter(|shown| {
        GROUPS[*group]
            .1
            .iter()
            .any(|figure| figure.key == shown.figure.key)
    }));
    let count = charted.len();
    ScrollArea::horizontal().show(ui, |ui| {
        ui.set_width(ui.available_width().max(MIN_CHART_WIDTH * count as f32));
        ui.columns(count, |columns| {
            for (ui, column) in columns.iter_mut().zip(charted) {
                if let Some(year) = chart(ui, column, &document) {
                    actions.send(Plan::GoTo(year));
                }
            }
        });
    });
}

/// Shows one figure's chart, and returns the year that was clicked.
fn chart(ui: &mut Ui, column: &Shown, document: &Document) -> Option<u32> {
    let title = RichText::new(column.heading(document.project().market().currency()))
        .size(widgets::SMALL_TEXT);
    widgets::explained(ui.label(title), column.label);
    let plot = widgets::fixed_plot(column.label.0)
        .include_x(0.0)
        .include_y(0.0)
        .include_y(1.0);

    let shown = plot.show(ui, |plot| {
        for (place, scenario) in document.project().scenarios().iter().enumerate() {
            if let Some(projection) = document.projection_of(scenario) {
                lines(
                    plot,
                    column,
                    projection,
                    &scenario.shown_name(),
                    place,
                    place == document.scenario_place(),
                );
            }
        }
        plot.vline(VLine::new("", document.wanted_year()).color(theme::HIGHLIGHT));
        plot.pointer_coordinate()
    });
    let pointer = shown.inner.filter(|_| shown.response.clicked())?;
    Some(pointer.x.round() as u32)
}

fn lines(
    plot: &mut PlotUi,
    column: &Shown,
    projection: &Projection,
    name: &str,
    place: usize,
    is_shown: bool,
) {
    let colour = theme::colour(palette::of_scenario(place));
    let [supported, extrapolated] = projection.curves(column.figure);
    plot.line(Line::new(name, supported).color(colour).width(2.0f32));
    plot.line(
        Line::new(name, extrapolated)
            .color(colour)
            .width(2.0f32)
            .style(LineStyle::dashed_dense()),
    );

    for edge in projection
        .range_curves(column.figure)
        .into_iter()
        .flatten()
        .filter(|_| is_shown)
    {
        plot.line(Line::new(name, edge).color(colour.gamma_multiply(RANGE_OPACITY)));
    }
}
