//! An even-aged stand that is known only by its totals, as a row of a yield table is.

use super::{
    Refinements,
    curve::HeightSite,
    model::{BREAST_HEIGHT_M, Model, Record, groups_of},
    seedlings::SEEDLING_HEIGHT_M,
};
use crate::{base::maths::weighted_mean, forest::species::Catalogue, survey::tree::basal_area_m2};

/// The shape of the Weibull distribution of diameters. It gives a coefficient of variation of a quarter.
const WEIBULL_SHAPE: f64 = 4.5;
/// Height above breast height rises with this power of DBH, where no mean height says otherwise.
const USUAL_HEIGHT_EXPONENT: f64 = 0.35;

#[derive(Debug, Clone, Copy)]
pub struct Totals {
    pub stems_per_ha: f64,
    pub basal_area: f64,
    pub top_height_m: f64,
    /// The height of the tree of mean basal area.
    pub mean_height_m: Option<f64>,
}

impl Totals {
    pub fn mean_dbh_cm(&self) -> f64 {
        (self.basal_area / self.stems_per_ha / basal_area_m2(1.0)).sqrt()
    }

    /// Makes up `count` records of one species that have these totals, the thinnest first.
    pub fn records(&self, kind: u16, count: u32, catalogue: &Catalogue) -> Vec<Record> {
        let quantile = |number: u32| {
            let share = (f64::from(number) + 0.5) / f64::from(count);
            (-(1.0 - share).ln()).powf(WEIBULL_SHAPE.recip())
        };
        let mean_square = (0..count)
            .map(|number| quantile(number).powi(2))
            .sum::<f64>()
            / f64::from(count);
        let dbh_cm = |number: u32| quantile(number) / mean_square.sqrt() * self.mean_dbh_cm();
        let stems = self.stems_per_ha / f64::from(count);
        let mut records = Vec::from_iter(
            (0..count).map(|number| Record::dominant(kind, dbh_cm(number), 0.0, stems)),
        );

        let groups = groups_of(&records, catalogue).into_values();
        let dominants = Vec::from_iter(groups.flat_map(|group| group.dominants));
        let of_dominants = |exponent: f64| {
            let powers = dominants
                .iter()
                .map(|&(row, weight)| (records[row].dbh_cm.powf(exponent), weight));
            weighted_mean(powers).unwrap_or(1.0)
        };

        let top_m = self.top_height_m - BREAST_HEIGHT_M;
        let through_mean_tree = |mean_m: f64| {
            let exponent = (top_m / (mean_m - BREAST_HEIGHT_M)).ln()
                / (of_dominants(1.0) / self.mean_dbh_cm()).ln();
            exponent.is_finite().then(|| exponent.clamp(0.0, 1.0))
        };
        let exponent = self
            .mean_height_m
            .and_then(through_mean_tree)
            .unwrap_or(USUAL_HEIGHT_EXPONENT);
        let scale_m = top_m / of_dominants(exponent);
        for record in &mut records {
            record.height_m = BREAST_HEIGHT_M + scale_m * record.dbh_cm.powf(exponent);
        }
        records
    }
}

/// A stand of made-up records, whose deaths are expected values.
pub(super) struct MadeUpStand<'a> {
    pub model: Model,
    catalogue: &'a Catalogue,
    /// The volume that has died or been felled, in m³/ha.
    lost_m3: f64,
}

impl<'a> MadeUpStand<'a> {
    /// The records must be in order, the thinnest first.
    pub fn new(
        records: Vec<Record>,
        catalogue: &'a Catalogue,
        site: HeightSite,
        yield_level: f64,
    ) -> Self {
        let mut model = Model::of_records(records, catalogue, Refinements::FITTED);
        model.set_plain_site(site, yield_level);
        Self {
            model,
            catalogue,
            lost_m3: 0.0,
        }
    }

    fn standing_m3(&self) -> f64 {
        let volume_m3 = |record: &Record| {
            let species = self.catalogue.get(record.kind);
            record.stems() * species.volume_m3(record.dbh_cm, record.height_m)
        };
        self.model.records.iter().map(volume_m3).sum()
    }

    /// The standing volume, with all that has died or been felled.
    pub fn production_m3(&self) -> f64 {
        self.standing_m3() + self.lost_m3
    }

    /// The basal area of the mean tree, in m².
    pub fn mean_tree_m2(&self) -> f64 {
        let stems_per_ha: f64 = self.model.records.iter().map(Record::stems).sum();
        self.model.stocking().basal_area / stems_per_ha
    }

    pub fn step(&mut self) {
        let hazards = self.model.grow_a_year();
        let before_m3 = self.standing_m3();
        for (record, hazard) in self.model.records.iter_mut().zip(hazards) {
            record.share *= (-hazard).exp();
        }
        self.lost_m3 += before_m3 - self.standing_m3();
    }

    /// Thins from below, until that basal area is left.
    pub fn thin_to(&mut self, basal_area: f64) {
        self.model.note_felling();
        let before_m3 = self.standing_m3();
        let mut excess = self.model.stocking().basal_area - basal_area;
        for record in self
            .model
            .records
            .iter_mut()
            .filter(|record| record.is_live())
        {
            let taken = excess.clamp(0.0, record.basal_area());
            record.share *= 1.0 - taken / record.basal_area();
            excess -= taken;
        }
        self.lost_m3 += before_m3 - self.standing_m3();
    }
}

/// The DBH that the model gives a stand of that top height, if it was planted with just these stems and lost none.
/// Gives `None` if the site does not reach that height.
pub(super) fn expected_dbh_cm(
    kind: u16,
    stems_per_ha: f64,
    top_height_m: f64,
    catalogue: &Catalogue,
    site: HeightSite,
) -> Option<f64> {
    /// An older stand has been thinned, or has thinned itself, too often for its diameters to tell anything.
    const MAX_AGE: u32 = 200;

    let seedlings = Record::dominant(kind, 0.0, SEEDLING_HEIGHT_M, stems_per_ha);
    let mut model = MadeUpStand::new(vec![seedlings], catalogue, site, 0.0).model;
    for _ in 0..MAX_AGE {
        let before = model.records[0];
        let rates = model.rates();
        model.grow(&rates);
        if model.records[0].stage_m >= top_height_m {
            let share_of_year = (top_height_m - before.stage_m) / rates[0].stage_m;
            return Some(before.dbh_cm + share_of_year * rates[0].dbh_cm);
        }
    }
    None
}
