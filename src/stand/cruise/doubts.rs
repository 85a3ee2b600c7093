//! What a reader must know before trusting a cruise's figures.

use super::{Cruise, Plot, Request};
use crate::{
    base::{
        Amount, List, Quantity, Result, bail, listing,
        notes::{Note, Notes},
    },
    forest::{ForestMessage, figures::CountedTree, species::Catalogue, value::Market},
    stand::{StandMessage, scene::Source},
    survey::Tree,
};
use std::{
    collections::{BTreeMap, BTreeSet},
    f64::consts::PI,
};

const MAX_LISTED: usize = 8;
/// Plots count as numbered in a row if they have at least this share of the numbers up to their highest.
const NUMBERED_SHARE: f64 = 0.6;

/// What one plot adds to the notes on the whole tract.
pub(super) struct Remarks {
    /// It has one tree of each species, with and without a grade, which is all that the notes on prices need.
    examples: Vec<Tree>,
    is_synthetic: bool,
    pub on_growth: Vec<Note>,
}

impl Remarks {
    pub fn of(trees: &[CountedTree], is_synthetic: bool) -> Self {
        let mut examples = Vec::new();
        add_examples(&mut examples, trees.iter().map(|tree| tree.record));
        Self {
            examples,
            is_synthetic,
            on_growth: Vec::new(),
        }
    }
}

fn add_examples<'a>(examples: &mut Vec<Tree>, trees: impl Iterator<Item = &'a Tree>) {
    let key = |tree: &Tree| (tree.kind, tree.surveyed_grade.is_some());
    for tree in trees {
        if examples.iter().all(|other| key(other) != key(tree)) {
            examples.push(tree.clone());
        }
    }
}

/// One kind of note on growth, as the first plot that has it words it.
struct GrowthNote {
    first: Note,
    plot: String,
    count: usize,
    is_same_in_all: bool,
}

/// What has been learnt of the plots while they were read.
#[derive(Default)]
pub(super) struct PlotFindings {
    pub not_visited: Vec<String>,
    pub unreadable: Vec<String>,
    /// The user or the file has said how many plots there are.
    pub is_count_stated: bool,
    examples: Vec<Tree>,
    is_synthetic: bool,
    on_growth: BTreeMap<&'static str, GrowthNote>,
}

impl PlotFindings {
    pub fn add(&mut self, plot: &str, remarks: Remarks) {
        add_examples(&mut self.examples, remarks.examples.iter());
        self.is_synthetic |= remarks.is_synthetic;

        let mut seen = BTreeSet::new();
        for note in remarks.on_growth {
            let kind = match note.message.kind() {
                Some(StandMessage::InYear { message, .. }) => message.variant(),
                _ => note.message.variant(),
            };
            let new = || GrowthNote {
                first: note.clone(),
                plot: plot.into(),
                count: 0,
                is_same_in_all: true,
            };
            let alike = self.on_growth.entry(kind).or_insert_with(new);
            alike.count += usize::from(seen.insert(kind));
            alike.is_same_in_all &= alike.first == note;
        }
    }

    /// A note for each plot would bury the figures, so each kind is said once.
    pub fn report_on_trees(
        &self,
        grown: usize,
        market: &Market,
        catalogue: &Catalogue,
        notes: &mut Notes,
    ) {
        if self.is_synthetic {
            notes.assume(ForestMessage::SyntheticFigures);
        }
        for note in market.notes(&self.examples, catalogue) {
            notes.once(note.message, note.is_warning);
        }
        for alike in self.on_growth.values() {
            let mut message = alike.first.message.clone();
            if !alike.is_same_in_all || alike.count < grown {
                message = StandMessage::InPlotsSuchAs {
                    count: alike.count,
                    plot: alike.plot.clone(),
                    message,
                }
                .into();
            }
            notes.once(message, alike.first.is_warning);
        }
    }
}

pub(super) fn report(
    cruise: &Cruise,
    findings: &PlotFindings,
    request: &Request,
    notes: &mut Notes,
) -> Result<()> {
    report_plots(cruise, findings, notes);
    report_design(cruise, notes);
    report_change(cruise, request, notes)?;

    let percent = (100.0 * cruise.estimated_share_of_volume()).round();
    if percent > 0.0 {
        notes.assume(StandMessage::CruiseVolumeEstimated { percent });
    }
    if request.plan.is_some() {
        notes.assume(StandMessage::CruiseForecast);
    }
    Ok(())
}

/// Repeats the size that the user has given, since all the figures rest on it.
pub(super) fn report_plot_size(source: &Source, notes: &mut Notes) {
    let design = &source.import.design;
    let area = |area_m2: f64| Amount(Quantity::Area, area_m2, 0);
    if let Some(factor) = design.basal_area_factor {
        notes.assume(StandMessage::CruiseByGauge {
            factor: Amount(Quantity::BasalAreaPerLand, factor, 1),
        });
    }
    let circle_m2 = source
        .plot_radius_m
        .map(|radius_m| PI * radius_m * radius_m);
    if let Some(area_m2) = design.area_m2.or(circle_m2) {
        notes.assume(StandMessage::CruiseByArea {
            area: area(area_m2),
        });
    }
    for nested in &design.nested {
        let dbh = Amount(Quantity::Diameter, nested.below_dbh_cm, 1);
        notes.assume(StandMessage::CruiseByNestedPlot {
            dbh,
            area: area(nested.area_m2),
        });
    }
}

fn names<'a>(plots: impl IntoIterator<Item = &'a Plot>) -> List {
    listing(plots.into_iter().map(|plot| &plot.name), MAX_LISTED)
}

fn report_plots(cruise: &Cruise, findings: &PlotFindings, notes: &mut Notes) {
    if !findings.unreadable.is_empty() {
        let plots = listing(&findings.unreadable, MAX_LISTED);
        notes.warn(StandMessage::PlotsUnreadable { plots });
    }
    if !findings.not_visited.is_empty() {
        let plots = listing(&findings.not_visited, MAX_LISTED);
        notes.warn(StandMessage::PlotsNotVisited { plots });
    }

    let empty = cruise.plots.iter().filter(|plot| plot.trees.is_empty());
    let (unlisted, listed): (Vec<&Plot>, Vec<&Plot>) = empty.partition(|plot| plot.name.is_empty());
    if !listed.is_empty() {
        notes.assume(StandMessage::EmptyPlots {
            plots: names(listed),
        });
    }
    if !unlisted.is_empty() {
        notes.assume(StandMessage::UnlistedPlots {
            count: unlisted.len(),
        });
    }

    let in_cruise = cruise.plots.iter().map(|plot| &plot.name);
    let skipped = skipped_numbers(
        in_cruise
            .chain(&findings.not_visited)
            .chain(&findings.unreadable),
    );
    if let Some(skipped) =
        skipped.filter(|skipped| !skipped.is_empty() && !findings.is_count_stated)
    {
        let plots = listing(skipped, MAX_LISTED);
        notes.warn(StandMessage::PlotNumbersSkipped { plots });
    }

    let mut counts = BTreeMap::<&str, usize>::new();
    for plot in cruise.plots.iter().filter(|plot| !plot.visit.is_empty()) {
        *counts.entry(&plot.visit).or_default() += 1;
    }
    if counts.len() > 1 {
        let visits = counts
            .iter()
            .map(|(visit, count)| format!("{visit} ({count})"));
        notes.assume(StandMessage::VisitsDiffer {
            visits: listing(visits, MAX_LISTED),
        });
    }
}

/// Returns the numbers that no plot has, if the plots are numbered from 1. They may be those of plots without trees.
fn skipped_numbers<'a>(names: impl Iterator<Item = &'a String>) -> Option<Vec<u32>> {
    let numbers: BTreeSet<u32> = names.map(|name| name.parse().ok()).collect::<Option<_>>()?;
    let highest = *numbers.last()?;
    let is_in_a_row = numbers.len() as f64 >= NUMBERED_SHARE * f64::from(highest);
    is_in_a_row.then(|| {
        (1..highest)
            .filter(|number| !numbers.contains(number))
            .collect()
    })
}

fn report_design(cruise: &Cruise, notes: &mut Notes) {
    let strata = cruise.strata.iter().enumerate();
    let lone = strata.filter(|(number, _)| cruise.of_stratum(*number).design.unit_count() == 1);
    let lone = listing(lone.map(|(_, stratum)| &stratum.name), MAX_LISTED);
    match (lone.is_empty(), cruise.is_stratified()) {
        (true, _) => notes.assume(StandMessage::SamplingErrorOnly),
        (false, true) => notes.warn(StandMessage::StrataOfOneUnit { strata: lone }),
        (false, false) => notes.warn(StandMessage::CruiseOfOneUnit),
    }
}

fn report_change(cruise: &Cruise, request: &Request, notes: &mut Notes) -> Result<()> {
    let changed = Vec::from_iter(cruise.plots.iter().filter(|plot| plot.change.is_some()));
    if changed.is_empty() {
        return match &request.since {
            Some(visit) => bail!(StandMessage::NoEarlierVisit {
                visit: visit.clone()
            }),
            None => Ok(()),
        };
    }
    if cruise.remeasured().is_none() {
        notes.warn(StandMessage::StratumNotRemeasured);
        return Ok(());
    }

    if changed.len() < cruise.plots.len() {
        notes.assume(StandMessage::SomePlotsRemeasured {
            count: changed.len(),
        });
    }
    let has_lost_track = |plot: &&Plot| plot.change.iter().any(|own| own.has_unaccounted_trees());
    let plots = names(changed.into_iter().filter(has_lost_track));
    if !plots.is_empty() {
        notes.warn(StandMessage::TreesUnaccounted { plots });
    }
    Ok(())
}
