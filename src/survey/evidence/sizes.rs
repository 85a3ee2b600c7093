//! Finds a diameter or a height under an unknown header, and checks the unit of diameters.

use super::{ColumnSearch, values};
use crate::{
    base::{Amount, Quantity, listing, maths::median, notes::Notes, plane::Extent},
    formats::table::Table,
    survey::{
        Field, SurveyMessage, Unit,
        columns::{Column, Mapping, hints},
        design::M2_PER_HA,
        positions::{CoordinateKind, PositionColumns, distinct},
    },
};
use glam::DVec2;
use std::f64::consts::PI;

const SAMPLE_ROWS: usize = 2000;
/// With fewer trees than this, two columns can be correlated by chance.
const MIN_PAIRS: usize = 5;
/// The rank correlation of diameter and height reaches the first value in nearly every stand. A column whose header
/// hints at a size needs only the second.
const TRACKING_CORRELATION: f64 = 0.6;
const HINTED_CORRELATION: f64 = 0.1;
/// The median ratio of height to diameter lies in this range, whether in m over cm, ft over in or m over mm.
const HEIGHT_PER_DIAMETER: std::ops::RangeInclusive<f64> = 0.02..=12.0;

/// Not even redwoods have this basal area, in m²/ha. Reading millimetres as centimetres multiplies it by 100.
const IMPOSSIBLE_BASAL_AREA: f64 = 400.0;
/// With fewer trees or a smaller area, the rectangle around the trees is too poor an estimate of the plot.
const MIN_TREES_FOR_BASAL_AREA: usize = 20;
const MIN_AREA_FOR_BASAL_AREA_M2: f64 = 100.0;

/// Few stands are thicker than this, and many are a tenth as thick.
const RARE_MEDIAN_DBH_CM: f64 = 50.0;

/// This rectangle covers the contiguous United States, in degrees. Diameters are measured in inches there.
const UNITED_STATES: Extent = Extent {
    min: DVec2::new(-125.0, 24.5),
    max: DVec2::new(-66.9, 49.0),
};

pub fn find(search: &mut ColumnSearch) {
    if search.lacks(Field::Dbh) {
        find_stem(search);
    }
    if search.lacks(Field::Height) {
        let stem = search.mapping.stem_field();
        find_hinted(search, Field::Height, stem);
    }
    if search.lacks(Field::CrownWidth) {
        find_hinted(search, Field::CrownWidth, None);
    }
}

fn find_stem(search: &mut ColumnSearch) {
    free_girths_read_as_crown_bases(search);
    if find_hinted(search, Field::Dbh, Some(Field::Height))
        || find_hinted(search, Field::Girth, Some(Field::Height))
    {
        return;
    }

    let Some(height) = search.mapping.get(Field::Height) else {
        return;
    };
    let tracking = |index: usize| {
        let pairs = pairs(search.table, &search.column(index, Field::Dbh), height)?;
        let ratio = median(pairs.iter().map(|(own, height)| height / own))?;
        let correlation = values::rank_correlation(&pairs);
        let could_be_stem = HEIGHT_PER_DIAMETER.contains(&ratio)
            && !values::are_ids(search.table, index)
            && hints::grouping(search.header(index)).is_none();
        (could_be_stem && correlation >= TRACKING_CORRELATION).then_some((index, correlation))
    };

    let closest = search
        .unread()
        .into_iter()
        .filter_map(tracking)
        .max_by(|a, b| a.1.total_cmp(&b.1));
    if let Some((index, _)) = closest {
        let header = search.header(index).into();
        search
            .notes
            .warn(SurveyMessage::ColumnTracksHeight { header });
    }
}

/// Releases a column that was read as the crown base but holds girths. CBH means crown base height to some, and
/// circumference at breast height to others.
fn free_girths_read_as_crown_bases(search: &mut ColumnSearch) {
    let Some(base) = search.mapping.get(Field::CrownBase) else {
        return;
    };
    if search.options.specifies(Field::CrownBase)
        || !hints::suggests(search.header(base.index), Field::Girth)
    {
        return;
    }

    let is_above_top = |height: &Column| {
        let [base, top] = [base, height].map(|column| median(column.sample(search.table)));
        base > top
    };
    if search.mapping.get(Field::Height).is_none_or(is_above_top) {
        search.mapping.columns.remove(&Field::CrownBase);
    }
}

/// Takes the first numeric column whose header hints at the field, unless it is uncorrelated with the `other` size.
fn find_hinted(search: &mut ColumnSearch, field: Field, other: Option<Field>) -> bool {
    let other = other.and_then(|other| search.mapping.get(other));
    let agrees = |index: &usize| {
        let pairs =
            other.and_then(|other| pairs(search.table, &search.column(*index, field), other));
        values::are_amounts(search.table, *index)
            && pairs.is_none_or(|pairs| values::rank_correlation(&pairs) >= HINTED_CORRELATION)
    };

    let mut found: Vec<usize> = search.hinted(field).into_iter().filter(agrees).collect();
    // A class only stands in for the measurement.
    found.sort_by_key(|index| search.header(*index).to_lowercase().contains("class"));
    match found[..] {
        [] => return false,
        [only] => search.assign_and_note(field, only),
        [first, ref others @ ..] => {
            search.assign(field, first);
            let warning = SurveyMessage::ColumnPreferred {
                field: field.to_string(),
                header: search.header(first).into(),
                others: listing(others.iter().map(|index| search.header(*index)), 4),
            };
            search.notes.warn(warning);
        }
    }
    true
}

/// Returns the two columns' values in the rows that have both, or `None` if there are too few.
fn pairs(table: &Table, first: &Column, second: &Column) -> Option<Vec<(f64, f64)>> {
    let both = |row: usize| Some((first.size(table, row)?, second.size(table, row)?));
    let pairs: Vec<(f64, f64)> = table.spread_rows(SAMPLE_ROWS).filter_map(both).collect();
    (pairs.len() >= MIN_PAIRS).then_some(pairs)
}

/// Checks diameters that were assumed to be in centimetres, in a table of one plot at one visit. With no heights, only
/// the basal area, the country and the sizes themselves can show another unit.
pub fn check_centimetres(
    table: &Table,
    mapping: &mut Mapping,
    positions: Option<&PositionColumns>,
    notes: &mut Notes,
) {
    let has_heights = mapping.has(Field::Height);
    let Some(field) = mapping.stem_field().filter(|_| !has_heights) else {
        return;
    };
    let stem = mapping
        .columns
        .get_mut(&field)
        .expect("it is the stem's field");
    if stem.unit_is_stated || stem.unit != Some(Unit::CM) {
        return;
    }

    let per_diameter = if field == Field::Girth { PI } else { 1.0 };
    let basal_area =
        positions.and_then(|positions| basal_area_m2_ha(table, stem, per_diameter, positions));
    let is_american = |positions: &PositionColumns| {
        positions.kind == CoordinateKind::Degrees
            && positions
                .centre(table)
                .is_some_and(|centre| UNITED_STATES.contains(centre))
    };
    if let Some(basal_area) = basal_area
        && basal_area > IMPOSSIBLE_BASAL_AREA
    {
        stem.unit = Some(Unit::MM);
        notes.warn(SurveyMessage::StemsInMillimetres {
            field: field.to_string(),
            basal_area: Amount(Quantity::BasalAreaPerLand, basal_area, 0),
        });
    } else if positions.is_some_and(is_american) {
        notes.warn(SurveyMessage::MayBeInches {
            field: field.to_string(),
        });
    } else if basal_area.is_none() && could_be_millimetres(table, stem, per_diameter) {
        notes.warn(SurveyMessage::MayBeMillimetres {
            field: field.to_string(),
        });
    }
}

fn could_be_millimetres(table: &Table, stem: &Column, per_diameter: f64) -> bool {
    let sizes = stem.sample(table);
    let are_whole = sizes.iter().all(|size| size.fract() == 0.0);
    are_whole && median(sizes).is_some_and(|size| size / per_diameter > RARE_MEDIAN_DBH_CM)
}

/// Estimates the basal area on the rectangle around the stems. Returns `None` if the stems share positions or are too
/// few.
fn basal_area_m2_ha(
    table: &Table,
    stem: &Column,
    per_diameter: f64,
    positions: &PositionColumns,
) -> Option<f64> {
    let rows = table.spread_rows(SAMPLE_ROWS);
    let points: Vec<DVec2> = rows
        .clone()
        .filter_map(|row| positions.metres(table, row))
        .collect();
    let is_mapped =
        points.len() >= MIN_TREES_FOR_BASAL_AREA && distinct(&points) * 2 > points.len();
    let area_m2 = Extent::without_strays(&points)
        .filter(|_| is_mapped)?
        .area();

    let basal_area_m2 =
        |row: usize| Some(PI * (stem.size(table, row)? / per_diameter / 200.0).powi(2));
    let sampled_m2: f64 = rows.clone().filter_map(basal_area_m2).sum();
    let total_m2 = sampled_m2 * table.row_count() as f64 / rows.count() as f64;

    (area_m2 >= MIN_AREA_FOR_BASAL_AREA_M2).then(|| total_m2 / area_m2 * M2_PER_HA)
}
