//! A stem with its measured DBH and height: root flare, taper and a slight sweep.

use super::{
    Detail, Specimen, TreeMesh,
    tube::{Ring, add_tube},
};
use crate::{base::maths::smoothstep, forestry::species::Habit};
use glam::{Vec2, Vec3};

pub const BREAST_HEIGHT_M: f32 = 1.3;

pub struct Stem {
    height_m: f32,
    crown_base_m: f32,
    breast_radius_m: f32,
    /// How much of the stem passes into limbs within the crown.
    dissolving: f32,
    sweep: Vec2,
    phase: f32,
    tone: f32,
}

impl Stem {
    pub fn of(tree: &Specimen) -> Self {
        let mut random = tree.random(1);
        let crown = &tree.crown;
        let is_conifer = tree.species.habit == Habit::Conifer;
        let sweep_m = (crown.top_m * if is_conifer { 0.003 } else { 0.011 })
            .min(crown.radii_m.into_iter().fold(f32::MAX, f32::min) * 0.25);

        Self {
            height_m: crown.top_m,
            crown_base_m: crown.base_m,
            // A tree that barely reaches breast height has no DBH to speak of, but it has a stem.
            breast_radius_m: (tree.dbh_m() / 2.0).max(if crown.top_m < 1.5 {
                crown.top_m * 0.005
            } else {
                0.001
            }),
            dissolving: if is_conifer { 0.25 } else { 0.8 },
            sweep: Vec2::from_angle(random.range(0.0, 7.0)) * sweep_m * random.range(0.3, 1.0),
            phase: random.range(0.0, 7.0),
            tone: random.range(-0.6, 0.6),
        }
    }

    pub fn centre(&self, z: f32) -> Vec3 {
        let t = ((z - 2.5) / (self.height_m - 2.5).max(1.0)).clamp(0.0, 1.0);
        let wave = Vec2::new(
            (t * 7.0 + self.phase).sin(),
            0.6 * (t * 11.0 + self.phase * 2.0).sin(),
        );
        (self.sweep.rotate(wave) * (t * std::f32::consts::PI).sin() * smoothstep(0.0, 0.2, t))
            .extend(z)
    }

    pub fn radius(&self, z: f32) -> f32 {
        let reference_m = if self.height_m > BREAST_HEIGHT_M + 0.01 {
            BREAST_HEIGHT_M
        } else {
            self.height_m * 0.2
        };

        if z < reference_m {
            let below = 1.0 - z / reference_m;
            return self.breast_radius_m * (1.0 + 0.1 * below + 0.38 * below.powi(5));
        }

        let taper = ((self.height_m - z) / (self.height_m - reference_m))
            .max(0.0)
            .powf(0.72);

        let in_crown = smoothstep(
            self.crown_base_m.max(reference_m),
            self.height_m.max(reference_m + 0.01),
            z,
        );

        (self.breast_radius_m * taper * (1.0 - self.dissolving * in_crown))
            .max(self.breast_radius_m.min(0.004))
    }

    pub fn sides(detail: Detail) -> usize {
        detail.pick([4, 8, 16])
    }

    /// From the ground to `top_m`.
    pub fn add_to(&self, mesh: &mut TreeMesh, top_m: f32, detail: Detail) {
        let foot: &[f32] = detail.pick([
            &[0.0, BREAST_HEIGHT_M],
            &[0.0, 0.35, BREAST_HEIGHT_M],
            &[0.0, 0.12, 0.3, 0.65, BREAST_HEIGHT_M, 2.0],
        ]);

        let mut heights: Vec<f32> = foot
            .iter()
            .copied()
            .filter(|z| *z < top_m - 0.005 || *z == 0.0)
            .collect();

        let from = heights[heights.len() - 1];
        let stretches = if top_m < 1.0 {
            1
        } else {
            detail.pick([2, 6, 12])
        };

        heights
            .extend((1..=stretches).map(|i| from + (top_m - from) * i as f32 / stretches as f32));
        let rings: Vec<Ring> = heights
            .iter()
            .map(|&z| Ring {
                centre: self.centre(z),
                radius: self.radius(z),
            })
            .collect();

        let first = mesh.vertices.len();
        let sides = Self::sides(detail);
        add_tube(mesh, &rings, sides, self.tone);

        for (number, vertex) in mesh.vertices[first..].iter_mut().enumerate() {
            // Rings lie level, so that the stem measures true at every height, and swell into roots at the foot.
            let ring = rings[number / (sides + 1)];
            let out = vertex.normal.truncate().normalize_or(Vec2::X);
            let low = (1.0 - ring.centre.z / 0.7).max(0.0).powi(2);
            let turn = out.to_angle();

            let roots = if detail == Detail::High {
                0.2 * (turn * 5.0 + self.phase).sin() + 0.1 * (turn * 3.0 - self.phase).sin()
            } else {
                0.0
            };

            vertex.position = ring.centre + (out * ring.radius * (1.0 + low * roots)).extend(0.0);
            vertex.normal = out.extend(low * 0.5).normalize();
            vertex.light = 1.0 - 0.35 * low;
        }
    }
}

impl TreeMesh {
    /// Adds the tree's stem, with its measured DBH and height.
    pub fn add_stem(&mut self, tree: &Specimen) {
        Stem::of(tree).add_to(self, tree.crown.top_m, tree.detail);
    }
}
