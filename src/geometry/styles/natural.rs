//! Limbs all round that end on the crown curve: whorls of flat sprays on conifers, leafy lobes on broadleaves.

use super::TreeStyle;
use crate::{
    base::random::Random,
    forestry::{CrownCurve, species::Habit},
    geometry::{
        Detail, Material, Specimen, Spray, TreeMesh,
        deadwood::add_dead_branches,
        foliage::{Leafage, crown_normal, finish_crown, outline_point, surface_m2},
        stem::Stem,
        tube::Limb,
    },
};
use glam::{Vec2, Vec3};

// The numbers in this file are set by eye. Those that decide a crown's build are named.
/// Whorls are this far apart, and this share of the crown's radius more.
const WHORL_SPACING_M: f32 = 0.3;
const WHORL_SPACING_PER_RADIUS: f32 = 0.12;
const MIN_WHORLS: f32 = 4.0;
const MAX_WHORLS: f32 = 36.0;
const LIMBS_PER_WHORL: usize = 6;
/// Against the species' branch angle, the lowest limbs hang by this much, and the highest climb this much above those.
const BASE_DROOP_DEG: f32 = 8.0;
const TOP_RISE_DEG: f32 = 48.0;
/// Steeper than this, a limb would lie along the stem.
const MAX_LIMB_DEG: f32 = 75.0;
/// No limb is thicker than this share of the stem that bears it.
const MAX_LIMB_PER_STEM: f32 = 0.6;
/// A lobe's radius is this share of the crown's, and a little more so that a sapling has few.
const LOBE_PER_RADIUS: f32 = 0.3;
const MIN_LOBE_M: f32 = 0.12;
/// Each lobe gets this many times its radius squared of the crown's envelope, which leaves clefts between them.
const ENVELOPE_PER_LOBE: f32 = 4.6;
const MIN_LOBES: f32 = 7.0;
const MAX_LOBES: f32 = 72.0;
/// Every third lobe has a limb from the stem. The others branch off this far along such a limb.
const LOBES_PER_LIMB: usize = 3;
const FORK_AT: f32 = 0.45;

const GOLDEN_ANGLE: f32 = 2.399_963;

pub struct Natural;

impl TreeStyle for Natural {
    fn name(&self) -> &str {
        super::Styles::DEFAULT
    }

    fn build(&self, tree: &Specimen, mesh: &mut TreeMesh) {
        let stem = Stem::of(tree);
        let leafage = Leafage::of(tree);
        let crown = &tree.crown;
        let is_conifer = tree.species.habit == Habit::Conifer;

        // A conifer's leader is its top. A broadleaf's stem ends among its leaves.
        let short_by_m = if is_conifer {
            0.0
        } else {
            crown.length_m() * 0.06
        };
        stem.add_to(mesh, crown.top_m - short_by_m, tree.detail);

        if tree.species.has_whorls() {
            add_whorls(mesh, tree, &stem, leafage);
        } else {
            add_lobes(mesh, tree, &stem, leafage);
        }

        add_dead_branches(mesh, tree, &stem);
        finish_crown(mesh, tree, leafage.length);
    }
}

fn whorl_limbs(tree: &Specimen, stem: &Stem) -> Vec<Limb> {
    let crown = &tree.crown;
    let mut random = tree.random(10);
    let spacing_m = WHORL_SPACING_M + WHORL_SPACING_PER_RADIUS * crown.mean_radius_m();
    let whorls = (crown.length_m() / spacing_m).clamp(MIN_WHORLS, MAX_WHORLS) as usize;
    let twist = random.angle();
    let lean = random.range(-5.0, 5.0);

    let limb = |i: usize| {
        let whorl = (i / LIMBS_PER_WHORL) as f32 + random.range(0.25, 0.7);
        let share = (whorl / whorls as f32).min(0.98);
        let toward = Vec2::from_angle(twist + i as f32 * GOLDEN_ANGLE + random.range(-0.2, 0.2));
        let on_outline = outline_point(crown, crown.base_m + crown.length_m() * share, toward);
        let end = (on_outline.truncate() * random.range(0.78, 1.03)).extend(on_outline.z);

        let reach = end.truncate().length();
        let angle =
            tree.species.branch_angle + lean - BASE_DROOP_DEG + TOP_RISE_DEG * share * share;
        let rise = reach * angle.min(MAX_LIMB_DEG).to_radians().tan();
        let highest_start = crown.top_m - reach * 0.4;
        let start = stem.centre((end.z - rise).min(highest_start).max(crown.base_m));

        let sagged = start.lerp(end, 0.6) - Vec3::Z * reach * 0.16;
        let own_radius = reach * 0.011 + 0.002;
        Limb {
            start,
            control: sagged.with_z(sagged.z.max(crown.base_m)),
            end,
            radius: own_radius.min(stem.radius(start.z) * MAX_LIMB_PER_STEM),
        }
    };

    (0..whorls * LIMBS_PER_WHORL).map(limb).collect()
}

fn add_whorls(mesh: &mut TreeMesh, tree: &Specimen, stem: &Stem, leafage: Leafage) {
    let limbs = whorl_limbs(tree, stem);
    let stride = tree.detail.pick([usize::MAX, 5, 1]);
    for limb in limbs
        .iter()
        .step_by(stride)
        .filter(|limb| tree.detail > Detail::Low && limb.length() > leafage.length)
    {
        limb.add_to(mesh, tree.detail.pick([1, 2, 3]), 3);
    }

    add_whorl_sprays(mesh, tree, &limbs, leafage);
}

fn add_whorl_sprays(mesh: &mut TreeMesh, tree: &Specimen, limbs: &[Limb], leafage: Leafage) {
    // Short limbs near the top carry short sprays, so they get more than their length's share.
    let weight = |limb: &Limb| limb.length() + leafage.length * 0.6;
    let per_metre = leafage.count as f32 / limbs.iter().map(weight).sum::<f32>();
    let mut owed = 0.5;
    let mut random = tree.random(11);
    let hanging = (-tree.species.branch_angle / 40.0).clamp(0.0, 0.6) + tree.species.hanging;

    for limb in limbs {
        owed += weight(limb) * per_metre;
        let count = owed as usize;
        let tone = random.range(-0.5, 0.5);
        owed -= count as f32;

        for k in 0..count {
            let length = (leafage.length * random.range(0.85, 1.2))
                .min(limb.length() * 1.1 + leafage.length * 0.2);
            let back = (length / limb.length().max(0.01)).min(1.0);
            let t = (1.0 - back * 0.8) * (1.0 - 0.75 * (k as f32 / count as f32).powf(1.2));

            let along = if k == 0 {
                (limb.end - limb.at(t)).normalize_or(Vec3::Z)
            } else {
                limb.heading(t)
            };

            let aside = along.cross(Vec3::Z) * if k % 2 == 0 { 1.0 } else { -1.0 };
            let splay = if k == 0 {
                Vec3::ZERO
            } else {
                aside * random.range(0.5, 1.2) - Vec3::Z * hanging * random.range(0.0, 1.8)
            };

            let up = Vec3::Z
                + aside * random.range(-0.2, 0.5 + hanging * 2.0)
                + random.offset() * tree.detail.pick([0.7, 0.45, 0.3]);
            let heading = (along + splay + random.offset() * 0.15).normalize_or(Vec3::Z);

            let spray = Spray {
                base: limb.at(t),
                heading,
                up,
                length,
                tone: tone + random.range(-0.3, 0.3) + t * 0.3,
            };

            // From afar a level spray is seen edge on, so large stand-ins lie on the crown like shingles.
            let spray = if random.range(0.0, 1.0) < tree.detail.pick([0.8, 0.35, 0.0]) {
                let outward = limb.end.truncate().normalize_or(Vec2::X).extend(0.0);
                let end = limb.at(t + back * 0.8);
                let heading = (outward * (back.recip() * 0.6).min(0.9) + aside * 0.25
                    - Vec3::Z * 0.75)
                    .normalize();

                Spray {
                    base: end - heading * length * 0.85,
                    heading,
                    up: outward + Vec3::Z,
                    ..spray
                }
            } else {
                spray
            };

            spray.add_to(mesh, Material::Spray, tree.species.branch_image.is_some());
        }
    }
}

/// Heights that spread `count` points evenly over the crown's surface.
fn even_heights(crown: &CrownCurve, count: usize) -> Vec<f32> {
    let height = |band: usize| crown.base_m + crown.length_m() * (band as f32 + 0.5) / 48.0;
    let weights: Vec<f32> = (0..48)
        .map(|band| crown.share_at(height(band)) + 0.3)
        .collect();
    let step = weights.iter().sum::<f32>() / count as f32;
    let mut reached = 0.0;
    let mut heights = Vec::new();

    for (band, weight) in weights.into_iter().enumerate() {
        reached += weight;
        heights.resize(((reached / step + 0.5) as usize).min(count), height(band));
    }

    heights
}

fn add_lobes(mesh: &mut TreeMesh, tree: &Specimen, stem: &Stem, leafage: Leafage) {
    let crown = &tree.crown;
    let mut random = tree.random(12);
    let room_m = crown.mean_radius_m().min(crown.length_m() * 0.6);
    let lobe_m = (room_m * LOBE_PER_RADIUS + MIN_LOBE_M).min(crown.mean_radius_m().max(0.02));
    let envelope_m2 = lobe_m * lobe_m * ENVELOPE_PER_LOBE;
    let count = (surface_m2(crown) / envelope_m2).clamp(MIN_LOBES, MAX_LOBES) as usize;
    let twist = random.angle();

    let lobe = |(i, z): (usize, f32)| {
        let toward = Vec2::from_angle(twist + i as f32 * GOLDEN_ANGLE + random.range(-0.3, 0.3));
        let on_outline = outline_point(crown, z, toward);
        let centre =
            on_outline - crown_normal(crown, on_outline) * lobe_m * random.range(0.6, 1.35);
        centre.with_z(centre.z.max(crown.base_m).min(crown.top_m))
    };
    let heights = even_heights(crown, count);
    let lobes: Vec<Vec3> = heights.into_iter().enumerate().map(lobe).collect();

    let limbs = add_main_limbs(mesh, tree, stem, &lobes, &mut random);
    add_forks(mesh, tree, &limbs, &lobes, &mut random);

    let tones: Vec<f32> = lobes.iter().map(|_| random.range(-0.5, 0.5)).collect();
    add_lobe_sprays(mesh, tree, &lobes, lobe_m, &tones, leafage);
}

fn add_lobe_sprays(
    mesh: &mut TreeMesh,
    tree: &Specimen,
    lobes: &[Vec3],
    lobe_m: f32,
    tones: &[f32],
    leafage: Leafage,
) {
    let mut random = tree.random(13);

    // A pine's lobes are flat and its shoots turn up. A broadleaf's hang, some species' more than others'.
    let is_pine = tree.species.habit == Habit::Conifer;
    let flatness = if is_pine {
        0.5
    } else {
        0.72 + tree.species.hanging * 0.7
    };
    let lift = if is_pine {
        0.45
    } else {
        -0.15 - tree.species.hanging * 1.5
    };
    let squash = Vec3::new(1.0, 1.0, flatness);

    for k in 0..leafage.count {
        let number = k * lobes.len() / leafage.count;
        let outward = crown_normal(&tree.crown, lobes[number]);
        let within = (random.offset() + outward * 0.25 + Vec3::Z * 0.15).normalize_or(Vec3::Z);
        let length = leafage.length * random.range(0.8, 1.2);

        let away = within * Vec3::new(1.0, 1.0, 0.4) + outward * 0.35;
        let heading = (away + random.offset() * 0.55 + Vec3::Z * lift).normalize_or(Vec3::Z);
        let reach_m = (lobe_m * 1.15 - length * 0.2).max(0.0);
        let middle = lobes[number] + within * squash * reach_m * random.range(0.2, 1.0).sqrt();

        let first = mesh.vertices.len();
        let spray = Spray {
            base: middle - heading * length * 0.5,
            heading,
            up: Vec3::Z * 0.7 + within + random.offset() * 0.35,
            length,
            tone: tones[number] + random.range(-0.35, 0.35),
        };
        spray.add_to(mesh, Material::Spray, tree.species.branch_image.is_some());

        // Each lobe is lit as a small crown of its own: bright on top, dark beneath.
        for vertex in &mut mesh.vertices[first..] {
            vertex.normal = (vertex.normal + within * 1.2).normalize_or(Vec3::Z) * 1.5;
            vertex.light = 0.86 + 0.2 * within.z;
        }
    }
}

/// From the stem to every third lobe.
fn add_main_limbs(
    mesh: &mut TreeMesh,
    tree: &Specimen,
    stem: &Stem,
    lobes: &[Vec3],
    random: &mut Random,
) -> Vec<Limb> {
    let crown = &tree.crown;
    let highest_start = crown.top_m - crown.length_m() * 0.15;

    let limb_to = |&end: &Vec3| {
        let reach = end.truncate().length();
        let angle = (tree.species.branch_angle + random.range(0.0, 18.0)).min(MAX_LIMB_DEG);
        let rise = reach * angle.to_radians().tan();
        let start = stem.centre((end.z - rise).max(crown.base_m).min(highest_start));

        // It leaves the stem level, and then bends upward.
        let bow = (end - start) * Vec3::new(0.14, 0.14, -0.12);
        let own_radius = start.distance(end) * 0.017 + 0.003;
        Limb {
            start,
            control: start.midpoint(end) + bow + random.offset() * reach * 0.1,
            end,
            radius: own_radius.min(stem.radius(start.z) * MAX_LIMB_PER_STEM),
        }
    };
    let limbs: Vec<Limb> = lobes.iter().step_by(LOBES_PER_LIMB).map(limb_to).collect();

    let segments = tree.detail.pick([1, 3, 6]);
    let sides = tree.detail.pick([3, 3, 6]);
    for limb in limbs.iter().step_by(tree.detail.pick([4, 1, 1])) {
        limb.add_to(mesh, segments, sides);
    }
    limbs
}

/// To each of the other lobes, from the nearest main limb.
fn add_forks(
    mesh: &mut TreeMesh,
    tree: &Specimen,
    limbs: &[Limb],
    lobes: &[Vec3],
    random: &mut Random,
) {
    let segments = tree.detail.pick([1, 1, 4]);
    let sides = tree.detail.pick([3, 3, 4]);
    let others = lobes
        .iter()
        .enumerate()
        .filter(|(i, _)| i % LOBES_PER_LIMB != 0);

    for (_, &end) in others {
        let wander = random.offset();
        // Measured to a metre below the lobe, so that forks climb.
        let distance = |limb: &Limb| limb.at(FORK_AT).distance(end + Vec3::NEG_Z);
        let nearest = limbs
            .iter()
            .min_by(|a, b| distance(a).total_cmp(&distance(b)));
        let Some(parent) = nearest.filter(|_| tree.detail > Detail::Low) else {
            continue;
        };

        let start = parent.at(FORK_AT);
        let bow = (parent.heading(FORK_AT) * 0.2 + wander * 0.1) * start.distance(end);
        let fork = Limb {
            start,
            control: start.midpoint(end) + bow,
            end,
            radius: parent.radius * 0.45,
        };
        fork.add_to(mesh, segments, sides);
    }
}
