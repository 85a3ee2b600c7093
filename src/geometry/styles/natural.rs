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

        stem.add_to(
            mesh,
            crown.top_m
                - if is_conifer {
                    0.0
                } else {
                    crown.length_m() * 0.06
                },
            tree.detail,
        );

        if tree.species.has_whorls() {
            add_whorls(mesh, tree, &stem, leafage);
        } else {
            add_lobes(mesh, tree, &stem, leafage);
        }

        add_dead_branches(mesh, tree, &stem);
        finish_crown(mesh, tree, leafage.length);
    }
}

fn add_whorls(mesh: &mut TreeMesh, tree: &Specimen, stem: &Stem, leafage: Leafage) {
    let crown = &tree.crown;
    let mut random = tree.random(10);
    let whorls =
        (crown.length_m() / (0.3 + 0.12 * crown.mean_radius_m())).clamp(4.0, 36.0) as usize;
    let twist = random.range(0.0, 7.0);
    let lean = random.range(-5.0, 5.0);

    let limb = |i: usize| {
        let share = (((i / 6) as f32 + random.range(0.25, 0.7)) / whorls as f32).min(0.98);
        let toward = Vec2::from_angle(twist + i as f32 * GOLDEN_ANGLE + random.range(-0.2, 0.2));
        let mut end = outline_point(crown, crown.base_m + crown.length_m() * share, toward);
        end = (end.truncate() * random.range(0.78, 1.03)).extend(end.z);

        let reach = end.truncate().length();
        let angle = tree.species.branch_angle + lean - 8.0 + 48.0 * share * share;
        let start = stem.centre(
            (end.z - reach * angle.min(75.0).to_radians().tan())
                .min(crown.top_m - reach * 0.4)
                .max(crown.base_m),
        );

        let control = start.lerp(end, 0.6) - Vec3::Z * reach * 0.16;
        Limb {
            start,
            control: control.with_z(control.z.max(crown.base_m)),
            end,
            radius: (reach * 0.011 + 0.002).min(stem.radius(start.z) * 0.6),
        }
    };

    let limbs: Vec<Limb> = (0..whorls * 6).map(limb).collect();
    let stride = tree.detail.pick([usize::MAX, 5, 1]);
    for limb in limbs
        .iter()
        .step_by(stride)
        .filter(|limb| tree.detail > Detail::Low && limb.length() > leafage.length)
    {
        limb.add_to(mesh, tree.detail.pick([1, 2, 3]), 3);
    }

    // Short limbs near the top carry short sprays, so they get more than their length's share.
    let weight = |limb: &Limb| limb.length() + leafage.length * 0.6;
    let per_metre = leafage.count as f32 / limbs.iter().map(weight).sum::<f32>();
    let mut owed = 0.5;
    let mut random = tree.random(11);
    let hanging = (-tree.species.branch_angle / 40.0).clamp(0.0, 0.6) + tree.species.hanging;

    for limb in &limbs {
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
    let is_pine = tree.species.habit == Habit::Conifer;
    let lobe_m = (crown.mean_radius_m().min(crown.length_m() * 0.6) * 0.3 + 0.12)
        .min(crown.mean_radius_m().max(0.02));
    let count = (surface_m2(crown) / (lobe_m * lobe_m * 4.6)).clamp(7.0, 72.0) as usize;
    let twist = random.range(0.0, 7.0);

    let lobe = |(i, z): (usize, f32)| {
        let on_outline = outline_point(
            crown,
            z,
            Vec2::from_angle(twist + i as f32 * GOLDEN_ANGLE + random.range(-0.3, 0.3)),
        );
        let centre =
            on_outline - crown_normal(crown, on_outline) * lobe_m * random.range(0.6, 1.35);
        centre.with_z(centre.z.max(crown.base_m).min(crown.top_m))
    };

    let lobes: Vec<Vec3> = even_heights(crown, count)
        .into_iter()
        .enumerate()
        .map(lobe)
        .collect();

    add_limbs(mesh, tree, stem, &lobes, &mut random);
    let squash = Vec3::new(
        1.0,
        1.0,
        if is_pine {
            0.5
        } else {
            0.72 + tree.species.hanging * 0.7
        },
    );

    let (tones, mut random): (Vec<f32>, _) = (
        lobes.iter().map(|_| random.range(-0.5, 0.5)).collect(),
        tree.random(13),
    );

    for k in 0..leafage.count {
        let number = k * lobes.len() / leafage.count;
        let outward = crown_normal(crown, lobes[number]);
        let within = (random.offset() + outward * 0.25 + Vec3::Z * 0.15).normalize_or(Vec3::Z);
        let length = leafage.length * random.range(0.8, 1.2);

        let lift = if is_pine {
            0.45
        } else {
            -0.15 - tree.species.hanging * 1.5
        };

        let heading = (within * Vec3::new(1.0, 1.0, 0.4)
            + outward * 0.35
            + random.offset() * 0.55
            + Vec3::Z * lift)
            .normalize_or(Vec3::Z);

        let middle = lobes[number]
            + within
                * squash
                * (lobe_m * 1.15 - length * 0.2).max(0.0)
                * random.range(0.2, 1.0).sqrt();

        let up = Vec3::Z * 0.7 + within + random.offset() * 0.35;
        let first = mesh.vertices.len();
        let spray = Spray {
            base: middle - heading * length * 0.5,
            heading,
            up,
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

/// Every third lobe has a limb from the stem; the others branch from the nearest of those.
fn add_limbs(
    mesh: &mut TreeMesh,
    tree: &Specimen,
    stem: &Stem,
    lobes: &[Vec3],
    random: &mut Random,
) {
    let crown = &tree.crown;
    let main = |&end: &Vec3| {
        let reach = end.truncate().length();
        let angle = (tree.species.branch_angle + random.range(0.0, 18.0)).min(75.0);
        let start = stem.centre(
            (end.z - reach * angle.to_radians().tan())
                .max(crown.base_m)
                .min(crown.top_m - crown.length_m() * 0.15),
        );

        let control = start.midpoint(end)
            + (end - start) * Vec3::new(0.14, 0.14, -0.12)
            + random.offset() * reach * 0.1;

        Limb {
            start,
            control,
            end,
            radius: (stem.radius(start.z) * 0.6).min(start.distance(end) * 0.017 + 0.003),
        }
    };

    let mains: Vec<Limb> = lobes.iter().step_by(3).map(main).collect();
    mains
        .iter()
        .step_by(tree.detail.pick([4, 1, 1]))
        .for_each(|limb| {
            limb.add_to(
                mesh,
                tree.detail.pick([1, 3, 6]),
                tree.detail.pick([3, 3, 6]),
            )
        });

    for (_, &end) in lobes.iter().enumerate().filter(|(i, _)| i % 3 != 0) {
        let wander = random.offset();
        let nearest = mains.iter().min_by(|a, b| {
            a.at(0.45)
                .distance(end + Vec3::NEG_Z)
                .total_cmp(&b.at(0.45).distance(end + Vec3::NEG_Z))
        });

        if let Some(parent) = nearest.filter(|_| tree.detail > Detail::Low) {
            let start = parent.at(0.45);
            let length = parent.at(0.45).distance(end);
            let control =
                start.midpoint(end) + (parent.heading(0.45) * 0.2 + wander * 0.1) * length;

            Limb {
                start,
                control,
                end,
                radius: parent.radius * 0.45,
            }
            .add_to(
                mesh,
                tree.detail.pick([1, 1, 4]),
                tree.detail.pick([3, 3, 4]),
            );
        }
    }
}
