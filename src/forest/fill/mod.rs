//! Fills the sizes a survey lacks: from its own trees where there are enough, otherwise from published models.

mod crowns;
mod monocots;
mod openness;

#[cfg(test)]
mod tests;

pub use crowns::{CrownEstimator, CrownFits, MAX_CROWN_BASE_SHARE};
pub use openness::StandSetting;

use super::{
    models::{self, Model},
    relations::{CurveForm, Relation},
    species::{Catalogue, Species},
};
use crate::{
    base::{
        List, Message, limits,
        maths::{mean, quantile, round_to},
        notes::Notes,
    },
    forest::ForestMessage,
    survey::{Estimated, Status, SurveyMessage, Tree},
};
use crowns::{crown_base_m, crown_width_m, freer_crown_base_m, freer_crown_width_m};
use std::{
    collections::{BTreeMap, HashMap},
    sync::Arc,
};

// Bounds that keep a model which is used outside its range from drawing an impossible tree.
/// A tree that has a DBH reaches above breast height.
const MIN_HEIGHT_M: f64 = 1.4;
/// An estimated top is at least this many times as high as a measured crown base, or widest point.
const TOP_PER_CROWN_BASE: f64 = 1.1;
const TOP_PER_WIDEST: f64 = 1.05;

/// The crown base's equation takes this quantile of the heights as the stand's top height.
pub const TOP_HEIGHT_QUANTILE: f64 = 0.9;
pub const USUAL_TOP_HEIGHT_M: f64 = 20.0;

/// A relation is fitted to no fewer measured trees than this. One for all species may make do with fewer.
const MIN_OF_A_SPECIES: usize = 8;
const MIN_OF_ALL: usize = 5;

/// A note names this many sources of estimates, the commonest first.
const MAX_ORIGINS_LISTED: usize = 3;

/// Where an estimate came from.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Origin {
    OwnSpecies,
    AllSpecies,
    /// A model, the species it was made for, and whether that is another species.
    Published(PublishedModel, &'static str, bool),
    /// The default height curve of this growth group.
    GroupCurve(&'static str),
    Jucker,
    UsualCrownShape,
    /// A published estimate, moved toward that of a tree in the open.
    OpenGrown,
    UsualOfMonocot,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum PublishedModel {
    Bechtold,
    Silva,
    Treegross,
    FvsCurve,
    CurveThroughMeanTree,
}

impl PublishedModel {
    fn name(self) -> Message {
        match self {
            Self::Bechtold => ForestMessage::BechtoldModel.into(),
            Self::Silva => ForestMessage::SilvaModel.into(),
            Self::Treegross => ForestMessage::TreegrossModel.into(),
            Self::FvsCurve => ForestMessage::FvsCurve.into(),
            Self::CurveThroughMeanTree => ForestMessage::CurveThroughMeanTree.into(),
        }
    }
}

impl Origin {
    fn published(source: PublishedModel, model: Model, species: &Species) -> Self {
        Self::Published(source, model.latin(), species.latin != model.latin())
    }

    fn describe(self) -> Message {
        match self {
            Self::OwnSpecies => ForestMessage::FitToOwnSpecies.into(),
            Self::AllSpecies => ForestMessage::FitToAllSpecies.into(),
            Self::Published(source, latin, false) => ForestMessage::ModelFor {
                model: source.name(),
                latin: latin.into(),
            }
            .into(),
            Self::Published(source, latin, true) => ForestMessage::ModelBorrowed {
                model: source.name(),
                latin: latin.into(),
            }
            .into(),
            Self::GroupCurve(group) => ForestMessage::GroupCurve {
                group: group.into(),
            }
            .into(),
            Self::Jucker => ForestMessage::JuckerEquation.into(),
            Self::UsualCrownShape => ForestMessage::UsualCrownShape.into(),
            Self::OpenGrown => ForestMessage::OpenGrownCrown.into(),
            Self::UsualOfMonocot => ForestMessage::UsualMonocotSize.into(),
        }
    }
}

/// Estimates a height where the survey has none to go by.
fn default_height_m(species: &Species, dbh_cm: f64) -> (f64, Origin) {
    if species.habit.is_monocot() {
        return (monocots::height_m(species, dbh_cm), Origin::UsualOfMonocot);
    }
    match species.model.southern() {
        Some(model) => (
            model.fvs_height_m(dbh_cm),
            Origin::published(PublishedModel::FvsCurve, model, species),
        ),
        None => (
            models::usual_height_m(dbh_cm, species.growth.coefficients.height_at_30_cm_m),
            Origin::GroupCurve(species.growth.group),
        ),
    }
}

type Fit = Option<(Relation, Origin)>;

/// One relation for each species that has enough measured trees, and one for all but the monocots.
#[derive(Clone)]
struct Fits {
    by_species: HashMap<Arc<str>, Relation>,
    all: Option<Relation>,
}

impl Fits {
    /// `pair` is NaN where a tree lacks a value; trees whose `inputs` are estimates are left out.
    fn new(
        (trees, catalogue): (&[Tree], &Catalogue),
        form: CurveForm,
        inputs: [Estimated; 2],
        pair: impl Fn(&Tree) -> (f64, f64),
    ) -> Self {
        let mut groups: HashMap<&Arc<str>, Vec<(f64, f64)>> = HashMap::new();
        let mut pairs = Vec::new();
        let is_measured = |tree: &&Tree| {
            let (x, y) = pair(tree);
            (x + y).is_finite() && !inputs.iter().any(|flag| tree.estimated.has(*flag))
        };
        let measured = || trees.iter().filter(is_measured);
        let has_live = trees.iter().any(Tree::is_live);
        let has_live_sample = measured().any(Tree::is_live);
        // A trial may measure only the trees that it fells. Snags would mislead, since many have lost their tops.
        let is_felled_sample =
            |tree: &Tree| tree.status == Status::Stump && tree.height_m > MIN_HEIGHT_M;
        let counts = |tree: &&Tree| {
            tree.is_live() || !has_live || (!has_live_sample && is_felled_sample(tree))
        };

        for tree in measured().filter(counts) {
            groups.entry(&tree.species).or_default().push(pair(tree));
            if !catalogue.get(tree.kind).habit.is_monocot() {
                pairs.push(pair(tree));
            }
        }

        let fit = |(name, pairs): (&Arc<str>, Vec<_>)| {
            Some((name.clone(), Relation::fit(form, &pairs, MIN_OF_A_SPECIES)?))
        };

        Self {
            by_species: groups.into_iter().filter_map(fit).collect(),
            all: Relation::fit(form, &pairs, MIN_OF_ALL),
        }
    }

    fn for_species(&self, name: &str, species: &Species) -> Fit {
        let own = self
            .by_species
            .get(name)
            .map(|relation| (*relation, Origin::OwnSpecies));
        let all = self.all.filter(|_| !species.habit.is_monocot());
        own.or(all.map(|relation| (relation, Origin::AllSpecies)))
    }
}

/// One tree whose size is to be estimated, with what there is to go by.
struct Gap<'a> {
    row: usize,
    tree: &'a Tree,
    species: &'a Species,
    fit: Fit,
}

impl Gap<'_> {
    fn fitted_at(&self, x: f64) -> Option<(f64, Origin)> {
        self.fit.map(|(relation, origin)| (relation.at(x), origin))
    }
}

struct Filler<'a> {
    trees: &'a mut [Tree],
    catalogue: &'a Catalogue,
    notes: &'a mut Notes,
}

pub fn fill(trees: &mut [Tree], setting: &StandSetting, catalogue: &Catalogue, notes: &mut Notes) {
    let mut filler = Filler {
        trees,
        catalogue,
        notes,
    };

    filler.diameters();
    filler.heights();
    let lacks_crown = |tree: &Tree| (tree.radii_m[0] + tree.crown_base_m).is_nan();
    if filler.trees.iter().any(lacks_crown) {
        let openness = setting.openness(filler.trees, catalogue);
        filler.crown_widths(&openness);
        filler.crown_bases(&openness);
    }
    filler.widest_points();
    filler.note_monocots();

    let count = trees
        .iter()
        .filter(|tree| tree.is_surveyed_seedling())
        .count();
    if count > 0 && count < trees.len() {
        notes.warn(SurveyMessage::SeedlingsCountedApart { count });
    }
    for tree in trees {
        // Its estimated DBH has served to give it a crown.
        if tree.is_surveyed_seedling() {
            tree.dbh_cm = 0.0;
        }
        let species = catalogue.get(tree.kind);
        tree.b1 = if tree.b1.is_nan() {
            species.b1
        } else {
            tree.b1
        };

        tree.b2 = if tree.b2.is_nan() {
            species.b2
        } else {
            tree.b2
        };
    }
}

impl Filler<'_> {
    /// Estimates `value` for every tree that lacks it, sets `flag` on those trees, and reports where the estimates came
    /// from.
    fn fill_gaps(
        &mut self,
        flag: Estimated,
        value: fn(&mut Tree) -> &mut [f64],
        (form, other): (CurveForm, Estimated),
        pair: fn(&Tree) -> (f64, f64),
        estimate: impl Fn(&Gap) -> (f64, Origin),
    ) {
        if !self.trees.iter_mut().any(|tree| value(tree)[0].is_nan()) {
            return;
        }

        let fits = Fits::new((self.trees, self.catalogue), form, [flag, other], pair);
        let mut origins = BTreeMap::<Origin, usize>::new();
        for (row, tree) in self.trees.iter_mut().enumerate() {
            if value(tree)[0].is_nan() {
                let species = self.catalogue.get(tree.kind);
                let fit = fits.for_species(&tree.species, species);
                let (estimate, origin) = estimate(&Gap {
                    row,
                    tree,
                    species,
                    fit,
                });
                value(tree).fill(estimate);
                tree.estimated.add(flag);
                *origins.entry(origin).or_default() += 1;
            }
        }

        let field = flag.names();
        let count = origins.values().sum();
        let mut origins: Vec<(Origin, usize)> = origins.into_iter().collect();
        origins.sort_by_key(|(_, count)| std::cmp::Reverse(*count));
        let by_origin = origins.into_iter().map(|(origin, count)| {
            ForestMessage::EstimatedBy {
                count,
                source: origin.describe(),
            }
            .into()
        });

        let sources = List::new(by_origin, MAX_ORIGINS_LISTED);
        self.notes.assume(match fits.all {
            Some(relation) => ForestMessage::EstimatedBesideMeasured {
                field,
                count,
                measured: relation.trees,
                sources,
            },
            None => ForestMessage::Estimated {
                field,
                count,
                sources,
            },
        });
    }

    fn diameters(&mut self) {
        let pair = |tree: &Tree| (tree.height_m, tree.dbh_cm);
        self.fill_gaps(
            Estimated::DBH,
            |tree| std::slice::from_mut(&mut tree.dbh_cm),
            (CurveForm::Power, Estimated::HEIGHT),
            pair,
            |gap| {
                let Gap { tree, species, .. } = *gap;
                let as_monocot = || {
                    let usual = (
                        monocots::dbh_cm(species, tree.height_m),
                        Origin::UsualOfMonocot,
                    );
                    species.habit.is_monocot().then_some(usual)
                };

                let by_crown = || {
                    let origin = Origin::Jucker;
                    Some((
                        models::jucker_dbh_cm(tree.height_m, tree.crown_width_m()),
                        origin,
                    ))
                    .filter(|(dbh, _)| dbh.is_finite())
                };

                let by_curve = || {
                    // The height curve is inverted by bisection.
                    const MAX_DBH_CM_PER_M: f64 = 4.0;
                    const TOLERANCE_CM: f64 = 0.01;

                    let mut low = 0.0;
                    let mut high = tree.height_m * MAX_DBH_CM_PER_M;
                    while high - low > TOLERANCE_CM {
                        let middle = (low + high) / 2.0;
                        if default_height_m(species, middle).0 < tree.height_m {
                            low = middle;
                        } else {
                            high = middle;
                        }
                    }

                    (low, default_height_m(species, low).1)
                };

                let (dbh_cm, origin) = gap
                    .fitted_at(tree.height_m)
                    .or_else(as_monocot)
                    .or_else(by_crown)
                    .unwrap_or_else(by_curve);

                (round_to(dbh_cm.clamp(0.1, limits::DBH_CM), 1), origin)
            },
        );
    }

    fn heights(&mut self) {
        let pair = |tree: &Tree| (tree.dbh_cm, tree.height_m);
        let measured = || {
            self.trees.iter().filter(|tree| {
                tree.is_live()
                    && tree.height_m > 2.0
                    && !self.catalogue.get(tree.kind).habit.is_monocot()
                    && !tree.estimated.has(Estimated::DBH)
                    && !tree.estimated.has(Estimated::HEIGHT)
            })
        };

        let mean_tree = mean(measured().map(|tree| tree.dbh_cm.powi(2)))
            .map(f64::sqrt)
            .zip(mean(measured().map(|tree| tree.height_m)));

        self.fill_gaps(
            Estimated::HEIGHT,
            |tree| std::slice::from_mut(&mut tree.height_m),
            (CurveForm::Naslund, Estimated::DBH),
            pair,
            |gap| {
                let Gap { tree, species, .. } = *gap;
                let model = species.model;
                let dbh_cm = tree.dbh_cm;
                let through_mean_tree = || {
                    let origin = Origin::published(
                        PublishedModel::CurveThroughMeanTree,
                        model.european(),
                        species,
                    );
                    let (mean_dbh_cm, mean_height_m) =
                        mean_tree.filter(|_| !species.habit.is_monocot())?;
                    Some((
                        model.height_through_m(dbh_cm, mean_dbh_cm, mean_height_m),
                        origin,
                    ))
                };

                let (height_m, origin) = gap
                    .fitted_at(dbh_cm)
                    .or_else(through_mean_tree)
                    .unwrap_or_else(|| default_height_m(species, dbh_cm));

                // A measured crown must fit under an estimated top.
                let least_m = MIN_HEIGHT_M
                    .max(tree.crown_base_m * TOP_PER_CROWN_BASE)
                    .max(tree.crown_widest_m * TOP_PER_WIDEST);

                (
                    round_to(height_m.max(least_m), 2).min(limits::HEIGHT_M),
                    origin,
                )
            },
        );
    }

    fn crown_widths(&mut self, openness: &[f64]) {
        let pair = crowns::width_pair;
        self.fill_gaps(
            Estimated::CROWN_WIDTH,
            |tree| &mut tree.radii_m,
            (CurveForm::Power, Estimated::DBH),
            pair,
            |gap| {
                let Gap { tree, species, .. } = *gap;
                let in_forest = crown_width_m(species, gap.fit, tree.dbh_cm, tree.height_m);
                let (width_m, origin) = freer_crown_width_m(gap, in_forest, openness[gap.row]);
                (round_to(width_m / 2.0, 2), origin)
            },
        );
    }

    fn crown_bases(&mut self, openness: &[f64]) {
        let pair = crowns::base_pair;
        let top_height_m = quantile(
            self.trees.iter().map(|tree| tree.height_m),
            TOP_HEIGHT_QUANTILE,
        )
        .unwrap_or(USUAL_TOP_HEIGHT_M);

        self.fill_gaps(
            Estimated::CROWN_BASE,
            |tree| std::slice::from_mut(&mut tree.crown_base_m),
            (CurveForm::Line, Estimated::HEIGHT),
            pair,
            |gap| {
                let Gap { tree, species, .. } = *gap;
                let in_forest =
                    crown_base_m(species, gap.fit, tree.dbh_cm, tree.height_m, top_height_m);
                let (base_m, origin) = freer_crown_base_m(gap, in_forest, openness[gap.row]);
                (
                    round_to(base_m, 2)
                        .min(tree.height_m)
                        .min(tree.crown_widest_m),
                    origin,
                )
            },
        );
    }

    fn note_monocots(&mut self) {
        let is_monocot = |tree: &&Tree| self.catalogue.get(tree.kind).habit.is_monocot();
        let count = self.trees.iter().filter(is_monocot).count();
        if count > 0 {
            self.notes
                .warn(ForestMessage::MonocotsGiveNoTimber { count });
        }
    }

    fn widest_points(&mut self) {
        let pair = |tree: &Tree| {
            (
                tree.height_m,
                (tree.crown_widest_m - tree.crown_base_m) / (tree.height_m - tree.crown_base_m),
            )
        };

        self.fill_gaps(
            Estimated::CROWN_WIDEST,
            |tree| std::slice::from_mut(&mut tree.crown_widest_m),
            (CurveForm::Line, Estimated::CROWN_BASE),
            pair,
            |gap| {
                let Gap { tree, species, .. } = *gap;
                let usual = (species.widest, Origin::UsualCrownShape);
                let (share, origin) = gap.fitted_at(tree.height_m).unwrap_or(usual);
                let widest_m = tree.crown_base_m + share * (tree.height_m - tree.crown_base_m);
                (
                    round_to(widest_m, 2)
                        .max(tree.crown_base_m)
                        .min(tree.height_m),
                    origin,
                )
            },
        );
    }
}
