//! Triangles with what each is made of, z up.

use crate::base::maths::ends;
use glam::{Vec2, Vec3};

/// What a triangle is made of. The species decides how each looks.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Material {
    Bark,
    /// A sawn face.
    Cut,
    /// A card of bare twigs.
    Twigs,
    /// A card of leaves or needles on their twig.
    Spray,
    /// A card so large that it must show many sprays. Each is the card's length, halved this many times.
    Bough(u8),
    Tip,
    Leaf,
    Flower,
    Fruit,
    /// Plain foliage colour.
    Solid,
}

impl Material {
    /// After more, a leaf would be under a pixel of its picture.
    pub const MAX_HALVINGS: u8 = 3;

    pub fn all() -> impl Iterator<Item = Self> {
        use Material::*;
        let boughs = (1..=Self::MAX_HALVINGS).map(Bough);
        [Bark, Cut, Twigs, Spray, Tip, Leaf, Flower, Fruit, Solid]
            .into_iter()
            .chain(boughs)
    }

    pub fn is_wood(self) -> bool {
        self <= Self::Twigs
    }

    pub fn is_foliage(self) -> bool {
        !self.is_wood() && !matches!(self, Self::Flower | Self::Fruit)
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Vertex {
    pub position: Vec3,
    pub normal: Vec3,
    pub uv: Vec2,
    pub material: Material,
    /// The share of the sky's light that reaches this point through the tree's own crown.
    pub light: f32,
    /// From -1 (dark and bluish) to 1 (pale and yellowish).
    pub tone: f32,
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
        }
    }
}

/// One tree's triangles, in metres from the foot of its stem: x east, y north, z up.
#[derive(Debug, Clone, Default)]
pub struct TreeMesh {
    pub(crate) vertices: Vec<Vertex>,
    pub(crate) indices: Vec<u32>,
}

impl TreeMesh {
    /// Adds a flat triangle in the species' foliage colour, facing the side from which its corners run anticlockwise.
    pub fn add_foliage_triangle(&mut self, corners: [[f32; 3]; 3]) {
        self.add_polygon(&corners.map(Vec3::from), Material::Solid);
    }

    /// A flat fan.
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

    /// Joins rows of `columns` vertices each. It faces outward if rows rise and columns run anticlockwise.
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

    /// A texture's whole picture, its foot on the first two corners.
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

/// To the frame of Bevy and of mesh files: y up, -z north.
pub fn y_up(point: Vec3) -> Vec3 {
    Vec3::new(point.x, point.z, 0.0 - point.y)
}

pub fn z_up(point: Vec3) -> Vec3 {
    Vec3::new(point.x, -point.z, point.y)
}
