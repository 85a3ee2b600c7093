//! Species, the crown curve, filling gaps, statistics and thinning.

mod cover;
mod crown;
pub mod fill;
pub mod generate;
pub mod indices;
pub mod models;
pub mod placing;
mod relations;
pub mod species;
pub mod stats;
pub mod thinning;

#[cfg(test)]
mod tests;

pub use crown::CrownCurve;
