//! The styles in which a surveyed tree can be built. No style knows of another.

mod branching;
mod cards;
mod natural;
mod solid;

use super::{Specimen, TreeMesh, deadwood};
use crate::survey::Status;
use std::sync::Arc;

pub use cards::Cards;
pub use deadwood::{STUMP_HEIGHT_M, fall_direction};

/// A way of drawing and exporting live trees.
///
/// Register one with [`Standwalk::with_style`](crate::Standwalk::with_style).
pub trait TreeStyle: Send + Sync + 'static {
    /// The name for `--style` and the window's menu.
    fn name(&self) -> &str;

    /// Adds one tree's triangles to `mesh`. It is called on background threads.
    fn build(&self, tree: &Specimen, mesh: &mut TreeMesh);
}

#[derive(Clone)]
pub struct Styles(pub Vec<Arc<dyn TreeStyle>>);

impl Styles {
    pub const DEFAULT: &str = "natural";
    pub const BRANCHING: &str = "branching";
    pub const SOLID: &str = "solid";

    pub fn built_in() -> Self {
        Self(vec![
            Arc::new(natural::Natural),
            Arc::new(Cards),
            Arc::new(solid::Solid),
            Arc::new(branching::Branching),
        ])
    }
}

pub fn build(style: &dyn TreeStyle, tree: &Specimen) -> TreeMesh {
    let mut mesh = TreeMesh::default();
    match tree.tree.status {
        Status::Live => style.build(tree, &mut mesh),
        Status::Dead => deadwood::add_snag(&mut mesh, tree),
        Status::Fallen => deadwood::add_log(&mut mesh, tree),
        Status::Stump => deadwood::add_stump(&mut mesh, tree),
    }
    mesh
}
