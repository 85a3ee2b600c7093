//! Broad leaves, singly and on their twigs; flowers and ferns.

use super::{
    Canvas,
    canvas::{TWIG, in_kite, side_of, tilted},
};
use crate::{
    base::{maths::smoothstep, random::Random},
    forest::species::Foliage,
};
use glam::{Vec2, Vec3};
use std::f32::consts::PI;

// The numbers in this file are set by eye. Lengths are shares of the picture, or of the leaf.
const SHADE_LEAF: Vec3 = Vec3::new(0.42, 0.45, 0.5);
const SUN_LEAF: Vec3 = Vec3::new(0.66, 0.6, 0.42);
/// Each lobe of a palmate leaf has an angle in degrees and a length. The middle lobe is painted last, on top.
const PALM_LOBES: [(f32, f32); 5] = [
    (-78.0, 0.42),
    (78.0, 0.42),
    (-38.0, 0.6),
    (38.0, 0.6),
    (0.0, 0.72),
];
/// The pairs of leaflets stand at these shares of a pinnate leaf's length, and at this angle to it.
const LEAFLET_PAIRS: [f32; 4] = [0.2, 0.37, 0.54, 0.68];
const LEAFLET_DEG: f32 = 58.0;
/// Side twigs leave a spray's axis at these heights, to the right and left in turn.
const SIDE_TWIGS: [f32; 8] = [0.12, 0.18, 0.3, 0.35, 0.48, 0.54, 0.66, 0.7];

/// Returns half the blade's width at the share `t` of its length, as a share of that length.
fn half_width(kind: Foliage, t: f32) -> f32 {
    // A skew under 1 puts the widest part nearer the stalk.
    let arch = |skew: f32| (t.powf(skew) * PI).sin().max(0.0);
    match kind {
        Foliage::Lobed => {
            let lobes = 0.74 + 0.26 * (t * 27.0).sin();
            0.31 * arch(1.3).powf(0.7) * lobes
        }
        Foliage::Small => {
            let teeth = 0.95 + 0.05 * (t * 70.0).sin();
            0.39 * arch(0.58) * teeth
        }
        Foliage::Narrow => 0.115 * arch(0.8),
        Foliage::Sickle | Foliage::Bamboo => 0.085 * arch(0.6),
        Foliage::Pinnate | Foliage::Palmate => 0.2 * arch(0.9),
        _ => 0.3 * arch(0.85).powf(0.85),
    }
}

pub fn add_blade(
    canvas: &mut Canvas,
    kind: Foliage,
    from: Vec2,
    degrees: f32,
    length: f32,
    colour: Vec3,
) {
    let tip = from + tilted(degrees) * length;
    canvas.shape(from, tip, length * 0.4, |t, aside| {
        let across = aside.abs() / length;
        let midrib = smoothstep(0.018, 0.0, across);
        let side_veins = 0.5 * smoothstep(0.85, 1.0, ((t - across * 1.1) * 44.0).sin());
        // The blade is folded, so one half catches more light.
        let fold = if aside > 0.0 { 0.92 } else { 1.06 };

        let inside = half_width(kind, t) * length - aside.abs();
        (inside, colour * (fold + 0.3 * midrib.max(side_veins)))
    });
}

fn add_leaf(
    canvas: &mut Canvas,
    kind: Foliage,
    from: Vec2,
    degrees: f32,
    length: f32,
    colour: Vec3,
) {
    let stalk = |share: f32| from + tilted(degrees) * length * share;
    let stalk_end = stalk(if kind == Foliage::Pinnate { 0.75 } else { 0.35 });
    canvas.stroke(from, stalk_end, length * 0.035, colour * 0.8);

    let mut blade = |kind: Foliage, at: f32, turn: f32, size: f32| {
        add_blade(
            canvas,
            kind,
            stalk(at),
            degrees + turn,
            length * size,
            colour,
        );
    };
    match kind {
        Foliage::Palmate => {
            for (turn, size) in PALM_LOBES {
                blade(Foliage::Oval, 0.28, turn, size);
            }
        }
        Foliage::Pinnate => {
            for at in LEAFLET_PAIRS {
                blade(kind, at, -LEAFLET_DEG, 0.3);
                blade(kind, at, LEAFLET_DEG, 0.3);
            }
            blade(kind, 0.7, 0.0, 0.3);
        }
        _ => blade(kind, 0.12, 0.0, 0.88),
    }
}

pub fn single(kind: Foliage) -> Canvas {
    let mut canvas = Canvas::clear();
    let foot = Vec2::new(0.5, 0.01);
    add_leaf(&mut canvas, kind, foot, 0.0, 0.93, Vec3::splat(0.55));
    canvas
}

struct Twig {
    from: Vec2,
    degrees: f32,
    length: f32,
}

pub fn spray(kind: Foliage) -> Canvas {
    let mut canvas = Canvas::clear();
    let mut random = Random::new(kind as u64);

    let mut twigs = vec![Twig {
        from: Vec2::new(0.5, 0.0),
        degrees: 0.0,
        length: 0.88,
    }];
    for (i, height) in SIDE_TWIGS.into_iter().enumerate() {
        twigs.push(Twig {
            from: Vec2::new(0.5, height),
            degrees: random.range(32.0, 50.0) * side_of(i),
            length: (0.9 - height) * random.range(0.52, 0.66),
        });
    }

    for twig in &twigs {
        let end = twig.from + tilted(twig.degrees) * twig.length * 0.85;
        canvas.stroke(twig.from, end, 0.004 + twig.length * 0.008, TWIG);
    }
    for twig in twigs.iter().rev() {
        add_leaves(&mut canvas, kind, twig, &mut random);
    }
    canvas
}

/// Paints leaves right and left in turn along the twig, and one straight on at its end. The first fifth stays bare.
fn add_leaves(canvas: &mut Canvas, kind: Foliage, twig: &Twig, random: &mut Random) {
    let (length, spacing) = match kind {
        Foliage::Small => (0.078, 0.036),
        Foliage::Pinnate => (0.23, 0.06),
        Foliage::Palmate => (0.18, 0.065),
        Foliage::Narrow => (0.15, 0.022),
        Foliage::Sickle => (0.24, 0.04),
        Foliage::Bamboo => (0.16, 0.03),
        Foliage::Lobed => (0.125, 0.05),
        _ => (0.108, 0.047),
    };

    // A eucalypt's leaves hang side by side.
    let spread = if kind == Foliage::Sickle { 0.4 } else { 1.0 };

    let count = (twig.length / spacing) as usize;
    for i in count / 5..=count {
        let at = twig.from + tilted(twig.degrees) * twig.length * i as f32 / count as f32;
        let turn = if i == count {
            0.0
        } else {
            random.range(25.0, 75.0) * side_of(i)
        };
        let degrees = (twig.degrees + turn) * spread;
        let size = length * random.range(0.75, 1.15);
        let colour = SHADE_LEAF.lerp(SUN_LEAF, random.range(0.0, 1.0)) * random.range(0.55, 1.35);

        let to_tip = tilted(degrees) * size;
        if in_kite(at + to_tip, 0.0) && in_kite(at + to_tip * 0.5, size * 0.35) {
            add_leaf(canvas, kind, at, degrees, size, colour);
        }
    }
}

pub fn flower() -> Canvas {
    const PETAL: Vec3 = Vec3::new(0.9, 0.86, 0.84);
    const STAMEN: Vec3 = Vec3::new(0.9, 0.62, 0.05);

    let mut canvas = Canvas::clear();
    let mut add_ring = |kind: Foliage, count: u8, length: f32, colour: Vec3| {
        for i in 0..count {
            let degrees = 360.0 * f32::from(i) / f32::from(count);
            add_blade(&mut canvas, kind, Vec2::splat(0.5), degrees, length, colour);
        }
    };

    add_ring(Foliage::Oval, 5, 0.49, PETAL);
    add_ring(Foliage::Small, 9, 0.13, STAMEN);
    canvas
}

pub fn fern() -> Canvas {
    const STALK: Vec3 = Vec3::new(0.5, 0.36, 0.3);
    const PINNA_PAIRS: usize = 19;
    const PINNA_DEG: f32 = 76.0;
    /// The frond is widest this far up.
    const WIDEST_AT: f32 = 0.47;

    let mut canvas = Canvas::clear();
    let mut random = Random::new(22);
    canvas.stroke(Vec2::new(0.5, 0.0), Vec2::new(0.5, 0.97), 0.014, STALK);

    for i in 0..PINNA_PAIRS * 2 {
        let height = 0.2 + (i / 2) as f32 * 0.04;
        let length = (WIDEST_AT - (height - WIDEST_AT).abs()).max(0.03) * 0.82;
        let from = Vec2::new(0.5, height);
        let tip = from + tilted(side_of(i) * PINNA_DEG) * length;
        let colour = Vec3::splat(random.range(0.42, 0.62));

        canvas.shape(from, tip, 0.022, |t, aside| {
            let teeth = 0.72 + 0.28 * (t * length * 330.0).sin();
            let half_width = 0.0165 * (1.0 - t * t) * teeth;
            (half_width - aside.abs(), colour * (1.0 + 0.25 * t))
        });
    }
    canvas
}
