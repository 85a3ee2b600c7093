//! Choosing a file. The dialog is drawn in the window, so it needs no desktop service.

use crate::{
    app::{
        actions::Actions,
        work::{Choosing, FileAction, OpenDocument, Purpose},
    },
    compare::Slot,
    project::Project,
};
use bevy::prelude::*;
use bevy_egui::egui::{Align2, Ui};
use egui_file_dialog::{DialogState, FileDialog};
use std::path::{Path, PathBuf};

#[derive(Default)]
pub struct Browser {
    dialog: FileDialog,
    /// Where the last file was chosen.
    folder: Option<PathBuf>,
}

pub fn show(
    InMut(ui): InMut<Ui>,
    choosing: Res<Choosing>,
    document: Res<OpenDocument>,
    mut browser: Local<Browser>,
    mut actions: Actions,
) {
    let Choosing(purpose) = *choosing;
    if choosing.is_changed() {
        browser.dialog = dialog_for(purpose, document.project(), browser.folder.clone());
        // It shows from the next frame, or the shortcut's letter would be typed into it.
        return;
    }

    browser.dialog.update(ui.ctx());
    if let Some(path) = browser.dialog.take_picked() {
        browser.folder = path.parent().map(Path::to_owned);
        actions.send(FileAction::Chosen(purpose, path));
    } else if !matches!(browser.dialog.state(), DialogState::Open) {
        actions.send(FileAction::ChoiceCancelled);
    }
}

fn dialog_for(purpose: Purpose, project: &Project, last_folder: Option<PathBuf>) -> FileDialog {
    let stand = project
        .source
        .as_ref()
        .map_or(Path::new("forms"), |source| &source.stand);
    let name = stand.file_stem().unwrap_or_default().to_string_lossy();
    let slot = |place: usize| {
        project
            .slots
            .get(place)
            .map(Slot::title)
            .unwrap_or_default()
    };

    let (title, saves_as) = match purpose {
        Purpose::Open => ("Open a survey, project or scanned plot", None),
        Purpose::Terrain => (
            "Choose terrain: GeoTIFF, ASCII grid, PNG, points or LAS",
            None,
        ),
        Purpose::Cloud => ("Choose a point cloud", None),
        Purpose::Photograph => ("Choose a GeoTIFF, or a JPEG or PNG with a world file", None),
        Purpose::Outline => (
            "Choose a polygon: GeoJSON, Shapefile, GeoPackage or CSV",
            None,
        ),
        Purpose::Survey => ("Choose the field survey of this scan", None),
        Purpose::Species => ("Choose a species file (.toml)", None),
        Purpose::Slot => ("Choose a grammar (.lsys) or one tree's point cloud", None),
        Purpose::Save => ("Save the project", Some(format!("{name}.standwalk"))),
        Purpose::Export => (
            "Export as .csv, .geojson, .gpkg, .glb, .obj, .svs or a scan's .laz",
            Some(format!("{name}-trees.csv")),
        ),
        Purpose::ExportWithGround => ("Export as .glb or .obj", Some(format!("{name}.glb"))),
        Purpose::Report => ("Write a report", Some(format!("{name}-report.html"))),
        Purpose::LightMap => (
            "Export as a GeoTIFF (.tif) or a picture (.png)",
            Some(format!("{name}-light.tif")),
        ),
        Purpose::Screenshot => ("Save a screenshot", Some(format!("{name}-view.png"))),
        Purpose::Grammar(place) => ("Save the grammar", Some(format!("{}.lsys", slot(place)))),
        Purpose::SlotMesh(place) => (
            "Export as .glb or .obj",
            Some(format!("{}.glb", slot(place))),
        ),
    };

    let beside_stand = stand
        .canonicalize()
        .ok()
        .and_then(|path| path.parent().map(Path::to_owned));
    let folder = last_folder
        .or(beside_stand)
        .or(std::env::current_dir().ok())
        .unwrap_or_default();
    let mut dialog = FileDialog::new()
        .title(title)
        .initial_directory(folder)
        .default_file_name(saves_as.as_deref().unwrap_or_default())
        .anchor(Align2::CENTER_CENTER, [0.0, 0.0]);

    match saves_as {
        Some(_) => dialog.save_file(),
        None => dialog.pick_file(),
    }
    dialog
}
