//! Bark and sawn wood. Brighter is higher, which the shader uses for relief.
//!
//! The numbers are set by eye, so that each picture is mid-grey on average.

use super::{Canvas, Field};
use crate::{base::maths::smoothstep, forest::species::Bark};
use glam::{Vec2, Vec3};
use std::f32::consts::TAU;

/// Cracks wander by this share of the tile, or they would look ruled.
const WANDER: f32 = 0.016;
/// The deepest crack keeps this much brightness, so that it still takes the species' colour.
const MIN_HEIGHT: f32 = 0.02;
const LICHEN_TINT: Vec3 = Vec3::new(0.95, 1.22, 1.15);
const LICHEN_STRENGTH: f32 = 0.55;

/// A net of cracks divides bark into plates.
struct Plates {
    /// This many plates lie across the tile, and along it.
    counts: Vec2,
    /// A crack's width is this share of a plate's.
    crack_width: f32,
    /// A crack takes away this share of the brightness.
    crack_depth: f32,
}

impl Plates {
    const FURROWS: Self = Self {
        counts: Vec2::new(15.0, 3.0),
        crack_width: 0.55,
        crack_depth: 0.72,
    };
    const CROSS_CRACKS: Self = Self {
        counts: Vec2::new(9.0, 13.0),
        crack_width: 0.1,
        crack_depth: 0.18,
    };
    const SLABS: Self = Self {
        counts: Vec2::new(8.0, 4.0),
        crack_width: 0.2,
        crack_depth: 0.72,
    };
    const FLAKES: Self = Self {
        counts: Vec2::new(22.0, 18.0),
        crack_width: 0.2,
        crack_depth: 0.2,
    };
    const SCALES: Self = Self {
        counts: Vec2::new(17.0, 12.0),
        crack_width: 0.35,
        crack_depth: 0.55,
    };
    const STRIPS: Self = Self {
        counts: Vec2::new(24.0, 2.0),
        crack_width: 0.5,
        crack_depth: 0.42,
    };

    fn height(&self, at: Vec2) -> f32 {
        let (to_crack, plate) = Field(5).cells(at, self.counts);
        let out_of_crack = smoothstep(0.0, self.crack_width, to_crack);
        let own_shade = 0.8 + 0.4 * plate;
        (1.0 - self.crack_depth + self.crack_depth * out_of_crack) * own_shade
    }
}

pub fn bark(kind: Bark) -> Canvas {
    Canvas::filled(|at| {
        let grain = Field(1).fractal(at * Vec2::new(6.0, 2.0), 3);
        let blotch = Field(2).fractal(at, 4);
        let wander = Vec2::new(
            Field(3).fractal(at * Vec2::new(1.0, 2.0), 3),
            Field(4).fractal(at * 2.0, 2),
        );
        if kind == Bark::Peeling {
            return peeling(at + wander * WANDER, grain).extend(1.0);
        }

        // Birch stays white, and bamboo green.
        let strength = if matches!(kind, Bark::Birch | Bark::Jointed) {
            0.0
        } else {
            LICHEN_STRENGTH
        };
        let height = height(
            kind,
            at + wander * WANDER * f32::from(kind != Bark::Jointed),
            grain,
            blotch,
        )
        .max(MIN_HEIGHT);
        let lichen = smoothstep(0.25, 0.7, blotch + 0.4 * grain) * strength;
        (Vec3::ONE.lerp(LICHEN_TINT, lichen) * height).extend(1.0)
    })
}

/// Returns the colour of bark that is shed in strips: new cream, older grey, and brown about to fall.
fn peeling(at: Vec2, grain: f32) -> Vec3 {
    const NEW: Vec3 = Vec3::new(0.72, 0.7, 0.64);
    const OLDER: Vec3 = Vec3::new(0.33, 0.38, 0.44);
    const LOOSE: Vec3 = Vec3::new(0.36, 0.2, 0.11);

    let strips = |seed: u64| {
        let streaks = Field(seed).fractal(at * Vec2::new(1.0, 0.0), 3);
        streaks + 0.6 * Field(seed + 1).fractal(at, 2)
    };
    let aged = NEW.lerp(OLDER, smoothstep(0.0, 0.08, strips(12)));
    aged.lerp(LOOSE, smoothstep(0.3, 0.35, strips(14))) * (1.0 + 0.12 * grain)
}

/// Returns the bark's relief at a point. `grain` is fine noise along the stem, and `blotch` is broad noise.
fn height(kind: Bark, at: Vec2, grain: f32, blotch: f32) -> f32 {
    match kind {
        Bark::Furrowed => {
            0.68 * Plates::FURROWS.height(at) * Plates::CROSS_CRACKS.height(at) + 0.11 * grain
        }
        Bark::Plated => 0.62 * Plates::SLABS.height(at) * Plates::FLAKES.height(at) + 0.08 * grain,
        Bark::Scaly => 0.59 * Plates::SCALES.height(at) + 0.08 * grain + 0.05 * blotch,
        Bark::Ringed => {
            let scars = smoothstep(0.7, 1.0, (at.y * 9.0 * TAU).sin());
            (0.55 + 0.12 * grain + 0.08 * blotch) * (1.0 - 0.5 * scars)
        }
        Bark::Jointed => {
            // Under each dark node lies a band of white wax.
            let to_node = (at.y * 2.0).fract() - 0.5;
            let node = smoothstep(0.03, 0.012, to_node.abs());
            let wax = smoothstep(0.07, 0.0, (to_node + 0.06).abs());
            (0.48 + 0.05 * grain + 0.5 * wax) * (1.0 - 0.75 * node)
        }
        Bark::Smooth | Bark::Peeling => {
            let wrinkles = Field(6).fractal(at * Vec2::new(2.0, 9.0), 3);
            let stains = smoothstep(0.55, 0.8, Field(11).fractal(at * Vec2::new(2.0, 4.0), 3));
            (0.5 + 0.13 * blotch + 0.07 * wrinkles + 0.05 * grain) * (1.0 - 0.45 * stains)
        }
        Bark::Fibrous => {
            let fibres = Field(7).fractal(at * Vec2::new(9.0, 1.0), 3);
            0.56 * Plates::STRIPS.height(at) + 0.15 * fibres
        }
        Bark::Birch => {
            let lenticels = smoothstep(0.5, 0.75, Field(8).smooth(at * Vec2::new(1.0, 9.0)));
            let scars = smoothstep(0.42, 0.56, Field(9).fractal(at, 4));
            (0.5 + 0.04 * blotch) * (1.0 - 0.65 * lenticels) * (1.0 - 0.9 * scars)
        }
    }
}

/// Paints the sawn face of a stump.
pub fn cut() -> Canvas {
    const HEARTWOOD: Vec3 = Vec3::new(0.44, 0.38, 0.33);
    const SAPWOOD: Vec3 = Vec3::splat(0.53);
    const BARK: Vec3 = Vec3::splat(0.09);
    /// The wave runs through this many radians from the pith to the edge, which makes 15 rings.
    const RING_FREQUENCY: f32 = 95.0;

    Canvas::filled(|at| {
        let radius = at.distance(Vec2::splat(0.5)) * 2.0;
        let wobble = 0.015 * Field(10).fractal(at, 2);
        let rings = ((radius + wobble) * RING_FREQUENCY).sin();

        let wood = HEARTWOOD.lerp(SAPWOOD, smoothstep(0.4, 0.6, radius)) * (1.0 + 0.13 * rings);
        wood.lerp(BARK, smoothstep(0.88, 0.91, radius)).extend(1.0)
    })
}
