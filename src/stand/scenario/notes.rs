//! What a reader must know of a projection's figures.

use super::{Projection, run::Misses};
use crate::{
    base::{Amount, List, Message, Quantity, Rounded, listing, maths::weighted_mean, notes::Note},
    forest::{
        figures::stand::STEMS,
        growth::{TESTED_YEARS, establishment::MIN_PARENT_DBH_CM},
        sample::Sample,
    },
    stand::StandMessage,
    survey::Row,
};
use std::collections::BTreeSet;

/// The surveys behind the deaths count trees from this DBH, or from a greater one.
const THINNEST_FITTED_CM: f64 = 5.0;
const MAX_LISTED: usize = 6;

impl Projection {
    /// The notes on its figures up to that year. The first says what the site rests on.
    pub fn notes(&self, year: u32) -> Vec<Note> {
        let basis = Note::routine(self.site.basis.clone());
        [vec![basis], self.notes_beyond_basis(year)].concat()
    }

    pub fn notes_beyond_basis(&self, year: u32) -> Vec<Note> {
        let warnings = self.warnings(year).into_iter().map(Note::warning);
        let of_site = self.site.notes.iter().cloned();
        let routine = self.routine_notes().into_iter().map(Note::routine);
        let of_plan = self.plan_warnings(year).into_iter().map(Note::warning);
        of_plan
            .chain(warnings)
            .chain(of_site)
            .chain(routine)
            .collect()
    }

    /// What its money rests on.
    pub fn money_notes(&self) -> Vec<Note> {
        let of_prices = self
            .market
            .notes(&self.scene.stand.trees, &self.scene.catalogue);
        [
            of_prices,
            self.market
                .notes_on_years(!self.outlook.plantings.is_empty()),
        ]
        .concat()
    }

    /// Says where the commands, up to that year, could not do what they say.
    pub fn plan_warnings(&self, last_year: u32) -> Vec<StandMessage> {
        let mut warnings = Vec::new();
        let deeds = || self.deeds.iter().filter(|deed| deed.year <= last_year);
        for deed in deeds() {
            let Misses {
                recruits,
                dead,
                gone,
            } = &deed.misses;
            let ids = |rows: &[Row]| {
                listing(
                    rows.iter().map(|row| &self.scene.stand.trees[*row].label),
                    MAX_LISTED,
                )
            };
            let of_trees = [
                (*recruits > 0).then_some(StandMessage::RecruitsNotFound { count: *recruits }),
                (!dead.is_empty()).then(|| StandMessage::FelledTreesHadDied {
                    count: dead.len(),
                    ids: ids(dead),
                }),
                (!gone.is_empty()).then(|| StandMessage::MarkedTreesAreGone {
                    count: gone.len(),
                    ids: ids(gone),
                }),
            ];
            let messages = of_trees
                .into_iter()
                .flatten()
                .map(Message::from)
                .chain(deed.shortfall.clone());
            warnings.extend(messages.map(|message| StandMessage::InYear {
                year: deed.year,
                message,
            }));
        }

        let waiting = self
            .basis
            .iter()
            .filter(|dated| dated.timing.waits() && last_year >= self.years().max(1));
        let never_done = waiting.filter(|dated| !deeds().any(|deed| deed.dated == **dated));
        warnings.extend(never_done.map(|dated| StandMessage::OperationStillWaits {
            year: dated.year,
            last_year,
        }));
        warnings
    }

    fn warnings(&self, year: u32) -> Vec<StandMessage> {
        let too_thick =
            (1..=year.min(self.years())).find(|year| self.yields[*year as usize].is_too_thick);
        let borrowed = self.borrowed_species();
        let retired = &self.surveyed.catalogue.retired_growth_keys;
        let by_now = |first: Option<u32>| first.filter(|first| *first <= year);
        let warnings = [
            too_thick.map(|year| StandMessage::GrownTooThick { year }),
            (year > TESTED_YEARS).then_some(StandMessage::GrownTooLong {
                years: TESTED_YEARS,
            }),
            self.has_many_seedlings()
                .then_some(StandMessage::GrownTooThin {
                    dbh: Amount(Quantity::Diameter, THINNEST_FITTED_CM, 0),
                }),
            by_now(self.regeneration.first_seedlings)
                .map(|year| StandMessage::SeedlingsUnfounded { year }),
            by_now(self.regeneration.first_without_seed).map(|year| StandMessage::NoSeedTrees {
                year,
                dbh: Amount(Quantity::Diameter, MIN_PARENT_DBH_CM, 0),
            }),
            self.stays_bare(year)
                .then_some(StandMessage::NothingComesUp),
            (!borrowed.is_empty()).then(|| StandMessage::GrowthBorrowed {
                species: List::new(borrowed, MAX_LISTED),
            }),
            (!retired.is_empty()).then(|| StandMessage::RetiredGrowthKeys {
                keys: listing(retired, MAX_LISTED),
            }),
        ];
        warnings.into_iter().flatten().collect()
    }

    fn routine_notes(&self) -> Vec<StandMessage> {
        let calibration = self.site.calibration.as_ref();
        let has_unused_visit =
            calibration.is_none() && self.settings.calibration && self.surveyed.has_earlier_visit();
        let notes = [
            Some(StandMessage::GrowthModel),
            has_unused_visit.then_some(StandMessage::CannotCalibrate),
            calibration.map(|found| StandMessage::Calibrated {
                first: found.visits[0].clone(),
                second: found.visits[1].clone(),
                trees: found.trees,
                factor: Rounded(found.yield_level.exp(), 2),
            }),
            calibration
                .and_then(|found| found.hazard_factor)
                .map(|factor| StandMessage::DeathsCalibrated {
                    factor: Rounded(factor, 2),
                }),
            self.settings
                .site_factor
                .map(|factor| StandMessage::SiteGiven { factor }),
            (!self.uses_positions).then_some(StandMessage::GrowthWithoutPositions),
            Some(match (self.settings.deaths, self.has_whole_trees) {
                (false, _) => StandMessage::NoDeaths,
                (true, true) => StandMessage::DeathsByLuck,
                (true, false) => StandMessage::DeathsByShare,
            }),
            Some(match self.regeneration.has_ingrowth {
                true => StandMessage::IngrowthOn,
                false => StandMessage::IngrowthOff,
            }),
        ];
        notes.into_iter().flatten().collect()
    }

    /// Whether a felling has left nothing, where the user has not said that nothing is to come up.
    fn stays_bare(&self, year: u32) -> bool {
        let is_bare = self.value(&STEMS, year.min(self.years())) == Some(0.0)
            && self
                .felling_years()
                .first()
                .is_some_and(|first| *first < year);
        is_bare && !self.regeneration.seeds_itself && self.settings.ingrowth != Some(false)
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
        let live = self.scene.stand.trees.iter().filter(|tree| tree.is_live());
        let kinds: BTreeSet<u16> = live.map(|tree| tree.kind).collect();
        let species = kinds
            .into_iter()
            .map(|kind| self.surveyed.catalogue.get(kind));
        let borrowed =
            species.filter(|species| species.growth.is_borrowed && !species.growth.keeps_its_size);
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
