//! Makes and ends the views of the stand, and keeps each in step with the project.

use super::{
    Appearance, OpenStand, Place, Repainted, Reshaped, TreeShape, Weight,
    appearance::{ColouringTask, FilteringTask, Legend},
};
use crate::{
    app::{
        settings::{Chosen, Felling, Scenery},
        timeline::Timeline,
        work::OpenDocument,
    },
    forest::sample::Sample,
    project::Document,
    stand::{
        scenario::{Moment, StandState},
        view::{
            Dimensions,
            layout::{Spot, SpotId},
        },
    },
    survey::{Mark, Row, Status, identity::TreeId},
};
use bevy::prelude::*;
use std::sync::Arc;

#[derive(Component)]
#[require(Reshaped, Repainted, Legend, ColouringTask, FilteringTask, ShareOfYear)]
pub struct StandView {
    pub stand: OpenStand,
    /// The tree entities are indexed by spot.
    pub trees: Vec<Entity>,
}

impl StandView {
    pub fn tree_of(&self, row: Row) -> Entity {
        self.tree_at(self.stand.layout.spot_of(row))
    }

    pub fn id_of(&self, row: Row) -> TreeId {
        self.stand.scene.register().id(row)
    }

    pub fn tree_at(&self, spot: SpotId) -> Entity {
        self.trees[spot.index()]
    }
}

/// The view that the panels list and the walker walks in. Any other is shown beside it.
#[derive(Component)]
pub struct MainView;

/// Which scenario a view shows in the document's year, and whether before that year's fellings.
#[derive(Component, Clone, Copy, PartialEq)]
pub struct ViewMoment {
    /// This is the scenario's index in the project.
    pub scenario: usize,
    pub is_before_felling: bool,
}

impl ViewMoment {
    /// Returns what the main view shows, and what the second shows if there is one.
    fn of(document: &Document, felling: Felling) -> (Self, Option<Self>) {
        let at = |scenario: usize, is_before_felling: bool| Self {
            scenario,
            is_before_felling,
        };
        let own = document.scenario_place();
        match felling {
            Felling::Before => (at(own, true), None),
            Felling::After => (at(own, false), None),
            Felling::SideBySide => (at(own, false), Some(at(own, true))),
            Felling::Beside(other) => (at(own, false), Some(at(other, false))),
        }
    }

    fn state(self, document: &Document) -> Option<StandState> {
        document.state_at(
            self.scenario,
            Moment {
                year: document.wanted_year(),
                is_before_felling: self.is_before_felling,
            },
        )
    }
}

/// The state of the stand that a view's trees were last updated to.
#[derive(Component, Deref)]
pub struct ShownState(StandState);

/// How far into the year a view's trees were when they were last updated, from 0 to 1.
#[derive(Component, Default)]
pub struct ShareOfYear(f32);

/// Opens a stand in place of whatever stand was open.
pub fn open(world: &mut World, stand: OpenStand) {
    close(world);
    world.insert_resource(stand);
    let (main, _) = ViewMoment::of(
        world.resource::<OpenDocument>(),
        **world.resource::<Chosen<Felling>>(),
    );
    spawn_view(world, main, true);
}

pub fn close(world: &mut World) {
    let views: Vec<Entity> = world
        .query_filtered::<Entity, With<StandView>>()
        .iter(world)
        .collect();
    for view in views {
        despawn_view(world, view);
    }
    world.remove_resource::<OpenStand>();
}

/// The values that a tree's entity takes from the state of the stand.
struct TreeValues {
    shape: TreeShape,
    weight: Weight,
    mark: Mark,
    is_absent: bool,
}

impl TreeValues {
    /// Returns the values for one spot. The look-alikes grow as the trees that they copy do, but take no marks.
    fn at(
        spot: Spot,
        state: &StandState,
        unedited: &StandState,
        sample: &Sample,
        share: f32,
    ) -> Self {
        let state = if spot.is_surround { unedited } else { state };
        let row = spot.row;
        let tree = state.tree_after(row, share);
        let is_rising = share > 0.0 && state.is_coming_up(row);
        let is_absent = !state.is_visible(row) && !is_rising;

        let mut shape = Dimensions::of(&tree);
        if is_rising {
            shape = shape.scaled(share.into());
        } else if is_absent {
            // An absent tree counts as fallen, since a log shades nothing and stops no walker.
            shape.status = Status::Fallen;
        }
        let counts = !spot.is_surround && sample.holds(&tree);
        Self {
            shape: TreeShape::new(shape),
            weight: Weight(if counts {
                sample.weight(&tree) as f32
            } else {
                0.0
            }),
            mark: if spot.is_surround {
                Mark::None
            } else {
                tree.mark
            },
            is_absent,
        }
    }
}

/// Whether a view needs room for growth and for recruits, which it does not until the years first pass.
fn needs_room(state: &StandState, timeline: &Timeline) -> bool {
    state.projection.is_some() && (state.year > 0 || timeline.is_playing)
}

fn spawn_view(world: &mut World, at: ViewMoment, is_main: bool) {
    /// Bevy's sparse tables are as long as the highest entity number in them, and each resource has one. So this many
    /// low numbers are kept for what is spawned after the trees.
    const SPARE_ENTITIES: usize = 16_000;

    let surveyed = world.resource::<OpenStand>().clone();
    let state = at.state(world.resource::<OpenDocument>());
    let state = state.unwrap_or_else(|| StandState::surveyed(surveyed.scene.clone()));
    let stand = match &state.projection {
        Some(projection) if needs_room(&state, world.resource::<Timeline>()) => {
            surveyed.grown(projection)
        }
        _ => surveyed,
    };

    let view = world.spawn_empty().id();
    let unedited = state.unedited();
    let sample = state.scene.sample();
    let tree = |(spot, &place): (SpotId, &Spot)| {
        let TreeValues {
            shape,
            weight,
            mark,
            is_absent,
        } = TreeValues::at(place, &state, &unedited, &sample, 0.0);
        (
            Place {
                view,
                spot,
                row: place.row,
                foot: place.foot,
                is_surround: place.is_surround,
            },
            shape,
            weight,
            Appearance {
                mark,
                is_absent,
                ..default()
            },
        )
    };
    let spare: Vec<Entity> = (0..SPARE_ENTITIES)
        .map(|_| world.spawn_empty().id())
        .collect();
    let trees = world
        .spawn_batch(stand.layout.each_spot().map(tree))
        .collect();
    for entity in spare {
        world.despawn(entity);
    }

    world
        .entity_mut(view)
        .insert((StandView { stand, trees }, at, ShownState(state)));
    if is_main {
        world.entity_mut(view).insert(MainView);
    }
}

/// Despawns a view and its trees. A relationship would do this, but its hooks take too long for a million trees.
fn despawn_view(world: &mut World, view: Entity) {
    let trees = world
        .entity_mut(view)
        .take::<StandView>()
        .map(|view| view.trees);
    for tree in trees.into_iter().flatten() {
        world.despawn(tree);
    }
    world.despawn(view);
}

pub fn follow_surround(
    mut commands: Commands,
    stand: Res<OpenStand>,
    scenery: Res<Chosen<Scenery>>,
) {
    if let Some(has_surround) = scenery
        .surround
        .filter(|wanted| *wanted != stand.layout.has_surround)
    {
        let stand = OpenStand::laid_out(stand.scene.clone(), has_surround);
        commands.queue(|world: &mut World| open(world, stand));
    }
}

pub fn follow_felling(
    mut commands: Commands,
    document: Res<OpenDocument>,
    mut felling: ResMut<Chosen<Felling>>,
    mut views: Query<(Entity, &mut ViewMoment, Has<MainView>)>,
) {
    // The other scenario may have been removed, or have become the shown one.
    if let Felling::Beside(other) = **felling
        && (other >= document.project().scenarios().len() || other == document.scenario_place())
    {
        felling.0 = Felling::After;
    }

    let (main, mut second) = ViewMoment::of(&document, **felling);
    for (view, mut at, is_main) in &mut views {
        match if is_main { Some(main) } else { second.take() } {
            Some(wanted) => drop(at.set_if_neq(wanted)),
            None => commands.queue(move |world: &mut World| despawn_view(world, view)),
        }
    }
    if let Some(at) = second {
        commands.queue(move |world: &mut World| spawn_view(world, at, false));
    }
}

type FollowingView = (
    Entity,
    &'static StandView,
    Ref<'static, ViewMoment>,
    &'static mut ShownState,
    &'static mut ShareOfYear,
    Has<MainView>,
);

pub fn follow_project(
    mut commands: Commands,
    document: Res<OpenDocument>,
    timeline: Res<Timeline>,
    mut views: Query<FollowingView>,
    mut trees: Query<(&mut TreeShape, &mut Weight, &mut Appearance)>,
) {
    for (entity, view, at, mut shown, mut shown_share, is_main) in &mut views {
        let renewed = (document.is_changed() || at.is_changed())
            .then(|| at.state(&document))
            .flatten();
        // While a changed scenario is grown again, the view does not fall back to an earlier year.
        let is_behind = |state: &StandState| state.year < document.wanted_year().min(shown.year);
        let renewed = renewed.filter(|state| *state != shown.0 && !is_behind(state));
        if renewed.is_none() && !timeline.is_changed() {
            continue;
        }
        let state = renewed.as_ref().unwrap_or(&shown.0);

        let has_these_trees = Arc::ptr_eq(&view.stand.scene, &state.scene);
        let is_fit = match view.stand.grown_height_m {
            Some(_) => has_these_trees,
            None => !needs_room(state, &timeline),
        };
        if !is_fit {
            let at = *at;
            commands.queue(move |world: &mut World| {
                despawn_view(world, entity);
                spawn_view(world, at, is_main);
            });
            continue;
        }

        let layout = &view.stand.layout;
        let unedited = state.unedited();
        let sample = state.scene.sample();
        let mut follow = |spot: SpotId| {
            let TreeValues {
                shape,
                weight,
                mark,
                is_absent,
            } = TreeValues::at(
                layout.spots[spot],
                state,
                &unedited,
                &sample,
                timeline.share,
            );
            let (mut own_shape, mut own_weight, mut appearance) = trees
                .get_mut(view.tree_at(spot))
                .expect("every spot has a tree");
            own_shape.set_if_neq(shape);
            own_weight.set_if_neq(weight);
            appearance.set_if_neq(Appearance {
                mark,
                is_absent,
                ..*appearance
            });
        };

        // Within one year, only the trees that a command has touched, then or now, can differ.
        if state.has_same_growth(&shown) && shown_share.0 == timeline.share {
            shown
                .edited_rows()
                .chain(state.edited_rows())
                .for_each(|row| follow(layout.spot_of(row)));
        } else {
            layout.each_spot().for_each(|(spot, _)| follow(spot));
        }

        shown_share.0 = timeline.share;
        if let Some(state) = renewed {
            shown.0 = state;
        }
    }
}
