//! Doubts the columns that say how many trees a row stands for, since every per-hectare figure rests on them.

use super::{Inquiry, values};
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

/// Once the units and the plots are known.
pub fn check(inquiry: &mut Inquiry) {
    if inquiry.mapping.is_own_export {
        return;
    }
    check_area(inquiry);

    // An "expansion factor" beside inches is per acre.
    if is_guessed(inquiry, Field::PerHa) && inquiry.mapping.is_imperial() {
        let column = inquiry
            .mapping
            .columns
            .remove(&Field::PerHa)
            .expect("it was guessed");
        inquiry.mapping.columns.insert(Field::PerAcre, column);
    }

    // A factor that the file has worked out already allows for the count.
    let has_factors = inquiry.mapping.has(Field::PerHa) || inquiry.mapping.has(Field::PerAcre);
    if has_factors && !inquiry.options.settles(Field::Count) {
        inquiry.mapping.columns.remove(&Field::Count);
    }

    if is_guessed(inquiry, Field::Count) {
        let header = inquiry
            .header(inquiry.mapping.columns[&Field::Count].index)
            .into();
        inquiry.notes.warn(SurveyMessage::CountGuessed { header });
    }
}

/// Whether the field is read under a header that could mean something else.
fn is_guessed(inquiry: &Inquiry, field: Field) -> bool {
    let is_weak = |index: usize| {
        headers::read(inquiry.header(index)).is_some_and(|reading| reading.is_weak())
    };
    !inquiry.options.settles(field) && inquiry.mapping.index(field).is_some_and(is_weak)
}

fn check_area(inquiry: &mut Inquiry) {
    let Some(area) = inquiry.mapping.get(Field::PlotArea).copied() else {
        return;
    };

    let is_bare = is_guessed(inquiry, Field::PlotArea);
    if is_bare && !is_one_for_each_plot(inquiry, area.index) {
        // It is the area of a crown or of a stem.
        inquiry.mapping.columns.remove(&Field::PlotArea);
    } else if is_bare || (!area.unit_is_stated && area.unit != Some(Unit::M2)) {
        inquiry.notes.warn(SurveyMessage::AreaGuessed {
            header: inquiry.header(area.index).into(),
            unit: area.unit.unwrap_or(Unit::M2).to_string(),
        });
    }
}

fn is_one_for_each_plot(inquiry: &Inquiry, column: usize) -> bool {
    let table = inquiry.table;
    let plot_of = |row: usize| {
        [Field::Stand, Field::Plot].map(|field| {
            inquiry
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

/// A mapped row is one tree, so a count beside it is likelier of its stems or of something else.
pub fn drop_count_of_mapped_trees(
    table: &Table,
    mapping: &mut Mapping,
    options: &ImportOptions,
    notes: &mut Notes,
) {
    if options.settles(Field::Count) || mapping.is_own_export || mapping.is_fvs() {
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
