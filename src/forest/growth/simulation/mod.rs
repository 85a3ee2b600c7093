//! A stand as the years pass.

mod readings;

use super::{
    Planting, RegenerationLog, Settings, Site, Takings,
    crowns::Crowns,
    model::{self, Model},
    regeneration::{Cohort, Regeneration},
    yields::Losses,
};
use crate::{
    base::random::{Random, mix},
    forest::{
        figures::CountedTree,
        sample::{AreaSource, Sample},
        species::Catalogue,
        value::{Ledger, Market},
    },
    survey::{Estimated, Mark, Row, Stand, Status, Tree, identity::Digest},
};
use std::collections::{BTreeMap, HashMap};

/// The levels that calibration found fade with this half-life: a tree's own to nothing, and the stand's to half.
const HALF_LIFE_YEARS: f64 = 25.0;
/// A snag falls after between these many years. They are set by eye, and no figure rests on them.
const SNAG_YEARS: [f64; 2] = [4.0, 12.0];

#[derive(Clone, Copy)]
pub struct Setup<'a> {
    pub stand: &'a Stand,
    pub catalogue: &'a Catalogue,
    pub settings: &'a Settings,
    pub market: &'a Market,
    pub site: &'a Site,
    pub side: SiteSide,
    pub seed: u64,
}

/// Which of the sites that the evidence allows a stand is grown on.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum SiteSide {
    Poor,
    Likeliest,
    Rich,
}

/// What the model's record does not know of a tree.
#[derive(Clone)]
struct LifeHistory {
    status: Status,
    mark: Mark,
    years_in_status: u8,
    /// Its record's share when it last lived.
    last_share: f64,
    /// How much more hazard it can take. `None` for a record that loses a share of its trees instead.
    endurance: Option<f64>,
    snag_years: f64,
    /// The year from which its age is counted, if that is known. It is negative for a surveyed tree.
    birth_year: Option<f64>,
    /// The parts of its level of growth: one that stays, one that fades to half, and one that fades away.
    lasting_level: f64,
    stand_level: f64,
    own_level: f64,
}

#[derive(Clone)]
pub struct Simulation<'a> {
    setup: Setup<'a>,
    model: Model,
    lives: Vec<LifeHistory>,
    crowns: Option<Crowns>,
    regeneration: Option<Regeneration<'a>>,
    /// The trees that have come up. Their rows follow the survey's, in the order in which they came.
    pub recruits: Vec<Tree>,
    recruit_rows: HashMap<std::sync::Arc<str>, Row>,
    are_whole: bool,
    year: u32,
    losses: Losses,
    ledger: Ledger,
    /// No tree lived at the end of the last year's fellings.
    was_bare: bool,
    /// What has been taken since it was last asked for.
    takings: Takings,
    /// The volume that stands, has been felled or has died, in each year whose yield was asked for.
    productions_m3: BTreeMap<u32, f64>,
}

impl Setup<'_> {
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

    /// How far this run's levels lie from the likeliest, in spreads.
    fn spreads(&self) -> f64 {
        match self.side {
            SiteSide::Poor => -1.0,
            SiteSide::Likeliest => 0.0,
            SiteSide::Rich => 1.0,
        }
    }

    /// The part of the yield level that never fades.
    fn lasting_level(&self) -> f64 {
        self.site.lasting_yield_level + self.spreads() * self.site.yield_spread
    }

    /// A group's yield level, as far as calibration gives it.
    fn calibrated_level(&self, group: &str) -> f64 {
        let has_own_level = self.settings.site_factor.is_none();
        let calibration = self.site.calibration.as_ref();
        calibration.map_or(0.0, |found| {
            found.of_group(group) + found.yield_level * f64::from(has_own_level)
        })
    }
}

impl<'a> Simulation<'a> {
    pub fn new(setup: Setup<'a>) -> Self {
        Self::with_deaths(setup, setup.has_whole_trees())
    }

    /// Without `are_whole`, deaths are expected values and no luck is in them.
    pub fn with_deaths(setup: Setup<'a>, are_whole: bool) -> Self {
        let Setup {
            stand,
            catalogue,
            site,
            ..
        } = setup;
        let mut model = Model::new(stand, catalogue, site.refinements);
        let heights = site.heights.richer_by(setup.spreads() * site.site_spread);
        model.set_site(heights, |group| {
            setup.lasting_level() + setup.calibrated_level(group)
        });

        let mut simulation = Self {
            regeneration: Regeneration::new(setup, &model, are_whole),
            setup,
            model,
            lives: Vec::new(),
            crowns: None,
            recruits: Vec::new(),
            recruit_rows: HashMap::new(),
            are_whole,
            year: 0,
            losses: Losses::none(),
            ledger: Ledger::default(),
            was_bare: false,
            takings: Takings::default(),
            productions_m3: BTreeMap::new(),
        };
        let birth_year = site.age.map(|age| -age);
        simulation.lives = stand
            .trees
            .iter()
            .map(|tree| simulation.life_of(tree, birth_year))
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

    pub fn regeneration(&self) -> RegenerationLog {
        self.regeneration
            .as_ref()
            .map(|own| own.log)
            .unwrap_or_default()
    }

    /// How many rows ingrowth adds in a year, as long as the stand stays as dense as it is.
    pub fn saplings_a_year(&self) -> f64 {
        self.regeneration
            .as_ref()
            .map_or(0.0, Regeneration::saplings_a_year)
    }

    pub fn rows_planted(&self, planting: &Planting) -> usize {
        self.regeneration
            .as_ref()
            .map_or(0, |own| own.rows_planted(planting))
    }

    /// The most rows that can come up by themselves after a clear-fell.
    pub fn rows_sown(&self) -> usize {
        self.regeneration
            .as_ref()
            .map_or(0, Regeneration::rows_sown)
    }

    pub fn uses_positions(&self) -> bool {
        self.model.crowding.is_some()
    }

    /// A tree has the same luck in every scenario.
    fn life_of(&self, tree: &Tree, birth_year: Option<f64>) -> LifeHistory {
        let name = match tree.own_label() {
            Some(label) => Digest::default().with_text(label),
            None => tree.cells,
        };
        let mut seed = mix(tree.seed(self.setup.seed), name.as_seed());
        // A tree from a grown list has outlived its first luck, and would never die if it drew the same again.
        if tree.estimated.has(Estimated::GROWN) {
            seed = mix(seed, tree.dbh_cm.to_bits() ^ tree.height_m.to_bits());
        }
        let mut luck = Random::new(seed);
        let endurance = -(1.0 - luck.unit()).ln();

        let group = self.setup.catalogue.get(tree.kind).growth.group;
        LifeHistory {
            status: tree.status,
            mark: tree.mark,
            years_in_status: 0,
            last_share: 1.0,
            endurance: (self.are_whole && tree.count == 1.0).then_some(endurance),
            snag_years: luck.between(SNAG_YEARS[0], SNAG_YEARS[1]),
            birth_year,
            lasting_level: self.setup.lasting_level(),
            stand_level: self.setup.calibrated_level(group),
            own_level: self
                .setup
                .site
                .calibration
                .as_ref()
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

    pub fn year(&self) -> u32 {
        self.year
    }

    pub fn mark(&mut self, row: Row, mark: Mark) {
        self.lives[row.index()].mark = mark;
    }

    pub fn mark_of(&self, row: Row) -> Mark {
        self.lives[row.index()].mark
    }

    /// Gives what has been felled and paid since the last call.
    pub fn take_takings(&mut self) -> Takings {
        std::mem::take(&mut self.takings)
    }

    pub fn status_of(&self, row: Row) -> Status {
        self.lives[row.index()].status
    }

    /// The tree will not die by itself.
    pub fn spare(&mut self, row: Row) {
        if let Some(endurance) = &mut self.lives[row.index()].endurance {
            *endurance = f64::INFINITY;
        }
    }

    /// Only a live tree counts as harvest. One that is down already stays as it is.
    pub fn fell(&mut self, row: Row) {
        if self.lives[row.index()].status.is_standing() {
            if let Some(regeneration) = &mut self.regeneration {
                regeneration.note_felling(&self.model);
            }
            self.model.note_felling();
            let mut takings = self.takings;
            takings.add(&self.counted(row));
            self.ledger
                .add_harvest(self.year, takings.net_value_ha - self.takings.net_value_ha);
            self.takings = takings;
            self.book(row, Losses::add_felled);
            self.mark(row, Mark::Fell);
            self.set_status(row, Status::Stump);
        }
    }

    pub fn clear_fell(&mut self) {
        Row::all(self.tree_count()).for_each(|row| self.fell(row));
        // The next stand owes nothing to how dense this one was.
        self.model.least_ceiling = 0.0;
    }

    /// The seedlings go in after this year's fellings, and so are first counted in the next year.
    pub fn plant(&mut self, planting: &Planting) {
        if let Some(regeneration) = &mut self.regeneration {
            regeneration.plant(planting);
            let cost = planting.stems_per_ha * self.setup.market.prices.seedling_cost;
            self.ledger.add_planting(self.year, cost);
            self.takings.net_value_ha -= cost;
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
        let mut tree = CountedTree::new(
            self.first_state(row),
            self.setup.catalogue,
            self.setup.market,
            record.stems(),
        );
        tree.mark = self.mark_of(row);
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
        // A rotation starts where a felling, or the survey, leaves no live tree.
        let is_bare = self.live_rows().next().is_none();
        if is_bare && !self.was_bare {
            self.ledger.note_bare_land(self.year);
        }
        self.was_bare = is_bare;

        // It is taken out, since it works on the rest of the simulation.
        let mut regeneration = self.regeneration.take();
        if let Some(regeneration) = &mut regeneration {
            let position_of = |row: usize| self.first_state(Row::new(row)).position_m;
            let planted = regeneration.end_work(&self.model, self.year, position_of);
            self.add_seedlings(planted);
        }

        self.fade_calibration();
        let density_index = self.model.stocking().density_index;
        let hazards = self.model.grow_a_year();
        if let Some(crowns) = &mut self.crowns {
            crowns.follow(&self.model.records, self.setup.catalogue);
        }
        self.decay();
        if self.setup.settings.deaths {
            self.kill(&hazards);
        }
        self.year += 1;

        if let Some(regeneration) = &mut regeneration {
            self.add_seedlings(regeneration.come_up(self.year));
            for sapling in regeneration.grow_in(&mut self.model, density_index, self.year) {
                let life = self.life_of(&sapling.tree, None);
                self.enrol(sapling.tree, life);
            }
        }
        self.regeneration = regeneration;
    }

    fn fade_calibration(&mut self) {
        let kept = 0.5_f64.powf(f64::from(self.year) / HALF_LIFE_YEARS);
        let kept_of_stand = (1.0 + kept) / 2.0;
        for (record, life) in self.model.records.iter_mut().zip(&self.lives) {
            record.level =
                life.lasting_level + life.stand_level * kept_of_stand + life.own_level * kept;
        }
        // Deaths come in bad years, so a few years' count says no more of the far future than their growth does.
        let calibration = self.setup.site.calibration.as_ref();
        let hazard_factor = calibration.and_then(|found| found.hazard_factor);
        self.model.hazard_factor = hazard_factor.map_or(1.0, |factor| factor.powf(kept_of_stand));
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

    fn kill(&mut self, hazards: &[f64]) {
        /// A record that has lost all but this share of its trees is gone.
        const LEAST_SHARE: f64 = 1e-6;

        for (row, &hazard) in Row::all(hazards.len()).zip(hazards) {
            if self.lives[row.index()].status != Status::Live {
                continue;
            }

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

    fn add_seedlings(&mut self, cohorts: Vec<Cohort>) {
        for cohort in cohorts {
            for (seedling, level) in cohort.trees.into_iter().zip(cohort.levels) {
                self.model.add(&seedling.tree, seedling.stems_per_ha);
                let mut life = self.life_of(&seedling.tree, Some(cohort.year.into()));
                life.lasting_level += level;
                self.enrol(seedling.tree, life);
            }
        }
    }

    /// Gives the next row to a tree that the model already has.
    fn enrol(&mut self, tree: Tree, life: LifeHistory) {
        if let Some(crowns) = &mut self.crowns {
            crowns.add(&tree, self.setup.catalogue);
        }
        self.recruit_rows
            .insert(tree.label.clone(), Row::new(self.lives.len()));
        self.lives.push(life);
        self.recruits.push(tree);
    }
}
