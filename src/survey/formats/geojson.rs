//! Tree points in GeoJSON. Their properties are the columns.

use super::Document;
use crate::{
    base::{Error, Message, Result, bail, notes::Notes},
    survey::ImportOptions,
    table::{Cells, Layout, Table},
};
use serde::Deserialize;
use serde_json::{Map, Value};
use std::collections::HashMap;

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();
/// They come first, so that they win over any properties of the same meaning.
const DEGREE_HEADERS: [&str; 2] = ["lon", "lat"];
const MAP_HEADERS: [&str; 2] = ["x", "y"];

#[derive(Deserialize)]
struct Collection {
    features: Vec<Feature>,
}

#[derive(Deserialize)]
struct Feature {
    geometry: Option<Geometry>,
    properties: Option<Map<String, Value>>,
}

#[derive(Deserialize)]
struct Geometry {
    #[serde(rename = "type")]
    kind: String,
    #[serde(default)]
    coordinates: Value,
}

impl Feature {
    fn point(&self) -> Option<[f64; 2]> {
        let geometry = self.geometry.as_ref()?;
        let point = match (
            geometry.kind.as_str(),
            geometry.coordinates.as_array()?.as_slice(),
        ) {
            ("Point", _) => &geometry.coordinates,
            ("MultiPoint", [only]) => only,
            _ => return None,
        };
        Some([point.get(0)?.as_f64()?, point.get(1)?.as_f64()?])
    }
}

pub fn is_json(bytes: &[u8]) -> bool {
    let text = bytes.strip_prefix(BYTE_ORDER_MARK).unwrap_or(bytes);
    let mut marks = text.iter().filter(|byte| !byte.is_ascii_whitespace());
    matches!(
        (marks.next(), marks.next()),
        (Some(b'{'), Some(b'"')) | (Some(b'['), Some(b'{'))
    )
}

/// A feature's line is its number.
pub fn read(bytes: &[u8], options: &ImportOptions, notes: &mut Notes) -> Result<Document> {
    let text = bytes.strip_prefix(BYTE_ORDER_MARK).unwrap_or(bytes);
    let Collection { features } = serde_json::from_slice(text).map_err(|error| {
        Error::input(Message::NotGeoJson {
            reason: error.to_string(),
        })
    })?;
    if !features.iter().any(|feature| feature.point().is_some()) {
        bail!(Message::NoPointFeatures);
    }

    let is_in_degrees = |[x, y]: [f64; 2]| x.abs() <= 180.0 && y.abs() <= 90.0;
    let are_degrees = features
        .iter()
        .filter_map(Feature::point)
        .all(is_in_degrees);
    let mut headers: Vec<String> = if are_degrees {
        DEGREE_HEADERS
    } else {
        MAP_HEADERS
    }
    .map(String::from)
    .into();

    let mut columns: HashMap<&str, usize> = HashMap::new();
    for name in features
        .iter()
        .flat_map(|feature| &feature.properties)
        .flat_map(Map::keys)
    {
        columns.entry(name).or_insert_with(|| {
            headers.push(name.clone());
            headers.len() - 1
        });
    }

    let mut cells = Cells::default();
    cells.push_row(0, &headers)?;
    for (feature, number) in features.iter().zip(1..) {
        let mut row = vec![String::new(); headers.len()];
        for (cell, value) in row.iter_mut().zip(feature.point().into_iter().flatten()) {
            *cell = value.to_string();
        }
        for (name, value) in feature.properties.iter().flatten() {
            row[columns[name.as_str()]] = match value {
                Value::Null => String::new(),
                Value::String(text) => text.clone(),
                other => other.to_string(),
            };
        }
        cells.push_row(number, row)?;
    }
    Ok(Document::plain(Table::new(
        cells,
        options,
        Layout::Grid,
        notes,
    )?))
}
