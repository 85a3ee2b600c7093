//! The import dialog: how a file was read, with every choice open to correction.

use super::{State, theme};
use crate::{
    app::actions::{Action, Purpose},
    scene::Source,
    survey::{Field, ImportOptions, Preview, Unit},
};
use bevy_egui::egui::{self, ComboBox, Context, Modal, RichText, ScrollArea, Ui};
use clap::ValueEnum;

/// Returns whether the dialog is open.
pub fn show(ctx: &Context, state: &mut State) -> bool {
    let (is_ready, loader, desk) = (
        state.loader.is_ready(),
        &mut *state.loader,
        &mut *state.desk,
    );
    let (Some(request), Some(attempt)) = (
        loader
            .request
            .as_mut()
            .filter(|request| request.is_reviewed),
        &loader.attempt,
    ) else {
        return false;
    };
    let (source, room) = (&mut request.project.source, ctx.viewport_rect().size());
    let (opens, cancels) = Modal::new("import".into())
        .show(ctx, |ui| {
            ui.set_width((room.x - 60.0).clamp(200.0, 1000.0));
            ui.heading(format!(
                "Import {}",
                source
                    .stand
                    .file_name()
                    .unwrap_or_default()
                    .to_string_lossy()
            ));
            ui.horizontal_wrapped(|ui| {
                sheet_and_plot(ui, &attempt.preview, &mut source.import);
                if terrain(ui, source) {
                    desk.ask(Action::Choose(Purpose::Terrain));
                }
            });
            ui.separator();
            ScrollArea::both()
                .id_salt("rows")
                .max_height(room.y * 0.38)
                .show(ui, |ui| columns(ui, &attempt.preview, &mut source.import));
            ui.separator();
            ScrollArea::vertical()
                .id_salt("notes")
                .max_height(room.y * 0.22)
                .min_scrolled_height(room.y * 0.22)
                .auto_shrink(false)
                .show(ui, |ui| {
                    match &attempt.opened {
                        Ok(open) => ui.colored_label(
                            theme::ACCENT,
                            format!("{} trees", open.scene.stand.trees.len()),
                        ),
                        Err(error) => ui.colored_label(theme::ERROR, error.to_string()),
                    };
                    theme::notes(ui, &attempt.notes.all());
                });
            ui.separator();
            let command = source.command_line();
            ui.add(
                egui::Label::new(RichText::new(&command).monospace().size(11.0))
                    .selectable(true)
                    .wrap(),
            );
            let buttons = |ui: &mut Ui| {
                let opens = ui
                    .add_enabled(is_ready, egui::Button::new("Open"))
                    .clicked();
                let cancels = ui.button("Cancel").clicked()
                    || ui.input(|input| input.key_pressed(egui::Key::Escape));
                if ui.button("Copy the command").clicked() {
                    ctx.copy_text(command.clone());
                }
                if ui.button("Undo my corrections").clicked() {
                    source.import = ImportOptions::default();
                }
                (
                    opens
                        || (is_ready
                            && !ctx.egui_wants_keyboard_input()
                            && ui.input(|input| input.key_pressed(egui::Key::Enter))),
                    cancels,
                )
            };
            ui.horizontal(buttons).inner
        })
        .inner;
    request.is_reviewed = !opens;
    if cancels {
        loader.cancel();
    }
    true
}

fn sheet_and_plot(ui: &mut Ui, preview: &Preview, options: &mut ImportOptions) {
    if preview.sheets.len() > 1 {
        ui.label("Sheet");
        ComboBox::from_id_salt("sheet")
            .selected_text(preview.sheet.clone().unwrap_or_default())
            .show_ui(ui, |ui| {
                for sheet in &preview.sheets {
                    if ui
                        .selectable_label(preview.sheet.as_ref() == Some(sheet), sheet)
                        .clicked()
                    {
                        *options = ImportOptions {
                            sheet: Some(sheet.clone()),
                            ..ImportOptions::default()
                        };
                    }
                }
            });
    }
    if preview.plots.len() > 1 || options.plot.is_some() {
        ui.label("Plot");
        ComboBox::from_id_salt("plot")
            .selected_text(options.plot.clone().unwrap_or("choose…".into()))
            .show_ui(ui, |ui| {
                ui.selectable_value(&mut options.plot, None, "none chosen");
                for (name, rows) in preview.plots.iter().take(2000) {
                    ui.selectable_value(
                        &mut options.plot,
                        Some(name.clone()),
                        format!("{name} ({rows} rows)"),
                    );
                }
            });
    }
}

/// Returns whether the user wants to choose a file.
fn terrain(ui: &mut Ui, source: &mut Source) -> bool {
    ui.label("Terrain");
    let name = source
        .terrain
        .as_ref()
        .and_then(|path| path.file_name())
        .map_or("choose…".into(), |name| {
            name.to_string_lossy().into_owned()
        });
    let chooses = ui.button(name).clicked();
    if source.terrain.is_some() && ui.button("Remove").clicked() {
        source.terrain = None;
    }
    if source.terrain_file().is_some_and(|path| {
        ["png", "jpg", "jpeg"].contains(&crate::base::files::extension(path).as_str())
    }) {
        for (name, value, first) in [
            ("White is", &mut source.max_elevation_m, 20.0),
            ("A pixel is", &mut source.cell_size_m, 1.0),
        ] {
            let mut is_given = value.is_some();
            ui.checkbox(&mut is_given, name);
            *value = is_given.then(|| value.unwrap_or(first));
            value.iter_mut().for_each(|metres| {
                drop(
                    ui.add(
                        egui::DragValue::new(metres)
                            .range(0.01..=20_000.0)
                            .suffix(" m"),
                    ),
                )
            });
        }
    }
    chooses
}

fn columns(ui: &mut Ui, preview: &Preview, options: &mut ImportOptions) {
    egui::Grid::new("columns").striped(true).show(ui, |ui| {
        preview
            .headers
            .iter()
            .for_each(|header| drop(ui.strong(header)));
        ui.end_row();
        for (column, meaning) in preview.meanings.iter().enumerate() {
            let (current, mut chosen) = (
                meaning.map(|(field, _)| field),
                meaning.map(|(field, _)| field),
            );
            ComboBox::from_id_salt(("field", column))
                .width(70.0)
                .height(330.0)
                .selected_text(current.map_or("–".into(), |field| field.to_string()))
                .show_ui(ui, |ui| {
                    ui.selectable_value(&mut chosen, None, "not used");
                    Field::value_variants().iter().for_each(|field| {
                        drop(ui.selectable_value(&mut chosen, Some(*field), field.to_string()))
                    });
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
                options.reassign(
                    if is_distinct {
                        header.clone()
                    } else {
                        (column + 1).to_string()
                    },
                    current,
                    chosen,
                );
            }
        }
        ui.end_row();
        for (column, meaning) in preview.meanings.iter().enumerate() {
            let Some((field, unit)) =
                meaning.filter(|(field, _)| Unit::usual_for(*field).next().is_some())
            else {
                ui.label("");
                continue;
            };
            ComboBox::from_id_salt(("unit", column))
                .width(70.0)
                .selected_text(unit.map_or("unit".into(), |unit| unit.to_string()))
                .show_ui(ui, |ui| {
                    for other in Unit::usual_for(field) {
                        if ui
                            .selectable_label(unit == Some(other), other.to_string())
                            .clicked()
                        {
                            options.units.insert(field, other);
                        }
                    }
                });
        }
        ui.end_row();
        for row in &preview.rows {
            row.iter()
                .for_each(|cell| drop(ui.label(cell.chars().take(24).collect::<String>())));
            ui.end_row();
        }
    });
}
