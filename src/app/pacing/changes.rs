//! Notices whatever makes the forest's picture out of date, apart from the camera's own motion.

use crate::app::{
    draw::{ForestMaterial, PanePicture},
    settings::Mode,
};
use bevy::{
    light::Skybox,
    mesh::MeshTag,
    prelude::*,
    render::{
        Render, RenderApp, RenderSystems, render_resource::PipelineCache, storage::ShaderBuffer,
    },
};
use std::sync::{
    Arc,
    atomic::{AtomicBool, Ordering},
};

pub fn plugin(app: &mut App) {
    let outdated = ForestDirty::default();
    app.insert_resource(outdated.clone());
    app.add_systems(
        Last,
        (
            watch_meshes,
            watch_cameras,
            watch_assets::<ForestMaterial>,
            watch_assets::<ShaderBuffer>,
        )
            .in_set(WatchForChanges),
    );
    app.sub_app_mut(RenderApp)
        .insert_resource(outdated)
        .add_systems(Render, watch_pipelines.in_set(RenderSystems::Cleanup));
}

#[derive(SystemSet, Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct WatchForChanges;

/// A flag that the forest must be drawn again. The main world and the render world share it.
#[derive(Resource, Clone, Default)]
pub struct ForestDirty(Arc<AtomicBool>);

impl ForestDirty {
    fn set_if(&self, is_so: bool) {
        self.0.fetch_or(is_so, Ordering::Relaxed);
    }

    pub fn is_set(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }

    pub fn take(&self) -> bool {
        self.0.swap(false, Ordering::Relaxed)
    }
}

type MeshChange = Or<(
    Changed<Mesh3d>,
    Changed<GlobalTransform>,
    Changed<Visibility>,
    Changed<MeshTag>,
)>;

fn watch_meshes(
    outdated: Res<ForestDirty>,
    changed: Query<(), (With<Mesh3d>, MeshChange)>,
    mut gone: RemovedComponents<Mesh3d>,
) {
    outdated.set_if(gone.read().count() > 0 || !changed.is_empty());
}

fn watch_cameras(
    outdated: Res<ForestDirty>,
    mode: Res<State<Mode>>,
    changed: Query<(), (With<PanePicture>, Or<(Changed<Skybox>, Changed<Msaa>)>)>,
) {
    outdated.set_if(mode.is_changed() || !changed.is_empty());
}

fn watch_assets<A: Asset>(outdated: Res<ForestDirty>, mut events: MessageReader<AssetEvent<A>>) {
    outdated.set_if(events.read().count() > 0);
}

/// Until its pipeline has compiled, a thing is left out of the picture.
fn watch_pipelines(outdated: Res<ForestDirty>, pipelines: Res<PipelineCache>) {
    outdated.set_if(pipelines.waiting_pipelines().next().is_some());
}
