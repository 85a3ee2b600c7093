//! The selected tree's measured past and its predicted future, on the Tree tab.

use super::{theme, widgets};
use crate::{
    app::{actions::Actions, timeline::Plan},
    base::{Quantity, locale, tr},
    project::Document,
    stand::{scenario::Projection, scene::Scene, view::palette},
    survey::{Row, Tree},
};
use bevy_egui::egui::{RichText, Ui};
use egui_plot::{Line, Points, VLine};

/// The table shows the tree this many years after the survey.
const TABLED_YEARS: [u32; 4] = [10, 25, 50, 100];
const CHART_HEIGHT: f32 = 120.0;

/// The tree at each visit, which takes a search of the survey to find.
#[derive(Default)]
pub struct Past {
    pub line: Option<u32>,
    visits: Vec<(String, Tree)>,
    /// Each point is the years from the open visit, and the DBH.
    points: Vec<[f64; 2]>,
}

impl Past {
    pub fn of(tree: &Tree, scene: &Scene) -> Self {
        let history = scene.stand.history.as_ref();
        let visits = history.map(|history| history.of(tree)).unwrap_or_default();

        let part = &scene.stand.part;
        let years = history
            .and_then(|history| history.years())
            .unwrap_or_default();
        let year_of = |name: &String| {
            Some(f64::from(
                *years.get(part.visits.iter().position(|own| own == name)?)?,
            ))
        };
        let point = |(visit, tree): &(String, Tree)| {
            Some([
                year_of(visit)? - year_of(part.visit.as_ref()?)?,
                tree.dbh_cm,
            ])
            .filter(|[_, dbh_cm]| dbh_cm.is_finite())
        };
        Self {
            line: Some(tree.line),
            points: visits.iter().filter_map(point).collect(),
            visits,
        }
    }

    pub fn show(&self, ui: &mut Ui) {
        if self.visits.len() > 1 {
            widgets::section(ui, tr!("tree-as-measured"));
            table(ui, tr!("stand-visit"), self.visits.iter().cloned());
        }
    }
}

fn table(ui: &mut Ui, header: &str, times: impl Iterator<Item = (String, Tree)>) {
    let row = |(time, tree): (String, Tree)| {
        [
            time,
            Quantity::Diameter.written(tree.dbh_cm, 1),
            Quantity::Length.written(tree.height_m, 1),
            locale::name(tree.status.name()).into(),
        ]
    };
    let mut rows = vec![
        [
            header,
            tr!("tree-dbh-column"),
            tr!("tree-height-column"),
            "",
        ]
        .map(String::from),
    ];
    rows.extend(times.map(row));
    widgets::grid(ui, header, 12.0, &rows, |_, _| None);
}

pub fn future(ui: &mut Ui, document: &Document, row: Row, past: &Past, actions: &mut Actions) {
    let is_shown = |own: &&std::sync::Arc<Projection>| {
        document
            .state()
            .is_some_and(|state| std::sync::Arc::ptr_eq(&state.scene, &own.scene))
    };
    let Some(projection) = document.projection_of(document.scenario()).filter(is_shown) else {
        if ui.button(tr!("tree-predict-its-future")).clicked() {
            actions.send(Plan::Forecast);
        }
        return;
    };

    let life: Vec<(u32, Tree)> = projection.life_of(row).collect();
    let live_years = life.iter().take_while(|(_, tree)| tree.is_live()).count();
    if live_years == 0 {
        return;
    }

    widgets::section(ui, tr!("tree-as-predicted"));
    let tabled = life[..live_years]
        .iter()
        .filter(|(year, _)| TABLED_YEARS.contains(year));
    let times = tabled
        .chain(life.get(live_years))
        .map(|(year, tree)| (year.to_string(), tree.clone()));
    table(ui, tr!("common-year"), times);
    chart(ui, &life[..live_years], past, document.wanted_year());

    let growth = projection.scene.species(&life[0].1).growth;
    let remarks = [
        Some(tr!("tree-model", group = locale::name(growth.group))),
        growth.is_borrowed.then(|| tr!("tree-borrowed").into()),
        projection
            .extrapolates_from()
            .map(|year| tr!("tree-extrapolated-from-year", year)),
    ];
    let remarks: Vec<String> = remarks.into_iter().flatten().collect();
    ui.label(
        RichText::new(remarks.join("; "))
            .color(theme::WARNING)
            .size(widgets::SMALL_TEXT),
    );
}

fn chart(ui: &mut Ui, life: &[(u32, Tree)], past: &Past, year: u32) {
    let predicted: Vec<[f64; 2]> = life
        .iter()
        .map(|(year, tree)| [f64::from(*year), Quantity::Diameter.shown(tree.dbh_cm)])
        .collect();
    let measured: Vec<[f64; 2]> = past
        .points
        .iter()
        .map(|&[year, dbh_cm]| [year, Quantity::Diameter.shown(dbh_cm)])
        .collect();
    let plot = widgets::fixed_plot("life")
        .height(CHART_HEIGHT)
        .y_axis_label(tr!("form-dbh"));
    plot.show(ui, |plot| {
        plot.line(
            Line::new(tr!("tree-predicted"), predicted)
                .color(theme::colour(palette::ORANGE))
                .width(2.0f32),
        );
        plot.points(
            Points::new(tr!("common-measured"), measured)
                .color(theme::colour(palette::SKY_BLUE))
                .radius(3.0f32),
        );
        plot.vline(VLine::new("", year).color(theme::HIGHLIGHT));
    });
}
