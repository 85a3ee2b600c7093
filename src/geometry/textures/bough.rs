//! A branch with many sprays, so that leaves keep their size on a card that stands in for many.

use super::{
    Canvas,
    canvas::{TWIG, tilted},
};
use crate::base::random::Random;
use glam::Vec2;

/// Where the sprays lie on the kite: their height, and their distance from its axis.
const MIDDLES: [(f32, f32); 9] = [
    (0.84, 0.0),
    (0.68, -0.16),
    (0.65, 0.18),
    (0.56, 0.0),
    (0.48, -0.33),
    (0.47, 0.33),
    (0.38, -0.12),
    (0.33, 0.14),
    (0.18, -0.03),
];

pub fn bough(spray: &Canvas) -> Canvas {
    let mut canvas = Canvas::clear();
    let mut random = Random::new(24);
    let on_axis = |height: f32| Vec2::new(0.5, height);
    canvas.stroke(on_axis(0.0), on_axis(0.7), 0.012, TWIG * 0.6);

    // Sprays lie apart and differ in brightness, or from afar they would merge into one giant leaf.
    for (height, aside) in MIDDLES {
        let middle = Vec2::new(0.5 + aside, height);
        let length = random.range(0.24, 0.31);
        let along = tilted(aside * 150.0 + random.range(-22.0, 22.0)) * length / 2.0;

        canvas.stroke(
            on_axis((height - 0.14 - aside.abs() * 0.5).max(0.02)),
            middle - along,
            0.006,
            TWIG * 0.6,
        );

        let shade = random.range(0.6, 1.55);
        for turn in [-0.22, 0.22].map(Vec2::from_angle) {
            canvas.stamp(
                spray,
                middle - along,
                middle - along + turn.rotate(along) * 2.0,
                shade,
            );
        }
    }

    canvas
}
