//! The components of a tree entity, and reading them.

use super::StandView;
use crate::{
    stand::view::{Dimensions, Forest, layout::SpotId, palette::Rgb},
    survey::{Estimated, Mark, Row, Status},
};
use bevy::{ecs::system::SystemParam, prelude::*};

/// Where a tree is: in its view, in the survey and on the ground.
#[derive(Component, Clone, Copy, PartialEq)]
pub struct Place {
    pub view: Entity,
    pub spot: SpotId,
    /// A look-alike of the surround has the row of the tree that it copies.
    pub row: Row,
    /// The foot of its stem is in the scene's local frame.
    pub foot: Vec3,
    pub is_surround: bool,
}

/// How many trees a tree stands for: on a hectare, or in the plot if the area is unknown. Outside the plot it is 0.
#[derive(Component, Clone, Copy, PartialEq)]
pub struct Weight(pub f32);

/// A tree's sizes, with the flags that say which were measured. When it changes, the tree's mesh and impostor are made again.
///
/// Sizes are whole numbers of steps. That halves the largest part of a tree's entity, and keeps a survey's decimals exact.
#[derive(Component, Clone, Copy, PartialEq)]
pub struct TreeShape {
    status: Status,
    kind: u16,
    estimated: Estimated,
    sizes: [i32; 6],
    radii_m: [i32; 4],
}

impl TreeShape {
    const STEPS_PER_UNIT: f64 = 1e5;

    pub fn new(shape: Dimensions) -> Self {
        let in_steps = |size: f64| (size * Self::STEPS_PER_UNIT).round() as i32;
        let Dimensions {
            status,
            kind,
            dbh_cm,
            height_m,
            crown_base_m,
            crown_widest_m,
            radii_m,
            b1,
            b2,
            estimated,
        } = shape;
        Self {
            status,
            kind,
            estimated,
            sizes: [dbh_cm, height_m, crown_base_m, crown_widest_m, b1, b2].map(in_steps),
            radii_m: radii_m.map(in_steps),
        }
    }

    pub fn get(&self) -> Dimensions {
        let in_units = |steps: i32| f64::from(steps) / Self::STEPS_PER_UNIT;
        let [dbh_cm, height_m, crown_base_m, crown_widest_m, b1, b2] = self.sizes.map(in_units);
        Dimensions {
            status: self.status,
            kind: self.kind,
            estimated: self.estimated,
            dbh_cm,
            height_m,
            crown_base_m,
            crown_widest_m,
            radii_m: self.radii_m.map(in_units),
            b1,
            b2,
        }
    }
}

/// What the shaders do to a tree without making it again.
#[derive(Component, Debug, Clone, Copy, Default, PartialEq)]
pub struct Appearance {
    pub mark: Mark,
    /// The tint is a colour that carries data.
    pub tint: Option<Rgb>,
    pub is_selected: bool,
    pub is_filtered_out: bool,
    /// Whether it is hidden by the profile's strip, or because no trees are drawn.
    pub is_cut_away: bool,
    /// Whether it has not yet come up, or has rotted away.
    pub is_absent: bool,
}

impl Appearance {
    /// Whether the tree is left out of the map, the table and the charts, as well as the forest.
    pub fn is_left_out(&self) -> bool {
        self.is_filtered_out || self.is_absent
    }

    pub fn is_hidden(&self) -> bool {
        self.is_left_out() || self.is_cut_away
    }
}

/// The spots of a view whose [`TreeShape`] changed in this frame.
#[derive(Component, Default, Deref, DerefMut)]
pub struct Reshaped(Vec<SpotId>);

/// The spots of a view whose [`Appearance`] changed in this frame.
#[derive(Component, Default, Deref, DerefMut)]
pub struct Repainted(Vec<SpotId>);

/// Looking for changes among a million trees takes a millisecond, so it is done once, for all who need to know.
pub fn list_changes(
    mut views: Query<(&mut Reshaped, &mut Repainted)>,
    reshaped: Query<&Place, Changed<TreeShape>>,
    repainted: Query<&Place, Changed<Appearance>>,
) {
    for (mut reshaped, mut repainted) in &mut views {
        *reshaped.bypass_change_detection() = default();
        *repainted.bypass_change_detection() = default();
    }

    reshaped.iter().for_each(|tree| {
        views
            .get_mut(tree.view)
            .expect("a tree has its view")
            .0
            .push(tree.spot)
    });
    repainted.iter().for_each(|tree| {
        views
            .get_mut(tree.view)
            .expect("a tree has its view")
            .1
            .push(tree.spot)
    });
}

#[derive(SystemParam)]
pub struct Trees<'w, 's> {
    looks: Query<'w, 's, (&'static TreeShape, &'static Appearance)>,
}

impl Trees<'_, '_> {
    pub fn at(&self, view: &StandView, spot: SpotId) -> (Dimensions, &Appearance) {
        let (shape, appearance) = self
            .looks
            .get(view.tree_at(spot))
            .expect("every spot has a tree");
        (shape.get(), appearance)
    }

    pub fn shape(&self, view: &StandView, spot: SpotId) -> Dimensions {
        self.at(view, spot).0
    }

    pub fn appearance(&self, view: &StandView, spot: SpotId) -> Appearance {
        *self.at(view, spot).1
    }

    pub fn with_forest<T>(&self, view: &StandView, work: impl FnOnce(Forest) -> T) -> T {
        let shape_at = |spot: SpotId| self.shape(view, spot);
        work(Forest {
            scene: &view.stand.scene,
            layout: &view.stand.layout,
            shape_at: &shape_at,
        })
    }
}
