//! A near tree's mesh comes and goes a few pixels at a time, while whatever it replaces keeps the other pixels.

use super::looks::Looks;
use bevy::{mesh::MeshTag, prelude::*};

const SECONDS: f32 = 0.8;

#[derive(Clone, Copy, PartialEq)]
pub enum Fade {
    In,
    /// It gives way to another mesh of the same tree.
    Replaced,
    /// It gives way to the tree's far quad.
    Out,
}

#[derive(Component)]
pub struct Fading {
    fade: Fade,
    spot: usize,
    /// From 0 to 1.
    done: f32,
}

impl Fading {
    pub fn new(fade: Fade, spot: usize, is_at_once: bool) -> Self {
        Self {
            fade,
            spot,
            done: is_at_once.into(),
        }
    }

    /// A mesh that was on its way out no longer leads to the quad once a new one has come.
    pub fn make_way_at(&mut self, spot: usize) {
        if self.spot == spot && self.fade == Fade::Out {
            self.fade = Fade::Replaced;
        }
    }

    /// The spot's entry in the looks; above that, for `mesh.wgsl`, where the dither is cut and which side is kept.
    fn tag(&self) -> MeshTag {
        let cut = if self.fade == Fade::Out {
            self.done
        } else {
            1.0 - self.done
        };
        MeshTag(
            (self.spot as u32 + 1)
                | ((cut * 255.0) as u32 + 256 * u32::from(self.fade == Fade::Replaced)) << 23,
        )
    }
}

pub fn advance(
    mut commands: Commands,
    mut looks: ResMut<Looks>,
    time: Res<Time>,
    mut meshes: Query<(Entity, &mut Fading, &mut MeshTag)>,
) {
    for (entity, mut fading, mut tag) in &mut meshes {
        fading.done = (fading.done + time.delta_secs() / SECONDS).min(1.0);
        *tag = fading.tag();
        let (spot, meshed) = (fading.spot, looks.meshed_share(fading.spot));
        match fading.fade {
            Fade::In => looks.set_meshed_share(spot, meshed.max(fading.done)),
            Fade::Out => looks.set_meshed_share(spot, meshed.min(1.0 - fading.done)),
            Fade::Replaced => {}
        }
        match (fading.done >= 1.0, fading.fade) {
            (false, _) => {}
            (true, Fade::In) => drop(commands.entity(entity).remove::<Fading>()),
            (true, _) => commands.entity(entity).despawn(),
        }
    }
}
