//! Writes a stand or a plant to a file, in the format that the file's extension names.

mod cloud;
mod features;
mod geojson;
mod geopackage;
mod geotiff;
mod ground;
mod lettering;
pub mod light_map;
pub mod report;

use crate::{
    base::{Error, Message, Result, files, listing, notes::Notes},
    forest::{
        indices,
        species::{Catalogue, Species},
    },
    plants::geometry::{
        Detail, TreeMesh,
        export::{self, Model, Skin},
        styles::{Cards, TreeStyle},
    },
    project::providers::{MeshRequest, Providers},
    stand::scenario::StandState,
    survey::{Tree, svs, tree_list},
};
use glam::{DVec3, Vec3};
use std::path::Path;

pub const EXTENSIONS: [&str; 8] = ["csv", "geojson", "gpkg", "glb", "obj", "svs", "laz", "las"];
pub const MESH_EXTENSIONS: [&str; 2] = ["glb", "obj"];

/// The largest stands that get each detail unasked, which keeps their files to a size that other programs open.
const MAX_TREES_AT_HIGH_DETAIL: usize = 300;
const MAX_TREES_AT_MEDIUM_DETAIL: usize = 3000;

/// How trees become meshes, for the formats that hold them.
pub struct Meshing<'a> {
    pub providers: &'a Providers,
    pub style: &'a str,
    /// With none, meshes are as fine as the number of trees allows.
    pub detail: Option<Detail>,
    pub has_ground: bool,
    /// It is told how many trees are done.
    pub progress: &'a dyn Fn(usize),
}

pub fn check_extension(path: &Path, allowed: &[&str]) -> Result<()> {
    let extension = path
        .extension()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase();
    if allowed.contains(&extension.as_str()) {
        return Ok(());
    }

    let path = path.to_owned();
    let dotted = |extension: &&str| format!(".{extension}");
    let (last, others) = allowed.split_last().expect("some extension is allowed");
    Err(Error::usage(if others.is_empty() {
        Message::WrongExtension {
            path,
            extension: dotted(last),
        }
    } else {
        let extensions = listing(others.iter().map(dotted), others.len());
        Message::WrongExtensionOfSeveral {
            path,
            extensions,
            last: dotted(last),
        }
    }))
}

pub fn write_stand(
    state: &StandState,
    path: &Path,
    meshing: &Meshing,
    notes: &mut Notes,
) -> Result<()> {
    let scene = &state.scene;
    check_extension(path, &EXTENSIONS)?;
    files::protect_inputs(path, &scene.source.files())?;

    match files::extension(path).as_str() {
        "csv" => files::write_atomically(path, |out| tree_list::write_file(out, &state.stand())),
        "svs" => {
            let code = |tree: &Tree| svs_species(tree, &scene.catalogue);
            files::write_atomically(path, |out| {
                svs::write(out, &state.stand(), scene.extent, code)
            })
        }
        "laz" | "las" => cloud::write(path, &scene.source),
        "geojson" | "gpkg" => write_map(state, path, notes),
        _ => write_meshes(state, path, meshing),
    }
}

fn write_map(state: &StandState, path: &Path, notes: &mut Notes) -> Result<()> {
    let stand = state.stand();
    if stand.frame.is_none() {
        notes.warn(Message::ExportWithoutCrs);
    }

    let computed = indices::columns(&stand.trees, indices::DEFAULT_COMPETITION_RADIUS_M);
    let centre_m = state.scene.extent.centre();
    match files::extension(path).as_str() {
        "gpkg" => geopackage::write(path, &stand, &computed, centre_m),
        _ => geojson::write(path, &stand, &computed, centre_m, notes),
    }
}

/// A name that is too long for SVS gives way to the species' code.
fn svs_species(tree: &Tree, catalogue: &Catalogue) -> String {
    let is_too_long = tree.species.chars().count() > svs::MAX_NAME_CHARS;
    let kind = catalogue.named(&tree.species).filter(|_| is_too_long);
    let code = kind.and_then(|kind| catalogue.get(kind).code.clone());
    code.unwrap_or_else(|| tree.species.to_string())
}

fn write_meshes(state: &StandState, path: &Path, meshing: &Meshing) -> Result<()> {
    let Meshing {
        providers,
        style,
        detail,
        has_ground,
        progress,
    } = *meshing;
    let scene = &*state.scene;
    let count = state.tree_count();

    let detail = detail.unwrap_or(
        if count <= MAX_TREES_AT_HIGH_DETAIL || style == Cards.name() {
            Detail::High
        } else if count <= MAX_TREES_AT_MEDIUM_DETAIL {
            Detail::Medium
        } else {
            Detail::Low
        },
    );

    let model = |row: usize| {
        if row == count {
            return ground::model(scene);
        }
        let tree = state.tree(row);
        Model {
            name: format!("tree_{}", tree.label),
            position: (tree.position_m.extend(tree.ground_m) - scene.origin).as_vec3(),
            mesh: providers.stand_tree(&MeshRequest {
                scene,
                tree: &tree,
                row,
                style,
                detail,
            }),
            skin: Skin::Tree {
                species: scene.species(&tree),
                is_live: tree.is_live(),
            },
        }
    };
    export::write(
        path,
        &export::Source {
            origin: scene.origin,
            count: count + usize::from(has_ground),
            model: &model,
            progress,
        },
    )
}

/// One plant as a mesh file.
pub fn write_plant(
    path: &Path,
    name: &str,
    mesh: &TreeMesh,
    species: &Species,
    origin: DVec3,
) -> Result<()> {
    let model = |_| Model {
        name: format!("tree_{name}"),
        position: Vec3::ZERO,
        mesh: mesh.clone(),
        skin: Skin::Tree {
            species,
            is_live: true,
        },
    };
    export::write(
        path,
        &export::Source {
            origin,
            count: 1,
            model: &model,
            progress: &|_| {},
        },
    )
}
