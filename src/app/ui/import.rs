//! The import dialog: how a file was read, with every choice open to correction.

use super::{theme, widgets};
use crate::{
    app::{
        actions::Actions,
        work::{FileAction, Loading, Purpose, loading::Attempt},
    },
    base::files,
    scene::{Source, Step},
    survey::{Field, ImportOptions, Preview, Unit},
};
use bevy::prelude::{InMut, Res};
use bevy_egui::egui::{self, ComboBox, Key, Modal, RichText, ScrollArea, Ui};
use clap::ValueEnum;

const MAX_WIDTH: f32 = 1000.0;
/// The shares of the window's height for the rows and for the notes.
const ROWS_SHARE: f32 = 0.38;
const NOTES_SHARE: f32 = 0.22;
const MENU_WIDTH: f32 = 70.0;
const MAX_CELL_CHARS: usize = 24;
/// A longer menu would be too slow to draw; `--plot` reaches the rest.
const MAX_LISTED_PLOTS: usize = 2000;

/// It is modal while the file is read too, since an edit made then could be lost.
pub fn show(InMut(ui): InMut<Ui>, loading: Res<Loading>, mut actions: Actions) {
    if let (true, Some(source), Some(attempt)) = (
        loading.request.is_reviewed,
        &loading.request.source,
        &loading.attempt,
    ) {
        let mut corrected = source.clone();
        Modal::new("import".into()).show(ui.ctx(), |ui| {
            review(ui, attempt, &mut corrected, &mut actions);
            buttons(ui, loading.is_ready(), &mut corrected, &mut actions);
        });
        if corrected != *source {
            actions.send(FileAction::CorrectImport(Box::new(corrected)));
        }
    }

    if let Some(step) = loading.progress() {
        Modal::new("progress".into()).show(ui.ctx(), |ui| progress(ui, step, &mut actions));
    }
}

fn progress(ui: &mut Ui, step: Step, actions: &mut Actions) {
    ui.add(
        egui::ProgressBar::new(step.share_done())
            .text(step.name())
            .desired_width(260.0)
            .animate(true),
    );
    if ui.button("Cancel").clicked() {
        actions.send(FileAction::CancelImport);
    }
}

fn review(ui: &mut Ui, attempt: &Attempt, source: &mut Source, actions: &mut Actions) {
    let screen = ui.ctx().viewport_rect().size();
    ui.set_width((screen.x - 60.0).clamp(200.0, MAX_WIDTH));
    ui.heading(format!(
        "Import {}",
        source
            .stand
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
    ));

    ui.horizontal_wrapped(|ui| {
        sheet(ui, &attempt.preview, &mut source.import);
        plot(ui, &attempt.preview, &mut source.import);
        terrain(ui, source, actions);
    });
    ui.separator();

    let rows = ScrollArea::both()
        .id_salt("rows")
        .max_height(screen.y * ROWS_SHARE);
    rows.show(ui, |ui| columns(ui, &attempt.preview, &mut source.import));
    ui.separator();

    let height = screen.y * NOTES_SHARE;
    let notes = ScrollArea::vertical()
        .id_salt("notes")
        .max_height(height)
        .min_scrolled_height(height)
        .auto_shrink(false);
    notes.show(ui, |ui| {
        match &attempt.opened {
            Ok(stand) => {
                ui.colored_label(
                    theme::ACCENT,
                    format!("{} trees", stand.scene.stand.trees.len()),
                );
            }
            Err(error) => widgets::error(ui, error),
        }
        widgets::notes(ui, &attempt.notes);
    });
    ui.separator();

    let command = RichText::new(source.command_line()).monospace().size(11.0);
    ui.add(egui::Label::new(command).selectable(true).wrap());
}

fn buttons(ui: &mut Ui, is_ready: bool, source: &mut Source, actions: &mut Actions) {
    let is_typing = ui.ctx().egui_wants_keyboard_input();
    let [enter, escape] =
        [Key::Enter, Key::Escape].map(|key| ui.input(|input| input.key_pressed(key)));

    ui.horizontal(|ui| {
        if widgets::button_if(ui, is_ready, "Open") || (enter && is_ready && !is_typing) {
            actions.send(FileAction::AcceptImport);
        }
        if ui.button("Cancel").clicked() || escape {
            actions.send(FileAction::CancelImport);
        }
        if ui.button("Copy the command").clicked() {
            ui.ctx().copy_text(source.command_line());
        }
        if ui.button("Undo my corrections").clicked() {
            source.import = ImportOptions::default();
        }
    });
}

fn sheet(ui: &mut Ui, preview: &Preview, options: &mut ImportOptions) {
    if preview.sheets.len() <= 1 {
        return;
    }

    let label = ui.label("Sheet");
    let menu =
        ComboBox::from_id_salt("sheet").selected_text(preview.sheet.clone().unwrap_or_default());
    let shown = menu.show_ui(ui, |ui| {
        for sheet in &preview.sheets {
            if ui
                .selectable_label(preview.sheet.as_ref() == Some(sheet), sheet)
                .clicked()
            {
                // Corrections to another sheet's columns would not fit this one.
                *options = ImportOptions {
                    sheet: Some(sheet.clone()),
                    ..ImportOptions::default()
                };
            }
        }
    });
    shown.response.labelled_by(label.id);
}

fn plot(ui: &mut Ui, preview: &Preview, options: &mut ImportOptions) {
    if preview.plots.len() <= 1 && options.plot.is_none() {
        return;
    }

    let label = ui.label("Plot");
    let menu = ComboBox::from_id_salt("plot")
        .selected_text(options.plot.clone().unwrap_or("choose…".into()));
    let shown = menu.show_ui(ui, |ui| {
        ui.selectable_value(&mut options.plot, None, "none chosen");
        for (name, rows) in preview.plots.iter().take(MAX_LISTED_PLOTS) {
            ui.selectable_value(
                &mut options.plot,
                Some(name.clone()),
                format!("{name} ({rows} rows)"),
            );
        }
    });
    shown.response.labelled_by(label.id);
}

fn terrain(ui: &mut Ui, source: &mut Source, actions: &mut Actions) {
    ui.label("Terrain");
    let name = source
        .terrain
        .as_ref()
        .and_then(|path| path.file_name())
        .map_or("choose…".into(), |name| name.to_string_lossy());
    if ui.button(name).clicked() {
        actions.send(FileAction::Choose(Purpose::Terrain));
    }
    if source.terrain.is_some() && ui.button("Remove").clicked() {
        source.terrain = None;
    }

    let is_heightmap = source
        .terrain_file()
        .is_some_and(|path| ["png", "jpg", "jpeg"].contains(&files::extension(path).as_str()));
    if is_heightmap {
        optional_metres(ui, "White is", &mut source.max_elevation_m, 20.0);
        optional_metres(ui, "A pixel is", &mut source.cell_size_m, 1.0);
    }
}

fn optional_metres(ui: &mut Ui, name: &str, value: &mut Option<f64>, at_first: f64) {
    let mut is_given = value.is_some();
    ui.checkbox(&mut is_given, name);

    *value = is_given.then(|| value.unwrap_or(at_first));
    if let Some(metres) = value {
        ui.add(
            egui::DragValue::new(metres)
                .range(0.01..=20_000.0)
                .clamp_existing_to_range(false)
                .suffix(" m"),
        );
    }
}

fn columns(ui: &mut Ui, preview: &Preview, options: &mut ImportOptions) {
    egui::Grid::new("columns").striped(true).show(ui, |ui| {
        let headers: Vec<egui::Id> = preview
            .headers
            .iter()
            .map(|header| ui.strong(header).id)
            .collect();
        ui.end_row();

        for (column, header) in headers.into_iter().enumerate() {
            field_menu(ui, preview, column, options).labelled_by(header);
        }
        ui.end_row();

        for (column, meaning) in preview.meanings.iter().enumerate() {
            match meaning.filter(|(field, _)| Unit::usual_for(*field).next().is_some()) {
                Some((field, unit)) => unit_menu(ui, column, field, unit, options),
                None => {
                    ui.label("");
                }
            }
        }
        ui.end_row();

        for row in &preview.rows {
            for cell in row {
                ui.label(cell.chars().take(MAX_CELL_CHARS).collect::<String>());
            }
            ui.end_row();
        }
    });
}

fn field_menu(
    ui: &mut Ui,
    preview: &Preview,
    column: usize,
    options: &mut ImportOptions,
) -> egui::Response {
    let current = preview.meanings[column].map(|(field, _)| field);
    let menu = ComboBox::from_id_salt(("field", column))
        .width(MENU_WIDTH)
        .height(330.0);

    let mut chosen = current;
    let shown = menu
        .selected_text(current.map_or("–".into(), |field| field.to_string()))
        .show_ui(ui, |ui| {
            ui.selectable_value(&mut chosen, None, "not used");
            for field in Field::value_variants() {
                ui.selectable_value(&mut chosen, Some(*field), field.to_string());
            }
        });

    if chosen != current {
        // A header that is blank or repeated is named by its number.
        let header = &preview.headers[column];
        let is_distinct = !header.is_empty()
            && preview
                .headers
                .iter()
                .filter(|other| *other == header)
                .count()
                == 1;
        let name = if is_distinct {
            header.clone()
        } else {
            (column + 1).to_string()
        };
        options.reassign(name, current, chosen);
    }
    shown.response
}

fn unit_menu(
    ui: &mut Ui,
    column: usize,
    field: Field,
    current: Option<Unit>,
    options: &mut ImportOptions,
) {
    let menu = ComboBox::from_id_salt(("unit", column)).width(MENU_WIDTH);
    menu.selected_text(current.map_or("unit".into(), |unit| unit.to_string()))
        .show_ui(ui, |ui| {
            for unit in Unit::usual_for(field) {
                if ui
                    .selectable_label(current == Some(unit), unit.to_string())
                    .clicked()
                {
                    options.units.insert(field, unit);
                }
            }
        });
}
