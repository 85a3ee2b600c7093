//! Weighs the units that stems and heights could be in, by what trees are like and by the rest of the table.

use super::{ColumnSearch, values};
use crate::{
    base::{
        Amount, Quantity,
        maths::{mean, median, quantile},
        notes::Notes,
        plane::Extent,
    },
    formats::table::{Table, number::DecimalMark},
    survey::{
        Field, ImportContext, SurveyMessage, Unit,
        columns::{Column, Mapping, headers, hints},
        design::M2_PER_HA,
        parts::Time,
        positions::{CoordinateKind, PositionColumns, distinct},
        questions::{Answer, CLEAR_LEAD, Choice, Question, Topic, contenders},
        tree,
    },
};
use glam::DVec2;
use std::f64::consts::PI;

const SAMPLE_ROWS: usize = 2000;

/// The unit of the stems and that of the heights.
pub type SizeUnits = (Unit, Unit);
const METRIC: SizeUnits = (Unit::CM, Unit::M);

/// The pairs that surveys use, each with a weight for how rare it is. All weights here are set by judgement.
const USUAL_UNITS: [(SizeUnits, f64); 11] = [
    (METRIC, 0.0),
    ((Unit::IN, Unit::FT), -2.0),
    ((Unit::MM, Unit::M), -3.0),
    ((Unit::M, Unit::M), -3.0),
    ((Unit::CM, Unit::FT), -5.0),
    ((Unit::IN, Unit::M), -5.0),
    ((Unit::CM, Unit::DM), -6.0),
    ((Unit::MM, Unit::DM), -6.0),
    ((Unit::CM, Unit::CM), -6.0),
    ((Unit::MM, Unit::CM), -6.0),
    ((Unit::TENTH_IN, Unit::FT), -7.0),
];
/// Sizes that weigh less than this in their likeliest units are hardly those of trees.
const UNLIKELY_WEIGHT: f64 = -8.0;

/// A quantity's usual value, and how far its logarithm spreads below and above that.
struct Usual {
    value: f64,
    below: f64,
    above: f64,
}

const NO_LIMIT: f64 = f64::INFINITY;
/// A list may be of saplings, but few are of giants.
const MEDIAN_DBH_CM: Usual = Usual {
    value: 22.0,
    below: 1.5,
    above: 0.8,
};
const LARGE_DBH_CM: Usual = Usual {
    value: 150.0,
    below: NO_LIMIT,
    above: 0.3,
};
/// With no heights to show that they are seedlings, thinner stems are metres that were read as centimetres.
const LEAST_LARGE_DBH_CM: Usual = Usual {
    value: 1.5,
    below: 0.3,
    above: NO_LIMIT,
};
const MEDIAN_HEIGHT_M: Usual = Usual {
    value: 16.0,
    below: 0.9,
    above: 0.7,
};
const LARGE_HEIGHT_M: Usual = Usual {
    value: 55.0,
    below: NO_LIMIT,
    above: 0.2,
};
/// Height over diameter. Near breast height a sapling's DBH tends to zero, so it may be far more slender.
const SLENDERNESS: Usual = Usual {
    value: 70.0,
    below: 0.6,
    above: 0.5,
};
const SAPLING_SLENDERNESS: Usual = Usual {
    value: 70.0,
    below: 0.7,
    above: 0.9,
};
const SAPLING_HEIGHT_M: f64 = 5.0;
const BASAL_AREA_M2_HA: Usual = Usual {
    value: 60.0,
    below: NO_LIMIT,
    above: 0.6,
};

impl Usual {
    fn weight(&self, value: f64) -> f64 {
        let spread = if value < self.value {
            self.below
        } else {
            self.above
        };
        -0.5 * ((value / self.value).ln() / spread).powi(2)
    }
}

/// A column's values, in the file's unit.
#[derive(Clone, Copy)]
struct Spread {
    small: f64,
    middle: f64,
    large: f64,
    mean: f64,
    are_whole: bool,
}

impl Spread {
    fn of(mut values: Vec<f64>) -> Option<Self> {
        /// From this many values on, the largest is left out of `large`, so that one typing error decides nothing.
        const ENOUGH_TO_SPARE_ONE: usize = 4;

        values.sort_by(f64::total_cmp);
        let spared = usize::from(values.len() >= ENOUGH_TO_SPARE_ONE);
        Some(Self {
            small: quantile(values.clone(), 0.02)?,
            middle: median(values.clone())?,
            large: quantile(values[..values.len() - spared].iter().copied(), 0.95)?,
            are_whole: values.iter().all(|value| value.fract() == 0.0),
            mean: mean(values)?,
        })
    }
}

/// The stems and the heights as they are written.
#[derive(Clone, Copy)]
pub struct Sizes {
    stem: Option<Spread>,
    height: Option<Spread>,
    /// The median ratio of height to stem size.
    ratio: Option<f64>,
    is_girth: bool,
    stated: (Option<Unit>, Option<Unit>),
    /// The basal area of the mapped stems in m²/ha, if their sizes are diameters in centimetres.
    basal_area: Option<f64>,
}

impl Sizes {
    pub fn of(
        table: &Table,
        stem: Option<&Column>,
        is_girth: bool,
        height: Option<&Column>,
    ) -> Self {
        let ratio = |row: usize| Some(height?.size(table, row)? / stem?.size(table, row)?);
        let stated = |column: Option<&Column>| column.filter(|column| column.unit_is_stated)?.unit;
        Self {
            stem: stem.and_then(|stem| Spread::of(stem.sample(table))),
            height: height.and_then(|height| Spread::of(height.sample(table))),
            ratio: median(table.spread_rows(SAMPLE_ROWS * 10).filter_map(ratio)),
            is_girth,
            stated: (stated(stem), stated(height)),
            basal_area: None,
        }
    }

    fn in_mapping(table: &Table, mapping: &Mapping) -> Self {
        let field = mapping.stem_field();
        let stem = mapping.stem();
        Self::of(
            table,
            stem,
            field == Some(Field::Girth),
            mapping.get(Field::Height),
        )
    }

    /// The DBH in centimetres that a written stem size of 1 stands for.
    fn cm_per_size(&self, unit: Unit) -> f64 {
        unit.size() * 100.0 / if self.is_girth { PI } else { 1.0 }
    }

    /// How like those of trees the sizes are in these units.
    fn plausibility(&self, (stem_unit, height_unit): SizeUnits) -> f64 {
        /// Few crews measure to a fraction of a millimetre.
        const FRACTIONS_OF_A_MILLIMETRE: f64 = -1.5;

        let to_cm = self.cm_per_size(stem_unit);
        let median_height_m = self.height.map(|height| height.middle * height_unit.size());
        let mut weight = 0.0;
        if let Some(stem) = self.stem {
            weight +=
                MEDIAN_DBH_CM.weight(stem.middle * to_cm) + LARGE_DBH_CM.weight(stem.large * to_cm);
            if self.ratio.is_none() {
                weight += LEAST_LARGE_DBH_CM.weight(stem.large * to_cm);
            }
            if stem_unit == Unit::MM && !stem.are_whole {
                weight += FRACTIONS_OF_A_MILLIMETRE;
            }
        }
        if let Some(height) = self.height {
            weight += MEDIAN_HEIGHT_M.weight(height.middle * height_unit.size());
            weight += LARGE_HEIGHT_M.weight(height.large * height_unit.size());
        }
        if let Some(ratio) = self.ratio {
            // Thin stems are also short, which is one surprise and not two.
            weight /= 2.0;
            let usual = if median_height_m < Some(SAPLING_HEIGHT_M) {
                SAPLING_SLENDERNESS
            } else {
                SLENDERNESS
            };
            weight += usual.weight(100.0 * ratio * height_unit.size() / to_cm);
        }
        weight
            + self
                .basal_area
                .map_or(0.0, |area| BASAL_AREA_M2_HA.weight(area * to_cm * to_cm))
    }

    /// Weighs each pair of units that gives other sizes than the pairs before it. `favour` weighs what else speaks for
    /// a pair.
    fn readings(&self, favour: impl Fn(SizeUnits) -> f64) -> Vec<(SizeUnits, f64)> {
        let (stated_stem, stated_height) = self.stated;
        let is_unusual = |unit: Unit, of_pair: fn(SizeUnits) -> Unit| {
            USUAL_UNITS.iter().all(|(pair, _)| of_pair(*pair) != unit)
        };
        let agrees = |(stem, height): SizeUnits| {
            stated_stem.is_none_or(|unit| unit == stem || is_unusual(unit, |pair| pair.0))
                && stated_height
                    .is_none_or(|unit| unit == height || is_unusual(unit, |pair| pair.1))
        };
        let has_usual_pair = USUAL_UNITS.iter().any(|(pair, _)| agrees(*pair));

        let mut readings: Vec<(SizeUnits, f64)> = Vec::new();
        for (usual, rarity) in USUAL_UNITS
            .into_iter()
            .filter(|(pair, _)| agrees(*pair) || !has_usual_pair)
        {
            let units = (
                stated_stem.unwrap_or(usual.0),
                stated_height.unwrap_or(usual.1),
            );
            let gives_the_same = |(other, _): &(SizeUnits, f64)| {
                (self.stem.is_none() || other.0 == units.0)
                    && (self.height.is_none() || other.1 == units.1)
            };
            if !readings.iter().any(gives_the_same) {
                readings.push((units, rarity + favour(usual) + self.plausibility(units)));
            }
        }
        readings
    }

    /// Returns the likeliest units by the values alone, with their weight.
    pub fn likeliest(&self) -> (SizeUnits, f64) {
        let readings = self.readings(|_| 0.0).into_iter().rev();
        readings
            .max_by(|a, b| a.1.total_cmp(&b.1))
            .expect("some pair agrees")
    }

    pub fn mean_dbh(&self, unit: Unit) -> Amount {
        let mean = self.stem.map_or(0.0, |stem| stem.mean);
        Amount(Quantity::Diameter, mean * self.cm_per_size(unit), 1)
    }

    pub fn mean_height(&self, unit: Unit) -> Amount {
        let mean = self.height.map_or(0.0, |height| height.mean);
        Amount(Quantity::Length, mean * unit.size(), 1)
    }

    fn stem_field(&self) -> Field {
        if self.is_girth {
            Field::Girth
        } else {
            Field::Dbh
        }
    }

    fn answer(&self, (stem_unit, height_unit): SizeUnits, names_height: bool) -> Answer {
        let named = |unit: Unit| {
            SurveyMessage::UnitNamed {
                unit: if unit == Unit::TENTH_IN {
                    "tenths".into()
                } else {
                    unit.to_string()
                },
            }
            .into()
        };
        let names_stem = self.stem.is_some() && self.stated.0.is_none();
        let (dbh, height) = (self.mean_dbh(stem_unit), self.mean_height(height_unit));
        let of_stem = Choice::Unit(self.stem_field(), stem_unit);
        let of_height = Choice::Unit(Field::Height, height_unit);
        match (names_stem, names_height) {
            (true, true) => Answer::new(
                SurveyMessage::InBothUnits {
                    unit: named(stem_unit),
                    height_unit: height_unit.to_string(),
                    dbh,
                    height,
                },
                [of_stem, of_height],
            ),
            (true, false) => Answer::new(
                SurveyMessage::StemsInUnit {
                    unit: named(stem_unit),
                    dbh,
                },
                [of_stem],
            ),
            (false, _) => Answer::new(
                SurveyMessage::HeightsInUnit {
                    unit: named(height_unit),
                    height,
                },
                [of_height],
            ),
        }
    }

    fn question(&self, table: &Table, mapping: &Mapping, readings: &[SizeUnits]) -> Question {
        let names_height = self.height.is_some() && self.stated.1.is_none();
        let is_about_stems =
            readings.iter().any(|units| units.0 != readings[0].0) && self.stem.is_some();
        let field = if is_about_stems {
            self.stem_field()
        } else {
            Field::Height
        };
        let header = mapping
            .index(field)
            .map(|index| table.headers[index].clone())
            .unwrap_or_default();
        let answers = readings
            .iter()
            .map(|units| self.answer(*units, names_height));
        Question::new(Topic::Unit, SurveyMessage::WhichUnit { header }, answers)
    }
}

/// Chooses the units of the stems and the heights, and asks if none clearly win. A basal area can be weighed
/// only if the table `is_one_stand`.
pub fn settle(
    search: &mut ColumnSearch,
    around: &ImportContext,
    positions: Option<&PositionColumns>,
    is_one_stand: bool,
) -> SizeUnits {
    let (table, mapping) = (search.table, &*search.mapping);
    let mut sizes = Sizes::in_mapping(table, mapping);
    if mapping.is_own_export {
        return (
            sizes.stated.0.unwrap_or(Unit::CM),
            sizes.stated.1.unwrap_or(Unit::M),
        );
    }
    let stem = mapping.get(sizes.stem_field());
    if let Some((stem, positions)) = stem
        .filter(|stem| is_one_stand && !stem.unit_is_stated)
        .zip(positions)
    {
        sizes.basal_area = basal_area_m2_ha(table, stem, positions);
    }

    let for_imperial = weight_of_imperial(search, around, positions, &sizes);
    let favour = |(stem_unit, height_unit): SizeUnits| {
        let is_imperial = stem_unit.is_imperial() || height_unit.is_imperial();
        weight_of_convention(mapping, &sizes, stem_unit)
            + if is_imperial { for_imperial } else { 0.0 }
    };
    let readings = sizes.readings(favour);
    let likeliest = contenders(readings.clone(), CLEAR_LEAD)[0];
    let is_conventional = mapping.convention.is_some_and(|own| {
        own.stem_units.contains(&likeliest.0) || own.units.contains_key(&sizes.stem_field())
    });
    let is_expected = likeliest == readings[0].0 || is_conventional;
    // Nobody would think of checking a rare unit, so it must lead by more.
    let contenders = contenders(
        readings,
        if is_expected {
            CLEAR_LEAD
        } else {
            1.5 * CLEAR_LEAD
        },
    );

    let field = sizes.stem_field().to_string();
    if let Some(question) = girth_or_diameter(search, &sizes, likeliest) {
        search.notes.warn(question);
    } else if contenders.len() > 1 {
        search
            .notes
            .warn(sizes.question(table, mapping, &contenders));
    } else if sizes.plausibility(likeliest) < UNLIKELY_WEIGHT && !is_conventional {
        search.notes.warn(SurveyMessage::UnlikelySizes { field });
    } else if !is_expected {
        let field = if sizes.stem.is_some() && sizes.stated.0.is_none() {
            (field, likeliest.0)
        } else {
            (Field::Height.to_string(), likeliest.1)
        };
        search.notes.warn(SurveyMessage::UnitGuessed {
            field: field.0,
            unit: field.1.to_string(),
        });
    }
    likeliest
}

/// Asks whether a column that is headed as a girth holds diameters, if the heights say so.
fn girth_or_diameter(search: &ColumnSearch, sizes: &Sizes, units: SizeUnits) -> Option<Question> {
    /// As diameters, the sizes must weigh this much more.
    const LEAD: f64 = 1.5;

    let index = search
        .mapping
        .index(Field::Girth)
        .filter(|_| sizes.is_girth && !search.options.specifies(Field::Girth))?;
    let as_diameters = Sizes {
        is_girth: false,
        ..*sizes
    };
    let (other_units, weight) = as_diameters.likeliest();
    let answers = [(sizes, units), (&as_diameters, other_units)].map(|(sizes, units)| {
        super::sizes::stem_answer(search, index, sizes.stem_field(), sizes.mean_dbh(units.0))
    });
    (sizes.ratio.is_some() && weight > sizes.likeliest().1 + LEAD)
        .then(|| Question::new(Topic::Size, SurveyMessage::WhichStemColumn, answers))
}

/// Asks again if the sizes of one plot speak clearly against the units of its file.
pub fn check_plot(table: &Table, mapping: &Mapping, notes: &mut Notes) {
    /// Fewer trees may well be unlike the rest.
    const MIN_ROWS: usize = 5;

    let is_asked = || Question::among(&notes.all()).any(|question| question.about == Topic::Unit);
    if table.row_count() < MIN_ROWS || mapping.convention.is_some() || is_asked() {
        return;
    }

    let sizes = Sizes::in_mapping(table, mapping);
    let unit_of = |field: Field| mapping.get(field)?.unit;
    let of_file = (
        unit_of(sizes.stem_field()).unwrap_or(Unit::CM),
        unit_of(Field::Height).unwrap_or(Unit::M),
    );
    let (own, weight) = sizes.likeliest();
    if own != of_file && weight > sizes.plausibility(of_file) + CLEAR_LEAD {
        let mut question = sizes.question(table, mapping, &[of_file, own]);
        if let Some(SurveyMessage::WhichUnit { header }) = question.text.kind() {
            question.text = SurveyMessage::PlotIsUnlikeItsFile {
                header: header.clone(),
            }
            .into();
        }
        notes.warn(question);
    }
}

/// An inventory's own units outweigh any doubt, and its usual one the others.
fn weight_of_convention(mapping: &Mapping, sizes: &Sizes, unit: Unit) -> f64 {
    let Some(convention) = mapping.convention else {
        return 0.0;
    };
    let is_thick_enough = sizes
        .stem
        .is_none_or(|stem| stem.small * sizes.cm_per_size(unit) >= convention.thinnest_dbh_cm);
    match convention.stem_units.iter().position(|own| *own == unit) {
        // Sites that publish centimetres give a decimal, and few that publish millimetres do.
        Some(0)
            if is_thick_enough
                && unit == Unit::MM
                && sizes.stem.is_some_and(|stem| !stem.are_whole) =>
        {
            3.0 * CLEAR_LEAD
        }
        Some(0) if is_thick_enough => 5.0 * CLEAR_LEAD,
        Some(_) if is_thick_enough => 2.0 * CLEAR_LEAD,
        _ => 0.0,
    }
}

/// Weighs what the rest of the table says for inches and feet.
fn weight_of_imperial(
    search: &ColumnSearch,
    around: &ImportContext,
    positions: Option<&PositionColumns>,
    sizes: &Sizes,
) -> f64 {
    const DECISIVE: f64 = 6.0;
    const STRONG: f64 = 3.0;
    const WEAK: f64 = 1.0;
    /// This rectangle covers the contiguous United States, in degrees.
    const UNITED_STATES: Extent = Extent {
        min: DVec2::new(-125.0, 24.5),
        max: DVec2::new(-66.9, 49.0),
    };
    /// A prism's factor from this up is in square feet an acre.
    const MIN_IMPERIAL_FACTOR: f64 = 10.0;

    let (table, mapping) = (search.table, &*search.mapping);
    // An elevation may come from a map or a GPS, in other units than the crew's.
    let stated = || {
        mapping
            .columns
            .iter()
            .filter(|(field, _)| **field != Field::Elevation)
            .filter_map(|(_, column)| column.unit)
    };
    let factor = mapping
        .get(Field::BasalAreaFactor)
        .and_then(|column| median(column.sample(table)));
    if stated().any(Unit::is_imperial) || mapping.has(Field::PerAcre) {
        return DECISIVE;
    }
    if sizes.stated.0.is_some() && sizes.stated.1.is_some() {
        return 0.0;
    }

    let size_column = mapping
        .get(sizes.stem_field())
        .or(mapping.get(Field::Height));
    let in_headers = Vec::from_iter(
        table
            .headers
            .iter()
            .filter_map(|header| headers::unit(header)),
    );
    let degrees = positions
        .filter(|positions| positions.kind == CoordinateKind::Degrees)
        .and_then(|positions| positions.centre(table));
    let has_month_first = |index: &usize| {
        values::are_dates(table, *index)
            && values::percent_of(table, *index, Time::shows_month_first) > 0
    };
    let has_most_species = |is_american: bool| {
        let is_so = |name: &str| (around.is_american)(name) == Some(is_american);
        mapping
            .index(Field::Species)
            .is_some_and(|index| values::percent_of(table, index, is_so) > 50)
    };

    let signs = [
        (factor >= Some(MIN_IMPERIAL_FACTOR), STRONG + WEAK),
        (in_headers.contains(&Unit::FT), STRONG),
        (
            in_headers
                .iter()
                .any(|unit| [Unit::MM, Unit::CM, Unit::M].contains(unit)),
            -2.0 * WEAK,
        ),
        (
            size_column.is_some_and(|column| column.mark == DecimalMark::Comma),
            -STRONG,
        ),
        (
            size_column.is_some_and(|column| hints::is_foreign(search.header(column.index))),
            -STRONG,
        ),
        (
            degrees.is_some_and(|centre| UNITED_STATES.contains(centre)),
            2.0 * WEAK,
        ),
        (
            degrees.is_some_and(|centre| !UNITED_STATES.contains(centre)),
            -STRONG,
        ),
        (
            (0..table.headers.len()).any(|index| has_month_first(&index)),
            WEAK,
        ),
        (has_most_species(true), WEAK),
        (has_most_species(false), -STRONG),
    ];
    signs
        .into_iter()
        .filter(|(is_seen, _)| *is_seen)
        .map(|(_, weight)| weight)
        .sum()
}

/// Estimates the basal area on the rectangle around the stems, taking their sizes for diameters in centimetres.
fn basal_area_m2_ha(table: &Table, stem: &Column, positions: &PositionColumns) -> Option<f64> {
    /// With fewer trees or a smaller area, the rectangle is too poor an estimate of the plot.
    const MIN_TREES: usize = 20;
    const MIN_AREA_M2: f64 = 100.0;
    /// More stems than this are those of many quadrats, each with its own origin.
    const MAX_STEMS_PER_M2: f64 = 3.0;

    let rows = table.spread_rows(SAMPLE_ROWS);
    let points = Vec::from_iter(rows.clone().filter_map(|row| positions.metres(table, row)));
    let is_mapped = points.len() >= MIN_TREES && distinct(&points) * 2 > points.len();
    let area_m2 = Extent::without_strays(&points)
        .filter(|_| is_mapped)?
        .area();

    let basal_area_m2 = |row: usize| stem.size(table, row).map(tree::basal_area_m2);
    let sampled_m2: f64 = rows.clone().filter_map(basal_area_m2).sum();
    let total_m2 = sampled_m2 * table.row_count() as f64 / rows.count() as f64;
    let is_one_map = table.row_count() as f64 <= MAX_STEMS_PER_M2 * area_m2;
    (is_one_map && area_m2 >= MIN_AREA_M2 && total_m2 > 0.0).then(|| total_m2 / area_m2 * M2_PER_HA)
}
