//! The View tab: style, colours, filter and surroundings.

use super::{OpenPanels, widgets};
use crate::{
    app::{
        actions::Actions,
        camera::{Look, Rig},
        providers::MeshProviders,
        settings::{Chosen, Scenery, Setting, Strip, Style, Sun},
        stand::OpenStand,
    },
    base::{Quantity, limits, locale, tr},
    forest::species::Season,
    formats::geo::sun,
    stand::{
        light,
        scene::Scene,
        view::{View, filter::Filter, palette::ColourBy},
    },
};
use bevy::prelude::{InMut, Res, ResMut};
use bevy_egui::egui::{self, Slider, SliderClamping, Ui};

/// A profile diagram is usually this deep.
const USUAL_STRIP_M: f32 = 10.0;

pub fn show(
    InMut(ui): InMut<Ui>,
    (stand, rig, providers): (Res<OpenStand>, Res<Rig>, Res<MeshProviders>),
    (style, colour_by): (Res<Chosen<Style>>, Res<Chosen<ColourBy>>),
    (shown, strip): (Res<Chosen<Filter>>, Res<Chosen<Strip>>),
    (sun, scenery, mut panels): (Res<Chosen<Sun>>, Res<Chosen<Scenery>>, ResMut<OpenPanels>),
    (light, season): (Res<Chosen<light::Settings>>, Res<Chosen<Season>>),
    mut actions: Actions,
) {
    ui.horizontal(|ui| {
        for (name, look) in [
            (tr!("view-hide-the-desk"), Look::ToggleDesk),
            (tr!("menu-tour"), Look::Tour),
        ] {
            if ui.button(name).clicked() {
                actions.send(look);
            }
        }
        ui.checkbox(&mut panels.map, tr!("menu-map"));
    });

    widgets::section(ui, tr!("view-trees"));
    if let Some(style) = widgets::style_choice(ui, &providers, &style) {
        actions.send(Setting::Style(Style(style)));
    }
    egui::ComboBox::from_label(tr!("view-colour-by"))
        .selected_text(colour_by.title())
        .show_ui(ui, |ui| {
            for choice in ColourBy::all(&stand.scene.stand) {
                if ui
                    .selectable_label(choice == **colour_by, choice.title())
                    .clicked()
                {
                    actions.send(Setting::ColourBy(choice));
                }
            }
        });

    widgets::section(ui, tr!("view-show-only"));
    filter(ui, &shown, &mut actions);

    widgets::section(ui, tr!("view-profile-strip"));
    profile_strip(ui, **strip, &rig, &stand.scene, &mut actions);

    widgets::section(ui, tr!("view-surroundings"));
    let mut chosen = **season;
    if widgets::choice(ui, "", &mut chosen) {
        actions.send(Setting::Season(chosen));
        actions.send(Setting::Sun(Sun {
            day_of_year: None,
            ..**sun
        }));
    }
    let day = sun.day_of_year(**season, light.latitude_of(Some(&stand.scene)));
    sun_sliders(ui, **sun, day, &mut actions);
    latitude(ui, &light, &stand.scene, &mut actions);
    surroundings(ui, **scenery, &stand, &mut actions);
}

/// Shows the filter's controls. The table and the forest share one filter.
pub fn filter(ui: &mut Ui, current: &Filter, actions: &mut Actions) {
    let mut filter = current.clone();
    ui.horizontal(|ui| {
        let search = egui::TextEdit::singleline(&mut filter.text).hint_text(tr!("view-search"));
        ui.add(search.desired_width(150.0));
        ui.checkbox(&mut filter.only_marked, tr!("view-marked"));
    });
    ui.horizontal(|ui| {
        ui.label(tr!("tree-dbh"));
        for limit in &mut filter.dbh_cm {
            ui.add(widgets::amount(limit, Quantity::Diameter, 1).range(0.0..=limits::DBH_CM));
        }
        if widgets::button_if(ui, filter != Filter::default(), tr!("view-show-all")) {
            filter = Filter::default();
        }
    });
    ui.horizontal(|ui| {
        for (is_shown, name) in filter
            .statuses
            .iter_mut()
            .zip(["live", "dead", "fallen", "stump"])
        {
            ui.checkbox(is_shown, locale::name(name));
        }
    });

    if filter != *current {
        actions.send(Setting::Filter(filter));
    }
}

fn profile_strip(ui: &mut Ui, strip: Strip, rig: &Rig, scene: &Scene, actions: &mut Actions) {
    let mut is_cut = strip.0.is_some();
    if ui
        .checkbox(&mut is_cut, tr!("view-cut-a-strip-in-the"))
        .changed()
    {
        actions.send(Setting::Strip(Strip(is_cut.then_some(USUAL_STRIP_M))));
        if is_cut && rig.view != View::Side {
            actions.send(Look::Show(View::Side));
        }
    }
    let Some(mut depth_m) = strip.0.map(f64::from) else {
        return;
    };
    if widgets::amount_slider(
        ui,
        &mut depth_m,
        Quantity::Length,
        2.0..=60.0,
        tr!("view-strip-depth"),
    )
    .changed()
    {
        actions.send(Setting::Strip(Strip(Some(depth_m as f32))));
    }

    let focus = rig.orbit.focus.truncate();
    let was_along_m = (focus - scene.local(scene.extent.centre())).dot(rig.orbit.ahead());
    let half_m = scene.extent.size().length() as f32 / 2.0;

    let per_m = Quantity::Length.factor() as f32;
    let mut along = was_along_m * per_m;
    let slider = Slider::new(&mut along, -half_m * per_m..=half_m * per_m)
        .fixed_decimals(0)
        .clamping(SliderClamping::Edits);
    if ui.add(slider.text(tr!("view-strip-offset"))).changed() {
        actions.send(Look::Focus(
            focus + rig.orbit.ahead() * (along / per_m - was_along_m),
        ));
    }
}

fn sun_sliders(ui: &mut Ui, current: Sun, mut day: u32, actions: &mut Actions) {
    let mut chosen = current;
    let slider = Slider::new(&mut chosen.hour, 0.0..=24.0).step_by(0.25);
    ui.add(
        slider
            .clamping(SliderClamping::Edits)
            .text(tr!("view-time-of-day")),
    );

    let slider = Slider::new(&mut day, 1..=365)
        .custom_formatter(|day, _| sun::date_of(day as u32))
        .custom_parser(|text| sun::day_of_year(text).map(f64::from));
    if ui.add(slider.text(tr!("view-date"))).changed() {
        chosen.day_of_year = Some(day);
    }

    if chosen != current {
        actions.send(Setting::Sun(chosen));
    }
}

/// Shows the slider for the latitude, which the sun and the light map share.
pub fn latitude(ui: &mut Ui, current: &light::Settings, scene: &Scene, actions: &mut Actions) {
    let mut latitude_deg = current.latitude_of(Some(scene));
    let is_known = current.latitude_deg.is_some() || scene.degrees().is_some();
    let slider = Slider::new(&mut latitude_deg, -90.0..=90.0)
        .clamping(SliderClamping::Edits)
        .fixed_decimals(1)
        .suffix("°");
    if ui
        .add(slider.text(if is_known {
            tr!("view-latitude")
        } else {
            tr!("view-latitude-unknown")
        }))
        .on_hover_text(tr!("view-latitude-help"))
        .changed()
    {
        actions.send(Setting::Light(light::Settings {
            latitude_deg: Some(latitude_deg),
            ..current.clone()
        }));
    }
}

fn surroundings(ui: &mut Ui, current: Scenery, stand: &OpenStand, actions: &mut Actions) {
    let mut scenery = current;
    let mut floor = current.floor.unwrap_or(stand.usual_floor);
    if widgets::choice(ui, tr!("view-floor"), &mut floor) {
        scenery.floor = Some(floor).filter(|chosen| *chosen != stand.usual_floor);
    }
    let mut has_surround = stand.layout.has_surround;
    ui.checkbox(&mut scenery.wind, tr!("view-wind"));
    ui.checkbox(
        &mut scenery.understorey,
        tr!("view-ferns-and-grass-decoration-not"),
    );
    if ui
        .checkbox(&mut has_surround, tr!("view-look-alike-trees-outside-the"))
        .changed()
    {
        scenery.surround = Some(has_surround);
    }
    if scenery != current {
        actions.send(Setting::Scenery(scenery));
    }
}
