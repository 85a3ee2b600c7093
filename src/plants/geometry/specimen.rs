//! What a style is told about the tree it is to build.

use crate::{
    base::{
        maths::smoothstep,
        random::{Random, mix},
    },
    forest::{CrownCurve, species::Species},
    survey::Tree,
};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, clap::ValueEnum)]
pub enum Detail {
    Low,
    Medium,
    High,
}

impl Detail {
    /// One of three values, from low to high.
    pub fn pick<T: Copy>(self, values: [T; 3]) -> T {
        values[self as usize]
    }
}

/// One surveyed tree, ready to be built.
#[derive(Debug, Clone, Copy)]
pub struct Specimen<'a> {
    pub(crate) tree: &'a Tree,
    pub(crate) species: &'a Species,
    pub(crate) crown: CrownCurve,
    pub(crate) detail: Detail,
    pub(crate) seed: u64,
    /// From 0 in the canopy to 1 far below it.
    pub(crate) shade: f32,
}

impl<'a> Specimen<'a> {
    pub(crate) fn new(
        tree: &'a Tree,
        species: &'a Species,
        detail: Detail,
        stand_seed: u64,
    ) -> Self {
        Self {
            tree,
            species,
            crown: CrownCurve::of(tree),
            detail,
            seed: tree.seed(stand_seed),
            shade: 0.0,
        }
    }

    /// The measured outline of the crown.
    pub fn crown(&self) -> &CrownCurve {
        &self.crown
    }

    /// The stem's diameter at breast height, in metres.
    pub fn dbh_m(&self) -> f32 {
        self.tree.dbh_cm as f32 / 100.0
    }

    /// A number that is the same for this tree in every view and export, for seeding its random variation.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// How old it looks, from 0 to 1. A survey seldom has ages, so it goes by the stem.
    pub(crate) fn age(&self) -> f32 {
        const YOUNG_AND_OLD_DBH_M: [f32; 2] = [0.12, 0.6];
        smoothstep(YOUNG_AND_OLD_DBH_M[0], YOUNG_AND_OLD_DBH_M[1], self.dbh_m())
    }

    /// Each `purpose` has its own sequence, so that limbs stay put when the foliage's detail changes.
    pub(crate) fn random(&self, purpose: u64) -> Random {
        Random::new(mix(self.seed, purpose))
    }
}
