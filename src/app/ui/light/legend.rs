//! What is put over a view that shows light, in pictures too: the map's key, and what the map is of.

use super::percent;
use crate::{
    app::{
        camera::Rig,
        light::{EyeLight, FloorLight, Lighting, ShownFloor},
        settings::{Against, Chosen, LightView},
        ui::legends::Legends,
        work::OpenDocument,
    },
    base::{Audience, tr},
    project::Document,
    stand::{
        StandMessage,
        light::{LayerKind, Part},
        view::{View, scales::Scale},
    },
};
use bevy::{
    ecs::system::SystemParam,
    prelude::{Entity, Query, Res},
};

#[derive(SystemParam)]
pub struct LightLegend<'w, 's> {
    rig: Res<'w, Rig>,
    document: Res<'w, OpenDocument>,
    eye: Res<'w, EyeLight>,
    shown: Res<'w, Chosen<LightView>>,
    views: Query<'w, 's, (&'static Lighting, &'static FloorLight)>,
}

impl LightLegend<'_, '_> {
    /// Draws the key, and returns the remarks for the caption.
    pub fn draw(&self, legends: &mut Legends, view: Entity, is_main: bool) -> Vec<String> {
        let Ok((lighting, floor)) = self.views.get(view) else {
            return Vec::new();
        };

        let mut remarks = Vec::new();
        if let Some(floor) = &**floor {
            let title = match floor.layer.kind {
                LayerKind::Light => tr!("lighting-floor-light"),
                LayerKind::ChangeInLight => tr!("lighting-change-in-light"),
                LayerKind::Establishment => tr!("lighting-establishment"),
            };
            legends.add(title, &Scale::of(&floor.layer).legend());
            remarks = describe(floor, **self.shown, &self.document);
        }
        if let Some(sample) = self
            .eye
            .as_deref()
            .filter(|_| is_main && self.rig.view == View::Walk)
        {
            let here = percent(Some(sample.light.of(self.shown.part).into()));
            remarks.push(tr!("lighting-at-eye", here));
        }
        let working = |share: f32| tr!("lighting-working", share = percent(Some(share.into())));
        remarks.extend(lighting.progress().map(working));
        remarks.extend(
            lighting
                .error()
                .map(|error| tr!("lighting-failed", reason = error.worded(Audience::Window))),
        );
        remarks
    }
}

pub fn change_from(against: Against, document: &Document) -> Option<String> {
    match against {
        Against::Nothing => None,
        Against::Unfelled => Some(tr!("lighting-change-by-felling").into()),
        Against::Scenario(place) => Some(tr!(
            "lighting-change-from",
            scenario = document.project().scenarios().get(place)?.shown_name()
        )),
    }
}

fn describe(shown: &ShownFloor, chosen: LightView, document: &Document) -> Vec<String> {
    let light = match chosen.part {
        Part::Total => tr!("lighting-modelled-light"),
        Part::Direct => tr!("lighting-modelled-sunlight"),
        Part::Diffuse => tr!("lighting-modelled-skylight"),
    };
    let mean = shown.mean.map_or(tr!("common-none").into(), |mean| {
        Scale::of(&shown.layer).label(mean as f32)
    });
    let catalogue = &shown.floor.state.scene.catalogue;
    let subject = match (chosen.seedlings, change_from(chosen.against, document)) {
        (Some(seedlings), _) => tr!(
            "lighting-establishment-of",
            species = catalogue.get(seedlings.kind).latin
        ),
        (None, Some(change)) => tr!("lighting-with-change", light, change),
        (None, None) => light.into(),
    };

    let model = &shown.floor.model;
    let is_assumed = model.notes.iter().any(|note| {
        matches!(
            note.message.kind(),
            Some(StandMessage::LatitudeAssumed { .. })
        )
    });
    let count = shown.floor.marked_left_out;
    let remarks = [
        Some(tr!("lighting-mean", subject, mean)),
        (count > 0).then(|| tr!("lighting-without-the-marked", count)),
        is_assumed.then(|| tr!("lighting-assumed-latitude", degrees = model.latitude_deg())),
        (!model.is_stem_map).then(|| tr!("lighting-the-pattern-is-made-up").into()),
    ];
    remarks.into_iter().flatten().collect()
}
