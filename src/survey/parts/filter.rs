//! Keeps the rows that the user asks for.

use super::plain_name;
use crate::{
    base::{Result, bail, listing, notes::Notes},
    formats::table::Table,
    survey::SurveyMessage,
};
use std::collections::{BTreeMap, BTreeSet};

/// Keeps the rows that have, under each header, one of the wanted values.
pub fn filter(
    mut table: Table,
    filters: &BTreeMap<String, Vec<String>>,
    notes: &mut Notes,
) -> Result<Table> {
    let all = table.row_count();
    for (header, values) in filters {
        let Some(column) = table.find(header) else {
            bail!(SurveyMessage::NoColumnToFilter {
                header: header.clone(),
                headers: listing(&table.headers, 60)
            });
        };

        let wanted: Vec<String> = values.iter().map(|value| plain_name(value)).collect();
        let is_wanted = |row: &usize| wanted.contains(&plain_name(table.get(*row, column)));
        let kept = table.with_rows((0..table.row_count()).filter(is_wanted));
        if kept.row_count() == 0 {
            bail!(SurveyMessage::NoRowPasses {
                header: header.clone(),
                wanted: listing(values, 10),
                found: listing(table.column(column).collect::<BTreeSet<_>>(), 30)
            });
        }
        let blanks = table.column(column).filter(|cell| cell.is_empty()).count();
        if 2 * blanks > table.row_count() && !wanted.contains(&String::new()) {
            notes.warn(SurveyMessage::FilterDropsBlanks {
                header: header.clone(),
                count: blanks,
            });
        }
        table = kept;
    }

    if !filters.is_empty() {
        notes.assume(SurveyMessage::RowsFiltered {
            kept: table.row_count(),
            all,
        });
    }
    Ok(table)
}
