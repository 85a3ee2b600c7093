//! Runs the steps that turn a file's bytes into a survey of plots and visits.

use super::{
    Field, History, ImportOptions, Naming, Preview, Stand, Status,
    columns::{self, Mapping, headers, scales},
    corrections::Correction,
    evidence::{self, ColumnSearch},
    formats::{self, Document},
    georeference::CrsEvidence,
    habitat,
    parts::{self, Plots, Selection, TreeKey, Visit, Visits},
    position_choice,
    positions::PositionColumns,
    records::{RowContext, RowReader},
};
use crate::{
    base::{Result, StoredFile, limits, notes::Notes},
    formats::{
        geo::{Reference, Underlay},
        table::Table,
    },
};
use serde::{Deserialize, Serialize};
use std::{collections::BTreeMap, sync::Arc};

/// A sample of this many rows is enough to recognise a file's system of species codes.
const NAMING_SAMPLE_ROWS: usize = 20_000;

/// What the importer knows besides the file's bytes and the user's options.
pub struct ImportContext<'a> {
    pub file: &'a StoredFile,
    pub is_species: &'a dyn Fn(&str) -> bool,
    /// Whether a species grows in the forests of the United States, if that is known.
    pub is_american: &'a dyn Fn(&str) -> Option<bool>,
    pub underlays: Vec<Underlay>,
}

/// A whole file, with its columns understood and its plots told apart.
#[derive(Serialize, Deserialize)]
pub struct Survey {
    pub(super) document: Document,
    pub(super) mapping: Mapping,
    pub(super) options: ImportOptions,
    pub(super) crs_evidence: CrsEvidence,
    /// These position columns were chosen for the file as a whole.
    positions: Option<PositionColumns>,
    pub(super) plots: Plots,
    pub(super) plot_list: Arc<[(String, usize)]>,
    pub(super) naming: Naming,
    /// Many rows share an id or a position, at one visit or over several.
    pub(super) has_repeats: bool,
    /// These are laid over the trees of each stand that is made from it.
    pub corrections: Vec<Correction>,
}

/// One plot's rows, or those of plots that open as one.
#[derive(Serialize, Deserialize)]
pub struct OpenPlot {
    pub(super) selection: Selection,
    pub(super) table: Table,
    pub(super) keys: Vec<TreeKey>,
    pub(super) visits: Visits,
}

impl OpenPlot {
    pub fn name(&self) -> Option<&str> {
        self.selection.name.as_deref()
    }

    /// Returns all the plot's visits, or just the one that the user asks for.
    pub fn visits(&self, wanted: Option<&str>) -> Vec<&Visit> {
        match wanted {
            Some(wanted) => self.visits.find(wanted).into_iter().collect(),
            None => self.visits.list.iter().collect(),
        }
    }

    pub fn report_doubt(&self, notes: &mut Notes) {
        self.visits.report_doubt(notes);
    }
}

impl Survey {
    pub fn read(
        bytes: Vec<u8>,
        options: &ImportOptions,
        around: &ImportContext,
        preview: &mut Preview,
        notes: &mut Notes,
    ) -> Result<Self> {
        options.design.check()?;
        let mut document = formats::read(bytes, around.file, options, preview, notes)?;
        number_missing_headers(&mut document.table);
        document.look_for_crs(around.file, notes)?;
        preview.show(&document.table, &Mapping::default());
        document.table = parts::filter(document.table, &options.filters, notes)?;
        let table = &document.table;

        let mut mapping = columns::assign(table, options, around, notes)?;
        if let Some(stands) = &document.fvs_stands {
            stands.set_units(&mut mapping, options);
        }
        let is_open_to_doubt = !mapping.is_own_export && !document.is_one_stand;
        let mut search = ColumnSearch {
            table,
            mapping: &mut mapping,
            options,
            notes,
        };
        if is_open_to_doubt {
            search.complete_columns(around);
        }
        if let Some(joined) = habitat::with_a_row_a_tree(table, &mut mapping, notes)? {
            document.table = joined;
        }

        let table = &document.table;
        let mut search = ColumnSearch {
            table,
            mapping: &mut mapping,
            options,
            notes,
        };
        preview.show(table, search.mapping);
        if let Some(fewer) = is_open_to_doubt
            .then(|| evidence::rows::without_extra_rows(&mut search))
            .flatten()
        {
            document.table = fewer;
        }

        let table = &document.table;
        let mut search = ColumnSearch {
            table,
            mapping: &mut mapping,
            options,
            notes,
        };
        let mut crs_evidence = CrsEvidence {
            stated: document.crs.clone(),
            given: Reference::given(options.crs.as_deref(), None)?.crs,
            has_geometry: document.has_geometry,
            underlays: Vec::new(),
        };
        let positions = position_choice::choose(
            table,
            &mut search.mapping.clone(),
            options,
            &crs_evidence,
            &mut Notes::default(),
        )?;
        crs_evidence.underlays.clone_from(&around.underlays);
        columns::require_size(table, search.mapping)?;

        let has_repeats =
            is_open_to_doubt && evidence::groups::find(&mut search, positions.as_ref());
        if is_open_to_doubt {
            evidence::plots::find(&mut search, positions.as_ref());
        }

        // Units are judged on the whole file, which has more to go by than one plot.
        let has_parts = [Field::Stand, Field::Plot, Field::Visit]
            .iter()
            .any(|field| search.mapping.has(*field));
        let units = evidence::units::settle(
            &mut search,
            around,
            positions.as_ref(),
            !has_parts && !has_repeats,
        );
        scales::settle(table, search.mapping, units, search.notes)?;
        let is_mapped = positions
            .as_ref()
            .is_some_and(|positions| positions.vary(table));
        evidence::weights::check(&mut search, is_mapped);

        // Each plot chooses its positions anew. Until one is chosen, those of the whole file are shown.
        let mut placed = mapping.clone();
        position_choice::keep_only(positions.as_ref(), &mut placed);
        preview.show(table, &placed);

        let plots = Plots::of(table, &mapping, options, notes);
        let mut survey = Self {
            plot_list: plots.list().into(),
            options: options.clone(),
            crs_evidence,
            naming: Naming::default(),
            document,
            mapping,
            positions,
            plots,
            has_repeats,
            corrections: Vec::new(),
        };
        survey.naming = survey.naming();
        preview.part.plots = survey.plot_list.clone();
        let is_named =
            |index: usize| headers::read(&survey.document.table.headers[index]).is_some();
        preview.plots_are_inferred = !options.specifies(Field::Plot)
            && survey
                .mapping
                .index(Field::Plot)
                .is_some_and(|index| !is_named(index));
        Ok(survey)
    }

    fn naming(&self) -> Naming {
        let table = &self.document.table;
        let mut counts: BTreeMap<Arc<str>, usize> = BTreeMap::new();
        if self.plot_list.len() > 1 || self.mapping.has(Field::Visit) {
            let mut notes = Notes::default();
            let mut reader = RowReader::new(self.context(table, &self.mapping, None), &mut notes);
            for name in table
                .spread_rows(NAMING_SAMPLE_ROWS)
                .filter_map(|row| reader.species_on(row))
            {
                *counts.entry(name).or_default() += 1;
            }
        }

        let of_variant = self
            .document
            .fvs_stands
            .as_ref()
            .and_then(|stands| stands.code_system());
        let of_convention = self
            .mapping
            .convention
            .and_then(|own| own.species_codes.as_deref());
        let header = self
            .mapping
            .index(Field::Species)
            .map(|index| &table.headers[index]);
        Naming {
            code_systems: of_variant
                .into_iter()
                .chain(of_convention)
                .map(str::to_owned)
                .collect(),
            header: header.cloned().unwrap_or_default(),
            is_open_to_questions: !self.mapping.is_own_export,
            possible_columns: match self.mapping.has(Field::Species) || self.mapping.is_own_export {
                true => Vec::new(),
                false => evidence::species::possible_columns(table, &self.mapping),
            },
            is_imperial: self.mapping.is_imperial(),
            in_file: counts.into_iter().collect(),
            ..Naming::default()
        }
    }

    /// Builds the stand of the plot and visit that the options choose. The stand keeps the survey if there are other
    /// visits.
    pub fn into_stand(self, preview: &mut Preview, notes: &mut Notes) -> Result<Stand> {
        let plot = self.chosen_plot(notes);
        preview.is_plot_unchosen = plot.is_err() && self.options.plot.is_none();
        let plot = plot?;
        preview.part.visits = plot.visits.names();

        let chosen = plot
            .visits
            .choose(&plot.table, &self.mapping, &self.options, notes)?;
        let all_rows = || Visit::unnamed((0..plot.table.row_count() as u32).collect());
        let visit = chosen.cloned().unwrap_or_else(all_rows);
        let mut stand = self.stand(&plot, &visit, preview, notes)?;
        stand.part.is_piled |= chosen.is_none();
        preview.part = stand.part.clone();

        if plot.visits.list.len() > 1 {
            let survey = Arc::new(self);
            stand.history = Some(Arc::new(History { survey, plot }));
        }
        Ok(stand)
    }

    fn chosen_plot(&self, notes: &mut Notes) -> Result<OpenPlot> {
        let table = &self.document.table;
        let selection = self.plots.choose(
            table,
            &self.mapping,
            self.positions.as_ref(),
            &self.options,
            notes,
        )?;
        Ok(self.open_plot(selection))
    }

    /// Opens every plot by itself, or just the one that the options choose.
    pub fn each_plot(&self, notes: &mut Notes) -> Result<Vec<OpenPlot>> {
        if self.options.plot.is_some() {
            return Ok(vec![self.chosen_plot(notes)?]);
        }
        Ok(self
            .plots
            .each()
            .into_iter()
            .map(|selection| self.open_plot(selection))
            .collect())
    }

    pub(super) fn open_plot(&self, selection: Selection) -> OpenPlot {
        let selection = parts::split_subplots(
            selection,
            &self.document.table,
            &self.mapping,
            self.positions.as_ref(),
        );
        let table = self
            .document
            .table
            .with_rows(selection.rows().into_iter().map(|row| row as usize));
        let positions = self
            .positions
            .as_ref()
            .filter(|positions| positions.vary(&table));
        let keys = TreeKey::each_over_time(&self.mapping, positions);
        OpenPlot {
            visits: Visits::of(&table, &self.mapping, &keys),
            selection,
            table,
            keys,
        }
    }

    pub(super) fn is_polar(&self) -> bool {
        self.positions
            .as_ref()
            .is_some_and(|positions| positions.kind.is_polar())
    }

    pub(super) fn mapping_at(&self, visit: &Visit) -> Mapping {
        match visit.column_number {
            Some(number) => self.mapping.at_visit(number),
            None => self.mapping.clone(),
        }
    }

    pub(super) fn context<'a>(
        &'a self,
        table: &'a Table,
        mapping: &'a Mapping,
        positions: Option<&'a PositionColumns>,
    ) -> RowContext<'a> {
        let sheet = self.document.sheet.as_deref().filter(|name| name.len() > 1);
        RowContext {
            table,
            mapping,
            options: &self.options,
            positions,
            plot: None,
            default_status: sheet
                .and_then(headers::status_named)
                .unwrap_or(Status::Live),
            has_area_by_tree: false,
        }
    }
}

/// Reads a survey's table as it stands, with each row's diameter or girth in the file's own unit.
pub fn table_with_sizes(bytes: Vec<u8>, file: &StoredFile) -> Result<(Table, Vec<Option<f64>>)> {
    let options = &ImportOptions::default();
    let unsaid = &mut Notes::default();
    let mut table = formats::read(bytes, file, options, &mut Preview::default(), unsaid)?.table;
    number_missing_headers(&mut table);

    let around = ImportContext {
        file,
        is_species: &|_| false,
        is_american: &|_| None,
        underlays: Vec::new(),
    };
    let mapping = columns::assign(&table, options, &around, unsaid)?;
    let sizes = (0..table.row_count())
        .map(|row| mapping.stem()?.size(&table, row))
        .collect();
    Ok((table, sizes))
}

fn number_missing_headers(table: &mut Table) {
    if table.headers.is_empty() {
        let is_filled =
            |column: &usize| table.column(*column).take(20).any(|cell| !cell.is_empty());
        let last = (0..limits::COLUMNS).rfind(is_filled).unwrap_or(0);
        table.headers = (0..=last)
            .map(|column| format!("column {}", column + 1))
            .collect();
    }
}
