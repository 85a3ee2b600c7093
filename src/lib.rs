//! Standwalk opens a forest stand survey and lets you walk through it.
//!
//! It is first of all a program. The library offers two things: running that program with a [`TreeStyle`] of your
//! own (see `examples/`), and deriving L-systems with [`Grammar`].

#![cfg_attr(
    not(feature = "app"),
    allow(
        dead_code,
        unused_imports,
        reason = "what only the window uses is idle without it"
    )
)]

mod api;
#[cfg(feature = "app")]
mod app;
mod base;
mod cli;
mod compare;
mod detection;
mod fitting;
mod forestry;
mod geo;
mod geometry;
mod gis;
mod growth;
mod launch;
mod lidar;
mod light;
mod lsystem;
mod output;
mod project;
mod providers;
mod raster;
mod report;
mod scenario;
mod scene;
mod survey;
mod table;
mod terrain;
mod view;

pub use api::Error;
pub use cli::Standwalk;
pub use forestry::CrownCurve;
pub use geometry::{Specimen, TreeMesh, styles::TreeStyle};
pub use lsystem::{Grammar, Modules};
