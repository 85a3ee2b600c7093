//! The crown that a tree of a given size is estimated to have. Filling gaps and growing both use it.

use super::{Fit, Fits, Gap, Origin, PublishedModel, monocots};
use crate::{
    base::maths::smoothstep,
    forest::{
        models::Model,
        relations::CurveForm,
        species::{Catalogue, Habit, Species},
    },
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

/// Up to the first height a young tree's crown base is only a share of the published one, and from the second on all of
/// it. The broadleaves' share is set on measured saplings, and the conifers' by eye.
const YOUNG_HEIGHTS_M: [f32; 2] = [2.0, 7.0];
const YOUNG_BROADLEAF_SHARE: f64 = 0.55;
const YOUNG_CONIFER_SHARE: f64 = 0.3;

// These are set by eye.
/// In the open a crown starts at these shares of the height: the first if the species bears shade, or else the second.
const OPEN_CONIFER_BASE: [f64; 2] = [0.1, 0.3];
const OPEN_BROADLEAF_BASE: [f64; 2] = [0.22, 0.27];
/// A broadleaf that never forks, as a birch or a poplar, spreads only this share as wide as a beech in the open.
const UNFORKED_SPREAD: f64 = 0.6;
/// From this much forking on, it spreads as wide.
const SPREADING_FORKING: f64 = 0.7;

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
    pub fn of(trees: &[Tree], catalogue: &Catalogue) -> Self {
        Self {
            width: Fits::new(
                (trees, catalogue),
                CurveForm::Power,
                [Estimated::CROWN_WIDTH, Estimated::DBH],
                width_pair,
            ),
            base: Fits::new(
                (trees, catalogue),
                CurveForm::Line,
                [Estimated::CROWN_BASE, Estimated::HEIGHT],
                base_pair,
            ),
        }
    }

    pub fn for_species(&self, name: &str, species: &Species) -> CrownEstimator {
        CrownEstimator {
            width: self.width.for_species(name, species),
            base: self.base.for_species(name, species),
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
    if species.habit.is_monocot() && fit.is_none() {
        return (
            monocots::crown_width_m(species, height_m),
            Origin::UsualOfMonocot,
        );
    }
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
    (possible_width_m(width_m, dbh_cm, height_m), origin)
}

fn possible_width_m(width_m: f64, dbh_cm: f64, height_m: f64) -> f64 {
    let widest_m = (height_m * MAX_WIDTH_PER_HEIGHT)
        .min(OPEN_GROWN_WIDTH_M + dbh_cm * OPEN_GROWN_WIDTH_M_PER_CM)
        .min(MAX_WIDTH_M);
    let narrowest_m = (height_m.min(MAX_COUNTED_HEIGHT_M) * MIN_WIDTH_PER_HEIGHT).max(MIN_WIDTH_M);
    width_m.min(widest_m).max(narrowest_m)
}

pub(super) fn open_grown_width_m(species: &Species, dbh_cm: f64, height_m: f64) -> f64 {
    let spread = match species.habit {
        Habit::Conifer => 1.0,
        Habit::Broadleaf => {
            let forked = (f64::from(species.forking) / SPREADING_FORKING).min(1.0);
            UNFORKED_SPREAD + (1.0 - UNFORKED_SPREAD) * forked
        }
        _ => return monocots::crown_width_m(species, height_m),
    };
    let width_m = species.model.open_grown_crown_width_m(dbh_cm) * spread;
    possible_width_m(width_m, dbh_cm, height_m)
}

/// Widens a published estimate by the tree's openness. A fit to the survey's own crowns already has their crowding in it.
pub(super) fn freer_crown_width_m(
    gap: &Gap,
    in_forest: (f64, Origin),
    openness: f64,
) -> (f64, Origin) {
    let (width_m, Origin::Published(..)) = in_forest else {
        return in_forest;
    };
    if openness == 0.0 {
        return in_forest;
    }
    let open_m = open_grown_width_m(gap.species, gap.tree.dbh_cm, gap.tree.height_m).max(width_m);
    (width_m + (open_m - width_m) * openness, Origin::OpenGrown)
}

/// Lowers a published estimate for a tree that is young, or that stands free.
pub(super) fn freer_crown_base_m(
    gap: &Gap,
    in_forest: (f64, Origin),
    openness: f64,
) -> (f64, Origin) {
    let (base_m, origin @ Origin::Published(..)) = in_forest else {
        return in_forest;
    };
    let height_m = gap.tree.height_m;
    let (young_share, open_shares) = match gap.species.habit {
        Habit::Conifer => (YOUNG_CONIFER_SHARE, OPEN_CONIFER_BASE),
        _ => (YOUNG_BROADLEAF_SHARE, OPEN_BROADLEAF_BASE),
    };
    let grown_up = smoothstep(YOUNG_HEIGHTS_M[0], YOUNG_HEIGHTS_M[1], height_m as f32);
    let base_m = base_m * (young_share + (1.0 - young_share) * f64::from(grown_up));
    if openness == 0.0 {
        return (base_m, origin);
    }

    let share = open_shares[usize::from(gap.species.growth.coefficients.needs_light)];
    let open_m = (height_m * share).min(base_m);
    (base_m + (open_m - base_m) * openness, Origin::OpenGrown)
}

pub(super) fn crown_base_m(
    species: &Species,
    fit: Fit,
    dbh_cm: f64,
    height_m: f64,
    top_height_m: f64,
) -> (f64, Origin) {
    if species.habit.is_monocot() && fit.is_none() {
        return (
            monocots::crown_base_m(species, height_m),
            Origin::UsualOfMonocot,
        );
    }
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
