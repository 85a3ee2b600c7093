//! The figures of a stand, and the tables that show them. docs/statistics.md states the conventions.

use super::{Shown, StandFigure, Sum, TreeFigure, shown, tree};
use crate::base::{Phrase, Quantity};

/// Every figure of a stand at one time, in the order of its JSON.
pub static ALL: &[&StandFigure] = &[
    &TREES,
    &STEMS,
    &BASAL_AREA,
    &MEAN_DBH,
    &QUADRATIC_MEAN_DBH,
    &MEAN_HEIGHT,
    &MEAN_CROWN_WIDTH,
    &MEAN_CROWN_BASE,
    &MEAN_CROWN_WIDEST,
    &LOREY_HEIGHT,
    &DOMINANT_HEIGHT,
    &VOLUME,
    &DENSITY_INDEX,
    &BIOMASS,
    &CARBON,
    &AREA,
    &CANOPY_COVER,
    &CLARK_EVANS,
    &CLARK_EVANS_DONNELLY,
    &UNIFORM_ANGLE,
    &MINGLING,
    &STANDING_VALUE,
];

/// The lines of the summary, in `stats`, the Stand tab and the report.
pub static SUMMARY: &[Shown] = &[
    shown(&TREES, Phrase("figure-live-trees"), 0),
    shown(&AREA, Phrase("figure-area"), 4),
    shown(&STEMS, Phrase("figure-stems-per-land"), 0),
    shown(&BASAL_AREA, Phrase("figure-basal-area"), 2),
    shown(&VOLUME, Phrase("figure-volume"), 1),
    shown(&MEAN_DBH, Phrase("figure-mean-dbh"), 1),
    shown(&QUADRATIC_MEAN_DBH, Phrase("figure-quadratic-mean-dbh"), 1),
    shown(&MEAN_HEIGHT, Phrase("figure-mean-height"), 1),
    shown(&LOREY_HEIGHT, Phrase("figure-lorey-height"), 1),
    shown(&DOMINANT_HEIGHT, Phrase("figure-dominant-height"), 1),
    shown(&MEAN_CROWN_WIDTH, Phrase("figure-mean-crown-width"), 1),
    shown(&MEAN_CROWN_BASE, Phrase("figure-mean-crown-base"), 1),
    shown(&MEAN_CROWN_WIDEST, Phrase("figure-mean-widest-point"), 1),
    shown(&CANOPY_COVER, Phrase("figure-canopy-cover"), 2),
    shown(&DENSITY_INDEX, Phrase("figure-stand-density-index"), 0),
    shown(&CLARK_EVANS, Phrase("figure-clark-evans"), 3),
    shown(
        &CLARK_EVANS_DONNELLY,
        Phrase("figure-clark-evans-donnelly"),
        3,
    ),
    shown(&UNIFORM_ANGLE, Phrase("figure-uniform-angle"), 3),
    shown(&MINGLING, Phrase("figure-mingling"), 3),
    shown(&BIOMASS, Phrase("figure-biomass"), 1),
    shown(&CARBON, Phrase("figure-carbon"), 1),
    shown(&STANDING_VALUE, Phrase("figure-standing-value"), 0),
];

/// The columns of the summary's table by species.
pub static SPECIES_TABLE: &[Shown] = &[
    shown(&TREES, Phrase("figure-trees"), 0),
    shown(&STEMS, Phrase("figure-short-stems"), 0),
    shown(&BASAL_AREA, Phrase("figure-short-basal-area"), 1),
    shown(&VOLUME, Phrase("figure-short-volume"), 0),
    shown(&QUADRATIC_MEAN_DBH, Phrase("figure-short-dbh"), 1),
    shown(&LOREY_HEIGHT, Phrase("figure-short-height"), 1),
];

/// The rows of a marking's tally.
pub static TALLY: &[Shown] = &[
    shown(&STEMS, Phrase("tally-stems-per-land"), 0),
    shown(&BASAL_AREA, Phrase("tally-basal-area-per-land"), 1),
    shown(&VOLUME, Phrase("tally-volume-per-land"), 0),
    shown(&STANDING_VALUE, Phrase("tally-net-value"), 0),
];

/// The same where the area is unknown, so that the figures are totals for the plot.
pub static TALLY_WITHOUT_AREA: &[Shown] = &[
    shown(&STEMS, Phrase("tally-stems"), 0),
    shown(&BASAL_AREA, Phrase("tally-basal-area"), 1),
    shown(&VOLUME, Phrase("tally-volume"), 0),
    shown(&STANDING_VALUE, Phrase("tally-net-value"), 0),
];

/// The columns of the yield table.
pub static YIELD_TABLE: &[Shown] = &[
    shown(&STEMS, Phrase("yield-stems"), 0),
    shown(&BASAL_AREA, Phrase("figure-basal-area"), 1),
    shown(&QUADRATIC_MEAN_DBH, Phrase("yield-dbh"), 1),
    shown(&VOLUME, Phrase("figure-volume"), 0),
    shown(&HARVEST, Phrase("yield-harvest"), 0),
    shown(&CARBON, Phrase("figure-carbon"), 1),
    shown(&MORTALITY, Phrase("yield-died"), 0),
    shown(&AGE, Phrase("yield-age"), 0),
    shown(&DOMINANT_HEIGHT, Phrase("yield-top-height"), 1),
    shown(&INCREMENT, Phrase("yield-increment"), 1),
    shown(&MEAN_INCREMENT, Phrase("yield-mean-increment"), 1),
];

/// The money over the years.
pub static MONEY_TABLE: &[Shown] = &[
    shown(&STANDING_VALUE, Phrase("figure-standing-value"), 0),
    shown(&INCOME, Phrase("yield-income"), 0),
    shown(&NET_PRESENT_VALUE, Phrase("yield-net-present-value"), 0),
    shown(&LAND_VALUE, Phrase("yield-land-value"), 0),
];

/// The crop trees over the years.
pub static CROP_TREE_TABLE: &[Shown] = &[
    shown(&CROP_TREES, Phrase("yield-crop-trees"), 0),
    shown(&CROP_DBH, Phrase("yield-crop-dbh"), 1),
    shown(&CROP_VALUE, Phrase("yield-crop-value"), 0),
];

/// Every figure that is followed through the years.
pub fn followed() -> impl Iterator<Item = &'static StandFigure> {
    let tables = [YIELD_TABLE, MONEY_TABLE, CROP_TREE_TABLE];
    tables.into_iter().flatten().map(|shown| shown.figure)
}

/// The yields that have a chart. Deaths and the age are only tabled.
pub fn charted_yields() -> impl Iterator<Item = &'static Shown> {
    YIELD_TABLE
        .iter()
        .filter(|shown| ![MORTALITY.key, AGE.key].contains(&shown.figure.key))
}

/// The summary gives the share of the stems that rests on each kind of estimate, and the share of these totals too.
pub static ESTIMATED_TOTALS: &[(&str, &TreeFigure)] =
    &[("basal_area", &tree::BASAL_AREA), ("volume", &tree::VOLUME)];

pub static TREES: StandFigure = StandFigure {
    key: "trees",
    quantity: Quantity::Plain,
    sum: Sum::Count,
    rests_on: &["copy"],
};

pub static STEMS: StandFigure = StandFigure {
    key: "stems_per_ha",
    quantity: Quantity::PerLand,
    sum: Sum::Stems,
    rests_on: &[],
};

pub static BASAL_AREA: StandFigure = StandFigure {
    key: "basal_area_m2_ha",
    quantity: Quantity::BasalAreaPerLand,
    sum: Sum::Total(&tree::BASAL_AREA),
    rests_on: &["basal_area"],
};

pub static MEAN_DBH: StandFigure = StandFigure {
    key: "mean_dbh_cm",
    quantity: Quantity::Diameter,
    sum: Sum::Mean(&tree::DBH),
    rests_on: &["dbh"],
};

pub static QUADRATIC_MEAN_DBH: StandFigure = StandFigure {
    key: "quadratic_mean_dbh_cm",
    quantity: Quantity::Diameter,
    sum: Sum::QuadraticMean(&tree::DBH),
    rests_on: &["basal_area"],
};

pub static MEAN_HEIGHT: StandFigure = StandFigure {
    key: "mean_height_m",
    quantity: Quantity::Length,
    sum: Sum::Mean(&tree::HEIGHT),
    rests_on: &["height"],
};

pub static MEAN_CROWN_WIDTH: StandFigure = StandFigure {
    key: "mean_crown_width_m",
    quantity: Quantity::Length,
    sum: Sum::Mean(&tree::CROWN_WIDTH),
    rests_on: &["crown_width"],
};

pub static MEAN_CROWN_BASE: StandFigure = StandFigure {
    key: "mean_crown_base_m",
    quantity: Quantity::Length,
    sum: Sum::Mean(&tree::CROWN_BASE),
    rests_on: &["crown_base"],
};

pub static MEAN_CROWN_WIDEST: StandFigure = StandFigure {
    key: "mean_crown_widest_m",
    quantity: Quantity::Length,
    sum: Sum::Mean(&tree::CROWN_WIDEST),
    rests_on: &["crown_widest"],
};

pub static LOREY_HEIGHT: StandFigure = StandFigure {
    key: "lorey_height_m",
    quantity: Quantity::Length,
    sum: Sum::MeanByBasalArea(&tree::HEIGHT),
    rests_on: &["height", "basal_area"],
};

pub static DOMINANT_HEIGHT: StandFigure = StandFigure {
    key: "dominant_height_m",
    quantity: Quantity::Length,
    sum: Sum::MeanOfDominant(&tree::HEIGHT),
    rests_on: &["height"],
};

pub static VOLUME: StandFigure = StandFigure {
    key: "volume_m3_ha",
    quantity: Quantity::VolumePerLand,
    sum: Sum::Total(&tree::VOLUME),
    rests_on: &["volume"],
};

pub static DENSITY_INDEX: StandFigure = StandFigure {
    key: "sdi",
    quantity: Quantity::DensityIndex,
    sum: Sum::DensityIndex,
    rests_on: &["basal_area"],
};

pub static BIOMASS: StandFigure = StandFigure {
    key: "biomass_t_ha",
    quantity: Quantity::MassPerLand,
    sum: Sum::Total(&tree::BIOMASS),
    rests_on: &["basal_area"],
};

pub static CARBON: StandFigure = StandFigure {
    key: "carbon_t_ha",
    quantity: Quantity::MassPerLand,
    sum: Sum::Total(&tree::CARBON),
    rests_on: &["basal_area"],
};

pub static AREA: StandFigure = StandFigure {
    key: "area_ha",
    quantity: Quantity::Land,
    sum: Sum::OfPlot(|plot| plot.area_ha),
    rests_on: &[],
};

pub static CANOPY_COVER: StandFigure = StandFigure {
    key: "canopy_cover",
    quantity: Quantity::Plain,
    sum: Sum::OfPlot(|plot| plot.canopy_cover),
    rests_on: &["crown_width", "position"],
};

pub static CLARK_EVANS: StandFigure = StandFigure {
    key: "clark_evans",
    quantity: Quantity::Plain,
    sum: Sum::OfPlot(|plot| plot.pattern.clark_evans),
    rests_on: &["position"],
};

pub static CLARK_EVANS_DONNELLY: StandFigure = StandFigure {
    key: "clark_evans_donnelly",
    quantity: Quantity::Plain,
    sum: Sum::OfPlot(|plot| plot.pattern.clark_evans_donnelly),
    rests_on: &["position"],
};

pub static UNIFORM_ANGLE: StandFigure = StandFigure {
    key: "uniform_angle",
    quantity: Quantity::Plain,
    sum: Sum::OfPlot(|plot| plot.pattern.uniform_angle),
    rests_on: &["position"],
};

pub static MINGLING: StandFigure = StandFigure {
    key: "mingling",
    quantity: Quantity::Plain,
    sum: Sum::OfPlot(|plot| plot.pattern.mingling),
    rests_on: &["position"],
};

pub static HARVEST: StandFigure = StandFigure {
    key: "removed_m3_ha",
    quantity: Quantity::VolumePerLand,
    sum: Sum::Felled(&tree::VOLUME),
    rests_on: &["volume"],
};

pub static MORTALITY: StandFigure = StandFigure {
    key: "died_m3_ha",
    quantity: Quantity::VolumePerLand,
    sum: Sum::Died(&tree::VOLUME),
    rests_on: &["volume"],
};

pub static AGE: StandFigure = StandFigure {
    key: "age",
    quantity: Quantity::Plain,
    sum: Sum::OverYears(|stand| stand.age),
    rests_on: &[],
};

pub static INCREMENT: StandFigure = StandFigure {
    key: "increment_m3_ha",
    quantity: Quantity::VolumePerLand,
    sum: Sum::OverYears(|stand| stand.increment_m3),
    rests_on: &["volume"],
};

pub static MEAN_INCREMENT: StandFigure = StandFigure {
    key: "mean_increment_m3_ha",
    quantity: Quantity::VolumePerLand,
    sum: Sum::OverYears(|stand| stand.mean_increment_m3),
    rests_on: &["volume"],
};

pub static STANDING_VALUE: StandFigure = StandFigure {
    key: "standing_value_ha",
    quantity: Quantity::MoneyPerLand,
    sum: Sum::Total(&tree::NET_VALUE),
    rests_on: &["volume"],
};

pub static INCOME: StandFigure = StandFigure {
    key: "income_ha",
    quantity: Quantity::MoneyPerLand,
    sum: Sum::OverYears(|stand| Some(stand.income)),
    rests_on: &["volume"],
};

pub static NET_PRESENT_VALUE: StandFigure = StandFigure {
    key: "npv_ha",
    quantity: Quantity::MoneyPerLand,
    sum: Sum::OverYears(|stand| Some(stand.net_present_value)),
    rests_on: &["volume"],
};

pub static LAND_VALUE: StandFigure = StandFigure {
    key: "land_value_ha",
    quantity: Quantity::MoneyPerLand,
    sum: Sum::OverYears(|stand| stand.land_value),
    rests_on: &["volume"],
};

pub static CROP_TREES: StandFigure = StandFigure {
    key: "crop_trees_per_ha",
    quantity: Quantity::PerLand,
    sum: Sum::OfCropTrees(&STEMS),
    rests_on: &[],
};

pub static CROP_DBH: StandFigure = StandFigure {
    key: "crop_dbh_cm",
    quantity: Quantity::Diameter,
    sum: Sum::OfCropTrees(&QUADRATIC_MEAN_DBH),
    rests_on: &["basal_area"],
};

pub static CROP_VALUE: StandFigure = StandFigure {
    key: "crop_value_ha",
    quantity: Quantity::MoneyPerLand,
    sum: Sum::OfCropTrees(&STANDING_VALUE),
    rests_on: &["volume"],
};
