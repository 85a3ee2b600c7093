//! The next stand: seedlings that are planted, and those that come by themselves where a felling has made room.

use super::{
    crowns::seedling_crown,
    establishment::{Needs, SeedRain},
    model::{Model, TREES_A_THREAD},
    nursery::{NewTree, Nursery},
};
use crate::{
    base::{
        Error, Result,
        random::{Random, mix},
        toml_lines::Fault,
    },
    forest::{ForestMessage, sample::Sample, species::Catalogue},
    survey::{Stand, Tree},
};
use glam::DVec2;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use std::{collections::BTreeMap, ops::RangeInclusive, sync::Arc};

pub const SEEDLING_HEIGHT_M: f64 = 0.3;
/// From a few trees in a meadow to the densest oak culture.
pub const PLANTED_STEMS_PER_HA: RangeInclusive<f64> = 10.0..=20_000.0;

// All of these are set. No data lie behind them.
/// Open ground with seed and light gets one natural seedling to each 2 by 2 m.
pub const NATURAL_STEMS_PER_HA: f64 = 2500.0;
/// Natural seedlings are there so many years after the felling.
pub const YEARS_TO_SEED: u32 = 2;
/// Seedlings find room where the trees use less of the ground than this. The first is for species that need light, and
/// the second for the most tolerant.
const ROOM_BELOW_USE: [f64; 2] = [0.4, 0.7];
/// Trees this near take a spot's room, so a gap must be about a tree's height across.
const GAP_REACH_M: f64 = 12.0;
/// The standard deviation of seedlings' own levels of growth. It makes some of them dominant later.
const OWN_LEVEL_SPREAD: f64 = 0.2;
/// A planter misses a spot by up to this share of the spacing. Natural seedlings stand anywhere around theirs.
const PLANTED_SCATTER: f64 = 0.06;
const NATURAL_SCATTER: f64 = 0.5;

/// Seedlings of one species, in rows over the whole plot.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Planting {
    /// Any name or code that the catalogue knows.
    pub species: String,
    pub stems_per_ha: f64,
}

impl Planting {
    /// Seedlings at 2 by 2 m.
    pub const USUAL_STEMS_PER_HA: f64 = 2500.0;

    /// The usual number of the species that has the most basal area.
    pub fn like(stand: &Stand, catalogue: &Catalogue) -> Self {
        let sample = Sample::of(stand);
        let mut amounts: BTreeMap<u16, f64> = BTreeMap::new();
        let can_grow = |tree: &&Tree| !catalogue.get(tree.kind).growth.keeps_its_size;
        for tree in stand
            .trees
            .iter()
            .filter(|tree| tree.is_live())
            .filter(can_grow)
        {
            // With one centimetre more, seedlings count too.
            *amounts.entry(tree.kind).or_default() +=
                sample.weight(tree) * (tree.dbh_cm + 1.0).powi(2);
        }
        let leading = amounts
            .into_iter()
            .max_by(|a, b| a.1.total_cmp(&b.1))
            .map(|(kind, _)| kind);
        let kind = leading.or(stand.trees.iter().find(can_grow).map(|tree| tree.kind));
        Self {
            species: catalogue
                .get(kind.unwrap_or(Catalogue::CONIFER))
                .latin
                .clone(),
            stems_per_ha: Self::USUAL_STEMS_PER_HA,
        }
    }

    pub fn check(&self) -> std::result::Result<(), Fault> {
        Fault::unless_within("stems_per_ha", self.stems_per_ha, PLANTED_STEMS_PER_HA)
    }

    /// Finds the species in the catalogue.
    pub fn kind(&self, catalogue: &Catalogue) -> Result<u16> {
        let unknown = || {
            Error::input(ForestMessage::NoSuchSpecies {
                name: self.species.clone(),
            })
        };
        let kind = catalogue.named(&self.species).ok_or_else(unknown)?;
        if catalogue.get(kind).growth.keeps_its_size {
            let name = self.species.clone();
            return Err(Error::input(ForestMessage::CannotPlantMonocot { name }));
        }
        Ok(kind)
    }
}

/// Plants a year's seedlings in one set of rows, with the species evenly mixed. `mixture` has a template of each
/// species, with its stems a hectare.
pub(super) fn plant(
    mixture: &[(Tree, f64)],
    nursery: &Nursery,
    year: u32,
    seed: u64,
) -> Vec<NewTree> {
    // Each seedling has its turn somewhere between 0 and 1, at even steps within its species.
    let mut turns = Vec::new();
    for (template, stems_per_ha) in mixture {
        let count = nursery.rows_for(*stems_per_ha);
        let turn = |number: usize| (number as f64 + 0.5) / count as f64;
        turns.extend((0..count).map(|number| (turn(number), template, *stems_per_ha)));
    }
    turns.sort_by(|a, b| a.0.total_cmp(&b.0));

    let spots = scattered_spots(nursery, turns.len(), PLANTED_SCATTER, seed);
    let raise = |(number, (_, template, stems_per_ha)): (usize, (f64, &Tree, f64))| {
        let name = format!("{year}-p{}", number + 1);
        nursery.raise(
            template,
            &name,
            spots[number],
            nursery.stems_a_row(stems_per_ha),
        )
    };
    turns.into_iter().enumerate().map(raise).collect()
}

/// A seedling of a species, but for its name and place. `species` is the name that it is to be listed by.
pub(super) fn template(kind: u16, species: Arc<str>, catalogue: &Catalogue) -> Tree {
    let own = catalogue.get(kind);
    let [width_m, base_m] = seedling_crown(SEEDLING_HEIGHT_M, [f64::INFINITY, 0.0]);
    Tree {
        species,
        kind,
        dbh_cm: 0.0,
        height_m: SEEDLING_HEIGHT_M,
        crown_base_m: base_m,
        crown_widest_m: base_m + own.widest * (SEEDLING_HEIGHT_M - base_m),
        radii_m: [width_m / 2.0; 4],
        b1: own.b1,
        b2: own.b2,
        ..Tree::default()
    }
}

/// Draws the lasting levels of a cohort of seedlings. They shift growth between its trees, and add none.
pub(super) fn own_levels(count: usize, seed: u64) -> Vec<f64> {
    let mut random = Random::new(seed);
    let levels = Vec::from_iter((0..count).map(|_| OWN_LEVEL_SPREAD * random.normal()));
    let excess = (levels.iter().map(|level| level.exp()).sum::<f64>() / count as f64).ln();
    levels.into_iter().map(|level| level - excess).collect()
}

fn scattered_spots(nursery: &Nursery, count: usize, scatter: f64, seed: u64) -> Vec<DVec2> {
    let most_m = scatter * (nursery.ground.area_m2() / count as f64).sqrt();
    let mut random = Random::new(seed);
    let shifted = |spot: DVec2| {
        let at = spot
            + DVec2::new(
                random.between(-most_m, most_m),
                random.between(-most_m, most_m),
            );
        if nursery.ground.contains(at) {
            at
        } else {
            spot
        }
    };
    nursery.spots(count).into_iter().map(shifted).collect()
}

/// The ground that one year's felling has opened.
pub(super) struct Opening {
    /// The spots that have gained room.
    spots: Vec<Spot>,
    seed: u64,
}

struct Spot {
    /// It counts all the plot's spots, so a seedling keeps its name when others come or stay away.
    number: usize,
    at: DVec2,
    /// How fully the trees around it used the ground before the felling, and after it.
    used: [f64; 2],
}

impl Opening {
    /// `used_before` is the model's `ground_used` before the felling.
    pub fn new(model: &Model, used_before: &[f64], nursery: &Nursery, seed: u64) -> Self {
        let used_after = model.ground_used();
        let used = |row: usize| DVec2::new(used_before[row], used_after[row]);
        let records = model.records.iter().enumerate();
        let of_stand: DVec2 = records
            .map(|(row, record)| used(row) * record.stems_per_ha)
            .sum();

        let has_gained = |[before, after]: [f64; 2]| after < before.min(ROOM_BELOW_USE[1]);
        if model.crowding.is_none() && !has_gained(of_stand.into()) {
            return Self {
                spots: Vec::new(),
                seed,
            };
        }
        let around = |at: DVec2| match &model.crowding {
            Some(crowding) => crowding.per_hectare_around(at, GAP_REACH_M, used, of_stand),
            None => of_stand,
        };
        let count = nursery.rows_for(NATURAL_STEMS_PER_HA);
        let spots = scattered_spots(nursery, count, NATURAL_SCATTER, seed);
        let spots = spots
            .into_par_iter()
            .enumerate()
            .with_min_len(TREES_A_THREAD)
            .map(|(number, at)| Spot {
                number,
                at,
                used: around(at).into(),
            });
        Self {
            spots: spots.filter(|spot| has_gained(spot.used)).collect(),
            seed,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.spots.is_empty()
    }

    /// Sows the opening. `templates` has a seedling of each species in the seed rain, and `name` tells the cohort from others.
    pub fn seedlings(
        &self,
        rain: &SeedRain,
        templates: &[Tree],
        nursery: &Nursery,
        name: &str,
        catalogue: &Catalogue,
    ) -> Vec<NewTree> {
        let needs = Vec::from_iter(
            rain.kinds
                .iter()
                .map(|kind| Needs::of(catalogue.get(*kind))),
        );
        let stems_per_ha = nursery.stems_a_row(NATURAL_STEMS_PER_HA);

        let sow = |&Spot { number, at, used }: &Spot| {
            // A spot has the same luck in every scenario.
            let mut luck = Random::new(mix(mix(self.seed, at.x.to_bits()), at.y.to_bits())).unit();
            let winner = needs
                .iter()
                .zip(rain.shares_at(at))
                .position(|(needs, seed_share)| {
                    luck -= seed_share * chance(*needs, used);
                    luck < 0.0
                })?;
            let name = format!("{name}{}", number + 1);
            Some(nursery.raise(&templates[winner], &name, at, stems_per_ha))
        };
        self.spots.iter().filter_map(sow).collect()
    }
}

/// The chance that a species takes a spot which its seed reaches. Only the room that the felling has added counts, so
/// that two fellings sow the same ground once.
fn chance(needs: Needs, [used_before, used_after]: [f64; 2]) -> f64 {
    let [needing_light, bearing_shade] = ROOM_BELOW_USE;
    let full = needing_light + needs.shade_bearing() * (bearing_shade - needing_light);
    let room = |used: f64| (1.0 - used / full).max(0.0);
    // By Beer's law. Trees that just use the ground let about a third of the light through.
    let light = (-used_after).exp();
    (room(used_after) - room(used_before)) * needs.chance_in(light)
}
