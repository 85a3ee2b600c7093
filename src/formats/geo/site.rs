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
    /// These trees stand outside `extent`.
    pub strays: Vec<glam::DVec2>,
    pub given: &'a Reference,
}

/// The conversion of a layer into the stand's frame, with the system that it assumes.
#[derive(Clone)]
pub struct LayerConversion {
    pub conversion: Conversion,
    /// The layer is taken to be in this system.
    pub crs: Option<Crs>,
    is_stated: bool,
}

impl LayerConversion {
    /// Converts a layer that sets the frame itself. `own` is the layer's extent in its own coordinates.
    pub fn by_itself(crs: Option<&Crs>, own: Extent) -> Result<Self> {
        /// A layer with no system that is smaller than this is in degrees, because in metres it would be no plot.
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
            let layer = layer.clone();
            let crs = crs.to_string();
            notes.once(FormatMessage::LayerTakenToBeIn { layer, crs }, false);
        }
    }
}

impl Site<'_> {
    /// Finds the conversion of a layer into the frame. `own` is the layer's extent, if that is known before it is read.
    /// The result may still miss the stand.
    pub fn fit(&self, stated: Option<&Crs>, own: Option<Extent>) -> Result<LayerConversion> {
        let touches = |fitting: &LayerConversion| {
            own.is_none_or(|own| self.is_near(&fitting.conversion, own))
        };
        let Some(stated) = stated else {
            let mut guesses = self.guesses(own);
            let place = guesses
                .iter()
                .position(touches)
                .unwrap_or(guesses.len() - 1);
            return Ok(guesses.swap_remove(place));
        };

        // If the survey only took its system from one layer, another layer that misses it is tried in that same system.
        let fitting = self.fitting_from(stated, true);
        let borrowed = self
            .frame
            .filter(|frame| frame.is_borrowed && !fitting.as_ref().is_ok_and(touches));
        let as_survey = borrowed.and_then(|frame| self.fitting_from(&frame.of_file, false).ok());
        as_survey.filter(touches).map_or(fitting, Ok)
    }

    pub fn is_near(&self, conversion: &Conversion, own: Extent) -> bool {
        let stand = conversion.backward_extent(self.extent);
        stand.and_then(|stand| stand.intersection(own)).is_some()
    }

    /// Returns the conversions to try for a layer that states no system, the likeliest first. The last changes nothing.
    fn guesses(&self, own: Option<Extent>) -> Vec<LayerConversion> {
        let degrees = own.is_some_and(fits_degrees).then(Crs::wgs84);
        let of_survey = self.frame.map(|frame| &frame.of_file);
        let systems = [self.given.crs.as_ref(), of_survey, degrees.as_ref()];

        let could_be = |crs: &&Crs| !crs.is_geographic() || degrees.is_some();
        let systems = systems.into_iter().flatten().filter(could_be);
        let mut guesses: Vec<LayerConversion> = systems
            .filter_map(|crs| self.fitting_from(crs, false).ok())
            .collect();
        guesses.push(LayerConversion {
            conversion: Conversion::NONE,
            crs: None,
            is_stated: false,
        });
        guesses
    }

    fn fitting_from(&self, crs: &Crs, is_stated: bool) -> Result<LayerConversion> {
        let conversion = match self.frame {
            Some(frame) => frame.conversion_from(crs, self.extent.centre())?,
            None if crs.is_geographic() => {
                bail!(FormatMessage::LayerInDegrees { trees: self.extent })
            }
            None => Conversion::scaling(crs.unit_m()),
        };
        Ok(LayerConversion {
            conversion,
            crs: Some(crs.clone()),
            is_stated,
        })
    }

    /// Returns the error for a layer that lies nowhere near. `own` is its extent in its own coordinates.
    pub fn missed_by(&self, layer: &Message, fitting: &LayerConversion, own: Extent) -> Error {
        let layer = layer.clone();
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
        let conversion = frame.conversion_from(crs, self.extent.centre()).ok();
        let trees = conversion.and_then(|conversion| conversion.backward_extent(self.extent));
        Error::input(FormatMessage::LayerLiesElsewhere {
            layer,
            crs: crs.to_string(),
            extent: own,
            trees: trees.unwrap_or(self.extent),
        })
    }
}

/// Returns the size of a layer's vertical unit: the one it states, the one the user gives, or else its horizontal unit.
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
            let layer = layer.clone();
            notes.once(FormatMessage::ElevationsTakenInMapUnit { layer }, true);
        }
        unit_m
    })
}
