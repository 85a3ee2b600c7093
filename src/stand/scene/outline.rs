//! The plot's outline, as the user gives it: by numbers, or in a file.

use super::Source;
use crate::{
    base::{
        Amount, Error, Quantity, Result, Store, StoredFile, bail, limits, notes::Notes,
        plane::Extent, text::key,
    },
    forest::{ForestMessage, terrain},
    formats::{
        geo::{Crs, LayerConversion, Reference, Site, sidecars},
        gis::{self, Layer, Rings, Shape},
    },
    stand::StandMessage,
    survey::{Boundary, Stand},
};
use glam::DVec2;

/// Of several polygons, the plot's own must hold at least this share of the trees that lie in any. The other trees are
/// on its edge.
const PLOT_SHARE: f64 = 0.9;
/// A sample of about this many trees is enough to tell which polygon holds them.
const SAMPLE_TREES: usize = 500;

pub fn given(
    source: &Source,
    store: &Store,
    stand: &Stand,
    notes: &mut Notes,
) -> Result<Option<Boundary>> {
    let trees = stand.tree_extent();
    let boundary = match (&source.outline, source.bounds, source.plot_radius_m) {
        (Some(path), ..) => of_file(&store.file(path), &source.given()?, stand, notes)?,
        (None, Some([x0, y0, x1, y1]), _) => {
            let corners = [DVec2::new(x0, y0), DVec2::new(x1, y1)];
            rectangle(
                Extent::around(corners).expect("there are two corners"),
                stand,
            )
        }
        (None, None, Some(radius_m)) => {
            // It is the radius of each of several subplots, whose trees are drawn in one circle.
            let radius_m = radius_m * (stand.part.subplots.unwrap_or(1) as f64).sqrt();
            // Trees around the origin were mapped from the plot's centre.
            let middle = trees
                .map(Extent::centre)
                .filter(|middle| middle.length() >= radius_m / 2.0);
            Boundary::circle(middle.unwrap_or(DVec2::ZERO), radius_m)
        }
        (None, None, None) => return Ok(None),
    };

    if !limits::AREA_M2.contains(&boundary.area_m2()) {
        bail!(StandMessage::EmptyBounds);
    }
    if let Some(trees) = trees.filter(|_| !holds_a_tree(&boundary, stand)) {
        bail!(StandMessage::BoundsMissTrees {
            bounds: boundary.extent(),
            trees
        });
    }
    Ok(Some(boundary))
}

fn holds_a_tree(boundary: &Boundary, stand: &Stand) -> bool {
    stand
        .trees
        .iter()
        .any(|tree| boundary.contains(tree.position_m))
}

/// Makes a boundary of bounds that are in the stand's metres, or else in the coordinates of its file.
fn rectangle(bounds: Extent, stand: &Stand) -> Boundary {
    let in_metres = Boundary::Rectangle(bounds);
    let converted = || {
        let frame = stand
            .frame
            .as_ref()
            .filter(|_| !holds_a_tree(&in_metres, stand))?;
        let conversion = frame
            .conversion_from(&frame.of_file, stand.tree_extent()?.centre())
            .ok()?;
        let boundary = match frame.of_file.is_same_as(&frame.crs) {
            true => Boundary::Rectangle(conversion.forward_extent(bounds)?),
            false => Boundary::of_rings(&[bounds.corners().into()], |corner| {
                conversion.forward(corner)
            })?,
        };
        Some(boundary).filter(|boundary| holds_a_tree(boundary, stand))
    };
    converted().unwrap_or(in_metres)
}

struct Candidate {
    boundary: Boundary,
    fitting: LayerConversion,
    trees: usize,
    /// Whether one of the polygon's attributes is the plot's name.
    is_named: bool,
}

fn of_file(
    file: &StoredFile,
    given: &Reference,
    stand: &Stand,
    notes: &mut Notes,
) -> Result<Boundary> {
    let bytes = file.read()?;
    let read = || {
        let layers = match gis::read(&bytes, file, None, &mut Notes::default())? {
            Some(features) => features.into_polygon_layers()?,
            None => vec![corners_as_layer(bytes, sidecars::prj(file)?.crs)?],
        };
        choose(&layers, given, stand, notes)
    };
    read().map_err(|error| error.within(file))
}

fn corners_as_layer(bytes: Vec<u8>, crs: Option<Crs>) -> Result<Layer> {
    Ok(Layer {
        crs,
        shapes: vec![Shape::polygon([terrain::read_corners(bytes)?])],
        ..Layer::default()
    })
}

fn choose(
    layers: &[Layer],
    given: &Reference,
    stand: &Stand,
    notes: &mut Notes,
) -> Result<Boundary> {
    let name = &StandMessage::TheOutline.into();
    let step = stand.trees.len() / SAMPLE_TREES + 1;
    let sampled = stand
        .trees
        .iter()
        .map(|tree| tree.position_m)
        .filter(|at| at.is_finite())
        .step_by(step);
    let sampled: Vec<DVec2> = sampled.collect();

    let mut candidates = Vec::new();
    let mut no_overlap = None;
    for layer in layers {
        let Some(own) = Extent::around(layer.polygons().flat_map(|(_, rings)| rings.concat()))
        else {
            continue;
        };
        let (site, fitting) = fit(layer, own, given, stand)?;
        no_overlap.get_or_insert_with(|| site.missed_by(name, &fitting, own));

        let is_near = |(_, rings): &(usize, &Rings)| {
            sampled.is_empty()
                || Extent::around(rings.concat())
                    .is_some_and(|own| site.is_near(&fitting.conversion, own))
        };
        for (row, rings) in layer.polygons().filter(is_near) {
            let Some(boundary) =
                Boundary::of_rings(rings, |corner| fitting.conversion.forward(corner))
            else {
                continue;
            };
            let plot = stand
                .part
                .plot
                .as_deref()
                .filter(|_| row < layer.cells.row_count());
            candidates.push(Candidate {
                trees: sampled.iter().filter(|at| boundary.contains(**at)).count(),
                is_named: plot
                    .is_some_and(|plot| layer.cells.row(row).any(|cell| key(cell) == key(plot))),
                fitting: fitting.clone(),
                boundary,
            });
        }
    }

    candidates.retain(|own| own.trees > 0 || sampled.is_empty());
    if candidates.is_empty() {
        return Err(no_overlap.unwrap_or(Error::input(ForestMessage::NoPolygon)));
    }
    let in_any = sampled
        .iter()
        .filter(|at| candidates.iter().any(|own| own.boundary.contains(**at)))
        .count();
    let count = candidates.len();
    if candidates.iter().any(|own| own.is_named) {
        candidates.retain(|own| own.is_named);
    }
    if candidates.len() > 1 {
        candidates.retain(|own| own.trees > 0 && own.trees as f64 >= PLOT_SHARE * in_any as f64);
    }

    // A stand's polygon may lie around its plot's.
    let smallest = candidates
        .into_iter()
        .min_by(|a, b| a.boundary.area_m2().total_cmp(&b.boundary.area_m2()));
    let Some(Candidate {
        boundary, fitting, ..
    }) = smallest
    else {
        bail!(StandMessage::SeveralPolygons { count });
    };
    if boundary.crosses_itself() {
        bail!(StandMessage::OutlineCrossesItself);
    }
    fitting.report(name, notes);
    if count > 1 {
        notes.assume(StandMessage::PolygonChosen {
            count,
            area: Amount(Quantity::Area, boundary.area_m2(), 0),
        });
    }
    Ok(boundary)
}

/// Finds the conversion from an outline's coordinates to the stand's. Trees with no positions go wherever the outline
/// lies, so then it need only be in metres.
fn fit<'a>(
    layer: &Layer,
    own: Extent,
    given: &'a Reference,
    stand: &'a Stand,
) -> Result<(Site<'a>, LayerConversion)> {
    let Some(extent) = stand.tree_extent() else {
        let site = Site {
            frame: None,
            extent: own,
            strays: Vec::new(),
            given,
        };
        return Ok((
            site,
            LayerConversion::by_itself(layer.crs.as_ref().or(given.crs.as_ref()), own)?,
        ));
    };
    let site = Site {
        frame: stand.frame.as_ref(),
        extent,
        strays: Vec::new(),
        given,
    };
    let fitting = site.fit(layer.crs.as_ref(), Some(own))?;
    Ok((site, fitting))
}
