//! The commands that show a stand: the window, and `render`.

use super::{
    arguments as args,
    console::{self, number},
    drawing, opening,
    options::{Looking, VideoLength},
};
use crate::{
    base::{Error, Result, files, listing, notes},
    cli::CliMessage,
    facade::{
        self, FacadeMessage, GrowTo, Motion, Open, SaveVideo, VIDEO_EXTENSIONS, Video,
        launch::{Appearance, Drawn, Launch, Picture},
    },
    output,
    project::{Document, providers::Providers},
    stand::{scene::Source, view::palette::ColourBy},
};
use std::path::{Path, PathBuf};

/// A picture is a PNG file, and the others are videos.
pub const PICTURE_EXTENSIONS: [&str; 3] = ["png", VIDEO_EXTENSIONS[0], VIDEO_EXTENSIONS[1]];

pub fn window(command: args::Window, providers: Providers) -> Result<()> {
    let is_strict = command.reading.strict;
    let names_a_time = command.reading.year.is_some() || command.reading.scenario.is_some();
    let is_double_click = std::env::args_os().len() == 1;
    let usual_stand = if is_double_click {
        "mixed-slope"
    } else {
        "fir-plot"
    };
    let stand = command.stand.as_deref().unwrap_or(Path::new(usual_stand));
    let (mut document, source) = opening::document_for(stand, command.style, command.reading)?;
    if !names_a_time {
        document.return_to_what_was_shown();
    }

    if let Some(source) = &source {
        let store = document.store();
        let is_missing = source.has_stand_file(store) && !store.file(&source.stand).exists();
        // The window lets the user locate a project's survey.
        let is_lost_survey = is_missing && document.path().is_none();
        if is_strict || is_lost_survey {
            // Opening it here gives the usual message, without a window.
            let job = Open {
                is_strict,
                ..Open::new(document.clone(), source.clone())
            };
            notes::print(&facade::survey_notes(&opening::read(job, None)?));
        } else if let Some(missing) = facade::first_missing_file(&document, source) {
            notes::say(
                "warning",
                &FacadeMessage::ProjectFileMissing {
                    path: missing.path().into(),
                },
            );
        }
    }
    let mut launch = launch(document, source, &command.looking, providers)?;
    launch.appearance.start_page = command.stand.is_none();
    drawing::window(launch)
}

pub fn render(command: args::Render, providers: Providers) -> Result<()> {
    output::check_extension(&command.output, &PICTURE_EXTENSIONS)?;
    let motion = motion_of(&command)?;
    let mut document = opening::open(command.input, Some(&command.output))?;
    for name in command
        .looking
        .beside
        .iter()
        .chain(&command.looking.light_against)
    {
        let shown = document.scenario_place();
        document.choose_scenario(document.place_of_scenario(name)?);
        let year = document.wanted_year();
        let last_year = year + command.years.unwrap_or(0);
        document = console::run(GrowTo {
            document,
            year: last_year,
        })?;
        document.go_to(year);
        document.choose_scenario(shown);
    }
    let file = document.output(&command.output)?;
    let source = document.project().source.clone();
    let launch = launch(document, source, &command.looking, providers)?;
    if let Some(motion) = motion {
        return film(launch, command.output, motion, command.size, command.length);
    }

    let picture = Picture {
        size: command.size,
        render_scale: command.render_scale as f32,
        frames: command.frames.unwrap_or(0) as usize,
        tours: command.tour,
        steps_years: command.step_years,
        is_baseline: command.baseline,
        is_panorama: false,
        is_treeless: command.no_trees,
    };
    let spinner = console::spinner("Drawing");
    let Drawn { image, cost } = drawing::picture(launch, picture)?;
    file.write_png(&image.into())?;
    drop(spinner);

    match (command.json, command.frames) {
        (true, _) => console::print_json(&cost),
        (false, Some(_)) => console::print_lines([
            ("Trees", cost.trees.to_string()),
            ("Triangles", cost.triangles.to_string()),
            ("Frame, ms", number(cost.frame_ms, 1)),
        ]),
        (false, None) => Ok(()),
    }
}

/// Returns what the video shows, or `None` for a picture.
fn motion_of(command: &args::Render) -> Result<Option<Motion>> {
    match (is_video(&command.output), command.years) {
        (true, Some(years)) => Ok(Some(Motion::Years(years))),
        (true, None) if command.tour => Ok(Some(Motion::Tour)),
        (true, None) => Err(Error::usage(CliMessage::VideoNeedsMotion)),
        (false, Some(_)) => Err(Error::usage(CliMessage::YearsNeedVideo)),
        (false, None) => Ok(None),
    }
}

pub fn is_video(path: &Path) -> bool {
    VIDEO_EXTENSIONS.contains(&files::extension(path).as_str())
}

pub fn film(
    launch: Launch,
    path: PathBuf,
    motion: Motion,
    size: [u32; 2],
    length: VideoLength,
) -> Result<()> {
    let seconds = length.seconds.unwrap_or(motion.usual_seconds());
    notes::print(&console::run(SaveVideo {
        document: launch.document,
        path,
        video: Video {
            motion,
            size,
            seconds,
        },
        providers: launch.providers,
        appearance: launch.appearance,
        viewpoint: launch.viewpoint,
        shoot: Some(drawing::video),
    })?);
    Ok(())
}

fn launch(
    mut document: Document,
    source: Option<Source>,
    looking: &Looking,
    providers: Providers,
) -> Result<Launch> {
    if let Some(style) = &document.project().style {
        providers.check_style(style)?;
    }

    looking.lighting.apply_to(&mut document)?;

    let place_of = |name: &Option<String>| {
        name.as_deref()
            .map(|name| document.place_of_scenario(name))
            .transpose()
    };
    let appearance = Appearance {
        quality: looking.quality,
        hour: looking.hour.map(|hour| hour as f32),
        day_of_year: looking.date,
        light: looking.light || looking.light_against.is_some(),
        light_against: place_of(&looking.light_against)?,
        spacing_m: None,
        is_plain: false,
        season: looking.season,
        surround: (looking.surround || looking.no_surround).then_some(looking.surround),
        points: looking.points,
        bare_floor: looking.no_understorey,
        floor: looking.floor,
        colour_by: colour_by(looking.colour_by.as_deref(), &document)?,
        before_felling: false,
        before_after: looking.before_after,
        beside: place_of(&looking.beside)?,
        language: looking.wording.language,
        units: looking.wording.display_units,
        start_page: false,
    };
    Ok(Launch {
        is_comparing: source.is_none(),
        document,
        source,
        providers,
        appearance,
        viewpoint: looking.viewpoint(),
        dropped: Vec::new(),
        exercise: None,
    })
}

fn colour_by(name: Option<&str>, document: &Document) -> Result<ColourBy> {
    let Some(name) = name else {
        return Ok(ColourBy::Nature);
    };
    let stand = document.scene().map(|scene| scene.stand.clone());
    let choices = ColourBy::all(&stand.clone().unwrap_or_default());

    match choices.iter().find(|choice| choice.name() == name) {
        Some(choice) => Ok(choice.clone()),
        // The window has not read the stand's own columns yet.
        None if stand.is_none() => Ok(ColourBy::Column(name.into())),
        None => {
            let choices = listing(choices.iter().map(ColourBy::name), 60);
            Err(Error::usage(CliMessage::UnknownColouring {
                name: name.into(),
                choices,
            }))
        }
    }
}
