//! Names and places the trees that come up in a simulation, and gives them their weight in the plot.

use crate::{
    base::maths::round_to,
    forest::sample::{AreaSource, Sample},
    survey::{Boundary, Estimated, Stand, Tree, design::M2_PER_HA, identity::Digest},
};
use glam::DVec2;
use std::sync::Arc;

/// Where trees are records that stand for many, so many records stand for a cohort of seedlings.
const RECORDS_A_COHORT: usize = 50;
/// Trees on one spot or one line outline no ground. Their seedlings then get this much room around them.
const MARGIN_M: f64 = 5.0;

#[derive(Clone)]
pub struct Nursery {
    pub ground: Boundary,
    /// The plot's area, or `None` where new trees are records that stand for many.
    pub whole_trees_on_ha: Option<f64>,
    /// The plot's area, where trees are weighed by it and not by factors of their own.
    weighing_area_ha: Option<f64>,
    plot: Option<Arc<str>>,
    /// The labels of new trees start with this, and no label of the survey does.
    prefix: String,
}

/// A tree that comes up, with the trees per hectare that it stands for.
#[derive(Clone)]
pub struct NewTree {
    pub tree: Tree,
    pub stems_per_ha: f64,
}

impl Nursery {
    /// Gives `None` for a stand that has neither an outline nor a tree.
    pub fn new(stand: &Stand, are_whole: bool) -> Option<Self> {
        let mut prefix = String::from("new-");
        while stand
            .trees
            .iter()
            .any(|tree| tree.label.starts_with(&prefix))
        {
            prefix.insert_str(0, "new-");
        }

        let mut ground = stand.ground()?;
        if ground.area_m2() < 1.0 {
            ground = Boundary::Rectangle(ground.extent().grown(MARGIN_M));
        }
        let sample = Sample::of(stand);
        let area_ha = sample.area_ha.unwrap_or(ground.area_m2() / M2_PER_HA);
        Some(Self {
            ground,
            whole_trees_on_ha: are_whole.then_some(area_ha),
            weighing_area_ha: sample
                .area_ha
                .filter(|_| sample.source != AreaSource::ExpansionFactors),
            plot: stand.trees.first().and_then(|tree| tree.plot.clone()),
            prefix,
        })
    }

    /// Makes a tree like `template`. No other tree may have the same `name`.
    pub fn raise(
        &self,
        template: &Tree,
        name: &str,
        position_m: DVec2,
        stems_per_ha: f64,
    ) -> NewTree {
        let mut tree = Tree {
            label: format!("{}{name}", self.prefix).into(),
            plot: self.plot.clone(),
            position_m,
            ..template.clone()
        };
        tree.estimated = Estimated::ALL_SIZES
            .or(Estimated::POSITION)
            .or(Estimated::GROWN);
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
        NewTree { tree, stems_per_ha }
    }

    /// How many rows it takes to cover the plot with so many seedlings a hectare.
    pub fn rows_for(&self, stems_per_ha: f64) -> usize {
        let whole = |area_ha: f64| (stems_per_ha * area_ha).round().max(1.0) as usize;
        self.whole_trees_on_ha.map_or(RECORDS_A_COHORT, whole)
    }

    /// The trees per hectare that each of those rows stands for.
    pub fn stems_a_row(&self, stems_per_ha: f64) -> f64 {
        self.whole_trees_on_ha
            .map_or(stems_per_ha / RECORDS_A_COHORT as f64, f64::recip)
    }

    /// Spreads that many spots over the ground, in rows.
    pub fn spots(&self, count: usize) -> Vec<DVec2> {
        /// An outline's edges lose some spots, so the grid is narrowed by this factor until it has enough.
        const NARROWING: f64 = 0.99;
        const MAX_NARROWINGS: i32 = 300;

        let widest_m = (self.ground.area_m2() / count as f64).sqrt();
        let mut grids = (0..MAX_NARROWINGS).map(|step| self.grid(widest_m * NARROWING.powi(step)));
        let Some(grid) = grids.find(|grid| grid.len() >= count) else {
            return vec![self.ground.extent().centre(); count];
        };
        // The surplus is left out evenly.
        (0..count)
            .map(|number| grid[number * grid.len() / count])
            .collect()
    }

    fn grid(&self, spacing_m: f64) -> Vec<DVec2> {
        let extent = self.ground.extent();
        let mut spots = Vec::new();
        let lines = |from: f64, to: f64, origin: f64| {
            let number = |at: f64| (at - origin) / spacing_m - 0.5;
            let numbers = number(from).ceil() as i64..=number(to).floor() as i64;
            numbers.map(move |number| origin + (number as f64 + 0.5) * spacing_m)
        };
        for y in lines(extent.min.y, extent.max.y, extent.min.y) {
            for (from, to) in self.ground.spans_at(y) {
                spots.extend(lines(from, to, extent.min.x).map(|x| DVec2::new(x, y)));
            }
        }
        spots
    }
}
