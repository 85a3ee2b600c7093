//! Which coordinate system a pair of columns is in, as far as the file, the user or a layer under it says.

use super::{
    Unit,
    columns::Column,
    positions::{Frame, Places},
};
use crate::{
    base::{Result, maths::FOOT_M, notes::Notes},
    formats::geo::{Conversion, Crs, MapFrame, Underlay},
    survey::SurveyMessage,
};
use glam::DVec2;

/// All feet are within this share of each other.
const FOOT_TOLERANCE: f64 = 1e-4;

/// What is known of where a survey lies, apart from its numbers.
#[derive(Clone, Default)]
pub struct Whereabouts {
    /// By the file.
    pub stated: Option<Crs>,
    /// By the user.
    pub given: Option<Crs>,
    /// The table's first two columns are the points of a GIS layer.
    pub has_geometry: bool,
    pub underlays: Vec<Underlay>,
}

/// How the values of two columns become positions in a frame.
#[derive(Debug, Clone)]
pub struct Georeference {
    pub frame: MapFrame,
    pub conversion: Conversion,
    /// The layer from which the system is borrowed.
    pub lender: Option<Underlay>,
}

impl Whereabouts {
    /// The file's first.
    pub fn known(&self) -> impl Iterator<Item = &Crs> {
        self.stated.iter().chain(&self.given)
    }

    fn wanted_frame(&self) -> Option<&Crs> {
        let given = self.given.as_ref().filter(|crs| !crs.is_geographic());
        given.or(Underlay::system_of_ground(&self.underlays))
    }

    /// For longitudes and latitudes around `centre`.
    pub fn in_degrees(&self, columns: [Column; 2], centre: DVec2) -> Result<Places> {
        let known = self.known().find(|crs| crs.is_geographic()).cloned();
        degrees_into(
            &known.unwrap_or_else(Crs::wgs84),
            self.wanted_frame(),
            columns,
            centre,
        )
    }

    /// For map coordinates whose middle has the value `centre`. `None` unless a known system could hold them.
    pub fn in_known_system(&self, columns: [Column; 2], centre: DVec2) -> Option<Places> {
        let mut projected = self.known().filter(|crs| !crs.is_geographic());
        let mut places = projected.find_map(|crs| self.in_system(crs, columns, centre))?;
        for column in &mut places.columns {
            column.unit_is_stated = true;
        }
        Some(places)
    }

    /// In the system of each layer that states one. The columns may be in its unit, or in metres.
    pub fn in_borrowed_systems(&self, columns: [Column; 2], centre: DVec2) -> Vec<Places> {
        let in_metres = columns.map(|column| column.or_in(Unit::M));
        let mut all = Vec::new();
        for layer in &self.underlays {
            let Some(crs) = layer.crs.as_ref().filter(|crs| !crs.is_geographic()) else {
                continue;
            };
            for columns in [columns, in_metres] {
                let mut places = self.in_system(crs, columns, centre);
                if let Some(own) = places
                    .as_mut()
                    .and_then(|places| places.georeference.as_mut())
                {
                    own.frame.is_borrowed = true;
                    own.lender = Some(layer.clone());
                }
                all.extend(places);
            }
        }
        all
    }

    fn in_system(&self, crs: &Crs, columns: [Column; 2], centre: DVec2) -> Option<Places> {
        let is_in_feet = (crs.unit_m() / FOOT_M - 1.0).abs() < FOOT_TOLERANCE;
        let own_unit = if is_in_feet { Unit::FT } else { Unit::M };

        // Feet are the system's own kind of feet, which at these distances differs by up to metres from the other.
        let (centre, to_system) = match columns[0].unit {
            None => (centre, own_unit.size().recip()),
            Some(Unit::FT) if is_in_feet => (centre / FOOT_M, FOOT_M.recip()),
            Some(_) => (centre / crs.unit_m(), crs.unit_m().recip()),
        };
        if !crs.could_hold(centre) {
            return None;
        }

        let (frame, conversion) = MapFrame::for_file(crs, centre, self.wanted_frame()).ok()?;
        Some(Places {
            frame: Frame::Map,
            columns: columns.map(|column| column.or_in(own_unit)),
            georeference: Some(Georeference {
                frame,
                conversion: conversion.after_scaling(to_system),
                lender: None,
            }),
        })
    }

    /// How many of these values of the columns lie on some layer.
    pub fn count_on_layers(&self, places: &Places, values: &[DVec2]) -> usize {
        let positions: Vec<DVec2> = values
            .iter()
            .filter_map(|value| places.place(*value))
            .collect();
        let Some(first) = positions.first().filter(|_| !places.frame.is_polar()) else {
            return 0;
        };
        let unit = places.columns[0].unit.map_or(1.0, Unit::size);

        let count = |layer: &Underlay| {
            let on = |points: &mut dyn Iterator<Item = DVec2>| {
                points.filter(|point| layer.extent.contains(*point)).count()
            };
            match (&places.georeference, &layer.crs) {
                (Some(own), _)
                    if own
                        .lender
                        .as_ref()
                        .is_some_and(|lender| lender.name != layer.name) =>
                {
                    0
                }
                (Some(own), Some(crs)) => own.frame.way_from(crs, *first).map_or(0, |way| {
                    on(&mut positions
                        .iter()
                        .filter_map(|position| way.backward(*position)))
                }),
                (None, Some(crs)) if crs.is_geographic() => 0,
                (None, Some(crs)) => {
                    on(&mut positions.iter().map(|position| position / crs.unit_m()))
                }
                (_, None) => on(&mut positions.iter().copied())
                    .max(on(&mut values.iter().map(|value| value / unit))),
            }
        };
        self.underlays.iter().map(count).sum()
    }

    /// Says what became of the known systems, once the columns are chosen.
    pub fn report(&self, places: &Places, notes: &mut Notes) {
        let Some(own) = &places.georeference else {
            if let Some(crs) = self.known().next() {
                notes.warn(SurveyMessage::PositionsNotInCrs {
                    crs: crs.to_string(),
                });
            }
            return;
        };

        own.frame
            .report(own.lender.as_ref(), &own.conversion, notes);
        if let Some((stated, given)) = self.stated.as_ref().zip(self.given.as_ref())
            && stated.is_same_as(&own.frame.of_file)
            && !given.is_same_as(&own.frame.crs)
            && !given.is_same_as(stated)
        {
            notes.warn(SurveyMessage::FileStatesOtherCrs {
                crs: stated.to_string(),
            });
        }
    }
}

fn degrees_into(
    own: &Crs,
    wanted: Option<&Crs>,
    columns: [Column; 2],
    centre: DVec2,
) -> Result<Places> {
    let (frame, conversion) = MapFrame::for_file(own, centre, wanted)?;
    Ok(Places {
        frame: Frame::Degrees,
        columns,
        georeference: Some(Georeference {
            frame,
            conversion,
            lender: None,
        }),
    })
}

/// Projects of format 1 took any terrain for UTM, in the stand's own zone or one beside it.
pub fn in_utm_zones(columns: [Column; 2], centre: DVec2) -> Vec<Places> {
    const ZONES: u32 = 60;
    const FIRST_CODES: [u32; 2] = [32601, 32701];

    let home = ((centre.x + 180.0).rem_euclid(360.0) / 6.0) as u32;
    let in_zone = |zone: u32| {
        let utm = Crs::from_epsg(FIRST_CODES[usize::from(centre.y < 0.0)] + zone % ZONES)?;
        degrees_into(&Crs::wgs84(), Some(&utm), columns, centre).ok()
    };
    [home, home + ZONES - 1, home + 1]
        .into_iter()
        .filter_map(in_zone)
        .collect()
}
