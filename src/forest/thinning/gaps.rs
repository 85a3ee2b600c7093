//! Round openings, in which the next stand can start.

use super::{Choice, Cut};
use crate::{
    base::{Rounded, plane::Neighbours, toml_lines::Fault},
    forest::{ForestMessage, sample::Sample, species::Catalogue},
    survey::{Mark, Stand},
};
use serde::{Deserialize, Serialize};
use std::{f64::consts::PI, ops::RangeInclusive};

/// The middles of two gaps lie at least so many diameters apart, which leaves trees between them.
const MIN_SPACING: f64 = 1.5;
/// Thinner trees are the young growth that a gap is cut for, so they stay.
const MIN_FELLED_DBH_CM: f64 = 7.0;

/// Whole gaps seldom add up to the share. A miss of more than this part of it is worth a warning.
const SLACK_SHARE: f64 = 0.2;

/// Each gap is centred on one of the thickest trees. Crop trees stay.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Gaps {
    pub diameter_m: f64,
    /// The share of the plot's ground that is opened.
    pub percent: f64,
}

impl Gaps {
    pub const DIAMETERS_M: RangeInclusive<f64> = 5.0..=200.0;
    /// More would not fit, with trees left between the gaps.
    pub const PERCENTS: RangeInclusive<f64> = 1.0..=40.0;

    pub fn check(&self) -> Result<(), Fault> {
        Fault::unless_within("diameter_m", self.diameter_m, Self::DIAMETERS_M)?;
        Fault::unless_within("percent", self.percent, Self::PERCENTS)
    }
}

impl Cut for Gaps {
    fn choose(&self, stand: &Stand, _: &Catalogue) -> Choice {
        let trees = &stand.trees;
        let place = |row: usize| trees[row].position_m.to_array();
        let radius_m = self.diameter_m / 2.0;
        let plot_m2 = stand.ground().map_or(0.0, |ground| ground.area_m2());
        let percent_of_one = 100.0 * PI * radius_m * radius_m / plot_m2.max(1.0);
        let wanted = (self.percent / percent_of_one).round().max(1.0);

        let mut thickest_first = Sample::of(stand).live();
        thickest_first
            .retain(|&row| trees[row].mark != Mark::Keep && trees[row].dbh_cm >= MIN_FELLED_DBH_CM);
        thickest_first.sort_by(|&a, &b| trees[b].dbh_cm.total_cmp(&trees[a].dbh_cm));
        let mut count = 0.0;
        let mut middles = Neighbours::new([]);
        for &row in &thickest_first {
            if count < wanted
                && middles
                    .within(place(row), MIN_SPACING * self.diameter_m)
                    .next()
                    .is_none()
            {
                middles.insert(place(row), row);
                count += 1.0;
            }
        }
        let is_in_gap = |row: &usize| middles.within(place(*row), radius_m).next().is_some();
        let in_all = thickest_first.len() as f64;
        let mut choice = Choice::felling(thickest_first.into_iter().filter(is_in_gap));

        // Gaps may reach beyond the plot, so the share of the trees tells more than their own area does.
        let percent = 100.0 * choice.marks.len() as f64 / in_all;
        if count > 0.0 && (count * percent_of_one - self.percent).abs() > SLACK_SHARE * self.percent
        {
            choice.shortfall = Some(ForestMessage::GapsMissedShare {
                percent: Rounded(percent, 0),
                wanted: self.percent,
            });
        }
        choice
    }
}
