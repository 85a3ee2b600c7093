//! Crowns follow the sizes that would be estimated for them, and so keep what was measured of their character.

use super::model::{Record, TREES_A_THREAD};
use crate::{
    base::maths::{quantile, smoothstep},
    forest::{
        fill::{self, CrownEstimator, CrownFits, MAX_CROWN_BASE_SHARE, TOP_HEIGHT_QUANTILE},
        species::{Catalogue, Species},
    },
    survey::Tree,
};
use rayon::prelude::*;
use std::ops::RangeInclusive;

/// The estimates change from one published equation to another at some sizes. A crown does not jump with them.
const YEARLY_WIDENING: RangeInclusive<f64> = 0.95..=1.25;

/// A seedling's crown is at most this share of its height wide.
const SEEDLING_WIDTH_PER_HEIGHT: f64 = 0.6;
/// A young tree is green to the ground up to the first height, and has the usual crown base from the second on.
const CROWN_LIFTS_M: [f32; 2] = [2.0, 12.0];
/// Its lowest twigs are never nearer to the ground than this share of its height.
const LEAST_BASE_SHARE: f64 = 0.08;

#[derive(Clone)]
pub struct Crowns {
    fits: CrownFits,
    top_height_m: f64,
    /// The crown of each tree, indexed by row.
    pub each: Vec<GrowingCrown>,
}

#[derive(Clone, Copy)]
pub struct GrowingCrown {
    /// The factor by which its radii have grown since the survey.
    pub widening: f64,
    pub base_m: f64,
    estimator: CrownEstimator,
    /// The tree started as a seedling, smaller than any that the estimates were made for.
    is_from_seed: bool,
    /// The width and the base that the tree's present size would be given.
    usual_m: [f64; 2],
}

/// Returns the width and the base of a young tree's crown, from those that an older tree's equations would give it.
pub fn seedling_crown(height_m: f64, [width_m, base_m]: [f64; 2]) -> [f64; 2] {
    let lifted = f64::from(smoothstep(
        CROWN_LIFTS_M[0],
        CROWN_LIFTS_M[1],
        height_m as f32,
    ));
    [
        width_m.min(SEEDLING_WIDTH_PER_HEIGHT * height_m),
        (lifted * base_m).max(LEAST_BASE_SHARE * height_m),
    ]
}

fn top_height_m(records: &[Record]) -> f64 {
    let live = records.iter().filter(|record| record.is_live());
    quantile(live.map(|record| record.height_m), TOP_HEIGHT_QUANTILE)
        .unwrap_or(fill::USUAL_TOP_HEIGHT_M)
}

impl Crowns {
    pub fn new(trees: &[Tree], records: &[Record], catalogue: &Catalogue) -> Self {
        let mut crowns = Self {
            fits: CrownFits::of(trees, catalogue),
            top_height_m: top_height_m(records),
            each: Vec::new(),
        };
        trees.iter().for_each(|tree| crowns.add(tree, catalogue));
        crowns
    }

    pub fn add(&mut self, tree: &Tree, catalogue: &Catalogue) {
        let mut crown = GrowingCrown {
            widening: 1.0,
            base_m: tree.crown_base_m,
            estimator: self
                .fits
                .for_species(&tree.species, catalogue.get(tree.kind)),
            is_from_seed: tree.dbh_cm == 0.0,
            usual_m: [tree.crown_width_m(), tree.crown_base_m],
        };
        if !crown.is_from_seed {
            crown.usual_m = crown.usual_for(
                catalogue.get(tree.kind),
                tree.dbh_cm,
                tree.height_m,
                self.top_height_m,
            );
        }
        self.each.push(crown);
    }

    /// Updates the crowns after the records have grown.
    pub fn follow(&mut self, records: &[Record], catalogue: &Catalogue) {
        let top_m = top_height_m(records);
        self.top_height_m = top_m;

        let crowns = self
            .each
            .par_iter_mut()
            .zip(records)
            .with_min_len(TREES_A_THREAD);
        crowns
            .filter(|(_, record)| record.is_live())
            .for_each(|(crown, record)| {
                let [old_width_m, old_base_m] = crown.usual_m;
                crown.usual_m = crown.usual_for(
                    catalogue.get(record.kind),
                    record.dbh_cm,
                    record.height_m,
                    top_m,
                );
                let [width_m, base_m] = crown.usual_m;

                let widening = width_m / old_width_m;
                crown.widening *= match crown.is_from_seed {
                    true => widening,
                    false => widening.clamp(*YEARLY_WIDENING.start(), *YEARLY_WIDENING.end()),
                };
                let risen_m = (crown.base_m + base_m - old_base_m)
                    .min(MAX_CROWN_BASE_SHARE * record.height_m);
                crown.base_m = crown.base_m.max(risen_m);
            });
    }
}

impl GrowingCrown {
    fn usual_for(
        &self,
        species: &Species,
        dbh_cm: f64,
        height_m: f64,
        top_height_m: f64,
    ) -> [f64; 2] {
        if !self.is_from_seed {
            return self
                .estimator
                .width_and_base_m(species, dbh_cm, height_m, top_height_m);
        }
        // The equations need a diameter. A young stem has about a centimetre of it for each metre of height.
        let usual_m =
            self.estimator
                .width_and_base_m(species, dbh_cm.max(height_m), height_m, top_height_m);
        seedling_crown(height_m, usual_m)
    }
}
