//! Writes a GeoPackage, by version 1.3 of the OGC's standard.

use super::{
    OutputMessage,
    features::{Column, Features, Geometry, Layer},
};
use crate::{
    base::{Result, StoredFile, notes::Notes, progress::Progress},
    formats::{
        geo::{Conversion, Crs},
        table::database::{Database, quoted},
    },
    survey::{Stand, tree_list::Computed},
};
use glam::DVec2;
use rusqlite::{Connection, MAIN_DB, params, params_from_iter, types::Value as Cell};
use serde_json::Value;
use std::{collections::HashSet, io, ops::Range};

/// The standard's number for unknown coordinates on a plane, and ours for a system that has no code.
const UNKNOWN_SYSTEM: i32 = -1;
const OWN_SYSTEM: i32 = 100_000;

/// The application id spells "GPKG".
const REGISTERS: &str = "
    PRAGMA application_id = 0x47504B47;
    PRAGMA user_version = 10300;
    CREATE TABLE gpkg_spatial_ref_sys (
        srs_name TEXT NOT NULL, srs_id INTEGER PRIMARY KEY, organization TEXT NOT NULL,
        organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL, description TEXT);
    CREATE TABLE gpkg_contents (
        table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL, identifier TEXT UNIQUE,
        description TEXT DEFAULT '', last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')),
        min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE, srs_id INTEGER REFERENCES gpkg_spatial_ref_sys(srs_id));
    CREATE TABLE gpkg_geometry_columns (
        table_name TEXT NOT NULL UNIQUE REFERENCES gpkg_contents(table_name), column_name TEXT NOT NULL,
        geometry_type_name TEXT NOT NULL, srs_id INTEGER NOT NULL REFERENCES gpkg_spatial_ref_sys(srs_id),
        z TINYINT NOT NULL, m TINYINT NOT NULL, PRIMARY KEY (table_name, column_name));
    INSERT INTO gpkg_spatial_ref_sys VALUES
        ('Undefined Cartesian SRS', -1, 'NONE', -1, 'undefined', NULL),
        ('Undefined geographic SRS', 0, 'NONE', 0, 'undefined', NULL);";

/// Writes in the stand's coordinate system and its unit. If we made that system up, the survey's own is used instead.
pub fn write(
    file: &StoredFile,
    stand: &Stand,
    computed: &[Computed],
    centre_m: DVec2,
    notes: &mut Notes,
    progress: Progress,
) -> Result<()> {
    let frame = stand.frame.as_ref();
    let crs = frame.map(|frame| {
        if frame.is_local {
            &frame.of_file
        } else {
            &frame.crs
        }
    });
    let conversion = frame
        .zip(crs)
        .map(|(frame, crs)| frame.conversion_from(crs, centre_m));
    let features = Features::new(
        stand,
        computed,
        conversion.transpose()?.unwrap_or(Conversion::NONE),
        progress,
    );

    file.write(|out| {
        let mut database = Connection::open_in_memory().map_err(io::Error::other)?;
        let system = begin(&database, crs).map_err(io::Error::other)?;
        for layer in Layer::ALL {
            add_layer(&database, &features, layer, system)?;
        }
        database.execute_batch("COMMIT").map_err(io::Error::other)?;
        out.write_all(&database.serialize(MAIN_DB).map_err(io::Error::other)?)?;

        // This comes last, so that an export that fails or is cancelled leaves no copy.
        if holds_other_work(file) {
            let kept = file.keep_copy()?.path().into();
            notes.warn(OutputMessage::OldPackageKept {
                path: file.path().into(),
                kept,
            });
        }
        Ok(())
    })
}

/// Whether the file is there already, and is anything but an export that nobody has touched since.
fn holds_other_work(file: &StoredFile) -> bool {
    /// SQLite counts the changes to a file at this place. It counts none for a database that was made in memory, as
    /// an export is. So any edit in a GIS shows here, and so does a file that another program made.
    const CHANGE_COUNTER: Range<usize> = 24..28;

    let is_untouched_export =
        |head: Vec<u8>| Database::is_one(&head) && head.get(CHANGE_COUNTER) == Some(&[0; 4]);
    let has_contents = file.is_file() && file.size().is_ok_and(|size| size > 0);
    has_contents && !file.head().is_ok_and(is_untouched_export)
}

/// Returns the number of the system.
fn begin(database: &Connection, crs: Option<&Crs>) -> rusqlite::Result<i32> {
    database.execute_batch(REGISTERS)?;
    database.execute_batch("BEGIN")?;

    let mut number = UNKNOWN_SYSTEM;
    let register = |crs: &Crs| {
        let number = crs.code().map_or(OWN_SYSTEM, |code| code as i32);
        let authority = if crs.code().is_some() { "EPSG" } else { "NONE" };
        let definition = crs.wkt().unwrap_or("undefined".into());
        let insert = "INSERT OR IGNORE INTO gpkg_spatial_ref_sys VALUES (?1, ?2, ?3, ?2, ?4, NULL)";
        database
            .execute(insert, params![crs.name(), number, authority, definition])
            .map(|_| number)
    };
    register(&Crs::wgs84())?;
    if let Some(crs) = crs {
        number = register(crs)?;
    }
    Ok(number)
}

/// A layer with no features is left out, unless it is that of the trees.
fn add_layer(
    database: &Connection,
    features: &Features,
    layer: Layer,
    system: i32,
) -> io::Result<()> {
    let columns = features.columns(layer);
    let create = || create_table(database, layer, &columns, system).map_err(io::Error::other);
    let mut exists = layer == Layer::Trees;
    if exists {
        create()?;
    }

    let insert = format!(
        "INSERT INTO {} VALUES (NULL, ?{})",
        layer.name(),
        ", ?".repeat(columns.len())
    );
    let mut statement = None;
    features.for_each(layer, |feature| {
        if !std::mem::replace(&mut exists, true) {
            create()?;
        }
        let statement = match &mut statement {
            Some(statement) => statement,
            None => statement.insert(database.prepare(&insert).map_err(io::Error::other)?),
        };

        let cell = |value: Value| match value {
            Value::String(text) => Cell::Text(text),
            other => other.as_f64().map_or(Cell::Null, Cell::Real),
        };
        let geometry = Cell::Blob(blob_of(&feature.geometry, system));
        let cells = [geometry]
            .into_iter()
            .chain(feature.values.into_iter().map(cell));
        statement
            .execute(params_from_iter(cells))
            .map(drop)
            .map_err(io::Error::other)
    })
}

fn create_table(
    database: &Connection,
    layer: Layer,
    columns: &[Column],
    system: i32,
) -> rusqlite::Result<()> {
    let kind = match layer {
        Layer::Trees => "POINT",
        Layer::Crowns => "POLYGON",
        Layer::Plot => "MULTIPOLYGON",
    };

    // SQLite does not tell names apart by their case.
    let mut taken: HashSet<String> = ["fid", "geom"].map(String::from).into();
    let mut declared = format!("fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, geom {kind}");
    for column in columns {
        let mut name = column.name.clone();
        while !taken.insert(name.to_lowercase()) {
            name.push_str("_source");
        }
        declared += &format!(
            ", {} {}",
            quoted(&name),
            if column.is_number { "REAL" } else { "TEXT" }
        );
    }

    let name = layer.name();
    database.execute_batch(&format!(
        "CREATE TABLE {name} ({declared});
        INSERT INTO gpkg_contents (table_name, data_type, identifier, srs_id) VALUES ('{name}', 'features', '{name}', {system});
        INSERT INTO gpkg_geometry_columns VALUES ('{name}', 'geom', '{kind}', {system}, 0, 0);"
    ))
}

/// The standard's header with no envelope, and then well-known binary. All is little-endian.
fn blob_of(geometry: &Geometry, system: i32) -> Vec<u8> {
    const POINT: u32 = 1;
    const POLYGON: u32 = 3;
    const MULTI_POLYGON: u32 = 6;

    let start = |kind: u32| [&[1][..], &kind.to_le_bytes()].concat();
    let counted =
        |parts: Vec<Vec<u8>>| [(parts.len() as u32).to_le_bytes().into(), parts.concat()].concat();
    let place = |point: &DVec2| point.to_array().map(f64::to_le_bytes).concat();
    let ring = |ring: &Vec<DVec2>| counted(ring.iter().map(place).collect());
    let polygon = |rings: &Vec<Vec<DVec2>>| {
        [start(POLYGON), counted(rings.iter().map(ring).collect())].concat()
    };

    let body = match geometry {
        Geometry::Point(point) => [start(POINT), place(point)].concat(),
        Geometry::Polygon(rings) => polygon(rings),
        Geometry::Polygons(all) => [
            start(MULTI_POLYGON),
            counted(all.iter().map(polygon).collect()),
        ]
        .concat(),
    };
    [&b"GP\0\x01"[..], &system.to_le_bytes(), &body].concat()
}
