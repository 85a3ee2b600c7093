//! The logs of many trees, summed by assortment.

use super::{Market, log_rules::Scaled};
use crate::{
    base::{
        Locale, Quantity,
        locale::{self, Units},
        text::plain,
        tr,
    },
    forest::figures::CountedTree,
};
use serde::Serialize;

/// The totals of one product. They are per hectare if the trees' weights are.
#[derive(Debug, Clone, Default, Serialize)]
pub struct Assortment {
    pub name: String,
    pub logs: f64,
    /// It is under bark.
    pub volume_m3: f64,
    /// What the logs sell for, before the cost of harvest. Hesse's prices do not tell that.
    pub revenue: Option<f64>,
    /// Only sawlogs have board feet.
    pub board_feet_scribner: f64,
    pub board_feet_international: f64,
    pub board_feet_doyle: f64,
}

pub fn by_assortment(trees: &[CountedTree], market: &Market) -> Vec<Assortment> {
    let products = market.prices.assortments();
    let mut totals = vec![Assortment::default(); products.len()];
    for tree in trees {
        for log in market.logs_of(tree) {
            let total = &mut totals[log.product];
            total.logs += tree.weight;
            total.volume_m3 += tree.weight * log.volume_m3;
            if products[log.product].sawlog {
                let scaled = Scaled::of(log.top_cm, log.length_m);
                total.board_feet_scribner += tree.weight * scaled.scribner();
                total.board_feet_international += tree.weight * scaled.international();
                total.board_feet_doyle += tree.weight * scaled.doyle();
            }
        }
    }
    for (total, product) in totals.iter_mut().zip(products) {
        total.name.clone_from(&product.name);
        total.revenue = (!market.prices.is_hesses()).then_some(total.volume_m3 * product.price_m3);
    }
    totals
}

/// A header, and a row for each assortment that has any logs. Board feet are shown in US units.
pub fn table(
    assortments: &[Assortment],
    is_per_hectare: bool,
    market: &Market,
) -> Vec<Vec<String>> {
    let [count, volume, money] = match is_per_hectare {
        true => [
            Quantity::PerLand,
            Quantity::VolumePerLand,
            Quantity::MoneyPerLand,
        ],
        false => [Quantity::Plain, Quantity::Volume, Quantity::Money],
    };
    let has_revenue = !market.prices.is_hesses();
    let has_board_feet = Locale::current().units == Units::Us;

    let mut header = vec![
        tr!("money-assortment").to_owned(),
        format!("{}{}", tr!("money-logs"), count.symbol()),
        volume.symbol().to_owned(),
    ];
    let (label, unit) = (tr!("money-at-roadside"), money.unit(market.currency()));
    header.extend(has_revenue.then(|| tr!("money-with-unit", label, unit)));
    let rules = ["Scribner", "International", "Doyle"]
        .into_iter()
        .filter(|_| has_board_feet);
    header.extend(rules.map(|rule| tr!("money-board-feet", rule, per = count.symbol())));

    let row = |own: &Assortment| {
        let volume_decimals = if is_per_hectare { 1 } else { 2 };
        let mut cells = vec![
            plain(locale::name(&own.name)),
            count.written(own.logs, 0),
            volume.written(own.volume_m3, volume_decimals),
        ];
        cells.extend(own.revenue.map(|revenue| money.written(revenue, 0)));
        let board_feet = [
            own.board_feet_scribner,
            own.board_feet_international,
            own.board_feet_doyle,
        ];
        cells.extend(
            board_feet
                .into_iter()
                .filter(|_| has_board_feet)
                .map(|feet| count.written(feet, 0)),
        );
        cells
    };
    let rows = assortments.iter().filter(|own| own.logs > 0.0).map(row);
    [header].into_iter().chain(rows).collect()
}
