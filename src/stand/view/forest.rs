//! The trees as they are on screen, which is what a ray meets and a walker bumps into.

use super::layout::Layout;
use crate::forest::value::Market;
use crate::{
    forest::{figures::CountedTree, species::Catalogue},
    stand::{scene::Scene, view::layout::SpotId},
    survey::{Estimated, Status, Tree},
};

/// All that decides a tree's geometry, but for where it stands.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Dimensions {
    pub status: Status,
    /// This is the tree's index in the species catalogue.
    pub kind: u16,
    pub dbh_cm: f64,
    pub height_m: f64,
    pub crown_base_m: f64,
    pub crown_widest_m: f64,
    /// The crown's radii are to the north, east, south and west.
    pub radii_m: [f64; 4],
    pub b1: f64,
    pub b2: f64,
    /// These flags say which sizes were not measured, and whether they have grown.
    pub estimated: Estimated,
}

impl Dimensions {
    pub fn of(tree: &Tree) -> Self {
        let Tree {
            status,
            kind,
            dbh_cm,
            height_m,
            crown_base_m,
            crown_widest_m,
            radii_m,
            b1,
            b2,
            estimated,
            ..
        } = *tree;
        Self {
            status,
            kind,
            dbh_cm,
            height_m,
            crown_base_m,
            crown_widest_m,
            radii_m,
            b1,
            b2,
            estimated,
        }
    }

    /// Returns the height at which the surveyed `tree` is broken, unless it has grown since.
    pub fn broken_at_m(self, tree: &Tree) -> Option<f64> {
        tree.broken_at_m()
            .filter(|_| !self.estimated.has(Estimated::GROWN))
    }

    /// Returns the surveyed `tree` at these sizes, in the form that the table of figures reads.
    pub fn counted<'a>(
        self,
        tree: &'a Tree,
        catalogue: &'a Catalogue,
        market: &'a Market,
    ) -> CountedTree<'a> {
        CountedTree {
            dbh_cm: self.dbh_cm,
            height_m: self.height_m,
            crown_base_m: self.crown_base_m,
            crown_widest_m: self.crown_widest_m,
            crown_width_m: self.crown_width_m(),
            ..CountedTree::single(tree, catalogue, market)
        }
    }

    pub fn applied_to(self, tree: &Tree) -> Tree {
        let Self {
            status,
            kind,
            dbh_cm,
            height_m,
            crown_base_m,
            crown_widest_m,
            radii_m,
            b1,
            b2,
            estimated,
        } = self;
        Tree {
            status,
            kind,
            dbh_cm,
            height_m,
            crown_base_m,
            crown_widest_m,
            radii_m,
            b1,
            b2,
            estimated,

            ..tree.clone()
        }
    }

    pub fn scaled(self, factor: f64) -> Self {
        Self {
            dbh_cm: self.dbh_cm * factor,
            height_m: self.height_m * factor,
            crown_base_m: self.crown_base_m * factor,
            crown_widest_m: self.crown_widest_m * factor,
            radii_m: self.radii_m.map(|radius_m| radius_m * factor),
            ..self
        }
    }

    pub fn is_live(&self) -> bool {
        self.status == Status::Live
    }

    /// Returns the mean of the north-south and east-west widths.
    pub fn crown_width_m(&self) -> f64 {
        self.radii_m.iter().sum::<f64>() / 2.0
    }

    pub fn crown_radius_m(&self) -> f32 {
        (self.crown_width_m() / 2.0) as f32
    }

    pub fn stem_radius_m(&self) -> f32 {
        (self.dbh_cm / 200.0) as f32
    }
}

#[derive(Clone, Copy)]
pub struct Forest<'a> {
    pub scene: &'a Scene,
    pub layout: &'a Layout,
    /// This gives the dimensions of the tree at a spot. In the window it reads the tree's entity.
    pub shape_at: &'a dyn Fn(SpotId) -> Dimensions,
}

impl Forest<'_> {
    /// Returns the whole tree at a spot, ready for a mesh provider.
    pub fn tree_at(&self, spot: SpotId) -> Tree {
        let place = self.layout.spots[spot];
        let mut tree = (self.shape_at)(spot).applied_to(&self.scene.stand.trees[place.row]);
        if place.is_surround {
            // A tree's seed comes from its position, so this makes each look-alike an individual.
            tree.position_m = place.foot.truncate().as_dvec2();
        }
        tree
    }
}
