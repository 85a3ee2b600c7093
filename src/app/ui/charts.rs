//! The diameter histogram, and height against DBH.

use super::theme;
use crate::{
    app::{job::Made, stand::Open},
    base::maths::quantile,
    scene::palette,
    survey::{Estimated, Mark, Tree},
};
use bevy_egui::egui::Ui;
use egui_plot::{Bar, BarChart, Corner, Legend, MarkerShape, Plot, Points, VLine};

/// More points than this only hide each other.
const MAX_POINTS: usize = 2500;

#[derive(Default)]
pub struct Charts {
    class_cm: f64,
    /// For each class, the trees that stay and those that go.
    counts: Vec<[f64; 2]>,
    /// The rows that are plotted.
    rows: Vec<usize>,
    made: Made<(u64, u64, u64)>,
}

impl Charts {
    pub fn show(&mut self, ui: &mut Ui, open: &mut Open) {
        if self
            .made
            .renew((open.edition, open.restylings, open.fellings))
        {
            self.count(open);
        }
        ui.add_space(4.0);
        ui.columns_const(|[left, right]| {
            self.histogram(left, open.selected.map(|row| open.tree(row)));
            open.selected = self.scatter(right, open).or(open.selected);
        });
    }

    fn count(&mut self, open: &Open) {
        let was_live = |row: &usize| {
            open.shown[*row]
                && open.scene.history.surveyed[*row].status == crate::survey::Status::Live
        };
        let rows: Vec<usize> = (0..open.shown.len()).filter(was_live).collect();
        let largest_cm =
            quantile(rows.iter().map(|&row| open.tree(row).dbh_cm), 1.0).unwrap_or(1.0);
        self.class_cm = [1.0, 2.0, 5.0, 10.0]
            .into_iter()
            .find(|class| largest_cm / class <= 30.0)
            .unwrap_or(20.0);
        self.counts = vec![[0.0; 2]; (largest_cm / self.class_cm) as usize + 1];
        for tree in rows.iter().map(|&row| open.tree(row)) {
            self.counts[(tree.dbh_cm / self.class_cm) as usize]
                [usize::from(tree.mark == Mark::Fell)] += 1.0;
        }
        self.rows = rows
            .iter()
            .copied()
            .step_by(rows.len() / MAX_POINTS + 1)
            .collect();
    }

    fn histogram(&self, ui: &mut Ui, selected: Option<&Tree>) {
        let bars = |name: &str, part: usize, colour: palette::Rgb| {
            let bar = |(class, counts): (usize, &[f64; 2])| {
                Bar::new((class as f64 + 0.5) * self.class_cm, counts[part])
                    .width(self.class_cm * 0.92)
                    .fill(theme::colour(colour))
            };
            BarChart::new(name, self.counts.iter().enumerate().map(bar).collect())
                .color(theme::colour(colour))
        };
        let staying = bars("stays", 0, palette::CATEGORIES[0]);
        let going = bars("to fell or felled", 1, palette::FELL).stack_on(&[&staying]);
        Plot::new("diameters")
            .legend(Legend::default())
            .x_axis_label("DBH, cm")
            .y_axis_label("Live trees")
            .allow_scroll(false)
            .show(ui, |plot| {
                plot.bar_chart(staying);
                plot.bar_chart(going);
                selected.into_iter().for_each(|tree| {
                    plot.vline(VLine::new("", tree.dbh_cm).color(theme::HIGHLIGHT))
                });
            });
    }

    /// Returns the row that was clicked.
    fn scatter(&self, ui: &mut Ui, open: &Open) -> Option<usize> {
        let point = |row: usize| [open.tree(row).dbh_cm, open.tree(row).height_m];
        let is_estimated = |row: usize| {
            [Estimated::DBH, Estimated::HEIGHT]
                .into_iter()
                .any(|flag| open.tree(row).estimated.has(flag))
        };
        let plot = Plot::new("heights")
            .legend(Legend::default().position(Corner::RightBottom))
            .x_axis_label("DBH, cm")
            .y_axis_label("Height, m");
        let shown = plot
            .allow_scroll(false)
            .include_x(0.0)
            .include_y(0.0)
            .show(ui, |plot| {
                for (name, estimated, shape, colour) in [
                    ("measured", false, MarkerShape::Circle, 4),
                    ("estimated", true, MarkerShape::Cross, 1),
                ] {
                    let points: Vec<[f64; 2]> = self
                        .rows
                        .iter()
                        .copied()
                        .filter(|&row| is_estimated(row) == estimated)
                        .map(point)
                        .collect();
                    plot.points(
                        Points::new(name, points)
                            .shape(shape)
                            .radius(2.0f32)
                            .color(theme::colour(palette::CATEGORIES[colour])),
                    );
                }
                plot.points(
                    Points::new("", open.selected.map(point).into_iter().collect::<Vec<_>>())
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
        self.rows
            .iter()
            .copied()
            .min_by(|a, b| distance(a).total_cmp(&distance(b)))
            .filter(|row| distance(row) < 15.0)
    }
}
