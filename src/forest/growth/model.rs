//! One year's growth of every tree, from the state of the stand.

use super::{
    Refinements,
    crowding::Crowding,
    curve::{HeightCurve, HeightSite},
    deaths,
    vacancy::Vacancy,
};
pub use crate::survey::tree::BREAST_HEIGHT_M;
use crate::{
    base::{
        limits,
        locale::{REINEKE_DBH_CM, REINEKE_SLOPE},
        maths::weighted_mean,
    },
    forest::{
        figures::DOMINANT_TREES_PER_HA,
        sample::Sample,
        species::{Catalogue, Growth},
    },
    survey::{Estimated, Stand, Tree, tree::basal_area_m2},
};

use rayon::prelude::*;
use std::{collections::BTreeMap, f64::consts::PI};

/// Added to a density index, so that crowding in the open stays finite.
pub const OPEN_DENSITY: f64 = 400.0;
/// Fewer trees than this are not worth handing to another thread.
pub const TREES_A_THREAD: usize = 4096;

// These are fitted.
/// How overtopping takes a tree's light. The first is for species that tolerate shade.
const LIGHT_PER_OVERTOPPING: [f64; 2] = [-0.109, -0.162];
const GROWTH_PER_CROWDING: f64 = -0.5;
/// A stand uses its ground fully when the diameters on a hectare, each times its light, add up to this.
const FULL_USE_CM: f64 = 7200.0;
/// A tree that lags behind its stage is this much weaker for it. That is the cost of a thinning from above.
const LAG_EXPONENT: f64 = 1.8;
/// How much of the site level goes into basal area, beyond what faster height growth gives.
const VIGOUR_PER_SITE: f64 = 0.25;

// These are set.
/// A tree with less than this share of the top height is taken to be younger than the dominant trees.
const LEAST_SHARE_OF_STAGE: f64 = 0.7;
/// However poor the site seems, a surveyed stand has reached at most this share of its final height.
pub const MAX_SHARE_OF_ASYMPTOTE: f64 = 0.9;
/// Height growth suffers only in deep shade, and a stand's growth levels off only near full use of the ground.
const SATURATION_EXPONENT: i32 = 4;
/// A tree with more centimetres of DBH than this for each metre of height loses vigour, so that it cannot run away.
const STOUT_CM_PER_M: f64 = 2.0;
const STOUTNESS_EXPONENT: i32 = 3;

/// One tree, or one record that stands for many.
#[derive(Debug, Clone, Copy)]
pub struct Record {
    pub kind: u16,
    /// It is 0 until the tree reaches breast height.
    pub dbh_cm: f64,
    pub height_m: f64,
    /// The height of a dominant tree of its age. A felling never changes it.
    pub stage_m: f64,
    /// Its height curve levels off no lower than this.
    pub least_asymptote_m: f64,
    /// The trees per hectare that it stood for at first. It is 0 outside the plot.
    pub stems_per_ha: f64,
    /// The share of those trees that is left. It is 0 unless the record is live.
    pub share: f64,
    /// The log of the factor on its diameter growth this year: the yield level and its own together.
    pub level: f64,
    /// Its term in the density index, for one stem.
    pub density: f64,
}

impl Record {
    /// A live tree that is as tall as any of its age.
    pub fn dominant(kind: u16, dbh_cm: f64, height_m: f64, stems_per_ha: f64) -> Self {
        Self {
            kind,
            dbh_cm,
            height_m,
            stage_m: height_m,
            least_asymptote_m: 0.0,
            stems_per_ha,
            share: 1.0,
            level: 0.0,
            density: density_of(dbh_cm),
        }
    }

    /// The records of a stand's trees, indexed by row.
    pub fn all_of(stand: &Stand) -> Vec<Self> {
        let sample = Sample::of(stand);
        let record = |tree: &Tree| {
            let stems_per_ha = sample.weight(tree) * f64::from(sample.holds(tree));
            Self {
                share: tree.is_live().into(),
                ..Self::dominant(tree.kind, tree.dbh_cm, tree.height_m, stems_per_ha)
            }
        };
        stand.trees.iter().map(record).collect()
    }

    /// Gives it its stage, in a stand where its group has that top height.
    fn stand_under(&mut self, top_m: f64) {
        self.stage_m = top_m.clamp(self.height_m, self.height_m / LEAST_SHARE_OF_STAGE);
        self.least_asymptote_m = top_m / MAX_SHARE_OF_ASYMPTOTE;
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
    pub stage_m: f64,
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
pub struct SpeciesOnSite {
    pub growth: Growth,
    curve: HeightCurve,
    /// The top height of its group in the survey, which is 0 if it had none.
    surveyed_top_m: f64,
    /// What the site multiplies its ceiling of density by.
    pub capacity: f64,
}

/// What one live tree could do this year, before the stand's growth is shared out.
#[derive(Clone, Copy, Default)]
struct Potential {
    overtopping: f64,
    /// It runs from 0 in deep shade to 1 for a tree that nothing overtops.
    light: f64,
    stage_gain_m: f64,
    /// The basal area that a full stand of such trees would gain, in m²/ha.
    full_growth: f64,
    /// Its claim on the stand's growth, by its species and its size.
    claim: f64,
}

#[derive(Clone)]
pub struct Model {
    pub records: Vec<Record>,
    /// `None` unless the trees are mapped.
    pub crowding: Option<Crowding>,
    pub hazard_factor: f64,
    /// The ceiling of the density index is never lower than this.
    pub least_ceiling: f64,
    pub(super) vacancy: Vacancy,
    pub(super) refinements: Refinements,
    site_level: f64,
    /// The species, indexed as the catalogue numbers them.
    kinds: Vec<SpeciesOnSite>,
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

/// The live trees in the plot that grow by one group's coefficients.
pub struct Group {
    /// Its share of the basal area, or of the stems where nothing has a DBH yet.
    pub share: f64,
    /// The rows of its dominant trees, each with its weight in a mean of them.
    pub dominants: Vec<(usize, f64)>,
    pub top_height_m: f64,
}

pub fn groups_of(records: &[Record], catalogue: &Catalogue) -> BTreeMap<&'static str, Group> {
    /// This is added to a DBH, so that seedlings have a weight too.
    const LEAST_DBH_CM: f64 = 0.01;

    let size = |row: usize| (records[row].dbh_cm + LEAST_DBH_CM).powi(2);
    let amount = |rows: &[usize]| -> f64 {
        rows.iter()
            .map(|&row| records[row].stems() * size(row))
            .sum()
    };

    let mut members: BTreeMap<&str, Vec<usize>> = BTreeMap::new();
    for row in (0..records.len()).filter(|&row| records[row].stems() > 0.0) {
        let growth = &catalogue.get(records[row].kind).growth;
        if !growth.keeps_its_size {
            members.entry(growth.group).or_default().push(row);
        }
    }
    let total: f64 = members.values().map(|rows| amount(rows)).sum();

    let group = |mut rows: Vec<usize>| {
        let share = amount(&rows) / total;
        rows.sort_unstable_by(|&a, &b| {
            let by_dbh = records[b].dbh_cm.total_cmp(&records[a].dbh_cm);
            by_dbh.then(records[b].height_m.total_cmp(&records[a].height_m))
        });
        let mut stems_wanted = DOMINANT_TREES_PER_HA * share;
        let dominants = Vec::from_iter(rows.into_iter().map_while(|row| {
            let stems = stems_wanted.min(records[row].stems());
            stems_wanted -= stems;
            (stems > 0.0).then_some((row, stems * size(row)))
        }));
        let heights = dominants
            .iter()
            .map(|&(row, weight)| (records[row].height_m, weight));
        Group {
            share,
            top_height_m: weighted_mean(heights).unwrap_or(0.0),
            dominants,
        }
    };
    members
        .into_iter()
        .map(|(name, rows)| (name, group(rows)))
        .collect()
}

impl Model {
    pub fn new(stand: &Stand, catalogue: &Catalogue, refinements: Refinements) -> Self {
        let mut model = Self::of_records(Record::all_of(stand), catalogue, refinements);
        if is_mapped(stand) {
            model.crowding = Crowding::new(stand, &model.records);
        }
        // A list that was grown is at most as dense as the model lets it be, and proves no higher ceiling.
        if stand.is_grown() {
            model.least_ceiling = model.stocking().density_index;
        }
        model
    }

    /// A stand with no map, on the usual site.
    pub fn of_records(
        mut records: Vec<Record>,
        catalogue: &Catalogue,
        refinements: Refinements,
    ) -> Self {
        let groups = groups_of(&records, catalogue);
        let kinds = Vec::from_iter(catalogue.species.iter().map(|species| {
            SpeciesOnSite {
                growth: species.growth,
                curve: HeightCurve::of(&species.growth),
                surveyed_top_m: groups
                    .get(species.growth.group)
                    .map_or(0.0, |group| group.top_height_m),
                capacity: 1.0,
            }
        }));
        for record in &mut records {
            record.stand_under(kinds[usize::from(record.kind)].surveyed_top_m);
        }

        Self {
            crowding: None,
            hazard_factor: 1.0,
            least_ceiling: deaths::HEADROOM * stocking(&records).density_index,
            vacancy: Vacancy::default(),
            refinements,
            site_level: 0.0,
            kinds,
            records,
        }
    }

    /// `yield_level` gives each group's. Here it sets only their ceilings, since a record has its own `level`.
    pub fn set_site(&mut self, site: HeightSite, yield_level: impl Fn(&str) -> f64) {
        self.site_level = site.level;
        for kind in &mut self.kinds {
            kind.curve = site.curve_of(&kind.growth);
            kind.capacity = deaths::capacity(site.level + yield_level(kind.growth.group));
        }
    }

    /// Puts the whole stand on that site, with one yield level for every tree.
    pub fn set_plain_site(&mut self, site: HeightSite, yield_level: f64) {
        self.set_site(site, |_| yield_level);
        for record in &mut self.records {
            record.level = yield_level;
        }
    }

    /// Adds a tree in the next row. A sapling has grown up under the surveyed trees, and a seedling starts afresh.
    pub fn add(&mut self, tree: &Tree, stems_per_ha: f64) {
        let mut record = Record::dominant(tree.kind, tree.dbh_cm, tree.height_m, stems_per_ha);
        if tree.dbh_cm > 0.0 {
            record.stand_under(self.species_of(&record).surveyed_top_m);
        }
        self.records.push(record);

        if let Some(crowding) = &mut self.crowding {
            crowding.add(tree.position_m);
        }
        self.crowding.take_if(|crowding| crowding.is_too_large());
    }

    pub fn species_of(&self, record: &Record) -> &SpeciesOnSite {
        &self.kinds[usize::from(record.kind)]
    }

    /// Whether the record stands in the plot, and is of a species that the model grows.
    pub fn grows(&self, record: &Record) -> bool {
        record.stems() > 0.0 && !self.species_of(record).growth.keeps_its_size
    }

    pub fn group_of(&self, row: usize) -> &'static str {
        self.species_of(&self.records[row]).growth.group
    }

    pub fn stocking(&self) -> Stocking {
        stocking(&self.records)
    }

    /// For each row, the basal area of the thicker trees and half that of those just as thick.
    fn basal_area_above(&self) -> Vec<f64> {
        // Sorting the sizes beside their rows keeps a large stand in the cache.
        let size = |(row, record): (u32, &Record)| (record.dbh_cm, record.basal_area(), row);
        let live = (0..)
            .zip(&self.records)
            .filter(|(_, record)| record.is_live());
        let mut sizes: Vec<(f64, f64, u32)> = live.map(size).collect();
        sizes.par_sort_unstable_by(|a, b| b.0.total_cmp(&a.0));

        let mut above = vec![0.0; self.records.len()];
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

    /// Works out something for each live record, on several threads. Other rows get the default.
    fn for_each_live<T: Default + Send>(&self, of: impl Fn(usize, &Record) -> T + Sync) -> Vec<T> {
        let records = self
            .records
            .par_iter()
            .enumerate()
            .with_min_len(TREES_A_THREAD);
        records
            .map(|(row, record)| match record.is_live() {
                true => of(row, record),
                false => T::default(),
            })
            .collect()
    }

    /// For each row, how much of a hectare's ground its trees use, counted as if the row were one stem.
    pub fn ground_used(&self) -> Vec<f64> {
        let above = self.basal_area_above();
        self.for_each_live(|row, record| {
            let light = self.potential_of(record, above[row]).light;
            record.share * record.dbh_cm * light / FULL_USE_CM
        })
    }

    /// Computes this year's rates of each record, indexed by row. They are 0 for trees that are not live.
    pub fn rates(&self) -> Vec<Rates> {
        let stand = self.stocking();
        let above = self.basal_area_above();
        let crowding = self.crowding.as_ref();
        let crowding = crowding.map(|crowding| crowding.of_each(&self.records, stand));
        let potentials = self.for_each_live(|row, record| self.potential_of(record, above[row]));
        let cm_per_claim = self.gain_per_claim_cm(&potentials);

        self.for_each_live(|row, record| {
            if self.species_of(record).growth.keeps_its_size {
                return Rates::default();
            }
            let own = &potentials[row];
            let height_m = own.stage_gain_m * (1.0 - (1.0 - own.light).powi(SATURATION_EXPONENT));

            let crowded = crowding.as_ref().map_or(0.0, |each| each[row]);
            let level = record.level + GROWTH_PER_CROWDING * crowded;
            let gain_cm = cm_per_claim * own.claim * own.light * level.exp();
            let above_breast_m = record.height_m + height_m - BREAST_HEIGHT_M;
            let share_of_year = (above_breast_m / height_m.max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
            let dbh_cm = (gain_cm * share_of_year).min(limits::DBH_CM - record.dbh_cm);

            let needs_light = self.species_of(record).growth.coefficients.needs_light;
            let usual_hazard = deaths::usual_hazard(record.dbh_cm, own.overtopping, needs_light);
            let spared = deaths::factor_of_vigour(gain_cm, self.refinements.vigour_exponent);
            Rates {
                dbh_cm,
                height_m: height_m.min(limits::HEIGHT_M - record.height_m),
                stage_m: own.stage_gain_m,
                hazard: self.hazard_factor * usual_hazard * spared,
                exposure: deaths::exposure(above[row] / stand.basal_area.max(f64::MIN_POSITIVE)),
            }
        })
    }

    fn potential_of(&self, record: &Record, basal_area_above: f64) -> Potential {
        let species = self.species_of(record);
        let own = &species.growth.coefficients;
        let overtopping = basal_area_above / (record.dbh_cm + 1.0).sqrt();

        let curve = HeightCurve {
            asymptote_m: species.curve.asymptote_m.max(record.least_asymptote_m),
            ..species.curve
        };
        let stage_gain_m = curve.yearly_gain_m(record.stage_m);

        let lag = (record.height_m / record.stage_m).powf(LAG_EXPONENT);
        let slenderness = (STOUT_CM_PER_M * record.height_m / record.dbh_cm).min(1.0);
        let vigour = (stage_gain_m + own.lasting_growth_m)
            * (VIGOUR_PER_SITE * self.site_level).exp()
            * lag
            * slenderness.powi(STOUTNESS_EXPONENT);
        Potential {
            overtopping,
            light: (LIGHT_PER_OVERTOPPING[usize::from(own.needs_light)] * overtopping).exp(),
            stage_gain_m,
            full_growth: own.basal_area_per_m * vigour,
            claim: (own.a + own.b * record.dbh_cm).exp(),
        }
    }

    /// Finds the stand's growth, and returns the DBH increment that it gives a tree in full light with a claim of 1.
    fn gain_per_claim_cm(&self, potentials: &[Potential]) -> f64 {
        /// A full stand's stems have this girth together. So a square metre of basal area is a ring of this width.
        const CM_PER_M2: f64 = 20_000.0 / (PI * FULL_USE_CM);

        let mut full_growth = 0.0;
        let mut claims = 0.0;
        let mut ground_use = self.vacancy.unreached;
        for (record, own) in self.records.iter().zip(potentials) {
            let lit_stems = record.stems() * own.light;
            // A monocot uses ground, and has no part in the growth.
            let weight = lit_stems * (record.dbh_cm + 1.0) * f64::from(self.grows(record));
            full_growth += weight * own.full_growth;
            claims += weight * own.claim;
            ground_use += lit_stems * record.dbh_cm / FULL_USE_CM;
        }
        if claims <= 0.0 {
            return 0.0;
        }

        // Each tree of an open stand grows freely. In a closed one, more trees only share the same growth.
        let closure = (1.0 + ground_use.powi(SATURATION_EXPONENT))
            .powf(f64::from(SATURATION_EXPONENT).recip());
        CM_PER_M2 * full_growth / claims / closure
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
                record.height_m += rates.height_m;
                record.stage_m =
                    (record.stage_m + rates.stage_m).min(record.height_m / LEAST_SHARE_OF_STAGE);
                record.density = density_of(record.dbh_cm);
            });
    }
}

fn stocking(records: &[Record]) -> Stocking {
    Stocking {
        density_index: records.iter().map(Record::density_index).sum(),
        basal_area: records.iter().map(Record::basal_area).sum(),
    }
}
