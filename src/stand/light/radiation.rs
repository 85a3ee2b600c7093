//! The radiation above the canopy in each month: from the user's table, or estimated from the latitude.

use super::sky::DECLINATIONS_DEG;
use crate::{
    base::{Result, StoredFile, bail, listing},
    formats::{geo::sun, table::named::NamedColumns},
    stand::StandMessage,
};
use serde::{Deserialize, Serialize};
use std::f64::consts::TAU;

const DAYS_OF_MONTHS: [u32; 12] = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
/// On these days of the year, the radiation above the atmosphere is the month's mean.
const TYPICAL_DAYS: [f64; 12] = [
    17.0, 47.0, 75.0, 105.0, 135.0, 162.0, 198.0, 228.0, 258.0, 288.0, 318.0, 344.0,
];
/// The solar constant over a day, divided by π.
const DAILY_SOLAR_MJ_M2: f64 = 37.6;
/// The sun is this much stronger in January, and weaker in July, as the Earth's distance changes.
const ORBIT_SWING: f64 = 0.033;
/// If the user gives no table, this share of the radiation reaches the ground, and this share of that is diffuse. The
/// shares suit three sites in western Europe.
const USUAL_CLEARNESS: f64 = 0.45;
const USUAL_DIFFUSE_SHARE: f64 = 0.55;
/// No month has more radiation than this, even above the atmosphere at a pole.
const MAX_MONTH_MJ_M2: f64 = 1500.0;
const MJ_PER_KWH: f64 = 3.6;

const MONTH: &[&str] = &["month"];
const GLOBAL_MJ: &[&str] = &["global_mj_m2", "Hrad"];
const GLOBAL_KWH: &[&str] = &["global_kwh_m2"];
const DIFFUSE_SHARE: &[&str] = &["diffuse_share", "DGratio"];

/// One month's radiation on a level surface.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Month {
    pub direct_mj_m2: f64,
    pub diffuse_mj_m2: f64,
}

impl Month {
    pub fn new(global_mj_m2: f64, diffuse_share: f64) -> Self {
        Self {
            direct_mj_m2: global_mj_m2 * (1.0 - diffuse_share),
            diffuse_mj_m2: global_mj_m2 * diffuse_share,
        }
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Radiation(pub Box<[Month; 12]>);

impl Radiation {
    pub fn estimated(latitude_deg: f64) -> Self {
        Self(Box::new(std::array::from_fn(|month| {
            let declination = DECLINATIONS_DEG[month].to_radians();
            let nearness = 1.0 + ORBIT_SWING * (TAU * TYPICAL_DAYS[month] / 365.0).cos();
            let half_day = sun::half_day_of_sine(latitude_deg.to_radians(), declination);
            let above_air =
                f64::from(DAYS_OF_MONTHS[month]) * DAILY_SOLAR_MJ_M2 * nearness * half_day;
            Month::new(USUAL_CLEARNESS * above_air, USUAL_DIFFUSE_SHARE)
        })))
    }

    /// Each month keeps the share of its days that lie between the first and the last.
    pub fn in_season(mut self, [first, last]: [u32; 2]) -> Self {
        let is_in_season = |day: &u32| match first <= last {
            true => (first..=last).contains(day),
            false => *day >= first || *day <= last,
        };

        let mut start = 1;
        for (month, days) in self.0.iter_mut().zip(DAYS_OF_MONTHS) {
            let kept = (start..start + days).filter(is_in_season).count();
            let share = kept as f64 / f64::from(days);
            month.direct_mj_m2 *= share;
            month.diffuse_mj_m2 *= share;
            start += days;
        }
        self
    }

    pub(super) fn is_possible(&self) -> bool {
        let mut parts = self
            .0
            .iter()
            .flat_map(|month| [month.direct_mj_m2, month.diffuse_mj_m2]);
        parts.all(|part| (0.0..=MAX_MONTH_MJ_M2).contains(&part))
    }

    pub fn read(file: &StoredFile) -> Result<Self> {
        let bytes = file.read()?;
        Self::parse(bytes).map_err(|error| error.within(file))
    }

    fn parse(bytes: Vec<u8>) -> Result<Self> {
        let columns = NamedColumns::read(bytes, &[MONTH, GLOBAL_MJ, GLOBAL_KWH, DIFFUSE_SHARE])?;
        let in_mj = columns.find(GLOBAL_MJ).map(|column| (column, 1.0));
        let global = in_mj.or(columns.find(GLOBAL_KWH).map(|column| (column, MJ_PER_KWH)));
        let (Some(month), Some((global, unit_mj)), Some(share)) =
            (columns.find(MONTH), global, columns.find(DIFFUSE_SHARE))
        else {
            bail!(StandMessage::NotRadiation {
                headers: listing(&columns.table.headers, 12)
            });
        };

        let mut months: [Option<Month>; 12] = [None; 12];
        for row in 0..columns.table.row_count() {
            let line = columns.table.line(row);
            let number_in = |column, allowed| {
                columns
                    .number(row, column, allowed)
                    .map_err(|error| error.on_line(line))
            };
            let number = number_in(month, 1.0..=12.0)?;
            let global_mj_m2 = unit_mj * number_in(global, 0.0..=MAX_MONTH_MJ_M2 / unit_mj)?;
            let own = Month::new(global_mj_m2, number_in(share, 0.0..=1.0)?);
            if number.fract() != 0.0 || months[number as usize - 1].replace(own).is_some() {
                bail!(StandMessage::MonthTwice { line });
            }
        }

        if let Some(place) = months.iter().position(Option::is_none) {
            bail!(StandMessage::MonthMissing { month: place + 1 });
        }
        Ok(Self(
            months.map(|month| month.expect("none is missing")).into(),
        ))
    }
}
