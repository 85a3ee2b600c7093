//! The forester's science: species, crowns, estimates for gaps, terrain, figures, thinning and growth.

mod cover;
mod crown;
pub mod density;
pub mod doubts;
pub mod fill;
pub mod generate;
pub mod growth;
pub mod indices;
pub mod models;
pub mod outline;
pub mod placing;
mod relations;
pub mod sample;
pub mod species;
pub mod stats;
pub mod terrain;
pub mod thinning;

#[cfg(test)]
mod tests;

pub use crown::CrownCurve;
