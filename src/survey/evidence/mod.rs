//! Judges columns by their values, where their headers leave something unread.
//!
//! Clear evidence settles a column, and a note says so. Weaker evidence is a warning with its remedy.

pub mod groups;
mod places;
pub mod sizes;
mod species;
pub mod status;
pub mod values;
pub mod weights;

use super::{
    Field, ImportOptions, Surroundings,
    columns::{Column, Mapping, hints},
};
use crate::{base::notes::Notes, formats::table::Table, survey::SurveyMessage};

/// A table while its columns are being judged.
pub struct Inquiry<'a> {
    pub table: &'a Table,
    pub mapping: &'a mut Mapping,
    pub options: &'a ImportOptions,
    pub notes: &'a mut Notes,
}

impl Inquiry<'_> {
    /// Looks for what the headers did not give. Plots and visits come later, since they need the positions.
    pub fn complete_columns(&mut self, around: &Surroundings) {
        sizes::find(self);
        species::find(self, around);
        status::find(self);
        places::find(self);
        groups::find_plot_by_header(self);
    }

    /// Whether neither a column, nor one that gives the same another way, nor the user has dealt with the field.
    fn lacks(&self, field: Field) -> bool {
        let is_dealt_with =
            |field: &Field| self.mapping.has(*field) || self.options.settles(*field);
        !is_dealt_with(&field) && !field.rivals().iter().any(is_dealt_with)
    }

    fn unread(&self) -> Vec<usize> {
        let columns = 0..self.table.headers.len();
        columns.filter(|index| !self.mapping.uses(*index)).collect()
    }

    /// The unread columns whose headers suggest the field.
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

    fn take(&mut self, field: Field, index: usize) {
        let column = self.column(index, field);
        self.mapping.columns.insert(field, column);
    }

    /// Takes the column, and says so in a routine note.
    fn settle(&mut self, field: Field, index: usize) {
        self.take(field, index);
        self.notes.assume(SurveyMessage::ColumnFound {
            header: self.header(index).into(),
            field: field.to_string(),
        });
    }
}
