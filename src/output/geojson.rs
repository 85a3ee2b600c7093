//! Writes GeoJSON.

use super::features::{Column, Features, Geometry, Layer};
use crate::{
    base::{Result, StoredFile, maths::round_to, notes::Notes, progress::Progress},
    formats::geo::{Conversion, Crs},
    survey::{
        Stand,
        tree_list::{self, Computed},
    },
};
use glam::DVec2;
use serde_json::{Map, Value, json};

/// Degrees and metres are both written to about a tenth of a millimetre.
const DEGREE_DECIMALS: i32 = 9;
const METRE_DECIMALS: i32 = 4;
/// This names the system of a plot that has none. Without it, a GIS would take a plot's own metres for degrees.
const UNKNOWN_SYSTEM: &str = r#"LOCAL_CS["Plot coordinates",UNIT["metre",1]]"#;

/// Writes longitude and latitude on WGS 84, as the standard demands. A stand that cannot be converted names its system.
pub fn write(
    file: &StoredFile,
    stand: &Stand,
    computed: &[Computed],
    centre_m: DVec2,
    notes: &mut Notes,
    progress: Progress,
) -> Result<()> {
    let frame = stand.frame.as_ref();
    let (conversion, named) =
        match frame.map(|frame| (frame, frame.conversion_from(&Crs::wgs84(), centre_m))) {
            Some((_, Ok(conversion))) => (conversion, None),
            Some((frame, Err(_))) => (
                Conversion::scaling(frame.crs.unit_m()),
                Some(frame.crs.text()),
            ),
            None => (Conversion::NONE, Some(UNKNOWN_SYSTEM)),
        };
    conversion.report(notes);

    let decimals = if named.is_some() {
        METRE_DECIMALS
    } else {
        DEGREE_DECIMALS
    };
    let features = Features::new(stand, computed, conversion, progress);
    file.write(|out| {
        write!(out, r#"{{"type":"FeatureCollection","#)?;
        if let Some(name) = named {
            write!(
                out,
                r#""crs":{},"#,
                json!({ "type": "name", "properties": { "name": name } })
            )?;
        }
        write!(out, r#""features":["#)?;

        let mut separator = "";
        for layer in Layer::ALL {
            let names = property_names(features.columns(layer));
            features.for_each(layer, |feature| {
                let mut properties: Map<String, Value> =
                    names.iter().cloned().zip(feature.values).collect();
                properties.insert(tree_list::FEATURE.into(), layer.feature_name().into());

                let geometry = geometry_of(&feature.geometry, decimals);
                let feature =
                    json!({ "type": "Feature", "properties": properties, "geometry": geometry });
                write!(out, "{}\n{feature}", std::mem::replace(&mut separator, ","))
            })?;
        }
        writeln!(out, "\n]}}")
    })
}

/// A survey's own column gives way to the property that tells the layers apart, and is kept under another name.
fn property_names(columns: Vec<Column>) -> Vec<String> {
    let mut names: Vec<String> = columns.into_iter().map(|column| column.name).collect();
    if let Some(clash) = names.iter().position(|name| name == tree_list::FEATURE) {
        let mut free = names[clash].clone();
        while names.contains(&free) {
            free.push_str("_source");
        }
        names[clash] = free;
    }
    names
}

fn geometry_of(geometry: &Geometry, decimals: i32) -> Value {
    let point = |point: &DVec2| json!(point.to_array().map(|value| round_to(value, decimals)));
    let ring = |ring: &Vec<DVec2>| Value::from_iter(ring.iter().map(point));
    let polygon = |rings: &Vec<Vec<DVec2>>| Value::from_iter(rings.iter().map(ring));

    let (kind, coordinates) = match geometry {
        Geometry::Point(at) => ("Point", point(at)),
        Geometry::Polygon(rings) => ("Polygon", polygon(rings)),
        Geometry::Polygons(all) => ("MultiPolygon", all.iter().map(polygon).collect()),
    };
    json!({ "type": kind, "coordinates": coordinates })
}
