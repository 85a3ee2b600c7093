//! What felling the marked trees would take from a stand, and what it would leave.

use super::{
    figures::{self, CountedTree, Shown, StandFigure, Sum, Values, stand},
    sample::Sample,
    species::Catalogue,
    value::{
        Market,
        logs::{self, Assortment},
    },
};
use crate::{
    base::{Quantity, tr},
    survey::{Mark, Stand},
};

#[derive(Clone)]
pub struct Tally {
    pub before: Values,
    pub removed: Values,
    pub after: Values,
    /// The logs of the marked trees.
    pub logs: Vec<Assortment>,
    pub is_per_hectare: bool,
    currency: String,
}

impl Tally {
    /// Only the live trees count, and earlier fellings do not.
    pub fn of(stand: &Stand, catalogue: &Catalogue, market: &Market) -> Self {
        let sample = Sample::of(stand);
        let live = stand
            .trees
            .iter()
            .filter(|tree| tree.is_live() && sample.holds(tree));
        let mut trees: Vec<CountedTree> = live
            .map(|tree| CountedTree::new(tree, catalogue, market, sample.weight(tree)))
            .collect();
        let sum = |trees: &[CountedTree]| {
            let shown = stand::TALLY.iter().map(|row| row.figure);
            Values::of(shown.chain([&stand::TREES]), trees)
        };

        let before = sum(&trees);
        let marked = Vec::from_iter(trees.extract_if(.., |tree| tree.mark == Mark::Fell));
        Self {
            before,
            removed: sum(&marked),
            logs: logs::by_assortment(&marked, market),
            currency: market.currency().into(),
            after: sum(&trees),
            is_per_hectare: sample.is_per_hectare(),
        }
    }

    /// The weight of the thinning, as foresters state it.
    pub fn basal_area_percent(&self) -> f64 {
        self.percent_removed(&stand::BASAL_AREA)
    }

    fn percent_removed(&self, figure: &StandFigure) -> f64 {
        let [before, removed] =
            [&self.before, &self.removed].map(|values| values.get(figure).unwrap_or(0.0));
        if before == 0.0 {
            0.0
        } else {
            100.0 * removed / before
        }
    }

    pub fn rows(&self) -> &'static [Shown] {
        if self.is_per_hectare {
            stand::TALLY
        } else {
            stand::TALLY_WITHOUT_AREA
        }
    }

    /// With no area, a total for the plot is in the unit of one tree's figure.
    pub fn quantity_of(&self, figure: &StandFigure) -> Quantity {
        match (self.is_per_hectare, figure.sum) {
            (false, Sum::Total(of_tree)) => of_tree.quantity,
            (false, Sum::Stems) => Quantity::Plain,
            _ => figure.quantity,
        }
    }

    /// A header and a row for each figure, ready to print.
    pub fn table(&self) -> Vec<[String; 5]> {
        let row = |shown: &Shown| {
            let quantity = self.quantity_of(shown.figure);
            let cell = |values: &Values| quantity.written(values.get(shown.figure), shown.decimals);
            [
                figures::heading(shown.label, quantity, &self.currency),
                cell(&self.before),
                cell(&self.removed),
                cell(&self.after),
                format!("{:.1}", self.percent_removed(shown.figure)),
            ]
        };
        let header = [
            "",
            tr!("tally-before"),
            tr!("tally-felled"),
            tr!("tally-after"),
            "%",
        ];
        [header.map(String::from)]
            .into_iter()
            .chain(self.rows().iter().map(row))
            .collect()
    }
}
