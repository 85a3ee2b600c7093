//! A projection's figures over the years, as every table and chart shows them.

use super::{Deed, Projection, wording};
use crate::{
    base::{Phrase, Quantity, tr},
    forest::figures::{Shown, StandFigure, heading},
};

/// Points of year and value, in the shown units.
pub type Curve = Vec<[f64; 2]>;

/// Whether a table's cells have their ranges, which make it twice as wide.
#[derive(Clone, Copy)]
pub enum Ranges {
    Shown,
    Hidden,
}

/// The years of a table's rows: every so many, with the first and the last.
pub fn years(first: u32, last: u32, every: u32) -> Vec<u32> {
    (first..last)
        .step_by(every as usize)
        .chain([last])
        .collect()
}

impl Projection {
    /// The figure in that year, in metric units.
    pub fn value(&self, figure: &StandFigure, year: u32) -> Option<f64> {
        self.yields[year as usize].figures.get(figure)
    }

    /// The least and the greatest over the sites. A richer site does not have more of everything: it has fewer stems.
    pub fn range_of(&self, figure: &StandFigure, year: u32) -> Option<[f64; 2]> {
        let usual = self.value(figure, year)?;
        let other_sites = self.range.as_ref()?.iter();
        let others: Option<Vec<f64>> = other_sites
            .map(|yields| yields[year as usize].figures.get(figure))
            .collect();
        Some(others?.into_iter().fold([usual; 2], |[low, high], value| {
            [low.min(value), high.max(value)]
        }))
    }

    /// The figure in that year, with its range in brackets where it has one.
    pub fn cell(&self, shown: &Shown, year: u32) -> String {
        let own = shown.written(self.value(shown.figure, year));
        let range = self.range_of(shown.figure, year);
        match range.map(|ends| ends.map(|end| shown.written(end))) {
            Some([low, high]) if low != high => {
                // A dash would run into a minus sign.
                let between = if low.starts_with('-') {
                    tr!("money-range-to")
                } else {
                    "–"
                };
                format!("{own} ({low}{between}{high})")
            }
            _ => own,
        }
    }

    /// A header, and a row for each of the years.
    pub fn yield_table(
        &self,
        columns: &[Shown],
        years: &[u32],
        ranges: Ranges,
    ) -> Vec<Vec<String>> {
        let labels = columns
            .iter()
            .map(|shown| shown.heading(self.market.currency()));
        let header = [tr!("common-year").into()]
            .into_iter()
            .chain(labels)
            .chain([String::new()]);

        let row = |&year: &u32| {
            let remark = if self.extrapolates_at(year) {
                tr!("common-extrapolated")
            } else {
                ""
            };
            let cells = columns.iter().map(|shown| match ranges {
                Ranges::Shown => self.cell(shown, year),
                Ranges::Hidden => shown.written(self.value(shown.figure, year)),
            });
            [year.to_string()]
                .into_iter()
                .chain(cells)
                .chain([remark.to_owned()])
                .collect()
        };
        [header.collect()]
            .into_iter()
            .chain(years.iter().map(row))
            .collect()
    }

    /// What was felled or planted up to that year, in its order.
    pub fn cash_flow(&self, last_year: u32) -> impl Iterator<Item = &Deed> {
        let is_work = |deed: &&Deed| deed.dated.command.is_work();
        self.deeds
            .iter()
            .filter(is_work)
            .filter(move |deed| deed.year <= last_year)
    }

    /// A header, and a row for each felling and planting.
    pub fn cash_flow_table(&self, last_year: u32) -> Vec<Vec<String>> {
        let money = |label: Phrase| heading(label, Quantity::MoneyPerLand, self.market.currency());
        let header = vec![
            tr!("common-year").into(),
            tr!("plan-operation").into(),
            tr!("plan-stems-felled").into(),
            tr!("plan-volume-felled").into(),
            money(Phrase("tally-net-value")),
            money(Phrase("plan-discounted")),
        ];
        let row = |deed: &Deed| {
            let takings = deed.takings;
            let is_felling = deed.dated.command.is_felling();
            vec![
                deed.year.to_string(),
                wording::what(&deed.dated.command),
                Quantity::PerLand.written(is_felling.then_some(takings.stems_per_ha), 0),
                Quantity::VolumePerLand.written(is_felling.then_some(takings.volume_m3_ha), 0),
                Quantity::MoneyPerLand.written(takings.net_value_ha, 0),
                Quantity::MoneyPerLand
                    .written(takings.net_value_ha * self.market.discount(deed.year), 0),
            ]
        };
        [header]
            .into_iter()
            .chain(self.cash_flow(last_year).map(row))
            .collect()
    }

    /// The years that measurements support, and those that are extrapolated. The two curves share a point.
    pub fn curves(&self, figure: &StandFigure) -> [Curve; 2] {
        let last = self.years();
        let last_supported = self.extrapolates_from().map_or(last, |first| first - 1);
        [0..=last_supported, last_supported..=last]
            .map(|years| curve(figure, years, |year| self.value(figure, year)))
    }

    /// The lower edge of the range, and the upper.
    pub fn range_curves(&self, figure: &StandFigure) -> Option<[Curve; 2]> {
        let edge = |side: usize| {
            curve(figure, 0..=self.years(), |year| {
                Some(self.range_of(figure, year)?[side])
            })
        };
        self.range.is_some().then(|| [0, 1].map(edge))
    }
}

fn curve(
    figure: &StandFigure,
    years: impl Iterator<Item = u32>,
    value: impl Fn(u32) -> Option<f64>,
) -> Curve {
    let point = |year: u32| Some([year.into(), figure.quantity.shown(value(year)?)]);
    years.filter_map(point).collect()
}
