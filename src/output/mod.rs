//! Writes a stand or a plant to a file, in the format that the file's extension names.

use crate::{
    base::{Error, Message, Result, files, listing},
    forestry::species::{Catalogue, Species},
    geometry::{
        Detail, TreeMesh,
        export::{self, Model},
        styles::{Cards, TreeStyle},
    },
    providers::{MeshRequest, Providers},
    scenario::StandState,
    survey::{Tree, svs, tree_list},
};
use glam::{DVec3, Vec3};
use std::path::Path;

pub const EXTENSIONS: [&str; 4] = ["csv", "glb", "obj", "svs"];

/// The largest stands that get each detail unasked, which keeps their files to a size that other programs open.
const MAX_TREES_AT_HIGH_DETAIL: usize = 300;
const MAX_TREES_AT_MEDIUM_DETAIL: usize = 3000;

/// How trees become meshes, for the formats that hold them.
pub struct Meshing<'a> {
    pub providers: &'a Providers,
    pub style: &'a str,
    /// With none, meshes are as fine as the number of trees allows.
    pub detail: Option<Detail>,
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

pub fn write_stand(state: &StandState, path: &Path, meshing: &Meshing) -> Result<()> {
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
        _ => write_meshes(state, path, meshing),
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
            species: scene.species(&tree),
            is_live: tree.is_live(),
        }
    };
    export::write(
        path,
        &export::Source {
            origin: scene.origin,
            count,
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
        species,
        is_live: true,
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
