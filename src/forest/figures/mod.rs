//! The one table of figures. Every summary, panel, chart, report and export reads its numbers from here.
//!
//! [`tree`] defines the figures of one tree, and [`stand`] how they add up to those of a stand. Each also lists which
//! figures are shown where.

pub mod classes;
pub mod columns;
pub mod stand;
mod sums;
pub mod tree;

#[cfg(test)]
mod tests;

pub use sums::{DOMINANT_TREES_PER_HA, Sum, Values, by_key};

use super::{
    species::{Catalogue, Species},
    value::Market,
};
use crate::{
    base::{Phrase, Quantity, tr},
    survey::{Estimated, Mark, Tree},
};

/// A tree as its figures see it.
#[derive(Clone, Copy)]
pub struct CountedTree<'a> {
    /// What the years do not change, such as its position. The sizes in it may be those of an earlier year.
    pub record: &'a Tree,
    pub species: &'a Species,
    pub market: &'a Market,
    pub mark: Mark,
    pub dbh_cm: f64,
    pub height_m: f64,
    pub crown_base_m: f64,
    pub crown_widest_m: f64,
    pub crown_width_m: f64,
    /// How many trees it stands for: on a hectare, or in the plot if the area is unknown.
    pub weight: f64,
}

impl<'a> CountedTree<'a> {
    pub fn new(tree: &'a Tree, catalogue: &'a Catalogue, market: &'a Market, weight: f64) -> Self {
        Self {
            record: tree,
            species: catalogue.get(tree.kind),
            market,
            mark: tree.mark,
            dbh_cm: tree.dbh_cm,
            height_m: tree.height_m,
            crown_base_m: tree.crown_base_m,
            crown_widest_m: tree.crown_widest_m,
            crown_width_m: tree.crown_width_m(),
            weight,
        }
    }

    /// The tree standing for itself alone.
    pub fn single(tree: &'a Tree, catalogue: &'a Catalogue, market: &'a Market) -> Self {
        Self::new(tree, catalogue, market, 1.0)
    }
}

/// A number that every tree has.
pub struct TreeFigure {
    /// Its name in CSV and GIS files. Programs rely on it, so it never changes.
    pub key: &'static str,
    pub label: Phrase,
    pub quantity: Quantity,
    pub decimals: usize,
    /// The figure is an estimate if any of these values of the tree is one.
    pub rests_on: Estimated,
    /// Its value in metric units.
    pub of: fn(&CountedTree) -> f64,
}

/// A number that a stand has.
pub struct StandFigure {
    /// Its name in JSON and CSV. Programs rely on it, so it never changes.
    pub key: &'static str,
    pub quantity: Quantity,
    pub sum: Sum,
    /// The keys of the summary's estimated shares that bear on it. The greatest is shown beside the figure.
    pub rests_on: &'static [&'static str],
}

/// A figure as one table shows it. A narrow table has a shorter label and fewer decimals than a wide one.
pub struct Shown<F: 'static = StandFigure> {
    pub figure: &'static F,
    /// It names the unit too, except that of money.
    pub label: Phrase,
    pub decimals: usize,
}

pub const fn shown<F>(figure: &'static F, label: Phrase, decimals: usize) -> Shown<F> {
    Shown {
        figure,
        label,
        decimals,
    }
}

/// The label of a figure of that quantity, with the unit if it is money.
pub fn heading(label: Phrase, quantity: Quantity, currency: &str) -> String {
    match quantity.is_money() {
        true => tr!(
            "money-with-unit",
            label = label.text(),
            unit = quantity.unit(currency)
        ),
        false => label.text().into(),
    }
}

impl Shown {
    pub fn heading(&self, currency: &str) -> String {
        heading(self.label, self.figure.quantity, currency)
    }

    /// The number alone in the chosen units, or a dash where it is unknown.
    pub fn written(&self, value: impl Into<Option<f64>>) -> String {
        self.figure.quantity.written(value, self.decimals)
    }

    pub fn written_from(&self, values: &Values) -> String {
        self.written(values.get(self.figure))
    }
}
