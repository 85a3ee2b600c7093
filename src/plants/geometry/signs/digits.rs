//! Digits as strokes of paint.

use glam::Vec2;

/// Each digit is one line through points on a grid of 4 by 8, from its lower left corner.
#[rustfmt::skip]
const DIGITS: [&[[u8; 2]]; 10] = [
    &[[1, 0], [0, 2], [0, 6], [1, 8], [3, 8], [4, 6], [4, 2], [3, 0], [1, 0]],
    &[[0, 6], [2, 8], [2, 0]],
    &[[0, 7], [1, 8], [3, 8], [4, 7], [4, 5], [0, 0], [4, 0]],
    &[[0, 8], [4, 8], [2, 5], [4, 4], [4, 1], [2, 0], [0, 1]],
    &[[4, 2], [0, 2], [3, 8], [3, 0]],
    &[[4, 8], [0, 8], [0, 5], [3, 5], [4, 3], [3, 0], [0, 0]],
    &[[3, 8], [1, 6], [0, 3], [1, 0], [3, 0], [4, 2], [3, 4], [0, 4]],
    &[[0, 8], [4, 8], [1, 0]],
    &[[1, 8], [3, 8], [4, 6], [0, 3], [1, 0], [3, 0], [4, 3], [0, 6], [1, 8]],
    &[[1, 0], [3, 2], [4, 5], [3, 8], [1, 8], [0, 6], [1, 4], [4, 4]],
];
const GRID_HEIGHT: f32 = 8.0;
/// These are in heights of a digit.
const ADVANCE: f32 = 0.75;
const MARGIN: f32 = 0.125;
const HALF_STROKE: f32 = 0.06;
/// A longer number would be too small to read.
const MAX_DIGITS: usize = 6;

/// Returns the corners of each stroke and the width of the whole, in heights of a digit.
pub fn strokes(label: &str) -> Option<(Vec<[Vec2; 4]>, f32)> {
    if !(1..=MAX_DIGITS).contains(&label.len()) {
        return None;
    }
    let mut strokes = Vec::new();
    for (place, digit) in label.chars().enumerate() {
        let corner = Vec2::X * (place as f32 * ADVANCE + MARGIN);
        let point = |on_grid: [u8; 2]| corner + Vec2::from(on_grid.map(f32::from)) / GRID_HEIGHT;
        for ends in DIGITS[digit.to_digit(10)? as usize].windows(2) {
            let [from, to] = [point(ends[0]), point(ends[1])];
            let along = (to - from).normalize() * HALF_STROKE;
            let [from, to, aside] = [from - along / 2.0, to + along / 2.0, along.perp()];
            strokes.push([from - aside, to - aside, to + aside, from + aside]);
        }
    }
    Some((strokes, label.len() as f32 * ADVANCE))
}
