//! Laser scans: reading point clouds, and finding the ground and the trees in them.

pub mod detection;
pub mod lidar;
mod messages;

pub use messages::ScanMessage;
