//! The small widgets that several panels use.

use super::theme::{ACCENT, ERROR, FAINT, SHADE, TEXT, WARNING};
use crate::{
    app::providers::MeshProviders,
    base::{
        Audience, Error, Message,
        maths::{round_step, round_to},
        notes::Note,
    },
};
use bevy::math::{Rect, Vec2};
use bevy_egui::egui::{self, Align2, Button, FontId, Painter, Pos2, RichText, Ui};
use clap::ValueEnum;
use egui_plot::{GridInput, GridMark, Plot};

/// Between groups of widgets.
pub const GAP: f32 = 6.0;
pub const SMALL_TEXT: f32 = 11.5;
pub const LABEL_FONT: FontId = FontId::proportional(12.0);
/// More notes, or longer ones, would only slow the panel; the command line prints them all.
const MAX_NOTES: usize = 200;
const MAX_NOTE_CHARS: usize = 600;

pub fn section(ui: &mut Ui, title: &str) {
    ui.add_space(GAP);
    ui.label(RichText::new(title).color(ACCENT).strong());
}

/// Returns whether it was clicked.
pub fn button_if(ui: &mut Ui, is_possible: bool, name: &str) -> bool {
    ui.add_enabled(is_possible, Button::new(name)).clicked()
}

/// Rows of cells `gap` apart, the first of them a header.
pub fn grid<const N: usize>(ui: &mut Ui, id: &str, gap: f32, rows: &[[String; N]]) {
    egui::Grid::new(id)
        .striped(true)
        .min_col_width(20.0)
        .spacing([gap, 5.0])
        .show(ui, |ui| {
            for (number, row) in rows.iter().enumerate() {
                for cell in row {
                    let text = RichText::new(cell);
                    ui.label(if number == 0 {
                        text.size(10.5).color(FAINT)
                    } else {
                        text
                    });
                }
                ui.end_row();
            }
        });
}

pub fn error(ui: &mut Ui, error: &Error) {
    ui.colored_label(ERROR, error.worded(Audience::Window));
}

pub fn caution(ui: &mut Ui, message: &Message) {
    ui.label(
        RichText::new(shortened(message))
            .color(WARNING)
            .size(SMALL_TEXT),
    );
}

fn shortened(message: &Message) -> String {
    message
        .worded(Audience::Window)
        .chars()
        .take(MAX_NOTE_CHARS)
        .collect()
}

/// Warnings first.
pub fn notes(ui: &mut Ui, notes: &[Note]) {
    let warnings = notes.iter().filter(|note| note.is_warning);
    let others = notes.iter().filter(|note| !note.is_warning);

    for note in warnings.chain(others).take(MAX_NOTES) {
        let text = RichText::new(shortened(&note.message)).size(SMALL_TEXT);
        ui.add(
            egui::Label::new(if note.is_warning {
                text.color(WARNING)
            } else {
                text
            })
            .wrap(),
        );
    }
}

/// A row of buttons, one for each value, under the names that the command line has. Returns whether it changed.
pub fn choice<T: ValueEnum + PartialEq>(ui: &mut Ui, label: &str, current: &mut T) -> bool {
    let before = current.clone();
    ui.horizontal_wrapped(|ui| {
        ui.label(label);
        for value in T::value_variants() {
            let Some(named) = value.to_possible_value() else {
                continue;
            };
            let response = ui.selectable_value(current, value.clone(), named.get_name());
            if let Some(help) = named.get_help() {
                response.on_hover_text(help.to_string());
            }
        }
    });
    *current != before
}

/// Returns the style that was clicked.
pub fn style_choice(ui: &mut Ui, providers: &MeshProviders, current: &str) -> Option<String> {
    let mut chosen = None;
    ui.horizontal_wrapped(|ui| {
        for style in providers.styles() {
            if ui.selectable_label(style == current, style).clicked() {
                chosen = Some(style.to_owned());
            }
        }
    });
    chosen
}

/// A small chart that stays as it is, with a few labels on each axis.
pub fn fixed_plot(id: &str) -> Plot<'static> {
    const MIN_STEPS: f64 = 2.0;

    let marks = |input: GridInput| {
        let (low, high) = input.bounds;
        let step = round_step((high - low) / MIN_STEPS);
        // A mark that claims a long step is always labelled.
        let mark = |number: i64| GridMark {
            value: round_to(number as f64 * step, 9),
            step_size: high - low,
        };
        ((low / step).ceil() as i64..=(high / step).floor() as i64)
            .map(mark)
            .collect()
    };
    let label = |mark: GridMark, _: &std::ops::RangeInclusive<f64>| (mark.value + 0.0).to_string();

    let plot = Plot::new(id)
        .x_grid_spacer(marks)
        .y_grid_spacer(marks)
        .x_axis_formatter(label)
        .y_axis_formatter(label);
    plot.allow_drag(false)
        .allow_zoom(false)
        .allow_scroll(false)
        .allow_boxed_zoom(false)
}

/// A line of text on a dark ground.
pub fn tag(painter: &Painter, at: Pos2, anchor: Align2, text: &str) {
    let max_width = (painter.clip_rect().width() - 30.0).max(50.0);
    let galley = painter.layout(text.into(), LABEL_FONT, TEXT, max_width);
    let rect = anchor.anchor_size(at, galley.size());

    painter.rect_filled(rect.expand2(egui::vec2(GAP, GAP / 2.0)), 4.0, SHADE);
    painter.galley(rect.min, galley, TEXT);
}

/// Paints on the forest, under every window.
pub fn painter_within(ctx: &egui::Context, rect: Rect) -> Painter {
    ctx.layer_painter(egui::LayerId::background())
        .with_clip_rect(to_egui_rect(rect))
}

/// Paints over [`painter_within`], so that a second view's picture does not hide it.
pub fn hint_painter(ctx: &egui::Context, rect: Rect) -> Painter {
    ctx.layer_painter(egui::LayerId::new(egui::Order::Middle, "hints".into()))
        .with_clip_rect(to_egui_rect(rect))
}

pub fn to_egui(point: Vec2) -> Pos2 {
    egui::pos2(point.x, point.y)
}

pub fn to_egui_rect(rect: Rect) -> egui::Rect {
    egui::Rect::from_min_max(to_egui(rect.min), to_egui(rect.max))
}

pub fn from_egui(vector: impl Into<[f32; 2]>) -> Vec2 {
    Vec2::from(vector.into())
}
