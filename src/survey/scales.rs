//! Settles the units that nobody stated, and checks the stated ones against the values.

use super::{Field, Unit, columns::Mapping, fields::Quantity};
use crate::{
    base::{
        Message, Result, bail,
        maths::{median, quantile},
        notes::Notes,
    },
    table::Table,
};
use std::{f64::consts::PI, ops::RangeInclusive};

/// Of real stands: the greatest median DBH and height, and what the largest twentieth of the trees may measure.
const MAX_MEDIAN_DBH_M: f64 = 1.2;
const LARGE_DBH_M: RangeInclusive<f64> = 0.012..=2.6;
const MAX_MEDIAN_HEIGHT_M: f64 = 52.0;
const MAX_LARGE_HEIGHT_M: f64 = 90.0;
/// Near breast height a sapling's DBH tends to zero, so a stand lower than this may be more slender.
const SAPLING_HEIGHT_M: f64 = 5.0;
const SAPLING_SLENDERNESS: std::ops::Range<f64> = 260.0..500.0;
/// A crown ratio that runs past this is no fraction.
const MAX_FRACTION: f64 = 1.5;

/// Height over diameter, both in metres, as the median of real stands: from open-grown veterans to thickets.
const SLENDERNESS: RangeInclusive<f64> = 18.0..=260.0;

/// A column's median and upper end, as written.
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

pub fn settle(table: &Table, mapping: &mut Mapping, notes: &mut Notes) -> Result<()> {
    let stem_field = if spread(table, mapping, Field::Dbh).is_some() {
        Field::Dbh
    } else {
        Field::Girth
    };

    let (stem_unit, height_unit) = size_units(table, mapping, stem_field, notes);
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
            Field::X | Field::Y | Field::Distance | Field::Elevation => {
                Some(if mapping.is_fia { Unit::FT } else { Unit::M })
            }
            Field::PlotRadius => None,
            _ if field.quantity() == Quantity::Length => {
                let fits = |unit: &Unit| {
                    values.is_none_or(|v| {
                        v.middle * unit.size() <= height_m.unwrap_or(25.0).max(3.0) * 2.5
                    })
                };

                let as_height = Some(height_unit).filter(|unit| *unit != Unit::CM || top > 30.0);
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
        column.unit = column.unit.or(guess);
    }

    check_ratio(table, mapping)
}

fn size_units(
    table: &Table,
    mapping: &Mapping,
    stem_field: Field,
    notes: &mut Notes,
) -> (Unit, Unit) {
    let stated = |field: Field| mapping.get(field).and_then(|column| column.unit);
    let per_diameter = if stem_field == Field::Girth { PI } else { 1.0 };
    let stem = spread(table, mapping, stem_field).map(|s| Spread {
        middle: s.middle / per_diameter,
        top: s.top / per_diameter,
    });

    let height = spread(table, mapping, Field::Height);
    let ratio = paired_ratio(table, mapping, stem_field).map(|ratio| ratio * per_diameter);
    let is_plausible = |&(stem_unit, height_unit): &(Unit, Unit)| {
        let stem_fits = stem.is_none_or(|s| {
            s.middle * stem_unit.size() <= MAX_MEDIAN_DBH_M
                && LARGE_DBH_M.contains(&(s.top * stem_unit.size()))
        });

        let height_fits = height.is_none_or(|h| {
            h.middle * height_unit.size() <= MAX_MEDIAN_HEIGHT_M
                && h.top * height_unit.size() <= MAX_LARGE_HEIGHT_M
        });

        let are_saplings = height.is_some_and(|h| h.middle * height_unit.size() < SAPLING_HEIGHT_M);
        let slender = ratio.map(|ratio| ratio * height_unit.size() / stem_unit.size());

        stem_fits
            && height_fits
            && slender.is_none_or(|s| {
                SLENDERNESS.contains(&s) || (are_saplings && SAPLING_SLENDERNESS.contains(&s))
            })
    };

    let mut usual = vec![
        (Unit::CM, Unit::M),
        (Unit::MM, Unit::M),
        (Unit::IN, Unit::FT),
        (Unit::M, Unit::M),
        (Unit::MM, Unit::DM),
        (Unit::CM, Unit::DM),
        (Unit::CM, Unit::CM),
        (Unit::MM, Unit::CM),
        (Unit::TENTH_IN, Unit::FT),
        (Unit::CM, Unit::FT),
        (Unit::IN, Unit::M),
    ];

    let any_imperial = mapping
        .columns
        .values()
        .any(|column| column.unit.is_some_and(Unit::is_imperial));

    // ForestGEO tables are in millimetres, where no stem is under 10, but some sites publish centimetres.
    let forestgeo_mm = mapping.is_forestgeo
        && mapping
            .get(stem_field)
            .is_some_and(|c| c.sample(table).iter().all(|&d| d >= 10.0));

    if mapping.is_fia || any_imperial {
        usual.insert(0, (Unit::IN, Unit::FT));
    } else if forestgeo_mm {
        usual.insert(0, (Unit::MM, Unit::M));
    }

    let given_stem = stated(stem_field);
    let given_height = stated(Field::Height);
    let agrees = |pair: &&(Unit, Unit)| {
        given_stem.is_none_or(|u| u == pair.0) && given_height.is_none_or(|u| u == pair.1)
    };
    let completed =
        |pair: &(Unit, Unit)| (given_stem.unwrap_or(pair.0), given_height.unwrap_or(pair.1));

    let options: Vec<_> = usual
        .iter()
        .filter(agrees)
        .chain(&usual)
        .map(completed)
        .collect();

    let chosen = if mapping.is_fia {
        Some(options[0])
    } else {
        options.iter().copied().find(is_plausible)
    };

    let (stem_unit, height_unit) = chosen.unwrap_or(options[0]);
    let field = stem_field.to_string();
    let is_unusual = (stem_unit, height_unit) != options[0]
        || (given_stem.is_none() && stem_unit != Unit::CM && stem.is_some() && !mapping.is_fia);

    if chosen.is_none() && !mapping.is_own_export {
        let amount = |value: Option<f64>, unit: &str| {
            let known = value.map(|value| Message::Amount {
                value: format!("{value:.1}"),
                unit: unit.into(),
            });
            Box::new(known.unwrap_or(Message::NoAmount))
        };

        notes.warn(Message::UnlikelySizes {
            dbh: amount(
                stem.map(|stem| stem.middle * stem_unit.size() * 100.0),
                "cm",
            ),
            height: amount(height.map(|height| height.middle * height_unit.size()), "m"),
            field,
        });
    } else if is_unusual {
        let unit = stem_unit.to_string();
        notes.warn(match height {
            Some(_) => Message::SizeUnitsGuessed {
                field,
                unit,
                height_unit: height_unit.to_string(),
            },
            None => Message::StemUnitGuessed { field, unit },
        });
    }

    (stem_unit, height_unit)
}

/// The median of height over stem size, as written, among trees that have both.
fn paired_ratio(table: &Table, mapping: &Mapping, stem_field: Field) -> Option<f64> {
    let raw = |field: Field| {
        mapping.get(field).map(|column| super::columns::Column {
            unit: None,
            ..*column
        })
    };

    let stem = raw(stem_field)?;
    let height = raw(Field::Height)?;
    let ratio = |row: usize| {
        Some(
            height.value(table, row).filter(|h| *h > 0.0)?
                / stem.value(table, row).filter(|d| *d > 0.0)?,
        )
    };

    median(
        (0..table.row_count())
            .step_by((table.row_count() / 20_000).max(1))
            .filter_map(ratio),
    )
}

/// A tenth of all bearings in grads lie past 360. One or two there are slips of the pen.
fn azimuth_unit(table: &Table, mapping: &Mapping, notes: &mut Notes) -> Unit {
    let column = mapping.get(Field::Azimuth).expect("the caller found it");
    let values = column.sample(table);
    let beyond = values
        .iter()
        .filter(|&&value| value > 360.0 && value <= 400.0)
        .count();

    if column.unit.is_none() && beyond >= 2 && beyond * 25 >= values.len() {
        notes.warn(Message::AzimuthsInGrads { count: beyond });
        return Unit::GRAD;
    }

    Unit::DEG
}

fn check_ratio(table: &Table, mapping: &Mapping) -> Result<()> {
    if let (Some(column), Some(ratio)) = (
        mapping.get(Field::CrownRatio),
        spread(table, mapping, Field::CrownRatio),
    ) && !column.unit_is_stated
        && ratio.top > MAX_FRACTION
        && ratio.middle < 10.0
    {
        let header = &table.headers[column.index];
        bail!(Message::UnclearCrownRatio {
            header: header.to_string(),
            median: ratio.middle,
            top: ratio.top
        });
    }

    Ok(())
}
