//! The picked tree's competitors: a line to each in the forest, and a table of them.

use super::{super::projecting::Screen, BELOW_CAPTIONS, card, theme, widgets};
use crate::{
    app::{
        camera::Viewport,
        stand::{MainStand, Selection},
        tools::Kit,
    },
    base::{Phrase, Quantity, tr},
    stand::view::competition::{Competition, Competitor},
    survey::{Mark, Row},
    training::measures::FREED_PERCENT,
};
use bevy::prelude::*;
use bevy_egui::egui::{Align2, Color32, Grid, Ui};

const WIDTH: f32 = 250.0;
/// Beyond the four nearest, only the strongest so many are shown.
const MAX_STRONGEST: usize = 6;
/// The lines run at this height, under the paint.
const LINE_HEIGHT_M: f32 = 1.0;
const LINE_STEPS: u8 = 12;

pub fn show(
    InMut(ui): InMut<Ui>,
    (stand, selection, kit): (MainStand, Res<Selection>, Res<Kit>),
    (screen, viewport): (Screen, Res<Viewport>),
    mut known: Local<Option<(Row, Competition)>>,
) {
    let picked = selection
        .row(stand.scene())
        .filter(|row| stand.of_row(*row).0.is_live());
    let Some(row) = picked.filter(|_| kit.shows_competitors) else {
        *known = None;
        return;
    };
    known.take_if(|(own, _)| *own != row || stand.has_changed());
    let is_to_fell = |spot| stand.trees.appearance(&stand.view, spot).mark == Mark::Fell;
    let (_, competition) = known.get_or_insert_with(|| {
        (
            row,
            stand.with_forest(|forest| Competition::of(forest, row, is_to_fell)),
        )
    });

    let ranked = competition.competitors.iter().enumerate();
    let shown = Vec::from_iter(
        ranked
            .filter(|(rank, own)| *rank < MAX_STRONGEST || own.is_nearest)
            .map(|(_, own)| own),
    );
    let label_of = |row: Row| stand.scene().stand.trees[row].label.to_string();
    let pane = screen.pane(ui.ctx(), true);
    let at_stem = |row: Row| stand.layout().foot_of(row) + Vec3::Z * LINE_HEIGHT_M;
    for own in &shown {
        let shares = (0..=LINE_STEPS).map(|step| f32::from(step) / f32::from(LINE_STEPS));
        pane.line(
            shares.map(|share| at_stem(row).lerp(at_stem(own.row), share)),
            colour_of(own),
        );
    }
    for own in &shown {
        let text = format!(
            "{}: {}",
            label_of(own.row),
            Quantity::Length.with_symbol(own.distance_m, 1)
        );
        pane.label(at_stem(own.row), &text, colour_of(own));
    }

    card(
        ui,
        &viewport,
        "competitors",
        Align2::RIGHT_TOP,
        BELOW_CAPTIONS,
        |ui| {
            ui.set_width(WIDTH);
            ui.strong(tr!("wood-competitors-of", label = label_of(row)));
            table(ui, &shown, label_of);
            figures(ui, competition);
        },
    );
}

fn colour_of(competitor: &Competitor) -> Color32 {
    if competitor.is_to_fell {
        theme::FELL
    } else {
        theme::TEXT
    }
}

fn table(ui: &mut Ui, shown: &[&Competitor], label_of: impl Fn(Row) -> String) {
    Grid::new("competitors")
        .spacing([12.0, 1.0])
        .show(ui, |ui| {
            for heading in [
                tr!("panel-tree"),
                tr!("wood-distance"),
                tr!("tree-dbh"),
                tr!("wood-pressure"),
            ] {
                widgets::remark(ui, heading);
            }
            ui.end_row();
            for own in shown {
                let star = if own.is_nearest { " *" } else { "" };
                let cells = [
                    label_of(own.row) + star,
                    Quantity::Length.with_symbol(own.distance_m, 1),
                    Quantity::Diameter.with_symbol(own.dbh_cm, 0),
                    format!("{:.0} %", own.percent),
                ];
                for cell in cells {
                    ui.colored_label(colour_of(own), cell);
                }
                ui.end_row();
            }
        });
}

fn figures(ui: &mut Ui, competition: &Competition) {
    let relief = competition.relief_percent();
    let colour = if relief >= FREED_PERCENT {
        theme::ACCENT
    } else {
        theme::TEXT
    };
    ui.colored_label(
        colour,
        tr!(
            "wood-relief",
            percent = relief.floor(),
            needed = FREED_PERCENT
        ),
    );

    let Some(structure) = competition.structure else {
        return;
    };
    ui.separator();
    widgets::remark(ui, tr!("wood-four-nearest"));
    Grid::new("structure").spacing([12.0, 1.0]).show(ui, |ui| {
        for (label, value) in [
            (Phrase("measure-dominance"), structure.dominance),
            (Phrase("measure-mingling"), structure.mingling),
            (Phrase("measure-uniform-angle"), structure.uniform_angle),
        ] {
            widgets::figure(ui, label, format!("{value:.2}"));
            ui.end_row();
        }
    });
}
