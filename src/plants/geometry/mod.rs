//! Builds meshes for trees and skeletons, paints their textures, and writes mesh files.

mod deadwood;
pub mod export;
mod fittings;
mod foliage;
mod mesh;
pub mod plant;
pub mod posture;
mod rosette;
pub mod signs;
mod specimen;
mod stem;
pub mod styles;
pub mod textures;
pub mod tube;
pub mod twigs;

#[cfg(test)]
mod tests;

pub use foliage::Spray;
pub use mesh::{Material, TreeMesh, Vertex, y_up, z_up};
pub use specimen::{Detail, Specimen};
pub use stem::BREAST_HEIGHT_M;

use specimen::RandomStream;
