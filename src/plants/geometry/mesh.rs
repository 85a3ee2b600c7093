//! A tree's mesh: triangles that each have a material, z up.

use crate::base::{maths::ends, transfer::fields::packed};
use glam::{Vec2, Vec3};
use serde::{Deserialize, Serialize};

/// The material says what a triangle is made of. The species decides how each material looks.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Material {
    Bark,
    /// The triangle is part of a sawn face.
    Cut,
    /// The card shows a spray that has died and stays on the tree.
    WitheredSpray,
    WitheredLeaf,
    /// The card shows bare twigs.
    Twigs,
    /// The card shows leaves or needles on their twig.
    Spray,
    /// The card is so large that it shows many sprays. A spray's length is the card's, halved this many times.
    Bough(u8),
    Tip,
    Leaf,
    Flower,
    Fruit,
    /// The triangle has the foliage's colour and no pattern.
    Solid,
}

impl Material {
    /// With more halvings than this, a leaf would be smaller than a pixel of the texture.
    pub const MAX_HALVINGS: u8 = 3;

    pub fn all() -> impl Iterator<Item = Self> {
        use Material::*;
        let boughs = (1..=Self::MAX_HALVINGS).map(Bough);
        [
            Bark,
            Cut,
            WitheredSpray,
            WitheredLeaf,
            Twigs,
            Spray,
            Tip,
            Leaf,
            Flower,
            Fruit,
            Solid,
        ]
        .into_iter()
        .chain(boughs)
    }

    /// Whether it is a card with many leaves on their twig.
    pub fn is_spray(self) -> bool {
        matches!(self, Self::Spray | Self::Bough(_) | Self::Tip)
    }

    pub fn is_withered(self) -> bool {
        matches!(self, Self::WitheredSpray | Self::WitheredLeaf)
    }

    /// Whether it is wood or dead foliage, which the crown's measured sizes do not bound.
    pub fn is_wood(self) -> bool {
        self <= Self::Twigs
    }

    pub fn is_foliage(self) -> bool {
        !self.is_wood() && !matches!(self, Self::Flower | Self::Fruit)
    }
}

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub struct Vertex {
    pub position: Vec3,
    pub normal: Vec3,
    pub uv: Vec2,
    pub material: Material,
    /// This share of the sky's light reaches the vertex through the tree's own crown.
    pub light: f32,
    /// The tone shifts the colour, from -1 (dark and bluish) to 1 (pale and yellowish).
    pub tone: f32,
    /// Bark has the radius of its stem or its limb here, and all else has 0.
    pub wood_radius_m: f32,
}

impl Vertex {
    pub fn new(position: Vec3, normal: Vec3, uv: Vec2, material: Material) -> Self {
        Self {
            position,
            normal,
            uv,
            material,
            light: 1.0,
            tone: 0.0,
            wood_radius_m: 0.0,
        }
    }
}

/// One tree's triangles, in metres from the foot of its stem: x east, y north, z up.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct TreeMesh {
    #[serde(with = "packed")]
    pub(crate) vertices: Vec<Vertex>,
    pub(crate) indices: Vec<u32>,
}

impl TreeMesh {
    /// Adds a flat triangle in the species' foliage colour, facing the side from which its corners run anticlockwise.
    pub fn add_foliage_triangle(&mut self, corners: [[f32; 3]; 3]) {
        self.add_polygon(&corners.map(Vec3::from), Material::Solid);
    }

    /// Adds a flat polygon as a fan of triangles.
    pub(crate) fn add_polygon(&mut self, corners: &[Vec3], material: Material) {
        let normal = corners
            .windows(2)
            .map(|edge| (edge[0] - corners[0]).cross(edge[1] - corners[0]))
            .sum::<Vec3>()
            .normalize_or(Vec3::Z);
        self.add_fan(
            corners
                .iter()
                .map(|&corner| Vertex::new(corner, normal, Vec2::splat(0.5), material)),
        );
    }

    pub(crate) fn add_fan(&mut self, vertices: impl IntoIterator<Item = Vertex>) {
        let first = self.vertices.len() as u32;
        self.vertices.extend(vertices);
        self.indices.extend(
            (first + 2..self.vertices.len() as u32).flat_map(|last| [first, last - 1, last]),
        );
    }

    /// Joins rows of `columns` vertices each. The surface faces outward if rows rise and columns run anticlockwise.
    pub(crate) fn add_grid(&mut self, columns: usize, vertices: impl IntoIterator<Item = Vertex>) {
        let first = self.vertices.len() as u32;
        let columns = columns as u32;
        self.vertices.extend(vertices);

        let corners = (first..(self.vertices.len() as u32).saturating_sub(columns))
            .filter(|at| (at - first) % columns != columns - 1);
        self.indices.extend(corners.flat_map(|at| {
            [
                at,
                at + 1,
                at + columns + 1,
                at,
                at + columns + 1,
                at + columns,
            ]
        }));
    }

    /// Adds a quad that shows a whole texture, with the texture's lower edge between the first two corners.
    pub(crate) fn add_card(&mut self, corners: [Vec3; 4], material: Material) {
        let normal = (corners[1] - corners[0])
            .cross(corners[3] - corners[0])
            .normalize_or(Vec3::Z);
        let uvs = [Vec2::Y, Vec2::ONE, Vec2::X, Vec2::ZERO];
        self.add_fan(
            corners
                .into_iter()
                .zip(uvs)
                .map(|(corner, uv)| Vertex::new(corner, normal, uv, material)),
        );
    }

    pub(crate) fn add_ellipsoid(
        &mut self,
        centre: Vec3,
        radii: Vec3,
        sides: usize,
        material: Material,
    ) {
        let rows = sides / 2 + 1;
        let vertex = |at: usize| {
            let rise = (at / (sides + 1)) as f32 / rows as f32 - 0.5;
            let turn = (at % (sides + 1)) as f32 / sides as f32;
            let (up, out) = (rise * std::f32::consts::PI).sin_cos();
            let normal = (Vec2::from_angle(turn * std::f32::consts::TAU) * out).extend(up);
            Vertex::new(centre + normal * radii, normal, Vec2::splat(0.5), material)
        };
        self.add_grid(sides + 1, (0..(rows + 1) * (sides + 1)).map(vertex));
    }

    pub(crate) fn bounds(&self) -> (Vec3, Vec3) {
        ends(
            self.vertices.iter().map(|vertex| vertex.position),
            Vec3::min,
            Vec3::max,
        )
        .unwrap_or_default()
    }
}

/// Converts a point from z up to the frame of Bevy and of mesh files, in which y is up and -z is north.
pub fn y_up(point: Vec3) -> Vec3 {
    Vec3::new(point.x, point.z, 0.0 - point.y)
}

pub fn z_up(point: Vec3) -> Vec3 {
    Vec3::new(point.x, -point.z, point.y)
}
