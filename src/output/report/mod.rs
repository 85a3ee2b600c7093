//! One self-contained HTML page about a stand and its scenarios, to hand to an owner or a teacher.

mod charts;
mod crown_map;
mod html;
mod light;
mod page;
mod pictures;

use crate::{
    base::{
        Audience, Locale, Message, Phrase, Result, bail,
        notes::Note,
        progress::{Progress, Stage},
        tr,
    },
    forest::{
        ForestMessage,
        sample::Sample,
        stats::{self, Summary},
    },
    output::{self, OutputMessage},
    project::{Document, ProjectMessage},
    stand::{
        scenario::{Projection, StandState},
        view::View,
    },
};
pub use pictures::Draw;
use pictures::Photographer;
use std::{path::Path, sync::Arc};

const DRAWING: Phrase = Phrase("progress-drawing");

pub const EXTENSION: &str = "html";
/// A report looks about as far ahead as a management plan does.
const USUAL_YEARS: u32 = 30;
/// A report runs on at least this long after the last felling, to show what comes of it.
const YEARS_AFTER_FELLING: u32 = 10;

pub struct Request {
    /// `None` for enough to cover every felling and the year that the document is in.
    pub years: Option<u32>,

    pub locale: Locale,
    /// Whether a remedy names a flag or a control of the window.
    pub audience: Audience,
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
    audience: Audience,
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
    let fellings = document
        .project()
        .scenarios()
        .iter()
        .flat_map(|scenario| scenario.felling_years());
    let after_fellings = fellings
        .max()
        .map_or(0, |year| year.saturating_add(YEARS_AFTER_FELLING));
    let wanted = USUAL_YEARS
        .max(after_fellings)
        .max(document.wanted_year())
        .min(crate::forest::growth::MAX_YEARS);
    document
        .scene()
        .map_or(wanted, |scene| Projection::reach(scene, wanted))
}

/// The chosen scenario's stand after its first felling and in its last year, each with a caption.
fn moments_for_light(document: &mut Document, years: u32) -> Vec<(String, StandState)> {
    let name = document.scenario().shown_name();
    let first_felling = document
        .scenario()
        .felling_years()
        .into_iter()
        .find(|year| *year < years);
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

/// Returns the warnings about what the report lacks. With no way to `draw`, it has no pictures.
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

    let mut moments = vec![(
        tr!("report-as-surveyed").to_owned(),
        StandState::surveyed(scene.clone()),
    )];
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
        moments.extend(moments_for_light(&mut document, years));
        document.go_to(years);

        drawing(place)?;
        let scenario = document.scenario();
        futures.push(Future {
            picture: photographer.of_future(&document),
            name: scenario.shown_name(),
            felling_years: scenario
                .felling_years()
                .into_iter()
                .filter(|year| *year <= years)
                .collect(),
            state: document.state().expect("the stand has been read").clone(),
            projection,
        });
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
        summary: stats::summarise(&scene.stand, &scene.catalogue, 0.0),
        notes: [&lacks, document.notes(), &scene.notes.all()].concat(),
        today: StandState::surveyed(scene),
        pictures: [from_above, from_within],
        years,
        futures,
        floors,
        audience: request.audience,
    };
    file.write_bytes(page::of(&report).as_bytes())?;
    Ok(lacks)
}
