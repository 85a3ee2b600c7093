//! An open project's scenarios and years: which of them is shown, and the projections that show them.

use super::Document;
use crate::{
    base::{Result, bail, listing, progress::Progress},
    forest::growth::{Planting, Settings},
    project::ProjectMessage,
    stand::scenario::{Command, Moment, Projection, Scenario, StandState},
};
use std::sync::Arc;

/// More scenarios than this could not be told apart in a chart.
pub const MAX_SCENARIOS: usize = 6;

impl Document {
    /// The scenario that is shown and edited.
    pub fn scenario(&self) -> &Scenario {
        &self.project.scenarios[self.place]
    }

    /// That scenario's position among the project's.
    pub fn scenario_place(&self) -> usize {
        self.place
    }

    pub fn place_of_scenario(&self, name: &str) -> Result<usize> {
        let names = || self.project.scenarios.iter().map(|scenario| &scenario.name);
        match names().position(|own| own == name) {
            Some(place) => Ok(place),
            None => bail!(ProjectMessage::NoSuchScenario {
                name: name.into(),
                names: listing(names(), 20)
            }),
        }
    }

    pub fn choose_scenario(&mut self, place: usize) {
        self.place = place.min(self.project.scenarios.len() - 1);
        self.replay();
    }

    /// The year that is asked for. The state lags behind it until a projection has got that far.
    pub fn wanted_year(&self) -> u32 {
        self.year
    }

    pub fn go_to(&mut self, year: u32) {
        self.year = year;
        self.replay();
    }

    /// A scenario's stand in the moment's year, or as near to that as the scenario has been projected.
    pub fn state_at(&self, place: usize, moment: Moment) -> Option<StandState> {
        let scenario = self.project.scenarios.get(place)?;
        let unedited = match self.best_projection(scenario) {
            Some(projection) => StandState::projected(
                projection.clone(),
                moment.year.min(projection.holds_until(scenario)),
            ),
            None => StandState::surveyed(self.scene.clone()?),
        };
        Some(scenario.replay(unedited, moment.is_before_felling))
    }

    /// The projection that is true to the scenario for the most years. Of several such, it gives the latest.
    pub fn best_projection(&self, scenario: &Scenario) -> Option<&Arc<Projection>> {
        self.projections
            .iter()
            .max_by_key(|projection| (projection.holds_until(scenario), projection.is_of(scenario)))
    }

    /// A projection that has followed all of the scenario's commands.
    pub fn projection_of(&self, scenario: &Scenario) -> Option<&Arc<Projection>> {
        let own = self
            .projections
            .iter()
            .filter(|projection| projection.is_of(scenario));
        own.max_by_key(|projection| projection.years())
    }

    /// Projections are large, so only the best for each scenario is kept. One of another stand is ignored.
    pub fn add_projection(&mut self, projection: Arc<Projection>) {
        if self
            .scene
            .as_ref()
            .is_some_and(|scene| Arc::ptr_eq(scene, &projection.surveyed))
        {
            self.projections.push(projection);
            let scenarios = self.project.scenarios.iter();
            self.projections = scenarios
                .filter_map(|scenario| self.best_projection(scenario))
                .cloned()
                .collect();
            self.replay();
        }
    }

    /// Projects the scenario as far as that year if need be, on this thread, and goes there.
    pub fn grow_to(&mut self, year: u32, progress: Progress) -> Result<()> {
        self.go_to(year);
        if let Some(state) = self.state.as_ref().filter(|state| state.year < year) {
            let projection = Projection::new(
                state.surveyed_scene(),
                self.scenario(),
                year,
                self.best_projection(self.scenario()).map(Arc::as_ref),
                progress,
            )?;
            self.add_projection(Arc::new(projection));
        }
        Ok(())
    }

    /// Grows one of the scenarios for so many years, with its range. The result is for [`Self::add_projection`].
    pub fn forecast(
        &self,
        scenario: &Scenario,
        years: u32,
        progress: Progress,
    ) -> Result<Arc<Projection>> {
        let Some(scene) = &self.scene else {
            bail!(ProjectMessage::NothingToExport)
        };
        let earlier = self.best_projection(scenario).map(Arc::as_ref);
        let projection = Projection::new(scene, scenario, years, earlier, progress)?;
        Ok(Arc::new(projection.with_range(progress)?))
    }

    /// Projections are large, so a caller that needs the earlier ones no longer can make room for the next.
    pub fn forget_projections(&mut self) {
        self.projections.clear();
        self.replay();
    }

    /// Fells every tree that stands in the shown year.
    pub fn clear_fell(&mut self) {
        self.give(Command::ClearFell);
    }

    /// Plants in the shown year. The seedlings are first seen in the next.
    pub fn plant(&mut self, planting: Planting) -> Result<()> {
        if let Some(scene) = &self.scene {
            planting.kind(&scene.catalogue)?;
            self.give(Command::Plant(planting));
        }
        Ok(())
    }

    pub fn set_growth(&mut self, settings: Settings) {
        if settings != self.scenario().settings() {
            self.give(Command::SetGrowth(settings));
            self.replay();
        }
    }

    /// The new scenario parts from the shown one at the start of the shown year, and is shown in its place.
    pub fn branch(&mut self, name: Option<&str>) -> Result<()> {
        let count = self.project.scenarios.len();
        if count >= MAX_SCENARIOS {
            bail!(ProjectMessage::TooManyScenarios {
                limit: MAX_SCENARIOS
            });
        }
        let mut numbered = (count + 1..).map(|number| format!("scenario {number}"));
        let name = match name {
            Some(name) => self.free_name(name)?,
            None => numbered
                .find(|name| self.free_name(name).is_ok())
                .expect("numbers do not run out"),
        };

        self.remember();
        let year = self.state.as_ref().map_or(0, |state| state.year);
        self.project
            .scenarios
            .push(self.scenario().branch(name, year));
        self.choose_scenario(count);
        Ok(())
    }

    pub fn rename_scenario(&mut self, name: &str) -> Result<()> {
        if name.trim() != self.scenario().name {
            let name = self.free_name(name)?;
            self.remember();
            self.project.scenarios[self.place].name = name;
        }
        Ok(())
    }

    fn free_name(&self, name: &str) -> Result<String> {
        let name = name.trim().to_owned();
        if name.is_empty() || self.place_of_scenario(&name).is_ok() {
            bail!(ProjectMessage::ScenarioNameTaken { name });
        }
        Ok(name)
    }

    /// Removes the shown scenario, unless it is the only one.
    pub fn remove_scenario(&mut self) {
        if self.project.scenarios.len() > 1 {
            self.remember();
            self.project.scenarios.remove(self.place);
            self.choose_scenario(self.place.saturating_sub(1));
        }
    }
}
