//! Everything that comes up in a simulation, year by year: saplings, planted seedlings and natural ones.

use super::{
    Planting, Setup,
    establishment::{Parent, SeedRain},
    ingrowth::{self, Ingrowth},
    model::Model,
    nursery::{NewTree, Nursery},
    seedlings::{self, NATURAL_STEMS_PER_HA, Opening, YEARS_TO_SEED},
};
use crate::{base::random::mix, survey::Tree};
use glam::DVec2;
use serde::{Deserialize, Serialize};
use std::{collections::BTreeSet, sync::Arc};

/// Ground for more natural seedlings than this is a landscape and not a stand, and would take minutes to sow.
const MAX_NATURAL_ROWS: usize = 2_000_000;

/// Seedlings that come up together.
#[derive(Clone)]
pub struct Cohort {
    /// The year from which their age is counted.
    pub year: u32,
    pub trees: Vec<NewTree>,
    /// The lasting level of growth of each of the `trees`.
    pub levels: Vec<f64>,
}

/// What has come of regeneration so far.
#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
pub struct RegenerationLog {
    pub has_ingrowth: bool,
    pub seeds_itself: bool,
    /// The first year that has seedlings, whether planted or natural.
    pub first_seedlings: Option<u32>,
    /// The first year in which a felling made room for seedlings, and no tree was old enough to sow it.
    pub first_without_seed: Option<u32>,
}

/// The stand just before the first tree of a year's felling comes down.
#[derive(Clone)]
struct BeforeFelling {
    ground_used: Vec<f64>,
    /// The basal area of each row. The felled trees have left their seed on the ground.
    basal_areas: Vec<f64>,
}

#[derive(Clone)]
pub struct Regeneration<'a> {
    setup: Setup<'a>,
    nursery: Nursery,
    ingrowth: Option<Ingrowth>,
    before_felling: Option<BeforeFelling>,
    /// These are planted once the year's fellings are over. Each is a seedling, with the stems a hectare of its kind.
    planted: Vec<(Tree, f64)>,
    /// These have been sown, and are still to come up.
    sown: Vec<Cohort>,
    pub log: RegenerationLog,
}

impl<'a> Regeneration<'a> {
    /// Gives `None` for a stand that has no ground.
    pub fn new(setup: Setup<'a>, model: &Model, are_whole: bool) -> Option<Self> {
        let nursery = Nursery::new(setup.stand, are_whole)?;
        let wanted = setup.settings.ingrowth;
        let has_ingrowth = wanted.unwrap_or_else(|| ingrowth::is_uneven_aged(&model.records));
        let is_seeding_wanted = wanted.unwrap_or_else(|| ingrowth::is_forest(&model.records));
        let seeds_itself =
            is_seeding_wanted && nursery.rows_for(NATURAL_STEMS_PER_HA) <= MAX_NATURAL_ROWS;
        Some(Self {
            ingrowth: has_ingrowth
                .then(|| Ingrowth::new(setup.stand, model, setup.catalogue, setup.seed)),
            setup,
            nursery,
            before_felling: None,
            planted: Vec::new(),
            sown: Vec::new(),
            log: RegenerationLog {
                has_ingrowth,
                seeds_itself,
                ..RegenerationLog::default()
            },
        })
    }

    pub fn saplings_a_year(&self) -> f64 {
        self.ingrowth
            .as_ref()
            .map_or(0.0, |ingrowth| ingrowth.rows_a_year(&self.nursery))
    }

    pub fn rows_planted(&self, planting: &Planting) -> usize {
        self.nursery.rows_for(planting.stems_per_ha)
    }

    /// The most rows that can come up by themselves after a clear-fell.
    pub fn rows_sown(&self) -> usize {
        usize::from(self.log.seeds_itself) * self.nursery.rows_for(NATURAL_STEMS_PER_HA)
    }

    /// It must be called before any tree is felled.
    pub fn note_felling(&mut self, model: &Model) {
        if self.log.seeds_itself && self.before_felling.is_none() {
            self.before_felling = Some(BeforeFelling {
                ground_used: model.ground_used(),
                basal_areas: model
                    .records
                    .iter()
                    .map(|record| record.basal_area())
                    .collect(),
            });
        }
    }

    /// A planting of an unknown species is passed over. [`Planting::kind`] refuses it before a run.
    pub fn plant(&mut self, planting: &Planting) {
        let Setup {
            stand, catalogue, ..
        } = self.setup;
        if let Ok(named) = planting.kind(catalogue) {
            // "Oak" means the stand's own oak, if it has just one.
            let kinds = BTreeSet::from_iter(stand.trees.iter().map(|tree| tree.kind));
            let of_genus = kinds
                .into_iter()
                .filter(|kind| catalogue.get(*kind).genus() == catalogue.get(named).latin);
            let kind = match Vec::from_iter(of_genus)[..] {
                [only] => only,
                _ => named,
            };
            self.planted
                .push((self.template(kind), planting.stems_per_ha));
        }
    }

    /// Seedlings are listed by the name that the survey has for their species.
    fn template(&self, kind: u16) -> Tree {
        let Setup {
            stand, catalogue, ..
        } = self.setup;
        let surveyed = stand
            .trees
            .iter()
            .filter(|tree| tree.kind == kind)
            .map(|tree| &tree.species);
        let name = surveyed.min().cloned();
        let name = name.unwrap_or_else(|| Arc::from(catalogue.get(kind).latin.as_str()));
        seedlings::template(kind, name, catalogue)
    }

    /// Ends a year's fellings and plantings, and gives what was planted. `position_of` gives a row's place.
    pub fn end_work(
        &mut self,
        model: &Model,
        year: u32,
        position_of: impl Fn(usize) -> DVec2,
    ) -> Vec<Cohort> {
        let before_felling = self.before_felling.take();
        if !self.planted.is_empty() {
            // Planted ground is weeded.
            self.sown.clear();
            let seed = mix(self.setup.seed, year.into());
            let trees = seedlings::plant(
                &std::mem::take(&mut self.planted),
                &self.nursery,
                year,
                seed,
            );
            let levels = seedlings::own_levels(trees.len(), seed);
            return self.logged(vec![Cohort {
                year,
                trees,
                levels,
            }]);
        }

        if let Some(before) = before_felling {
            let parent = |(row, basal_area): (usize, &f64)| Parent {
                kind: model.records[row].kind,
                position_m: position_of(row),
                dbh_cm: model.records[row].dbh_cm,
                basal_area: *basal_area,
            };
            // A monocot's seedlings would never grow.
            let seeds = |(row, _): &(usize, &f64)| {
                !model.species_of(&model.records[*row]).growth.keeps_its_size
            };
            let parents = before
                .basal_areas
                .iter()
                .enumerate()
                .filter(seeds)
                .map(parent);
            let seed = mix(self.setup.seed, year.into());
            self.sow(
                &Opening::new(model, &before.ground_used, &self.nursery, seed),
                parents,
                year,
            );
        }
        Vec::new()
    }

    fn sow(&mut self, opening: &Opening, parents: impl Iterator<Item = Parent>, felling_year: u32) {
        if opening.is_empty() {
            return;
        }
        let catalogue = self.setup.catalogue;
        let rain = SeedRain::new(parents, self.nursery.ground.extent(), catalogue);
        if rain.kinds.is_empty() {
            self.log.first_without_seed.get_or_insert(felling_year);
            return;
        }

        let year = felling_year + YEARS_TO_SEED;
        let templates = Vec::from_iter(rain.kinds.iter().map(|kind| self.template(*kind)));
        let trees = opening.seedlings(
            &rain,
            &templates,
            &self.nursery,
            &format!("{year}-s"),
            catalogue,
        );
        if !trees.is_empty() {
            let levels = seedlings::own_levels(trees.len(), mix(self.setup.seed, year.into()));
            self.sown.push(Cohort {
                year,
                trees,
                levels,
            });
        }
    }

    /// Gives the natural seedlings that come up in that year.
    pub fn come_up(&mut self, year: u32) -> Vec<Cohort> {
        let due = self
            .sown
            .extract_if(.., |cohort| cohort.year == year)
            .collect();
        self.logged(due)
    }

    fn logged(&mut self, cohorts: Vec<Cohort>) -> Vec<Cohort> {
        for cohort in &cohorts {
            self.log.first_seedlings.get_or_insert(cohort.year);
        }
        cohorts
    }

    /// Adds the year's saplings to the model, and gives them. `density_index` is that at the start of the year.
    pub fn grow_in(&mut self, model: &mut Model, density_index: f64, year: u32) -> Vec<NewTree> {
        let add = |ingrowth: &mut Ingrowth| ingrowth.add(model, &self.nursery, density_index, year);
        self.ingrowth.as_mut().map_or_else(Vec::new, add)
    }
}
