//! The saplings that were too small for the survey, and grow past the size at which it would count them.

use super::{
    model::{Model, Record},
    nursery::{NewTree, Nursery},
};
use crate::{
    base::{
        notes::Notes,
        random::{Random, mix},
    },
    forest::{fill, species::Catalogue},
    survey::{Estimated, Stand, Tree},
};
use glam::DVec2;
use std::{
    collections::{BTreeMap, VecDeque},
    sync::Arc,
};

const RECRUIT_DBH_CM: f64 = 7.5;
/// The log of the recruits a hectare and year in the open, and how it falls with the density index. Both are fitted.
const OPEN_LEVEL: f64 = 3.5;
const PER_DENSITY: f64 = -0.0022;
/// A sapling has been growing for at least so many years, so the densest stand of that time decides how many there are.
const MEMORY_YEARS: usize = 20;
/// A stand with less basal area than this, in m²/ha, has been cleared. Its next trees start as seedlings.
const CLEARED_BASAL_AREA: f64 = 5.0;
/// The quadratic mean DBH over the mean by basal area is above this in even-aged stands, and below it in others.
const EVEN_AGED_RATIO: f64 = 0.88;
/// In a thinner stand, a recruit would be among the largest trees. Its diameters vary only because it is young.
const MIN_UNEVEN_DBH_CM: f64 = 12.0;
/// Fewer trees than this are a park or a town's register, in which nothing comes up by itself.
const MIN_FOREST_STEMS_PER_HA: f64 = 50.0;
/// A recruit takes the least crowded of this many places.
const CANDIDATE_PLACES: usize = 10;
/// An outline of small circles fills little of the rectangle around it.
const MAX_TRIES: usize = 2000;
/// A sample of about this many surveyed trees is enough to estimate a recruit's height and crown.
const SAMPLE_TREES: usize = 5000;

pub fn is_forest(records: &[Record]) -> bool {
    records.iter().map(Record::stems).sum::<f64>() >= MIN_FOREST_STEMS_PER_HA
}

pub fn is_uneven_aged(records: &[Record]) -> bool {
    let moment = |power: i32| -> f64 {
        records
            .iter()
            .map(|record| record.stems() * record.dbh_cm.powi(power))
            .sum()
    };
    let weighted_mean_cm = moment(3) / moment(2);
    let quadratic_mean_cm = (moment(2) / moment(0)).sqrt();
    is_forest(records)
        && weighted_mean_cm >= MIN_UNEVEN_DBH_CM
        && quadratic_mean_cm / weighted_mean_cm < EVEN_AGED_RATIO
}

pub fn recruits_per_ha(density_index: f64) -> f64 {
    (OPEN_LEVEL + PER_DENSITY * density_index).exp()
}

#[derive(Clone)]
pub struct Ingrowth {
    /// A recruit of each of the survey's species, but for its name and place. They are in the order of their names, so
    /// the order of the survey's rows changes nothing.
    templates: Vec<Tree>,
    /// The template of each kind of tree that the survey has.
    template_of: BTreeMap<u16, usize>,
    /// The density index in each of the last years, the latest first.
    densities: VecDeque<f64>,
    /// The part of a whole tree that earlier years have left over.
    owed: f64,
    /// The rows of the seedlings that are still thinner than a recruit, among the first `rows_seen`.
    thin_seedlings: Vec<usize>,
    rows_seen: usize,
    /// So many seedlings a hectare have reached a recruit's size. They take the place of the next recruits, which would
    /// otherwise count twice.
    seedlings_per_ha: f64,
    seed: u64,
}

impl Ingrowth {
    pub fn new(stand: &Stand, model: &Model, catalogue: &Catalogue, seed: u64) -> Self {
        let mut names: BTreeMap<u16, &Arc<str>> = BTreeMap::new();
        let grows = |tree: &&Tree| !catalogue.get(tree.kind).growth.keeps_its_size;
        for tree in stand.trees.iter().filter(grows) {
            let name = names.entry(tree.kind).or_insert(&tree.species);
            *name = (*name).min(&tree.species);
        }
        let template = |(kind, name): (u16, &Arc<str>)| Tree {
            species: name.clone(),
            kind,
            dbh_cm: RECRUIT_DBH_CM,
            ..Tree::default()
        };
        let mut templates = Vec::from_iter(names.into_iter().map(template));
        templates.sort_by(|a, b| a.species.cmp(&b.species));

        Self {
            template_of: templates.iter().map(|tree| tree.kind).zip(0..).collect(),
            templates: with_sizes(templates, stand, catalogue),
            densities: [model.stocking().density_index].into(),
            owed: 0.5,
            thin_seedlings: Vec::new(),
            rows_seen: model.records.len(),
            seedlings_per_ha: 0.0,
            seed,
        }
    }

    /// How many rows it adds in a year, as long as the stand stays as dense as it is.
    pub fn rows_a_year(&self, nursery: &Nursery) -> f64 {
        nursery
            .whole_trees_on_ha
            .map_or(1.0, |area_ha| area_ha * self.yearly_per_ha())
    }

    fn yearly_per_ha(&self) -> f64 {
        recruits_per_ha(self.densities.iter().copied().fold(0.0, f64::max))
    }

    /// Counts the seedlings that have reached a recruit's size in the last year.
    fn count_seedlings(&mut self, records: &[Record]) {
        let is_thin = |row: &usize| records[*row].dbh_cm < RECRUIT_DBH_CM;
        self.thin_seedlings
            .extend((self.rows_seen..records.len()).filter(is_thin));
        self.rows_seen = records.len();

        let grown_in = self.thin_seedlings.extract_if(.., |row| !is_thin(row));
        self.seedlings_per_ha += grown_in.map(|row| records[row].stems()).sum::<f64>();
    }

    /// Adds the year's recruits to the model, and gives them. `density_index` is that at the start of the year.
    pub fn add(
        &mut self,
        model: &mut Model,
        nursery: &Nursery,
        density_index: f64,
        year: u32,
    ) -> Vec<NewTree> {
        self.densities.push_front(density_index);
        self.densities.truncate(MEMORY_YEARS);

        let stand = model.stocking();
        let mut shares = vec![0.0; self.templates.len()];
        for record in &model.records {
            if let Some(template) = self.template_of.get(&record.kind) {
                shares[*template] += record.basal_area();
            }
        }

        self.count_seedlings(&model.records);
        let replaced_per_ha = self.yearly_per_ha().min(self.seedlings_per_ha);
        self.seedlings_per_ha -= replaced_per_ha;
        let per_ha = self.yearly_per_ha() - replaced_per_ha;
        if per_ha == 0.0 || shares.iter().sum::<f64>() < CLEARED_BASAL_AREA {
            return Vec::new();
        }
        let (count, stems_per_ha) = match nursery.whole_trees_on_ha {
            Some(area_ha) => {
                self.owed += per_ha * area_ha;
                let count = self.owed.floor();
                self.owed -= count;
                (count as usize, area_ha.recip())
            }
            None => (1, per_ha),
        };

        let recruit = |serial: usize| {
            // Each has its own luck, so two scenarios tend to get the same recruits.
            let mut random = Random::new(mix(mix(self.seed, year.into()), serial as u64));
            let template = &self.templates[draw(&shares, &mut random)];
            let crowded = |at: DVec2| {
                let crowding = model.crowding.as_ref();
                (
                    crowding.map_or(0.0, |crowding| crowding.at(at, &model.records, stand)),
                    at,
                )
            };
            let places = nursery
                .ground
                .random_points(MAX_TRIES, &mut random)
                .take(CANDIDATE_PLACES);
            let best = places.map(crowded).min_by(|a, b| a.0.total_cmp(&b.0));
            let position_m = best.map_or(nursery.ground.extent().centre(), |(_, at)| at);

            let new = nursery.raise(
                template,
                &format!("{year}-{serial}"),
                position_m,
                stems_per_ha,
            );
            model.add(&new.tree, stems_per_ha);
            new
        };
        (1..=count).map(recruit).collect()
    }
}

fn draw(shares: &[f64], random: &mut Random) -> usize {
    let mut left = random.unit() * shares.iter().sum::<f64>();
    let reaches = |share: &f64| {
        left -= share;
        left < 0.0
    };
    shares.iter().position(reaches).unwrap_or(0)
}

/// Estimates the templates' heights and crowns, as for any tree that has only a DBH.
fn with_sizes(templates: Vec<Tree>, stand: &Stand, catalogue: &Catalogue) -> Vec<Tree> {
    let one_in = (stand.trees.len() / SAMPLE_TREES + 1) as u64;
    let sample = stand
        .trees
        .iter()
        .filter(|tree| tree.seed(0).is_multiple_of(one_in));
    let mut trees: Vec<Tree> = sample.cloned().collect();
    let surveyed = trees.len();
    trees.extend(templates);
    for tree in &mut trees[surveyed..] {
        tree.estimated = Estimated::ALL_SIZES;
    }

    fill::fill(
        &mut trees,
        &fill::StandSetting::Closed,
        catalogue,
        &mut Notes::default(),
    );
    trees.split_off(surveyed)
}
