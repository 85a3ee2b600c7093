//! The crown that a tree of a given size is estimated to have. Filling gaps and growing both use it.

use super::{Fit, Fits, Origin, PublishedModel};
use crate::{
    forest::{models::Model, relations::CurveForm, species::Species},
    survey::{Estimated, Tree},
};

// Bounds that keep a model which is used outside its range from drawing an impossible tree.
/// A crown is no wider than this many times the height, nor than an open-grown tree's of that DBH.
const MAX_WIDTH_PER_HEIGHT: f64 = 1.2;
const OPEN_GROWN_WIDTH_M: f64 = 2.0;
const OPEN_GROWN_WIDTH_M_PER_CM: f64 = 0.25;
const MAX_WIDTH_M: f64 = 30.0;
/// A crown is at least this share of the height wide, counting only the first metres of height.
const MIN_WIDTH_PER_HEIGHT: f64 = 0.3;
const MAX_COUNTED_HEIGHT_M: f64 = 2.0;
const MIN_WIDTH_M: f64 = 0.02;
/// A crown starts below this share of the height.
pub const MAX_CROWN_BASE_SHARE: f64 = 0.85;

/// The relations that are fitted to a survey's measured crowns.
#[derive(Clone)]
pub struct CrownFits {
    width: Fits,
    base: Fits,
}

/// The fitted crown relations that apply to one species.
#[derive(Clone, Copy)]
pub struct CrownEstimator {
    width: Fit,
    base: Fit,
}

impl CrownFits {
    pub fn of(trees: &[Tree]) -> Self {
        Self {
            width: Fits::new(
                trees,
                CurveForm::Power,
                [Estimated::CROWN_WIDTH, Estimated::DBH],
                width_pair,
            ),
            base: Fits::new(
                trees,
                CurveForm::Line,
                [Estimated::CROWN_BASE, Estimated::HEIGHT],
                base_pair,
            ),
        }
    }

    pub fn for_species(&self, name: &str) -> CrownEstimator {
        CrownEstimator {
            width: self.width.for_species(name),
            base: self.base.for_species(name),
        }
    }
}

impl CrownEstimator {
    pub fn width_and_base_m(
        &self,
        species: &Species,
        dbh_cm: f64,
        height_m: f64,
        top_height_m: f64,
    ) -> [f64; 2] {
        let (width_m, _) = crown_width_m(species, self.width, dbh_cm, height_m);
        let (base_m, _) = crown_base_m(species, self.base, dbh_cm, height_m, top_height_m);
        [width_m, base_m]
    }
}

pub(super) fn width_pair(tree: &Tree) -> (f64, f64) {
    (tree.dbh_cm, tree.crown_width_m())
}

pub(super) fn base_pair(tree: &Tree) -> (f64, f64) {
    (tree.height_m, tree.crown_base_m / tree.height_m)
}

pub(super) fn crown_width_m(
    species: &Species,
    fit: Fit,
    dbh_cm: f64,
    height_m: f64,
) -> (f64, Origin) {
    let model = species.model;
    let published = || match model.bechtold_crown_width_m(dbh_cm) {
        Some(width_m) => {
            let made_for = if model == Model::Longleaf {
                Model::Loblolly
            } else {
                model
            };
            (
                width_m,
                Origin::published(PublishedModel::Bechtold, made_for, species),
            )
        }
        None if species.latin == model.european().latin() && dbh_cm >= 7.0 => (
            model.treegross_crown_width_m(dbh_cm),
            Origin::published(PublishedModel::Treegross, model.european(), species),
        ),
        None => (
            model.silva_crown_width_m(dbh_cm, height_m),
            Origin::published(PublishedModel::Silva, model.european(), species),
        ),
    };
    let (width_m, origin) = fit.map_or_else(published, |(relation, origin)| {
        (relation.at(dbh_cm), origin)
    });

    let widest_m = (height_m * MAX_WIDTH_PER_HEIGHT)
        .min(OPEN_GROWN_WIDTH_M + dbh_cm * OPEN_GROWN_WIDTH_M_PER_CM)
        .min(MAX_WIDTH_M);
    let narrowest_m = (height_m.min(MAX_COUNTED_HEIGHT_M) * MIN_WIDTH_PER_HEIGHT).max(MIN_WIDTH_M);
    (width_m.min(widest_m).max(narrowest_m), origin)
}

pub(super) fn crown_base_m(
    species: &Species,
    fit: Fit,
    dbh_cm: f64,
    height_m: f64,
    top_height_m: f64,
) -> (f64, Origin) {
    let model = species.model;
    let published = || match species.latin == model.european().latin() {
        true => (
            model.treegross_crown_base_m(dbh_cm, height_m, top_height_m),
            Origin::published(PublishedModel::Treegross, model.european(), species),
        ),
        false => (
            model.silva_crown_base_m(dbh_cm, height_m),
            Origin::published(PublishedModel::Silva, model.european(), species),
        ),
    };
    let (base_m, origin) = fit.map_or_else(published, |(relation, origin)| {
        (relation.at(height_m) * height_m, origin)
    });
    (base_m.clamp(0.0, height_m * MAX_CROWN_BASE_SHARE), origin)
}
