//! How likely a tree is to die: by itself, and because the stand has reached its ceiling.

use super::model::{Model, Rates};

// These are fitted. Where there are two, the first is for species that tolerate shade.
/// The log of the yearly hazard, and what DBH and overtopping add to it.
const HAZARD_LEVEL: f64 = -4.38;
const HAZARD_PER_CM: f64 = -0.016;
const HAZARD_PER_OVERTOPPING: [f64; 2] = [0.011, 0.071];
/// A tree that gains more DBH than this in a year is vigorous, and less likely to die.
const VIGOROUS_GAIN_CM: f64 = 0.2;
/// The fit adds this to every increment, since a tape cannot tell smaller ones apart.
const TAPE_ERROR_CM: f64 = 0.05;

/// A site whose levels add up to this much more carries e times the density.
const LEVELS_PER_CAPACITY: f64 = 2.0;
/// The ceiling of density is at least this many times what the survey found.
pub const HEADROOM: f64 = 1.1;
/// Self-thinning takes the most overtopped first, but spares no tree altogether.
const LEAST_EXPOSURE: f64 = 0.001;
const MAX_SELF_THINNING: f64 = 50.0;

/// The yearly hazard of a tree that grows slowly.
pub fn usual_hazard(dbh_cm: f64, overtopping: f64, needs_light: bool) -> f64 {
    let of_shade = HAZARD_PER_OVERTOPPING[usize::from(needs_light)] * overtopping;
    (HAZARD_LEVEL + HAZARD_PER_CM * dbh_cm + of_shade).exp()
}

/// The share of the usual hazard that is left to a tree with that yearly DBH increment.
pub fn factor_of_vigour(gain_cm: f64, exponent: f64) -> f64 {
    if gain_cm <= VIGOROUS_GAIN_CM {
        return 1.0;
    }
    ((VIGOROUS_GAIN_CM + TAPE_ERROR_CM) / (gain_cm + TAPE_ERROR_CM)).powf(exponent)
}

/// A tree's part in self-thinning, by the share of the basal area that is in thicker trees.
pub fn exposure(share_above: f64) -> f64 {
    share_above * share_above + LEAST_EXPOSURE
}

/// What the ceiling of density is multiplied by, where the site level and the yield level add up to `levels`.
pub fn capacity(levels: f64) -> f64 {
    (levels / LEVELS_PER_CAPACITY).exp()
}

impl Model {
    /// Grows every tree by a year. Returns each row's hazard of dying in that year, with self-thinning.
    pub fn grow_a_year(&mut self) -> Vec<f64> {
        self.reach_into_vacancy();
        let ceiling = self.ceiling();
        let rates = self.rates();
        self.grow(&rates);

        let self_thinning = self.self_thinning(&rates, ceiling);
        let hazard = |rates: &Rates| rates.hazard + self_thinning * rates.exposure;
        rates.iter().map(hazard).collect()
    }

    /// The greatest density index that the stand can carry, with its species in their present shares.
    fn ceiling(&self) -> f64 {
        let mut density_index = 0.0;
        let mut filled = 0.0;
        for record in self.records.iter().filter(|record| record.is_live()) {
            let species = self.species_of(record);
            density_index += record.density_index();
            filled += record.density_index()
                / (species.growth.coefficients.max_density * species.capacity);
        }
        if filled == 0.0 {
            return f64::INFINITY;
        }
        (density_index / filled).max(self.least_ceiling)
    }

    /// The least further hazard, for each unit of exposure, that keeps the grown stand under its ceiling.
    fn self_thinning(&self, rates: &[Rates], ceiling: f64) -> f64 {
        if self.stocking().density_index <= ceiling {
            return 0.0;
        }
        let live = self
            .records
            .iter()
            .zip(rates)
            .filter(|(record, _)| record.is_live());
        let terms = live.map(|(record, rates)| {
            (
                record.density_index() * (-rates.hazard).exp(),
                rates.exposure,
            )
        });
        thinning_to(&terms.collect::<Vec<_>>(), ceiling)
    }
}

/// Solves Σ amount × exp(−λ × exposure) = `most` for λ. The log of the sum is convex, so Newton's steps from 0 never
/// overshoot.
fn thinning_to(terms: &[(f64, f64)], most: f64) -> f64 {
    const MAX_STEPS: usize = 50;
    const TOLERANCE: f64 = 1e-9;

    let mut intensity = 0.0;
    for _ in 0..MAX_STEPS {
        let mut total = 0.0;
        let mut slope = 0.0;
        for (amount, exposure) in terms {
            let left = amount * f64::exp(-intensity * exposure);
            total += left;
            slope += left * exposure;
        }

        let excess = (total / most).ln();
        if excess <= TOLERANCE || intensity >= MAX_SELF_THINNING {
            break;
        }
        intensity += excess * total / slope;
    }
    f64::min(intensity, MAX_SELF_THINNING)
}
