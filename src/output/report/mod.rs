//! One self-contained HTML page about a stand and its scenarios, to hand to an owner or a teacher.

mod brief;
mod charts;
mod crown_map;
pub mod cruise;
mod html;
mod light;
mod map_frame;
mod marking;
mod page;
mod pictures;
pub mod shared;

use crate::{
    base::{
        Locale, Message, Phrase, Result, bail,
        notes::Note,
        progress::{Progress, Stage},
        tr,
    },
    forest::{ForestMessage, growth::MAX_YEARS, sample::Sample, stats::Summary},
    output::{self, OutputMessage},
    project::{Document, ProjectMessage, ReportChoices},
    stand::{
        scenario::{Dated, Projection, StandState},
        view::View,
    },
};
use marking::Marking;
use pictures::Photographer;
pub use pictures::{Draw, Shot};
use serde::{Deserialize, Serialize};
use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

const DRAWING: Phrase = Phrase("progress-drawing");

pub const EXTENSION: &str = "html";
/// A report looks about as far ahead as a management plan does.
const USUAL_YEARS: u32 = 30;
/// An operation that waits for a top height may come at any time in a rotation.
const YEARS_WITH_WAITS: u32 = 100;
/// A report runs on at least this long after the last felling, to show what comes of it.
const YEARS_AFTER_FELLING: u32 = 10;

#[derive(Serialize, Deserialize)]
pub struct Request {
    /// `None` for enough to cover every felling and the year that the document is in.
    pub years: Option<u32>,
    pub locale: Locale,
}

/// All that the page shows.
struct Report {
    /// The stand as it was surveyed, before anything is felled.
    today: StandState,
    summary: Summary,
    /// The surveyed stand from above, and from within.
    pictures: [Option<pictures::Jpeg>; 2],
    years: u32,
    futures: Vec<Future>,
    floors: Vec<light::Floor>,
    /// The notes on the survey, and on whatever the report lacks.
    notes: Vec<Note>,
    text: ReportChoices,
    /// The place of the scenario that the report is about. The others are compared with it.
    chosen: usize,
    /// That scenario's next felling from the document's year on, or else its first.
    marking: Option<Marking>,
    /// The files that the stand was read from.
    files: Vec<PathBuf>,
}

struct Future {
    name: String,
    projection: Arc<Projection>,
    felling_years: Vec<u32>,
    /// The stand in the report's last year.
    state: StandState,
    picture: Option<pictures::Jpeg>,
}

pub fn usual_years(document: &Document) -> u32 {
    let scenarios = document.project().scenarios();
    let last_work = scenarios
        .iter()
        .filter_map(|scenario| scenario.last_year_of_work())
        .max();
    let after_work = last_work.map_or(0, |year| year + YEARS_AFTER_FELLING);
    let has_waits = scenarios
        .iter()
        .flat_map(|scenario| &scenario.commands)
        .any(|dated| dated.timing.waits());
    let usual = if has_waits {
        YEARS_WITH_WAITS
    } else {
        USUAL_YEARS
    };
    let chosen = document
        .project()
        .report
        .years
        .unwrap_or(usual.max(after_work));
    let wanted = chosen.max(document.wanted_year()).min(MAX_YEARS);
    document
        .scene()
        .map_or(wanted, |scene| Projection::reach(scene, wanted))
}

/// The document's scenario after that felling and in its last year, each with a caption.
fn moments_for_light(
    document: &mut Document,
    first_felling: Option<&u32>,
    years: u32,
) -> Vec<(String, StandState)> {
    let name = document.scenario().shown_name();
    let first_felling = first_felling.copied().filter(|year| *year < years);
    let named = [
        first_felling.map(|year| (tr!("report-after-felling", name, year), year)),
        Some((tr!("common-in-year", name, years), years)),
    ];

    let moment = |(name, year): (String, u32)| {
        document.go_to(year);
        (
            name,
            document.state().expect("the stand has been read").clone(),
        )
    };
    named.into_iter().flatten().map(moment).collect()
}

fn photographed_marking(
    document: &mut Document,
    year: u32,
    photographer: &mut Photographer,
) -> Option<Marking> {
    let mut marking = Marking::in_year(document, year)?;
    document.go_to(year);
    marking.pictures = photographer.of_felling(document, marking.viewpoint());
    Some(marking)
}

/// Returns the warnings about what the report lacks, and about its plan. With no way to `draw`, it has no pictures.
pub fn write(
    mut document: Document,
    request: &Request,
    path: &Path,
    draw: Option<Draw>,
    progress: Progress,
) -> Result<Vec<Note>> {
    let _entered = request.locale.enter();
    output::check_extension(path, &[EXTENSION])?;
    let Some(scene) = document.scene().cloned() else {
        bail!(ProjectMessage::NothingToExport)
    };
    let file = document.output(path)?;

    let years = request.years.unwrap_or(usual_years(&document));
    let mut lacks: Vec<Message> = Vec::new();
    let mut photographer = Photographer::new(draw);
    let can_grow = Sample::of(&scene.stand).is_per_hectare();
    if !can_grow {
        lacks.push(ForestMessage::GrowthNeedsArea.into());
    }

    let today = StandState::surveyed(scene.clone()).valued_on(document.project().market());
    let chosen = document.scenario_place();
    let shown_year = document.wanted_year();
    if can_grow {
        document.grow_to(shown_year, progress)?;
    }
    // Marked trees count as felled, unless a later thinning is to fell them.
    let is_later_cut = |dated: &Arc<Dated>| dated.command.is_cut() && dated.year > shown_year;
    if !document.scenario().commands.iter().any(is_later_cut) {
        document.fell_marked();
    }
    let mut marking = None;
    let mut moments = vec![(tr!("report-as-surveyed").to_owned(), today.clone())];
    // Each scenario has a picture, and the survey has two. They take most of the time.
    let scenario_count = if can_grow && years > 0 {
        document.project().scenarios().len()
    } else {
        0
    };
    let drawing = |done: usize| progress(Stage::counted(DRAWING, done, scenario_count + 2));
    let mut futures = Vec::new();
    for place in 0..scenario_count {
        document.choose_scenario(place);
        document.forget_projections();
        let projection = document.forecast(document.scenario(), years, progress)?;
        document.add_projection(projection.clone());
        let felling_years = projection.felling_years();
        moments.extend(moments_for_light(
            &mut document,
            felling_years.first(),
            years,
        ));
        if place == chosen {
            let (past, coming) =
                felling_years.split_at(felling_years.partition_point(|year| *year < shown_year));
            let mut candidates = coming.iter().chain(past).copied();
            marking = candidates
                .find_map(|year| photographed_marking(&mut document, year, &mut photographer));
        }
        document.go_to(years);

        drawing(place)?;
        let scenario = document.scenario();
        futures.push(Future {
            picture: photographer.of_future(&document),
            name: scenario.shown_name(),
            felling_years,
            state: document.state().expect("the stand has been read").clone(),
            projection,
        });
    }

    if scenario_count == 0 {
        marking = photographed_marking(&mut document, 0, &mut photographer);
    }

    let floor = |(name, state): (String, StandState)| {
        light::Floor::of(name, &state, &document.project().light, progress)
    };
    let floors = moments.into_iter().map(floor).collect::<Result<Vec<_>>>();
    // Light that cannot be worked out is only missed, but a cancelled report is not written.
    drawing(scenario_count)?;
    let floors = floors.unwrap_or_else(|error| {
        lacks.push(
            OutputMessage::ReportLacksLight {
                cause: error.message(),
            }
            .into(),
        );
        Vec::new()
    });

    let from_above = photographer.of_survey(&document, View::Oblique);
    drawing(scenario_count + 1)?;
    let from_within = photographer.of_survey(&document, View::Walk);
    drawing(scenario_count + 2)?;
    lacks.extend(photographer.failure);

    let lacks: Vec<Note> = lacks.into_iter().map(Note::warning).collect();
    let report = Report {
        summary: today.summary(0.0),
        notes: [&lacks, document.notes(), &scene.notes.all()].concat(),
        today,
        pictures: [from_above, from_within],
        years,
        futures,
        floors,
        text: document.project().report.clone(),
        chosen,
        marking,
        files: scene
            .source
            .files(document.store())
            .iter()
            .map(|file| file.path().into())
            .collect(),
    };
    file.write_bytes(page::of(&report).as_bytes())?;
    let of_plan = report
        .futures
        .get(chosen)
        .map(|future| future.projection.plan_warnings(years));
    Ok(lacks
        .into_iter()
        .chain(of_plan.into_iter().flatten().map(Note::warning))
        .collect())
}
