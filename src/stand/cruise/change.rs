//! Splits the change of a plot between two visits into growth, ingrowth, deaths and cuts.

use super::Cruise;
use crate::{
    base::Phrase,
    forest::{
        figures::{CountedTree, Shown, shown, stand},
        sampling::Estimate,
    },
    survey::{Sighting, Status},
};
use serde::{Deserialize, Serialize};
use std::collections::HashMap;

pub static FIGURES: [Shown; 3] = [
    shown(&stand::STEMS, Phrase("yield-stems"), 1),
    shown(&stand::BASAL_AREA, Phrase("figure-basal-area"), 2),
    shown(&stand::VOLUME, Phrase("figure-volume"), 2),
];

/// The net change is growth and ingrowth, less the three kinds of loss.
#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
pub struct Components {
    growth: f64,
    ingrowth: f64,
    deaths: f64,
    cuts: f64,
    /// The later visit does not say what became of these trees.
    unaccounted: f64,
    net: f64,
}

pub struct Component {
    pub key: &'static str,
    pub label: Phrase,
    pub of: fn(&Components) -> f64,
}

pub static COMPONENTS: [Component; 6] = [
    Component {
        key: "growth",
        label: Phrase("cruise-growth"),
        of: |all| all.growth,
    },
    Component {
        key: "ingrowth",
        label: Phrase("cruise-ingrowth"),
        of: |all| all.ingrowth,
    },
    Component {
        key: "deaths",
        label: Phrase("cruise-deaths"),
        of: |all| all.deaths,
    },
    Component {
        key: "cuts",
        label: Phrase("cruise-cuts"),
        of: |all| all.cuts,
    },
    Component {
        key: "unaccounted",
        label: Phrase("cruise-unaccounted"),
        of: |all| all.unaccounted,
    },
    Component {
        key: "net",
        label: Phrase("cruise-net-change"),
        of: |all| all.net,
    },
];

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Change {
    /// The visits are this many years apart, if they have dates.
    pub years: Option<u32>,
    /// The components of each of [`FIGURES`], over the whole period.
    pub figures: [Components; 3],
}

/// The live trees of a plot at two visits.
pub(super) struct Remeasured<'a> {
    pub before: &'a [CountedTree<'a>],
    /// For each tree of `before`, what the later visit recorded of it.
    pub sightings: &'a [Option<Sighting>],
    pub after: &'a [CountedTree<'a>],
}

impl Change {
    pub(super) fn between(trees: &Remeasured, years: Option<u32>) -> Self {
        let by_line = trees
            .after
            .iter()
            .map(|tree| (key_of(tree.record.line, tree), tree));
        let survivors = HashMap::from_iter(by_line);
        Self {
            years,
            figures: FIGURES
                .each_ref()
                .map(|shown| components(shown, trees, &survivors)),
        }
    }

    /// The change of a plot that had no trees at either visit.
    pub(super) fn none_in(years: Option<u32>) -> Self {
        Self {
            years,
            figures: Default::default(),
        }
    }

    pub fn has_unaccounted_trees(&self) -> bool {
        self.figures[0].unaccounted > 0.0
    }
}

impl Cruise {
    /// Whether the change is given for a year. It is for the whole period if some visit has no date.
    pub fn is_change_yearly(&self) -> bool {
        let mut changes = self.plots.iter().filter_map(|plot| plot.change.as_ref());
        changes.all(|change| change.years.is_some())
    }

    /// For each of [`FIGURES`], returns the estimates of its [`COMPONENTS`].
    pub fn changes(&self) -> Option<Vec<Vec<Estimate>>> {
        let sample = self.remeasured()?;
        let is_yearly = self.is_change_yearly();
        let estimate = |figure: usize, component: &Component| {
            sample.estimate(|plot| {
                let change = plot.change.as_ref().expect("it was remeasured");
                let years = change.years.filter(|_| is_yearly).unwrap_or(1);
                (component.of)(&change.figures[figure]) / f64::from(years)
            })
        };
        let of_figure = |figure: usize| {
            COMPONENTS
                .iter()
                .map(|component| estimate(figure, component))
                .collect()
        };
        Some((0..FIGURES.len()).map(of_figure).collect())
    }
}

/// A tree that the user has added is on no line, and is known by its id.
fn key_of<'a>(line: u32, tree: &CountedTree<'a>) -> (u32, &'a str) {
    (line, if line == 0 { &tree.record.label } else { "" })
}

fn components(
    shown: &Shown,
    trees: &Remeasured,
    survivors: &HashMap<(u32, &str), &CountedTree>,
) -> Components {
    let total = |trees: &[CountedTree]| shown.figure.sum.over(trees).unwrap_or(0.0);
    let mut all = Components {
        net: total(trees.after) - total(trees.before),
        ..Components::default()
    };

    for (tree, sighting) in trees.before.iter().zip(trees.sightings) {
        let before = total(&[*tree]);
        let survivor = sighting.and_then(|seen| survivors.get(&key_of(seen.line, tree)));
        match (survivor, sighting.map(|seen| seen.status)) {
            // A prism gives a thicker tree a smaller weight, which would hide its growth. So it keeps its first one.
            (Some(grown), _) => {
                let weight = tree.weight;
                all.growth += total(&[CountedTree { weight, ..**grown }]) - before;
            }
            (None, Some(Status::Dead | Status::Fallen)) => all.deaths += before,
            (None, Some(Status::Stump)) => all.cuts += before,
            (None, Some(Status::Live) | None) => all.unaccounted += before,
        }
    }
    // On a plot of one size, this is just the new trees. Otherwise it takes out those that only grew into the sample.
    all.ingrowth = all.net - all.growth + all.deaths + all.cuts + all.unaccounted;
    all
}
