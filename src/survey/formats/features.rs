//! A GIS layer of tree points as a table. Its attributes are the columns.

use super::Document;
use crate::{
    base::{
        Result, bail,
        maths::{median, round_to},
        notes::Notes,
        plane::Extent,
    },
    formats::{
        geo::{Conversion, Crs, MapFrame, fits_degrees},
        gis::{Features, Layer, Rings, Shape, geopackage::Package},
        table::{
            Cells, Layout, Table,
            book::{self, Book, Sheet},
        },
    },
    survey::{ImportOptions, Preview, SurveyMessage, tree_list},
};
use glam::DVec2;

const DEGREE_HEADERS: [&str; 2] = ["lon", "lat"];
const MAP_HEADERS: [&str; 2] = ["x", "y"];
/// A point of our own export that lies farther than this from its `x_m` and `y_m` was moved in a GIS.
const MOVED_M: f64 = 0.005;

/// The point layers of a GeoPackage, presented as the sheets of a workbook.
struct PointLayers<'a>(&'a Package);

impl Book for PointLayers<'_> {
    fn sheets(&self) -> Vec<Sheet> {
        let sheet = |name: String| Sheet {
            name,
            is_hidden: false,
        };
        self.0.point_layers().into_iter().map(sheet).collect()
    }

    fn cells(&mut self, sheet: &str, max_rows: Option<usize>) -> Result<Cells> {
        with_points(
            &self.0.layer(sheet, max_rows)?,
            MAP_HEADERS,
            &mut Notes::default(),
        )
    }
}

pub fn read(
    features: Features,
    options: &ImportOptions,
    preview: &mut Preview,
    notes: &mut Notes,
) -> Result<Document> {
    let package = match (features, &options.sheet) {
        (Features::Package(package), _) => package,
        (Features::Layer(_), Some(sheet)) => bail!(SurveyMessage::NotAWorkbook {
            sheet: sheet.clone()
        }),
        (Features::Layer(layer), None) => return document(layer, options, notes),
    };

    preview.sheets = package.point_layers();
    let sheet = match &options.sheet {
        _ if preview.sheets.is_empty() => bail!(SurveyMessage::NoPointFeatures),
        Some(wanted) => book::named(&PointLayers(&package), wanted)?,
        None => super::choose_sheet(&mut PointLayers(&package), options, false, notes)?,
    };
    preview.sheet = Some(sheet.clone());

    let mut document = document(package.layer(&sheet, None)?, options, notes)?;
    if let [only] = &package.layers_of("POLYGON")[..]
        && *only != sheet
    {
        let layer = package.layer(only, Some(2))?;
        let systems = [&layer.crs, &document.crs].map(|crs| crs.as_ref().map(Crs::text));
        document.polygon = only_polygon(&layer).filter(|_| systems[0] == systems[1]);
    }
    document.has_other_sheets = preview.sheets.len() > 1;
    document.sheet = Some(sheet);
    Ok(document)
}

fn only_polygon(layer: &Layer) -> Option<Rings> {
    let mut polygons = layer.polygons();
    let (_, rings) = polygons.next()?;
    polygons.next().is_none().then(|| rings.clone())
}

fn document(layer: Layer, options: &ImportOptions, notes: &mut Notes) -> Result<Document> {
    let is_own_export = tree_list::is_own_export(&layer.headers);
    if !layer.has_points() && !layer.shapes.iter().all(is_tree) {
        bail!(SurveyMessage::NoPointFeatures);
    }
    if is_own_export {
        return Ok(Document::plain(Table::new(
            as_tree_list(&layer)?,
            options,
            Layout::Records,
            notes,
        )?));
    }

    if !layer.has_points() && !layer.shapes.is_empty() {
        // Its properties may hold the positions.
        let mut cells = Cells::default();
        cells.push_row(0, &layer.headers)?;
        for row in 0..layer.cells.row_count() {
            cells.push_row(layer.cells.line(row), layer.cells.row(row))?;
        }
        return Ok(Document::plain(Table::new(
            cells,
            options,
            Layout::Records,
            notes,
        )?));
    }

    let is_given = options.crs.is_some();
    let crs = layer
        .crs
        .clone()
        .or_else(|| (are_degrees(&layer) && !is_given).then(Crs::wgs84));
    let is_in_degrees = crs
        .as_ref()
        .map_or_else(|| are_degrees(&layer), Crs::is_geographic);
    let cells = with_points(
        &layer,
        if is_in_degrees {
            DEGREE_HEADERS
        } else {
            MAP_HEADERS
        },
        notes,
    )?;
    Ok(Document {
        crs,
        has_geometry: true,
        polygon: only_polygon(&layer),
        ..Document::plain(Table::new(cells, options, Layout::Records, notes)?)
    })
}

/// Returns whether the layer's coordinates are degrees. A plot's local metres fit that range too, but they lie around
/// zero, and as degrees their trees would be kilometres apart.
fn are_degrees(layer: &Layer) -> bool {
    /// As degrees of latitude, a step of this size from tree to tree is 11 km.
    const LONG_STEP: f64 = 0.1;
    /// The points lie around zero if it is within this share of their extent's longer side.
    const NEAR_ZERO_SHARE: f64 = 0.5;

    let points: Vec<DVec2> = layer.shapes.iter().filter_map(Shape::as_point).collect();
    let step = median(points.windows(2).map(|pair| pair[0].distance(pair[1])));
    Extent::without_strays(&points).is_some_and(|extent| {
        let is_around_zero = extent
            .grown(extent.size().max_element() * NEAR_ZERO_SHARE)
            .contains(DVec2::ZERO);
        fits_degrees(extent) && !(is_around_zero && step > Some(LONG_STEP))
    })
}

fn is_tree(shape: &Shape) -> bool {
    matches!(shape, Shape::Point(_) | Shape::Missing)
}

/// Returns the layer as cells, with each point's coordinates in the first two columns. A feature's number serves as its
/// line.
fn with_points(layer: &Layer, first_headers: [&str; 2], notes: &mut Notes) -> Result<Cells> {
    let mut cells = Cells::default();
    cells.push_row(
        0,
        first_headers
            .into_iter()
            .chain(layer.headers.iter().map(String::as_str)),
    )?;

    for (row, shape) in layer
        .shapes
        .iter()
        .enumerate()
        .filter(|(_, shape)| is_tree(shape))
    {
        let point = shape
            .as_point()
            .map(|point| point.to_array().map(|value| value.to_string()));
        let point = point.unwrap_or_default();
        cells.push_row(
            layer.cells.line(row),
            point.iter().map(String::as_str).chain(layer.cells.row(row)),
        )?;
    }

    let count = layer.shapes.len() + 1 - cells.row_count();
    if count > usize::from(only_polygon(layer).is_some()) {
        notes.warn(SurveyMessage::FeaturesNotPoints { count });
    }
    Ok(cells)
}

/// Turns a layer that this program exported back into its tree list. Where a GIS has moved or added a point, the
/// geometry wins.
fn as_tree_list(layer: &Layer) -> Result<Cells> {
    let column = |name: &str| layer.headers.iter().position(|header| header == name);
    let axes = tree_list::POSITION_HEADERS.map(|name| column(name).expect("a tree list has them"));
    // GeoJSON names each feature's layer in a column. In other formats, a column of that name is the survey's own.
    let names_layers = |column: &usize| {
        let mut cells = (0..layer.shapes.len()).map(|row| layer.cells.get(row, *column));
        cells.all(|cell| cell.is_empty() || tree_list::FEATURE_TYPES.contains(&cell))
    };
    let of_layers = column(tree_list::FEATURE).filter(names_layers);
    let kept: Vec<usize> = (0..layer.headers.len())
        .filter(|own| Some(*own) != of_layers)
        .collect();

    let mut systems = (0..layer.shapes.len())
        .filter_map(|row| MapFrame::crs_in_cell(layer.cells.get(row, column(tree_list::CRS)?)));
    let of_points = layer
        .crs
        .clone()
        .or_else(|| are_degrees(layer).then(Crs::wgs84));
    let first = layer.shapes.iter().find_map(Shape::as_point);
    let conversion = match (of_points, systems.next()) {
        (Some(from), Some(to)) => {
            Conversion::new(&from, &to, first.and_then(|point| from.to_degrees(point)))?
                .then_scaling(to.unit_m())
        }
        _ => Conversion::NONE,
    };

    let mut cells = Cells::default();
    cells.push_row(0, kept.iter().map(|&column| &layer.headers[column]))?;
    for (row, shape) in layer
        .shapes
        .iter()
        .enumerate()
        .filter(|(_, shape)| is_tree(shape))
    {
        let written = DVec2::from(
            axes.map(|column| layer.cells.get(row, column).parse().unwrap_or(f64::NAN)),
        );
        let point = shape.as_point().and_then(|point| conversion.forward(point));
        let moved = point.filter(|point| written.is_nan() || point.distance(written) > MOVED_M);

        let cell = |&column: &usize| match moved.zip(axes.iter().position(|own| *own == column)) {
            Some((point, axis)) => round_to(point[axis], 3).to_string(),
            None => layer.cells.get(row, column).to_owned(),
        };
        cells.push_row(layer.cells.line(row), kept.iter().map(cell))?;
    }
    Ok(cells)
}
