//! The report's first page, which says in plain words what the rest says in figures.

use super::{Future, Report, html, marking::Marking};
use crate::{
    base::{Quantity, tr},
    forest::{
        figures::{StandFigure, stand},
        growth::SiteSource,
    },
    stand::scenario::{Deed, search::DOUBT_SHARE, wording},
};

pub fn of(report: &Report) -> String {
    let own_words = report
        .text
        .text
        .lines()
        .filter(|line| !line.trim().is_empty());
    let own_words: String = own_words.map(|line| html::tag("p", line)).collect();
    let chosen = report.futures.get(report.chosen);
    let paragraphs = [
        report
            .marking
            .as_ref()
            .filter(|marking| !marking.is_clear_fell())
            .map(|marking| felling(report, marking)),
        chosen.map(|future| outlook(report, future)),
        chosen.and_then(|future| comparison(report, future)),
        chosen.map(|future| trust(report, future)),
    ];
    let paragraphs: String = paragraphs
        .into_iter()
        .flatten()
        .map(|words| html::tag("p", &words))
        .collect();
    let pictures = report
        .marking
        .as_ref()
        .map(Marking::picture_pair)
        .unwrap_or_default();
    let today = today(report)
        .map(|words| html::tag("p", &words))
        .unwrap_or_default();
    let steps = chosen
        .map(|future| steps(report, future))
        .unwrap_or_default();
    format!(
        "{own_words}{}{today}{steps}{paragraphs}{pictures}",
        html::tag("h2", tr!("report-in-brief"))
    )
}

/// A figure with its unit. Money is rounded to three digits, since nobody knows it better.
fn amount(report: &Report, quantity: Quantity, metric: f64) -> String {
    let shown = quantity.shown(metric);
    let step = match quantity.is_money() {
        true => 10_f64.powf((shown.abs().log10().floor() - 2.0).max(0.0)),
        false => 1.0,
    };
    format!(
        "{} {}",
        (shown / step).round() * step + 0.0,
        quantity.unit(report.today.market.currency())
    )
}

fn today(report: &Report) -> Option<String> {
    let summary = &report.summary;
    let figure = |figure: &StandFigure| {
        Some(amount(
            report,
            figure.quantity,
            summary.figures.get(figure)?,
        ))
    };
    let basal_areas = summary
        .by_species
        .iter()
        .filter_map(|(name, own)| Some((own.get(&stand::BASAL_AREA)?, name)));
    let leading = basal_areas.max_by(|a, b| a.0.total_cmp(&b.0))?.1;
    let species = if leading.is_empty() {
        tr!("figure-not-given")
    } else {
        leading
    };
    Some(tr!(
        "report-brief-today",
        species,
        stems = Quantity::PerLand.written(summary.figures.get(&stand::STEMS), 0),
        height = figure(&stand::DOMINANT_HEIGHT)?,
        volume = figure(&stand::VOLUME)?,
        value = figure(&stand::STANDING_VALUE)?
    ))
}

/// The plan's fellings and plantings as a list, unless the paragraph on the felling tells the only one.
fn steps(report: &Report, future: &Future) -> String {
    /// More would push the pictures off the first page.
    const MAX_LISTED: usize = 12;

    let deeds = Vec::from_iter(future.projection.cash_flow(report.years));
    if deeds.len() < 2
        && report
            .marking
            .as_ref()
            .is_some_and(|marking| !marking.is_clear_fell())
    {
        return String::new();
    }
    let item = |deed: &&Deed| {
        let (year, what) = (deed.year, wording::what(&deed.dated.command));
        let value = amount(report, Quantity::MoneyPerLand, deed.takings.net_value_ha);
        html::tag("li", &tr!("report-brief-step", year, what, value))
    };
    let items = String::from_iter(deeds.iter().take(MAX_LISTED).map(item));
    match deeds.len().saturating_sub(MAX_LISTED) {
        _ if deeds.is_empty() => String::new(),
        0 => format!("<ul>{items}</ul>"),
        count => format!(
            "<ul>{items}</ul>{}",
            html::tag("p", &tr!("report-brief-more-steps", count))
        ),
    }
}

fn felling(report: &Report, marking: &Marking) -> String {
    let tally = &marking.tally;
    let removed = |figure: &StandFigure| {
        amount(
            report,
            tally.quantity_of(figure),
            tally.removed.get(figure).unwrap_or(0.0),
        )
    };
    let when = match marking.state.year {
        0 => tr!("report-brief-now").into(),
        year => tr!("report-brief-in-year", year),
    };
    tr!(
        "report-brief-felling",
        when,
        count = marking.rows.len(),
        percent = format!("{:.0}", tally.basal_area_percent()),
        volume = removed(&stand::VOLUME),
        value = removed(&stand::STANDING_VALUE)
    )
}

fn at_end(report: &Report, future: &Future, figure: &StandFigure) -> String {
    amount(
        report,
        figure.quantity,
        future.projection.value(figure, report.years).unwrap_or(0.0),
    )
}

fn outlook(report: &Report, future: &Future) -> String {
    tr!(
        "report-brief-outlook",
        name = future.name,
        years = report.years,
        harvest = at_end(report, future, &stand::HARVEST),
        income = at_end(report, future, &stand::INCOME),
        volume = at_end(report, future, &stand::VOLUME),
        value = at_end(report, future, &stand::STANDING_VALUE),
        percent = report.today.market.interest_percent,
        present = at_end(report, future, &stand::NET_PRESENT_VALUE)
    )
}

fn comparison(report: &Report, chosen: &Future) -> Option<String> {
    let others = report
        .futures
        .iter()
        .filter(|future| !std::ptr::eq(*future, chosen));
    let other = |future: &Future| {
        tr!(
            "report-brief-other",
            name = future.name,
            present = at_end(report, future, &stand::NET_PRESENT_VALUE)
        )
    };
    let others = Vec::from_iter(others.map(other));
    let others = others.join(tr!("plan-comma"));
    let percent = format!("{:.0}", 100.0 * DOUBT_SHARE);
    (!others.is_empty()).then(|| tr!("report-brief-others", others, percent))
}

fn trust(report: &Report, future: &Future) -> String {
    let projection = &future.projection;
    let range = projection
        .range_of(&stand::NET_PRESENT_VALUE, report.years)
        .map(|ends| {
            let [low, high] = ends.map(|end| amount(report, Quantity::MoneyPerLand, end));
            tr!("report-brief-range", low, high)
        });
    let sentences = [
        Some(tr!("report-brief-model").into()),
        (projection.site.source == SiteSource::Default)
            .then(|| tr!("report-brief-site-unknown").into()),
        range,
        projection
            .market
            .prices
            .is_hesses()
            .then(|| tr!("report-brief-hesse").into()),
    ];
    Vec::<String>::from_iter(sentences.into_iter().flatten()).join(" ")
}
