//! Files to a [`Stand`] of plain data (f64, z up), and back to files.

mod boundary;
mod capsis;
mod columns;
mod fields;
mod headers;
pub mod identity;
mod import;
mod plots;
mod positions;
pub mod projection;
mod records;
mod scales;
mod stand;
pub mod svs;
pub mod tree_list;
mod units;

#[cfg(test)]
mod tests;

pub use boundary::{Boundary, BoundarySource, PlotArea};
pub use fields::Field;
pub use import::{ImportOptions, Preview, Surroundings, read};
pub use stand::{Estimated, Mark, Stand, Status, Tree};
pub use units::Unit;
