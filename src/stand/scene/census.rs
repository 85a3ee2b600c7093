//! Summarises every plot and visit of a survey, reading its file once.

use super::{Source, layers::Layers, open};
use crate::{
    base::{Error, Message, Result, notes::Notes},
    forest::stats::{self, Summary},
    survey::Preview,
};
use rayon::prelude::*;

/// In the order of the file, and each plot's visits in the order of time. The options may choose some of them.
///
/// `notes` gets what concerns the whole file, and each warning about a part under that part's name.
pub fn summarise_each(source: &Source, notes: &mut Notes) -> Result<Vec<Summary>> {
    let catalogue = open::catalogue(source)?;
    if super::is_scan(&source.stand) {
        let scene = open::open(source, &mut Preview::default(), notes, super::UNWATCHED)?;
        return Ok(vec![stats::summarise(&scene.stand, &catalogue, 0.0)]);
    }

    let in_file = |error: Error| error.within(source.stand.display());
    let underlays = Layers::open(source, notes)?.underlays();
    let survey = open::read_survey(
        source,
        &catalogue,
        underlays,
        &mut Preview::default(),
        notes,
    )?;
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
        return Err(in_file(Error::input(Message::NoPlotHasVisit {
            visit: visit.into(),
        })));
    }

    let summarise = |&(plot, visit): &(&_, &_)| {
        let mut notes = notes.fork();
        let summary = survey
            .stand(plot, visit, &mut Preview::default(), &mut notes)
            .and_then(|mut stand| {
                open::fill_gaps(source, &mut stand, &catalogue, &mut notes)?;
                Ok(stats::summarise(&stand, &catalogue, 0.0))
            });
        plot.report_doubt(&mut notes);
        (summary, notes)
    };
    let results: Vec<(Result<Summary>, Notes)> = parts.par_iter().map(summarise).collect();

    // A fault of the options would fail them all.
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
    notes.absorb_parts(part_notes);
    Ok(summaries)
}
