//! Surveys, terrain and scans come to lie in their true place, and a GIS can read what is exported. The expected
//! values are from GDAL, from PROJ, or from the way the synthetic files were made: see `scripts/gis_fixtures.py`.
#![cfg(unix)]

#[path = "../common/mod.rs"]
mod common;

mod clouds;
mod exports;
mod rasters;
mod systems;
mod vectors;

use common::{Folder, Row, near, number};

/// A folder with the maps' fixtures.
fn maps() -> Folder {
    Folder::with_fixtures(&["maps", "gis"])
}

/// Of the first and the last tree.
#[track_caller]
fn has_ends(trees: &[Row], column: &str, expected: [f64; 2], tolerance: f64) {
    near(number(&trees[0], column), expected[0], tolerance);
    near(
        number(trees.last().unwrap(), column),
        expected[1],
        tolerance,
    );
}
