//! Checks the columns that say how many trees a row stands for, since every per-hectare figure rests on them.

use super::{ColumnSearch, values};
use crate::{
    base::notes::Notes,
    formats::table::Table,
    survey::{
        Field, ImportOptions, SurveyMessage, Unit,
        columns::{Mapping, headers},
    },
};
use std::collections::HashSet;

const SAMPLE_ROWS: usize = 2000;

/// Checks the columns of areas, expansion factors and counts. The units and the plots must be known by then.
pub fn check(search: &mut ColumnSearch) {
    if search.mapping.is_own_export {
        return;
    }
    check_area(search);

    // An "expansion factor" beside inches is per acre.
    if is_guessed(search, Field::PerHa) && search.mapping.is_imperial() {
        let column = search
            .mapping
            .columns
            .remove(&Field::PerHa)
            .expect("it was guessed");
        search.mapping.columns.insert(Field::PerAcre, column);
    }

    // A factor that the file has worked out already allows for the count.
    let has_factors = search.mapping.has(Field::PerHa) || search.mapping.has(Field::PerAcre);
    if has_factors && !search.options.specifies(Field::Count) {
        search.mapping.columns.remove(&Field::Count);
    }

    if is_guessed(search, Field::Count) {
        let header = search
            .header(search.mapping.columns[&Field::Count].index)
            .into();
        search.notes.warn(SurveyMessage::CountGuessed { header });
    }
}

/// Returns whether the field is read under a header that could mean something else.
fn is_guessed(search: &ColumnSearch, field: Field) -> bool {
    let is_weak =
        |index: usize| headers::read(search.header(index)).is_some_and(|matched| matched.is_weak());
    !search.options.specifies(field) && search.mapping.index(field).is_some_and(is_weak)
}

fn check_area(search: &mut ColumnSearch) {
    let Some(area) = search.mapping.get(Field::PlotArea).copied() else {
        return;
    };

    let is_bare = is_guessed(search, Field::PlotArea);
    if is_bare && !is_one_for_each_plot(search, area.index) {
        // It is the area of a crown or of a stem.
        search.mapping.columns.remove(&Field::PlotArea);
    } else if is_bare || (!area.unit_is_stated && area.unit != Some(Unit::M2)) {
        search.notes.warn(SurveyMessage::AreaGuessed {
            header: search.header(area.index).into(),
            unit: area.unit.unwrap_or(Unit::M2).to_string(),
        });
    }
}

fn is_one_for_each_plot(search: &ColumnSearch, column: usize) -> bool {
    let table = search.table;
    let plot_of = |row: usize| {
        [Field::Stand, Field::Plot].map(|field| {
            search
                .mapping
                .index(field)
                .map(|index| table.get(row, index))
        })
    };
    let rows = table.spread_rows(SAMPLE_ROWS);

    let plots: HashSet<_> = rows.clone().map(plot_of).collect();
    let with_areas: HashSet<_> = rows
        .map(|row| (plot_of(row), table.get(row, column)))
        .collect();
    plots.len() == with_areas.len()
}

/// Ignores the count column of mapped trees. A mapped row is one tree, so its count is more likely of stems or of
/// something else.
pub fn drop_count_of_mapped_trees(
    table: &Table,
    mapping: &mut Mapping,
    options: &ImportOptions,
    notes: &mut Notes,
) {
    if options.specifies(Field::Count) || mapping.is_own_export || mapping.is_fvs() {
        return;
    }
    let Some(count) = mapping.columns.remove(&Field::Count) else {
        return;
    };

    if values::percent_of(table, count.index, |cell| cell != "1") > 0 {
        let header = table.headers[count.index].clone();
        notes.warn(SurveyMessage::CountUnread { header });
    }
}
