//! The one frame in metres that a stand and all its layers share.

use super::{Conversion, Crs};
use crate::{
    base::{Error, Result, Rounded, notes::Notes, plane::Extent},
    formats::FormatMessage,
};
use glam::DVec2;

/// What a tree list adds to the code of a system whose own unit is another.
const IN_METRES: &str = " in metres";

#[derive(Debug, Clone)]
pub struct MapFrame {
    /// A position is its coordinates, times its unit.
    pub crs: Crs,
    /// What the stand's file is in. It differs where that is no system to measure in.
    pub of_file: Crs,
    /// It is metres from the stand's middle, for want of a better system.
    pub is_local: bool,
    /// The file states no system, and this is that of a layer on which it lies.
    pub is_borrowed: bool,
    /// By what share its lengths are off at the stand.
    scale_error: f64,
}

/// A layer under a survey, by which the survey's coordinates may be recognised.
#[derive(Debug, Clone)]
pub struct Underlay {
    pub name: String,
    pub crs: Option<Crs>,
    /// In its own coordinates.
    pub extent: Extent,
    /// Only the ground's system is taken for the frame of a survey that has its own.
    pub is_ground: bool,
}

impl Underlay {
    pub fn system_of_ground(layers: &[Self]) -> Option<&Crs> {
        layers
            .iter()
            .filter(|layer| layer.is_ground)
            .find_map(|layer| layer.crs.as_ref())
    }
}

impl MapFrame {
    /// For a file in `own` whose middle is at `centre`. If `own` is not true to scale, it is `wanted` if that is, or
    /// else metres from that middle. Also gives the way from the file into it.
    pub fn for_file(own: &Crs, centre: DVec2, wanted: Option<&Crs>) -> Result<(Self, Conversion)> {
        let degrees = own.to_degrees(centre);
        let serves = |crs: &&Crs| {
            let there = degrees.and_then(|degrees| crs.project(degrees));
            there.is_some_and(|point| crs.is_true_to_scale(point))
        };

        let known = Some(own)
            .filter(|own| own.is_true_to_scale(centre))
            .or(wanted.filter(serves));
        let crs = known
            .cloned()
            .or_else(|| own.local_at(centre))
            .ok_or_else(|| {
                Error::input(FormatMessage::UnsupportedCrs {
                    crs: own.to_string(),
                    other: "metres".into(),
                })
            })?;

        let conversion = Conversion::new(own, &crs, degrees)?.then_scaling(crs.unit_m());
        let there = degrees.and_then(|degrees| crs.project(degrees));
        let frame = Self {
            scale_error: there
                .and_then(|point| crs.scale_error(point))
                .unwrap_or(0.0),
            crs,
            of_file: own.clone(),
            is_local: known.is_none(),
            is_borrowed: false,
        };
        Ok((frame, conversion))
    }

    /// Says what was assumed and converted. `lender` is the layer from which the system is borrowed.
    pub fn report(&self, lender: Option<&Underlay>, into_frame: &Conversion, notes: &mut Notes) {
        /// The grids of states and provinces stay within this.
        const USUAL_SCALE_ERROR: f64 = 0.003;

        let from = self.of_file.to_string();
        if let Some(layer) = lender {
            notes.assume(FormatMessage::CrsBorrowed {
                crs: from.clone(),
                file: layer.name.clone(),
            });
        }
        if !self.of_file.is_geographic() && !self.of_file.is_same_as(&self.crs) {
            notes.assume(FormatMessage::PositionsConverted {
                from,
                to: self.crs.to_string(),
            });
        } else if self.scale_error > USUAL_SCALE_ERROR {
            let percent = Rounded(self.scale_error * 100.0, 1);
            notes.warn(FormatMessage::ScaleIsOff {
                crs: self.crs.to_string(),
                percent,
            });
        }
        into_frame.report(notes);
    }

    /// From another system into the frame, for use around `near_m`.
    pub fn way_from(&self, other: &Crs, near_m: DVec2) -> Result<Conversion> {
        let conversion = Conversion::new(other, &self.crs, self.degrees(near_m))?;
        Ok(conversion.then_scaling(self.crs.unit_m()))
    }

    /// Longitude and latitude.
    pub fn degrees(&self, position_m: DVec2) -> Option<DVec2> {
        self.crs.to_degrees(position_m / self.crs.unit_m())
    }

    /// The bearing of true north on the map, in radians.
    pub fn true_north(&self, position_m: DVec2) -> Option<f64> {
        const STEP_DEG: f64 = 1e-4;

        let degrees = self.degrees(position_m)?;
        let north = self.crs.project(degrees + DVec2::Y * STEP_DEG)? - self.crs.project(degrees)?;
        Some(north.x.atan2(north.y))
    }

    /// How a tree list names the system of its `x_m` and `y_m`.
    pub fn to_cell(&self) -> String {
        let suffix = if self.crs.unit_m() == 1.0 {
            ""
        } else {
            IN_METRES
        };
        format!("{}{suffix}", self.crs.text())
    }

    /// The system in which positions are coordinates as they are.
    pub fn wkt_in_metres(&self) -> Option<String> {
        Some(self.crs.in_unit(1.0))
            .filter(|crs| crs.unit_m() == 1.0)?
            .wkt()
    }

    pub fn crs_in_cell(cell: &str) -> Option<Crs> {
        super::Reference::of_text(cell.strip_suffix(IN_METRES).unwrap_or(cell)).crs
    }
}
