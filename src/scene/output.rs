//! Writes a scene to a file, by its extension.

use super::Scene;
use crate::{
    base::{Error, Message, Result, files, listing},
    forestry::species::Species,
    geometry::{
        Detail, TreeMesh,
        export::{self, Model},
        styles::{Cards, TreeStyle},
    },
    survey::{Tree, svs, tree_list},
};
use glam::{DVec3, Vec3};
use std::path::Path;

pub const EXTENSIONS: [&str; 4] = ["csv", "glb", "obj", "svs"];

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

/// With no `detail`, meshes are as fine as the number of trees allows. `progress` is told how many are done.
pub fn write(
    scene: &Scene,
    path: &Path,
    style: &dyn TreeStyle,
    detail: Option<Detail>,
    progress: &dyn Fn(usize),
) -> Result<()> {
    check_extension(path, &EXTENSIONS)?;
    files::protect_inputs(path, &scene.source.files())?;
    let stand = &*scene.stand;
    let workshop = &*scene.workshop;

    match files::extension(path).as_str() {
        "csv" => files::write_atomically(path, |out| tree_list::write(out, stand, &[])),
        "svs" => {
            let code = |tree: &Tree| {
                let is_short = tree.species.chars().count() <= 15;
                let species = workshop
                    .catalogue
                    .named(&tree.species)
                    .filter(|_| !is_short)
                    .map(|kind| workshop.catalogue.get(kind));
                species
                    .and_then(|species| species.code.clone())
                    .unwrap_or_else(|| tree.species.to_string())
            };

            files::write_atomically(path, |out| svs::write(out, stand, scene.extent, code))
        }
        _ => {
            let detail = detail.unwrap_or(match stand.trees.len() {
                _ if style.name() == Cards.name() => Detail::High,
                0..=300 => Detail::High,
                301..=3000 => Detail::Medium,
                _ => Detail::Low,
            });

            let model = |row: usize| {
                let tree = &stand.trees[row];
                Model {
                    name: format!("tree_{}", tree.id),
                    position: (tree.position_m.extend(tree.ground_m) - scene.origin).as_vec3(),
                    mesh: workshop.mesh(tree, row, style, detail),
                    species: workshop.species(tree),
                    is_live: tree.is_live(),
                }
            };

            export::write(
                path,
                &export::Source {
                    origin: scene.origin,
                    count: stand.trees.len(),
                    model: &model,
                    progress,
                },
            )
        }
    }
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
