//! A scanned stand beside the field survey that checks it.

use super::{Scene, Source, open};
use crate::{
    base::{Result, bail, notes::Notes, plane::convex_hull, progress::UNWATCHED},
    formats::geo::Conversion,
    scans::{
        detection::{
            Route,
            matching::{Matching, Sighting},
        },
        lidar::plot::Seen,
    },
    stand::StandMessage,
    survey::{Boundary, BoundarySource, Estimated, Preview, Stand, Tree},
};

/// Opens the field survey, converts it to the scan's frame, and matches its trees with the scan's.
pub fn with_survey(scan: &Scene, survey: &Source, notes: &mut Notes) -> Result<Matching> {
    let mut source = Source {
        survey: None,
        ..survey.clone()
    };
    let of_scan = scan.stand.frame.as_ref();
    source.import.crs = source
        .import
        .crs
        .or(of_scan.map(|frame| frame.of_file.text().into()));

    let mut own_notes = Notes::default();
    let opened = open::open(
        &source,
        &scan.store,
        &mut Preview::default(),
        &mut own_notes,
        UNWATCHED,
    )?;
    own_notes
        .all()
        .into_iter()
        .filter(|note| note.is_warning)
        .for_each(|note| notes.warn(note.message));

    let conversion = match of_scan.zip(opened.stand.frame.as_ref()) {
        Some((frame, own)) => frame
            .conversion_from(&own.crs, scan.extent.centre())?
            .after_scaling(own.crs.unit_m().recip()),
        None => Conversion::NONE,
    };
    conversion.report(notes);

    let surveyed = sightings(&opened.stand, &conversion);
    let is_scanned = |tree: &&Sighting| {
        scan.stand
            .area
            .as_ref()
            .is_none_or(|area| area.boundary.contains(tree.position_m))
    };
    let count = surveyed.len() - surveyed.iter().filter(is_scanned).count();
    if count == surveyed.len() {
        bail!(StandMessage::SurveyMissesScan {
            survey: opened.extent,
            scan: scan.extent
        });
    } else if count > 0 {
        notes.warn(StandMessage::SurveyedTreesOutsideScan { count });
    }

    // With no outline, nothing is known of the land beyond the outermost stems.
    let known = opened
        .stand
        .area
        .as_ref()
        .filter(|area| area.source != BoundarySource::Inferred);
    let outline = known.and_then(|area| {
        Boundary::of_rings(&area.boundary.outlines(), |corner| {
            conversion.forward(corner)
        })
    });
    let hull = || {
        Boundary::Polygon(convex_hull(&Vec::from_iter(
            surveyed.iter().map(|tree| tree.position_m),
        )))
    };
    let plot = outline.unwrap_or_else(hull);

    let route = if scan.seen == Some(Seen::By(Route::Terrestrial)) {
        Route::Terrestrial
    } else {
        Route::Airborne
    };
    Ok(Matching::new(
        surveyed,
        sightings(&scan.stand, &Conversion::NONE),
        route,
        |at| plot.contains(at),
    ))
}

/// Lists the standing trees whose positions were measured.
fn sightings(stand: &Stand, conversion: &Conversion) -> Vec<Sighting> {
    let sighting = |tree: &Tree| {
        Some(Sighting {
            label: tree.label.to_string(),
            position_m: conversion.forward(tree.position_m)?,
            height_m: tree.height_m,
            is_height_measured: !tree.estimated.has(Estimated::HEIGHT),
            dbh_cm: tree.dbh_cm,
            is_dbh_measured: !tree.estimated.has(Estimated::DBH),
        })
    };
    let is_mapped =
        |tree: &&Tree| tree.status.is_standing() && !tree.estimated.has(Estimated::POSITION);
    stand
        .trees
        .iter()
        .filter(is_mapped)
        .filter_map(sighting)
        .collect()
}
