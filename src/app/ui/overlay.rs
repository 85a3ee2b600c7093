//! What is written over the forest, in pictures too: captions, legends, and the compare view's ruler and figures.

use super::theme::{self, SHADE, TEXT};
use crate::{
    app::{
        compare::Stage,
        rig::Rig,
        settings::{Mode, Settings},
        stand::Open,
    },
    scene::{
        palette::{self, Rgb},
        project::View,
    },
};
use bevy::prelude::{
    Camera, Camera3d, GlobalTransform, Res, ResMut, Result, Single, Transform, Vec3, With,
};
use bevy_egui::{
    EguiContexts,
    egui::{self, Align2, Color32, FontId, Painter, Pos2, Rect, Stroke, pos2, vec2},
};

const ROW: f32 = 16.0;

pub fn draw(
    mut contexts: EguiContexts,
    (settings, rig, open): (Res<Settings>, Res<Rig>, Option<Res<Open>>),
    mut stage: ResMut<Stage>,
    camera: Single<(&Camera, &Transform), With<Camera3d>>,
) -> Result {
    let ctx = contexts.ctx_mut()?;
    let free = Rect::from_min_max(
        pos2(rig.free.min.x, rig.free.min.y),
        pos2(rig.free.max.x, rig.free.max.y),
    );
    let painter = ctx
        .layer_painter(egui::LayerId::background())
        .with_clip_rect(free);
    let project = |point: Vec3| {
        camera
            .0
            .world_to_viewport(&GlobalTransform::from(*camera.1), point)
            .ok()
            .map(|at| pos2(at.x, at.y) / ctx.zoom_factor())
    };
    if settings.mode == Mode::Compare {
        ruler(&painter, &stage, project);
        stage.footer = figures(&painter, &stage, project) + 22.0;
        let classes = stage
            .booths
            .iter()
            .map(|booth| booth.slot.colour.legend())
            .find(|legend| !legend.is_empty())
            .unwrap_or_default();
        legend(
            &painter,
            "Wood",
            &classes
                .iter()
                .map(|name| (*name).to_owned())
                .zip(palette::CATEGORIES)
                .collect::<Vec<_>>(),
        );
    } else if let Some(open) = open.filter(|_| free.width() >= 300.0) {
        legend(&painter, settings.colour_by.name(), &open.colouring.legend);
        let remarks = [
            open.scene.made_up(),
            settings
                .surround
                .then_some("Trees beyond the tape are look-alikes"),
            settings.shows_before.then_some("Before felling"),
        ];
        let caption = remarks
            .into_iter()
            .flatten()
            .collect::<Vec<_>>()
            .join("  ·  ");
        if !caption.is_empty() {
            tag(
                &painter,
                free.left_top() + vec2(10.0, 9.0),
                Align2::LEFT_TOP,
                &caption,
            );
        }
        if rig.is_orthographic() {
            scale_bar(
                &painter,
                rig.screen.y / rig.orbit.distance,
                rig.view == View::Top && rig.orbit.heading == 0.0,
            );
        }
    }
    Ok(())
}

/// A line of text on a dark ground.
pub fn tag(painter: &Painter, at: Pos2, anchor: Align2, text: &str) {
    let galley = painter.layout(
        text.into(),
        FontId::proportional(12.0),
        TEXT,
        (painter.clip_rect().width() - 30.0).max(50.0),
    );
    let rect = anchor.anchor_size(at, galley.size());
    painter.rect_filled(rect.expand2(vec2(6.0, 3.0)), 4.0, SHADE);
    painter.galley(rect.min, galley, TEXT);
}

fn legend(painter: &Painter, title: &str, entries: &[(String, Rgb)]) {
    let text = |text: &str| {
        painter.layout_no_wrap(
            text.chars().take(28).collect(),
            FontId::proportional(12.0),
            TEXT,
        )
    };
    let Some(width) = entries
        .iter()
        .map(|(name, _)| text(name).size().x + 18.0)
        .reduce(f32::max)
    else {
        return;
    };
    let size = vec2(
        width.max(text(title).size().x),
        ROW * (entries.len() + 1) as f32,
    );
    let rect =
        Align2::RIGHT_TOP.anchor_size(painter.clip_rect().right_top() + vec2(-14.0, 14.0), size);
    painter.rect_filled(rect.expand(6.0), 4.0, SHADE);
    painter.galley(rect.min, text(title), TEXT);
    for ((name, colour), row) in entries.iter().zip(1u8..) {
        let at = rect.min + vec2(0.0, ROW * f32::from(row));
        painter.rect_filled(
            Rect::from_min_size(at + vec2(0.0, 1.0), vec2(12.0, 12.0)),
            2.0,
            theme::colour(*colour),
        );
        painter.galley(at + vec2(18.0, 0.0), text(name), TEXT);
    }
}

/// The largest of 1, 2, 5, 10, 20 and so on that is at most `most`.
fn round_step(most: f32) -> f32 {
    let power = 10f32.powf(most.log10().floor());
    [5.0, 2.0, 1.0]
        .into_iter()
        .map(|lead| lead * power)
        .find(|step| *step <= most)
        .unwrap_or(power)
}

fn metres(value: f32) -> String {
    format!("{} m", crate::base::maths::round_to(value.into(), 3))
}

fn scale_bar(painter: &Painter, pixels_per_metre: f32, is_north_up: bool) {
    let (length_m, end) = (
        round_step(150.0 / pixels_per_metre),
        painter.clip_rect().right_bottom() - vec2(16.0, 44.0),
    );
    let bar = Rect::from_min_max(end - vec2(length_m * pixels_per_metre, 4.0), end);
    painter.rect(
        bar,
        0.0,
        TEXT,
        Stroke::new(1.0f32, Color32::BLACK),
        egui::StrokeKind::Outside,
    );
    tag(
        painter,
        end - vec2(6.0, 11.0),
        Align2::RIGHT_BOTTOM,
        &(metres(length_m) + if is_north_up { ", north is up" } else { "" }),
    );
}

fn ruler(painter: &Painter, stage: &Stage, project: impl Fn(Vec3) -> Option<Pos2>) {
    let step_m = round_step(stage.height_m / 3.5 / stage.zoom.max(1.0));
    let ends = |height_m: f32| {
        project(Vec3::new(stage.span_m.x, height_m, 0.0)).zip(project(Vec3::new(
            stage.span_m.y,
            height_m,
            0.0,
        )))
    };
    let mut below = None;
    for height_m in (0..=(stage.height_m / step_m).ceil().min(400.0) as u16)
        .map(|step| f32::from(step) * step_m)
    {
        let Some((left, right)) = ends(height_m) else {
            continue;
        };
        let left = pos2(left.x.max(painter.clip_rect().left() + 54.0), left.y);
        painter.line_segment(
            [left, right],
            Stroke::new(1.0f32, Color32::from_white_alpha(46)),
        );
        painter.line_segment(
            [left, below.replace(left).unwrap_or(left)],
            Stroke::new(2.0f32, SHADE),
        );
        tag(
            painter,
            left - vec2(8.0, 0.0),
            Align2::RIGHT_CENTER,
            &metres(height_m),
        );
    }
}

/// A card of measurements under each tree. Returns the cards' height.
fn figures(painter: &Painter, stage: &Stage, project: impl Fn(Vec3) -> Option<Pos2>) -> f32 {
    let (free, count) = (painter.clip_rect(), stage.booths.len().max(1) as f32);
    let most_rows = stage
        .booths
        .iter()
        .filter_map(|booth| Some(booth.exhibit.as_ref()?.figures.len()))
        .max()
        .unwrap_or(7);
    let rows = most_rows.min(((free.height() * 0.32) / ROW) as usize);
    let (height, across) = (ROW * rows as f32 + 30.0, |x_m: f32| {
        project(Vec3::X * x_m).map(|at| at.x)
    });
    let apart = stage
        .booths
        .get(1)
        .and_then(|second| Some(across(second.x_m)? - across(stage.booths[0].x_m)?));
    let width = (apart.unwrap_or(free.width() / count) - 6.0).min(205.0);
    let font = FontId::proportional(if width < 165.0 { 10.5 } else { 12.0 });
    for booth in &stage.booths {
        let Some(x) = across(booth.x_m) else { continue };
        let card = Rect::from_min_size(
            pos2(x - width / 2.0, free.bottom() - height - 6.0),
            vec2(width, height),
        );
        painter.rect_filled(card, 5.0, SHADE);
        let (painter, inner) = (painter.with_clip_rect(card), card.shrink2(vec2(7.0, 5.0)));
        let title_colour = if booth.error.is_some() {
            theme::ERROR
        } else {
            Color32::WHITE
        };
        painter.text(
            inner.center_top(),
            Align2::CENTER_TOP,
            booth.slot.title(),
            FontId::proportional(font.size + 2.0),
            title_colour,
        );
        for ((name, value), row) in booth
            .exhibit
            .iter()
            .flat_map(|exhibit| &exhibit.figures)
            .take(rows)
            .zip(0u8..)
        {
            let down = vec2(0.0, 21.0 + ROW * f32::from(row));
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
    height + 6.0
}
