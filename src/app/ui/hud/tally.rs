//! The running tally of this year's marks and fellings.

use super::{super::timber, theme, widgets};
use crate::{
    app::{
        background::{Background, Busy},
        exercise::Session,
        work::OpenDocument,
    },
    base::{Quantity, tr},
    forest::figures::{CountedTree, tree},
    stand::scenario::StandState,
    training::Tool,
};
use bevy::prelude::*;
use bevy_egui::egui::Ui;

#[derive(Default, Clone, Copy)]
pub struct RunningTally {
    /// The trees that have been felled this year count too.
    felled: usize,
    kept: usize,
    basal_area_percent: f64,
    volume_m3: f64,
    net_value: f64,
}

impl RunningTally {
    fn of(state: &StandState) -> Self {
        let trees = Vec::from_iter(state.rows_to_fell().into_iter().map(|row| state.tree(row)));
        let total = |figure: fn(&CountedTree) -> f64| {
            let live = trees.iter().filter(|tree| tree.is_live());
            live.fold(0.0, |sum, tree| {
                sum + figure(&CountedTree::single(
                    tree,
                    &state.scene.catalogue,
                    &state.market,
                ))
            })
        };
        Self {
            felled: trees.len(),
            kept: state.crop_trees().len(),
            basal_area_percent: if trees.is_empty() {
                0.0
            } else {
                state.tally().basal_area_percent()
            },
            volume_m3: total(tree::VOLUME.of),
            net_value: total(tree::NET_VALUE.of),
        }
    }
}

pub fn show(
    InMut(ui): InMut<Ui>,
    (document, session): (Res<OpenDocument>, Option<Res<Session>>),
    (mut task, mut tally): (Local<Background<Option<RunningTally>>>, Local<RunningTally>),
    mut busy: ResMut<Busy>,
) {
    if session
        .as_ref()
        .is_some_and(|session| !session.gives(Tool::FellPaint))
    {
        return;
    }
    let finished = task.refresh(document.is_changed(), || {
        let state = document.before_felling(document.wanted_year());
        move || state.as_ref().map(RunningTally::of)
    });
    *tally = finished.flatten().unwrap_or(*tally);
    busy.0 |= task.is_running();

    ui.separator();
    ui.horizontal(|ui| {
        ui.colored_label(theme::FELL, tr!("wood-to-fell", count = tally.felled));
        ui.colored_label(theme::KEEP, tr!("wood-to-keep", count = tally.kept));
    });
    let percent = format!("{:.0}", tally.basal_area_percent);
    let mut figures = vec![
        tr!("wood-of-basal-area", percent),
        Quantity::Volume.with_symbol(tally.volume_m3, 1),
    ];
    let market = document.project().market();
    let shows_money = !session.is_some_and(|session| session.hides_values());
    figures.extend(shows_money.then(|| market.written(tally.net_value)));
    ui.label(figures.join(widgets::BETWEEN_REMARKS));
    if shows_money {
        timber::say_if_borrowed(ui, market);
    }
}
