//! Plants side by side: in the window, as a picture, or as figures.

use super::{arguments as args, console, drawing, options::Showing};
use crate::{
    base::{Error, Result, Store, bail, maths::round_to, notes},
    cli::CliMessage,
    facade::launch::{Appearance, Launch, Picture},
    output,
    plants::lsystem::FormOptions,
    project::{
        Document, Project,
        compare::{self, Exhibit, MAX_SLOTS, Slot},
        providers::Providers,
    },
    stand::{
        scene::Source,
        view::{View, Viewpoint},
    },
};
use glam::Vec2;
use serde_json::{Value, json};
use std::path::PathBuf;

pub fn compare(command: args::Compare, store: &Store, providers: Providers) -> Result<()> {
    command
        .output
        .iter()
        .try_for_each(|path| output::check_extension(path, &["png"]))?;

    let slots_for = |name: &String| {
        compare::preset(name)
            .filter(|_| !store.file(name).is_file())
            .unwrap_or_else(|| vec![Slot::named(store, name)])
    };

    let mut slots: Vec<Slot> = command.forms.iter().flat_map(slots_for).collect();
    if slots.len() > MAX_SLOTS {
        return Err(Error::usage(CliMessage::TooManyToCompare {
            count: slots.len(),
            limit: MAX_SLOTS,
        }));
    }

    let given = command.growing.options();
    let mut unused: Vec<&String> = given.set.keys().collect();
    for slot in &mut slots {
        let own = slot.options.clone();
        let is_lesson = !own.cuts.is_empty();
        slot.options = FormOptions {
            // A lesson can be stopped at any year. Other presets differ in their steps, and keep them.
            steps: given.steps.filter(|_| is_lesson || own.steps.is_none()),
            tropism: own.tropism.or(given.tropism),
            set: own.set.clone(),
            ..given.clone()
        }
        .over(own);

        // A setting applies to the forms that have it.
        if let Some(form) = slot.form(store).transpose()? {
            let grammar = form
                .compile(&slot.options)
                .map_err(|error| error.within(&form.name))?;

            let has = |name: &String| {
                grammar
                    .parameters
                    .iter()
                    .any(|parameter| parameter.name == *name)
            };

            slot.options
                .set
                .extend(given.set.clone().into_iter().filter(|(name, _)| has(name)));
            unused.retain(|name| !has(name));
        }
    }

    if let Some(name) = unused.first() {
        bail!(CliMessage::DefineInNoForm {
            name: name.to_string()
        });
    }

    if command.json {
        print_figures(&slots, command.showing.spacing, &providers)?;
    }
    if command.json && command.output.is_none() {
        return Ok(());
    }
    show(slots, command.output, &command.showing, store, providers)
}

fn print_figures(slots: &[Slot], spacing_m: Option<Vec2>, providers: &Providers) -> Result<()> {
    let mut built = Vec::new();
    for slot in slots {
        let start = std::time::Instant::now();
        let exhibit = providers.exhibit(slot, 1.0, None)?;
        let build_ms = start.elapsed().as_secs_f64() * 1000.0;
        notes::print(&exhibit.notes);

        let mut figures = json!(exhibit.measurements.unwrap_or_default());
        figures["title"] = json!(slot.title());
        figures["build_ms"] = json!(build_ms);
        built.push((figures, exhibit));
    }

    let spacing_m = spacing_m.unwrap_or_else(|| providers.usual_spacing_m(slots.iter()));
    let with_light = |((mut figures, exhibit), slot): ((Value, Exhibit), &Slot)| {
        let leaves = providers.light(slot, 1.0, exhibit.into(), spacing_m).leaves;
        let leaves = leaves.as_deref();
        figures["spacing_m"] = json!(
            spacing_m
                .to_array()
                .map(|side_m| round_to(side_m.into(), 4))
        );
        figures["leaf_area_m2"] = json!(leaves.map(|leaves| leaves.leaf_area_m2));
        figures["intercepted_light_share"] = json!(leaves.map(|leaves| leaves.intercepted_share));
        figures["well_lit_leaf_share"] = json!(leaves.map(|leaves| leaves.well_lit_share));
        figures
    };
    console::print_json(
        &built
            .into_iter()
            .zip(slots)
            .map(with_light)
            .collect::<Value>(),
    )
}

pub fn show(
    mut slots: Vec<Slot>,
    output: Option<PathBuf>,
    showing: &Showing,
    store: &Store,
    providers: Providers,
) -> Result<()> {
    for slot in &mut slots {
        slot.leaves = slot.leaves && !showing.no_leaves;
        slot.colour = showing.colour_by;
    }

    let appearance = Appearance {
        quality: showing.quality,
        spacing_m: showing.spacing,
        language: showing.wording.language,
        units: showing.wording.display_units,
        ..Appearance::default()
    };

    // The window's other view needs a stand to show.
    let mut project = Project::default();
    project.source = output.is_none().then(|| Source::of("fir-plot"));
    project.slots = slots;

    let launch = Launch {
        exercise: None,
        source: project.source.clone(),
        document: Document::new(project, store),
        providers,
        appearance,
        viewpoint: Viewpoint {
            view: showing.from_above.then_some(View::Top),
            ..Viewpoint::default()
        },
        is_comparing: true,
        dropped: Vec::new(),
    };

    let Some(path) = output else {
        return drawing::window(launch);
    };
    let _spinner = console::spinner("Drawing");
    let file = launch.document.output(&path)?;
    let drawn = drawing::picture(launch, Picture::of_size(showing.size))?;
    file.write_png(&drawn.image.into())
}
