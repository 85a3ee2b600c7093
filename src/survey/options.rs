//! The user's choices about how a file is read.

use super::{Design, Field, Status, Unit};
pub use crate::formats::table::Lines;
use serde::{Deserialize, Serialize};
use std::{collections::BTreeMap, ops::Not};

/// The options for reading one survey. Projects store them.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct ImportOptions {
    /// The user names these columns by their headers. An empty header switches the field off.
    pub columns: BTreeMap<Field, String>,
    pub units: BTreeMap<Field, Unit>,
    pub statuses: BTreeMap<String, Status>,
    /// A row is kept only if, under each of these headers, it has one of the listed values.
    #[serde(rename = "where", skip_serializing_if = "BTreeMap::is_empty")]
    pub filters: BTreeMap<String, Vec<String>>,
    #[serde(skip_serializing_if = "Design::is_empty")]
    pub design: Design,
    pub sheet: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lines: Option<Lines>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub extra_rows: Option<ExtraRows>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub numbered_columns: Option<NumberedColumns>,
    pub plot: Option<String>,
    pub visit: Option<String>,
    pub encoding: Option<String>,
    /// Files that state no coordinate system are taken to be in this one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub crs: Option<String>,
    /// The project was saved in format 1, whose edits name rows. So it keeps the rows and ids that it had then.
    #[serde(skip_serializing_if = "Not::not")]
    pub keeps_format_1_rows: bool,
}

/// What becomes of the rows that seem to be no further trees: copies, means, and other forms for the same trees.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum ExtraRows {
    Drop,
    Keep,
}

/// What columns such as `DBH 1` and `DBH 2` are.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum NumberedColumns {
    Visits,
    Calipers,
    Stems,
}

impl ImportOptions {
    /// As a status code or a species' name, this stands for all those that have no known meaning.
    pub const ANY_OTHER: &str = "*";

    /// Makes the column `header`, now read as `from`, give the field `to`; or no field at all.
    pub fn reassign(&mut self, header: String, from: Option<Field>, to: Option<Field>) {
        self.columns.retain(|_, named| *named != header);
        match (from, to) {
            (_, Some(field)) => drop(self.columns.insert(field, header)),
            (Some(field), None) => drop(self.columns.insert(field, String::new())),
            (None, None) => {}
        }
        self.units
            .retain(|field, _| ![from, to].contains(&Some(*field)));
    }

    /// Returns whether the user has named the field's column, or switched the field off.
    pub fn specifies(&self, field: Field) -> bool {
        self.columns.contains_key(&field)
    }

    pub fn switches_off(&self, field: Field) -> bool {
        self.columns.get(&field).is_some_and(String::is_empty)
    }

    /// Chooses the plot and the visit, where they are given. An empty visit name clears an earlier choice.
    pub fn choose(&mut self, plot: Option<String>, visit: Option<String>) {
        if plot.is_some() && plot != self.plot {
            self.choose_plot(plot);
        }
        if let Some(visit) = visit {
            self.visit = Some(visit).filter(|name| !name.is_empty());
        }
    }

    /// Chooses a plot and clears the visit, which the new plot may not have.
    pub fn choose_plot(&mut self, plot: Option<String>) {
        self.plot = plot;
        self.visit = None;
    }
}
