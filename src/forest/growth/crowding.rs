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
/// Turns the neighbours' sum into an index per hectare. The weights are a cone, which fills a third of its cylinder.
const PER_HECTARE: f64 = 3.0 * M2_PER_HA / (PI * REACH_M * REACH_M);
/// The share of that cone which lies outside the plot is sampled on rings that each stand for a third of it.
const RINGS_M: [f64; 3] = [2.34, 4.5, 6.66];
const POINTS_A_RING: u8 = 8;
/// Roots and shade reach farther than that, so every tree gains at least this share of what a felling gives the
/// stand. It is set, and not fitted.
const LEAST_SHARE_OF_RELEASE: f64 = 0.5;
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
}

#[derive(Clone, Default)]
struct Surroundings {
    /// The row and the distance weight of each neighbour.
    neighbours: Vec<(u32, f32)>,
    outside_share: f64,
    /// A tree that was placed at random takes up room, but is itself as crowded as the stand.
    is_known: bool,
    /// What fellings have taken off its crowding, beyond what they took from its neighbours.
    relief: f64,
}

pub struct BeforeFelling {
    each: Vec<Option<f64>>,
    centre: f64,
    stand: Stocking,
}

fn weight(distance_m: f64) -> f64 {
    1.0 - distance_m / REACH_M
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
        Some(crowding)
    }

    fn surroundings_at(&self, at: DVec2, own_row: usize) -> Surroundings {
        let near = self.index.distances_within(at.to_array(), REACH_M);
        let others = near.filter(|(row, _)| *row != own_row);

        let direction =
            |point: u8| bearing((f64::from(point) + 0.5) * 360.0 / f64::from(POINTS_A_RING));
        let points = (0..POINTS_A_RING)
            .map(direction)
            .flat_map(|toward| RINGS_M.map(|ring_m| at + toward * ring_m));
        let outside = points
            .filter(|point| !self.boundary.contains(*point))
            .count();
        Surroundings {
            neighbours: others
                .map(|(row, distance_m)| (row as u32, weight(distance_m) as f32))
                .collect(),
            outside_share: outside as f64 / (RINGS_M.len() * usize::from(POINTS_A_RING)) as f64,
            is_known: true,
            relief: 0.0,
        }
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
        let centred = |(own, surroundings): (Option<f64>, &Surroundings)| {
            own.map_or(0.0, |own| own - centre - surroundings.relief)
        };
        each.into_iter()
            .zip(&self.surroundings)
            .map(centred)
            .collect()
    }

    pub fn before_felling(&self, records: &[Record], stand: Stocking) -> BeforeFelling {
        let each = self.uncentred(records, stand);
        BeforeFelling {
            centre: mean(&each, records),
            each,
            stand,
        }
    }

    /// By the equation alone, a tree with no felled neighbour would gain nothing, or lose by the shift of the mean.
    /// Here it gains as its neighbourhood does, or by a share of what the stand does if that is more.
    pub fn release(&mut self, before: &BeforeFelling, records: &[Record], stand: Stocking) {
        let each = self.uncentred(records, stand);
        let of_centre = mean(&each, records) - before.centre;
        let of_stand = ((stand.density_index + OPEN_DENSITY)
            / (before.stand.density_index + OPEN_DENSITY))
            .ln();

        for ((surroundings, now), then) in self.surroundings.iter_mut().zip(each).zip(&before.each)
        {
            if let Some((now, then)) = now.zip(*then) {
                let around = now - then + of_stand;
                surroundings.relief +=
                    around - of_centre - around.min(LEAST_SHARE_OF_RELEASE * of_stand);
            }
        }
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
        PER_HECTARE * self.neighbours.iter().map(term).sum::<f64>()
            + self.outside_share * stand.density_index
    }
}
