//! The grammar editor. The tree follows each keystroke; an error is marked on its line, and the last good tree stays.

use super::theme;
use crate::{app::compare::Booth, base::Error};
use bevy_egui::egui::{self, Color32, FontId, TextFormat, text::LayoutJob};

/// Returns whether the user asked to save.
pub fn show(ui: &mut egui::Ui, booth: &mut Booth) -> bool {
    ui.add_space(6.0);
    let saves = ui.horizontal(|ui| {
        let saves = ui.button("Save as…").clicked();
        if ui
            .add_enabled(booth.slot.text.is_some(), egui::Button::new("Revert"))
            .clicked()
        {
            booth.slot.text = None;
        }
        ui.add(egui::Label::new(booth.slot.title()).truncate());
        saves
    });
    egui::Panel::bottom("grammar errors")
        .exact_size(58.0)
        .show_inside(ui, |ui| match &booth.error {
            Some(error) => ui.colored_label(theme::ERROR, error.to_string()),
            None => ui.colored_label(theme::ACCENT, "No errors"),
        });
    let mut text = booth
        .slot
        .form()
        .and_then(Result::ok)
        .map(|form| form.text)
        .unwrap_or_default();
    let faulty_line = if let Some(Error::Grammar { line, .. }) = booth.error {
        line
    } else {
        0
    };
    let mut layouter = |ui: &egui::Ui, text: &dyn egui::TextBuffer, width: f32| {
        let mut job = coloured(text.as_str(), faulty_line);
        (job.wrap.max_width, job.wrap.break_anywhere) = (width, true);
        ui.fonts_mut(|fonts| fonts.layout_job(job))
    };
    egui::ScrollArea::vertical()
        .auto_shrink(false)
        .show(ui, |ui| {
            let editor = egui::TextEdit::multiline(&mut text)
                .id("grammar text".into())
                .code_editor();
            if ui
                .add(editor.desired_width(f32::INFINITY).layouter(&mut layouter))
                .changed()
            {
                // The text now rules: a slider's old value must not override it, or outlive its name.
                booth.slot.options.set.clear();
                booth.slot.text = Some(text.clone());
            }
        });
    saves.inner
}

fn coloured(text: &str, faulty_line: usize) -> LayoutJob {
    let mut job = LayoutJob::default();
    for (line, number) in text.split_inclusive('\n').zip(1..) {
        let background = if number == faulty_line {
            Color32::from_rgb(120, 36, 30)
        } else {
            Color32::TRANSPARENT
        };
        let (code, comment) = line.split_at(line.find("// ").unwrap_or(line.len()));
        for (part, color) in [
            (
                code,
                if code.starts_with('#') {
                    theme::ACCENT
                } else {
                    theme::TEXT
                },
            ),
            (comment, Color32::from_gray(135)),
        ] {
            job.append(
                part,
                0.0,
                TextFormat {
                    font_id: FontId::monospace(12.0),
                    color,
                    background,
                    ..TextFormat::default()
                },
            );
        }
    }
    job
}
