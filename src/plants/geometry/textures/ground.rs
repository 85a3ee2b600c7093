//! The forest floor, in its true colours. Each tile is about two metres across.

use super::{Canvas, Field, canvas::tilted, leaves::add_blade};
use crate::{
    base::{maths::smoothstep, random::Random},
    forest::species::Foliage,
};
use glam::{Vec2, Vec3, Vec4};

// The colours are linear RGB, set by eye. Of a pair, the first is the common one.
const LEAF_MOULD: Vec3 = Vec3::new(0.05, 0.035, 0.022);
const NEEDLE_MOULD: Vec3 = Vec3::new(0.075, 0.05, 0.03);
const TURF: Vec3 = Vec3::new(0.05, 0.07, 0.02);
const STICKS: [Vec3; 2] = [Vec3::new(0.07, 0.05, 0.035), Vec3::new(0.26, 0.21, 0.16)];
const DEAD_LEAVES: [Vec3; 2] = [Vec3::new(0.135, 0.088, 0.042), Vec3::new(0.33, 0.235, 0.11)];
const DEAD_NEEDLES: [Vec3; 2] = [Vec3::new(0.125, 0.086, 0.046), Vec3::new(0.31, 0.225, 0.12)];
const GRASS: [Vec3; 2] = [Vec3::new(0.085, 0.16, 0.03), Vec3::new(0.26, 0.3, 0.085)];
const STONE: Vec3 = Vec3::new(0.15, 0.14, 0.125);
const RUST: Vec3 = Vec3::new(0.18, 0.135, 0.085);
const LICHEN: Vec3 = Vec3::new(0.22, 0.235, 0.17);

// These numbers of pieces just cover the soil.
const LEAF_COUNT: usize = 4200;
const NEEDLE_COUNT: usize = 17_000;
const BLADE_COUNT: usize = 20_000;

fn soil(colour: Vec3) -> Canvas {
    Canvas::filled(|at| {
        let crumbs = Field(30).fractal(at * 6.0, 2);
        (colour * (1.0 + 0.45 * crumbs)).extend(1.0)
    })
}

/// Calls `add` at random places with a heading and a colour. Later ones lie on top, and are brighter.
fn strew(
    count: usize,
    [common, rare]: [Vec3; 2],
    mut add: impl FnMut(Vec2, f32, Vec3, &mut Random),
) {
    let mut random = Random::new(count as u64);
    for i in 0..count {
        let at = Vec2::new(random.range(0.0, 1.0), random.range(0.0, 1.0));
        let light = 0.55 + 0.55 * i as f32 / count as f32;
        let colour = common.lerp(rare, random.range(0.0, 1.0).powi(2)) * light;
        add(at, random.range(0.0, 360.0), colour, &mut random);
    }
}

fn add_sticks(canvas: &mut Canvas, count: usize) {
    const WIDTH: f32 = 0.006;
    const SHADOW_WIDTH: f32 = 0.008;
    const SHADOW_OFFSET: f32 = 0.003;

    strew(count, STICKS, |at, degrees, colour, random| {
        let end = at + tilted(degrees) * random.range(0.03, 0.15);
        canvas.stroke(
            at - SHADOW_OFFSET,
            end - SHADOW_OFFSET,
            SHADOW_WIDTH,
            colour * 0.25,
        );
        canvas.stroke(at, end, WIDTH, colour);
    });
}

pub fn litter() -> Canvas {
    let mut canvas = soil(LEAF_MOULD);
    strew(LEAF_COUNT, DEAD_LEAVES, |at, degrees, colour, random| {
        let kind = [Foliage::Oval, Foliage::Lobed][random.index(2)];
        let length = random.range(0.025, 0.048);
        add_blade(&mut canvas, kind, at, degrees, length, colour);
    });

    add_sticks(&mut canvas, 24);
    canvas
}

pub fn needles() -> Canvas {
    const WIDTH: f32 = 0.0028;

    let mut canvas = soil(NEEDLE_MOULD);
    strew(NEEDLE_COUNT, DEAD_NEEDLES, |at, degrees, colour, random| {
        let length = random.range(0.012, 0.032);
        canvas.stroke(at, at + tilted(degrees) * length, WIDTH, colour);
    });

    add_sticks(&mut canvas, 60);
    canvas
}

pub fn grass() -> Canvas {
    const WIDTH: f32 = 0.0042;

    let mut canvas = soil(TURF);
    strew(BLADE_COUNT, GRASS, |at, degrees, colour, random| {
        let length = random.range(0.012, 0.04);
        canvas.stroke(at, at + tilted(degrees) * length, WIDTH, colour);
    });
    canvas
}

/// Paints bedded and jointed stone with lichen. A brighter pixel stands higher.
pub fn rock() -> Canvas {
    Canvas::filled(|at| {
        let warped = at + Vec2::new(Field(33).fractal(at, 4), Field(35).fractal(at, 4)) * 0.035;
        let joints = |seed: u64, counts: Vec2, depth: f32| {
            let (to_joint, block) = Field(seed).cells(warped, counts);
            let in_joint = smoothstep(0.14, 0.0, to_joint);
            let openness = smoothstep(-0.3, 0.3, Field(seed).smooth(at));
            (1.0 - depth * in_joint * openness) * (0.78 + 0.44 * block)
        };
        let large_joints = joints(32, Vec2::new(3.0, 8.0), 0.8);
        let small_joints = joints(36, Vec2::new(9.0, 19.0), 0.45);
        let bedding = 1.0 + 0.3 * Field(34).fractal(warped * Vec2::new(2.0, 7.0), 4);

        let rust = smoothstep(-0.1, 0.7, Field(37).fractal(at, 3));
        let lichen = smoothstep(0.4, 0.55, Field(38).fractal(at * 3.0, 4));
        let colour = STONE.lerp(RUST, rust).lerp(LICHEN, lichen);
        (colour * large_joints * small_joints * bedding).extend(1.0)
    })
}

pub fn noise() -> Canvas {
    Canvas::filled(|at| {
        let [a, b, c, d] = [40, 41, 42, 43].map(|seed| Field(seed).fractal(at, 5));
        // The fourth channel is rougher, for foliage and flecks of sun.
        (0.5 + 0.5 * Vec4::new(a, b, c, 0.7 * d + 0.62 * Field(44).fractal(at * 4.0, 3)))
            .clamp(Vec4::ZERO, Vec4::ONE)
    })
}

/// Paints upright blades of grass, around mid-grey.
pub fn tuft() -> Canvas {
    let mut canvas = Canvas::clear();
    let mut random = Random::new(23);
    for _ in 0..34 {
        let mut at = Vec2::new(random.range(0.18, 0.82), 0.01);
        let lean = random.range(-1.0, 1.0);
        let length = random.range(0.05, 0.16);
        let colour = Vec3::new(0.42, 0.48, 0.45)
            .lerp(Vec3::new(0.8, 0.62, 0.55), random.range(0.0, 1.0).powi(2));

        for part in 0..6u8 {
            let next = at + tilted(lean * (6.0 + 6.0 * f32::from(part))) * length;
            let width = 0.008 * (1.0 - f32::from(part) / 7.0);
            if (0.02..0.98).contains(&next.x) {
                canvas.shape(at, at.lerp(next, 1.03), width, |_, aside| {
                    (width - aside.abs(), colour * (0.6 + 0.11 * f32::from(part)))
                });
            }
            at = next;
        }
    }

    canvas
}
