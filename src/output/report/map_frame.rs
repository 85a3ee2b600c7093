//! What the report's maps share: their scale, the plot's outline and the scale bar, as SVG.

use super::html;
use crate::{
    base::{Quantity, maths::round_step, plane::Extent, tr},
    survey::Stand,
};
use glam::DVec2;

/// This much ground is shown around the plot, for the crowns that overhang it.
const MARGIN_M: f64 = 6.0;
/// The drawing is this many units wide, whatever the plot's size, so lines and letters are always alike.
const WIDTH: f64 = 480.0;
const BAR_ROOM: f64 = 16.0;

pub struct MapFrame {
    centre: DVec2,
    height: f64,
    /// The units of the drawing for each metre.
    pub scale: f64,
}

impl MapFrame {
    pub fn around(window: Extent) -> Self {
        // A square keeps a long plot from running down the page.
        let scale = WIDTH / (window.size().max_element() + 2.0 * MARGIN_M);
        Self {
            centre: window.centre(),
            height: (window.size().y + 2.0 * MARGIN_M) * scale,
            scale,
        }
    }

    pub fn place(&self, at: DVec2) -> DVec2 {
        (at - self.centre) * DVec2::new(self.scale, -self.scale)
            + DVec2::new(WIDTH, self.height) / 2.0
    }

    /// Opens the drawing, and draws the plot's outline.
    pub fn begin(&self, stand: &Stand, title: &str) -> String {
        let mut svg = format!(
            "<svg class=\"map\" viewBox=\"0 0 {WIDTH} {:.0}\" role=\"img\" aria-label=\"{}\">",
            self.height + BAR_ROOM,
            html::text(title)
        );
        for outline in stand.area.iter().flat_map(|area| area.boundary.outlines()) {
            let corners = outline.into_iter().map(|corner| self.place(corner));
            let points: String = corners
                .map(|at| format!("{:.1},{:.1} ", at.x, at.y))
                .collect();
            svg += &format!("<polygon class=\"plot\" points=\"{points}\"/>");
        }
        svg
    }

    /// Draws the scale bar, and closes the drawing.
    pub fn end(&self) -> String {
        let bar = round_step(Quantity::Length.shown(WIDTH / self.scale) / 4.0);
        let length = Quantity::Length.metric(bar) * self.scale;
        let y = self.height + BAR_ROOM / 2.0;
        format!(
            "<path class=\"bar\" d=\"M8 {y:.0}h{length:.1}\"/><text x=\"{:.1}\" y=\"{y:.0}\" dy=\"3\">{}</text></svg>",
            14.0 + length,
            tr!("report-scale", bar)
        )
    }
}
