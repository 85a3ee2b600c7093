//! The usual sizes of palms, bamboos and bananas. No equation for trees fits them, so these rules are set by eye.

use crate::forest::species::{Habit, Species};

/// The height goes with this power of the diameter.
const HEIGHT_EXPONENT: f64 = 0.7;
/// A palm has its whole girth from this share of its usual height on.
const FULL_GIRTH_AT: f64 = 0.35;
/// A bamboo's crown is this share of its height wide, and starts at this share of it.
const BAMBOO_WIDTH: f64 = 0.26;
const BAMBOO_BASE: f64 = 0.42;
/// Leaves arch, so a crown is less than two leaves wide.
const WIDTH_PER_LEAF: f64 = 1.75;
/// A palm's old leaves hang, and a banana's do not, so their crowns are this many leaves long.
const PALM_LENGTH_PER_LEAF: f64 = 1.45;
const BANANA_LENGTH_PER_LEAF: f64 = 0.95;
/// A young plant's leaves are no longer than this share of its height.
const MAX_LEAF_PER_HEIGHT: f64 = 0.62;

pub fn height_m(species: &Species, dbh_cm: f64) -> f64 {
    let share = (dbh_cm / species.usual_dbh_cm).powf(HEIGHT_EXPONENT);
    species.usual_height_m * within_habit(species, share)
}

pub fn dbh_cm(species: &Species, height_m: f64) -> f64 {
    let share = height_m / species.usual_height_m;
    let share = match species.habit {
        Habit::Palm => share / FULL_GIRTH_AT,
        _ => share.powf(HEIGHT_EXPONENT.recip()),
    };
    species.usual_dbh_cm * within_habit(species, share)
}

/// A palm that is thicker than usual need be no taller, and one that is taller is no thicker.
fn within_habit(species: &Species, share: f64) -> f64 {
    match species.habit {
        Habit::Palm => share.min(1.0),
        _ => share,
    }
}

fn leaf_m(species: &Species, height_m: f64) -> f64 {
    species.leaf_length_m.min(height_m * MAX_LEAF_PER_HEIGHT)
}

pub fn crown_width_m(species: &Species, height_m: f64) -> f64 {
    match species.habit {
        Habit::Bamboo => height_m * BAMBOO_WIDTH,
        _ => leaf_m(species, height_m) * WIDTH_PER_LEAF,
    }
}

pub fn crown_base_m(species: &Species, height_m: f64) -> f64 {
    match species.habit {
        Habit::Bamboo => height_m * BAMBOO_BASE,
        Habit::Palm => height_m - leaf_m(species, height_m) * PALM_LENGTH_PER_LEAF,
        _ => height_m - leaf_m(species, height_m) * BANANA_LENGTH_PER_LEAF,
    }
}
