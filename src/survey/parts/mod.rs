//! The parts of a survey: its plots, and each plot's visits.

mod filter;
mod keys;
mod plots;
mod spacing;
mod subplots;
mod time;
mod visits;

pub use filter::filter;
pub use keys::{Repeats, TreeKey};
pub use plots::{Plots, Selection, folded_name, plain_name};
pub use spacing::{Spacing, rows_by_value};
pub use subplots::split_subplots;
pub use time::Time;
pub use visits::{Visit, Visits};
