//! Parsers for the operations of a plan, such as `10/5:below:24m2:species=spruce`.

use super::{CliMessage, values::Parsed};
use crate::{
    base::Error,
    forest::{
        growth::{MAX_YEARS, Planting},
        thinning::{Gaps, Method, Racks, Rows, Rule, Scope, Weight},
    },
    stand::scenario::{Command, Dated, Timing},
    survey::Grade,
};
use clap::ValueEnum;

fn number<T: std::str::FromStr>(text: &str) -> Option<T> {
    text.trim().parse().ok()
}

/// Reads `YEAR[@WAIT][/EVERY[-UNTIL]]`. The year may be left out before `@`.
fn when(text: &str) -> Option<(u32, Timing)> {
    let mut timing = Timing::default();
    let (start, repeat) = text
        .split_once('/')
        .map_or((text, None), |(start, repeat)| (start, Some(repeat)));
    if let Some(repeat) = repeat {
        let mut years = repeat.splitn(2, '-');
        timing.every = Some(number(years.next()?)?);
        timing.until = years
            .next()
            .map_or(Some(None), |until| number(until).map(Some))?;
    }

    let year = match start.split_once('@') {
        None => number(start)?,
        Some((year, wait)) => {
            match wait.trim() {
                "felled" => timing.after_clear_fell = true,
                height => timing.top_height_m = Some(number(height.strip_suffix('m')?)?),
            }
            if year.trim().is_empty() {
                0
            } else {
                number(year)?
            }
        }
    };
    (year <= MAX_YEARS).then_some((year, timing))
}

/// `command` reads the parts that follow the time.
fn operation(
    text: &str,
    command: impl FnOnce(&[&str]) -> Result<Command, CliMessage>,
) -> Parsed<Dated> {
    let parts = Vec::from_iter(text.split(':').map(str::trim));
    let command = command(&parts[1..]).map_err(|message| message.to_string())?;
    let (year, timing) = when(parts[0]).ok_or_else(|| CliMessage::ExpectedWhen.to_string())?;
    let dated = Dated {
        year,
        timing,
        command,
    };
    dated
        .check()
        .map_err(|fault| Error::from(fault).to_string())?;
    Ok(dated)
}

fn weight(text: &str) -> Option<Weight> {
    if let Some(basal_area) = text.strip_suffix("m2").or(text.strip_suffix("m²")) {
        return number(basal_area).map(Weight::LeaveM2Ha);
    }
    if let Some(stems) = text.strip_suffix("stems") {
        return number(stems).map(Weight::LeaveStemsHa);
    }
    number(text.trim_end_matches('%')).map(Weight::Percent)
}

fn add_limit(scope: &mut Scope, text: &str) -> Option<()> {
    let (name, value) = text.split_once('=')?;
    match name.trim() {
        "species" => {
            scope.species = value
                .split('+')
                .map(|name| name.trim().to_owned())
                .collect()
        }
        "quality" => scope.qualities = value.split('+').map(Grade::named).collect::<Option<_>>()?,
        "dbh" => {
            let end = |text: &str| {
                if text.trim().is_empty() {
                    Some(None)
                } else {
                    number(text).map(Some)
                }
            };
            let (least, most) = value.split_once('-')?;
            scope.min_dbh_cm = end(least)?;
            scope.max_dbh_cm = end(most)?;
        }
        "area" => {
            let numbers: Vec<f64> = value.split(',').map(number).collect::<Option<_>>()?;
            scope.area_m = match numbers.as_chunks() {
                (&[[x0, y0], [x1, y1]], []) => vec![[x0, y0], [x1, y0], [x1, y1], [x0, y1]],
                (corners, []) => corners.to_vec(),
                _ => return None,
            };
        }
        _ => return None,
    }
    Some(())
}

pub fn thinning(text: &str) -> Parsed<Dated> {
    operation(text, |parts| {
        let [method, amount, limits @ ..] = parts else {
            return Err(CliMessage::ExpectedThinning);
        };
        let method = Method::from_str(method, true).ok();
        let (method, weight) = method
            .zip(weight(amount))
            .ok_or(CliMessage::ExpectedThinning)?;
        let mut rule = Rule::new(method, weight);
        for limit in limits {
            add_limit(&mut rule.scope, limit).ok_or(CliMessage::ExpectedLimit)?;
        }
        Ok(Command::Thin(rule))
    })
}

fn numbers(parts: &[&str]) -> Vec<f64> {
    parts
        .iter()
        .map(|part| number(part.trim_end_matches(['m', '%'])))
        .collect::<Option<_>>()
        .unwrap_or_default()
}

pub fn racks(text: &str) -> Parsed<Dated> {
    operation(text, |parts| {
        let usual = Racks::default();
        Ok(Command::Racks(match numbers(parts)[..] {
            [spacing_m] => Racks { spacing_m, ..usual },
            [spacing_m, width_m] => Racks {
                spacing_m,
                width_m,
                ..usual
            },
            [spacing_m, width_m, bearing_deg] => Racks {
                spacing_m,
                width_m,
                bearing_deg,
            },
            _ => return Err(CliMessage::ExpectedRacks),
        }))
    })
}

pub fn rows(text: &str) -> Parsed<Dated> {
    operation(text, |parts| match numbers(parts)[..] {
        [one_in, ref bearing @ ..] if one_in.fract() == 0.0 && bearing.len() <= 1 => {
            Ok(Command::Rows(Rows {
                one_in: one_in as u32,
                bearing_deg: bearing.first().copied(),
            }))
        }
        _ => Err(CliMessage::ExpectedRows),
    })
}

pub fn gaps(text: &str) -> Parsed<Dated> {
    operation(text, |parts| match numbers(parts)[..] {
        [diameter_m, percent] => Ok(Command::Gaps(Gaps {
            diameter_m,
            percent,
        })),
        _ => Err(CliMessage::ExpectedGaps),
    })
}

pub fn clear_fell(text: &str) -> Parsed<Dated> {
    operation(text, |parts| {
        parts
            .is_empty()
            .then_some(Command::ClearFell)
            .ok_or(CliMessage::ExpectedWhen)
    })
}

fn planting_of(parts: &[&str]) -> Option<Planting> {
    let [species, stems] = parts else { return None };
    Some(Planting {
        species: species.trim().into(),
        stems_per_ha: number(stems)?,
    })
}

pub fn planting(text: &str) -> Parsed<Dated> {
    operation(text, |parts| {
        planting_of(parts)
            .map(Command::Plant)
            .ok_or(CliMessage::ExpectedPlanting)
    })
}

/// A planting with no time of its own.
pub fn seedlings(text: &str) -> Parsed<Planting> {
    let planting = planting_of(&Vec::from_iter(text.split(':')))
        .ok_or_else(|| CliMessage::ExpectedSeedlings.to_string())?;
    planting
        .check()
        .map_err(|fault| Error::from(fault).to_string())?;
    Ok(planting)
}
