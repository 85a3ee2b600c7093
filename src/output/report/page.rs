//! The report's sections, in order.

use super::{
    Future, Report, charts, crown_map,
    html::{self, text},
    light,
};
use crate::{
    base::{
        Audience, Locale, listing,
        locale::{Language, Units},
        notes::{Note, warnings_first},
        tr,
    },
    forest::figures::stand::{YIELD_TABLE, charted_yields},
    output::OutputMessage,
    stand::{StandMessage, scenario::yield_table, view::palette},
};

const STYLE: &str = include_str!("../../../assets/report.css");
/// The page has no script and loads nothing, and tells the browser so.
const POLICY: &str = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";
const MAX_SPECIES_ROWS: usize = 40;
/// The first of these steps is taken that gives a yield table no more rows than this.
const YEAR_STEPS: [u32; 4] = [1, 5, 10, 25];
const MAX_YIELD_ROWS: u32 = 12;

pub(super) fn of(report: &Report) -> String {
    let title = text(report.today.scene.title());
    let futures: String = report
        .futures
        .iter()
        .map(|future| scenario(future, report.years, report.audience))
        .collect();
    let body = [
        heading(report),
        survey(report),
        comparison(report),
        futures,
        floor_light(report),
        assumptions(report),
    ]
    .concat();
    let language = Locale::current().language.tag();
    format!(
        "<!doctype html>\n<html lang=\"{language}\"><head><meta charset=\"utf-8\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"{POLICY}\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{title}</title>\n<style>\n{STYLE}</style></head>\n<body>\n<h1>{title}</h1>\n{body}</body></html>\n"
    )
}

/// Lists each of the notes once, with the warnings first.
fn list(notes: &[Note], audience: Audience) -> String {
    let mut items: Vec<String> = Vec::new();
    for note in warnings_first(notes) {
        let class = note.kind();
        let item = format!(
            "<li class=\"{class}\">{}</li>\n",
            text(&note.message.worded(audience))
        );
        if !items.contains(&item) {
            items.push(item);
        }
    }
    format!("<ul>\n{}</ul>\n", items.concat())
}

fn heading(report: &Report) -> String {
    let summary = &report.summary;
    let parts = [
        summary.plot.as_ref().map(|plot| tr!("report-plot", plot)),
        summary
            .visit
            .as_ref()
            .map(|visit| tr!("report-visit", visit)),
        report.today.scene.made_up().map(str::to_owned),
        Some(format!("Standwalk {}", env!("CARGO_PKG_VERSION"))),
    ];
    let parts: Vec<String> = parts.into_iter().flatten().collect();
    format!("<p class=\"subtitle\">{}</p>\n", text(&parts.join(" · ")))
}

fn survey(report: &Report) -> String {
    let summary = &report.summary;
    let mut figures = vec![
        [
            tr!("report-live-trees-of-the-survey"),
            "",
            tr!("report-estimated-share"),
        ]
        .map(String::from),
    ];
    for line in summary.lines().filter(|line| line.is_known) {
        let estimated =
            (line.estimated_share > 0.0).then(|| format!("{:.0} %", line.estimated_share * 100.0));

        figures.push([
            line.label.text().into(),
            line.written,
            estimated.unwrap_or_default(),
        ]);
    }

    let mut species = summary.species_table();
    let unlisted = species.len().saturating_sub(MAX_SPECIES_ROWS + 1);
    species.truncate(MAX_SPECIES_ROWS + 1);
    let more = if unlisted > 0 {
        html::tag("p", &tr!("report-unlisted", unlisted))
    } else {
        String::new()
    };

    let [above, within] = &report.pictures;
    let cautions: Vec<Note> = summary.cautions().into_iter().map(Note::warning).collect();
    format!(
        "<div class=\"pair\">{}{}</div>\n{}{}<div class=\"pair\">{}{}</div>\n{}{more}",
        html::picture(above.as_deref(), tr!("report-the-stand-as-surveyed")),
        html::picture(within.as_deref(), tr!("report-eye-level")),
        html::tag("h2", tr!("report-the-stand-as-surveyed")),
        list(&cautions, report.audience),
        html::table(&figures),
        crown_map::of(&report.today, tr!("report-crown-map")),
        html::table(&species),
    )
}

fn fellings(future: &Future) -> String {
    let years: Vec<String> = future.felling_years.iter().map(u32::to_string).collect();
    if years.is_empty() {
        tr!("common-none").into()
    } else {
        years.join(", ")
    }
}

fn comparison(report: &Report) -> String {
    let Report { futures, years, .. } = report;
    if futures.is_empty() {
        return String::new();
    }

    let row = |name: String, cell: &dyn Fn(&Future) -> String| -> Vec<String> {
        [name].into_iter().chain(futures.iter().map(cell)).collect()
    };
    let mut rows = vec![row(tr!("report-in-year", years), &|future| {
        future.name.clone()
    })];
    for column in YIELD_TABLE {
        rows.push(row(column.label.text().into(), &|future| {
            future.projection.cell(column, *years)
        }));
    }
    rows.push(row(tr!("report-years-of-felling").into(), &fellings));
    let first_extrapolated = |future: &Future| {
        future
            .projection
            .extrapolates_from()
            .map_or(tr!("common-none").into(), |year| year.to_string())
    };
    rows.push(row(
        tr!("report-first-extrapolated-year").into(),
        &first_extrapolated,
    ));

    let is_general = |note: &Note| {
        matches!(
            note.message.kind(),
            Some(StandMessage::GrowthModel | StandMessage::GrowthBorrowed { .. })
        )
    };
    let mut cautions = futures[0].projection.notes(*years);
    cautions.retain(is_general);

    let picture = |future: &Future| {
        html::picture(
            future.picture.as_deref(),
            &tr!("common-in-year", name = future.name, years),
        )
    };
    let names = futures
        .iter()
        .enumerate()
        .map(|(place, future)| (future.name.as_str(), palette::of_scenario(place)));
    format!(
        "<section>{}{}{}<p class=\"small\">{}</p>\n<div class=\"whole\">{}<div class=\"charts\">{}</div></div>\n\
         <div class=\"pair\">{}</div></section>\n",
        html::tag("h2", &tr!("report-the-next-years", years)),
        list(&cautions, report.audience),
        html::table(&rows),
        text(tr!("report-key")),
        html::key(names),
        charted_yields()
            .map(|column| charts::of(column, futures, *years))
            .collect::<String>(),
        futures.iter().map(picture).collect::<String>(),
    )
}

fn scenario(future: &Future, years: u32, audience: Audience) -> String {
    let every = YEAR_STEPS
        .into_iter()
        .find(|step| years / step <= MAX_YIELD_ROWS)
        .unwrap_or(years);
    let mut tabled = yield_table::years(0, years, every);
    tabled.extend(&future.felling_years);
    tabled.sort_unstable();
    tabled.dedup();

    format!(
        "<section class=\"whole\">{}{}{}<div class=\"pair\">{}{}</div></section>\n",
        html::tag("h2", &tr!("report-scenario", name = future.name)),
        html::tag("p", &tr!("report-fellings", years = fellings(future))),
        html::table(&future.projection.yield_table(&tabled)),
        crown_map::of(
            &future.state,
            &tr!("report-projected-crowns-in-year", years)
        ),
        list(&future.projection.notes(years), audience),
    )
}

fn floor_light(report: &Report) -> String {
    let notes = report.floors.first().map_or(&[][..], |today| &today.notes);
    light::section(&report.floors, &list(notes, report.audience))
}

fn assumptions(report: &Report) -> String {
    let scene = &report.today.scene;
    let has_own_volume = |kind: &u16| {
        scene
            .catalogue
            .get(*kind)
            .growth
            .coefficients
            .volume
            .is_some()
    };
    let kinds: std::collections::BTreeSet<u16> = scene
        .stand
        .trees
        .iter()
        .map(|tree| tree.kind)
        .filter(has_own_volume)
        .collect();
    let own_volume = listing(
        kinds.iter().map(|kind| &scene.catalogue.get(*kind).latin),
        10,
    );

    let methods = [
        Some(OutputMessage::VolumeEquations),
        (!own_volume.is_empty()).then_some(OutputMessage::OwnVolumeEquation {
            species: own_volume,
        }),
        Some(OutputMessage::BiomassEquations),
    ];
    let methods = methods.into_iter().flatten().map(Note::routine);
    let notes: Vec<Note> = report.notes.iter().cloned().chain(methods).collect();
    let Locale { language, units } = Locale::current();
    let remarks = [
        (units != Units::Metric).then(|| tr!("report-us-units")),
        (language != Language::English).then(|| tr!("common-translated-by-model")),
    ];
    let remarks: String = remarks
        .into_iter()
        .flatten()
        .map(|remark| html::tag("p", remark))
        .collect();
    format!(
        "<section>{}{}{remarks}<p class=\"small\"><code>{}</code></p></section>\n",
        html::tag("h2", tr!("report-assumptions")),
        list(&notes, report.audience),
        text(&scene.source.command_line()),
    )
}
