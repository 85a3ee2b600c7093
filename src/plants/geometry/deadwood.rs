//! Bare dead trees, stumps and logs, which look the same in every style. Their proportions are set by eye.

use super::{
    Detail, Material, RandomStream, Specimen, Spray, TreeMesh, Vertex,
    foliage::outline_point,
    stem::{BREAST_HEIGHT_M, Stem},
    tube::{Limb, Ring, add_cut, add_tube},
};
use crate::{
    base::{plane::bearing, random::Random},
    forest::{CrownCurve, species::Habit},
};
use glam::{FloatExt, Vec2, Vec3};
use std::f32::consts::TAU;

pub const STUMP_HEIGHT_M: f32 = 0.3;

/// Each branch turns from the last by about the golden angle, in radians, so that none stands above another.
const BRANCH_TURN: f32 = 2.4;
const SNAG_LIMBS_PER_M: f32 = 2.5;
/// A snag's limbs end within this share of its old crown's length.
const SNAG_LIMB_SPAN: f32 = 0.93;
/// A limb rises this far for each metre outward: a dead conifer's limbs droop, and a broadleaf's climb.
const CONIFER_RISE: f32 = -0.15;
const BROADLEAF_RISE: f32 = 0.7;
/// A snag's limbs have broken off at between these shares of the old crown's radius.
const BROKEN_AT: [f32; 2] = [0.35, 0.9];
const LIMB_PER_STEM_RADIUS: f32 = 0.28;

/// A conifer has shed its dead branches below this share of its crown base, and wherever they would hide the paint.
const SHED_BELOW: f32 = 0.3;
const CLEAR_OF_PAINT_M: f32 = BREAST_HEIGHT_M + 1.2;
const DEAD_BRANCHES_PER_M: f32 = 3.0;
/// The longest dead branch has the first length on a young tree and the second on an old one.
const MAX_DEAD_BRANCH_M: [f32; 2] = [1.6, 4.2];
/// A dead branch's radius is this share of its length.
const DEAD_BRANCH_RADIUS: f32 = 0.02;
/// Halfway up the bare stem, this share of the dead branches are only stubs. Lower down there are more.
const STUB_SHARE: f32 = 0.35;
/// A species that keeps all its dead foliage has it above this share of the dead branches' span.
const WITHERED_ABOVE: f32 = 0.72;

/// Before its top broke, a tree is taken to have been at least this many diameters tall, and at least this many metres.
const MIN_SLENDERNESS: f32 = 45.0;
const MIN_WHOLE_M: f32 = 2.0;

/// A snag's longest splinter is this many of its radii long, but no more than this share of its height.
const SPLINTER_RADII: f32 = 6.0;
const MAX_SPLINTER_SHARE: f32 = 0.3;
/// On the low side of the break they keep the square of this share of their length.
const LOW_SIDE_SHARE: f32 = 0.45;
/// Their points are bare, pale wood.
const SPLINTER_TONE: f32 = 3.0;
const HOLLOW_LIGHT: f32 = 0.3;

/// A log's radius at the butt, and the radius that it loses toward the tip, are these multiples of that at breast
/// height.
const LOG_BUTT: f32 = 1.05;
const LOG_TAPER: f32 = 0.8;
/// A log's axis lies only this share of its radius above the ground, since it has sunk into the litter.
const LOG_BEDDING: f32 = 0.75;
const LOG_TONE: f32 = -0.4;

pub fn add_snag(mesh: &mut TreeMesh, tree: &Specimen) {
    let crown = &tree.crown;
    let mut random = tree.random(RandomStream::Snag);
    let stem = whole_stem(tree);
    let splinters_m =
        (stem.radius(crown.top_m) * SPLINTER_RADII).min(crown.top_m * MAX_SPLINTER_SHARE);
    let break_m = crown.top_m - splinters_m;
    stem.add_to(mesh, break_m, tree.detail);
    add_splinters(mesh, Stem::sides(tree.detail), splinters_m, &mut random);
    if tree.species.habit.is_monocot() {
        return;
    }
    let rise = if tree.species.habit == Habit::Conifer {
        CONIFER_RISE
    } else {
        BROADLEAF_RISE
    };
    let count = (crown.length_m() * SNAG_LIMBS_PER_M).clamp(4.0, 44.0) as usize;

    for number in 0..count {
        // The limbs are evenly spaced, and leave the very top bare.
        let z =
            crown.base_m + crown.length_m() * (number as f32 + 0.5) / count as f32 * SNAG_LIMB_SPAN;
        let toward = Vec2::from_angle(number as f32 * BRANCH_TURN);
        let reach =
            outline_point(crown, z, toward).truncate() * random.range(BROKEN_AT[0], BROKEN_AT[1]);

        let start_m = (z - reach.length() * rise).max(crown.base_m);
        // Above the break there is no stem left to hold a limb.
        if start_m > break_m {
            continue;
        }

        let start = stem.centre(start_m);
        let end = reach.extend(z);
        let crook = random.offset() * reach.length() * 0.15;
        let limb = Limb {
            start,
            control: start.midpoint(end) + crook,
            end,
            radius: stem.radius(start.z) * LIMB_PER_STEM_RADIUS,
        };

        if number % tree.detail.pick([3, 1, 1]) == 0 {
            add_dead_limb(mesh, &limb, Material::Twigs, tree.detail);
        }
    }

    for vertex in &mut mesh.vertices {
        vertex.position.z = vertex.position.z.clamp(0.0, crown.top_m);
    }
}

/// Sets splinters on the stem's last ring, around a rotten hollow. One has the full length, and so the measured height.
fn add_splinters(mesh: &mut TreeMesh, sides: usize, length_m: f32, random: &mut Random) {
    let ring = mesh.vertices[mesh.vertices.len() - sides - 1..].to_vec();
    let middle = ring[..sides].iter().map(|own| own.position).sum::<Vec3>() / sides as f32;
    let hollow = Vertex {
        position: middle,
        normal: Vec3::Z,
        light: HOLLOW_LIGHT,
        ..ring[0]
    };
    mesh.add_fan([hollow].into_iter().chain(ring.iter().copied()));

    let tallest = random.index(sides);
    for side in 0..sides {
        // The break slants down and away from the tallest splinter.
        let turn = (side as f32 - tallest as f32) / sides as f32 * TAU;
        let slant = LOW_SIDE_SHARE.lerp(1.0, (1.0 + turn.cos()) / 2.0);
        let raggedness = if side == tallest {
            1.0
        } else {
            random.range(0.3, 0.95)
        };
        let rise_m = length_m * slant * slant * raggedness;

        // Each is as wide as two sides, so that they overlap.
        let [left, right] = [ring[side.max(1) - 1], ring[side + 1]];
        let point = Vertex {
            position: ring[side].position + Vec3::Z * rise_m,
            uv: ring[side].uv - Vec2::Y * rise_m,
            tone: SPLINTER_TONE,
            ..ring[side]
        };
        mesh.add_fan([point, left, ring[side], right]);
    }
}

/// Adds a dead limb, with a card of twigs on its outer part.
fn add_dead_limb(mesh: &mut TreeMesh, limb: &Limb, material: Material, detail: Detail) {
    limb.add_to(mesh, detail.pick([1, 2, 4]), detail.pick([3, 3, 5]));

    let twigs = Spray {
        base: limb.at(0.4),
        heading: limb.heading(0.6),
        up: Vec3::Z,
        length: limb.length() * 0.6,
        tone: 0.0,
    };
    twigs.add_to(mesh, material, false);
}

/// Adds the dead branches that a conifer keeps below its crown. They are denser and longer toward the crown.
pub fn add_dead_branches(mesh: &mut TreeMesh, tree: &Specimen, stem: &Stem) {
    let crown = &tree.crown;
    let lowest_m = (crown.base_m * SHED_BELOW).max(CLEAR_OF_PAINT_M);
    let has_room = crown.base_m >= lowest_m + 0.5;
    if tree.species.habit != Habit::Conifer || !has_room {
        return;
    }

    let mut random = tree.random(RandomStream::DeadBranches);
    let span_m = crown.base_m - lowest_m;
    let count = (span_m * DEAD_BRANCHES_PER_M).min(tree.detail.pick([5.0, 22.0, 48.0])) as usize;

    for number in 0..count {
        let share = random.range(0.0, 1.0).sqrt();
        let toward = Vec2::from_angle(number as f32 * BRANCH_TURN);
        let max_for_age_m = MAX_DEAD_BRANCH_M[0].lerp(MAX_DEAD_BRANCH_M[1], tree.age());
        let longest_m = (crown.reach_m(toward) * 0.7).min(max_for_age_m);
        let share_for_height = 0.3 + 0.7 * share;
        let length = longest_m * share_for_height * random.range(0.6, 1.0);

        let heading = toward.extend(random.range(-0.35, 0.05)).normalize();
        let z = lowest_m + span_m * share;
        let start = stem.centre(z);
        let is_stub = random.range(0.0, 1.0) < STUB_SHARE * (1.5 - share);
        let kept_m = stem.radius(z) + if is_stub { length * 0.3 } else { length };

        // The branch sags under its own weight.
        let limb = Limb {
            start,
            control: start + heading * kept_m * 0.55,
            end: start + (heading + random.offset() * 0.12 - Vec3::Z * 0.2) * kept_m,
            radius: (length * DEAD_BRANCH_RADIUS + 0.004)
                .min(stem.radius(z) * LIMB_PER_STEM_RADIUS),
        };
        if is_stub {
            limb.add_to(mesh, 1, 3);
        } else {
            // The branches that died last may still have their brown foliage.
            let keeps_foliage = share * tree.species.withering > WITHERED_ABOVE;
            let twigs = if keeps_foliage {
                Material::WitheredSpray
            } else {
                Material::Twigs
            };
            add_dead_limb(mesh, &limb, twigs, tree.detail.min(Detail::Medium));
        }
    }
}

pub fn add_stump(mesh: &mut TreeMesh, tree: &Specimen) {
    whole_stem(tree).add_to(mesh, STUMP_HEIGHT_M.min(tree.crown.top_m), tree.detail);
    let sides = Stem::sides(tree.detail);
    add_cut(mesh, mesh.vertices.len() - sides - 1, sides, Vec3::Z);
}

/// A stem that is too short for its girth has lost its top, so it tapers as the whole tree did.
fn whole_stem(tree: &Specimen) -> Stem {
    let whole_m = tree
        .crown
        .top_m
        .max(tree.dbh_m() * MIN_SLENDERNESS)
        .max(MIN_WHOLE_M);
    let crown = CrownCurve {
        top_m: whole_m,
        ..tree.crown
    };
    Stem::of(&Specimen { crown, ..*tree })
}

/// Returns the direction in which a fallen tree lies from its butt. It is random unless the survey records it.
pub fn fall_direction(tree: &Specimen) -> Vec2 {
    let recorded = Some(tree.tree.fall_azimuth_deg).filter(|azimuth| azimuth.is_finite());
    let azimuth_deg =
        recorded.unwrap_or_else(|| tree.random(RandomStream::FallDirection).range(0.0, 360.0));
    bearing(azimuth_deg.into()).as_vec2()
}

pub fn add_log(mesh: &mut TreeMesh, tree: &Specimen) {
    let along = fall_direction(tree);
    let sides = tree.detail.pick([4, 8, 12]);
    let stretches = tree.detail.pick([3, 8, 12]);

    let ring = |number: usize| {
        let share = number as f32 / stretches as f32;
        let radius = tree.dbh_m() / 2.0 * (LOG_BUTT - LOG_TAPER * share);
        Ring {
            centre: (along * tree.crown.top_m * share).extend(radius * LOG_BEDDING),
            radius,
        }
    };
    let rings: Vec<Ring> = (0..=stretches).map(ring).collect();

    let butt = mesh.vertices.len();
    let tip = butt + stretches * (sides + 1);
    add_tube(mesh, &rings, sides, LOG_TONE);
    add_cut(mesh, tip, sides, along.extend(0.0));
    add_cut(mesh, butt, sides, -along.extend(0.0));
}
