//! Point clouds to skeletons, and scanned plots to stands.

mod cloud;
mod fit;
mod formats;
mod frame;
pub mod ground;
mod nearby;
pub mod plot;
mod published;
mod read;
mod score;
mod twigs;

#[cfg(test)]
mod tests;

pub use cloud::{Cloud, MIN_POINTS, TreeCloud, thinned};
pub use fit::{Fit, FitOptions, Method, fit};
pub use formats::is_cloud_file;
pub use nearby::{CloudFile, Nearby};
pub use read::read;
pub use score::Scores;
