//! One open stand: the scene as it was surveyed, what scenarios make of it, its light, and ways of looking at it.

pub mod cruise;
pub mod light;
mod messages;
pub mod scenario;
pub mod scene;
pub mod view;

pub use messages::StandMessage;
