//! Lines, and the few signs that a map's key needs, drawn into a picture with no font.

use glam::Vec2;
use image::RgbImage;

/// A sign's strokes run between points on a grid this high, from the top. One sign follows another at this pitch.
const GRID_HEIGHT: f32 = 8.0;
const PITCH: f32 = 6.5;
const STROKE_SHARE: f32 = 0.12;

/// Each word is a stroke, and each pair of digits in it a point.
fn strokes(sign: char) -> &'static str {
    match sign {
        '0' => "103042463818060210",
        '1' => "022028",
        '2' => "0110304143070848",
        '3' => "01103041433424 34454738180707",
        '4' => "38300646",
        '5' => "400004133344473808",
        '6' => "30200307183847443313 1304",
        '7' => "004018",
        '8' => "1030414334140301 0110 3445473818070514",
        '9' => "18284541301001041535 3544",
        '+' => "0444 2226",
        '-' => "0444",
        '.' => "2728",
        '%' => "0850 0010120200 4656584846",
        'm' => "0308 04132428 24334448",
        'N' => "08004840",
        _ => "",
    }
}

pub struct Pen<'a> {
    pub picture: &'a mut RgbImage,
    pub colour: [u8; 3],
}

impl Pen<'_> {
    /// Draws a line with round ends and smooth edges.
    pub fn line(&mut self, from: Vec2, to: Vec2, width: f32) {
        let reach = width / 2.0 + 0.5;
        let size = Vec2::new(self.picture.width() as f32, self.picture.height() as f32);
        let first = (from.min(to) - reach).max(Vec2::ZERO).as_uvec2();
        let end = (from.max(to) + reach).ceil().min(size).as_uvec2();

        for (x, y) in (first.y..end.y).flat_map(|y| (first.x..end.x).map(move |x| (x, y))) {
            let offset = Vec2::new(x as f32, y as f32) + 0.5 - from;
            let along = offset.dot(to - from) / from.distance_squared(to).max(f32::EPSILON);
            let distance = offset.distance((to - from) * along.clamp(0.0, 1.0));
            let cover = (reach - distance).clamp(0.0, 1.0);
            for (part, own) in self
                .picture
                .get_pixel_mut(x, y)
                .0
                .iter_mut()
                .zip(self.colour)
            {
                *part = (f32::from(*part) * (1.0 - cover) + f32::from(own) * cover).round() as u8;
            }
        }
    }

    /// `at` is the middle of its left edge.
    pub fn text(&mut self, text: &str, at: Vec2, height: f32) {
        for (sign, place) in text.chars().zip(0u8..) {
            let point = |pair: &[u8; 2]| {
                let on_grid = Vec2::from(pair.map(|digit| f32::from(digit - b'0')));
                at + (on_grid + Vec2::new(PITCH * f32::from(place), -GRID_HEIGHT / 2.0)) * height
                    / GRID_HEIGHT
            };
            for stroke in strokes(sign).split_whitespace() {
                for ends in stroke.as_bytes().as_chunks::<2>().0.windows(2) {
                    self.line(point(&ends[0]), point(&ends[1]), height * STROKE_SHARE);
                }
            }
        }
    }
}
