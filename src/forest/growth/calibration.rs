//! Fits the model's levels to what a plot did between two visits.

use super::{
    Refinements, SITE_FACTOR,
    curve::HeightSite,
    model::{Model, Record},
};
use crate::{
    base::transfer::fields::{Name, named},
    forest::species::Catalogue,
    survey::{Estimated, Sighting, Stand, Status, Tree},
};
use serde::{Deserialize, Serialize};
use std::{
    collections::{BTreeMap, HashMap},
    ops::RangeInclusive,
};

/// Yearly increments outside these ranges are taken to be errors of measuring or recording.
const DBH_GAIN_CM: RangeInclusive<f64> = -0.5..=3.0;
const HEIGHT_GAIN_M: RangeInclusive<f64> = -0.5..=8.0;
/// A stand whose median tree gains more than this a year is a fast plantation, in which twice as much is believed.
const FAST_GAIN_CM: f64 = 1.0;
/// Fewer trees that were measured twice say more of the tape than of the site.
const MIN_TREES: usize = 5;
/// Faster growth makes the stand denser, which slows it again. This many rounds settle that.
const ROUNDS: usize = 4;
/// A ratio of observed to predicted growth is held within these, so that one round cannot go far astray.
const GROWTH_RATIOS: RangeInclusive<f64> = 0.1..=10.0;
/// Heights weigh this much against the basal area when there are many, and half as much with this many metres of growth.
const FULL_HEIGHT_WEIGHT: f64 = 4.0;
const HALF_WEIGHT_GAIN_M: f64 = 30.0;
/// About how much a site level adds to the logs of basal-area growth and of height growth. The first includes the pull
/// of the usual site.
const BASAL_AREA_PER_LEVEL: f64 = 2.5;
const HEIGHT_PER_LEVEL: f64 = 1.5;
/// This many trees or deaths weigh as much as the model's own level.
const PRIOR_WEIGHT: f64 = 10.0;
/// How much of a tree's own lead or lag lasts, and the centimetres that keep a small increment from counting for much.
const TREE_PERSISTENCE: f64 = 0.7;
const TREE_SLACK_CM: f64 = 0.5;

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Calibration {
    /// The names of the two visits.
    pub visits: [String; 2],
    pub trees: usize,
    /// The site that the interval was replayed on: the known one, or the one that it shows.
    pub(super) heights: HeightSite,
    /// The log of how much faster diameters grew than that site explains.
    pub yield_level: f64,
    /// `None` where the survey does not tell.
    pub hazard_factor: Option<f64>,

    /// The log of each species group's growth factor, over and above the site's.
    #[serde(with = "named")]
    groups: BTreeMap<Name, f64>,
    /// The log of each tree's own growth factor, by the line of its row at the second visit.
    own: HashMap<u32, f64>,
}

/// A plot at its first visit, and what became of each tree.
pub struct Remeasurement {
    pub visits: [String; 2],
    pub first: Stand,
    /// The years from the first visit to each later one, up to the second of `visits`.
    pub years: Vec<u32>,
    /// What was seen of each tree of `first` in each of the `years`.
    pub sightings: Vec<Vec<Option<Sighting>>>,
}

/// What became of a tree that was live at first.
#[derive(Clone, Copy, PartialEq)]
enum Fate {
    Stayed,
    /// It was cut after this many years.
    Cut(f64),
    Died,
    /// The later visits do not say.
    Lost,
}

/// A tree that was measured twice.
struct RemeasuredTree {
    row: usize,
    line: u32,
    first: Record,
    dbh_cm: f64,
    height_m: Option<f64>,
}

impl RemeasuredTree {
    fn growth_to(&self, dbh_cm: f64) -> f64 {
        self.first.stems() * (dbh_cm.powi(2) - self.first.dbh_cm.powi(2))
    }
}

struct Replay {
    records: Vec<Record>,
    expected_deaths: f64,
}

impl Calibration {
    /// Fits the levels to a remeasured plot, and the site too unless it is `known`. Returns `None` if too few trees were
    /// measured twice.
    pub(super) fn fit(
        survey: &Remeasurement,
        catalogue: &Catalogue,
        known: Option<HeightSite>,
        refinements: Refinements,
    ) -> Option<Self> {
        let years = *survey.years.last()?;
        let start = Model::new(&survey.first, catalogue, refinements);
        let fates: Vec<Fate> = survey
            .sightings
            .iter()
            .map(|seen| survey.fate(seen))
            .collect();
        let pairs = survey.pairs(&start, years);
        if pairs.len() < MIN_TREES {
            return None;
        }

        let replay_on = |heights: HeightSite, yield_level: f64| {
            replay(&start, heights, yield_level, &fates, years)
        };
        let heights = known.unwrap_or_else(|| {
            let nearer =
                |site: HeightSite, _| nearer_site(site, &pairs, &replay_on(site, 0.0), years);
            (0..ROUNDS).fold(HeightSite::default(), nearer)
        });

        let mut yield_level: f64 = 0.0;
        for _ in 0..ROUNDS {
            let shortfall = growth_ratio(pairs.iter(), &replay_on(heights, yield_level));
            yield_level = limited(yield_level.exp() * shortfall).ln();
        }
        let replayed = replay_on(heights, yield_level);

        let groups = group_levels(&pairs, &start, &replayed);
        Some(Self {
            visits: survey.visits.clone(),
            trees: pairs.len(),
            heights,
            yield_level,
            hazard_factor: hazard_factor(&start, &fates, &replayed),

            own: tree_levels(&pairs, &replayed, |row| groups[start.group_of(row)]),
            groups,
        })
    }

    /// The mean of the levels that were found on other plots.
    #[cfg(test)]
    pub(super) fn mean_of(others: &[&Self]) -> Self {
        let mean = |level: fn(&Self) -> f64| {
            crate::base::maths::mean(others.iter().map(|own| level(own))).unwrap()
        };
        Self {
            heights: HeightSite::at_level(mean(|own| own.heights.level)),
            yield_level: mean(|own| own.yield_level),
            ..Self::default()
        }
    }

    pub(super) fn of_group(&self, group: &str) -> f64 {
        self.groups.get(group).copied().unwrap_or_default()
    }

    pub(super) fn of_tree(&self, tree: &Tree) -> f64 {
        self.own.get(&tree.line).copied().unwrap_or_default()
    }
}

fn limited(factor: f64) -> f64 {
    factor.clamp(*SITE_FACTOR.start(), *SITE_FACTOR.end())
}

impl Remeasurement {
    fn fate(&self, sightings: &[Option<Sighting>]) -> Fate {
        let mut seen_after = 0;
        for (&years, sighting) in self.years.iter().zip(sightings) {
            let Some(sighting) = sighting else { continue };
            match sighting.status {
                Status::Live => seen_after = years,
                // A tree that has a DBH was measured and then cut. Another went at some time since it was last seen.
                Status::Stump if sighting.dbh_cm.is_some() => return Fate::Cut(years.into()),
                Status::Stump => return Fate::Cut(f64::from(seen_after + years) / 2.0),
                Status::Dead | Status::Fallen => return Fate::Died,
            }
        }
        if Some(&seen_after) == self.years.last() {
            Fate::Stayed
        } else {
            Fate::Lost
        }
    }

    fn pairs(&self, start: &Model, years: u32) -> Vec<RemeasuredTree> {
        let pair = |(row, tree): (usize, &Tree)| {
            let seen = (*self.sightings[row].last()?)?;
            let counts = start.grows(&start.records[row])
                && !tree.estimated.has(Estimated::DBH)
                && matches!(seen.status, Status::Live | Status::Stump);
            Some(RemeasuredTree {
                row,
                line: seen.line,
                first: start.records[row],
                dbh_cm: seen.dbh_cm.filter(|_| counts)?,
                height_m: seen
                    .height_m
                    .filter(|_| !tree.estimated.has(Estimated::HEIGHT)),
            })
        };
        let mut pairs: Vec<RemeasuredTree> = self
            .first
            .trees
            .iter()
            .enumerate()
            .filter_map(pair)
            .collect();

        let gain_cm = |pair: &RemeasuredTree| (pair.dbh_cm - pair.first.dbh_cm) / f64::from(years);
        let is_fast = crate::base::maths::median(pairs.iter().map(gain_cm)) > Some(FAST_GAIN_CM);
        let most_cm = DBH_GAIN_CM.end() * if is_fast { 2.0 } else { 1.0 };
        pairs.retain(|pair| (*DBH_GAIN_CM.start()..=most_cm).contains(&gain_cm(pair)));
        pairs
    }
}

/// Grows the first visit's trees to the second, with the deaths and cuts that were seen.
fn replay(
    start: &Model,
    heights: HeightSite,
    yield_level: f64,
    fates: &[Fate],
    years: u32,
) -> Replay {
    let mut model = start.clone();
    model.set_plain_site(heights, yield_level);
    let mut expected_deaths = 0.0;

    for year in (0..years).map(f64::from) {
        for ((record, first), fate) in model.records.iter_mut().zip(&start.records).zip(fates) {
            record.share = first.share
                * match fate {
                    Fate::Stayed => 1.0,
                    Fate::Cut(after) => f64::from(year < *after),
                    Fate::Died | Fate::Lost => 1.0 - (year + 0.5) / f64::from(years),
                };
        }

        let rates = model.rates();
        let watched = model
            .records
            .iter()
            .zip(&rates)
            .zip(fates)
            .filter(|((record, _), fate)| record.stems() > 0.0 && **fate != Fate::Lost);
        expected_deaths += watched
            .map(|((record, rates), _)| record.share * rates.hazard)
            .sum::<f64>();
        model.grow(&rates);
    }
    Replay {
        records: model.records,
        expected_deaths,
    }
}

/// Observed over predicted growth of basal area.
fn growth_ratio<'a>(
    pairs: impl Iterator<Item = &'a RemeasuredTree> + Clone,
    replayed: &Replay,
) -> f64 {
    let observed: f64 = pairs.clone().map(|pair| pair.growth_to(pair.dbh_cm)).sum();
    let predicted: f64 = pairs
        .map(|pair| pair.growth_to(replayed.records[pair.row].dbh_cm))
        .sum();
    (observed / predicted.max(f64::MIN_POSITIVE))
        .clamp(*GROWTH_RATIOS.start(), *GROWTH_RATIOS.end())
}

fn group_levels(
    pairs: &[RemeasuredTree],
    start: &Model,
    replayed: &Replay,
) -> BTreeMap<&'static str, f64> {
    let mut groups: BTreeMap<&str, Vec<&RemeasuredTree>> = BTreeMap::new();
    for pair in pairs {
        groups
            .entry(start.group_of(pair.row))
            .or_default()
            .push(pair);
    }

    let level = |own: Vec<&RemeasuredTree>| {
        let count = own.len() as f64;
        count / (count + PRIOR_WEIGHT) * limited(growth_ratio(own.iter().copied(), replayed)).ln()
    };
    groups
        .into_iter()
        .map(|(group, own)| (group, level(own)))
        .collect()
}

/// Finds the log of each tree's own growth factor. The factors are centred, so that they shift growth between trees and
/// add none.
fn tree_levels(
    pairs: &[RemeasuredTree],
    replayed: &Replay,
    group_level: impl Fn(usize) -> f64,
) -> HashMap<u32, f64> {
    let mut levels = HashMap::new();
    let mut before = 0.0;
    let mut after = 0.0;
    for pair in pairs {
        let observed_cm = (pair.dbh_cm - pair.first.dbh_cm).max(0.0);
        let predicted_cm =
            (replayed.records[pair.row].dbh_cm - pair.first.dbh_cm) * group_level(pair.row).exp();
        let level = tree_level(observed_cm, predicted_cm);

        let weight = pair.first.stems() * pair.first.dbh_cm * predicted_cm;
        before += weight;
        after += weight * level.exp();
        levels.insert(pair.line, level);
    }

    let excess = if before > 0.0 {
        (after / before).ln()
    } else {
        0.0
    };
    levels.values_mut().for_each(|level| *level -= excess);
    levels
}

pub(super) fn tree_level(observed_cm: f64, predicted_cm: f64) -> f64 {
    TREE_PERSISTENCE * ((observed_cm + TREE_SLACK_CM) / (predicted_cm + TREE_SLACK_CM)).ln()
}

/// Compares observed with expected deaths. Returns `None` if trees went but none is recorded as dead, since the deaths
/// may be among those that were cut or lost.
fn hazard_factor(start: &Model, fates: &[Fate], replayed: &Replay) -> Option<f64> {
    let in_plot = || {
        start
            .records
            .iter()
            .zip(fates)
            .filter(|(record, _)| start.grows(record))
            .map(|(_, fate)| *fate)
    };
    let dead = in_plot().filter(|fate| *fate == Fate::Died).count();
    let is_known = dead > 0 || in_plot().all(|fate| fate == Fate::Stayed);
    is_known.then(|| (dead as f64 + PRIOR_WEIGHT) / (replayed.expected_deaths + PRIOR_WEIGHT))
}

/// Takes one step from the site that was replayed toward the one that the growth of heights and basal area shows.
fn nearer_site(
    site: HeightSite,
    pairs: &[RemeasuredTree],
    replayed: &Replay,
    years: u32,
) -> HeightSite {
    let gains_m = |pair: &RemeasuredTree| {
        let observed_m = pair.height_m? - pair.first.height_m;
        let predicted_m = replayed.records[pair.row].height_m - pair.first.height_m;
        HEIGHT_GAIN_M
            .contains(&(observed_m / f64::from(years)))
            .then_some((observed_m, predicted_m))
    };
    let (observed_m, predicted_m) = pairs
        .iter()
        .filter_map(gains_m)
        .fold((0.0, 0.0), |a, b| (a.0 + b.0, a.1 + b.1));

    // The added metre makes the ratio 1 where no height was measured twice.
    let of_heights = limited((observed_m + 1.0) / (predicted_m + 1.0)).ln();
    let height_weight = FULL_HEIGHT_WEIGHT * predicted_m / (predicted_m + HALF_WEIGHT_GAIN_M);
    let of_basal_area = growth_ratio(pairs.iter(), replayed).ln();

    let shortfall = of_basal_area + height_weight * of_heights - site.level;
    site.richer_by(shortfall / (BASAL_AREA_PER_LEVEL + HEIGHT_PER_LEVEL * height_weight))
}
