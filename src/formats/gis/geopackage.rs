//! GeoPackage: an SQLite database with a table for each layer.

use super::{Layer, Shape};
use crate::{
    base::{Result, StoredFile, files, notes::Notes},
    formats::{
        FormatMessage,
        geo::{Crs, Reference, sidecars},
        table::database::{Database, quoted, text_of, unreadable},
    },
};
use geo_traits::{
    CoordTrait, GeometryTrait, GeometryType, LineStringTrait, MultiPointTrait, MultiPolygonTrait,
    PointTrait, PolygonTrait,
};
use glam::DVec2;

/// These tables describe the layers.
const METADATA_TABLES: [&str; 2] = ["gpkg_geometry_columns", "gpkg_spatial_ref_sys"];
/// These key columns only number the rows, and are not among the user's attributes.
const ROW_KEYS: [&str; 3] = ["fid", "ogc_fid", "objectid"];
/// A geometry starts with a header of this size, followed by an envelope whose size the header's flags choose.
const HEADER_BYTES: usize = 8;
const ENVELOPE_BYTES: [usize; 5] = [0, 32, 48, 48, 64];
/// A sample of this many features shows what a layer of mixed type holds.
const SAMPLE_FEATURES: usize = 100;

pub struct Package {
    database: Database,
    tables: Vec<LayerTable>,
}

struct LayerTable {
    name: String,
    column: String,
    kind: String,
    crs: Option<Crs>,
}

impl Package {
    /// Opens a GeoPackage. Returns `None` unless the bytes are a database with layers.
    pub fn open(bytes: &[u8], file: &StoredFile, notes: &mut Notes) -> Result<Option<Self>> {
        if !Database::is_one(bytes) {
            return Ok(None);
        }
        let database = Database::open(bytes)?;
        if !METADATA_TABLES.iter().all(|name| database.has_table(name)) {
            return Ok(None);
        }

        let journal = sidecars::appended(file, "-wal").and_then(|file| file.size().ok());
        if journal.is_some_and(|size| size > 0) {
            notes.warn(FormatMessage::PackageStillOpen);
        }

        let query = "SELECT table_name, column_name, geometry_type_name, organization, organization_coordsys_id, \
            definition FROM gpkg_geometry_columns LEFT JOIN gpkg_spatial_ref_sys USING (srs_id)";
        let describe = |row: &rusqlite::Row| {
            let [name, column, kind, authority, code, definition] =
                std::array::from_fn(|column| text_of(row.get_ref_unwrap(column)));
            let by_code = Reference::of_text(&format!("{authority}:{code}")).crs;
            let defined = Reference::of_text(&definition).crs;
            let crs = match by_code {
                Some(crs) if crs.is_supported() => Some(crs),
                // GDAL has given layers with no system this placeholder.
                _ => defined
                    .filter(|crs| !crs.name().starts_with("Undefined"))
                    .or(by_code),
            };
            Ok(LayerTable {
                name,
                column,
                kind: kind.to_uppercase(),
                crs,
            })
        };
        let mut tables: Vec<LayerTable> = (database.connection.prepare(query))
            .and_then(|mut rows| rows.query_map([], describe)?.collect())
            .map_err(unreadable)?;

        tables.retain(|table| database.has_table(&table.name));
        Ok((!tables.is_empty()).then_some(Self { database, tables }))
    }

    /// Returns the names of the layers whose type is `kind`, such as `POINT`, or its `MULTI` form, or `GEOMETRY`.
    pub fn layers_of(&self, kind: &str) -> Vec<String> {
        let is_of_kind =
            |table: &&LayerTable| table.kind.contains(kind) || table.kind == "GEOMETRY";
        self.tables
            .iter()
            .filter(is_of_kind)
            .map(|table| table.name.clone())
            .collect()
    }

    pub fn point_layers(&self) -> Vec<String> {
        let has_points = |layer: Layer| layer.has_points() || layer.polygons().next().is_none();
        let mut names = self.layers_of("POINT");
        names.retain(|name| {
            self.layer(name, Some(SAMPLE_FEATURES))
                .map_or(true, has_points)
        });
        names
    }

    /// Reads a layer. `name` must be one that the package lists.
    pub fn layer(&self, name: &str, max_features: Option<usize>) -> Result<Layer> {
        let table = self
            .tables
            .iter()
            .find(|table| table.name == name)
            .expect("the layer was listed");
        let query = format!("SELECT * FROM {}", quoted(name));
        let mut statement = self
            .database
            .connection
            .prepare(&query)
            .map_err(unreadable)?;

        let names: Vec<String> = statement.column_names().map(str::to_owned).collect();
        let geometry = names
            .iter()
            .position(|name| name.eq_ignore_ascii_case(&table.column));
        let is_row_key =
            |column: usize| column == 0 && ROW_KEYS.contains(&names[0].to_lowercase().as_str());
        let attributes: Vec<usize> = (0..names.len())
            .filter(|&column| Some(column) != geometry && !is_row_key(column))
            .collect();

        let mut layer = Layer {
            crs: table.crs.clone(),
            headers: attributes
                .iter()
                .map(|&column| names[column].clone())
                .collect(),
            ..Layer::default()
        };
        let mut rows = statement.query([]).map_err(unreadable)?;
        for number in (1..).take(max_features.unwrap_or(usize::MAX)) {
            let Some(row) = rows.next().map_err(unreadable)? else {
                break;
            };
            let blob = geometry.and_then(|column| row.get_ref_unwrap(column).as_blob().ok());
            let shape = files::guarded("GeoPackage", || {
                Ok(blob.map_or(Some(Shape::Missing), shape_of))
            })?;
            let cells = attributes
                .iter()
                .map(|&column| text_of(row.get_ref_unwrap(column)));
            layer.push(number, shape.unwrap_or(Shape::Other), cells)?;
        }
        Ok(layer)
    }
}

fn shape_of(blob: &[u8]) -> Option<Shape> {
    let flags = *blob.strip_prefix(b"GP")?.get(1)?;
    // Bits 1 to 3 of the flags give the kind of envelope.
    let envelope_kind = usize::from(flags >> 1 & 0b111);
    let bytes = blob.get(HEADER_BYTES + ENVELOPE_BYTES.get(envelope_kind)?..)?;
    // Only a collection can nest, and the library would follow it to any depth.
    let kind = match bytes.first_chunk::<5>()? {
        [0, code @ ..] => u32::from_be_bytes(*code),
        [_, code @ ..] => u32::from_le_bytes(*code),
    };
    const COLLECTION: u32 = 7;
    if kind & COLLECTION == COLLECTION {
        return None;
    }

    Some(match wkb::reader::read_wkb(bytes).ok()?.as_type() {
        GeometryType::Point(point) => Shape::points(coordinates_of(point).as_slice()),
        GeometryType::MultiPoint(group) => Shape::points(&Vec::from_iter(
            group.points().filter_map(|point| coordinates_of(&point)),
        )),
        GeometryType::Polygon(polygon) => Shape::polygon(rings_of(polygon)),
        GeometryType::MultiPolygon(group) => {
            Shape::polygon(group.polygons().flat_map(|polygon| rings_of(&polygon)))
        }
        _ => Shape::Other,
    })
}

fn coordinates_of(point: &impl PointTrait<T = f64>) -> Option<DVec2> {
    point.coord().map(|place| place.x_y().into())
}

fn rings_of(polygon: &impl PolygonTrait<T = f64>) -> super::Rings {
    let rings = polygon.exterior().into_iter().chain(polygon.interiors());
    rings
        .map(|ring| ring.coords().map(|corner| corner.x_y().into()).collect())
        .collect()
}
