//! The thinnings that the search may try, and the small changes that lead from one set of them to the next.

use super::Limits;
use crate::forest::thinning::Method;

/// A lighter thinning does not pay for bringing in a machine. Weights are tried in such steps from there.
pub const MIN_PERCENT: u32 = 10;
const PERCENT_STEP: u32 = 5;
/// The search starts from a light thinning and a heavy one.
const FIRST_PERCENTS: [u32; 2] = [15, 30];
/// The years are tried in about so many steps, none of them longer than a usual planning period.
const YEAR_STEPS: u32 = 12;
const MAX_YEAR_STEP: u32 = 5;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Thinning {
    pub year: u32,
    pub method: Method,
    /// The share of the basal area that it takes.
    pub percent: u32,
}

/// Some thinnings, the earliest first.
pub type Regime = Vec<Thinning>;

/// All the regimes that the limits allow.
pub struct Space<'a> {
    pub limits: &'a Limits,
    pub first_year: u32,
}

impl Space<'_> {
    fn year_step(&self) -> u32 {
        ((self.limits.last_year - self.first_year) / YEAR_STEPS).clamp(1, MAX_YEAR_STEP)
    }

    /// The years in which something may be done.
    pub fn years(&self) -> impl Iterator<Item = u32> + use<> {
        (self.first_year..self.limits.last_year).step_by(self.year_step() as usize)
    }

    pub fn percents(&self) -> impl Iterator<Item = u32> + use<> {
        (MIN_PERCENT..=self.limits.max_percent).step_by(PERCENT_STEP as usize)
    }

    /// A thinning must have time to act before the next one, or before the end.
    pub fn allows(&self, regime: &[Thinning]) -> bool {
        let next_years = regime
            .iter()
            .skip(1)
            .map(|next| next.year)
            .chain([self.limits.last_year]);
        let fits = |(own, next_year): (&Thinning, u32)| {
            own.year >= self.first_year
                && own.year + self.limits.min_interval <= next_year
                && (MIN_PERCENT..=self.limits.max_percent).contains(&own.percent)
        };
        regime.len() <= self.limits.max_thinnings as usize
            && regime.iter().zip(next_years).all(fits)
    }

    /// No thinning, each single one, and even series of them. The search starts from these.
    pub fn first_regimes(&self) -> Vec<Regime> {
        let shortest = self.limits.min_interval.next_multiple_of(self.year_step());
        let mut regimes = vec![Regime::new()];
        for &method in &self.limits.methods {
            for percent in FIRST_PERCENTS
                .map(|percent| percent.min(self.percents().last().unwrap_or(MIN_PERCENT)))
            {
                for start in self.years() {
                    let series = |interval: u32, count: usize| {
                        let years = (start..).step_by(interval as usize).take(count);
                        years
                            .map(|year| Thinning {
                                year,
                                method,
                                percent,
                            })
                            .collect()
                    };
                    regimes.extend([
                        series(shortest, 1),
                        series(shortest, 3),
                        series(2 * shortest, 2),
                        series(2 * shortest, self.limits.max_thinnings as usize),
                    ]);
                }
            }
        }
        regimes.retain(|regime| self.allows(regime));
        regimes
    }

    /// The regimes that differ from this one in one thing.
    pub fn neighbours(&self, regime: &Regime) -> Vec<Regime> {
        let changed = |change: &dyn Fn(&mut Regime)| {
            let mut other = regime.clone();
            change(&mut other);
            other.sort();
            other
        };
        let step = self.year_step().cast_signed();
        // A year before the survey becomes one that is too late, which is not allowed either.
        let shift = |own: &mut Thinning, years: i32| {
            own.year = own
                .year
                .checked_add_signed(years)
                .unwrap_or(self.limits.last_year)
        };

        let mut others = Vec::new();
        for number in 0..regime.len() {
            others.push(changed(&|other| _ = other.remove(number)));
            for sign in [-1, 1] {
                others.push(changed(&|other| shift(&mut other[number], sign * step)));
                others.push(changed(&|other| {
                    other[number..]
                        .iter_mut()
                        .for_each(|own| shift(own, sign * step))
                }));
                let percent = regime[number]
                    .percent
                    .saturating_add_signed(sign * PERCENT_STEP.cast_signed());
                others.push(changed(&|other| other[number].percent = percent));
            }
            for &method in &self.limits.methods {
                others.push(changed(&|other| other[number].method = method));
            }
        }
        for year in self.years() {
            for &method in &self.limits.methods {
                others.push(changed(&|other| {
                    other.push(Thinning {
                        year,
                        method,
                        percent: MIN_PERCENT,
                    })
                }));
            }
        }
        others.retain(|other| self.allows(other));
        others
    }
}
