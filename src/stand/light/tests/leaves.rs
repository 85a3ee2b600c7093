use super::near;
use crate::{
    base::random::Random,
    plants::geometry::{Material, TreeMesh, textures::Texture},
    stand::light::leaves::leaf_light,
};
use glam::{Vec2, Vec3};

fn add_square(mesh: &mut TreeMesh, centre: Vec3, [across, along]: [Vec3; 2], material: Material) {
    let corners = [
        -across - along,
        across - along,
        across + along,
        along - across,
    ];
    mesh.add_polygon(&corners.map(|corner| centre + corner / 2.0), material);
}

fn level_squares(squares: &[(f32, f32, Material)]) -> TreeMesh {
    let mut mesh = TreeMesh::default();
    for &(height_m, side_m, material) in squares {
        add_square(
            &mut mesh,
            Vec3::Z * height_m,
            [Vec3::X * side_m, Vec3::Y * side_m],
            material,
        );
    }
    mesh
}

#[test]
fn a_level_leaf_catches_its_share_of_the_ground() {
    let mesh = level_squares(&[(3.0, 1.0, Material::Leaf)]);
    let light = leaf_light(&mesh, Vec2::new(4.0, 1.25), |_| 1.0).unwrap();
    near(light.intercepted_share, 0.2, 0.002);
    assert_eq!([light.well_lit_share, light.leaf_area_m2], [1.0; 2]);
}

#[test]
fn each_closed_layer_passes_its_gaps() {
    let mesh = level_squares(&[1.0, 3.0, 2.0].map(|height_m| (height_m, 2.0, Material::Spray)));
    let light = leaf_light(&mesh, Vec2::splat(2.0), |_| 0.5).unwrap();
    near(light.intercepted_share, 0.875, 0.001);
    near(light.well_lit_share, 2.0 / 3.0, 1e-6);
    for (vertex, expected) in [(0, 0.25), (4, 1.0), (8, 0.5)] {
        near(light.by_vertex[vertex].unwrap(), expected, 1e-4);
    }
}

#[test]
fn wood_shades_leaves_and_is_none() {
    let roofed = level_squares(&[(1.0, 1.0, Material::Leaf), (2.0, 2.0, Material::Bark)]);
    let light = leaf_light(&roofed, Vec2::splat(2.0), |_| 1.0).unwrap();
    near(light.intercepted_share, 0.0, 0.001);
    assert_eq!((light.well_lit_share, light.by_vertex[4]), (0.0, None));

    assert!(
        leaf_light(
            &level_squares(&[(2.0, 2.0, Material::Bark)]),
            Vec2::ONE,
            |_| 1.0
        )
        .is_none()
    );
}

/// A leaf area index of 2 at random angles is an optical depth of 1, which passes 0.2455 of the cut overcast sky.
#[test]
fn random_leaves_are_a_turbid_layer() {
    let mut random = Random::new(3);
    let mut mesh = TreeMesh::default();
    for _ in 0..5000 {
        let normal = Vec3::from([(); 3].map(|()| random.normal() as f32)).normalize();
        let (across, along) = normal.any_orthonormal_pair();
        add_square(
            &mut mesh,
            random.offset() + Vec3::Z * 2.0,
            [across * 0.04, along * 0.04],
            Material::Leaf,
        );
    }
    let light = leaf_light(&mesh, Vec2::splat(2.0), |_| 1.0).unwrap();
    near(light.leaf_area_m2, 8.0, 0.001);
    near(light.intercepted_share, 1.0 - 0.2455, 0.01);
}

#[test]
fn a_card_counts_only_what_its_picture_covers() {
    // Of this picture, the left half is opaque.
    let rgba = (0..512 * 512).flat_map(|pixel| [0, 0, 0, if pixel % 512 < 256 { 255 } else { 0 }]);
    near(
        Texture::Pixels {
            width: 512,
            rgba: rgba.collect(),
        }
        .kite_cover(),
        0.5,
        1e-6,
    );
}
