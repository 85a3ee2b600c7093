//! How a plot was sampled, and so how many trees a hectare each tree stands for.

use super::{Stand, StatedArea};
use crate::{
    base::{Result, bail, limits, maths::round_to, notes::Notes},
    survey::SurveyMessage,
};
use serde::{Deserialize, Serialize};
use std::f64::consts::PI;

pub const M2_PER_HA: f64 = 1e4;
pub const HA_PER_ACRE: f64 = 0.404_685_642_24;

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Design {
    /// This is the area of the plot, or of the largest of nested plots.
    pub area_m2: Option<f64>,
    /// Each tree that an angle gauge counts stands for this basal area, in m²/ha.
    pub basal_area_factor: Option<f64>,
    /// Thinner trees were measured on these smaller plots.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub nested: Vec<NestedPlot>,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct NestedPlot {
    pub below_dbh_cm: f64,
    pub area_m2: f64,
}

impl NestedPlot {
    /// Returns whether a DBH is below a limit. A tree right on the limit is not, even if a unit conversion changed its
    /// last digit.
    pub fn is_below(dbh_cm: f64, limit_cm: f64) -> bool {
        dbh_cm < limit_cm - 1e-6
    }
}

/// Returns the trees per hectare that one tree stands for when an angle gauge counts it.
pub fn gauged_per_ha(basal_area_factor: f64, dbh_cm: f64) -> f64 {
    basal_area_factor / (PI * (dbh_cm / 200.0).powi(2))
}

impl Design {
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// Returns whether trees of different sizes had different chances of being counted.
    fn is_uneven(&self) -> bool {
        self.basal_area_factor.is_some() || !self.nested.is_empty()
    }

    /// Returns the expansion factor of one tree, or NaN if the design does not give it.
    fn per_ha(&self, dbh_cm: f64) -> f64 {
        let takes_it = |plot: &&NestedPlot| NestedPlot::is_below(dbh_cm, plot.below_dbh_cm);
        let plots = self.nested.iter().filter(takes_it);
        let smallest = plots.min_by(|a, b| a.below_dbh_cm.total_cmp(&b.below_dbh_cm));

        match (smallest, self.basal_area_factor, self.area_m2) {
            _ if dbh_cm.is_nan() => f64::NAN,
            (Some(plot), ..) => M2_PER_HA / plot.area_m2,
            (None, Some(factor), _) => gauged_per_ha(factor, dbh_cm),
            (None, None, Some(area_m2)) => M2_PER_HA / area_m2,
            (None, None, None) => f64::NAN,
        }
    }

    /// Checks that the design's numbers are usable, since a project file can hold any.
    pub fn check(&self) -> Result<()> {
        let nested = self
            .nested
            .iter()
            .flat_map(|plot| [plot.below_dbh_cm, plot.area_m2]);
        let mut numbers = self
            .area_m2
            .into_iter()
            .chain(self.basal_area_factor)
            .chain(nested);
        if let Some(found) = numbers.find(|number| !limits::AREA_M2.contains(number)) {
            bail!(SurveyMessage::UnusableDesign { found });
        }
        Ok(())
    }
}

/// What is known of how the rows of one stand were sampled.
pub struct Sampling {
    /// The file or its convention gives this design.
    pub of_file: Design,
    /// The user gives this design, which overrules the file's.
    pub given: Design,
    /// The stand is the mean of this many plots, each sampled alike.
    pub plots: usize,
    /// The design's area is that of a real plot. FVS often gives a nominal acre, because its counts are per acre.
    pub has_real_area: bool,
    /// The areas that the file gives for the plots add up to this.
    pub total_area_m2: Option<f64>,
}

impl Sampling {
    /// Gives the stand its area, and each tree that the file gave none its expansion factor.
    pub fn apply(self, stand: &mut Stand, notes: &mut Notes) -> Result<()> {
        let has_factors = stand.trees.iter().any(|tree| tree.per_ha.is_finite());
        if has_factors && !self.given.is_empty() {
            notes.warn(SurveyMessage::DesignUnused);
        }

        let is_given = !has_factors && !self.given.is_empty();
        let design = if is_given {
            self.overruled()
        } else {
            self.of_file.clone()
        };
        let has_largest_plot = design.area_m2.is_some() || design.basal_area_factor.is_some();
        if design.is_uneven() && !has_largest_plot {
            bail!(SurveyMessage::NestedPlotsWithoutArea);
        }

        let plots = self.plots as f64;
        if design.is_uneven() || has_factors {
            for tree in &mut stand.trees {
                if tree.per_ha.is_nan() {
                    tree.per_ha = design.per_ha(tree.dbh_cm) * f64::from(tree.count);
                }
                tree.per_ha = round_to(tree.per_ha / plots, 9);
                if tree.per_ha.is_finite() {
                    tree.count = 1.0;
                }
            }
        }

        let gives_area = is_given && self.given.area_m2.is_some();
        let total_m2 = self.total_area_m2.filter(|_| !gives_area);
        let each_m2 = design.area_m2.filter(|_| self.has_real_area || gives_area);
        let area_m2 = total_m2.or(each_m2.map(|each| each * plots));
        if let Some(area_m2) = area_m2.filter(|_| design.basal_area_factor.is_none()) {
            stand.stated_area = Some(StatedArea {
                area_m2,
                is_given: gives_area,
            });
        }
        Ok(())
    }

    /// Returns the design after the user's changes. A given area or gauge replaces the file's design, while nested
    /// plots alone replace only its nested plots.
    fn overruled(&self) -> Design {
        if self.given.area_m2.is_some() || self.given.basal_area_factor.is_some() {
            return self.given.clone();
        }
        Design {
            nested: self.given.nested.clone(),
            ..self.of_file.clone()
        }
    }
}
