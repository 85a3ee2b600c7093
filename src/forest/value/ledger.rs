//! The money that a hectare brings and costs over the years, and what that is worth today.

use super::Market;
use std::collections::BTreeMap;

#[derive(Debug, Clone, Default)]
pub struct Ledger {
    /// The cash of each year that has any.
    years: BTreeMap<u32, Cash>,
    /// The years in which the land was bare, the earliest first.
    bare_years: Vec<u32>,
}

#[derive(Debug, Clone, Copy, Default)]
struct Cash {
    /// The net value of the felled trees.
    harvest: f64,
    planting_cost: f64,
}

impl Ledger {
    pub fn add_harvest(&mut self, year: u32, net_value: f64) {
        self.years.entry(year).or_default().harvest += net_value;
    }

    pub fn add_planting(&mut self, year: u32, cost: f64) {
        self.years.entry(year).or_default().planting_cost += cost;
    }

    /// A rotation starts in that year.
    pub fn note_bare_land(&mut self, year: u32) {
        self.bare_years.push(year);
    }

    /// The sum of all the cash so far, not discounted.
    pub fn income(&self) -> f64 {
        self.years
            .values()
            .fold(0.0, |sum, cash| sum + cash.harvest - cash.planting_cost)
    }

    /// The net present value in year 0 of all the cash so far, and of the trees that stand in this `year`.
    pub fn net_present_value(&self, year: u32, standing_value: f64, market: &Market) -> f64 {
        let discounted = |(year, cash): (&u32, &Cash)| {
            (cash.harvest - cash.planting_cost) * market.discount(*year)
        };
        self.years.iter().map(discounted).sum::<f64>() + standing_value * market.discount(year)
    }

    /// The value of bare land on which the present rotation is repeated for ever, if it ends in this `year`. It is
    /// unknown until a rotation that started from bare land has wood of some value, and infinite without interest.
    pub fn land_value(&self, year: u32, standing_value: f64, market: &Market) -> Option<f64> {
        let start = *self.bare_years.iter().rfind(|bare| **bare < year)?;
        let discounted = |(&then, cash): (&u32, &Cash)| {
            // The first year's harvest is of the last rotation, and this year's planting is of the next.
            let harvest = if then > start { cash.harvest } else { 0.0 };
            let planting_cost = if then < year { cash.planting_cost } else { 0.0 };
            (harvest - planting_cost) * market.discount(then - start)
        };
        let at_end = market.discount(year - start);
        let rotation =
            self.years.range(start..=year).map(discounted).sum::<f64>() + standing_value * at_end;
        let harvests: f64 = self
            .years
            .range(start + 1..=year)
            .map(|(_, cash)| cash.harvest)
            .sum();
        (at_end < 1.0 && harvests + standing_value > 0.0).then(|| rotation / (1.0 - at_end))
    }
}
