//! A stand as the years pass.

use super::{
    Calibration, Change, SITE_FACTOR, Settings, Yield,
    crowns::Crowns,
    ingrowth::{self, Ingrowth},
    model::{self, Model, Rates},
    release::{self, BeforeFelling},
    yields::Losses,
};
use crate::{
    base::{
        BaseMessage, Result, Rounded, bail,
        random::{Random, mix},
    },
    forest::{
        ForestMessage,
        figures::CountedTree,
        sample::{AreaSource, Sample},
        species::Catalogue,
    },
    survey::{Estimated, Row, Stand, Status, Tree, identity::Digest},
};
use std::collections::HashMap;

/// What calibration found fades with this half-life: a tree's own part to nothing, and the site's to half. So does
/// the relief that a felling gives.
const HALF_LIFE_YEARS: f64 = 25.0;
/// A snag falls after between these many years. They are set by eye, and no figure rests on them.
const SNAG_YEARS: [f64; 2] = [4.0, 12.0];

#[derive(Clone, Copy)]
pub struct Setup<'a> {
    pub stand: &'a Stand,
    pub catalogue: &'a Catalogue,
    pub settings: Settings,
    pub calibration: Option<&'a Calibration>,
    pub seed: u64,
}

/// What the model's record does not know of a tree.
struct LifeHistory {
    status: Status,
    years_in_status: u8,
    /// Its record's share when it last lived.
    last_share: f64,
    /// How much more hazard it can take. `None` for a record that loses a share of its trees instead.
    endurance: Option<f64>,
    snag_years: f64,
    /// The logs of its site factors: the part that fades to half, and the part that fades away.
    site: f64,
    own: f64,
}

pub struct Simulation<'a> {
    setup: Setup<'a>,
    model: Model,
    lives: Vec<LifeHistory>,
    crowns: Option<Crowns>,
    ingrowth: Option<Ingrowth>,
    /// The trees that have grown in. Their rows follow the survey's, in the order in which they came up.
    pub recruits: Vec<Tree>,
    recruit_rows: HashMap<std::sync::Arc<str>, Row>,
    are_whole: bool,
    /// The log of the user's site factor, which does not fade.
    given_site: f64,
    /// The stand before this year's felling, if there has been one.
    before_felling: Option<BeforeFelling>,
    year: u32,
    losses: Losses,
}

impl Setup<'_> {
    pub fn check(&self) -> Result<()> {
        if !Sample::of(self.stand).is_per_hectare() {
            bail!(ForestMessage::GrowthNeedsArea);
        }
        match self.settings.site_factor {
            Some(value) if !SITE_FACTOR.contains(&value) => bail!(BaseMessage::OutOfRange {
                name: "site_factor".into(),
                value,
                low: *SITE_FACTOR.start(),
                high: *SITE_FACTOR.end()
            }),
            _ => Ok(()),
        }
    }

    /// Whether trees die one by one. Otherwise each record stands for fewer and fewer.
    pub fn has_whole_trees(&self) -> bool {
        let has_copies = || {
            self.stand
                .trees
                .iter()
                .any(|tree| tree.estimated.has(Estimated::COPY))
        };
        Sample::of(self.stand).source != AreaSource::ExpansionFactors
            || has_copies()
            || model::is_mapped(self.stand)
    }

    /// The log of a group's site factor, as far as calibration gives it.
    fn calibrated_level(&self, group: &str) -> f64 {
        let has_own_level = self.settings.site_factor.is_none();
        self.calibration.map_or(0.0, |found| {
            found.of_group(group) + found.site_factor.ln() * f64::from(has_own_level)
        })
    }
}

impl<'a> Simulation<'a> {
    /// Starts a simulation. `setup` must have passed [`Setup::check`].
    pub fn new(setup: Setup<'a>) -> Self {
        Self::with_deaths(setup, setup.has_whole_trees())
    }

    /// Without `are_whole`, deaths are expected values and no luck is in them.
    pub fn with_deaths(setup: Setup<'a>, are_whole: bool) -> Self {
        let Setup {
            stand,
            catalogue,
            settings,
            calibration,
            seed,
        } = setup;
        let given_site = settings.site_factor.map_or(0.0, f64::ln);

        let mut model = Model::new(stand, catalogue);
        model.set_capacity(|group| given_site + setup.calibrated_level(group));
        model.height_factor = calibration
            .and_then(|found| found.height_factor)
            .unwrap_or(1.0);

        let has_ingrowth = settings
            .ingrowth
            .unwrap_or_else(|| ingrowth::is_uneven_aged(&model.records));
        let mut simulation = Self {
            ingrowth: has_ingrowth
                .then(|| Ingrowth::new(stand, &model.records, catalogue, are_whole, seed))
                .flatten(),
            setup,
            model,
            lives: Vec::new(),
            crowns: None,
            recruits: Vec::new(),
            recruit_rows: HashMap::new(),
            are_whole,
            given_site,
            before_felling: None,
            year: 0,
            losses: Losses::none(),
        };
        simulation.lives = stand
            .trees
            .iter()
            .map(|tree| simulation.life_of(tree))
            .collect();
        simulation
    }

    /// Nothing else depends on crowns, so a run that only wants figures does without them.
    pub fn with_crowns(mut self) -> Self {
        self.crowns = Some(Crowns::new(
            &self.setup.stand.trees,
            &self.model.records,
            self.setup.catalogue,
        ));
        self
    }

    pub fn has_ingrowth(&self) -> bool {
        self.ingrowth.is_some()
    }

    /// Refuses a run that would take minutes only to run out of room.
    pub fn check_recruits(&self, years: u32) -> Result<()> {
        /// They take about a minute to place.
        const MAX_RECRUITS: f64 = 2e6;

        let density_index = self.model.stocking().density_index;
        let yearly = self
            .ingrowth
            .as_ref()
            .map_or(0.0, |ingrowth| ingrowth.rows_a_year(density_index));
        let count = yearly * f64::from(years);
        if count > MAX_RECRUITS {
            bail!(ForestMessage::TooManyRecruits {
                count: Rounded(count, 0)
            });
        }
        Ok(())
    }

    pub fn uses_positions(&self) -> bool {
        self.model.crowding.is_some()
    }

    /// A tree has the same luck in every scenario.
    fn life_of(&self, tree: &Tree) -> LifeHistory {
        let name = match tree.own_label() {
            Some(label) => Digest::default().with_text(label),
            None => tree.cells,
        };
        let mut luck = Random::new(mix(tree.seed(self.setup.seed), name.as_seed()));
        let endurance = -(1.0 - luck.unit()).ln();

        let group = self.setup.catalogue.get(tree.kind).growth.group;
        LifeHistory {
            status: tree.status,
            years_in_status: 0,
            last_share: 1.0,
            endurance: (self.are_whole && tree.count == 1.0).then_some(endurance),
            snag_years: luck.between(SNAG_YEARS[0], SNAG_YEARS[1]),
            site: self.setup.calibrated_level(group),
            own: self
                .setup
                .calibration
                .map_or(0.0, |found| found.of_tree(tree)),
        }
    }

    pub fn tree_count(&self) -> usize {
        self.lives.len()
    }

    pub fn row_of_recruit(&self, label: &str) -> Option<Row> {
        self.recruit_rows.get(label).copied()
    }

    /// Returns the tree as it was surveyed, or as it came up.
    pub fn first_state(&self, row: Row) -> &Tree {
        let surveyed = &self.setup.stand.trees;
        surveyed
            .get(row.index())
            .unwrap_or_else(|| &self.recruits[row.index() - surveyed.len()])
    }

    /// Only a live tree counts as harvest. One that is down already stays as it is.
    pub fn fell(&mut self, row: Row) {
        if self.lives[row.index()].status.is_standing() {
            self.before_felling
                .get_or_insert_with(|| BeforeFelling::of(&self.model));
            self.book(row, Losses::add_felled);
            self.set_status(row, Status::Stump);
        }
    }

    pub fn set_status(&mut self, row: Row, status: Status) {
        let life = &mut self.lives[row.index()];
        life.status = status;
        life.years_in_status = 0;
        self.model.records[row.index()].share = if status == Status::Live {
            life.last_share
        } else {
            0.0
        };
    }

    /// The tree at its present DBH and height, standing for what is left of its record. Its crown is still the first,
    /// since not every run grows crowns. So no figure of the yield table may rest on a crown.
    fn counted(&self, row: Row) -> CountedTree<'_> {
        let record = &self.model.records[row.index()];
        let mut tree =
            CountedTree::new(self.first_state(row), self.setup.catalogue, record.stems());
        tree.dbh_cm = record.dbh_cm;
        tree.height_m = record.height_m;
        tree
    }

    /// Enters the tree among the losses.
    fn book(&mut self, row: Row, enter: impl FnOnce(&mut Losses, &CountedTree)) {
        let mut losses = std::mem::take(&mut self.losses);
        enter(&mut losses, &self.counted(row));
        self.losses = losses;
    }

    pub fn step(&mut self) {
        if let Some(before) = self.before_felling.take() {
            before.release(&mut self.model);
        }

        let kept = 0.5_f64.powf(f64::from(self.year) / HALF_LIFE_YEARS);
        let kept_of_site = (1.0 + kept) / 2.0;
        for (record, life) in self.model.records.iter_mut().zip(&self.lives) {
            record.vigour = self.given_site + life.site * kept_of_site + life.own * kept;
        }
        // Deaths come in bad years, so a few years' count says no more of the far future than their growth does.
        let hazard_factor = self.setup.calibration.and_then(|found| found.hazard_factor);
        self.model.hazard_factor = hazard_factor.map_or(1.0, |factor| factor.powf(kept_of_site));

        let density_index = self.model.stocking().density_index;
        let ceiling = self.model.ceiling();
        let rates = self.model.rates();
        self.model.grow(&rates);
        release::fade(&mut self.model, 0.5_f64.powf(HALF_LIFE_YEARS.recip()));
        if let Some(crowns) = &mut self.crowns {
            crowns.follow(&self.model.records, self.setup.catalogue);
        }

        self.decay();
        if self.setup.settings.deaths {
            self.kill(&rates, self.model.self_thinning(&rates, ceiling));
        }
        self.year += 1;
        self.recruit(density_index);
    }

    fn decay(&mut self) {
        for life in self
            .lives
            .iter_mut()
            .filter(|life| life.status != Status::Live)
        {
            life.years_in_status = life.years_in_status.saturating_add(1);
            if life.status == Status::Dead && f64::from(life.years_in_status) >= life.snag_years {
                life.status = Status::Fallen;
                life.years_in_status = 0;
            }
        }
    }

    fn kill(&mut self, rates: &[Rates], self_thinning: f64) {
        /// A record that has lost all but this share of its trees is gone.
        const LEAST_SHARE: f64 = 1e-6;

        for (row, rates) in Row::all(rates.len()).zip(rates) {
            if self.lives[row.index()].status != Status::Live {
                continue;
            }
            let hazard = rates.hazard + self_thinning * rates.exposure;
            let surviving = match &mut self.lives[row.index()].endurance {
                Some(endurance) => {
                    *endurance -= hazard;
                    f64::from(*endurance > 0.0)
                }
                None => (-hazard).exp(),
            };
            if surviving == 1.0 {
                continue;
            }

            self.book(row, |losses, tree| losses.add_died(tree, 1.0 - surviving));
            let share = self.model.records[row.index()].share * surviving;
            if share < LEAST_SHARE {
                self.set_status(row, Status::Dead);
            } else {
                self.model.records[row.index()].share = share;
                self.lives[row.index()].last_share = share;
            }
        }
    }

    fn recruit(&mut self, density_index: f64) {
        let Some(ingrowth) = &mut self.ingrowth else {
            return;
        };
        for tree in ingrowth.add(&mut self.model, density_index, self.year) {
            if let Some(crowns) = &mut self.crowns {
                crowns.add(&tree, self.setup.catalogue);
            }
            self.recruit_rows
                .insert(tree.label.clone(), Row::new(self.lives.len()));
            self.lives.push(self.life_of(&tree));
            self.recruits.push(tree);
        }
    }

    pub fn yield_now(&self) -> Yield {
        let is_live = |row: &Row| self.model.records[row.index()].stems() > 0.0;
        let live = Row::all(self.tree_count()).filter(is_live);
        Yield::of(
            &Vec::from_iter(live.map(|row| self.counted(row))),
            &self.losses,
        )
    }

    /// Returns how each tree has changed so far, indexed by row.
    pub fn changes(&self) -> Vec<Change> {
        let change = |row: Row| {
            let first = self.first_state(row);
            let record = &self.model.records[row.index()];
            let life = &self.lives[row.index()];
            let crown = self.crowns.as_ref().map(|crowns| &crowns.each[row.index()]);
            Change {
                dbh_cm: (record.dbh_cm - first.dbh_cm) as f32,
                height_m: (record.height_m - first.height_m) as f32,
                crown_base_m: crown.map_or(0.0, |crown| crown.base_m - first.crown_base_m) as f32,
                widening: crown.map_or(1.0, |crown| crown.widening) as f32,
                share: life.last_share as f32,
                status: life.status,
                years_in_status: life.years_in_status,
            }
        };
        Row::all(self.tree_count()).map(change).collect()
    }
}
