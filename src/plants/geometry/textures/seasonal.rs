//! What a broadleaf shows in place of its leaves: bare twigs, or blossom. The numbers are set by eye.

use super::{
    Canvas,
    canvas::{in_kite, side_of, tilted},
    leaves,
};
use crate::{base::random::Random, forest::species::Foliage};
use glam::{Vec2, Vec3};

/// No twig is thinner than this share of the picture, which is between one and two pixels.
const MIN_WIDTH: f32 = 0.0032;
/// A twig is made of this many straight pieces, and may fork between them.
const JOINTS: usize = 5;

struct Twig {
    from: Vec2,
    degrees: f32,
    length: f32,
}

impl Twig {
    const AXIS: Self = Self {
        from: Vec2::new(0.5, 0.0),
        degrees: 0.0,
        length: 0.95,
    };

    /// Paints the twig and its side twigs, down to the `shortest` length. The points where they bend are added to
    /// `joints`.
    fn add_to(
        mut self,
        canvas: &mut Canvas,
        shortest: f32,
        random: &mut Random,
        joints: &mut Vec<Vec2>,
    ) {
        let first_side = random.index(2);
        for joint in 0..JOINTS {
            let left = 1.0 - joint as f32 / JOINTS as f32;
            let to = self.from + tilted(self.degrees) * self.length / JOINTS as f32;
            if !in_kite(to, 0.01) {
                return;
            }
            let width = (self.length * left * 0.016).max(MIN_WIDTH);
            // A stroke narrows to half its width, so another runs back.
            for [start, end] in [[self.from, to], [to, self.from]] {
                canvas.stroke(start, end, width, Vec3::splat(random.range(0.4, 0.55)));
            }
            joints.push(to);

            let side = side_of(joint + first_side);
            let length = self.length * (0.28 + 0.42 * left) * random.range(0.75, 1.1);
            if length > shortest && joint + 1 < JOINTS {
                let degrees = self.degrees + side * random.range(28.0, 48.0);
                Self {
                    from: to,
                    degrees,
                    length,
                }
                .add_to(canvas, shortest, random, joints);
            }
            self.from = to;
            self.degrees = self.degrees * 0.93 - side * random.range(0.0, 12.0);
        }
    }
}

pub fn bare() -> Canvas {
    let mut canvas = Canvas::clear();
    Twig::AXIS.add_to(&mut canvas, 0.055, &mut Random::new(31), &mut Vec::new());
    canvas
}

/// Paints dark twigs with clusters of flowers and a few young leaves. The blossom's colour multiplies all three.
pub fn blossom() -> Canvas {
    /// A flower's width is this share of the picture, which makes it about 4 cm on a spray of true size.
    const FLOWER: f32 = 0.056;
    const FLOWERS_A_CLUSTER: usize = 4;
    const LEAF: f32 = 0.065;
    const YOUNG_GREEN: Vec3 = Vec3::new(0.12, 0.22, 0.025);
    const BARK: Vec3 = Vec3::new(0.04, 0.028, 0.02);

    let mut canvas = Canvas::clear();
    let mut random = Random::new(32);
    let mut joints = Vec::new();
    let mut twigs = Canvas::clear();
    Twig::AXIS.add_to(&mut twigs, 0.2, &mut random, &mut joints);
    canvas.stamp(&twigs, Vec2::new(0.5, 0.0), Vec2::new(0.5, 1.0), BARK * 2.0);

    let flower = leaves::flower();
    for joint in joints.into_iter().filter(|joint| in_kite(*joint, FLOWER)) {
        let degrees = random.range(-100.0, 100.0);
        leaves::add_blade(
            &mut canvas,
            Foliage::Oval,
            joint,
            degrees,
            LEAF,
            YOUNG_GREEN,
        );
        // Some spurs have no flowers.
        for _ in 0..random.index(FLOWERS_A_CLUSTER + 1) {
            let centre = joint + random.offset().truncate() * FLOWER * 0.6;
            let half = tilted(random.range(0.0, 360.0)) * FLOWER / 2.0;
            let shade = Vec3::splat(random.range(0.48, 0.62));
            canvas.stamp(&flower, centre - half, centre + half, shade);
        }
    }
    canvas
}
