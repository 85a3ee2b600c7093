//! Makes and ends the views of the stand, and keeps each in step with the project.

use super::{
    Appearance, Identity, InView, OpenStand, Repainted, Reshaped, TreeShape,
    appearance::{Colouring, Filtering, Legend},
};
use crate::{
    app::{
        settings::{Chosen, Felling, Scenery},
        work::OpenDocument,
    },
    scenario::{Moment, StandState},
    view::{Shape, layout::Layout},
};
use bevy::prelude::*;
use std::sync::Arc;

#[derive(Component)]
#[require(Reshaped, Repainted, Legend, Colouring, Filtering)]
pub struct StandView {
    pub stand: OpenStand,
    /// By spot.
    pub trees: Vec<Entity>,
}

impl StandView {
    pub fn tree_of(&self, row: usize) -> Entity {
        self.trees[self.stand.layout.spot_of(row)]
    }
}

/// The view that the panels list and the walker walks in. Any other is shown beside it.
#[derive(Component)]
pub struct MainView;

/// The moment of the scenario that a view shows.
#[derive(Component, Clone, Copy, PartialEq)]
pub struct At(Moment);

/// The stand at that moment, as the view's trees last took it over.
#[derive(Component, Deref)]
pub struct Shown(StandState);

/// Takes the place of whatever stand was open.
pub fn open(world: &mut World, stand: OpenStand) {
    close(world);
    let main = spawn_view(world, &stand, Moment::AFTER_FELLING);
    world.entity_mut(main).insert(MainView);
    world.insert_resource(stand);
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

/// Its trees start as surveyed, and `follow_project` brings them to their moment.
fn spawn_view(world: &mut World, stand: &OpenStand, moment: Moment) -> Entity {
    let OpenStand { scene, layout } = stand;
    let view = world.spawn_empty().id();

    let tree = |spot: usize| {
        let place = layout.spots[spot];
        let surveyed = &scene.stand.trees[place.row()];
        let own_id = (!place.is_surround).then(|| scene.register().id(place.row()));
        let appearance = Appearance {
            mark: own_id.map(|_| surveyed.mark).unwrap_or_default(),
            ..default()
        };
        (
            InView { view, spot },
            Identity(own_id),
            TreeShape(Shape::of(surveyed)),
            appearance,
        )
    };
    let trees = world
        .spawn_batch((0..layout.spots.len()).map(tree))
        .collect();

    let surveyed = Shown(StandState::surveyed(scene.clone()));
    world.entity_mut(view).insert((
        StandView {
            stand: stand.clone(),
            trees,
        },
        At(moment),
        surveyed,
    ));
    view
}

/// A relationship would do this, but its hooks take too long for a million trees.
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
    if stand.layout.has_surround != scenery.surround {
        let layout = Arc::new(Layout::new(&stand.scene, scenery.surround));
        let stand = OpenStand {
            scene: stand.scene.clone(),
            layout,
        };
        commands.queue(|world: &mut World| open(world, stand));
    }
}

pub fn follow_felling(
    mut commands: Commands,
    felling: Res<Chosen<Felling>>,
    stand: Res<OpenStand>,
    mut main: Single<&mut At, With<MainView>>,
    second: Option<Single<Entity, (With<StandView>, Without<MainView>)>>,
) {
    main.set_if_neq(At(if **felling == Felling::Before {
        Moment::BEFORE_FELLING
    } else {
        Moment::AFTER_FELLING
    }));

    match (**felling, second.map(Single::into_inner)) {
        (Felling::SideBySide, None) => {
            let stand = stand.clone();
            commands.queue(move |world: &mut World| {
                spawn_view(world, &stand, Moment::BEFORE_FELLING);
            });
        }
        (Felling::Before | Felling::After, Some(view)) => {
            commands.queue(move |world: &mut World| despawn_view(world, view))
        }
        _ => {}
    }
}

/// Only the trees that a command has touched, then or now, can differ.
pub fn follow_project(
    document: Res<OpenDocument>,
    mut views: Query<(&StandView, Ref<At>, &mut Shown)>,
    mut trees: Query<(&mut TreeShape, &mut Appearance)>,
) {
    for (view, at, mut shown) in &mut views {
        if !document.is_changed() && !at.is_changed() {
            continue;
        }
        let Some(state) = document.state_at(at.0).filter(|state| *state != shown.0) else {
            continue;
        };

        for row in shown.edited_rows().chain(state.edited_rows()) {
            let (mut shape, mut appearance) = trees
                .get_mut(view.tree_of(row))
                .expect("every spot has a tree");
            let tree = state.tree(row);
            shape.set_if_neq(TreeShape(Shape::of(&tree)));
            appearance.set_if_neq(Appearance {
                mark: tree.mark,
                ..*appearance
            });
        }
        shown.0 = state;
    }
}
