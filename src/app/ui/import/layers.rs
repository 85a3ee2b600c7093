//! The coordinate system, and the files that lie under and over the stand.

use super::super::parts;
use crate::{
    app::{
        actions::Actions,
        work::{FileAction, Purpose},
    },
    base::{files, locale, tr},
    stand::scene::{Scene, Source},
    survey::Unit,
};
use bevy_egui::egui::{self, TextEdit, Ui};
use std::path::PathBuf;

pub fn show(ui: &mut Ui, scene: Option<&Scene>, source: &mut Source, actions: &mut Actions) {
    coordinate_system(ui, scene, &mut source.import.crs);

    let terrain = source.terrain.iter().chain(&source.more_terrain);
    if layer_files(
        ui,
        tr!("import-terrain"),
        terrain,
        Purpose::Terrain,
        actions,
    ) {
        source.set_terrain(Vec::new());
    }
    let is_heightmap = source
        .terrain_file()
        .is_some_and(|path| ["png", "jpg", "jpeg"].contains(&files::extension(path).as_str()));
    if is_heightmap {
        optional_metres(
            ui,
            tr!("import-white-is"),
            &mut source.max_elevation_m,
            20.0,
        );
        optional_metres(ui, tr!("import-a-pixel-is"), &mut source.cell_size_m, 1.0);
    }

    if source.cloud.is_some()
        && layer_files(
            ui,
            tr!("import-cloud"),
            source.cloud_files(),
            Purpose::Cloud,
            actions,
        )
    {
        source.set_clouds(Vec::new());
    }
    if source.terrain_file().is_some()
        || source.cloud.is_some()
        || crate::scans::lidar::is_cloud_file(&source.stand)
    {
        elevation_unit(ui, &mut source.elevation_unit);
    }
    if layer_files(
        ui,
        tr!("import-photograph"),
        source.images.iter(),
        Purpose::Photograph,
        actions,
    ) {
        source.images.clear();
    }
    if layer_files(
        ui,
        tr!("import-outline"),
        source.outline.iter(),
        Purpose::Outline,
        actions,
    ) {
        source.outline = None;
    }
}

/// Shows the field for the coordinate system. What is typed counts once the field is left, since every change reads the
/// file again.
fn coordinate_system(ui: &mut Ui, scene: Option<&Scene>, crs: &mut Option<String>) {
    let label = ui.label(tr!("import-coordinate-system"));
    let id = ui.id().with("typed system");
    let mut typed: String = ui
        .data(|data| data.get_temp(id))
        .or(crs.clone())
        .unwrap_or_default();

    let frame = scene.and_then(|scene| scene.stand.frame.as_ref());
    let hint = frame.map_or("EPSG:…", |frame| frame.of_file.label());
    let field = ui.add(
        TextEdit::singleline(&mut typed)
            .hint_text(hint)
            .desired_width(110.0),
    );
    let field = field
        .labelled_by(label.id)
        .on_hover_text(tr!("import-crs-help"));

    if field.lost_focus() {
        *crs = Some(typed.trim().to_owned()).filter(|text| !text.is_empty());
    }
    let is_being_typed = field.has_focus();
    ui.data_mut(|data| match is_being_typed {
        true => drop(data.insert_temp(id, typed)),
        false => data.remove::<String>(id),
    });
}

fn elevation_unit(ui: &mut Ui, unit: &mut Option<Unit>) {
    const AS_READ: &str = "as read";

    let current = unit.map_or(AS_READ.into(), String::from);
    let choices = [AS_READ, "m", "ft", "cm"].map(|name| (name, locale::name(name).to_owned()));
    if let Some(chosen) = parts::menu(
        ui,
        tr!("import-elevations"),
        (&current, locale::name(&current)),
        choices.into_iter(),
    ) {
        *unit = chosen.parse().ok();
    }
}

/// Shows a layer's files, with buttons to choose another and to remove them. Returns whether Remove was clicked.
fn layer_files<'a>(
    ui: &mut Ui,
    layer: &str,
    mut paths: impl Iterator<Item = &'a PathBuf>,
    purpose: Purpose,
    actions: &mut Actions,
) -> bool {
    let first = paths
        .next()
        .map(|path| path.file_name().unwrap_or_default().to_string_lossy());
    let text = match (&first, paths.count()) {
        (None, _) => tr!("common-choose").into(),
        (Some(name), 0) => name.to_string(),
        (Some(name), more) => tr!("import-more-files", name, more),
    };

    ui.label(layer);
    if ui.button(text).clicked() {
        actions.send(FileAction::Choose(purpose));
    }
    first.is_some() && ui.button(tr!("common-remove")).clicked()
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
