//! Continuous tapered tubes with bark at true scale.

use super::{Material, TreeMesh, Vertex};
use glam::{Vec2, Vec3};
use std::f32::consts::TAU;

/// One copy of the bark's texture covers this width and height, on a stem of the usual radius.
const BARK_TILE_M: Vec2 = Vec2::new(0.55, 0.9);
const USUAL_RADIUS_M: f32 = 0.15;
/// On a thicker stem the pattern is coarser by the root of the radius, up to this factor.
const MAX_COARSENESS: f32 = 2.4;

#[derive(Debug, Clone, Copy)]
pub struct Ring {
    pub centre: Vec3,
    pub radius: f32,
}

/// Adds a tube through the rings, all in one `tone`. The ring at a bend serves both stretches, so no gap can open.
pub fn add_tube(mesh: &mut TreeMesh, rings: &[Ring], sides: usize, tone: f32) {
    if rings.len() < 2 {
        return;
    }

    // The second ring gives the girth, so that a flared base does not count. The bark wraps a whole number of times.
    let girth = rings[1].radius * TAU;
    let coarseness = (rings[1].radius / USUAL_RADIUS_M)
        .sqrt()
        .clamp(1.0, MAX_COARSENESS);
    let wraps = (girth / (BARK_TILE_M.x * coarseness)).round().max(1.0);
    // Young bark is finer: on a thin stem the picture shrinks along the axis as well.
    let tile_length = BARK_TILE_M.y * (girth / wraps / BARK_TILE_M.x).clamp(0.3, MAX_COARSENESS);

    let stretch = |i: usize| (rings[i + 1].centre - rings[i].centre).normalize_or_zero();
    let mut across = Vec3::X;
    let mut along = 0.0;
    let mut vertices = Vec::with_capacity(rings.len() * (sides + 1));

    for (i, ring) in rings.iter().enumerate() {
        let before = stretch(i.max(1) - 1);
        let after = stretch(i.min(rings.len() - 2));
        let axis = (before + after).normalize_or(after.normalize_or(Vec3::Z));

        across = across
            .reject_from_normalized(axis)
            .try_normalize()
            .filter(|v| v.dot(axis).abs() < 0.01)
            .unwrap_or(axis.any_orthonormal_vector());

        along += ring.centre.distance(rings[i.max(1) - 1].centre);
        vertices.extend((0..=sides).map(|side| {
            let turn = Vec2::from_angle((side % sides) as f32 / sides as f32 * TAU);
            let normal = across * turn.x + axis.cross(across) * turn.y;
            // The tone also shifts the bark along the axis, so that neighbouring stems do not show the same pattern.
            let uv = Vec2::new(
                side as f32 / sides as f32 * wraps,
                tone * 7.0 - along / tile_length,
            );

            Vertex {
                tone,
                wood_radius_m: ring.radius,
                ..Vertex::new(
                    ring.centre + normal * ring.radius,
                    normal,
                    uv,
                    Material::Bark,
                )
            }
        }));
    }

    mesh.add_grid(sides + 1, vertices);
}

/// Closes the ring that starts at `first_vertex` with a sawn face.
pub fn add_cut(mesh: &mut TreeMesh, first_vertex: usize, sides: usize, facing: Vec3) {
    let mut corners: Vec<Vertex> = (0..sides)
        .map(|side| {
            let uv = Vec2::from_angle(side as f32 / sides as f32 * TAU) * 0.49 + 0.5;
            Vertex::new(
                mesh.vertices[first_vertex + side].position,
                facing,
                uv,
                Material::Cut,
            )
        })
        .collect();

    if (corners[1].position - corners[0].position)
        .cross(corners[2].position - corners[0].position)
        .dot(facing)
        < 0.0
    {
        corners.reverse();
    }

    mesh.add_fan(corners);
}

/// A limb follows a quadratic Bézier curve, and `radius` is that at its base.
#[derive(Debug, Clone, Copy)]
pub struct Limb {
    pub start: Vec3,
    pub control: Vec3,
    pub end: Vec3,
    pub radius: f32,
}

impl Limb {
    pub fn at(&self, t: f32) -> Vec3 {
        self.start
            .lerp(self.control, t)
            .lerp(self.control.lerp(self.end, t), t)
    }

    pub fn heading(&self, t: f32) -> Vec3 {
        (self.control - self.start)
            .lerp(self.end - self.control, t)
            .normalize_or(Vec3::Z)
    }

    pub fn length(&self) -> f32 {
        self.start.distance(self.end)
    }

    pub fn add_to(&self, mesh: &mut TreeMesh, stretches: usize, sides: usize) {
        // These are set by eye. The wood stops just short of the curve's end, and its bark is dark from the shade.
        const DRAWN_SHARE: f32 = 0.95;
        const TAPER: f32 = 0.88;
        const TONE: f32 = -0.6;

        let ring = |number: usize| {
            let share = number as f32 / stretches as f32;
            Ring {
                centre: self.at(share * DRAWN_SHARE),
                radius: self.radius * (1.0 - TAPER * share),
            }
        };
        let rings: Vec<Ring> = (0..=stretches).map(ring).collect();
        add_tube(mesh, &rings, sides, TONE);
    }
}
