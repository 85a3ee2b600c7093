//! A tree's position and size as they were measured, and when two such records may be of one tree.

use super::Digest;
use crate::survey::{Estimated, Tree};
use glam::DVec2;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// A stem that is mapped again comes out within about this distance. Farther off, it is likelier a neighbour.
const POSITION_TOLERANCE_M: f64 = 0.5;
/// Two sizes of one tree may differ by this share, which allows for a second measurement or a few years' growth.
const SIZE_TOLERANCE: f64 = 0.25;
/// Values are the same if they agree to a thousandth of their unit, which is finer than any survey.
const STEPS_PER_UNIT: f64 = 1000.0;

/// A tree's measured values. Estimates are left out, because they change with the rest of the stand.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Measures {
    pub position_m: Option<[f64; 2]>,
    pub dbh_cm: Option<f64>,
    pub height_m: Option<f64>,
    pub species: Arc<str>,
}

impl Measures {
    pub fn of(tree: &Tree) -> Self {
        let is_measured = |value: Estimated| !tree.estimated.has(value);
        Self {
            position_m: is_measured(Estimated::POSITION).then_some(tree.position_m.to_array()),
            dbh_cm: is_measured(Estimated::DBH).then_some(tree.dbh_cm),
            height_m: is_measured(Estimated::HEIGHT).then_some(tree.height_m),
            species: tree.species.clone(),
        }
    }

    /// Returns a digest that is equal for trees with the same measurements.
    pub fn key(&self) -> Digest {
        match self.position_m {
            Some([x, y]) => with_values(
                Digest::default(),
                [Some(x), Some(y), self.dbh_cm.or(self.height_m)],
            ),
            None => self.size_key(),
        }
    }

    fn size_key(&self) -> Digest {
        with_values(
            Digest::default().with_text(&self.species),
            [self.dbh_cm, self.height_m],
        )
    }

    /// Returns whether these could be two measurements of one tree. With no position to go by, the sizes must be the
    /// same.
    pub fn fit(&self, other: &Self) -> bool {
        if self.position_m.and(other.position_m).is_none() {
            return self.size_key() == other.size_key();
        }

        let sizes = self
            .dbh_cm
            .zip(other.dbh_cm)
            .or(self.height_m.zip(other.height_m));
        self.is_near(other)
            && sizes.is_some_and(|(a, b)| (a - b).abs() <= SIZE_TOLERANCE * a.max(b))
    }

    pub fn is_near(&self, other: &Self) -> bool {
        let mut positions = self.position_m.zip(other.position_m).into_iter();
        positions
            .any(|(here, there)| DVec2::from(here).distance(there.into()) <= POSITION_TOLERANCE_M)
    }

    /// Whether both have the very same species and position. With no position, a height must vouch for the tree.
    pub fn differs_only_in_dbh(&self, other: &Self) -> bool {
        let witnesses = |own: &Self| match own.position_m {
            Some([x, y]) => [Some(x), Some(y), None],
            None => [None, None, own.height_m],
        };
        let [own, others] = [self, other]
            .map(|each| with_values(Digest::default().with_text(&each.species), witnesses(each)));
        own == others && (self.position_m.is_some() || self.height_m.is_some())
    }

    /// Returns the grid cell in which the tree stands.
    pub fn cell(&self) -> Option<Digest> {
        self.position_m.map(|position| cell_at(position.into()))
    }

    /// Returns the grid cells in which a tree that fits these measurements could stand.
    pub fn cells_in_reach(&self) -> impl Iterator<Item = Digest> {
        let corners = [[-1.0, -1.0], [-1.0, 1.0], [1.0, -1.0], [1.0, 1.0]].map(DVec2::from);
        let around = move |at: [f64; 2]| {
            corners.map(|corner| cell_at(DVec2::from(at) + corner * POSITION_TOLERANCE_M))
        };
        self.position_m.into_iter().flat_map(around)
    }
}

/// Returns the grid cell of a position. A cell is twice the tolerance wide, so a search touches at most four cells.
fn cell_at(position_m: DVec2) -> Digest {
    let cell = (position_m / (2.0 * POSITION_TOLERANCE_M))
        .floor()
        .as_i64vec2();
    Digest::default().with_number(cell.x).with_number(cell.y)
}

fn with_values<const N: usize>(start: Digest, values: [Option<f64>; N]) -> Digest {
    let in_steps = |value: Option<f64>| {
        value.map_or(i64::MIN, |value| (value * STEPS_PER_UNIT).round() as i64)
    };
    values
        .into_iter()
        .map(in_steps)
        .fold(start, Digest::with_number)
}
