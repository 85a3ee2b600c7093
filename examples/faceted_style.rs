//! Standwalk with one more tree style: crowns as cut gems, at their measured size.
//!
//! ```sh
//! cargo run --example faceted_style -- mixed-slope --style faceted
//! ```

use standwalk::{Specimen, Standwalk, TreeMesh, TreeStyle};
use std::{f32::consts::TAU, process::ExitCode};

struct Faceted;

impl TreeStyle for Faceted {
    fn name(&self) -> &str {
        "faceted"
    }

    fn build(&self, tree: &Specimen, mesh: &mut TreeMesh) {
        let crown = tree.crown();
        let rim = |corner: u8| {
            let azimuth = f32::from(corner) * TAU / 8.0;
            let radius = crown.radius_m(crown.widest_m(), azimuth);
            [
                radius * azimuth.sin(),
                radius * azimuth.cos(),
                crown.widest_m(),
            ]
        };
        mesh.add_stem(tree);
        for corner in 0..8 {
            mesh.add_foliage_triangle([rim(corner + 1), rim(corner), [0.0, 0.0, crown.top_m()]]);
            mesh.add_foliage_triangle([rim(corner), rim(corner + 1), [0.0, 0.0, crown.base_m()]]);
        }
    }
}

fn main() -> ExitCode {
    Standwalk::new().with_style(Faceted).run()
}
