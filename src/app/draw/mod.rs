//! Drawing the forest: near trees as meshes, far ones by tile, and the ground and sky around them.

mod atlas;
mod baseline;
mod canopy;
mod daylight;
mod fading;
mod far;
pub mod figure;
mod ground;
mod looks;
mod material;
mod near;
mod plan;
mod props;
mod sky;
mod steadying;
mod understorey;
mod vertices;

pub use atlas::Atlas;
pub use baseline::plugin as baseline_plugin;
pub use ground::spawn_lawn;
pub use material::Materials;
pub use vertices::Vertices;

use super::Step;
use bevy::prelude::*;

/// How many triangles an entity's mesh has. The mesh itself lives only on the graphics device.
#[derive(Component)]
pub struct Triangles(pub usize);

/// Everything drawn for the open stand in the usual way, which the benchmarks' baseline switches off.
#[derive(SystemSet, Debug, Clone, Copy, PartialEq, Eq, Hash)]
struct DrawStand;

pub fn plugin(app: &mut App) {
    app.configure_sets(
        Update,
        DrawStand
            .in_set(Step::Draw)
            .run_if(resource_exists::<super::stand::Open>)
            .run_if(not(resource_exists::<baseline::Baseline>)),
    )
    .add_plugins((
        material::plugin,
        atlas::plugin,
        sky::plugin,
        steadying::plugin,
        ground::plugin,
        canopy::plugin,
    ))
    .add_plugins((
        near::plugin,
        far::plugin,
        looks::plugin,
        understorey::plugin,
        props::plugin,
    ));
}

/// Removes every entity that carries `C`.
fn despawn_all<C: Component>(commands: &mut Commands, entities: &Query<Entity, With<C>>) {
    entities
        .iter()
        .for_each(|entity| commands.entity(entity).despawn());
}
