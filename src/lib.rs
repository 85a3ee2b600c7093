//! Standwalk opens a forest stand survey and lets you walk through it.
//!
//! It is first of all a program. The library offers two things: running that program with a [`TreeStyle`] of your
//! own (see `examples/`), and deriving L-systems with [`Grammar`].

#![warn(missing_docs)]
// Without the window, what only the window uses is idle.
#![cfg_attr(not(feature = "app"), allow(dead_code, unused_imports))]

mod api;
#[cfg(feature = "app")]
mod app;
mod base;
mod cli;
mod forestry;
mod geometry;
mod lidar;
mod lsystem;
mod scene;
mod survey;
mod table;
mod terrain;

pub use api::Error;
pub use cli::Standwalk;
pub use forestry::CrownCurve;
pub use geometry::{Specimen, TreeMesh, styles::TreeStyle};
pub use lsystem::{Grammar, Modules};
