//! A strip of compass along the top, which slides as the walker turns.

use super::{BELOW_CAPTIONS, theme, widgets};
use crate::{
    app::camera::{Rig, Viewport},
    base::tr,
    stand::view::View,
};
use bevy::prelude::{InMut, Res};
use bevy_egui::egui::{Align2, FontId, Rect, Stroke, Ui, pos2, vec2};

const SIZE: [f32; 2] = [300.0, 22.0];
/// The strip spans this many degrees, and has a tick at each `TICK_DEG`.
const SPAN_DEG: f32 = 150.0;
const TICK_DEG: usize = 15;

pub fn show(InMut(ui): InMut<Ui>, rig: Res<Rig>, viewport: Res<Viewport>) {
    if rig.view != View::Walk {
        return;
    }
    let middle = pos2(
        viewport.free.center().x,
        viewport.free.min.y + BELOW_CAPTIONS + SIZE[1] / 2.0,
    );
    let strip = Rect::from_center_size(middle, SIZE.into());
    let painter = widgets::hint_painter(ui.ctx(), viewport.free).with_clip_rect(strip);
    painter.rect_filled(strip, 4.0, theme::CARD);

    let names = [
        tr!("lighting-n"),
        tr!("compass-east"),
        tr!("compass-south"),
        tr!("compass-west"),
    ];
    for bearing_deg in (0..360).step_by(TICK_DEG) {
        let aside_deg = (bearing_deg as f32 - rig.walker.heading.to_degrees() + 180.0)
            .rem_euclid(360.0)
            - 180.0;
        let at = middle + vec2(aside_deg / SPAN_DEG * SIZE[0], 0.0);
        let (text, size, colour) = match bearing_deg {
            _ if bearing_deg % 90 == 0 => (
                names[bearing_deg / 90].into(),
                widgets::LARGE_TEXT,
                theme::TEXT,
            ),
            _ if bearing_deg % 45 == 0 => {
                (bearing_deg.to_string(), widgets::SMALL_TEXT, theme::FAINT)
            }
            _ => ("·".into(), widgets::SMALL_TEXT, theme::FAINT),
        };
        painter.text(
            at,
            Align2::CENTER_CENTER,
            text,
            FontId::proportional(size),
            colour,
        );
    }
    painter.vline(
        middle.x,
        strip.bottom() - 5.0..=strip.bottom(),
        Stroke::new(2.0f32, theme::HIGHLIGHT),
    );
}
