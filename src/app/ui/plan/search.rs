//! The search for a better plan: its goal, its limits, its progress and what it found.

use super::{
    super::{choices::Choice, widgets},
    fields,
};
use crate::{
    app::{actions::Actions, search::Search, timeline::Plan},
    base::{Quantity, tr},
    forest::growth::MAX_YEARS,
    project::Document,
    stand::scenario::search::Limits,
};
use bevy_egui::egui::Ui;

pub fn show(
    ui: &mut Ui,
    document: &Document,
    search: &Search,
    limits: &mut Limits,
    actions: &mut Actions,
) {
    let year = document.wanted_year();
    widgets::section(ui, &tr!("planning-search-from", year));
    widgets::choice(ui, tr!("planning-goal"), &mut limits.goal);
    ui.horizontal(|ui| {
        let label = ui.label(tr!("planning-up-to-year"));
        ui.add(fields::number(&mut limits.last_year, 1..=MAX_YEARS))
            .labelled_by(label.id);
        if search.is_running() {
            if ui.button(tr!("common-cancel")).clicked() {
                actions.send(Plan::CancelSearch);
            }
        } else if ui.button(tr!("planning-search")).clicked() {
            actions.send(Plan::Search(limits.clone()));
        }
    });
    if let Some(stage) = search.stage() {
        widgets::progress_bar(ui, stage);
    }
    match search.outcome() {
        // Other prices would give another ranking.
        Some(Ok((found, _))) if found.plans[0].scenario.market != *document.project().market() => {}
        Some(Ok((found, notes))) => {
            found
                .plans
                .iter()
                .for_each(|plan| _ = ui.label(found.heading(plan)));
            widgets::notes(ui, notes);
        }
        Some(Err(error)) => widgets::error(ui, error),
        None => {}
    }
    ui.collapsing(tr!("planning-search-limits"), |ui| limit_fields(ui, limits));
}

fn limit_fields(ui: &mut Ui, limits: &mut Limits) {
    ui.horizontal_wrapped(|ui| {
        ui.label(tr!("planning-methods"));
        for method in Limits::METHODS {
            let is_listed = limits.methods.contains(&method);
            if ui
                .selectable_label(is_listed, method.words().map_or("", |(name, _)| name))
                .clicked()
            {
                limits.methods.retain(|other| *other != method);
                limits.methods.extend((!is_listed).then_some(method));
            }
        }
    });
    fields::labelled(ui, tr!("planning-most-thinnings"), |ui| {
        ui.add(fields::number(&mut limits.max_thinnings, Limits::THINNINGS))
    });
    fields::labelled(ui, tr!("planning-heaviest"), |ui| {
        ui.add(fields::number(&mut limits.max_percent, Limits::PERCENTS).suffix(" %"))
    });
    fields::labelled(ui, tr!("planning-least-interval"), |ui| {
        ui.add(fields::number(&mut limits.min_interval, Limits::INTERVALS))
    });
    fields::labelled(ui, tr!("planning-least-left"), |ui| {
        ui.add(fields::amount(
            &mut limits.min_basal_area,
            Quantity::BasalAreaPerLand,
            Limits::BASAL_AREAS,
        ))
    });
    fields::optional(
        ui,
        tr!("planning-clear-fell-from"),
        &mut limits.earliest_clear_fell,
        0,
        |ui, year| ui.add(fields::number(year, 0..=MAX_YEARS)),
    );
}
