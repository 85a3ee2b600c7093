//! Draws the crown as its plain envelope, which makes a stand's structure easy to read.

use super::TreeStyle;
use crate::plants::geometry::{Material, Specimen, TreeMesh, Vertex, foliage::outline_point};
use glam::{Vec2, Vec3};
use std::f32::consts::{FRAC_PI_2, TAU};

pub struct Solid;

impl TreeStyle for Solid {
    fn name(&self) -> &str {
        super::Styles::SOLID
    }

    fn build(&self, tree: &Specimen, mesh: &mut TreeMesh) {
        mesh.add_stem(tree);
        let crown = &tree.crown;
        let (sides, rings) = tree.detail.pick([(8, 3), (16, 6), (32, 12)]);

        // Each half of the profile is a run of (share of the radius, height), in steps that crowd toward the widest
        // point.
        let half = |end_m: f32, exponent: f32| {
            (0..=rings)
                .map(move |i| (i as f32 / rings as f32 * FRAC_PI_2).sin())
                .map(move |share| {
                    Vec2::new(
                        share,
                        end_m + (crown.widest_m - end_m) * share.powf(exponent),
                    )
                })
        };

        let profile: Vec<Vec2> = half(crown.base_m, crown.b2)
            .chain(half(crown.top_m, crown.b1).rev().skip(1))
            .collect();

        let vertex = |at: usize| {
            let row = at / (sides + 1);
            let toward = Vec2::from_angle((at % (sides + 1) % sides) as f32 / sides as f32 * TAU);
            let reach = outline_point(crown, crown.widest_m, toward).truncate();
            let slope = profile[(row + 1).min(profile.len() - 1)] - profile[row.max(1) - 1];
            let normal = (toward * slope.y)
                .extend(-slope.x * reach.length())
                .normalize_or(Vec3::Z);

            Vertex {
                light: 0.85 + 0.15 * normal.z,
                ..Vertex::new(
                    (reach * profile[row].x).extend(profile[row].y),
                    normal,
                    Vec2::splat(0.5),
                    Material::Solid,
                )
            }
        };

        mesh.add_grid(sides + 1, (0..profile.len() * (sides + 1)).map(vertex));
    }
}
