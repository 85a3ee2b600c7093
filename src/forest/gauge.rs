//! Bitterlich's angle gauge. Each stem that looks wider than the gauge's notch stands for one basal area factor.

use crate::survey::{Stand, Tree};
use glam::DVec2;
use serde::{Deserialize, Serialize};

/// These are the usual factors, in m²/ha for each stem that counts.
pub const FACTORS: [f64; 3] = [1.0, 2.0, 4.0];

/// One full turn with the gauge.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(from = "[f64; 3]", into = "[f64; 3]")]
pub struct Sweep {
    pub at_m: DVec2,
    pub factor: f64,
}

impl From<[f64; 3]> for Sweep {
    fn from([x, y, factor]: [f64; 3]) -> Self {
        Self {
            at_m: DVec2::new(x, y),
            factor,
        }
    }
}

impl From<Sweep> for [f64; 3] {
    fn from(sweep: Sweep) -> Self {
        [sweep.at_m.x, sweep.at_m.y, sweep.factor]
    }
}

/// The notch's width over its distance from the eye. It is 1 to 50 for a factor of 1.
pub fn notch_ratio(factor: f64) -> f64 {
    factor.sqrt() / 50.0
}

impl Sweep {
    pub fn counts(self, tree: &Tree) -> bool {
        tree.is_live()
            && tree.dbh_cm / 100.0 >= notch_ratio(self.factor) * tree.position_m.distance(self.at_m)
    }

    pub fn basal_area_m2_ha(self, stand: &Stand) -> f64 {
        self.factor * stand.trees.iter().filter(|tree| self.counts(tree)).count() as f64
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stem_counts_within_its_limiting_distance() {
        // With a factor of 4, that is 25 diameters: 10 m for 40 cm.
        let tree = |dbh_cm, x| Tree {
            dbh_cm,
            position_m: DVec2::new(x, 0.0),
            ..Tree::default()
        };
        let trees = vec![
            tree(40.0, 9.9),
            tree(40.0, -10.1),
            tree(10.0, 2.0),
            tree(10.0, 3.0),
        ];
        let stand = Stand {
            trees,
            ..Stand::default()
        };
        let read = |factor| {
            Sweep {
                at_m: DVec2::ZERO,
                factor,
            }
            .basal_area_m2_ha(&stand)
        };
        assert_eq!([read(4.0), read(1.0)], [8.0, 4.0]);
    }
}
