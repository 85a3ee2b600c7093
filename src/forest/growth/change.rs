//! One tree in one year, in the few bytes that a projection keeps of it.

use crate::{
    base::{limits, maths::round_to},
    survey::{Estimated, Mark, Status, Tree},
};
use serde::{Deserialize, Serialize};

/// After so many years a log or a stump has rotted away, and is no longer drawn.
const DECAY_YEARS: u8 = 22;

/// What the years have done to a tree since it was surveyed, or since it came up.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Change {
    pub(super) dbh_cm: f32,
    pub(super) height_m: f32,
    pub(super) crown_base_m: f32,
    pub(super) widening: f32,
    /// The share of its record's trees that are left.
    pub(super) share: f32,
    pub status: Status,
    pub mark: Mark,
    pub years_in_status: u8,
}

impl Change {
    pub fn has_rotted(&self) -> bool {
        !self.status.is_standing() && self.years_in_status >= DECAY_YEARS
    }

    /// Interpolates the sizes `share` of the way to those of `next`.
    pub fn toward(self, next: Self, share: f32) -> Self {
        let between = |now: f32, then: f32| now + (then - now) * share;
        Self {
            dbh_cm: between(self.dbh_cm, next.dbh_cm),
            height_m: between(self.height_m, next.height_m),
            crown_base_m: between(self.crown_base_m, next.crown_base_m),
            widening: between(self.widening, next.widening),
            ..self
        }
    }

    pub fn apply_to(&self, tree: &mut Tree) {
        /// A hundredth of a millimetre of DBH, which is all that the single precision here can keep.
        const DECIMALS: i32 = 3;

        tree.status = self.status;
        tree.mark = self.mark;
        if self.dbh_cm == 0.0 && self.height_m == 0.0 {
            return;
        }

        let widest_share = (tree.crown_widest_m - tree.crown_base_m)
            / (tree.height_m - tree.crown_base_m).max(f64::MIN_POSITIVE);
        let grown = |size: f64, gain: f32| round_to(size + f64::from(gain), DECIMALS).max(size);
        tree.dbh_cm = grown(tree.dbh_cm, self.dbh_cm);
        tree.height_m = grown(tree.height_m, self.height_m);
        tree.crown_base_m = grown(tree.crown_base_m, self.crown_base_m).min(tree.height_m);
        let widest_m = tree.crown_base_m + widest_share * (tree.height_m - tree.crown_base_m);
        tree.crown_widest_m = round_to(widest_m, DECIMALS).clamp(tree.crown_base_m, tree.height_m);
        tree.radii_m = tree.radii_m.map(|radius_m| {
            round_to(radius_m * f64::from(self.widening), DECIMALS).min(limits::CROWN_RADIUS_M)
        });

        if tree.per_ha.is_finite() && self.share != 1.0 {
            tree.per_ha = round_to(tree.per_ha * f64::from(self.share), 9);
        } else {
            tree.count *= self.share;
        }
        tree.estimated.add(Estimated::ALL_SIZES);
        tree.estimated.add(Estimated::GROWN);
    }
}
