//! The Stand tab: the summary, and what was assumed in reading the file.

use super::theme;
use crate::{
    app::{
        actions::{Action, Desk},
        job::{Job, Made},
        stand::Open,
    },
    base::notes::Note,
    forestry::stats,
};
use bevy_egui::egui::{self, RichText, Ui};

#[derive(Default)]
pub struct Summary {
    figures: Option<stats::Summary>,
    notes: Vec<Note>,
    edition: Made<u64>,
    made: Made<(u64, u64)>,
    job: Job<stats::Summary>,
}

impl Summary {
    pub fn show(&mut self, ui: &mut Ui, open: &Open, desk: &mut Desk) {
        if self.edition.renew(open.edition) {
            (self.figures, self.notes, self.job) = (None, open.scene.notes.all(), Job::default());
        }
        if !self.job.is_running() && self.made.renew((open.edition, open.scene.history.revision)) {
            let (stand, workshop) = (open.scene.stand.clone(), open.scene.workshop.clone());
            self.job
                .start(move || stats::summarise(&stand, &workshop.catalogue, 0.0));
        }
        self.figures = self.job.take().or(self.figures.take());
        ui.heading(&open.scene.stand.name);
        let warnings = self.notes.iter().filter(|note| note.is_warning).count();
        let title = RichText::new(format!("How it was read (warnings: {warnings})"));
        egui::CollapsingHeader::new(if warnings > 0 {
            title.color(theme::WARNING)
        } else {
            title
        })
        .id_salt("notes")
        .show_unindented(ui, |ui| {
            if ui.button("Import choices…").clicked() {
                desk.ask(Action::Reimport);
            }
            theme::notes(ui, &self.notes);
        });
        let Some(figures) = &self.figures else {
            ui.spinner();
            return;
        };
        figures.cautions().iter().for_each(|caution| {
            drop(
                ui.label(
                    RichText::new(caution.to_string())
                        .color(theme::WARNING)
                        .size(11.5),
                ),
            )
        });
        egui::Grid::new("figures").striped(true).show(ui, |ui| {
            for line in figures.lines() {
                ui.label(line.label);
                ui.strong(line.value);
                if line.estimated_share > 0.0 {
                    let share =
                        RichText::new(format!("{:.0} % est.", line.estimated_share * 100.0))
                            .color(theme::WARNING)
                            .size(11.0);
                    ui.label(share)
                        .on_hover_text("The share of this figure that rests on estimated values");
                }
                ui.end_row();
            }
        });
        theme::section(ui, "By species");
        let mut rows = figures.species_table();
        rows.truncate(300);
        // Latin names are shortened as foresters do, so that the figures fit.
        for [name, ..] in rows.iter_mut().filter(|[name, ..]| name.len() > 12) {
            if let Some((genus, rest)) = name.split_once(' ') {
                *name = format!("{}. {rest}", genus.chars().take(2).collect::<String>());
            }
        }
        egui::ScrollArea::horizontal().show(ui, |ui| theme::grid(ui, "species", 5.0, &rows));
    }
}
