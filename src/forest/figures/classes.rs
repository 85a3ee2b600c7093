//! The diameter distribution: how many stems there are in each class of DBH.

use super::tree;

/// It takes the narrowest of the usual classes that gives no more of them than this.
const MAX_CLASSES: f64 = 30.0;
/// Foresters use the same few widths in centimetres and in inches.
const USUAL_WIDTHS: [f64; 4] = [1.0, 2.0, 5.0, 10.0];
const WIDEST: f64 = 20.0;

pub struct Stem {
    pub dbh_cm: f64,
    /// How many trees it stands for.
    pub weight: f64,
    /// Whether it is marked to fell, or has been felled.
    pub goes: bool,
}

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Class {
    pub staying: f64,
    pub going: f64,
}

#[derive(Default)]
pub struct DiameterClasses {
    /// In the shown unit of diameter.
    pub width: f64,
    /// The first begins at zero. Their stems are weighted, and so are per hectare if the weights are.
    pub classes: Vec<Class>,
}

impl DiameterClasses {
    pub fn of(stems: &[Stem]) -> Self {
        let shown_per_cm = tree::DBH.quantity.factor();
        let dbh = |stem: &Stem| stem.dbh_cm * shown_per_cm;
        let largest = stems.iter().map(dbh).fold(1.0, f64::max);
        let width = USUAL_WIDTHS
            .into_iter()
            .find(|width| largest / width <= MAX_CLASSES)
            .unwrap_or(WIDEST);

        let mut classes = vec![Class::default(); (largest / width) as usize + 1];
        for stem in stems {
            let class = &mut classes[(dbh(stem) / width) as usize];
            if stem.goes {
                class.going += stem.weight;
            } else {
                class.staying += stem.weight;
            }
        }
        Self { width, classes }
    }
}
