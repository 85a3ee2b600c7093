//! Noise that tiles.

use crate::base::random::mix;
use glam::Vec2;
use noise::{NoiseFn, Perlin};
use std::{f64::consts::TAU, sync::LazyLock};

const SIDE: usize = 128;

/// The tile holds Perlin noise with about eight bumps across, sampled on a torus so that its edges meet.
static TILE: LazyLock<Vec<f32>> = LazyLock::new(|| {
    let perlin = Perlin::new(11);
    let on_torus = |at: usize| {
        let [(a, b), (c, d)] =
            [at % SIDE, at / SIDE].map(|step| (step as f64 / SIDE as f64 * TAU).sin_cos());
        perlin.get([a, b, c, d].map(|value| value * 1.3 + 0.31)) as f32 * 1.7
    };
    (0..SIDE * SIDE).map(on_torus).collect()
});

/// A seeded noise over the unit square, roughly from -1 to 1. Whole-number frequencies keep it tiling.
#[derive(Clone, Copy)]
pub struct Field(pub u64);

impl Field {
    /// The noise has about this many bumps across the unit square.
    pub const BUMPS: f32 = 8.0;

    fn jitter(self, a: i32, b: i32) -> Vec2 {
        let bits = mix(self.0, (a as u64) << 32 ^ u64::from(b as u32));
        Vec2::new((bits & 0xffff) as f32, (bits >> 16 & 0xffff) as f32) / 65536.0
    }

    pub fn smooth(self, at: Vec2) -> f32 {
        let at = (at + self.jitter(0, 0)) * SIDE as f32;
        let cell = at.floor().as_ivec2();
        let part = at - at.floor();
        let get = |dx: i32, dy: i32| {
            TILE[((cell.y + dy) as usize % SIDE) * SIDE + (cell.x + dx) as usize % SIDE]
        };
        let row = |dy: i32| get(0, dy) + (get(1, dy) - get(0, dy)) * part.x;
        row(0) + (row(1) - row(0)) * part.y
    }

    pub fn fractal(self, at: Vec2, octaves: u32) -> f32 {
        (0..octaves)
            .map(|octave| {
                Self(self.0 * 31 + u64::from(octave)).smooth(at * (1 << octave) as f32)
                    * 0.55f32.powi(octave as i32)
            })
            .sum::<f32>()
            * 0.7
    }

    /// Samples Voronoi cells, which look like dried mud. Returns a measure of the distance to the nearest crack, and a
    /// random number from 0 to 1 for the cell.
    pub fn cells(self, at: Vec2, counts: Vec2) -> (f32, f32) {
        let at = at * counts;
        let mut nearest = (f32::MAX, 0.0);
        let mut second = f32::MAX;

        for neighbour in 0..9 {
            let cell =
                at.floor() + Vec2::new((neighbour % 3 - 1) as f32, (neighbour / 3 - 1) as f32);
            let wrapped = cell.rem_euclid(counts).as_ivec2();
            let jitter = self.jitter(wrapped.x, wrapped.y);
            let distance = at.distance(cell + jitter);
            second = second.min(distance.max(nearest.0));
            if distance < nearest.0 {
                nearest = (distance, (jitter.x * 91.0).fract());
            }
        }

        (second - nearest.0, nearest.1)
    }
}
