//! One word for each spot that tells the shaders its data colour, its paint, and whether to draw it.

use super::{DrawStand, Materials, material::buffer};
use crate::{
    app::{
        job::Made,
        rig::{Rig, Slice},
        settings::Settings,
        stand::Open,
    },
    scene::layout::TILE_TREES,
    survey::Mark,
};
use bevy::{prelude::*, render::storage::ShaderBuffer};

// Mirrored in `forest.wgsl`. The low three bytes are the colour.
/// In sevenths, how much of the tree a mesh draws. Its far quad draws the rest.
const MESHED: u32 = 7 << 24;
const HIDDEN: u32 = 1 << 27;
const SELECTED: u32 = 1 << 28;
const TINTED: u32 = 1 << 29;
const FELL: u32 = 1 << 30;
const KEEP: u32 = 1 << 31;

pub fn plugin(app: &mut App) {
    app.init_resource::<Looks>()
        .add_systems(Update, (restyle, upload).chain().in_set(DrawStand));
}

#[derive(Resource, Default)]
pub struct Looks {
    /// Entry 0 is for whatever is no tree, so a spot's entry is its number plus one.
    words: Vec<u32>,
    is_dirty: bool,
    is_new: bool,
    /// Counts the times that the set of hidden spots changed.
    pub hidings: u64,
}

impl Looks {
    pub fn is_hidden(&self, spot: usize) -> bool {
        self.words[spot + 1] & HIDDEN != 0
    }

    pub fn meshed_share(&self, spot: usize) -> f32 {
        ((self.words[spot + 1] & MESHED) >> 24) as f32 / 7.0
    }

    pub fn set_meshed_share(&mut self, spot: usize, share: f32) {
        let word = self.words[spot + 1] & !MESHED | ((share * 7.0 + 0.001) as u32) << 24;
        self.is_dirty |= std::mem::replace(&mut self.words[spot + 1], word) != word;
    }
}

#[derive(Default)]
pub struct Styled {
    edition: Made<u64>,
    inputs: Made<(u64, u64, Option<usize>, Option<Slice>)>,
}

pub fn restyle(
    mut looks: ResMut<Looks>,
    open: Res<Open>,
    settings: Res<Settings>,
    rig: Res<Rig>,
    mut styled: Local<Styled>,
) {
    if styled.edition.renew(open.edition) {
        (looks.words, looks.is_new) = (vec![0; open.layout.tiles.len() * TILE_TREES + 1], true);
    }
    let slice = rig.slice(settings.strip_m);
    if !styled
        .inputs
        .renew((open.edition, open.restylings, open.selected, slice))
    {
        return;
    }
    let mut hiding_changed = false;
    for (spot, word) in open.layout.spots.iter().zip(&mut looks.words[1..]) {
        let row = spot.row as usize;
        let is_cut_away = slice.is_some_and(|slice| spot.is_surround || !slice.holds(spot.foot));
        let mut new = *word & MESHED
            | if is_cut_away || !(spot.is_surround || open.shown[row]) {
                HIDDEN
            } else {
                0
            };
        if !spot.is_surround {
            new |= open
                .colouring
                .colours
                .get(row)
                .map_or(0, |&[red, green, blue]| {
                    u32::from_le_bytes([red, green, blue, 0]) | TINTED
                });
            new |= match open.tree(row).mark {
                Mark::None => 0,
                Mark::Fell => FELL,
                Mark::Keep => KEEP,
            };
            new |= if open.selected == Some(row) {
                SELECTED
            } else {
                0
            };
        }
        hiding_changed |= (new ^ *word) & HIDDEN != 0;
        *word = new;
    }
    looks.hidings += u64::from(hiding_changed);
    looks.is_dirty = true;
}

pub fn upload(
    mut looks: ResMut<Looks>,
    mut materials: ResMut<Materials>,
    mut buffers: ResMut<Assets<ShaderBuffer>>,
) {
    let is_dirty = std::mem::take(&mut looks.is_dirty);
    if std::mem::take(&mut looks.is_new) {
        materials.shared.looks = buffers.add(buffer(&looks.words));
    } else if is_dirty {
        buffers
            .insert(&materials.shared.looks, buffer(&looks.words))
            .expect("the handle is kept alive");
    }
}
