//! What a marker sees on a stem: its painted number, its defects and its microhabitats.
//!
//! A survey says that a tree has a feature, and not where. The places and the sizes here are set by eye.

mod digits;
mod looks;

use super::{
    Material, RandomStream, Specimen, TreeMesh, Vertex,
    stem::{self, Stem},
    tube::{Limb, Ring},
};
use crate::{
    base::{maths::smoothstep, random::Random},
    survey::habitat::Feature,
};
use glam::{FloatExt, Vec2, Vec3};
use looks::{SignShape, SignStyle};
use std::{collections::BTreeSet, f32::consts::TAU};

/// A sign floats this far off the bark, which must not show through it.
const LIFT_M: f32 = 0.006;
/// A crook leaves the plumb line between the first two heights, and returns between the last two.
const CROOK_HEIGHTS_M: [f32; 4] = [2.0, 3.8, 3.8, 8.0];
const CROOK_M: f32 = 0.55;
/// No sign is higher than this share of the tree, and no patch is wider than this many radii of the stem.
const MAX_HEIGHT_SHARE: f32 = 0.7;
const MAX_PATCH_RADII: f32 = 1.9;
/// A hole's rim is this many times its size.
const RIM: f32 = 1.4;
/// A fork's second stem parts from the first over this length, stands this far aside, and rises this share of the way to the top.
const FORK_JOINT_M: f32 = 0.6;
const FORK_SPREAD_M: f32 = 1.3;
const FORK_SHARE: f32 = 0.7;
/// The number is painted above the bands that mark a tree.
const NUMBER_HEIGHT_M: f32 = 1.92;
const MAX_DIGIT_HEIGHT_M: f32 = 0.15;
/// A number reaches no farther round the stem than can be read from one place.
const MAX_NUMBER_RADII: f32 = 1.9;

/// Triangles of one plain colour, in sRGB.
pub struct Sign {
    pub colour: [u8; 3],
    pub mesh: TreeMesh,
}

/// The stem as its mesh has it: straight from ring to ring, and with its lean and its crook.
pub struct DrawnStem {
    rings: Vec<Ring>,
    crook: Vec2,
    top_m: f32,
    crown_base_m: f32,
    random: Random,
}

impl DrawnStem {
    pub fn new(tree: &Specimen, features: &BTreeSet<Feature>) -> Self {
        let mut random = tree.random(RandomStream::Signs);
        let crook_m = if features.contains(&Feature::Crook) {
            CROOK_M
        } else {
            0.0
        };
        let crook = Vec2::from_angle(random.angle()) * crook_m;

        let stem = Stem::of(tree);
        let ring = |z: f32| Ring {
            centre: stem.centre(z) + (tree.tree.lean * z + crook * crook_share(z)).extend(0.0),
            radius: stem.radius(z),
        };
        Self {
            rings: stem::ring_heights(tree.crown.top_m, tree.detail)
                .into_iter()
                .map(ring)
                .collect(),
            crook,
            top_m: tree
                .tree
                .broken_at_m()
                .map_or(tree.crown.top_m, |top_m| top_m as f32),
            crown_base_m: tree.crown.base_m,
            random,
        }
    }

    pub fn ring_at(&self, z: f32) -> Ring {
        let above = self.rings.partition_point(|ring| ring.centre.z < z);
        let above = above.clamp(1, self.rings.len() - 1);
        let [low, high] = [self.rings[above - 1], self.rings[above]];
        let share = f32::inverse_lerp(low.centre.z, high.centre.z, z).clamp(0.0, 1.0);
        Ring {
            centre: low.centre.lerp(high.centre, share),
            radius: low.radius.lerp(high.radius, share),
        }
    }

    /// A point on the bark, `across_m` anticlockwise from the side that `turn` gives in radians.
    fn on_bark(&self, turn: f32, across_m: f32, z: f32, lift_m: f32) -> Vertex {
        let ring = self.ring_at(z);
        let outward = Vec2::from_angle(turn + across_m / ring.radius).extend(0.0);
        let position = ring.centre + outward * (ring.radius + lift_m);
        Vertex::new(position, outward, Vec2::splat(0.5), Material::Solid)
    }

    /// Puts the crook into the tree's mesh, adds the wood of its forks and knots, and returns the other signs.
    pub fn show(&mut self, features: &BTreeSet<Feature>, mesh: &mut TreeMesh) -> Vec<Sign> {
        for vertex in &mut mesh.vertices {
            vertex.position += (self.crook * crook_share(vertex.position.z)).extend(0.0);
        }
        let mut signs = Vec::new();
        for look in features
            .iter()
            .filter_map(|feature| SignStyle::of(*feature))
        {
            let first_turn = self.random.angle();
            for number in 0..look.count {
                let turn = first_turn + TAU * f32::from(number) / f32::from(look.count);
                self.add(&look, turn, mesh, &mut signs);
            }
        }
        signs
    }

    fn add(&mut self, look: &SignStyle, turn: f32, wood: &mut TreeMesh, signs: &mut Vec<Sign>) {
        let [low_m, high_m] = look
            .heights_m
            .unwrap_or([self.crown_base_m - 1.5, self.crown_base_m]);
        let z = self
            .random
            .range(low_m, high_m)
            .max(0.0)
            .min(self.top_m * MAX_HEIGHT_SHARE);
        let ring = self.ring_at(z);
        let outward = Vec2::from_angle(turn).extend(0.0);
        let limb = |length_m: f32, rise: f32, girth: f32| Limb {
            start: ring.centre,
            control: ring.centre + outward * (ring.radius + length_m * 0.6),
            end: ring.centre + outward * (ring.radius + length_m) + Vec3::Z * length_m * rise,
            radius: ring.radius * girth,
        };

        let mut mesh = TreeMesh::default();
        match look.shape {
            SignShape::Patch(size_m) => mesh = self.patch(turn, z, size_m, LIFT_M),
            SignShape::Hole { size_m, rim } => {
                let rim_mesh = self.patch(turn, z, size_m * RIM, LIFT_M);
                signs.push(Sign {
                    colour: rim,
                    mesh: rim_mesh,
                });
                let width_m = size_m.x.min(ring.radius * MAX_PATCH_RADII / RIM);
                mesh = self.patch(turn, z, size_m.with_x(width_m), 2.0 * LIFT_M);
            }
            SignShape::Lump { radii_m, out_m } => {
                let centre = ring.centre + outward * (ring.radius + out_m);
                mesh.add_ellipsoid(centre, radii_m, 8, Material::Solid);
            }
            SignShape::DeadLimb { length_m, girth } => {
                limb(length_m, 0.5, girth).add_to(&mut mesh, 3, 5)
            }
            SignShape::Knot => limb(0.22, 0.5, 0.55).add_to(wood, 2, 5),
            SignShape::Fork => {
                let up_m = (self.top_m - z) * FORK_SHARE;
                let second_stem = Limb {
                    start: self.ring_at(z - FORK_JOINT_M).centre,
                    control: ring.centre + outward * FORK_SPREAD_M + Vec3::Z * up_m * 0.2,
                    end: ring.centre + outward * FORK_SPREAD_M + Vec3::Z * up_m,
                    radius: ring.radius * 0.95,
                };
                second_stem.add_to(wood, 8, 8);
            }
        }
        signs.push(Sign {
            colour: look.colour,
            mesh,
        });
    }

    /// A ragged oval that hugs the stem.
    fn patch(&mut self, turn: f32, z: f32, size_m: Vec2, lift_m: f32) -> TreeMesh {
        const ROWS: u8 = 8;
        const COLUMNS: u8 = 6;

        let width_m = size_m.x.min(self.ring_at(z).radius * MAX_PATCH_RADII);
        let mut vertices = Vec::new();
        for row in 0..=ROWS {
            let up = 2.0 * f32::from(row) / f32::from(ROWS) - 1.0;
            let half_m = width_m / 2.0 * (1.0 - up * up).sqrt() * self.random.range(0.75, 1.0);
            for column in 0..=COLUMNS {
                let across_m = half_m * (2.0 * f32::from(column) / f32::from(COLUMNS) - 1.0);
                vertices.push(Vertex {
                    light: self.random.range(0.75, 1.0),
                    ..self.on_bark(turn, across_m, z + up * size_m.y / 2.0, lift_m)
                });
            }
        }
        let mut mesh = TreeMesh::default();
        mesh.add_grid(usize::from(COLUMNS) + 1, vertices);
        mesh
    }

    /// Paints the number on the east side. Each vertex has its distance from the stem's axis as its `uv.x`, so that it
    /// can be turned round the stem. Only a label of digits is painted, and only on a stem that is tall enough.
    pub fn number(&self, label: &str) -> Option<TreeMesh> {
        const PAINT_LIFT_M: f32 = 3.0 * LIFT_M;

        let (strokes, width) =
            digits::strokes(label).filter(|_| self.top_m > 2.0 * NUMBER_HEIGHT_M)?;
        let room_m = self.ring_at(NUMBER_HEIGHT_M).radius * MAX_NUMBER_RADII;
        let height_m = (room_m / width).min(MAX_DIGIT_HEIGHT_M);

        let mut mesh = TreeMesh::default();
        for corners in strokes {
            mesh.add_fan(corners.map(|corner| {
                let at_m = (corner - Vec2::new(width / 2.0, 0.5)) * height_m;
                let z = NUMBER_HEIGHT_M + at_m.y;
                Vertex {
                    uv: Vec2::X * (self.ring_at(z).radius + PAINT_LIFT_M),
                    ..self.on_bark(0.0, at_m.x, z, PAINT_LIFT_M)
                }
            }));
        }
        Some(mesh)
    }
}

fn crook_share(z: f32) -> f32 {
    let [leaves, out, turns, back] = CROOK_HEIGHTS_M;
    smoothstep(leaves, out, z) - smoothstep(turns, back, z)
}
