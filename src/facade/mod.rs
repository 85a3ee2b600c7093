//! Everything that a front end can ask for.

pub mod launch;
pub mod public;
