//! The debrief: the verdict, the stand years later, and the trees that mattered.

use super::super::{
    icons, theme, timber,
    widgets::{self, GAP},
};
use crate::{
    app::{
        actions::Actions,
        exercise::{Debrief, Page, Play, Session, Stage, UNTHINNED},
        timeline::{Forecast, Plan},
        work::{FileAction, OpenDocument, TitlePage},
    },
    base::{Quantity, tr},
    forest::figures::{
        Shown,
        stand::{self, MONEY_TABLE, YIELD_TABLE},
    },
    project::Document,
    stand::scenario::Projection,
    training::{AgainstBest, BUILT_IN_EXERCISES, Exercise, Verdict},
};
use bevy::prelude::{InMut, Res};
use bevy_egui::egui::{self, RichText, Ui};
use std::sync::Arc;

pub fn show(
    InMut(ui): InMut<Ui>,
    (session, document, forecast): (Res<Session>, Res<OpenDocument>, Res<Forecast>),
    mut actions: Actions,
) {
    let Stage::Debrief(debrief) = &session.stage else {
        return;
    };
    let exercise = &session.exercise;
    let (words, colour) = match debrief.verdict.is_passed {
        true => (tr!("debrief-passed"), theme::ACCENT),
        false => (tr!("debrief-not-passed"), theme::WARNING),
    };
    ui.add(egui::Label::new(exercise.title.shown()).truncate());
    ui.label(RichText::new(words).size(widgets::TITLE_TEXT).color(colour));
    pages(ui, debrief, exercise, &mut actions);
    ui.separator();

    let frame = egui::Frame::new().inner_margin(egui::Margin {
        top: 8,
        ..Default::default()
    });
    egui::Panel::bottom("what next")
        .frame(frame)
        .show_inside(ui, |ui| what_next(ui, &session, debrief, &mut actions));
    egui::ScrollArea::vertical()
        .auto_shrink(false)
        .show(ui, |ui| match debrief.page {
            Page::Verdict => verdict(ui, &debrief.verdict, exercise, &document),
            Page::Future => match forecast.error() {
                Some(error) => widgets::error(ui, error),
                None => future(ui, &document, exercise.years, &mut actions),
            },
            Page::Trees => trees(ui, debrief, &mut actions),
        });
}

fn pages(ui: &mut Ui, debrief: &Debrief, exercise: &Exercise, actions: &mut Actions) {
    let verdict = &debrief.verdict;
    let has_felled = verdict.value("trees_felled") > Some(0.0);
    let pages = [
        (Page::Verdict, tr!("debrief-verdict").into(), true),
        (
            Page::Future,
            tr!("debrief-years-on", years = exercise.years),
            has_felled,
        ),
        (
            Page::Trees,
            tr!("debrief-trees").into(),
            !verdict.notable.is_empty(),
        ),
    ];
    ui.horizontal(|ui| {
        for (page, name, _) in pages.into_iter().filter(|(.., has_content)| *has_content) {
            if ui
                .add(egui::Button::new(name).selected(debrief.page == page))
                .clicked()
            {
                actions.send(Play::Turn(page));
            }
        }
    });
}

fn verdict(ui: &mut Ui, verdict: &Verdict, exercise: &Exercise, document: &Document) {
    let market = document.project().market();
    let currency = market.currency();
    super::conditions(ui, verdict, exercise, currency);

    if let Some(basal_areas) = verdict.cruise {
        let [cruised, truth] =
            basal_areas.map(|m2_ha| Quantity::BasalAreaPerLand.with_symbol(m2_ha, 1));
        ui.add_space(GAP);
        ui.label(tr!("debrief-cruise", cruised, truth));
    }
    if verdict.first.felled.is_empty() {
        return;
    }
    widgets::section(
        ui,
        if exercise.rounds.len() > 1 {
            tr!("debrief-first-against-best")
        } else {
            tr!("debrief-against-best")
        },
    );
    if !exercise.asks_for_income() {
        ui.label(tr!("debrief-income-not-asked"));
    }
    let [own, best] = whole(verdict.income);
    bar(
        ui,
        verdict.income,
        tr!("debrief-income", own, best, currency),
    );
    if let Some(habitat) = verdict.habitat {
        let [own, best] = whole(habitat);
        bar(ui, habitat, tr!("debrief-habitat", own, best));
    }
    widgets::remark(ui, tr!("debrief-best-means"));
    timber::say_if_borrowed(ui, market);
}

fn whole(reached: AgainstBest) -> [f64; 2] {
    [reached.own, reached.best].map(|value| value.round() + 0.0)
}

fn bar(ui: &mut Ui, reached: AgainstBest, words: String) {
    ui.label(words);
    if let Some(percent) = reached.percent() {
        ui.add(
            egui::ProgressBar::new(percent as f32 / 100.0)
                .desired_height(8.0)
                .fill(theme::ACCENT),
        );
    }
}

fn future(ui: &mut Ui, document: &Document, last_year: u32, actions: &mut Actions) {
    let compared = [
        &stand::STEMS,
        &stand::QUADRATIC_MEAN_DBH,
        &stand::VOLUME,
        &stand::HARVEST,
        &stand::MORTALITY,
        &stand::NET_PRESENT_VALUE,
    ];

    let mut year = document.wanted_year();
    ui.spacing_mut().slider_width = 220.0;
    if ui
        .add(egui::Slider::new(&mut year, 0..=last_year).text(tr!("common-year")))
        .changed()
    {
        actions.send(Plan::GoTo(year));
    }
    let scenarios = document.project().scenarios();
    let projection = |place: usize| {
        document
            .projection_of(scenarios.get(place)?)
            .filter(|own| own.years() >= year)
    };
    let (Some(unthinned), Some(own)) = (projection(UNTHINNED), projection(0)) else {
        ui.spinner();
        return;
    };

    let market = document.project().market();
    let all = YIELD_TABLE.iter().chain(MONEY_TABLE);
    let shown = Vec::from_iter(
        all.filter(|shown| compared.iter().any(|figure| figure.key == shown.figure.key)),
    );
    let cell = |projection: &Projection, shown: &Shown| {
        shown.written(projection.value(shown.figure, year))
    };
    let mut rows = vec![["", tr!("debrief-unthinned"), tr!("debrief-yours")].map(String::from)];
    rows.extend(shown.iter().map(|figure| {
        [
            figure.heading(market.currency()),
            cell(unthinned, figure),
            cell(own, figure),
        ]
    }));
    widgets::grid(ui, "future", 2.0 * GAP, &rows, |row, _| {
        Some(shown[row.checked_sub(1)?].label)
    });
    widgets::remark(ui, tr!("debrief-is-a-forecast"));
    timber::say_if_borrowed(ui, market);
}

fn trees(ui: &mut Ui, debrief: &Debrief, actions: &mut Actions) {
    let verdict = &debrief.verdict;
    for (number, notable) in verdict.notable.iter().enumerate() {
        let icon = if notable.is_well_done {
            icons::MET
        } else {
            icons::DOUBT
        };
        let name = tr!(
            "debrief-walk-to",
            label = verdict.first.stand.trees[notable.row].label
        );
        if icons::button(ui, icon, &name, debrief.visited == Some(number)).clicked() {
            actions.send(Play::Visit(number));
        }
        let colour = if notable.is_well_done {
            theme::TEXT
        } else {
            theme::WARNING
        };
        ui.colored_label(colour, notable.why.as_sentence());
        ui.add_space(GAP);
    }
    widgets::remark(ui, tr!("debrief-no-model-answer"));
}

fn what_next(ui: &mut Ui, session: &Session, debrief: &Debrief, actions: &mut Actions) {
    ui.horizontal(|ui| {
        let label = ui.label(tr!("debrief-your-name"));
        let mut name = session.name.clone();
        if ui
            .add(egui::TextEdit::singleline(&mut name).desired_width(130.0))
            .labelled_by(label.id)
            .changed()
        {
            actions.send(Play::Sign(name));
        }
        if ui.button(tr!("debrief-save-answer")).clicked() {
            actions.send(FileAction::Save);
        }
    });

    let mut later = BUILT_IN_EXERCISES
        .iter()
        .skip_while(|(name, _)| Some(*name) != session.built_in_name);
    let next = later.nth(1).filter(|_| debrief.verdict.is_passed);
    ui.horizontal(|ui| {
        if ui.button(tr!("debrief-amend")).clicked() {
            actions.send(Play::Amend);
        }
        if ui.button(tr!("debrief-start-again")).clicked() {
            actions.send(Play::Start(session.exercise.clone()));
        }
        match next {
            Some((_, text))
                if ui
                    .add(widgets::main_button(ui, tr!("debrief-next")))
                    .clicked() =>
            {
                actions.send(Play::Start(Arc::new(
                    Exercise::parse(text).expect("it is built in"),
                )));
            }
            None if ui.button(tr!("debrief-exercises")).clicked() => {
                actions.send(FileAction::Title(Some(TitlePage::Learn)))
            }
            _ => {}
        }
    });
}
