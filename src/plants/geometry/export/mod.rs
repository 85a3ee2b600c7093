//! Mesh files. Trees are built a batch at a time, so that a large stand never sits in memory whole.

mod glb;
mod obj;

use super::{
    Material, TreeMesh, Vertex,
    textures::{Look, Texture},
    y_up,
};
use crate::{
    base::{
        Error, Phrase, Result, StoredFile, files,
        progress::{Progress, Stage},
        text::token,
    },
    forest::species::Species,
    plants::PlantMessage,
};
use glam::{DVec3, Vec3};
use rayon::prelude::*;
use std::collections::BTreeMap;

/// A model is one named node of the file.
pub struct Model<'a> {
    pub name: String,
    /// The position is in metres from the file's origin, z up.
    pub position: Vec3,
    pub mesh: TreeMesh,
    pub skin: Skin<'a>,
}

pub enum Skin<'a> {
    Tree {
        species: &'a Species,
        is_live: bool,
    },
    /// All the model's triangles have this one look.
    Own(Look),
}

pub struct Source<'a> {
    /// The file's origin lies here in the survey's coordinates.
    pub origin: DVec3,
    pub count: usize,
    pub model: &'a (dyn Fn(usize) -> Model<'a> + Sync),
    pub progress: Progress<'a>,
}

/// A primitive holds the triangles of one model that share a material, y up.
struct Primitive {
    material: usize,
    vertices: Vec<Vertex>,
    indices: Vec<u32>,
}

/// The materials that the models have used so far are kept with their names.
#[derive(Default)]
struct Materials(Vec<(String, Look)>);

impl Materials {
    fn number(&mut self, material: Material, model: &Model) -> usize {
        let kind = match material {
            Material::Bark => "bark",
            Material::Cut => "bark_cut",
            Material::WitheredSpray => "bark_dead_spray",
            Material::WitheredLeaf => "bark_dead_leaf",
            Material::Twigs => "bark_twigs",
            Material::Spray => "foliage",
            Material::Bough(1) => "foliage_branch",
            Material::Bough(2) => "foliage_bough",
            Material::Bough(_) => "foliage_limb",
            Material::Tip => "foliage_tip",
            Material::Leaf => "foliage_leaf",
            Material::Flower => "foliage_flower",
            Material::Fruit => "foliage_fruit",
            Material::Solid => "foliage_solid",
        };

        let (name, look) = match &model.skin {
            Skin::Own(look) => (model.name.clone(), look.clone()),
            &Skin::Tree { species, is_live } => {
                let state = if is_live { "" } else { "_dead" };
                let name = format!("{}_{}{state}", kind, token(&species.latin));
                (name, Look::of(material, species, is_live))
            }
        };

        self.0
            .iter()
            .position(|(known, _)| *known == name)
            .unwrap_or_else(|| {
                self.0.push((name, look));
                self.0.len() - 1
            })
    }

    fn primitives(&mut self, model: &Model) -> Vec<Primitive> {
        let mut primitives: BTreeMap<Material, Primitive> = BTreeMap::new();
        let mut renumbered = Vec::with_capacity(model.mesh.vertices.len());
        for vertex in &model.mesh.vertices {
            let primitive = primitives
                .entry(vertex.material)
                .or_insert_with(|| Primitive {
                    material: self.number(vertex.material, model),
                    vertices: Vec::new(),
                    indices: Vec::new(),
                });

            renumbered.push(primitive.vertices.len() as u32);
            primitive.vertices.push(Vertex {
                position: y_up(vertex.position),
                normal: y_up(vertex.normal.normalize_or(Vec3::Z)),
                ..*vertex
            });
        }

        for &index in &model.mesh.indices {
            primitives
                .entry(model.mesh.vertices[index as usize].material)
                .and_modify(|primitive| primitive.indices.push(renumbered[index as usize]));
        }

        primitives
            .into_values()
            .filter(|primitive| !primitive.indices.is_empty())
            .collect()
    }

    /// Encodes each distinct texture once, as PNG.
    fn pictures(&self) -> Result<BTreeMap<Texture, Vec<u8>>> {
        let textures: std::collections::BTreeSet<&Texture> =
            self.0.iter().map(|(_, look)| &look.texture).collect();
        let encode =
            |texture: &Texture| Ok((texture.clone(), files::png_bytes(&texture.paint()?.into())));
        textures.into_par_iter().map(encode).collect()
    }
}

impl<'a> Source<'a> {
    fn models(&self) -> impl Iterator<Item = Result<Model<'a>>> + '_ {
        /// This many trees are built at once, on all cores.
        const BATCH_TREES: usize = 64;

        (0..self.count).step_by(BATCH_TREES).flat_map(|first| {
            let stage = Stage::counted(Phrase("progress-writing"), first, self.count);
            if let Err(cancelled) = (self.progress)(stage) {
                return vec![Err(cancelled)];
            }
            let batch = first..self.count.min(first + BATCH_TREES);
            batch.into_par_iter().map(self.model).map(Ok).collect()
        })
    }
}

pub fn write(file: &StoredFile, source: &Source) -> Result<()> {
    match file.extension().as_str() {
        "glb" => glb::write(file, source),
        "obj" => obj::write(file, source),
        _ => Err(Error::usage(PlantMessage::NotAMeshFile {
            path: file.path().into(),
        })),
    }
}
