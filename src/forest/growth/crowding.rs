//! How crowded each mapped tree is, against the stand as a whole.

use super::model::{OPEN_DENSITY, Record, Stocking, TREES_A_THREAD};
use crate::{
    base::{
        maths::weighted_mean,
        plane::{Neighbours, bearing},
    },
    survey::{Boundary, Estimated, Stand, design::M2_PER_HA},
};
use glam::DVec2;
use rayon::prelude::*;
use std::f64::consts::PI;

/// A neighbour counts less the farther it is, and from here on not at all.
const REACH_M: f64 = 9.0;
/// The weights are a cone. The share of it that lies outside the plot is sampled on rings that each stand for a third
/// of it. Their radii are these shares of the reach.
const RINGS: [f64; 3] = [0.26, 0.5, 0.74];
const POINTS_A_RING: u8 = 8;
/// More pairs of neighbours than this would take 400 MB. Only a large thicket or a pile of trees has them.
const MAX_PAIRS: usize = 50_000_000;
const SAMPLE_TREES: usize = 200;

#[derive(Clone)]
pub struct Crowding {
    boundary: Boundary,
    /// A spatial index of the trees within the plot.
    index: Neighbours<2>,
    /// The surroundings of each tree, indexed by row.
    surroundings: Vec<Surroundings>,
    /// The number of neighbours that all trees have together.
    pairs: usize,
}

#[derive(Clone, Default)]
struct Surroundings {
    /// The row and the distance weight of each neighbour.
    neighbours: Vec<(u32, f32)>,
    outside_share: f64,
    /// A tree that was placed at random takes up room, but is itself as crowded as the stand.
    is_known: bool,
}

fn weight(distance_m: f64, reach_m: f64) -> f64 {
    1.0 - distance_m / reach_m
}

/// Turns a sum of weighted neighbours into an amount per hectare. A cone fills a third of its cylinder.
fn per_hectare(reach_m: f64) -> f64 {
    3.0 * M2_PER_HA / (PI * reach_m * reach_m)
}

impl Crowding {
    /// `None` if the plot has no outline, or too many neighbours.
    pub fn new(stand: &Stand, records: &[Record]) -> Option<Self> {
        let trees = &stand.trees;
        let counts = |row: &usize| records[*row].stems() > 0.0;
        let members: Vec<usize> = (0..trees.len()).filter(counts).collect();
        let mut crowding = Self {
            boundary: stand.area.as_ref()?.boundary.clone(),
            index: Neighbours::numbered(
                members
                    .iter()
                    .map(|&row| (trees[row].position_m.to_array(), row)),
            ),
            surroundings: Vec::new(),
            pairs: 0,
        };

        let stride = members.len() / SAMPLE_TREES + 1;
        let neighbours = |row: &usize| {
            crowding
                .index
                .within(trees[*row].position_m.to_array(), REACH_M)
                .count()
        };
        if members
            .iter()
            .step_by(stride)
            .map(neighbours)
            .sum::<usize>()
            * stride
            > MAX_PAIRS
        {
            return None;
        }

        let surroundings_of = |row: usize| match counts(&row) {
            true => Surroundings {
                is_known: !trees[row].estimated.has(Estimated::POSITION),
                ..crowding.surroundings_at(trees[row].position_m, row)
            },
            false => Surroundings::default(),
        };
        crowding.surroundings = (0..trees.len())
            .into_par_iter()
            .map(surroundings_of)
            .collect();
        crowding.pairs = crowding
            .surroundings
            .iter()
            .map(|own| own.neighbours.len())
            .sum();
        Some(crowding)
    }

    fn surroundings_at(&self, at: DVec2, own_row: usize) -> Surroundings {
        let near = self.index.distances_within(at.to_array(), REACH_M);
        let others = near.filter(|(row, _)| *row != own_row);

        Surroundings {
            neighbours: others
                .map(|(row, distance_m)| (row as u32, weight(distance_m, REACH_M) as f32))
                .collect(),
            outside_share: self.outside_share(at, REACH_M),
            is_known: true,
        }
    }

    fn outside_share(&self, at: DVec2, reach_m: f64) -> f64 {
        let direction =
            |point: u8| bearing((f64::from(point) + 0.5) * 360.0 / f64::from(POINTS_A_RING));
        let points = (0..POINTS_A_RING)
            .map(direction)
            .flat_map(|toward| RINGS.map(|ring| at + toward * ring * reach_m));
        let outside = points
            .filter(|point| !self.boundary.contains(*point))
            .count();
        outside as f64 / (RINGS.len() * usize::from(POINTS_A_RING)) as f64
    }

    /// Sums two amounts of each row over the trees around a point, per hectare. Beyond the plot they are `of_stand`.
    pub fn per_hectare_around(
        &self,
        at: DVec2,
        reach_m: f64,
        amounts: impl Fn(usize) -> DVec2,
        of_stand: DVec2,
    ) -> DVec2 {
        let near = self.index.distances_within(at.to_array(), reach_m);
        let inside: DVec2 = near
            .map(|(row, distance_m)| amounts(row) * weight(distance_m, reach_m))
            .sum();
        inside * per_hectare(reach_m) + of_stand * self.outside_share(at, reach_m)
    }

    /// Whether so many trees have been added that their neighbours would fill the memory.
    pub fn is_too_large(&self) -> bool {
        self.pairs > MAX_PAIRS
    }

    /// The new tree takes the next row.
    pub fn add(&mut self, at: DVec2) {
        let row = self.surroundings.len();
        let surroundings = self.surroundings_at(at, row);
        for &(other, weight) in &surroundings.neighbours {
            self.surroundings[other as usize]
                .neighbours
                .push((row as u32, weight));
        }
        self.index.insert(at.to_array(), row);
        self.pairs += 2 * surroundings.neighbours.len();
        self.surroundings.push(surroundings);
    }

    /// The density index around a point.
    pub fn at(&self, point: DVec2, records: &[Record], stand: Stocking) -> f64 {
        self.surroundings_at(point, usize::MAX)
            .density(|row| density_term(&records[row]), stand)
    }

    /// Returns the crowding of each tree, indexed by row. Its mean is 0, so positions decide which trees grow, and not
    /// how much the stand does.
    pub fn of_each(&self, records: &[Record], stand: Stocking) -> Vec<f64> {
        let each = self.uncentred(records, stand);
        let centre = mean(&each, records);
        each.into_iter()
            .map(|own| own.map_or(0.0, |own| own - centre))
            .collect()
    }

    fn uncentred(&self, records: &[Record], stand: Stocking) -> Vec<Option<f64>> {
        let density_terms: Vec<f64> = records.iter().map(density_term).collect();
        let uncentred = |(surroundings, record): (&Surroundings, &Record)| {
            let around = (surroundings.is_known && record.is_live())
                .then(|| surroundings.density(|row| density_terms[row], stand))?;
            Some(((around + OPEN_DENSITY) / (stand.density_index + OPEN_DENSITY)).ln())
        };
        self.surroundings
            .par_iter()
            .zip(records)
            .with_min_len(TREES_A_THREAD)
            .map(uncentred)
            .collect()
    }
}

/// Averages the trees' values, weighted by basal area.
fn mean(each: &[Option<f64>], records: &[Record]) -> f64 {
    let weighted = each
        .iter()
        .zip(records)
        .filter_map(|(own, record)| Some(((*own)?, record.basal_area())));
    weighted_mean(weighted).unwrap_or(0.0)
}

fn density_term(record: &Record) -> f64 {
    record.density * record.share
}

impl Surroundings {
    /// Beyond the plot's edge, the forest is taken to be as dense as the plot.
    fn density(&self, density_term_of: impl Fn(usize) -> f64, stand: Stocking) -> f64 {
        let term = |&(row, weight): &(u32, f32)| density_term_of(row as usize) * f64::from(weight);
        per_hectare(REACH_M) * self.neighbours.iter().map(term).sum::<f64>()
            + self.outside_share * stand.density_index
    }
}
