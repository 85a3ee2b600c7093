//! Conifer sprays and bare twigs.

use super::{
    Canvas,
    canvas::{TWIG, in_kite, side_of, tilted},
};
use crate::{base::random::Random, forest::species::Foliage};
use glam::{Vec2, Vec3};

// The numbers in this file are set by eye. Lengths are shares of the picture.
const FOOT: Vec2 = Vec2::new(0.5, 0.0);
const OLD_NEEDLE: Vec3 = Vec3::splat(0.42);
const NEW_NEEDLE: Vec3 = Vec3::new(0.72, 0.68, 0.46);
/// A shoot ends this far inside the kite, which leaves room for its needles.
const SHOOT_MARGIN: f32 = 0.035;
/// A shorter shoot would be a speck.
const MIN_SHOOT: f32 = 0.025;

#[derive(Clone, Copy)]
struct Needles {
    length: f32,
    width: f32,
    /// Needles stand between these two angles to their shoot, in degrees.
    spread: (f32, f32),
}

impl Needles {
    const FIR: Self = Self {
        length: 0.025,
        width: 0.0058,
        spread: (55.0, 78.0),
    };
    const LANCE: Self = Self {
        length: 0.085,
        width: 0.0135,
        spread: (58.0, 74.0),
    };
    const SCALES: Self = Self {
        length: 0.03,
        width: 0.011,
        spread: (22.0, 38.0),
    };
    const SPRUCE: Self = Self {
        length: 0.02,
        width: 0.005,
        spread: (15.0, 62.0),
    };
    /// A leader's needles are coarse, because a tree's tip is mostly seen from afar.
    const LEADER: Self = Self {
        length: 0.055,
        width: 0.011,
        spread: (25.0, 65.0),
    };
}

struct Shoot {
    from: Vec2,
    degrees: f32,
    length: f32,
}

impl Shoot {
    fn at(&self, share: f32) -> Vec2 {
        self.from + tilted(self.degrees) * self.length * share
    }

    /// Returns side shoots to the right and left in turn, cut short to stay on the kite.
    fn sides(&self, spacing: f32, degrees: f32, longest: f32, random: &mut Random) -> Vec<Self> {
        let count = (self.length / spacing) as usize;
        let side = |i: usize| {
            let share = (i as f32 + 1.0) / (count as f32 + 1.0);
            let turn = degrees * random.range(0.85, 1.15) * side_of(i);

            let mut shoot = Self {
                from: self.at(share),
                degrees: self.degrees + turn,
                length: longest * (1.1 - share),
            };

            while shoot.length > 0.01 && !in_kite(shoot.at(1.0), SHOOT_MARGIN) {
                shoot.length *= 0.93;
            }

            shoot.length *= random.range(0.62, 1.0);
            shoot
        };

        (0..count)
            .map(side)
            .filter(|shoot| shoot.length > MIN_SHOOT)
            .collect()
    }

    /// Paints the shoot's needles. The new growth at its end is paler.
    fn add_needles(&self, canvas: &mut Canvas, random: &mut Random, needles: Needles) {
        let count = (self.length / needles.width * 1.9) as usize;
        let shade = random.range(0.62, 1.3);

        for i in 0..count {
            let share = i as f32 / count as f32;
            // At the very end, needles close round the bud.
            let opening = 1.0 - 0.6 * share.powi(6);
            let turn = random.range(needles.spread.0, needles.spread.1) * opening * side_of(i);
            let from = self.at(share);
            let to = from + tilted(self.degrees + turn) * needles.length * random.range(0.75, 1.1);

            let colour =
                OLD_NEEDLE.lerp(NEW_NEEDLE, share.powi(3)) * shade * random.range(0.75, 1.25);
            if in_kite(to, 0.004) {
                canvas.stroke(from, to, needles.width, colour);
            }
        }
    }

    fn upright(length: f32) -> Self {
        Self {
            from: FOOT,
            degrees: 0.0,
            length,
        }
    }

    /// Returns the part of the shoot that lies beyond `share` of its length.
    fn beyond(&self, share: f32) -> Self {
        Self {
            from: self.at(share),
            degrees: self.degrees,
            length: self.length * (1.0 - share),
        }
    }
}

pub fn spray(kind: Foliage) -> Canvas {
    let mut canvas = Canvas::clear();
    let mut random = Random::new(kind as u64);
    // The spacing and the angle are those of the side shoots.
    let (spacing, degrees, needles) = match kind {
        Foliage::Fir => (0.072, 54.0, Needles::FIR),
        Foliage::Lance => (0.17, 48.0, Needles::LANCE),
        Foliage::Scale => (0.04, 40.0, Needles::SCALES),
        _ => (0.06, 43.0, Needles::SPRUCE),
    };

    let axis = Shoot::upright(0.97 - needles.length);
    let sides = axis.sides(spacing, degrees, 0.62, &mut random);
    let twiglets_of = |side: &Shoot| {
        side.sides(
            spacing * 0.62,
            degrees * 0.85,
            side.length * 0.36,
            &mut random,
        )
    };
    // A Chinese fir's side shoots are plain combs.
    let forked = sides.iter().filter(|_| kind != Foliage::Lance);
    let twiglets: Vec<Shoot> = forked.flat_map(twiglets_of).collect();

    canvas.stroke(axis.from, axis.at(1.0), 0.013, TWIG);
    for shoot in twiglets.iter().chain(&sides).chain([&axis]) {
        canvas.stroke(shoot.from, shoot.at(1.0), 0.006, TWIG);

        // The old wood of a long shoot has shed its needles.
        let has_shed = shoot.length > 0.7;
        let needled = shoot.beyond(if has_shed { 0.35 } else { 0.0 });
        needled.add_needles(&mut canvas, &mut random, needles);
    }
    canvas
}

/// Paints a pine's spray: bare twigs, each of which ends in a brush of long needles.
pub fn tufts() -> Canvas {
    /// Each tuft is given by the height at which its twig leaves the axis, and by where it ends.
    const TUFTS: [(f32, Vec2); 4] = [
        (0.5, Vec2::new(0.5, 0.76)),
        (0.14, Vec2::new(0.27, 0.46)),
        (0.18, Vec2::new(0.73, 0.47)),
        (0.04, Vec2::new(0.49, 0.27)),
    ];
    const NEEDLES_A_TUFT: usize = 52;
    const NEEDLE_LENGTH: f32 = 0.2;
    const NEEDLE_WIDTH: f32 = 0.0095;
    /// Needles stand along this last share of their twig, and up to this many degrees from it.
    const NEEDLED_SHARE: f32 = 0.2;
    const SPREAD_DEG: f32 = 95.0;

    let mut canvas = Canvas::clear();
    let mut random = Random::new(25);
    canvas.stroke(FOOT, Vec2::new(0.5, 0.55), 0.016, TWIG);
    for (height, end) in TUFTS {
        let start = Vec2::new(0.5, height);
        let heading = ((end - start).normalize() + Vec2::Y).normalize();
        canvas.stroke(start, end, 0.011, TWIG);

        for _ in 0..NEEDLES_A_TUFT {
            let from = end.lerp(start, random.range(0.0, NEEDLED_SHARE));
            let turn = Vec2::from_angle(random.range(-SPREAD_DEG, SPREAD_DEG).to_radians());
            let to = from + turn.rotate(heading) * NEEDLE_LENGTH * random.range(0.7, 1.1);
            let colour =
                OLD_NEEDLE.lerp(NEW_NEEDLE, random.range(0.0, 0.7)) * random.range(0.6, 1.35);
            if in_kite(to, 0.004) {
                canvas.stroke(from, to, NEEDLE_WIDTH, colour);
            }
        }
    }
    canvas
}

/// Paints a conifer's leader with its short side shoots.
pub fn tip() -> Canvas {
    let mut canvas = Canvas::clear();
    let mut random = Random::new(20);
    let leader = Shoot::upright(0.97);
    let sides = leader.sides(0.075, 52.0, 0.5, &mut random);

    for shoot in sides.iter().chain([&leader]) {
        canvas.stroke(shoot.from, shoot.at(1.0), 0.02, Vec3::splat(0.4));
        shoot.add_needles(&mut canvas, &mut random, Needles::LEADER);
    }
    canvas
}

pub fn twigs() -> Canvas {
    let mut canvas = Canvas::clear();
    let mut random = Random::new(21);
    let axis = Shoot::upright(0.96);

    canvas.stroke(axis.from, axis.at(1.0), 0.022, Vec3::splat(0.5));
    for side in axis.sides(0.1, 48.0, 0.55, &mut random) {
        canvas.stroke(side.from, side.at(1.0), 0.011, Vec3::splat(0.46));
        for twig in side.sides(0.045, 42.0, side.length * 0.5, &mut random) {
            canvas.stroke(twig.from, twig.at(1.0), 0.007, Vec3::splat(0.42));
        }
    }

    canvas
}
