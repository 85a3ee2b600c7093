//! A person who gives the compare view its scale.

use super::{Atlas, Materials, Vertices, vertices::linear_of};
use crate::{
    app::settings::Mode,
    geometry::{
        Material as Stuff, TreeMesh,
        tube::{Ring, add_tube},
    },
};
use bevy::prelude::*;

pub const FIGURE_HEIGHT_M: f32 = 1.75;

#[derive(Component)]
pub struct Figure;

pub fn spawn(
    mut commands: Commands,
    atlas: Res<Atlas>,
    materials: Res<Materials>,
    mut meshes: ResMut<Assets<Mesh>>,
) {
    let (mut jacket, mut trousers, mut skin) = (
        TreeMesh::default(),
        TreeMesh::default(),
        TreeMesh::default(),
    );
    let limb = |mesh: &mut TreeMesh, side: f32, joints: &[(f32, f32, f32)]| {
        add_tube(
            mesh,
            &joints
                .iter()
                .map(|&(x, z, radius)| Ring {
                    centre: Vec3::new(x * side, 0.0, z),
                    radius,
                })
                .collect::<Vec<_>>(),
            12,
            0.0,
        );
    };
    limb(
        &mut jacket,
        1.0,
        &[
            (0.0, 0.86, 0.17),
            (0.0, 1.1, 0.155),
            (0.0, 1.38, 0.185),
            (0.0, 1.46, 0.15),
            (0.0, 1.5, 0.05),
        ],
    );
    limb(&mut skin, 1.0, &[(0.0, 1.48, 0.048), (0.0, 1.58, 0.048)]);
    skin.add_ellipsoid(
        Vec3::Z * (FIGURE_HEIGHT_M - 0.115),
        Vec3::new(0.085, 0.095, 0.115),
        14,
        Stuff::Solid,
    );
    for side in [-1.0, 1.0] {
        limb(
            &mut trousers,
            side,
            &[
                (0.11, 0.0, 0.06),
                (0.105, 0.12, 0.052),
                (0.1, 0.5, 0.066),
                (0.082, 0.9, 0.088),
            ],
        );
        limb(
            &mut jacket,
            side,
            &[
                (0.255, 0.86, 0.036),
                (0.24, 1.13, 0.046),
                (0.2, 1.41, 0.055),
                (0.16, 1.46, 0.02),
            ],
        );
        skin.add_ellipsoid(
            Vec3::new(0.258 * side, 0.0, 0.81),
            Vec3::new(0.03, 0.035, 0.065),
            8,
            Stuff::Solid,
        );
    }
    let mut vertices = Vertices::default();
    for (mesh, colour) in [
        (jacket, [196, 84, 30]),
        (trousers, [48, 58, 74]),
        (skin, [190, 150, 120]),
    ] {
        vertices.add_plain(&mesh, linear_of(colour), &atlas);
    }
    commands.spawn((
        Figure,
        vertices.into_bundle(&mut meshes, &materials),
        Mode::Compare.layer(),
    ));
}
