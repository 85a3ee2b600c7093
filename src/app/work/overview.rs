//! The overview of all a survey's plots, which is compiled in the background while it is open.

use super::{Loading, OpenDocument, dialogs, loading};
use crate::{
    app::{
        background::{Background, Busy},
        settings::Chosen,
    },
    base::{Locale, Result, notes::Note, progress::Stage},
    facade::{CompileCruise, Compiled, CruiseReport},
    forest::value::Market,
    project::Document,
    stand::{
        cruise::{Cruise, Request, TableKind, TableOptions, YEARS_A_ROW},
        scene::Source,
        view::View,
    },
};
use bevy::prelude::*;
use std::path::Path;

#[derive(Clone)]
pub enum Cruising {
    Show,
    Close,
    /// Grows every plot by the shown scenario's plan for so many years, or stops doing so.
    Grow(Option<u32>),
    SetTables(TableOptions),
    WalkInto(String),
}

/// It is there while the overview is shown.
#[derive(Resource, Default)]
pub struct Overview {
    pub years: Option<u32>,
    pub tables: TableOptions,
    /// It is `None` until the cruise is compiled as it is now asked for.
    pub cruise: Option<Result<Cruise>>,
    pub notes: Vec<Note>,
    /// All that the latest job was started from.
    asked: Option<(Source, Market, Request)>,
    task: Background<Compiled>,
}

impl Overview {
    pub fn progress(&self) -> Option<Stage> {
        self.task.stage()
    }
}

/// The overview is of the survey that is being opened, or else of the open one.
pub fn subject<'a>(
    open: &'a Document,
    loading: Option<&'a Loading>,
) -> Option<(&'a Document, &'a Source)> {
    match loading {
        Some(loading) => Some((loading.document(open), loading.request.source.as_ref()?)),
        None => Some((open, open.project().source.as_ref()?)),
    }
}

pub fn perform(world: &mut World, action: Cruising) -> Result<()> {
    match action {
        Cruising::Show => drop(world.init_resource::<Overview>()),
        Cruising::Close => drop(world.remove_resource::<Overview>()),
        Cruising::Grow(years) => world.get_resource_or_init::<Overview>().years = years,
        Cruising::SetTables(options) => world.get_resource_or_init::<Overview>().tables = options,
        Cruising::WalkInto(plot) => {
            world.remove_resource::<Overview>();
            loading::change_source(world, |source| source.import.choose_plot(Some(plot)))?;
            loading::change_request(world, |request| {
                request.is_reviewed = false;
                request.viewpoint.view = Some(View::Walk);
            })?;
        }
    }
    Ok(())
}

pub fn compile(
    mut overview: ResMut<Overview>,
    (open, loading): (Res<OpenDocument>, Option<Res<Loading>>),
    mut busy: ResMut<Busy>,
) {
    let Some((document, source)) = subject(&open, loading.as_deref()) else {
        return;
    };
    let mut job = CompileCruise::of_all_plots(document, source.clone());
    if let Some(years) = overview.years {
        job = job.growing(document.scenario(), years, YEARS_A_ROW);
    }

    let asked = Some((job.source.clone(), job.market.clone(), job.request.clone()));
    if overview.asked != asked {
        overview.asked = asked;
        overview.cruise = None;
        overview.task = Background::of_job(job);
    }
    // Only a result counts as a change, since the panel works out its tables again on each.
    if let Some(compiled) = overview.bypass_change_detection().task.take() {
        overview.notes = compiled.notes.all();
        overview.cruise = Some(compiled.cruise);
    }
    busy.0 |= overview.task.is_running();
}

pub fn write(world: &mut World, kind: TableKind, path: &Path) -> Result<()> {
    let _entered = world.resource::<Chosen<Locale>>().enter();
    let subject = subject(world.resource::<OpenDocument>(), world.get_resource());
    let Some((overview, (document, source))) = world.get_resource::<Overview>().zip(subject) else {
        return Ok(());
    };
    if let Some(Ok(cruise)) = &overview.cruise {
        let report = CruiseReport {
            cruise,
            source,
            notes: &overview.notes,
            kind,
            options: overview.tables,
        };
        report.write(&document.output(path)?)?;
        dialogs::announce_written(world, path, &[]);
    }
    Ok(())
}
