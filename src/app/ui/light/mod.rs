//! The Light drawer: what the map shows, the model's settings, the light at the walker's eye, and the figures.

mod fisheye;
mod legend;
mod seedlings;

pub use legend::LightLegend;

use super::{theme, view, widgets};
use crate::{
    app::{
        actions::Actions,
        camera::Rig,
        light::{CrownLight, EyeLight, FloorLight, Lighting, ShownFloor},
        settings::{Against, Chosen, LightView, Setting},
        stand::{MainView, Selection, ShownState},
        timeline::Plan,
        work::{FileAction, OpenDocument, Purpose},
    },
    base::{Phrase, tr},
    formats::geo::sun,
    project::Document,
    stand::{
        light::{Edges, Foliage, Light, Settings, TreeLight, USUAL_LEAF_AREA_DENSITY, WHOLE_YEAR},
        view::palette::ColourBy,
    },
};
use bevy::prelude::*;
use bevy_egui::egui::{self, DragValue, Ui};

const CHOICES_WIDTH: f32 = 290.0;
const FIGURES_WIDTH: f32 = 175.0;

pub fn show(
    InMut(ui): InMut<Ui>,
    (document, rig, eye, selection): (Res<OpenDocument>, Res<Rig>, Res<EyeLight>, Res<Selection>),
    (shown, settings, colour_by): (
        Res<Chosen<LightView>>,
        Res<Chosen<Settings>>,
        Res<Chosen<ColourBy>>,
    ),
    view: Single<(&ShownState, &Lighting, &FloorLight, &CrownLight), With<MainView>>,
    (mut picture, mut typed_species): (Local<fisheye::Picture>, Local<String>),
    mut actions: Actions,
) {
    let (state, lighting, floor, crowns) = *view;
    let seedlings = shown.seedlings;
    let selected = selection
        .row_in(state)
        .and_then(|row| *crowns.as_ref()?.get(row.index())?);

    ui.add_space(widgets::GAP);
    ui.horizontal_top(|ui| {
        column(ui, "light choices", CHOICES_WIDTH, |ui| {
            map_choices(ui, **shown, &document, &mut typed_species, &mut actions);
            tree_colours(ui, &colour_by, &mut actions);
            view::latitude(ui, &settings, &state.scene, &mut actions);
            model_settings(ui, &settings, &mut actions);
        });
        ui.separator();
        fisheye::show(ui, &eye, rig.walker.heading, &mut picture);

        column(ui, "light figures", FIGURES_WIDTH, |ui| {
            figures(
                ui,
                floor.as_ref(),
                eye.as_deref().map(|sample| sample.light),
                selected,
            );
            let is_finished = floor.is_some() && lighting.progress().is_none();
            if widgets::button_if(ui, is_finished, tr!("lighting-export-the-map")) {
                actions.send(FileAction::Choose(Purpose::LightMap));
            }
        });
        ui.separator();

        column(ui, "light notes", ui.available_width(), |ui| {
            if let Some(error) = lighting.error() {
                widgets::error(ui, error);
            } else if let Some(shown) = &**floor {
                let catalogue = &state.scene.catalogue;
                widgets::notes(
                    ui,
                    &seedlings.map_or_else(Vec::new, |own| own.notes(catalogue)),
                );
                widgets::notes(ui, &shown.floor.model.notes);
            }
        });
    });
}

fn column(ui: &mut Ui, id: &str, width: f32, fill: impl FnOnce(&mut Ui)) {
    ui.vertical(|ui| {
        ui.set_width(width.max(0.0));
        egui::ScrollArea::vertical()
            .id_salt(id)
            .auto_shrink(false)
            .show(ui, fill);
    });
}

fn map_choices(
    ui: &mut Ui,
    current: LightView,
    document: &Document,
    typed_species: &mut String,
    actions: &mut Actions,
) {
    let mut chosen = current;
    ui.horizontal(|ui| {
        ui.checkbox(&mut chosen.shows_map, tr!("lighting-light-map"));
        ui.checkbox(&mut chosen.hides_crowns, tr!("lighting-hide-the-crowns"))
            .on_hover_text(tr!("lighting-hide-help"));
    });
    widgets::choice(ui, tr!("common-light"), &mut chosen.part);
    ui.checkbox(
        &mut chosen.fells_marked,
        tr!("lighting-as-if-the-marked-were"),
    );

    let scenarios = (0..document.project().scenarios().len())
        .filter(|place| *place != document.scenario_place());
    let choices = [Against::Nothing, Against::Unfelled]
        .into_iter()
        .chain(scenarios.map(Against::Scenario));
    let name = |against: Against| {
        legend::change_from(against, document).unwrap_or(tr!("lighting-the-light-itself").into())
    };
    egui::ComboBox::from_label(tr!("lighting-show"))
        .selected_text(name(current.against))
        .show_ui(ui, |ui| {
            for against in choices {
                ui.selectable_value(&mut chosen.against, against, name(against));
            }
        });

    if let Some(scene) = document.scene() {
        seedlings::choose(ui, &mut chosen, scene, typed_species);
    }

    if chosen != current {
        actions.send(Setting::LightView(chosen));
        if matches!(chosen.against, Against::Scenario(_)) {
            actions.send(Plan::Forecast);
        }
    }
}

fn tree_colours(ui: &mut Ui, current: &ColourBy, actions: &mut Actions) {
    let choices = [
        (
            ColourBy::InterceptedLight,
            tr!("lighting-light-caught"),
            tr!("lighting-caught-help"),
        ),
        (
            ColourBy::LightShare,
            tr!("lighting-its-share"),
            tr!("lighting-share-help"),
        ),
    ];
    ui.horizontal(|ui| {
        ui.label(tr!("lighting-colour-trees-by"));
        for (choice, name, help) in choices {
            let is_on = choice == *current;
            if ui
                .selectable_label(is_on, name)
                .on_hover_text(help)
                .clicked()
            {
                actions.send(Setting::ColourBy(if is_on {
                    ColourBy::Nature
                } else {
                    choice
                }));
            }
        }
    });
}

fn model_settings(ui: &mut Ui, current: &Settings, actions: &mut Actions) {
    /// Leaf area densities range from that of a sparse birch to that of a dense spruce.
    const DENSITIES: std::ops::RangeInclusive<f64> = 0.1..=3.0;
    /// The density changes by this much for each point that the pointer moves.
    const DRAG_SPEED: f64 = 0.005;

    let mut chosen = current.clone();
    ui.horizontal(|ui| {
        for (day, name) in chosen
            .season
            .iter_mut()
            .zip([tr!("lighting-season-from"), tr!("lighting-to")])
        {
            let label = ui.label(name);
            let field = DragValue::new(day)
                .range(WHOLE_YEAR[0]..=WHOLE_YEAR[1])
                .custom_formatter(|day, _| sun::date_of(day as u32))
                .custom_parser(|text| sun::day_of_year(text).map(f64::from));
            ui.add(field).labelled_by(label.id);
        }
    });
    ui.horizontal(|ui| {
        ui.label(tr!("lighting-edges"));
        ui.selectable_value(&mut chosen.edges, None, tr!("lighting-the-forest-goes-on"));
        ui.selectable_value(
            &mut chosen.edges,
            Some(Edges::Open),
            tr!("lighting-open-land"),
        );
    });
    ui.horizontal(|ui| {
        let mut is_given = matches!(chosen.foliage, Foliage::Density(_));
        let help = tr!("lighting-density-help");
        if ui
            .checkbox(&mut is_given, tr!("lighting-leaf-area-density"))
            .on_hover_text(help)
            .changed()
        {
            chosen.foliage = if is_given {
                Foliage::Density(USUAL_LEAF_AREA_DENSITY)
            } else {
                Foliage::Usual
            };
        }
        if let Foliage::Density(density) = &mut chosen.foliage {
            ui.add(
                DragValue::new(density)
                    .range(DENSITIES)
                    .clamp_existing_to_range(false)
                    .speed(DRAG_SPEED),
            );
        }
    });

    if chosen != *current {
        actions.send(Setting::Light(chosen));
    }
}

fn figures(
    ui: &mut Ui,
    floor: Option<&ShownFloor>,
    at_eye: Option<Light>,
    selected: Option<TreeLight>,
) {
    let of_eye = |figure: fn(Light) -> f32| percent(at_eye.map(|light| figure(light).into()));
    let mean = floor.and_then(|shown| shown.floor.map.mean(|light| light.pacl));
    let mut rows = vec![
        (Phrase("lighting-mean-at-the-floor"), percent(mean)),
        (
            Phrase("lighting-at-the-walkers-eye"),
            of_eye(|light| light.pacl),
        ),
        (
            Phrase("lighting-from-sun"),
            of_eye(|light| light.pacl_direct),
        ),
        (
            Phrase("lighting-from-sky"),
            of_eye(|light| light.pacl_diffuse),
        ),
        (Phrase("lighting-open-sky"), of_eye(|light| light.openness)),
    ];
    if let Some(tree) = selected {
        rows.push((
            Phrase("lighting-selected-tree"),
            format!("{:.1} GJ", tree.intercepted_gj()),
        ));
        rows.push((Phrase("lighting-potential"), percent(Some(tree.share()))));
    }

    ui.colored_label(theme::FAINT, tr!("lighting-of-the-light-above-the"));
    egui::Grid::new("light figures")
        .spacing([8.0, 2.0])
        .show(ui, |ui| {
            for (name, value) in rows {
                widgets::figure(ui, name, value);
                ui.end_row();
            }
        });
}

fn percent(share: Option<f64>) -> String {
    let share = share.filter(|share| share.is_finite());
    share.map_or("–".into(), |share| format!("{:.0} %", share * 100.0))
}
