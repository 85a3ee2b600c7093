//! The forest's pictures, and what is put over the stand: captions, legends and the scale bar.

use super::{
    hud,
    legends::Legends,
    light::LightLegend,
    theme::TEXT,
    widgets::{self, BETWEEN_REMARKS, GAP, tag},
};
use crate::{
    app::{
        camera::{Rig, Viewport},
        draw::PanePicture,
        exercise::Session,
        settings::{Chosen, Felling},
        stand::{Legend, MainView, ShownState, StandView, ViewMoment},
        work::OpenDocument,
    },
    base::{
        Locale, Quantity,
        maths::{self, round_to},
        tr,
    },
    stand::{scenario::StandState, view::View},
};
use bevy::prelude::{Entity, Has, Query, Res, Result};
use bevy_egui::{
    EguiContexts, EguiTextureHandle,
    egui::{self, Align2, Color32, Painter, Rect, Stroke, pos2, vec2},
};

/// In a narrower picture, the captions would hide the forest.
const MIN_WIDTH: f32 = 300.0;
/// This margin lies between the top left corner and the first caption, and between one caption and the next.
const CAPTION_MARGIN: egui::Vec2 = vec2(10.0, 9.0);
/// The scale bar is at most this many points long.
const MAX_BAR: f32 = 150.0;

/// Paints the forest's pictures. This runs before the panels, so they lie under all else.
pub fn draw_forest(mut contexts: EguiContexts, pictures: Query<&PanePicture>) -> Result {
    for picture in pictures.iter().filter(|picture| !picture.rect.is_empty()) {
        let texture = contexts.add_image(EguiTextureHandle::Weak(picture.image.id()));
        let whole = Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0));
        let painter = widgets::painter_within(contexts.ctx_mut()?, picture.rect);
        painter.image(
            texture,
            widgets::to_egui_rect(picture.rect),
            whole,
            Color32::WHITE,
        );
    }
    Ok(())
}

pub fn draw(
    mut contexts: EguiContexts,
    (viewport, rig, felling): (Res<Viewport>, Res<Rig>, Res<Chosen<Felling>>),
    (document, locale): (Res<OpenDocument>, Res<Chosen<Locale>>),
    (light, session): (LightLegend, Option<Res<Session>>),
    views: Query<(
        Entity,
        &StandView,
        &ViewMoment,
        &ShownState,
        &Legend,
        Has<MainView>,
    )>,
) -> Result {
    let _entered = locale.enter();
    if let Some(pane) = viewport.second_pane() {
        let painter = widgets::painter_within(contexts.ctx_mut()?, viewport.free);
        painter.vline(
            pane.max.x,
            pane.min.y..=pane.max.y,
            Stroke::new(2.0f32, TEXT),
        );
    }
    if viewport.free.width() < MIN_WIDTH {
        return Ok(());
    }

    for (entity, view, at, shown, colours, is_main) in &views {
        let painter = widgets::painter_within(contexts.ctx_mut()?, viewport.pane(is_main));
        let mut legends = Legends::on(&painter);
        legends.add(&colours.title, &colours.entries);
        let light_remarks = light.draw(&mut legends, entity, is_main);

        let moment = match **felling {
            Felling::After | Felling::Beside(_) => None,
            Felling::SideBySide if is_main => Some(tr!("caption-after-felling")),
            Felling::SideBySide | Felling::Before => Some(tr!("caption-before-felling")),
        };
        let surround = view
            .stand
            .layout
            .has_surround
            .then_some(tr!("caption-surround"));
        let scenarios = document.project().scenarios();
        let scenario = scenarios
            .get(at.scenario)
            .filter(|_| scenarios.len() > 1)
            .map(|scenario| scenario.shown_name());
        let year = year_caption(shown);
        let remarks: Vec<&str> = [
            scenario.as_deref(),
            year.as_deref(),
            moment,
            view.stand.scene.made_up(),
            surround,
        ]
        .into_iter()
        .flatten()
        .collect();
        captions(
            &legends.room_beside(),
            [
                remarks.join(BETWEEN_REMARKS),
                light_remarks.join(BETWEEN_REMARKS),
            ],
        );

        if is_main && rig.is_orthographic() {
            let is_north_up = rig.view == View::Top && rig.orbit.heading == 0.0;
            let lift = if rig.hides_desk || session.is_some() {
                hud::ROW_HEIGHT / 2.0 + GAP
            } else {
                0.0
            };
            let room = painter
                .clip_rect()
                .with_max_y(painter.clip_rect().bottom() - lift);
            scale_bar(
                &painter.with_clip_rect(room),
                viewport.screen.y / rig.orbit.distance,
                is_north_up,
            );
        }
    }
    Ok(())
}

/// Draws the captions one under the other, from the top left corner.
fn captions(painter: &Painter, texts: [String; 2]) {
    let mut at = painter.clip_rect().left_top() + CAPTION_MARGIN;
    for text in texts.iter().filter(|text| !text.is_empty()) {
        at.y = tag(painter, at, Align2::LEFT_TOP, text).bottom() + CAPTION_MARGIN.y;
    }
}

fn year_caption(state: &StandState) -> Option<String> {
    let year = state.year;
    let projection = state.projection.as_ref().filter(|_| year > 0)?;
    let how = if projection.extrapolates_at(year) {
        tr!("common-extrapolated")
    } else {
        tr!("common-projected")
    };
    let is_borrowed = projection.yields[year as usize].borrowed_share > 0.0;
    let borrowed = if is_borrowed {
        tr!("caption-borrowed")
    } else {
        ""
    };
    Some(tr!("caption-year", year, how, borrowed))
}

/// Returns, in metres, the longest of 1, 2, 5, 10, 20 and so on of the shown unit that is at most `most_m`.
pub fn round_length(most_m: f32) -> f32 {
    let shown = maths::round_step(Quantity::Length.shown(most_m.into()));
    Quantity::Length.metric(shown) as f32
}

pub fn length(metres: f32) -> String {
    let shown = round_to(Quantity::Length.shown(metres.into()), 3);
    format!("{shown} {}", Quantity::Length.symbol())
}

pub fn scale_bar(painter: &Painter, points_per_m: f32, is_north_up: bool) {
    let length_m = round_length(MAX_BAR / points_per_m);
    let end = painter.clip_rect().right_bottom() - vec2(16.0, 44.0);
    let bar = Rect::from_min_max(end - vec2(length_m * points_per_m, 4.0), end);
    painter.rect(
        bar,
        0.0,
        TEXT,
        Stroke::new(1.0f32, Color32::BLACK),
        egui::StrokeKind::Outside,
    );

    let north = if is_north_up {
        tr!("caption-north")
    } else {
        ""
    };
    tag(
        painter,
        end - vec2(GAP, 11.0),
        Align2::RIGHT_BOTTOM,
        &(length(length_m) + north),
    );
}
