//! The grammar editor. The tree follows each keystroke; an error is marked on its line, and the last good tree stays.

use super::theme;
use crate::{app::compare::Booth, base::Error};
use bevy_egui::egui::{self, Color32, FontId, TextFormat, text::LayoutJob};

/// Returns whether the user asked to save.
pub fn show(ctx: &egui::Context, free: egui::Rect, booth: &mut Booth, is_open: &mut bool) -> bool {
    if !*is_open {
        return false;
    }
    let original = || booth.slot.form().and_then(Result::ok).map(|form| form.text);
    let mut text = booth
        .slot
        .text
        .clone()
        .or_else(|| booth.exhibit.as_ref().map(|exhibit| exhibit.text.clone()))
        .or_else(original)
        .unwrap_or_default();
    let faulty_line = if let Some(Error::Grammar { line, .. }) = booth.error { line } else { 0 };
    let mut layouter = |ui: &egui::Ui, text: &dyn egui::TextBuffer, _: f32| {
        ui.fonts_mut(|fonts| fonts.layout_job(coloured(text.as_str(), faulty_line)))
    };
    let window = egui::Window::new(format!("Grammar of {}", booth.slot.title()))
        .id("grammar".into())
        .open(is_open)
        .collapsible(false);
    let shown = window
        .default_pos(free.left_top() + egui::vec2(10.0, 34.0))
        .default_size([free.width() * 0.52, 300.0])
        .show(ctx, |ui| {
            let saves = ui.horizontal(|ui| {
                let saves = ui.button("Save as…").clicked();
                if ui.add_enabled(booth.slot.text.is_some(), egui::Button::new("Revert")).clicked() {
                    booth.slot.text = None;
                }
                saves
            });
            match &booth.error {
                Some(error) => ui.colored_label(theme::ERROR, error.to_string()),
                None => ui.colored_label(theme::ACCENT, "No errors"),
            };
            egui::ScrollArea::both().auto_shrink(false).show(ui, |ui| {
                if ui
                    .add(
                        egui::TextEdit::multiline(&mut text)
                            .id("grammar text".into())
                            .code_editor()
                            .desired_width(f32::INFINITY)
                            .layouter(&mut layouter),
                    )
                    .changed()
                {
                    // The text now rules: a slider's old value must not override it, or outlive its name.
                    booth.slot.options.set.clear();
                    booth.slot.text = Some(text.clone());
                }
            });
            saves.inner
        });
    shown.and_then(|shown| shown.inner).unwrap_or(false)
}

fn coloured(text: &str, faulty_line: usize) -> LayoutJob {
    let mut job = LayoutJob::default();
    for (line, number) in text.split_inclusive('\n').zip(1..) {
        let background = if number == faulty_line { Color32::from_rgb(120, 36, 30) } else { Color32::TRANSPARENT };
        let (code, comment) = line.split_at(line.find("// ").unwrap_or(line.len()));
        for (part, color) in [
            (code, if code.starts_with('#') { theme::ACCENT } else { theme::TEXT }),
            (comment, Color32::from_gray(135)),
        ] {
            job.append(
                part,
                0.0,
                TextFormat { font_id: FontId::monospace(12.0), color, background, ..TextFormat::default() },
            );
        }
    }
    job
}
