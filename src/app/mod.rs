//! The window and pictures: Bevy, with one small plugin a feature.

mod actions;
mod camera;
mod compare;
mod draw;
mod graphics;
mod job;
mod loading;
mod picture;
mod rig;
mod saving;
mod settings;
mod stand;
mod styles;
mod ui;
mod walk;

pub use picture::picture;

use crate::{
    base::{Message, Result, bail},
    scene::launch::{Launch, Quality},
};
use bevy::prelude::*;

/// The order of a frame. The panels run afterwards, and what they ask for is done in the next.
#[derive(SystemSet, Debug, Clone, Copy, PartialEq, Eq, Hash)]
enum Step {
    /// Keys become actions and intents.
    Input,
    /// Actions change the stand, the settings and the camera.
    Act,
    /// What follows from the stand is worked out once, for all that draw it.
    Prepare,
    /// The camera is placed first, because detail depends on where it is.
    Move,
    Draw,
}

/// Set by any system that has work in the background. A picture waits until a frame leaves it clear.
#[derive(Resource, Default)]
struct Busy(bool);

pub fn window(launch: Launch) -> Result<()> {
    let (mut app, adapter) = graphics::windowed()?;
    let request = loading::Request {
        project: launch.project.clone(),
        path: launch.project_path.clone(),
        viewpoint: launch.viewpoint,
        ..default()
    };
    add_features(&mut app, &launch, adapter.suited_quality());
    app.add_plugins((actions::plugin, loading::plugin, saving::plugin, ui::plugin));
    app.world_mut()
        .resource_mut::<loading::Loader>()
        .start(loading::Request {
            is_first: true,
            ..request
        });
    if app.run().is_error() {
        bail!(Message::WindowDriverFailed);
    }
    Ok(())
}

/// What the window and pictures share.
fn add_features(app: &mut App, launch: &Launch, usual_quality: Quality) {
    app.configure_sets(
        Update,
        (
            Step::Input,
            Step::Act,
            Step::Prepare,
            Step::Move,
            Step::Draw,
        )
            .chain(),
    )
    .init_resource::<Busy>()
    .add_systems(First, |mut busy: ResMut<Busy>| busy.0 = false)
    .insert_resource(settings::Settings::new(launch, usual_quality))
    .insert_resource(compare::Stage::new(launch.slots.clone()))
    .add_plugins((
        stand::plugin,
        camera::plugin,
        walk::plugin,
        compare::plugin,
        draw::plugin,
        ui::overlay_plugin,
    ));
    for style in &launch.styles.0 {
        app.add_plugins(styles::StylePlugin(style.clone()));
    }
}
