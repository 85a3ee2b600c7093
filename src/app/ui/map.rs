//! The crown map, which follows the walker as a minimap.

use super::theme;
use crate::{
    app::{job::Made, rig::Rig, stand::Open},
    forestry::CrownCurve,
    scene::{palette, project::View},
    survey::Status,
};
use bevy::math::{IVec2, Vec2};
use bevy_egui::egui::{self, Color32, ColorImage, Context, Sense, Stroke, TextureHandle, vec2};

const SIDE: f32 = 170.0;
const PIXELS: usize = 340;
const AROUND_WALKER_M: f32 = 64.0;

/// A square of the local frame.
#[derive(Clone, Copy, PartialEq)]
struct Frame {
    centre: Vec2,
    side_m: f32,
}

#[derive(Default)]
pub struct Map {
    texture: Option<TextureHandle>,
    made: Made<(Frame, u64, u64, u64)>,
}

impl Map {
    pub fn show(&mut self, ctx: &Context, free: egui::Rect, open: &mut Open, rig: &mut Rig) {
        let whole = Frame {
            centre: open.scene.local(open.scene.extent.centre()),
            side_m: open.scene.extent.size().max_element() as f32 * 1.06 + 6.0,
        };
        let follows = rig.view == View::Walk
            && (whole.side_m > AROUND_WALKER_M * 1.3
                || (rig.walker.at - whole.centre).abs().max_element() > whole.side_m / 2.0);
        let frame = if follows {
            Frame {
                centre: (rig.walker.at / 8.0).round() * 8.0,
                side_m: AROUND_WALKER_M,
            }
        } else {
            whole
        };
        if self
            .made
            .renew((frame, open.edition, open.restylings, open.fellings))
        {
            self.texture =
                Some(ctx.load_texture("map", crowns(open, frame), egui::TextureOptions::LINEAR));
        }
        egui::Area::new("map".into())
            .order(egui::Order::Middle)
            .fixed_pos(free.left_bottom() + vec2(8.0, -SIDE - 8.0))
            .show(ctx, |ui| {
                let (response, painter) = ui.allocate_painter(vec2(SIDE, SIDE), Sense::click());
                let (rect, scale) = (response.rect, SIDE / frame.side_m);
                let on_screen = |at: Vec2| {
                    rect.center() + vec2(at.x - frame.centre.x, frame.centre.y - at.y) * scale
                };
                self.texture.iter().for_each(|texture| {
                    egui::Image::new(texture)
                        .corner_radius(5)
                        .paint_at(ui, rect)
                });
                for outline in open
                    .scene
                    .stand
                    .area
                    .iter()
                    .flat_map(|area| area.boundary.outlines())
                {
                    let corners = outline
                        .into_iter()
                        .map(|corner| on_screen(open.scene.local(corner)))
                        .collect();
                    painter.add(egui::Shape::closed_line(
                        corners,
                        Stroke::new(1.0f32, Color32::from_white_alpha(110)),
                    ));
                }
                if let Some(row) = open.selected {
                    let radius = (open.tree(row).crown_width_m() as f32 / 2.0 * scale).max(4.0);
                    painter.circle_stroke(
                        on_screen(open.layout.foot_of(row).truncate()),
                        radius,
                        Stroke::new(2.0f32, theme::HIGHLIGHT),
                    );
                }
                let (at, ahead) = (
                    on_screen(rig.walker.at),
                    vec2(rig.walker.ahead().x, -rig.walker.ahead().y),
                );
                let arrow = vec![
                    at + ahead * 8.0,
                    at - ahead * 4.0 - ahead.rot90() * 4.5,
                    at - ahead * 4.0 + ahead.rot90() * 4.5,
                ];
                painter.add(egui::Shape::convex_polygon(
                    arrow,
                    Color32::WHITE,
                    Stroke::new(1.0f32, Color32::BLACK),
                ));
                painter.text(
                    rect.center_top() + vec2(0.0, 1.0),
                    egui::Align2::CENTER_TOP,
                    "N",
                    egui::FontId::proportional(11.0),
                    Color32::WHITE,
                );
                let response =
                    response.on_hover_text("Click: select a tree. Right click: go there.");
                let Some(offset) = response
                    .interact_pointer_pos()
                    .map(|pointer| (pointer - rect.center()) / scale)
                else {
                    return;
                };
                let place = frame.centre + Vec2::new(offset.x, -offset.y);
                if response.secondary_clicked() {
                    rig.walker.at = place;
                    rig.look_at(place, open);
                } else if response.clicked() {
                    let spots = open
                        .layout
                        .spots_near(place, 10.0 / scale)
                        .map(|spot| open.layout.spots[spot])
                        .filter(|spot| !spot.is_surround && open.shown[spot.row as usize]);
                    let nearest = spots.min_by(|a, b| {
                        a.foot
                            .truncate()
                            .distance(place)
                            .total_cmp(&b.foot.truncate().distance(place))
                    });
                    open.selected = nearest.map(|spot| spot.row as usize);
                }
            });
    }
}

/// Crowns from above, taller over shorter.
fn crowns(open: &Open, frame: Frame) -> ColorImage {
    let mut image = ColorImage::filled([PIXELS; 2], Color32::from_rgb(30, 34, 28));
    let (mut tops, scale) = (vec![0.0; PIXELS * PIXELS], PIXELS as f32 / frame.side_m);
    let spots = open
        .layout
        .spots_near(frame.centre, frame.side_m)
        .map(|spot| open.layout.spots[spot]);
    for spot in spots.filter(|spot| !spot.is_surround && open.shown[spot.row as usize]) {
        let (tree, at) = (
            open.tree(spot.row as usize),
            (spot.foot.truncate() - frame.centre) * scale + PIXELS as f32 / 2.0,
        );
        let natural = if tree.is_live() {
            open.scene
                .workshop
                .species(tree)
                .foliage_colour
                .0
                .map(|part| part.saturating_add(part / 2))
        } else {
            [170, 150, 120]
        };
        let colour = palette::of_mark(tree.mark)
            .or(open.colouring.colours.get(spot.row as usize).copied())
            .unwrap_or(natural);
        let (crown, size) = (
            CrownCurve::of(tree),
            if tree.status == Status::Live {
                scale
            } else {
                0.0
            },
        );
        let least = if scale > 1.0 { 1.6 } else { 0.75 };
        let reach = (crown.max_radius_m() * size).max(least);
        let (low, high) = (
            (at - reach).as_ivec2().max(IVec2::ZERO),
            (at + reach).as_ivec2().min(IVec2::splat(PIXELS as i32 - 1)),
        );
        for pixel in (low.y..=high.y).flat_map(|y| (low.x..=high.x).map(move |x| IVec2::new(x, y)))
        {
            let (toward, distance) = (pixel.as_vec2() + 0.5 - at).normalize_and_length();
            let (share, index) = (
                distance / (crown.reach_m(toward) * size).max(least),
                (PIXELS - 1 - pixel.y as usize) * PIXELS + pixel.x as usize,
            );
            let top = if tree.status.is_standing() {
                crown.top_m()
            } else {
                0.1
            };
            if share <= 1.0 && top > tops[index] {
                (tops[index], image.pixels[index]) = (
                    top,
                    theme::colour(
                        colour.map(|part| (f32::from(part) * (1.0 - 0.45 * share.powi(4))) as u8),
                    ),
                );
            }
        }
    }
    image
}
