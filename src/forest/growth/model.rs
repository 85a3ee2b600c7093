//! One year's rates of growth and death, from the state of the stand.

use super::crowding::Crowding;
use crate::{
    base::{
        limits,
        locale::{REINEKE_DBH_CM, REINEKE_SLOPE},
    },
    forest::{
        sample::Sample,
        species::{Catalogue, Growth},
    },
    survey::{Estimated, Stand, Tree, tree::basal_area_m2},
};
use rayon::prelude::*;
use std::collections::HashMap;

/// Added to a density index, so that growth in the open stays finite.
pub const OPEN_DENSITY: f64 = 400.0;
/// Fewer trees than this are not worth handing to another thread.
pub const TREES_A_THREAD: usize = 4096;

// The rest are fitted. Where there are two, the first is for species that tolerate shade.
/// How overtopping slows diameter growth, and how crowding does.
const GROWTH_PER_OVERTOPPING: [f64; 2] = [-0.109, -0.162];
const GROWTH_PER_CROWDING: f64 = -0.5;
/// The exponent of the Chapman-Richards height curve.
const HEIGHT_SHAPE: f64 = 1.2;
/// A tree with this share of the basal area above it follows that curve. Others depart from it at this rate.
const USUAL_RANK: f64 = 0.6;
const HEIGHT_PER_RANK: f64 = 0.6;
/// A guard: no tree gains more metres of height than this for each centimetre of DBH.
const MAX_HEIGHT_PER_DBH: f64 = 1.5;
/// The log of the yearly hazard, and what DBH and overtopping add to it.
const HAZARD_LEVEL: f64 = -4.38;
const HAZARD_PER_CM: f64 = -0.016;
const HAZARD_PER_OVERTOPPING: [f64; 2] = [0.011, 0.071];

/// A site that grows diameters f times as fast carries f to this power as much height, and as much density.
const CAPACITY_PER_SITE: f64 = 0.5;
/// No ceiling of height or density is lower than this many times what the survey found.
const HEADROOM: f64 = 1.1;
/// Self-thinning takes the most overtopped first, but spares no tree altogether.
const LEAST_EXPOSURE: f64 = 0.001;
const MAX_SELF_THINNING: f64 = 50.0;

/// One tree, or one record that stands for many.
#[derive(Debug, Clone, Copy)]
pub struct Record {
    pub kind: u16,
    pub dbh_cm: f64,
    pub height_m: f64,
    /// The trees per hectare that it stood for at first. It is 0 outside the plot.
    pub stems_per_ha: f64,
    /// The share of those trees that is left. It is 0 unless the record is live.
    pub share: f64,
    /// The log of its site factor this year.
    pub vigour: f64,
    /// Its term in the density index, for one stem.
    pub density: f64,
    /// The log of how much faster it grows for the fellings so far.
    pub release: f64,
    /// The part of its DBH that it owes to them.
    pub released_cm: f64,
}

impl Record {
    pub fn of(tree: &Tree, stems_per_ha: f64) -> Self {
        Self {
            kind: tree.kind,
            dbh_cm: tree.dbh_cm,
            height_m: tree.height_m,
            stems_per_ha,
            share: tree.is_live().into(),
            vigour: 0.0,
            density: density_of(tree.dbh_cm),
            release: 0.0,
            released_cm: 0.0,
        }
    }

    pub fn is_live(&self) -> bool {
        self.share > 0.0
    }

    pub fn stems(&self) -> f64 {
        self.stems_per_ha * self.share
    }

    /// Returns its basal area in m²/ha.
    pub fn basal_area(&self) -> f64 {
        self.stems() * basal_area_m2(self.dbh_cm)
    }

    /// It is height that overtops, and a thinning makes stems thicker but hardly taller. So a tree overtops others
    /// by the DBH that it would have had without it.
    fn overtopping_dbh_cm(&self) -> f64 {
        self.dbh_cm - self.released_cm
    }

    pub fn density_index(&self) -> f64 {
        self.stems() * self.density
    }
}

fn density_of(dbh_cm: f64) -> f64 {
    (dbh_cm / REINEKE_DBH_CM).powf(REINEKE_SLOPE)
}

#[derive(Debug, Clone, Copy, Default)]
pub struct Rates {
    pub dbh_cm: f64,
    pub height_m: f64,
    pub hazard: f64,
    /// Its part in self-thinning.
    pub exposure: f64,
}

/// A stand's stocking, as Reineke's stand density index and as basal area in m²/ha.
#[derive(Debug, Clone, Copy, Default)]
pub struct Stocking {
    pub density_index: f64,
    pub basal_area: f64,
}

/// One species on this site.
#[derive(Debug, Clone, Copy)]
struct SpeciesOnSite {
    growth: Growth,
    tallest_m: f64,
    /// What the site multiplies its ceilings by.
    capacity: f64,
}

#[derive(Clone)]
pub struct Model {
    pub records: Vec<Record>,
    /// `None` unless the trees are mapped.
    pub crowding: Option<Crowding>,
    pub height_factor: f64,
    pub hazard_factor: f64,
    /// The species, indexed as the catalogue numbers them.
    kinds: Vec<SpeciesOnSite>,
    surveyed: Stocking,
}

/// Whether the trees are all that stand on the plot, in their measured places.
pub fn is_mapped(stand: &Stand) -> bool {
    let sample = Sample::of(stand);
    let live: Vec<&Tree> = sample
        .live()
        .into_iter()
        .map(|row| &stand.trees[row])
        .collect();
    let scattered = live
        .iter()
        .filter(|tree| tree.estimated.has(Estimated::POSITION));
    scattered.count() * 2 < live.len() && sample.is_full_census(&live)
}

impl Model {
    pub fn new(stand: &Stand, catalogue: &Catalogue) -> Self {
        let sample = Sample::of(stand);
        let record =
            |tree: &Tree| Record::of(tree, sample.weight(tree) * f64::from(sample.holds(tree)));
        let records: Vec<Record> = stand.trees.iter().map(record).collect();

        let mut tallest_m: HashMap<&str, f64> = HashMap::new();
        for record in records.iter().filter(|record| record.is_live()) {
            let tallest = tallest_m
                .entry(catalogue.get(record.kind).growth.group)
                .or_default();
            *tallest = tallest.max(record.height_m);
        }
        let kinds = catalogue.species.iter().map(|species| SpeciesOnSite {
            growth: species.growth,
            tallest_m: tallest_m
                .get(species.growth.group)
                .copied()
                .unwrap_or_default(),
            capacity: 1.0,
        });

        Self {
            crowding: is_mapped(stand)
                .then(|| Crowding::new(stand, &records))
                .flatten(),
            height_factor: 1.0,
            hazard_factor: 1.0,
            kinds: kinds.collect(),
            surveyed: stocking(&records),

            records,
        }
    }

    /// `level` gives each group's log site factor, which sets its ceilings.
    pub fn set_capacity(&mut self, level: impl Fn(&str) -> f64) {
        for kind in &mut self.kinds {
            kind.capacity = (CAPACITY_PER_SITE * level(kind.growth.group)).exp();
        }
    }

    pub fn group_of(&self, row: usize) -> &'static str {
        self.kinds[usize::from(self.records[row].kind)].growth.group
    }

    pub fn stocking(&self) -> Stocking {
        stocking(&self.records)
    }

    /// For each row, the basal area of the thicker trees and half that of those just as thick.
    fn basal_area_above(&self) -> Vec<f64> {
        let records = &self.records;
        // Sorting the sizes beside their rows keeps a large stand in the cache.
        let size = |(row, record): (u32, &Record)| {
            let dbh_cm = record.overtopping_dbh_cm();
            (dbh_cm, record.stems() * basal_area_m2(dbh_cm), row)
        };
        let mut sizes: Vec<(f64, f64, u32)> = (0..).zip(records).map(size).collect();
        sizes.par_sort_unstable_by(|a, b| b.0.total_cmp(&a.0));

        let mut above = vec![0.0; records.len()];
        let mut thicker = 0.0;
        for equals in sizes.chunk_by(|a, b| a.0 == b.0) {
            let own: f64 = equals.iter().map(|(_, basal_area, _)| basal_area).sum();
            for (.., row) in equals {
                above[*row as usize] = thicker + own / 2.0;
            }
            thicker += own;
        }
        above
    }

    /// Computes this year's rates of each record, indexed by row. They are 0 for trees that are not live.
    pub fn rates(&self) -> Vec<Rates> {
        let stand = self.stocking();
        let above = self.basal_area_above();
        let crowding = self
            .crowding
            .as_ref()
            .map(|crowding| crowding.of_each(&self.records, stand));

        let rates = |(row, record): (usize, &Record)| match &crowding {
            _ if !record.is_live() => Rates::default(),
            Some(crowding) => self.rates_of(record, stand, above[row], crowding[row]),
            None => self.rates_of(record, stand, above[row], 0.0),
        };
        self.records
            .par_iter()
            .enumerate()
            .with_min_len(TREES_A_THREAD)
            .map(rates)
            .collect()
    }

    fn rates_of(
        &self,
        record: &Record,
        stand: Stocking,
        basal_area_above: f64,
        crowding: f64,
    ) -> Rates {
        let kind = &self.kinds[usize::from(record.kind)];
        let own = &kind.growth.coefficients;
        let class = usize::from(own.needs_light);
        let overtopping = basal_area_above / (record.dbh_cm + 1.0).sqrt();
        let rank = basal_area_above / stand.basal_area.max(f64::MIN_POSITIVE);

        let level = own.a + record.vigour + own.b * record.dbh_cm;
        let competition =
            GROWTH_PER_OVERTOPPING[class] * overtopping + GROWTH_PER_CROWDING * crowding;
        let dbh_cm = (level + competition).exp() / (stand.density_index + OPEN_DENSITY).sqrt();

        let top_m = (own.max_height_m * kind.capacity)
            .max(HEADROOM * kind.tallest_m)
            .min(limits::HEIGHT_M);
        let room = (top_m / record.height_m).powf(HEIGHT_SHAPE.recip()) - 1.0;
        let on_curve_m = HEIGHT_SHAPE * own.k * record.height_m * room;
        let height_m =
            self.height_factor * on_curve_m * (HEIGHT_PER_RANK * (USUAL_RANK - rank)).exp();

        let risk = HAZARD_LEVEL
            + HAZARD_PER_CM * record.dbh_cm
            + HAZARD_PER_OVERTOPPING[class] * overtopping;
        Rates {
            dbh_cm: dbh_cm.min(limits::DBH_CM - record.dbh_cm),
            height_m: height_m
                .min(MAX_HEIGHT_PER_DBH * dbh_cm)
                .min(top_m - record.height_m)
                .max(0.0),
            hazard: self.hazard_factor * risk.exp(),
            exposure: rank * rank + LEAST_EXPOSURE,
        }
    }

    pub fn grow(&mut self, rates: &[Rates]) {
        let records = self
            .records
            .par_iter_mut()
            .zip(rates)
            .with_min_len(TREES_A_THREAD);
        records
            .filter(|(record, _)| record.is_live())
            .for_each(|(record, rates)| {
                record.dbh_cm += rates.dbh_cm;
                record.released_cm -= rates.dbh_cm * (-record.release).exp_m1();
                record.height_m += rates.height_m;
                record.density = density_of(record.dbh_cm);
            });
    }

    /// The most that the stand can carry, with its species in their present shares.
    pub fn ceiling(&self) -> Stocking {
        let mut filled = Stocking::default();
        for record in self.records.iter().filter(|record| record.is_live()) {
            let kind = &self.kinds[usize::from(record.kind)];
            let own = &kind.growth.coefficients;
            filled.density_index += record.density_index() / (own.max_density * kind.capacity);
            filled.basal_area += record.basal_area() / (own.max_basal_area * kind.capacity);
        }

        let now = self.stocking();
        Stocking {
            density_index: (now.density_index / filled.density_index)
                .max(HEADROOM * self.surveyed.density_index),
            basal_area: (now.basal_area / filled.basal_area)
                .max(HEADROOM * self.surveyed.basal_area),
        }
    }

    /// The least further hazard, for each unit of exposure, that keeps the grown stand under its ceiling.
    pub fn self_thinning(&self, rates: &[Rates], ceiling: Stocking) -> f64 {
        let for_measure = |measure: fn(&Record) -> f64, most: f64| {
            let live = self
                .records
                .iter()
                .zip(rates)
                .filter(|(record, _)| record.is_live());
            if live.clone().map(|(record, _)| measure(record)).sum::<f64>() <= most {
                return 0.0;
            }
            let terms = live
                .map(|(record, rates)| (measure(record) * (-rates.hazard).exp(), rates.exposure));
            thinning_to(&terms.collect::<Vec<_>>(), most)
        };
        for_measure(Record::density_index, ceiling.density_index)
            .max(for_measure(Record::basal_area, ceiling.basal_area))
    }
}

fn stocking(records: &[Record]) -> Stocking {
    Stocking {
        density_index: records.iter().map(Record::density_index).sum(),
        basal_area: records.iter().map(Record::basal_area).sum(),
    }
}

/// Solves Σ amount × exp(−λ × exposure) = `most` for λ. The log of the sum is convex, so Newton's steps from 0 never
/// overshoot.
fn thinning_to(terms: &[(f64, f64)], most: f64) -> f64 {
    const MAX_STEPS: usize = 50;
    const TOLERANCE: f64 = 1e-9;

    let mut intensity = 0.0;
    for _ in 0..MAX_STEPS {
        let mut total = 0.0;
        let mut slope = 0.0;
        for (amount, exposure) in terms {
            let left = amount * f64::exp(-intensity * exposure);
            total += left;
            slope += left * exposure;
        }

        let excess = (total / most).ln();
        if excess <= TOLERANCE || intensity >= MAX_SELF_THINNING {
            break;
        }
        intensity += excess * total / slope;
    }
    f64::min(intensity, MAX_SELF_THINNING)
}
