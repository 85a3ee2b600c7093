//! Bare dead trees, stumps and logs, which look the same in every style.

use super::{
    Detail, Material, Specimen, Spray, TreeMesh,
    foliage::outline_point,
    stem::{BREAST_HEIGHT_M, Stem},
    tube::{Limb, Ring, add_cut, add_tube},
};
use crate::{
    base::plane::bearing,
    forestry::{CrownCurve, species::Habit},
};
use glam::{Vec2, Vec3};

pub const STUMP_HEIGHT_M: f32 = 0.3;

pub fn add_snag(mesh: &mut TreeMesh, tree: &Specimen) {
    let crown = &tree.crown;
    let mut random = tree.random(3);
    let stem = add_broken_stem(mesh, tree, crown.top_m);

    let rise = if tree.species.habit == Habit::Conifer {
        -0.15
    } else {
        0.7
    };

    let count = (crown.length_m() * 2.5).clamp(4.0, 44.0) as usize;
    for i in 0..count {
        let z = crown.base_m + crown.length_m() * (i as f32 + 0.5) / count as f32 * 0.93;
        let toward = Vec2::from_angle(i as f32 * 2.4);
        let reach = outline_point(crown, z, toward).truncate() * random.range(0.35, 0.9);
        let start =
            stem.centre((z - reach.length() * rise).clamp(crown.base_m, crown.top_m * 0.95));
        let end = reach.extend(z);

        let limb = Limb {
            start,
            control: start.midpoint(end) + random.offset() * reach.length() * 0.15,
            end,
            radius: stem.radius(start.z) * 0.28,
        };

        if i % tree.detail.pick([3, 1, 1]) == 0 {
            limb.add_to(
                mesh,
                tree.detail.pick([1, 2, 4]),
                tree.detail.pick([3, 3, 5]),
            );
            Spray {
                base: limb.at(0.4),
                heading: limb.heading(0.6),
                up: Vec3::Z,
                length: limb.length() * 0.6,
                tone: 0.0,
            }
            .add_to(mesh, Material::Twigs, false);
        }
    }

    mesh.vertices
        .iter_mut()
        .for_each(|vertex| vertex.position.z = vertex.position.z.clamp(0.0, crown.top_m));
}

/// The dead lower branches that a conifer keeps below its crown.
pub fn add_dead_branches(mesh: &mut TreeMesh, tree: &Specimen, stem: &Stem) {
    let crown = &tree.crown;
    let mut random = tree.random(4);
    let lowest_m = (crown.base_m * 0.45).max(BREAST_HEIGHT_M + 1.2);

    if tree.detail == Detail::Low
        || tree.species.habit != Habit::Conifer
        || crown.base_m < lowest_m + 0.5
    {
        return;
    }

    for i in 0..((crown.base_m - lowest_m) * 3.0).min(tree.detail.pick([0.0, 6.0, 22.0])) as usize {
        let share = random.range(0.0, 1.0).sqrt();
        let toward = Vec2::from_angle(i as f32 * 2.4);
        let length =
            (crown.reach_m(toward) * 0.7).min(2.0) * (0.3 + 0.7 * share) * random.range(0.6, 1.0);
        let heading = toward.extend(random.range(-0.35, 0.05)).normalize();
        let base = stem.centre(lowest_m + (crown.base_m - lowest_m) * share);

        Spray {
            base,
            heading,
            up: Vec3::Z + random.offset() * 0.7,
            length,
            tone: 0.0,
        }
        .add_to(mesh, Material::Twigs, false);
    }
}

pub fn add_stump(mesh: &mut TreeMesh, tree: &Specimen) {
    add_broken_stem(mesh, tree, STUMP_HEIGHT_M.min(tree.crown.top_m));
}

/// A stem that is too short for its girth has lost its top, so it tapers as the whole tree did and ends bluntly.
fn add_broken_stem(mesh: &mut TreeMesh, tree: &Specimen, top_m: f32) -> Stem {
    let whole_m = tree.crown.top_m.max(tree.dbh_m() * 45.0).max(2.0);
    let stem = Stem::of(&Specimen {
        crown: CrownCurve {
            top_m: whole_m,
            ..tree.crown
        },
        ..*tree
    });

    let sides = Stem::sides(tree.detail);
    stem.add_to(mesh, top_m, tree.detail);
    add_cut(mesh, mesh.vertices.len() - sides - 1, sides, Vec3::Z);
    stem
}

/// The compass direction in which a fallen tree lies, from its butt.
pub fn fall_direction(tree: &Specimen) -> Vec2 {
    let recorded = Some(tree.tree.fall_azimuth_deg).filter(|azimuth| azimuth.is_finite());
    bearing(
        recorded
            .unwrap_or_else(|| tree.random(5).range(0.0, 360.0))
            .into(),
    )
    .as_vec2()
}

pub fn add_log(mesh: &mut TreeMesh, tree: &Specimen) {
    let along = fall_direction(tree);
    let sides = tree.detail.pick([4, 8, 12]);
    let stretches = tree.detail.pick([3, 8, 12]);

    let ring = |i: usize| {
        let share = i as f32 / stretches as f32;
        let radius = tree.dbh_m() / 2.0 * (1.05 - 0.8 * share);
        Ring {
            centre: (along * tree.crown.top_m * share).extend(radius * 0.75),
            radius,
        }
    };

    let first = mesh.vertices.len();
    add_tube(
        mesh,
        &(0..=stretches).map(ring).collect::<Vec<_>>(),
        sides,
        -0.4,
    );

    add_cut(
        mesh,
        first + stretches * (sides + 1),
        sides,
        along.extend(0.0),
    );

    add_cut(mesh, first, sides, -along.extend(0.0));
}
