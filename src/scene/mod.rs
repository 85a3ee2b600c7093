//! A stand with its ground, put together for the window and the command line alike.

pub mod compare;
pub mod edits;
pub mod filter;
mod grounding;
pub mod launch;
pub mod layout;
mod open;
pub mod output;
pub mod palette;
pub mod picking;
pub mod project;
pub mod recovery;
mod source;
pub mod walking;
mod workshop;

#[cfg(test)]
pub mod fixtures;
#[cfg(test)]
mod tests;

pub use open::{Scene, open};
pub use source::{BUILT_IN_STANDS, Source};
pub use workshop::Workshop;
