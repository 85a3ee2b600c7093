//! Choosing a file. The dialog is drawn in the window, so it needs no desktop service.

use super::State;
use crate::app::actions::{Action, Purpose};
use bevy_egui::egui;
use egui_file_dialog::{DialogState, FileDialog};
use std::path::{Path, PathBuf};

#[derive(Default)]
pub struct Files {
    dialog: Option<(Purpose, FileDialog)>,
    folder: Option<PathBuf>,
}

impl Files {
    /// Returns whether the dialog is open.
    pub fn show(&mut self, ctx: &egui::Context, state: &mut State) -> bool {
        if let Some(purpose) = state.desk.choosing.take() {
            self.dialog = Some((purpose, self.dialog_for(purpose, state)));
            // It shows from the next frame, or the shortcut's letter would be typed into it.
            return true;
        }
        let Some((purpose, dialog)) = &mut self.dialog else {
            return false;
        };
        dialog.update(ctx);
        if let Some(path) = dialog.take_picked() {
            self.folder = path.parent().map(Path::to_owned);
            state.desk.ask(Action::Use(*purpose, path));
            self.dialog = None;
        } else if !matches!(dialog.state(), DialogState::Open) {
            // Cancelling a save cancels whatever was waiting for it.
            (self.dialog, state.desk.held, state.desk.goes_ahead) = (None, None, None);
        }
        true
    }

    fn dialog_for(&self, purpose: Purpose, state: &State) -> FileDialog {
        let stand = state
            .session
            .open
            .as_ref()
            .map(|open| open.scene.source.stand.clone())
            .unwrap_or("standwalk".into());
        let name = stand.file_stem().unwrap_or_default().to_string_lossy();
        let slot = |place: usize| {
            state
                .session
                .stage
                .booths
                .get(place)
                .map(|booth| booth.slot.title())
                .unwrap_or_default()
        };
        let (title, saves_as) = match purpose {
            Purpose::Open => ("Open a survey, project or scanned plot", None),
            Purpose::Terrain => (
                "Choose terrain: GeoTIFF, ASCII grid, PNG, points or LAS",
                None,
            ),
            Purpose::Cloud => ("Choose a point cloud", None),
            Purpose::Species => ("Choose a species file (.toml)", None),
            Purpose::Slot => ("Choose a grammar (.lsys) or one tree's point cloud", None),
            Purpose::Save => ("Save the project", Some(format!("{name}.standwalk"))),
            Purpose::Export => (
                "Export as .csv, .glb, .obj or .svs",
                Some(format!("{name}-trees.csv")),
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
        let folder = self
            .folder
            .clone()
            .or(beside_stand)
            .or(std::env::current_dir().ok())
            .unwrap_or_default();
        let mut dialog = FileDialog::new()
            .title(title)
            .initial_directory(folder)
            .default_file_name(saves_as.as_deref().unwrap_or(""))
            .anchor(egui::Align2::CENTER_CENTER, [0.0, 0.0]);
        if saves_as.is_some() {
            dialog.save_file()
        } else {
            dialog.pick_file()
        }
        dialog
    }
}
