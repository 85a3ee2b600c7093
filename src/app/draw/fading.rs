//! A dithered cross-fade: a mesh comes or goes a few pixels at a time, while what it replaces keeps the others.

use super::flags::TreeFlags;
use crate::app::stand::Place;
use bevy::{mesh::MeshTag, prelude::*};

/// A fade lasts long enough not to be noticed while walking.
const SECONDS: f32 = 0.8;
/// A mesh's tag holds its tree's index in the flags buffer below this bit, and its fade above. The value is mirrored in
/// `mesh.wgsl`.
const FADE_SHIFT: u32 = 23;

#[derive(Clone, Copy, PartialEq)]
pub enum Fade {
    In,
    /// The mesh gives way to another mesh of the same tree.
    Replaced,
    /// The mesh gives way to the tree's impostor.
    Out,
}

#[derive(Component)]
pub struct Fading {
    fade: Fade,
    pub tree: Place,
    /// The fade's progress runs from 0 to 1.
    progress: f32,
}

impl Fading {
    pub fn new(fade: Fade, tree: Place, is_at_once: bool) -> Self {
        Self {
            fade,
            tree,
            progress: is_at_once.into(),
        }
    }

    /// Turns a fade toward the impostor into a fade toward a new mesh that has arrived.
    pub fn yield_to_new_mesh(&mut self) {
        if self.fade == Fade::Out {
            self.fade = Fade::Replaced;
        }
    }

    /// Packs the fade into a mesh tag: a byte for the dither's threshold, and a bit for which side of it is kept.
    fn tag(&self) -> MeshTag {
        let cut = if self.fade == Fade::Out {
            self.progress
        } else {
            1.0 - self.progress
        };
        let keeps_other_side = u32::from(self.fade == Fade::Replaced);
        let fade = (cut * 255.0) as u32 | keeps_other_side << 8;
        MeshTag((self.tree.spot.index() as u32 + 1) | fade << FADE_SHIFT)
    }
}

pub fn advance(
    mut commands: Commands,
    time: Res<Time>,
    mut views: Query<&mut TreeFlags>,
    mut meshes: Query<(Entity, &mut Fading, &mut MeshTag)>,
) {
    for (entity, mut fading, mut tag) in &mut meshes {
        fading.progress = (fading.progress + time.delta_secs() / SECONDS).min(1.0);
        *tag = fading.tag();

        let Place { view, spot, .. } = fading.tree;
        let mut flags = views.get_mut(view).expect("a mesh goes with its view");
        let meshed = flags.meshed_share(spot);
        match fading.fade {
            Fade::In => flags.set_meshed_share(spot, meshed.max(fading.progress)),
            Fade::Out => flags.set_meshed_share(spot, meshed.min(1.0 - fading.progress)),
            Fade::Replaced => {}
        }

        if fading.progress >= 1.0 && fading.fade == Fade::In {
            commands.entity(entity).remove::<Fading>();
        } else if fading.progress >= 1.0 {
            commands.entity(entity).despawn();
        }
    }
}
