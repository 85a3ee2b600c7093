//! Reads GeoJSON files.

use super::{Layer, Shape};
use crate::{
    base::{Error, Result, notes::Notes, plane::Extent, text},
    formats::{
        FormatMessage,
        geo::{Crs, Reference},
    },
};
use glam::DVec2;
use serde::Deserialize;
use serde_json::{Map, Value};
use std::collections::HashMap;

/// A collection, one feature or a bare geometry.
#[derive(Deserialize)]
struct Root {
    features: Option<Vec<Feature>>,
    /// The standard has dropped this member, but GDAL still writes it for all systems but longitude and latitude.
    #[serde(default)]
    crs: Value,
    geometry: Option<Geometry>,
    properties: Option<Map<String, Value>>,
    #[serde(rename = "type", default)]
    kind: String,
    #[serde(default)]
    coordinates: Value,
}

#[derive(Deserialize)]
struct Feature {
    geometry: Option<Geometry>,
    properties: Option<Map<String, Value>>,
}

#[derive(Deserialize)]
#[serde(from = "Written")]
struct Geometry(Shape);

#[derive(Deserialize)]
struct Written {
    #[serde(rename = "type")]
    kind: String,
    #[serde(default)]
    coordinates: Value,
}

impl From<Written> for Geometry {
    fn from(Written { kind, coordinates }: Written) -> Self {
        let point =
            |value: &Value| Some(DVec2::new(value.get(0)?.as_f64()?, value.get(1)?.as_f64()?));
        let line = |value: &Value| {
            value
                .as_array()?
                .iter()
                .map(point)
                .collect::<Option<Vec<_>>>()
        };
        let rings = |value: &Value| {
            value
                .as_array()?
                .iter()
                .map(line)
                .collect::<Option<Vec<_>>>()
        };
        let parts = |value: &Value| {
            value
                .as_array()?
                .iter()
                .map(rings)
                .collect::<Option<Vec<_>>>()
        };

        let shape = match kind.as_str() {
            "Point" => Some(Shape::points(point(&coordinates).as_slice())),
            "MultiPoint" => line(&coordinates).map(|points| Shape::points(&points)),
            "Polygon" => rings(&coordinates).map(Shape::polygon),
            "MultiPolygon" => parts(&coordinates).map(|parts| Shape::polygon(parts.concat())),
            _ => None,
        };
        Self(shape.unwrap_or(Shape::Other))
    }
}

pub fn is_json(bytes: &[u8]) -> bool {
    // In any of Unicode's encodings, the rest are blanks, zeros and the byte-order mark.
    let start = bytes.iter().skip_while(|byte| !byte.is_ascii());
    let mut marks = start.filter(|byte| **byte != 0 && !byte.is_ascii_whitespace());
    matches!(
        (marks.next(), marks.next()),
        (Some(b'{'), Some(b'"')) | (Some(b'['), Some(b'{'))
    )
}

/// Reads a GeoJSON file. The layer has no system unless the file names one: the standard then means WGS 84, but many
/// files hold a plot's local metres.
pub fn read(bytes: &[u8], encoding: Option<&str>, notes: &mut Notes) -> Result<Layer> {
    let not_geojson = |reason: String| Error::input(FormatMessage::NotGeoJson { reason });
    let (text, guessed) = text::decode(bytes.into(), encoding)?;
    guessed.into_iter().for_each(|note| notes.assume(note));
    let root: Root = serde_json::from_str(&text).map_err(|error| not_geojson(error.to_string()))?;

    let crs = named_crs(&root.crs);
    let Root {
        features,
        geometry,
        properties,
        kind,
        coordinates,
        ..
    } = root;
    let features = match features {
        Some(features) => features,
        None if geometry.is_some() => vec![Feature {
            geometry,
            properties,
        }],
        None if coordinates.is_array() => {
            let geometry = Some(Written { kind, coordinates }.into());
            vec![Feature {
                geometry,
                properties,
            }]
        }
        None => return Err(not_geojson("it has no features".into())),
    };

    let mut layer = Layer::default();
    let mut columns: HashMap<String, usize> = HashMap::new();
    for (feature, number) in features.into_iter().zip(1..) {
        let mut row = vec![String::new(); layer.headers.len()];
        for (name, value) in feature.properties.into_iter().flatten() {
            let column = *columns.entry(name).or_insert_with_key(|name| {
                layer.headers.push(name.clone());
                row.push(String::new());
                row.len() - 1
            });
            row[column] = match value {
                Value::Null => String::new(),
                Value::String(text) => text,
                other => other.to_string(),
            };
        }
        layer.push(
            number,
            feature
                .geometry
                .map_or(Shape::Missing, |geometry| geometry.0),
            row,
        )?;
    }

    let extent = Extent::around(layer.shapes.iter().filter_map(Shape::as_point));
    layer.crs = Reference {
        crs,
        z_unit_m: None,
    }
    .for_extent(extent)
    .crs;
    Ok(layer)
}

fn named_crs(member: &Value) -> Option<Crs> {
    let properties = &member["properties"];
    match (&properties["name"], &properties["code"]) {
        (Value::String(name), _) => Reference::of_text(name).crs,
        (_, code) => Reference::of_text(&code.as_u64()?.to_string()).crs,
    }
}
