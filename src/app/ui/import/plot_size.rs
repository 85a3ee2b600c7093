//! The plot's size or sampling design, where the file does not give it.

use super::{parts, widgets};
use crate::{
    base::{Quantity, limits, locale, tr},
    forest::density,
    stand::scene::{Scene, Source},
    survey::NestedPlot,
};
use bevy_egui::egui::{Button, DragValue, Ui};

// The fields start with these common sizes, for the user to type over.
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
    let kinds =
        [AS_READ, AREA, RADIUS, RECTANGLE, GAUGE].map(|kind| (kind, locale::name(kind).to_owned()));
    if let Some(kind) = parts::menu(
        ui,
        tr!("import-plot-size"),
        (current, locale::name(current)),
        kinds.into_iter(),
    )
    .filter(|kind| *kind != current)
    {
        choose(kind, scene, source);
    }

    let design = &mut source.import.design;
    for (value, quantity) in [
        (&mut design.area_m2, Quantity::PlotArea),
        (&mut source.plot_radius_m, Quantity::Length),
    ] {
        if let Some(value) = value {
            ui.add(size(value, quantity));
        }
    }
    if let Some(factor) = &mut design.basal_area_factor {
        ui.add(size(factor, Quantity::BasalAreaPerLand));
        ui.label(tr!("import-a-tree"));
    }
    for (value, name) in source.bounds.iter_mut().flatten().zip([
        tr!("import-west"),
        tr!("import-south"),
        tr!("import-east"),
        tr!("import-north"),
    ]) {
        ui.add(
            DragValue::new(value)
                .prefix(format!("{name} "))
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
        ui.add(
            size(&mut plot.below_dbh_cm, Quantity::Diameter)
                .prefix(format!("{} ", tr!("import-under"))),
        );
        ui.add(
            size(&mut plot.area_m2, Quantity::PlotArea)
                .prefix(format!("{} ", tr!("import-nested-on"))),
        );
        !ui.add(Button::new(tr!("common-remove")).small()).clicked()
    });
    if ui
        .button(tr!("import-add-a-nested-plot"))
        .on_hover_text(tr!("import-nested-help"))
        .clicked()
    {
        plots.push(FIRST_NESTED_PLOT);
    }
}

/// Returns a field for a size. The file is read again at every change, so a typed number counts only once it is
/// complete.
fn size(value: &mut f64, quantity: Quantity) -> DragValue<'_> {
    const SMALLEST: f64 = 0.01;
    /// This many decimals are enough for a plot of 1/300 acre.
    const DECIMALS: usize = 5;

    widgets::amount(value, quantity, DECIMALS)
        .range(SMALLEST..=limits::COORDINATE_M)
        .clamp_existing_to_range(false)
        .update_while_editing(false)
}
