//! The Scan drawer: how trees are found, the user's corrections to them, and their pairs with a field survey.

mod plan;

use super::{theme, widgets};
use crate::{
    app::{
        actions::Actions,
        camera::Look,
        settings::{Chosen, ScanPoints, Setting},
        stand::{OpenStand, Selection},
        work::{Edit, FileAction, Purpose},
    },
    base::{Quantity, tr},
    scans::{
        detection::{Correction, LOWEST_TOP_M, MIN_HEIGHTS_M, Route, Settings, TOP_WINDOWS_M},
        lidar::plot::Seen,
    },
    stand::scene::{Scene, Source},
    survey::Row,
};
use bevy::prelude::*;
use bevy_egui::egui::{self, RichText, Ui};
use glam::DVec2;
use std::sync::{Arc, Weak};

const COLUMN_WIDTH: f32 = 235.0;
const SCORES_WIDTH: f32 = 190.0;
/// A fixed window for finding tree tops starts at this size. It suits broad crowns, which the usual window splits.
const FIRST_WINDOW_M: f64 = 5.0;
/// A click on the plan picks a tree no farther away than this.
const PICK_REACH_M: f64 = 4.0;

/// What the next click does.
#[derive(Default, Clone, Copy, PartialEq)]
enum Tool {
    #[default]
    Pick,
    /// The tree of this row joins the next one that is picked.
    Merge(Row),
    Add,
}

/// The drawer's state, which starts afresh whenever the scan has been read again.
#[derive(Default)]
pub struct Drawer {
    scene: Weak<Scene>,
    /// These settings take effect only on a button press, since finding the trees takes a while.
    settings: Settings,
    tool: Tool,
    picture: Option<plan::Picture>,
}

pub fn show(
    InMut(ui): InMut<Ui>,
    stand: Res<OpenStand>,
    selection: Res<Selection>,
    points: Res<Chosen<ScanPoints>>,
    mut drawer: Local<Drawer>,
    mut actions: Actions,
) {
    let scene = &stand.scene;
    if !drawer.scene.ptr_eq(&Arc::downgrade(scene)) {
        *drawer = Drawer {
            scene: Arc::downgrade(scene),
            settings: scene.source.scan.clone(),
            tool: Tool::Pick,
            picture: plan::Picture::of(scene, ui.ctx()),
        };
    }
    let selected = selection.row(scene);

    let column = |id: &'static str, width: f32, panel: fn(&'static str) -> egui::Panel| {
        panel(id).exact_size(width).resizable(false)
    };
    column("finding", COLUMN_WIDTH, egui::Panel::left).show_inside(ui, |ui| {
        egui::ScrollArea::vertical().show(ui, |ui| {
            let mut is_on = points.0.0;
            if ui
                .checkbox(&mut is_on, tr!("scan-show-the-points-by-tree"))
                .changed()
            {
                actions.send(Setting::ScanPoints(ScanPoints(is_on)));
            }
            finding(ui, scene, &mut drawer.settings, &mut actions);
            correcting(ui, scene, selected, &mut drawer.tool, &mut actions);
        });
    });
    column("scores", SCORES_WIDTH, egui::Panel::right).show_inside(ui, |ui| {
        egui::ScrollArea::vertical().show(ui, |ui| scores(ui, scene, &mut actions));
    });

    let Some(at) = plan::show(ui, scene, drawer.picture.as_ref(), selected) else {
        return;
    };
    if drawer.tool == Tool::Add {
        drawer.tool = Tool::Pick;
        actions.send(Edit::Correct(Correction::Add { at_m: at.into() }));
    } else {
        let picked = nearest(scene, at).map(|row| scene.register().id(row));
        actions.send(Look::Select(picked));
    }
}

fn nearest(scene: &Scene, at: DVec2) -> Option<Row> {
    let trees = scene.stand.trees.iter();
    let distances = trees.map(|tree| tree.position_m.distance(at)).enumerate();
    let (row, distance_m) = distances.min_by(|a, b| a.1.total_cmp(&b.1))?;
    (distance_m <= PICK_REACH_M).then_some(Row::new(row))
}

fn finding(ui: &mut Ui, scene: &Scene, settings: &mut Settings, actions: &mut Actions) {
    if scene.seen != Some(Seen::Raster) {
        ui.horizontal(|ui| {
            ui.selectable_value(&mut settings.route, None, tr!("scan-auto"));
            ui.selectable_value(
                &mut settings.route,
                Some(Route::Airborne),
                tr!("scan-by-tops"),
            );
            ui.selectable_value(
                &mut settings.route,
                Some(Route::Terrestrial),
                tr!("scan-by-stems"),
            );
        });
    }

    let is_by_tops = match settings.route {
        Some(route) => route == Route::Airborne,
        None => matches!(scene.seen, Some(Seen::By(Route::Airborne) | Seen::Raster)),
    };
    if is_by_tops {
        let optional =
            |ui: &mut Ui, name: &str, value: &mut Option<f64>, first: f64, ends: [f64; 2]| {
                ui.horizontal(|ui| {
                    let mut is_set = value.is_some();
                    if ui.checkbox(&mut is_set, name).changed() {
                        *value = is_set.then_some(first);
                    }
                    if let Some(value) = value {
                        ui.add(
                            widgets::amount(value, Quantity::Length, 2)
                                .range(ends[0]..=ends[1])
                                .speed(0.05),
                        );
                    }
                });
            };
        optional(
            ui,
            tr!("scan-fixed-top-window"),
            &mut settings.top_window_m,
            FIRST_WINDOW_M,
            TOP_WINDOWS_M,
        );
        optional(
            ui,
            tr!("scan-least-height"),
            &mut settings.min_height_m,
            LOWEST_TOP_M,
            MIN_HEIGHTS_M,
        );
    }

    if widgets::button_if(
        ui,
        *settings != scene.source.scan,
        tr!("scan-find-the-trees-again"),
    ) {
        actions.send(FileAction::CorrectImport(Box::new(Source {
            scan: settings.clone(),
            ..scene.source.clone()
        })));
    }
}

fn correcting(
    ui: &mut Ui,
    scene: &Scene,
    selected: Option<Row>,
    tool: &mut Tool,
    actions: &mut Actions,
) {
    let place = |row: Row| scene.stand.trees[row].position_m.to_array();

    widgets::section(ui, tr!("scan-correct"));
    ui.horizontal(|ui| {
        if widgets::button_if(ui, selected.is_some(), tr!("scan-delete"))
            && let Some(row) = selected
        {
            actions.send(Edit::Correct(Correction::Delete { at_m: place(row) }));
        }
        if widgets::button_if(ui, selected.is_some(), tr!("scan-merge"))
            && let Some(row) = selected
        {
            *tool = Tool::Merge(row);
        }
        if ui.button(tr!("scan-add")).clicked() {
            *tool = Tool::Add;
        }
        if *tool != Tool::Pick && ui.button(tr!("common-cancel")).clicked() {
            *tool = Tool::Pick;
        }
    });

    let hint = match *tool {
        Tool::Pick => tr!("scan-pick-hint"),
        Tool::Merge(_) => tr!("scan-merge-hint"),
        Tool::Add => tr!("scan-add-hint"),
    };
    let colour = if *tool == Tool::Pick {
        theme::FAINT
    } else {
        theme::HIGHLIGHT
    };
    ui.label(RichText::new(hint).size(widgets::SMALL_TEXT).color(colour));

    if let (Tool::Merge(from), Some(into)) = (*tool, selected)
        && from != into
    {
        *tool = Tool::Pick;
        actions.send(Edit::Correct(Correction::Merge {
            at_m: place(from),
            into_m: place(into),
        }));
    }
}

fn scores(ui: &mut Ui, scene: &Scene, actions: &mut Actions) {
    if ui.button(tr!("scan-check-against-a-survey")).clicked() {
        actions.send(FileAction::Choose(Purpose::Survey));
    }
    let Some(matching) = &scene.matching else {
        return;
    };

    egui::Grid::new("scores").striped(true).show(ui, |ui| {
        for figure in matching.scores().figures() {
            let label = ui.colored_label(plan::colour_of(figure.label), figure.label.text());
            widgets::explained(label, figure.label);
            widgets::explained(ui.label(figure.written()), figure.label);
            ui.end_row();
        }
    });
}
