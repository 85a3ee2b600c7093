//! Colours, fonts and the small widgets that every panel uses.

use crate::{
    app::{Busy, job::Job},
    base::notes::Note,
    scene::palette::Rgb,
};
use bevy::prelude::{Local, ResMut, Result};
use bevy_egui::{
    EguiContexts,
    egui::{
        self, Color32, FontFamily, RichText, Ui,
        epaint::text::{FontInsert, FontPriority, InsertFontFamily},
    },
};
use clap::ValueEnum;

pub const WARNING: Color32 = Color32::from_rgb(240, 190, 90);
pub const ERROR: Color32 = Color32::from_rgb(255, 140, 120);
pub const ACCENT: Color32 = Color32::from_rgb(140, 196, 120);
pub const HIGHLIGHT: Color32 = Color32::from_rgb(255, 225, 70);
pub const TEXT: Color32 = Color32::from_rgb(226, 230, 222);
pub const SHADE: Color32 = Color32::from_rgba_premultiplied(12, 16, 14, 190);

/// Families that hold Chinese, on Linux, Windows and macOS.
const CHINESE_FAMILIES: [&str; 11] = [
    "Noto Sans CJK SC",
    "Noto Sans SC",
    "Source Han Sans",
    "Microsoft YaHei",
    "PingFang SC",
    "Hiragino Sans GB",
    "WenQuanYi",
    "Droid Sans Fallback",
    "SimHei",
    "Heiti",
    "CJK",
];

pub fn apply(
    mut contexts: EguiContexts,
    mut busy: ResMut<Busy>,
    mut is_set: Local<bool>,
    mut font: Local<Job<Option<egui::FontData>>>,
) -> Result {
    let ctx = contexts.ctx_mut()?;
    if !std::mem::replace(&mut *is_set, true) {
        ctx.set_theme(egui::Theme::Dark);
        ctx.all_styles_mut(|style| {
            let visuals = &mut style.visuals;
            (visuals.panel_fill, visuals.window_fill) =
                (Color32::from_rgb(26, 31, 29), Color32::from_rgb(31, 37, 34));
            (
                visuals.widgets.noninteractive.fg_stroke.color,
                visuals.widgets.inactive.fg_stroke.color,
            ) = (Color32::from_gray(205), TEXT);
            (
                visuals.widgets.inactive.weak_bg_fill,
                visuals.widgets.inactive.bg_fill,
            ) = (Color32::from_rgb(50, 59, 54), Color32::from_rgb(56, 66, 60));
            (visuals.selection.bg_fill, visuals.selection.stroke.color) =
                (Color32::from_rgb(62, 106, 62), Color32::WHITE);
            (style.spacing.item_spacing, style.spacing.button_padding) =
                (egui::vec2(7.0, 5.0), egui::vec2(7.0, 3.0));
            (style.interaction.selectable_labels, style.animation_time) = (false, 0.0);
        });
        font.start(chinese_font);
    }
    busy.0 |= font.is_running();
    if let Some(data) = font.take().flatten() {
        let fallback = |family| InsertFontFamily {
            family,
            priority: FontPriority::Lowest,
        };
        ctx.add_font(FontInsert::new(
            "chinese",
            data,
            vec![
                fallback(FontFamily::Proportional),
                fallback(FontFamily::Monospace),
            ],
        ));
    }
    Ok(())
}

/// egui's own fonts have no Chinese.
fn chinese_font() -> Option<egui::FontData> {
    let mut fonts = fontdb::Database::new();
    fonts.load_system_fonts();
    let of_family = |wanted: &str| {
        let faces = fonts
            .faces()
            .filter(|face| face.families.iter().any(|(name, _)| name.contains(wanted)));
        faces.min_by_key(|face| (face.weight.0.abs_diff(400), face.monospaced))
    };
    let face = CHINESE_FAMILIES.into_iter().find_map(of_family)?;
    fonts.with_face_data(face.id, |bytes, index| egui::FontData {
        index,
        ..egui::FontData::from_owned(bytes.to_vec())
    })
}

pub fn colour([red, green, blue]: Rgb) -> Color32 {
    Color32::from_rgb(red, green, blue)
}

pub fn section(ui: &mut Ui, title: &str) {
    ui.add_space(6.0);
    ui.label(RichText::new(title).color(ACCENT).strong());
}

/// Rows of cells `gap` apart, the first of them a header.
pub fn grid<const N: usize>(ui: &mut Ui, id: &str, gap: f32, rows: &[[String; N]]) {
    egui::Grid::new(id)
        .striped(true)
        .min_col_width(20.0)
        .spacing([gap, 5.0])
        .show(ui, |ui| {
            for (number, row) in rows.iter().enumerate() {
                row.iter().for_each(|cell| {
                    drop(if number == 0 {
                        ui.label(
                            RichText::new(cell)
                                .size(10.5)
                                .color(Color32::from_gray(160)),
                        )
                    } else {
                        ui.label(cell)
                    })
                });
                ui.end_row();
            }
        });
}

/// Warnings first.
pub fn notes(ui: &mut Ui, notes: &[Note]) {
    for note in notes
        .iter()
        .filter(|note| note.is_warning)
        .chain(notes.iter().filter(|note| !note.is_warning))
        .take(200)
    {
        let text = RichText::new(
            note.message
                .worded(crate::base::Audience::Window)
                .chars()
                .take(600)
                .collect::<String>(),
        )
        .size(11.5);
        ui.add(
            egui::Label::new(if note.is_warning {
                text.color(WARNING)
            } else {
                text
            })
            .wrap(),
        );
    }
}

/// The name that the command line has for a value.
pub fn name_of(value: &impl ValueEnum) -> String {
    value
        .to_possible_value()
        .map(|value| value.get_name().to_owned())
        .unwrap_or_default()
}

/// A row of buttons, one for each value.
pub fn choice<T: ValueEnum + PartialEq>(ui: &mut Ui, label: &str, current: &mut T) {
    ui.horizontal_wrapped(|ui| {
        ui.label(label);
        for value in T::value_variants() {
            let response = ui.selectable_value(current, value.clone(), name_of(value));
            if let Some(help) = value
                .to_possible_value()
                .and_then(|value| value.get_help().map(ToString::to_string))
            {
                response.on_hover_text(help);
            }
        }
    });
}

pub fn style_choice(ui: &mut Ui, styles: &crate::geometry::styles::Styles, current: &mut String) {
    ui.horizontal_wrapped(|ui| {
        styles.0.iter().for_each(|style| {
            drop(ui.selectable_value(current, style.name().to_owned(), style.name()))
        })
    });
}
