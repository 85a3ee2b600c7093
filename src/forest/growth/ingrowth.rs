//! The saplings that grow past the size at which a survey would count them.

use super::model::{Model, Record};
use crate::{
    base::{
        maths::round_to,
        notes::Notes,
        random::{Random, mix},
    },
    forest::{
        fill,
        sample::{AreaSource, Sample},
        species::Catalogue,
    },
    survey::{Boundary, Estimated, Stand, Tree, design::M2_PER_HA, identity::Digest},
};
use glam::DVec2;
use std::{collections::BTreeMap, sync::Arc};

const RECRUIT_DBH_CM: f64 = 7.5;
/// The log of the recruits a hectare and year in the open, and how it falls with the density index. Both are fitted.
const OPEN_LEVEL: f64 = 3.5;
const PER_DENSITY: f64 = -0.0022;
/// The quadratic mean DBH over the mean by basal area is above this in even-aged stands, and below it in others.
const EVEN_AGED_RATIO: f64 = 0.88;
/// Fewer trees than this are a park or a town's register, in which nothing grows in by itself.
const MIN_FOREST_STEMS_PER_HA: f64 = 50.0;
/// A recruit takes the least crowded of this many places.
const CANDIDATE_PLACES: usize = 10;
/// An outline of small circles fills little of the rectangle around it.
const MAX_TRIES: usize = 2000;
/// A sample of about this many surveyed trees is enough to estimate a recruit's height and crown.
const SAMPLE_TREES: usize = 5000;

pub fn is_uneven_aged(records: &[Record]) -> bool {
    let moment = |power: i32| -> f64 {
        records
            .iter()
            .map(|record| record.stems() * record.dbh_cm.powi(power))
            .sum()
    };
    moment(0) >= MIN_FOREST_STEMS_PER_HA
        && (moment(2) / moment(0)).sqrt() / (moment(3) / moment(2)) < EVEN_AGED_RATIO
}

pub fn recruits_per_ha(density_index: f64) -> f64 {
    (OPEN_LEVEL + PER_DENSITY * density_index).exp()
}

pub struct Ingrowth {
    /// A recruit of each of the stand's species, but for its name and place.
    templates: Vec<Tree>,
    /// The surveyed basal area of each template's species. It sets the recruits' mixture once no seed tree is left.
    surveyed_basal_areas: Vec<f64>,
    /// Each row's species among the templates.
    template_of: Vec<usize>,
    ground: Boundary,
    /// `None` where each year's recruits are one record that stands for them all.
    whole_trees_on_ha: Option<f64>,
    /// The plot's area, where trees are weighed by it and not by factors of their own.
    weighing_area_ha: Option<f64>,
    /// The recruits' labels start with this, and no label of the survey does.
    prefix: String,
    /// The part of a tree that earlier years have left over.
    owed: f64,
    seed: u64,
}

impl Ingrowth {
    pub fn new(
        stand: &Stand,
        records: &[Record],
        catalogue: &Catalogue,
        are_whole: bool,
        seed: u64,
    ) -> Option<Self> {
        let mut places: BTreeMap<&Arc<str>, usize> = BTreeMap::new();
        let mut templates = Vec::new();
        let mut template_of = Vec::new();
        for tree in &stand.trees {
            let place = *places.entry(&tree.species).or_insert(templates.len());
            if place == templates.len() {
                templates.push(Tree {
                    species: tree.species.clone(),
                    kind: tree.kind,
                    plot: tree.plot.clone(),
                    dbh_cm: RECRUIT_DBH_CM,
                    ..Tree::default()
                });
            }
            template_of.push(place);
        }

        let mut prefix = String::from("new-");
        while stand
            .trees
            .iter()
            .any(|tree| tree.label.starts_with(&prefix))
        {
            prefix.insert_str(0, "new-");
        }

        let outline = stand.area.as_ref().map(|area| area.boundary.clone());
        let ground = outline.or(stand.tree_extent().map(Boundary::Rectangle))?;
        let sample = Sample::of(stand);
        let area_ha = sample.area_ha.unwrap_or(ground.area_m2() / M2_PER_HA);
        Some(Self {
            surveyed_basal_areas: basal_areas(records, &template_of, templates.len()),
            templates: with_sizes(templates, stand, catalogue),
            template_of,
            ground,
            whole_trees_on_ha: are_whole.then_some(area_ha),
            weighing_area_ha: sample
                .area_ha
                .filter(|_| sample.source != AreaSource::ExpansionFactors),
            prefix,
            owed: 0.5,
            seed,
        })
    }

    /// How many rows it adds in a year at that density.
    pub fn rows_a_year(&self, density_index: f64) -> f64 {
        self.whole_trees_on_ha
            .map_or(1.0, |area_ha| area_ha * recruits_per_ha(density_index))
    }

    /// Adds the year's recruits to the model, and gives them. `density_index` is that at the start of the year.
    pub fn add(&mut self, model: &mut Model, density_index: f64, year: u32) -> Vec<Tree> {
        let per_ha = recruits_per_ha(density_index);
        let (count, stems_per_ha) = match self.whole_trees_on_ha {
            Some(area_ha) => {
                self.owed += per_ha * area_ha;
                let count = self.owed.floor();
                self.owed -= count;
                (count as usize, area_ha.recip())
            }
            None => (1, per_ha),
        };

        let mut shares = basal_areas(&model.records, &self.template_of, self.templates.len());
        if shares.iter().all(|share| *share == 0.0) {
            shares.clone_from(&self.surveyed_basal_areas);
        }
        let stand = model.stocking();

        let mut recruit = |serial: usize| {
            // Each has its own luck, so two scenarios tend to get the same recruits.
            let mut random = Random::new(mix(mix(self.seed, year.into()), serial as u64));
            let template = draw(&shares, &mut random);
            let crowded = |at: DVec2| {
                (
                    model
                        .crowding
                        .as_ref()
                        .map_or(0.0, |crowding| crowding.at(at, &model.records, stand)),
                    at,
                )
            };
            let best = self
                .places(&mut random)
                .map(crowded)
                .min_by(|a, b| a.0.total_cmp(&b.0));

            let mut tree = Tree {
                label: format!("{}{year}-{serial}", self.prefix).into(),

                position_m: best.map_or(self.ground.extent().centre(), |(_, at)| at),
                ..self.templates[template].clone()
            };
            // Its identity comes from these, since another scenario may give its label to another tree.
            let place = tree.seed(0).cast_signed();
            tree.cells = Digest::default()
                .with_text(&tree.label)
                .with_text(&tree.species)
                .with_number(place);
            match self.weighing_area_ha {
                Some(_) if self.whole_trees_on_ha.is_some() => {}
                Some(area_ha) => tree.count = (stems_per_ha * area_ha) as f32,
                None => tree.per_ha = round_to(stems_per_ha, 9),
            }

            self.template_of.push(template);
            model.records.push(Record::of(&tree, stems_per_ha));
            if let Some(crowding) = &mut model.crowding {
                crowding.add(tree.position_m);
            }
            tree
        };
        (1..=count).map(&mut recruit).collect()
    }

    fn places(&self, random: &mut Random) -> impl Iterator<Item = DVec2> {
        self.ground
            .random_points(MAX_TRIES, random)
            .take(CANDIDATE_PLACES)
    }
}

fn basal_areas(records: &[Record], template_of: &[usize], count: usize) -> Vec<f64> {
    let mut sums = vec![0.0; count];
    for (record, &template) in records.iter().zip(template_of) {
        sums[template] += record.basal_area();
    }
    sums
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
    let stride = stand.trees.len() / SAMPLE_TREES + 1;
    let mut trees: Vec<Tree> = stand.trees.iter().step_by(stride).cloned().collect();
    let surveyed = trees.len();
    trees.extend(templates);
    for tree in &mut trees[surveyed..] {
        tree.estimated = Estimated::ALL_SIZES;
        tree.estimated.add(Estimated::POSITION);
        tree.estimated.add(Estimated::GROWN);
    }

    fill::fill(&mut trees, catalogue, &mut Notes::default());
    trees.split_off(surveyed)
}
