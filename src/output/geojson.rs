//! Writes GeoJSON.

use super::features::{Features, Geometry, Layer};
use crate::{
    base::{Result, files, maths::round_to, notes::Notes},
    formats::geo::{Conversion, Crs},
    survey::{
        Stand,
        tree_list::{self, Computed},
    },
};
use glam::DVec2;
use serde_json::{Map, Value, json};
use std::path::Path;

/// Both are about a tenth of a millimetre.
const DEGREE_DECIMALS: i32 = 9;
const METRE_DECIMALS: i32 = 4;
/// Without it, a GIS would take a plot's own metres for degrees.
const UNKNOWN_SYSTEM: &str = r#"LOCAL_CS["Plot coordinates",UNIT["metre",1]]"#;

/// In longitude and latitude on WGS 84, as the standard demands. A stand that cannot be converted names its system.
pub fn write(
    path: &Path,
    stand: &Stand,
    computed: &[Computed],
    centre_m: DVec2,
    notes: &mut Notes,
) -> Result<()> {
    let frame = stand.frame.as_ref();
    let (conversion, named) =
        match frame.map(|frame| (frame, frame.way_from(&Crs::wgs84(), centre_m))) {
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
    let features = Features::new(stand, computed, conversion);
    files::write_atomically(path, |out| {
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
            let columns = features.columns(layer);
            features.for_each(layer, |feature| {
                let names = columns.iter().map(|column| column.name.clone());
                let mut properties: Map<String, Value> = names.zip(feature.values).collect();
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
