//! Compiling a cruise, and writing it to a file.

use super::{FacadeMessage, Job, remote::Failed};
use crate::{
    base::{
        Result, Store, StoredFile, bail,
        files::sent_store,
        notes::{Note, Notes},
        progress::Progress,
    },
    forest::value::Market,
    output::{self, report},
    project::Document,
    stand::{
        cruise::{self, Cruise, Plan, Request, Table, TableKind, TableOptions},
        scenario::Scenario,
        scene::Source,
    },
};
use serde::{Deserialize, Serialize};

pub const CRUISE_EXTENSIONS: [&str; 2] = [report::EXTENSION, "csv"];

/// Compiles every plot that the source holds.
#[derive(Clone, Serialize, Deserialize)]
pub struct CompileCruise {
    pub source: Source,
    #[serde(with = "sent_store")]
    pub store: Store,
    pub market: Market,
    pub request: Request,
}

/// The notes help to explain a failure too.
#[derive(Serialize, Deserialize)]
pub struct Compiled {
    pub cruise: Result<Cruise>,
    pub notes: Notes,
}

impl From<Failed> for Compiled {
    fn from(Failed(error): Failed) -> Self {
        Self {
            cruise: Err(error),
            notes: Notes::default(),
        }
    }
}

impl CompileCruise {
    /// A project is of one plot at one visit, but its survey has them all.
    pub fn of_all_plots(document: &Document, mut source: Source) -> Self {
        source.import.choose_plot(None);
        source.true_density = false;
        Self {
            source,
            store: document.store().clone(),
            market: Market::clone(document.project().market()),
            request: Request::default(),
        }
    }

    /// Grows every plot by the scenario's settings and operations. Its marks and its fellings by hand are left out,
    /// since they are of single plots.
    pub fn growing(mut self, scenario: &Scenario, last_year: u32, every: u32) -> Self {
        let mut scenario = scenario.clone();
        scenario
            .commands
            .retain(|dated| dated.command.is_operation() || dated.command.is_setting());
        self.request.plan = Some(Plan {
            scenario,
            last_year,
            every,
        });
        self
    }
}

impl Job for CompileCruise {
    type Output = Compiled;

    fn run(self, progress: Progress) -> Compiled {
        let mut notes = Notes::default();
        let cruise = cruise::compile(
            &self.source,
            &self.store,
            &self.market,
            &self.request,
            &mut notes,
            progress,
        );
        Compiled { cruise, notes }
    }
}

/// Gives that table, or says what the cruise lacks for it.
pub fn cruise_table(cruise: &Cruise, kind: TableKind, options: TableOptions) -> Result<Table> {
    match (cruise.table(kind, options), kind) {
        (Some(table), _) => Ok(table),
        (None, TableKind::Strata) => bail!(FacadeMessage::TableNeedsStrata),
        (None, TableKind::Change) => bail!(FacadeMessage::TableNeedsTwoVisits),
        (None, TableKind::Yield | TableKind::TractYield) if cruise.years.is_empty() => {
            bail!(FacadeMessage::TableNeedsYears)
        }
        (None, _) => bail!(FacadeMessage::TableNeedsTractArea),
    }
}

/// A compiled cruise, as it is to be written in the current language and units.
pub struct CruiseReport<'a> {
    pub cruise: &'a Cruise,
    pub source: &'a Source,
    pub notes: &'a [Note],
    /// A CSV file gets this table. A page gets them all.
    pub kind: TableKind,
    pub options: TableOptions,
}

impl CruiseReport<'_> {
    pub fn write(&self, file: &StoredFile) -> Result<()> {
        output::check_extension(file.path(), &CRUISE_EXTENSIONS)?;
        if file.extension() == report::EXTENSION {
            let name = self
                .source
                .stand
                .file_stem()
                .unwrap_or_default()
                .to_string_lossy();
            let files = Vec::from_iter(
                self.source
                    .files(file.store())
                    .iter()
                    .map(|own| own.path().into()),
            );
            let page = report::cruise::page(self.cruise, self.options, &name, self.notes, &files);
            return file.write_bytes(page.as_bytes());
        }

        let table = cruise_table(self.cruise, self.kind, self.options.for_csv())?;
        file.write(|out| {
            // Excel takes text for UTF-8 only after this mark, and the headers have signs such as ².
            out.write_all("\u{feff}".as_bytes())?;
            report::cruise::write_csv(out, &table)
        })
    }
}
