//! What the caliper, the hypsometer and the angle gauge show in the forest.

use super::{
    super::projecting::{ABOVE_NUMBER_M, Projector, Screen},
    BELOW_CAPTIONS, card, icons, theme, widgets,
};
use crate::{
    app::{
        actions::Actions,
        camera::{Rig, Viewport},
        stand::MainStand,
        tools::{Handling, Kit},
    },
    base::{
        Quantity,
        maths::{mean, round_to},
        tr,
    },
    forest::gauge::{FACTORS, notch_ratio},
    plants::geometry::BREAST_HEIGHT_M,
    stand::view::{Dimensions, View},
    survey::{Boundary, Estimated, Row},
    training::Tool,
};
use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, Color32, Rect, RichText, Ui, vec2};

/// A caliper's beam stands out this far from the bark on either side.
const BEAM_END_M: f32 = 0.1;
const GAUGE_CARD_WIDTH: f32 = 230.0;
/// The card lists this many of the latest sweeps.
const MAX_LISTED: usize = 8;
/// Each of the two tines of the gauge is this large.
const TINE: egui::Vec2 = vec2(44.0, 64.0);
const BRASS: Color32 = Color32::from_rgb(150, 122, 62);

pub fn show(
    InMut(ui): InMut<Ui>,
    (stand, kit, rig): (MainStand, Res<Kit>, Res<Rig>),
    (screen, viewport): (Screen, Res<Viewport>),
    mut ground: Local<Option<Option<Boundary>>>,
    mut actions: Actions,
) {
    ground.take_if(|_| stand.has_changed());
    let pane = screen.pane(ui.ctx(), true);
    if kit.tool == Tool::Gauge {
        counted_stems(&pane, &stand, &kit);
        if rig.view == View::Walk {
            let width = notch_ratio(kit.factor) as f32 / screen.eye.span_m(1.0) * viewport.screen.y;
            notch(
                &pane,
                widgets::to_egui(viewport.main_pane().center()),
                width,
            );
        }
        let at_m = stand.scene().origin.truncate() + rig.walker.at.as_dvec2();
        let boundary = ground.get_or_insert_with(|| stand.scene().stand.ground());
        let to_edge_m = boundary.as_ref().map(|own| own.distance_inside_m(at_m));
        card(
            ui,
            &viewport,
            "gauge",
            Align2::RIGHT_TOP,
            BELOW_CAPTIONS,
            |ui| {
                ui.set_width(GAUGE_CARD_WIDTH);
                gauge_controls(ui, &kit, &mut actions);
                distances(ui, &kit, at_m, to_edge_m);
                readings(ui, &kit);
            },
        );
    }

    let Some(row) = kit
        .measured
        .and_then(|tree| stand.scene().register().row(tree))
    else {
        return;
    };
    let (shape, _) = stand.of_row(row);
    let foot = stand.layout().foot_of(row);
    match kit.tool {
        Tool::Caliper => caliper(&pane, shape, foot),
        Tool::Hypsometer => hypsometer(&pane, shape, foot),
        _ => {}
    }
}

/// An instrument can read only what the survey has, so a size that was not measured says so.
fn reading(text: String, shape: Dimensions, size: Estimated) -> String {
    if shape.estimated.has(Estimated::GROWN) {
        format!("{text} ({})", tr!("common-projected"))
    } else if shape.estimated.has(size) {
        format!("{text} ({})", tr!("common-estimated"))
    } else {
        text
    }
}

fn caliper(pane: &Projector, shape: Dimensions, foot: Vec3) {
    let middle = foot + Vec3::Z * BREAST_HEIGHT_M;
    let right = pane.right_at(middle);
    let [radius_m, ahead] = [
        right * shape.stem_radius_m(),
        Vec3::Z.cross(right) * shape.stem_radius_m(),
    ];
    let beam = middle - ahead;
    let end = radius_m + right * BEAM_END_M;

    pane.line([beam - end, beam + end], theme::TEXT);
    for side in [-radius_m, radius_m] {
        pane.line([beam + side, middle + side + ahead], theme::TEXT);
        pane.line(
            [-0.06, 0.06].map(|up_m| middle + side + Vec3::Z * up_m),
            theme::TEXT,
        );
    }
    let text = tr!(
        "wood-dbh",
        dbh = Quantity::Diameter.with_symbol(shape.dbh_cm, 1)
    );
    pane.label(
        beam - Vec3::Z * 0.2,
        &reading(text, shape, Estimated::DBH),
        theme::HIGHLIGHT,
    );
}

fn hypsometer(pane: &Projector, shape: Dimensions, foot: Vec3) {
    let right = pane.right_at(foot);
    let rule = foot - right * (shape.stem_radius_m() + 0.3);
    let at_height = |height_m: f64| rule + Vec3::Z * height_m as f32;
    pane.line(
        (0..=8).map(|eighth| at_height(shape.height_m * f64::from(eighth) / 8.0)),
        theme::TEXT,
    );
    for height_m in [0.0, shape.crown_base_m, shape.height_m] {
        pane.line(
            [-0.3, 0.3].map(|aside_m| at_height(height_m) + right * aside_m),
            theme::TEXT,
        );
    }

    let written = |height_m: f64| Quantity::Length.with_symbol(height_m, 1);
    let height = reading(
        tr!("wood-height", height = written(shape.height_m)),
        shape,
        Estimated::HEIGHT,
    );
    let base = reading(
        tr!("wood-crown-base", height = written(shape.crown_base_m)),
        shape,
        Estimated::CROWN_BASE,
    );
    // The top is seldom in view, so the readings stand at eye level.
    pane.label(
        at_height(2.8),
        &format!("{height}\n{base}"),
        theme::HIGHLIGHT,
    );
}

/// The gap is as wide as a stem that just counts.
fn notch(pane: &Projector, middle: egui::Pos2, width: f32) {
    let plate = Rect::from_center_size(
        middle + vec2(0.0, TINE.y / 2.0),
        vec2(width + 2.0 * TINE.x, TINE.y),
    );
    let parts = [
        plate.with_max_x(plate.left() + TINE.x),
        plate.with_min_x(plate.right() - TINE.x),
        plate.with_min_y(plate.center().y + TINE.y / 6.0),
    ];
    for part in parts {
        pane.painter.rect_filled(part, 2.0, BRASS);
    }
}

/// Ticks off the stems of the latest sweep, and shows where each sweep was made.
fn counted_stems(pane: &Projector, stand: &MainStand, kit: &Kit) {
    let known = |row: &Row| row.index() < stand.scene().stand.trees.len();
    for row in kit
        .counts
        .last()
        .iter()
        .flat_map(|count| count.counted_so_far())
        .filter(known)
    {
        if let Some(at) = pane.place(stand.layout().foot_of(row) + Vec3::Z * ABOVE_NUMBER_M) {
            pane.painter.circle_filled(at, 10.0, theme::SHADE);
            icons::MET.paint(&pane.painter, at, 14.0, theme::ACCENT);
        }
    }
    for (number, count) in kit.counts.iter().enumerate() {
        let place = stand
            .layout()
            .on_ground(stand.scene().local(count.sweep.at_m));
        pane.label(
            place,
            &tr!("wood-sweep", number = number + 1),
            theme::HIGHLIGHT,
        );
    }
}

fn gauge_controls(ui: &mut Ui, kit: &Kit, actions: &mut Actions) {
    ui.horizontal(|ui| {
        ui.label(tr!(
            "wood-factor",
            unit = Quantity::BasalAreaPerLand.symbol()
        ));
        for factor in FACTORS {
            let name = round_factor(factor);
            if ui.selectable_label(kit.factor == factor, name).clicked() {
                actions.send(Handling::SetFactor(factor));
            }
        }
    });
    if widgets::button_if(ui, !kit.counts.is_empty(), tr!("wood-forget-sweep")) {
        actions.send(Handling::ForgetSweep);
    }
}

fn round_factor(factor: f64) -> String {
    round_to(Quantity::BasalAreaPerLand.shown(factor), 1).to_string()
}

fn distances(ui: &mut Ui, kit: &Kit, at_m: glam::DVec2, to_edge_m: Option<f64>) {
    let to_sweep_m = kit
        .sweeps()
        .iter()
        .map(|sweep| sweep.at_m.distance(at_m))
        .reduce(f64::min);
    let written = |metres: f64| Quantity::Length.with_symbol(metres, 0);
    if let Some(metres) = to_edge_m {
        ui.label(tr!("wood-to-edge", distance = written(metres)));
    }
    if let Some(metres) = to_sweep_m {
        ui.label(tr!("wood-to-sweep", distance = written(metres)));
    }
    widgets::remark(ui, tr!("wood-gauge-counts"));
}

fn readings(ui: &mut Ui, kit: &Kit) {
    let written = |m2_ha: f64| Quantity::BasalAreaPerLand.with_symbol(m2_ha, 0);
    for (number, count) in kit
        .counts
        .iter()
        .enumerate()
        .skip(kit.counts.len().saturating_sub(MAX_LISTED))
    {
        let stems = count.counted_so_far().count();
        let line = tr!(
            "wood-sweep-reading",
            number = number + 1,
            stems,
            basal_area = written(count.basal_area_m2_ha())
        );
        ui.colored_label(
            if count.is_finished() {
                theme::TEXT
            } else {
                theme::HIGHLIGHT
            },
            line,
        );
    }
    let finished = kit.counts.iter().filter(|count| count.is_finished());
    if let Some(mean) = mean(finished.map(|count| count.basal_area_m2_ha())) {
        let basal_area = Quantity::BasalAreaPerLand.with_symbol(mean, 1);
        ui.label(
            RichText::new(tr!("wood-sweeps-mean", basal_area))
                .size(widgets::LARGE_TEXT)
                .strong(),
        );
    }
}
