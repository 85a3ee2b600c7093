//! The crown-curve method as published: two frustums, a tip, and ten cards in each of four directions.

use super::TreeStyle;
use crate::plants::geometry::{
    Material, RandomStream, Specimen, TreeMesh,
    foliage::outline_point,
    stem::BREAST_HEIGHT_M,
    tube::{Ring, add_tube},
};
use glam::{Vec2, Vec3};
use std::f32::consts::FRAC_1_SQRT_2;

const CARD_WIDTH_M: f32 = 0.6;
const TIP_LENGTH_M: f32 = 0.2;

pub struct Cards;

impl TreeStyle for Cards {
    fn name(&self) -> &str {
        "cards"
    }

    fn build(&self, tree: &Specimen, mesh: &mut TreeMesh) {
        let crown = &tree.crown;
        let radius = tree.dbh_m() / 2.0;
        let tip_m = TIP_LENGTH_M
            .min(crown.top_m * 0.2)
            .min(crown.length_m().max(0.01));

        let ring = |z: f32, radius: f32| Ring {
            centre: Vec3::Z * z,
            radius,
        };

        // The paper's fixed 5 cm and 2 cm would swamp a sapling, so they shrink with it.
        let mut rings = vec![
            ring(0.0, radius + (radius + 0.004).min(0.025)),
            ring(crown.top_m - tip_m, radius.min(0.01)),
        ];

        if crown.top_m - tip_m > BREAST_HEIGHT_M {
            rings.insert(1, ring(BREAST_HEIGHT_M, radius));
        }

        add_tube(mesh, &rings, tree.detail.pick([6, 16, 50]), 0.0);
        let narrowest_m = crown.radii_m.into_iter().fold(f32::MAX, f32::min).max(0.01);
        for side in [Vec3::X, Vec3::Y].map(|side| side * (tip_m / 2.0).min(narrowest_m)) {
            let foot = Vec3::Z * (crown.top_m - tip_m);
            let top = Vec3::Z * crown.top_m;
            mesh.add_card(
                [foot - side, foot + side, top + side, top - side],
                Material::Tip,
            );
        }

        // Two cards span the crown below its widest point, and eight span it above.
        let level = |i: usize| match i {
            0..2 => crown.base_m + (crown.widest_m - crown.base_m) * i as f32 / 2.0,
            _ => crown.widest_m + (crown.top_m - crown.widest_m) * (i - 2) as f32 / 8.0,
        };

        let mut random = tree.random(RandomStream::Cards);
        for toward in [Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y] {
            let half_m = (CARD_WIDTH_M / 2.0).min(narrowest_m);
            for i in 0..10 {
                // The factor acts on the height above the crown base, which therefore stays exact.
                let factor = random.range(0.97, 1.03);
                let varied = |point: Vec3| {
                    point
                        .with_z((crown.base_m + (point.z - crown.base_m) * factor).min(crown.top_m))
                };

                let start = varied(Vec3::Z * level(i));
                let end = varied(outline_point(crown, level(i + 1).min(crown.top_m), toward));
                // A card is rolled by up to 45°, so that it shows from the side and from above, but never passes the
                // top or base.
                let rise_m = (half_m * FRAC_1_SQRT_2)
                    .min(start.z - crown.base_m)
                    .min(crown.top_m - end.z);

                let side =
                    (-toward.perp() * (half_m * half_m - rise_m * rise_m).sqrt()).extend(rise_m);
                mesh.add_card(
                    [start - side, start + side, end + side, end - side],
                    Material::Spray,
                );

                if tree.species.branch_image.is_none() {
                    // A painted spray is a kite. Only its middle is dense enough to fill a card out to the outline.
                    mesh.vertices.iter_mut().rev().take(4).for_each(|vertex| {
                        vertex.uv = vertex.uv * Vec2::new(0.44, 0.4) + Vec2::new(0.28, 0.3)
                    });
                }
            }
        }
    }
}
