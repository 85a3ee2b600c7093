//! Summarises or checks every plot of a survey, reading its file once.

use super::{Source, open};
use crate::{
    base::{
        Error, Phrase, Result, Store, listing,
        notes::{Note, Notes},
        progress::{Progress, Stage},
    },
    forest::{
        ForestMessage,
        oddities::{self, Oddity},
        stats::{self, Summary},
        value::Market,
    },
    stand::StandMessage,
    survey::{Preview, SamplePlot, SurveyMessage, Tract},
};
use rayon::prelude::*;
use serde::Serialize;
use std::sync::atomic::{AtomicUsize, Ordering};

const MAX_NAMED_PLOTS: usize = 8;

/// Summarises the plots in the order of the file, and each plot's visits in the order of time. The options may choose
/// some of them.
///
/// `notes` gets what concerns the whole file, and each warning about a part under that part's name.
pub fn summarise_each(
    source: &Source,
    store: &Store,
    market: &Market,
    notes: &mut Notes,
    progress: Progress,
) -> Result<Vec<Summary>> {
    if super::is_scan(&store.file(&source.stand)) {
        let scene = open::open(source, store, &mut Preview::default(), notes, progress)?;
        return Ok(vec![stats::summarise(
            &scene.stand,
            &scene.catalogue,
            market,
            0.0,
        )]);
    }

    let in_file = |error: Error| error.within(source.stand.display());
    let (survey, catalogue) = open::read_whole_survey(source, store, notes)?;
    let plots = survey.each_plot(notes).map_err(in_file)?;
    let wanted = source.import.visit.as_deref();
    let parts: Vec<_> = plots
        .iter()
        .flat_map(|plot| {
            plot.visits(wanted)
                .into_iter()
                .map(move |visit| (plot, visit))
        })
        .collect();
    if let Some(visit) = wanted.filter(|_| parts.is_empty()) {
        return Err(in_file(Error::input(StandMessage::NoPlotHasVisit {
            visit: visit.into(),
        })));
    }

    let done = AtomicUsize::new(0);
    let summarise = |&(plot, visit): &(&_, &_)| {
        let before = done.fetch_add(1, Ordering::Relaxed);
        progress(Stage::counted(
            Phrase("progress-summarising"),
            before,
            parts.len(),
        ))?;

        let mut notes = notes.fork();
        let summary = survey
            .stand(plot, visit, &mut Preview::default(), &mut notes)
            .and_then(|mut stand| {
                open::fill_gaps(source, store, &mut stand, &catalogue, &mut notes)?;
                Ok(stats::summarise(&stand, &catalogue, market, 0.0))
            });
        if wanted.is_none() {
            plot.report_doubt(&mut notes);
        }
        Ok((summary, notes))
    };
    let results: Vec<(Result<Summary>, Notes)> =
        parts.par_iter().map(summarise).collect::<Result<_>>()?;

    // If every part has failed, the fault is likely in the options.
    if let Some((Err(error), _)) = results
        .first()
        .filter(|_| results.iter().all(|(summary, _)| summary.is_err()))
    {
        return Err(in_file(error.clone()));
    }

    let mut summaries = Vec::new();
    let mut part_notes = Vec::new();
    for ((plot, visit), (summary, mut own)) in parts.into_iter().zip(results) {
        let summary = summary.unwrap_or_else(|error| {
            own.warn(error.message());
            Summary {
                plot: plot.name().map(str::to_owned),
                visit: Some(visit.name.clone()),
                ..Summary::default()
            }
        });
        let names = [&summary.plot, &summary.visit].into_iter().flatten();
        part_notes.push((names.map(String::as_str).collect::<Vec<_>>().join(" "), own));
        summaries.push(summary);
    }
    notes.absorb_parts(part_notes, matters_among_many_plots);
    Ok(summaries)
}

/// A tree whose values look like a typing error.
#[derive(Serialize)]
pub struct OddTree {
    pub plot: Option<String>,
    pub id: String,
    pub line: u32,
    pub kind: &'static str,
    pub reason: String,
}

/// Looks through every plot at its latest visit, or through those that the options choose.
pub fn odd_trees(source: &Source, store: &Store, notes: &mut Notes) -> Result<Vec<OddTree>> {
    let (survey, catalogue) = open::read_whole_survey(source, store, notes)?;
    let plots = survey.into_sample_plots(&Tract::default(), notes)?.plots;
    let is_species = |name: &str| catalogue.is_species(name);

    let of_plot = |plot: &SamplePlot| {
        let visit = match &source.import.visit {
            Some(name) => plot.visit_named(name),
            None => plot.last_usable_visit(usize::MAX, &is_species),
        };
        let unsaid = &mut Notes::default();
        let mut stand = plot.stand(visit?, &is_species, unsaid).ok()?;
        open::fill_gaps(source, store, &mut stand, &catalogue, unsaid).ok()?;
        let described = |odd: Oddity| OddTree {
            plot: stand.part.plot.clone(),
            id: stand.trees[odd.row].label.to_string(),
            line: stand.trees[odd.row].line,
            kind: odd.kind,
            reason: odd.reason.to_string(),
        };
        Some(Vec::from_iter(
            oddities::find(&stand, &catalogue)
                .into_iter()
                .map(described),
        ))
    };
    let found: Vec<Option<Vec<OddTree>>> = plots.par_iter().map(of_plot).collect();
    let unread = plots.iter().zip(&found).filter(|(_, own)| own.is_none());
    let plots = listing(unread.map(|(plot, _)| &plot.name), MAX_NAMED_PLOTS);
    if !plots.is_empty() {
        notes.warn(StandMessage::PlotsNotChecked { plots });
    }
    Ok(found.into_iter().flatten().flatten().collect())
}

/// Routine notes would bury the table, so only warnings and the account of the columns are kept.
pub fn matters_among_many_plots(note: &Note) -> bool {
    let is_about_columns = matches!(
        note.message.kind(),
        Some(
            SurveyMessage::ColumnsRead { .. }
                | SurveyMessage::ConventionApplies { .. }
                | SurveyMessage::CorrectionsMade { .. }
        )
    );
    let is_about_placing = matches!(
        note.message.kind(),
        Some(ForestMessage::PlacedAtRandom { .. })
    );
    is_about_columns || (note.is_warning && !is_about_placing)
}
