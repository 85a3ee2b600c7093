//! Takes a survey apart into the sample plots of a cruise, among them those that have no trees.

use super::{
    Field, History, Preview, Stand, Status, Survey, SurveyMessage,
    conventions::Presence,
    corrections::Correction,
    design::M2_PER_HA,
    import::OpenPlot,
    parts::{Selection, Visit, folded_name},
    records::RowReader,
};
use crate::{
    base::{List, Result, bail, limits, listing, notes::Notes},
    formats::table::Table,
};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use std::{
    collections::{BTreeMap, HashSet},
    sync::Arc,
};

/// A message names this many plots, and this many of the headers to choose from.
const MAX_LISTED: usize = 6;
const MAX_HEADERS: usize = 60;

/// What a cruiser knows of the tract and its sample that the rows do not say. Projects store it.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Tract {
    /// These are the headers of the columns that put plots into strata and into clusters.
    pub strata: Option<String>,
    pub cluster: Option<String>,
    pub area_ha: Option<f64>,
    /// This many plots were visited. Those that have no rows had no trees.
    pub plot_count: Option<u32>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub stratum_areas_ha: BTreeMap<String, f64>,
}

impl Tract {
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// Checks that its numbers are usable, since a project file can hold any.
    pub fn check(&self) -> Result<()> {
        let mut areas_ha = self.area_ha.iter().chain(self.stratum_areas_ha.values());
        let bad_area = areas_ha.find(|area_ha| !limits::AREA_M2.contains(&(**area_ha * M2_PER_HA)));
        let bad_count = self
            .plot_count
            .filter(|count| *count as usize > limits::PLOTS);
        match bad_area.copied().or(bad_count.map(f64::from)) {
            Some(found) => bail!(SurveyMessage::UnusableTract { found }),
            None => Ok(()),
        }
    }
}

pub struct SamplePlot {
    pub name: String,
    /// These are its cells in the columns of the [`Tract`].
    pub stratum: Option<String>,
    pub cluster: Option<String>,
    pub history: Arc<History>,
}

pub struct SamplePlots {
    pub plots: Vec<SamplePlot>,
    /// The file says that this many were visited, as an FVS stand's row does. Those without rows had no trees.
    pub stated_count: Option<usize>,
}

/// Some rows of one plot's name, with their stratum and their cluster.
struct Group {
    labels: [Option<String>; 2],
    selection: Selection,
}

impl Survey {
    /// Opens every plot of the file, or of the stand that the options choose.
    pub fn into_sample_plots(mut self, tract: &Tract, notes: &mut Notes) -> Result<SamplePlots> {
        let (selections, fvs_stand) = self.plots.sample(self.options.plot.as_deref())?;
        let is_one_fvs_stand =
            self.mapping.is_fvs() && (fvs_stand.is_some() || !self.mapping.has(Field::Stand));
        let stands = self.document.fvs_stands.as_ref();
        let stated_count = stands
            .filter(|_| is_one_fvs_stand)
            .and_then(|stands| stands.plot_count(fvs_stand.as_deref().unwrap_or("")));
        // With a choice in the options, an FVS plot's factors are not divided among all the plots of its stand.
        if is_one_fvs_stand {
            self.options.plot = Some(fvs_stand.unwrap_or_default());
        }

        let table = &self.document.table;
        let column = |header: &Option<String>| {
            let found = header.as_ref().map(|header| column_named(table, header));
            found.transpose()
        };
        let columns = [column(&tract.strata)?, column(&tract.cluster)?];

        let mut groups = Vec::new();
        let mut in_several_strata = Vec::new();
        for selection in selections {
            let name = selection.name.clone().unwrap_or_default();
            let own = split(selection, table, columns)?;
            if own.iter().any(|group| group.labels[0] != own[0].labels[0]) {
                in_several_strata.push(name);
            }
            groups.extend(own);
        }
        if !in_several_strata.is_empty() && tract.cluster.is_none() {
            notes.warn(SurveyMessage::PlotsInSeveralStrata {
                plots: listing(in_several_strata, MAX_LISTED),
            });
        }

        let names = Vec::from_iter(groups.iter().map(|group| group.selection.name.clone()));
        let strays = self
            .corrections
            .iter()
            .filter(|own| own.adds_between(&names));
        let corrections = List::new(strays.map(Correction::account), MAX_LISTED);
        if !corrections.is_empty() {
            notes.warn(SurveyMessage::AddedToNoPlot { corrections });
        }

        let open = |group: Group| (group.labels, self.open_plot(group.selection));
        let mut opened: Vec<_> = groups.into_par_iter().map(open).collect();
        let visits = opened.iter().map(|(_, plot)| plot.visits.names());
        let proven = HashSet::from_iter(visits.filter(|names| names.len() > 1).flatten());
        for (_, plot) in &mut opened {
            plot.visits.split_like(&proven, &plot.table, &self.mapping);
        }

        let survey = Arc::new(self);
        let sample = |([stratum, cluster], plot): ([Option<String>; 2], OpenPlot)| SamplePlot {
            name: plot.name().unwrap_or_default().into(),
            stratum,
            cluster,
            history: Arc::new(History {
                plot,
                survey: survey.clone(),
            }),
        };
        Ok(SamplePlots {
            plots: opened.into_iter().map(sample).collect(),
            stated_count,
        })
    }
}

fn column_named(table: &Table, header: &str) -> Result<usize> {
    match table.find(header) {
        Some(column) => Ok(column),
        None => bail!(SurveyMessage::NoColumnToGroupBy {
            header: header.into(),
            headers: listing(&table.headers, MAX_HEADERS)
        }),
    }
}

/// Plots are often numbered anew in each stratum or cluster, so rows that differ in those columns are different plots.
fn split(plot: Selection, table: &Table, columns: [Option<usize>; 2]) -> Result<Vec<Group>> {
    let name = plot.name.clone().unwrap_or_default();
    let rows = plot.rows();
    // An empty cell continues the one above, and above the first filled cell it is that one.
    let first_filled = |column: usize| {
        let mut cells = rows.iter().map(|&row| table.get(row as usize, column));
        match cells.find(|cell| !cell.is_empty()) {
            Some(cell) => Ok(cell),
            None => bail!(SurveyMessage::PlotWithoutGroup {
                plot: name.clone(),
                header: table.headers[column].clone(),
                line: rows.first().map_or(1, |&row| table.line(row as usize))
            }),
        }
    };
    let [stratum, cluster] = columns.map(|column| column.map(first_filled).transpose());
    let mut labels = [stratum?, cluster?];

    let folded = |labels: [Option<&str>; 2]| labels.map(|label| label.map(folded_name));
    let mut parts: Vec<([Option<&str>; 2], Vec<u32>)> = vec![(labels, Vec::new())];
    for &row in &rows {
        for (label, column) in labels.iter_mut().zip(columns) {
            let cell = column.map(|column| table.get(row as usize, column));
            *label = cell.filter(|cell| !cell.is_empty()).or(*label);
        }
        let is_own = |other: [Option<&str>; 2]| other == labels || folded(other) == folded(labels);
        match parts.iter_mut().rfind(|(other, _)| is_own(*other)) {
            Some((_, rows)) => rows.push(row),
            None => parts.push((labels, vec![row])),
        }
    }

    let is_whole = parts.len() == 1;
    let group = |(labels, rows): ([Option<&str>; 2], Vec<u32>)| {
        let levels = Vec::from_iter(labels.into_iter().flatten().chain([name.as_str()]));
        Group {
            labels: labels.map(|label| label.map(str::to_owned)),
            selection: match is_whole {
                true => plot.clone(),
                false => Selection {
                    name: Some(levels.join("/")),
                    plots: vec![rows],
                    spacing: None,
                },
            },
        }
    };
    Ok(parts.into_iter().map(group).collect())
}

impl SamplePlot {
    fn visits(&self) -> &[Visit] {
        &self.history.plot.visits.list
    }

    /// The name is empty if the file gives none.
    pub fn visit_name(&self, visit: usize) -> &str {
        &self.visits()[visit].name
    }

    pub fn visit_named(&self, name: &str) -> Option<usize> {
        let found = self.history.plot.visits.find(name)?;
        self.visits().iter().position(|own| own.name == found.name)
    }

    /// Returns the last of the first `count` visits that tells what stands on the plot.
    pub fn last_usable_visit(
        &self,
        count: usize,
        is_species: &dyn Fn(&str) -> bool,
    ) -> Option<usize> {
        (0..count.min(self.visits().len()))
            .rfind(|visit| self.tells_what_stands(*visit, is_species))
    }

    /// A visit without sizes may say that nothing lives there, as after a clear-fell. But its rows may also only carry
    /// the trees on, where the plot was not reached, and an empty column may be for a visit that is still to come.
    pub fn tells_what_stands(&self, number: usize, is_species: &dyn Fn(&str) -> bool) -> bool {
        let History { survey, plot } = &*self.history;
        let visit = &self.visits()[number];
        if self.visits().len() == 1 || visit.has_sizes(&plot.table, &survey.mapping) {
            return true;
        }

        let mapping = survey.mapping_at(visit);
        let mut unsaid = Notes::default();
        let mut reader = RowReader::new(survey.context(&plot.table, &mapping, None), &mut unsaid);
        let is_gone = |row: &&u32| matches!(reader.statuses.presence(**row as usize), Presence::Present(status) if status != Status::Live);
        let are_most_gone = 2 * visit.rows.iter().filter(is_gone).count() > visit.rows.len();
        are_most_gone || self.is_marked_empty(visit, is_species)
    }

    /// Returns the stand at that visit, with its missing values not yet estimated.
    pub fn stand(
        &self,
        number: usize,
        is_species: &dyn Fn(&str) -> bool,
        notes: &mut Notes,
    ) -> Result<Stand> {
        let History { survey, plot } = &*self.history;
        let visit = &self.visits()[number];
        plot.report_doubt(notes);

        let mut of_rows = notes.fork();
        let read = survey.stand(plot, visit, &mut Preview::default(), &mut of_rows);
        if read.is_err() && self.is_marked_empty(visit, is_species) {
            return Ok(Stand::default());
        }
        notes.absorb(of_rows);

        let mut stand = read?;
        stand.history = (self.visits().len() > 1).then(|| self.history.clone());
        Ok(stand)
    }

    fn has_any_size(&self) -> bool {
        let History { survey, plot } = &*self.history;
        self.visits()
            .iter()
            .any(|visit| visit.has_sizes(&plot.table, &survey.mapping))
    }

    /// A cruiser lists a plot that has no trees by one row with neither a species nor a size.
    fn is_marked_empty(&self, visit: &Visit, is_species: &dyn Fn(&str) -> bool) -> bool {
        let History { survey, plot } = &*self.history;
        let ([row], None) = (
            &visit.rows[..],
            visit.column_number.filter(|_| self.has_any_size()),
        ) else {
            return false;
        };
        let mapping = survey.mapping_at(visit);
        let cell = |field: Field| {
            let column = mapping.index(field);
            column.map_or("", |column| plot.table.get(*row as usize, column))
        };
        let has_size = |field: Field| cell(field).contains(|digit| ('1'..='9').contains(&digit));
        let has_species = !cell(Field::Species).is_empty() && is_species(cell(Field::Species));
        !has_species
            && ![Field::Dbh, Field::Girth, Field::Height]
                .into_iter()
                .any(has_size)
    }
}
