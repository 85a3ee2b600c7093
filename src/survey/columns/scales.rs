//! Gives the other columns their units, once those of the stems and the heights are known.

use super::Mapping;
use crate::{
    base::{
        Result, bail,
        maths::{median, quantile},
        notes::Notes,
    },
    formats::table::Table,
    survey::{Field, SurveyMessage, Unit, fields::Quantity},
};

/// An area from this number up is in square metres. The largest plots are about 60 ha, and few plots are under 61 m².
const MIN_PLOT_M2: f64 = 61.0;
/// A column of crown ratios that exceeds this value is in percent.
const MAX_FRACTION: f64 = 1.5;

/// The 50th and 95th percentiles of a column, in the file's unit.
#[derive(Clone, Copy)]
struct Spread {
    middle: f64,
    top: f64,
}

fn spread(table: &Table, mapping: &Mapping, field: Field) -> Option<Spread> {
    let values = mapping.get(field)?.sample(table);
    Some(Spread {
        middle: median(values.clone())?,
        top: quantile(values, 0.95)?,
    })
}

pub fn settle(
    table: &Table,
    mapping: &mut Mapping,
    (stem_unit, height_unit): (Unit, Unit),
    notes: &mut Notes,
) -> Result<()> {
    let stem_field = mapping.stem_field().unwrap_or(Field::Dbh);
    let imperial = height_unit.is_imperial();
    let length = if imperial { Unit::FT } else { Unit::M };
    let height_m =
        spread(table, mapping, Field::Height).map(|height| height.middle * height_unit.size());
    let fields: Vec<Field> = mapping.columns.keys().copied().collect();

    for field in fields {
        let values = spread(table, mapping, field);
        let top = values.map_or(0.0, |values| values.top);
        let guess = match field {
            _ if field == stem_field => Some(stem_unit),
            Field::Dbh | Field::Girth => Some(if imperial { Unit::IN } else { Unit::CM }),
            Field::Height => Some(height_unit),
            Field::Azimuth => Some(azimuth_unit(table, mapping, notes)),
            Field::CrownRatio => (top > MAX_FRACTION).then_some(Unit::PERCENT),
            Field::X | Field::Y | Field::Distance | Field::Elevation => Some(Unit::M),
            Field::PlotArea => Some(area_unit(top, stem_unit.is_imperial())),
            Field::PlotRadius => None,
            _ if field.quantity() == Quantity::Length => {
                /// The stand is taken to be this tall if it has no heights.
                const USUAL_HEIGHT_M: f64 = 25.0;
                /// A crown's median size is plausible up to this many times the median height, which counts as
                /// at least `MIN_HEIGHT_M`. Both are generous bounds, set by judgement.
                const MAX_SIZE_PER_HEIGHT: f64 = 2.5;
                const MIN_HEIGHT_M: f64 = 3.0;
                /// A column whose values stay below this is in metres, even beside heights in centimetres.
                const MIN_TOP_IN_CM: f64 = 30.0;

                let stand_height_m = height_m.unwrap_or(USUAL_HEIGHT_M).max(MIN_HEIGHT_M);
                let largest_m = stand_height_m * MAX_SIZE_PER_HEIGHT;
                let fits = |unit: &Unit| {
                    values.is_none_or(|values| values.middle * unit.size() <= largest_m)
                };

                let as_height =
                    Some(height_unit).filter(|unit| *unit != Unit::CM || top > MIN_TOP_IN_CM);
                as_height
                    .into_iter()
                    .chain([length, Unit::CM])
                    .find(fits)
                    .or(Some(length))
            }
            _ if field.quantity() == Quantity::Angle => Some(Unit::DEG),
            _ => None,
        };

        let column = mapping.columns.get_mut(&field).expect("listed above");
        column.default_to(guess);

        let unit = column.unit;
        for other in mapping
            .combined
            .get_mut(&field)
            .into_iter()
            .flat_map(|(_, others)| others)
        {
            other.default_to(unit);
        }
    }

    check_ratio(table, mapping)
}

/// Guesses the unit of plot areas from their size. Small numbers are hectares or acres.
fn area_unit(top: f64, is_imperial: bool) -> Unit {
    match top {
        MIN_PLOT_M2.. => Unit::M2,
        _ if is_imperial => Unit::ACRE,
        _ => Unit::HA,
    }
}

/// Guesses whether azimuths are in degrees or in grads. A tenth of all bearings in grads lie between 360 and 400.
fn azimuth_unit(table: &Table, mapping: &Mapping, notes: &mut Notes) -> Unit {
    /// Fewer values past 360 than this, or a smaller share than one in 25, are taken for typing errors.
    const MIN_BEYOND: usize = 2;
    const AT_LEAST_ONE_IN: usize = 25;

    let column = mapping.get(Field::Azimuth).expect("the caller found it");
    let values = column.sample(table);
    let beyond = values
        .iter()
        .filter(|&&value| value > 360.0 && value <= 400.0)
        .count();

    if column.unit.is_none() && beyond >= MIN_BEYOND && beyond * AT_LEAST_ONE_IN >= values.len() {
        notes.warn(SurveyMessage::AzimuthsInGrads { count: beyond });
        return Unit::GRAD;
    }

    Unit::DEG
}

/// Refuses crown ratios with no unit that are too large for fractions and too small for percentages.
fn check_ratio(table: &Table, mapping: &Mapping) -> Result<()> {
    const MIN_MEDIAN_PERCENT: f64 = 10.0;

    if let (Some(column), Some(ratio)) = (
        mapping.get(Field::CrownRatio),
        spread(table, mapping, Field::CrownRatio),
    ) && !column.unit_is_stated
        && ratio.top > MAX_FRACTION
        && ratio.middle < MIN_MEDIAN_PERCENT
    {
        let header = &table.headers[column.index];
        bail!(SurveyMessage::UnclearCrownRatio {
            header: header.to_string(),
            median: ratio.middle,
            top: ratio.top
        });
    }

    Ok(())
}
