//! The diameter of a stem at any height, over and under its bark.

use crate::forest::species::{Habit, Species};
use crate::survey::tree::BREAST_HEIGHT_M;
use serde::Deserialize;
use std::{collections::BTreeMap, sync::LazyLock};

/// The fit has no stouter trees than those with this many centimetres of DBH for each metre of height.
const MAX_STOUTNESS: f64 = 2.5;

#[derive(Deserialize)]
struct File {
    european: BTreeMap<String, [f64; 4]>,
    others: BTreeMap<String, f64>,
    bark: BTreeMap<String, [f64; 2]>,
}

static FILE: LazyLock<File> = LazyLock::new(|| {
    toml::from_str(include_str!("../../../assets/taper.toml")).expect("taper.toml is valid")
});

pub struct Stem {
    dbh_cm: f64,
    pub height_m: f64,
    /// The coefficients of the exponent k.
    exponent: [f64; 4],
    beta: f64,
    bark: [f64; 2],
}

impl Stem {
    pub fn new(species: &Species, dbh_cm: f64, height_m: f64) -> Self {
        let stand_in = match species.habit {
            Habit::Conifer => "Picea",
            _ => "Fagus",
        };
        let names = [species.latin.as_str(), species.genus(), stand_in];
        let form_of = |name: &&str| match FILE.others.get(*name) {
            Some(beta) => Some(([0.5, 0.0, 0.0, 0.0], *beta)),
            None => Some((*FILE.european.get(*name)?, 2.0)),
        };
        let (exponent, beta) = names
            .iter()
            .find_map(form_of)
            .expect("the stand-in has a taper");
        let bark = names.iter().find_map(|name| FILE.bark.get(*name));
        Self {
            dbh_cm,
            height_m,
            exponent,
            beta,
            bark: *bark.expect("the stand-in has bark"),
        }
    }

    pub fn over_bark_cm(&self, at_m: f64) -> f64 {
        let [level, per_fourth_root, per_root, per_stoutness] = self.exponent;
        let root = (at_m / self.height_m).sqrt();
        let stoutness = (self.dbh_cm / self.height_m).min(MAX_STOUTNESS);
        let exponent =
            level + per_fourth_root * root.sqrt() + per_root * root + per_stoutness * stoutness;

        let share_above = (self.height_m - at_m) / (self.height_m - BREAST_HEIGHT_M);
        let swell = (at_m / BREAST_HEIGHT_M).powf(1.0 - self.beta / 2.0);
        self.dbh_cm * share_above.max(0.0).powf(exponent) * swell
    }

    pub fn under_bark_cm(&self, at_m: f64) -> f64 {
        let [bark_cm, bark_share] = self.bark;
        (self.over_bark_cm(at_m) * (1.0 - bark_share) - bark_cm).max(0.0)
    }
}
