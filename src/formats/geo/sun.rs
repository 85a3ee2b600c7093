//! Where the sun stands.

use chrono::{Datelike, NaiveDate};
use glam::DVec3;
use std::f64::consts::TAU;

const DAYS_A_YEAR: f64 = 365.0;

/// Any year that is no leap year serves to count days.
const COMMON_YEAR: i32 = 2025;

/// Parses `MM-DD` or `YYYY-MM-DD` as a day of the year, counted from 1.
pub fn day_of_year(text: &str) -> Option<u32> {
    let parse = |text: &str| NaiveDate::parse_from_str(text, "%Y-%m-%d").ok();
    let date = parse(text).or_else(|| parse(&format!("{COMMON_YEAR}-{text}")))?;
    Some(date.ordinal().min(DAYS_A_YEAR as u32))
}

/// Formats a day of the year as `MM-DD`.
pub fn date_of(day_of_year: u32) -> String {
    let date = NaiveDate::from_yo_opt(COMMON_YEAR, day_of_year);
    date.map(|date| date.format("%m-%d").to_string())
        .unwrap_or_default()
}

/// Returns the sun's declination in radians, by Spencer's (1971) series. It is good to about a third of a degree in any
/// year.
pub fn declination(day_of_year: u32) -> f64 {
    const CONSTANT: f64 = 0.006_918;
    /// Each harmonic has these factors for its cosine and its sine.
    const HARMONICS: [[f64; 2]; 3] = [
        [-0.399_912, 0.070_257],
        [-0.006_758, 0.000_907],
        [-0.002_697, 0.001_48],
    ];

    let angle = TAU * (f64::from(day_of_year) - 1.0) / DAYS_A_YEAR;
    let term = |([of_cos, of_sin], order): ([f64; 2], u8)| {
        let (sin, cos) = (f64::from(order) * angle).sin_cos();
        of_cos * cos + of_sin * sin
    };
    CONSTANT + HARMONICS.into_iter().zip(1..).map(term).sum::<f64>()
}

/// Returns the unit vector toward the sun: x east, y true north, z up. The hour is solar time, in which noon is 12.
pub fn direction(latitude_deg: f64, day_of_year: u32, hour: f64) -> DVec3 {
    let hour_angle = TAU * (hour - 12.0) / 24.0;
    toward(
        latitude_deg.to_radians(),
        declination(day_of_year),
        hour_angle,
    )
}

/// Returns the sine of the sun's elevation, integrated over the hour angle from noon to sunset. Angles are in radians.
pub fn half_day_of_sine(latitude: f64, declination: f64) -> f64 {
    let sunset = (-latitude.tan() * declination.tan())
        .clamp(-1.0, 1.0)
        .acos();
    let steady = sunset * latitude.sin() * declination.sin();
    let turning = latitude.cos() * declination.cos() * sunset.sin();
    (steady + turning).max(0.0)
}

/// Returns the same vector as [`direction`], from angles in radians. The hour angle is 0 at noon, and positive after
/// it.
pub fn toward(latitude: f64, declination: f64, hour_angle: f64) -> DVec3 {
    let (sin_latitude, cos_latitude) = latitude.sin_cos();
    let (sin_declination, cos_declination) = declination.sin_cos();
    let (sin_hour, cos_hour) = hour_angle.sin_cos();

    DVec3::new(
        -cos_declination * sin_hour,
        cos_latitude * sin_declination - sin_latitude * cos_declination * cos_hour,
        sin_latitude * sin_declination + cos_latitude * cos_declination * cos_hour,
    )
}
