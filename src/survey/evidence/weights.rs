//! Checks the columns that say how many trees a row stands for, since every per-hectare figure rests on them.

use super::{ColumnSearch, values};
use crate::{
    base::{Amount, Quantity, maths::median, notes::Notes},
    formats::table::Table,
    survey::{
        Field, ImportOptions, SurveyMessage, Unit,
        columns::{Mapping, headers},
        questions::{Answer, Choice, Question, Topic},
    },
};
use std::collections::HashSet;

const SAMPLE_ROWS: usize = 2000;
/// Plots lie between a few square metres and 60 ha.
const PLOT_AREAS_M2: std::ops::Range<f64> = 4.0..600_000.0;

/// Checks the columns of areas, expansion factors and counts. The units and the plots must be known by then.
pub fn check(search: &mut ColumnSearch, is_mapped: bool) {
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

    if is_guessed(search, Field::Count) && !is_mapped {
        let column = search.mapping.columns[&Field::Count];
        let answers = [
            Answer::new(
                SurveyMessage::RowCountsTrees,
                [search.choice(Field::Count, column.index)],
            ),
            Answer::new(
                SurveyMessage::RowCountsTreesPerHectare,
                [search.choice(Field::PerHa, column.index)],
            ),
            Answer::new(
                SurveyMessage::RowIsOneTree,
                [Choice::no_column(Field::Count)],
            ),
        ];
        let header = search.header(column.index).into();
        search.notes.warn(Question::new(
            Topic::Area,
            SurveyMessage::WhatIsCounted { header },
            answers,
        ));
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
        let assumed = area.unit.unwrap_or(Unit::M2);
        let written = median(area.sample(search.table)).unwrap_or(0.0);
        let is_possible = |unit: &Unit| {
            *unit != assumed
                && !area.unit_is_stated
                && PLOT_AREAS_M2.contains(&(written * unit.size()))
        };
        let others = [Unit::M2, Unit::HA, Unit::ACRE]
            .into_iter()
            .filter(is_possible);
        let in_unit = |unit: Unit| {
            let text = SurveyMessage::PlotAreaInUnit {
                unit: unit.to_string(),
                area: Amount(Quantity::Area, written * unit.size(), 0),
            };
            Answer::new(
                text,
                [
                    search.choice(Field::PlotArea, area.index),
                    Choice::Unit(Field::PlotArea, unit),
                ],
            )
        };
        let mut answers = Vec::from_iter([assumed].into_iter().chain(others).map(in_unit));
        answers.push(Answer::new(
            SurveyMessage::NoPlotArea,
            [Choice::no_column(Field::PlotArea)],
        ));
        let header = search.header(area.index).into();
        search.notes.warn(Question::new(
            Topic::Area,
            SurveyMessage::IsColumnPlotArea { header },
            answers,
        ));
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
        let answers = [
            Answer::new(
                SurveyMessage::RowIsOneTree,
                [Choice::no_column(Field::Count)],
            ),
            Answer::new(
                SurveyMessage::RowCountsTrees,
                [Choice::Column(
                    Field::Count,
                    table.name_of_column(count.index),
                )],
            ),
        ];
        notes.warn(Question::new(
            Topic::Area,
            SurveyMessage::WhatIsCounted { header },
            answers,
        ));
    }
}
