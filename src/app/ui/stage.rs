//! What is put over the compare view, in pictures too: the ruler, each tree's figures and the legend.

use super::{
    overlay::{legend, metres, round_step},
    theme::{self, SHADE, TEXT},
    widgets::{self, GAP, tag},
};
use crate::{
    app::{
        camera::{Eye, Viewport},
        compare::{Built, FIGURE_ROW, Slots, Stage},
        settings::{Chosen, Turntable},
    },
    view::palette,
};
use bevy::prelude::{Res, Result, Vec3};
use bevy_egui::{
    EguiContexts,
    egui::{Align2, Color32, FontId, Painter, Pos2, Rect, Stroke, pos2, vec2},
};

/// The ruler has at least this many lines over the trees' height, and no more than this in all.
const MIN_LINES: f32 = 3.5;
const MAX_LINES: f32 = 400.0;
/// It keeps this far from the left edge, for its labels.
const RULER_INSET: f32 = 54.0;
const MAX_CARD_WIDTH: f32 = 205.0;
/// A narrower card needs smaller letters.
const NARROW_CARD: f32 = 165.0;
const TITLE_HEIGHT: f32 = 21.0;
const CARD_PADDING: [f32; 2] = [7.0, 4.5];

pub fn draw(
    mut contexts: EguiContexts,
    slots: Slots,
    (stage, turntable): (Res<Stage>, Res<Chosen<Turntable>>),
    (eye, viewport): (Res<Eye>, Res<Viewport>),
) -> Result {
    let painter = widgets::painter_within(contexts.ctx_mut()?, viewport.free);
    let on_screen = |x_m: f32, height_m: f32| {
        let offset = eye.offset_of(Vec3::new(x_m, 0.0, height_m))?;
        Some(widgets::to_egui(
            viewport.screen / 2.0 + offset * viewport.screen.y,
        ))
    };
    ruler(&painter, &stage, turntable.zoom, on_screen);

    let feet: Vec<Option<Pos2>> = slots.iter().map(|(.., x_m)| on_screen(x_m, 0.0)).collect();
    let spacing = match feet[..] {
        [Some(first), Some(second), ..] => second.x - first.x,
        _ => viewport.free.width() / feet.len().max(1) as f32,
    };
    let size = vec2(
        (spacing - GAP).min(MAX_CARD_WIDTH),
        FIGURE_ROW * stage.figure_rows as f32 + TITLE_HEIGHT + 2.0 * CARD_PADDING[1],
    );
    for ((slot, built, _), foot) in slots.iter().zip(feet) {
        let Some(foot) = foot else { continue };
        let rect = Align2::CENTER_BOTTOM.anchor_size(pos2(foot.x, viewport.free.max.y - GAP), size);
        card(&painter, rect, &slot.title(), built, stage.figure_rows);
    }

    let classes = slots
        .iter()
        .map(|(slot, ..)| slot.colour.legend())
        .find(|classes| !classes.is_empty());
    let names = classes
        .unwrap_or_default()
        .iter()
        .map(|name| (*name).to_owned());
    legend(
        &painter,
        "Wood",
        &names.zip(palette::CATEGORIES).collect::<Vec<_>>(),
    );
    Ok(())
}

fn ruler(
    painter: &Painter,
    stage: &Stage,
    zoom: f32,
    on_screen: impl Fn(f32, f32) -> Option<Pos2>,
) {
    let step_m = round_step(stage.height_m / MIN_LINES / zoom.max(1.0));
    let lines = (stage.height_m / step_m).ceil().min(MAX_LINES) as u16;

    let mut below = None;
    for height_m in (0..=lines).map(|line| f32::from(line) * step_m) {
        let [Some(left), Some(right)] =
            [-1.0, 1.0].map(|side| on_screen(side * stage.half_width_m, height_m))
        else {
            continue;
        };
        let left = pos2(left.x.max(painter.clip_rect().left() + RULER_INSET), left.y);

        painter.line_segment(
            [left, right],
            Stroke::new(1.0f32, Color32::from_white_alpha(46)),
        );
        painter.line_segment([left, below.unwrap_or(left)], Stroke::new(2.0f32, SHADE));
        tag(
            painter,
            left - vec2(8.0, 0.0),
            Align2::RIGHT_CENTER,
            &metres(height_m),
        );
        below = Some(left);
    }
}

fn card(painter: &Painter, rect: Rect, title: &str, built: &Built, rows: usize) {
    painter.rect_filled(rect, 5.0, SHADE);
    let painter = painter.with_clip_rect(rect);
    let inner = rect.shrink2(CARD_PADDING.into());
    let font = FontId::proportional(if rect.width() < NARROW_CARD {
        10.5
    } else {
        12.0
    });

    let colour = if built.error.is_some() {
        theme::ERROR
    } else {
        Color32::WHITE
    };
    painter.text(
        inner.center_top(),
        Align2::CENTER_TOP,
        title,
        FontId::proportional(font.size + 2.0),
        colour,
    );

    let figures = built.exhibit.iter().flat_map(|exhibit| &exhibit.figures);
    for ((name, value), row) in figures.take(rows).zip(0u8..) {
        let down = vec2(0.0, TITLE_HEIGHT + FIGURE_ROW * f32::from(row));
        painter.text(
            inner.left_top() + down,
            Align2::LEFT_TOP,
            name,
            font.clone(),
            Color32::from_gray(190),
        );
        painter.text(
            inner.right_top() + down,
            Align2::RIGHT_TOP,
            value,
            font.clone(),
            TEXT,
        );
    }
}
