//! Reading point clouds, one tree's points, and scanned plots as stands.

mod cloud;
mod formats;
pub mod ground;
mod nearby;
pub mod plot;
mod points;
mod read;
mod stem;
mod tree;

#[cfg(test)]
pub mod tests;

pub use cloud::{Cloud, MIN_POINTS};
pub use formats::is_cloud_file;
pub use nearby::{CloudFile, Nearby};
pub use points::{centre, thinned, thinned_to};
pub use read::{read, read_watched};
pub use tree::TreeCloud;
