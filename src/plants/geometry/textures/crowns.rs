//! Foliage as it looks from afar. Each tile is about ten metres across.
//!
//! These textures hold no colour. Red is the share of sky light, green is how much the foliage faces upward, and blue
//! is how far it stands out of the crown.

use super::{
    Canvas,
    canvas::{R2_STEP, tilted},
    leaves::add_blade,
};
use crate::{base::random::Random, forest::species::Foliage};
use glam::{Vec2, Vec3, Vec4};

/// A leaf and a needled shoot have lengths in these ranges, as shares of the tile: about 10 cm and 16 cm.
const LEAF: [f32; 2] = [0.007, 0.013];
const SHOOT: [f32; 2] = [0.011, 0.02];

/// Calls `add` for each of `count` masses of foliage, spread evenly, with how far it stands out. The deepest are first.
fn heap(count: u16, mut add: impl FnMut(&mut Canvas, Vec2, f32, &mut Random)) -> Canvas {
    let mut canvas = Canvas::filled(|_| Vec4::new(0.12, 0.2, 0.0, 1.0));
    let mut random = Random::new(count.into());
    for number in 0..count {
        let at = R2_STEP * f32::from(number) + random.offset().truncate() * 0.05;
        add(
            &mut canvas,
            at.fract_gl(),
            (f32::from(number) / f32::from(count)).powi(2),
            &mut random,
        );
    }

    canvas
}

/// Returns the three channels for a piece of foliage. `upward` runs from -1 at the foot of its mass to 1 at the top.
fn surface(stands_out: f32, upward: f32, random: &mut Random) -> Vec3 {
    let light = (0.45 + 0.55 * stands_out) * (0.72 + 0.26 * upward) * random.range(0.75, 1.2);
    Vec3::new(
        light,
        0.5 + 0.36 * upward + random.range(-0.14, 0.14),
        0.2 + 0.8 * stands_out,
    )
}

/// Paints the rounded lobes of a broadleaf or a pine.
pub fn lobes() -> Canvas {
    heap(78, |canvas, middle, stands_out, random| {
        let radii = Vec2::new(1.0, 0.72) * random.range(0.06, 0.105);
        for _ in 0..640 {
            let degrees = random.range(0.0, 360.0);
            let within = tilted(degrees) * random.range(0.0, 1.0).sqrt();
            let colour = surface(
                stands_out * (1.0 - 0.25 * within.length_squared()),
                within.y,
                random,
            );

            let heading = degrees + random.range(-70.0, 70.0);
            add_blade(
                canvas,
                Foliage::Oval,
                middle + within * radii * random.range(0.85, 1.2),
                heading,
                random.range(LEAF[0], LEAF[1]),
                colour,
            );
        }
    })
}

/// Paints the level boughs of a fir or a spruce, with their hanging twigs.
pub fn tiers() -> Canvas {
    heap(190, |canvas, middle, stands_out, random| {
        let half = tilted(random.range(78.0, 102.0)) * random.range(0.05, 0.1);
        for _ in 0..170 {
            let along = random.range(-1.0, 1.0);
            let upward = random.range(-1.0, 1.0);
            let from = middle + half * along + Vec2::Y * upward * 0.013 * (1.0 - along * along);
            let heading = 180.0 - along * 55.0 + random.range(-30.0, 30.0);
            let colour = surface(stands_out, upward, random);

            add_blade(
                canvas,
                Foliage::Pinnate,
                from,
                heading,
                random.range(SHOOT[0], SHOOT[1]),
                colour,
            );
        }
    })
}

/// Paints the whole crown of a palm or a banana, as a cut-out.
pub fn rosette() -> Canvas {
    const LEAVES: u8 = 26;
    const PIECES: u8 = 8;
    const WIDTH: f32 = 0.07;
    /// A level leaf's tip hangs this far below its straight line.
    const SAG: f32 = 0.16;

    let mut canvas = Canvas::clear();
    let mut random = Random::new(26);
    for leaf in 0..LEAVES {
        let heading = tilted((f32::from(leaf) / f32::from(LEAVES - 1) * 2.0 - 1.0) * 135.0);
        let length = random.range(0.36, 0.48);
        let colour = surface(random.range(0.5, 1.0), heading.y, &mut random);
        let at = |piece: u8| {
            let share = f32::from(piece) / f32::from(PIECES);
            heading * length * share - Vec2::Y * SAG * heading.x.abs() * share * (share - 0.6) + 0.5
        };
        for piece in 0..PIECES {
            let width = WIDTH * (1.0 - (f32::from(piece) / f32::from(PIECES)).powi(2));
            canvas.stroke(at(piece), at(piece).lerp(at(piece + 1), 1.2), width, colour);
        }
    }
    canvas
}
