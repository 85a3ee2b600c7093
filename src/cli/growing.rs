//! The commands that grow a stand: to a yield table, and to a report.

use super::{
    arguments as args, console,
    opening::{further_cautions, open_quietly, state_of, survey_notes},
    options::Management,
    stands,
};
use crate::{
    base::{
        Audience, Error, Locale, Message, Result, bail,
        locale::Language,
        notes::{self, Note},
    },
    forest::{
        growth::{MAX_YEARS, Settings, Yield},
        stats::{self, Summary},
    },
    output::{
        self,
        report::{self, yield_table},
    },
    project::{Document, providers::Providers},
    stand::scenario::Projection,
};
use serde::Serialize;

#[derive(Serialize)]
struct Row {
    year: u32,
    #[serde(flatten)]
    summary: Summary,
    removed_m3_ha: f64,
    died_m3_ha: f64,
    calibrated: bool,
    extrapolated: bool,
    borrowed_share: f64,
    range: Option<Range>,
}

/// The lower and the higher of the figures on a poor and on a rich site.
#[derive(Serialize)]
struct Range {
    stems_per_ha: [f64; 2],
    basal_area_m2_ha: [f64; 2],
    quadratic_mean_dbh_cm: Option<[f64; 2]>,
    volume_m3_ha: [f64; 2],
    carbon_t_ha: [f64; 2],
}

pub fn grow(command: args::Grow, providers: &Providers) -> Result<()> {
    let output = command.output.as_deref();
    output.map(stands::check_stand_output).transpose()?;
    let mut document = open_quietly(command.input, output)?;
    let first = document.wanted_year();
    let last = first.saturating_add(command.years);
    if last > MAX_YEARS {
        bail!(Message::TooFarAhead {
            first,
            limit: MAX_YEARS
        });
    }

    let spinner = console::progress("Growing", None);
    let managed = manage(&mut document, &command.management, last, None);
    let grown = managed.and_then(|notes| Ok((notes, document.project_fully(last)?)));
    let (thinning_notes, projection) =
        grown.inspect_err(|_| notes::print(&survey_notes(&document)))?;

    let years = yield_table::years(first, last, command.every);
    let mut summary_at = |year: u32| {
        document.go_to(year);
        let state = state_of(&document);
        stats::summarise(&state.stand(), &state.scene.catalogue, 0.0)
    };
    // The plain table needs only the projection's own figures, which is much quicker.
    let summaries: Vec<Summary> = years
        .iter()
        .take(if command.json { years.len() } else { 1 })
        .map(|year| summary_at(*year))
        .collect();
    drop(spinner);

    let cautions = further_cautions(&summaries[0]);
    notes::print(
        &[
            projection.notes(last),
            thinning_notes,
            cautions,
            survey_notes(&document),
        ]
        .concat(),
    );
    if let Some(path) = output {
        document.go_to(last);
        stands::write(&document, path, providers, stands::Meshes::default())?;
    }

    if command.json {
        let rows = years
            .iter()
            .zip(summaries)
            .map(|(year, summary)| row(&projection, *year, summary));
        return console::print_json(&rows.collect::<Vec<_>>());
    }
    print_table(&yield_table::rows(&projection, &years))
}

pub fn report(command: args::Report) -> Result<()> {
    /// Thinnings that are given here stand beside the scenario as it was.
    const THINNED: &str = "thinned";

    output::check_extension(&command.output, &[report::EXTENSION])?;
    let mut document = open_quietly(command.input, Some(&command.output))?;
    notes::print(&survey_notes(&document));
    command.lighting.apply_to(&mut document)?;

    let spinner = console::progress("Writing the report", None);
    let year = document.wanted_year();
    let branch = Some(THINNED).filter(|name| {
        !command.management.thin.is_empty() && document.place_of_scenario(name).is_err()
    });
    let thinning_notes = manage(
        &mut document,
        &command.management,
        command.years.unwrap_or(MAX_YEARS),
        branch,
    )?;
    document.go_to(year);

    let request = report::Request {
        years: command.years,
        has_pictures: !command.no_pictures,
        audience: Audience::CommandLine,
        locale: Locale {
            language: command.wording.language.unwrap_or_else(Language::of_system),
            units: command.wording.display_units.unwrap_or_default(),
        },
    };
    let lacks = report::write(document, &request, &command.output)?;
    drop(spinner);
    notes::print(&[thinning_notes, lacks].concat());
    Ok(())
}

/// Gives the scenario its settings and its thinnings. Returns what there is to say of those.
///
/// With `compared`, the thinnings go to a new scenario of that name, unless the user has named one.
fn manage(
    document: &mut Document,
    management: &Management,
    last_year: u32,
    compared: Option<&str>,
) -> Result<Vec<Note>> {
    if let Some(name) = &management.branch {
        document.branch(Some(name))?;
    }
    let own = document.scenario().settings();
    document.set_growth(Settings {
        site_factor: management.site_factor.or(own.site_factor),
        calibration: own.calibration && !management.no_calibration,
        deaths: own.deaths && !management.no_deaths,
        ingrowth: management.ingrowth.map(bool::from).or(own.ingrowth),
    });

    if let Some(name) = compared.filter(|_| management.branch.is_none()) {
        document.grow_to(document.wanted_year())?;
        document.branch(Some(name))?;
    }

    let mut thinnings = management.thin.clone();
    thinnings.sort_by_key(|thinning| thinning.year);
    let mut notes = Vec::new();
    for thinning in thinnings {
        let year = thinning.year;
        if year > last_year {
            return Err(Error::usage(Message::ThinningTooLate { year, last_year }));
        }
        let rule = management.rules.rule(thinning.method, thinning.percent)?;
        document.grow_to(year)?;

        let (_, missed) = stands::fell_by_rule(document, rule);
        let in_year = |message: Message| Message::InYear {
            year,
            message: Box::new(message),
        };
        notes.extend(missed.map(|message| Note {
            is_warning: true,
            message: in_year(message),
        }));
    }
    Ok(notes)
}

fn row(projection: &Projection, year: u32, summary: Summary) -> Row {
    let figures = &projection.yields[year as usize];
    let ends = |figure: fn(&Yield) -> f64| yield_table::range(projection, year, figure);
    let range = || {
        Some(Range {
            stems_per_ha: ends(|figures| figures.stems)?,
            basal_area_m2_ha: ends(|figures| figures.basal_area_m2)?,
            quadratic_mean_dbh_cm: ends(|figures| {
                figures.quadratic_mean_dbh_cm.unwrap_or(f64::NAN)
            })
            .filter(|_| figures.quadratic_mean_dbh_cm.is_some()),
            volume_m3_ha: ends(|figures| figures.volume_m3)?,
            carbon_t_ha: ends(|figures| figures.carbon_t)?,
        })
    };
    Row {
        year,
        summary,
        removed_m3_ha: figures.removed_m3,
        died_m3_ha: figures.died_m3,
        calibrated: projection.calibration().is_some(),
        extrapolated: projection.extrapolates_at(year),
        borrowed_share: figures.borrowed_share,
        range: range(),
    }
}

fn print_table(rows: &[Vec<String>]) -> Result<()> {
    let width = |column: usize| {
        rows.iter()
            .map(|row| row[column].chars().count())
            .max()
            .unwrap_or(0)
    };
    let widths: Vec<usize> = (0..rows[0].len()).map(width).collect();

    console::print(|out| {
        for row in rows {
            let cells: Vec<String> = row
                .iter()
                .zip(&widths)
                .map(|(cell, &width)| format!("{cell:>width$}"))
                .collect();
            writeln!(out, "{}", cells.join("  ").trim_end())?;
        }
        Ok(())
    })
}
