//! Keys to colours, one under the other in a picture's top right corner.

use super::{
    theme::{self, SHADE, TEXT},
    widgets::{GAP, LABEL_FONT},
};
use crate::stand::view::palette::Rgb;
use bevy_egui::egui::{Align2, Painter, Rect, pos2, vec2};

const LINE_HEIGHT: f32 = 16.0;
const SWATCH: f32 = 12.0;
const MARGIN: f32 = 14.0;
const MAX_CHARS: usize = 28;

pub struct Legends<'a> {
    painter: &'a Painter,
    /// The legends that were added so far cover this part of the corner.
    covered: Rect,
}

impl<'a> Legends<'a> {
    pub fn on(painter: &'a Painter) -> Self {
        let covered = Rect::from_pos(painter.clip_rect().right_top());
        Self { painter, covered }
    }

    /// Draws a legend under the earlier ones, unless it has no entries.
    pub fn add(&mut self, title: &str, entries: &[(String, Rgb)]) {
        let painter = self.painter;
        let text = |text: &str| {
            painter.layout_no_wrap(text.chars().take(MAX_CHARS).collect(), LABEL_FONT, TEXT)
        };
        let widths = entries
            .iter()
            .map(|(name, _)| SWATCH + GAP + text(name).size().x);
        let Some(width) = widths.reduce(f32::max) else {
            return;
        };

        let size = vec2(
            width.max(text(title).size().x),
            LINE_HEIGHT * (entries.len() + 1) as f32,
        );
        let corner = pos2(
            self.covered.right() - MARGIN,
            self.covered.bottom() + MARGIN,
        );
        let rect = Align2::RIGHT_TOP.anchor_size(corner, size);
        painter.rect_filled(rect.expand(GAP), 4.0, SHADE);
        painter.galley(rect.min, text(title), TEXT);

        for ((name, colour), row) in entries.iter().zip(1u8..) {
            let at = rect.min + vec2(0.0, LINE_HEIGHT * f32::from(row));
            let swatch = Rect::from_min_size(at + vec2(0.0, 1.0), vec2(SWATCH, SWATCH));
            painter.rect_filled(swatch, 2.0, theme::colour(*colour));
            painter.galley(at + vec2(SWATCH + GAP, 0.0), text(name), TEXT);
        }
        self.covered = self.covered.union(rect.expand(GAP));
    }

    /// Returns a painter for the rest of the picture, to the left of the legends.
    pub fn room_beside(&self) -> Painter {
        let room = self.painter.clip_rect().with_max_x(self.covered.left());
        self.painter.with_clip_rect(room)
    }
}
