//! The figures of one tree.

use super::{Shown, TreeFigure, shown};
use crate::{
    base::{Phrase, Quantity},
    survey::{Estimated, tree::basal_area_m2},
};

/// Every figure of a tree, in the order of the Tree tab and of exports.
pub static ALL: &[&TreeFigure] = &[
    &DBH,
    &HEIGHT,
    &CROWN_BASE,
    &CROWN_WIDEST,
    &CROWN_WIDTH,
    &X,
    &Y,
    &GROUND,
    &BASAL_AREA,
    &VOLUME,
    &BIOMASS,
    &CARBON,
    &NET_VALUE,
];

/// The columns of numbers in the window's Table.
pub static TABLE: &[Shown<TreeFigure>] = &[
    shown(&DBH, Phrase("tree-dbh-column"), 1),
    shown(&HEIGHT, Phrase("tree-height-column"), 1),
    shown(&CROWN_BASE, Phrase("table-base"), 1),
    shown(&CROWN_WIDTH, Phrase("table-width"), 1),
    shown(&VOLUME, Phrase("table-volume"), 2),
    shown(&X, Phrase("table-x-m"), 1),
    shown(&Y, Phrase("table-y-m"), 1),
];

pub static DBH: TreeFigure = TreeFigure {
    key: "dbh_cm",
    label: Phrase("tree-dbh"),
    quantity: Quantity::Diameter,
    decimals: 1,
    rests_on: Estimated::DBH,
    of: |tree| tree.dbh_cm,
};

pub static HEIGHT: TreeFigure = TreeFigure {
    key: "height_m",
    label: Phrase("tree-height"),
    quantity: Quantity::Length,
    decimals: 2,
    rests_on: Estimated::HEIGHT,
    of: |tree| tree.height_m,
};

pub static CROWN_BASE: TreeFigure = TreeFigure {
    key: "crown_base_m",
    label: Phrase("tree-crown-base"),
    quantity: Quantity::Length,
    decimals: 2,
    rests_on: Estimated::CROWN_BASE,
    of: |tree| tree.crown_base_m,
};

pub static CROWN_WIDEST: TreeFigure = TreeFigure {
    key: "crown_widest_m",
    label: Phrase("tree-widest-at"),
    quantity: Quantity::Length,
    decimals: 2,
    rests_on: Estimated::CROWN_WIDEST,
    of: |tree| tree.crown_widest_m,
};

pub static CROWN_WIDTH: TreeFigure = TreeFigure {
    key: "crown_width_m",
    label: Phrase("tree-crown-width"),
    quantity: Quantity::Length,
    decimals: 2,
    rests_on: Estimated::CROWN_WIDTH,
    of: |tree| tree.crown_width_m,
};

pub static X: TreeFigure = TreeFigure {
    key: "x_m",
    label: Phrase("tree-x"),
    quantity: Quantity::Coordinate,
    decimals: 2,
    rests_on: Estimated::POSITION,
    of: |tree| tree.record.position_m.x,
};

pub static Y: TreeFigure = TreeFigure {
    key: "y_m",
    label: Phrase("tree-y"),
    quantity: Quantity::Coordinate,
    decimals: 2,
    rests_on: Estimated::POSITION,
    of: |tree| tree.record.position_m.y,
};

pub static GROUND: TreeFigure = TreeFigure {
    key: "ground_m",
    label: Phrase("tree-ground"),
    quantity: Quantity::Length,
    decimals: 2,
    rests_on: Estimated::NOTHING,
    of: |tree| tree.record.ground_m,
};

pub static BASAL_AREA: TreeFigure = TreeFigure {
    key: "basal_area_m2",
    label: Phrase("tree-basal-area"),
    quantity: Quantity::BasalArea,
    decimals: 3,
    rests_on: Estimated::DBH,
    of: |tree| basal_area_m2(tree.dbh_cm),
};

pub static VOLUME: TreeFigure = TreeFigure {
    key: "volume_m3",
    label: Phrase("tree-volume-model"),
    quantity: Quantity::Volume,
    decimals: 2,
    rests_on: Estimated::DBH.or(Estimated::HEIGHT),
    of: |tree| tree.species.volume_m3(tree.dbh_cm, tree.height_m),
};

fn biomass_t(tree: &super::CountedTree) -> f64 {
    match tree.record.is_measured_at_root_collar {
        true => tree.species.woodland_biomass_t(tree.dbh_cm),
        false => tree.species.biomass_t(tree.dbh_cm),
    }
}

pub static BIOMASS: TreeFigure = TreeFigure {
    key: "biomass_t",
    label: Phrase("tree-biomass"),
    quantity: Quantity::Mass,
    decimals: 3,
    rests_on: Estimated::DBH,
    of: |tree| biomass_t(tree),
};

pub static CARBON: TreeFigure = TreeFigure {
    key: "carbon_t",
    label: Phrase("tree-carbon"),
    quantity: Quantity::Mass,
    decimals: 3,
    rests_on: Estimated::DBH,
    of: |tree| biomass_t(tree) * tree.species.carbon_share(),
};

pub static NET_VALUE: TreeFigure = TreeFigure {
    key: "net_value",
    label: Phrase("tree-net-value"),
    quantity: Quantity::Money,
    decimals: 2,
    rests_on: Estimated::DBH.or(Estimated::HEIGHT),
    of: |tree| tree.market.net_value(tree),
};
