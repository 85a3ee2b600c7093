//! The stand on screen. A [`StandView`] is an entity that shows the scenario at one moment, and each of its trees is
//! an entity too. Drawing, picking, walking and the panels read those.

mod appearance;
mod trees;
mod views;

pub use appearance::Legend;
pub use trees::{Appearance, Place, Repainted, Reshaped, TreeShape, Trees, Weight};
pub use views::{MainView, ShownState, StandView, ViewMoment, close, open};

use super::Step;
use crate::forest::{species::Floor, value::Market};
use crate::{
    app::AppMessage,
    base::{Result, bail, maths::quantile},
    stand::{
        scenario::{Projection, StandState},
        scene::Scene,
        view::{Dimensions, Forest, floor, layout::Layout, surround},
    },
    survey::{Row, identity::TreeId},
};
use bevy::{ecs::system::SystemParam, prelude::*};
use std::sync::Arc;

/// The dimensions of this many trees fit the smallest storage buffer that a graphics driver may offer.
const MAX_DRAWN_TREES: usize = 4_000_000;

pub fn plugin(app: &mut App) {
    app.init_resource::<Selection>();

    let follow = (
        views::follow_surround,
        views::follow_felling,
        views::follow_project,
        appearance::colour,
        appearance::filter,
        appearance::cut_strip,
        appearance::select,
        trees::list_changes,
    );
    app.add_systems(
        Update,
        follow
            .chain()
            .in_set(Step::Trees)
            .run_if(resource_exists::<OpenStand>),
    );
}

/// The stand as surveyed. The resource is present while a stand is open, and views share it until the years pass.
#[derive(Resource, Clone)]
pub struct OpenStand {
    pub scene: Arc<Scene>,
    pub layout: Arc<Layout>,
    /// This is the height that the stand grows to. It is `None` unless the view has room for growth.
    pub grown_height_m: Option<f64>,
    pub usual_floor: Floor,
}

impl OpenStand {
    pub fn new(scene: Arc<Scene>, surround: Option<bool>) -> Result<Self> {
        let count = scene.stand.trees.len();
        if count > MAX_DRAWN_TREES {
            bail!(AppMessage::TooManyTreesToDraw {
                count,
                limit: MAX_DRAWN_TREES
            });
        }
        let has_surround = surround.unwrap_or_else(|| surround::is_usual_for(&scene));
        Ok(Self::laid_out(scene, has_surround))
    }

    fn laid_out(scene: Arc<Scene>, has_surround: bool) -> Self {
        Self {
            layout: Arc::new(Layout::new(&scene, has_surround)),
            usual_floor: floor::usual_for(&scene),
            scene,
            grown_height_m: None,
        }
    }

    /// Returns the stand for one view, laid out with the projection's recruits and with room to grow.
    fn grown(&self, projection: &Projection) -> Self {
        /// The stand is framed by a sample of about this many trees, of which `FRAMED_SHARE` must fit.
        const SAMPLE_TREES: usize = 2000;
        const FRAMED_SHARE: f64 = 0.95;

        let count = projection.scene.stand.trees.len();
        let heights_m = Row::all(count)
            .step_by(count / SAMPLE_TREES + 1)
            .map(|row| projection.at_last(row).height_m);
        Self {
            scene: projection.scene.clone(),
            layout: Arc::new(Layout::grown(projection, self.layout.has_surround)),
            grown_height_m: Some(quantile(heights_m, FRAMED_SHARE).unwrap_or_default()),
            usual_floor: self.usual_floor,
        }
    }
}

/// The picked tree, which is the same in every view and panel.
#[derive(Resource, Default, Clone, Copy, PartialEq)]
pub struct Selection(pub Option<TreeId>);

impl Selection {
    pub fn row(self, scene: &Scene) -> Option<Row> {
        scene.register().row(self.0?)
    }

    /// Returns the selected tree's row, or `None` for a recruit that has not come up by then.
    pub fn row_in(self, state: &StandState) -> Option<Row> {
        state.row_of_id(self.0?)
    }
}

/// The main view and its trees. A system that takes it is skipped when no stand is open.
#[derive(SystemParam)]
pub struct MainStand<'w, 's> {
    pub entity: Single<'w, 's, Entity, (With<MainView>, With<StandView>)>,
    pub view: Single<'w, 's, &'static StandView, With<MainView>>,
    state: Single<'w, 's, &'static views::ShownState, With<MainView>>,
    changes: Single<'w, 's, (Ref<'static, Reshaped>, Ref<'static, Repainted>), With<MainView>>,
    pub trees: Trees<'w, 's>,
}

impl MainStand<'_, '_> {
    pub fn market(&self) -> &Market {
        &self.state.market
    }

    pub fn scene(&self) -> &Scene {
        &self.view.stand.scene
    }

    pub fn layout(&self) -> &Layout {
        &self.view.stand.layout
    }

    /// Whether any tree has been reshaped since the system last ran. Those of a new stand all have.
    pub fn is_reshaped(&self) -> bool {
        let (reshaped, _) = &*self.changes;
        reshaped.is_changed()
    }

    /// Whether any tree has changed since the system last ran.
    pub fn has_changed(&self) -> bool {
        let (reshaped, repainted) = &*self.changes;
        reshaped.is_changed() || repainted.is_changed()
    }

    pub fn of_row(&self, row: Row) -> (Dimensions, &Appearance) {
        self.trees.at(&self.view, self.layout().spot_of(row))
    }

    pub fn id_of(&self, row: Row) -> TreeId {
        self.view.id_of(row)
    }

    pub fn with_forest<T>(&self, work: impl FnOnce(Forest) -> T) -> T {
        self.trees.with_forest(&self.view, work)
    }
}
