//! A square of linear RGBA to paint on. Coordinates run from 0 to 1, y upward, and wrap round.

use super::SIZE;
use glam::{IVec2, Vec2, Vec3, Vec4};
use image::RgbaImage;
use std::sync::LazyLock;

const SIDE: i32 = SIZE as i32;

/// Steps of this size spread points evenly over the unit square: the R2 sequence, from the plastic number.
pub const R2_STEP: Vec2 = Vec2::new(0.754_877_7, 0.569_840_3);

pub struct Canvas(Vec<Vec4>);

/// Decodes an sRGB byte to a linear value from 0 to 1.
pub fn linear(byte: u8) -> f32 {
    static TABLE: LazyLock<[f32; 256]> = LazyLock::new(|| {
        std::array::from_fn(|byte| byte as f32 / 255.0).map(|v| {
            if v <= 0.04045 {
                v / 12.92
            } else {
                ((v + 0.055) / 1.055).powf(2.4)
            }
        })
    });
    TABLE[usize::from(byte)]
}

/// Encodes a linear value from 0 to 1 as an sRGB byte.
pub fn srgb(value: f32) -> u8 {
    const LAST_STEP: u16 = 8191;
    static TABLE: LazyLock<Vec<u8>> = LazyLock::new(|| {
        let encode = |v: f32| {
            if v <= 0.003_130_8 {
                v * 12.92
            } else {
                1.055 * v.powf(1.0 / 2.4) - 0.055
            }
        };
        (0..=LAST_STEP)
            .map(|step| (encode(f32::from(step) / f32::from(LAST_STEP)) * 255.0).round() as u8)
            .collect()
    });
    TABLE[((value * f32::from(LAST_STEP) + 0.5) as usize).min(LAST_STEP.into())]
}

impl Canvas {
    pub fn clear() -> Self {
        Self(vec![Vec4::ZERO; (SIDE * SIDE) as usize])
    }

    pub fn filled(colour: impl Fn(Vec2) -> Vec4) -> Self {
        Self(
            (0..SIDE * SIDE)
                .map(|at| colour((IVec2::new(at % SIDE, at / SIDE).as_vec2() + 0.5) / SIDE as f32))
                .collect(),
        )
    }

    /// Paints around the line from `from` to `to`. `paint` is given the share of the way along it and the distance
    /// to one side, and answers with how far inside the shape that is, and its colour.
    pub fn shape(
        &mut self,
        from: Vec2,
        to: Vec2,
        half_width: f32,
        paint: impl Fn(f32, f32) -> (f32, Vec3),
    ) {
        let (axis, length) = (to - from).normalize_and_length();
        let low = ((from.min(to) - half_width) * SIDE as f32)
            .floor()
            .as_ivec2()
            - 1;

        let high = ((from.max(to) + half_width) * SIDE as f32)
            .ceil()
            .as_ivec2()
            + 1;

        for (x, y) in (low.y..high.y).flat_map(|y| (low.x..high.x).map(move |x| (x, y))) {
            let offset = (IVec2::new(x, y).as_vec2() + 0.5) / SIDE as f32 - from;
            let along = offset.dot(axis) / length;
            let aside = axis.perp_dot(offset);

            if (0.0..=1.0).contains(&along) && aside.abs() <= half_width + 1.0 / SIDE as f32 {
                let (inside, colour) = paint(along, aside);
                let pixel = &mut self.0[(y.rem_euclid(SIDE) * SIDE + x.rem_euclid(SIDE)) as usize];
                *pixel = pixel.lerp(
                    colour.extend(1.0),
                    (inside * SIDE as f32 + 0.5).clamp(0.0, 1.0),
                );
            }
        }
    }

    /// Paints a small copy of a cut-out, with its foot at `from` and its top at `to`.
    pub fn stamp(&mut self, other: &Self, from: Vec2, to: Vec2, shade: Vec3) {
        let length = from.distance(to);
        // Nine samples are spread over what one pixel of the copy covers.
        let spread = (length.recip() / 3.0).round().max(1.0) as i32;
        self.shape(from, to, length / 2.0, |along, aside| {
            let middle = (Vec2::new(0.5 - aside / length, along) * SIDE as f32).as_ivec2();
            let pixel = |n: i32| {
                (middle + IVec2::new(n % 3 - 1, n / 3 - 1) * spread)
                    .clamp(IVec2::ZERO, IVec2::splat(SIDE - 1))
            };

            let mean = (0..9)
                .map(|n| other.0[(pixel(n).y * SIDE + pixel(n).x) as usize])
                .sum::<Vec4>()
                / 9.0;

            (
                (mean.w * 1.5 - 0.65) / SIDE as f32,
                mean.truncate() / mean.w.max(1e-3) * shade,
            )
        });
    }

    /// Paints a line that narrows to half its width.
    pub fn stroke(&mut self, from: Vec2, to: Vec2, width: f32, colour: Vec3) {
        self.shape(from, to, width / 2.0, |along, aside| {
            (width / 2.0 * (1.0 - 0.5 * along) - aside.abs(), colour)
        });
    }

    /// Converts the canvas to sRGB. A cut-out's clear pixels take the mean colour, so that filtering brings no dark
    /// fringe.
    pub fn into_image(self, is_cut_out: bool) -> RgbaImage {
        let total: Vec4 = self.0.iter().sum();
        let mean = total.truncate() / total.w.max(1e-6);
        RgbaImage::from_fn(SIZE, SIZE, |x, y| {
            let pixel = self.0[((SIZE - 1 - y) * SIZE + x) as usize];
            let colour = if is_cut_out {
                pixel.truncate() + mean * (1.0 - pixel.w)
            } else {
                pixel.truncate()
            };

            image::Rgba([
                srgb(colour.x),
                srgb(colour.y),
                srgb(colour.z),
                (pixel.w * 255.0).round() as u8,
            ])
        })
    }
}

/// Tells whether a point lies at least `margin` inside the kite that a spray is drawn on.
pub fn in_kite(point: Vec2, margin: f32) -> bool {
    (point - 0.5).abs().element_sum() < 0.5 - margin
}

/// Returns the unit vector `degrees` clockwise from straight up.
pub fn tilted(degrees: f32) -> Vec2 {
    Vec2::from_angle(-degrees.to_radians()).rotate(Vec2::Y)
}

/// Returns 1 (right) for an even number and -1 (left) for an odd one.
pub fn side_of(number: usize) -> f32 {
    if number.is_multiple_of(2) { 1.0 } else { -1.0 }
}

/// Multiplied by a foliage green, this gives the brown of a twig.
pub const TWIG: Vec3 = Vec3::new(0.5, 0.17, 0.42);
