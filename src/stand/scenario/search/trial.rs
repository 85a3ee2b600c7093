//! Grows one plan, and finds what it is worth.

use super::{
    Goal, Limits,
    regime::{Regime, Space},
};
use crate::{
    forest::{
        figures::stand::{BASAL_AREA, DOMINANT_HEIGHT, VOLUME},
        growth::Planting,
        thinning::{Rule, SLACK_PERCENT, Weight},
        value::Market,
    },
    stand::scenario::{Command, Dated, run::Run},
};
use std::sync::Arc;

/// Thinning a lower stand is tending, whose cost no price list here has. The search would take it to be free.
const MIN_TOP_HEIGHT_M: f64 = 10.0;
/// A later stand is not clear-felled any younger.
const MIN_ROTATION: usize = 20;

#[derive(Debug, Clone, PartialEq)]
pub struct Plan {
    pub thinnings: Regime,
    /// The year of the clear-fell, after which the stand is planted again.
    pub clear_fell: Option<u32>,
    /// The years in which the later stands are clear-felled and planted in their turn.
    pub later_clear_fells: Vec<u32>,
    pub worth: f64,
}

/// What the stands after a clear-fell add, with so many years left.
#[derive(Clone, Copy)]
pub struct LaterStands {
    worth: f64,
    /// The age at which the first of them is best clear-felled, unless it stands to the end.
    rotation: Option<usize>,
}

/// The stand at the start of the first year in which the search may act.
pub struct Trials<'a> {
    start: Run<'a>,
    space: &'a Space<'a>,
    market: &'a Market,
    replanting: &'a Planting,
}

impl<'a> Trials<'a> {
    pub fn new(
        mut start: Run<'a>,
        space: &'a Space,
        market: &'a Market,
        replanting: &'a Planting,
    ) -> Self {
        while start.simulation.year() < space.first_year {
            start.work();
            start.simulation.step();
        }
        Self {
            start,
            space,
            market,
            replanting,
        }
    }

    fn limits(&self) -> &Limits {
        self.space.limits
    }

    pub fn commands_of(&self, plan: &Plan) -> Vec<Arc<Dated>> {
        self.commands(
            &plan.thinnings,
            &[plan.clear_fell.as_slice(), &plan.later_clear_fells].concat(),
        )
    }

    fn commands(&self, thinnings: &Regime, clear_fells: &[u32]) -> Vec<Arc<Dated>> {
        let thinnings = thinnings.iter().map(|thinning| {
            let rule = Rule {
                crop_trees_per_ha: self.limits().crop_trees_per_ha,
                ..Rule::new(thinning.method, Weight::Percent(thinning.percent.into()))
            };
            Dated::new(thinning.year, Command::Thin(rule))
        });
        let ending = |year: u32| {
            [Command::ClearFell, Command::Plant(self.replanting.clone())]
                .map(|command| Dated::new(year, command))
        };
        thinnings
            .chain(clear_fells.iter().copied().flat_map(ending))
            .map(Arc::new)
            .collect()
    }

    /// What has been gained by the run's year, with what stands.
    fn worth_of(&self, run: &Run) -> f64 {
        match self.limits().goal {
            Goal::Npv => run.simulation.net_present_value(),
            Goal::Volume => {
                let felled_m3: f64 = run.deeds.iter().map(|deed| deed.takings.volume_m3_ha).sum();
                felled_m3 + run.simulation.figure_now(&VOLUME)
            }
        }
    }

    /// Grows the stand by these commands to the last year. `look` sees each year after its work, and can end the run.
    fn grow(
        &self,
        commands: Vec<Arc<Dated>>,
        mut look: impl FnMut(&Run) -> Option<()>,
    ) -> Option<Run<'a>> {
        let mut run = self.start.clone();
        commands.into_iter().for_each(|dated| run.add(dated));
        loop {
            run.work();
            look(&run)?;
            if run.simulation.year() >= self.limits().last_year {
                return Some(run);
            }
            run.simulation.step();
        }
    }

    /// Grows the whole plan, with its next stand.
    pub fn exact_worth(&self, plan: &Plan) -> f64 {
        let run = self.grow(self.commands_of(plan), |_| Some(()));
        self.worth_of(&run.expect("nothing ends it early"))
    }

    /// What a gain counts for if it comes so many years later.
    fn delayed(&self, years: u32) -> f64 {
        match self.limits().goal {
            Goal::Npv => self.market.discount(years),
            Goal::Volume => 1.0,
        }
    }

    /// The best that can follow a clear-fell, by the years that are left. If the next stand had to stand to the end, a
    /// long span would count against felling this one.
    pub fn later_stands(&self) -> Vec<LaterStands> {
        let by_age = self.next_stand();
        let mut later_stands: Vec<LaterStands> = Vec::new();
        for (years_left, &standing) in by_age.iter().enumerate() {
            let felled_at = |age: usize| LaterStands {
                worth: by_age[age]
                    + self.delayed(age as u32) * later_stands[years_left - age].worth,
                rotation: Some(age),
            };
            let uncut = LaterStands {
                worth: standing,
                rotation: None,
            };
            let options = (MIN_ROTATION..years_left).map(felled_at).chain([uncut]);
            let best = options.max_by(|a, b| a.worth.total_cmp(&b.worth));
            later_stands.extend(best);
        }
        later_stands
    }

    /// What a next stand that is planted in the first year adds, by each age. It is much the same in any year.
    fn next_stand(&self) -> Vec<f64> {
        let mut worths = Vec::new();
        let mut without_planting = 0.0;
        self.grow(
            self.commands(&Regime::new(), &[self.space.first_year]),
            |run| {
                let worth = self.worth_of(run);
                if worths.is_empty() {
                    let cost = self.replanting.stems_per_ha * self.market.prices.seedling_cost;
                    let is_counted = self.limits().goal == Goal::Npv;
                    without_planting = worth
                        + f64::from(is_counted)
                            * cost
                            * self.market.discount(self.space.first_year);
                }
                worths.push(worth - without_planting);
                Some(())
            },
        );
        worths
    }

    /// Whether the thinning that the run has just made is within the limits. Whole trees and marks that were made by hand
    /// can make it heavier than its rule says.
    fn keeps_limits(&self, run: &Run) -> bool {
        let taken = run
            .deeds
            .last()
            .map_or(0.0, |deed| deed.takings.basal_area_m2_ha);
        let left = run.simulation.figure_now(&BASAL_AREA);
        let percent = 100.0 * taken / (taken + left);
        taken > 0.0
            && percent <= f64::from(self.limits().max_percent) + SLACK_PERCENT
            && left >= self.limits().min_basal_area
            && run.simulation.figure_now(&DOMINANT_HEIGHT) >= MIN_TOP_HEIGHT_M
    }

    /// Gives these thinnings the clear-fell that suits them best, or none. One run does for all, since a clear-fell brings
    /// just the standing value. Gives `None` if a thinning breaks the limits.
    pub fn best_plan(&self, thinnings: &Regime, later_stands: &[LaterStands]) -> Option<Plan> {
        let limits = self.limits();
        let earlier_cuts = self
            .start
            .deeds
            .iter()
            .filter(|deed| !deed.felled.is_empty());
        let rested_from = earlier_cuts
            .map(|deed| deed.year + limits.min_interval)
            .max()
            .unwrap_or(0);
        if thinnings
            .first()
            .is_some_and(|first| first.year < rested_from)
        {
            return None;
        }
        let after_thinnings = thinnings
            .last()
            .map_or(rested_from, |last| last.year + limits.min_interval);
        let may_clear_fell = |year: u32| {
            limits
                .earliest_clear_fell
                .is_some_and(|earliest| year >= earliest.max(after_thinnings))
                && self.space.years().any(|own| own == year)
        };

        let mut endings = Vec::new();
        let run = self.grow(self.commands(thinnings, &[]), |run| {
            let year = run.simulation.year();
            if thinnings.iter().any(|thinning| thinning.year == year) {
                self.keeps_limits(run).then_some(())?;
            }
            if may_clear_fell(year) {
                let delay = self.delayed(year - self.space.first_year);
                endings.push((
                    Some(year),
                    self.worth_of(run)
                        + delay * later_stands[(limits.last_year - year) as usize].worth,
                ));
            }
            Some(())
        })?;
        endings.push((None, self.worth_of(&run)));

        let (clear_fell, worth) = endings.into_iter().max_by(|a, b| a.1.total_cmp(&b.1))?;
        let next_clear_fell = |year: &u32| {
            Some(year + later_stands[(limits.last_year - year) as usize].rotation? as u32)
        };
        Some(Plan {
            later_clear_fells: std::iter::successors(clear_fell, next_clear_fell)
                .skip(1)
                .collect(),
            thinnings: thinnings.clone(),
            clear_fell,
            worth,
        })
    }
}
