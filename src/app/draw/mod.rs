//! Drawing the forest: near trees as meshes, far ones as impostors by tile, and the ground and sky around them.

mod aerial;
mod atlas;
mod baseline;
mod cameras;
mod canopy;
mod contacts;
mod daylight;
mod exhibits;
mod fading;
mod finishing;
mod flags;
mod floors;
mod ground;
mod herbs;
mod impostors;
mod light_map;
mod litter;
mod lod;
mod logs;
mod material;
mod near;
mod order;
mod panes;
mod points;
mod props;
mod sky;
mod taa;
mod understorey;
mod vertices;
mod yardsticks;

#[cfg(test)]
mod tests;

pub use baseline::plugin as baseline_plugin;
pub use cameras::MainCamera;
pub use material::ForestMaterial;
pub use panes::{PanePicture, Redraw, ScreenCamera, UseRedraw};

use super::{Step, stand::OpenStand};
use atlas::Atlas;
use bevy::{
    camera::visibility::RenderLayers, ecs::system::SystemParam, light::NotShadowCaster, prelude::*,
};
use finishing::Finishing;
use material::Materials;
use vertices::Vertices;

// Each camera sees one layer, and each layer has its own sun.
const MAIN_LAYER: RenderLayers = RenderLayers::layer(0);
const COMPARE_LAYER: RenderLayers = RenderLayers::layer(1);
const SECOND_LAYER: RenderLayers = RenderLayers::layer(2);

/// How many triangles an entity's mesh has. The mesh itself lives only on the graphics device.
#[derive(Component)]
pub struct Triangles(pub usize);

/// Links something drawn to its view, tree or slot, with which it is despawned.
#[derive(Component)]
#[relationship(relationship_target = Drawn)]
struct DrawnFor(Entity);

#[derive(Component)]
#[relationship_target(relationship = DrawnFor, linked_spawn)]
struct Drawn(Vec<Entity>);

/// The systems that draw a stand in the usual way, which the benchmarks' baseline switches off.
#[derive(SystemSet, Debug, Clone, Copy, PartialEq, Eq, Hash)]
struct DrawStand;

pub fn plugin(app: &mut App) {
    let draws_as_usual =
        resource_exists::<OpenStand>.and_then(not(resource_exists::<baseline::Baseline>));
    app.configure_sets(Update, DrawStand.in_set(Step::Draw).run_if(draws_as_usual));

    app.add_plugins((
        cameras::plugin,
        panes::plugin,
        material::plugin,
        atlas::plugin,
        sky::plugin,
        taa::plugin,
        order::plugin,
    ));
    app.add_plugins((
        (ground::plugin, aerial::plugin, light_map::plugin),
        canopy::plugin,
        (understorey::plugin, contacts::plugin),
        points::plugin,
        props::plugin,
    ));
    app.add_plugins((
        flags::plugin,
        impostors::plugin,
        near::plugin,
        logs::plugin,
        exhibits::plugin,
    ));
}

/// What it takes to put vertices on screen.
#[derive(SystemParam)]
struct MeshSpawner<'w, 's> {
    commands: Commands<'w, 's>,
    meshes: ResMut<'w, Assets<Mesh>>,
    atlas: Res<'w, Atlas>,
}

impl MeshSpawner<'_, '_> {
    fn spawn(
        &mut self,
        vertices: Vertices,
        owner: Entity,
        materials: &Materials,
    ) -> EntityCommands<'_> {
        self.commands.spawn((
            vertices.into_bundle(&mut self.meshes),
            materials.for_meshes(),
            DrawnFor(owner),
        ))
    }

    fn spawn_without_shadow(
        &mut self,
        vertices: Vertices,
        owner: Entity,
        materials: &Materials,
    ) -> Entity {
        self.spawn(vertices, owner, materials)
            .insert(NotShadowCaster)
            .id()
    }
}
