//! The diameter histogram, and height against DBH.

use super::theme;
use crate::{
    app::{
        actions::Actions,
        camera::Look,
        settings::Chosen,
        stand::{MainStand, Selection},
    },
    base::{Locale, Quantity, tr},
    stand::view::palette::{self, Rgb},
    survey::{Estimated, Mark, Status},
};
use bevy::prelude::{DetectChanges, InMut, Local, Res};
use bevy_egui::egui::Ui;
use egui_plot::{Bar, BarChart, Corner, Legend, MarkerShape, Plot, Points, VLine};

/// More points than this only hide each other.
const MAX_POINTS: usize = 2500;
/// The histogram takes the narrowest of the usual classes that gives no more bars than this.
const MAX_CLASSES: f64 = 30.0;
const CLASS_WIDTHS: [f64; 4] = [1.0, 2.0, 5.0, 10.0];
const WIDEST_CLASS: f64 = 20.0;
/// A click within this many points of a tree's dot picks it.
const PICK_RADIUS: f32 = 15.0;

#[derive(Default)]
pub struct Charts {
    class_width: f64,
    /// For each class, the trees that stay and those that go.
    counts: Vec<[f64; 2]>,
    /// The rows that are plotted.
    rows: Vec<usize>,
}

pub fn show(
    InMut(ui): InMut<Ui>,
    stand: MainStand,
    selection: Res<Selection>,
    locale: Res<Chosen<Locale>>,
    mut charts: Local<Charts>,
    mut actions: Actions,
) {
    if stand.has_changed() || locale.is_changed() {
        *charts = Charts::of(&stand);
    }
    let selected = selection.row(stand.scene());

    ui.add_space(4.0);
    ui.columns_const(|[left, right]| {
        charts.histogram(left, selected.map(|row| dbh_of(&stand, row)));
        if let Some(row) = charts.scatter(right, &stand, selected) {
            actions.send(Look::Select(Some(stand.id_of(row))));
        }
    });
}

/// In the shown unit, as all of the charts are.
fn dbh_of(stand: &MainStand, row: usize) -> f64 {
    Quantity::Diameter.shown(stand.of_row(row).0.dbh_cm)
}

impl Charts {
    /// Of the live trees and those that have been felled here, as far as they pass the filter.
    fn of(stand: &MainStand) -> Self {
        let trees = &stand.scene().stand.trees;
        let counts_here = |row: &usize| {
            let (shape, appearance) = stand.of_row(*row);
            trees[*row].is_live()
                && matches!(shape.status, Status::Live | Status::Stump)
                && !appearance.is_left_out()
        };
        let rows: Vec<usize> = (0..trees.len()).filter(counts_here).collect();

        let largest = rows
            .iter()
            .map(|&row| dbh_of(stand, row))
            .fold(1.0, f64::max);
        let class_width = CLASS_WIDTHS
            .into_iter()
            .find(|class_width| largest / class_width <= MAX_CLASSES)
            .unwrap_or(WIDEST_CLASS);

        let mut counts = vec![[0.0; 2]; (largest / class_width) as usize + 1];
        for &row in &rows {
            let goes = stand.of_row(row).1.mark == Mark::Fell;
            counts[(dbh_of(stand, row) / class_width) as usize][usize::from(goes)] += 1.0;
        }

        let plotted = rows
            .iter()
            .copied()
            .step_by(rows.len() / MAX_POINTS + 1)
            .collect();
        Self {
            class_width,
            counts,
            rows: plotted,
        }
    }

    fn bars(&self, name: &str, part: usize, colour: Rgb) -> BarChart {
        let bar = |(class, counts): (usize, &[f64; 2])| {
            let middle = (class as f64 + 0.5) * self.class_width;
            Bar::new(middle, counts[part])
                .width(self.class_width * 0.92)
                .fill(theme::colour(colour))
        };
        BarChart::new(name, self.counts.iter().enumerate().map(bar).collect())
            .color(theme::colour(colour))
    }

    fn histogram(&self, ui: &mut Ui, selected_dbh: Option<f64>) {
        let staying = self.bars(tr!("chart-stays"), 0, palette::BLUE);
        let going = self
            .bars(tr!("chart-to-fell-or-felled"), 1, palette::FELL)
            .stack_on(&[&staying]);

        let plot = Plot::new("diameters")
            .legend(Legend::default())
            .x_axis_label(tr!("form-dbh"))
            .y_axis_label(tr!("figure-live-trees"));
        plot.allow_scroll(false).show(ui, |plot| {
            plot.bar_chart(staying);
            plot.bar_chart(going);
            if let Some(dbh) = selected_dbh {
                plot.vline(VLine::new("", dbh).color(theme::HIGHLIGHT));
            }
        });
    }

    /// Returns the row that was clicked.
    fn scatter(&self, ui: &mut Ui, stand: &MainStand, selected: Option<usize>) -> Option<usize> {
        let point = |row: usize| {
            let (shape, _) = stand.of_row(row);
            [dbh_of(stand, row), Quantity::Length.shown(shape.height_m)]
        };
        let is_estimated = |row: &usize| {
            let first = &stand.scene().stand.trees[*row];
            let has_grown = stand.of_row(*row).0.dbh_cm != first.dbh_cm;
            has_grown
                || first.estimated.has(Estimated::DBH)
                || first.estimated.has(Estimated::HEIGHT)
        };
        let series = |name: &str, rows: Vec<usize>| {
            Points::new(name, rows.into_iter().map(point).collect::<Vec<_>>()).radius(2.0f32)
        };
        let (estimated, measured) = self.rows.iter().copied().partition(is_estimated);

        let legend = Legend::default().position(Corner::RightBottom);
        let plot = Plot::new("heights")
            .legend(legend)
            .x_axis_label(tr!("form-dbh"))
            .y_axis_label(tr!("form-height"));
        let shown = plot
            .allow_scroll(false)
            .include_x(0.0)
            .include_y(0.0)
            .show(ui, |plot| {
                plot.points(
                    series(tr!("common-measured"), measured)
                        .color(theme::colour(palette::SKY_BLUE)),
                );
                plot.points(
                    series(tr!("common-estimated"), estimated)
                        .shape(MarkerShape::Cross)
                        .color(theme::colour(palette::ORANGE)),
                );
                plot.points(
                    series("", selected.into_iter().collect())
                        .radius(5.0f32)
                        .color(theme::HIGHLIGHT),
                );
            });

        let pointer = shown
            .response
            .interact_pointer_pos()
            .filter(|_| shown.response.clicked())?;
        let distance = |row: &usize| {
            shown
                .transform
                .position_from_point(&point(*row).into())
                .distance(pointer)
        };
        let nearest = self
            .rows
            .iter()
            .copied()
            .min_by(|a, b| distance(a).total_cmp(&distance(b)));
        nearest.filter(|row| distance(row) < PICK_RADIUS)
    }
}
