//! Grows one patch of the understorey by its floor's recipe. The numbers are set by eye.

use super::{
    Atlas, Vertices,
    canopy::Canopy,
    contacts::Contact,
    floors::{Build, Plant, Recipe, Year},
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
    plants::geometry::{Material, Spray, TreeMesh, textures::Field},
};
use bevy::prelude::*;

/// Between these gradients the floor turns to rock, where this share of the plants is left out.
const ROCKY_SLOPE: [f32; 2] = [0.55, 0.8];
const BARE_ON_ROCK: f32 = 0.93;
/// A plant dies out over this much cover beyond those that it thrives in.
const COVER_MARGIN: f32 = 0.25;
/// The noise that places colonies and lush ground repeats over these lengths.
const COLONY_SCALE_M: f32 = 70.0;
const LUSHNESS_SCALE_M: f32 = 45.0;
/// A colony is at its densest where its noise reaches this value.
const FULL_COLONY: f32 = 0.45;
/// For each unit of lushness, plants grow as if the cover were this much less, and are taller by this share.
const COVER_PER_LUSHNESS: f32 = 0.3;
const HEIGHT_PER_LUSHNESS: f32 = 0.3;
/// Plants start just below the surface, so that none floats.
const SUNK_M: f32 = 0.02;
/// A patch under a closed canopy has about this many fallen twigs.
const TWIGS_A_PATCH: f32 = 26.0;

/// A plant's tone varies at random by up to this much either way, and one of higher tone is yellower.
const TONE_SPREAD: f32 = 0.6;
const COLOUR_PER_TONE: Vec3 = Vec3::new(0.35, 0.15, 0.0);
/// A card's base gets this much less of the sky's light than its tip.
const BASE_SHADE: f32 = 0.35;
/// A fern or a shrub darkens the floor by this much, between these shares of its size from its foot.
const CONTACT_DARKNESS: f32 = 0.75;
const CONTACT_RADII: [f32; 2] = [0.2, 1.3];
const GOLDEN_ANGLE: f32 = 2.4;

/// What a patch grows on and under.
pub struct Site<'a> {
    pub surface: &'a Surface,
    pub canopy: &'a Canopy,
    pub recipe: &'a Recipe,
    pub season: Season,
}

/// One plant of the floor.
struct Herb {
    foot: Vec3,
    size_m: f32,
    turn: f32,
    tone: f32,
}

/// Builds the vertices of one patch, and returns them with the contact shadows of its plants and stones.
pub fn grow(patch: IVec2, tries: usize, site: &Site, atlas: &Atlas) -> (Vertices, Vec<Contact>) {
    let Site {
        surface,
        canopy,
        recipe,
        season,
    } = *site;
    let mut meshes = vec![TreeMesh::default(); recipe.plants.len()];
    let mut litter = Litter::default();
    let mut contacts = Vec::new();

    for attempt in 0..tries as u64 {
        // Each place has its own luck, so what grows there stays when the canopy changes elsewhere.
        let mut random = Random::new(mix(mix(patch.x as u64, patch.y as u64), attempt));
        let within = Vec2::new(random.range(0.0, 1.0), random.range(0.0, 1.0));
        let at = (patch.as_vec2() + within) * PATCH_M;
        let cover = canopy.settled_cover(at);

        // Counting in tries gives as many twigs and stones at every quality.
        match random.range(0.0, tries as f32) {
            roll if roll < recipe.stones * smoothstep(0.0, COVER_MARGIN, cover) => {
                contacts.push(litter.add_stone(at, surface, &mut random));
                continue;
            }
            roll if tries as f32 - roll < TWIGS_A_PATCH * cover => {
                litter.add_twig(at, surface, &mut random);
                continue;
            }
            _ => {}
        }

        let lushness = Field(61).fractal(at / LUSHNESS_SCALE_M, 3);
        let rockiness = smoothstep(ROCKY_SLOPE[0], ROCKY_SLOPE[1], gradient(surface, at));
        let mut roll = random.range(0.0, 1.0) / (1.0 - rockiness * BARE_ON_ROCK);
        let felt_cover = cover * (1.0 - lushness * COVER_PER_LUSHNESS);
        let chosen = recipe.plants.iter().zip(0..).position(|(plant, number)| {
            roll -= chance_of(plant, number, at, felt_cover);
            roll < 0.0
        });
        let Some(number) = chosen else { continue };

        let plant = &recipe.plants[number];
        let [least_m, most_m] = plant.sizes_m;
        let herb = Herb {
            foot: at.extend(surface.height(at) - SUNK_M),
            size_m: (random.range(least_m, most_m) * (1.0 + lushness * HEIGHT_PER_LUSHNESS))
                .min(most_m),
            turn: random.angle(),
            tone: random.range(-TONE_SPREAD, TONE_SPREAD) + lushness,
        };
        let is_dead = season == Season::Winter && plant.year == Year::Withering;
        match plant.build {
            Build::Tuft => add_tuft(&mut meshes[number], &herb, &mut random),
            Build::Fern => add_fern(&mut meshes[number], &herb, is_dead, &mut random),
            Build::Shrub(_) => add_shrub(&mut meshes[number], &herb, &mut random),
        }
        if plant.build != Build::Tuft {
            contacts.push(Contact {
                at,
                radii_m: CONTACT_RADII.map(|share| share * herb.size_m),
                darkness: CONTACT_DARKNESS,
            });
        }
    }

    let mut vertices = Vertices::default();
    for (plant, mut mesh) in recipe.plants.iter().zip(meshes) {
        for vertex in &mut mesh.vertices {
            vertex.light *= 1.0 - BASE_SHADE * vertex.uv.y;
        }
        let layer = atlas.layer(&plant.build.texture());
        let colour = plant.colour * plant.year.tint(season);
        vertices.add(&mesh, |vertex| Shading {
            layer,
            finish: Finish::Herb,
            colour: colour * (Vec3::ONE + COLOUR_PER_TONE * vertex.tone),
        });
    }
    litter.add_to(&mut vertices, atlas);
    (vertices, contacts)
}

/// Each plant of a recipe has its own colonies, which go by its `number`.
fn chance_of(plant: &Plant, number: u64, at: Vec2, cover: f32) -> f32 {
    let [least, most] = plant.covers;
    let suits = smoothstep(least - COVER_MARGIN, least, cover)
        * smoothstep(most + COVER_MARGIN, most, cover);
    let noise = Field(62 + number).fractal(at / COLONY_SCALE_M, 3);
    let colony = smoothstep(0.0, FULL_COLONY, noise);
    plant.chance * suits * plant.scattered.lerp(1.0, colony)
}

/// Returns the ground's rise over one metre.
fn gradient(surface: &Surface, at: Vec2) -> f32 {
    let rises =
        Vec2::AXES.map(|axis| surface.height(at + axis * 0.5) - surface.height(at - axis * 0.5));
    Vec2::from(rises).length()
}

/// Adds a rosette of fronds, each turned by the golden angle from the last.
fn add_fern(mesh: &mut TreeMesh, herb: &Herb, is_dead: bool, random: &mut Random) {
    const FRONDS_PER_M: f32 = 11.0;

    // Dead fronds lie almost flat.
    let rise = if is_dead { 0.4 } else { 1.0 };
    for frond in 0..(herb.size_m * FRONDS_PER_M) as u8 {
        let outward = Vec2::from_angle(herb.turn + f32::from(frond) * GOLDEN_ANGLE);
        let heading = outward.extend(rise * random.range(0.3, 1.1)).normalize();
        Spray {
            base: herb.foot,
            heading,
            up: Vec3::Z,
            length: herb.size_m * random.range(0.75, 1.0),
            tone: herb.tone,
        }
        .add_to(mesh, Material::Spray, false);
    }
}

/// Adds a dome of leafy sprays, which are darker toward the ground.
fn add_shrub(mesh: &mut TreeMesh, herb: &Herb, random: &mut Random) {
    /// A shrub has this many sprays, and this many more for each metre of its height.
    const LEAST_SPRAYS: f32 = 3.0;
    const SPRAYS_PER_M: f32 = 22.0;
    /// A spray of this length shows its leaves at about their true size.
    const MAX_SPRAY_M: f32 = 0.62;
    /// The dome is this many times as wide from its middle as it is high.
    const SPREAD: f32 = 0.9;
    const LIGHT_AT_FOOT: f32 = 0.65;

    let count = LEAST_SPRAYS + SPRAYS_PER_M * herb.size_m;
    let length = (herb.size_m * 1.1).min(MAX_SPRAY_M);
    for number in 0..count as u8 {
        let up = (f32::from(number) + 1.0) / count;
        let outward = Vec2::from_angle(herb.turn + f32::from(number) * GOLDEN_ANGLE);
        let on_dome = (outward * (1.0 - up * up).max(0.0).sqrt() * SPREAD).extend(up.max(0.3));
        let heading = (on_dome + random.offset() * 0.35).normalize_or(Vec3::Z);

        let first = mesh.vertices.len();
        Spray {
            base: herb.foot + on_dome * herb.size_m - heading * length,
            heading,
            up: Vec3::Z + random.offset() * 0.7,
            length,
            tone: herb.tone + random.range(-0.3, 0.3),
        }
        .add_to(mesh, Material::Spray, false);
        for vertex in &mut mesh.vertices[first..] {
            vertex.normal = on_dome + Vec3::Z * 0.5;
            vertex.light = LIGHT_AT_FOOT.lerp(1.0, up);
        }
    }
}

/// Adds a tuft of grass as two crossed cards, which are lit as the ground is.
fn add_tuft(mesh: &mut TreeMesh, herb: &Herb, random: &mut Random) {
    /// A card reaches this share of its height to each side, and this much more.
    const SPREAD: f32 = 0.6;
    const BASE_M: f32 = 0.17;
    /// Its top is displaced at random by this share of its height.
    const LEAN: f32 = 0.2;

    let half_width_m = herb.size_m * SPREAD + BASE_M;
    let first = mesh.vertices.len();
    for quarter in [0.0, std::f32::consts::FRAC_PI_2] {
        let side = Vec2::from_angle(herb.turn + quarter).extend(0.0) * half_width_m;
        let up = (Vec3::Z + random.offset() * LEAN) * herb.size_m;
        let [left, right] = [herb.foot - side, herb.foot + side];
        mesh.add_card([left, right, right + up, left + up], Material::Spray);
    }

    for vertex in &mut mesh.vertices[first..] {
        vertex.tone = herb.tone;
        vertex.normal = Vec3::Z;
    }
}
