//! `graphics`: tries this computer's graphics, and gives what a report of a fault or of its speed needs.

use super::{
    arguments as args,
    console::{self, number},
    drawing, opening,
};
use crate::{
    base::{Result, Store},
    facade::{
        self, Open,
        launch::{DrawingCost, Drawn, Launch, Picture, Quality},
    },
    output,
    project::providers::Providers,
    stand::view::View,
};
use clap::ValueEnum;
use image::{RgbImage, imageops};
use serde::Serialize;

const VIEWS: [View; 2] = [View::Walk, View::Oblique];

#[derive(Serialize)]
struct Report {
    version: &'static str,
    system: String,
    adapter: String,
    backend: String,
    driver: String,
    size: [u32; 2],
    trees: usize,
    trials: Vec<Trial>,
}

#[derive(Serialize)]
struct Trial {
    quality: Quality,
    view: View,
    frame_ms: Option<f64>,
    triangles: usize,
    /// Why this quality could not be drawn, if it could not.
    error: Option<String>,
}

pub fn run(command: args::Graphics, providers: Providers) -> Result<()> {
    output::check_extension(&command.output, &["png"])?;
    let document = facade::document_for(&Store::disk(), &command.stand)?;
    let document = match document.project().source.clone() {
        Some(source) => opening::read(Open::new(document, source), Some(&command.output))?,
        None => document,
    };
    let file = document.output(&command.output)?;
    let [width, height] = command.size;
    let qualities = Quality::value_variants();

    // The sheet has a row for each view and a column for each quality, each at half its size.
    let [cell_width, cell_height] = [width, height].map(|side| side.div_ceil(2));
    let mut sheet = RgbImage::new(
        cell_width * qualities.len() as u32,
        cell_height * VIEWS.len() as u32,
    );
    let mut trials = Vec::new();
    let mut outcome: Option<Result<DrawingCost>> = None;

    for (&quality, column) in qualities.iter().zip(0..) {
        for (view, row) in VIEWS.into_iter().zip(0..) {
            let _spinner = console::spinner("Drawing");
            let mut launch = Launch::new(document.clone(), providers.clone());
            launch.appearance.quality = Some(quality);
            launch.viewpoint.view = Some(view);
            let picture = Picture {
                frames: command.frames as usize,
                ..Picture::of_size(command.size)
            };

            let drawn = drawing::picture(launch, picture).map(|Drawn { image, cost }| {
                let cell = imageops::thumbnail(&image, cell_width, cell_height);
                let [x, y] = [column * cell_width, row * cell_height].map(i64::from);
                imageops::replace(&mut sheet, &cell, x, y);
                cost
            });
            trials.push(Trial {
                quality,
                view,
                frame_ms: drawn.as_ref().ok().and_then(|cost| cost.frame_ms),
                triangles: drawn.as_ref().map_or(0, |cost| cost.triangles),
                error: drawn.as_ref().err().map(ToString::to_string),
            });
            // One quality that works is enough for a report.
            if !matches!(outcome, Some(Ok(_))) {
                outcome = Some(drawn);
            }
        }
    }

    let cost = outcome.expect("there is a quality and a view")?;
    file.write_png(&sheet.into())?;
    let report = Report {
        version: env!("CARGO_PKG_VERSION"),
        system: format!("{} {}", std::env::consts::OS, std::env::consts::ARCH),
        adapter: cost.adapter,
        backend: cost.backend,
        driver: cost.driver,
        size: command.size,
        trees: cost.trees,
        trials,
    };
    match command.json {
        true => console::print_json(&report),
        false => print(report, &command),
    }
}

fn print(report: Report, command: &args::Graphics) -> Result<()> {
    let [width, height] = report.size;
    console::print_lines([
        ("Standwalk", report.version.into()),
        ("System", report.system),
        ("Adapter", report.adapter),
        ("Backend", report.backend),
        ("Driver", report.driver),
        ("Size", format!("{width}x{height}")),
        ("Trees", report.trees.to_string()),
        ("Picture", command.output.display().to_string()),
    ])?;
    console::print(|out| writeln!(out))?;

    let row = |trial: Trial| {
        vec![
            format!("{:?}", trial.quality).to_lowercase(),
            format!("{:?}", trial.view).to_lowercase(),
            number(trial.frame_ms, 1),
            trial.triangles.to_string(),
            trial.error.unwrap_or_default(),
        ]
    };
    let header = ["Quality", "View", "Frame, ms", "Triangles", ""].map(String::from);
    let rows = [header.to_vec()]
        .into_iter()
        .chain(report.trials.into_iter().map(row));
    console::print_table(&Vec::from_iter(rows), &[0, 1, 4])
}
