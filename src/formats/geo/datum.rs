//! Shifts longitudes and latitudes from one datum to another.

use super::crs::{WGS84_CODE, apply, both_ways};
use glam::DVec2;
use proj_core::{Coord, CoordinateOperation, CrsDef, SelectionOptions, Transform};

/// The satellite datums share one semi-major axis to within the first distance, and lie within about the second of each
/// other.
const SAME_AXIS_M: f64 = 0.01;
const SATELLITE_DATUMS_APART_M: f64 = 2.0;
/// No shift is reported as more accurate than this, since the continents drift through WGS 84 itself.
const BEST_ACCURACY_M: f64 = 1.0;
/// A shift that states no accuracy is taken to have this one.
const USUAL_ACCURACY_M: f64 = 5.0;

#[derive(Default)]
pub struct DatumShift {
    /// Each step has a forward and a backward transform.
    steps: Vec<[Transform; 2]>,
    /// The accuracy is `None` if no shift is known for the place, and 0 within one datum.
    pub accuracy_m: Option<f64>,
}

impl DatumShift {
    /// Finds the shift between two geographic systems, for use at the place `degrees`.
    pub fn between(from: &CrsDef, to: &CrsDef, degrees: Option<DVec2>) -> Self {
        // Datums that have no code are known only by their ellipsoid and their shift.
        let codes = [from, to].map(|crs| crs.datum().epsg());
        let texts = [from, to].map(|crs| proj_wkt::to_wkt(crs).ok());
        if codes[0] == codes[1] && (codes[0] != 0 || texts[0] == texts[1]) {
            return Self::none(0.0);
        }

        let over_wgs84 = || {
            let wgs84 = proj_core::lookup_epsg(WGS84_CODE)?;
            let mut there = Self::direct(from, &wgs84, degrees)?;
            let on = Self::direct(&wgs84, to, degrees)?;
            there.steps.extend(on.steps);
            there.accuracy_m = Some(there.accuracy_m? + on.accuracy_m?);
            Some(there)
        };
        Self::direct(from, to, degrees)
            .or_else(over_wgs84)
            .unwrap_or_default()
    }

    fn none(accuracy_m: f64) -> Self {
        Self {
            steps: Vec::new(),
            accuracy_m: Some(accuracy_m),
        }
    }

    fn by(transform: Transform, accuracy_m: f64) -> Option<Self> {
        Some(Self {
            steps: vec![both_ways(transform)?],
            accuracy_m: Some(accuracy_m.max(BEST_ACCURACY_M)),
        })
    }

    fn reversed(mut self) -> Self {
        self.steps.reverse();
        self.steps.iter_mut().for_each(|step| step.reverse());
        self
    }

    fn direct(from: &CrsDef, to: &CrsDef, degrees: Option<DVec2>) -> Option<Self> {
        let is_of_satellites = |crs: &CrsDef| {
            let axis_m = crs.datum().ellipsoid().semi_major_axis();
            (axis_m - proj_core::ellipsoid::WGS84.semi_major_axis()).abs() < SAME_AXIS_M
        };
        let declared = || {
            let [from_text, to_text] = [from, to].map(|crs| proj_wkt::to_wkt(crs).ok());
            let has_one = from.datum().declares_shift() || to.datum().declares_shift();
            let transform =
                proj_wkt::transform_from_crs_strings(&from_text.filter(|_| has_one)?, &to_text?);
            Self::by(transform.ok()?, USUAL_ACCURACY_M)
        };

        let are_alike = is_of_satellites(from) && is_of_satellites(to);
        let as_alike = || are_alike.then(|| Self::none(SATELLITE_DATUMS_APART_M));
        declared()
            .or_else(|| Self::registered(from, to, degrees))
            .or_else(|| Self::registered(to, from, degrees).map(Self::reversed))
            .or_else(as_alike)
    }

    /// Returns the most accurate of EPSG's shifts for the place. The library's own choice may be withdrawn, or meant
    /// for another country. Shifts that need a grid file are left out, since the program carries none.
    fn registered(from: &CrsDef, to: &CrsDef, degrees: Option<DVec2>) -> Option<Self> {
        let holds_here = |own: &CoordinateOperation| {
            let is_inside = |at: DVec2| {
                own.areas_of_use
                    .iter()
                    .any(|area| area.contains_point(Coord::new(at.x, at.y)))
            };
            !own.deprecated && !own.uses_grids() && degrees.is_none_or(is_inside)
        };
        let accuracy_m = |own: &CoordinateOperation| {
            own.accuracy
                .map_or(USUAL_ACCURACY_M, |accuracy| accuracy.meters)
        };

        let mut operations = proj_core::operations_between(from, to);
        operations.retain(holds_here);
        // Among equally accurate shifts, the one with the higher code wins.
        operations.sort_by_key(|own| std::cmp::Reverse(own.id.map(|id| id.0)));
        operations.sort_by(|a, b| accuracy_m(a).total_cmp(&accuracy_m(b)));
        operations.iter().find_map(|operation| {
            let options = SelectionOptions::new().with_operation(operation.id?);
            let transform = Transform::from_crs_defs_with_selection_options(from, to, options);
            Self::by(transform.ok()?, accuracy_m(operation))
        })
    }

    pub fn forward(&self, degrees: DVec2) -> Option<DVec2> {
        self.steps
            .iter()
            .try_fold(degrees, |at, [forward, _]| apply(forward, at))
    }

    pub fn backward(&self, degrees: DVec2) -> Option<DVec2> {
        self.steps
            .iter()
            .rev()
            .try_fold(degrees, |at, [_, backward]| apply(backward, at))
    }
}
