//! Limbs all round that end on the crown curve: whorls of flat sprays on conifers, leafy lobes on broadleaves.

mod lobes;
mod scaffold;
mod whorls;

use super::TreeStyle;
use crate::{
    forest::species::Habit,
    plants::geometry::{
        RandomStream, Specimen, TreeMesh,
        deadwood::add_dead_branches,
        foliage::{MAX_OVERHANG, SprayBudget, finish_crown},
        rosette,
        stem::Stem,
    },
};
use glam::Vec2;

/// A limb rises no more steeply than this, or it would lie along the stem.
const MAX_LIMB_DEG: f32 = 75.0;
const GOLDEN_ANGLE: f32 = 2.399_963;

pub struct Natural;

impl TreeStyle for Natural {
    fn name(&self) -> &str {
        super::Styles::DEFAULT
    }

    fn build(&self, tree: &Specimen, mesh: &mut TreeMesh) {
        if tree.species.habit.has_rosette() {
            return rosette::add_plant(mesh, tree);
        }
        let stem = Stem::of(tree);
        let budget = SprayBudget::of(tree);
        let crown = &tree.crown;
        let has_leader = tree.species.habit != Habit::Broadleaf;

        // A conifer's leader is its top. A broadleaf's stem ends among its leaves.
        let short_by_m = if has_leader {
            0.0
        } else {
            crown.length_m() * 0.06
        };
        stem.add_to(mesh, crown.top_m - short_by_m, tree.detail);

        if tree.has_whorls() {
            whorls::add(mesh, tree, &stem, budget);
        } else {
            lobes::add(mesh, tree, &stem, budget);
        }

        add_dead_branches(mesh, tree, &stem);
        finish_crown(mesh, tree, budget.length);
        if tree.species.habit == Habit::Bamboo {
            nod(mesh, tree);
        }
    }
}

/// Bends a bamboo's top to one side. The crown narrows there by more than it moves, so it stays within its radii.
fn nod(mesh: &mut TreeMesh, tree: &Specimen) {
    let crown = &tree.crown;
    let toward = Vec2::from_angle(tree.random(RandomStream::Nodding).angle());
    let narrowest_m = crown.radii_m.into_iter().fold(f32::MAX, f32::min);
    for vertex in &mut mesh.vertices {
        let z = vertex.position.z;
        if z > crown.widest_m {
            let room = (1.0 - crown.share_at(z) - MAX_OVERHANG).max(0.0);
            vertex.position += (toward * narrowest_m * room).extend(0.0);
        }
    }
}

#[cfg(test)]
mod tests;
