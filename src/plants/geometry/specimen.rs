//! What a style is told about the tree it is to build.

use crate::{
    base::{
        maths::smoothstep,
        random::{Random, mix},
    },
    forest::{CrownCurve, species::Species},
    survey::Tree,
};
use serde::{Deserialize, Serialize};

#[derive(
    Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, clap::ValueEnum, Serialize, Deserialize,
)]
pub enum Detail {
    Low,
    Medium,
    High,
}

impl Detail {
    /// Picks one of three values, which are given for low, medium and high detail.
    pub fn pick<T: Copy>(self, values: [T; 3]) -> T {
        values[self as usize]
    }
}

/// Each part of a tree draws from its own random sequence, so that limbs stay put when the foliage's detail changes.
#[derive(Debug, Clone, Copy)]
pub(crate) enum RandomStream {
    Stem,
    OutermostSprays,
    Snag,
    DeadBranches,
    FallDirection,
    Cards,
    OutermostLimbs,
    WhorlLimbs,
    WhorlSprays,
    Lobes,
    Scaffold,
    TwigSprays,
    Signs,
    Rosette,
    Nodding,
    /// The sprays of each lobe have a sequence of their own, chosen by the lobe's number.
    LobeSprays(u64),
}

impl RandomStream {
    /// Returns the number that is mixed into the tree's seed. Changing one changes the look of every tree.
    fn salt(self) -> u64 {
        match self {
            Self::Stem => 1,
            Self::OutermostSprays => 2,
            Self::Snag => 3,
            Self::DeadBranches => 4,
            Self::FallDirection => 5,
            Self::Cards => 6,
            Self::OutermostLimbs => 7,
            Self::WhorlLimbs => 10,
            Self::WhorlSprays => 11,
            Self::Lobes => 12,
            Self::Scaffold => 13,
            Self::TwigSprays => 14,
            Self::Signs => 15,
            Self::Rosette => 16,
            Self::Nodding => 17,
            Self::LobeSprays(lobe) => 100 + lobe,
        }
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
    /// The shade runs from 0 for a tree in the canopy to 1 for a tree far below it.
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

    /// Returns how old the tree looks, from 0 to 1. A survey seldom has ages, so this goes by the DBH.
    pub(crate) fn age(&self) -> f32 {
        const YOUNG_AND_OLD_DBH_M: [f32; 2] = [0.12, 0.6];
        smoothstep(YOUNG_AND_OLD_DBH_M[0], YOUNG_AND_OLD_DBH_M[1], self.dbh_m())
    }

    pub(crate) fn has_whorls(&self) -> bool {
        self.species.has_whorls(self.tree.dbh_cm)
    }

    pub(crate) fn random(&self, stream: RandomStream) -> Random {
        Random::new(mix(self.seed, stream.salt()))
    }
}
