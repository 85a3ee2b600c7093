use super::{
    Dimensions, Forest,
    filter::Filter,
    layout::Layout,
    palette::ColourBy,
    picking::{Ray, pick},
    walking::{BODY_RADIUS_M, Intent, Walker},
};
use crate::{
    stand::{
        scenario::StandState,
        scene::{Scene, Source, fixtures::*},
        view::layout::SpotId,
    },
    survey::Row,
};
use glam::{Vec2, Vec3};
use std::sync::Arc;

/// Two trees 10 m apart on flat ground, with the local origin between them.
fn pair() -> Scene {
    let text = "x,y,dbh,height,crown base,crown radius\n0,-5,40,20,10,3\n0,5,40,20,10,3\n";
    open_with(text, |source| source.terrain = Some("flat".into())).unwrap()
}

fn with_forest(scene: &Scene, test: impl FnOnce(Forest)) {
    let layout = Layout::new(scene, false);
    let shape_at = |spot: SpotId| Dimensions::of(&scene.stand.trees[layout.spots[spot].row]);
    test(Forest {
        scene,
        layout: &layout,
        shape_at: &shape_at,
    });
}

#[test]
fn look_alikes_fill_the_corners_beside_a_turned_plot() {
    // The trees fill a square that stands on its corner, and reaches 40 m along each axis.
    let mut text = String::from("x,y,dbh_cm,height_m\n");
    for (across, along) in (0..=10).flat_map(|across| (0..=10).map(move |along| (across, along))) {
        text += &format!(
            "{},{},30,20\n",
            4 * (across - along),
            4 * (across + along) - 40
        );
    }
    let places = super::surround::plant(&scene(text))
        .into_iter()
        .map(|tree| tree.position_m.abs());
    let places = Vec::from_iter(places);

    assert!(places.iter().all(|at| at.x + at.y > 42.0));
    assert!(places.iter().filter(|at| at.max_element() < 40.0).count() > 50);
}

#[test]
fn trees_stand_on_the_drawn_slope_and_within_their_tiles() {
    let scene = open_source(&Source::of("mixed-slope")).unwrap();
    let layout = Layout::new(&scene, true);

    for (row, tree) in scene.stand.trees.iter().enumerate() {
        near(
            layout.foot_of(Row::new(row)).z,
            tree.ground_m - scene.origin.z,
            0.05,
        );
    }
    for (number, tile) in layout.tiles.iter().enumerate() {
        assert!(
            layout
                .spots_in(number)
                .all(|spot| tile.distance_to(layout.spots[spot].foot) == 0.0)
        );
    }

    let is_within = |margin_m: f64, foot: Vec3| {
        scene
            .extent
            .grown(margin_m)
            .contains(scene.origin.truncate() + foot.truncate().as_dvec2())
    };
    assert!(layout.spots.len() > 5000);
    for spot in &layout.spots {
        let margin_m = if spot.is_in_clearing { 1.0 } else { 5.0 };
        assert_ne!(spot.is_surround, is_within(margin_m, spot.foot));
    }

    // A walker has look-alikes close by on every side.
    let half = scene.extent.size().as_vec2() / 2.0;
    for side in [
        glam::Vec2::X,
        glam::Vec2::Y,
        glam::Vec2::NEG_X,
        glam::Vec2::NEG_Y,
    ] {
        let beyond = scene.local(scene.extent.centre()) + side * (half + 6.0);
        let is_near = |spot: &&super::layout::Spot| spot.foot.truncate().distance(beyond) < 6.0;
        assert!(layout.spots.iter().filter(is_near).count() >= 2, "{side}");
    }
}

#[test]
fn a_ray_picks_the_first_stem_or_crown() {
    with_forest(&pair(), |forest| {
        let northward = |x: f32, z: f32| Ray {
            from: Vec3::new(x, -30.0, z),
            direction: Vec3::Y,
        };
        let rays = [
            northward(0.1, 1.7),
            northward(1.0, 1.7),
            northward(1.0, 13.0),
            northward(0.0, 25.0),
        ];
        assert_eq!(
            rays.map(|ray| pick(forest, ray, |_| true)),
            [Some(Row(0)), None, Some(Row(0)), None]
        );

        let hidden = forest.layout.spot_of(Row(0));
        assert_eq!(
            pick(forest, northward(0.0, 1.7), |spot| spot != hidden),
            Some(Row(1))
        );

        let downward = Ray {
            from: Vec3::new(1.0, 6.0, 90.0),
            direction: Vec3::NEG_Z,
        };
        assert_eq!(pick(forest, downward, |_| true), Some(Row(1)));
    });
}

#[test]
fn a_walker_walks_runs_and_is_stopped_by_a_stem() {
    with_forest(&pair(), |forest| {
        let after = |stride: Vec2, runs: bool, seconds: f32| {
            let mut walker = Walker::default();
            walker.step(
                Intent {
                    stride,
                    runs,
                    ..Intent::default()
                },
                seconds,
                forest,
            );
            walker
        };

        near(after(Vec2::X, false, 1.0).at.x, 2.0, 1e-4);
        near(after(Vec2::X, true, 1.0).at.x, 6.0, 1e-4);
        near(
            after(Vec2::Y, true, 3.0).at.y,
            5.0 - 0.2 - f64::from(BODY_RADIUS_M),
            0.05,
        );
        assert_eq!(Walker::default().eye(forest.layout).z, 1.7);
    });
}

#[test]
fn the_tour_keeps_moving_inside_the_plot_and_clear_of_stems() {
    with_forest(&open_source(&Source::of("fir-plot")).unwrap(), |forest| {
        let mut walker = Walker::start(forest);
        let mut walked_m = 0.0;
        let mut brushes = 0;

        for _ in 0..3000 {
            let before = walker.at;
            walker.step(walker.tour(0.05, forest), 0.05, forest);
            walked_m += before.distance(walker.at);
            brushes += usize::from(
                forest
                    .layout
                    .spots
                    .iter()
                    .any(|spot| spot.foot.truncate().distance(walker.at) < 0.5),
            );
            assert!(walker.at.abs().max_element() < 25.0);
        }
        assert!(walked_m > 150.0 && brushes < 15, "{walked_m} {brushes}");
    });
}

#[test]
fn filters_and_colours() {
    let state = StandState::surveyed(Arc::new(scene(ENGLISH)));
    let rows = |filter: Filter| {
        let shown = filter.apply(&state);
        (0..shown.len())
            .filter(|&row| shown[row])
            .collect::<Vec<_>>()
    };
    assert_eq!(
        rows(Filter {
            text: "PICEA".into(),
            dbh_cm: [30.0, 99.0],
            ..Filter::default()
        }),
        [0, 6]
    );
    assert_eq!(
        rows(Filter {
            text: "höhle".into(),
            ..Filter::default()
        }),
        [3]
    );

    let species = ColourBy::Species.apply(&state);
    assert_eq!(species.legend[0].0, "Picea abies");
    assert!(species.colours[0] == species.colours[2] && species.colours[0] != species.colours[1]);
    assert_eq!(
        ColourBy::Column("Surveyed".into())
            .apply(&state)
            .legend
            .len(),
        3
    );
}

#[test]
fn a_colour_means_the_same_competition_before_and_after_a_felling() {
    // Three pairs of equal trees, far from each other. Their Hegyi indices are 1, 1/2 and 1/4.
    let text = "x,y,dbh\n0,0,30\n1,0,30\n0,50,30\n2,50,30\n0,99,30\n4,99,30\n";
    let scene = Arc::new(open_with(text, |_| {}).unwrap());
    let mut state = StandState::surveyed(scene.clone());
    let before = ColourBy::Competition.apply(&state);

    let trees = vec![scene.reference(Row(0))];
    crate::stand::scenario::Command::fell(trees).carry_out(&mut state);
    let after = ColourBy::Competition.apply(&state);

    assert_eq!(before.colours[2..], after.colours[2..]);
    assert_eq!(after.legend[0].0, "1.00 Hegyi");
    // The felled tree's neighbour goes from the top of the ramp to its foot.
    assert_eq!(
        [before.colours[1], after.colours[1]],
        [after.legend[0].1, after.legend[4].1]
    );
}

#[test]
fn a_leaning_tree_is_picked_where_it_is_drawn() {
    let text =
        "x,y,dbh,height,crown base,crown radius,lean_deg,lean_azimuth_deg\n0,0,40,20,10,2,45,90\n";
    let scene = open_with(text, |source| source.terrain = Some("flat".into())).unwrap();
    with_forest(&scene, |forest| {
        let picks = |(x, z): (f32, f32)| {
            let ray = Ray {
                from: Vec3::new(x, -30.0, z),
                direction: Vec3::Y,
            };
            pick(forest, ray, |_| true).is_some()
        };
        assert_eq!(
            [(5.0, 5.0), (15.0, 14.0), (0.0, 5.0), (0.0, 14.0)].map(picks),
            [true, true, false, false]
        );
    });
}

#[test]
fn competitors_are_weighed_by_size_over_distance_and_the_marked_leave_the_four_nearest() {
    // The terms are 30/20/3 = 0.5, 20/20/4 = 0.25 and 25/20/5 = 0.25. The last two trees are beyond 6 m.
    let scene = scene("x,y,dbh\n0,0,20\n3,0,30\n0,4,20\n-5,0,25\n0,-7,10\n8,0,10\n");
    with_forest(&scene, |forest| {
        let found = super::competition::Competition::of(forest, Row(0), |spot| {
            forest.layout.spots[spot].row == Row(1)
        });
        let percents = Vec::from_iter(found.competitors.iter().map(|own| own.percent.round()));
        assert_eq!(percents, [50.0, 25.0, 25.0, 0.0, 0.0]);
        assert_eq!(found.relief_percent().round(), 50.0);
        // Those that stay stand to the four winds, and one is thicker.
        let structure = found.structure.unwrap();
        assert_eq!([structure.dominance, structure.uniform_angle], [0.25, 0.0]);
    });
}
