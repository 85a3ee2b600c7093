//! When an operation happens: it may wait for something, and it may repeat.

use crate::{
    base::{limits, toml_lines::Fault},
    forest::growth::MAX_YEARS,
    stand::StandMessage,
};
use serde::{Deserialize, Serialize};
use std::ops::Not;

#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Timing {
    /// It waits until the stand's top height has reached this.
    pub top_height_m: Option<f64>,
    /// It waits for a clear-fell.
    #[serde(skip_serializing_if = "Not::not")]
    pub after_clear_fell: bool,
    /// It is due again so many years after each time, and then waits as at first.
    pub every: Option<u32>,
    /// It does not happen after this year.
    pub until: Option<u32>,
}

impl Timing {
    pub fn check(&self, year: u32, is_operation: bool) -> Result<(), Fault> {
        if !is_operation && *self != Self::default() {
            return Err(Fault::new("do", StandMessage::OnlyOperationsRepeat));
        }
        let last = f64::from(MAX_YEARS);
        Fault::unless_within(
            "top_height_m",
            self.top_height_m.unwrap_or(1.0),
            1.0..=limits::HEIGHT_M,
        )?;
        Fault::unless_within("every", self.every.unwrap_or(1).into(), 1.0..=last)?;
        Fault::unless_within(
            "until",
            self.until.unwrap_or(year).into(),
            year.into()..=last,
        )
    }

    pub fn waits(&self) -> bool {
        self.top_height_m.is_some() || self.after_clear_fell
    }

    /// The years up to `last` in which an operation of that `year` would happen, if it never had to wait.
    pub fn years(&self, year: u32, last: u32) -> impl Iterator<Item = u32> + use<> {
        let last = self.until.map_or(last, |until| until.min(last));
        (year..=last).step_by(self.every.map_or(usize::MAX, |every| every as usize))
    }
}
