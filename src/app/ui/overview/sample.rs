//! The controls that say how the plots sample their tract, and how long they are grown.

use crate::{
    app::{
        actions::Actions,
        ui::{parts, widgets},
        work::{Cruising, Overview},
    },
    base::{Quantity, limits, tr},
    forest::growth::MAX_YEARS,
    stand::cruise::{Cruise, TableOptions},
    survey::Tract,
};
use bevy_egui::egui::{Checkbox, DragValue, Ui};
use std::ops::RangeInclusive;

/// The fields start with these, for the user to type over.
const FIRST_AREA_HA: f64 = 10.0;
const FIRST_YEARS: u32 = 30;
const AREAS_HA: RangeInclusive<f64> = 0.01..=1e9;
/// With more strata than this, the column is likelier something else.
const MAX_STRATA_WITH_FIELDS: usize = 40;

pub fn show(
    ui: &mut Ui,
    overview: &Overview,
    headers: &[String],
    tract: &mut Tract,
    actions: &mut Actions,
) {
    let cruise = overview.cruise.iter().flatten().next();
    ui.horizontal_wrapped(|ui| {
        ui.strong(tr!("overview-sample"));
        if column_menu(ui, tr!("cruise-strata"), headers, &mut tract.strata) {
            drop_stratum_areas(tract);
        }
        column_menu(ui, tr!("overview-clusters"), headers, &mut tract.cluster);

        if tract.stratum_areas_ha.is_empty() {
            optional(
                ui,
                tr!("overview-tract-area"),
                &mut tract.area_ha,
                FIRST_AREA_HA,
                area,
            );
        }
        let listed = cruise.map_or(1, |cruise| cruise.plots.len() as u32);
        optional(
            ui,
            tr!("overview-plots-visited"),
            &mut tract.plot_count,
            listed,
            |count| DragValue::new(count).range(1..=limits::PLOTS),
        );

        let mut error_percent = overview.tables.error_percent;
        let label = ui.label(tr!("overview-error-wanted"));
        let field = DragValue::new(&mut error_percent)
            .range(1.0..=100.0)
            .suffix(" %");
        if ui.add(field).labelled_by(label.id).changed() {
            actions.send(Cruising::SetTables(TableOptions {
                error_percent,
                ..overview.tables
            }));
        }
    });
    if tract.strata.is_some() {
        ui.horizontal_wrapped(|ui| stratum_areas(ui, cruise, tract));
    }
}

/// Returns whether another column was chosen.
fn column_menu(ui: &mut Ui, label: &str, headers: &[String], chosen: &mut Option<String>) -> bool {
    let named = headers.iter().filter(|header| !header.is_empty());
    let entries = named.map(|header| (header.as_str(), header.clone()));
    let entries = Vec::from_iter(
        [("", tr!("common-none").to_owned())]
            .into_iter()
            .chain(entries),
    );
    let current = chosen.clone().unwrap_or_default();
    let shown = chosen.as_deref().unwrap_or(tr!("common-none"));

    let picked = parts::menu(ui, label, (&current, shown), entries.into_iter());
    let picked = picked.filter(|header| *header != current);
    if let Some(header) = picked {
        *chosen = (!header.is_empty()).then(|| header.to_owned());
    }
    picked.is_some()
}

fn area(area_ha: &mut f64) -> DragValue<'_> {
    widgets::amount(area_ha, Quantity::Land, 2)
        .range(AREAS_HA)
        .clamp_existing_to_range(false)
}

/// Shows a checkbox, and beside it a field while it is ticked. The plots are read again at every change, so a typed
/// number counts only once it is complete.
fn optional<T: Copy>(
    ui: &mut Ui,
    label: &str,
    value: &mut Option<T>,
    first: T,
    field: impl Fn(&mut T) -> DragValue,
) {
    let mut is_given = value.is_some();
    let checkbox = ui.checkbox(&mut is_given, label);
    *value = is_given.then_some(value.unwrap_or(first));
    if let Some(value) = value {
        ui.add(field(value).update_while_editing(false))
            .labelled_by(checkbox.id);
    }
}

/// Their sum stays as the tract's area.
fn drop_stratum_areas(tract: &mut Tract) {
    let areas_ha = std::mem::take(&mut tract.stratum_areas_ha).into_values();
    tract.area_ha = areas_ha
        .reduce(|sum, area_ha| sum + area_ha)
        .or(tract.area_ha);
}

fn stratum_areas(ui: &mut Ui, cruise: Option<&Cruise>, tract: &mut Tract) {
    let strata = cruise
        .map(|cruise| &cruise.strata)
        .filter(|strata| strata.len() <= MAX_STRATA_WITH_FIELDS);
    let mut are_given = !tract.stratum_areas_ha.is_empty();
    let can_change = are_given || strata.is_some();
    let checkbox = Checkbox::new(&mut are_given, tr!("overview-stratum-areas"));
    match (ui.add_enabled(can_change, checkbox).changed(), strata) {
        (true, Some(strata)) if are_given => {
            let whole_ha = tract.area_ha.take().unwrap_or(FIRST_AREA_HA);
            let areas = strata
                .iter()
                .map(|stratum| (stratum.name.clone(), stratum.share * whole_ha));
            tract.stratum_areas_ha = areas.collect();
        }
        (true, _) => drop_stratum_areas(tract),
        (false, _) => {}
    }
    for (name, area_ha) in &mut tract.stratum_areas_ha {
        let label = ui.label(name);
        ui.add(area(area_ha).update_while_editing(false))
            .labelled_by(label.id);
    }
}

pub fn growth(ui: &mut Ui, years: Option<u32>, actions: &mut Actions) {
    let mut wanted = years;
    ui.horizontal_wrapped(|ui| {
        optional(
            ui,
            tr!("overview-grow"),
            &mut wanted,
            FIRST_YEARS,
            |years| {
                DragValue::new(years)
                    .range(1..=MAX_YEARS)
                    .suffix(format!(" {}", tr!("overview-years")))
            },
        );
        widgets::remark(ui, tr!("overview-which-plan"));
    });
    if wanted != years {
        actions.send(Cruising::Grow(wanted));
    }
}
