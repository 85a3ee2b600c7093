//! From the coordinates of one system to those of another, and back.

use super::{
    Crs,
    crs::{apply, both_ways, is_same_unit},
};
use crate::base::{Error, Message, Result, maths::round_to, notes::Notes, plane::Extent};
use glam::DVec2;
use proj_core::{AreaOfInterest, Coord, CrsDef, SelectionOptions, Transform};
use std::{fmt, sync::Arc};

/// The datums of satellite surveying share one ellipsoid to this precision, and lie within about so far of each other.
const SAME_AXIS_M: f64 = 0.01;
const SATELLITE_DATUMS_APART_M: f64 = 2.0;
/// A shift that is less sure than this can put a tree on its neighbour's place.
const HARMLESS_SHIFT_M: f64 = 2.0;

#[derive(Clone)]
pub struct Conversion {
    /// What coordinates are multiplied by before the route, and after it.
    before: f64,
    route: Option<Arc<Route>>,
    after: f64,
}

struct Route {
    from: Crs,
    to: Crs,
    /// Between their degrees, in both directions.
    shift: Option<[Transform; 2]>,
    /// `None` if nobody knows.
    accuracy_m: Option<f64>,
}

impl Conversion {
    pub const NONE: Self = Self::scaling(1.0);

    pub const fn scaling(factor: f64) -> Self {
        Self {
            before: 1.0,
            route: None,
            after: factor,
        }
    }

    /// `degrees` says where on the globe it will be used, which chooses among the shifts between two datums.
    pub fn new(from: &Crs, to: &Crs, degrees: Option<DVec2>) -> Result<Self> {
        if from.is_same_as(to) {
            return Ok(Self::NONE);
        }
        let base_of = |crs: &Crs, other: &Crs| {
            crs.geographic().ok_or_else(|| {
                Error::input(Message::UnsupportedCrs {
                    crs: crs.to_string(),
                    other: other.to_string(),
                })
            })
        };

        let (shift, accuracy_m) = datum_shift(&base_of(from, to)?, &base_of(to, from)?, degrees);
        let route = Route {
            from: from.clone(),
            to: to.clone(),
            shift,
            accuracy_m,
        };
        Ok(Self {
            route: Some(Arc::new(route)),
            ..Self::NONE
        })
    }

    pub fn after_scaling(mut self, factor: f64) -> Self {
        self.before *= factor;
        self.tidied()
    }

    pub fn then_scaling(mut self, factor: f64) -> Self {
        self.after *= factor;
        self.tidied()
    }

    /// Factors that cancel leave coordinates exactly as they are.
    fn tidied(self) -> Self {
        let cancels = self.route.is_none() && is_same_unit(self.before * self.after, 1.0);
        if cancels { Self::NONE } else { self }
    }

    pub fn changes_nothing(&self) -> bool {
        self.route.is_none() && self.before * self.after == 1.0
    }

    pub fn forward(&self, point: DVec2) -> Option<DVec2> {
        let point = point * self.before;
        let point = match &self.route {
            Some(route) => route
                .to
                .project(route.shifted(0, route.from.to_degrees(point)?)?)?,
            None => point,
        };
        Some(point * self.after)
    }

    pub fn backward(&self, point: DVec2) -> Option<DVec2> {
        let point = point / self.after;
        let point = match &self.route {
            Some(route) => route
                .from
                .project(route.shifted(1, route.to.to_degrees(point)?)?)?,
            None => point,
        };
        Some(point / self.before)
    }

    /// What holds the converted extent.
    pub fn forward_extent(&self, extent: Extent) -> Option<Extent> {
        Extent::around(lattice(extent).filter_map(|point| self.forward(point)))
    }

    pub fn backward_extent(&self, extent: Extent) -> Option<Extent> {
        Extent::around(lattice(extent).filter_map(|point| self.backward(point)))
    }

    /// Says how sure a change of datum is, if there is one.
    pub fn report(&self, notes: &mut Notes) {
        let Some(route) = self
            .route
            .as_ref()
            .filter(|route| route.accuracy_m != Some(0.0))
        else {
            return;
        };
        let [from, to] = [&route.from, &route.to].map(|crs| {
            let base = crs.geographic().map(|base| base.name().to_owned());
            base.filter(|name| !name.is_empty())
                .unwrap_or(crs.name().into())
        });

        let message = match route.accuracy_m {
            Some(metres) => Message::DatumShift {
                from,
                to,
                accuracy_m: round_to(metres, 2),
            },
            None => Message::DatumShiftUnknown { from, to },
        };
        let is_harmless = route
            .accuracy_m
            .is_some_and(|metres| metres <= HARMLESS_SHIFT_M);
        notes.once(message, !is_harmless);
    }
}

impl fmt::Debug for Conversion {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let route = self.route.as_ref().map(|route| [&route.from, &route.to]);
        write!(f, "{} × {route:?} × {}", self.before, self.after)
    }
}

impl Route {
    fn shifted(&self, direction: usize, degrees: DVec2) -> Option<DVec2> {
        match &self.shift {
            Some(shift) => apply(&shift[direction], degrees),
            None => Some(degrees),
        }
    }
}

/// Straight edges come out curved, so the corners alone would not do.
fn lattice(extent: Extent) -> impl Iterator<Item = DVec2> {
    const SHARES: [f64; 5] = [0.0, 0.25, 0.5, 0.75, 1.0];
    let row = move |y: f64| SHARES.map(|x| extent.min + extent.size() * DVec2::new(x, y));
    SHARES.into_iter().flat_map(row)
}

/// The shift, if one is needed and known, and its accuracy in metres.
fn datum_shift(
    from: &CrsDef,
    to: &CrsDef,
    degrees: Option<DVec2>,
) -> (Option<[Transform; 2]>, Option<f64>) {
    /// What a shift that a file brings along is usually good to.
    const DECLARED_SHIFT_M: f64 = 5.0;

    let codes = [from, to].map(|crs| crs.datum().epsg());
    // Datums that have no code are known only by their ellipsoid and their shift.
    let [first, second] = [from, to].map(|crs| proj_wkt::to_wkt(crs).ok());
    let is_same_shape = first == second;
    if codes[0] == codes[1] && (codes[0] != 0 || is_same_shape) {
        return (None, Some(0.0));
    }

    let options = || {
        let options = SelectionOptions::new().with_wgs84_pivot();
        let place = |at: DVec2| AreaOfInterest::geographic_point(Coord::new(at.x, at.y));
        match degrees.map(place) {
            Some(place) => options.with_area_of_interest(place),
            None => options,
        }
    };
    let declared = || {
        let [from, to] = [from, to].map(|crs| proj_wkt::to_wkt(crs).unwrap_or_default());
        proj_wkt::transform_from_crs_strings_with_selection_options(&from, &to, options()).ok()
    };
    let registered = Transform::from_crs_defs_with_selection_options(from, to, options()).ok();
    let works_here = |shift: &Transform| degrees.is_none_or(|at| apply(shift, at).is_some());

    let is_of_satellites = |crs: &CrsDef| {
        let axis_m = crs.datum().ellipsoid().semi_major_axis();
        (axis_m - proj_core::ellipsoid::WGS84.semi_major_axis()).abs() < SAME_AXIS_M
    };
    let at_worst_m =
        (is_of_satellites(from) && is_of_satellites(to)).then_some(SATELLITE_DATUMS_APART_M);

    match registered.or_else(declared).filter(works_here) {
        Some(shift) => {
            let stated_m = shift
                .selected_operation()
                .accuracy
                .map(|accuracy| accuracy.meters);
            let accuracy_m = stated_m.filter(|metres| *metres > 0.0).or(at_worst_m);
            (both_ways(shift), accuracy_m.or(Some(DECLARED_SHIFT_M)))
        }
        None => (None, at_worst_m),
    }
}
