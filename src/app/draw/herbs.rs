//! Grows one patch of the understorey: ferns in the shade, and grass in the open. The numbers are set by eye.

use super::{
    Atlas, Vertices,
    canopy::Canopy,
    contacts::Contact,
    litter::Litter,
    understorey::PATCH_M,
    vertices::{Finish, Shading},
};
use crate::{
    base::{
        maths::smoothstep,
        random::{Random, mix},
    },
    forest::{species::Season, terrain::Surface},
    plants::geometry::{
        Material, Spray, TreeMesh,
        textures::{Field, Texture},
    },
};
use bevy::prelude::*;

/// Between these gradients the floor turns to rock, where this share of the plants is left out.
const ROCKY_SLOPE: [f32; 2] = [0.55, 0.8];
const BARE_ON_ROCK: f32 = 0.93;
/// Ferns come in between these degrees of shade.
const FERN_SHADE: [f32; 2] = [0.22, 0.4];
/// These are the chances of a fern in the midst of a colony, and anywhere in the shade.
const FERN_IN_COLONY: f32 = 0.13;
const FERN_ANYWHERE: f32 = 0.004;
/// Grass comes in as the canopy cover falls from the first value to the second.
const GRASS_COVER: [f32; 2] = [0.75, 0.1];
/// These are the chances of a tuft in the open, and anywhere.
const GRASS_IN_OPEN: f32 = 0.9;
const GRASS_ANYWHERE: f32 = 0.02;
/// The noise that places fern colonies and lush grass repeats over these lengths.
const COLONY_SCALE_M: f32 = 70.0;
const LUSHNESS_SCALE_M: f32 = 45.0;
/// Plants start just below the surface, so that none floats.
const SUNK_M: f32 = 0.02;

/// A patch under a closed canopy has about this many fallen twigs and stones.
const TWIGS_A_PATCH: f32 = 26.0;
const STONES_A_PATCH: f32 = 5.0;
const FERN_CONTACT: Contact = Contact {
    at: Vec2::ZERO,
    radii_m: [0.12, 0.85],
    darkness: 0.75,
};

/// Ferns have these colours from spring to winter.
const FERN_COLOURS: [Vec3; 4] = [
    Vec3::new(0.19, 0.32, 0.05),
    Vec3::new(0.125, 0.24, 0.04),
    Vec3::new(0.34, 0.24, 0.045),
    Vec3::new(0.25, 0.125, 0.05),
];
const GRASS_COLOUR: Vec3 = Vec3::new(0.16, 0.245, 0.05);
/// A plant of higher tone is yellower.
const COLOUR_PER_TONE: Vec3 = Vec3::new(0.35, 0.15, 0.0);
/// A plant's base gets this much less of the sky's light than its tip.
const BASE_SHADE: f32 = 0.35;

/// A fern colony is at its densest where its noise reaches this value.
const FULL_COLONY: f32 = 0.55;
/// For each unit of lushness, grass grows as if the cover were this much less, and is taller by this share.
const COVER_PER_LUSHNESS: f32 = 0.45;
const HEIGHT_PER_LUSHNESS: f32 = 0.6;
/// A plant's tone varies at random by up to this much either way.
const TONE_SPREAD: f32 = 0.6;
/// A tuft's card reaches this share of its height to each side, and this much more.
const TUFT_SPREAD: f32 = 0.6;
const TUFT_BASE_M: f32 = 0.17;
/// A card's top is displaced at random by this share of its height.
const TUFT_LEAN: f32 = 0.2;

/// What ferns and tufts have in common.
struct Herb {
    foot: Vec3,
    turn: f32,
    tone: f32,
}

/// Builds the vertices of one patch, and returns them with the contact shadows of its ferns and stones.
pub fn grow(
    patch: IVec2,
    tries: usize,
    (surface, canopy): (&Surface, &Canopy),
    season: Season,
    atlas: &Atlas,
) -> (Vertices, Vec<Contact>) {
    let ramp = |[from, to]: [f32; 2], value: f32| smoothstep(from, to, value);
    let shade = ramp(
        FERN_SHADE,
        canopy.shade_around((patch.as_vec2() + 0.5) * PATCH_M, 1.0),
    );
    let mut random = Random::new(mix(patch.x as u64, patch.y as u64));
    let mut ferns = TreeMesh::default();
    let mut grass = TreeMesh::default();
    let mut litter = Litter::default();
    let mut contacts = Vec::new();

    for _ in 0..tries {
        let at =
            (patch.as_vec2() + Vec2::new(random.range(0.0, 1.0), random.range(0.0, 1.0))) * PATCH_M;
        let roll = random.range(0.0, 1.0);
        // Dividing by `tries` gives as many twigs and stones at every quality.
        let [twig_chance, stone_chance] =
            [TWIGS_A_PATCH, STONES_A_PATCH].map(|count| count * canopy.cover(at) / tries as f32);
        match random.range(0.0, 1.0) {
            roll if roll < twig_chance => litter.add_twig(at, surface, &mut random),
            roll if roll < twig_chance + stone_chance => {
                contacts.push(litter.add_stone(at, surface, &mut random))
            }
            _ => {}
        }
        if random.range(0.0, 1.0) < ramp(ROCKY_SLOPE, gradient(surface, at)) * BARE_ON_ROCK {
            continue;
        }

        let colony = smoothstep(0.0, FULL_COLONY, Field(60).fractal(at / COLONY_SCALE_M, 3));
        let lushness = Field(61).fractal(at / LUSHNESS_SCALE_M, 3);
        let fern_chance = (FERN_IN_COLONY * colony + FERN_ANYWHERE) * shade;
        let openness = ramp(
            GRASS_COVER,
            canopy.cover(at) - lushness * COVER_PER_LUSHNESS,
        );
        let grass_chance = GRASS_IN_OPEN * openness + GRASS_ANYWHERE;

        let herb = Herb {
            foot: at.extend(surface.height(at) - SUNK_M),
            turn: random.angle(),
            tone: random.range(-TONE_SPREAD, TONE_SPREAD) + lushness,
        };
        if roll < fern_chance {
            add_fern(&mut ferns, &herb, season, &mut random);
            contacts.push(Contact { at, ..FERN_CONTACT });
        } else if roll > 1.0 - grass_chance {
            add_tuft(&mut grass, &herb, lushness, &mut random);
        }
    }

    let mut vertices = Vertices::default();
    for (mut mesh, texture, colour) in [
        (ferns, Texture::Fern, FERN_COLOURS[season as usize]),
        (grass, Texture::Tuft, GRASS_COLOUR * grass_tint(season)),
    ] {
        for vertex in &mut mesh.vertices {
            vertex.light = 1.0 - BASE_SHADE * vertex.uv.y;
        }
        let layer = atlas.layer(&texture);
        vertices.add(&mesh, |vertex| Shading {
            layer,
            finish: Finish::Herb,
            colour: colour * (Vec3::ONE + COLOUR_PER_TONE * vertex.tone),
        });
    }
    litter.add_to(&mut vertices, atlas);
    (vertices, contacts)
}

/// Returns the season's tint for the tufts and for the meadow under them.
pub fn grass_tint(season: Season) -> Vec3 {
    match season {
        Season::Spring => Vec3::new(1.05, 1.15, 0.9),
        Season::Summer => Vec3::ONE,
        Season::Autumn => Vec3::new(1.3, 0.98, 0.95),
        Season::Winter => Vec3::new(1.5, 0.9, 1.5),
    }
}

/// Returns the ground's rise over one metre.
fn gradient(surface: &Surface, at: Vec2) -> f32 {
    let rises =
        Vec2::AXES.map(|axis| surface.height(at + axis * 0.5) - surface.height(at - axis * 0.5));
    Vec2::from(rises).length()
}

/// Adds a rosette of fronds, each turned by the golden angle from the last.
fn add_fern(mesh: &mut TreeMesh, herb: &Herb, season: Season, random: &mut Random) {
    const FRONDS: u8 = 7;
    const GOLDEN_ANGLE: f32 = 2.4;

    let length_m = random.range(0.45, 0.85);
    // Dead fronds lie almost flat.
    let rise = if season == Season::Winter { 0.4 } else { 1.0 };
    for frond in 0..FRONDS {
        let outward = Vec2::from_angle(herb.turn + f32::from(frond) * GOLDEN_ANGLE);
        let heading = outward.extend(rise * random.range(0.3, 0.95)).normalize();
        let length = length_m * random.range(0.75, 1.1);
        Spray {
            base: herb.foot,
            heading,
            up: Vec3::Z,
            length,
            tone: herb.tone,
        }
        .add_to(mesh, Material::Spray, false);
    }
}

/// Adds a tuft of grass as two crossed cards, which are lit as the ground is.
fn add_tuft(mesh: &mut TreeMesh, herb: &Herb, lushness: f32, random: &mut Random) {
    let height_m = random.range(0.16, 0.36) * (1.0 + lushness * HEIGHT_PER_LUSHNESS);
    let half_width_m = height_m * TUFT_SPREAD + TUFT_BASE_M;
    let first = mesh.vertices.len();

    for quarter in [0.0, std::f32::consts::FRAC_PI_2] {
        let side = Vec2::from_angle(herb.turn + quarter).extend(0.0) * half_width_m;
        let up = Vec3::Z * height_m + random.offset() * height_m * TUFT_LEAN;
        let [left, right] = [herb.foot - side, herb.foot + side];
        mesh.add_card([left, right, right + up, left + up], Material::Spray);
    }

    for vertex in &mut mesh.vertices[first..] {
        vertex.tone = herb.tone;
        vertex.normal = Vec3::Z;
    }
}
