//! Cuts a stem into the logs that are worth most.

use super::{Product, taper::Stem};
use crate::{
    forest::species::{Habit, Species},
    survey::{Grade, tree::basal_area_m2},
};

/// The taper is not meant for smaller trees, and no log is cut from them.
const MIN_DBH_CM: f64 = 7.0;
const MIN_HEIGHT_M: f64 = 3.0;
const STUMP_M: f64 = 0.3;
/// A cut may be made at each such step. Every log also loses one step as trim.
const STEP_M: f64 = 0.1;
/// A broadleaf has its crown above this share of its height, and no sawlog there.
const CLEAR_SHARE: f64 = 0.5;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Log {
    /// Its product's place in the list.
    pub product: usize,
    pub length_m: f64,
    /// Both are under bark.
    pub top_cm: f64,
    pub volume_m3: f64,
}

/// The best that can be made of the stem from one step up.
#[derive(Clone, Copy, Default)]
struct Best {
    value: f64,
    /// The log that starts at this step, if one does.
    log: Option<Log>,
    next_step: usize,
}

/// Gives the logs from the butt up. One that would not pay its `cost_m3` is left in the forest.
pub fn buck(
    species: &Species,
    [dbh_cm, height_m]: [f64; 2],
    grade: Grade,
    products: &[Product],
    cost_m3: f64,
) -> Vec<Log> {
    if dbh_cm < MIN_DBH_CM || height_m < MIN_HEIGHT_M || species.habit.is_monocot() {
        return Vec::new();
    }
    let stem = Stem::new(species, dbh_cm, height_m);
    let steps = ((stem.height_m - STUMP_M) / STEP_M) as usize;
    // A log's middle may lie between two steps.
    let at_half_step = |half: usize| stem.under_bark_cm(STUMP_M + half as f64 * STEP_M / 2.0);
    let diameters_cm = Vec::from_iter((0..2 * steps).map(at_half_step));
    let clear_m = match species.habit {
        Habit::Conifer => height_m,
        _ => CLEAR_SHARE * height_m,
    };
    let offered = Vec::from_iter(
        products
            .iter()
            .enumerate()
            .filter(|(_, product)| product.takes(species)),
    );

    let mut best = vec![Best::default(); steps + 1];
    for start in (0..steps).rev() {
        best[start] = Best {
            value: best[start + 1].value,
            log: None,
            next_step: start + 1,
        };
        // The surveyed grade is that of the butt log. No later log is better than ordinary.
        let log_grade = if start == 0 {
            grade
        } else {
            grade.max(Grade::B)
        };
        for (number, product) in offered
            .iter()
            .filter(|(_, product)| log_grade <= product.quality)
        {
            for &length_m in &product.lengths_m {
                let end = start + (length_m / STEP_M).round() as usize;
                let is_in_crown = STUMP_M + end as f64 * STEP_M > clear_m;
                if end >= steps
                    || diameters_cm[2 * end] < product.top_cm
                    || (product.sawlog && is_in_crown)
                {
                    continue;
                }
                // This is Huber's formula.
                let volume_m3 = length_m * basal_area_m2(diameters_cm[start + end]);
                let value = volume_m3 * (product.price_m3 - cost_m3) + best[end + 1].value;
                if value > best[start].value {
                    let log = Log {
                        product: *number,
                        length_m,
                        top_cm: diameters_cm[2 * end],
                        volume_m3,
                    };
                    best[start] = Best {
                        value,
                        log: Some(log),
                        next_step: end + 1,
                    };
                }
            }
        }
    }

    let cuts = std::iter::successors(Some(0), |step| {
        (*step < steps).then(|| best[*step].next_step)
    });
    cuts.filter_map(|step| best[step].log).collect()
}
