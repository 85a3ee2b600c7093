//! Trees whose branches are fitted to their own LiDAR points.

use super::{MeshProvider, MeshRequest};
use crate::{
    base::{
        Result, Store,
        notes::{Note, Notes},
    },
    formats::geo::Reference,
    plants::{
        fitting::{self, Fit, FitOptions, Leaf, Method, Scores},
        geometry::{
            TreeMesh,
            plant::{PlantOptions, plant_mesh},
            styles::Styles,
        },
    },
    project::compare::{Exhibit, MAX_SLOTS, Slot, Subject},
    scans::{
        detection,
        lidar::{self, TreeCloud},
    },
    survey::Estimated,
};
use glam::DVec3;
use std::{
    path::{Path, PathBuf},
    sync::{Arc, Mutex},
    time::SystemTime,
};

/// More points than this would hide the tree that is fitted to them.
const MAX_SHOWN_POINTS: usize = 5000;

const LAST_STAGE: u8 = 3;

pub struct ScanProvider {
    store: Store,
    /// Recent fits are cached, the latest first. A fit takes seconds, and a cut or a change of colour needs no new one.
    recent: Mutex<Vec<(FitKey, Arc<Fitted>)>>,
}

/// All that a fit depends on.
#[derive(PartialEq)]
struct FitKey {
    path: PathBuf,
    modified: Option<SystemTime>,
    method: Method,
    leaf: Leaf,
    species: Option<String>,
    seed: u64,
    tree_id: Option<u32>,
    ground_m: Option<f64>,
}

struct Fitted {
    cloud: TreeCloud,
    fit: Fit,
    scores: Scores,
    notes: Vec<Note>,
}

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
            .get(row.index())
            .filter(|_| !tree.estimated.has(Estimated::GROWN))?;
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
            stem: Vec::new(),
            crown_base_m: Some(tree.crown_base_m),
        };
        let specimen = request.specimen();
        let options = FitOptions {
            // A stand keeps too few of each tree's points to trace its wood.
            leaf: Leaf::On,
            species: Some(specimen.species),
            seed: specimen.seed,
            ..FitOptions::default()
        };
        let fit = fitting::fit(&cloud, options, &mut Notes::default()).ok()?;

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
        Some(
            self.fitted(path, slot)
                .and_then(|fitted| fitted.exhibit(slot)),
        )
    }
}

impl ScanProvider {
    pub fn new(store: Store) -> Self {
        Self {
            store,
            recent: Mutex::default(),
        }
    }

    fn fitted(&self, path: &Path, slot: &Slot) -> Result<Arc<Fitted>> {
        let file = self.store.file(path);
        let request = FitKey {
            path: path.into(),
            modified: file.modified(),
            method: slot.method,
            leaf: slot.leaf,
            species: slot.species.clone(),
            seed: slot.options.seed,
            tree_id: slot.tree_id,
            ground_m: slot.ground_m,
        };
        let recent = || self.recent.lock().expect("nothing panics while holding it");
        if let Some((_, fitted)) = recent().iter().find(|(own, _)| *own == request) {
            return Ok(fitted.clone());
        }

        let options = slot.fit_options()?;
        let mut notes = Notes::default();
        let whole = lidar::read(&file, &Reference::default(), &[], &mut notes)?;
        let cloud = detection::lone_tree(whole, slot.tree_id, slot.ground_m, &mut notes)
            .map_err(|error| error.within(path.display()))?;
        let fit = fitting::fit(&cloud, options, &mut notes)?;
        let fitted = Arc::new(Fitted {
            scores: Scores::of(&fit.skeleton, &cloud),
            notes: notes.all(),
            cloud,
            fit,
        });

        let mut recent = recent();
        recent.insert(0, (request, fitted.clone()));
        recent.truncate(MAX_SLOTS);
        Ok(fitted)
    }
}

impl Fitted {
    fn exhibit(&self, slot: &Slot) -> Result<Exhibit> {
        let Self { cloud, fit, .. } = self;
        let mut exhibit = if slot.stage >= LAST_STAGE {
            // A fit does not grow on, so a cut after any later step is a cut on the whole tree.
            let steps = fit
                .grammar
                .settings
                .steps
                .max(slot.last_cut_step().unwrap_or(0));
            let mut whole = Exhibit::of_grammar(&fit.grammar, steps.into(), 0, slot)?;
            // The scores hold only for the unpruned tree, as it was fitted.
            if slot.options.cuts.is_empty() {
                whole.figures.extend(self.scores.figures());
            }
            whole
        } else {
            let skeleton = fit.after_stage(slot.stage.max(1));
            let mut part = Exhibit::of_skeleton(&skeleton, Some(&fit.species.latin), slot)?;
            part.figures.extend(Scores::of(&skeleton, cloud).figures());
            part
        };

        exhibit.grammar = Some(fit.text.as_str().into());
        exhibit.notes.extend(self.notes.iter().cloned());
        if slot.points {
            let shown = cloud
                .points
                .iter()
                .step_by(cloud.points.len().div_ceil(MAX_SHOWN_POINTS));
            exhibit.points = shown.map(|point| point.as_vec3()).collect();
        }
        Ok(exhibit)
    }
}
