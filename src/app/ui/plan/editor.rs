//! The fields of the selected operation.

use super::{
    super::{choices, marking::FIRST_TARGET_DBH_CM, theme, widgets},
    area::AreaDrawing,
    fields,
};
use crate::{
    app::{actions::Actions, timeline::Plan},
    base::{Quantity, limits, tr},
    forest::{
        growth::{MAX_YEARS, PLANTED_STEMS_PER_HA, Planting},
        thinning::{Gaps, Method, Racks, Rows, Rule, Scope, Weight},
    },
    project::Document,
    stand::scenario::{Command, Dated},
    survey::Grade,
};
use bevy_egui::egui::{Response, RichText, Ui};
use std::mem::discriminant;

/// A value that is switched on starts at these usual ones.
const FIRST_TOP_HEIGHT_M: f64 = 15.0;
const FIRST_INTERVAL_YEARS: u32 = 10;
const FIRST_DBH_CM: f64 = 20.0;
const FIRST_WEIGHTS: [Weight; 3] = [
    Weight::Percent(20.0),
    Weight::LeaveM2Ha(25.0),
    Weight::LeaveStemsHa(800.0),
];
const SPECIES_WIDTH: f32 = 190.0;

#[derive(Default)]
pub struct Editor {
    /// The command that is being dragged or typed in, with its place.
    draft: Option<(usize, Dated)>,
    area: AreaDrawing,
    last_selected: Option<usize>,
}

impl Editor {
    pub fn show(
        &mut self,
        ui: &mut Ui,
        document: &Document,
        selected: &mut Option<usize>,
        actions: &mut Actions,
    ) {
        let draft = self.draft.take();
        if std::mem::replace(&mut self.last_selected, *selected) != *selected {
            self.area = AreaDrawing::default();
        }
        let own =
            selected.and_then(|number| Some((number, document.scenario().commands.get(number)?)));
        let Some((number, own)) = own.filter(|(_, own)| own.command.is_work()) else {
            ui.add_space(widgets::GAP);
            ui.label(RichText::new(tr!("planning-none-selected")).color(theme::FAINT));
            return;
        };
        let mut dated = draft
            .filter(|(place, _)| *place == number)
            .map_or_else(|| Dated::clone(own), |(_, dated)| dated);

        ui.add_space(widgets::GAP);
        ui.horizontal(|ui| {
            let label = ui.label(tr!("planning-year"));
            ui.add(fields::number(&mut dated.year, 0..=MAX_YEARS))
                .labelled_by(label.id);
            if ui.button(tr!("planning-show-year")).clicked() {
                let scenario = document.scenario();
                let first_deed = document
                    .projection_of(scenario)
                    .and_then(|projection| scenario.deeds_of(number, projection).next());
                actions.send(Plan::GoTo(first_deed.map_or(dated.year, |deed| deed.year)));
            }
            if ui.button(tr!("planning-delete")).clicked() {
                actions.send(Plan::Delete(number));
                *selected = None;
            }
        });
        match &mut dated.command {
            Command::Thin(rule) => {
                thinning(ui, rule);
                ui.collapsing(tr!("planning-limits"), |ui| {
                    scope(ui, &mut rule.scope, &mut self.area)
                });
                self.area.show(ui, document, &mut rule.scope.area_m);
            }
            Command::Racks(own) => racks(ui, own),
            Command::Rows(own) => rows(ui, own),
            Command::Gaps(own) => gaps(ui, own),
            Command::Plant(own) => planting(ui, own),
            Command::ClearFell => _ = ui.label(tr!("planning-clear-fell-takes-all")),
            _ => _ = ui.label(tr!("planning-marked-by-hand")),
        }
        if dated.command.is_operation() {
            ui.collapsing(tr!("planning-timing"), |ui| timing(ui, &mut dated));
            dated.timing.until = dated.timing.until.map(|until| until.max(dated.year));
        }

        if fields::is_in_hand(ui) {
            self.draft = Some((number, dated));
        } else if dated != **own {
            actions.send(Plan::Change(number, dated));
        }
    }
}

fn timing(ui: &mut Ui, dated: &mut Dated) {
    let timing = &mut dated.timing;
    fields::optional(
        ui,
        tr!("planning-wait-for-height"),
        &mut timing.top_height_m,
        FIRST_TOP_HEIGHT_M,
        |ui, height_m| {
            ui.add(fields::amount(
                height_m,
                Quantity::Length,
                1.0..=limits::HEIGHT_M,
            ))
        },
    );
    ui.checkbox(
        &mut timing.after_clear_fell,
        tr!("planning-wait-for-clear-fell"),
    );
    fields::optional(
        ui,
        tr!("planning-repeat"),
        &mut timing.every,
        FIRST_INTERVAL_YEARS,
        |ui, years| {
            ui.add(
                fields::number(years, 1..=MAX_YEARS).suffix(format!(" {}", tr!("growing-years"))),
            )
        },
    );
    let first_end = (dated.year + 3 * FIRST_INTERVAL_YEARS).min(MAX_YEARS);
    fields::optional(
        ui,
        tr!("planning-until"),
        &mut timing.until,
        first_end,
        |ui, year| ui.add(fields::number(year, 0..=MAX_YEARS)),
    );
}

fn thinning(ui: &mut Ui, rule: &mut Rule) {
    if choices::explained_choice(ui, tr!("marking-rule"), &mut rule.method)
        && rule.target_dbh_cm == 0.0
    {
        rule.target_dbh_cm = FIRST_TARGET_DBH_CM;
    }
    ui.horizontal_wrapped(|ui| {
        let names = [
            tr!("planning-take-share"),
            tr!("planning-leave-basal-area"),
            tr!("planning-leave-stems"),
        ];
        for (first, name) in FIRST_WEIGHTS.into_iter().zip(names) {
            let is_chosen = discriminant(&first) == discriminant(&rule.weight);
            if ui.selectable_label(is_chosen, name).clicked() && !is_chosen {
                rule.weight = first;
            }
        }
    });
    fields::labelled(ui, tr!("planning-amount"), |ui| {
        ui.add(match &mut rule.weight {
            Weight::Percent(percent) => fields::number(percent, Weight::PERCENTS)
                .max_decimals(0)
                .suffix(format!(" {}", tr!("marking-of-basal-area"))),
            Weight::LeaveM2Ha(left) => {
                fields::amount(left, Quantity::BasalAreaPerLand, Weight::BASAL_AREAS)
            }
            Weight::LeaveStemsHa(left) => fields::amount(left, Quantity::PerLand, Weight::STEMS),
        })
    });
    if rule.method == Method::Target {
        fields::labelled(ui, tr!("planning-target"), |ui| {
            ui.add(fields::amount(
                &mut rule.target_dbh_cm,
                Quantity::Diameter,
                0.0..=limits::DBH_CM,
            ))
        });
    }
    if rule.method.has_crop_trees() {
        fields::labelled(ui, tr!("planning-crop-trees"), |ui| {
            ui.add(fields::amount(
                &mut rule.crop_trees_per_ha,
                Quantity::PerLand,
                Rule::CROP_TREES,
            ))
        });
    }
}

fn scope(ui: &mut Ui, scope: &mut Scope, area: &mut AreaDrawing) {
    fields::labelled(ui, tr!("planning-species"), |ui| {
        fields::species_names(ui, "species", &mut scope.species)
    });
    let diameter = |ui: &mut Ui, dbh_cm: &mut f64| {
        ui.add(fields::amount(
            dbh_cm,
            Quantity::Diameter,
            0.0..=limits::DBH_CM,
        ))
    };
    fields::optional(
        ui,
        tr!("planning-from-dbh"),
        &mut scope.min_dbh_cm,
        FIRST_DBH_CM,
        diameter,
    );
    fields::optional(
        ui,
        tr!("planning-up-to-dbh"),
        &mut scope.max_dbh_cm,
        FIRST_DBH_CM,
        diameter,
    );
    scope.max_dbh_cm = scope
        .max_dbh_cm
        .map(|most| most.max(scope.min_dbh_cm.unwrap_or(0.0)));

    ui.horizontal(|ui| {
        ui.label(tr!("planning-only-quality"));
        for grade in Grade::ALL {
            let is_listed = scope.qualities.contains(&grade);
            if ui.selectable_label(is_listed, grade.name()).clicked() {
                scope.qualities.retain(|other| *other != grade);
                scope.qualities.extend((!is_listed).then_some(grade));
                scope.qualities.sort();
            }
        }
    });
    ui.horizontal(|ui| {
        if ui.button(tr!("planning-draw-area")).clicked() {
            area.begin(&scope.area_m);
        }
        if widgets::button_if(ui, !scope.area_m.is_empty(), tr!("planning-whole-plot")) {
            scope.area_m.clear();
        }
    });
}

fn bearing(ui: &mut Ui, bearing_deg: &mut f64) -> Response {
    ui.add(fields::number(bearing_deg, -360.0..=360.0).suffix("°"))
}

fn racks(ui: &mut Ui, racks: &mut Racks) {
    fields::labelled(ui, tr!("planning-spacing"), |ui| {
        ui.add(fields::amount(
            &mut racks.spacing_m,
            Quantity::Length,
            Racks::SPACINGS_M,
        ))
    });
    fields::labelled(ui, tr!("planning-width"), |ui| {
        ui.add(fields::amount(
            &mut racks.width_m,
            Quantity::Length,
            1.0..=racks.spacing_m,
        ))
    });
    fields::labelled(ui, tr!("planning-bearing"), |ui| {
        bearing(ui, &mut racks.bearing_deg)
    });
}

fn rows(ui: &mut Ui, rows: &mut Rows) {
    fields::labelled(ui, tr!("planning-one-row-in"), |ui| {
        ui.add(fields::number(&mut rows.one_in, 2..=Rows::MAX_ONE_IN))
    });
    fields::optional(
        ui,
        tr!("planning-bearing"),
        &mut rows.bearing_deg,
        0.0,
        bearing,
    );
}

fn gaps(ui: &mut Ui, gaps: &mut Gaps) {
    fields::labelled(ui, tr!("planning-gap-diameter"), |ui| {
        ui.add(fields::amount(
            &mut gaps.diameter_m,
            Quantity::Length,
            Gaps::DIAMETERS_M,
        ))
    });
    fields::labelled(ui, tr!("planning-gap-share"), |ui| {
        ui.add(
            fields::number(&mut gaps.percent, Gaps::PERCENTS)
                .max_decimals(0)
                .suffix(" %"),
        )
    });
}

fn planting(ui: &mut Ui, planting: &mut Planting) {
    fields::labelled(ui, tr!("planning-species"), |ui| {
        fields::text(ui, &mut planting.species, SPECIES_WIDTH)
    });
    fields::labelled(ui, tr!("planning-seedlings"), |ui| {
        ui.add(fields::amount(
            &mut planting.stems_per_ha,
            Quantity::PerLand,
            PLANTED_STEMS_PER_HA,
        ))
    });
    widgets::remark(ui, tr!("planning-seedlings-next-year"));
}
