//! A scenario grown through its years, with every year kept.

use super::{
    Dated, Scenario,
    following::{Misses, follow, spare_survivors},
    outlook::{MAX_TREE_YEARS, Outlook},
};
use crate::{
    base::{
        Phrase, Result, bail,
        progress::{Progress, Stage},
    },
    forest::growth::{
        Change, Evidence, Refinements, RegenerationLog, Settings, Setup, Simulation, Site,
        SiteSide, TESTED_YEARS, Yield,
    },
    stand::{StandMessage, scene::Scene},
    survey::{Row, Tree},
};
use std::sync::Arc;

pub struct Projection {
    pub surveyed: Arc<Scene>,
    /// The survey's trees, followed by every recruit as it came up.
    pub scene: Arc<Scene>,
    pub settings: Settings,
    pub site: Arc<Site>,
    /// For each year, how every tree has changed since the survey, before that year's fellings.
    frames: Vec<Vec<Change>>,
    /// The stand's figures in each year.
    pub yields: Vec<Yield>,
    /// The same on the poorest and on the richest site that the evidence makes likely.
    pub range: Option<[Vec<Yield>; 2]>,
    /// The commands that it followed.
    basis: Vec<Arc<Dated>>,
    pub(super) misses: Misses,
    pub(super) regeneration: RegenerationLog,
    pub(super) uses_positions: bool,
    pub(super) has_whole_trees: bool,
}

impl Projection {
    /// How many years a stand can be grown for, up to those that are wanted.
    pub fn reach(scene: &Scene, wanted: u32) -> u32 {
        let most = MAX_TREE_YEARS / scene.stand.trees.len().max(1);
        most.min(wanted as usize) as u32
    }

    /// If `earlier` has the same recruits, its scene is shared, so a view of it need not be built again.
    pub fn new(
        surveyed: &Arc<Scene>,
        scenario: &Scenario,
        years: u32,
        earlier: Option<&Self>,
        progress: Progress,
    ) -> Result<Self> {
        let settings = scenario.settings();
        let basis = scenario.basis();
        let outlook = Outlook::of(&basis);
        let earlier = earlier.filter(|earlier| Arc::ptr_eq(&earlier.surveyed, surveyed));
        // Calibration takes as long as many years of growth.
        let site = match earlier
            .filter(|earlier| earlier.settings == settings && earlier.site.calibration.is_some())
        {
            Some(earlier) => earlier.site.clone(),
            None => Arc::new(find_site(surveyed, &settings, &outlook)?),
        };
        for (_, planting) in &outlook.plantings {
            planting.kind(&surveyed.catalogue)?;
        }
        let setup = setup(surveyed, &settings, &site, SiteSide::Likeliest);

        let mut simulation = Simulation::new(setup).with_crowns();
        outlook.check(&simulation, years)?;
        spare_survivors(&mut simulation, &basis, surveyed);
        let mut frames = Vec::new();
        let mut yields = Vec::new();
        let mut misses = Misses::default();
        let mut tree_years = 0;
        for year in 0..=years {
            progress(growing(year, years))?;
            if year > 0 {
                simulation.step();
                tree_years += simulation.tree_count();
            }
            // The outlook cannot foresee how many trees come up after heavy thinnings.
            if tree_years > 3 * MAX_TREE_YEARS {
                bail!(StandMessage::TooManyTreeYears { years: year - 1 });
            }
            frames.push(simulation.changes());
            follow(&mut simulation, &basis, year, surveyed, &mut misses);
            yields.push(simulation.yield_now());
        }

        let has_same_recruits = |scene: &&Arc<Scene>| {
            let recruits = &scene.stand.trees[surveyed.stand.trees.len()..];
            let is_same = |(a, b): (&Tree, &Tree)| {
                a.label == b.label
                    && a.position_m == b.position_m
                    && a.species == b.species
                    && a.per_ha.to_bits() == b.per_ha.to_bits()
            };
            recruits.len() == simulation.recruits.len()
                && recruits.iter().zip(&simulation.recruits).all(is_same)
        };
        let of_earlier = earlier.map(|earlier| &earlier.scene);
        let scene = match [surveyed]
            .into_iter()
            .chain(of_earlier)
            .find(has_same_recruits)
        {
            Some(scene) => scene.clone(),
            None => Arc::new(surveyed.with_recruits(&simulation.recruits)?),
        };

        Ok(Self {
            surveyed: surveyed.clone(),
            scene,
            frames,
            yields,
            range: None,
            basis,
            misses,
            regeneration: simulation.regeneration(),
            uses_positions: simulation.uses_positions(),
            has_whole_trees: setup.has_whole_trees(),
            settings,
            site,
        })
    }

    /// Adds the range, unless the user has set the site factor. The same trees are felled on every site.
    pub fn with_range(mut self, progress: Progress) -> Result<Self> {
        if self.settings.site_factor.is_some() {
            return Ok(self);
        }

        let on_site = |side: SiteSide| {
            let mut simulation =
                Simulation::new(setup(&self.surveyed, &self.settings, &self.site, side));
            spare_survivors(&mut simulation, &self.basis, &self.surveyed);
            let figures = |year: u32| {
                progress(growing(year, self.years()))?;
                if year > 0 {
                    simulation.step();
                }
                follow(
                    &mut simulation,
                    &self.basis,
                    year,
                    &self.surveyed,
                    &mut Misses::default(),
                );
                Ok(simulation.yield_now())
            };
            (0..=self.years())
                .map(figures)
                .collect::<Result<Vec<Yield>>>()
        };

        let (on_poor, on_rich) =
            rayon::join(|| on_site(SiteSide::Poor), || on_site(SiteSide::Rich));
        self.range = Some([on_poor?, on_rich?]);
        Ok(self)
    }

    pub fn years(&self) -> u32 {
        self.frames.len() as u32 - 1
    }

    pub(super) fn frame(&self, year: u32) -> Option<&[Change]> {
        self.frames.get(year as usize).map(Vec::as_slice)
    }

    /// The tree in each year that it is there, before that year's fellings.
    pub fn life_of(&self, row: Row) -> impl Iterator<Item = (u32, Tree)> {
        let grown = move |(frame, year): (&Vec<Change>, u32)| {
            let mut tree = self.scene.stand.trees[row].clone();
            frame.get(row.index())?.apply_to(&mut tree);
            Some((year, tree))
        };
        self.frames.iter().zip(0..).filter_map(grown)
    }

    /// The tree in the last year, when it is largest.
    pub fn at_last(&self, row: Row) -> Tree {
        let mut tree = self.scene.stand.trees[row].clone();
        self.frames[self.years() as usize][row.index()].apply_to(&mut tree);
        tree
    }

    /// Whether it is this scenario's in every year.
    pub fn is_of(&self, scenario: &Scenario) -> bool {
        self.basis == scenario.basis()
    }

    /// The last year whose trees, before its fellings, are those of the scenario.
    pub fn holds_until(&self, scenario: &Scenario) -> u32 {
        let basis = scenario.basis();
        let shared = self
            .basis
            .iter()
            .zip(&basis)
            .take_while(|(own, other)| own == other)
            .count();
        let differing = [self.basis.get(shared), basis.get(shared)]
            .into_iter()
            .flatten();
        differing
            .map(|dated| dated.first_year())
            .fold(self.years(), u32::min)
    }

    /// The first year whose figures lie beyond the measurements behind the model, if one does.
    pub fn extrapolates_from(&self) -> Option<u32> {
        let is_beyond =
            |year: &u32| *year > TESTED_YEARS || self.yields[*year as usize].is_too_thick;
        (1..=self.years()).find(is_beyond)
    }

    pub fn extrapolates_at(&self, year: u32) -> bool {
        self.extrapolates_from().is_some_and(|first| first <= year)
    }
}

fn growing(year: u32, years: u32) -> Stage {
    Stage::counted(Phrase("progress-growing"), year as usize, years as usize)
}

fn find_site(surveyed: &Scene, settings: &Settings, outlook: &Outlook) -> Result<Site> {
    let first_planting = outlook.plantings.first().map(|(_, planting)| planting);
    Site::find(Evidence {
        stand: &surveyed.stand,
        catalogue: &surveyed.catalogue,
        settings,
        remeasurement: settings
            .calibration
            .then(|| surveyed.remeasurement())
            .flatten(),
        planted: first_planting
            .map(|planting| planting.kind(&surveyed.catalogue))
            .transpose()?,
        refinements: Refinements::FITTED,
    })
}

fn setup<'a>(
    surveyed: &'a Scene,
    settings: &'a Settings,
    site: &'a Site,
    side: SiteSide,
) -> Setup<'a> {
    Setup {
        stand: &surveyed.stand,
        catalogue: &surveyed.catalogue,
        settings,
        site,
        side,
        seed: surveyed.source.seed,
    }
}
