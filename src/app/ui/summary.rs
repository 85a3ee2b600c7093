//! The Summary tab: the figures, and what was assumed in reading the file.

use super::{parts, questions, theme, widgets};
use crate::{
    app::{
        actions::Actions,
        background::{Background, Busy},
        preferences::Preferences,
        settings::Chosen,
        stand::OpenStand,
        work::{Cruising, FileAction, OpenDocument},
    },
    base::{notes::Note, tr},
    forest::{
        ForestMessage, density,
        figures::{Shown, StandFigure, stand},
        species::Catalogue,
        stats::Summary,
    },
    stand::{StandMessage, scene::Scene},
    survey::questions::Question,
};
use bevy::prelude::*;
use bevy_egui::egui::{self, RichText, Ui};

/// These are shown at once, and the rest on request.
static FIRST_FIGURES: [&StandFigure; 7] = [
    &stand::TREES,
    &stand::AREA,
    &stand::STEMS,
    &stand::BASAL_AREA,
    &stand::VOLUME,
    &stand::MEAN_DBH,
    &stand::STANDING_VALUE,
];
/// The table of species is cut off here, since a column of codes mistaken for species could have thousands.
const MAX_SPECIES_ROWS: usize = 300;
/// A longer name would push the figures out of the panel.
const MAX_NAME_BYTES: usize = 12;

/// More warnings would push the figures out of the panel.
const MAX_WARNINGS_IN_VIEW: usize = 2;

#[derive(Default)]
pub struct Figures {
    summary: Option<Summary>,
    task: Background<Summary>,
    notes: Vec<Note>,
    growth_notes: Vec<Note>,
    /// Whether the records stand for many more trees than are drawn.
    can_be_denser: bool,
}

pub fn show(
    InMut(ui): InMut<Ui>,
    document: Res<OpenDocument>,
    (stand, preferences): (Res<OpenStand>, Res<Chosen<Preferences>>),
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
            can_be_denser: density::true_count(&state.surveyed_scene().stand).is_some(),
            ..default()
        };
    }

    let finished = figures
        .task
        .refresh(document.is_changed() || stand.is_changed(), || {
            let state = state.clone();
            move || state.summary(0.0)
        });
    figures.summary = finished.or(figures.summary.take());
    busy.0 |= figures.task.is_running();

    if document.is_changed() {
        let projected = state.projection.as_ref().filter(|_| state.year > 0);
        figures.growth_notes = projected
            .map(|projection| projection.notes(state.year))
            .unwrap_or_default();
        figures
            .growth_notes
            .retain(|note| note.is_warning || note.message == StandMessage::GrowthModel);
    }

    ui.heading(state.scene.title());
    if let Some(frame) = &state.scene.stand.frame {
        ui.weak(frame.crs.name()).on_hover_text(frame.crs.label());
    }
    choices(ui, &state.scene, &figures, &preferences, &mut actions);
    how_it_was_read(ui, &figures.notes, &mut actions);
    if state.year > 0 {
        widgets::section(ui, &tr!("stand-projected-to-year", year = state.year));
        widgets::notes(ui, &figures.growth_notes);
    }
    match &figures.summary {
        Some(summary) => {
            whole_stand(ui, summary);
            ui.collapsing(tr!("stand-by-species"), |ui| by_species(ui, summary));
        }
        None => {
            ui.spinner();
        }
    }
}

/// Shows the controls for which plot and visit are drawn, and how densely, and the open questions.
fn choices(
    ui: &mut Ui,
    scene: &Scene,
    figures: &Figures,
    preferences: &Preferences,
    actions: &mut Actions,
) {
    let part = &scene.stand.part;
    let mut source = scene.source.clone();
    if part.plots.len() > 1 {
        ui.horizontal_wrapped(|ui| {
            parts::plot_menu(ui, part, &mut source.import);
            parts::plot_steps(ui, part, &mut source.import);
            if ui.button(tr!("overview-all-plots")).clicked() {
                actions.send(Cruising::Show);
            }
        });
    }
    if part.visits.len() > 1 {
        ui.horizontal(|ui| parts::visit_menu(ui, part, &mut source.import));
    }
    if figures.can_be_denser || source.true_density {
        parts::true_density(ui, &mut source);
    }
    questions::cards(
        ui,
        &figures.notes,
        &part.headers,
        &mut source,
        preferences,
        actions,
    );

    if source != scene.source {
        actions.send(FileAction::CorrectImport(Box::new(source)));
    }
}

/// Shows the notes on reading the file. The first warnings stand above the figures that they put in doubt.
fn how_it_was_read(ui: &mut Ui, notes: &[Note], actions: &mut Actions) {
    let warnings = || {
        notes
            .iter()
            .filter(|note| note.is_warning && Question::in_note(note).is_none())
    };
    // The figures themselves say which of them rest on random positions.
    let is_about_figures = |note: &&Note| {
        !matches!(
            note.message.kind(),
            Some(ForestMessage::PlacedAtRandom { .. })
        )
    };
    for note in warnings()
        .filter(is_about_figures)
        .take(MAX_WARNINGS_IN_VIEW)
    {
        widgets::caution(ui, &note.message);
    }

    let count = warnings().count();
    let title = RichText::new(tr!("stand-how-it-was-read-warnings", count));
    let title = if count > 0 {
        title.color(theme::WARNING)
    } else {
        title
    };
    egui::CollapsingHeader::new(title)
        .id_salt("notes")
        .show_unindented(ui, |ui| widgets::notes(ui, notes));

    if ui.button(tr!("common-import-choices")).clicked() {
        actions.send(FileAction::Reimport);
    }
}

fn whole_stand(ui: &mut Ui, summary: &Summary) {
    for caution in summary.cautions() {
        widgets::caution(ui, &caution);
    }

    let is_first = |shown: &Shown| {
        FIRST_FIGURES
            .iter()
            .any(|figure| figure.key == shown.figure.key)
    };
    figures(ui, summary, "first figures", is_first);
    widgets::notes(ui, &summary.money_notes);
    ui.collapsing(tr!("stand-more-figures"), |ui| {
        figures(ui, summary, "figures", |shown| !is_first(shown))
    });
}

fn figures(ui: &mut Ui, summary: &Summary, id: &str, is_wanted: impl Fn(&Shown) -> bool) {
    egui::Grid::new(id).striped(true).show(ui, |ui| {
        for shown in stand::SUMMARY.iter().filter(|shown| is_wanted(shown)) {
            let value = shown
                .figure
                .quantity
                .rounded(summary.figures.get(shown.figure), shown.decimals);
            widgets::figure_headed(ui, shown.label, &shown.heading(&summary.currency), value);
            let estimated_share = summary.estimated_share_of(shown.figure);
            if estimated_share > 0.0 {
                let percent = format!("{:.0}", estimated_share * 100.0);
                let share = RichText::new(tr!("stand-estimated-share", percent));
                ui.label(share.color(theme::WARNING).size(widgets::SMALL_TEXT))
                    .on_hover_text(tr!("stand-estimated-share-help"));
            }
            ui.end_row();
        }
    });
}

fn by_species(ui: &mut Ui, summary: &Summary) {
    let mut rows = summary.species_table();
    rows.truncate(MAX_SPECIES_ROWS);

    // Latin names are shortened as foresters do.
    let genera = Catalogue::built_in_genera();
    let names = rows.iter_mut().map(|row| &mut row[0]);
    for name in names.filter(|name| name.len() > MAX_NAME_BYTES) {
        if let Some((genus, rest)) = name.split_once(' ')
            && genera.contains(&genus)
        {
            *name = format!("{}. {rest}", genus.chars().take(2).collect::<String>());
        }
    }

    egui::ScrollArea::horizontal().show(ui, |ui| {
        widgets::grid(ui, "species", 5.0, &rows, |_, column| {
            Summary::species_headers().nth(column)
        })
    });
}
