//! The plot's size or sampling design, where the file does not give it.

use super::parts;
use crate::{
    base::limits,
    forestry::density,
    scene::{Scene, Source},
    survey::NestedPlot,
};
use bevy_egui::egui::{Button, DragValue, Ui};

// Common sizes, for the user to type over.
const FIRST_AREA_M2: f64 = 500.0;
const FIRST_RADIUS_M: f64 = 12.62;
const FIRST_BASAL_AREA_FACTOR: f64 = 2.0;
const FIRST_BOUNDS: [f64; 4] = [0.0, 0.0, 50.0, 50.0];
const FIRST_NESTED_PLOT: NestedPlot = NestedPlot {
    below_dbh_cm: 10.0,
    area_m2: 100.0,
};

const AS_READ: &str = "as read";
const AREA: &str = "area";
const RADIUS: &str = "radius";
const RECTANGLE: &str = "rectangle";
const GAUGE: &str = "angle gauge";

pub fn show(ui: &mut Ui, scene: Option<&Scene>, source: &mut Source) {
    let current = kind_of(source);
    let kinds = [AS_READ, AREA, RADIUS, RECTANGLE, GAUGE].map(|kind| (kind, kind.to_owned()));
    if let Some(kind) =
        parts::menu(ui, "Plot size", current, kinds.into_iter()).filter(|kind| *kind != current)
    {
        choose(kind, scene, source);
    }

    let design = &mut source.import.design;
    for (value, suffix) in [
        (&mut design.area_m2, " m²"),
        (&mut source.plot_radius_m, " m"),
        (&mut design.basal_area_factor, " m²/ha a tree"),
    ] {
        if let Some(value) = value {
            ui.add(size(value).suffix(suffix));
        }
    }
    for (value, name) in source
        .bounds
        .iter_mut()
        .flatten()
        .zip(["west ", "south ", "east ", "north "])
    {
        ui.add(
            DragValue::new(value)
                .prefix(name)
                .update_while_editing(false),
        );
    }

    if [AREA, GAUGE].contains(&current) || !design.nested.is_empty() {
        nested_plots(ui, &mut design.nested);
    }
    if source.true_density || scene.is_some_and(|scene| density::true_count(&scene.stand).is_some())
    {
        parts::true_density(ui, source);
    }
}

fn kind_of(source: &Source) -> &'static str {
    let design = &source.import.design;
    let given = [
        (source.bounds.is_some(), RECTANGLE),
        (source.plot_radius_m.is_some(), RADIUS),
        (design.basal_area_factor.is_some(), GAUGE),
        (design.area_m2.is_some(), AREA),
    ];
    given
        .into_iter()
        .find(|(is_given, _)| *is_given)
        .map_or(AS_READ, |(_, kind)| kind)
}

fn choose(kind: &str, scene: Option<&Scene>, source: &mut Source) {
    let around_trees = |scene: &Scene| {
        let [min, max] = [scene.extent.min.floor(), scene.extent.max.ceil()];
        [min.x, min.y, max.x, max.y]
    };
    source.bounds = (kind == RECTANGLE).then(|| scene.map_or(FIRST_BOUNDS, around_trees));
    source.outline = None;
    source.plot_radius_m = (kind == RADIUS).then_some(FIRST_RADIUS_M);

    let design = &mut source.import.design;
    design.area_m2 = (kind == AREA).then_some(FIRST_AREA_M2);
    design.basal_area_factor = (kind == GAUGE).then_some(FIRST_BASAL_AREA_FACTOR);
    if ![AREA, GAUGE].contains(&kind) {
        design.nested.clear();
    }
}

fn nested_plots(ui: &mut Ui, plots: &mut Vec<NestedPlot>) {
    plots.retain_mut(|plot| {
        ui.add(size(&mut plot.below_dbh_cm).prefix("under ").suffix(" cm"));
        ui.add(size(&mut plot.area_m2).prefix("on ").suffix(" m²"));
        !ui.add(Button::new("Remove").small()).clicked()
    });
    if ui
        .button("Add a nested plot")
        .on_hover_text("A smaller plot on which thin trees were counted")
        .clicked()
    {
        plots.push(FIRST_NESTED_PLOT);
    }
}

/// The file is read again at every change, so a typed number counts only once it is whole.
fn size(value: &mut f64) -> DragValue<'_> {
    const SMALLEST: f64 = 0.01;
    DragValue::new(value)
        .range(SMALLEST..=limits::COORDINATE_M)
        .clamp_existing_to_range(false)
        .update_while_editing(false)
}
