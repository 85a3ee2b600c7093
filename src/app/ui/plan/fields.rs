//! The fields that the plan's editors share.

use super::super::widgets;
use crate::base::{Quantity, tr};
use bevy_egui::egui::{self, DragValue, Response, TextEdit, Ui, emath::Numeric};
use std::ops::RangeInclusive;

const NAMES_WIDTH: f32 = 190.0;

/// Whether a value is still being dragged or typed, so that it is no edit yet.
pub fn is_in_hand(ui: &Ui) -> bool {
    ui.ctx().dragged_id().is_some() || ui.ctx().text_edit_focused()
}

/// Shows a label, and beside it the field that `add` makes.
pub fn labelled(ui: &mut Ui, label: &str, add: impl FnOnce(&mut Ui) -> Response) {
    ui.horizontal(|ui| {
        let label = ui.label(label);
        add(ui).labelled_by(label.id);
    });
}

pub fn number<T: Numeric>(value: &mut T, range: RangeInclusive<T>) -> DragValue<'_> {
    /// A whole number changes by one for each four points that the pointer moves.
    const SPEED: f64 = 0.25;

    DragValue::new(value)
        .range(range)
        .speed(SPEED)
        .update_while_editing(false)
}

/// A field for a metric value, which is shown and typed in the chosen units.
pub fn amount(metric: &mut f64, quantity: Quantity, range: RangeInclusive<f64>) -> DragValue<'_> {
    /// The pointer crosses the whole range in so many points.
    const POINTS: f64 = 2000.0;

    let speed = (range.end() - range.start()) / POINTS;
    widgets::amount(metric, quantity, 1)
        .range(range)
        .speed(speed)
        .update_while_editing(false)
}

/// Shows a tick for whether there is a value, and if so the field that `add` makes. A new value starts as `first`.
pub fn optional<T: Copy>(
    ui: &mut Ui,
    label: &str,
    value: &mut Option<T>,
    first: T,
    add: impl FnOnce(&mut Ui, &mut T) -> Response,
) {
    ui.horizontal(|ui| {
        let mut is_given = value.is_some();
        ui.checkbox(&mut is_given, label);
        *value = is_given.then(|| value.unwrap_or(first));
        if let Some(value) = value {
            add(ui, value);
        }
    });
}

/// A field for names of species, with commas between them.
pub fn species_names(ui: &mut Ui, id: impl std::hash::Hash, names: &mut Vec<String>) -> Response {
    // The typed text is kept while the field has the focus, or else a comma would vanish as it is typed.
    let id = ui.id().with(id);
    let typed = ui.data_mut(|data| data.remove_temp::<String>(id));
    let mut text = typed.unwrap_or_else(|| names.join(", "));
    let field = TextEdit::singleline(&mut text)
        .id(id.with("field"))
        .hint_text(tr!("planning-all-species"));
    let response = ui.add_sized(egui::vec2(NAMES_WIDTH, 0.0), field);
    if response.changed() {
        let parts = text.split([',', '，', '+']).map(str::trim);
        *names = parts
            .filter(|name| !name.is_empty())
            .map(String::from)
            .collect();
    }
    if response.has_focus() {
        ui.data_mut(|data| data.insert_temp(id, text));
    }
    response
}

pub fn text(ui: &mut Ui, text: &mut String, width: f32) -> Response {
    ui.add_sized(egui::vec2(width, 0.0), TextEdit::singleline(text))
}
