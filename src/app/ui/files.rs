//! Choosing a file. The system's dialog is used where there is one, and otherwise one that is drawn in the window.

use crate::{
    app::{
        actions::Actions,
        background::Busy,
        desktop::{FileRequest, Outcome, SystemDialog},
        exercise::Session,
        preferences::Preferences,
        settings::Chosen,
        work::{Choosing, FileAction, OpenDocument, Purpose},
    },
    base::tr,
    project::{Project, compare::Slot},
};
use bevy::{prelude::*, window::PrimaryWindow};
use bevy_egui::egui::{Align2, Modal, Ui};
use egui_file_dialog::{DialogState, FileDialog, FileDialogLabels};
use std::path::{Path, PathBuf};

#[derive(Default)]
pub struct FileDialogs {
    system: Option<SystemDialog>,
    own: FileDialog,
}

pub fn show(
    InMut(ui): InMut<Ui>,
    (choosing, document): (Res<Choosing>, Res<OpenDocument>),
    (preferences, session): (Res<Chosen<Preferences>>, Option<Res<Session>>),
    window: Option<Single<Entity, With<PrimaryWindow>>>,
    mut dialogs: Local<FileDialogs>,
    mut busy: ResMut<Busy>,
    mut actions: Actions,
) {
    let Choosing(purpose) = *choosing;
    if choosing.is_changed() {
        let player = session.as_ref().map_or("", |session| &session.name);
        let request = request_for(
            purpose,
            document.project(),
            player,
            preferences.folder.clone(),
        );
        dialogs.own = own_dialog(&request);
        if let Some(window) =
            window.filter(|_| preferences.system_dialogs && dialogs.system.is_none())
        {
            dialogs.system = SystemDialog::open(&request, *window);
        }
        // The dialog shows from the next frame, or the shortcut's letter would be typed into it.
        return;
    }

    if let Some(closed) = dialogs.system.take_if(|dialog| dialog.is_closed()) {
        if let Outcome::Chosen(purpose, paths) = closed.outcome() {
            return pass_on(purpose, paths, &mut actions);
        }
    } else if dialogs.system.is_some() {
        busy.0 = true;
        Modal::new("choosing".into())
            .show(ui.ctx(), |ui| ui.label(tr!("file-choose-a-file-in-the")));
        return;
    }

    dialogs.own.update(ui.ctx());
    let picked = dialogs.own.take_picked();
    if picked.is_some() || !matches!(dialogs.own.state(), DialogState::Open) {
        pass_on(purpose, Vec::from_iter(picked), &mut actions);
    }
}

fn pass_on(purpose: Purpose, mut paths: Vec<PathBuf>, actions: &mut Actions) {
    match paths.len() {
        0 => actions.send(FileAction::ChoiceCancelled),
        1 => actions.send(FileAction::Chosen(purpose, paths.remove(0))),
        _ => {
            actions.send(FileAction::ChoiceCancelled);
            actions.send(FileAction::Dropped(paths));
        }
    }
}

/// Splits a path for display in a list of recent files.
pub fn name_and_folder(path: &Path) -> (String, String) {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let folder = path.parent().unwrap_or(path).display();
    (name.into_owned(), folder.to_string())
}

fn request_for(
    purpose: Purpose,
    project: &Project,
    player: &str,
    last_folder: Option<PathBuf>,
) -> FileRequest {
    let stand = project
        .source
        .as_ref()
        .map_or(Path::new("forms"), |source| &source.stand);
    let name = stand.file_stem().unwrap_or_default().to_string_lossy();
    // The answers of a class come together in one folder, so each needs a name of its own.
    let words = player
        .split(|letter: char| !letter.is_alphanumeric())
        .filter(|word| !word.is_empty());
    let signature = String::from_iter(words.flat_map(|word| ["-", word]));
    let slot = |place: usize| {
        project
            .slots
            .get(place)
            .map(Slot::title)
            .unwrap_or_default()
    };

    let (title, saves_as) = match purpose {
        Purpose::Open => (tr!("file-open-a-survey-project-or"), None),
        Purpose::Terrain => (tr!("file-terrain"), None),
        Purpose::Cloud => (tr!("file-choose-a-point-cloud"), None),
        Purpose::Photograph => (tr!("file-photograph"), None),
        Purpose::Outline => (tr!("file-outline"), None),
        Purpose::Survey => (tr!("file-survey"), None),
        Purpose::Species => (tr!("file-choose-a-species-file-toml"), None),
        Purpose::YieldTable => (tr!("file-yield-table"), None),
        Purpose::Prices => (tr!("file-prices"), None),
        Purpose::SavePrices => (tr!("file-save-prices"), Some("prices.toml".into())),
        Purpose::Locate => (tr!("file-locate"), None),
        Purpose::Slot => (tr!("file-slot"), None),
        Purpose::Answers => (tr!("class-choose-folder"), None),
        Purpose::SaveExercise => (tr!("maker-save"), Some(format!("{name}.exercise"))),
        Purpose::SaveAnswer => (
            tr!("debrief-save-answer"),
            Some(format!("{name}{signature}.answer")),
        ),
        Purpose::ClassTable => (tr!("class-save-table"), Some(format!("{name}-class.csv"))),
        Purpose::Save => (
            tr!("key-save-the-project"),
            Some(format!("{name}.standwalk")),
        ),
        Purpose::Export => (tr!("file-export"), Some(format!("{name}-trees.csv"))),
        Purpose::ExportWithGround => (tr!("file-export-mesh"), Some(format!("{name}.glb"))),
        Purpose::Report => (
            tr!("file-write-a-report"),
            Some(format!("{name}-report.html")),
        ),
        Purpose::LightMap => (tr!("file-export-light"), Some(format!("{name}-light.tif"))),
        Purpose::Screenshot => (
            tr!("file-save-a-screenshot"),
            Some(format!("{name}-view.png")),
        ),
        Purpose::Grammar(place) => (
            tr!("file-save-the-grammar"),
            Some(format!("{}.lsys", slot(place))),
        ),
        Purpose::SlotMesh(place) => (
            tr!("file-export-mesh"),
            Some(format!("{}.glb", slot(place))),
        ),
    };

    // `canonicalize` would give a form of path that Windows' dialogs refuse.
    let whole = std::path::absolute(stand).ok().filter(|path| path.exists());
    let beside_stand = whole.and_then(|path| path.parent().map(Path::to_owned));
    // What a class works with is seldom kept beside the survey.
    let beside_stand =
        beside_stand.filter(|_| !matches!(purpose, Purpose::SaveExercise | Purpose::Answers));
    let last_folder = last_folder.filter(|folder| folder.is_dir());
    let folder = beside_stand
        .or(last_folder)
        .or(std::env::current_dir().ok())
        .unwrap_or_default();
    FileRequest {
        purpose,
        title,
        folder,
        saves_as,
    }
}

fn own_dialog(request: &FileRequest) -> FileDialog {
    let mut dialog = FileDialog::new()
        .title(request.title)
        .labels(labels())
        .initial_directory(request.folder.clone())
        .default_file_name(request.saves_as.as_deref().unwrap_or_default())
        .anchor(Align2::CENTER_CENTER, [0.0, 0.0]);

    match request.saves_as {
        Some(_) => dialog.save_file(),
        None if request.purpose == Purpose::Answers => dialog.pick_directory(),
        None => dialog.pick_file(),
    }
    dialog
}

/// Translates the labels that the dialog shows as it is set up here.
fn labels() -> FileDialogLabels {
    FileDialogLabels {
        cancel: tr!("common-cancel").into(),
        overwrite: tr!("common-replace").into(),
        reload: tr!("file-reload").into(),
        working_directory: tr!("file-go-to-the-working-folder").into(),
        show_hidden: tr!("file-show-hidden-files").into(),
        show_system_files: tr!("file-show-system-files").into(),
        heading_pinned: tr!("file-pinned").into(),
        heading_places: tr!("file-places").into(),
        heading_devices: tr!("file-drives").into(),
        heading_removable_devices: tr!("file-removable-drives").into(),
        home_dir: tr!("file-home").into(),
        desktop_dir: tr!("file-desktop").into(),
        documents_dir: tr!("file-documents").into(),
        downloads_dir: tr!("file-downloads").into(),
        audio_dir: tr!("file-music").into(),
        pictures_dir: tr!("file-pictures").into(),
        videos_dir: tr!("file-videos").into(),
        pin_folder: tr!("file-pin").into(),
        unpin_folder: tr!("file-unpin").into(),
        rename_pinned_folder: tr!("file-rename").into(),
        selected_file: tr!("file-chosen-file").into(),
        selected_directory: tr!("class-chosen-folder").into(),
        file_name: tr!("file-file-name").into(),
        open_button: tr!("common-open").into(),
        save_button: tr!("common-save").into(),
        cancel_button: tr!("common-cancel").into(),
        overwrite_file_modal_text: tr!("file-exists-already-replace-it").into(),
        err_empty_folder_name: tr!("file-give-the-folder-a-name").into(),
        err_empty_file_name: tr!("file-give-the-file-a-name").into(),
        err_directory_exists: tr!("file-a-folder-has-this-name").into(),
        err_file_exists: tr!("file-a-file-has-this-name").into(),
        ..default()
    }
}
