//! A scenario grown through its years, with every year kept.

use super::{Dated, Scenario, following::follow};
use crate::{
    base::{
        Amount, List, Message, Phrase, Quantity, Result, Rounded, bail,
        maths::weighted_mean,
        notes::Note,
        progress::{Progress, Stage},
    },
    forest::{
        growth::{
            Calibration, Change, SITE_RANGE, Settings, Setup, Simulation, TESTED_YEARS, Yield,
        },
        sample::Sample,
    },
    stand::{StandMessage, scene::Scene},
    survey::{Row, Tree},
};
use std::{collections::BTreeSet, sync::Arc};

/// A tree takes 24 bytes a year, so this many take a gigabyte.
const MAX_TREE_YEARS: usize = 40_000_000;
/// The surveys behind the deaths count trees from this DBH, or from a greater one.
const THINNEST_FITTED_CM: f64 = 5.0;

pub struct Projection {
    pub surveyed: Arc<Scene>,
    /// The survey's trees, followed by every recruit as it came up.
    pub scene: Arc<Scene>,
    pub settings: Settings,
    /// For each year, how every tree has changed since the survey, before that year's fellings.
    frames: Vec<Vec<Change>>,
    /// The stand's figures in each year.
    pub yields: Vec<Yield>,
    /// The same on a poor and on a rich site, if nothing tells which this one is.
    pub range: Option<[Vec<Yield>; 2]>,
    /// The commands that it followed.
    basis: Vec<Arc<Dated>>,
    /// The fellings of recruits that did not come up.
    missed_fellings: usize,
    has_ingrowth: bool,
    uses_positions: bool,
    has_whole_trees: bool,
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
        let setup = Setup {
            stand: &surveyed.stand,
            catalogue: &surveyed.catalogue,
            settings,
            calibration: calibration(surveyed, settings),
            seed: surveyed.source.seed,
        };
        setup.check()?;
        let basis = scenario.basis();

        let mut simulation = Simulation::new(setup).with_crowns();
        simulation.check_recruits(years)?;
        let mut frames = Vec::new();
        let mut yields = Vec::new();
        let mut missed_fellings = 0;
        let mut tree_years = 0;
        for year in 0..=years {
            progress(growing(year, years))?;
            if year > 0 {
                simulation.step();
                tree_years += simulation.tree_count();
            }
            // Recruits may add as many again.
            if year > Self::reach(surveyed, years) || tree_years > 2 * MAX_TREE_YEARS {
                bail!(StandMessage::TooManyTreeYears { years: year - 1 });
            }
            frames.push(simulation.changes());
            missed_fellings += follow(&mut simulation, &basis, year, surveyed);
            yields.push(simulation.yield_now());
        }

        let has_same_recruits = |scene: &&Arc<Scene>| {
            let recruits = &scene.stand.trees[surveyed.stand.trees.len()..];
            let is_same = |(a, b): (&Tree, &Tree)| {
                a.label == b.label && a.position_m == b.position_m && a.species == b.species
            };
            recruits.len() == simulation.recruits.len()
                && recruits.iter().zip(&simulation.recruits).all(is_same)
        };
        let of_earlier = earlier
            .filter(|earlier| Arc::ptr_eq(&earlier.surveyed, surveyed))
            .map(|earlier| &earlier.scene);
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
            settings,
            frames,
            yields,
            range: None,
            basis,
            missed_fellings,
            has_ingrowth: simulation.has_ingrowth(),
            uses_positions: simulation.uses_positions(),
            has_whole_trees: setup.has_whole_trees(),
        })
    }

    /// Adds the range, where the site is unknown. The same trees are felled on every site.
    pub fn with_range(mut self, progress: Progress) -> Result<Self> {
        if self.calibration().is_some() || self.settings.site_factor.is_some() {
            return Ok(self);
        }

        let on_site = |site_factor: f64| {
            let mut simulation = Simulation::new(Setup {
                stand: &self.surveyed.stand,
                catalogue: &self.surveyed.catalogue,
                settings: Settings {
                    site_factor: Some(site_factor),
                    ..self.settings
                },
                calibration: None,
                seed: self.surveyed.source.seed,
            });
            let figures = |year: u32| {
                progress(growing(year, self.years()))?;
                if year > 0 {
                    simulation.step();
                }
                follow(&mut simulation, &self.basis, year, &self.surveyed);
                Ok(simulation.yield_now())
            };
            (0..=self.years())
                .map(figures)
                .collect::<Result<Vec<Yield>>>()
        };
        let [poor, rich] = SITE_RANGE;
        let (on_poor, on_rich) = rayon::join(|| on_site(poor), || on_site(rich));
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

    pub fn calibration(&self) -> Option<&Calibration> {
        calibration(&self.surveyed, self.settings)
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

    /// What a reader must know of its figures up to that year.
    pub fn notes(&self, year: u32) -> Vec<Note> {
        let too_thick =
            (1..=year.min(self.years())).find(|year| self.yields[*year as usize].is_too_thick);
        let borrowed = self.borrowed_species();
        let warnings = [
            too_thick.map(|year| StandMessage::GrownTooThick { year }),
            (year > TESTED_YEARS).then_some(StandMessage::GrownTooLong {
                years: TESTED_YEARS,
            }),
            self.has_many_seedlings()
                .then_some(StandMessage::GrownTooThin {
                    dbh: Amount(Quantity::Diameter, THINNEST_FITTED_CM, 0),
                }),
            (!borrowed.is_empty()).then(|| StandMessage::GrowthBorrowed {
                species: List::new(borrowed, 6),
            }),
            (self.missed_fellings > 0).then_some(StandMessage::RecruitsNotFound {
                count: self.missed_fellings,
            }),
        ];

        let found = self.calibration();
        let routine = [
            Some(StandMessage::GrowthModel),
            Some(self.site_note()),
            found.and_then(|found| found.height_factor).map(|factor| {
                StandMessage::HeightsCalibrated {
                    factor: Rounded(factor, 2),
                }
            }),
            found.and_then(|found| found.hazard_factor).map(|factor| {
                StandMessage::DeathsCalibrated {
                    factor: Rounded(factor, 2),
                }
            }),
            self.settings
                .site_factor
                .filter(|_| found.is_some())
                .map(|factor| StandMessage::SiteGiven { factor }),
            (!self.uses_positions).then_some(StandMessage::GrowthWithoutPositions),
            Some(match (self.settings.deaths, self.has_whole_trees) {
                (false, _) => StandMessage::NoDeaths,
                (true, true) => StandMessage::DeathsByLuck,
                (true, false) => StandMessage::DeathsByShare,
            }),
            Some(if self.has_ingrowth {
                StandMessage::IngrowthOn
            } else {
                StandMessage::IngrowthOff
            }),
        ];

        let warnings = warnings.into_iter().flatten().map(Note::warning);
        warnings
            .chain(routine.into_iter().flatten().map(Note::routine))
            .collect()
    }

    fn site_note(&self) -> StandMessage {
        let [low, high] = SITE_RANGE;
        match (self.calibration(), self.settings.site_factor) {
            (Some(found), _) => StandMessage::Calibrated {
                first: found.visits[0].clone(),
                second: found.visits[1].clone(),
                trees: found.trees,
                site: Rounded(found.site_factor, 2),
            },
            (None, Some(factor)) => StandMessage::SiteGiven { factor },
            (None, None) if self.settings.calibration && self.surveyed.has_earlier_visit() => {
                StandMessage::CannotCalibrate { low, high }
            }
            (None, None) => StandMessage::Uncalibrated { low, high },
        }
    }

    fn has_many_seedlings(&self) -> bool {
        const MANY_SHARE: f64 = 0.1;

        let stand = &self.surveyed.stand;
        let sample = Sample::of(stand);
        let live = stand.trees.iter().filter(|tree| tree.is_live());
        let thin = live.map(|tree| {
            (
                f64::from(tree.dbh_cm < THINNEST_FITTED_CM),
                sample.weight(tree),
            )
        });
        weighted_mean(thin) > Some(MANY_SHARE)
    }

    /// The species that have no coefficients of their own, each with the group that it grows as.
    fn borrowed_species(&self) -> Vec<Message> {
        let live = self
            .surveyed
            .stand
            .trees
            .iter()
            .filter(|tree| tree.is_live());
        let kinds: BTreeSet<u16> = live.map(|tree| tree.kind).collect();
        let species = kinds
            .into_iter()
            .map(|kind| self.surveyed.catalogue.get(kind));
        let borrowed = species.filter(|species| species.growth.is_borrowed);
        borrowed
            .map(|species| {
                StandMessage::SpeciesInGroup {
                    species: species.latin.clone(),
                    group: species.growth.group.into(),
                }
                .into()
            })
            .collect()
    }
}

fn growing(year: u32, years: u32) -> Stage {
    Stage::counted(Phrase("progress-growing"), year as usize, years as usize)
}

fn calibration(scene: &Scene, settings: Settings) -> Option<&Calibration> {
    settings.calibration.then(|| scene.calibration()).flatten()
}
