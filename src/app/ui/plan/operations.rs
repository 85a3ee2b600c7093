//! The list of a scenario's operations, and the buttons that add one.

use super::super::widgets;
use crate::{
    app::{actions::Actions, timeline::Plan},
    base::{Phrase, Quantity, notes::Note, tr},
    forest::{
        growth::Planting,
        thinning::{Gaps, Method, Racks, Rows, Rule, Weight},
    },
    project::Document,
    stand::scenario::{Command, Dated, Deed, Projection, wording},
};
use bevy_egui::egui::{Button, Ui, Vec2};

const SPACING: Vec2 = Vec2::new(4.0, 1.0);

/// What each button adds. The values are usual ones, which the user then changes.
const NEW_OPERATIONS: [(Phrase, fn(&Document) -> Command); 6] = [
    (Phrase("planning-add-thinning"), |_| {
        Command::Thin(Rule::new(Method::Below, Weight::Percent(20.0)))
    }),
    (Phrase("planning-add-racks"), |_| {
        Command::Racks(Racks::default())
    }),
    (Phrase("planning-add-rows"), |_| {
        Command::Rows(Rows {
            one_in: 5,
            bearing_deg: None,
        })
    }),
    (Phrase("planning-add-gaps"), |_| {
        Command::Gaps(Gaps {
            diameter_m: 25.0,
            percent: 15.0,
        })
    }),
    (Phrase("planning-add-clear-fell"), |_| Command::ClearFell),
    (Phrase("planning-add-planting"), |document| {
        let scene = document
            .scene()
            .expect("the drawer is shown only with a stand");
        Command::Plant(Planting::like(&scene.stand, &scene.catalogue))
    }),
];

pub fn show(ui: &mut Ui, document: &Document, selected: &mut Option<usize>, actions: &mut Actions) {
    let scenario = document.scenario();
    let year = document.wanted_year();
    widgets::section(ui, &tr!("planning-add-in-year", year));
    // A whole rotation should be seen at once.
    ui.spacing_mut().item_spacing = SPACING;
    ui.spacing_mut().button_padding = SPACING;
    ui.horizontal_wrapped(|ui| {
        for (name, command) in NEW_OPERATIONS {
            if widgets::explained(ui.button(name.text()), name).clicked() {
                actions.send(Plan::Add(Dated::new(year, command(document))));
                *selected = Some(scenario.commands.len());
            }
        }
    });

    widgets::section(
        ui,
        &tr!("planning-operations", name = scenario.shown_name()),
    );
    let mut listed = Vec::from_iter(
        scenario
            .commands
            .iter()
            .enumerate()
            .filter(|(_, dated)| dated.command.is_work()),
    );
    listed.sort_by_key(|(_, dated)| dated.year);
    if listed.is_empty() {
        ui.label(tr!("planning-no-operations"));
    }
    let projection = document.projection_of(scenario);
    for (number, dated) in listed {
        let words = tr!(
            "planning-entry",
            when = wording::when(dated),
            what = wording::what(&dated.command)
        );
        if ui
            .add(Button::selectable(*selected == Some(number), words).wrap())
            .clicked()
        {
            *selected = Some(number);
        }
        let outcome = projection
            .map(|projection| outcome(projection, scenario.deeds_of(number, projection)))
            .unwrap_or_default();
        widgets::remark(ui, &outcome);
    }
    if let Some(projection) = projection {
        let warnings = projection.plan_warnings(projection.years()).into_iter();
        widgets::notes(ui, &Vec::from_iter(warnings.map(Note::warning)));
    }
}

/// A line for each time that the operation happens, with what it brings.
fn outcome<'a>(projection: &Projection, deeds: impl Iterator<Item = &'a Deed>) -> String {
    let line = |deed: &Deed| {
        let year = deed.year;
        let volume = Quantity::VolumePerLand.with_symbol(deed.takings.volume_m3_ha, 0);
        let value = Quantity::MoneyPerLand.written(deed.takings.net_value_ha, 0);
        let unit = Quantity::MoneyPerLand.unit(projection.market.currency());
        match deed.dated.command.is_felling() {
            true => tr!("planning-outcome", year, volume, value, unit),
            false => tr!("planning-cost", year, value, unit),
        }
    };
    Vec::from_iter(deeds.map(line)).join("\n")
}
