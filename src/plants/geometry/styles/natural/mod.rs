//! Limbs all round that end on the crown curve: whorls of flat sprays on conifers, leafy lobes on broadleaves.

mod lobes;
mod scaffold;
mod whorls;

use super::TreeStyle;
use crate::{
    forest::species::Habit,
    plants::geometry::{
        Specimen, TreeMesh,
        deadwood::add_dead_branches,
        foliage::{SprayBudget, finish_crown},
        stem::Stem,
    },
};

/// A limb rises no more steeply than this, or it would lie along the stem.
const MAX_LIMB_DEG: f32 = 75.0;
const GOLDEN_ANGLE: f32 = 2.399_963;

pub struct Natural;

impl TreeStyle for Natural {
    fn name(&self) -> &str {
        super::Styles::DEFAULT
    }

    fn build(&self, tree: &Specimen, mesh: &mut TreeMesh) {
        let stem = Stem::of(tree);
        let budget = SprayBudget::of(tree);
        let crown = &tree.crown;
        let is_conifer = tree.species.habit == Habit::Conifer;

        // A conifer's leader is its top. A broadleaf's stem ends among its leaves.
        let short_by_m = if is_conifer {
            0.0
        } else {
            crown.length_m() * 0.06
        };
        stem.add_to(mesh, crown.top_m - short_by_m, tree.detail);

        if tree.species.has_whorls() {
            whorls::add(mesh, tree, &stem, budget);
        } else {
            lobes::add(mesh, tree, &stem, budget);
        }

        add_dead_branches(mesh, tree, &stem);
        finish_crown(mesh, tree, budget.length);
    }
}

#[cfg(test)]
mod tests;
