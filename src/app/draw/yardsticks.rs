//! The things that give the compare view its scale.

use super::{Atlas, Vertices, vertices::linear_of};
use crate::{
    app::compare::Yardstick,
    plants::geometry::{
        Material, TreeMesh,
        tube::{Ring, add_tube},
    },
    stand::view::palette::Rgb,
};
use bevy::prelude::*;

/// A limb's rings from the bottom up. Each has its offset to the side, its height and its radius, in metres.
type Limb = &'static [[f32; 3]];

const TORSO: Limb = &[
    [0.0, 0.86, 0.17],
    [0.0, 1.1, 0.155],
    [0.0, 1.38, 0.185],
    [0.0, 1.46, 0.15],
    [0.0, 1.5, 0.05],
];
const NECK: Limb = &[[0.0, 1.48, 0.048], [0.0, 1.58, 0.048]];
const LEG: Limb = &[
    [0.11, 0.0, 0.06],
    [0.105, 0.12, 0.052],
    [0.1, 0.5, 0.066],
    [0.082, 0.9, 0.088],
];
const ARM: Limb = &[
    [0.255, 0.86, 0.036],
    [0.24, 1.13, 0.046],
    [0.2, 1.41, 0.055],
    [0.16, 1.46, 0.02],
];
const HEAD_RADII: Vec3 = Vec3::new(0.085, 0.095, 0.115);
const HAND_PLACE: Vec3 = Vec3::new(0.258, 0.0, 0.81);
const HAND_RADII: Vec3 = Vec3::new(0.03, 0.035, 0.065);

/// The jacket is a forester's orange, which stands out against any tree.
const JACKET: Rgb = [196, 84, 30];
const TROUSERS: Rgb = [48, 58, 74];
const SKIN: Rgb = [190, 150, 120];

const BUCKET: Rgb = [60, 110, 180];
const MUG: Rgb = [230, 226, 215];
/// A bucket's base has this share of its rim's radius.
const BUCKET_TAPER: f32 = 0.74;
const HANDLE_RADIUS_M: f32 = 0.005;

pub fn vertices(thing: Yardstick, atlas: &Atlas) -> Vertices {
    let size_m = thing.size_m();
    let radius_m = size_m.x / 2.0;
    // A handle is half a circle: from rim to rim, or on the side.
    let (colour, taper, middle, [from, through]) = match thing {
        Yardstick::Person => return person(atlas),
        Yardstick::Bucket => (
            BUCKET,
            BUCKET_TAPER,
            Vec3::Z * size_m.y,
            [Vec3::X * radius_m, Vec3::new(0.0, -0.8, 0.6) * radius_m],
        ),
        Yardstick::Mug => (
            MUG,
            1.0,
            Vec3::new(-radius_m, 0.0, size_m.y / 2.0),
            [Vec3::Z, Vec3::NEG_X].map(|axis| axis * size_m.y * 0.3),
        ),
    };

    let mut mesh = TreeMesh::default();
    let ring = |[height_m, radius]: [f32; 2]| Ring {
        centre: Vec3::Z * height_m,
        radius,
    };
    let wall = [
        [0.0, radius_m * taper],
        [size_m.y * 0.999, radius_m],
        [size_m.y, 0.0],
    ];
    add_tube(&mut mesh, &wall.map(ring), 24, 0.0);

    let on_handle = |step: u8| {
        let turn = Vec2::from_angle(f32::from(step) * std::f32::consts::PI / 12.0);
        Ring {
            centre: middle + from * turn.x + through * turn.y,
            radius: HANDLE_RADIUS_M,
        }
    };
    add_tube(&mut mesh, &Vec::from_iter((0..=12).map(on_handle)), 6, 0.0);

    let mut vertices = Vertices::default();
    vertices.add_plain(&mesh, linear_of(colour), atlas);
    vertices
}

fn person(atlas: &Atlas) -> Vertices {
    let mut jacket = TreeMesh::default();
    let mut trousers = TreeMesh::default();
    let mut skin = TreeMesh::default();

    add_limb(&mut jacket, TORSO, 1.0);
    add_limb(&mut skin, NECK, 1.0);
    skin.add_ellipsoid(
        Vec3::Z * (Yardstick::Person.size_m().y - HEAD_RADII.z),
        HEAD_RADII,
        14,
        Material::Solid,
    );
    for side in [-1.0, 1.0] {
        add_limb(&mut trousers, LEG, side);
        add_limb(&mut jacket, ARM, side);
        skin.add_ellipsoid(
            HAND_PLACE.with_x(HAND_PLACE.x * side),
            HAND_RADII,
            8,
            Material::Solid,
        );
    }

    let mut vertices = Vertices::default();
    for (mesh, colour) in [(jacket, JACKET), (trousers, TROUSERS), (skin, SKIN)] {
        vertices.add_plain(&mesh, linear_of(colour), atlas);
    }
    vertices
}

fn add_limb(mesh: &mut TreeMesh, limb: Limb, side: f32) {
    let ring = |&[x, z, radius]: &[f32; 3]| Ring {
        centre: Vec3::new(x * side, 0.0, z),
        radius,
    };
    add_tube(mesh, &limb.iter().map(ring).collect::<Vec<_>>(), 12, 0.0);
}
