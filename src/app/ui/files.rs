//! Asks the user for a file, through the dialog of the desktop or of the browser.

use crate::{
    app::{
        actions::run,
        exercise::Session,
        host,
        work::{Choosing, FileRequest, OpenDocument, Purpose},
    },
    base::tr,
    project::{Project, compare::Slot},
};
use bevy::prelude::*;
use bevy_egui::egui::Ui;
use std::path::Path;

pub fn show(world: &mut World, ui: &mut Ui) {
    let request = world.run_system_cached(new_request).ok().flatten();
    run(world, host::show_file_dialog, (ui, request));
}

/// There is a request only in the frame in which the choosing begins.
fn new_request(
    choosing: Res<Choosing>,
    document: Res<OpenDocument>,
    session: Option<Res<Session>>,
) -> Option<FileRequest> {
    let player = session.as_ref().map_or("", |session| &session.name);
    choosing
        .is_changed()
        .then(|| request_for(choosing.0, document.project(), player))
}

/// Splits a path for display in a list of recent files.
pub fn name_and_folder(path: &Path) -> (String, String) {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let folder = path
        .parent()
        .filter(|_| host::IS_DESKTOP)
        .unwrap_or(Path::new(""));
    (name.into_owned(), folder.display().to_string())
}

fn request_for(purpose: Purpose, project: &Project, player: &str) -> FileRequest {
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
        Purpose::CruiseReport => (tr!("file-write-a-report"), Some("cruise.html".into())),
        Purpose::CruiseTable(_) => (tr!("overview-save-table"), Some("cruise.csv".into())),
        Purpose::Share => (tr!("share-menu"), Some(format!("{name}.html"))),
        Purpose::LightMap => (tr!("file-export-light"), Some(format!("{name}-light.tif"))),
        Purpose::Screenshot => (
            tr!("file-save-a-screenshot"),
            Some(format!("{name}-view.png")),
        ),
        Purpose::Grammar(place) => (
            tr!("file-save-the-grammar"),
            Some(format!("{}.lsys", slot(place))),
        ),
        Purpose::Form(place) => (
            tr!("file-save-the-grammar"),
            Some(format!("my-{}.lsys", slot(place))),
        ),
        Purpose::Orchard(place) => (
            tr!("forms-plant-as-an-orchard"),
            Some(format!("{}-orchard.csv", slot(place))),
        ),
        Purpose::Video(motion) if motion.is_comparing() => {
            (tr!("video-save"), Some(format!("{}.mp4", slot(0))))
        }
        Purpose::Video(_) => (tr!("video-save"), Some(format!("{name}.mp4"))),
        Purpose::SlotMesh(place) => (
            tr!("file-export-mesh"),
            Some(format!("{}.glb", slot(place))),
        ),
    };

    FileRequest {
        purpose,
        title,
        saves_as,
    }
}
