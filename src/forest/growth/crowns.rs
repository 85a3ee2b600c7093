//! Crowns follow the sizes that would be estimated for them, and so keep what was measured of their character.

use super::model::{Record, TREES_A_THREAD};
use crate::{
    base::maths::quantile,
    forest::{
        fill::{self, CrownEstimator, CrownFits, MAX_CROWN_BASE_SHARE, TOP_HEIGHT_QUANTILE},
        species::Catalogue,
    },
    survey::Tree,
};
use rayon::prelude::*;
use std::ops::RangeInclusive;

/// The estimates change from one published equation to another at some sizes. A crown does not jump with them.
const YEARLY_WIDENING: RangeInclusive<f64> = 0.95..=1.25;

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
    /// The width and the base that the tree's present size would be given.
    usual_m: [f64; 2],
}

fn top_height_m(records: &[Record]) -> f64 {
    let live = records.iter().filter(|record| record.is_live());
    quantile(live.map(|record| record.height_m), TOP_HEIGHT_QUANTILE)
        .unwrap_or(fill::USUAL_TOP_HEIGHT_M)
}

impl Crowns {
    pub fn new(trees: &[Tree], records: &[Record], catalogue: &Catalogue) -> Self {
        let mut crowns = Self {
            fits: CrownFits::of(trees),
            top_height_m: top_height_m(records),
            each: Vec::new(),
        };
        trees.iter().for_each(|tree| crowns.add(tree, catalogue));
        crowns
    }

    pub fn add(&mut self, tree: &Tree, catalogue: &Catalogue) {
        let estimator = self.fits.for_species(&tree.species);
        let usual_m = estimator.width_and_base_m(
            catalogue.get(tree.kind),
            tree.dbh_cm,
            tree.height_m,
            self.top_height_m,
        );
        self.each.push(GrowingCrown {
            widening: 1.0,
            base_m: tree.crown_base_m,
            estimator,
            usual_m,
        });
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
                crown.usual_m = crown.estimator.width_and_base_m(
                    catalogue.get(record.kind),
                    record.dbh_cm,
                    record.height_m,
                    top_m,
                );
                let [width_m, base_m] = crown.usual_m;

                crown.widening *=
                    (width_m / old_width_m).clamp(*YEARLY_WIDENING.start(), *YEARLY_WIDENING.end());
                let risen_m = (crown.base_m + base_m - old_base_m)
                    .min(MAX_CROWN_BASE_SHARE * record.height_m);
                crown.base_m = crown.base_m.max(risen_m);
            });
    }
}
