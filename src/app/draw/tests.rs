//! What goes to the graphics device comes from the tree entities, and from nowhere else.

use super::{flags, impostors};
use crate::{
    app::{
        Step,
        stand::{Appearance, MainStand, MainView, TreeShape},
        tests::{Headless, THREE_TREES},
    },
    stand::view::{
        Dimensions,
        picking::{Ray, pick},
    },
    survey::Row,
};
use bevy::prelude::*;

#[test]
fn a_change_to_a_tree_entity_alone_is_drawn_and_picked() {
    let mut headless = Headless::with_survey(THREE_TREES);
    let world = headless.app.world_mut();
    let view = world
        .query_filtered::<Entity, With<MainView>>()
        .single(world)
        .unwrap();
    world
        .entity_mut(view)
        .insert((flags::TreeFlags::default(), impostors::Impostors::default()));
    headless.app.add_systems(
        Update,
        (flags::follow_trees, impostors::follow_trees).in_set(Step::Draw),
    );

    let pick_at_24_m = |stand: MainStand| {
        let ray = Ray {
            from: stand.layout().foot_of(Row(0)) + Vec3::new(0.0, -50.0, 24.0),
            direction: Vec3::Y,
        };
        stand.with_forest(|forest| pick(forest, ray, |_| true))
    };
    assert_eq!(
        headless
            .app
            .world_mut()
            .run_system_cached(pick_at_24_m)
            .unwrap(),
        None
    );

    let tree = headless.trees(true)[0];
    let world = headless.app.world_mut();
    let mut shape = world.get_mut::<TreeShape>(tree).unwrap();
    *shape = TreeShape::new(Dimensions {
        height_m: 25.0,
        ..shape.get()
    });
    world.get_mut::<Appearance>(tree).unwrap().tint = Some([1, 2, 3]);
    headless.settle();

    let world = headless.app.world_mut();
    assert_eq!(world.run_system_cached(pick_at_24_m).unwrap(), Some(Row(0)));
    // The height is in 65,535ths of 160 m.
    assert_eq!(
        world.get::<impostors::Impostors>(view).unwrap()[0][3] & 0xffff,
        10_239
    );
    assert_eq!(
        world.get::<flags::TreeFlags>(view).unwrap()[1] & 0xff_ffff,
        0x03_02_01
    );
}
