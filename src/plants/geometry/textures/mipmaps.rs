//! Halved copies of a picture, down to one pixel.

use super::{linear, srgb};
use image::RgbaImage;

/// Returns the bytes of every mip level, largest first. Alpha is averaged, so at each level it is the share that is
/// covered.
pub fn with_mipmaps(picture: &RgbaImage) -> Vec<u8> {
    let mut bytes = picture.to_vec();
    let mut level = picture.clone();

    while level.width().min(level.height()) > 1 {
        level = RgbaImage::from_fn(level.width() / 2, level.height() / 2, |x, y| {
            let four = [(0, 0), (1, 0), (0, 1), (1, 1)]
                .map(|(dx, dy)| level.get_pixel(x * 2 + dx, y * 2 + dy).0);
            let colour = |channel: usize| {
                srgb(four.iter().map(|pixel| linear(pixel[channel])).sum::<f32>() / 4.0)
            };
            let alpha = four.iter().map(|pixel| f32::from(pixel[3])).sum::<f32>() / 4.0;

            image::Rgba([
                colour(0),
                colour(1),
                colour(2),
                alpha.round_ties_even() as u8,
            ])
        });
        bytes.extend(level.as_raw());
    }

    bytes
}
