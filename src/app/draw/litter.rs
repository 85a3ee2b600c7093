//! What lies on the floor of one patch: fallen twigs and stones. They are decoration, and the numbers are set by eye.

use super::{
    Atlas, Vertices,
    contacts::Contact,
    vertices::{Finish, Shading},
};
use crate::{
    base::random::Random,
    forest::{species::Bark, terrain::Surface},
    plants::geometry::{
        Material, TreeMesh,
        textures::Texture,
        tube::{Ring, add_tube},
    },
};
use bevy::prelude::*;

/// Twigs range between these lengths. Even the thickest is thinner than any inventory counts as dead wood.
const TWIG_LENGTHS_M: [f32; 2] = [0.35, 2.2];
const TWIG_RADIUS_PER_M: f32 = 0.011;
const STONE_RADII_M: [f32; 2] = [0.05, 0.26];
const TWIG_COLOUR: Vec3 = Vec3::new(0.3, 0.235, 0.165);
const STONE_COLOUR: Vec3 = Vec3::new(1.25, 1.22, 1.1);
const MOSS_COLOUR: Vec3 = Vec3::new(0.55, 0.85, 0.25);

/// A twig's rings stray sideways, and rise off the ground, by these shares of its length.
const TWIG_CROOK: f32 = 0.05;
const MAX_TWIG_LIFT: f32 = 0.025;
/// A twig loses this share of its radius from base to tip.
const TWIG_TAPER: f32 = 0.65;
/// The side twig leaves at this angle in radians, and has this share of the twig's length.
const SIDE_TWIG_ANGLE: f32 = 0.6;
const SIDE_TWIG_LENGTH: f32 = 0.4;
/// The side twig starts at this share of the radius at the fork, and ends at this share of that at the twig's base.
const SIDE_TWIG_BASE: f32 = 0.7;
const SIDE_TWIG_TIP: f32 = 0.2;
/// A stone's surface swells and sinks by this share of its radius.
const STONE_LUMPINESS: f32 = 0.22;
/// The rock texture repeats this often in a metre.
const STONE_REPEATS_PER_M: f32 = 0.7;
/// A stone's sides get this share of the sky's light, and its top this much more.
const STONE_SIDE_LIGHT: f32 = 0.55;
const STONE_TOP_GAIN: f32 = 0.45;

#[derive(Default)]
pub struct Litter {
    twigs: TreeMesh,
    stones: TreeMesh,
}

/// Draws a random size, with small ones the commonest.
fn size_between([least, most]: [f32; 2], random: &mut Random) -> f32 {
    least.lerp(most, random.range(0.0, 1.0).powi(3))
}

impl Litter {
    /// Adds a crooked twig that has one side twig.
    pub fn add_twig(&mut self, at: Vec2, surface: &Surface, random: &mut Random) {
        let length_m = size_between(TWIG_LENGTHS_M, random);
        let along = Vec2::from_angle(random.angle()) * length_m;
        let tone = random.range(-0.8, 0.8);
        let mut ring = |place: Vec2, thickness: f32| {
            let place = place + random.offset().truncate() * length_m * TWIG_CROOK;
            let radius = length_m * TWIG_RADIUS_PER_M * thickness;
            let lift_m = radius + random.range(0.0, MAX_TWIG_LIFT) * length_m;
            Ring {
                centre: place.extend(surface.height(place) + lift_m),
                radius,
            }
        };

        let rings =
            [0.0, 0.35, 0.7, 1.0].map(|share| ring(at + along * share, 1.0 - TWIG_TAPER * share));
        let fork = Ring {
            radius: rings[1].radius * SIDE_TWIG_BASE,
            ..rings[1]
        };
        let side_twig = Vec2::from_angle(SIDE_TWIG_ANGLE).rotate(along) * SIDE_TWIG_LENGTH;
        let tip = ring(fork.centre.truncate() + side_twig, SIDE_TWIG_TIP);
        add_tube(&mut self.twigs, &rings, 3, tone);
        add_tube(&mut self.twigs, &[fork, tip], 3, tone);
    }

    /// Adds a stone that is half sunk and may have moss on top.
    pub fn add_stone(&mut self, at: Vec2, surface: &Surface, random: &mut Random) -> Contact {
        let radius_m = size_between(STONE_RADII_M, random);
        let centre = at.extend(surface.height(at));
        let radii = Vec3::new(
            random.range(0.8, 1.3),
            random.range(0.8, 1.3),
            random.range(0.5, 0.8),
        ) * radius_m;
        let skew = random.offset() * 4.0;
        let moss = random.range(-0.4, 1.2);

        let first = self.stones.vertices.len();
        self.stones.add_ellipsoid(centre, radii, 6, Material::Solid);
        for vertex in &mut self.stones.vertices[first..] {
            let lump = STONE_LUMPINESS * (vertex.normal.dot(skew) + skew.x).sin();
            vertex.position += (vertex.position - centre) * lump;
            vertex.uv = (vertex.position.truncate() + vertex.position.z) * STONE_REPEATS_PER_M;
            vertex.light = STONE_SIDE_LIGHT + STONE_TOP_GAIN * vertex.normal.z.max(0.0);
            vertex.tone = (moss * vertex.normal.z).clamp(0.0, 1.0);
        }
        Contact {
            at,
            radii_m: [radius_m * 0.8, radius_m * 2.0 + 0.1],
            darkness: 0.8,
        }
    }

    pub fn add_to(&self, vertices: &mut Vertices, atlas: &Atlas) {
        let [of_twigs, of_stones] =
            [Texture::Bark(Bark::Furrowed), Texture::Rock].map(|own| atlas.layer(&own));
        vertices.add(&self.twigs, |vertex| Shading {
            layer: of_twigs,
            finish: Finish::Plain,
            colour: TWIG_COLOUR * (1.0 + 0.5 * vertex.tone),
        });
        vertices.add(&self.stones, |vertex| Shading {
            layer: of_stones,
            finish: Finish::Plain,
            colour: STONE_COLOUR.lerp(MOSS_COLOUR, vertex.tone),
        });
    }
}
