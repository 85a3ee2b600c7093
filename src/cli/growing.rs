//! The commands that grow a stand: to a yield table, and to a report.

use super::{arguments as args, console, drawing, opening::open_quietly, stands};
use crate::{
    base::{Audience, Locale, Result, locale::Language, notes},
    facade::{
        self, Export, GrowScenario, GrowTo, Manage, WriteReport, launch::DrawPicture, state_of,
    },
    forest::{
        figures::{Values, stand::YIELD_TABLE},
        growth::{MAX_YEARS, SiteSource},
        stats::Summary,
    },
    output::{self, report},
    project::providers::Providers,
    stand::scenario::{Projection, yield_table},
};
use serde::Serialize;
use serde_json::{Map, Value, json};

/// One year of `grow --json`.
#[derive(Serialize)]
struct YearOfGrowth {
    year: u32,
    #[serde(flatten)]
    summary: Summary,
    /// The figures that only the years give, such as the harvest and the age.
    #[serde(flatten)]
    over_the_years: Values,
    /// The top height of the survey's leading species at `site_index_age`.
    site_index_m: f64,
    site_index_age: f64,
    site_source: SiteSource,
    calibrated: bool,
    extrapolated: bool,
    borrowed_share: f64,
    /// For each figure of the standing trees, the lower and the higher of its values on a poor and on a rich site.
    range: Option<Map<String, Value>>,
}

pub fn grow(command: args::Grow, providers: Providers) -> Result<()> {
    let output = command.output.as_deref();
    output.map(facade::check_export_extension).transpose()?;
    let document = open_quietly(command.input, output)?;
    let survey_notes = facade::survey_notes(&document);
    let first_year = document.wanted_year();
    let last_year = GrowTo::year_after(&document, command.years)?;

    let grow = || {
        let management = command.management.for_document(&document)?;
        let (mut document, warnings) = console::run(Manage {
            document,
            management,
            last_year,
        })?;
        document.forget_projections();
        let projection = console::run(GrowScenario {
            scenario: document.scenario().clone(),
            document: document.clone(),
            years: last_year,
        })?;
        document.add_projection(projection.clone());
        Result::Ok((document, projection, warnings))
    };
    let (mut document, projection, warnings) =
        grow().inspect_err(|_| notes::print(&survey_notes))?;

    let years = yield_table::years(first_year, last_year, command.every);
    let spinner = console::spinner("Summarising");
    let summary_at = |year: &u32| {
        document.go_to(*year);
        state_of(&document).summary(0.0)
    };
    // The plain table needs only the projection's own figures, which is much quicker.
    let summarised = if command.json {
        &years[..]
    } else {
        &years[..1]
    };
    let summaries: Vec<Summary> = summarised.iter().map(summary_at).collect();
    drop(spinner);

    let cautions = summaries[0].further_notes();
    notes::print(
        &[
            projection.notes(last_year),
            warnings,
            cautions,
            survey_notes,
        ]
        .concat(),
    );
    if let Some(path) = output {
        document.go_to(last_year);
        stands::write(Export::new(document, path, providers))?;
    }

    if command.json {
        let rows = years
            .iter()
            .zip(summaries)
            .map(|(year, summary)| YearOfGrowth::new(&projection, *year, summary));
        return console::print_json(&rows.collect::<Vec<_>>());
    }
    print_table(&projection.yield_table(&years))
}

pub fn report(command: args::Report, providers: Providers) -> Result<()> {
    /// Thinnings that are given here stand beside the scenario as it was.
    const THINNED: &str = "thinned";

    output::check_extension(&command.output, &[report::EXTENSION])?;
    let mut document = open_quietly(command.input, Some(&command.output))?;
    notes::print(&facade::survey_notes(&document));
    command.lighting.apply_to(&mut document)?;

    let mut management = command.management.for_document(&document)?;
    let is_name_free = document.place_of_scenario(THINNED).is_err();
    if !management.operations.is_empty() && management.branch.is_none() && is_name_free {
        management.thinned_branch = Some(THINNED.into());
    }
    let last_year = command.years.unwrap_or(MAX_YEARS);
    let (document, warnings) = console::run(Manage {
        document,
        management,
        last_year,
    })?;

    let request = report::Request {
        years: command.years,
        audience: Audience::CommandLine,
        locale: Locale {
            language: command.wording.language.unwrap_or_else(Language::of_system),
            units: command.wording.display_units.unwrap_or_default(),
        },
    };
    let lacks = console::run(WriteReport {
        document,
        path: command.output,
        request,
        providers,
        draw: (!command.no_pictures).then_some(drawing::picture as DrawPicture),
    })?;
    notes::print(&[warnings, lacks].concat());
    Ok(())
}

impl YearOfGrowth {
    fn new(projection: &Projection, year: u32, summary: Summary) -> Self {
        let of_year = &projection.yields[year as usize];
        let figures = YIELD_TABLE.iter().map(|shown| shown.figure);
        let standing = figures.filter(|figure| !figure.sum.needs_years());
        let ranges =
            standing.map(|figure| (figure.key.into(), json!(projection.range_of(figure, year))));
        let over_the_years = of_year
            .figures
            .iter()
            .filter(|(figure, _)| figure.sum.needs_years());
        Self {
            year,
            summary,
            over_the_years: over_the_years.collect(),
            site_index_m: projection.site.index.height_m,
            site_index_age: projection.site.index.age,
            site_source: projection.site.source,
            calibrated: projection.site.calibration.is_some(),
            extrapolated: projection.extrapolates_at(year),
            borrowed_share: of_year.borrowed_share,
            range: projection.range.is_some().then(|| ranges.collect()),
        }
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
