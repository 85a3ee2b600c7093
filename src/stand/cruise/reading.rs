//! Reads a survey once, and works out all its plots in parallel.

use super::{
    Cruise, Plan, Plot, Request,
    change::{Change, Remeasured},
    doubts::{self, PlotFindings, Remarks},
    plot::{self, Place, TalliedTree},
    strata::Numbering,
};
use crate::{
    base::{
        Error, Phrase, Result, Store, bail,
        notes::Notes,
        progress::{Progress, Stage},
    },
    forest::{
        figures::CountedTree,
        sample::{AreaSource, Sample},
        sampling::Membership,
        species::Catalogue,
        stats,
        value::Market,
    },
    stand::{
        StandMessage,
        scene::{self, Scene, Source},
    },
    survey::{Estimated, SamplePlot, Stand, Tree},
};
use rayon::prelude::*;
use std::sync::{
    Arc,
    atomic::{AtomicUsize, Ordering},
};

const UNNUMBERED: Membership = Membership {
    stratum: 0,
    cluster: 0,
};

/// What is the same for all the plots.
struct Reader<'a> {
    source: &'a Source,
    store: &'a Store,
    catalogue: Arc<Catalogue>,
    market: &'a Market,
    request: &'a Request,
}

enum Outcome {
    Read(Box<Plot>, Remarks),
    /// The plot was not measured at the visit that is asked for.
    NotVisited,
    /// Its rows give no trees, though they do not say that it has none.
    Unreadable(Error),
}

/// `notes` gets what concerns the whole file, and each warning about a plot under that plot's name.
pub fn compile(
    source: &Source,
    store: &Store,
    market: &Market,
    request: &Request,
    notes: &mut Notes,
    progress: Progress,
) -> Result<Cruise> {
    if scene::is_scan(&store.file(&source.stand)) {
        bail!(StandMessage::CruiseOfScan);
    }
    let in_file = |error: Error| error.within(source.stand.display());
    let (survey, catalogue) = scene::read_whole_survey(source, store, notes)?;
    let sample = survey
        .into_sample_plots(&source.tract, notes)
        .map_err(in_file)?;
    let catalogue = Arc::new(catalogue);
    let reader = Reader {
        source,
        store,
        catalogue,
        market,
        request,
    };

    let done = AtomicUsize::new(0);
    let read = |plot: &SamplePlot| {
        let before = done.fetch_add(1, Ordering::Relaxed);
        progress(Stage::counted(
            Phrase("progress-summarising"),
            before,
            sample.plots.len(),
        ))?;
        let mut own = notes.fork();
        Ok((reader.read(plot, &mut own), own))
    };
    let outcomes: Vec<(Result<Outcome>, Notes)> =
        sample.plots.par_iter().map(read).collect::<Result<_>>()?;

    let mut numbering = Numbering::default();
    let mut plots = Vec::new();
    let mut findings = PlotFindings::default();
    let mut plot_notes = Vec::new();
    for (sampled, (outcome, mut own)) in sample.plots.iter().zip(outcomes) {
        let name = sampled.name.clone();
        let at_plot = |error: Error| match name.is_empty() {
            true => in_file(error),
            false => in_file(error.at(StandMessage::InPlot { plot: name.clone() })),
        };
        match outcome.map_err(at_plot)? {
            Outcome::Read(plot, remarks) => {
                findings.add(&name, remarks);
                let membership =
                    numbering.add(sampled.stratum.as_deref(), sampled.cluster.as_deref());
                plots.push(Plot {
                    membership,
                    ..*plot
                });
            }
            Outcome::NotVisited => findings.not_visited.push(name.clone()),
            Outcome::Unreadable(error) => {
                own.warn(error.message());
                findings.unreadable.push(name.clone());
            }
        }
        plot_notes.push((name, own));
    }
    notes.absorb_parts(plot_notes, scene::matters_among_many_plots);
    if plots.is_empty() {
        return Err(in_file(Error::input(match source.import.visit.clone() {
            Some(visit) if findings.unreadable.is_empty() => StandMessage::NoPlotHasVisit { visit },
            _ => StandMessage::NoPlotIsReadable,
        })));
    }

    let listed = sample.plots.len();
    let stated_count = source
        .tract
        .plot_count
        .map(|count| count as usize)
        .or(sample.stated_count.filter(|count| *count >= listed));
    if let Some(count) = stated_count {
        let Some(unlisted) = count.checked_sub(listed) else {
            bail!(StandMessage::TooFewPlotsStated { count, listed });
        };
        if unlisted > 0 && (source.tract.strata.is_some() || source.tract.cluster.is_some()) {
            bail!(StandMessage::UnlistedPlotsHaveNoGroup { count: unlisted });
        }
        // If the others were all visited twice, so were these.
        let changes: Option<Vec<&Change>> = plots.iter().map(|plot| plot.change.as_ref()).collect();
        let change = changes.map(|changes| Change::none_in(changes[0].years));
        let empty = |_| Plot {
            change: change.clone(),
            ..reader.without_rows(numbering.add(None, None))
        };
        plots.extend((0..unlisted).map(empty));
    }
    findings.is_count_stated = stated_count.is_some();

    let (strata, tract_area_ha) = numbering.finish(&source.tract, notes)?;
    let cruise = Cruise {
        plots,
        strata,
        tract_area_ha,
        operations: request
            .plan
            .as_ref()
            .map(Plan::operations)
            .unwrap_or_default(),
        currency: market.currency().into(),
        years: request.plan.as_ref().map(Plan::years).unwrap_or_default(),
    };
    let stocked = cruise.plots.iter().filter(|plot| !plot.trees.is_empty());
    findings.report_on_trees(stocked.count(), market, &reader.catalogue, notes);
    doubts::report_plot_size(source, notes);
    doubts::report(&cruise, &findings, request, notes)?;
    Ok(cruise)
}

impl Reader<'_> {
    fn is_species(&self) -> impl Fn(&str) -> bool {
        |name| self.catalogue.is_species(name)
    }

    /// Among the plot's first `count` visits, returns the one of that name, or else the last, if it tells what stood there.
    fn usable_visit(
        &self,
        sampled: &SamplePlot,
        name: Option<&str>,
        count: usize,
    ) -> Option<usize> {
        let Some(name) = name else {
            return sampled.last_usable_visit(count, &self.is_species());
        };
        let named = sampled.visit_named(name).filter(|visit| *visit < count);
        named.filter(|visit| sampled.tells_what_stands(*visit, &self.is_species()))
    }

    fn read(&self, sampled: &SamplePlot, notes: &mut Notes) -> Result<Outcome> {
        let visit = self.usable_visit(sampled, self.source.import.visit.as_deref(), usize::MAX);
        let Some(visit) = visit else {
            return Ok(Outcome::NotVisited);
        };
        let stand = match sampled.stand(visit, &self.is_species(), notes) {
            Ok(stand) => self.filled(stand, notes)?,
            Err(error) => return Ok(Outcome::Unreadable(error)),
        };

        let trees = self.counted(&stand);
        let mut remarks = Remarks::of(&trees, stand.is_synthetic());
        let mut plot = Plot {
            name: sampled.name.clone(),
            visit: sampled.visit_name(visit).into(),
            is_bare: stand.trees.is_empty(),
            place: place_of(&stand),
            figures: plot::figures_of(&trees),
            trees: trees.iter().map(|tree| self.tallied(tree)).collect(),
            change: self.change(sampled, visit, &trees),
            ..self.without_rows(UNNUMBERED)
        };
        if let Some(plan) = self
            .request
            .plan
            .as_ref()
            .filter(|_| !plot.trees.is_empty())
        {
            let scene = Scene::on_level_ground(self.source, self.store, stand, &self.catalogue);
            (plot.forecast, remarks.on_growth) = plan.grow(scene)?;
        }
        Ok(Outcome::Read(Box::new(plot), remarks))
    }

    fn without_rows(&self, membership: Membership) -> Plot {
        Plot {
            name: String::new(),
            visit: String::new(),
            membership,
            is_bare: true,
            place: None,
            figures: plot::figures_of(&[]),
            trees: Vec::new(),
            change: None,
            forecast: self
                .request
                .plan
                .as_ref()
                .map(Plan::of_empty_plot)
                .unwrap_or_default(),
        }
    }

    /// Estimates what the stand lacks. It fails if there are trees, and nothing tells how many a hectare has.
    fn filled(&self, mut stand: Stand, notes: &mut Notes) -> Result<Stand> {
        if stand.trees.is_empty() {
            return Ok(stand);
        }
        scene::fill_gaps(self.source, self.store, &mut stand, &self.catalogue, notes)?;
        let has_live_trees = stand.trees.iter().any(Tree::is_live);
        match Sample::of(&stand).source {
            AreaSource::Unknown if has_live_trees => bail!(StandMessage::CruiseNeedsPlotSize),
            AreaSource::Inferred => notes.warn(StandMessage::CruiseAreaInferred),
            _ => {}
        }
        Ok(stand)
    }

    fn counted<'a>(&'a self, stand: &'a Stand) -> Vec<CountedTree<'a>> {
        let sample = Sample::of(stand);
        let live = Vec::from_iter(sample.live().into_iter().map(|row| &stand.trees[row]));
        let counted = |tree: &'a Tree| {
            CountedTree::new(tree, &self.catalogue, self.market, sample.weight(tree))
        };
        stats::without_seedlings(&live)
            .into_iter()
            .map(counted)
            .collect()
    }

    fn tallied(&self, tree: &CountedTree) -> TalliedTree {
        let species = match self.catalogue.name_of_number(tree.record) {
            Some(latin) => format!("{latin} ({})", tree.record.species).into(),
            None => tree.record.species.clone(),
        };
        TalliedTree::new(tree, species)
    }

    /// Gives `None` if the plot has no earlier visit that can be read.
    fn change(&self, sampled: &SamplePlot, visit: usize, after: &[CountedTree]) -> Option<Change> {
        let earlier = self.usable_visit(sampled, self.request.since.as_deref(), visit)?;
        let unsaid = &mut Notes::default();
        let stand = sampled.stand(earlier, &self.is_species(), unsaid).ok()?;
        let stand = self.filled(stand, unsaid).ok()?;

        let before = self.counted(&stand);
        let records = Vec::from_iter(before.iter().map(|tree| tree.record.clone()));
        let sightings = sampled.history.sightings(&records, visit);
        let years = sampled
            .history
            .years()
            .and_then(|years| years[visit].checked_sub(years[earlier]));
        let trees = Remeasured {
            before: &before,
            sightings: &sightings,
            after,
        };
        Some(Change::between(&trees, years.filter(|years| *years > 0)))
    }
}

fn place_of(stand: &Stand) -> Option<Place> {
    let is_mapped = |tree: &Tree| !tree.estimated.has(Estimated::POSITION);
    let extent = stand
        .tree_extent()
        .filter(|_| stand.trees.iter().any(is_mapped));
    let on_globe = stand.frame.as_ref().zip(extent);
    let degrees = on_globe.and_then(|(frame, extent)| frame.degrees(extent.centre()));
    let degrees = degrees.or(stand.plot_degrees).map(Place::Degrees);
    degrees.or(extent.map(Place::Trees))
}
