//! The Growth tab: how the scenario grows, its figures in the shown year, and what they rest on.

use super::widgets;
use crate::{
    app::{
        actions::Actions,
        timeline::{Forecast, Plan},
        work::OpenDocument,
    },
    base::{notes::Note, tr},
    forest::{
        figures::stand::YIELD_TABLE,
        growth::{SITE_FACTOR, Settings},
    },
    project::Document,
};
use bevy::prelude::*;
use bevy_egui::egui::{self, DragValue, TextEdit, Ui};

/// Values that are being typed or dragged, and become edits only when they are let go.
#[derive(Default)]
pub struct Drafts {
    name: Option<String>,
    site_factor: Option<f64>,
}

pub fn show(
    InMut(ui): InMut<Ui>,
    document: Res<OpenDocument>,
    forecast: Res<Forecast>,
    (mut drafts, mut notes): (Local<Drafts>, Local<Vec<Note>>),
    mut actions: Actions,
) {
    if !forecast.is_wanted {
        actions.send(Plan::Forecast);
    }
    scenario(ui, &document, &mut drafts.name, &mut actions);
    settings(
        ui,
        document.scenario().settings(),
        &mut drafts.site_factor,
        &mut actions,
    );

    let year = document.wanted_year();
    let Some(projection) = document
        .projection_of(document.scenario())
        .filter(|own| own.years() >= year)
    else {
        match forecast.error() {
            Some(error) => widgets::error(ui, error),
            None => drop(ui.spinner()),
        }
        return;
    };

    widgets::section(ui, &tr!("growing-in-year", year));
    egui::Grid::new("yield").striped(true).show(ui, |ui| {
        for column in YIELD_TABLE {
            widgets::figure(ui, column.label, projection.cell(column, year));
            ui.end_row();
        }
    });

    if document.is_changed() || notes.is_empty() {
        *notes = projection.notes(year);
    }
    widgets::section(ui, tr!("growing-what-this-rests-on"));
    widgets::notes(ui, &notes);
}

fn scenario(ui: &mut Ui, document: &Document, draft: &mut Option<String>, actions: &mut Actions) {
    ui.horizontal(|ui| {
        let label = ui.label(tr!("growing-scenario"));
        let mut name = draft
            .take()
            .unwrap_or_else(|| document.scenario().shown_name());
        let response = ui
            .add(TextEdit::singleline(&mut name).desired_width(130.0))
            .labelled_by(label.id);
        if response.lost_focus() && name != document.scenario().shown_name() {
            actions.send(Plan::Rename(name));
        } else if response.has_focus() {
            *draft = Some(name);
        }

        if widgets::button_if(
            ui,
            document.project().scenarios().len() > 1,
            tr!("common-remove"),
        ) {
            actions.send(Plan::Remove);
        }
    });
}

fn settings(ui: &mut Ui, own: Settings, draft: &mut Option<f64>, actions: &mut Actions) {
    /// The value changes by this much for each point that the pointer moves.
    const DRAG_SPEED: f64 = 0.005;

    let mut wanted = own;
    ui.checkbox(
        &mut wanted.calibration,
        tr!("growing-calibrate-on-earlier-visits"),
    );
    ui.horizontal(|ui| {
        let mut is_given = own.site_factor.is_some();
        ui.checkbox(&mut is_given, tr!("growing-site-factor"))
            .on_hover_text(tr!("growing-site-help"));
        wanted.site_factor = is_given.then(|| own.site_factor.unwrap_or(1.0));

        if let Some(factor) = &mut wanted.site_factor {
            let mut value = draft.take().unwrap_or(*factor);
            let field = DragValue::new(&mut value)
                .range(SITE_FACTOR)
                .speed(DRAG_SPEED)
                .max_decimals(2)
                .update_while_editing(false);
            if ui.add(field).dragged() {
                *draft = Some(value);
            } else {
                *factor = value;
            }
        }
    });
    ui.checkbox(&mut wanted.deaths, tr!("growing-trees-die"));
    ui.horizontal(|ui| {
        ui.label(tr!("growing-ingrowth"));
        for (value, name) in [
            (None, tr!("growing-if-uneven-aged")),
            (Some(true), tr!("growing-on")),
            (Some(false), tr!("growing-off")),
        ] {
            ui.selectable_value(&mut wanted.ingrowth, value, name);
        }
    });

    if wanted != own {
        actions.send(Plan::SetGrowth(wanted));
    }
}
