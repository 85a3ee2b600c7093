//! A stand's figures in one year: a row of its yield table.

use super::model::Record;
use crate::forest::species::Catalogue;
use std::{collections::BTreeMap, f64::consts::PI};

/// A group with less than this share of the basal area does not make the stand an extrapolation.
const MINOR_SHARE: f64 = 0.1;

/// Per hectare, after that year's fellings.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Yield {
    pub stems: f64,
    pub basal_area_m2: f64,
    pub quadratic_mean_dbh_cm: Option<f64>,
    pub volume_m3: f64,
    pub carbon_t: f64,
    /// Since the survey.
    pub removed_m3: f64,
    pub died_m3: f64,
    /// Of the basal area, that of species which grow by another's coefficients.
    pub borrowed_share: f64,
    /// Some group's trees are thicker than those of nearly all the plots behind its coefficients.
    pub is_too_thick: bool,
}

#[derive(Clone, Copy, Default)]
struct Stock {
    stems: f64,
    basal_area_m2: f64,
}

impl Stock {
    fn add(&mut self, other: Self) {
        self.stems += other.stems;
        self.basal_area_m2 += other.basal_area_m2;
    }

    fn quadratic_mean_dbh_cm(self) -> Option<f64> {
        (self.stems > 0.0).then(|| 200.0 * (self.basal_area_m2 / self.stems / PI).sqrt())
    }
}

impl Yield {
    /// With nothing removed or dead.
    pub(super) fn of(records: &[Record], catalogue: &Catalogue) -> Self {
        let mut figures = Self::default();
        let mut by_kind = vec![Stock::default(); catalogue.species.len()];
        for record in records.iter().filter(|record| record.stems() > 0.0) {
            let species = catalogue.get(record.kind);
            figures.volume_m3 += record.stems() * species.volume_m3(record.dbh_cm, record.height_m);
            figures.carbon_t +=
                record.stems() * species.biomass_t(record.dbh_cm) * species.carbon_share();
            by_kind[usize::from(record.kind)].add(Stock {
                stems: record.stems(),
                basal_area_m2: record.basal_area(),
            });
        }

        let mut all = Stock::default();
        let mut borrowed = Stock::default();
        let mut by_group: BTreeMap<&str, (Stock, f64)> = BTreeMap::new();
        for (species, stock) in catalogue
            .species
            .iter()
            .zip(by_kind)
            .filter(|(_, stock)| stock.stems > 0.0)
        {
            let growth = &species.growth;
            all.add(stock);
            if growth.is_borrowed {
                borrowed.add(stock);
            }
            let (own, limit_cm) = by_group.entry(growth.group).or_default();
            own.add(stock);
            *limit_cm = limit_cm.max(growth.coefficients.max_mean_dbh_cm);
        }

        let is_too_thick = |(stock, limit_cm): &(Stock, f64)| {
            stock.basal_area_m2 >= MINOR_SHARE * all.basal_area_m2
                && stock.quadratic_mean_dbh_cm() > Some(*limit_cm)
        };
        Self {
            stems: all.stems,
            basal_area_m2: all.basal_area_m2,
            quadratic_mean_dbh_cm: all.quadratic_mean_dbh_cm(),
            borrowed_share: borrowed.basal_area_m2 / all.basal_area_m2.max(f64::MIN_POSITIVE),
            is_too_thick: by_group.values().any(is_too_thick),
            ..figures
        }
    }
}
