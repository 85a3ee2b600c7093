//! Errors, questions, progress and the list of keys.

use super::{State, overlay::tag, theme};
use crate::{
    app::{
        actions::{Action, SHORTCUTS},
        loading::Request,
    },
    scene::recovery,
};
use bevy_egui::egui::{self, Context, Modal, Ui};

/// Shows `text` over `buttons`, and returns the number of the one that was pressed. Enter presses the first.
fn question(ctx: &Context, title: &str, text: &str, buttons: &[&str]) -> Option<usize> {
    let ask = |ui: &mut Ui| {
        ui.set_max_width((ctx.viewport_rect().width() - 40.0).clamp(60.0, 460.0));
        ui.heading(title);
        egui::ScrollArea::vertical()
            .max_height(300.0)
            .show(ui, |ui| ui.label(text));
        ui.add_space(8.0);
        let pressed: Vec<bool> = ui
            .horizontal(|ui| {
                buttons
                    .iter()
                    .map(|name| ui.button(*name).clicked())
                    .collect()
            })
            .inner;
        let by_key = [
            (egui::Key::Enter, 0),
            (egui::Key::Escape, buttons.len() - 1),
        ]
        .into_iter()
        .find(|(key, _)| ui.input(|input| input.key_pressed(*key)));
        pressed
            .iter()
            .position(|is_pressed| *is_pressed)
            .or(by_key.map(|(_, button)| button))
    };
    Modal::new(egui::Id::new(title)).show(ctx, ask).inner
}

/// Returns whether something waits for an answer.
pub fn show(ctx: &Context, state: &mut State, shows_help: &mut bool) -> bool {
    egui::Window::new("Keys")
        .open(shows_help)
        .collapsible(false)
        .resizable(false)
        .show(ctx, |ui| {
            let walking = [
                ("W A S D", "Walk"),
                ("Shift", "Run"),
                ("Arrows", "Walk and turn"),
                ("PgUp PgDn", "Look up and down"),
            ];
            let keys = [("Key", "Does")]
                .into_iter()
                .chain(walking)
                .chain(SHORTCUTS.map(|(key, does, _)| (key, does)));
            theme::grid(
                ui,
                "keys",
                16.0,
                &keys
                    .map(|(key, does)| [key.to_owned(), does.to_owned()])
                    .collect::<Vec<_>>(),
            );
        });
    let desk = &mut *state.desk;
    if let Some(error) = &desk.error {
        if question(ctx, "That did not work", &error.to_string(), &["OK"]).is_some() {
            desk.error = None;
        }
    } else if desk.held.is_some() && desk.goes_ahead.is_none() {
        match question(
            ctx,
            "Save your work?",
            "There are marks or edits that are not saved.",
            &["Save", "Discard", "Cancel"],
        ) {
            Some(0) => {
                desk.goes_ahead = Some(true);
                desk.ask(Action::Save);
            }
            Some(1) => desk.goes_ahead = Some(false),
            Some(_) => desk.held = None,
            None => {}
        }
    } else if let Some((project, copy)) = state
        .session
        .work
        .abandoned
        .as_ref()
        .filter(|_| state.loader.request.is_none())
    {
        let text = match project {
            Ok(project) => format!(
                "Standwalk closed with unsaved work on {}. Trees marked or edited: {}. Grammars edited: {}.",
                project.source.stand.display(),
                project.edits.len(),
                project
                    .slots
                    .iter()
                    .filter(|slot| slot.text.is_some())
                    .count()
            ),
            Err(error) => {
                format!("Standwalk closed with unsaved work, but its copy cannot be read. {error}")
            }
        };
        match (
            question(
                ctx,
                "Recover unsaved work?",
                &text,
                &["Recover", "Discard", "Later"],
            ),
            project,
        ) {
            (None, _) => return true,
            (Some(0), Ok(project)) => desk.load(Request {
                project: project.clone(),
                is_unsaved: true,
                recovers: Some(copy.clone()),
                ..Request::default()
            }),
            (Some(1), _) => recovery::discard(copy),
            _ => {}
        }
        state.session.work.abandoned = None;
    } else {
        return false;
    }
    true
}

/// Progress and news. Returns whether a stand is loading: no edit may then be made, only to be replaced.
pub fn show_status(ctx: &Context, free: egui::Rect, state: &mut State) -> bool {
    let news = state
        .desk
        .news
        .as_ref()
        .filter(|(_, when)| when.elapsed().as_secs() < 5)
        .map(|(news, _)| news.as_str());
    if let Some(news) = state
        .desk
        .writing
        .is_running()
        .then_some("Writing…")
        .or(news)
    {
        let painter = ctx
            .layer_painter(egui::LayerId::background())
            .with_clip_rect(free);
        tag(
            &painter,
            free.center_top() + egui::vec2(0.0, 40.0),
            egui::Align2::CENTER_TOP,
            news,
        );
    }
    let Some((step, share)) = state.loader.progress() else {
        return false;
    };
    Modal::new("progress".into()).show(ctx, |ui| {
        ui.add(
            egui::ProgressBar::new(share)
                .text(step)
                .desired_width(260.0)
                .animate(true),
        );
        if ui.button("Cancel").clicked() {
            state.loader.cancel();
        }
    });
    true
}
