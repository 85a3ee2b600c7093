//! Each tree's [`Appearance`] as one word of a storage buffer, which every shader of that tree reads.

use super::{DrawStand, Materials, material::buffer};
use crate::{
    app::stand::{Appearance, Repainted, StandView, Trees},
    stand::view::layout::{SpotId, TILE_TREES},
    survey::Mark,
};
use bevy::{prelude::*, render::storage::ShaderBuffer};

// This layout is mirrored in `forest.wgsl`. The low three bytes are the tint.
/// These bits hold how much of the tree its mesh draws, in sevenths. Its impostor draws the rest.
const MESHED: u32 = 7 << MESHED_SHIFT;
const MESHED_SHIFT: u32 = 24;
const HIDDEN: u32 = 1 << 27;
const TINTED: u32 = 1 << 29;
const FELL: u32 = 1 << 30;
const KEEP: u32 = 1 << 31;
/// This bit marks a look-alike of the surround. Such a tree has no tint, so the tint's lowest bit is free.
const SURROUND: u32 = 1;

pub fn plugin(app: &mut App) {
    app.register_required_components::<StandView, TreeFlags>();
    app.add_systems(Update, (follow_trees, upload).chain().in_set(DrawStand));
}

/// The flags of a view's trees. Entry 0 is for whatever is not a tree, so a spot's entry is its number plus one.
#[derive(Component, Default, Deref)]
pub struct TreeFlags(Vec<u32>);

impl TreeFlags {
    pub fn meshed_share(&self, spot: SpotId) -> f32 {
        ((self.0[spot.index() + 1] & MESHED) >> MESHED_SHIFT) as f32 / 7.0
    }

    pub fn set_meshed_share(&mut self, spot: SpotId, share: f32) {
        // The nudge keeps a share that was read from here from falling a step.
        let sevenths = (share * 7.0 + 0.001) as u32;
        self.0[spot.index() + 1] = self.0[spot.index() + 1] & !MESHED | sevenths << MESHED_SHIFT;
    }
}

fn word_for(appearance: Appearance) -> u32 {
    let tint = appearance.tint.map_or(0, |[red, green, blue]| {
        u32::from_le_bytes([red, green, blue, 0]) | TINTED
    });
    let paint = match appearance.mark {
        Mark::None => 0,
        Mark::Fell => FELL,
        Mark::Keep => KEEP,
    };
    let hidden = if appearance.is_hidden() { HIDDEN } else { 0 };
    tint | paint | hidden
}

pub fn follow_trees(
    mut views: Query<(&StandView, &Repainted, &mut TreeFlags), Changed<Repainted>>,
    trees: Trees,
) {
    for (view, repainted, mut flags) in &mut views {
        flags
            .0
            .resize(view.stand.layout.tiles.len() * TILE_TREES + 1, 0);
        for &spot in repainted.iter() {
            let word = &mut flags.0[spot.index() + 1];
            let surround = if view.stand.layout.spots[spot].is_surround {
                SURROUND
            } else {
                0
            };
            *word = *word & MESHED | surround | word_for(trees.appearance(view, spot));
        }
    }
}

pub fn upload(
    mut views: Query<(&TreeFlags, &mut Materials), Changed<TreeFlags>>,
    mut buffers: ResMut<Assets<ShaderBuffer>>,
) {
    for (flags, mut materials) in &mut views {
        let handle = materials
            .flags
            .get_or_insert_with(|| buffers.reserve_handle());
        buffers
            .insert(handle.id(), buffer(flags))
            .expect("the handle is kept alive");
    }
}
