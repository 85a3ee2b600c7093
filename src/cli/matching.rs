//! The command that scores a scan against a field survey.

use super::{arguments as args, console, opening};
use crate::{
    base::{NamedNumber, Result, bail, maths::round_to, notes},
    cli::CliMessage,
    facade::{self, FacadeMessage, Open},
    formats::table::writing::CsvWriter,
    output,
    project::{self, Document, Project},
    scans::detection::matching::{Matching, Sighting},
    stand::scene::{self, Source},
};
use std::io::{self, Write};

const HEADERS: [&str; 11] = [
    "result",
    "survey_id",
    "survey_x_m",
    "survey_y_m",
    "survey_height_m",
    "survey_dbh_cm",
    "scan_id",
    "scan_x_m",
    "scan_y_m",
    "scan_height_m",
    "scan_dbh_cm",
];

pub fn run(command: args::Match) -> Result<()> {
    let is_strict = command.reading.strict;
    let (of_survey, survey) = opening::document_for(&command.survey, None, command.reading)?;
    let store = of_survey.store();
    let Some(mut survey) = survey else {
        bail!(FacadeMessage::ProjectWithoutStand {
            path: command.survey
        });
    };

    // A project brings its scan with its corrections. Otherwise the options for scans are this one's.
    let mut source = match project::is_project(&command.scan_file) {
        true => Project::load(&store.file(&command.scan_file))?
            .source
            .unwrap_or_default(),
        false => {
            let mut source = Source::of(&command.scan_file);
            source.import.crs.clone_from(&survey.import.crs);
            source.elevation_unit = survey.elevation_unit;
            source.scan = std::mem::take(&mut survey.scan);
            source.set_terrain(survey.terrain_files().cloned().collect());
            source
        }
    };
    if !scene::is_scan(&store.file(&source.stand)) {
        bail!(CliMessage::NotAScan {
            path: command.scan_file
        });
    }
    source.survey = Some(survey.into());
    if let Some(path) = &command.output {
        output::check_extension(path, &["csv"])?;
    }

    let document = Document::new(Project::default(), store);
    let job = Open {
        is_strict,
        ..Open::new(document, source)
    };
    let document = opening::read(job, command.output.as_deref())?;
    notes::print(&facade::survey_notes(&document));

    let scene = &facade::state_of(&document).scene;
    let matching = scene.matching.as_ref().expect("it has a survey");
    if let Some(path) = &command.output {
        document
            .output(path)?
            .write(|out| write_pairs(out, matching))?;
    }
    match command.json {
        true => console::print_json(&matching.scores()),
        false => console::print_lines(matching.scores().figures().map(NamedNumber::line)),
    }
}

fn write_pairs(out: &mut dyn Write, matching: &Matching) -> io::Result<()> {
    let pairs = matching
        .each_pair()
        .map(|(own, other)| ("matched", Some(own), Some(other)));
    let missed = matching
        .missed
        .iter()
        .map(|own| ("missed", Some(&matching.surveyed[*own]), None));
    let false_trees = matching
        .false_trees
        .iter()
        .map(|other| ("false", None, Some(&matching.scanned[*other])));

    let cells = |tree: &Sighting| {
        let numbers = [
            tree.position_m.x,
            tree.position_m.y,
            tree.height_m,
            tree.dbh_cm,
        ];
        let [x, y, height, dbh] = numbers.map(|number| round_to(number, 3).to_string());
        [tree.label.clone(), x, y, height, dbh]
    };
    let mut writer = CsvWriter::new(out);
    writer.write_row(HEADERS)?;
    for (result, own, other) in pairs.chain(missed).chain(false_trees) {
        let both = [own, other].map(|tree| tree.map(cells).unwrap_or_default());
        writer.write_row([result.to_owned()].iter().chain(both.as_flattened()))?;
    }
    writer.finish()
}
