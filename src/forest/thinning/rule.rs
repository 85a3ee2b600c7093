//! A thinning: which trees go first, and how many of them.

use super::{Choice, Cut, Scope, crop, structure};
use crate::{
    base::{Rounded, limits, toml_lines::Fault},
    forest::{ForestMessage, sample::Sample, species::Catalogue},
    survey::{Mark, Row, Stand, Tree},
};
use serde::{Deserialize, Serialize};
use std::{collections::HashSet, ops::RangeInclusive};

pub const DEFAULT_CROP_TREES_PER_HA: f64 = 100.0;
/// Whole trees seldom add up to the weight exactly. A miss of more percentage points than this is worth a warning.
pub const SLACK_PERCENT: f64 = 2.0;

#[derive(
    Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, clap::ValueEnum,
)]
#[serde(rename_all = "lowercase")]
pub enum Method {
    /// The thinnest trees first
    Below,
    /// The thickest trees first
    Above,
    /// The strongest competitors of the crop trees first
    Crop,
    /// The trees that have reached a target diameter, the thickest first
    Target,
    /// The neighbours that worsen the crop trees' uniform angle, mingling and dominance first
    Structure,
}

impl Method {
    pub fn has_crop_trees(self) -> bool {
        matches!(self, Self::Crop | Self::Structure)
    }
}

/// How heavy a thinning is.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Weight {
    /// It takes this share of the basal area of the trees that it may take.
    Percent(f64),
    /// It leaves so much of all the trees in its area.
    LeaveM2Ha(f64),
    LeaveStemsHa(f64),
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Rule {
    pub method: Method,
    /// For [`Method::Target`] it is only an upper limit.
    #[serde(flatten)]
    pub weight: Weight,
    /// The trees that are marked to keep are topped up to so many crop trees.
    #[serde(default = "default_crop_trees")]
    pub crop_trees_per_ha: f64,
    /// The target diameter of [`Method::Target`].
    #[serde(default)]
    pub target_dbh_cm: f64,
    #[serde(flatten)]
    pub scope: Scope,
}

fn default_crop_trees() -> f64 {
    DEFAULT_CROP_TREES_PER_HA
}

impl Weight {
    pub const PERCENTS: RangeInclusive<f64> = 0.0..=100.0;
    pub const BASAL_AREAS: RangeInclusive<f64> = 0.0..=200.0;
    pub const STEMS: RangeInclusive<f64> = 0.0..=50_000.0;

    pub fn check(self) -> Result<(), Fault> {
        match self {
            Self::Percent(percent) => Fault::unless_within("percent", percent, Self::PERCENTS),
            Self::LeaveM2Ha(basal_area) => {
                Fault::unless_within("leave_m2_ha", basal_area, Self::BASAL_AREAS)
            }
            Self::LeaveStemsHa(stems) => Fault::unless_within("leave_stems_ha", stems, Self::STEMS),
        }
    }

    /// How much one stem counts toward it.
    fn size_of(self, tree: &Tree) -> f64 {
        match self {
            Self::Percent(_) | Self::LeaveM2Ha(_) => tree.basal_area_m2(),
            Self::LeaveStemsHa(_) => 1.0,
        }
    }
}

impl Rule {
    pub const CROP_TREES: RangeInclusive<f64> = 1.0..=5000.0;

    pub fn new(method: Method, weight: Weight) -> Self {
        Self {
            method,
            weight,
            crop_trees_per_ha: DEFAULT_CROP_TREES_PER_HA,
            target_dbh_cm: 0.0,
            scope: Scope::default(),
        }
    }

    pub fn check(&self) -> Result<(), Fault> {
        self.weight.check()?;
        Fault::unless_within(
            "crop_trees_per_ha",
            self.crop_trees_per_ha,
            Self::CROP_TREES,
        )?;
        Fault::unless_within("target_dbh_cm", self.target_dbh_cm, 0.0..=limits::DBH_CM)?;
        self.scope.check()
    }

    /// Gives the crop trees, and the order in which the other trees go. `per_plot_ha` is how many crop trees the rule's
    /// area has for each hectare of the whole plot.
    fn order(
        &self,
        trees: &[Tree],
        mut thinnest_first: Vec<usize>,
        sample: &Sample,
        per_plot_ha: f64,
    ) -> [Vec<usize>; 2] {
        let reaches_target = |row: &usize| trees[*row].dbh_cm >= self.target_dbh_cm;
        match self.method {
            Method::Below => [Vec::new(), thinnest_first],
            Method::Above => [Vec::new(), thinnest_first.into_iter().rev().collect()],
            Method::Target => [
                Vec::new(),
                thinnest_first
                    .into_iter()
                    .rev()
                    .take_while(reaches_target)
                    .collect(),
            ],
            Method::Crop | Method::Structure => {
                thinnest_first
                    .retain(|&row| trees[row].mark != Mark::Fell && trees[row].dbh_cm > 0.0);
                let spacing_m = crop::mean_spacing_m(self.crop_trees_per_ha);
                let crop = crop::crop_trees(trees, &thinnest_first, sample, per_plot_ha, spacing_m);
                let mut order = Vec::new();
                if self.method == Method::Structure {
                    order = structure::neighbours_to_fell(trees, &thinnest_first, &crop);
                    let listed: HashSet<&usize> = order.iter().collect();
                    thinnest_first.retain(|row| !listed.contains(row));
                }
                order.extend(crop::competitors_in_turn(
                    trees,
                    thinnest_first,
                    &crop,
                    spacing_m,
                ));
                [crop, order]
            }
        }
    }

    /// `total` is what the weight is measured against, `wanted` what was to go of it, and `gone` what does.
    fn shortfall(&self, total: f64, wanted: f64, gone: f64) -> Option<ForestMessage> {
        if gone == 0.0 && self.weight != Weight::Percent(0.0) {
            return Some(ForestMessage::NothingToFell);
        }
        let has_missed =
            self.method != Method::Target && 100.0 * (gone - wanted).abs() > SLACK_PERCENT * total;
        has_missed.then(|| ForestMessage::ThinningMissedShare {
            percent: Rounded(100.0 * gone / total, 1),
            wanted: Rounded(100.0 * wanted.max(0.0) / total, 1),
        })
    }
}

impl Cut for Rule {
    /// Gives the marks that come nearest to the rule's weight. Marks to fell that are already made count, and are
    /// among them, if the rule may take those trees.
    fn choose(&self, stand: &Stand, catalogue: &Catalogue) -> Choice {
        let sample = Sample::of(stand);
        let trees = &stand.trees;
        let size = |&row: &usize| self.weight.size_of(&trees[row]) * sample.weight(&trees[row]);
        let admits = self.scope.admits(catalogue);
        let area = self.scope.area();
        let share_of_plot = self.scope.share_of_plot(stand);

        let is_in_area = |row: &usize| {
            area.as_ref()
                .is_none_or(|area| area.contains(trees[*row].position_m))
        };
        let mut live = sample.live();
        // Seedlings have no basal area, so a rule by basal area would fell them all and count none.
        live.retain(|row| size(row) > 0.0 && is_in_area(row));
        let by_size = |row: usize| {
            (
                trees[row].dbh_cm,
                if trees[row].dbh_cm > 0.0 {
                    0.0
                } else {
                    trees[row].height_m
                },
            )
        };
        live.sort_by(|&a, &b| {
            by_size(a)
                .partial_cmp(&by_size(b))
                .expect("every tree has its sizes")
        });

        let counts =
            |row: &&usize| !matches!(self.weight, Weight::Percent(_)) || admits(&trees[**row]);
        let total: f64 = live.iter().filter(counts).map(size).sum();
        let wanted = match self.weight {
            Weight::Percent(percent) => total * percent / 100.0,
            Weight::LeaveM2Ha(left) | Weight::LeaveStemsHa(left) => total - left * share_of_plot,
        };
        let is_marked = |row: &usize| trees[*row].mark == Mark::Fell && admits(&trees[*row]);
        let marked = live.iter().filter(|row| is_marked(row));
        let mut gone: f64 = marked.map(size).sum();

        let [crop, order] =
            self.order(trees, live, &sample, self.crop_trees_per_ha * share_of_plot);
        let mut marks = Vec::from_iter(crop.into_iter().map(|row| (Row::new(row), Mark::Keep)));
        for row in order
            .into_iter()
            .filter(|&row| trees[row].mark == Mark::None && admits(&trees[row]))
        {
            if size(&row) / 2.0 <= wanted - gone {
                gone += size(&row);
                marks.push((Row::new(row), Mark::Fell));
            } else if !self.method.has_crop_trees() || gone >= wanted {
                // Among competitors a smaller tree may yet fit. The other orders are by size, and stop here.
                break;
            }
        }
        // Snags and seedlings that were marked by hand come down too, though they do not count.
        let by_hand = (0..trees.len())
            .filter(|row| is_marked(row) && is_in_area(row) && trees[*row].status.is_standing());
        marks.extend(by_hand.map(|row| (Row::new(row), Mark::Fell)));
        Choice {
            marks,
            shortfall: self.shortfall(total, wanted, gone),
        }
    }
}
