//! Puts lines and labels where points of the forest are on the screen.

use super::widgets;
use crate::app::camera::{Eye, Viewport};
use bevy::{ecs::system::SystemParam, prelude::*};
use bevy_egui::egui::{self, Color32, Painter, Pos2, Shape, Stroke};

/// A point that is more screen heights than this from the middle is as good as behind the eye.
const MAX_OFFSET: f32 = 30.0;
/// A badge at this height on a stem leaves its paint and its number in sight.
pub const ABOVE_NUMBER_M: f32 = 2.4;

#[derive(SystemParam)]
pub struct Screen<'w> {
    pub eye: Res<'w, Eye>,
    viewport: Res<'w, Viewport>,
}

impl Screen<'_> {
    pub fn pane(&self, ctx: &egui::Context, is_main: bool) -> Projector {
        let rect = self.viewport.pane(is_main);
        Projector {
            painter: widgets::hint_painter(ctx, rect),
            eye: *self.eye,
            middle: rect.center(),
            height: self.viewport.screen.y,
        }
    }
}

pub struct Projector {
    pub painter: Painter,
    eye: Eye,
    middle: Vec2,
    height: f32,
}

impl Projector {
    /// Takes a point of the local frame, and gives `None` if it is behind the eye.
    pub fn place(&self, point: Vec3) -> Option<Pos2> {
        let offset = self
            .eye
            .offset_of(point)
            .filter(|offset| offset.length() < MAX_OFFSET)?;
        Some(widgets::to_egui(self.middle + offset * self.height))
    }

    /// A level unit vector that points to the right on the screen, as seen at `point`.
    pub fn right_at(&self, point: Vec3) -> Vec3 {
        let offset = self.eye.offset_of(point).unwrap_or_default();
        let ahead = self.eye.ray(offset).direction.truncate();
        -ahead.normalize_or(Vec2::Y).perp().extend(0.0)
    }

    /// Draws a line through those of the points that can be seen.
    pub fn line(&self, points: impl IntoIterator<Item = Vec3>, colour: Color32) {
        self.line_on_screen(
            points
                .into_iter()
                .filter_map(|point| self.place(point))
                .collect(),
            colour,
        );
    }

    /// The line has a dark edge, so that it shows against sky and shade alike.
    pub fn line_on_screen(&self, points: Vec<Pos2>, colour: Color32) {
        for stroke in [
            Stroke::new(4.0f32, Color32::from_black_alpha(110)),
            Stroke::new(2.0f32, colour),
        ] {
            self.painter.extend(
                points
                    .windows(2)
                    .map(|ends| Shape::line_segment([ends[0], ends[1]], stroke)),
            );
        }
    }

    pub fn label(&self, point: Vec3, text: &str, colour: Color32) {
        if let Some(at) = self.place(point) {
            widgets::coloured_tag(&self.painter, at, text, colour);
        }
    }
}
