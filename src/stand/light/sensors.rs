//! The user's table of points at which the light is wanted.

use crate::{
    base::{Message, Result, StoredFile, bail, limits, listing, notes::Notes},
    formats::table::named::{NamedColumns, Names},
    stand::StandMessage,
};
use glam::DVec2;

const ID: Names = &[
    "id",
    "sensor",
    "point",
    "name",
    "id_sensor",
    "sensor_id",
    "point_id",
];
const X: Names = &["x_m", "x", "easting", "lon", "longitude"];
const Y: Names = &["y_m", "y", "northing", "lat", "latitude"];
/// The headers of a sensor's height. A `z` may as well be an elevation, so it is not among them.
const HEIGHT: Names = &["height_m", "height", "h_m", "h"];

pub struct Sensor {
    pub id: String,
    /// Its position and its height above the ground, unless its row has a fault.
    pub place: Option<(DVec2, f64)>,
}

/// Reads a table of sensors. `height_m` is used if the table gives no heights.
pub fn read(file: &StoredFile, height_m: Option<f64>, notes: &mut Notes) -> Result<Vec<Sensor>> {
    let bytes = file.read()?;
    notes.file = Message::verbatim(file);
    parse(bytes, height_m, notes).map_err(|error| error.within(file))
}

fn parse(bytes: Vec<u8>, usual_height_m: Option<f64>, notes: &mut Notes) -> Result<Vec<Sensor>> {
    let columns = NamedColumns::read(bytes, &[ID, X, Y, HEIGHT])?;
    let table = &columns.table;
    let (Some(x), Some(y)) = (columns.find(X), columns.find(Y)) else {
        bail!(StandMessage::NotSensors {
            headers: listing(&table.headers, 12)
        });
    };
    let id = columns.find(ID);
    let height = columns.find(HEIGHT);
    if height.is_none() && usual_height_m.is_none() {
        notes.warn(StandMessage::SensorsWithoutHeights);
    }

    let place = |row: usize| -> Result<(DVec2, f64)> {
        let coordinate =
            |axis| columns.number(row, axis, -limits::COORDINATE_M..=limits::COORDINATE_M);
        let height_m = height.map(|height| columns.number(row, height, 0.0..=limits::HEIGHT_M));
        let height_m = height_m.transpose()?.or(usual_height_m).unwrap_or(0.0);
        Ok((DVec2::new(coordinate(x)?, coordinate(y)?), height_m))
    };
    let mut sensors = Vec::new();
    for row in 0..table.row_count() {
        let place = place(row).inspect_err(|error| {
            notes.fault(StandMessage::FaultNoSensor, table.line(row), || {
                error.message()
            });
        });
        sensors.push(Sensor {
            id: id.map_or_else(
                || (row + 1).to_string(),
                |id| table.get(row, id.place).into(),
            ),
            place: place.ok(),
        });
    }
    Ok(sensors)
}
