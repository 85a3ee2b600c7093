//! What a reader must know of a projection's figures.

use super::Projection;
use crate::{
    base::{Amount, List, Message, Quantity, Rounded, listing, maths::weighted_mean, notes::Note},
    forest::{
        growth::{TESTED_YEARS, establishment::MIN_PARENT_DBH_CM},
        sample::Sample,
    },
    stand::StandMessage,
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
        warnings.chain(of_site).chain(routine).collect()
    }

    fn warnings(&self, year: u32) -> Vec<StandMessage> {
        let too_thick =
            (1..=year.min(self.years())).find(|year| self.yields[*year as usize].is_too_thick);
        let borrowed = self.borrowed_species();
        let retired = &self.surveyed.catalogue.retired_growth_keys;
        let dead_trees = &self.misses.dead_trees;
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
            (!borrowed.is_empty()).then(|| StandMessage::GrowthBorrowed {
                species: List::new(borrowed, MAX_LISTED),
            }),
            (!retired.is_empty()).then(|| StandMessage::RetiredGrowthKeys {
                keys: listing(retired, MAX_LISTED),
            }),
            (self.misses.recruits > 0).then_some(StandMessage::RecruitsNotFound {
                count: self.misses.recruits,
            }),
            dead_trees
                .first()
                .map(|(year, _)| StandMessage::FelledTreesHadDied {
                    year: *year,
                    count: dead_trees.len(),
                    ids: listing(dead_trees.iter().map(|(_, label)| label), MAX_LISTED),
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
