//! Errors, questions and news.

use super::{theme, widgets};
use crate::{
    app::{
        actions::Actions,
        camera::Viewport,
        host,
        work::{Answer, Dialog, Dialogs, Exports, FileAction, Hovering, News, Saving},
    },
    base::{Audience, Error, Phrase, progress::Stage, tr},
    project::Project,
};
use bevy::prelude::{InMut, Res};
use bevy_egui::egui::{self, Key, Modal, Ui};
use std::time::Duration;

const NEWS_LASTS: Duration = Duration::from_secs(5);
const MAX_WIDTH: f32 = 460.0;
const MAX_TEXT_HEIGHT: f32 = 300.0;

struct Question {
    title: &'static str,
    text: String,
    /// Enter presses the first, which therefore never loses work. Escape cancels.
    buttons: &'static [(Phrase, Answer)],
}

impl Question {
    fn of(dialog: &Dialog) -> Self {
        const OK: &[(Phrase, Answer)] = &[(Phrase("ask-ok"), Answer::Cancel)];
        const REPLACE_OR_NOT: &[(Phrase, Answer)] = &[
            (Phrase("ask-choose-another-name"), Answer::No),
            (Phrase("common-replace"), Answer::Yes),
            (Phrase("common-cancel"), Answer::Cancel),
        ];

        match dialog {
            Dialog::Error(error) => Self {
                title: tr!("ask-that-did-not-work"),
                text: error.worded(Audience::Window),
                buttons: OK,
            },
            Dialog::Doubts(notes) | Dialog::Written(notes) => {
                let paragraphs: Vec<String> = notes
                    .iter()
                    .map(|note| note.message.as_sentence())
                    .collect();
                Self {
                    title: if matches!(dialog, Dialog::Doubts(_)) {
                        tr!("ask-check-the-project")
                    } else {
                        tr!("ask-the-file-is-written")
                    },
                    text: paragraphs.join("\n\n"),
                    buttons: OK,
                }
            }
            Dialog::SaveFirst(_) => Self {
                title: tr!("ask-save-your-work"),
                text: tr!("ask-unsaved").into(),
                buttons: &[
                    (Phrase("common-save"), Answer::Yes),
                    (Phrase("ask-discard"), Answer::No),
                    (Phrase("common-cancel"), Answer::Cancel),
                ],
            },
            Dialog::LeaveExercise(_) => Self {
                title: tr!("exercise-leave"),
                text: tr!("exercise-marking-lost").into(),
                buttons: &[
                    (Phrase("exercise-stay"), Answer::Cancel),
                    (Phrase("ask-discard"), Answer::Yes),
                ],
            },
            Dialog::DropDraft(_) => Self {
                title: tr!("maker-drop"),
                text: tr!("maker-unsaved").into(),
                buttons: &[
                    (Phrase("ask-keep-it"), Answer::Cancel),
                    (Phrase("ask-drop-it"), Answer::Yes),
                ],
            },
            Dialog::EndVisit => Self {
                title: tr!("exercise-end-visit"),
                text: tr!("exercise-visit-is-final").into(),
                buttons: &[
                    (Phrase("exercise-stay"), Answer::Cancel),
                    (Phrase("exercise-fell-and-grow"), Answer::Yes),
                ],
            },
            Dialog::Share(contents) => Self {
                title: tr!("share-ask"),
                text: contents.as_sentence(),
                buttons: &[
                    (Phrase("share-go-on"), Answer::Yes),
                    (Phrase("common-cancel"), Answer::Cancel),
                ],
            },
            Dialog::Replace(_, path) => Self {
                title: tr!("ask-replace-the-file"),
                text: tr!("ask-exists-already", path = path.display()),
                buttons: REPLACE_OR_NOT,
            },
            Dialog::ChangedOutside(path) => Self {
                title: tr!("ask-the-file-has-changed"),
                text: tr!("ask-changed-outside", path = path.display()),
                buttons: REPLACE_OR_NOT,
            },
            Dialog::SurveyChanged(path) => Self {
                title: tr!("ask-the-file-has-changed"),
                text: tr!("correct-survey-changed", path = path.display()),
                buttons: &[
                    (Phrase("correct-reload"), Answer::Yes),
                    (Phrase("ask-later"), Answer::Cancel),
                ],
            },
            Dialog::DropGrammar { title, .. } => Self {
                title: tr!("ask-drop-the-edited-grammar"),
                text: tr!("ask-grammar-lost", title),
                buttons: &[
                    (Phrase("ask-keep-it"), Answer::Cancel),
                    (Phrase("ask-drop-it"), Answer::Yes),
                ],
            },
            Dialog::DropCuts { title, .. } => Self {
                title: tr!("ask-drop-the-pruned-tree"),
                text: tr!("ask-cuts-lost", title),
                buttons: &[
                    (Phrase("ask-keep-it"), Answer::Cancel),
                    (Phrase("ask-drop-it"), Answer::Yes),
                ],
            },
            Dialog::Recover { project, .. } => Self {
                title: tr!("ask-recover-unsaved-work"),
                text: describe_copy(project.as_deref()),
                buttons: &[
                    (Phrase("ask-recover"), Answer::Yes),
                    (Phrase("ask-discard"), Answer::No),
                    (Phrase("ask-later"), Answer::Cancel),
                ],
            },
        }
    }
}

fn describe_copy(project: Result<&Project, &Error>) -> String {
    let project = match project {
        Ok(project) => project,
        Err(error) => {
            return tr!(
                "ask-copy-unreadable",
                reason = error.worded(Audience::Window)
            );
        }
    };

    let subject = project
        .source
        .as_ref()
        .map_or(tr!("ask-the-compare-view").into(), |source| {
            host::shown_path(&source.stand)
        });
    let mut lines = vec![tr!("ask-copy-found", subject)];
    lines.extend(work_in(project));
    lines.join("\n")
}

/// A line for each kind of work that there is. A count of 0 would suggest that nothing is worth recovering.
fn work_in(project: &Project) -> impl Iterator<Item = String> {
    let scenarios = project.scenarios().iter();
    let steps: usize = scenarios.map(|scenario| scenario.commands.len()).sum();
    let source = project.source.as_ref();
    let corrections = source.map_or(0, |source| source.scan.corrections.len());
    let slots = &project.slots;
    let cuts: usize = slots.iter().map(|slot| slot.options.cuts.len()).sum();
    let grammars = slots.iter().filter(|slot| slot.text.is_some()).count();

    [
        (steps, tr!("ask-copy-steps", steps)),
        (corrections, tr!("ask-copy-corrections", corrections)),
        (cuts, tr!("ask-copy-cuts", cuts)),
        (grammars, tr!("ask-copy-grammars", grammars)),
    ]
    .into_iter()
    .filter_map(|(count, line)| (count > 0).then_some(line))
}

pub fn show_question(InMut(ui): InMut<Ui>, dialogs: Res<Dialogs>, mut actions: Actions) {
    let Some(Question {
        title,
        text,
        buttons,
    }) = dialogs.current().map(Question::of)
    else {
        return;
    };
    let width = (ui.ctx().viewport_rect().width() - 40.0).clamp(60.0, MAX_WIDTH);

    let mut answer = None;
    Modal::new(egui::Id::new(title)).show(ui.ctx(), |ui| {
        ui.set_max_width(width);
        ui.heading(title);
        egui::ScrollArea::vertical()
            .max_height(MAX_TEXT_HEIGHT)
            .show(ui, |ui| ui.label(text));
        ui.add_space(widgets::GAP);

        ui.horizontal(|ui| {
            for &(name, meaning) in buttons {
                if ui.button(name.text()).clicked() {
                    answer = Some(meaning);
                }
            }
        });
    });

    let is_pressed = |key: Key| ui.input(|input| input.key_pressed(key));
    let by_enter = is_pressed(Key::Enter).then_some(buttons[0].1);
    let by_escape = is_pressed(Key::Escape).then_some(Answer::Cancel);
    if let Some(answer) = answer.or(by_enter).or(by_escape) {
        actions.send(answer);
    }
}

pub fn show_status(
    InMut(ui): InMut<Ui>,
    news: Option<Res<News>>,
    (exports, saving): (Res<Exports>, Option<Res<Saving>>),
    hovering: Option<Res<Hovering>>,
    viewport: Res<Viewport>,
    mut actions: Actions,
) {
    if let Some(stage) = exports.stage() {
        return show_export(ui, stage, &viewport, &mut actions);
    }

    let status = match news.filter(|news| news.at.elapsed() < NEWS_LASTS) {
        _ if hovering.is_some() => tr!("ask-drop-to-open").into(),
        _ if saving.is_some() => tr!("ask-writing").into(),
        Some(news) => tr!("ask-saved", path = host::shown_path(&news.saved)),
        None => return,
    };

    let painter = widgets::hint_painter(ui.ctx(), viewport.free);
    widgets::top_tag(&painter, widgets::TopLine::Status, &status);
}

/// The camera jumps about behind this, so it covers the whole window.
pub fn show_photographing(ui: &mut Ui, share: f32) {
    let stage = Stage::new(Phrase("progress-drawing"), share);
    let cover = Modal::new("photographing".into()).backdrop_color(theme::CARD.to_opaque());
    cover.show(ui.ctx(), |ui| widgets::progress_bar(ui, stage));
}

fn show_export(ui: &mut Ui, stage: Stage, viewport: &Viewport, actions: &mut Actions) {
    /// It hangs this far below the top of the forest, which leaves the captions there in sight.
    const TOP_MARGIN: f32 = 36.0;

    let top = egui::pos2(viewport.free.center().x, viewport.free.min.y + TOP_MARGIN);
    let area = egui::Area::new("export".into())
        .pivot(egui::Align2::CENTER_TOP)
        .fixed_pos(top);
    area.show(ui.ctx(), |ui| {
        egui::Frame::popup(ui.style()).show(ui, |ui| {
            ui.horizontal(|ui| {
                widgets::progress_bar(ui, stage);
                if ui.button(tr!("common-cancel")).clicked() {
                    actions.send(FileAction::CancelExports);
                }
            });
        });
    });
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        plants::lsystem::{Cut, Tool},
        project::compare::Slot,
        scans::detection::Correction,
        stand::scene::Source,
    };

    #[test]
    fn the_offer_to_recover_counts_corrections_and_cuts() {
        let mut source = Source::default();
        source.scan.corrections = vec![Correction::Delete { at_m: [1.0, 2.0] }];
        let cut = Cut {
            step: 0,
            segment: "3".parse().unwrap(),
            tool: Tool::Shears { keep: 0.5 },
            why: None,
        };
        let mut slot = Slot::default();
        slot.options.cuts = vec![cut; 2];
        let mut project = Project::new(source);
        project.slots.push(slot);

        assert_eq!(
            Vec::from_iter(work_in(&project)),
            ["Corrections to the scan: 1", "Pruning cuts and ties: 2"]
        );
    }
}
