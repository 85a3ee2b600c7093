//! What a cruise keeps of one plot.

use super::change::Change;
use crate::{
    base::{Phrase, Quantity, plane::Extent},
    forest::{
        figures::{CountedTree, Shown, shown, stand, tree},
        sampling::Membership,
    },
};
use glam::DVec2;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// A figure per hectare that a cruise estimates.
pub struct CruiseFigure {
    pub shown: Shown,
    pub total: Option<Total>,
}

/// How the total of a figure for the whole tract is named.
#[derive(Clone, Copy)]
pub struct Total {
    pub key: &'static str,
    pub label: Phrase,
    pub quantity: Quantity,
}

const fn with_total(
    shown: Shown,
    key: &'static str,
    label: Phrase,
    quantity: Quantity,
) -> CruiseFigure {
    CruiseFigure {
        shown,
        total: Some(Total {
            key,
            label,
            quantity,
        }),
    }
}

const STEMS: CruiseFigure = with_total(
    shown(&stand::STEMS, Phrase("figure-stems-per-land"), 0),
    "stems",
    Phrase("cruise-total-stems"),
    Quantity::Plain,
);
const BASAL_AREA: CruiseFigure = with_total(
    shown(&stand::BASAL_AREA, Phrase("figure-basal-area"), 2),
    "basal_area_m2",
    Phrase("cruise-total-basal-area"),
    Quantity::BasalArea,
);
const VOLUME: CruiseFigure = with_total(
    shown(&stand::VOLUME, Phrase("figure-volume"), 1),
    "volume_m3",
    Phrase("cruise-total-volume"),
    Quantity::Volume,
);
const CARBON: CruiseFigure = with_total(
    shown(&stand::CARBON, Phrase("figure-carbon"), 1),
    "carbon_t",
    Phrase("cruise-total-carbon"),
    Quantity::Mass,
);
const VALUE: CruiseFigure = with_total(
    shown(&stand::STANDING_VALUE, Phrase("figure-standing-value"), 0),
    "standing_value",
    Phrase("figure-standing-value"),
    Quantity::Money,
);

pub static FIGURES: &[CruiseFigure] = &[
    STEMS,
    BASAL_AREA,
    VOLUME,
    with_total(
        shown(&stand::BIOMASS, Phrase("figure-biomass"), 1),
        "biomass_t",
        Phrase("cruise-total-biomass"),
        Quantity::Mass,
    ),
    CARBON,
    VALUE,
    CruiseFigure {
        shown: shown(
            &stand::DENSITY_INDEX,
            Phrase("figure-stand-density-index"),
            0,
        ),
        total: None,
    },
];

/// These are the figures of a yield table that can be averaged over plots.
pub static FORECAST_FIGURES: &[CruiseFigure] = &[
    STEMS,
    BASAL_AREA,
    VOLUME,
    with_total(
        shown(&stand::HARVEST, Phrase("yield-harvest"), 1),
        "removed_m3",
        Phrase("cruise-total-harvest"),
        Quantity::Volume,
    ),
    with_total(
        shown(&stand::MORTALITY, Phrase("yield-died"), 1),
        "died_m3",
        Phrase("cruise-total-died"),
        Quantity::Volume,
    ),
    CARBON,
    VALUE,
    with_total(
        shown(&stand::INCOME, Phrase("yield-income"), 0),
        "income",
        Phrase("yield-income"),
        Quantity::Money,
    ),
    with_total(
        shown(
            &stand::NET_PRESENT_VALUE,
            Phrase("yield-net-present-value"),
            0,
        ),
        "npv",
        Phrase("yield-net-present-value"),
        Quantity::Money,
    ),
];

#[derive(Serialize, Deserialize)]
pub struct Plot {
    /// A plot that has no rows has no name.
    pub name: String,
    pub visit: String,
    /// It has no tree at all, not even a stump, and so is no stand to open.
    pub is_bare: bool,
    pub membership: Membership,
    /// This is its longitude and latitude, or else the extent of its trees.
    pub place: Option<Place>,
    /// Its values of [`FIGURES`], in their order.
    pub figures: Vec<f64>,
    pub trees: Vec<TalliedTree>,
    pub change: Option<Change>,
    /// For each of the cruise's years, its values of [`FORECAST_FIGURES`].
    pub forecast: Vec<Vec<f64>>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub enum Place {
    Degrees(DVec2),
    /// Plots that each have their own origin overlap, and then these say nothing of where they lie.
    Trees(Extent),
}

/// What the stand and stock tables need of a live tree.
#[derive(Serialize, Deserialize)]
pub struct TalliedTree {
    pub species: Arc<str>,
    pub dbh_cm: f64,
    pub stems_per_ha: f64,
    pub volume_m3_ha: f64,
    pub is_volume_estimated: bool,
}

impl TalliedTree {
    pub(super) fn new(counted: &CountedTree, species: Arc<str>) -> Self {
        Self {
            species,
            dbh_cm: counted.dbh_cm,
            stems_per_ha: counted.weight,
            volume_m3_ha: (tree::VOLUME.of)(counted) * counted.weight,
            is_volume_estimated: counted.record.estimated.has(tree::VOLUME.rests_on),
        }
    }
}

/// A plot with no trees has 0 of everything.
pub(super) fn figures_of(trees: &[CountedTree]) -> Vec<f64> {
    let value = |figure: &CruiseFigure| figure.shown.figure.sum.over(trees).unwrap_or(0.0);
    FIGURES.iter().map(value).collect()
}
