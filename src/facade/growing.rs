//! Growing a stand, and thinning it along the way.

use super::{FacadeMessage, Job, thin};
use crate::{
    base::{Error, Result, bail, notes::Note, progress::Progress},
    forest::{
        growth::{MAX_YEARS, Planting, Settings},
        thinning::Rule,
    },
    project::Document,
    stand::scenario::{Projection, Scenario},
};
use std::sync::Arc;

/// Brings the document's scenario to a year.
pub struct GrowTo {
    pub document: Document,
    pub year: u32,
}

impl GrowTo {
    /// The year that lies so many `years` after the document's, unless that is farther than a stand can be grown.
    pub fn year_after(document: &Document, years: u32) -> Result<u32> {
        let first = document.wanted_year();
        let last = first.saturating_add(years);
        if last > MAX_YEARS {
            bail!(FacadeMessage::TooFarAhead {
                first,
                limit: MAX_YEARS
            });
        }
        Ok(last)
    }
}

impl Job for GrowTo {
    type Output = Result<Document>;

    fn run(mut self, progress: Progress) -> Self::Output {
        self.document.grow_to(self.year, progress)?;
        Ok(self.document)
    }
}

/// Grows a scenario through all its years, on a poor and a rich site too. The document then takes the projection in.
pub struct GrowScenario {
    pub document: Document,
    pub scenario: Scenario,
    pub years: u32,
}

impl Job for GrowScenario {
    type Output = Result<Arc<Projection>>;

    fn run(self, progress: Progress) -> Self::Output {
        self.document.forecast(&self.scenario, self.years, progress)
    }
}

/// How a stand is to grow, and what is to be done in it.
pub struct Management {
    /// The name of a new scenario for all of this.
    pub branch: Option<String>,
    pub settings: Settings,
    /// The name of a new scenario for the operations alone, so that they can be compared with none.
    pub thinned_branch: Option<String>,
    /// Each comes with its year. Those of one year are done in their order here.
    pub operations: Vec<(u32, Operation)>,
}

pub enum Operation {
    Thin(Rule),
    ClearFell,
    Plant(Planting),
}

/// Carries out a management. It gives the document in the year that it was in, and warnings about the thinnings.
pub struct Manage {
    pub document: Document,
    pub management: Management,
    /// No operation may be later than this.
    pub last_year: u32,
}

impl Job for Manage {
    type Output = Result<(Document, Vec<Note>)>;

    fn run(self, progress: Progress) -> Self::Output {
        let Self {
            mut document,
            mut management,
            last_year,
        } = self;
        let first_year = document.wanted_year();

        if let Some(name) = &management.branch {
            document.branch(Some(name))?;
        }
        document.set_growth(management.settings);
        if let Some(name) = &management.thinned_branch {
            document.grow_to(first_year, progress)?;
            document.branch(Some(name))?;
        }

        management.operations.sort_by_key(|(year, _)| *year);
        let mut warnings = Vec::new();
        for (year, operation) in management.operations {
            if year > last_year {
                return Err(Error::usage(FacadeMessage::OperationTooLate {
                    year,
                    last_year,
                }));
            }
            document.grow_to(year, progress)?;
            match operation {
                Operation::Thin(rule) => {
                    let warning = thin(&mut document, rule, progress)?.warning;
                    warnings.extend(
                        warning
                            .map(|message| Note::warning(FacadeMessage::InYear { year, message })),
                    );
                }
                Operation::ClearFell => document.clear_fell(),
                Operation::Plant(planting) => document.plant(planting)?,
            }
        }
        document.go_to(first_year);
        Ok((document, warnings))
    }
}
