//! A map of the stems, on which the user draws the area of a thinning.

use super::super::theme;
use crate::{
    base::{maths::round_to, tr},
    project::Document,
    stand::scenario::StandState,
    survey::{Row, Status},
};
use bevy_egui::egui::{self, Color32, Pos2, Sense, Shape, Stroke, Ui};
use glam::DVec2;

/// The map is this many points wide.
const SIDE: f32 = 380.0;
/// It covers this many times the width of the plot, so that a corner can lie outside it.
const PLOT_SCALE: f64 = 1.15;
/// Of a larger stand, only a sample of so many stems is drawn.
const MAX_DOTS: usize = 5000;
const DOT_RADIUS: f32 = 1.6;
const FLOOR: Color32 = Color32::from_rgb(30, 34, 28);
const STEM: Color32 = Color32::from_rgb(130, 175, 110);

/// The corners so far, while the map is open.
#[derive(Default)]
pub struct AreaDrawing(Option<Vec<[f64; 2]>>);

impl AreaDrawing {
    pub fn begin(&mut self, corners: &[[f64; 2]]) {
        self.0 = Some(corners.into());
    }

    /// Shows the map if it is open. `area_m` gets the corners when the user is done.
    pub fn show(&mut self, ui: &Ui, document: &Document, area_m: &mut Vec<[f64; 2]>) {
        let Some((corners, state)) = self.0.as_mut().zip(document.state()) else {
            return;
        };
        let mut is_open = true;
        let mut is_done = false;
        let window = egui::Window::new(tr!("planning-area-title"))
            .open(&mut is_open)
            .resizable(false)
            .collapsible(false);
        window.show(ui.ctx(), |ui| {
            ui.label(tr!("planning-area-hint"));
            map(ui, state, corners);
            ui.horizontal(|ui| {
                is_done = ui
                    .add_enabled(
                        corners.len() >= 3,
                        egui::Button::new(tr!("planning-area-done")),
                    )
                    .clicked();
                if ui.button(tr!("planning-area-again")).clicked() {
                    corners.clear();
                }
            });
        });
        if is_done {
            area_m.clone_from(corners);
        }
        self.0.take_if(|_| is_done || !is_open);
    }
}

fn map(ui: &mut Ui, state: &StandState, corners: &mut Vec<[f64; 2]>) {
    let (response, painter) = ui.allocate_painter(egui::Vec2::splat(SIDE), Sense::click());
    response.widget_info(|| {
        egui::WidgetInfo::labeled(egui::WidgetType::Other, true, tr!("planning-area-map"))
    });
    let scene = &state.scene;
    let centre = response.rect.center();
    // North is up.
    let points_per_m = DVec2::new(1.0, -1.0) * f64::from(SIDE)
        / (PLOT_SCALE * scene.extent.size().max_element().max(1.0));
    let to_screen = |at: DVec2| -> Pos2 {
        centre
            + egui::Vec2::from(
                ((at - scene.extent.centre()) * points_per_m)
                    .as_vec2()
                    .to_array(),
            )
    };

    painter.rect_filled(response.rect, 4.0, FLOOR);
    for outline in scene
        .stand
        .area
        .iter()
        .flat_map(|area| area.boundary.outlines())
    {
        painter.add(Shape::closed_line(
            outline.into_iter().map(to_screen).collect(),
            Stroke::new(1.0f32, theme::FAINT),
        ));
    }
    let rows = Row::all(state.tree_count()).step_by(state.tree_count() / MAX_DOTS + 1);
    for row in rows.filter(|row| state.of_row(*row).status == Status::Live) {
        painter.circle_filled(
            to_screen(scene.stand.trees[row].position_m),
            DOT_RADIUS,
            STEM,
        );
    }

    if let Some(pointer) = response
        .interact_pointer_pos()
        .filter(|_| response.clicked())
    {
        let offset = pointer - centre;
        let at =
            scene.extent.centre() + DVec2::new(offset.x.into(), offset.y.into()) / points_per_m;
        corners.push(at.to_array().map(|metres| round_to(metres, 1)));
    }
    let points = Vec::from_iter(corners.iter().map(|corner| to_screen(DVec2::from(*corner))));
    points
        .iter()
        .for_each(|point| _ = painter.circle_filled(*point, 2.0 * DOT_RADIUS, theme::HIGHLIGHT));
    painter.add(Shape::closed_line(
        points,
        Stroke::new(2.0f32, theme::HIGHLIGHT),
    ));
}
