//! The sky over the walker, with the sun's paths.

use crate::{
    app::{
        light::EyeLight,
        ui::{theme, widgets},
    },
    base::tr,
    stand::light::Fisheye,
};
use bevy::prelude::{DetectChanges, Res, Vec2};
use bevy_egui::egui::{self, Align2, Color32, ColorImage, Sense, Stroke, TextureHandle, Ui};

const PIXELS: usize = 300;
/// The picture takes the drawer's height, within these limits in points.
const SIDES: [f32; 2] = [120.0, 300.0];
/// This many points are left around the picture for the letters of the compass.
const RIM: f32 = 12.0;

const CROWN: Color32 = Color32::from_rgb(12, 26, 12);
const SKY: Color32 = Color32::from_rgb(205, 226, 250);
const LEFT_OUT: Color32 = Color32::from_gray(58);
const SUN: Color32 = Color32::from_rgba_premultiplied(140, 80, 8, 140);

#[derive(Default)]
pub struct Picture(Option<TextureHandle>);

/// Shows the hemispherical view with north up and east to the right, as on the map. A photograph, which looks up, would
/// mirror it.
pub fn show(ui: &mut Ui, eye: &Res<EyeLight>, heading: f32, picture: &mut Picture) {
    picture.0.take_if(|_| eye.is_changed());
    let Some(sample) = &***eye else { return };
    let load = || {
        ui.ctx().load_texture(
            "fisheye",
            image_of(&sample.fisheye),
            egui::TextureOptions::LINEAR,
        )
    };
    let texture = picture.0.get_or_insert_with(load);

    let side = (ui.available_height() - widgets::GAP).clamp(SIDES[0], SIDES[1]);
    let (response, painter) = ui.allocate_painter(egui::Vec2::splat(side), Sense::hover());
    let rect = response.rect.shrink(RIM);
    egui::Image::new(&*texture).paint_at(ui, rect);
    let on_screen =
        |place: Vec2| rect.center() + egui::vec2(place.x, -place.y) * rect.width() / 2.0;

    for path in &sample.fisheye.sun_paths {
        painter.line(
            path.iter().map(|place| on_screen(*place)).collect(),
            Stroke::new(0.7f32, SUN),
        );
    }
    for (letter, toward) in [
        (tr!("lighting-n"), Vec2::Y),
        (tr!("lighting-east-letter"), Vec2::X),
        (tr!("lighting-south-letter"), Vec2::NEG_Y),
        (tr!("lighting-west-letter"), Vec2::NEG_X),
    ] {
        let at = on_screen(toward * (1.0 + RIM / rect.width()));
        painter.text(
            at,
            Align2::CENTER_CENTER,
            letter,
            super::super::widgets::LABEL_FONT,
            theme::TEXT,
        );
    }
    let ahead = Vec2::new(heading.sin(), heading.cos());
    painter.circle_filled(on_screen(ahead * 0.95), 3.0, Color32::WHITE);

    response.widget_info(|| {
        egui::WidgetInfo::labeled(
            egui::WidgetType::Image,
            true,
            tr!("lighting-the-sky-over-the-walker"),
        )
    });
    response.on_hover_text(tr!("lighting-fisheye-help"));
}

fn image_of(fisheye: &Fisheye) -> ColorImage {
    let pixel = |number: usize| {
        let share =
            (Vec2::new((number % PIXELS) as f32, (number / PIXELS) as f32) + 0.5) / PIXELS as f32;
        let place = Vec2::new(share.x * 2.0 - 1.0, 1.0 - share.y * 2.0);
        // The screen's brightness goes about with the square of a colour.
        let colour = fisheye
            .passing_at(place)
            .map_or(LEFT_OUT, |share| CROWN.lerp_to_gamma(SKY, share.sqrt()));
        colour.gamma_multiply(((1.0 - place.length()) * PIXELS as f32 / 2.0).clamp(0.0, 1.0))
    };
    ColorImage::new([PIXELS; 2], (0..PIXELS * PIXELS).map(pixel).collect())
}
