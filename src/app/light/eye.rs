//! The light at the walker's eye, and the sky from there.

use super::FloorLight;
use crate::{
    app::{
        background::{Background, Busy},
        camera::Rig,
        stand::MainView,
    },
    base::progress::UNWATCHED,
    stand::{
        light::{Fisheye, Light},
        view::walking::EYE_HEIGHT_M,
    },
};
use bevy::prelude::*;
use std::sync::Arc;

pub struct EyeSample {
    pub light: Light,
    pub fisheye: Fisheye,
}

/// The light at the walker's eye. It is `None` without a light map, beyond the plot, or among trees that were placed at
/// random.
#[derive(Resource, Default, Deref)]
pub struct EyeLight(Option<Arc<EyeSample>>);

#[derive(Default)]
pub struct EyeTask {
    task: Background<Option<EyeSample>>,
    from: Vec2,
}

pub fn follow_walker(
    rig: Res<Rig>,
    floor_light: Single<Ref<FloorLight>, With<MainView>>,
    mut eye: ResMut<EyeLight>,
    mut busy: ResMut<Busy>,
    mut sampling: Local<EyeTask>,
) {
    let Some(shown) = &floor_light.0 else {
        *sampling = default();
        if eye.is_some() {
            eye.0 = None;
        }
        return;
    };

    let has_moved = std::mem::replace(&mut sampling.from, rig.walker.at) != rig.walker.at;
    let finished = sampling
        .task
        .refresh(has_moved || floor_light.is_changed(), || {
            let floor = shown.floor.clone();
            let at = floor.state.scene.origin.truncate() + rig.walker.at.as_dvec2();
            move || {
                let model =
                    Some(&floor.model).filter(|model| model.is_stem_map && model.covers(at))?;
                Some(EyeSample {
                    light: model
                        .at_sensors(&[(at, EYE_HEIGHT_M.into())], UNWATCHED)
                        .ok()?[0],
                    fisheye: model.fisheye(at, EYE_HEIGHT_M.into()),
                })
            }
        });
    busy.0 |= sampling.task.is_running();
    if let Some(sample) = finished {
        eye.0 = sample.map(Arc::new);
    }
}
