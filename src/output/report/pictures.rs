//! The report's pictures. Each is drawn by another run of this program, since one that has a window open cannot also
//! draw without one.

use crate::{
    base::{Locale, Message, Result},
    project::Project,
};
use clap::ValueEnum;
use std::{
    env,
    io::{self, Cursor},
    path::Path,
    process::Command,
};

/// Half a page wide, at twice the usual resolution.
const SIZE: &str = "960x600";
const JPEG_QUALITY: u8 = 85;
const PROJECT: &str = "scenarios.standwalk";
const SURVEY: &str = "survey.standwalk";

pub type Jpeg = Vec<u8>;

pub struct Camera {
    /// With the projects to draw. `None` if there are to be no more pictures.
    folder: Option<tempfile::TempDir>,
    pub failure: Option<Message>,
}

impl Camera {
    pub fn new(project: &Project, is_wanted: bool) -> Result<Self> {
        let mut camera = Self {
            folder: None,
            failure: None,
        };
        match is_wanted.then(tempfile::tempdir).transpose() {
            Ok(folder) => camera.folder = folder,
            Err(error) => camera.fail(&error),
        }

        if let Some(folder) = &camera.folder {
            let mut scenarios = project.clone();
            scenarios.camera = None;
            scenarios.slots.clear();
            scenarios.save(&folder.path().join(PROJECT))?;

            let mut survey = Project::default();
            survey.source = scenarios.source;
            survey.style = scenarios.style;
            survey.save(&folder.path().join(SURVEY))?;
        }
        Ok(camera)
    }

    /// From above and from within.
    pub fn of_survey(&mut self) -> [Option<Jpeg>; 2] {
        ["oblique", "walk"].map(|view| self.take(SURVEY, &[format!("--view={view}")]))
    }

    pub fn of_future(&mut self, scenario: &str, year: u32) -> Option<Jpeg> {
        self.take(
            PROJECT,
            &[format!("--scenario={scenario}"), format!("--year={year}")],
        )
    }

    fn take(&mut self, project: &str, options: &[String]) -> Option<Jpeg> {
        let drawn = draw(self.folder.as_ref()?.path(), project, options);
        drawn.map_err(|error| self.fail(&error)).ok()
    }

    fn fail(&mut self, error: &io::Error) {
        self.folder = None;
        self.failure = Some(Message::ReportWithoutPictures {
            reason: error.to_string(),
        });
    }
}

/// The flags that give a picture's captions the report's language and units.
fn wording() -> Vec<String> {
    let Locale { language, units } = Locale::current();
    let flags = [
        ("--language", language.to_possible_value()),
        ("--display-units", units.to_possible_value()),
    ];
    flags
        .into_iter()
        .filter_map(|(flag, value)| Some(format!("{flag}={}", value?.get_name())))
        .collect()
}

fn draw(folder: &Path, project: &str, options: &[String]) -> io::Result<Jpeg> {
    let path = folder.join("picture.png");
    let mut render = Command::new(env::current_exe()?);
    render
        .arg("render")
        .arg(folder.join(project))
        .args(options)
        .args(wording())
        .args(["--size", SIZE, "-o"])
        .arg(&path);

    let output = render.output()?;
    if !output.status.success() {
        let said = String::from_utf8_lossy(&output.stderr);
        let reason = said.lines().last().unwrap_or_default();
        return Err(io::Error::other(
            reason.trim_start_matches("error: ").to_owned(),
        ));
    }

    let mut jpeg = Cursor::new(Vec::new());
    let encoder = image::codecs::jpeg::JpegEncoder::new_with_quality(&mut jpeg, JPEG_QUALITY);
    image::open(&path)
        .and_then(|picture| picture.write_with_encoder(encoder))
        .map_err(io::Error::other)?;
    Ok(jpeg.into_inner())
}
