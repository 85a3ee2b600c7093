//! Trees whose branches are fitted to their own LiDAR points.

use super::{MeshProvider, MeshRequest};
use crate::{
    base::{Result, notes::Notes},
    compare::{Exhibit, Slot, Subject},
    geo::Reference,
    geometry::{
        TreeMesh,
        plant::{PlantOptions, plant_mesh},
        styles::Styles,
    },
    lidar::{self, FitOptions, Scores, TreeCloud},
};
use glam::DVec3;
use std::path::Path;

/// A stand's sprays of leaves are this share of the crown's width, and a little more, so that crowns look closed.
const SPRAY_PER_CROWN_WIDTH: f64 = 0.12;
const MIN_SPRAY_M: f64 = 0.3;
/// More points than this would hide the tree that is fitted to them.
const MAX_SHOWN_POINTS: usize = 5000;

pub struct ScanProvider;

impl MeshProvider for ScanProvider {
    fn stand_tree(&self, request: &MeshRequest) -> Option<TreeMesh> {
        let MeshRequest {
            scene,
            tree,
            row,
            style,
            detail,
        } = *request;
        // The points are of the tree as it was scanned, and not as it has grown since.
        let points = scene
            .scans
            .get(row)
            .filter(|_| tree.dbh_cm == scene.stand.trees[row].dbh_cm)?;
        if style != Styles::BRANCHING || !tree.is_live() || points.len() < lidar::MIN_POINTS {
            return None;
        }

        let cloud = TreeCloud {
            origin: DVec3::ZERO,
            points: points.clone(),
            height_m: tree.height_m,
            crown_width_m: tree.crown_width_m(),
            stem_width_m: tree.dbh_cm / 100.0,
            stem_is_measured: false,
            visible_stem: vec![DVec3::Z * tree.crown_base_m],
        };
        let specimen = request.specimen();
        let mut fit = lidar::fit(
            &cloud,
            FitOptions {
                seed: specimen.seed,
                ..FitOptions::default()
            },
        );
        fit.add_leaves(cloud.crown_width_m * SPRAY_PER_CROWN_WIDTH + MIN_SPRAY_M);

        let options = PlantOptions {
            detail,
            has_leaves: true,
            is_photograph: specimen.species.branch_image.is_some(),
        };
        let mut mesh = plant_mesh(&fit.skeleton, options, |_| 0.0);
        for vertex in &mut mesh.vertices {
            vertex.position.z = vertex.position.z.min(specimen.crown.top_m);
        }
        Some(mesh)
    }

    fn exhibit(&self, slot: &Slot, _age: f64) -> Option<Result<Exhibit>> {
        let Subject::Cloud(path) = &slot.subject else {
            return None;
        };
        Some(fit(path, slot))
    }
}

fn fit(path: &Path, slot: &Slot) -> Result<Exhibit> {
    let cloud = lidar::read(path, &Reference::default(), &[], &mut Notes::default())?
        .single_tree(slot.tree_id, slot.ground_m, &mut Notes::default())
        .map_err(|error| error.within(path.display()))?;
    let options = FitOptions {
        method: slot.method,
        seed: slot.options.seed,
    };
    let skeleton = lidar::fit(&cloud, options).after_stage(slot.stage.max(1));

    let mut exhibit = Exhibit::of_skeleton(&skeleton, None, slot)?;
    exhibit
        .figures
        .extend(Scores::of(&skeleton, &cloud.points, cloud.tolerance_m()).lines());
    if slot.points {
        let shown = cloud
            .points
            .iter()
            .step_by(cloud.points.len().div_ceil(MAX_SHOWN_POINTS));
        exhibit.points = shown.map(|point| point.as_vec3()).collect();
    }
    Ok(exhibit)
}
