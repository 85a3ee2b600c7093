//! Single trees in three dimensions: grammars, meshes, and grammars that are fitted to a scan.

pub mod fitting;
pub mod geometry;
pub mod lsystem;
mod messages;

pub use messages::PlantMessage;
