//! The first rows of the file, under a menu for each column's meaning and unit.

use crate::{
    base::{locale, tr},
    survey::{Field, ImportOptions, Preview, Unit},
};
use bevy_egui::egui::{self, ComboBox, Ui};
use clap::ValueEnum;

const MENU_WIDTH: f32 = 70.0;
const MAX_CELL_CHARS: usize = 24;

pub fn show(ui: &mut Ui, preview: &Preview, options: &mut ImportOptions) {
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

fn name_of(field: Field) -> String {
    locale::name(&field.to_string()).into()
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
        .selected_text(current.map_or("–".into(), name_of))
        .show_ui(ui, |ui| {
            ui.selectable_value(&mut chosen, None, tr!("import-not-used"));
            for field in Field::value_variants() {
                ui.selectable_value(&mut chosen, Some(*field), name_of(*field));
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
    menu.selected_text(current.map_or(tr!("import-unit").into(), |unit| unit.to_string()))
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
