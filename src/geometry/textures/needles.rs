//! Conifer sprays and bare twigs.

use super::{
    Canvas,
    canvas::{TWIG, in_kite, tilted},
};
use crate::{base::random::Random, forestry::species::Foliage};
use glam::{Vec2, Vec3};

const FOOT: Vec2 = Vec2::new(0.5, 0.0);

struct Shoot {
    from: Vec2,
    degrees: f32,
    length: f32,
}

impl Shoot {
    fn at(&self, share: f32) -> Vec2 {
        self.from + tilted(self.degrees) * self.length * share
    }

    /// Side shoots, left and right in turn, cut short to stay on the kite.
    fn sides(&self, spacing: f32, degrees: f32, longest: f32, random: &mut Random) -> Vec<Self> {
        let count = (self.length / spacing) as usize;
        let side = |i: usize| {
            let share = (i as f32 + 1.0) / (count as f32 + 1.0);
            let turn =
                degrees * random.range(0.85, 1.15) * if i.is_multiple_of(2) { 1.0 } else { -1.0 };

            let mut shoot = Self {
                from: self.at(share),
                degrees: self.degrees + turn,
                length: longest * (1.1 - share),
            };

            while shoot.length > 0.01 && !in_kite(shoot.at(1.0), 0.035) {
                shoot.length *= 0.93;
            }

            shoot.length *= random.range(0.62, 1.0);
            shoot
        };

        (0..count)
            .map(side)
            .filter(|shoot| shoot.length > 0.025)
            .collect()
    }

    /// New growth at the end of a shoot is paler.
    fn add_needles(
        &self,
        canvas: &mut Canvas,
        random: &mut Random,
        length: f32,
        width: f32,
        degrees: (f32, f32),
    ) {
        let count = (self.length / width * 1.9) as usize;
        let shade = random.range(0.62, 1.3);
        for i in 0..count {
            let share = i as f32 / count as f32;
            let turn = random.range(degrees.0, degrees.1)
                * (1.0 - 0.6 * share.powi(6))
                * if i % 2 == 0 { 1.0 } else { -1.0 };
            let to =
                self.at(share) + tilted(self.degrees + turn) * length * random.range(0.75, 1.1);
            let colour = Vec3::splat(0.42).lerp(Vec3::new(0.72, 0.68, 0.46), share.powi(3))
                * shade
                * random.range(0.75, 1.25);

            if in_kite(to, 0.004) {
                canvas.stroke(self.at(share), to, width, colour);
            }
        }
    }
}

pub fn spray(kind: Foliage) -> Canvas {
    let mut canvas = Canvas::clear();
    let mut random = Random::new(kind as u64);
    // Spacing and angle of the side shoots, then the needles' length, width and spread.
    let (spacing, degrees, length, width, spread) = match kind {
        Foliage::Fir => (0.072, 54.0, 0.025, 0.0058, (55.0, 78.0)),
        Foliage::Pine => (0.12, 38.0, 0.095, 0.005, (8.0, 58.0)),
        Foliage::Scale => (0.04, 40.0, 0.03, 0.011, (22.0, 38.0)),
        _ => (0.06, 43.0, 0.02, 0.005, (15.0, 62.0)),
    };

    let axis = Shoot {
        from: FOOT,
        degrees: 0.0,
        length: 0.97 - length,
    };

    let sides = axis.sides(spacing, degrees, 0.62, &mut random);
    let smallest = |shoot: &Shoot| {
        shoot.sides(
            spacing * 0.62,
            degrees * 0.85,
            shoot.length * 0.36,
            &mut random,
        )
    };

    let twiglets: Vec<Shoot> = sides.iter().flat_map(smallest).collect();
    canvas.stroke(axis.from, axis.at(1.0), 0.013, TWIG);
    for shoot in twiglets.iter().chain(&sides).chain([&axis]) {
        canvas.stroke(shoot.from, shoot.at(1.0), 0.006, TWIG);
        let bare = if kind == Foliage::Pine || shoot.length > 0.7 {
            0.35
        } else {
            0.0
        };

        Shoot {
            from: shoot.at(bare),
            degrees: shoot.degrees,
            length: shoot.length * (1.0 - bare),
        }
        .add_needles(&mut canvas, &mut random, length, width, spread);
    }

    canvas
}

/// A leader with a whorl or two.
pub fn tip() -> Canvas {
    let mut canvas = Canvas::clear();
    let mut random = Random::new(20);
    let leader = Shoot {
        from: FOOT,
        degrees: 0.0,
        length: 0.97,
    };

    for shoot in leader
        .sides(0.075, 52.0, 0.5, &mut random)
        .iter()
        .chain([&leader])
    {
        canvas.stroke(shoot.from, shoot.at(1.0), 0.02, Vec3::splat(0.4));
        shoot.add_needles(&mut canvas, &mut random, 0.055, 0.011, (25.0, 65.0));
    }

    canvas
}

pub fn twigs() -> Canvas {
    let mut canvas = Canvas::clear();
    let mut random = Random::new(21);
    let axis = Shoot {
        from: FOOT,
        degrees: 0.0,
        length: 0.96,
    };

    canvas.stroke(axis.from, axis.at(1.0), 0.022, Vec3::splat(0.5));
    for side in axis.sides(0.1, 48.0, 0.55, &mut random) {
        canvas.stroke(side.from, side.at(1.0), 0.011, Vec3::splat(0.46));
        for twig in side.sides(0.045, 42.0, side.length * 0.5, &mut random) {
            canvas.stroke(twig.from, twig.at(1.0), 0.007, Vec3::splat(0.42));
        }
    }

    canvas
}
