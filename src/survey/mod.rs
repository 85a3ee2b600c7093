//! Reads files into a [`Survey`] of plots and visits, builds a [`Stand`] of plain data (f64, z up) from one of those,
//! and writes tree lists.

mod account;
pub mod ages;
mod assemble;
mod boundary;
mod collect;
mod columns;
mod conventions;
pub mod corrections;
pub mod design;
mod evidence;
mod fields;
mod formats;
mod georeference;
pub mod grades;
pub mod habitat;
mod history;
pub mod identity;
mod import;
mod messages;
mod options;
mod other_visits;
mod outline;
mod parts;
mod positions;
mod preview;
pub mod questions;
pub mod root_collar;

pub mod lean;
mod position_choice;
mod records;
mod sample_plots;
mod stand;
mod statuses;
pub mod tree;
pub mod tree_list;
mod units;

#[cfg(test)]
mod tests;

pub use boundary::{Boundary, BoundarySource, PlotArea};
pub use design::{Design, NestedPlot};
pub use fields::Field;
pub use formats::svs;
pub use grades::Grade;
pub use history::{History, Sighting};
pub use identity::Row;
pub use import::{ImportContext, Survey, table_with_sizes};
pub use messages::SurveyMessage;
pub use options::{ExtraRows, ImportOptions, Lines, NumberedColumns};
pub use parts::{folded_name, plain_name};
pub use preview::Preview;
pub use sample_plots::{SamplePlot, Tract};
pub use stand::{Naming, Part, Stand, StatedArea};
pub use tree::{Estimated, Mark, Status, Tree};
pub use units::Unit;
