//! A card for each question that a survey leaves open, and the choice of its plot.

use super::{theme, widgets};
use crate::{
    app::{actions::Actions, preferences::Preferences, settings::Setting, work::Cruising},
    base::{Audience, notes::Note, tr},
    stand::scene::Source,
    survey::{
        Part,
        questions::{Answer, Question},
    },
};
use bevy_egui::egui::{Button, Frame, RichText, TextWrapMode, Ui};

/// A longer row of buttons would hide the rest, and the Plot menu has them all.
const MAX_PLOT_BUTTONS: usize = 60;

/// A click writes its answer into `source`, and has it remembered for other files with these headers.
pub fn cards(
    ui: &mut Ui,
    notes: &[Note],
    headers: &[String],
    source: &mut Source,
    preferences: &Preferences,
    actions: &mut Actions,
) {
    let was_given = |answer: &Answer| preferences.has_answered(headers, &answer.typed());
    let earlier = Vec::from_iter(
        Question::among(notes)
            .filter_map(|question| question.answers.iter().find(|answer| was_given(answer))),
    );
    if earlier.len() > 1 && ui.button(tr!("import-answer-as-before")).clicked() {
        earlier.iter().for_each(|answer| source.answer(answer));
    }

    for question in Question::among(notes) {
        card(ui, question.text.worded(Audience::Window), |ui| {
            let wrap_mode = if ui.layout().is_vertical() {
                TextWrapMode::Wrap
            } else {
                TextWrapMode::Extend
            };
            for answer in &question.answers {
                let words = answer.text.worded(Audience::Window);
                let words = match (was_given(answer), answer.is_assumed) {
                    (true, _) => tr!("import-given-before", words),
                    (false, true) => tr!("import-assumed", words),
                    (false, false) => words,
                };
                if ui.add(Button::new(words).wrap_mode(wrap_mode)).clicked() {
                    source.answer(answer);
                    let instead_of = question.answers.iter().map(Answer::typed).collect();
                    actions.send(Setting::Answer {
                        headers: headers.into(),
                        given: answer.typed(),
                        instead_of,
                    });
                }
            }
        });
    }
}

pub fn plot_card(ui: &mut Ui, part: &Part, source: &mut Source, actions: &mut Actions) {
    card(
        ui,
        tr!("import-which-plot", count = part.plots.len()),
        |ui| {
            if ui
                .add(widgets::main_button(ui, tr!("overview-all-plots")))
                .clicked()
            {
                actions.send(Cruising::Show);
            }
            for (name, rows) in part.plots.iter().take(MAX_PLOT_BUTTONS) {
                if ui.button(tr!("stand-plot-rows", name, rows)).clicked() {
                    source.import.choose_plot(Some(name.clone()));
                }
            }
        },
    );
}

fn card(ui: &mut Ui, title: String, buttons: impl FnOnce(&mut Ui)) {
    /// On a narrower card, each button has its own line.
    const MIN_WIDTH_FOR_ROWS: f32 = 500.0;

    let frame = Frame::group(ui.style())
        .stroke((1.0, theme::WARNING))
        .inner_margin(widgets::GAP);
    frame.show(ui, |ui| {
        ui.set_width(ui.available_width());
        ui.label(RichText::new(title).color(theme::TEXT).strong());
        if ui.available_width() < MIN_WIDTH_FOR_ROWS {
            buttons(ui);
        } else {
            ui.horizontal_wrapped(buttons);
        }
    });
}
