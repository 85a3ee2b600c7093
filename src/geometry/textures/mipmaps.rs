//! Halved copies of a picture, down to one pixel.

use super::{linear, srgb};
use image::RgbaImage;

/// The bytes of every level, largest first. A cut-out keeps its covered area, or foliage would thin with distance.
pub fn with_mipmaps(picture: &RgbaImage, is_cut_out: bool) -> Vec<u8> {
    let covered = picture.pixels().filter(|pixel| pixel[3] >= 128).count() as f32
        / (picture.len() / 4) as f32;
    let mut bytes = picture.to_vec();
    let mut level = picture.clone();

    while level.width().min(level.height()) > 1 {
        level = RgbaImage::from_fn(level.width() / 2, level.height() / 2, |x, y| {
            let four = [(0, 0), (1, 0), (0, 1), (1, 1)]
                .map(|(dx, dy)| level.get_pixel(x * 2 + dx, y * 2 + dy).0);
            let colour = |channel: usize| {
                srgb(four.iter().map(|pixel| linear(pixel[channel])).sum::<f32>() / 4.0)
            };

            image::Rgba([
                colour(0),
                colour(1),
                colour(2),
                (four.iter().map(|pixel| u32::from(pixel[3])).sum::<u32>() / 4) as u8,
            ])
        });

        let gain = if is_cut_out && covered < 0.99 {
            gain_to_cover(&level, covered)
        } else {
            1.0
        };

        bytes.extend(level.pixels().flat_map(|pixel| {
            [
                pixel[0],
                pixel[1],
                pixel[2],
                (f32::from(pixel[3]) * gain).round() as u8,
            ]
        }));
    }

    bytes
}

fn gain_to_cover(level: &RgbaImage, covered: f32) -> f32 {
    let mut alphas: Vec<u8> = level.pixels().map(|pixel| pixel[3]).collect();
    let rank = (((1.0 - covered) * alphas.len() as f32) as usize).min(alphas.len() - 1);
    (136.0 / f32::from(*alphas.select_nth_unstable(rank).1).max(8.0)).max(1.0)
}
