//! The part of the window that shows the forest. Only the pointer here moves the camera or picks a tree.

use super::{State, overlay::tag, theme};
use crate::{
    app::{compare::Stage, settings::Mode},
    geometry::{y_up, z_up},
    scene::{picking, project::View},
    survey::Mark,
};
use bevy::{ecs::system::SystemParam, prelude::*};
use bevy_egui::egui::{self, Align2, PointerButton, Sense};
use bevy_panorbit_camera::ActiveCameraData;

#[derive(SystemParam)]
pub struct Camera<'w, 's> {
    lens: Single<
        'w,
        's,
        (
            Entity,
            &'static bevy::prelude::Camera,
            &'static GlobalTransform,
        ),
    >,
    orbit: ResMut<'w, ActiveCameraData>,
}

/// With a `brush`, a click marks the tree as well.
pub fn show(
    ui: &mut egui::Ui,
    free: egui::Rect,
    state: &mut State,
    camera: &mut Camera,
    brush: Mark,
) {
    let (response, session) = (
        ui.interact(
            free,
            "forest".into(),
            Sense::click_and_drag() - Sense::FOCUSABLE,
        ),
        &mut state.session,
    );
    let as_vec = |vector: egui::Vec2| Vec2::new(vector.x, vector.y);
    session.rig.screen = as_vec(ui.ctx().viewport_rect().size()).max(Vec2::ONE);
    session.rig.free = Rect::from_corners(as_vec(free.min.to_vec2()), as_vec(free.max.to_vec2()));
    let has_pointer = response.dragged() || (response.hovered() && ui.ctx().dragged_id().is_none());
    let (entity, lens, place) = *camera.lens;
    *camera.orbit = ActiveCameraData {
        entity: has_pointer.then_some(entity),
        viewport_size: Some(session.rig.screen),
        window_size: Some(session.rig.screen),
        manual: true,
    };
    let painter = ui.painter().with_clip_rect(free);
    if session.settings.mode == Mode::Compare {
        turn_stage(&mut session.stage, &response, session.rig.screen.y);
        return tag(
            &painter,
            free.center_top() + egui::vec2(0.0, 9.0),
            Align2::CENTER_TOP,
            "Drag: turn them all  ·  Right drag: pan  ·  Wheel: zoom  ·  Double click: reset",
        );
    }
    state.controls.dragged = as_vec(response.drag_delta());
    let is_held = state.controls.pointer_is_held;
    let hint = match session.rig.view {
        _ if session.rig.is_touring => "On tour  ·  T or W: stop  ·  Click: pick a tree",
        View::Walk if is_held => {
            "WASD: walk  ·  Shift: run  ·  Mouse: look  ·  Click: pick  ·  F fell, K keep  ·  Esc: free the mouse"
        }
        View::Walk => {
            "WASD: walk  ·  Shift: run  ·  Drag: look (M: without dragging)  ·  Click: pick  ·  F fell, K keep"
        }
        View::Oblique => {
            "Drag: orbit  ·  Right drag: pan  ·  Wheel: zoom  ·  Click: pick  ·  4: walk"
        }
        View::Top | View::Side => "Drag: pan  ·  Right drag: turn  ·  Wheel: zoom  ·  Click: pick",
    };
    tag(
        &painter,
        free.right_bottom() - egui::vec2(12.0, 9.0),
        Align2::RIGHT_BOTTOM,
        hint,
    );
    let middle = free.center();
    if is_held {
        // The hidden pointer may be over a panel, where a click must press nothing.
        let screen = ui.ctx().viewport_rect();
        let cover = egui::Area::new("held pointer".into())
            .order(egui::Order::Foreground)
            .fixed_pos(screen.min);
        cover.show(ui.ctx(), |ui| {
            ui.allocate_response(screen.size(), Sense::click_and_drag() - Sense::FOCUSABLE)
        });
        painter.circle(
            middle,
            2.5,
            theme::TEXT,
            egui::Stroke::new(1.0f32, egui::Color32::BLACK),
        );
    }
    let Some(open) = &mut session.open else {
        return;
    };
    if let Some(row) = open.selected.filter(|_| session.rig.view != View::Walk) {
        let top = open.layout.foot_of(row)
            + Vec3::Z
                * if open.tree(row).status.is_standing() {
                    open.tree(row).height_m as f32
                } else {
                    0.5
                };
        if let Ok(at) = lens
            .world_to_viewport(place, y_up(top))
            .map(|at| egui::pos2(at.x, at.y) / ui.ctx().zoom_factor())
        {
            painter.line_segment(
                [at, at - egui::vec2(0.0, 22.0)],
                egui::Stroke::new(2.0f32, theme::HIGHLIGHT),
            );
            tag(
                &painter,
                at - egui::vec2(0.0, 24.0),
                Align2::CENTER_BOTTOM,
                &open.tree(row).id,
            );
        }
    }
    let clicked = if is_held {
        ui.input(|input| input.pointer.primary_pressed())
            .then_some(middle)
    } else {
        response
            .interact_pointer_pos()
            .filter(|_| response.clicked())
    };
    if let Some(ray) = clicked.and_then(|at| {
        lens.viewport_to_world(place, as_vec(at.to_vec2()) * ui.ctx().zoom_factor())
            .ok()
    }) {
        let slice = session.rig.slice(session.settings.strip_m);
        let is_shown = |row: usize| {
            open.shown[row] && slice.is_none_or(|slice| slice.holds(open.layout.foot_of(row)))
        };
        let (from, direction) = (z_up(ray.origin), z_up(*ray.direction));
        let picked = match session.rig.view {
            View::Side => {
                picking::pick_through_ground(&open.scene, &open.layout, from, direction, is_shown)
                    .map(|(_, row)| row)
            }
            _ => picking::pick(&open.scene, &open.layout, from, direction, is_shown),
        };
        open.selected = picked;
        if picked.is_some() && brush != Mark::None {
            state.desk.ask(crate::app::actions::Action::Mark(brush));
        }
    }
}

fn turn_stage(stage: &mut Stage, response: &egui::Response, screen_height: f32) {
    let drag = response.drag_delta();
    if response.dragged_by(PointerButton::Primary) {
        (stage.turn, stage.tilt) = (
            stage.turn + drag.x * 0.01,
            (stage.tilt + drag.y * 0.004).clamp(0.0, 1.5),
        );
    } else {
        stage.pan += Vec2::new(drag.x, drag.y) / screen_height;
    }
    if response.hovered() {
        stage.zoom = (stage.zoom
            * (response.ctx.input(|input| input.smooth_scroll_delta.y) * 0.003).exp())
        .clamp(0.3, 20.0);
    }
    if response.double_clicked() {
        *stage = Stage {
            booths: std::mem::take(&mut stage.booths),
            age: stage.age,
            ..Stage::new(Vec::new())
        };
    }
}
