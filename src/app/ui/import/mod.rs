//! The import dialog: how a file was read, with every choice open to correction.

mod codes;
mod columns;
mod layers;
pub mod plot_size;

use super::{narrow, parts, questions, remedies::IMPORT_DIALOG, theme, widgets};
use crate::{
    app::{
        actions::Actions,
        host,
        preferences::Preferences,
        settings::Chosen,
        work::{FileAction, Loading, Purpose, loading::Attempt},
    },
    base::{progress::Stage, tr},
    facade::FacadeMessage,
    stand::scene::Source,
    survey::{ImportOptions, Preview, questions::Question},
};
use bevy::prelude::{InMut, Res};
use bevy_egui::egui::{self, ComboBox, Key, Modal, RichText, ScrollArea, Ui};

const MAX_WIDTH: f32 = 1000.0;
/// The buttons stay in sight on a small screen, where the rest is scrolled.
const ROOM_FOR_BUTTONS: f32 = 70.0;
/// The shares of the window's height for the questions, the rows and the notes.
const CARDS_SHARE: f32 = 0.3;
const ROWS_SHARE: f32 = 0.33;
const NOTES_SHARE: f32 = 0.22;

/// It is modal while the file is read too, since an edit made then could be meant for other trees.
pub fn show(
    InMut(ui): InMut<Ui>,
    loading: Res<Loading>,
    preferences: Res<Chosen<Preferences>>,
    mut actions: Actions,
) {
    if let (true, Some(source), Some(attempt)) = (
        loading.request.is_reviewed,
        &loading.request.source,
        &loading.attempt,
    ) {
        // Asked before the fields are shown, since the Enter that ends typing must not also open the stand.
        let is_typing = ui.ctx().egui_wants_keyboard_input();
        // Likewise, the Esc that closes a menu must not also close the dialog.
        let has_menu = egui::Popup::is_any_open(ui.ctx());
        let mut corrected = source.clone();
        // It lies a layer below its menus. In their layer, a quick tap would raise it over the menu that it opens.
        let area = Modal::default_area(IMPORT_DIALOG.into()).order(egui::Order::Middle);
        Modal::new(IMPORT_DIALOG.into())
            .area(area)
            .show(ui.ctx(), |ui| {
                let screen = ui.ctx().viewport_rect().size();
                let height = screen.y - ROOM_FOR_BUTTONS;
                ui.set_width(narrow::dialog_width(ui, MAX_WIDTH));
                ScrollArea::vertical()
                    .max_height(height)
                    .min_scrolled_height(height)
                    .show(ui, |ui| {
                        review(ui, attempt, &mut corrected, &preferences, &mut actions)
                    });
                buttons(
                    ui,
                    loading.is_ready(),
                    is_typing || has_menu,
                    &mut corrected,
                    &mut actions,
                );
            });
        if corrected != *source {
            actions.send(FileAction::CorrectImport(Box::new(corrected)));
        }
    }

    if let Some(stage) = loading.progress() {
        Modal::new("progress".into()).show(ui.ctx(), |ui| progress(ui, stage, &mut actions));
    }
}

fn progress(ui: &mut Ui, stage: Stage, actions: &mut Actions) {
    widgets::progress_bar(ui, stage);
    if ui.button(tr!("common-cancel")).clicked() {
        actions.send(FileAction::CancelImport);
    }
}

fn review(
    ui: &mut Ui,
    attempt: &Attempt,
    source: &mut Source,
    preferences: &Preferences,
    actions: &mut Actions,
) {
    let screen = ui.ctx().viewport_rect().size();
    ui.heading(tr!(
        "import-heading",
        file = source
            .stand
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
    ));

    let preview = &attempt.preview;
    let has_cards = preview.awaits_plot() || Question::among(&attempt.notes).next().is_some();
    let cards = ScrollArea::vertical()
        .id_salt("cards")
        .max_height(screen.y * CARDS_SHARE);
    cards.show(ui, |ui| {
        questions::cards(
            ui,
            &attempt.notes,
            &preview.headers,
            source,
            preferences,
            actions,
        );
        if preview.awaits_plot() {
            questions::plot_card(ui, &preview.part, source, actions);
        }
    });
    // The cards take their room from the rows and the notes.
    let room = if has_cards { screen.y / 2.0 } else { screen.y };

    ui.horizontal_wrapped(|ui| {
        sheet(ui, &attempt.preview, &mut source.import);
        parts::plot_menu(ui, &attempt.preview.part, &mut source.import);
        parts::visit_menu(ui, &attempt.preview.part, &mut source.import);
    });
    let scene = attempt.opened.as_ref().ok().map(|stand| &*stand.scene);
    ui.horizontal_wrapped(|ui| layers::show(ui, scene, source, actions));
    ui.horizontal_wrapped(|ui| plot_size::show(ui, scene, source));
    codes::show(ui, &attempt.preview, scene, source);
    ui.separator();

    let rows = ScrollArea::both()
        .id_salt("rows")
        .max_height(room * ROWS_SHARE);
    rows.show(ui, |ui| {
        columns::show(ui, &attempt.preview, &mut source.import)
    });
    ui.separator();

    let height = room * NOTES_SHARE;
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
                    tr!("import-trees", count = stand.scene.stand.trees.len()),
                );
            }
            Err(_) if preview.awaits_plot() => {}
            Err(error) => {
                widgets::error(ui, error);
                let is_missing = matches!(
                    error.message().kind(),
                    Some(FacadeMessage::ProjectFileMissing { .. })
                );
                if is_missing && ui.button(tr!("import-locate-the-file")).clicked() {
                    actions.send(FileAction::Choose(Purpose::Locate));
                }
            }
        }
        widgets::notes(ui, &attempt.notes);
    });
    ui.separator();

    if !host::IS_DESKTOP {
        return;
    }
    let command = RichText::new(source.command_line())
        .monospace()
        .size(widgets::SMALL_TEXT);
    ui.add(egui::Label::new(command).selectable(true).wrap());
}

fn buttons(
    ui: &mut Ui,
    is_ready: bool,
    are_keys_taken: bool,
    source: &mut Source,
    actions: &mut Actions,
) {
    let [enter, escape] = [Key::Enter, Key::Escape]
        .map(|key| !are_keys_taken && ui.input(|input| input.key_pressed(key)));

    ui.horizontal_wrapped(|ui| {
        if widgets::button_if(ui, is_ready, tr!("common-open")) || (enter && is_ready) {
            actions.send(FileAction::AcceptImport);
        }
        if ui.button(tr!("common-cancel")).clicked() || escape {
            actions.send(FileAction::CancelImport);
        }
        if host::IS_DESKTOP && ui.button(tr!("import-copy-the-command")).clicked() {
            ui.ctx().copy_text(source.command_line());
        }
        if ui.button(tr!("import-reset-these-choices")).clicked() {
            source.import = ImportOptions {
                keeps_format_1_rows: source.import.keeps_format_1_rows,
                ..ImportOptions::default()
            };
            source.species = Default::default();
            source.default_species = None;
        }
    });
}

fn sheet(ui: &mut Ui, preview: &Preview, options: &mut ImportOptions) {
    if preview.sheets.len() <= 1 {
        return;
    }

    let label = ui.label(tr!("import-sheet"));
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
