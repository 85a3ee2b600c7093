//! Guesses the units that nobody stated, and checks the stated ones against the values.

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
use std::{f64::consts::PI, ops::RangeInclusive};

/// A real stand stays within these limits. The "large" ones apply to the 95th percentile of its trees.
const MAX_MEDIAN_DBH_M: f64 = 1.2;
const LARGE_DBH_M: RangeInclusive<f64> = 0.012..=2.6;
const MAX_MEDIAN_HEIGHT_M: f64 = 52.0;
const MAX_LARGE_HEIGHT_M: f64 = 90.0;
/// In a list with no heights, the median DBH is at least this. The second limit applies where girths were taped.
const MIN_MEDIAN_DBH_M: f64 = 0.009;
const MIN_MEDIAN_TAPED_DBH_M: f64 = 0.016;
/// Few stands are both taller and more slender than these limits. Those few are mostly eucalypt plantations.
const TALL_STAND_M: f64 = 22.0;
const SLENDER_FOR_TALL_STAND: f64 = 190.0;
/// Few stands are taller than this number of metres, while most are taller than this number of feet.
const RARE_TOP_HEIGHT_M: f64 = 50.0;
/// An area from this number up is in square metres. The largest plots are about 60 ha, and few plots are under 61 m².
const MIN_PLOT_M2: f64 = 61.0;
/// Near breast height a sapling's DBH tends to zero, so a stand lower than this may be more slender.
const SAPLING_HEIGHT_M: f64 = 5.0;
const SAPLING_SLENDERNESS: std::ops::Range<f64> = 260.0..500.0;
/// A column of crown ratios that exceeds this value is in percent.
const MAX_FRACTION: f64 = 1.5;

/// The median ratio of height to diameter, both in metres, lies in this range, from open-grown veterans to thickets.
const SLENDERNESS: RangeInclusive<f64> = 18.0..=260.0;

/// The 2nd, 50th and 95th percentiles of a column, in the file's unit.
#[derive(Clone, Copy)]
struct Spread {
    low: f64,
    middle: f64,
    top: f64,
}

fn spread(table: &Table, mapping: &Mapping, field: Field) -> Option<Spread> {
    let values = mapping.get(field)?.sample(table);
    Some(Spread {
        low: quantile(values.clone(), 0.02)?,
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

/// The stem sizes and heights as they are written, before any unit is known.
struct Sizes {
    /// The stem sizes are diameters here, even where the file gives girths.
    stem: Option<Spread>,
    height: Option<Spread>,
    /// This is the median ratio of height to diameter.
    ratio: Option<f64>,
    is_girth: bool,
}

impl Sizes {
    fn of(table: &Table, mapping: &Mapping, stem_field: Field) -> Self {
        let is_girth = stem_field == Field::Girth;
        let per_diameter = if is_girth { PI } else { 1.0 };
        let stem = spread(table, mapping, stem_field).map(|written| Spread {
            low: written.low / per_diameter,
            middle: written.middle / per_diameter,
            top: written.top / per_diameter,
        });

        Self {
            stem,
            height: spread(table, mapping, Field::Height),
            ratio: paired_ratio(table, mapping, stem_field).map(|ratio| ratio * per_diameter),
            is_girth,
        }
    }

    fn slenderness(&self, (stem_unit, height_unit): (Unit, Unit)) -> Option<f64> {
        self.ratio
            .map(|ratio| ratio * height_unit.size() / stem_unit.size())
    }

    fn median_height_m(&self, unit: Unit) -> Option<f64> {
        self.height.map(|height| height.middle * unit.size())
    }

    fn are_plausible(&self, units @ (stem_unit, height_unit): (Unit, Unit)) -> bool {
        // With no heights to show that they are seedlings, stems this thin are metres read as centimetres.
        let least_median_m = match self.ratio {
            None if self.is_girth => MIN_MEDIAN_TAPED_DBH_M,
            None => MIN_MEDIAN_DBH_M,
            Some(_) => 0.0,
        };
        let stem_fits = self.stem.is_none_or(|stem| {
            (least_median_m..=MAX_MEDIAN_DBH_M).contains(&(stem.middle * stem_unit.size()))
                && LARGE_DBH_M.contains(&(stem.top * stem_unit.size()))
        });

        let height_fits = self.height.is_none_or(|height| {
            height.middle * height_unit.size() <= MAX_MEDIAN_HEIGHT_M
                && height.top * height_unit.size() <= MAX_LARGE_HEIGHT_M
        });

        let are_saplings = self
            .median_height_m(height_unit)
            .is_some_and(|metres| metres < SAPLING_HEIGHT_M);
        let shape_fits = self.slenderness(units).is_none_or(|slenderness| {
            SLENDERNESS.contains(&slenderness)
                || (are_saplings && SAPLING_SLENDERNESS.contains(&slenderness))
        });
        stem_fits && height_fits && shape_fits
    }

    fn is_rarely_so_tall(&self) -> bool {
        self.height
            .is_some_and(|height| height.top > RARE_TOP_HEIGHT_M)
    }

    /// Returns whether the sizes are barely plausible in centimetres and metres, and so may be inches and feet.
    fn could_be_imperial(&self) -> bool {
        let is_tall = self
            .median_height_m(Unit::M)
            .is_some_and(|metres| metres > TALL_STAND_M);
        let is_slender = self
            .slenderness((Unit::CM, Unit::M))
            .is_some_and(|ratio| ratio > SLENDER_FOR_TALL_STAND);
        is_tall && is_slender
    }
}

/// Returns the pairs of stem unit and height unit that surveys use, the likeliest first.
fn usual_units(mapping: &Mapping, sizes: &Sizes) -> Vec<(Unit, Unit)> {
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

    let mut stated = mapping.columns.values().filter_map(|column| column.unit);
    if stated.any(Unit::is_imperial) || mapping.has(Field::PerAcre) {
        usual.insert(0, (Unit::IN, Unit::FT));
    } else if sizes.height.is_none() {
        // Only heights could speak for inches.
        usual.retain(|(stem_unit, _)| !stem_unit.is_imperial());
    }

    if let Some(convention) = mapping.convention {
        let is_thick_enough = |unit: &&Unit| {
            let thinnest_m = convention.thinnest_dbh_cm / 100.0;
            sizes
                .stem
                .is_none_or(|stem| stem.low * unit.size() >= thinnest_m)
        };
        let own = convention.stem_units.iter().filter(is_thick_enough);
        usual.splice(0..0, own.map(|unit| (*unit, Unit::M)));
    }
    usual
}

fn size_units(
    table: &Table,
    mapping: &Mapping,
    stem_field: Field,
    notes: &mut Notes,
) -> (Unit, Unit) {
    let sizes = Sizes::of(table, mapping, stem_field);
    let usual = usual_units(mapping, &sizes);

    let given_stem = mapping.get(stem_field).and_then(|column| column.unit);
    let given_height = mapping.get(Field::Height).and_then(|column| column.unit);
    let agrees = |pair: &&(Unit, Unit)| {
        given_stem.is_none_or(|u| u == pair.0) && given_height.is_none_or(|u| u == pair.1)
    };
    let completed =
        |pair: &(Unit, Unit)| (given_stem.unwrap_or(pair.0), given_height.unwrap_or(pair.1));
    let options: Vec<(Unit, Unit)> = usual
        .iter()
        .filter(agrees)
        .chain(&usual)
        .map(completed)
        .collect();

    // An inventory's own units hold, however many seedlings its table has.
    let has_fixed_units = mapping
        .convention
        .is_some_and(|own| own.units.contains_key(&stem_field));
    let chosen = options
        .iter()
        .copied()
        .find(|units| has_fixed_units || sizes.are_plausible(*units));
    let (stem_unit, height_unit) = chosen.unwrap_or(options[0]);

    let is_conventional = mapping
        .convention
        .is_some_and(|own| own.stem_units.contains(&stem_unit));
    let is_guessed = given_stem.is_none() && sizes.stem.is_some();
    let is_unusual =
        (stem_unit, height_unit) != options[0] || (is_guessed && stem_unit != Unit::CM);

    let field = stem_field.to_string();
    if chosen.is_none() && !mapping.is_own_export {
        let amount = |value: Option<f64>, unit: &str| {
            let known = value.map(|value| {
                SurveyMessage::Amount {
                    value: format!("{value:.1}"),
                    unit: unit.into(),
                }
                .into()
            });
            known.unwrap_or(SurveyMessage::NoAmount.into())
        };

        notes.warn(SurveyMessage::UnlikelySizes {
            dbh: amount(
                sizes
                    .stem
                    .map(|stem| stem.middle * stem_unit.size() * 100.0),
                "cm",
            ),
            height: amount(sizes.median_height_m(height_unit), "m"),
            field,
        });
    } else if is_unusual && !is_conventional {
        let unit = stem_unit.to_string();
        notes.warn(match sizes.height {
            Some(_) if sizes.stem.is_none() => SurveyMessage::UnitGuessed {
                field: Field::Height.to_string(),
                unit: height_unit.to_string(),
            },
            Some(_) => SurveyMessage::SizeUnitsGuessed {
                field,
                unit,
                height_unit: height_unit.to_string(),
            },
            None => SurveyMessage::UnitGuessed { field, unit },
        });
    } else if is_guessed && given_height.is_none() && sizes.could_be_imperial() {
        notes.warn(SurveyMessage::MayBeImperial { field });
    } else if sizes.stem.is_none() && given_height.is_none() && sizes.is_rarely_so_tall() {
        notes.warn(SurveyMessage::HeightsMayBeFeet);
    }

    (stem_unit, height_unit)
}

/// Guesses the unit of plot areas from their size. Small numbers are hectares or acres.
fn area_unit(top: f64, is_imperial: bool) -> Unit {
    match top {
        MIN_PLOT_M2.. => Unit::M2,
        _ if is_imperial => Unit::ACRE,
        _ => Unit::HA,
    }
}

/// Returns the median ratio of height to stem size, in the file's units, among the trees that have both.
fn paired_ratio(table: &Table, mapping: &Mapping, stem_field: Field) -> Option<f64> {
    let stem = mapping.get(stem_field)?;
    let height = mapping.get(Field::Height)?;
    let ratio = |row: usize| Some(height.size(table, row)? / stem.size(table, row)?);
    median(table.spread_rows(20_000).filter_map(ratio))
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
