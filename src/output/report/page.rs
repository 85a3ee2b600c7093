//! The report's sections, in order.

use super::{
    Future, Report, brief, charts, crown_map,
    html::{self, text},
    light,
    marking::Marking,
};
use crate::base::files;
use crate::{
    base::{
        Locale, Quantity, listing,
        locale::{Language, Units},
        notes::{Note, warnings_first},
        tr,
    },
    forest::{
        ForestMessage,
        figures::{
            Shown,
            stand::{CROP_TREE_TABLE, CROP_TREES, MONEY_TABLE, YIELD_TABLE, charted_yields},
        },
        stats::Summary,
    },
    output::OutputMessage,
    stand::{
        StandMessage,
        scenario::{
            Deed, wording,
            yield_table::{self, Ranges},
        },
        view::palette,
    },
};
use std::path::PathBuf;

pub(super) const STYLE: &str = include_str!("../../../assets/report.css");
/// The page has no script and loads nothing, and tells the browser so.
const POLICY: &str = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";
const MAX_SPECIES_ROWS: usize = 40;
/// The first of these steps is taken that gives a yield table no more rows than this.
const YEAR_STEPS: [u32; 4] = [1, 5, 10, 25];
const MAX_YIELD_ROWS: u32 = 12;

pub(super) fn of(report: &Report) -> String {
    let title = text(
        Some(report.text.title.trim())
            .filter(|own| !own.is_empty())
            .unwrap_or(report.today.scene.title()),
    );
    let futures: String = report
        .futures
        .iter()
        .map(|future| scenario(report, future))
        .collect();
    let body = [
        heading(report),
        brief::of(report),
        money(report),
        report
            .marking
            .as_ref()
            .map(Marking::section)
            .unwrap_or_default(),
        survey(report),
        comparison(report),
        futures,
        floor_light(report),
        assumptions(report),
    ]
    .concat();
    whole(&title, &body)
}

/// Both are HTML already.
pub(super) fn whole(title: &str, body: &str) -> String {
    let language = Locale::current().language.tag();
    format!(
        "<!doctype html>\n<html lang=\"{language}\"><head><meta charset=\"utf-8\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"{POLICY}\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{title}</title>\n<style>\n{STYLE}</style></head>\n<body>\n<h1>{title}</h1>\n{body}</body></html>\n"
    )
}

fn list(notes: &[Note], report: &Report) -> String {
    list_without_folders(notes, &report.files)
}

/// Lists each of the notes once, with the warnings first. The reader has neither the program nor the writer's folders.
pub(super) fn list_without_folders(notes: &[Note], files: &[PathBuf]) -> String {
    let mut items: Vec<String> = Vec::new();
    for note in warnings_first(notes) {
        let mut words = note.message.without_remedies();
        for path in files {
            words = words.replace(&path.display().to_string(), &files::name(path));
        }
        if words.is_empty() {
            continue;
        }
        let item = format!("<li class=\"{}\">{}</li>\n", note.kind(), text(&words));
        if !items.contains(&item) {
            items.push(item);
        }
    }
    format!("<ul>\n{}</ul>\n", items.concat())
}

/// The chosen scenario's cash flow, and every scenario's money in the last year.
fn money(report: &Report) -> String {
    let Some(future) = report.futures.get(report.chosen) else {
        return String::new();
    };
    let cash_flow = future.projection.cash_flow_table(report.years);
    let cash_flow = if cash_flow.len() > 1 {
        html::table_of_class("cash", &cash_flow)
    } else {
        String::new()
    };
    let warnings = future
        .projection
        .plan_warnings(report.years)
        .into_iter()
        .map(Note::warning);
    format!(
        "<section class=\"whole\">{}{cash_flow}{}{}</section>\n",
        html::tag("h2", tr!("report-money")),
        html::table_of_class("compared", &side_by_side(report, MONEY_TABLE)),
        list(
            &Vec::from_iter(warnings.chain(future.projection.money_notes())),
            report
        ),
    )
}

/// A header, and a row for each of the figures, with every scenario's in the last year.
fn side_by_side(report: &Report, figures: &[Shown]) -> Vec<Vec<String>> {
    let years = report.years;
    let header = row_of(report, tr!("report-in-year", years), |future| {
        future.name.clone()
    });
    let known = figures.iter().filter(|shown| {
        report
            .futures
            .iter()
            .any(|future| future.projection.value(shown.figure, years).is_some())
    });
    let row = |shown: &Shown| {
        row_of(
            report,
            shown.heading(report.today.market.currency()),
            |future| future.projection.cell(shown, years),
        )
    };
    [header].into_iter().chain(known.map(row)).collect()
}

fn row_of(report: &Report, name: String, cell: impl Fn(&Future) -> String) -> Vec<String> {
    [name]
        .into_iter()
        .chain(report.futures.iter().map(cell))
        .collect()
}

fn heading(report: &Report) -> String {
    let summary = &report.summary;
    let parts = [
        (!report.text.title.trim().is_empty()).then(|| report.today.scene.title().to_owned()),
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

pub(super) fn summary_table(summary: &Summary, heading: &str) -> String {
    let mut figures = vec![[heading, "", tr!("report-estimated-share")].map(String::from)];
    for line in summary.lines().filter(|line| line.is_known) {
        let estimated =
            (line.estimated_share > 0.0).then(|| format!("{:.0} %", line.estimated_share * 100.0));

        figures.push([line.heading, line.written, estimated.unwrap_or_default()]);
    }
    html::table(&figures)
}

pub(super) fn species_table(summary: &Summary) -> String {
    let mut species = summary.species_table();
    let unlisted = species.len().saturating_sub(MAX_SPECIES_ROWS + 1);
    species.truncate(MAX_SPECIES_ROWS + 1);
    let more = if unlisted > 0 {
        html::tag("p", &tr!("report-unlisted", unlisted))
    } else {
        String::new()
    };

    html::table(&species) + &more
}

fn survey(report: &Report) -> String {
    let summary = &report.summary;
    let [above, within] = &report.pictures;
    let cautions: Vec<Note> = summary.cautions().into_iter().map(Note::warning).collect();
    format!(
        "<section class=\"new-page\">{}<div class=\"pair\">{}{}</div>\n{}<div class=\"pair\">{}{}</div>\n{}</section>\n",
        html::tag("h2", tr!("report-the-stand-as-surveyed")),
        html::picture(above.as_deref(), tr!("report-the-stand-as-surveyed")),
        html::picture(within.as_deref(), tr!("report-eye-level")),
        list(&cautions, report),
        summary_table(summary, tr!("report-live-trees-of-the-survey")),
        crown_map::of(&report.today, tr!("report-crown-map")),
        species_table(summary),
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

    let mut rows = side_by_side(report, YIELD_TABLE);
    rows.push(row_of(
        report,
        tr!("report-years-of-felling").into(),
        fellings,
    ));
    let first_extrapolated = |future: &Future| {
        future
            .projection
            .extrapolates_from()
            .map_or(tr!("common-none").into(), |year| year.to_string())
    };
    rows.push(row_of(
        report,
        tr!("report-first-extrapolated-year").into(),
        first_extrapolated,
    ));
    let has_crop_trees = |future: &Future| {
        (0..=*years).any(|year| future.projection.value(&CROP_TREES, year) > Some(0.0))
    };
    let of_crop_trees = CROP_TREE_TABLE
        .iter()
        .filter(|_| futures.iter().any(has_crop_trees));
    let charted = charted_yields()
        .chain(of_crop_trees.filter(|shown| shown.figure.quantity == Quantity::Diameter));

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
        list(&cautions, report),
        html::table_of_class("compared", &rows),
        text(tr!("report-key")),
        html::key(names),
        charted
            .map(|column| charts::of(column, futures, *years))
            .collect::<String>(),
        futures.iter().map(picture).collect::<String>(),
    )
}

fn scenario(report: &Report, future: &Future) -> String {
    let years = report.years;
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
        html::tag("p", &plan_in_words(future, years)),
        html::table(
            &future
                .projection
                .yield_table(YIELD_TABLE, &tabled, Ranges::Hidden)
        ),
        crown_map::of(
            &future.state,
            &tr!("report-projected-crowns-in-year", years)
        ),
        list(&future.projection.notes(years), report),
    )
}

fn plan_in_words(future: &Future, years: u32) -> String {
    let deed_in_words = |deed: &Deed| {
        tr!(
            "report-operation",
            year = deed.year,
            operation = wording::what(&deed.dated.command)
        )
    };
    let sentences = Vec::from_iter(future.projection.cash_flow(years).map(deed_in_words));
    match sentences.is_empty() {
        true => tr!("report-nothing-is-felled").into(),
        false => format!(
            "{} {}",
            sentences.join(" "),
            tr!("report-rows-are-after-felling")
        ),
    }
}

fn floor_light(report: &Report) -> String {
    let notes = report.floors.first().map_or(&[][..], |today| &today.notes);
    light::section(&report.floors, &list(notes, report))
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
    let of_logs = (report.marking.is_some() && report.today.market.prices.is_hesses())
        .then_some(ForestMessage::UsualAssortments);
    let methods = methods
        .into_iter()
        .flatten()
        .map(Note::routine)
        .chain(of_logs.map(Note::routine));
    let notes: Vec<Note> = report.notes.iter().cloned().chain(methods).collect();
    let names = Vec::from_iter(report.files.iter().map(|path| files::name(path)));
    let files = if names.is_empty() {
        String::new()
    } else {
        tr!("report-files", names = names.join(tr!("plan-comma")))
    };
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
        "<section>{}{}{remarks}<p class=\"small\">{}</p></section>\n",
        html::tag("h2", tr!("report-assumptions")),
        list(&notes, report),
        text(&files),
    )
}
