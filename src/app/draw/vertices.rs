//! Tree meshes in the compact form that `mesh.wgsl` reads: 32 bytes a vertex.

use super::{Atlas, Triangles};
use crate::{
    base::maths::ends,
    plants::geometry::{
        Material, TreeMesh, Vertex,
        textures::{Texture, linear},
        twigs::Twig,
        y_up,
    },
    stand::view::palette::{self, Rgb},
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

/// The third texture coordinate is the atlas layer plus this many times the finish. The value is mirrored in
/// `mesh.wgsl`.
const FINISH_STRIDE: usize = 1024;
/// Colours may be up to this bright, since they multiply a texture. The value is mirrored in `mesh.wgsl`.
const MAX_BRIGHTNESS: f32 = 2.0;
/// The wind moves a mesh this far beyond its vertices.
const SWAY_M: f32 = 0.25;

/// How the shader treats a triangle. The variants are mirrored in `mesh.wgsl`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Finish {
    Bark,
    Plain,
    Envelope,
    Point,
    /// Soil is drawn unlit, in layers.
    Soil,
    /// A cord is never drawn thinner than a pixel.
    Cord,
    /// A stem's number turns round the stem to face the eye. Painted on several sides, 32 would read as 2 3.
    Number,
    /// A twig of a winter crown is a ribbon, which turns to face the eye.
    Ribbon,
    Twigs,
    Foliage,
    Herb,
    /// A card that carries data is cut out as foliage is, but unlit, so that it matches its legend.
    Data,
}

#[derive(Clone, Copy)]
pub struct Shading {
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

/// Packs a colour and a sway into four bytes. The square root spends most of each byte on dark colours, as sRGB does.
fn packed(colour: Vec3, sway: f32) -> [u8; 4] {
    let parts = (colour / MAX_BRIGHTNESS).map(f32::sqrt).extend(sway);
    parts.to_array().map(|part| (part * 255.0 + 0.5) as u8)
}

impl Vertices {
    pub fn add(&mut self, mesh: &TreeMesh, shading: impl Fn(&Vertex) -> Shading) {
        self.add_with_bark(mesh, shading, |_| 0.0);
    }

    /// `roughness` says how deeply a vertex's bark has cracked, from 0 to 1.
    pub fn add_with_bark(
        &mut self,
        mesh: &TreeMesh,
        shading: impl Fn(&Vertex) -> Shading,
        roughness: impl Fn(&Vertex) -> f32,
    ) {
        let first = self.positions.len() as u32;
        self.indices
            .extend(mesh.indices.iter().map(|index| first + index));

        for vertex in &mesh.vertices {
            let Shading {
                layer,
                finish,
                colour,
            } = shading(vertex);

            let sway_or_roughness = match finish {
                Finish::Foliage | Finish::Herb => 1.0 - vertex.uv.y,
                Finish::Bark => roughness(vertex),
                _ => 0.0,
            };

            let normal_and_light =
                y_up(vertex.normal.normalize_or(Vec3::Z)).extend(vertex.light.min(1.0));

            self.positions.push(y_up(vertex.position).to_array());
            self.normals
                .push(normal_and_light.to_array().map(|part| (part * 127.0) as i8));

            self.uvs.push([
                vertex.uv.x,
                vertex.uv.y,
                (layer + finish as usize * FINISH_STRIDE) as f32,
            ]);

            self.colours.push(packed(colour, sway_or_roughness));
        }
    }

    /// Adds twigs as ribbons. A ribbon's normal runs along it, and its first texture coordinate is its half width.
    pub fn add_twigs(&mut self, twigs: &[Twig], colour: Vec3, atlas: &Atlas) {
        const MIDDLE_WIDTH: f32 = 0.65;

        let mut ribbons = TreeMesh::default();
        for &Twig {
            points: [base, middle, tip],
            radius_m,
        } in twigs
        {
            let corners = [
                (tip, 0.0),
                (middle, -MIDDLE_WIDTH),
                (middle, MIDDLE_WIDTH),
                (base, -1.0),
                (base, 1.0),
            ];
            let first = ribbons.vertices.len() as u32;
            ribbons.vertices.extend(corners.map(|(at, side)| {
                Vertex::new(at, tip - base, Vec2::X * side * radius_m, Material::Twigs)
            }));
            ribbons
                .indices
                .extend([0, 1, 2, 1, 3, 2, 2, 3, 4].map(|corner| first + corner));
        }
        let shading = Shading {
            layer: atlas.layer(&Texture::Plain),
            finish: Finish::Ribbon,
            colour,
        };
        self.add(&ribbons, |_| shading);
    }

    /// Gives each vertex its data colour. One whose colour is `None` is left as it is.
    pub fn paint(&mut self, colours: impl Iterator<Item = Option<Rgb>>) {
        for ((uv, own), colour) in self.uvs.iter_mut().zip(&mut self.colours).zip(colours) {
            if let Some(colour) = colour {
                uv[2] =
                    (uv[2] as usize % FINISH_STRIDE + Finish::Data as usize * FINISH_STRIDE) as f32;
                *own = packed(linear_of(colour), 0.0);
            }
        }
    }

    pub fn add_plain(&mut self, mesh: &TreeMesh, colour: Vec3, atlas: &Atlas) {
        let shading = Shading {
            layer: atlas.layer(&Texture::Plain),
            finish: Finish::Plain,
            colour: colour * MAX_BRIGHTNESS,
        };
        self.add(mesh, |_| shading);
    }

    pub fn of_points_by_height(points: &[Vec3]) -> Self {
        let (low, high) =
            ends(points.iter().map(|point| point.z), f32::min, f32::max).unwrap_or_default();
        let colour = |point: &Vec3| palette::ramp((point.z - low) / (high - low + 1e-6));
        Self::of_points(points.iter().map(|point| (*point, colour(point))))
    }

    /// Builds a square for each point, which the shader turns to face the camera.
    pub fn of_points(points: impl Iterator<Item = (Vec3, Rgb)>) -> Self {
        const CORNERS: [Vec2; 4] = [
            Vec2::NEG_ONE,
            Vec2::new(1.0, -1.0),
            Vec2::ONE,
            Vec2::new(-1.0, 1.0),
        ];

        let mut vertices = Self::default();
        for (point, colour) in points {
            let mut square = TreeMesh::default();
            square.add_fan(
                CORNERS.map(|corner| Vertex::new(point, Vec3::Z, corner, Material::Solid)),
            );
            let dot = Shading {
                layer: 0,
                finish: Finish::Point,
                colour: linear_of(colour),
            };
            vertices.add(&square, |_| dot);
        }

        vertices
    }

    pub fn triangles(&self) -> usize {
        self.indices.len() / 3
    }

    /// Returns the components that draw these vertices, apart from a transform and a material.
    pub fn into_bundle(mut self, meshes: &mut Assets<Mesh>) -> impl Bundle + use<> {
        if self.indices.is_empty() {
            // An empty buffer cannot be made, so an empty mesh becomes one triangle of no size.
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
        bounds.half_extents += SWAY_M;

        let triangles = Triangles(self.triangles());
        let indices = if self.positions.len() < usize::from(u16::MAX) {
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

        (Mesh3d(meshes.add(mesh)), bounds, NoAutoAabb, triangles)
    }
}
