//! The user's say on how a file is read.

use super::{Design, Field, Status, Unit};
use serde::{Deserialize, Serialize};
use std::{collections::BTreeMap, ops::Not};

/// Projects store this.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct ImportOptions {
    /// An empty header switches the field off.
    pub columns: BTreeMap<Field, String>,
    pub units: BTreeMap<Field, Unit>,
    pub statuses: BTreeMap<String, Status>,
    /// For each header, the values of the rows to keep.
    #[serde(rename = "where", skip_serializing_if = "BTreeMap::is_empty")]
    pub filters: BTreeMap<String, Vec<String>>,
    #[serde(skip_serializing_if = "Design::is_empty")]
    pub design: Design,
    pub sheet: Option<String>,
    pub plot: Option<String>,
    pub visit: Option<String>,
    pub encoding: Option<String>,
    /// The coordinate system of the files that state none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub crs: Option<String>,
    /// The project was saved in format 1, whose edits name rows. So it keeps the rows and ids that it had then.
    #[serde(skip_serializing_if = "Not::not")]
    pub keeps_format_1_rows: bool,
}

impl ImportOptions {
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

    /// Whether the user has named the field's column, or switched the field off.
    pub fn settles(&self, field: Field) -> bool {
        self.columns.contains_key(&field)
    }

    pub fn switches_off(&self, field: Field) -> bool {
        self.columns.get(&field).is_some_and(String::is_empty)
    }

    /// Takes over whichever of the two is given. An empty name takes an earlier choice of visit back.
    pub fn choose(&mut self, plot: Option<String>, visit: Option<String>) {
        if plot.is_some() && plot != self.plot {
            self.choose_plot(plot);
        }
        if let Some(visit) = visit {
            self.visit = Some(visit).filter(|name| !name.is_empty());
        }
    }

    /// Another plot may not have the visit that was chosen for this one.
    pub fn choose_plot(&mut self, plot: Option<String>) {
        self.plot = plot;
        self.visit = None;
    }
}
