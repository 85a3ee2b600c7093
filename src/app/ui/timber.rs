//! The logs of a tree or of a marking, and whose prices they are valued at.

use super::widgets;
use crate::{
    base::tr,
    forest::value::{
        Market,
        logs::{self, Assortment},
    },
};
use bevy_egui::egui::{ScrollArea, Ui};

const COLUMN_GAP: f32 = 10.0;

pub fn show(ui: &mut Ui, assortments: &[Assortment], is_per_hectare: bool, market: &Market) {
    say_if_borrowed(ui, market);
    ui.collapsing(tr!("marking-logs"), |ui| {
        let rows = logs::table(assortments, is_per_hectare, market);
        ScrollArea::horizontal().show(ui, |ui| {
            widgets::grid(ui, "logs", COLUMN_GAP, &rows, |_, _| None)
        });
    });
}

pub fn say_if_borrowed(ui: &mut Ui, market: &Market) {
    if let Some(doubt) = market.doubt() {
        widgets::caution(ui, &doubt.into());
    }
    if market.prices.is_hesses() {
        widgets::remark(ui, tr!("planning-prices-borrowed"));
    }
}
