//! A branch with many sprays, so that leaves keep their size on a card that stands in for many.

use super::{
    Canvas,
    canvas::{R2_STEP, TWIG, in_kite, tilted},
};
use crate::base::random::Random;
use glam::{Vec2, Vec3};

/// For each number of halvings, a card has this many clumps and this many sprays in each. They cover about as much of
/// it as a single spray would.
const CLUMPS_AND_SPRAYS: [[u8; 2]; 3] = [[7, 1], [9, 3], [17, 7]];

/// Paints a bough from copies of `spray`. A copy's length is the card's, halved `halvings` times.
pub fn bough(spray: &Canvas, halvings: u8) -> Canvas {
    let mut canvas = Canvas::clear();
    let mut random = Random::new(24 + u64::from(halvings));
    let [clumps, sprays] = CLUMPS_AND_SPRAYS[usize::from(halvings) - 1];
    let length = 0.5f32.powi(halvings.into());
    let clump_radius = length * 0.3 * f32::from(sprays - 1).sqrt();

    let on_axis = |height: f32| Vec2::new(0.5, height.max(0.02));
    canvas.stroke(on_axis(0.0), on_axis(0.7), 0.012, TWIG * 0.6);
    let middles = clump_middles(clumps, length * 0.42 + clump_radius * 0.5);
    let root_of = |middle: Vec2| on_axis(middle.y - 0.16 - (middle.x - 0.5).abs() * 0.7);
    for middle in &middles {
        canvas.stroke(root_of(*middle), *middle, 0.006, TWIG * 0.6);
    }

    // Clumps lie apart and sprays differ in brightness, or from afar they would merge into one giant leaf.
    for middle in middles {
        let outward = (middle - root_of(middle)).normalize();
        let shade = random.range(0.8, 1.2);
        for _ in 0..sprays {
            let aside = tilted(random.range(0.0, 360.0)) * random.range(0.1, 1.0).sqrt();
            let centre = middle + aside * clump_radius;
            let half = (outward + aside * 0.45).normalize() * length * random.range(0.45, 0.55);
            if in_kite(centre + half * 0.8, 0.0) {
                canvas.stamp(
                    spray,
                    centre - half,
                    centre + half,
                    Vec3::splat(shade * random.range(0.7, 1.35)),
                );
            }
        }
    }
    canvas
}

/// Spreads the clumps evenly over the kite, keeping about `margin` from its edge.
fn clump_middles(count: u8, margin: f32) -> Vec<Vec2> {
    let middle = |number: u8| {
        let in_square = (R2_STEP * f32::from(number) + 0.5).fract_gl() - 0.5;
        let turned = Vec2::new(in_square.x - in_square.y, in_square.x + in_square.y);
        turned * (0.5 - margin) * 1.15 + 0.5
    };
    (0..count).map(middle).collect()
}
