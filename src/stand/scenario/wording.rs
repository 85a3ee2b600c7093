//! A plan's fellings and plantings in words.

#![deny(clippy::wildcard_enum_match_arm)]

use super::{Command, Dated};
use crate::{
    base::{Quantity, maths::round_to, tr},
    forest::thinning::{Method, Rule, Scope, Weight},
};

/// A number in the chosen units, with its unit and no needless decimals.
fn amount(quantity: Quantity, metric: f64) -> String {
    format!(
        "{} {}",
        round_to(quantity.shown(metric), 1),
        quantity.symbol()
    )
}

fn joined(parts: impl IntoIterator<Item = Option<String>>) -> String {
    Vec::from_iter(parts.into_iter().flatten()).join(tr!("plan-comma"))
}

/// What the command does. It is empty for one that neither fells nor plants.
pub fn what(command: &Command) -> String {
    match command {
        Command::Fell { trees, .. } => tr!("plan-fell-marked", count = trees.len()),
        Command::Thin(rule) => thinning(rule),
        Command::Racks(racks) => tr!(
            "plan-cut-racks",
            width = amount(Quantity::Length, racks.width_m),
            spacing = amount(Quantity::Length, racks.spacing_m)
        ),
        Command::Rows(rows) => tr!("plan-fell-rows", count = rows.one_in),
        Command::Gaps(gaps) => tr!(
            "plan-cut-gaps",
            diameter = amount(Quantity::Length, gaps.diameter_m),
            percent = gaps.percent
        ),
        Command::ClearFell => tr!("plan-clear-fell").into(),
        Command::Plant(planting) => tr!(
            "plan-plant-species",
            species = planting.species,
            stems = Quantity::PerLand.written(planting.stems_per_ha, 0)
        ),
        Command::Mark { .. }
        | Command::ShapeCrown { .. }
        | Command::SetStatus { .. }
        | Command::SetGrowth(_) => String::new(),
    }
}

fn thinning(rule: &Rule) -> String {
    let weight = match rule.weight {
        Weight::Percent(percent) => tr!("plan-by-percent", percent = round_to(percent, 1)),
        Weight::LeaveM2Ha(left) => tr!(
            "plan-to-basal-area",
            left = amount(Quantity::BasalAreaPerLand, left)
        ),
        Weight::LeaveStemsHa(left) => {
            tr!("plan-to-stems", left = Quantity::PerLand.written(left, 0))
        }
    };
    let method = match rule.method {
        Method::Below => tr!("plan-thin-below", weight),
        Method::Above => tr!("plan-thin-above", weight),
        Method::Crop => tr!("plan-thin-crop", weight),
        Method::Structure => tr!("plan-thin-structure", weight),
        Method::Target => tr!(
            "plan-thin-target",
            weight,
            dbh = amount(Quantity::Diameter, rule.target_dbh_cm)
        ),
    };
    joined([Some(method)].into_iter().chain(limits(&rule.scope)))
}

fn limits(scope: &Scope) -> [Option<String>; 5] {
    let grades = Vec::from_iter(scope.qualities.iter().map(|grade| grade.name()));
    [
        (!scope.species.is_empty())
            .then(|| tr!("plan-only-species", species = scope.species.join(" + "))),
        scope
            .min_dbh_cm
            .map(|dbh_cm| tr!("plan-from-dbh", dbh = amount(Quantity::Diameter, dbh_cm))),
        scope
            .max_dbh_cm
            .map(|dbh_cm| tr!("plan-up-to-dbh", dbh = amount(Quantity::Diameter, dbh_cm))),
        (!grades.is_empty()).then(|| tr!("plan-only-quality", grades = grades.join(" + "))),
        (!scope.area_m.is_empty()).then(|| tr!("plan-only-in-area").into()),
    ]
}

/// When it happens.
pub fn when(dated: &Dated) -> String {
    let Dated { year, timing, .. } = dated;
    joined([
        Some(if timing.waits() {
            tr!("plan-from-year", year)
        } else {
            tr!("plan-in-year", year)
        }),
        timing.top_height_m.map(|height_m| {
            tr!(
                "plan-at-top-height",
                height = amount(Quantity::Length, height_m)
            )
        }),
        timing
            .after_clear_fell
            .then(|| tr!("plan-after-clear-fell").into()),
        timing.every.map(|years| tr!("plan-every-years", years)),
        timing.until.map(|year| tr!("plan-until-year", year)),
    ])
}
