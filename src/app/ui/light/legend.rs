//! What is put over a view that shows light, in pictures too: the map's key, and what the map is of.

use super::percent;
use crate::{
    app::{
        camera::Rig,
        light::{EyeLight, FloorLight, Lighting, ShownFloor},
        settings::{Against, Chosen, LightView},
        ui::{overlay, widgets::tag},
        work::OpenDocument,
    },
    base::{Audience, Message},
    light::Part,
    project::Document,
    view::{View, scales::Scale},
};
use bevy::{
    ecs::system::SystemParam,
    prelude::{Entity, Query, Res},
};
use bevy_egui::egui::{Align2, Painter};

/// The caption keeps this clear of the keys on the right.
const KEY_ROOM: f32 = 110.0;

#[derive(SystemParam)]
pub struct LightLegend<'w, 's> {
    rig: Res<'w, Rig>,
    document: Res<'w, OpenDocument>,
    eye: Res<'w, EyeLight>,
    shown: Res<'w, Chosen<LightView>>,
    views: Query<'w, 's, (&'static Lighting, &'static FloorLight)>,
}

impl LightLegend<'_, '_> {
    /// The key goes where `key_painter` has room.
    pub fn draw(&self, painter: &Painter, key_painter: &Painter, view: Entity, is_main: bool) {
        let Ok((lighting, floor)) = self.views.get(view) else {
            return;
        };

        let mut remarks = Vec::new();
        if let Some(floor) = &**floor {
            let title = if floor.layer.is_difference {
                "change in light"
            } else {
                "floor light"
            };
            overlay::legend(key_painter, title, &Scale::of(&floor.layer).legend());
            remarks = describe(floor, **self.shown, &self.document);
        }
        if let Some(sight) = self
            .eye
            .as_deref()
            .filter(|_| is_main && self.rig.view == View::Walk)
        {
            let here = percent(Some(sight.light.of(self.shown.part).into()));
            remarks.push(format!("{here} at eye level here"));
        }
        let working =
            |share: f32| format!("working out the light, {}", percent(Some(share.into())));
        remarks.extend(lighting.progress().map(working));
        remarks.extend(
            lighting
                .error()
                .map(|error| format!("No light: {}", error.worded(Audience::Window))),
        );

        if !remarks.is_empty() {
            let room = painter
                .clip_rect()
                .with_max_x(painter.clip_rect().right() - KEY_ROOM);
            let at = room.left_top() + overlay::SECOND_CAPTION;
            tag(
                &painter.with_clip_rect(room),
                at,
                Align2::LEFT_TOP,
                &remarks.join("  ·  "),
            );
        }
    }
}

pub fn change_from(against: Against, document: &Document) -> Option<String> {
    match against {
        Against::Nothing => None,
        Against::Unfelled => Some("the change by this year's felling".into()),
        Against::Scenario(place) => Some(format!(
            "the change from {}",
            document.project().scenarios().get(place)?.name
        )),
    }
}

fn describe(shown: &ShownFloor, chosen: LightView, document: &Document) -> Vec<String> {
    let light = match chosen.part {
        Part::Total => "Modelled light",
        Part::Direct => "Modelled sunlight",
        Part::Diffuse => "Modelled skylight",
    };
    let mean = shown.mean.map_or("none".into(), |mean| {
        Scale::of(&shown.layer).label(mean as f32)
    });
    let change = change_from(chosen.against, document).map(|change| format!(", {change}"));

    let model = &shown.floor.model;
    let is_assumed = model
        .notes
        .iter()
        .any(|note| matches!(note.message, Message::LatitudeAssumed { .. }));
    let count = shown.floor.felled_ahead;
    let remarks = [
        Some(format!(
            "{light}{}: mean {mean}",
            change.unwrap_or_default()
        )),
        (count > 0).then(|| format!("without the {count} marked")),
        is_assumed.then(|| format!("{}° N assumed", model.latitude_deg())),
        (!model.is_stem_map).then(|| "the pattern is made up".into()),
    ];
    remarks.into_iter().flatten().collect()
}
