//! The figures of a marking that a brief can set conditions on.

use super::{Outcome, TrainingMessage};
use crate::{
    base::{Phrase, Quantity, listing, maths::round_to, toml_lines::Fault, tr},
    forest::figures::stand,
    survey::{Grade, Row, Tree},
};
use glam::DVec2;
use serde::{Deserialize, Serialize};
use std::collections::HashMap;

/// A kept tree counts as freed if this percentage of its competition is felled. One or two strong neighbours have as much.
pub const FREED_PERCENT: f64 = 25.0;

pub struct Measure {
    /// Its name in files. Those rely on it, so it never changes.
    pub key: &'static str,
    pub label: Phrase,
    pub unit: Unit,
    /// A condition is judged on the value as it is shown, with so many decimals.
    pub decimals: usize,
    /// A marker in a real wood would not know it, so it is hidden until the marking is handed in.
    pub is_hidden: bool,
    /// It is `None` if the survey or the marking does not give it.
    pub of: fn(&Outcome) -> Option<f64>,
}

#[derive(Clone, Copy)]
pub enum Unit {
    Percent,
    Of(Quantity),
}

const NUMBER: Unit = Unit::Of(Quantity::Plain);

const fn seen(
    key: &'static str,
    label: Phrase,
    unit: Unit,
    decimals: usize,
    of: fn(&Outcome) -> Option<f64>,
) -> Measure {
    Measure {
        key,
        label,
        unit,
        decimals,
        is_hidden: false,
        of,
    }
}

const fn hidden(
    key: &'static str,
    label: Phrase,
    unit: Unit,
    decimals: usize,
    of: fn(&Outcome) -> Option<f64>,
) -> Measure {
    Measure {
        is_hidden: true,
        ..seen(key, label, unit, decimals, of)
    }
}

pub static ALL: &[Measure] = &[
    seen(
        "trees_felled",
        Phrase("measure-trees-felled"),
        NUMBER,
        0,
        |own| count(own.felled()),
    ),
    seen(
        "basal_area_percent",
        Phrase("measure-basal-area"),
        Unit::Percent,
        0,
        heaviest_thinning,
    ),
    seen(
        "volume_m3",
        Phrase("measure-volume"),
        Unit::Of(Quantity::Volume),
        1,
        |own| total(own.felled().map(|tree| own.volume_m3(tree))),
    ),
    seen("b_ratio", Phrase("measure-b-ratio"), NUMBER, 2, |own| {
        own.first().b_ratio()
    }),
    seen(
        "good_trees_felled",
        Phrase("measure-good-felled"),
        NUMBER,
        0,
        |own| count_of_grade(own, own.felled(), Grade::A),
    ),
    seen(
        "poor_percent",
        Phrase("measure-poor"),
        Unit::Percent,
        0,
        |own| {
            percent(
                count_of_grade(own, own.felled(), Grade::C)?,
                count(own.felled())?,
            )
        },
    ),
    seen(
        "minority_trees_felled",
        Phrase("measure-minority"),
        NUMBER,
        0,
        minority_trees_felled,
    ),
    seen(
        "trees_kept",
        Phrase("measure-trees-kept"),
        NUMBER,
        0,
        |own| count(own.kept()),
    ),
    seen(
        "good_trees_kept",
        Phrase("measure-good-kept"),
        NUMBER,
        0,
        |own| count_of_grade(own, own.kept(), Grade::A),
    ),
    seen(
        "kept_spacing_m",
        Phrase("measure-kept-spacing"),
        Unit::Of(Quantity::Length),
        1,
        |own| least_distance_m(own.kept().map(|tree| tree.position_m)),
    ),
    seen(
        "kept_trees_freed",
        Phrase("measure-freed"),
        NUMBER,
        0,
        |own| {
            count(
                own.first()
                    .relief()
                    .iter()
                    .filter(|(_, percent)| *percent >= FREED_PERCENT),
            )
        },
    ),
    seen(
        "kept_dominance",
        Phrase("measure-dominance"),
        NUMBER,
        2,
        |own| own.structure_of_kept(|indices| indices.dominance),
    ),
    seen(
        "kept_mingling",
        Phrase("measure-mingling"),
        NUMBER,
        2,
        |own| own.structure_of_kept(|indices| indices.mingling),
    ),
    seen(
        "kept_uniform_angle",
        Phrase("measure-uniform-angle"),
        NUMBER,
        2,
        |own| own.structure_of_kept(|indices| indices.uniform_angle),
    ),
    seen("sweeps", Phrase("measure-sweeps"), NUMBER, 0, |own| {
        count(own.sweeps.iter())
    }),
    seen(
        "sweep_spacing_m",
        Phrase("measure-sweep-spacing"),
        Unit::Of(Quantity::Length),
        0,
        |own| least_distance_m(own.sweeps.iter().map(|sweep| sweep.at_m)),
    ),
    seen(
        "sweep_edge_m",
        Phrase("measure-sweep-edge"),
        Unit::Of(Quantity::Length),
        0,
        nearest_sweep_to_edge_m,
    ),
    hidden(
        "cruise_error_percent",
        Phrase("measure-cruise-error"),
        Unit::Percent,
        0,
        |own| {
            percent(
                (own.cruised_m2_ha()? - own.true_m2_ha()?).abs(),
                own.true_m2_ha()?,
            )
        },
    ),
    hidden(
        "income",
        Phrase("measure-income"),
        Unit::Of(Quantity::Money),
        0,
        |own| total(own.felled().map(|tree| own.net_value(tree))),
    ),
    hidden(
        "income_percent_of_best",
        Phrase("measure-income-of-best"),
        Unit::Percent,
        0,
        |own| own.income().percent(),
    ),
    hidden(
        "habitat_percent_of_best",
        Phrase("measure-habitat-of-best"),
        Unit::Percent,
        0,
        |own| own.habitat()?.percent(),
    ),
    hidden(
        "habitat_points_kept",
        Phrase("measure-habitat-kept"),
        NUMBER,
        0,
        habitat_points_of_kept,
    ),
    hidden(
        "kept_growth_percent",
        Phrase("measure-kept-growth"),
        Unit::Percent,
        0,
        growth_of_kept,
    ),
    hidden(
        "npv_percent",
        Phrase("measure-npv"),
        Unit::Percent,
        0,
        |own| own.percent_of_unthinned(&stand::NET_PRESENT_VALUE),
    ),
    hidden(
        "final_dbh_percent",
        Phrase("measure-final-dbh"),
        Unit::Percent,
        0,
        |own| own.percent_of_unthinned(&stand::QUADRATIC_MEAN_DBH),
    ),
    hidden(
        "died_percent",
        Phrase("measure-died"),
        Unit::Percent,
        0,
        |own| own.percent_of_unthinned(&stand::MORTALITY),
    ),
];

pub fn named(key: &str) -> Option<&'static Measure> {
    ALL.iter().find(|measure| measure.key == key)
}

fn count<T>(items: impl Iterator<Item = T>) -> Option<f64> {
    Some(items.count() as f64)
}

fn total(values: impl Iterator<Item = f64>) -> Option<f64> {
    Some(values.fold(0.0, |sum, value| sum + value))
}

fn percent(part: f64, whole: f64) -> Option<f64> {
    (whole > 0.0).then(|| 100.0 * part / whole)
}

fn heaviest_thinning(outcome: &Outcome) -> Option<f64> {
    outcome
        .thinnings
        .iter()
        .map(|own| own.percent_felled(Tree::basal_area_m2))
        .reduce(f64::max)
}

fn count_of_grade<'a>(
    outcome: &Outcome,
    trees: impl Iterator<Item = &'a Tree>,
    grade: Grade,
) -> Option<f64> {
    let is_graded = outcome
        .scene
        .stand
        .trees
        .iter()
        .any(|tree| tree.surveyed_grade.is_some());
    count(trees.filter(|tree| tree.surveyed_grade == Some(grade))).filter(|_| is_graded)
}

fn minority_trees_felled(outcome: &Outcome) -> Option<f64> {
    let first = outcome.first();
    let mut stems: HashMap<u16, usize> = HashMap::new();
    for row in first.live() {
        *stems.entry(first.stand.trees[row].kind).or_default() += 1;
    }
    let (commonest, _) = stems
        .into_iter()
        .max_by_key(|&(kind, stems)| (stems, kind))?;
    count(outcome.felled().filter(|tree| tree.kind != commonest))
}

fn least_distance_m(points: impl Iterator<Item = DVec2>) -> Option<f64> {
    let points = Vec::from_iter(points);
    let to_earlier = |number: usize| {
        points[..number]
            .iter()
            .map(|other| other.distance(points[number]))
            .reduce(f64::min)
    };
    (0..points.len()).filter_map(to_earlier).reduce(f64::min)
}

fn nearest_sweep_to_edge_m(outcome: &Outcome) -> Option<f64> {
    let boundary = outcome.scene.stand.ground()?;
    outcome
        .sweeps
        .iter()
        .map(|sweep| boundary.distance_inside_m(sweep.at_m))
        .reduce(f64::min)
}

fn habitat_points_of_kept(outcome: &Outcome) -> Option<f64> {
    let points = outcome
        .first()
        .kept
        .iter()
        .map(|row| outcome.habitat_points(*row));
    total(points).filter(|_| outcome.scene.habitat().is_surveyed())
}

/// Deaths are partly luck, so only the trees that live in both futures count.
fn growth_of_kept(outcome: &Outcome) -> Option<f64> {
    let future = outcome.future?;
    let mut gains_cm = [0.0; 2];
    for &row in &outcome.first().kept {
        let grown =
            [&future.marked, &future.unthinned].map(|projection| projection.at_last(Row::new(row)));
        if grown.iter().all(Tree::is_live) {
            for (gain_cm, tree) in gains_cm.iter_mut().zip(grown) {
                *gain_cm += tree.dbh_cm - outcome.first().stand.trees[row].dbh_cm;
            }
        }
    }
    percent(gains_cm[0], gains_cm[1])
}

impl Measure {
    pub fn value(&self, outcome: &Outcome) -> Option<f64> {
        (self.of)(outcome).map(|value| round_to(value, self.decimals as i32) + 0.0)
    }

    pub fn quantity(&self) -> Quantity {
        match self.unit {
            Unit::Percent => Quantity::Plain,
            Unit::Of(quantity) => quantity,
        }
    }

    pub fn unit(&self, currency: &str) -> String {
        match self.unit {
            Unit::Percent => "%".into(),
            Unit::Of(quantity) => quantity.unit(currency),
        }
    }

    /// The value with its unit, or a dash where it is unknown.
    pub fn written(&self, value: Option<f64>, currency: &str) -> String {
        let number = self.quantity().written(value, self.decimals);
        match value {
            Some(_) => format!("{number} {}", self.unit(currency))
                .trim_end()
                .into(),
            None => number,
        }
    }
}

/// The limits are metric, and are met by a value that lies on them.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Condition {
    pub figure: String,
    pub min: Option<f64>,
    pub max: Option<f64>,
}

impl Condition {
    pub fn check(&self) -> Result<(), Fault> {
        if named(&self.figure).is_none() {
            let keys = listing(ALL.iter().map(|measure| measure.key), ALL.len());
            return Err(Fault::new(
                "figure",
                TrainingMessage::NoSuchMeasure {
                    key: self.figure.clone(),
                    keys,
                },
            ));
        }
        let limits = Vec::from_iter([self.min, self.max].into_iter().flatten());
        if limits.is_empty() || !limits.is_sorted() || !limits.iter().all(|limit| limit.is_finite())
        {
            return Err(Fault::new(
                "min",
                TrainingMessage::BadLimits {
                    key: self.figure.clone(),
                },
            ));
        }
        Ok(())
    }

    pub fn measure(&self) -> &'static Measure {
        named(&self.figure).expect("the condition has been checked")
    }

    /// An unknown value meets no condition.
    pub fn is_met_by(&self, value: Option<f64>) -> bool {
        let as_shown = |limit: f64| round_to(limit, self.measure().decimals as i32);
        value.is_some_and(|value| {
            self.min.is_none_or(|min| value >= as_shown(min))
                && self.max.is_none_or(|max| value <= as_shown(max))
        })
    }

    /// The limits in words, such as "15 to 25 %".
    pub fn demand(&self, currency: &str) -> String {
        let measure = self.measure();
        let low = measure.written(self.min, currency);
        let high = measure.written(self.max, currency);
        match (self.min, self.max) {
            (None, Some(0.0)) => tr!("condition-none").into(),
            (None, _) => tr!("condition-at-most", high),
            (_, None) => tr!("condition-at-least", low),
            (min, max) if min == max => low,
            (min, _) => {
                let low = measure.quantity().written(min, measure.decimals);
                tr!("condition-between", low, high)
            }
        }
    }
}
