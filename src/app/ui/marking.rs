//! The Marking tab: marking by hand or by rule, the running tally, and felling.

use super::{inspector::mark_buttons, theme};
use crate::{
    app::{
        actions::{Action, Desk},
        job::Made,
        settings::Settings,
        stand::Open,
    },
    forestry::thinning::{self, Method, Tally},
    survey::Mark,
};
use bevy_egui::egui::{self, Button, Slider, Ui};

pub struct Marking {
    /// The mark that a click gives.
    pub brush: Mark,
    method: Method,
    percent: f64,
    crop_trees_per_ha: f64,
    tally: Tally,
    to_fell: usize,
    made: Made<(u64, u64)>,
}

impl Default for Marking {
    fn default() -> Self {
        let (tally, made) = Default::default();
        Self {
            brush: Mark::None,
            method: Method::Below,
            percent: 20.0,
            crop_trees_per_ha: thinning::DEFAULT_CROP_TREES_PER_HA,
            tally,
            to_fell: 0,
            made,
        }
    }
}

impl Marking {
    pub fn show(&mut self, ui: &mut Ui, open: &mut Open, settings: &mut Settings, desk: &mut Desk) {
        if self.made.renew((open.edition, open.scene.history.revision)) {
            (self.tally, self.to_fell) = (
                open.scene.tally(),
                open.scene
                    .stand
                    .trees
                    .iter()
                    .filter(|tree| thinning::is_to_fell(tree))
                    .count(),
            );
        }
        theme::section(ui, "By hand");
        ui.horizontal(|ui| {
            ui.label("A click");
            for (mark, name) in [
                (Mark::None, "selects"),
                (Mark::Fell, "marks fell"),
                (Mark::Keep, "marks keep"),
            ] {
                ui.selectable_value(&mut self.brush, mark, name);
            }
        });
        ui.horizontal(|ui| match open.selected.map(|row| open.tree(row)) {
            Some(tree) => {
                mark_buttons(ui, tree, desk);
                ui.add(
                    egui::Label::new(format!(
                        "{}: {:.1} cm, {}",
                        tree.id, tree.dbh_cm, tree.species
                    ))
                    .truncate(),
                );
            }
            None => drop(ui.add_enabled(false, Button::new("No tree is selected"))),
        });
        self.by_rule(ui, open);
        theme::section(ui, "Tally of live trees");
        theme::grid(ui, "tally", 16.0, &self.tally.table());
        ui.add_space(6.0);
        let history = &open.scene.history;
        let buttons = [
            (
                self.to_fell > 0,
                format!("Fell {} marked", self.to_fell),
                Action::Fell,
            ),
            (history.can_undo(), "Undo".into(), Action::Undo),
            (history.can_redo(), "Redo".into(), Action::Redo),
        ];
        ui.horizontal(|ui| {
            for (is_possible, name, action) in buttons {
                if ui.add_enabled(is_possible, Button::new(name)).clicked() {
                    desk.ask(action);
                }
            }
        });
        ui.horizontal(|ui| {
            ui.label("Show the stand");
            ui.selectable_value(&mut settings.shows_before, true, "before");
            ui.selectable_value(&mut settings.shows_before, false, "after");
            ui.label("felling");
        });
    }

    fn by_rule(&mut self, ui: &mut Ui, open: &mut Open) {
        theme::section(ui, "By rule");
        theme::choice(ui, "Rule", &mut self.method);
        ui.add(
            Slider::new(&mut self.percent, 0.0..=80.0)
                .integer()
                .text("% of basal area"),
        );
        if self.method == Method::Crop {
            ui.add(
                Slider::new(&mut self.crop_trees_per_ha, 20.0..=400.0)
                    .integer()
                    .text("crop trees/ha"),
            )
            .on_hover_text("Used when no tree is marked to keep");
        }
        ui.horizontal(|ui| {
            if ui
                .button("Mark by this rule")
                .on_hover_text("Marks already made stand, and count toward the share")
                .clicked()
            {
                let marks = thinning::mark(
                    &open.scene.stand,
                    self.method,
                    self.percent / 100.0,
                    self.crop_trees_per_ha,
                );
                open.scene.mark(marks);
            }
            if ui.button("Clear all marks").clicked() {
                let count = open.scene.stand.trees.len();
                open.scene.mark((0..count).map(|row| (row, Mark::None)));
            }
        });
    }
}
