//! The Growth tab's settings: first what tells the site, and then the rest.

use super::{theme, widgets};
use crate::{
    app::{
        actions::Actions,
        work::{FileAction, Purpose},
    },
    base::{Phrase, Quantity, maths::round_to, tr},
    forest::growth::{SITE_FACTOR, Settings, SiteIndex},
    formats::table::number::{self, DecimalMark},
};
use bevy_egui::egui::{self, DragValue, TextEdit, Ui};

const FIELD_WIDTH: f32 = 62.0;
/// A site index is stated at this age until the species' own is known.
const USUAL_INDEX_AGE: f64 = 50.0;

/// Values that are being typed or dragged, and become edits only when they are let go.
#[derive(Default)]
pub struct Drafts {
    age: NumberField,
    index_height: NumberField,
    index_age: NumberField,
    /// The age of a site index whose height is still to be typed.
    chosen_index_age: Option<f64>,
    /// The index age of the leading species, which is remembered while there is no forecast.
    found_index_age: Option<f64>,
    site_factor: Option<f64>,
}

/// A field for a number that may be unknown.
#[derive(Default)]
struct NumberField {
    /// What has been typed, until it is taken as a number.
    text: Option<String>,
}

impl NumberField {
    /// Shows the metric `value` in the chosen units, or `hint` if there is none. It changes when the field is left.
    fn show(
        &mut self,
        ui: &mut Ui,
        value: &mut Option<f64>,
        quantity: Quantity,
        hint: &str,
    ) -> egui::Response {
        let shown = value.map_or_else(String::new, |value| {
            round_to(quantity.shown(value), 1).to_string()
        });
        let mut text = self.text.take().unwrap_or_else(|| shown.clone());
        let response = ui.add(
            TextEdit::singleline(&mut text)
                .hint_text(hint)
                .desired_width(FIELD_WIDTH),
        );

        let typed = text.trim();
        let number = number::parse(
            typed,
            DecimalMark::shown_by(typed).unwrap_or(DecimalMark::Point),
        );
        if response.has_focus() || (number.is_none() && !typed.is_empty()) {
            self.text = Some(text);
        } else if response.lost_focus() && text != shown {
            *value = number.map(|number| quantity.metric(number));
        }
        response
    }

    fn is_faulty(&self) -> bool {
        let typed = self.text.as_deref().unwrap_or_default().trim();
        !typed.is_empty() && !number::is_number(typed)
    }
}

/// Asks for the age and the site index. `found` is the age and the site index that the forecast has, if there is one.
pub fn site(
    ui: &mut Ui,
    wanted: &mut Settings,
    found: Option<(Option<f64>, SiteIndex)>,
    drafts: &mut Drafts,
) {
    let label =
        |ui: &mut Ui, phrase: Phrase| widgets::explained(ui.label(phrase.text()), phrase).id;
    let surveyed_age = found
        .and_then(|(age, _)| age)
        .map(|age| format!("{age:.0}"));
    drafts.found_index_age = found.map(|(_, index)| index.age).or(drafts.found_index_age);
    let usual_index_age = drafts.found_index_age.unwrap_or(USUAL_INDEX_AGE);

    egui::Grid::new("site").show(ui, |ui| {
        let age_label = label(ui, Phrase("growing-age"));
        ui.horizontal(|ui| {
            let hint = surveyed_age.as_deref().unwrap_or(tr!("growing-unknown"));
            drafts
                .age
                .show(ui, &mut wanted.age, Quantity::Plain, hint)
                .labelled_by(age_label);
            ui.label(tr!("growing-years"));
        });
        ui.end_row();

        let index_label = label(ui, Phrase("growing-site-index"));
        let mut height_m = wanted.site_index.map(|index| index.height_m);
        let mut age = wanted
            .site_index
            .map(|index| index.age)
            .or(drafts.chosen_index_age);
        ui.horizontal(|ui| {
            let height = drafts.index_height.show(
                ui,
                &mut height_m,
                Quantity::Length,
                tr!("growing-unknown"),
            );
            height.labelled_by(index_label);
            let at_label = ui.label(tr!("growing-at-age")).id;
            drafts
                .index_age
                .show(ui, &mut age, Quantity::Plain, &usual_index_age.to_string())
                .labelled_by(at_label);
            ui.label(tr!("growing-years"));
        });
        ui.end_row();

        drafts.chosen_index_age = age.filter(|_| height_m.is_none());
        wanted.site_index = height_m.map(|height_m| SiteIndex {
            height_m,
            age: age.unwrap_or(usual_index_age),
        });
    });

    if [&drafts.age, &drafts.index_height, &drafts.index_age]
        .into_iter()
        .any(NumberField::is_faulty)
    {
        ui.colored_label(theme::WARNING, tr!("growing-not-a-number"));
    }
}

pub fn others(ui: &mut Ui, wanted: &mut Settings, drafts: &mut Drafts, actions: &mut Actions) {
    match &wanted.yield_table {
        Some(table) => {
            if ui
                .button(tr!("growing-drop-yield-table", name = table.name))
                .clicked()
            {
                wanted.yield_table = None;
            }
        }
        None => {
            if ui.button(tr!("growing-choose-yield-table")).clicked() {
                actions.send(FileAction::Choose(Purpose::YieldTable));
            }
        }
    }
    ui.checkbox(
        &mut wanted.calibration,
        tr!("growing-calibrate-on-earlier-visits"),
    );
    ui.horizontal(|ui| site_factor(ui, &mut wanted.site_factor, &mut drafts.site_factor));
    ui.checkbox(&mut wanted.deaths, tr!("growing-trees-die"));
    ui.horizontal_wrapped(|ui| {
        ui.label(tr!("growing-ingrowth"));
        for (value, name) in [
            (None, tr!("growing-automatic")),
            (Some(true), tr!("growing-on")),
            (Some(false), tr!("growing-off")),
        ] {
            ui.selectable_value(&mut wanted.ingrowth, value, name);
        }
    });
}

fn site_factor(ui: &mut Ui, wanted: &mut Option<f64>, draft: &mut Option<f64>) {
    /// The value changes by this much for each point that the pointer moves.
    const DRAG_SPEED: f64 = 0.005;

    let mut is_given = wanted.is_some();
    ui.checkbox(&mut is_given, tr!("growing-site-factor"))
        .on_hover_text(tr!("growing-site-help"));
    *wanted = is_given.then(|| wanted.unwrap_or(1.0));

    if let Some(factor) = wanted {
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
}
