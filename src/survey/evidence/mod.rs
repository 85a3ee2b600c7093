//! Judges columns by their values, where their headers leave something unread.
//!
//! Clear evidence settles a column, and a note says so. Weaker evidence is a warning with its remedy.

mod coordinates;
pub mod groups;
pub mod sizes;
mod species;
pub mod status;
pub mod values;
pub mod weights;

use super::{
    Field, ImportContext, ImportOptions,
    columns::{Column, Mapping, hints},
};
use crate::{base::notes::Notes, formats::table::Table, survey::SurveyMessage};

/// The state of the search for the columns that the headers did not identify.
pub struct ColumnSearch<'a> {
    pub table: &'a Table,
    pub mapping: &'a mut Mapping,
    pub options: &'a ImportOptions,
    pub notes: &'a mut Notes,
}

impl ColumnSearch<'_> {
    /// Looks for what the headers did not give. Plots and visits come later, since they need the positions.
    pub fn complete_columns(&mut self, around: &ImportContext) {
        sizes::find(self);
        species::find(self, around);
        status::find(self);
        coordinates::find(self);
        groups::find_plot_by_header(self);
    }

    /// Returns whether the field is still missing: neither it nor an alternative has a column or was set by the user.
    fn lacks(&self, field: Field) -> bool {
        let is_dealt_with =
            |field: &Field| self.mapping.has(*field) || self.options.specifies(*field);
        !is_dealt_with(&field) && !field.alternatives().iter().any(is_dealt_with)
    }

    fn unread(&self) -> Vec<usize> {
        let columns = 0..self.table.headers.len();
        columns.filter(|index| !self.mapping.uses(*index)).collect()
    }

    /// Returns the unread columns whose headers suggest the field.
    fn hinted(&self, field: Field) -> Vec<usize> {
        let mut columns = self.unread();
        columns.retain(|index| hints::suggests(self.header(*index), field));
        columns
    }

    fn header(&self, index: usize) -> &str {
        &self.table.headers[index]
    }

    fn column(&self, index: usize, field: Field) -> Column {
        Column::new(self.table, index, field, self.options)
    }

    fn assign(&mut self, field: Field, index: usize) {
        let column = self.column(index, field);
        self.mapping.columns.insert(field, column);
    }

    /// Takes the column for the field, and says so in a routine note.
    fn assign_and_note(&mut self, field: Field, index: usize) {
        self.assign(field, index);
        self.notes.assume(SurveyMessage::ColumnFound {
            header: self.header(index).into(),
            field: field.to_string(),
        });
    }
}
