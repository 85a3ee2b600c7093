//! The forester's science: species, crowns, estimates for gaps, terrain, figures, thinning, growth and value.

mod cover;
mod crown;
pub mod density;
pub mod doubts;
pub mod figures;
pub mod fill;
pub mod gauge;
pub mod generate;
pub mod growth;
pub mod indices;
mod messages;
pub mod models;
pub mod oddities;
pub mod outline;
mod pattern;
pub mod placing;
mod relations;
pub mod sample;
pub mod sampling;
pub mod species;
pub mod stats;
pub mod tally;
pub mod terrain;
pub mod thinning;
pub mod value;

#[cfg(test)]
mod tests;

pub use crown::CrownCurve;
pub use messages::ForestMessage;
