//! The diameter histogram, and height against DBH.

use super::theme;
use crate::{
    app::{
        actions::Actions,
        camera::Look,
        settings::Chosen,
        stand::{Appearance, MainStand, Place, Selection, TreeShape, Weight},
    },
    base::{Locale, Quantity, tr},
    forest::figures::{
        classes::{Class, DiameterClasses, Stem},
        stand::STEMS,
        tree::{DBH, HEIGHT},
    },
    stand::view::{
        Dimensions,
        palette::{self, Rgb},
    },
    survey::{Mark, Row, Status},
};
use bevy::prelude::{DetectChanges, InMut, Local, Query, Res};
use bevy_egui::egui::Ui;
use egui_plot::{Bar, BarChart, Corner, Legend, MarkerShape, Plot, Points, VLine};

/// More points than this only hide each other.
const MAX_POINTS: usize = 2500;
/// A click within this many points of a tree's dot picks it.
const PICK_RADIUS: f32 = 15.0;

/// The gaps between the bars are this share of a class.
const BAR_GAP: f64 = 0.08;

pub type Trees<'w, 's> = Query<
    'w,
    's,
    (
        &'static Place,
        &'static TreeShape,
        &'static Weight,
        &'static Appearance,
    ),
>;

#[derive(Default)]
pub struct Charts {
    pub diameters: DiameterClasses,
    is_per_hectare: bool,
    /// The trees that are plotted by their height.
    pub dots: Vec<Dot>,
}

#[derive(Clone, Copy)]
pub struct Dot {
    row: Row,
    /// Its DBH and its height, in the shown units.
    at: [f64; 2],
    pub is_estimated: bool,
}

impl Dot {
    fn new(row: Row, shape: Dimensions) -> Self {
        Self {
            row,
            at: [
                DBH.quantity.shown(shape.dbh_cm),
                HEIGHT.quantity.shown(shape.height_m),
            ],
            is_estimated: shape.estimated.has(DBH.rests_on.or(HEIGHT.rests_on)),
        }
    }
}

pub fn show(
    InMut(ui): InMut<Ui>,
    (stand, trees): (MainStand, Trees),
    selection: Res<Selection>,
    locale: Res<Chosen<Locale>>,
    mut charts: Local<Charts>,
    mut actions: Actions,
) {
    if stand.has_changed() || locale.is_changed() {
        *charts = Charts::of(&stand, &trees);
    }
    let selected = selection
        .row(stand.scene())
        .map(|row| Dot::new(row, stand.of_row(row).0));

    ui.add_space(4.0);
    ui.columns_const(|[left, right]| {
        charts.histogram(left, selected.map(|dot| dot.at[0]));
        if let Some(row) = charts.scatter(right, selected) {
            actions.send(Look::Select(Some(stand.id_of(row))));
        }
    });
}

impl Charts {
    /// The charts show the live trees and those that have been felled here, as far as they pass the filter.
    pub fn of(stand: &MainStand, trees: &Trees) -> Self {
        let scene = stand.scene();
        let mut stems = Vec::new();
        let mut dots = Vec::new();
        for (place, shape, weight, appearance) in trees {
            if place.view != *stand.entity || place.is_surround || appearance.is_left_out() {
                continue;
            }
            let shape = shape.get();
            let is_felled_here =
                shape.status == Status::Stump && scene.stand.trees[place.row].is_live();
            if shape.is_live() || is_felled_here {
                stems.push(Stem {
                    dbh_cm: shape.dbh_cm,
                    weight: weight.0.into(),
                    goes: is_felled_here || appearance.mark == Mark::Fell,
                });
                dots.push(Dot::new(place.row, shape));
            }
        }

        // The order of a query changes as trees get their meshes, and the same dots must stay in sight.
        dots.sort_unstable_by_key(|dot| dot.row);
        let step = dots.len() / MAX_POINTS + 1;
        Self {
            diameters: DiameterClasses::of(&stems),
            is_per_hectare: scene.sample().is_per_hectare(),
            dots: dots.into_iter().step_by(step).collect(),
        }
    }

    /// The label and the unit of the histogram's bars.
    fn stems_axis(&self) -> (&'static str, Quantity) {
        if self.is_per_hectare {
            (tr!("figure-stems-per-land"), STEMS.quantity)
        } else {
            (tr!("figure-live-trees"), Quantity::Plain)
        }
    }

    fn bars(&self, name: &str, stems: fn(&Class) -> f64, colour: Rgb) -> BarChart {
        let DiameterClasses { width, classes } = &self.diameters;
        let (_, quantity) = self.stems_axis();
        let bar = |(number, class): (usize, &Class)| {
            let middle = (number as f64 + 0.5) * width;
            Bar::new(middle, quantity.shown(stems(class)))
                .width(width * (1.0 - BAR_GAP))
                .fill(theme::colour(colour))
        };
        BarChart::new(name, classes.iter().enumerate().map(bar).collect())
            .color(theme::colour(colour))
    }

    fn histogram(&self, ui: &mut Ui, selected_dbh: Option<f64>) {
        let staying = self.bars(tr!("chart-stays"), |class| class.staying, palette::BLUE);
        let going = self
            .bars(
                tr!("chart-to-fell-or-felled"),
                |class| class.going,
                palette::FELL,
            )
            .stack_on(&[&staying]);

        let (stems_label, _) = self.stems_axis();
        let plot = Plot::new("diameters")
            .legend(Legend::default())
            .x_axis_label(tr!("form-dbh"))
            .y_axis_label(stems_label);
        plot.allow_scroll(false).show(ui, |plot| {
            plot.bar_chart(staying);
            plot.bar_chart(going);
            if let Some(dbh) = selected_dbh {
                plot.vline(VLine::new("", dbh).color(theme::HIGHLIGHT));
            }
        });
    }

    /// Returns the row that was clicked.
    fn scatter(&self, ui: &mut Ui, selected: Option<Dot>) -> Option<Row> {
        let series = |name: &str, dots: Vec<Dot>| {
            Points::new(name, dots.iter().map(|dot| dot.at).collect::<Vec<_>>()).radius(2.0f32)
        };
        let (estimated, measured) = self.dots.iter().partition(|dot| dot.is_estimated);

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
                        .shape(MarkerShape::Diamond)
                        .radius(3.0f32)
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
        let distance = |dot: &&Dot| {
            shown
                .transform
                .position_from_point(&dot.at.into())
                .distance(pointer)
        };
        let nearest = self
            .dots
            .iter()
            .min_by(|a, b| distance(a).total_cmp(&distance(b)));
        nearest
            .filter(|dot| distance(dot) < PICK_RADIUS)
            .map(|dot| dot.row)
    }
}
