//! The `light` command: the plot's mean, a map, single points, or each tree.

use super::{
    arguments as args,
    console::{self, number},
    opening::open_quietly,
};
use crate::{
    base::{
        Error, Result, StoredFile, bail, listing,
        maths::round_to,
        notes::{self, Notes},
        plane::Extent,
    },
    cli::CliMessage,
    facade::{self, GrowTo, state_of},
    formats::table::writing::CsvWriter,
    output::{self, light_map},
    project::Document,
    stand::{
        light::{
            Edges, Fineness, Layer, LayerKind, Light, LightMap, Model, Part, Seedlings, sensors,
        },
        scenario::StandState,
    },
};
use glam::DVec2;
use serde::Serialize;
use serde_json::Value;
use std::path::Path;

/// PACL is printed to so many decimals, which is finer than the model.
const DECIMALS: i32 = 4;

/// Seedlings count as able to establish where their map has at least this value.
const LEAST_CHANCE: f32 = 0.1;

const MAX_LISTED: usize = 20;

#[derive(Serialize)]
struct Summary {
    pacl: Option<f64>,
    pacl_direct: Option<f64>,
    pacl_diffuse: Option<f64>,
    /// A tenth of the plot is darker than the first, and a tenth brighter than the second.
    pacl_p10: Option<f64>,
    pacl_p90: Option<f64>,
    /// The change from the scenario of `--against`, in the chosen part of the light.
    pacl_change: Option<f64>,
    /// With `--establish`, the share of the plot where the seedlings could establish, and the mean of their map.
    #[serde(skip_serializing_if = "Option::is_none")]
    establishment_share: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    establishment_mean: Option<f64>,
    canopy_openness: Option<f64>,
    energy_mj_m2: Option<f64>,
    energy_above_mj_m2: f64,
    energy_estimated: bool,
    latitude_deg: f64,
    edges: Edges,
    cell_m: f64,
}

#[derive(Serialize)]
struct AtSensor<'a> {
    id: &'a str,
    pacl: Option<f64>,
    pacl_direct: Option<f64>,
    pacl_diffuse: Option<f64>,
}

#[derive(Serialize)]
struct OfTree {
    id: String,
    species: String,
    intercepted_mj: Option<f64>,
    potential_mj: Option<f64>,
    light_competition: Option<f64>,
}

pub fn run(command: args::Light) -> Result<()> {
    let output = command.output.as_deref();
    if let Some(path) = output {
        output::check_extension(path, &light_map::EXTENSIONS)?;
    }
    let (mut document, of_survey) = open_quietly(command.input, output)?;
    let mut said = [facade::growth_notes(&document), of_survey].concat();
    let asked = command.light;

    let mut notes = Notes::default();
    let outcome = asked
        .lighting
        .apply_to(&mut document)
        .and_then(|()| answer(&asked, document, output, &mut notes));
    said.splice(0..0, notes.all());
    notes::print(&said);
    outcome
}

fn answer(
    asked: &args::LightQuestion,
    document: Document,
    output: Option<&Path>,
    notes: &mut Notes,
) -> Result<()> {
    let state = state_of(&document);
    let settings = &document.project().light;
    if settings.latitude_deg.is_none() && state.scene.degrees().is_none() {
        return Err(Error::usage(CliMessage::LightNeedsLatitude));
    }
    let catalogue = &state.scene.catalogue;
    let named = |name: &String| Seedlings::named(name, asked.from_seed, catalogue);
    let seedlings = asked.establish.as_ref().map(named).transpose()?;
    let model = Model::new(state, settings, asked.without_marked || seedlings.is_some())?;
    let of_seedlings = seedlings.map_or_else(Vec::new, |seedlings| seedlings.notes(catalogue));
    for note in of_seedlings.iter().chain(&model.notes) {
        notes.once(note.message.clone(), note.is_warning);
    }

    let fineness = asked.resolution.map_or(Fineness::Fine, Fineness::CellsOf);
    let map_of = |model: &Model| {
        console::with_bar(|progress| model.map(fineness, asked.height.unwrap_or(0.0), progress))
    };
    let is_summary = asked.at.is_none() && !asked.trees;
    if is_summary || output.is_some() {
        let map = map_of(&model)?;
        let mut layer = seedlings.map_or_else(
            || map.layer(asked.part),
            |seedlings| seedlings.layer(&map, state),
        );
        if let Some(name) = &asked.against {
            let other = Model::new(
                &other_scenario(&document, name)?,
                settings,
                asked.without_marked,
            )?;
            layer = layer.less(&map_of(&other)?.layer(asked.part));
        }
        if let Some(path) = output {
            light_map::write(&document.output(path)?, &layer, state, notes)?;
        }
        if is_summary {
            return print_summary(
                &summary(&model, &map, &layer, settings.radiation.is_none()),
                asked.json,
            );
        }
    }

    if !model.is_stem_map {
        bail!(CliMessage::LightNeedsPositions);
    }
    match &asked.at {
        Some(path) => at_sensors(&model, state, &document.store().file(path), asked, notes),
        None => of_trees(&model, state, fineness, asked.json),
    }
}

/// The stand of the named scenario, in the document's year.
fn other_scenario(document: &Document, name: &str) -> Result<StandState> {
    let mut other = document.clone();
    other.choose_scenario(other.place_of_scenario(name)?);
    let year = other.wanted_year();
    let other = console::run(GrowTo {
        document: other,
        year,
    })?;
    Ok(state_of(&other).clone())
}

fn rounded(value: impl Into<f64>) -> Option<f64> {
    Some(round_to(value.into(), DECIMALS)).filter(|value| value.is_finite())
}

fn summary(model: &Model, map: &LightMap, layer: &Layer, is_estimated: bool) -> Summary {
    let mean = |figure: fn(&Light) -> f32| map.mean(figure).and_then(rounded);
    let total = map.layer(Part::Total);
    // Among trees that were placed at random, the spread is that of the placing.
    let quantile = |share: f64| {
        total
            .quantile(share)
            .filter(|_| model.is_stem_map)
            .and_then(rounded)
    };
    let of_seedlings = |value: Option<f64>| {
        value
            .filter(|_| layer.kind == LayerKind::Establishment)
            .and_then(rounded)
    };
    Summary {
        pacl: mean(|light| light.pacl),
        pacl_direct: mean(|light| light.pacl_direct),
        pacl_diffuse: mean(|light| light.pacl_diffuse),
        pacl_p10: quantile(0.1),
        pacl_p90: quantile(0.9),
        pacl_change: layer
            .mean()
            .filter(|_| layer.kind == LayerKind::ChangeInLight)
            .and_then(rounded),
        establishment_share: of_seedlings(layer.share_from(LEAST_CHANCE)),
        establishment_mean: of_seedlings(layer.mean()),
        canopy_openness: mean(|light| light.openness),
        energy_mj_m2: map
            .mean(|light| light.energy_mj_m2)
            .map(|energy| round_to(energy, 1)),
        energy_above_mj_m2: round_to(model.energy_above_mj_m2(), 1),
        energy_estimated: is_estimated,
        latitude_deg: model.latitude_deg(),
        edges: model.edges(),
        cell_m: map.grid.cell_m,
    }
}

fn print_summary(summary: &Summary, is_json: bool) -> Result<()> {
    if is_json {
        return console::print_json(summary);
    }
    let change = summary
        .pacl_change
        .map(|change| ("Change in PACL", format!("{change:+.3}")));
    let establishment = summary.establishment_share.map(|share| {
        (
            "Seedlings could establish on",
            format!("{:.0} %", 100.0 * share),
        )
    });
    let lines = [
        ("Mean light (PACL)", number(summary.pacl, 3)),
        ("  direct", number(summary.pacl_direct, 3)),
        ("  diffuse", number(summary.pacl_diffuse, 3)),
        ("Darkest tenth, up to", number(summary.pacl_p10, 3)),
        ("Brightest tenth, from", number(summary.pacl_p90, 3)),
        ("Canopy openness", number(summary.canopy_openness, 3)),
        ("Energy, MJ/m²", number(summary.energy_mj_m2, 0)),
        (
            "  above the canopy",
            number(Some(summary.energy_above_mj_m2), 0),
        ),
    ];
    console::print_lines(lines.into_iter().chain(change).chain(establishment))
}

fn at_sensors(
    model: &Model,
    state: &StandState,
    file: &StoredFile,
    asked: &args::LightQuestion,
    notes: &mut Notes,
) -> Result<()> {
    let mut sensors = sensors::read(file, asked.height, notes)?;
    let given = Extent::around(sensors.iter().filter_map(|sensor| Some(sensor.place?.0)));

    let mut beyond = Vec::new();
    let mut outside = Vec::new();
    for sensor in &mut sensors {
        let Some((at, _)) = &mut sensor.place else {
            continue;
        };
        *at = state.scene.in_frame(*at);
        if !model.covers(*at) {
            sensor.place = None;
            beyond.push(sensor.id.clone());
        } else if model.edges() == Edges::Repeat && !model.outline.contains(*at) {
            outside.push(sensor.id.clone());
        }
    }

    let places: Vec<(DVec2, f64)> = sensors.iter().filter_map(|sensor| sensor.place).collect();
    if let Some(points) = given.filter(|_| places.is_empty()) {
        let plot = model.outline.extent();
        return Err(Error::input(CliMessage::SensorsMissPlot { points, plot }).within(file));
    }
    if !beyond.is_empty() {
        notes.warn(CliMessage::SensorsBeyondPlot {
            ids: listing(beyond, MAX_LISTED),
        });
    }
    if !outside.is_empty() {
        notes.warn(CliMessage::SensorsOutsideOutline {
            ids: listing(outside, MAX_LISTED),
        });
    }

    let mut lights = console::with_bar(|progress| model.at_sensors(&places, progress))?.into_iter();
    let rows = sensors.iter().map(|sensor| {
        let light = sensor.place.and_then(|_| lights.next());
        let part = |part: Part| rounded(light?.of(part));
        AtSensor {
            id: &sensor.id,
            pacl: part(Part::Total),
            pacl_direct: part(Part::Direct),
            pacl_diffuse: part(Part::Diffuse),
        }
    });
    print_rows(
        &["id", "pacl", "pacl_direct", "pacl_diffuse"],
        rows.collect(),
        asked.json,
    )
}

fn of_trees(model: &Model, state: &StandState, fineness: Fineness, is_json: bool) -> Result<()> {
    let lights = console::with_bar(|progress| model.trees(fineness, progress))?;
    let stand = state.stand();
    let live = stand
        .trees
        .iter()
        .zip(lights)
        .filter(|(tree, _)| tree.is_live());
    let rows = live.map(|(tree, light)| OfTree {
        id: tree.label.to_string(),
        species: tree.species.to_string(),
        intercepted_mj: light.map(|light| round_to(light.intercepted_mj, 1)),
        potential_mj: light.map(|light| round_to(light.potential_mj, 1)),
        light_competition: light.and_then(|light| rounded(1.0 - light.share())),
    });
    let header = [
        "id",
        "species",
        "intercepted_mj",
        "potential_mj",
        "light_competition",
    ];
    print_rows(&header, rows.collect(), is_json)
}

fn print_rows(header: &[&str], rows: Vec<impl Serialize>, is_json: bool) -> Result<()> {
    if is_json {
        return console::print_json(&rows);
    }
    let cell = |value: &Value| match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        number => number.to_string(),
    };
    console::print(|out| {
        let mut writer = CsvWriter::new(out);
        writer.write_row(header)?;
        for row in rows {
            let fields = serde_json::to_value(row).expect("rows are plain data");
            writer.write_row(header.iter().map(|name| cell(&fields[name])))?;
        }
        writer.finish()
    })
}
