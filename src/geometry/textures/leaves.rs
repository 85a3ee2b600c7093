//! Broad leaves, singly and on their twigs; flowers and ferns.

use super::{
    Canvas,
    canvas::{TWIG, in_kite, tilted},
};
use crate::{
    base::{maths::smoothstep, random::Random},
    forestry::species::Foliage,
};
use glam::{Vec2, Vec3};
use std::f32::consts::PI;

/// Half the blade's width at `t` along it, as a share of its length.
fn half_width(kind: Foliage, t: f32) -> f32 {
    let arch = |skew: f32| (t.powf(skew) * PI).sin().max(0.0);
    match kind {
        Foliage::Lobed => 0.31 * arch(1.3).powf(0.7) * (0.74 + 0.26 * (t * 27.0).sin()),
        Foliage::Small => 0.39 * arch(0.58) * (0.95 + 0.05 * (t * 70.0).sin()),
        Foliage::Narrow => 0.115 * arch(0.8),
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
    canvas.shape(
        from,
        from + tilted(degrees) * length,
        length * 0.4,
        |t, aside| {
            let across = aside.abs() / length;
            let veins = smoothstep(0.018, 0.0, across)
                .max(0.5 * smoothstep(0.85, 1.0, ((t - across * 1.1) * 44.0).sin()));
            (
                half_width(kind, t) * length - aside.abs(),
                colour * (if aside > 0.0 { 0.92 } else { 1.06 } + 0.3 * veins),
            )
        },
    );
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
    canvas.stroke(
        from,
        stalk(if kind == Foliage::Pinnate { 0.75 } else { 0.35 }),
        length * 0.035,
        colour * 0.8,
    );

    match kind {
        Foliage::Palmate => {
            for (turn, share) in [
                (-78.0, 0.42),
                (78.0, 0.42),
                (-38.0, 0.6),
                (38.0, 0.6),
                (0.0, 0.72),
            ] {
                add_blade(
                    canvas,
                    Foliage::Oval,
                    stalk(0.28),
                    degrees + turn,
                    length * share,
                    colour,
                );
            }
        }
        Foliage::Pinnate => {
            for (share, turn) in [0.2, 0.37, 0.54, 0.68]
                .into_iter()
                .flat_map(|share| [(share, -58.0), (share, 58.0)])
                .chain([(0.7, 0.0)])
            {
                add_blade(
                    canvas,
                    kind,
                    stalk(share),
                    degrees + turn,
                    length * 0.3,
                    colour,
                );
            }
        }
        _ => add_blade(canvas, kind, stalk(0.12), degrees, length * 0.88, colour),
    }
}

pub fn single(kind: Foliage) -> Canvas {
    let mut canvas = Canvas::clear();
    add_leaf(
        &mut canvas,
        kind,
        Vec2::new(0.5, 0.01),
        0.0,
        0.93,
        Vec3::splat(0.55),
    );
    canvas
}

pub fn spray(kind: Foliage) -> Canvas {
    let mut canvas = Canvas::clear();
    let mut random = Random::new(kind as u64);
    let (length, spacing) = match kind {
        Foliage::Small => (0.078, 0.036),
        Foliage::Pinnate => (0.23, 0.06),
        Foliage::Palmate => (0.18, 0.065),
        Foliage::Narrow => (0.15, 0.022),
        Foliage::Lobed => (0.125, 0.05),
        _ => (0.108, 0.047),
    };

    let mut twigs = vec![(Vec2::new(0.5, 0.0), 0.0, 0.88)];
    for (i, height) in [0.12, 0.18, 0.3, 0.35, 0.48, 0.54, 0.66, 0.7]
        .into_iter()
        .enumerate()
    {
        let turn = random.range(32.0, 50.0) * if i % 2 == 0 { 1.0 } else { -1.0 };
        twigs.push((
            Vec2::new(0.5, height),
            turn,
            (0.9 - height) * random.range(0.52, 0.66),
        ));
    }

    twigs.iter().for_each(|&(from, degrees, long)| {
        canvas.stroke(
            from,
            from + tilted(degrees) * long * 0.85,
            0.004 + long * 0.008,
            TWIG,
        )
    });

    for &(from, degrees, long) in twigs.iter().rev() {
        let count = (long / spacing) as usize;
        for i in count / 5..=count {
            let at = from + tilted(degrees) * long * i as f32 / count as f32;
            let turn = degrees
                + if i == count {
                    0.0
                } else {
                    random.range(25.0, 75.0) * if i % 2 == 0 { 1.0 } else { -1.0 }
                };

            let size = length * random.range(0.75, 1.15);
            let colour = Vec3::new(0.42, 0.45, 0.5)
                .lerp(Vec3::new(0.66, 0.6, 0.42), random.range(0.0, 1.0))
                * random.range(0.55, 1.35);

            if in_kite(at + tilted(turn) * size, 0.0)
                && in_kite(at + tilted(turn) * size * 0.5, size * 0.35)
            {
                add_leaf(&mut canvas, kind, at, turn, size, colour);
            }
        }
    }

    canvas
}

pub fn flower() -> Canvas {
    let mut canvas = Canvas::clear();
    for (kind, count, length, colour) in [
        (Foliage::Oval, 5, 0.49, Vec3::new(0.9, 0.86, 0.84)),
        (Foliage::Small, 9, 0.13, Vec3::new(0.9, 0.62, 0.05)),
    ] {
        (0..count).for_each(|i| {
            add_blade(
                &mut canvas,
                kind,
                Vec2::splat(0.5),
                360.0 * i as f32 / count as f32,
                length,
                colour,
            )
        });
    }

    canvas
}

pub fn fern() -> Canvas {
    let mut canvas = Canvas::clear();
    let mut random = Random::new(22);
    canvas.stroke(
        Vec2::new(0.5, 0.0),
        Vec2::new(0.5, 0.97),
        0.014,
        Vec3::new(0.5, 0.36, 0.3),
    );

    for (i, side) in (0..19).flat_map(|i| [(i, 1.0), (i, -1.0)]) {
        let height = 0.2 + i as f32 * 0.04;
        let length = (0.47 - (height - 0.47f32).abs()).max(0.03) * 0.82;
        let from = Vec2::new(0.5, height);
        let colour = Vec3::splat(random.range(0.42, 0.62));

        canvas.shape(
            from,
            from + tilted(side * 76.0) * length,
            0.022,
            |t, aside| {
                (
                    0.0165 * (1.0 - t * t) * (0.72 + 0.28 * (t * length * 330.0).sin())
                        - aside.abs(),
                    colour * (1.0 + 0.25 * t),
                )
            },
        );
    }

    canvas
}
