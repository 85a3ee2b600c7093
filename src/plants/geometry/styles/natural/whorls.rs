//! The crown of a fir or a spruce: whorls of limbs on one leader, each with flat sprays.

use super::{GOLDEN_ANGLE, MAX_LIMB_DEG};
use crate::{
    base::maths::smoothstep,
    plants::geometry::{
        Detail, Material, Specimen, Spray, TreeMesh,
        foliage::{Leafage, outline_point},
        stem::Stem,
        textures::Field,
        tube::Limb,
    },
};
use glam::{FloatExt, Vec2, Vec3};
use std::f32::consts::TAU;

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
/// No limb is thicker than this share of the stem that bears it.
const MAX_LIMB_PER_STEM: f32 = 0.6;
/// A limb reaches at least this share of the way to the outline, on a young tree and on an old one.
const LEAST_REACH: [f32; 2] = [0.75, 0.42];
/// An old crown has lost its limbs in patches about this tall, and most of all near its base.
const GAP_HEIGHT_M: f32 = 4.5;
const GAPS_AROUND: f32 = 3.0;
const LOST_AT_BASE_AND_TOP: [f32; 2] = [0.55, 0.15];

fn whorl_limbs(tree: &Specimen, stem: &Stem) -> Vec<Limb> {
    let crown = &tree.crown;
    let mut random = tree.random(10);
    let spacing_m = WHORL_SPACING_M + WHORL_SPACING_PER_RADIUS * crown.mean_radius_m();
    let whorls = (crown.length_m() / spacing_m).clamp(MIN_WHORLS, MAX_WHORLS) as usize;
    let twist = random.angle();
    let lean = random.range(-5.0, 5.0);

    let age = tree.age();
    // The limbs of a layered crown keep to their whorl, which leaves air between the tiers.
    let scatter = 0.42 * (1.0 - tree.species.layering);
    let gaps = Field(tree.seed);

    let limb = |i: usize| {
        let whorl = (i / LIMBS_PER_WHORL) as f32 + 0.5 + random.range(-scatter, scatter);
        let share = (whorl / whorls as f32).min(0.98);
        let toward = Vec2::from_angle(twist + i as f32 * GOLDEN_ANGLE + random.range(-0.2, 0.2));
        let on_outline = outline_point(crown, crown.base_m + crown.length_m() * share, toward);
        let least_reach = LEAST_REACH[0].lerp(LEAST_REACH[1], age);
        let reached = least_reach.lerp(1.03, random.range(0.0, 1.0).sqrt());
        let end = (on_outline.truncate() * reached).extend(on_outline.z);

        let patch = gaps.smooth(
            Vec2::new(toward.to_angle() / TAU * GAPS_AROUND, end.z / GAP_HEIGHT_M) / Field::BUMPS,
        );
        // The measured radii are those of living limbs, so the widest part keeps its own.
        let from_widest = smoothstep(0.5, 2.0, (end.z - crown.widest_m).abs() / spacing_m);
        let lost = age * from_widest * LOST_AT_BASE_AND_TOP[0].lerp(LOST_AT_BASE_AND_TOP[1], share);
        if patch * 0.8 + 0.5 < lost && i >= LIMBS_PER_WHORL {
            return None;
        }

        let reach = end.truncate().length();
        let angle =
            tree.species.branch_angle + lean - BASE_DROOP_DEG + TOP_RISE_DEG * share * share;
        let rise = reach * angle.min(MAX_LIMB_DEG).to_radians().tan();
        let highest_start = crown.top_m - reach * 0.4;
        let start = stem.centre((end.z - rise).min(highest_start).max(crown.base_m));

        let sagged = start.lerp(end, 0.6) - Vec3::Z * reach * 0.16;
        let own_radius = reach * (0.011 + 0.008 * age) + 0.002;
        Some(Limb {
            start,
            control: sagged.with_z(sagged.z.max(crown.base_m)),
            end,
            radius: own_radius.min(stem.radius(start.z) * MAX_LIMB_PER_STEM),
        })
    };

    (0..whorls * LIMBS_PER_WHORL).filter_map(limb).collect()
}

pub fn add(mesh: &mut TreeMesh, tree: &Specimen, stem: &Stem, leafage: Leafage) {
    let limbs = whorl_limbs(tree, stem);
    let stride = tree.detail.pick([usize::MAX, 3, 1]);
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

            let unrest = tree.detail.pick([0.7, 0.45, 0.3]) * (1.0 - 0.5 * tree.species.layering);
            let up = Vec3::Z
                + aside * random.range(-0.2, 0.5 + hanging * 2.0)
                + random.offset() * unrest;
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
