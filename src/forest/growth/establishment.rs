//! Where a species' seedlings can establish: by the light, and by the seed of parents nearby.
//!
//! The response to light is iLand's. Neither rule has been compared with measured seedlings.

use crate::{
    base::plane::Extent,
    forest::species::{Catalogue, Species},
};
use glam::{DVec2, USizeVec2};
use serde::Deserialize;
use std::{collections::BTreeMap, sync::LazyLock};

/// Thinner trees are taken to bear no seed.
pub const MIN_PARENT_DBH_CM: f64 = 20.0;

/// Shade tolerance runs from the first, for a species that needs light, to the second.
const TOLERANCES: [f64; 2] = [1.0, 5.0];
/// Below this share of full light, field studies find only the most tolerant seedlings thriving.
const DOUBTFUL_LIGHT: f64 = 0.15;
const VERY_TOLERANT: f64 = 4.5;
/// A seedling that grows at less than this share of its rate in the open dies within a few years.
const LEAST_GROWTH: f64 = 0.1;

/// Seed is worked out for at most so many blocks along each side, and for none narrower than this.
const MAX_BLOCKS_A_SIDE: f64 = 40.0;
const MIN_BLOCK_M: f64 = 2.0;

/// What a species' seedlings need. The figures are in `assets/seedlings.toml`.
#[derive(Debug, Clone, Copy, PartialEq, Deserialize)]
pub struct Needs {
    tolerance: f64,
    /// Seed falls off by a factor of e over this distance.
    seed_m: f64,
}

#[derive(Deserialize)]
struct NeedsFile {
    species: BTreeMap<String, Needs>,
    /// The species whose figures a genus borrows.
    stand_ins: BTreeMap<String, String>,
    /// The species whose figures all others borrow.
    needing_light: String,
    bearing_shade: String,
}

static NEEDS: LazyLock<NeedsFile> = LazyLock::new(|| {
    toml::from_str(include_str!("../../../assets/seedlings.toml")).expect("seedlings.toml is valid")
});

/// The name of the species whose figures this one's seedlings go by. It is its own where it has any.
pub fn stand_in_for(species: &Species) -> &'static str {
    let own = NEEDS
        .species
        .get_key_value(&species.latin)
        .map(|(name, _)| name);
    let other = match species.growth.coefficients.needs_light {
        true => &NEEDS.needing_light,
        false => &NEEDS.bearing_shade,
    };
    own.or(NEEDS.stand_ins.get(species.genus()))
        .unwrap_or(other)
}

impl Needs {
    pub fn of(species: &Species) -> Self {
        NEEDS.species[stand_in_for(species)]
    }

    /// It runs from 0 for a species that needs light, to 1 for the most tolerant.
    pub fn shade_bearing(self) -> f64 {
        (self.tolerance - TOLERANCES[0]) / (TOLERANCES[1] - TOLERANCES[0])
    }

    /// How fast a seedling grows in that share of full light, against one in the open. The numbers are iLand's.
    pub fn growth_in(self, light: f64) -> f64 {
        let needing_light = 1.0 - (-5.5 * (light - 0.05)).exp();
        let bearing_shade = (0.1613 * light + 0.7871).max(light).min(10.0 * light);
        (needing_light + self.shade_bearing() * (bearing_shade - needing_light)).clamp(0.0, 1.0)
    }

    /// The same, but 0 wherever the seedling would die or its survival is doubtful.
    pub fn chance_in(self, light: f64) -> f64 {
        let growth = self.growth_in(light);
        let is_doubtful = light < DOUBTFUL_LIGHT && self.tolerance < VERY_TOLERANT;
        if is_doubtful || growth < LEAST_GROWTH {
            0.0
        } else {
            growth
        }
    }
}

/// A tree that may bear seed.
pub struct Parent {
    pub kind: u16,
    pub position_m: DVec2,
    pub dbh_cm: f64,
    /// The basal area that it stands for. Only the ratios between parents matter.
    pub basal_area: f64,
}

/// Each species' share of the seed that falls, all over a plot.
pub struct SeedRain {
    /// The species that have parents.
    pub kinds: Vec<u16>,
    blocks: Blocks,
    /// For each block, the share of each of the `kinds`.
    shares: Vec<Vec<f64>>,
}

#[derive(Clone, Copy)]
struct Blocks {
    corner: DVec2,
    side_m: f64,
    counts: USizeVec2,
}

impl Blocks {
    fn over(extent: Extent) -> Self {
        let side_m = (extent.size().max_element() / MAX_BLOCKS_A_SIDE).max(MIN_BLOCK_M);
        Self {
            corner: extent.min,
            side_m,
            counts: (extent.size() / side_m).as_usizevec2() + 1,
        }
    }

    /// A point beyond the edge belongs to the nearest block.
    fn number_at(self, at: DVec2) -> usize {
        let place = ((at - self.corner) / self.side_m)
            .as_usizevec2()
            .min(self.counts - 1);
        place.y * self.counts.x + place.x
    }

    fn centre_of(self, number: usize) -> DVec2 {
        let place = USizeVec2::new(number % self.counts.x, number / self.counts.x);
        self.corner + (place.as_dvec2() + 0.5) * self.side_m
    }
}

impl SeedRain {
    pub fn new(trees: impl Iterator<Item = Parent>, extent: Extent, catalogue: &Catalogue) -> Self {
        let blocks = Blocks::over(extent);
        // For each species, the basal area of its parents in each block.
        let mut sources: BTreeMap<u16, BTreeMap<usize, f64>> = BTreeMap::new();
        for parent in trees.filter(|tree| tree.dbh_cm >= MIN_PARENT_DBH_CM && tree.basal_area > 0.0)
        {
            let block = blocks.number_at(parent.position_m);
            *sources
                .entry(parent.kind)
                .or_default()
                .entry(block)
                .or_default() += parent.basal_area;
        }
        let reaches_m = Vec::from_iter(
            sources
                .keys()
                .map(|kind| Needs::of(catalogue.get(*kind)).seed_m),
        );

        let shares_in = |block: usize| {
            let at = blocks.centre_of(block);
            let falls = Vec::from_iter(sources.values().zip(&reaches_m).map(|(own, reach_m)| {
                let mut seed = 0.0;
                let mut nearest = f64::INFINITY;
                for (source, basal_area) in own {
                    let reaches = at.distance(blocks.centre_of(*source)) / reach_m;
                    seed += basal_area * (-reaches).exp();
                    nearest = nearest.min(reaches);
                }
                // A share alone would be 1 however far off the only parent stands. So it falls beyond the seed's reach.
                (seed, (1.0 - nearest).exp().min(1.0))
            }));
            let total = falls
                .iter()
                .map(|(seed, _)| seed)
                .sum::<f64>()
                .max(f64::MIN_POSITIVE);
            falls
                .iter()
                .map(|(seed, nearness)| seed / total * nearness)
                .collect()
        };
        Self {
            shares: (0..blocks.counts.element_product())
                .map(shares_in)
                .collect(),
            kinds: sources.into_keys().collect(),
            blocks,
        }
    }

    /// The share of each of the [`Self::kinds`] at a point.
    pub fn shares_at(&self, at: DVec2) -> &[f64] {
        &self.shares[self.blocks.number_at(at)]
    }
}
