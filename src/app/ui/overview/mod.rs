//! The overview of a survey's plots: their list and their map, and the tables of the cruise.

mod plots;
mod sample;

use super::{import, narrow, questions, widgets};
use crate::{
    app::{
        actions::Actions,
        preferences::Preferences,
        settings::Chosen,
        work::{Cruising, FileAction, Loading, OpenDocument, Overview, Purpose, overview},
    },
    base::{Locale, Phrase, Result, files, tr},
    facade,
    stand::cruise::{Table, TableKind},
    survey::Part,
};
use bevy::prelude::{DetectChanges, InMut, Local, Res};
use bevy_egui::egui::{self, Key, Modal, ScrollArea, Ui};

const MAX_WIDTH: f32 = 1160.0;
/// The buttons stay in sight on a small screen, where the rest is scrolled.
const ROOM_FOR_BUTTONS: f32 = 80.0;
/// The list of plots has this share of the window's height.
const LIST_SHARE: f32 = 0.5;

/// Each page has its name and its tables.
const PAGES: [(Phrase, &[TableKind]); 6] = [
    (Phrase("cruise-plots"), &[TableKind::Plots]),
    (
        Phrase("overview-means"),
        &[TableKind::Summary, TableKind::Totals, TableKind::Strata],
    ),
    (Phrase("overview-stand-table"), &[TableKind::Stand]),
    (Phrase("overview-stock-table"), &[TableKind::Stock]),
    (Phrase("overview-change"), &[TableKind::Change]),
    (
        Phrase("overview-forecast"),
        &[TableKind::Yield, TableKind::TractYield],
    ),
];

#[derive(Default)]
pub struct Shown {
    page: usize,
    /// The page's tables, which are worked out once. The first may be an error that says what it needs.
    tables: Vec<(TableKind, Result<Table>)>,
    list: plots::List,
}

pub fn show(
    InMut(ui): InMut<Ui>,
    (overview, locale): (Res<Overview>, Res<Chosen<Locale>>),
    (open, loading): (Res<OpenDocument>, Option<Res<Loading>>),
    preferences: Res<Chosen<Preferences>>,
    mut shown: Local<Shown>,
    mut actions: Actions,
) {
    let Some((_, source)) = overview::subject(&open, loading.as_deref()) else {
        return actions.send(Cruising::Close);
    };
    let preview = loading
        .as_ref()
        .and_then(|loading| Some(&loading.attempt.as_ref()?.preview));
    let of_stand = open.scene().map(|scene| &scene.stand.part);
    let unknown = Part::default();
    let part = preview
        .map(|preview| &preview.part)
        .or(of_stand)
        .unwrap_or(&unknown);
    let headers = preview.map_or(&part.headers[..], |preview| &preview.headers);
    if overview.is_added() {
        shown.page = 0;
    }
    if overview.is_changed() || locale.is_changed() {
        shown.work_out(&overview);
    }

    let are_keys_taken = ui.ctx().egui_wants_keyboard_input() || egui::Popup::is_any_open(ui.ctx());
    let mut corrected = source.clone();
    // It lies a layer below its menus, as the import dialog does.
    let area = Modal::default_area("overview".into()).order(egui::Order::Middle);
    Modal::new("overview".into())
        .area(area)
        .show(ui.ctx(), |ui| {
            let height = ui.ctx().viewport_rect().height() - ROOM_FOR_BUTTONS;
            ui.set_width(narrow::dialog_width(ui, MAX_WIDTH));
            let scrolling = ScrollArea::vertical()
                .max_height(height)
                .min_scrolled_height(height)
                .auto_shrink(false);
            scrolling.show(ui, |ui| {
                ui.heading(tr!(
                    "overview-heading",
                    file = files::name(&source.stand),
                    count = part.plots.len()
                ));
                questions::cards(
                    ui,
                    &overview.notes,
                    headers,
                    &mut corrected,
                    &preferences,
                    &mut actions,
                );
                ui.horizontal_wrapped(|ui| import::plot_size::show(ui, None, &mut corrected));
                sample::show(ui, &overview, headers, &mut corrected.tract, &mut actions);
                ui.separator();
                shown.page(ui, &overview, part, &mut actions);
                ui.separator();
                widgets::notes(ui, &overview.notes);
            });
            let is_opening = loading
                .as_ref()
                .is_some_and(|loading| loading.request.is_reviewed);
            buttons(ui, &overview, is_opening, are_keys_taken, &mut actions);
        });
    if corrected != *source {
        actions.send(FileAction::CorrectImport(Box::new(corrected)));
    }
}

impl Shown {
    fn kind(&self) -> TableKind {
        PAGES[self.page].1[0]
    }

    fn work_out(&mut self, overview: &Overview) {
        let cruise = overview.cruise.iter().flatten().next();
        self.list.fill(cruise);
        self.tables.clear();
        if let Some(cruise) = cruise.filter(|_| self.kind() != TableKind::Plots) {
            let further = PAGES[self.page].1[1..].iter();
            self.tables.push((
                self.kind(),
                facade::cruise_table(cruise, self.kind(), overview.tables),
            ));
            let known = |kind: &TableKind| Some((*kind, Ok(cruise.table(*kind, overview.tables)?)));
            self.tables.extend(further.filter_map(known));
        }
    }

    fn page(&mut self, ui: &mut Ui, overview: &Overview, part: &Part, actions: &mut Actions) {
        ui.horizontal_wrapped(|ui| {
            for (page, (name, _)) in PAGES.iter().enumerate() {
                if ui
                    .selectable_value(&mut self.page, page, name.text())
                    .changed()
                {
                    self.work_out(overview);
                }
            }
            if let Some(stage) = overview.progress() {
                widgets::progress_bar(ui, stage);
            }
        });
        if let Some(Err(error)) = &overview.cruise {
            widgets::error(ui, error);
        }
        match self.kind() {
            TableKind::Plots => {
                let height = ui.ctx().viewport_rect().height() * LIST_SHARE;
                self.list.show(ui, part, height, actions);
                if matches!(overview.cruise, Some(Ok(_))) {
                    save_button(ui, TableKind::Plots, actions);
                }
            }
            TableKind::Yield => sample::growth(ui, overview.years, actions),
            _ => {}
        }

        for (number, (kind, table)) in self.tables.iter().enumerate() {
            match table {
                Ok(table) => {
                    widgets::section(ui, &table.title);
                    let scrolling = ScrollArea::horizontal().id_salt(number);
                    scrolling.show(ui, |ui| {
                        widgets::grid(ui, &table.title, 16.0, &table.rows, |_, _| None)
                    });
                    save_button(ui, *kind, actions);
                }
                Err(error) => widgets::remark(ui, &error.message().as_sentence()),
            }
        }
    }
}

fn save_button(ui: &mut Ui, kind: TableKind, actions: &mut Actions) {
    if ui.small_button(tr!("overview-save-table")).clicked() {
        actions.send(FileAction::Choose(Purpose::CruiseTable(kind)));
    }
}

/// With `is_opening`, no plot of this survey is open yet.
fn buttons(
    ui: &mut Ui,
    overview: &Overview,
    is_opening: bool,
    are_keys_taken: bool,
    actions: &mut Actions,
) {
    let is_compiled = matches!(overview.cruise, Some(Ok(_)));
    ui.horizontal_wrapped(|ui| {
        let name = if is_opening {
            tr!("common-cancel")
        } else {
            tr!("overview-close")
        };
        let has_escaped = !are_keys_taken && ui.input(|input| input.key_pressed(Key::Escape));
        if ui.button(name).clicked() || has_escaped {
            actions.send(Cruising::Close);
            if is_opening {
                actions.send(FileAction::CancelImport);
            }
        }
        if ui.button(tr!("common-import-choices")).clicked() {
            actions.send(FileAction::Reimport);
        }
        if widgets::button_if(ui, is_compiled, tr!("overview-save-report")) {
            actions.send(FileAction::Choose(Purpose::CruiseReport));
        }
    });
}
