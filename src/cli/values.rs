//! Parsers for the values of options.

use crate::{
    base::{limits, notes::listing},
    survey::{Field, Status, Unit},
};
use clap::ValueEnum;

type Parsed<T> = Result<T, String>;

pub fn within(low: f64, high: f64) -> impl Fn(&str) -> Parsed<f64> + Clone {
    move |text| {
        text.trim()
            .parse()
            .ok()
            .filter(|value| (low..=high).contains(value))
            .ok_or(format!("expected a number from {low} to {high}"))
    }
}

pub fn coordinates<const N: usize>(text: &str) -> Parsed<[f64; N]> {
    let values: Vec<f64> =
        text.split(',').map(within(-limits::COORDINATE_M, limits::COORDINATE_M)).collect::<Parsed<_>>()?;
    values.try_into().map_err(|_| format!("expected {N} numbers with commas between them"))
}

pub fn size(text: &str) -> Parsed<[u32; 2]> {
    let side = |text: &str| text.parse().ok().filter(|pixels| (1..=8192).contains(pixels));
    text.split_once(['x', 'X'])
        .and_then(|(w, h)| Some([side(w)?, side(h)?]))
        .ok_or("expected WIDTHxHEIGHT, such as 1280x720, up to 8192 each".into())
}

fn pair(text: &str) -> Parsed<(&str, &str)> {
    text.split_once('=').ok_or("expected two parts joined by =".into())
}

fn field(name: &str) -> Parsed<Field> {
    Field::from_str(name.trim(), true)
        .map_err(|_| format!("there is no field \"{name}\"; the fields are {}", listing(Field::value_variants(), 60)))
}

pub fn column(text: &str) -> Parsed<(Field, String)> {
    let (name, header) = pair(text)?;
    Ok((field(name)?, header.into()))
}

pub fn unit(text: &str) -> Parsed<(Field, Unit)> {
    let (name, unit) = pair(text)?;
    let (field, unit): (Field, Unit) = (field(name)?, unit.parse()?);
    if field.quantity() == unit.quantity() {
        Ok((field, unit))
    } else {
        Err(format!("{field} cannot be measured in {unit}"))
    }
}

pub fn status(text: &str) -> Parsed<(String, Status)> {
    let (code, status) = pair(text)?;
    Ok((code.into(), Status::from_str(status, true).map_err(|_| "the statuses are live, dead, fallen and stump")?))
}

pub fn setting(text: &str) -> Parsed<(String, f64)> {
    let (name, value) = pair(text)?;
    Ok((name.trim().into(), within(-1e15, 1e15)(value)?))
}
