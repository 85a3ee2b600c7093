//! The command that compiles all the plots of a survey.

use super::{
    CliMessage, console,
    management::Management,
    opening,
    options::{StandInput, Wording},
    values::{self, Parsed, within},
};
use crate::{
    base::{
        Error, Locale, Result, bail, limits,
        locale::Units,
        notes::{self, Note},
    },
    facade::{self, CRUISE_EXTENSIONS, CompileCruise, CruiseReport, FacadeMessage, Manage},
    formats::table::number::DecimalMark,
    output::{self, report},
    project::Document,
    stand::{
        cruise::{
            self, CHANGING_FIGURES, COMPONENTS, FIGURES, FORECAST_FIGURES, Subsample, TableKind,
            TableOptions, USUAL_ERROR_PERCENT,
        },
        scene::Source,
    },
    survey::design::{HA_PER_ACRE, M2_PER_HA},
};
use clap::Args;
use serde_json::{Map, Value, json};
use std::path::PathBuf;

/// Without `--table`, those of these that the cruise has are printed.
const USUAL_TABLES: [TableKind; 6] = [
    TableKind::Summary,
    TableKind::Totals,
    TableKind::Strata,
    TableKind::Change,
    TableKind::Yield,
    TableKind::TractYield,
];

#[derive(Args)]
pub struct Cruise {
    /// Prints only this table
    #[arg(long)]
    table: Option<TableKind>,
    /// The column that gives each plot's stratum
    #[arg(long, value_name = "COLUMN")]
    strata: Option<String>,
    /// A stratum's area, in hectares or as 120ac. Give it for each [default: in proportion to their plots]
    #[arg(long, value_name = "NAME=HA", value_parser = stratum_area)]
    stratum_area: Vec<(String, f64)>,
    /// The column that gives each plot's cluster. The clusters are then the sampling units
    #[arg(long, value_name = "COLUMN")]
    cluster: Option<String>,
    /// The area that the plots sample, in hectares or as 120ac, for the totals
    #[arg(long, value_name = "HA", allow_hyphen_values = true, value_parser = hectares)]
    tract_area: Option<f64>,
    /// How many plots were visited, if those without trees have no rows
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=limits::PLOTS as i64))]
    plot_count: Option<u32>,
    /// The plots needed are those for 95 % limits within this share of the mean
    #[arg(long, value_name = "PERCENT", default_value_t = USUAL_ERROR_PERCENT, value_parser = within(0.1, 100.0))]
    error: f64,
    /// The width of a DBH class, in the displayed unit [default: 5 cm or 2 in]
    #[arg(long, value_name = "WIDTH", value_parser = within(0.1, 100.0))]
    class_width: Option<f64>,
    /// The visit from which change is counted [default: each plot's visit before]
    #[arg(long, value_name = "VISIT")]
    since: Option<String>,
    /// Grows every plot by one plan for this many years
    #[arg(long, value_name = "N", value_parser = values::years)]
    years: Option<u32>,
    /// The years from one row of the forecast to the next
    #[arg(long, value_name = "N", default_value_t = cruise::YEARS_A_ROW, value_parser = clap::value_parser!(u32).range(1..))]
    every: u32,
    /// Prints JSON, which is always metric
    #[arg(long, conflicts_with = "csv")]
    json: bool,
    /// Prints the table as CSV
    #[arg(long)]
    csv: bool,
    /// Writes a report with every table (.html), or the one table (.csv)
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    wording: Wording,
    #[command(flatten)]
    management: Management,
    #[command(flatten)]
    input: StandInput,
}

fn hectares(text: &str) -> Parsed<f64> {
    let number = text.trim_end_matches(char::is_alphabetic);
    // A comma is a decimal mark, unless it could part the thousands, as in 1,200.
    let is_clear =
        !number.contains(',') || DecimalMark::shown_by(number.trim()) == Some(DecimalMark::Comma);
    let factor = match &text[number.len()..] {
        _ if !is_clear => None,
        "" | "ha" => Some(1.0),
        "ac" | "acre" | "acres" => Some(HA_PER_ACRE),
        _ => None,
    };
    let area_ha = number
        .trim()
        .replace(',', ".")
        .parse::<f64>()
        .ok()
        .zip(factor)
        .map(|(number, factor)| number * factor);
    let area_ha = area_ha.filter(|area_ha| limits::AREA_M2.contains(&(area_ha * M2_PER_HA)));
    area_ha.ok_or_else(|| CliMessage::ExpectedHectares.to_string())
}

fn stratum_area(text: &str) -> Parsed<(String, f64)> {
    let (name, area) = values::texts(text)?;
    Ok((name, hectares(&area)?))
}

pub fn run(command: Cruise) -> Result<()> {
    let input = command.input;
    let is_strict = input.reading.strict;
    let (plot, visit) = input.reading.part();
    if input.reading.year.is_some() {
        return Err(Error::usage(CliMessage::CruiseTakesYears));
    }
    let (document, source) = opening::document_for(&input.stand, input.style, input.reading)?;
    let Some(mut source) = source else {
        bail!(FacadeMessage::ProjectWithoutStand { path: input.stand })
    };
    document.store().file(&input.stand).protect();
    let file = command.output.as_deref().map(|path| {
        output::check_extension(path, &CRUISE_EXTENSIONS)?;
        document.output(path)
    });
    let file = file.transpose()?;

    let tract = &mut source.tract;
    tract.strata = command.strata.or(tract.strata.take());
    tract.cluster = command.cluster.or(tract.cluster.take());
    tract.area_ha = command.tract_area.or(tract.area_ha);
    tract.plot_count = command.plot_count.or(tract.plot_count);
    tract.stratum_areas_ha.extend(command.stratum_area);

    let mut job = with_plan(
        document,
        source.clone(),
        &command.management,
        command.years,
        command.every,
    )?;
    job.source.import.choose(plot, visit);
    job.request.since = command.since;
    let compiled = console::run(job);
    let said = compiled.notes.all();
    let has_typed_sizes = source
        .import
        .design
        .basal_area_factor
        .or(source.tract.area_ha)
        .is_some();
    if has_typed_sizes && command.wording.display_units == Some(Units::Us) {
        notes::print(&[Note::routine(CliMessage::OptionsStayMetric)]);
    }
    notes::print(&said);
    let cruise = compiled.cruise?;
    if is_strict {
        facade::refuse_doubts(&compiled.notes, &source)?;
    }

    let _entered = Locale {
        language: command.wording.language.unwrap_or_default(),
        units: command.wording.display_units.unwrap_or_default(),
    }
    .enter();
    let options = TableOptions {
        error_percent: command.error,
        class_width: command.class_width,
        ..TableOptions::default()
    };
    let kind = command.table.unwrap_or_default();
    let of_table = if command.csv {
        options.for_csv()
    } else {
        options
    };
    let table = facade::cruise_table(&cruise, kind, of_table)?;
    if let Some(file) = file {
        CruiseReport {
            cruise: &cruise,
            source: &source,
            notes: &said,
            kind,
            options,
        }
        .write(&file)?;
    }

    match (command.json, command.csv, command.table) {
        (true, ..) => console::print_json(&as_json(&cruise, options, command.table)),
        (_, true, _) => console::print(|out| report::cruise::write_csv(out, &table)),
        (.., Some(_)) => print_table(&table),
        (.., None) => {
            let tables = USUAL_TABLES
                .into_iter()
                .filter_map(|kind| cruise.table(kind, options));
            tables.enumerate().try_for_each(|(number, table)| {
                console::print(|out| write!(out, "{}", if number > 0 { "\n" } else { "" }))?;
                print_table(&table)
            })
        }
    }
}

fn with_plan(
    document: Document,
    source: Source,
    management: &Management,
    years: Option<u32>,
    every: u32,
) -> Result<CompileCruise> {
    let job = CompileCruise::of_all_plots(&document, source);
    let management = management.for_document(&document)?;
    let Some(last_year) = years else {
        return match management.operations.is_empty() {
            true => Ok(job),
            false => Err(Error::usage(CliMessage::CruiseTakesYears)),
        };
    };
    let document = console::run(Manage {
        document,
        management,
        last_year,
    })?;
    Ok(job.growing(document.scenario(), last_year, every))
}

fn print_table(table: &cruise::Table) -> Result<()> {
    console::print(|out| writeln!(out, "{}", table.title))?;
    console::print_table(&table.rows, &Vec::from_iter(0..table.text_columns))
}

/// Each figure per hectare, under its key.
fn means(sample: &Subsample, options: TableOptions) -> Map<String, Value> {
    let field = |(number, figure): (usize, &cruise::CruiseFigure)| {
        let estimate = sample.estimate(|plot| plot.figures[number]);
        let mut fields = json!(estimate);
        fields["error_percent"] = json!(estimate.error_percent());
        fields["plots_needed"] = json!(sample.design.plots_needed(estimate, options.error_percent));
        (figure.shown.figure.key.to_owned(), fields)
    };
    FIGURES.iter().enumerate().map(field).collect()
}

fn as_json(
    cruise: &cruise::Cruise,
    options: TableOptions,
    table: Option<TableKind>,
) -> Map<String, Value> {
    let whole = cruise.whole();
    let empty = cruise.plots.iter().filter(|plot| plot.trees.is_empty());
    let mut all = Map::new();
    let mut add = |key: &str, value: Value| all.insert(key.into(), value);
    add("plots", json!(cruise.plots.len()));
    add("empty_plots", json!(empty.count()));
    add("sampling_units", json!(whole.design.unit_count()));
    add(
        "degrees_of_freedom",
        json!(whole.design.degrees_of_freedom()),
    );
    for (key, estimate) in means(&whole, options) {
        add(&key, estimate);
    }
    add("currency", json!(cruise.currency));
    add(
        "estimated_share_of_volume",
        json!(cruise.estimated_share_of_volume()),
    );
    add("tract_area_ha", json!(cruise.tract_area_ha));
    add(
        "totals",
        json!(cruise.tract_area_ha.map(|area_ha| totals(&whole, area_ha))),
    );
    add(
        "strata",
        json!(cruise.is_stratified().then(|| strata(cruise, options))),
    );
    add("change", json!(change(cruise)));
    add(
        "forecast",
        json!((!cruise.years.is_empty()).then(|| forecast(cruise))),
    );
    match table {
        Some(TableKind::Stand | TableKind::Stock) => {
            add("classes", json!(cruise.stock(options.class_width)))
        }
        Some(TableKind::Plots) => add("by_plot", json!(by_plot(cruise))),
        _ => None,
    };
    all
}

fn totals(whole: &Subsample, area_ha: f64) -> Map<String, Value> {
    let field = |(number, figure): (usize, &cruise::CruiseFigure)| {
        let total = whole.estimate(|plot| plot.figures[number]).times(area_ha);
        Some((figure.total?.key.to_owned(), json!(total)))
    };
    FIGURES.iter().enumerate().filter_map(field).collect()
}

fn strata(cruise: &cruise::Cruise, options: TableOptions) -> Vec<Value> {
    let object = |(number, stratum): (usize, &cruise::Stratum)| {
        let mut fields = json!(stratum);
        for (key, estimate) in means(&cruise.of_stratum(number), options) {
            fields[key] = estimate;
        }
        fields
    };
    cruise.strata.iter().enumerate().map(object).collect()
}

fn change(cruise: &cruise::Cruise) -> Option<Value> {
    let mut fields = json!({
        "plots": cruise.remeasured()?.plots.len(),
        "per": if cruise.is_change_yearly() { "year" } else { "period" },
    });
    for (shown, estimates) in CHANGING_FIGURES.iter().zip(cruise.changes()?) {
        let components = COMPONENTS.iter().zip(estimates);
        let components =
            components.map(|(component, estimate)| (component.key.to_owned(), json!(estimate)));
        fields[shown.figure.key] = Value::Object(components.collect());
    }
    Some(fields)
}

fn forecast(cruise: &cruise::Cruise) -> Vec<Value> {
    let whole = cruise.whole();
    let object = |(step, year): (usize, &u32)| {
        let mut fields = json!({ "year": year });
        for (number, figure) in FORECAST_FIGURES.iter().enumerate() {
            fields[figure.shown.figure.key] =
                json!(whole.estimate(|plot| plot.forecast[step][number]));
        }
        fields
    };
    cruise.years.iter().enumerate().map(object).collect()
}

fn by_plot(cruise: &cruise::Cruise) -> Vec<Value> {
    let object = |plot: &cruise::Plot| {
        let stratum = &cruise.strata[plot.membership.stratum].name;
        let mut fields = json!({"plot": plot.name, "visit": plot.visit, "stratum": stratum});
        for (figure, value) in FIGURES.iter().zip(&plot.figures) {
            fields[figure.shown.figure.key] = json!(value);
        }
        fields
    };
    cruise.plots.iter().map(object).collect()
}
