//! Tree meshes in the compact form that `mesh.wgsl` reads: 32 bytes a vertex.

use super::{Atlas, Materials, Triangles};
use crate::{
    base::maths::ends,
    forestry::species::Species,
    geometry::{
        Material as Stuff, TreeMesh, Vertex,
        textures::{Look, Texture, linear},
        y_up,
    },
    scene::palette::{self, Rgb},
};
use bevy::{
    asset::RenderAssetUsages,
    camera::{primitives::Aabb, visibility::NoAutoAabb},
    mesh::{Indices, MeshVertexAttribute, PrimitiveTopology, VertexAttributeValues, VertexFormat},
    prelude::*,
};

pub const NORMAL: MeshVertexAttribute =
    MeshVertexAttribute::new("NormalAndLight", 70_001, VertexFormat::Snorm8x4);
pub const UV: MeshVertexAttribute =
    MeshVertexAttribute::new("UvAndLayer", 70_002, VertexFormat::Float32x3);
pub const COLOUR: MeshVertexAttribute =
    MeshVertexAttribute::new("ColourAndSway", 70_003, VertexFormat::Unorm8x4);

/// How the shader treats a triangle. Mirrored in `mesh.wgsl`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Finish {
    Bark,
    Plain,
    Envelope,
    Point,
    /// Unlit, in layers.
    Soil,
    /// Never thinner than a pixel.
    Cord,
    Twigs,
    Foliage,
    Herb,
}

#[derive(Clone, Copy)]
pub struct Coat {
    pub layer: usize,
    pub finish: Finish,
    pub colour: Vec3,
}

#[derive(Default)]
pub struct Vertices {
    positions: Vec<[f32; 3]>,
    normals: Vec<[i8; 4]>,
    uvs: Vec<[f32; 3]>,
    colours: Vec<[u8; 4]>,
    indices: Vec<u32>,
}

pub fn linear_of(colour: Rgb) -> Vec3 {
    Vec3::from(colour.map(linear))
}

impl Vertices {
    pub fn add(&mut self, mesh: &TreeMesh, coat: impl Fn(&Vertex) -> Coat) {
        let first = self.positions.len() as u32;
        self.indices
            .extend(mesh.indices.iter().map(|index| first + index));
        for vertex in &mesh.vertices {
            let Coat {
                layer,
                finish,
                colour,
            } = coat(vertex);
            let sway = if matches!(finish, Finish::Foliage | Finish::Herb) {
                1.0 - vertex.uv.y
            } else {
                0.0
            };
            self.positions.push(y_up(vertex.position).to_array());
            self.normals.push(
                (y_up(vertex.normal.normalize_or(Vec3::Z)).extend(vertex.light.min(1.0)) * 127.0)
                    .to_array()
                    .map(|part| part as i8),
            );
            self.uvs.push([
                vertex.uv.x,
                vertex.uv.y,
                (layer + finish as usize * 1024) as f32,
            ]);
            self.colours.push(
                ((colour / 2.0).map(f32::sqrt).extend(sway) * 255.0)
                    .to_array()
                    .map(|part| (part + 0.5) as u8),
            );
        }
    }

    /// `own_tone` sets a tree apart from its neighbours. With `has_classes`, the wood's tones are palette numbers.
    pub fn of_tree(
        mesh: &TreeMesh,
        species: &Species,
        is_live: bool,
        own_tone: f32,
        has_classes: bool,
        atlas: &Atlas,
    ) -> Self {
        use Stuff::*;
        let finishes = [
            (Bark, Finish::Bark),
            (Cut, Finish::Plain),
            (Twigs, Finish::Twigs),
            (Spray, Finish::Foliage),
            (Bough, Finish::Foliage),
            (Tip, Finish::Foliage),
            (Leaf, Finish::Foliage),
            (Flower, Finish::Foliage),
            (Fruit, Finish::Envelope),
            (Solid, Finish::Envelope),
        ];
        let coats = finishes.map(|(material, finish)| {
            let look = Look::of(material, species, is_live);
            Coat {
                layer: atlas.layer(&look.texture),
                finish,
                colour: look.colour,
            }
        });
        let mut vertices = Self::default();
        vertices.add(mesh, |vertex| {
            let coat = coats[vertex.material as usize];
            match vertex.material {
                Bark if has_classes => Coat {
                    colour: linear_of(palette::CATEGORIES[vertex.tone as usize]) * 1.6,
                    ..coats[Fruit as usize]
                },
                Bark => Coat {
                    colour: coat.colour * (1.0 + 0.22 * vertex.tone),
                    ..coat
                },
                Flower => coat,
                _ => Coat {
                    colour: coat.colour
                        * (Vec3::ONE + Vec3::new(0.3, 0.2, -0.05) * (vertex.tone + own_tone)),
                    ..coat
                },
            }
        });
        vertices
    }

    pub fn add_plain(&mut self, mesh: &TreeMesh, colour: Vec3, atlas: &Atlas) {
        let coat = Coat {
            layer: atlas.layer(&Texture::Plain),
            finish: Finish::Plain,
            colour: colour * 2.0,
        };
        self.add(mesh, |_| coat);
    }

    /// Squares that always face the camera, coloured by height.
    pub fn of_points(points: &[Vec3]) -> Self {
        let (low, high) =
            ends(points.iter().map(|point| point.z), f32::min, f32::max).unwrap_or_default();
        let mut mesh = TreeMesh::default();
        for &point in points {
            mesh.add_fan(
                [
                    Vec2::NEG_ONE,
                    Vec2::new(1.0, -1.0),
                    Vec2::ONE,
                    Vec2::new(-1.0, 1.0),
                ]
                .map(|corner| Vertex::new(point, Vec3::Z, corner, Stuff::Solid)),
            );
        }
        let mut vertices = Self::default();
        vertices.add(&mesh, |vertex| Coat {
            layer: 0,
            finish: Finish::Point,
            colour: linear_of(palette::ramp(
                (vertex.position.z - low) / (high - low + 1e-6),
            )),
        });
        vertices
    }

    pub fn triangles(&self) -> usize {
        self.indices.len() / 3
    }

    /// All that an entity needs to draw these, but for its place.
    pub fn into_bundle(
        mut self,
        meshes: &mut Assets<Mesh>,
        materials: &Materials,
    ) -> impl Bundle + use<> {
        if self.indices.is_empty() {
            // An empty buffer cannot be made, so nothing is one triangle of no size.
            self = Self {
                positions: vec![[0.0; 3]],
                normals: vec![[0, 127, 0, 0]],
                uvs: vec![[0.0; 3]],
                colours: vec![[0; 4]],
                indices: vec![0; 3],
            };
        }
        let mut bounds = Aabb::enclosing(self.positions.iter().map(|&point| Vec3::from(point)))
            .unwrap_or_default();
        bounds.half_extents += 0.25;
        let triangles = Triangles(self.triangles());
        let indices = if self.positions.len() < 65_535 {
            Indices::U16(self.indices.iter().map(|&index| index as u16).collect())
        } else {
            Indices::U32(self.indices)
        };
        let mesh = Mesh::new(
            PrimitiveTopology::TriangleList,
            RenderAssetUsages::RENDER_WORLD,
        )
        .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, self.positions)
        .with_inserted_attribute(NORMAL, VertexAttributeValues::Snorm8x4(self.normals))
        .with_inserted_attribute(UV, self.uvs)
        .with_inserted_attribute(COLOUR, VertexAttributeValues::Unorm8x4(self.colours))
        .with_inserted_indices(indices);
        (
            Mesh3d(meshes.add(mesh)),
            MeshMaterial3d(materials.mesh.clone()),
            bounds,
            NoAutoAabb,
            triangles,
        )
    }
}
