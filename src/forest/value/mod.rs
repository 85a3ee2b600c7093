//! What trees and plans are worth. docs/money.md has the equations.

mod bucking;
mod hesse;
mod ledger;
pub mod log_rules;
pub mod logs;
mod market;
mod price_list;
mod taper;

#[cfg(test)]
mod tests;

pub use ledger::Ledger;
pub use market::{HarvestTerrain, INTEREST_PERCENT, Market};
pub use price_list::{PriceList, Product};
