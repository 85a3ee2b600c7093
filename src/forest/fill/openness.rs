//! How free of neighbours each tree stands, from 0 in a closed stand to 1 in the open.
//!
//! It rests on Krajicek's crown competition factor: the ground that the neighbours' crowns would cover, had they grown
//! in the open.

use super::crowns::open_grown_width_m;
use crate::{
    base::{
        limits,
        maths::smoothstep,
        plane::{Extent, Neighbours},
    },
    forest::{
        sample::{AreaSource, Sample},
        species::Catalogue,
    },
    survey::{Stand, Tree, design::M2_PER_HA},
};
use std::f64::consts::PI;

/// A stand is open under the first cover, and has forest crowns from the second on.
const STAND_COVERS: [f32; 2] = [0.15, 0.6];
/// A group in an open stand gets light from the side, so it takes more cover to close it. Both pairs are set by eye.
const SPOT_COVERS: [f32; 2] = [0.5, 2.5];
/// Only neighbours with at least this share of a tree's height crowd it.
const RIVAL_HEIGHT_SHARE: f64 = 0.5;
/// Neighbours count out to this share of a tree's height, and at least to its open-grown crown's width.
const REACH_PER_HEIGHT: f64 = 0.5;
/// From this many mapped trees on, the rectangle around them is a fair guess at their plot, unless it is as narrow
/// as a row.
const MIN_TREES_FOR_AREA: usize = 12;
const MIN_PLOT_SIDE_M: f64 = 4.0;
/// The stand's cover is summed by classes of height that are this wide, up to the tallest tree there can be.
const HEIGHT_CLASS_M: f64 = 0.5;

/// What is known of the neighbours of the trees whose crowns are estimated.
pub enum StandSetting {
    /// The trees stand in a closed stand.
    Closed,
    /// Each tree stands alone.
    Open,
    /// They are each other's neighbours. With a known area, this has the stems a hectare that each stands for.
    EachOther(Option<Vec<f64>>),
}

impl StandSetting {
    pub fn in_stand(stand: &Stand) -> Self {
        let sample = Sample::of(stand);
        let is_known = !matches!(sample.source, AreaSource::Unknown | AreaSource::Inferred);
        // A tree that has no position yet will be placed within the plot.
        let is_in_plot = |tree: &Tree| !tree.position_m.is_finite() || sample.holds(tree);
        let weight = |tree: &Tree| sample.weight(tree) * f64::from(is_in_plot(tree));
        Self::EachOther(is_known.then(|| stand.trees.iter().map(weight).collect()))
    }

    /// Returns each tree's openness. The trees must have their diameters and heights.
    pub(super) fn openness(&self, trees: &[Tree], catalogue: &Catalogue) -> Vec<f64> {
        match self {
            Self::Closed => vec![0.0; trees.len()],
            Self::Open => vec![1.0; trees.len()],
            Self::EachOther(weights) => among_each_other(trees, weights.as_deref(), catalogue),
        }
    }
}

fn openness_at([open, closed]: [f32; 2], cover: f64) -> f64 {
    1.0 - f64::from(smoothstep(open, closed, cover as f32))
}

/// A tree is as crowded as its stand or as its own spot, whichever is denser. So the edge of a plot is no forest edge.
fn among_each_other(trees: &[Tree], weights: Option<&[f64]>, catalogue: &Catalogue) -> Vec<f64> {
    let width_m =
        |tree: &Tree| open_grown_width_m(catalogue.get(tree.kind), tree.dbh_cm, tree.height_m);
    let area_m2 = |tree: &Tree| PI / 4.0 * width_m(tree).powi(2) * f64::from(tree.is_live());
    let areas_m2: Vec<f64> = trees.iter().map(area_m2).collect();

    let stand_cover = StandCover::of(trees, &areas_m2, weights);
    let index = std::cell::LazyCell::new(|| {
        let mapped = trees.iter().zip(0..);
        let mapped = mapped.filter(|(tree, _)| tree.position_m.is_finite());
        Neighbours::numbered(mapped.map(|(tree, row)| (tree.position_m.to_array(), row)))
    });

    let openness = |(row, tree): (usize, &Tree)| {
        let least_m = tree.height_m * RIVAL_HEIGHT_SHARE;
        let in_stand = stand_cover
            .as_ref()
            .map(|cover| openness_at(STAND_COVERS, cover.of_trees_above(least_m)));
        // With nothing to go by, it is a forest tree, as the published equations' trees were.
        if in_stand == Some(0.0) || !tree.position_m.is_finite() {
            return in_stand.unwrap_or(0.0);
        }

        let reach_m = (tree.height_m * REACH_PER_HEIGHT).max(width_m(tree));
        let rivals_m2: f64 = index
            .within(tree.position_m.to_array(), reach_m)
            .filter(|&other| other != row && trees[other].height_m >= least_m)
            .map(|other| areas_m2[other])
            .sum();
        openness_at(SPOT_COVERS, rivals_m2 / (PI * reach_m * reach_m)).min(in_stand.unwrap_or(1.0))
    };
    trees.iter().enumerate().map(openness).collect()
}

/// For each class of height, the cover by the trees of that class and of all above it.
struct StandCover(Vec<f64>);

impl StandCover {
    fn of(trees: &[Tree], areas_m2: &[f64], weights: Option<&[f64]>) -> Option<Self> {
        let mapped = || {
            let places = trees.iter().map(|tree| tree.position_m);
            places.filter(|place| place.is_finite())
        };
        let guessed_per_ha = Extent::around(mapped())
            .filter(|_| mapped().count() >= MIN_TREES_FOR_AREA)
            .filter(|extent| extent.size().min_element() >= MIN_PLOT_SIDE_M)
            .map(|extent| M2_PER_HA / extent.grown(1.0).area());

        let mut covers = vec![0.0; Self::class_of(limits::HEIGHT_M) + 1];
        for (row, tree) in trees.iter().enumerate() {
            let per_ha = weights
                .map(|weights| weights[row])
                .or(guessed_per_ha.map(|per_ha| per_ha * f64::from(tree.count)))?;
            covers[Self::class_of(tree.height_m)] += areas_m2[row] * per_ha / M2_PER_HA;
        }
        for class in (1..covers.len()).rev() {
            covers[class - 1] += covers[class];
        }
        Some(Self(covers))
    }

    fn class_of(height_m: f64) -> usize {
        (height_m.min(limits::HEIGHT_M) / HEIGHT_CLASS_M) as usize
    }

    fn of_trees_above(&self, height_m: f64) -> f64 {
        self.0[Self::class_of(height_m)]
    }
}
