//! Grows a stand year by year. The site sets the stand's growth, and the trees share it. docs/growth-model.md has the
//! equations.

mod calibration;
mod change;
mod crowding;
mod crowns;
mod curve;
mod deaths;
pub mod establishment;
mod ingrowth;
mod model;
mod nursery;
mod regeneration;
mod regional;
mod seedlings;
mod settings;
mod simulation;
mod site;
pub mod totals;
mod vacancy;
mod yields;

#[cfg(test)]
pub mod tests;

pub use calibration::Remeasurement;
pub use change::Change;
pub use regeneration::RegenerationLog;
pub use regional::RegionalTable;
pub use seedlings::{PLANTED_STEMS_PER_HA, Planting};
pub use settings::{AGE_YEARS, Refinements, SITE_FACTOR, Settings, SiteIndex};
pub use simulation::{Setup, Simulation, SiteSide};
pub use site::{Evidence, Site, SiteSource};
pub use yields::{Development, Takings, Yield};

pub const MAX_YEARS: u32 = 300;
/// The longest series of measurements that the model has been tried on.
pub const TESTED_YEARS: u32 = 46;
