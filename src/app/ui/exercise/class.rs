//! A class's answers: its table, its agreement, and the map of the disputed trees.

use super::super::{
    projecting::{ABOVE_NUMBER_M, Screen},
    theme, widgets,
};
use crate::{
    app::{
        actions::Actions,
        camera::Look,
        exercise::{Play, Session, Stage},
        stand::MainStand,
        work::{FileAction, Purpose},
    },
    base::{Quantity, tr},
    survey::Row,
    training::class::Class,
};
use bevy::prelude::{If, InMut, Res, Vec3};
use bevy_egui::egui::{self, Align2, Color32, RichText, Stroke, Ui};

/// The list has this many of the most disputed trees. The map has them all.
const MAX_LISTED: usize = 12;
/// A longer heading takes several lines.
const MAX_COLUMN_WIDTH: f32 = 84.0;
/// On the map, a disc has the first radius where all agree, and the second where the class is split in half.
const RADII: [f32; 2] = [2.5, 10.0];
/// A smaller disc has no room for its number.
const MIN_RADIUS_FOR_NUMBER: f32 = 7.0;

fn class_of(session: &Session) -> Option<&Class> {
    match &session.stage {
        Stage::Class(class) => Some(class),
        _ => None,
    }
}

pub fn show(InMut(ui): InMut<Ui>, session: Res<Session>, stand: MainStand, mut actions: Actions) {
    let Some(class) = class_of(&session) else {
        return super::judging(ui);
    };
    let people = class.verdicts.len();
    let passed = class
        .verdicts
        .iter()
        .filter(|verdict| verdict.is_passed)
        .count();
    ui.add(egui::Label::new(session.exercise.title.shown()).truncate());
    ui.label(
        RichText::new(tr!("class-passed", passed, people))
            .size(widgets::TITLE_TEXT)
            .color(theme::ACCENT),
    );
    if ui.button(tr!("class-save-table")).clicked() {
        actions.send(FileAction::Choose(Purpose::ClassTable));
    }
    ui.separator();

    egui::ScrollArea::vertical()
        .auto_shrink(false)
        .show(ui, |ui| {
            widgets::notes(ui, &class.passed_over);
            match session.inspected.map(|person| &class.verdicts[person]) {
                Some(verdict) => {
                    widgets::section(ui, &verdict.answer.name);
                    super::conditions(ui, verdict, &session.exercise, class.judge.currency());
                }
                None => widgets::remark(ui, tr!("class-click-a-name")),
            }
            widgets::section(
                ui,
                &tr!(
                    "class-kappa",
                    kappa = Quantity::Plain.written(class.kappa, 2)
                ),
            );
            widgets::remark(ui, tr!("class-kappa-means"));

            widgets::section(ui, tr!("class-disputed"));
            widgets::remark(ui, tr!("class-map-means"));
            for (row, votes) in class.disputed.iter().copied().take(MAX_LISTED) {
                let row = Row::new(row);
                if ui
                    .link(tr!(
                        "class-votes",
                        label = stand.scene().stand.trees[row].label,
                        votes,
                        people
                    ))
                    .clicked()
                {
                    actions.send(Look::Select(Some(stand.id_of(row))));
                }
            }
        });
}

pub fn table(InMut(ui): InMut<Ui>, session: Res<Session>, mut actions: Actions) {
    let rows = class_of(&session).map(Class::table).unwrap_or_default();
    ui.add_space(widgets::GAP);
    egui::ScrollArea::both().auto_shrink(false).show(ui, |ui| {
        let Some((header, people)) = rows.split_first() else {
            return;
        };
        let grid = egui::Grid::new("class")
            .striped(true)
            .max_col_width(MAX_COLUMN_WIDTH);
        grid.show(ui, |ui| {
            header
                .iter()
                .for_each(|heading| widgets::remark(ui, heading));
            ui.end_row();
            for (person, cells) in people.iter().enumerate() {
                let is_shown = session.inspected == Some(person);
                if ui.selectable_label(is_shown, &cells[0]).clicked() {
                    actions.send(Play::Inspect((!is_shown).then_some(person)));
                }
                cells[1..].iter().for_each(|cell| drop(ui.label(cell)));
                ui.end_row();
            }
        });
    });
}

/// Puts a disc on each tree that anyone would fell. The more evenly the class is split on it, the larger it is.
pub fn map(InMut(ui): InMut<Ui>, session: If<Res<Session>>, stand: MainStand, screen: Screen) {
    let Some(class) = class_of(&session) else {
        return;
    };
    let pane = screen.pane(ui.ctx(), true);
    for (tree, &row) in class.rows.iter().enumerate() {
        let votes = class.votes.for_tree(tree);
        let place = pane.place(stand.layout().foot_of(Row::new(row)) + Vec3::Z * ABOVE_NUMBER_M);
        let Some(at) = place.filter(|_| votes > 0) else {
            continue;
        };

        let share = votes as f32 / class.verdicts.len() as f32;
        let split = 2.0 * share.min(1.0 - share);
        let radius = egui::lerp(RADII[0]..=RADII[1], split.sqrt());
        pane.painter.circle(
            at,
            radius,
            Color32::WHITE.lerp_to_gamma(theme::FELL, share),
            Stroke::new(1.0f32, Color32::BLACK),
        );
        if radius >= MIN_RADIUS_FOR_NUMBER {
            pane.painter.text(
                at,
                Align2::CENTER_CENTER,
                votes,
                widgets::LABEL_FONT,
                Color32::BLACK,
            );
        }
    }
}
