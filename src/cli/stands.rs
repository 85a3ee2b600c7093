//! The commands that take or make a stand.

use super::{
    arguments as args, console, drawing,
    options::{Looking, Reading, StandInput},
};
use crate::{
    base::{
        Error, Message, Result, Rounded, bail, files, listing,
        notes::{Notes, say},
    },
    forestry::{
        generate,
        indices::{Neighbourhood, Structure},
        species::Catalogue,
        stats::{self, shown},
        thinning,
    },
    geometry::{Detail, styles::Styles},
    scene::{
        self, Scene, Source,
        launch::{Appearance, Launch, Picture},
        output,
        palette::ColourBy,
        project::{self, Project},
    },
    survey::{Preview, tree_list},
};
use std::path::Path;

fn project_for(stand: &Path, style: Option<String>, reading: Reading) -> Result<Project> {
    let mut project = if project::is_project(stand) {
        Project::load(stand)?
    } else {
        Project::new(Source::of(stand))
    };
    reading.apply_to(&mut project.source);
    project.style = style.or(project.style);
    Ok(project)
}

/// Opens the stand, having made sure that `output` is none of its files.
fn open(input: StandInput, output: Option<&Path>) -> Result<(Scene, Project)> {
    let is_strict = input.reading.strict;
    let project = project_for(&input.stand, input.style, input.reading)?;
    if let Some(output) = output {
        files::protect_inputs(
            output,
            &[project.source.files(), vec![input.stand]].concat(),
        )?;
    }
    Ok((open_project(&project, is_strict)?, project))
}

fn open_project(project: &Project, is_strict: bool) -> Result<Scene> {
    let mut notes = Notes::default();
    let bar = console::progress("Opening", Some(100));
    let opened = scene::open(
        &project.source,
        &mut Preview::default(),
        &mut notes,
        &|step, share| {
            bar.set_message(step);
            bar.set_position((share * 100.0) as u64);
        },
    );

    drop(bar);
    let mut scene = opened.inspect_err(|_| crate::base::notes::print(&notes.all()))?;
    project.restore(&mut scene);
    crate::base::notes::print(&scene.notes.all());

    if is_strict && notes.has_faults() {
        bail!(Message::StrictFaults {
            path: project.source.stand.to_path_buf()
        });
    }

    Ok(scene)
}

fn launch(
    project: Project,
    scene: Option<Scene>,
    looking: &Looking,
    styles: Styles,
) -> Result<Launch> {
    project
        .style
        .as_deref()
        .map(|name| styles.find(name))
        .transpose()?;

    let choices = ColourBy::all(
        &scene
            .as_ref()
            .map(|scene| scene.stand.clone())
            .unwrap_or_default(),
    );

    let colour_by = match looking
        .colour_by
        .as_deref()
        .map(|name| (name, choices.iter().find(|choice| choice.name() == name)))
    {
        None => ColourBy::Nature,
        Some((_, Some(choice))) => choice.clone(),
        Some((header, None)) if scene.is_none() => ColourBy::Column(header.into()),
        Some((name, None)) => {
            return Err(Error::usage(Message::UnknownColouring {
                name: name.to_string(),
                choices: listing(choices.iter().map(ColourBy::name), 60),
            }));
        }
    };

    let hour = looking.hour.map(|hour| hour as f32);
    let style = project.style.clone();
    let appearance = Appearance {
        style,
        quality: looking.quality,
        hour,
        surround: looking.surround,
        bare_floor: looking.no_understorey,
        colour_by,
    };

    Ok(Launch {
        project,
        project_path: None,
        scene,
        styles,
        appearance,
        viewpoint: looking.viewpoint(),
        slots: Vec::new(),
    })
}

pub fn window(command: args::Window, styles: Styles) -> Result<()> {
    let is_strict = command.reading.strict;
    let project = project_for(&command.stand, command.style, command.reading)?;
    if is_strict || (project.source.built_in().is_none() && !project.source.stand.exists()) {
        // Opening it here gives the usual message, without a window.
        open_project(&project, is_strict)?;
    }

    let project_path = project::is_project(&command.stand).then_some(command.stand);
    drawing::window(Launch {
        project_path,
        ..launch(project, None, &command.looking, styles)?
    })
}

pub fn render(command: args::Render, styles: Styles) -> Result<()> {
    output::check_extension(&command.output, &["png"])?;
    let (scene, project) = open(command.input, Some(&command.output))?;
    let frames = command.frames.unwrap_or(0) as usize;

    let picture = Picture {
        path: command.output,
        size: command.size,
        frames,
        tours: command.tour,
        is_baseline: command.baseline,
    };

    let launch = launch(project, Some(scene), &command.looking, styles)?;
    let spinner = console::progress("Drawing", None);
    let report = drawing::picture(launch, picture)?;
    drop(spinner);

    match (command.json, command.frames) {
        (true, _) => console::print_json(&report),
        (false, Some(_)) => console::print_lines([
            ("Trees", report.trees.to_string()),
            ("Triangles", report.triangles.to_string()),
            ("Frame, ms", shown(report.frame_ms, 1)),
        ]),
        (false, None) => Ok(()),
    }
}

pub fn trees(command: args::Trees) -> Result<()> {
    let stand = open(command.input, None)?.0.stand;
    let mut computed = Vec::new();
    if command.indices {
        let spinner = console::progress("Finding neighbours", None);
        let neighbourhood = Neighbourhood::of_live(&stand.trees);
        let nearest = neighbourhood.nearest();

        let column = |value: fn(Structure) -> f64| {
            nearest
                .iter()
                .map(|nearest| nearest.structure.map(value))
                .collect()
        };

        computed = vec![
            ("hegyi", neighbourhood.hegyi(command.competition_radius)),
            ("uniform_angle", column(|s| s.uniform_angle)),
            ("mingling", column(|s| s.mingling)),
            ("dominance", column(|s| s.dominance)),
        ];

        drop(spinner);
        say(
            "note",
            &Message::HegyiRadius {
                radius_m: command.competition_radius,
            },
        );
    }

    console::print(|out| tree_list::write(out, &stand, &computed))
}

pub fn stats(command: args::Stats) -> Result<()> {
    let (scene, _) = open(command.input, None)?;
    let spinner = console::progress("Summarising", None);
    let summary = stats::summarise(&scene.stand, &scene.workshop.catalogue, command.edge_buffer);
    drop(spinner);

    summary
        .cautions()
        .iter()
        .for_each(|caution| say("note", caution));

    if command.json {
        return console::print_json(&summary);
    }

    console::print(|out| {
        for line in summary.lines() {
            let estimated = if line.estimated_share > 0.0 {
                format!("   {:.0} % estimated", line.estimated_share * 100.0)
            } else {
                String::new()
            };
            writeln!(out, "{:<24}{:>10}{estimated}", line.label, line.value)?;
        }

        writeln!(out)?;
        summary
            .species_table()
            .iter()
            .try_for_each(|[name, rest @ ..]| {
                writeln!(
                    out,
                    "{}  {name}",
                    rest.each_ref().map(|cell| format!("{cell:>9}")).concat()
                )
            })
    })
}

fn check_stand_output(path: &Path) -> Result<()> {
    output::check_extension(
        path,
        &[&output::EXTENSIONS[..], &[project::EXTENSION]].concat(),
    )
}

fn write(
    scene: &Scene,
    project: &Project,
    path: &Path,
    styles: &Styles,
    detail: Option<Detail>,
) -> Result<()> {
    let style = styles.find(
        project
            .style
            .as_deref()
            .unwrap_or(scene.workshop.usual_style()),
    )?;

    if project::is_project(path) {
        let mut written = Project::of(scene);
        written.style = project.style.clone();
        written.camera = project.camera;
        written.slots = project.slots.clone();
        return written.save(path);
    }

    let bar = console::progress("Writing", Some(scene.stand.trees.len() as u64));
    output::write(scene, path, &*style, detail, &|done| {
        bar.set_position(done as u64)
    })
}

pub fn export(command: args::Export, styles: &Styles) -> Result<()> {
    check_stand_output(&command.output)?;
    let (scene, project) = open(command.input, Some(&command.output))?;
    write(&scene, &project, &command.output, styles, command.detail)
}

pub fn thin(command: args::Thin, styles: &Styles) -> Result<()> {
    check_stand_output(&command.output)?;
    let (mut scene, project) = open(command.input, Some(&command.output))?;
    scene.mark(thinning::mark(
        &scene.stand,
        command.method,
        command.remove / 100.0,
        command.crop_trees,
    ));

    scene.fell_marked();
    write(&scene, &project, &command.output, styles, None)?;
    let tally = scene.tally();
    let felled = 100.0 * tally.removed.basal_area_m2 / tally.before.basal_area_m2;

    if (felled - command.remove).abs() > 2.0 {
        say(
            "warning",
            &Message::ThinningMissedShare {
                percent: Rounded(felled, 1),
            },
        );
    }

    console::print(|out| {
        tally.table().iter().try_for_each(|[name, rest @ ..]| {
            writeln!(
                out,
                "{name:<14}{}",
                rest.each_ref().map(|cell| format!("{cell:>9}")).concat()
            )
        })
    })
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
    let catalogue = Catalogue::built_in();
    console::print(|out| {
        catalogue.species.iter().try_for_each(|species| {
            writeln!(
                out,
                "{:<26}{}",
                species.latin,
                species.other_names.join(", ")
            )
        })
    })
}
