//! The crown map, which follows the walker as a minimap.

use super::{OpenPanels, hud, theme, widgets};
use crate::{
    app::{
        actions::Actions,
        camera::{Look, Rig, Viewport, touch::Fingers},
        light::FloorLight,
        stand::{MainStand, MainView, Selection},
        tools::Kit,
        work::{Edit, OpenDocument},
    },
    base::{maths::round_to, tr},
    forest::CrownCurve,
    stand::{
        light::Layer,
        scene::Scene,
        view::{
            View,
            layout::SpotId,
            palette::{self, Rgb},
            scales::Scale,
            walking::Walker,
        },
    },
    survey::{Row, corrections::Correction},
};
use bevy::prelude::{DetectChanges, IVec2, InMut, Local, Ref, Res, Single, Vec2, With};
use bevy_egui::egui::{
    self, Color32, ColorImage, Painter, Pos2, Sense, Stroke, TextureHandle, Ui, vec2,
};

/// The map is this many points wide.
const SIDE: f32 = 170.0;
/// Its texture has two pixels to a point, for sharp screens.
const PIXELS: usize = 340;
const MARGIN: f32 = 8.0;
/// In a pane of fewer points than this, the map would hide the forest.
const MIN_FREE: f32 = 330.0;
/// A click within about this many points of a stem picks it.
const PICK_RADIUS: f32 = 10.0;
/// A tree that is dragged gets its new position to a decimetre, since the map shows no finer.
const MOVED_DECIMALS: i32 = 1;

/// In a plot much larger than this, the map shows just this much around the walker.
const AROUND_WALKER_M: f32 = 64.0;
const MUCH_LARGER: f32 = 1.4;
/// A map that follows the walker moves in steps, so that it is seldom drawn again.
const FOLLOWING_STEP_M: f32 = 8.0;

const FLOOR: Color32 = Color32::from_rgb(30, 34, 28);
const DEADWOOD: Rgb = [170, 150, 120];
/// A crown darkens by this share toward its rim, which sets it off from its neighbours.
const RIM_SHADE: f32 = 0.45;

/// Crowns are this opaque over a photograph, so that it shows through a closed canopy.
const OVER_PHOTOGRAPH: f32 = 0.75;

/// The whole plot is shown this many times its size, and this much more, which leaves room for the crowns at its edge.
const PLOT_SCALE: f32 = 1.06;
const CROWN_MARGIN_M: f32 = 6.0;

/// The square of the local frame that the map shows.
#[derive(Clone, Copy, PartialEq)]
struct MapExtent {
    centre: Vec2,
    side_m: f32,
}

impl MapExtent {
    fn new(scene: &Scene, rig: &Rig) -> Self {
        let with_crowns_m = scene.extent.size().max_element() as f32 * PLOT_SCALE + CROWN_MARGIN_M;
        let whole = Self {
            centre: scene.local(scene.extent.centre()),
            side_m: with_crowns_m,
        };

        let is_large = whole.side_m > AROUND_WALKER_M * MUCH_LARGER;
        let is_outside = (rig.walker.at - whole.centre).abs().max_element() > whole.side_m / 2.0;
        if rig.view == View::Walk && (is_large || is_outside) {
            let centre = (rig.walker.at / FOLLOWING_STEP_M).round() * FOLLOWING_STEP_M;
            return Self {
                centre,
                side_m: AROUND_WALKER_M,
            };
        }
        whole
    }

    fn points_per_m(self) -> f32 {
        SIDE / self.side_m
    }

    fn to_screen(self, rect: egui::Rect, at: Vec2) -> Pos2 {
        rect.center() + vec2(at.x - self.centre.x, self.centre.y - at.y) * self.points_per_m()
    }

    fn to_ground(self, rect: egui::Rect, pointer: Pos2) -> Vec2 {
        let offset = (pointer - rect.center()) / self.points_per_m();
        self.centre + Vec2::new(offset.x, -offset.y)
    }
}

/// The texture of the crowns, and the square that it shows.
#[derive(Default)]
pub struct MapTexture(Option<(MapExtent, TextureHandle)>);

pub fn show(
    InMut(ui): InMut<Ui>,
    stand: MainStand,
    (rig, viewport, selection, panels): (Res<Rig>, Res<Viewport>, Res<Selection>, Res<OpenPanels>),
    (light, kit): (Single<Ref<FloorLight>, With<MainView>>, Res<Kit>),
    (fingers, document): (Res<Fingers>, Res<OpenDocument>),
    (mut picture, mut is_moving_tree): (Local<MapTexture>, Local<bool>),
    mut actions: Actions,
) {
    let extent = MapExtent::new(stand.scene(), &rig);
    picture
        .0
        .take_if(|(drawn, _)| *drawn != extent || stand.has_changed() || light.is_changed());
    if !panels.map || viewport.main_pane().size().min_element() <= MIN_FREE {
        return;
    }
    let draw = || {
        (
            extent,
            ui.ctx().load_texture(
                "map",
                crowns(
                    &stand,
                    extent,
                    Option::as_ref(&light).map(|shown| &*shown.layer),
                ),
                egui::TextureOptions::LINEAR,
            ),
        )
    };
    let (_, texture) = picture.0.get_or_insert_with(draw);

    // A thumb's stick has the corner.
    let lift = if fingers.are_in_use && rig.hides_desk {
        hud::ABOVE_STICK
    } else {
        MARGIN
    };
    let corner =
        widgets::to_egui_rect(viewport.main_pane()).left_bottom() + vec2(MARGIN, -SIDE - lift);
    egui::Area::new("map".into())
        .order(egui::Order::Middle)
        .fixed_pos(corner)
        .show(ui.ctx(), |ui| {
            let (response, painter) =
                ui.allocate_painter(vec2(SIDE, SIDE), Sense::CLICK | Sense::DRAG);
            let rect = response.rect;
            egui::Image::new(&*texture)
                .corner_radius(5)
                .paint_at(ui, rect);
            painter.rect_stroke(
                rect,
                5,
                Stroke::new(2.0f32, FLOOR),
                egui::StrokeKind::Inside,
            );
            annotate(&painter, rect, extent, &stand, selection.row(stand.scene()));
            for sweep in kit.sweeps() {
                let at = extent.to_screen(rect, stand.scene().local(sweep.at_m));
                painter.circle(
                    at,
                    3.5,
                    theme::HIGHLIGHT,
                    Stroke::new(1.0f32, Color32::BLACK),
                );
            }
            paint_walker(&painter, extent.to_screen(rect, rig.walker.at), &rig.walker);

            let response = response.on_hover_text(tr!("caption-map-hint"));
            let Some(place) = response
                .interact_pointer_pos()
                .map(|pointer| extent.to_ground(rect, pointer))
            else {
                return;
            };
            let movable = selection.row(stand.scene()).filter(|_| !rig.hides_desk);
            let movable =
                movable.and_then(|row| Some((document.stand_to_correct(Some(row))?, row)));
            if response.drag_started() {
                let grip = ui.input(|input| input.pointer.press_origin());
                let stem = movable
                    .map(|(_, row)| extent.to_screen(rect, stand.layout().foot_of(row).truncate()));
                *is_moving_tree = grip
                    .zip(stem)
                    .is_some_and(|(grip, stem)| grip.distance(stem) < PICK_RADIUS);
            }
            if let Some((surveyed, row)) = movable.filter(|_| *is_moving_tree) {
                let pointer = extent.to_screen(rect, place);
                painter.circle_filled(pointer, 3.0, theme::HIGHLIGHT);
                // A tree that is dropped outside the map stays where it was.
                if response.drag_stopped()
                    && std::mem::take(&mut *is_moving_tree)
                    && rect.contains(pointer)
                {
                    let position_m = stand.scene().origin.truncate() + place.as_dvec2();
                    let position_m = position_m.map(|metres| round_to(metres, MOVED_DECIMALS));
                    actions.send(Edit::CorrectTrees(vec![Correction::move_to(
                        surveyed, row, position_m,
                    )]));
                }
            } else if response.secondary_clicked() {
                actions.send(Look::GoTo(place));
            } else if response.clicked() {
                let nearest = nearest_row(&stand, place, PICK_RADIUS / extent.points_per_m());
                actions.send(Look::Select(nearest.map(|row| stand.id_of(row))));
            }
        });
}

/// Draws the plot's boundary, a ring around the selected tree, and the mark for north.
fn annotate(
    painter: &Painter,
    rect: egui::Rect,
    extent: MapExtent,
    stand: &MainStand,
    selected: Option<Row>,
) {
    let scene = stand.scene();
    for outline in scene
        .stand
        .area
        .iter()
        .flat_map(|area| area.boundary.outlines())
    {
        let corners = outline
            .into_iter()
            .map(|corner| extent.to_screen(rect, scene.local(corner)))
            .collect();
        painter.add(egui::Shape::closed_line(
            corners,
            Stroke::new(1.0f32, Color32::from_white_alpha(110)),
        ));
    }

    if let Some(row) = selected {
        let centre = extent.to_screen(rect, stand.layout().foot_of(row).truncate());
        let radius = (stand.of_row(row).0.crown_radius_m() * extent.points_per_m()).max(4.0);
        painter.circle_stroke(centre, radius, Stroke::new(2.0f32, theme::HIGHLIGHT));
    }

    let top = rect.center_top() + vec2(0.0, 1.0);
    painter.text(
        top,
        egui::Align2::CENTER_TOP,
        tr!("lighting-n"),
        widgets::LABEL_FONT,
        Color32::WHITE,
    );
}

fn paint_walker(painter: &Painter, at: Pos2, walker: &Walker) {
    let ahead = vec2(walker.ahead().x, -walker.ahead().y);
    let tail = at - ahead * 4.0;
    let arrow = vec![
        at + ahead * 8.0,
        tail - ahead.rot90() * 4.5,
        tail + ahead.rot90() * 4.5,
    ];
    painter.add(egui::Shape::convex_polygon(
        arrow,
        Color32::WHITE,
        Stroke::new(1.0f32, Color32::BLACK),
    ));
}

/// Returns the spots of the surveyed trees around a place that pass the filter.
fn spots_on_map(stand: &MainStand, around: Vec2, radius_m: f32) -> Vec<SpotId> {
    let is_on_map = |&spot: &SpotId| {
        !stand.layout().spots[spot].is_surround
            && !stand.trees.appearance(&stand.view, spot).is_left_out()
    };
    stand
        .layout()
        .spots_near(around, radius_m)
        .filter(is_on_map)
        .collect()
}

fn nearest_row(stand: &MainStand, place: Vec2, radius_m: f32) -> Option<Row> {
    let distance_m = |spot: &SpotId| stand.layout().place_of(*spot).distance(place);
    let nearest = spots_on_map(stand, place, radius_m)
        .into_iter()
        .min_by(|a, b| distance_m(a).total_cmp(&distance_m(b)));
    nearest.map(|spot| stand.layout().spots[spot].row)
}

fn colour_at(stand: &MainStand, spot: SpotId, is_on_light: bool) -> Rgb {
    let (shape, appearance) = stand.trees.at(&stand.view, spot);
    let foliage = stand.scene().catalogue.get(shape.kind).foliage_colour.0;
    // Unlit, foliage is too dark to see against the floor.
    let natural = if is_on_light && shape.is_live() {
        [255; 3]
    } else if shape.is_live() {
        foliage.map(|part| part.saturating_add(part / 2))
    } else {
        DEADWOOD
    };
    palette::of_mark(appearance.mark)
        .or(appearance.tint)
        .unwrap_or(natural)
}

/// Paints the map's background: the light map or the aerial photograph, where there is one.
fn floor(scene: &Scene, extent: MapExtent, light: Option<&Layer>) -> ColorImage {
    let mut image = ColorImage::filled([PIXELS; 2], FLOOR);
    let colour_at = |at: glam::DVec2| match light {
        Some(layer) => Some(Scale::of(layer).colour(layer.value_at(at)?)),
        None => scene.aerial.as_ref()?.colour_at(at),
    };

    for (number, pixel) in image.pixels.iter_mut().enumerate() {
        let share =
            (Vec2::new((number % PIXELS) as f32, (number / PIXELS) as f32) + 0.5) / PIXELS as f32;
        let local = extent.centre + Vec2::new(share.x - 0.5, 0.5 - share.y) * extent.side_m;
        *pixel = colour_at(scene.origin.truncate() + local.as_dvec2()).map_or(FLOOR, theme::colour);
    }
    image
}

/// Paints the crowns from above, taller over shorter. Over a light map only the stems are painted.
fn crowns(stand: &MainStand, extent: MapExtent, light: Option<&Layer>) -> ColorImage {
    let pixels_per_m = PIXELS as f32 / extent.side_m;
    // A stem without a crown is a dot, which is smaller where trees crowd into a pixel.
    let dot_radius = match (pixels_per_m > 1.0, light) {
        (true, Some(_)) => 2.4,
        (true, None) => 1.6,
        (false, _) => 0.75,
    };
    let mut image = floor(stand.scene(), extent, light);
    let opacity = if stand.scene().aerial.is_some() {
        OVER_PHOTOGRAPH
    } else {
        1.0
    };
    let under = image.pixels.clone();
    let mut tops_m = vec![0.0; PIXELS * PIXELS];

    for spot in spots_on_map(stand, extent.centre, extent.side_m) {
        let tree = stand.with_forest(|forest| forest.tree_at(spot));
        let crown = CrownCurve::of(&tree);
        let colour = colour_at(stand, spot, light.is_some());
        let top_m = if tree.status.is_standing() {
            crown.top_m()
        } else {
            f32::MIN_POSITIVE
        };
        let in_pixels = |radius_m: f32| {
            if tree.is_live() && light.is_none() {
                (radius_m * pixels_per_m).max(dot_radius)
            } else {
                dot_radius
            }
        };

        let centre =
            (stand.layout().place_of(spot) - extent.centre) * pixels_per_m + PIXELS as f32 / 2.0;
        let low = (centre - in_pixels(crown.max_radius_m()))
            .as_ivec2()
            .max(IVec2::ZERO);
        let high = (centre + in_pixels(crown.max_radius_m()))
            .as_ivec2()
            .min(IVec2::splat(PIXELS as i32 - 1));
        for pixel in (low.y..=high.y).flat_map(|y| (low.x..=high.x).map(move |x| IVec2::new(x, y)))
        {
            let (toward, distance) = (pixel.as_vec2() + 0.5 - centre).normalize_and_length();
            let to_rim = distance / in_pixels(crown.reach_m(toward));
            let index = (PIXELS - 1 - pixel.y as usize) * PIXELS + pixel.x as usize;

            if to_rim <= 1.0 && top_m > tops_m[index] {
                let light = 1.0 - RIM_SHADE * to_rim.powi(4);
                let own = theme::colour(colour.map(|part| (f32::from(part) * light) as u8));
                image.pixels[index] = under[index].lerp_to_gamma(own, opacity);
                tops_m[index] = top_m;
            }
        }
    }
    image
}
