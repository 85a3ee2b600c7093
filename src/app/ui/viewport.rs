//! The part of the window that shows the forest. Only the pointer here moves the camera or picks a tree.

use super::{
    MARKING_TAB, OpenPanels, theme,
    widgets::{self, TopLine, from_egui, tag, to_egui},
};
use crate::{
    app::{
        actions::Actions,
        camera::{Controls, Eye, Look, Rig, Viewport},
        settings::{Chosen, Mode, ScanPoints, Setting, Turntable},
        stand::{MainView, Selection, StandView, Trees},
        work::Edit,
    },
    base::tr,
    stand::view::{View, layout::SpotId, picking},
    survey::{Mark, identity::TreeId},
};
use bevy::{ecs::system::SystemParam, prelude::*};
use bevy_egui::egui::{self, Align2, Painter, PointerButton, Response, Sense, Stroke, Ui};

/// The turntable turns and tilts by this many radians for each point that the pointer is dragged.
const TURN_PER_POINT: f32 = 0.01;
const TILT_PER_POINT: f32 = 0.004;
/// The logarithm of the zoom changes by this much for each point that the wheel scrolls.
const ZOOM_PER_POINT: f32 = 0.003;
const MAX_TILT: f32 = 1.5;
const MIN_ZOOM: f32 = 0.3;
const MAX_ZOOM: f32 = 20.0;
/// The selected tree's label stands on a pole this many points tall.
const POLE: f32 = 22.0;
/// Over a stump or log the pole starts at this height.
const LOW_POLE_M: f32 = 0.5;

/// Clicks on the forest are found under this egui id.
pub const FOREST: &str = "forest";

/// Senses clicks and drags, but takes no keyboard focus.
fn pointer_only() -> Sense {
    Sense::click_and_drag() - Sense::FOCUSABLE
}

/// The views as they lie on the screen.
#[derive(SystemParam)]
pub struct Panes<'w, 's> {
    views: Query<'w, 's, (&'static StandView, Has<MainView>)>,
    trees: Trees<'w, 's>,
    eye: Res<'w, Eye>,
    rig: Res<'w, Rig>,
    points: Res<'w, Chosen<ScanPoints>>,
}

pub fn show(
    InMut(ui): InMut<Ui>,
    panes: Panes,
    (mode, turntable): (Res<State<Mode>>, Res<Chosen<Turntable>>),
    (selection, panels): (Res<Selection>, Res<OpenPanels>),
    mut viewport: ResMut<Viewport>,
    mut controls: ResMut<Controls>,
    mut actions: Actions,
) {
    let free = ui.available_rect_before_wrap();
    let screen = from_egui(ui.ctx().viewport_rect().size()).max(Vec2::ONE);
    viewport.set_if_neq(Viewport {
        screen,
        free: Rect::from_corners(from_egui(free.min), from_egui(free.max)),
        ..*viewport
    });

    let response = ui.interact(free, FOREST.into(), pointer_only());
    controls.pointer_is_on_forest =
        response.dragged() || (response.hovered() && ui.ctx().dragged_id().is_none());
    let painter = widgets::hint_painter(ui.ctx(), viewport.free);

    if *mode == Mode::Compare {
        widgets::top_tag(&painter, TopLine::Hint, tr!("caption-compare-hint"));
        let turned = turn(**turntable, &response, screen.y);
        if turned != **turntable {
            actions.send(Setting::Turntable(turned));
        }
        return;
    }

    controls.dragged = from_egui(response.drag_delta());
    let hint = hint(&panes.rig, controls.pointer_is_held);
    // Side by side, the main pane has no room for the hint beside the map.
    let (corner, anchor) = match viewport.second_pane() {
        Some(_) => (
            free.left_bottom() + egui::vec2(12.0, -9.0),
            Align2::LEFT_BOTTOM,
        ),
        None => (
            free.right_bottom() - egui::vec2(12.0, 9.0),
            Align2::RIGHT_BOTTOM,
        ),
    };
    tag(&painter, corner, anchor, hint);
    if panes.rig.view != View::Walk {
        panes.label_selected(ui, &viewport, *selection);
    }

    let clicked = if controls.pointer_is_held {
        aim_from_middle(ui, &painter, viewport.main_pane().center())
    } else {
        response
            .interact_pointer_pos()
            .filter(|_| response.clicked())
            .map(from_egui)
    };
    if let Some(at) = clicked {
        let picked = panes.pick(&viewport, at);
        actions.send(Look::Select(picked));

        let is_painting = panels.side && panels.tab == MARKING_TAB && panels.brush != Mark::None;
        if is_painting && picked.is_some() {
            actions.send(Edit::Mark(panels.brush));
        }
    }
}

fn hint(rig: &Rig, pointer_is_held: bool) -> &'static str {
    match rig.view {
        _ if rig.is_touring => tr!("caption-tour-hint"),
        View::Walk if pointer_is_held => {
            tr!("caption-steering-hint")
        }
        View::Walk => {
            tr!("caption-walk-hint")
        }
        View::Oblique => {
            tr!("caption-orbit-hint")
        }
        View::Top | View::Side => tr!("caption-plan-hint"),
    }
}

/// Draws a crosshair dot in the middle while the mouse steers, and returns its position on a click.
fn aim_from_middle(ui: &Ui, painter: &Painter, middle: Vec2) -> Option<Vec2> {
    // The hidden pointer may be over a panel, where a click must press nothing.
    let screen = ui.ctx().viewport_rect();
    let cover = egui::Area::new("held pointer".into())
        .order(egui::Order::Foreground)
        .fixed_pos(screen.min);
    cover.show(ui.ctx(), |ui| {
        ui.allocate_response(screen.size(), pointer_only())
    });

    painter.circle(
        to_egui(middle),
        2.5,
        theme::TEXT,
        Stroke::new(1.0f32, egui::Color32::BLACK),
    );
    ui.input(|input| input.pointer.primary_pressed())
        .then_some(middle)
}

impl Panes<'_, '_> {
    /// Picks the tree at a point of the screen, in whichever view is under it.
    fn pick(&self, viewport: &Viewport, at: Vec2) -> Option<TreeId> {
        let (view, is_main) = self
            .views
            .iter()
            .find(|(_, is_main)| viewport.pane(*is_main).contains(at))?;
        let ray = self
            .eye
            .ray((at - viewport.pane(is_main).center()) / viewport.screen.y);
        let has_points = self.points.replace_trees_of(&view.stand.scene);
        let is_shown = |spot: SpotId| has_points || !self.trees.appearance(view, spot).is_hidden();

        let row = self.trees.with_forest(view, |forest| match self.rig.view {
            View::Side => picking::pick_through_ground(forest, ray, is_shown).map(|(_, row)| row),
            _ => picking::pick(forest, ray, is_shown),
        })?;
        Some(view.id_of(row))
    }

    fn label_selected(&self, ui: &Ui, viewport: &Viewport, selection: Selection) {
        for (view, is_main) in &self.views {
            let Some(row) = selection.row(&view.stand.scene).filter(|row| {
                !self
                    .trees
                    .appearance(view, view.stand.layout.spot_of(*row))
                    .is_absent
            }) else {
                continue;
            };
            let shape = self.trees.shape(view, view.stand.layout.spot_of(row));
            let height_m = if shape.status.is_standing() {
                shape.height_m as f32
            } else {
                LOW_POLE_M
            };
            let Some(offset) = self
                .eye
                .offset_of(view.stand.layout.foot_of(row) + Vec3::Z * height_m)
            else {
                continue;
            };

            let pane = viewport.pane(is_main);
            let painter = widgets::hint_painter(ui.ctx(), pane);
            let top = to_egui(pane.center() + offset * viewport.screen.y);
            painter.line_segment(
                [top, top - egui::vec2(0.0, POLE)],
                Stroke::new(2.0f32, theme::HIGHLIGHT),
            );
            tag(
                &painter,
                top - egui::vec2(0.0, POLE + 2.0),
                Align2::CENTER_BOTTOM,
                &view.stand.scene.stand.trees[row].label,
            );
        }
    }
}

fn turn(mut turntable: Turntable, response: &Response, screen_height: f32) -> Turntable {
    if response.double_clicked() {
        return Turntable {
            age: turntable.age,
            is_from_above: turntable.is_from_above,
            ..default()
        };
    }

    let drag = from_egui(response.drag_delta());
    if response.dragged_by(PointerButton::Primary) {
        turntable.turn += drag.x * TURN_PER_POINT;
        turntable.tilt = (turntable.tilt + drag.y * TILT_PER_POINT).clamp(0.0, MAX_TILT);
    } else {
        turntable.pan += drag / screen_height;
    }

    if response.hovered() {
        let scrolled = response.ctx.input(|input| input.smooth_scroll_delta.y);
        turntable.zoom =
            (turntable.zoom * (scrolled * ZOOM_PER_POINT).exp()).clamp(MIN_ZOOM, MAX_ZOOM);
    }
    turntable
}
