//! The commands that list, summarise, thin, export or make a stand.

use super::{
    arguments as args, console,
    opening::{further_cautions, notes_of, open, open_quietly, state_of},
};
use crate::{
    base::{
        Error, Message, Result, Rounded, files,
        notes::{self, Notes, say},
    },
    forest::{generate, indices, species::Catalogue, stats, thinning},
    output::{self, Meshing},
    plants::geometry::Detail,
    project::{self, Document, providers::Providers},
    survey::tree_list,
};
use std::path::Path;

/// Whole trees seldom add up to the share exactly. A miss of more percentage points than this is worth a warning.
const THINNING_SLACK_PERCENT: f64 = 2.0;

pub fn trees(command: args::Trees) -> Result<()> {
    let stand = state_of(&open(command.input, None)?).stand();

    let mut computed = Vec::new();
    if command.indices {
        let radius_m = command.competition_radius;
        let spinner = console::progress("Finding neighbours", None);
        computed = indices::columns(&stand.trees, radius_m);
        drop(spinner);
        say("note", &Message::HegyiRadius { radius_m });
    }
    console::print(|out| tree_list::write(out, &stand, &computed))
}

pub fn stats(command: args::Stats) -> Result<()> {
    let document = open_quietly(command.input, None)?;
    let state = state_of(&document);

    let spinner = console::progress("Summarising", None);
    let summary = stats::summarise(&state.stand(), &state.scene.catalogue, command.edge_buffer);
    drop(spinner);

    notes::print(&[further_cautions(&summary), notes_of(&document)].concat());
    if command.json {
        return console::print_json(&summary);
    }

    console::print(|out| {
        for line in summary.lines() {
            let (label, value) = line.figure.line();
            write!(out, "{label:<24}{value:>10}")?;
            if line.estimated_share > 0.0 {
                write!(out, "   {:.0} % estimated", line.estimated_share * 100.0)?;
            }
            writeln!(out)?;
        }

        writeln!(out)?;
        for [name, figures @ ..] in summary.species_table() {
            writeln!(out, "{}  {name}", in_columns(&figures))?;
        }
        Ok(())
    })
}

fn in_columns(cells: &[String]) -> String {
    cells.iter().map(|cell| format!("{cell:>9}")).collect()
}

pub fn export(command: args::Export, providers: &Providers) -> Result<()> {
    check_stand_output(&command.output)?;
    if command.ground {
        output::check_extension(&command.output, &output::MESH_EXTENSIONS)?;
    }
    let document = open(command.input, Some(&command.output))?;
    let meshes = Meshes {
        detail: command.detail,
        has_ground: command.ground,
    };
    write(&document, &command.output, providers, meshes)
}

pub fn thin(command: args::Thin, providers: &Providers) -> Result<()> {
    check_stand_output(&command.output)?;
    let percent = match command.remove {
        Some(percent) => percent,
        None if command.method == thinning::Method::Target => 100.0,
        None => return Err(Error::usage(Message::ThinningNeedsShare)),
    };
    let rule = command.rules.rule(command.method, percent)?;
    let mut document = open(command.input, Some(&command.output))?;

    let (tally, missed) = fell_by_rule(&mut document, rule);
    write(&document, &command.output, providers, Meshes::default())?;
    if let Some(message) = missed {
        say("warning", &message);
    }

    console::print(|out| {
        for [name, figures @ ..] in tally.table() {
            writeln!(out, "{name:<14}{}", in_columns(&figures))?;
        }
        Ok(())
    })
}

/// Also gives a warning, if the share was missed.
pub fn fell_by_rule(
    document: &mut Document,
    rule: thinning::Rule,
) -> (thinning::Tally, Option<Message>) {
    let marks = rule.marks(&state_of(document).stand());
    document.mark(marks);
    let tally = state_of(document).tally();
    document.fell_marked();

    let percent = tally.basal_area_percent();
    let has_missed = tally.before.trees > 0
        && rule.method != thinning::Method::Target
        && (percent - rule.percent).abs() > THINNING_SLACK_PERCENT;
    (
        tally,
        has_missed.then_some(Message::ThinningMissedShare {
            percent: Rounded(percent, 1),
        }),
    )
}

pub fn check_stand_output(path: &Path) -> Result<()> {
    output::check_extension(
        path,
        &[&output::EXTENSIONS[..], &[project::EXTENSION]].concat(),
    )
}

/// What `export` may say of a file with meshes.
#[derive(Default)]
pub struct Meshes {
    detail: Option<Detail>,
    has_ground: bool,
}

pub fn write(
    document: &Document,
    path: &Path,
    providers: &Providers,
    Meshes { detail, has_ground }: Meshes,
) -> Result<()> {
    let state = state_of(document);
    let style = document
        .project()
        .style
        .as_deref()
        .unwrap_or(state.scene.usual_style());
    providers.check_style(style)?;
    if project::is_project(path) {
        return document.project().save(path);
    }

    let bar = console::progress("Writing", Some(state.tree_count() as u64));
    let progress = |done: usize| bar.set_position(done as u64);
    let meshing = Meshing {
        providers,
        style,
        detail,
        has_ground,
        progress: &progress,
    };
    let mut notes = Notes::default();
    output::write_stand(state, path, &meshing, &mut notes)?;
    drop(bar);
    notes::print(&notes.all());
    Ok(())
}

pub fn generate(command: args::Generate) -> Result<()> {
    output::check_extension(&command.output, &["csv"])?;
    let _spinner = console::progress("Generating", None);

    let density = command.density.unwrap_or(command.kind.usual_stems_per_ha());
    let stand = generate::generate(
        command.kind,
        command.trees as usize,
        density,
        command.seed,
        &Catalogue::built_in(),
    )?;

    if let Some(path) = &command.heightmap {
        output::check_extension(path, &["png"])?;
        files::write_png(path, &generate::hillside(command.seed).into())?;
    }
    files::write_atomically(&command.output, |out| tree_list::write(out, &stand, &[]))
}

pub fn species() -> Result<()> {
    console::print(|out| {
        for species in Catalogue::built_in().species {
            writeln!(
                out,
                "{:<26}{}",
                species.latin,
                species.other_names.join(", ")
            )?;
        }
        Ok(())
    })
}
