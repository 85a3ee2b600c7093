//! Brings a layer, such as terrain or a cloud, into the frame of a stand.

use super::{Conversion, Crs, MapFrame, Reference, fits_degrees};
use crate::{
    base::{Error, Message, Result, bail, notes::Notes, plane::Extent},
    formats::FormatMessage,
};

/// Where a stand is, and what the user says of files that say nothing themselves.
pub struct Site<'a> {
    pub frame: Option<&'a MapFrame>,
    pub extent: Extent,
    /// The trees that stand outside that.
    pub strays: Vec<glam::DVec2>,
    pub given: &'a Reference,
}

/// A layer's way into the frame.
#[derive(Clone)]
pub struct Fitting {
    pub conversion: Conversion,
    /// What the layer is taken to be in.
    pub crs: Option<Crs>,
    is_stated: bool,
}

impl Fitting {
    /// For a layer that sets the frame itself. It has the extent `own`.
    pub fn by_itself(crs: Option<&Crs>, own: Extent) -> Result<Self> {
        /// As metres, this would be no plot.
        const MAX_SIZE_DEG: f64 = 0.5;

        let degrees =
            (fits_degrees(own) && own.size().max_element() < MAX_SIZE_DEG).then(Crs::wgs84);
        let crs = crs.cloned().or(degrees);
        let into_metres = crs
            .as_ref()
            .map(|crs| MapFrame::for_file(crs, own.centre(), None));
        Ok(Self {
            conversion: into_metres
                .transpose()?
                .map_or(Conversion::NONE, |(_, conversion)| conversion),
            crs,
            is_stated: true,
        })
    }

    /// Says what was assumed of a layer that is used.
    pub fn report(&self, layer: &Message, notes: &mut Notes) {
        self.conversion.report(notes);
        if let Some(crs) = self.crs.as_ref().filter(|_| !self.is_stated) {
            let layer = layer.clone().into();
            let crs = crs.to_string();
            notes.once(FormatMessage::LayerTakenToBeIn { layer, crs }, false);
        }
    }
}

impl Site<'_> {
    /// `own` is the layer's extent, if that is known before it is read. It may turn out to miss the stand.
    pub fn fit(&self, stated: Option<&Crs>, own: Option<Extent>) -> Result<Fitting> {
        let touches =
            |fitting: &Fitting| own.is_none_or(|own| self.is_near(&fitting.conversion, own));
        let Some(stated) = stated else {
            let mut guesses = self.guesses(own);
            let place = guesses
                .iter()
                .position(touches)
                .unwrap_or(guesses.len() - 1);
            return Ok(guesses.swap_remove(place));
        };

        // A survey that only borrowed its system from one layer goes by its bare numbers with the others.
        let fitting = self.way_from(stated, true);
        let borrowed = self
            .frame
            .filter(|frame| frame.is_borrowed && !fitting.as_ref().is_ok_and(touches));
        let as_survey = borrowed.and_then(|frame| self.way_from(&frame.of_file, false).ok());
        as_survey.filter(touches).map_or(fitting, Ok)
    }

    pub fn is_near(&self, conversion: &Conversion, own: Extent) -> bool {
        let stand = conversion.backward_extent(self.extent);
        stand.and_then(|stand| stand.intersection(own)).is_some()
    }

    /// The likeliest first. The last is the frame itself.
    fn guesses(&self, own: Option<Extent>) -> Vec<Fitting> {
        let degrees = own.is_some_and(fits_degrees).then(Crs::wgs84);
        let of_survey = self.frame.map(|frame| &frame.of_file);
        let systems = [self.given.crs.as_ref(), of_survey, degrees.as_ref()];

        let could_be = |crs: &&Crs| !crs.is_geographic() || degrees.is_some();
        let systems = systems.into_iter().flatten().filter(could_be);
        let mut guesses: Vec<Fitting> = systems
            .filter_map(|crs| self.way_from(crs, false).ok())
            .collect();
        guesses.push(Fitting {
            conversion: Conversion::NONE,
            crs: None,
            is_stated: false,
        });
        guesses
    }

    fn way_from(&self, crs: &Crs, is_stated: bool) -> Result<Fitting> {
        let conversion = match self.frame {
            Some(frame) => frame.way_from(crs, self.extent.centre())?,
            None if crs.is_geographic() => {
                bail!(FormatMessage::LayerInDegrees { trees: self.extent })
            }
            None => Conversion::scaling(crs.unit_m()),
        };
        Ok(Fitting {
            conversion,
            crs: Some(crs.clone()),
            is_stated,
        })
    }

    /// The error for a layer that lies nowhere near. `own` is its extent in its own coordinates.
    pub fn missed_by(&self, layer: &Message, fitting: &Fitting, own: Extent) -> Error {
        let layer = layer.clone().into();
        let Some(frame) = self.frame else {
            let extent = fitting.conversion.forward_extent(own).unwrap_or(own);
            let trees = self.extent;
            return Error::input(FormatMessage::LayerMissesTrees {
                layer,
                extent,
                trees,
            });
        };

        let Some(crs) = fitting
            .crs
            .as_ref()
            .filter(|_| fitting.is_stated)
            .or(self.given.crs.as_ref())
        else {
            let crs = frame.of_file.to_string();
            return Error::input(FormatMessage::LayerNeedsCrs {
                layer,
                extent: own,
                crs,
            });
        };
        let conversion = frame.way_from(crs, self.extent.centre()).ok();
        let trees = conversion.and_then(|conversion| conversion.backward_extent(self.extent));
        Error::input(FormatMessage::LayerLiesElsewhere {
            layer,
            crs: crs.to_string(),
            extent: own,
            trees: trees.unwrap_or(self.extent),
        })
    }
}

/// The size of a layer's unit of z: what it states, what the user gives, or else the unit of its map.
pub fn z_unit_m(
    layer: &Message,
    stated: &Reference,
    given: &Reference,
    crs: Option<&Crs>,
    notes: &mut Notes,
) -> f64 {
    stated.z_unit_m.or(given.z_unit_m).unwrap_or_else(|| {
        let unit_m = crs.map_or(1.0, Crs::unit_m);
        if unit_m != 1.0 {
            let layer = layer.clone().into();
            notes.once(FormatMessage::ElevationsTakenInMapUnit { layer }, true);
        }
        unit_m
    })
}
