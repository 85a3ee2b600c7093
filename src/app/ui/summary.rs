//! The Stand tab: the summary, and what was assumed in reading the file.

use super::{theme, widgets};
use crate::{
    app::{
        actions::Actions,
        background::{Background, Busy},
        stand::OpenStand,
        work::{FileAction, OpenDocument},
    },
    base::notes::Note,
    forestry::stats::{self, Summary},
};
use bevy::prelude::*;
use bevy_egui::egui::{self, RichText, Ui};

/// A column of codes mistaken for species could have thousands.
const MAX_SPECIES_ROWS: usize = 300;
/// A longer name would push the figures out of the panel.
const MAX_NAME_BYTES: usize = 12;

#[derive(Default)]
pub struct Figures {
    summary: Option<Summary>,
    task: Background<Summary>,
    notes: Vec<Note>,
}

pub fn show(
    InMut(ui): InMut<Ui>,
    document: Res<OpenDocument>,
    stand: Res<OpenStand>,
    mut figures: Local<Figures>,
    mut busy: ResMut<Busy>,
    mut actions: Actions,
) {
    let Some(state) = document.state() else {
        return;
    };
    if stand.is_changed() {
        *figures = Figures {
            notes: [document.notes(), &state.scene.notes.all()].concat(),
            ..default()
        };
    }

    let finished = figures
        .task
        .refresh(document.is_changed() || stand.is_changed(), || {
            let state = state.clone();
            move || stats::summarise(&state.stand(), &state.scene.catalogue, 0.0)
        });
    figures.summary = finished.or(figures.summary.take());
    busy.0 |= figures.task.is_running();

    ui.heading(&state.scene.stand.name);
    how_it_was_read(ui, &figures.notes, &mut actions);
    match &figures.summary {
        Some(summary) => {
            whole_stand(ui, summary);
            by_species(ui, summary);
        }
        None => {
            ui.spinner();
        }
    }
}

fn how_it_was_read(ui: &mut Ui, notes: &[Note], actions: &mut Actions) {
    let warnings = notes.iter().filter(|note| note.is_warning).count();
    let title = RichText::new(format!("How it was read (warnings: {warnings})"));
    let title = if warnings > 0 {
        title.color(theme::WARNING)
    } else {
        title
    };

    egui::CollapsingHeader::new(title)
        .id_salt("notes")
        .show_unindented(ui, |ui| {
            if ui.button("Import choices…").clicked() {
                actions.send(FileAction::Reimport);
            }
            widgets::notes(ui, notes);
        });
}

fn whole_stand(ui: &mut Ui, summary: &Summary) {
    for caution in summary.cautions() {
        widgets::caution(ui, &caution);
    }

    egui::Grid::new("figures").striped(true).show(ui, |ui| {
        for line in summary.lines() {
            let label = ui.label(line.label);
            ui.strong(line.value).labelled_by(label.id);
            if line.estimated_share > 0.0 {
                let share = RichText::new(format!("{:.0} % est.", line.estimated_share * 100.0));
                ui.label(share.color(theme::WARNING).size(11.0))
                    .on_hover_text("The share of this figure that rests on estimated values");
            }
            ui.end_row();
        }
    });
}

fn by_species(ui: &mut Ui, summary: &Summary) {
    let mut rows = summary.species_table();
    rows.truncate(MAX_SPECIES_ROWS);

    // Latin names are shortened as foresters do.
    for [name, ..] in rows
        .iter_mut()
        .filter(|[name, ..]| name.len() > MAX_NAME_BYTES)
    {
        if let Some((genus, rest)) = name.split_once(' ') {
            *name = format!("{}. {rest}", genus.chars().take(2).collect::<String>());
        }
    }

    widgets::section(ui, "By species");
    egui::ScrollArea::horizontal().show(ui, |ui| widgets::grid(ui, "species", 5.0, &rows));
}
