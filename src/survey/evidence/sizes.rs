//! Finds a diameter or a height under a strange header, and doubts the unit of diameters.

use super::{Inquiry, values};
use crate::{
    base::{Amount, Quantity, listing, maths::median, notes::Notes, plane::Extent},
    formats::table::Table,
    survey::{
        Field, SurveyMessage, Unit,
        columns::{Column, Mapping, hints},
        design::M2_PER_HA,
        positions::{Frame, Places, distinct},
    },
};
use glam::DVec2;
use std::f64::consts::PI;

const SAMPLE_ROWS: usize = 2000;
/// Fewer trees can follow one another by chance.
const MIN_PAIRS: usize = 5;
/// Diameter and height go together at least this closely in nearly every stand. A column that a header hints at
/// needs only not to contradict it.
const TRACKING_CORRELATION: f64 = 0.6;
const HINTED_CORRELATION: f64 = 0.1;
/// Heights in metres over diameters in centimetres, or feet over inches, and the same for millimetres.
const HEIGHT_PER_DIAMETER: std::ops::RangeInclusive<f64> = 0.02..=12.0;

/// More than even redwoods have, in m²/ha. Millimetres read as centimetres give a hundredfold.
const IMPOSSIBLE_BASAL_AREA: f64 = 400.0;
/// With fewer trees or less room, the rectangle around them says too little of the plot.
const MIN_TREES_FOR_BASAL_AREA: usize = 20;
const MIN_AREA_FOR_BASAL_AREA_M2: f64 = 100.0;

/// Few stands are thicker than this, and many are a tenth as thick.
const RARE_MEDIAN_DBH_CM: f64 = 50.0;

/// The contiguous United States, in degrees. Diameters are taken in inches there.
const UNITED_STATES: Extent = Extent {
    min: DVec2::new(-125.0, 24.5),
    max: DVec2::new(-66.9, 49.0),
};

pub fn find(inquiry: &mut Inquiry) {
    if inquiry.lacks(Field::Dbh) {
        find_stem(inquiry);
    }
    if inquiry.lacks(Field::Height) {
        let stem = inquiry.mapping.stem_field();
        find_hinted(inquiry, Field::Height, stem);
    }
    if inquiry.lacks(Field::CrownWidth) {
        find_hinted(inquiry, Field::CrownWidth, None);
    }
}

fn find_stem(inquiry: &mut Inquiry) {
    free_girths_read_as_crown_bases(inquiry);
    if find_hinted(inquiry, Field::Dbh, Some(Field::Height))
        || find_hinted(inquiry, Field::Girth, Some(Field::Height))
    {
        return;
    }

    let Some(height) = inquiry.mapping.get(Field::Height) else {
        return;
    };
    let tracking = |index: usize| {
        let pairs = pairs(inquiry.table, &inquiry.column(index, Field::Dbh), height)?;
        let ratio = median(pairs.iter().map(|(own, height)| height / own))?;
        let correlation = values::rank_correlation(&pairs);
        let could_be_stem = HEIGHT_PER_DIAMETER.contains(&ratio)
            && !values::are_ids(inquiry.table, index)
            && hints::grouping(inquiry.header(index)).is_none();
        (could_be_stem && correlation >= TRACKING_CORRELATION).then_some((index, correlation))
    };

    let closest = inquiry
        .unread()
        .into_iter()
        .filter_map(tracking)
        .max_by(|a, b| a.1.total_cmp(&b.1));
    if let Some((index, _)) = closest {
        let header = inquiry.header(index).into();
        inquiry
            .notes
            .warn(SurveyMessage::ColumnTracksHeight { header });
    }
}

/// CBH is the crown base height to some, and the circumference at breast height to others.
fn free_girths_read_as_crown_bases(inquiry: &mut Inquiry) {
    let Some(base) = inquiry.mapping.get(Field::CrownBase) else {
        return;
    };
    if inquiry.options.settles(Field::CrownBase)
        || !hints::suggests(inquiry.header(base.index), Field::Girth)
    {
        return;
    }

    let is_above_top = |height: &Column| {
        let [base, top] = [base, height].map(|column| median(column.sample(inquiry.table)));
        base > top
    };
    if inquiry.mapping.get(Field::Height).is_none_or(is_above_top) {
        inquiry.mapping.columns.remove(&Field::CrownBase);
    }
}

/// Takes the first column of numbers that its header hints at, unless it runs against the `other` size.
fn find_hinted(inquiry: &mut Inquiry, field: Field, other: Option<Field>) -> bool {
    let other = other.and_then(|other| inquiry.mapping.get(other));
    let agrees = |index: &usize| {
        let pairs =
            other.and_then(|other| pairs(inquiry.table, &inquiry.column(*index, field), other));
        values::are_amounts(inquiry.table, *index)
            && pairs.is_none_or(|pairs| values::rank_correlation(&pairs) >= HINTED_CORRELATION)
    };

    let mut found: Vec<usize> = inquiry.hinted(field).into_iter().filter(agrees).collect();
    // A class only stands in for the measurement.
    found.sort_by_key(|index| inquiry.header(*index).to_lowercase().contains("class"));
    match found[..] {
        [] => return false,
        [only] => inquiry.settle(field, only),
        [first, ref others @ ..] => {
            inquiry.take(field, first);
            let warning = SurveyMessage::ColumnPreferred {
                field: field.to_string(),
                header: inquiry.header(first).into(),
                others: listing(others.iter().map(|index| inquiry.header(*index)), 4),
            };
            inquiry.notes.warn(warning);
        }
    }
    true
}

/// The values of rows that have both, if there are enough.
fn pairs(table: &Table, first: &Column, second: &Column) -> Option<Vec<(f64, f64)>> {
    let both = |row: usize| Some((first.size(table, row)?, second.size(table, row)?));
    let pairs: Vec<(f64, f64)> = table.spread_rows(SAMPLE_ROWS).filter_map(both).collect();
    (pairs.len() >= MIN_PAIRS).then_some(pairs)
}

/// With no heights, only the place and the size can show that diameters with no unit are not centimetres. `table` is one plot at
/// one visit.
pub fn doubt_centimetres(
    table: &Table,
    mapping: &mut Mapping,
    places: Option<&Places>,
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
    let basal_area = places.and_then(|places| basal_area_m2_ha(table, stem, per_diameter, places));
    let is_american = |places: &Places| {
        places.frame == Frame::Degrees
            && places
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
    } else if places.is_some_and(is_american) {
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

/// Roughly, on the rectangle around the stems. `None` where stems share positions or are too few.
fn basal_area_m2_ha(
    table: &Table,
    stem: &Column,
    per_diameter: f64,
    places: &Places,
) -> Option<f64> {
    let rows = table.spread_rows(SAMPLE_ROWS);
    let points: Vec<DVec2> = rows
        .clone()
        .filter_map(|row| places.metres(table, row))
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
