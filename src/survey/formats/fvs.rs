//! What the Forest Vegetation Simulator keeps beside its trees: each stand's sampling design and variant.
//!
//! The rules are those of its DESIGN keyword.

use crate::{
    base::{Result, maths::FOOT_M, notes::Notes, text::key},
    formats::table::{
        book::Book,
        number::{self, DecimalMark},
    },
    survey::{
        Design, Field, ImportOptions, NestedPlot, Stand, SurveyMessage, Unit,
        columns::Mapping,
        design::{HA_PER_ACRE, M2_PER_HA, Sampling},
        records::RowContext,
    },
};
use serde::{Deserialize, Serialize};
use std::collections::HashMap;

/// Where the design is blank, FVS assumes a prism of 40 ft²/acre from 5 in DBH up, and a plot of 1/300 acre below that.
const DEFAULT_BASAL_AREA_FACTOR: f64 = 40.0;
const DEFAULT_SMALL_PLOTS_PER_ACRE: f64 = 300.0;
const DEFAULT_BREAK_DBH: f64 = 5.0;
/// No crew tallies more trees of one size on one plot. Larger counts are per acre.
const MAX_TALLY: f32 = 30.0;

const METRIC_VARIANTS: [&str; 2] = ["bc", "on"];

/// The sampling design of one stand, in the units of its FVS variant.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct StandDesign {
    /// A negative factor is the inverse of the large-tree plot's area, in acres or hectares.
    pub basal_area_factor: Option<f64>,
    pub small_plots_per_unit: Option<f64>,
    pub break_dbh: Option<f64>,
    pub plots: Option<f64>,
}

#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Stands {
    /// Each design is listed under its stand's id and its control number. One under the empty name applies to every
    /// stand.
    pub designs: HashMap<String, StandDesign>,
    /// This is the FVS variant of the first stand, in lower case.
    pub variant: String,
}

impl Stands {
    fn design_of(&self, stand: &str) -> Option<&StandDesign> {
        self.designs.get(stand).or(self.designs.get(""))
    }

    /// How many plots the stand's row says there are, those without trees among them.
    pub fn plot_count(&self, stand: &str) -> Option<usize> {
        let count = self.design_of(stand)?.plots? as usize;
        (count <= crate::base::limits::PLOTS).then_some(count)
    }

    /// Reads the stand table that goes with `tree_sheet`, if the workbook or database has one.
    pub fn in_book(book: &mut dyn Book, tree_sheet: &str) -> Result<Option<Self>> {
        let Some(ending) = key(tree_sheet)
            .strip_prefix("fvstreeinit")
            .map(str::to_owned)
        else {
            return Ok(None);
        };
        let wanted = format!("fvsstandinit{ending}");
        let Some(sheet) = book
            .sheets()
            .into_iter()
            .find(|sheet| key(&sheet.name) == wanted)
        else {
            return Ok(None);
        };

        let cells = book.cells(&sheet.name, None)?;
        let headers: Vec<String> = (0..cells.row_count().min(1))
            .flat_map(|row| cells.row(row))
            .map(key)
            .collect();
        let mut stands = Self::default();
        for row in 1..cells.row_count() {
            let text = |header: &str| {
                headers
                    .iter()
                    .position(|own| own == header)
                    .map_or("", |column| cells.get(row, column))
            };
            let value = |header: &str| number::parse(text(header), DecimalMark::Point);
            let design = StandDesign {
                basal_area_factor: value("basalareafactor"),
                small_plots_per_unit: value("invplotsize"),
                break_dbh: value("brkdbh"),
                plots: value("numplots"),
            };

            for name in [text("standid"), text("standcn")]
                .into_iter()
                .filter(|name| !name.is_empty())
            {
                stands.designs.entry(name.into()).or_insert(design.clone());
            }
            if stands.variant.is_empty() {
                stands.variant = key(text("variant"));
            }
        }
        Ok(Some(stands))
    }

    fn is_metric(&self) -> bool {
        METRIC_VARIANTS.contains(&self.variant.as_str())
    }

    /// Returns the system of two-letter species codes that the variant uses.
    pub fn code_system(&self) -> Option<&'static str> {
        match self.variant.as_str() {
            "" => None,
            "bc" => Some("british-columbia"),
            "on" => Some("fvs-ontario"),
            "ak" => Some("fvs-alaska"),
            "sn" => Some("fvs-south"),
            "ne" | "ls" | "cs" => Some("fvs-east"),
            _ => Some("fvs-west"),
        }
    }

    /// Makes the size columns metric for the Canadian variants, unless the user gave their units.
    pub fn set_units(&self, mapping: &mut Mapping, options: &ImportOptions) {
        let metric = [
            (Field::Dbh, Unit::CM),
            (Field::Height, Unit::M),
            (Field::BrokenHeight, Unit::M),
        ];
        for (field, unit) in metric.into_iter().filter(|_| self.is_metric()) {
            if let Some(column) = mapping
                .columns
                .get_mut(&field)
                .filter(|_| !options.units.contains_key(&field))
            {
                column.unit = Some(unit);
            }
        }
    }
}

impl StandDesign {
    fn is_blank(&self) -> bool {
        self.basal_area_factor
            .or(self.small_plots_per_unit)
            .or(self.break_dbh)
            .is_none()
    }

    fn in_metric(&self, is_metric: bool) -> Design {
        /// An acre in m², a square foot in m², and an inch in cm.
        const US_UNITS: (f64, f64, f64) = (HA_PER_ACRE * M2_PER_HA, FOOT_M * FOOT_M, 2.54);
        // The defaults are in US units in every variant.
        let units_of = |given: Option<f64>| {
            if is_metric && given.is_some() {
                (M2_PER_HA, 1.0, 1.0)
            } else {
                US_UNITS
            }
        };

        let factor = self.basal_area_factor.filter(|factor| *factor != 0.0);
        let (land_m2, basal_area_m2, _) = units_of(factor);
        let factor = factor.unwrap_or(DEFAULT_BASAL_AREA_FACTOR);
        let small_plots = self.small_plots_per_unit.filter(|plots| *plots > 0.0);
        let (small_land_m2, ..) = units_of(small_plots);
        let (.., dbh_cm) = units_of(self.break_dbh);

        Design {
            area_m2: (factor < 0.0).then_some(land_m2 / -factor),
            basal_area_factor: (factor > 0.0)
                .then_some(factor * basal_area_m2 / (land_m2 / M2_PER_HA)),
            nested: vec![NestedPlot {
                below_dbh_cm: self.break_dbh.unwrap_or(DEFAULT_BREAK_DBH) * dbh_cm,
                area_m2: small_land_m2 / small_plots.unwrap_or(DEFAULT_SMALL_PLOTS_PER_ACRE),
            }],
        }
    }
}

/// Gives `sampling` the FVS design of the stand whose rows are in `context`.
pub fn adjust(
    sampling: &mut Sampling,
    stands: Option<&Stands>,
    is_whole_stand: bool,
    context: RowContext,
    stand: &Stand,
    notes: &mut Notes,
) {
    let table = context.table;
    let name = context
        .mapping
        .index(Field::Stand)
        .and_then(|column| table.column(column).next());
    let own = stands.and_then(|stands| stands.design_of(name.unwrap_or("")));
    let is_metric = stands.is_some_and(Stands::is_metric);
    let is_given = !sampling.given.is_empty();
    sampling.has_real_area = false;

    let is_tally = stand
        .trees
        .iter()
        .all(|tree| tree.count.fract() == 0.0 && tree.count <= MAX_TALLY);
    match own {
        Some(own) => {
            sampling.of_file = own.in_metric(is_metric);
            // Plots without trees count too, and only the stand's row knows of them.
            let is_all_there = is_whole_stand || context.options.plot.is_none();
            if let Some(plots) = own.plots.filter(|plots| *plots >= 1.0 && is_all_there) {
                sampling.plots = plots as usize;
            }
            if own.is_blank() && !is_given {
                notes.warn(SurveyMessage::FvsDefaultDesign);
            }
        }
        None if is_given => {}
        None if is_tally => notes.warn(SurveyMessage::FvsWithoutDesign),
        None => {
            let per_acre = StandDesign {
                basal_area_factor: Some(-1.0),
                small_plots_per_unit: Some(1.0),
                ..StandDesign::default()
            };
            sampling.of_file = per_acre.in_metric(is_metric);
            notes.assume(SurveyMessage::FvsCountsPerAcre {
                plots: sampling.plots,
            });
        }
    }
}

/// Decodes an FVS crown ratio, given as a fraction. A value of 1 to 9 % is the number of a class ten points wide, and
/// stands for its midpoint.
pub fn crown_ratio(as_percent: f64) -> f64 {
    const CLASS_WIDTH: f64 = 0.1;

    let class = (as_percent * 100.0).round();
    if (1.0..10.0).contains(&class) {
        (class - 0.5) * CLASS_WIDTH
    } else {
        as_percent
    }
}
